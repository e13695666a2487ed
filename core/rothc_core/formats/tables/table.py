"""The data rows under a header, read as numbers, flags and text."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from ...inputs.glossary import FIELDS
from ...inputs.notices import Notice
from ...inputs.problems import InputError, listing, located
from ...models.drivers import Array
from . import cells as parse
from .columns import UNITS, Unit, match_header, unit_named
from .grid import Row
from .layout import Layout, is_value
from .options import Question

_SUMMARY = re.compile(
    r"(grand |annual |yearly "
    r")?(totals?|sums?|means?|averages?|avg|annual|ann|year|summe|mittel|moyenne|jahr)\W*",
    re.I,
)
_SUMS = re.compile(r"(totals?|sum|average|mean)\b|all (fields|sites|plots)$", re.I)
_WITH_UNIT = re.compile(r"(.*?[\d.,])\s*([^\d.,\s].*)")
_UNPLAIN = re.compile(r"[^0-9.eE+\- ]")


@dataclass
class Table:
    """Rows under a layout. Faults in a cell raise, unless `faults` is a dict: then it collects them
    by row.
    """

    layout: Layout
    rows: list[Row]
    notices: list[Notice] = field(default_factory=list)
    faults: dict[int, str] | None = None

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, name: str) -> bool:
        return name in self.layout

    def place(self, index: int, name: str | None = None) -> str:
        """The file, line and column of a cell."""
        row, position = self.rows[index], self.layout.positions.get(name or "")
        if position is None:
            return self.layout.grid.place(row.line)
        line = row.lines.get(position, row.line) if row.lines else row.line
        return f'{self.layout.grid.place(line)}, column "{self.layout.headers[position]}"'

    def fault(self, index: int, name: str | None, error: InputError) -> None:
        if self.faults is None or isinstance(error, Question):
            with located(self.place(index, name)):
                raise error
        self.faults.setdefault(index, f"{self.place(index, name)}: {error}")

    def texts(self, name: str) -> list[str]:
        position = self.layout.positions[name]
        return [row.cells[position] if position < len(row.cells) else "" for row in self.rows]

    def unit(self, name: str) -> Unit:
        kind = self.layout.schema[name].kind
        return UNITS[kind][self.layout.unit(name)] if kind in UNITS else Unit("")

    def numbers(self, name: str) -> Array:
        """A column in our unit (mm/day stays daily), with NaN for missing values."""
        texts, unit = self.texts(name), self.unit(name)
        if self.layout.decimal is None and (
            self.layout.grid.separator == ";" or (unit.per >= 100 and self.layout.grid.separator == "\t")
        ):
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
            values = np.array([text or "nan" for text in texts], dtype=float)
        except ValueError:
            return None
        return (
            None
            if np.isinf(values).any()
            else np.where(np.isin(values, parse.MISSING_CODES), math.nan, values)
        )

    def _number(self, name: str, text: str) -> float:
        kind = self.layout.schema[name].kind
        if kind == "flag":
            return parse.flag(text)
        if kind == "water" and text.lower() in ("t", "tr", "trace"):
            return 0.0
        if kind in UNITS and (match := _WITH_UNIT.fullmatch(text)) and (unit := unit_named(kind, match[2])):
            if unit != self.layout.unit(name):
                raise Question(
                    f'"{text}" is not in {self.layout.unit(name)}, the unit taken for {name}.', "units"
                )
            text = match[1]
        return parse.number(text, self.layout.decimal)

    def checked(self, name: str, quantity: str | None = None, *, required: bool = True) -> Array:
        """`numbers`, refusing what the glossary refuses. Missing values are refused if `required`."""
        values, rule = self.numbers(name), FIELDS[quantity or name]
        wrong = (values < rule.low) | (values > rule.high) | (np.isnan(values) & required)
        if rule.kind == "whole":
            wrong |= np.floor(values) < values
        for index in np.flatnonzero(wrong).tolist():
            try:
                rule.check(None if np.isnan(values[index]) else float(values[index]))
            except InputError as error:
                self.fault(index, name, error)
        return values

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


def read_table(layout: Layout) -> Table:
    """All the data rows."""
    table = next(table_blocks(layout, layout.grid.most_rows * 40))
    if not table.rows:
        raise InputError(f"{layout.grid.path.name} has a header but no data under it. Add the rows.")
    return table


def table_blocks(layout: Layout, size: int, *, collect_faults: bool = False) -> Iterator[Table]:
    """The data rows, `size` at a time. The last block, which may be empty, carries the notices."""
    for name, headers in layout.rivals.items():
        problem = f"has {len(headers)} columns that could be {name}" if name else "has no such header"
        raise Question(
            f"{layout.grid.path.name} {problem}: {listing(headers)}. Say which column to use.", "columns"
        )
    layout.grid.check_length(layout.grid.head[layout.skip - 1].line if layout.skip else 0)
    notices, skipped = layout.notices(), list[Row]()
    rows = _data_rows(layout, skipped, notices)
    while True:
        table = Table(layout, list(islice(rows, size)), faults={} if collect_faults else None)
        _check_widths(table)
        if len(table) < size:
            break
        yield table
    if skipped:
        lines = listing((f'{row.line} ("{" ".join(filter(None, row.cells))[:30]}")' for row in skipped), 5)
        notices.append(Notice(f"{layout.grid.path.name}: not data, so left out: line {lines}."))
    table.notices = notices
    yield table


def _check_widths(table: Table) -> None:
    """Refuse a row whose cells may have slipped out from under their headers."""
    layout = table.layout
    width = len(layout.headers)
    for index, row in enumerate(table.rows):
        if len(row.cells) == width or layout.schema.ragged:
            continue
        if any(map(parse.is_number, row.cells[width:])) or (layout.grid.spaced and len(row.cells) < width):
            cure = (
                "Write NA for a missing value"
                if len(row.cells) < width
                else "Check for a stray separator or decimal comma"
            )
            table.fault(
                index, None, InputError(f"{len(row.cells)} values stand under {width} headers. {cure}.")
            )


def _data_rows(layout: Layout, skipped: list[Row], notices: list[Notice]) -> Iterator[Row]:
    """The rows that are data. Titles, totals and footers go to `skipped`."""
    schema, positions = layout.schema, layout.positions
    keys = [index for name, index in positions.items() if schema[name].kind == "time"]
    wanted = [index for name, index in positions.items() if schema[name].kind != "text"]
    header = layout.grid.head[len(layout.preamble)].cells if layout.skip else None
    unlabelled: list[Row] = []  # totals if they come last, and faulty data if not
    for row in islice(layout.grid.rows(), layout.skip, None):
        cells = row.cells
        if cells == header:
            continue
        if schema.has_names:
            at = positions.get(schema.columns[0].name, 0)
            is_data = not _is_footer(cells, len(layout.headers)) and not _SUMS.match(
                "".join(cells[at : at + 1])
            )
        else:
            filled = [cells[index] for index in wanted if index < len(cells) and cells[index]]
            is_data = any(map(is_value, filled)) and (
                any(is_value(cells[index]) for index in keys if index < len(cells))
                or 2 * sum(map(is_value, filled)) >= len(filled)
            )
            is_data = is_data and (len(filled) > 1 or " " not in filled[0] or len(filled[0]) < 20)
        labels = cells if schema.has_names else [cells[0], *(cells[n] for n in keys if n < len(cells))]
        if not is_data or _SUMMARY.fullmatch(next((cell for cell in labels if cell), "")):
            if (
                not is_data
                and sum(bool(match_header(cell, schema.columns)) for cell in cells) > 1 + layout.grid.spaced
            ):
                notices.append(
                    Notice(
                        f"{layout.grid.place(row.line)}: a second table starts here; it is not used.", True
                    )
                )
                break
            skipped.append(row)
        elif keys and not any(cells[index] for index in keys if index < len(cells)):
            unlabelled.append(row)
        else:
            yield from unlabelled
            unlabelled.clear()
            yield row
    if len(unlabelled) > 1:
        yield from unlabelled
    elif unlabelled:
        notices.append(
            Notice(f"{layout.grid.place(unlabelled[0].line)} has no date, so it is left out.", True)
        )


def _is_footer(cells: list[str], width: int) -> bool:
    """In a list of named things: a lone remark, as against a name with nothing filled in."""
    if width < 2 or any(cells[1:]):
        return False
    return cells[0].startswith("#") or ":" in cells[0] or len(cells[0].split()) > 3
