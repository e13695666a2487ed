"""The layout that the original program's weather and land management files share.

A description in quotes, rows of numbers, and then, where the original stops reading, named extras.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ...inputs.glossary import FIELDS, month_label
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, located, suggestion
from ..tables import Grid, ReadOptions
from ..tables import cells as parse
from ..tables.grid import Row
from ..tables.layout import is_value

EXTRAS_MARK = "RothC-Desktop-extras"
FORMAT_VERSION = 1
_MOST_ROWS = 250_000


def one_line(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f\x85\u2028\u2029\ufeff]+", " ", text)


def _title(row: Row) -> str:
    """The first line without a spreadsheet's padding and quoting."""
    text = row.text.strip().rstrip(",;\t ")
    return text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text


def has_quoted_title(grid: Grid) -> bool:
    title = _title(grid.head[0])
    return title[:1] in ("'", "‘") or (title[-1:] in ("'", "’") and grid.head[0].cells[0] != "description")


def description(row: Row) -> str:
    return re.sub("^['‘]|['’]$", "", _title(row)).replace("''", "'")


@dataclass
class DatFile:
    """A .dat file taken apart."""

    grid: Grid
    decimal: str | None
    description: str
    rows: list[Row]
    extras: dict[str, Row]
    notices: list[Notice]

    @classmethod
    def read(cls, grid: Grid, options: ReadOptions, known_extras: Sequence[str]) -> DatFile:
        dat = cls(grid, options.decimal or grid.decimal, "", [], {}, list(grid.notices))
        marked, remarks = False, list[int]()
        for count, row in enumerate(grid.rows()):
            if count > _MOST_ROWS:
                raise InputError(
                    f"{grid.path.name} has over {_MOST_ROWS:,} lines, which is the limit. Shorten it."
                )
            cells = list(row.cells)
            while not cells[-1]:
                cells.pop()
            row = row._replace(cells=cells if all(cells[:1]) or not grid.sheet else list(filter(None, cells)))
            numeric = sum(is_value(cell) and not cell.isalpha() for cell in row.cells) * 2 >= len(row.cells)
            if count == 0 and (has_quoted_title(grid) or not numeric or len(row.cells) < 3):
                dat.description = description(row)
            elif row.cells[0] == EXTRAS_MARK:
                marked = True
                if row.cells[1:] != [str(FORMAT_VERSION)]:
                    raise InputError(
                        f"{grid.place(row.line)}: saved by a newer RothC Desktop. Update the program."
                    )
            elif marked:
                if (name := row.cells[0].lower()) not in known_extras:
                    raise InputError(
                        f'{grid.place(row.line)}: "{name}" is unknown. {suggestion(name, known_extras)}'
                    )
                dat.extras[name] = row._replace(cells=row.cells[1:])
            elif numeric or (any(map(parse.is_number, row.cells[1:])) and len(row.cells) == 3):
                dat.rows.append(row)
            else:
                remarks.append(row.line)
        if remarks:
            dat.notices.append(
                Kind.READING.note(
                    f"{grid.place(remarks[0])} is not numbers, so it is left out ({len(remarks)} such "
                    "lines).",
                    "remarks",
                    grid.path.name,
                )
            )
        return dat

    def value(self, row: Row, index: int, name: str, month: str = "") -> float:
        """One checked value."""
        with located(f"{self.grid.place(row.line)}{month and f' ({month})'}"):
            text = row.cells[index]
            number = parse.flag(text) if FIELDS[name].kind == "flag" else parse.number(text, self.decimal)
            return FIELDS[name].check(None if number != number else number)

    def values(self, row: Row, names: Sequence[str], month: str = "") -> list[float]:
        """A line of checked values."""
        if len(row.cells) != len(names):
            wanted = ", ".join(FIELDS[name].label.lower() for name in dict.fromkeys(names))
            raise InputError(
                f"{self.grid.place(row.line)} has {len(row.cells)} values where {len(names)} belong "
                f"({wanted}). "
                "Correct the line."
            )
        return [self.value(row, index, name, month) for index, name in enumerate(names)]

    def columns(self, rows: Sequence[Row], names: Sequence[str]) -> dict[str, list[float]]:
        """Monthly lines, as columns."""
        lines = [self.values(row, names, month_label(index)) for index, row in enumerate(rows)]
        return {name: [line[index] for line in lines] for index, name in enumerate(names)}


def dat_text(title: str, rows: Iterable[Sequence[float]], extras: Mapping[str, Sequence[float]]) -> str:
    lines = [
        "'" + one_line(title).replace("'", "''") + "'",
        *("\t".join(map(parse.exact, row)) for row in rows),
    ]
    if extras:
        lines += ["", f"{EXTRAS_MARK}\t{FORMAT_VERSION}"]
        lines += ["\t".join([name, *map(parse.exact, values)]) for name, values in extras.items()]
    return "\n".join(lines) + "\n"
