"""Wide tables, with years, months, layers or plots across their columns, stacked to a row for each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...inputs.notices import Kind
from ...inputs.problems import InputError, listing
from . import cells as parse
from .columns import Schema, match_header
from .finding import header_index
from .grid import Grid, Row
from .layout import labels
from .units import is_unit

#: The header of a stacked column whose own headers do not say what it holds.
UNNAMED = "Values"
_YEAR = re.compile(r"(?<![0-9])(?<![0-9][-–/])(1[7-9][0-9]{2}|20[0-9]{2})(?![0-9]|[-–/][0-9]{2})")
_LAYER = re.compile(r"(?<![0-9])([0-9]{1,3})[ _]*(?:[-–_]|to)[ _]*([0-9]{1,3})(?![0-9])[ _]*(cm|mm|in\b)?")
_HEADER_ROWS = 60


class Part(NamedTuple):
    """A header taken apart: what its column holds, and for which year, month, layer or plot."""

    stem: str
    key: str


@dataclass(frozen=True)
class Wide:
    """A table to stack. `parts` are its columns that vary with the key, by position."""

    grid: Grid
    above: Sequence[Row]
    header: Row
    rows: Callable[[], Iterable[Row]]
    key_header: str
    parts: dict[int, Part]
    #: The row of units under the header, if there is one.
    units: Row | None = None


def stem_without(header: str, found: re.Match[str]) -> str:
    stem = f"{header[: found.start()]} {header[found.end() :]}"
    stem = re.sub(r"\(\s*\)|\[\s*\]", "", re.sub(r"[_\s]+", " ", stem)).strip(" .,-:")
    return "" if stem in ("X", "x", "Y", "y") or parse.squash(stem) == "year" else stem  # R writes X1981


def _year_part(header: str) -> Part | None:
    found = list(_YEAR.finditer(header.removesuffix(".0")))
    return Part(stem_without(header.removesuffix(".0"), found[0]), found[0][1]) if len(found) == 1 else None


def _layer_part(header: str) -> Part | None:
    found = _LAYER.search(header)
    if not found or int(found[1]) >= int(found[2]):
        return None
    return Part(stem_without(header, found), f"{found[1]}-{found[2]} {found[3] or 'cm'}")


def _month_part(header: str) -> Part | None:
    for word in re.finditer(r"[^\W\d_]+", header):
        if month := parse.month_name(word[0]):
            return Part(stem_without(header, word), str(month))
    return None


def _filled_right(cells: Sequence[str], width: int) -> list[str]:
    """A merged cell's text, over each of the columns that it spans."""
    filled = [""]
    for cell in [*cells, *[""] * (width - len(cells))]:
        filled.append(cell or filled[-1])
    return filled[1:]


class Stacker:
    """Stacks tables for one schema. `values` are the columns that make it that kind of table."""

    def __init__(self, schema: Schema, values: Collection[str]) -> None:
        self._schema, self._values = schema, values

    def names(self, header: str) -> str:
        match = match_header(header, self._schema.columns)
        return match.column.name if match else ""

    def is_value(self, header: str) -> bool:
        layered = _layer_part(header)
        return self.names(layered.stem if layered else header) in self._values

    def by_years(self, grid: Grid) -> Grid:
        return self._by(grid, "Year", _year_part, least=2, unless=("year", "date"))

    def by_months(self, grid: Grid) -> Grid:
        return self._by(grid, "Month", _month_part, least=12, unless=("month",))

    def by_layers(self, grid: Grid) -> Grid:
        return self._by(grid, "Layer", _layer_part, least=2, unless=("depth_cm", "top_cm", "bottom_cm"))

    def _by(
        self,
        grid: Grid,
        key: str,
        split: Callable[[str], Part | None],
        *,
        least: int,
        unless: Collection[str],
    ) -> Grid:
        """The grid stacked by a kind of key; or as it is, if it has a column for that or no such headers."""
        plain = list(filter(None, labels(grid.head[max(0, header_index(grid.head, self._schema))], grid)))
        named = set(map(self.names, plain)) - {""}
        if named.intersection(unless) and (len(named) > 1 or len(plain) > 2):
            return grid
        for index, row in enumerate(grid.head[:_HEADER_ROWS]):
            cells = labels(row, grid)
            parts = {at: part for at, cell in enumerate(cells) if len(cell) < 80 and (part := split(cell))}
            if any(parse.is_number(cell) for at, cell in enumerate(cells) if at not in parts):
                continue
            most = max(Counter(part.stem for part in set(parts.values())).values(), default=0)
            is_lone_sampling = (
                key == "Year"
                and sum(map(bool, cells)) > 1
                and any(self.is_value(part.stem) for part in parts.values())
            )
            if most >= least or is_lone_sampling:
                return self.stacked(self._wide(grid, index, key, parts))
        return grid

    def _wide(self, grid: Grid, index: int, key: str, parts: dict[int, Part]) -> Wide:
        """Where the keys stand alone, what they hold may stand in the row below, or above."""
        header, above, last = grid.head[index], grid.head[:index], grid.head[index]
        header = header._replace(cells=labels(header, grid))
        if not any(part.stem for part in parts.values()):
            below = next(iter(grid.head[index + 1 :]), None)
            if (
                below
                and not any(map(parse.is_number, below.cells))
                and any(map(self.is_value, below.cells[min(parts) :]))
            ):
                keys = _filled_right(
                    [parts[n].key if n in parts else "" for n in range(len(header.cells))], len(below.cells)
                )
                parts = {n: Part(cell, keys[n]) for n, cell in enumerate(below.cells) if cell and keys[n]}
                upper = [*header.cells, *[""] * len(below.cells)]
                cells = [
                    f"{cell} {keys[n]}" if n in parts else cell or upper[n]
                    for n, cell in enumerate(below.cells)
                ]
                header, last = below._replace(cells=cells), below
            elif above and any(map(self.is_value, above[-1].cells)):
                stems = _filled_right(above[-1].cells, len(header.cells))
                parts, above = {n: Part(stems[n], part.key) for n, part in parts.items()}, above[:-1]
        units = next((row for row in grid.head if row.line > last.line), None)
        units = units if units and _holds_units(units, parts) else None
        end = (units or last).line
        return Wide(
            grid, above, header, lambda: (row for row in grid.rows() if row.line > end), key, parts, units
        )

    def stacked(self, wide: Wide) -> Grid:
        grid, header, parts = wide.grid, list(wide.header.cells), dict(wide.parts)
        if twice := [part for part, count in Counter(parts.values()).items() if count > 1]:
            raise InputError(
                f'{grid.place(wide.header.line)} has two columns for "{" ".join(twice[0]).strip()}". Put '
                "what each "
                'holds in its header, as in "Yield 1981".'
            )
        counts, notices = Counter(part.stem for part in parts.values()), list(grid.notices)
        for at, part in list(parts.items()):
            if counts[part.stem] == 1 < max(counts.values()) and not self.is_value(part.stem):
                if self.names(part.stem):
                    text = f'{grid.path.name}: "{header[at]}" is taken for every {wide.key_header.lower()}.'
                    notices.append(Kind.ASSUMPTION.note(text))
                    header[at] = part.stem
                del parts[at]
        stems = list(dict.fromkeys(part.stem for part in parts.values()))
        keys = list(dict.fromkeys(part.key for part in parts.values()))
        others = [at for at in range(len(header)) if at not in parts]
        rows = list(wide.rows())
        variable = self._variable_column(rows, others) if stems == [""] else None
        constants = [at for at in others if at != variable]
        # A measurement of one date, or a mean over all, must not be taken for that of every date.
        if dropped := [at for at in constants if self._is_amount(header[at])]:
            text = (
                f"{grid.path.name}: for no one {wide.key_header.lower()}, so not used: "
                f"{listing(header[at] for at in dropped)}."
            )
            notices.append(Kind.MISSING.note(text))
            constants = [at for at in constants if at not in dropped]
        if variable is not None:
            stems = list(
                dict.fromkeys(
                    filter(
                        None, (_cell(row, variable) for row in rows if any(_cell(row, at) for at in parts))
                    )
                )
            )
        places = {(part.stem, part.key): at for at, part in parts.items()}
        cells = [*(header[at] for at in constants), wide.key_header, *(stem or UNNAMED for stem in stems)]
        made = [*wide.above, Row(wide.header.line, cells, wide.header.text)]
        if units := wide.units:
            shared = [
                _shared_unit(wide, units, [at for at in parts if parts[at].stem == stem]) for stem in stems
            ]
            made.append(units._replace(cells=[*(_cell(units, at) for at in constants), "", *shared]))
        for group in _groups(rows, constants, variable):
            made += _stacked_rows(group, constants, keys, stems, places, variable, wide.header.cells)
        text = f"{grid.path.name} has its {wide.key_header.lower()}s across the columns: {listing(keys, 4)}."
        return replace(
            grid, rows=lambda: iter(made), spaced=False, notices=[*notices, Kind.READING.note(text)]
        )

    def _is_amount(self, header: str) -> bool:
        name = self.names(header)
        return self.is_value(header) and not (name and self._schema[name].kind == "text")

    def _variable_column(self, rows: list[Row], others: list[int]) -> int | None:
        """The column, if any, whose cells say what each row's values are."""
        for at in others:
            cells = {_cell(row, at) for row in rows[:_HEADER_ROWS]} - {""}
            known = set(map(self.names, cells)) - {""}
            if known & set(self._values) and 2 * len(known) > len(cells):
                return at
        return None


def _cell(row: Row, at: int) -> str:
    return row.cells[at] if at < len(row.cells) else ""


def _holds_units(row: Row, columns: Collection[int]) -> bool:
    """Not a plot whose values are words, or are all missing."""
    cells = [cell for at in columns if (cell := _cell(row, at).strip("()[] -"))]
    is_nameless = not row.cells[0].strip("()[] -") if row.cells else False
    return (is_nameless or any(map(is_unit, cells))) and all(is_unit(cell) or "/" in cell for cell in cells)


def _shared_unit(wide: Wide, units: Row, columns: list[int]) -> str:
    """That of columns which are stacked into one."""
    found = list(dict.fromkeys(filter(None, (_cell(units, at) for at in columns))))
    if len(found) > 1:
        raise InputError(
            f'{wide.grid.place(units.line)}: columns like "{wide.header.cells[columns[0]]}" are in both '
            f"{found[0]} and {found[1]}. Convert them to one unit."
        )
    return found[0] if found else ""


def _groups(rows: list[Row], constants: list[int], variable: int | None) -> Iterator[list[Row]]:
    """The rows that become the same stacked rows: each alone, or one for each variable."""
    if variable is None:
        yield from ([row] for row in rows)
        return
    groups: dict[tuple[str, ...], list[Row]] = {}
    names = ("",) * len(constants)
    for row in rows:
        if _cell(row, variable):
            names = tuple(_cell(row, at) or before for at, before in zip(constants, names, strict=True))
            cells = list(row.cells)
            for at, name in zip(constants, names, strict=True):
                cells[at : at + 1] = [name]
            groups.setdefault(names, []).append(row._replace(cells=cells))
    yield from groups.values()


def _stacked_rows(
    group: list[Row],
    constants: list[int],
    keys: list[str],
    stems: list[str],
    places: dict[tuple[str, str], int],
    variable: int | None,
    header: list[str],
) -> Iterator[Row]:
    first = group[0]
    is_remark = sum(map(bool, first.cells)) == 1 and not parse.is_number(next(filter(None, first.cells)))
    if is_remark and variable is None:
        yield first._replace(cells=[next(filter(None, first.cells))])
        return
    sources = (
        dict.fromkeys(stems, first) if variable is None else {_cell(row, variable): row for row in group}
    )
    if variable is not None and len(sources) < len(group):
        raise InputError(
            f"Line {group[-1].line} repeats what a row above it holds. Add a column that names the plot."
        )
    for key in keys:
        cells, lines, headings = [*(_cell(first, at) for at in constants), key], {}, {}
        for stem in stems:
            at, row = places.get((stem if variable is None else "", key)), sources.get(stem)
            if at is not None and row is not None:
                lines[len(cells)] = row.line
                headings[len(cells)] = (row.headings or {}).get(at, header[at])
            cells.append(_cell(row, at) if at is not None and row is not None else "")
        yield Row(first.line, cells, first.text, lines, headings)
