"""A scenario at a glance: its periods along the years, coloured by land management."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from pathlib import PurePosixPath
from typing import Any

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from rothc_core.analysis.graph import COLOURS
from rothc_core.formats.outline import Outline, as_list
from rothc_core.inputs.glossary import MAX_YEARS
from rothc_core.models.result import factor_text, is_scaled

from . import theme
from .controls import tooltip

_STARTS = {"equilibrium": "Equilibrium", "pools": "Short term", "total": "Measured total"}
_CENTRE = Qt.AlignmentFlag.AlignCenter


def stem(reference: str) -> str:
    return PurePosixPath(reference.replace("\\", "/")).stem


def land_names(period: Outline) -> list[str]:
    """What a period's management is called: its files, or its field history and plot."""
    if "history" in period:
        return [", plot ".join(filter(None, (stem(period["history"]), period.get("plot"))))]
    return [stem(name) for name in as_list(period.get("management"))]


def whole(value: Any, otherwise: int) -> int:
    """A number of years or a year from a draft, in which it may be missing or mistyped."""
    return int(value) if isinstance(value, int | float) and abs(value) <= 2 * MAX_YEARS else otherwise


def first_years(outline: Outline) -> list[int]:
    """The first year of each period, and the year after the last."""
    lengths = (max(1, whole(period.get("years"), 1)) for period in outline.get("period", []))
    return list(accumulate(lengths, initial=whole(outline.get("first_year"), 1)))


class Timeline(QWidget):
    #: A click or double click on a period; -1 is the start.
    clicked = Signal(int)
    opened = Signal(int)

    def __init__(self) -> None:
        super().__init__(accessibleName="Timeline")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._outline: Outline = {}
        self._years = [1]
        self._selected: set[int] = set()
        self._overrides: dict[int, str] = {}
        #: The whole factor on plant input of each period that has one, in words; -1 is the start.
        self.factors: dict[int, str] = {}

    def sizeHint(self) -> QSize:
        return QSize(400, 4 * self.fontMetrics().height() + 22)

    def show_outline(
        self, outline: Outline, start_factor: float | None, factors: Sequence[float | None]
    ) -> None:
        """The factors are all that multiplies plant input at equilibrium and in each period, if known."""
        self._outline, self._years = outline, first_years(outline)
        self.factors = {
            index: factor_text(factor)
            for index, factor in enumerate([start_factor, *factors], -1)
            if factor is not None and is_scaled(factor)
        }
        self._overrides = {
            year: stem(each.get("management", ""))
            for each in outline.get("override", [])
            for year in as_list(each.get("years"))
        }
        self.update()

    def select(self, periods: set[int]) -> None:
        self._selected = periods
        self.update()

    def _left(self) -> float:
        return self.fontMetrics().horizontalAdvance("Measured total") + 22

    def _x(self, year: float) -> float:
        return self._left() + (self.width() - self._left() - 2) * (year - self._years[0]) / max(
            1, self._years[-1] - self._years[0]
        )

    def _at(self, x: float) -> tuple[int, int]:
        """The period and the year under a position."""
        if x < self._left() or len(self._years) < 2:
            return -1, 0
        year = min(
            self._years[-1] - 1,
            self._years[0] + int((x - self._left()) / (self._x(self._years[0] + 1) - self._left())),
        )
        return max(index for index, first in enumerate(self._years) if first <= year), year

    def _management(self, period: int, year: int) -> str:
        rotation = land_names(self._outline["period"][period]) or [""]
        return self._overrides.get(year) or rotation[(year - self._years[period]) % len(rotation)]

    def paintEvent(self, event: QPaintEvent) -> None:
        line, text, base = (
            self.fontMetrics().height(),
            theme.colour(theme.Role.Text),
            theme.colour(theme.Role.Base),
        )
        top, height, colours = 7, line + 12, dict[str, QColor]()

        def colour(name: str) -> QColor:
            return colours.setdefault(
                name, theme.mix(base, theme.ink(COLOURS[len(colours) % len(COLOURS)]), 0.55)
            )

        with QPainter(self) as painter:
            start = QRectF(1, top, self._left() - 8, height)
            painter.fillRect(start, theme.mix(base, text, 0.16))
            painter.drawText(
                start, _CENTRE, _STARTS.get(self._outline.get("start", {}).get("method", "equilibrium"), "")
            )
            labelled = -1.0
            for index, period in enumerate(self._outline.get("period", [])):
                first, end, rotation = (
                    self._years[index],
                    self._years[index + 1],
                    land_names(period) or [""],
                )
                box = QRectF(self._x(first), top, self._x(end) - self._x(first), height)
                painter.fillRect(box, colour(rotation[0]))
                for year in range(first, end) if len(rotation) > 1 and end - first < 2000 else ():
                    painter.fillRect(
                        QRectF(self._x(year), top, self._x(year + 1) - self._x(year), height),
                        colour(rotation[(year - first) % len(rotation)]),
                    )
                if box.width() > 6:
                    painter.fillRect(QRectF(box.left(), top, 1.5, height), base)
                if box.left() >= labelled and box.left() < self.width() - 5 * line:
                    painter.drawText(int(box.left()), top + height + line, str(first))
                    labelled = box.left() + self.fontMetrics().horizontalAdvance(f"{first}00")
            for year, name in self._overrides.items():
                if self._years[0] <= year < self._years[-1]:
                    mark = QRectF(self._x(year), top, max(2.0, self._x(year + 1) - self._x(year)), height)
                    painter.fillRect(mark, colour(name))
                    painter.fillRect(QRectF(mark.left(), 1, mark.width(), 4), text)
            if len(self._years) > 1:
                painter.drawText(
                    QRectF(0, top + height + 3, self.width() - 2, line),
                    Qt.AlignmentFlag.AlignRight,
                    str(self._years[-1] - 1),
                )
            self._paint_factors(painter, top, height)
            self._paint_key(painter, colours, top + height + line + 10)
            painter.setPen(QPen(text, 2))
            for index in self._selected & set(range(len(self._years) - 1)):
                painter.drawRect(
                    QRectF(
                        self._x(self._years[index]),
                        top,
                        self._x(self._years[index + 1]) - self._x(self._years[index]),
                        height,
                    )
                )

    def _paint_factors(self, painter: QPainter, top: int, height: int) -> None:
        """The start's goes under it. A period's goes on it, as fully as there is room for."""
        metrics = self.fontMetrics()
        for index, factor in self.factors.items():
            if index < 0:
                box = QRectF(1, top + height + 3, self._left() - 8, metrics.height())
            else:
                left, right = self._x(self._years[index]), self._x(self._years[index + 1])
                box = QRectF(left, top, right - left, height)
            for text in (f"plant input {factor}", factor, "×"):
                if metrics.horizontalAdvance(text) + 4 < box.width():
                    painter.drawText(box, _CENTRE, text)
                    break

    def _paint_key(self, painter: QPainter, colours: dict[str, QColor], y: int) -> None:
        x, line = 1, self.fontMetrics().height()
        for number, (name, colour) in enumerate(colours.items()):
            text = name or "not chosen"
            if (
                number == len(COLOURS)
                or x + self.fontMetrics().horizontalAdvance(f"{text} and 000 more") > self.width() - line
            ):
                painter.drawText(x, y + line - 3, f"and {len(colours) - number} more")
                return
            painter.fillRect(x, y + 2, line - 3, line - 3, colour)
            painter.drawText(x + line + 1, y + line - 3, text)
            x += 2 * line + self.fontMetrics().horizontalAdvance(text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit(self._at(event.position().x())[0])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.opened.emit(self._at(event.position().x())[0])

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            period, year = self._at(event.pos().x())
            text = "" if period < 0 else f"{year}, period {period + 1}: {self._management(period, year)}"
            if period in self.factors:
                text = f"{text or 'Equilibrium'}; plant input {self.factors[period]}"
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)
