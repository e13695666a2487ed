"""How a grid is understood: which row is the header, and what each column is."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...inputs.notices import Notice
from ...inputs.problems import InputError, listing, suggestion
from . import cells as parse
from .columns import UNITS, Column, Match, Schema, is_unit, match_header, unit_in_header, unit_named
from .grid import Grid, Row
from .options import Question, ReadOptions
from .sideways import upright

_VALUE = re.compile(r"[(+\-−]?[\d.,]*\d")


def is_value(cell: str) -> bool:
    """Whether a cell starts like a number or a date, or names a month."""
    return bool(_VALUE.match(cell)) or (
        len(cell) < 20 and bool(parse.month_name(re.split(r"[\s\-/,]", cell)[0]))
    )


def holds_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return sum(parse.is_number(cell) for cell in filled) * 2 >= len(filled)


@dataclass
class Layout:
    """A grid's header, matched to a schema."""

    grid: Grid
    schema: Schema
    options: ReadOptions
    headers: list[str]
    #: The rows above the header, and how many rows come before the data.
    preamble: list[Row]
    skip: int
    positions: dict[str, int] = field(default_factory=dict)
    #: The unit of each column, as the file writes it.
    written_units: dict[str, str] = field(default_factory=dict)
    #: Columns that more than one header could mean.
    rivals: dict[str, list[str]] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    @property
    def decimal(self) -> str | None:
        return self.options.decimal or self.grid.decimal

    def header(self, name: str) -> str:
        return self.headers[self.positions[name]]

    def require(self, *names: str) -> None:
        """Insist on at least one of these columns."""
        if not any(name in self for name in names):
            raise Question(
                f"{self.grid.path.name} has no column for {self.schema[names[0]].label.lower()}; its "
                "headers are "
                f'{listing(self.headers, 12)}. Head that column "{names[0]}", or say which it is.',
                "columns",
            )

    def unit(self, name: str) -> str:
        """The unit of a column that has a kind in UNITS."""
        kind = self.schema[name].kind
        written, header = (
            self.options.units.get(name) or self.written_units.get(name),
            parse.squash(self.header(name)),
        )
        unit = (
            unit_named(kind, written) if written else self.schema.units.get(header, next(iter(UNITS[kind])))
        )
        if "daily" in header and name not in self.options.units and f"{unit}/day" in UNITS[kind]:
            return f"{unit}/day"
        if unit:
            return unit
        raise Question(
            f'{self.grid.path.name}: "{written}" is not a known unit for column '
            f'"{self.header(name)}" ({name}). '
            f"Convert it to one of {', '.join(UNITS[kind])}, or say which of them it is.",
            "units",
        )

    def notices(self) -> list[Notice]:
        """What was assumed, converted or left out."""
        name, notices = self.grid.path.name, list(self.grid.notices)
        used = set(self.positions.values())
        ignored = [header for index, header in enumerate(self.headers) if index not in used]
        padding = re.compile(rf"column\d+|{self.schema.unremarkable}")
        filled = {
            index for row in self.grid.head[self.skip :] for index, cell in enumerate(row.cells) if cell
        }
        ignored = [
            header
            for header in ignored
            if not padding.fullmatch(parse.squash(header))
            or (header.startswith("Column ") and self.headers.index(header) in filled)
        ]
        if ignored:
            notices.append(Notice(f"{name}: columns not used: {listing(ignored, 40)}."))
        for column in self.positions:
            units = list(UNITS.get(self.schema[column].kind, ()))
            if units and self.unit(column) != units[0]:
                notices.append(
                    Notice(f'{name}: "{self.header(column)}" is converted from {self.unit(column)}.')
                )
        return notices


def find_layout(grids: list[Grid], schema: Schema, options: ReadOptions) -> Layout:
    """The best reading of a file as one kind of table. Columns may still be missing: see `require`."""
    for name in [*options.columns.values(), *options.units]:
        names = [column.name for column in schema.columns]
        if name and name not in names:
            raise InputError(f'A {schema.title} table has no column "{name}". {suggestion(name, names)}')
    layouts = []
    for grid in grids:
        turned = None if schema.has_names else upright(grid)
        layouts.append(_layout(turned or grid, schema, options))
    most = max(len(layout.positions) for layout in layouts)
    best = [layout for layout in layouts if len(layout.positions) >= min(most, max(2, most / 2))]
    if len(best) > 1:
        sheets = {str(layout.grid.sheet): str(layout.grid.sheet) for layout in best}
        raise Question(f"{grids[0].path.name} has several sheets that could hold the table.", "sheet", sheets)
    if len(grids) > 1:
        best[0].grid.notices.append(
            Notice(f'{grids[0].path.name}: only the sheet "{best[0].grid.sheet}" is read.')
        )
    return best[0]


def _layout(grid: Grid, schema: Schema, options: ReadOptions) -> Layout:
    head = grid.head
    index = _header_index(head, schema)
    cells = [cell.lstrip("# ") for cell in head[index].cells] if index >= 0 else []
    if grid.spaced and cells[:1] == [""]:
        cells = cells[1:]
    skip, units = index + 1, list[str]()
    if cells and skip < len(head) and _is_units_row(head[skip], schema):
        units = head[skip].cells
        skip += 1
    elif index > 0 and _is_units_above(head[index - 1], len(cells)):
        units = head[index - 1].cells
    if grid.spaced:  # the columns without a unit, such as year and month, come first
        units = [""] * (len(cells) - len(units)) + units
    width = len(cells) or max(len(row.cells) for row in head)
    headers: list[str] = []
    for number, cell in enumerate(cells or [""] * width, 1):
        header = cell or f"Column {number}"
        headers.append(f"{header} #{number}" if header in headers else header)
    layout = Layout(grid, schema, options, headers, head[: max(index, 0)], skip)
    _assign(layout, cells or [""] * width, [unit.strip("()[] -") for unit in units] + [""] * width)
    if cells and not any(name in layout for name in ("month", "date")):
        _find_months(layout)
    return layout


def _header_index(head: list[Row], schema: Schema) -> int:
    """The row that names the most columns; failing that the one above the numbers; -1 for none."""

    def score(index: int) -> int:
        row = head[index]
        if holds_data(row) or sum(map(parse.is_number, row.cells)) > (0 if len(row.cells) < 6 else 2):
            return 0
        return len(
            {match.column.name for cell in row.cells[:200] if (match := match_header(cell, schema.columns))}
        )

    numeric = [index for index, row in enumerate(head) if holds_data(row)]
    # The header stands above the first long run of data, so there is no need to look past it.
    end = next((n for n, later in zip(numeric, numeric[15:], strict=False) if later == n + 15), len(head) - 1)
    scores = [score(index) for index in range(end + 1)]
    if (most := max(scores)) > 0:
        tied = [index for index, value in enumerate(scores) if value == most]
        followed = [index for index in tied if any(index < n <= index + 2 for n in numeric)]
        return (followed or tied)[0]
    return (end if end < len(head) - 1 else numeric[0] if numeric else 1) - 1


def _is_units_row(row: Row, schema: Schema) -> bool:
    if any(parse.is_number(cell) or parse.month_name(cell) for cell in row.cells):
        return False
    words = [cell for cell in row.cells if cell and not is_value(cell)]
    known = any(map(is_unit, row.cells[schema.has_names :]))  # a site may well be called C or K
    return known or (not schema.has_names and len(words) > 1 and len(words) == sum(map(bool, row.cells)))


def _is_units_above(row: Row, width: int) -> bool:
    words = [cell for cell in row.cells if cell.strip("-")]
    if all(cell.startswith("(") for cell in words) and all(row.cells):
        return len(row.cells) == width  # aligned by hand, so trusted only if it has one for each column
    return (
        any(map(is_unit, words))
        and not any(map(parse.is_number, words))
        and (len(row.cells) == width or all(map(is_unit, words)))
    )


def _find_months(layout: Layout) -> None:
    """Recognise a column of months or dates by what is in it, when its header does not say."""
    names = {column.name for column in layout.schema.columns}
    rows, refused = layout.grid.head[layout.skip :][:12], set(map(parse.squash, layout.options.columns))
    for index, header in enumerate(layout.headers):
        if index in layout.positions.values() or parse.squash(header) in refused or not rows:
            continue
        cells = [row.cells[index] if index < len(row.cells) else "" for row in rows]
        is_months = all(map(parse.month_name, cells)) or set(cells) == {str(month) for month in range(1, 13)}
        is_dates = "year" not in layout and all(re.match(r"\d{4}-\d\d", cell) for cell in cells)
        if (name := "month" if is_months else "date" if is_dates else "") in names:
            layout.positions[name], layout.written_units[name] = index, ""
            return


def _assign(layout: Layout, cells: list[str], units: list[str]) -> None:
    """Give each wanted column its best header, the user's choices first."""
    schema, chosen = layout.schema, {parse.squash(key): name for key, name in layout.options.columns.items()}
    if unknown := [
        key for key in layout.options.columns if parse.squash(key) not in map(parse.squash, layout.headers)
    ]:
        layout.rivals[""] = unknown
    candidates: dict[str, list[tuple[Match, int]]] = {}
    for index, (header, cell) in enumerate(zip(layout.headers, cells, strict=True)):
        columns: Sequence[Column] = schema.columns
        if (name := chosen.get(parse.squash(header))) is not None:
            columns = [schema[name]] if name else []
        match = match_header(f"{cell} ({units[index]})" if units[index] else cell, columns)
        if name:
            match = Match(schema[name], -1, match.unit if match else unit_in_header(cell) or units[index])
        if match:
            candidates.setdefault(match.column.name, []).append((match, index))
    for name, found in candidates.items():
        kind = schema[name].kind

        def rank(match: Match, kind: str = kind) -> tuple[bool, bool, int]:
            foreign = bool(match.unit) and kind in UNITS and not unit_named(kind, match.unit)
            return match.rank >= 0, foreign, match.rank

        match, index = min(found, key=lambda each: rank(each[0]))
        layout.positions[name], layout.written_units[name] = index, match.unit
        tied = [layout.headers[n] for other, n in found if rank(other) == rank(match)]
        if len(tied) > 1 and kind != "text":
            layout.rivals[name] = tied
