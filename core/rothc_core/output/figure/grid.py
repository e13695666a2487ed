"""Laying out a figure's panels in rows and columns, with their headings, ticks and axis titles."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ...analysis.figures.plan import Panel, Plan
from .ruler import Box, Ruler, Text
from .ticks import Ticks, ticks_across, ticks_upwards

#: In text sizes: a tick, the space after it, and how far a label may reach past the end of its axis.
TICK, TICK_PAD, _OVERHANG = 0.4, 0.3, 1.0
_NARROWEST = 4.0
_NO_BREAK = "\u00a0"
Row = Sequence[Panel | None]


class Frame(NamedTuple):
    """A panel in its place. A tick with no lines has no label."""

    panel: Panel
    box: Box
    x_ticks: Ticks
    y_ticks: Ticks


class Grid(NamedTuple):
    height: float
    frames: Sequence[Frame]
    texts: Sequence[Text]
    rows: int

    def at(self, left: float, top: float) -> Grid:
        frames = [
            each._replace(box=each.box._replace(left=each.box.left + left, top=each.box.top + top))
            for each in self.frames
        ]
        texts = [each._replace(x=each.x + left, y=each.y + top) for each in self.texts]
        return self._replace(frames=frames, texts=texts)


def _rows(plan: Plan, columns: int) -> list[Row]:
    """Each row has one kind of axis, so a group's panels stand one above another."""
    rows: list[Row] = []
    for first in range(0, len(plan.groups), columns):
        groups = plan.groups[first : first + columns]
        rows += [row for row in zip(*groups, strict=True) if any(row)]
    letters = (panel.letter for panel in plan.panels)  # given out again, in the order of reading
    return [[panel and replace(panel, letter=next(letters)) for panel in row] for row in rows]


def _first(row: Row) -> Panel:
    return next(filter(None, row))


def _unlabelled(ticks: Ticks) -> Ticks:
    return {value: [] for value in ticks}


class _Arrangement:
    """One try, for panels of a given shape. `aspect` is their height over their width."""

    def __init__(
        self, plan: Plan, columns: int, room: float, ruler: Ruler, aspect: float, height: float | None
    ) -> None:
        self._rows, self._columns, self._ruler = _rows(plan, columns), columns, ruler
        self._is_square = plan.panels[0].guide == "diagonal"
        self._beside_ticks = (TICK + TICK_PAD) * ruler.size
        self._for_titles, self._for_numbers = ruler.line, 0.0
        has_own_scales = any(len({panel.y.limits for panel in row if panel}) > 1 for row in self._rows)
        while True:  # the margin narrows the panels, which lowers them, which can widen the margin
            self._margin = self._for_titles + 0.35 * ruler.size + self._for_numbers + self._beside_ticks
            self._gap = (2 * _OVERHANG + 0.3) * ruler.size
            if has_own_scales:
                self._gap = self._for_numbers + self._beside_ticks + (_OVERHANG + 0.3) * ruler.size
            self.width = (room - self._margin - _OVERHANG * ruler.size - self._gap * (columns - 1)) / columns
            if self.width < _NARROWEST * ruler.size:
                return
            self.height = height or max(aspect * self.width, self._least_height())
            if self._is_square:
                self.width = self.height = min(self.width, self.height)
            numbers = max(
                ruler.width(lines[0])
                for panel in plan.panels
                for lines in [
                    ["0"],
                    *ticks_upwards(panel.y, self.height, ruler, like_across=self._is_square).values(),
                ]
            )
            titles = ruler.line * max(len(self._y_title(rows)) for rows in self._spans())
            if numbers <= self._for_numbers and titles <= self._for_titles:
                break
            self._for_numbers, self._for_titles = (
                max(numbers, self._for_numbers),
                max(titles, self._for_titles),
            )
        self._across = columns * self.width + (columns - 1) * self._gap
        self._left = (room - self._margin - self._across - _OVERHANG * ruler.size) / 2

    def _spans(self) -> list[list[int]]:
        """The runs of rows that share the title of their upright axis."""
        numbers = range(len(self._rows))
        return [list(run) for _, run in groupby(numbers, lambda number: _first(self._rows[number]).y.heading)]

    def _least_height(self) -> float:
        """That at which an axis title takes two lines."""
        titles = (
            (self._ruler.width(_first(self._rows[run[0]]).y.heading), len(run)) for run in self._spans()
        )
        return min(max(0.62 * width / rows for width, rows in titles), 20 * self._ruler.size)

    def _y_title(self, rows: Sequence[int]) -> list[str]:
        axis = _first(self._rows[rows[0]]).y
        unit = f"({axis.unit})".replace(" ", _NO_BREAK) if axis.unit else ""
        return self._ruler.wrap(
            f"{axis.title.replace(' cm', _NO_BREAK + 'cm')} {unit}", len(rows) * self.height
        ) or [""]

    def _heading(self, panel: Panel, left: float) -> tuple[list[Text], int]:
        """From a top of 0; and how many lines it takes."""
        ruler, room = self._ruler, self.width + _OVERHANG * self._ruler.size
        room += self._left if self._columns == 1 else 0  # beside a square that had to shrink
        indent = ruler.width(panel.letter, bold=True) + 0.3 * ruler.size if panel.letter else 0.0
        lines = ruler.wrap(panel.title, room - indent)
        notes = [line for note in panel.notes for line in ruler.wrap(note, room)]
        texts = [
            *ruler.stacked(filter(None, [panel.letter]), left, 0, bold=True),
            *ruler.stacked(lines, left + indent, 0),
        ]
        count = max(len(lines), 1 if panel.letter else 0)
        return [*texts, *ruler.stacked(notes, left, count * ruler.line)], count + len(notes)

    def _frame(self, number: int, column: int, panel: Panel, box: Box) -> Frame:
        row, ruler = self._rows[number], self._ruler
        x_ticks = ticks_across(panel.x, self.width, _OVERHANG * ruler.size, ruler)
        y_ticks = ticks_upwards(panel.y, self.height, ruler, like_across=self._is_square)
        later = self._rows[number + 1] if number + 1 < len(self._rows) else ()
        below = later[column] if column < len(later) else None
        if below and below.x == panel.x:
            x_ticks = _unlabelled(x_ticks)
        if column and row[column - 1] and len({each.y.limits for each in row if each}) == 1:
            y_ticks = _unlabelled(y_ticks)
        return Frame(panel, box, x_ticks, y_ticks)

    def grid(self) -> Grid:
        ruler, frames, texts = self._ruler, list[Frame](), list[Text]()
        top, tops = 0.0, []
        for number, row in enumerate(self._rows):
            cells = [
                (column, panel, self._left + self._margin + column * (self.width + self._gap))
                for column, panel in enumerate(row)
                if panel
            ]
            headings = [self._heading(panel, left) for _, panel, left in cells]
            lines = max(count for _, count in headings)
            for heading, count in headings:
                texts += [each._replace(y=each.y + top + (lines - count) * ruler.line) for each in heading]
            top += lines * ruler.line + (0.55 if lines else 0.6) * ruler.size
            tops.append(top)
            own = [
                self._frame(number, column, panel, Box(left, top, self.width, self.height))
                for column, panel, left in cells
            ]
            frames += own
            top += self.height + 0.8 * ruler.size
            title = _first(row).x.heading
            if number + 1 < len(self._rows) and _first(self._rows[number + 1]).x.heading == title:
                later = self._rows[number + 1]  # labels above an empty place take no room
                own = [frame for frame, (column, _, _) in zip(own, cells, strict=True) if any(later[column:])]
                title = ""
            top += ruler.line * max(
                (len(lines) for frame in own for lines in frame.x_ticks.values()), default=0
            )
            if title:
                lines_of_title = ruler.wrap(title, self._across)
                middle = self._left + self._margin + self._across / 2
                texts += ruler.stacked(lines_of_title, middle, top + 0.2 * ruler.size, centred=True)
                top += len(lines_of_title) * ruler.line + 0.4 * ruler.size
        for run in self._spans():
            middle, words = (tops[run[0]] + tops[run[-1]] + self.height) / 2, self._y_title(run)
            left = self._left + self._for_titles - len(words) * ruler.line + ruler.ascent
            texts += [
                Text(line, left + n * ruler.line, middle, centred=True, upright=True)
                for n, line in enumerate(words)
            ]
        return Grid(top, frames, texts, len(self._rows))


def grid_of(
    plan: Plan, columns: int, room: float, ruler: Ruler, aspect: float, height: float | None = None
) -> Grid | None:
    """With panels of that height, or else of that aspect. None if they would be too narrow."""
    found = _Arrangement(plan, columns, room, ruler, aspect, height)
    return found.grid() if found.width >= _NARROWEST * ruler.size else None
