"""An experiment on screen: a panel for each treatment, and modelled against measured."""

from __future__ import annotations

import html
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from rothc_core.analysis.experiment.panels import MOST_PANELS, Dots, Panel, Panels, one_to_one
from rothc_core.analysis.experiment.result import ExperimentResult
from rothc_core.analysis.experiment.statistics import ROLES
from rothc_core.inputs.glossary import CARBON

from ..widgets import theme
from ..widgets.canvas import SMOOTH_POINTS, Entry, colour_of
from ..widgets.charts import Chart, TimeAxis, guide_line, in_pixels

_SYMBOLS = ("o", "s")
_PANEL_WIDTH, _PANEL_HEIGHT = 190, 125


def legend_entries(labels: Mapping[str, str], *, has_lines: bool) -> list[Entry]:
    return [
        Entry(labels[role], style, 0, has_lines, True, theme.is_dark())
        for style, role in enumerate(ROLES)
        if role in labels
    ]


class _Marks:
    """One role's line, points and error bars in one plot. They are made once, and then given new values."""

    def __init__(self, plot: Any, role: str) -> None:
        colour, edge = colour_of(ROLES.index(role)), theme.colour(theme.Role.Base)
        self.line = pg.PlotCurveItem(pen=pg.mkPen(colour, width=in_pixels(1)), connect="finite")
        self.bars = pg.PlotCurveItem(pen=pg.mkPen(colour, width=in_pixels(1)), connect="pairs")
        self.dots = pg.ScatterPlotItem(
            size=8, symbol=_SYMBOLS[ROLES.index(role)], brush=colour, pen=edge, antialias=True
        )
        self._drawn = b""
        for item in (self.line, self.bars, self.dots):
            plot.addItem(item, ignoreBounds=True)

    def show_dots(self, dots: Dots, *, errors_across: bool = False) -> None:
        if (wanted := np.array(dots).tobytes()) == self._drawn:
            return
        self._drawn, known = wanted, ~np.isnan(dots.error)
        x, y, reach = (
            dots.x[known].repeat(2),
            dots.y[known].repeat(2),
            np.outer(dots.error[known], (-1, 1)).ravel(),
        )
        self.bars.setData(*((x + reach, y) if errors_across else (x, y + reach)))
        self.bars.setVisible(bool(known.any()))
        self.dots.setData(x=dots.x, y=dots.y)


class TreatmentsChart(Chart):
    def __init__(self) -> None:
        super().__init__("A panel for each treatment")
        self._shape: object = None
        self._marks: list[dict[str, _Marks]] = []
        self._guides: list[Any] = []
        self.ci.setSpacing(2)
        self.ci.layout.setHorizontalSpacing(8)

    def panels(self, titles: Sequence[str], *_: object, **__: object) -> list[Any]:
        """Only ever called to empty it."""
        self._lay_out(0, 1)
        return self.plots

    def roomy(self) -> Any:
        """How many panels fit side by side."""
        return max(1, self.width() // _PANEL_WIDTH)

    def _lay_out(self, count: int, columns: int) -> None:
        if (shape := (count, columns, theme.colour(theme.Role.Base))) == self._shape:
            return
        self._shape, self._marks, self._guides = shape, [{} for _ in range(count)], []
        while self.plots:
            self.discard(self.plots.pop())
        for index in range(count):
            place = divmod(index, columns)
            plot = self.ci.addPlot(*place, enableMenu=False, axisItems={"bottom": TimeAxis("bottom")})
            plot.getAxis("bottom").clearance = 4 * self.fontMetrics().horizontalAdvance("0") * (columns > 1)
            plot.hideButtons()
            plot.setMouseEnabled(False, False)
            plot.disableAutoRange()
            self.style_axis(plot, "left", "" if place[1] else CARBON, values=not place[1])
            self.style_axis(plot, "bottom", "", values=index + columns >= count)
            self._guides.append(guide := guide_line(0, 90))
            plot.addItem(guide, ignoreBounds=True)
            self.plots.append(plot)
        self._share_space(rows := math.ceil(count / columns), columns)
        self.setMinimumHeight(max(130, _PANEL_HEIGHT * rows))

    def _share_space(self, rows: int, columns: int) -> None:
        """All shrink alike from a size that none can have, so those at the edge are larger by just
        their axis.
        """
        grid, metrics = self.ci.layout, self.fontMetrics()
        left, bottom = 8 * metrics.horizontalAdvance("0"), metrics.height() + 4
        for plot in self.plots[::columns]:
            plot.getAxis("left").setWidth(left)
        for plot in self.plots[(rows - 1) * columns :]:
            plot.getAxis("bottom").setHeight(bottom)
        for index in range(max(columns, grid.columnCount())):
            least = _PANEL_WIDTH // 2 + (0 if index else left)
            grid.setColumnMinimumWidth(index, least if index < columns else 0)
            grid.setColumnPreferredWidth(index, least + 10_000 if index < columns else 0)
        for index in range(max(rows, grid.rowCount())):
            least = _PANEL_HEIGHT * 2 // 3 + (bottom if index == rows - 1 else 0)
            grid.setRowMinimumHeight(index, least if index < rows else 0)
            grid.setRowPreferredHeight(index, least + 10_000 if index < rows else 0)

    def _paint_panel(self, index: int, panel: Panel, *, smooth: bool) -> None:
        plot, marks = self.plots[index], self._marks[index]
        title = self.fontMetrics().elidedText(panel.title, Qt.TextElideMode.ElideMiddle, _PANEL_WIDTH - 20)
        if getattr(plot, "titled", None) != title:
            plot.titled = title
            plot.setTitle(html.escape(title), color=theme.colour(theme.Role.Text).name(), size="9pt")
            plot.titleLabel.setMinimumWidth(0)
            plot.titleLabel.setMaximumHeight(20)
            plot.layout.setRowFixedHeight(0, 20)
        for role in ROLES:
            if role in panel.by_role and role not in marks:
                marks[role] = _Marks(plot, role)
            if drawn := panel.by_role.get(role):
                marks[role].line.setData(drawn.x, drawn.y, antialias=smooth)
                marks[role].show_dots(drawn.measured)
            elif role in marks:
                marks[role].line.setData([], [])
                marks[role].show_dots(Dots(*np.zeros((3, 0))))
        self._guides[index].setVisible(panel.projected_from is not None)
        self._guides[index].setValue(panel.projected_from or 0)

    def show_panels(self, panels: Panels, most: int = MOST_PANELS) -> None:
        shown = panels.each[:most]
        smooth = sum(len(each.x) for panel in shown for each in panel.by_role.values()) <= SMOOTH_POINTS

        def paint() -> None:
            rows = math.ceil(len(shown) / min(self.roomy(), 3 if len(shown) < 10 else 6))
            self._lay_out(len(shown), math.ceil(len(shown) / rows))
            for index, panel in enumerate(shown):
                self._paint_panel(index, panel, smooth=smooth)
                self.plots[index].setRange(xRange=panels.x_range, yRange=panels.y_range, padding=0)

        self.draw(paint)


class OneToOneChart(Chart):
    def __init__(self) -> None:
        super().__init__("Modelled against measured")

    def show_result(self, result: ExperimentResult) -> None:
        by_role, limits = one_to_one(result)

        def paint() -> None:
            (plot,) = self.panels([f"Modelled ({CARBON})"], f"Measured ({CARBON}); dashed is 1:1")
            plot.addItem(guide_line(0, 45), ignoreBounds=True)
            for role, dots in by_role.items():
                _Marks(plot, role).show_dots(dots, errors_across=True)
            plot.setAspectLocked(True)
            plot.setRange(xRange=limits, yRange=limits, padding=0)

        self.draw(paint if by_role else None)
