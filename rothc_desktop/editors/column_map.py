"""The first rows of a file, under lists that say what each column is and what its unit is."""

from __future__ import annotations

from functools import partial
from itertools import product

import pandas as pd
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from rothc_core.formats.tables import Grid, Layout, Question
from rothc_core.formats.tables.units import UNITS

from ..widgets import theme
from ..widgets.controls import Choice
from ..widgets.properties import setup
from ..widgets.table_exports import offer_whole_table

_SHOWN_ROWS = 30
_MOST_COLUMNS = 120


class ColumnMap(QTableWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        setup(self, accessibleName="How the file is understood", tabKeyNavigation=False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setDefaultSectionSize(21 * self.fontMetrics().horizontalAdvance("n"))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        #: The user's corrections, as ReadOptions takes them.
        self.columns: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self._order: list[int] = []
        self._unit_lists: dict[str, Choice] = {}
        # The lists are rebuilt after each correction, which must wait until the one in use has finished.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.edited)
        self._on_show = pd.DataFrame()
        offer_whole_table(self, lambda: self._on_show)

    def forget(self) -> None:
        self.columns, self.units, self._order = {}, {}, []

    def show_layout(self, layout: Layout | None, grid: Grid) -> None:
        """Without a layout, the file has the original program's fixed columns and is only shown."""
        cells = product(range(2), range(self.columnCount()))
        in_use = next((cell for cell in cells if (each := self.cellWidget(*cell)) and each.hasFocus()), None)
        scrolled = self.horizontalScrollBar().value()
        self._fill(layout, grid)
        if in_use and (successor := self.cellWidget(*in_use)):  # else the focus ends in the last column
            successor.setFocus()
        self.horizontalScrollBar().setValue(scrolled)

    def _fill(self, layout: Layout | None, grid: Grid) -> None:
        rows = grid.head[layout.skip if layout else 0 :][:_SHOWN_ROWS]
        headers = (
            layout.headers
            if layout
            else [f"Column {n + 1}" for n in range(max(len(row.cells) for row in rows))]
        )
        used = {index: name for name, index in layout.positions.items()} if layout else {}
        # The columns in use come first, and stay put.
        if len(self._order) != min(len(headers), _MOST_COLUMNS):
            self._order = sorted(range(len(headers)), key=lambda index: index not in used)[:_MOST_COLUMNS]
        top = ["Column is", "Unit"] if layout else []
        cells = [
            [row.cells[index] if index < len(row.cells) else "" for index in self._order] for row in rows
        ]
        self._on_show = pd.DataFrame(cells, columns=[headers[index] for index in self._order], dtype=object)
        self.setRowCount(0)
        self._unit_lists = {}
        self.setColumnCount(len(self._order))
        self.setRowCount(len(top) + len(rows))
        self.setHorizontalHeaderLabels([headers[index] for index in self._order])
        self.setVerticalHeaderLabels([*top, *(f"Line {row.line}" for row in rows)])
        for place, index in enumerate(self._order):
            if layout:
                self._add_lists(layout, place, headers[index], used.get(index, ""))
            for number, line in enumerate(cells, len(top)):
                item = QTableWidgetItem(line[place])
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if layout and index not in used:
                    item.setForeground(theme.colour(theme.Role.PlaceholderText))
                self.setItem(number, place, item)

    def _add_lists(self, layout: Layout, place: int, header: str, name: str) -> None:
        meaning = Choice(
            f"Column {header} is",
            {"": "Not used", **{each.name: each.label for each in layout.schema.columns}},
        )
        meaning.choose(name)
        meaning.activated.connect(partial(self._assign, header, meaning))
        self.setCellWidget(0, place, meaning)
        if name and (units := UNITS.get(layout.schema[name].kind)):
            unit = self._unit_lists[name] = Choice(f"Unit of {header}", {each: each for each in units})
            try:
                unit.choose(layout.unit(name))
            except Question:
                unit.choose(None)
            unit.activated.connect(partial(self._set_unit, name, unit))
            self.setCellWidget(1, place, unit)

    def ask_unit(self, name: str) -> None:
        """Empty the list of a column whose unit is in question, and bring it into view."""
        if unit := self._unit_lists.get(name):
            unit.choose(None)
            place = next(place for place in range(self.columnCount()) if self.cellWidget(1, place) is unit)
            self.scrollTo(self.model().index(1, place))

    def _assign(self, header: str, meaning: Choice, _: int) -> None:
        name = meaning.key
        self.columns = {other: "" if chosen == name else chosen for other, chosen in self.columns.items()} | {
            header: name
        }
        self.units.pop(name, None)
        self._soon.start()

    def _set_unit(self, name: str, unit: Choice, _: int) -> None:
        self.units[name] = unit.key
        self._soon.start()
