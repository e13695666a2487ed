"""How a grid is understood: its header, and each column's meaning and unit."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...inputs.notices import Kind, Notice
from ...inputs.problems import listing
from ...inputs.questions import Question
from . import cells as parse
from .columns import Schema
from .grid import HEAD_ROWS, Grid, Row
from .options import ReadOptions
from .units import UNITS, unit_named

_WEATHER_KINDS = ("temperature", "water")
_QUANTITIES = {
    "temperature": "temp",
    "water": "rain|precip|evap",
    "carbon": r"carbon|soc|stock|\bc\b|manure|input",
}
_BOOKKEEPING = re.compile(
    r"column1|unnamed0|index|row|no|id|days?|(?:time)?step|lat(?:itude)?|lon(?:gitude)?"
)
_VALUE = re.compile(r"[(+\-−]?[\d.,]*\d")


def is_value(cell: str) -> bool:
    """Whether a cell starts like a number or a date, or names a month."""
    return bool(_VALUE.match(cell)) or (
        len(cell) < 20 and bool(parse.month_name(re.split(r"[\s\-/,]", cell)[0]))
    )


def holds_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return sum(parse.is_number(cell) for cell in filled) * 2 >= len(filled)


def labels(row: Row, grid: Grid) -> list[str]:
    """A row of headers without the mark that may open it. Among spaces, such a mark is no column."""
    cells = [cell.lstrip("#@! ") for cell in row.cells]
    return cells[1:] if grid.spaced and cells[:1] == [""] else cells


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
    #: What was assumed in finding the columns.
    assumed: list[Notice] = field(default_factory=list)

    @property
    def header_line(self) -> int:
        """The last line above the data."""
        return self.grid.head[self.skip - 1].line if self.skip else 0

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    @property
    def decimal(self) -> str | None:
        return self.options.decimal or self.grid.decimal

    def header(self, name: str) -> str:
        return self.headers[self.positions[name]]

    @property
    def is_ours(self) -> bool:
        """Whether each column in use is headed by our own name for it, as in the files that we write."""
        return all(name in self.headers for name in self.positions)

    def unused(self) -> list[int]:
        """The positions of the columns that have no meaning here, leaving out empty padding."""
        filled = {
            index for row in self.grid.head[self.skip :] for index, cell in enumerate(row.cells) if cell
        }
        return [
            index
            for index, header in enumerate(self.headers)
            if index not in self.positions.values()
            and not re.fullmatch(self.schema.unremarkable, parse.squash(header))
            and (index in filled or header != f"Column {index + 1}")
        ]

    def require(self, *names: str, hint: str = "") -> None:
        """Insist on at least one of these columns."""
        if any(name in self for name in names):
            return
        text = (
            f"{self.grid.path.name} has no column for {self.schema[names[0]].label.lower()}; its headers are "
            f'{listing(self.headers, 12)}. Head that column "{names[0]}", or say which it is.{hint}'
        )
        if len(self.positions) < 2 and len(self.grid.head) == HEAD_ROWS:
            text += f" The header must stand within the first {HEAD_ROWS} rows, which is the limit."
        raise Question(text, "columns", about=names[0])

    def meaning_question(self, text: str, header: str, *names: str) -> Question:
        """Which of some columns a header is. The empty name leaves it out."""
        choices = {name: self.schema[name].label if name else "Not used" for name in names}
        return Question(f"{self.grid.path.name}: {text}", "columns", choices, about=header, of_header=True)

    def is_chosen(self, header: str) -> bool:
        """Whether the user has said what a header is."""
        return parse.squash(header) in map(parse.squash, self.options.columns)

    def unit_question(self, text: str, name: str) -> Question:
        return Question(text, "units", {unit: unit for unit in UNITS[self.schema[name].kind]}, about=name)

    def stated_unit(self, name: str) -> str | None:
        """A column's unit by the user's answer, its header or its provider; None if none of them says."""
        kind, header = self.schema[name].kind, parse.squash(self.header(name))
        if not (written := self.options.units.get(name) or self.written_units.get(name)):
            return self.schema.units.get(header) if self.schema.units.get(header) in UNITS[kind] else None
        if unit := unit_named(kind, written):
            return unit
        raise self.unit_question(
            f'{self.grid.path.name}: "{written}" is not a known unit for column "{self.header(name)}". '
            "Convert the column, or say which unit it is.",
            name,
        )

    def unit(self, name: str) -> str:
        """The unit of a column that has a kind in UNITS."""
        units, unit = UNITS[self.schema[name].kind], self.stated_unit(name) or self._implied_unit(name)
        is_daily = "daily" in parse.squash(self.header(name)) and name not in self.options.units
        return f"{unit}/day" if is_daily and f"{unit}/day" in units else unit

    def _stated_weather_units(self) -> dict[str, str]:
        names = (name for name in self.positions if self.schema[name].kind in _WEATHER_KINDS)
        return {name: unit for name in names if (unit := self.stated_unit(name))}

    def _quantity(self, name: str) -> str:
        """Columns of one quantity share a unit: all temperatures, or rain in each of twelve months."""
        return "temperature" if self.schema[name].kind == "temperature" else name.rstrip("0123456789")

    def _implied_unit(self, name: str) -> str:
        """Ours, unless the provider or the other columns cast doubt on that."""
        kind = self.schema[name].kind
        ours = next(iter(UNITS[kind]))
        if (
            kind in _QUANTITIES
            and (titled := self.unit_in_title(name, kind)) not in (None, ours)
            and "error" not in name
        ):
            text = (
                f'{self.grid.path.name} gives no unit for "{self.header(name)}", and a line above it speaks '
                f"of {titled}. Say which unit it is."
            )
            raise self.unit_question(text, name)
        if kind not in _WEATHER_KINDS:
            return ours
        stated = self._stated_weather_units()
        alike = {unit for other, unit in stated.items() if self._quantity(other) == self._quantity(name)}
        if len(alike) == 1:
            return alike.pop()
        # A unit in a header shows that someone has been at the file, so it says nothing of the other columns.
        is_answered = any(other in self.options.units and not self.written_units[other] for other in stated)
        for units in self.schema.unit_sets:
            if is_answered and all(units[self.schema[other].kind] == unit for other, unit in stated.items()):
                return units[kind]
        asking = f'{self.grid.path.name} gives no unit for "{self.header(name)}"'
        if self.schema.unit_sets:
            ways = {units[kind]: " and ".join(units.values()) for units in self.schema.unit_sets}
            text = f"{asking}. Such files come in {'; or '.join(ways.values())}. Say which unit it is."
            raise Question(text, "units", ways, about=name)
        for other in self._foreign_beside(name):
            # Someone who has set the unit of rain has looked at the units, so a warning is enough.
            if self.schema[other].kind != "water" or other not in self.options.units:
                text = f'{asking}, and "{self.header(other)}" is in {stated[other]}. Say which unit it is.'
                raise self.unit_question(text, name)
        return ours

    def _foreign_beside(self, name: str) -> list[str]:
        """The columns whose units suggest that this one, which states none, is not in ours either."""
        kind = self.schema[name].kind
        if kind != "water" and not (kind == "temperature" and self._could_be_fahrenheit(name)):
            return []
        stated = self._stated_weather_units().items()
        return [other for other, unit in stated if UNITS[self.schema[other].kind][unit].foreign]

    def _could_be_fahrenheit(self, name: str) -> bool:
        """Whether a temperature column ever reads above that scale's freezing point."""
        cells = self.cells_under(self.positions[name])
        return any(int(whole[0]) >= 32 for cell in cells if (whole := re.match("[0-9]{1,3}", cell)))

    def cells_under(self, index: int) -> list[str]:
        """The first cells of a column."""
        return [row.cells[index] if index < len(row.cells) else "" for row in self.grid.head[self.skip :]]

    def _is_weighty(self, index: int) -> bool:
        """Unless the user has left it out, or it is seen to be empty."""
        header, cells = parse.squash(self.headers[index]), set(self.cells_under(index))
        if self.is_chosen(self.headers[index]) or (cells <= {""} and len(self.grid.head) < HEAD_ROWS):
            return False
        if self.schema.numbers_are_weighty and not _BOOKKEEPING.fullmatch(header):
            return any(parse.is_number(cell) and re.search("[1-9]", cell) for cell in cells)
        if (words := self.schema.weighty_cells) and any(
            re.search(words, parse.squash(cell)) for cell in cells
        ):
            return True
        return bool(re.search(self.schema.weighty, header))

    def unit_in_title(self, name: str, kind: str) -> str | None:
        """A unit of some kind, in brackets or after "in", on a line above the table about this quantity."""
        for row in self.preamble:
            if row.cells[0] != "description" and re.search(
                _QUANTITIES[self.schema[name].kind], row.text, re.I
            ):
                phrases = re.findall(r"[(\[]([^)\]]*)|\bin ([^,;.(]*(?:\.[0-9][^,;(]*)?)", row.text)
                for phrase in (part for pair in phrases for part in "".join(pair).split(",")):
                    if unit := unit_named(kind, phrase.strip()):
                        return unit
        return None

    def notices(self) -> list[Notice]:
        """What was assumed, converted or left out."""
        name, notices = self.grid.path.name, [*self.grid.notices, *self.assumed]
        headers = {index: self.headers[index] for index in self.unused()}
        if weighty := [header for index, header in headers.items() if self._is_weighty(index)]:
            text = (
                f"{name}: these columns are not understood, so the result leaves them out: "
                f"{listing(weighty)}."
            )
            notices.append(
                Kind.MISSING.warning(f"{text} If they matter, say what they are.", "weighty", name)
            )
        if unused := [header for header in headers.values() if header not in weighty]:
            notices.append(
                Kind.READING.note(f"{name}: columns not used: {listing(unused, 40)}.", "unused", name)
            )
        return [*notices, *self._unit_notices()]

    def _unit_notices(self) -> Iterator[Notice]:
        """One for each unit that is converted from or taken for granted."""
        name, groups = self.grid.path.name, dict[tuple[str, bool], list[str]]()
        for column in self.positions:
            if (kind := self.schema[column].kind) not in UNITS:
                continue
            if (unit := self.unit(column)) != next(iter(UNITS[kind])):
                how = f"is converted from {unit}", False
            elif kind in (*_WEATHER_KINDS, "carbon", "weight") and not self.stated_unit(column):
                how = f"has no unit, and is taken as {unit}", bool(self._foreign_beside(column))
            else:
                continue
            groups.setdefault(how, []).append(f'"{self.header(column)}"')
        for (words, is_doubtful), (first, *more) in groups.items():
            text = f"{name}: {first} {words}." + (f" Likewise {listing(more, 4)}." if more else "")
            yield Notice(text, is_doubtful, kind=Kind.READING, topic=words, subject=name)
