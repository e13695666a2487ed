"""Draws a Graph on screen, with a legend beneath it and a readout under the cursor."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from rothc_core.analysis.graph import COLOURS, DASHES, Graph, Series, decimal_year
from rothc_core.analysis.items import ITEMS
from rothc_core.inputs.glossary import MONTHS

from . import theme
from .charts import Chart, TimeAxis, add_dots, faded, in_pixels
from .controls import column, label, tooltip
from .properties import setup

_SYMBOLS = ("o", "s", "t1", "d", "t", "t3", "t2", "p")
_AREA, _BAND = 220, 60  # opacities
SMOOTH_POINTS = 3000  # past this, antialiasing costs more time than it is worth


def colour_of(style: int) -> QColor:
    return theme.ink(COLOURS[style % len(COLOURS)])


def _pen(style: int, width: float) -> QPen:
    return pg.mkPen(
        colour_of(style), width=width, dash=list(DASHES[style // len(COLOURS) % len(DASHES)]) or None
    )


class _TimeChart(Chart):
    def axes(self) -> dict[str, Any]:
        return {"bottom": TimeAxis("bottom")}


class Entry(NamedTuple):
    name: str
    style: int
    #: The opacity of its area or band; 0 without one.
    fill: int
    has_line: bool
    has_points: bool
    dark: bool


def _swatch(entry: Entry) -> QIcon:
    pixmap, colour = QPixmap(52, 24), colour_of(entry.style)
    pixmap.fill(faded(colour, entry.fill))
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if entry.has_line:
            painter.setPen(_pen(entry.style, 4))
            painter.drawLine(0, 12, 52, 12)
        if entry.has_points:
            painter.translate(26, 12)
            drawSymbol(painter, _SYMBOLS[entry.style % len(_SYMBOLS)], 19, pg.mkPen(None), pg.mkBrush(colour))
    return QIcon(pixmap)


class Legend(QListWidget):
    """The series' names, flowing in as many lines as they need, up to four."""

    def __init__(self) -> None:
        super().__init__()
        setup(
            self, accessibleName="Legend", frameShape=QFrame.Shape.NoFrame, spacing=2, iconSize=QSize(26, 12)
        )
        self.setFlow(QListWidget.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._shown: list[Entry] = []

    def show_entries(self, entries: list[Entry]) -> None:
        if entries != self._shown:
            self._shown = entries
            self.clear()
            for each in entries:
                QListWidgetItem(_swatch(each), each.name, self).setToolTip(tooltip(each.name))
            self._fit()
        self.setVisible(bool(entries))

    def _fit(self) -> None:
        self.doItemsLayout()
        if self.count():
            first, last = (self.visualItemRect(self.item(index)) for index in (0, self.count() - 1))
            self.setFixedHeight(min(last.bottom() - first.top(), 4 * (first.height() + 4) - 4) + 8)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()


class Canvas(QWidget):
    def __init__(self, placeholder: str, *, interactive: bool = False) -> None:
        super().__init__()
        self.graph, self._interactive, self._held = Graph(), interactive, False
        #: For the identity of each series on show: the series, and its items in the chart.
        self._drawn: dict[int, tuple[Series, list[Any]]] = {}
        self._look: object = None
        #: For each series. Like ones, such as one pool of several stacks, share a row of the legend.
        self._entries: list[Entry] = []
        self.chart, self.legend, self.readout = _TimeChart("Graph", placeholder), Legend(), label(wrap=False)
        self.readout.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.readout.setContentsMargins(4, 4, 4, 0)
        self.legend.setFocusPolicy(Qt.FocusPolicy.StrongFocus if interactive else Qt.FocusPolicy.NoFocus)
        self.legend.setSelectionMode(
            QListWidget.SelectionMode.SingleSelection
            if interactive
            else QListWidget.SelectionMode.NoSelection
        )
        layout = column((self.chart, 1), self.legend, self.readout)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.legend.hide()
        self.readout.setVisible(interactive)  # only now: shown without a parent, it would be a window
        if interactive:
            self.chart.scene().sigMouseMoved.connect(self._read_out)

    def empty(self) -> None:
        self.show_graph(Graph())

    def show_graph(self, graph: Graph) -> None:
        self._held = self._held and list(graph.panels()) == list(self.graph.panels())
        self.graph = graph
        self.chart.draw(self._paint if graph.series else None)
        if not graph.series:
            self._drawn = {}
            self.legend.show_entries([])
            self.readout.clear()

    def _paint(self) -> None:
        graph, panels, areas = self.graph, self.graph.panels(), set[int]()
        has_months = graph.has_months
        smooth = sum(len(series.value) for series in graph.series) <= SMOOTH_POINTS
        self._keep_what_is_unchanged((list(panels), smooth, theme.colour(theme.Role.Base), in_pixels(1)))
        plots = self.chart.panels(
            [graph.axis_title(axis) for axis in panels],
            graph.time_title(),
            interactive=self._interactive,
            keep={item for _, items in self._drawn.values() for item in items},
        )
        for plot, (name, panel) in zip(plots, panels.items(), strict=True):
            plot.disableAutoRange()
            self.chart.entitle(plot, graph.panel_title(name))
            axis = plot.getAxis("bottom")
            axis.has_months, axis.picture = has_months, None  # without a picture, it draws its ticks anew
            if not getattr(plot, "is_watched", False):
                plot.is_watched = True
                plot.vb.sigRangeChangedManually.connect(self._hold)
            for series, base, top in graph.layers(panel):
                if id(series) not in self._drawn:
                    before = len(plot.items)
                    self._add(plot, series, base, top, smooth)
                    self._drawn[id(series)] = series, plot.items[before:]
                if base is not None:
                    areas.add(id(series))
        fills = [_AREA if id(series) in areas else _BAND if series.band else 0 for series in graph.series]
        self._entries = [
            Entry(
                graph.label(series),
                series.style,
                fill,
                len(series.value) > 0,
                bool(series.points),
                theme.is_dark(),
            )
            for series, fill in zip(graph.series, fills, strict=True)
        ]
        self.legend.show_entries(list(dict.fromkeys(self._entries)))
        if not self._held:
            self.reset_zoom()

    def selected_series(self) -> list[int]:
        """The places in the graph of the series that the legend's selected row stands for."""
        rows = list(dict.fromkeys(self._entries))
        return [n for n, entry in enumerate(self._entries) if rows.index(entry) == self.legend.currentRow()]

    def _keep_what_is_unchanged(self, look: object) -> None:
        """The first series often stay while a slider moves those over them, and need not be made again."""
        drawn = self._drawn if look == self._look and not self.graph.stacked else {}
        leading = takewhile(drawn.__contains__, map(id, self.graph.series))
        self._drawn = {key: drawn[key] for key in leading}
        self._look = None if self.graph.stacked else look

    def _add(self, plot: Any, series: Series, base: Any, top: Any, smooth: bool) -> None:
        colour, x = colour_of(series.style), series.x
        if edges := (series.band if base is None else (base, top)):
            outline = pg.arrayToQPath(
                np.concatenate([x, x[::-1]]), np.concatenate([edges[0], edges[1][::-1]])
            )
            area = pg.QtWidgets.QGraphicsPathItem(outline)
            area.setBrush(faded(colour, _BAND if base is None else _AREA))
            area.setPen(QPen(Qt.PenStyle.NoPen))
            plot.addItem(area)
        if len(x) == 1:
            add_dots(plot, x, top, colour, "+")
        elif len(x) and base is None:
            plot.addItem(
                pg.PlotCurveItem(
                    x,
                    top,
                    pen=_pen(series.style, in_pixels(2) if smooth else 1),
                    antialias=smooth,
                    skipFiniteCheck=True,
                )
            )
        if points := series.points:
            at = decimal_year(points.year, points.month)
            if (known := ~np.isnan(points.error)).any():
                plot.addItem(
                    pg.ErrorBarItem(
                        x=at[known],
                        y=points.value[known],
                        height=2 * points.error[known],
                        pen=pg.mkPen(colour, width=in_pixels(1)),
                    )
                )
            add_dots(plot, at, points.value, colour, _SYMBOLS[series.style % len(_SYMBOLS)])

    def _hold(self) -> None:
        self._held = True

    def reset_zoom(self) -> None:
        self._held = False
        for plot, axis in zip(self.chart.plots, self.graph.panels(), strict=False):
            plot.setRange(xRange=self.graph.x_limits(), yRange=self.graph.y_limits(axis), padding=0)

    def zoom(self, factor: float) -> None:
        for index, plot in enumerate(self.chart.plots):
            plot.vb.scaleBy(x=1 if index else factor, y=factor)
        self._hold()

    def as_seen(self) -> Graph:
        """The graph with the user's zoom, if any."""
        if not self._held or not self.chart.plots:
            return self.graph
        views = [plot.vb.viewRange() for plot in self.chart.plots]
        heights = {
            axis: (view[1][0], view[1][1]) for axis, view in zip(self.graph.panels(), views, strict=True)
        }
        return replace(self.graph, x_range=(views[0][0][0], views[0][0][1]), y_ranges=heights)

    def _read_out(self, position: QPointF) -> None:
        """Name the modelled or measured value nearest to the cursor."""
        nearest, text = np.inf, ""
        for plot, panel in zip(self.chart.plots, self.graph.panels().values(), strict=False):
            if not plot.vb.sceneBoundingRect().contains(position):
                continue
            at, (per_x, per_y) = plot.vb.mapSceneToView(position), plot.vb.viewPixelSize()
            for series, _, top in self.graph.layers(panel):
                points, item = series.points, ITEMS[series.item]
                kinds = [("", series.year, series.month, series.value, top)] + (
                    [("measured ", *points[:3], points.value)] if points else []
                )
                for kind, year, month, value, height in kinds:
                    distance = np.hypot(
                        (decimal_year(year, month) - at.x()) / per_x, (height - at.y()) / per_y
                    )
                    if len(distance) and distance[n := distance.argmin()] <= nearest:
                        nearest = distance[n]
                        text = (
                            f"{MONTHS[month[n] - 1]} {year[n]}:  {kind}{value[n]:z.3f} {item.unit}   "
                            f"{item.label}, {series.run}"
                        )
        self.readout.setText(text)
