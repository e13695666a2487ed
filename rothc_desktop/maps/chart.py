"""A map on screen, with its colour bar."""

from __future__ import annotations

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from rothc_core.analysis.maps.picture import Picture, colour_limits, usual_colours

from ..widgets import theme
from ..widgets.charts import Chart, in_pixels

_STEPS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class MapChart(Chart):
    """The wheel zooms, a drag pans and a double click shows all. The arrow keys move the chosen cell."""

    #: A place was chosen, in the raster's own coordinates.
    chosen = Signal(float, float)

    def __init__(self, name: str, placeholder: str = "", *, can_choose: bool = False) -> None:
        super().__init__(name, placeholder)
        self.picture: Picture | None = None
        self.place: tuple[float, float] | None = None
        self.bar: Any = None
        self._image = pg.ImageItem(axisOrder="row-major")
        self._marker = pg.ScatterPlotItem(
            size=15, symbol="o", brush=None, pen=pg.mkPen("#E4002B", width=in_pixels(2))
        )
        self._can_choose = can_choose
        if can_choose:
            self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scene().sigMouseClicked.connect(self._clicked)

    def show_picture(self, picture: Picture | None) -> None:
        """The zoom and the chosen place stay while the region is the same."""
        if picture is self.picture:
            return
        is_elsewhere = not (picture and self.picture) or picture.extent != self.picture.extent
        self.picture, self.place = picture, None if is_elsewhere else self.place
        if self.bar and picture is None:  # left alone in the layout, it would keep the whole width
            self.discard(self.bar)
            self.bar = None
        self.draw(self._paint_map if picture else None)
        if picture and is_elsewhere:
            self.plots[0].autoRange(items=[self._image], padding=0.01)

    def _paint_map(self) -> None:
        if (picture := self.picture) is None:
            return
        (plot,) = self.panels([""], interactive=True)
        self.entitle(plot, picture.title)
        plot.setAspectLocked(True, picture.narrowing)
        plot.getAxis("left").setGrid(False)
        plot.getAxis("bottom").setStyle(hideOverlappingLabels=True)  # the colour bar would cut the last one
        plot.vb.setBackgroundColor(
            theme.mix(theme.colour(theme.Role.Base), theme.colour(theme.Role.Text), 0.13)
        )
        west, east, south, north = picture.extent
        limits = colour_limits(picture.known, is_change=picture.is_change)
        colours = pg.colormap.getFromMatplotlib(usual_colours(limits, is_change=picture.is_change))
        self._image.setImage(picture.values[::-1], levels=limits, lut=colours.getLookupTable(nPts=256))
        self._image.setRect(QRectF(west, south, east - west, north - south))
        plot.addItem(self._image)
        plot.addItem(self._marker, ignoreBounds=True)
        self._mark()
        if self.bar is None:
            self.bar = pg.ColorBarItem(interactive=False, colorMapMenu=False, width=14, rounding=1e-12)
            self.bar.getAxis("right").setWidth(None)
            self.ci.addItem(self.bar, 0, 1)
        self.bar.setColorMap(colours)
        self.bar.setLevels(limits)
        self.style_axis(self.bar, "right", picture.unit, values=True)

    def _mark(self) -> None:
        self._marker.setData(pos=[self.place] if self.place else [])

    def choose(self, x: float, y: float) -> None:
        self.place = (x, y)
        self._mark()
        self.chosen.emit(x, y)

    def _clicked(self, event: Any) -> None:
        if not self.plots or not self.plots[0].vb.sceneBoundingRect().contains(event.scenePos()):
            return
        if event.double():
            self.plots[0].autoRange(items=[self._image], padding=0.01)
        elif self._can_choose and event.button() == Qt.MouseButton.LeftButton:
            where: QPointF = self.plots[0].vb.mapSceneToView(event.scenePos())
            self.choose(where.x(), where.y())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.picture is None or (step := _STEPS.get(Qt.Key(event.key()))) is None:
            event.ignore()
            return
        west, east, south, north = self.picture.extent
        rows, columns = self.picture.values.shape
        across, up = (east - west) / columns, (north - south) / rows
        if self.place is None:
            self.choose(west + (columns // 2 + 0.5) * across, south + (rows // 2 + 0.5) * up)
        else:
            self.choose(self.place[0] + step[0] * across, self.place[1] + step[1] * up)
