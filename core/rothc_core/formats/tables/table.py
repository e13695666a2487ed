"""The data rows under a header, read as numbers, flags and text."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...inputs.glossary import FIELDS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing, located
from ...inputs.questions import Question
from ...models.arrays import Array
from . import cells as parse
from .grid import Row, Run
from .layout import Layout
from .rows import ROWS_AT_A_TIME, DataRows
from .units import UNITS, Unit, unit_named

_SHARED_TEXTS = 40_000
_LIKE_A_CODE = re.compile(r"-?[89]{2,}(\.[89]+)?|-[19]|-9\.9+|-?3276[678]")
_WITH_UNIT = re.compile(r"(.*?[\d.,])\s*([^\d.,\s].*)")
_UNPLAIN = re.compile(r"[^0-9.eE+\- ]")


@dataclass
class Table:
    """Rows under a layout. Faults in a cell raise, unless `faults` is a dict: then it collects them
    by row.
    """

    layout: Layout
    lines: list[int]
    #: The cells of the columns that are kept, by position.
    columns: dict[int, list[str]]
    notices: list[Notice] = field(default_factory=list)
    faults: dict[int, str] | None = None
    #: For the rows of a table that was turned on its side: the line of each cell, by position.
    cell_lines: dict[int, Mapping[int, int]] = field(default_factory=dict)
    #: For the rows of a table whose columns were stacked: the header that each cell stood under.
    cell_headings: dict[int, Mapping[int, str]] = field(default_factory=dict)

    def take(self, rows: Iterator[Row | Run], size: int) -> None:
        """Add rows until it has at least `size`, or there are no more."""
        waiting, known = list[Row](), dict[str, str]()
        for row in rows:
            if isinstance(row, Run):
                self._add_rows(waiting, known)
                self._add_run(row)
                waiting = []
            elif len(waiting) == ROWS_AT_A_TIME:
                self._add_rows(waiting, known)
                waiting = [row]
            else:
                waiting.append(row)
            if len(self.lines) + len(waiting) >= size:
                break
        self._add_rows(waiting, known)

    def _add_run(self, run: Run) -> None:
        self.lines += run.lines
        for position, column in self.columns.items():
            column += run.columns[position]

    def _add_rows(self, rows: list[Row], known: dict[str, str]) -> None:
        """Cells that are alike share their text in `known`, which keeps a long table small."""
        width, first = len(self.layout.headers), len(self)
        self.lines += [row.line for row in rows]
        for position, column in self.columns.items():
            cells = [row.cells[position] if position < len(row.cells) else "" for row in rows]
            column += map(known.setdefault, cells, cells)
        if len(known) > _SHARED_TEXTS:
            known.clear()
        for index, row in enumerate(rows, first):
            if row.lines:
                self.cell_lines[index] = row.lines
            if row.headings:
                self.cell_headings[index] = row.headings
            if len(row.cells) != width and not self.layout.schema.ragged:
                self._check_width(index, row.cells, width)

    def _check_width(self, index: int, cells: list[str], width: int) -> None:
        """Refuse a row whose cells may have slipped out from under their headers."""
        if any(map(parse.is_number, cells[width:])) or (self.layout.grid.spaced and len(cells) < width):
            cure = (
                "Write NA for a missing value"
                if len(cells) < width
                else "Check for a stray separator or decimal comma"
            )
            self.fault(index, None, InputError(f"{len(cells)} values stand under {width} headers. {cure}."))

    def only(self, indices: Sequence[int]) -> Table:
        """The table with these rows alone."""
        return replace(
            self,
            lines=[self.lines[index] for index in indices],
            columns={at: [column[index] for index in indices] for at, column in self.columns.items()},
            cell_lines={
                new: self.cell_lines[old] for new, old in enumerate(indices) if old in self.cell_lines
            },
            cell_headings={
                new: self.cell_headings[old] for new, old in enumerate(indices) if old in self.cell_headings
            },
        )

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.layout

    def place(self, index: int, name: str | None = None) -> str:
        """The file, line and column of a cell."""
        line, position = self.lines[index], self.layout.positions.get(name or "")
        headings = self.cell_headings.get(index, {})
        if position is None:
            position = next(iter(headings), None)
        if position is None:
            return self.layout.grid.place(line)
        line = self.cell_lines.get(index, {}).get(position, line)
        return (
            f"{self.layout.grid.place(line)}, column "
            f'"{headings.get(position, self.layout.headers[position])}"'
        )

    def fault(self, index: int, name: str | None, error: InputError) -> None:
        if self.faults is None or isinstance(error, Question):
            with located(self.place(index, name)):
                raise error
        self.faults.setdefault(index, f"{self.place(index, name)}: {error}")

    def texts(self, name: str) -> list[str]:
        return self.columns[self.layout.positions[name]]

    def unit(self, name: str) -> Unit:
        kind = self.layout.schema[name].kind
        return UNITS[kind][self.layout.unit(name)] if kind in UNITS else Unit("")

    def numbers(self, name: str) -> Array:
        """A column in our unit (a rate stays a rate), with NaN for missing values."""
        texts, unit = self.texts(name), self.unit(name)
        separator = self.layout.grid.separator
        may_group_by_points = separator == ";" or (separator == "\t" and unit.per >= 100)
        if self.layout.decimal is None and may_group_by_points:
            for index in (n for n, text in enumerate(texts) if parse.could_be_thousands(text)):
                self.fault(
                    index,
                    name,
                    Question(f'"{texts[index]}" could have a decimal point or a thousands point.', "decimal"),
                )
        if re.search(
            "1(is|for)?(bare|fallow)|0(is|for)?(cover|crop)", parse.squash(self.layout.written_units[name])
        ):
            raise InputError(
                f"{self.place(0, name)}: the model takes 1 as covered and 0 as bare. Turn the column round."
            )
        values = self._plain_numbers(name, texts)
        if values is None:
            values = np.full(len(texts), math.nan)
            for index, text in enumerate(texts):
                try:
                    values[index] = self._number(name, text)
                except InputError as error:
                    self.fault(index, name, error)
        is_saved_by_us = self.layout.is_ours and self.layout.preamble
        codes = [*self.layout.options.missing, *(() if is_saved_by_us else self.layout.schema.missing)]
        if (coded := np.isin(values, codes)).any():
            code = values[coded][0]
            values[coded] = math.nan
            if self.layout.schema.missing:
                text = f"{self.layout.grid.path.name}: {code:g} is taken to mark a missing value."
                self.notices.append(Kind.READING.note(text))
        with np.errstate(over="ignore"):
            return unit.convert(values)

    def _plain_numbers(self, name: str, texts: list[str]) -> Array | None:
        """The fast way, for a column of nothing but plain numbers."""
        if (
            self.layout.decimal == "comma"
            or self.layout.schema[name].kind == "flag"
            or _UNPLAIN.search("".join(texts))
        ):
            return None
        try:
            filled = texts if all(texts) else [text or "nan" for text in texts]
            values = np.fromiter(map(float, filled), float, len(texts))
        except ValueError:
            return None
        if np.isinf(values).any():
            return None
        return np.where(np.isin(values, parse.MISSING_CODES), math.nan, values)

    def _number(self, name: str, text: str) -> float:
        kind = self.layout.schema[name].kind
        if kind == "flag":
            return parse.flag(text)
        if kind == "water" and text.lower() in ("t", "tr", "trace"):
            return 0.0
        if kind in UNITS and (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(kind, match[2])):
            if unit != self.layout.unit(name):
                raise self.layout.unit_question(
                    f'"{text}" is not in {self.layout.unit(name)}, the unit taken for the column.', name
                )
            text = match[1]
        return parse.number(text, self.layout.decimal)

    def checked(self, name: str, quantity: str | None = None, *, required: bool = True) -> Array:
        """`numbers`, refusing what the glossary refuses. Missing values are refused if `required`."""
        return self.possible(self.numbers(name), name, quantity or name, required=required)

    def possible(self, values: Array, name: str, quantity: str, *, required: bool = False) -> Array:
        """A column's values, once none is impossible."""
        rule = FIELDS[quantity]
        wrong = (values < rule.low) | (values > rule.high) | (np.isnan(values) & required)
        if rule.kind == "whole":
            wrong |= np.floor(values) < values
        for index in np.flatnonzero(wrong).tolist():
            try:
                rule.check(None if np.isnan(values[index]) else float(values[index]))
            except InputError as error:
                self.fault(index, name, self._with_question(error, name, float(values[index]), index))
        return values

    def _with_question(self, error: InputError, name: str, value: float, index: int) -> InputError:
        """An impossible value may be a code for a gap, or show that an unstated unit is not ours."""
        if self.faults is not None or math.isnan(value):
            return error
        if self.layout.schema.is_series and _LIKE_A_CODE.fullmatch(
            self.texts(name)[index].removesuffix(".0")
        ):
            return Question(
                f"{error} Or is {self.texts(name)[index]} the code for a missing value?", "missing"
            )
        if self.layout.schema[name].kind in UNITS and not self.layout.stated_unit(name):
            return self.layout.unit_question(f"{error} Or say which unit the column is in.", name)
        return error

    def constants(self, *names: str) -> dict[str, float]:
        """The one value in each of those columns that it has, such as the clay content beside the weather."""
        found = {}
        for name in filter(self.__contains__, names):
            values = np.unique(self.checked(name, required=False))
            if (values := values[~np.isnan(values)]).size > 1:
                raise InputError(
                    f"{self.place(0, name)}: {FIELDS[name].label} varies. Keep one site to a file."
                )
            if values.size:
                found[name] = float(values[0])
        return found


def read_table(layout: Layout, also: Collection[int] = ()) -> Table:
    """All the data rows. `also` are the positions of further columns to keep."""
    table = next(table_blocks(layout, sys.maxsize, also=also))
    if not len(table):
        raise InputError(f"{layout.grid.path.name} has a header but no data under it. Add the rows.")
    return table


def table_blocks(
    layout: Layout, size: int, *, collect_faults: bool = False, also: Collection[int] = ()
) -> Iterator[Table]:
    """The data rows, about `size` at a time. The last block, which may be empty, carries the notices."""
    for name, headers in layout.rivals.items():
        problem = f"has {len(headers)} columns that could be {name}" if name else "has no such header"
        raise Question(
            f"{layout.grid.path.name} {problem}: {listing(headers)}. Say which column to use.",
            "columns",
            {header: header for header in headers[:4]},
            about=name,
        )
    layout.grid.check_length(layout.header_line)
    notices, data = layout.notices(), DataRows(layout)
    rows = data.rows(min(size, ROWS_AT_A_TIME))
    while True:
        columns = {position: list[str]() for position in (*layout.positions.values(), *also)}
        table = Table(layout, [], columns, faults={} if collect_faults else None)
        table.take(rows, size)
        if len(table) < size:
            break
        yield table
    table.notices = [*notices, *data.notices()]
    yield table
