"""The base of all charts on screen, and the small ones that stand beside tables."""

from __future__ import annotations

import html
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from rothc_core.analysis.graph import month_at, month_ticks
from rothc_core.inputs.glossary import CARBON, MONTHS

from . import theme

BLUE, ORANGE, GREEN, BROWN = "#0072B2", "#D55E00", "#009E73", "#9C6B30"
EVAPORATION_NAMES = {"open_pan": "Open pan", "pet": "PET"}
_MOST_MONTHS = 240  # a longer series is charted by year
Numbers = Sequence[float] | Any


class TimeAxis(pg.AxisItem):
    """Whole years or, when few are in view, months."""

    has_months = False
    #: The pixels needed between its last tick and the first of a like axis beside it.
    clearance = 0

    def tickValues(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, list[float]]]:
        if self.has_months and (months := month_ticks(minVal, maxVal, max(2, int(size / 80)))):
            return [(1 / 12, list(months))]
        spacing = next(
            (
                n
                for power in range(8)
                for n in (10**power, 2 * 10**power, 5 * 10**power)
                if (maxVal - minVal) / n <= max(2, size / 56)
            ),
            10**8,
        )
        ticks = list(np.arange(np.ceil(minVal / spacing), np.floor(maxVal / spacing) + 1) * spacing)
        if len(ticks) > 1 and size * (1 - (ticks[-1] - ticks[0]) / (maxVal - minVal)) < self.clearance:
            ticks.pop()
        return [(spacing, ticks)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return ["{} {}".format(*month_at(value)) if spacing < 1 else f"{value:z.0f}" for value in values]


class Chart(pg.GraphicsLayoutWidget):
    """Plots in the palette's colours. It says `placeholder` while it is empty."""

    def __init__(self, name: str, placeholder: str = "") -> None:
        self._paint: Callable[[], None] | None = None
        self._was_roomy = (False, False)
        self.placeholder = placeholder
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(200, 130)
        self.ci.setContentsMargins(4, 8, 20, 4)
        self.plots: list[Any] = []
        self.setBackground(theme.colour(theme.Role.Base))

    def sizeHint(self) -> QSize:
        return QSize(340, 220)

    def draw(self, paint: Callable[[], None] | None) -> None:
        """Show what `paint` draws, now and again after each change of theme; None empties the chart."""
        self._paint, self._was_roomy = paint, self.roomy()
        if paint:
            paint()
        else:
            self.panels([])
        self.viewport().update()

    def empty(self) -> None:
        self.draw(None)

    def panels(
        self,
        titles: Sequence[str],
        bottom: str = "",
        *,
        interactive: bool = False,
        keep: Collection[Any] = (),
    ) -> list[Any]:
        """Plots one above another, with these y-axis titles. Existing ones are emptied of all but `keep`."""
        while len(self.plots) > len(titles):
            plot = self.plots.pop()
            plot.vb.sigXRangeChanged.disconnect(self._share_x)
            self.discard(plot)
        while len(self.plots) < len(titles):
            plot = self.ci.addPlot(len(self.plots), 0, enableMenu=False, axisItems=self.axes())
            plot.hideButtons()
            plot.setMouseEnabled(interactive, interactive)
            plot.getAxis("left").setWidth(5 * self.fontMetrics().horizontalAdvance("0") + 26)
            plot.vb.sigXRangeChanged.connect(self._share_x)
            self.plots.append(plot)
        for plot, title in zip(self.plots, titles, strict=True):
            for item in [item for item in plot.items if item not in keep]:
                plot.removeItem(item)
            is_last = plot is self.plots[-1]
            self.style_axis(plot, "left", title, values=True)
            self.style_axis(plot, "bottom", bottom if is_last else "", values=is_last)
        return self.plots

    def entitle(self, plot: Any, title: str) -> None:
        """Put plain text over a plot, shortened so that it never widens it."""
        ink = theme.colour(theme.Role.Text).name()
        if getattr(plot, "titled_as", ("", ink)) != (title, ink):
            short = self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, self.width() - 120)
            plot.setTitle(html.escape(short) or None, color=ink, size=f"{self.font().pointSize()}pt")
        plot.titled_as = (title, ink)

    def discard(self, plot: Any) -> None:
        plot.clear()
        self.ci.removeItem(plot)
        plot.setParent(self)  # out of the scene, but left to Qt to delete in good order
        plot.deleteLater()

    def _share_x(self, source: Any, span: list[float]) -> None:
        """pyqtgraph's own linking goes by position on screen, which is wrong while plots are being
        laid out.
        """
        for plot in self.plots:
            if plot.vb is not source and plot.vb.viewRange()[0] != list(span):
                plot.setXRange(*span, padding=0)

    def axes(self) -> dict[str, Any]:
        return {}

    def style_axis(self, plot: Any, side: str, title: str, *, values: bool) -> None:
        axis, ink = plot.getAxis(side), theme.colour(theme.Role.Text)
        if getattr(axis, "styled_as", None) != (look := (title, values, ink.name())):
            axis.styled_as = look
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.mix(theme.colour(theme.Role.Base), ink, 0.55))
            axis.setTextPen(ink)
            axis.setLabel(title or None, color=ink.name())
            axis.setStyle(
                showValues=values, maxTickLevel=0, maxTextLevel=0, hideOverlappingLabels=side == "left"
            )
            axis.setTickDensity(1.5 if side == "left" else 1.2)
            axis.setGrid(45 if side == "left" else False)
            axis.setZValue(-100)
            axis.resizeEvent()  # centres the new title

    def roomy(self) -> tuple[bool, bool]:
        """Whether there is width for month names, and height for long axis titles."""
        return self.width() > 58 * self.fontMetrics().horizontalAdvance("n"), self.height() > 300

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._paint and self.roomy() != self._was_roomy:
            self.draw(self._paint)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "plots"):
            self.setBackground(theme.colour(theme.Role.Base))
            self.draw(self._paint)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.plots:
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colour(theme.Role.PlaceholderText))
                painter.drawText(
                    self.rect().adjusted(24, 0, -24, 0),
                    Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap,
                    self.placeholder,
                )


def in_pixels(width: float) -> float:
    """A line width for pyqtgraph, whose pens count the screen's own pixels."""
    return width * QGuiApplication.primaryScreen().devicePixelRatio()


def faded(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def add_bars(
    plot: Any, x: Numbers, heights: Numbers, colour: QColor, width: float = 0.7, base: Numbers = 0
) -> None:
    plot.addItem(
        pg.BarGraphItem(
            x=x, y0=base, height=np.nan_to_num(heights), width=width, brush=colour, pen=pg.mkPen(None)
        )
    )


def add_line(plot: Any, x: Numbers, y: Numbers, colour: QColor, width: float = 2) -> None:
    if np.isfinite(y).any():
        line = pg.PlotCurveItem(
            np.asarray(x, float),
            np.asarray(y, float),
            pen=pg.mkPen(colour, width=in_pixels(width)),
            connect="finite",
            antialias=len(x) < 500,
        )
        plot.addItem(line)


def guide_line(position: float, angle: int) -> Any:
    """A dashed line through a point on the x-axis."""
    pen = pg.mkPen(theme.colour(theme.Role.PlaceholderText), style=Qt.PenStyle.DashLine)
    return pg.InfiniteLine((position, 0), angle, pen=pen)


def add_dots(plot: Any, x: Numbers, y: Numbers, colour: QColor, symbol: str = "o") -> None:
    plot.addItem(
        pg.ScatterPlotItem(
            x=x, y=y, size=10, symbol=symbol, brush=colour, pen=theme.colour(theme.Role.Base), antialias=True
        )
    )


def key(plot: Any, parts: dict[str, QColor]) -> None:
    """A one-line legend above a plot. Its words are ours, never the user's, since it is markup."""
    ink = theme.colour(theme.Role.Text).name()
    words = (f"<span style='color:{colour.name()}'>■</span> {name}" for name, colour in parts.items())
    plot.setTitle(" &nbsp; ".join(words), color=ink, size="9pt")
    plot.titleLabel.setMinimumWidth(0)  # or a narrow chart would be cut off to make room for it


def _month_axis(chart: Chart) -> None:
    names = [month[:3] if chart.roomy()[0] else month[0] for month in MONTHS]
    chart.plots[-1].getAxis("bottom").setTicks([list(enumerate(names))])
    for plot in chart.plots:
        plot.setXRange(-0.6, 11.6, padding=0)


class ClimateChart(Chart):
    def __init__(self, placeholder: str = "The chart follows what you enter.") -> None:
        super().__init__("Climate chart", placeholder)

    def show_climate(
        self,
        temperature: Numbers,
        rain: Numbers,
        evaporation: Numbers,
        kind: str | None,
        first_year: int | None = None,
    ) -> None:
        """Monthly values of whole years, with NaN for gaps."""
        count, name = len(rain), EVAPORATION_NAMES.get(kind or "", "Evaporation")
        x = np.arange(count) if count == 12 else (first_year or 0) + (np.arange(count) + 0.5) / 12
        any_value = np.isfinite([temperature, rain, evaporation]).any()
        if by_year := count > _MOST_MONTHS:
            x = (first_year or 0) + np.arange(count // 12)
            temperature, rain, evaporation = (
                np.reshape(each, (-1, 12)).sum(axis=1) for each in (temperature, rain, evaporation)
            )
            temperature = temperature / 12
        titles = ["Temperature (°C)", "mm a year" if by_year else "mm a month"]

        def paint() -> None:
            warm, wet = self.panels(titles if self.roomy()[1] else ["°C", "mm a year" if by_year else "mm"])
            add_line(warm, x, temperature, theme.ink(ORANGE))
            add_bars(wet, x, rain, faded(theme.ink(BLUE), 190), 0.7 * (x[1] - x[0]))
            add_line(wet, x, evaporation, theme.ink("#E69F00"))
            key(wet, {"Rain": theme.ink(BLUE), name: theme.ink("#E69F00")})
            warm.enableAutoRange(y=True)
            wet.enableAutoRange(y=True)
            if count == 12:
                _month_axis(self)
            else:
                wet.getAxis("bottom").setTicks(None)
                warm.setXRange(x[0], x[-1])

        self.draw(paint if any_value else None)

    def show_weather(self, weather: Any) -> None:
        self.show_climate(
            weather.temperature_c,
            weather.rain_mm,
            weather.evaporation_mm,
            weather.evaporation_kind,
            weather.first_year,
        )


class HistoryChart(Chart):
    def __init__(self, placeholder: str = "") -> None:
        super().__init__("Carbon input by year", placeholder)

    def show_years(self, first_year: int, plant: Numbers, manure: Numbers) -> None:
        x = first_year + np.arange(len(plant))

        def paint() -> None:
            (plot,) = self.panels([f"{CARBON} a year"])
            add_bars(plot, x, plant, theme.ink(GREEN), 0.8)
            add_bars(plot, x, manure, theme.ink(BROWN), 0.8, plant)
            key(plot, {"Plants": theme.ink(GREEN), "Manure": theme.ink(BROWN)})
            plot.setRange(
                xRange=(x[0] - 0.7, x[-1] + 0.7),
                yRange=(0, 1.1 * max(0.1, *np.add(plant, manure))),
                padding=0,
            )

        self.draw(paint)

    def axes(self) -> dict[str, Any]:
        return {"bottom": TimeAxis("bottom")}


class ManagementChart(Chart):
    def __init__(self, placeholder: str = "") -> None:
        super().__init__("Land management calendar", placeholder)

    def show_calendar(self, plant: Numbers, manure: Numbers, covered: Numbers) -> None:
        plant, manure = np.nan_to_num(plant), np.nan_to_num(manure)
        top = 1.1 * max(float(np.max(plant + manure)), 0.1)

        def paint() -> None:
            (plot,) = self.panels([CARBON])
            cover = theme.mix(theme.colour(theme.Role.Base), QColor(GREEN), 0.2)
            add_bars(plot, np.arange(12), top * (np.asarray(covered) == 1), cover, 1)
            add_bars(plot, np.arange(12), plant, theme.ink(GREEN), 0.6)
            add_bars(plot, np.arange(12), manure, theme.ink(BROWN), 0.6, plant)
            key(plot, {"Plants": theme.ink(GREEN), "Manure": theme.ink(BROWN), "Covered": cover})
            plot.setYRange(0, top, padding=0)
            _month_axis(self)

        self.draw(paint)

    def show_management(self, management: Any) -> None:
        self.show_calendar(
            management.plant_t_ha,
            np.add(management.fym_t_ha, management.column("amendment_t_ha")),
            management.covered,
        )
