"""Tables with the months in columns, turned so that each month is a row."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...inputs.problems import InputError
from . import cells as parse
from .grid import Grid, Row
from .rows import SUMMARY

_MOST_QUANTITIES = 200
_YEAR = re.compile(r"\d{4}([-/](\d\d)?\d\d)?")


def _month_columns(row: Row, numbered: bool) -> dict[int, int] | None:
    """The month that each position names, if this is a header with all twelve."""
    found = {index: month for index, cell in enumerate(row.cells) if (month := parse.month_name(cell))}
    if not found and numbered:
        found = {
            index: int(cell) for index, cell in enumerate(row.cells) if cell.isdecimal() and len(cell) < 3
        }
        if any(later != earlier % 12 + 1 for earlier, later in pairwise(found.values())):
            return None
    return found if sorted(found.values()) == list(range(1, 13)) else None


def upright(grid: Grid, *, numbered: bool) -> Grid | None:
    """The grid with a row for each month, if it has a column for each. `numbered`: 1 to 12 name months."""
    header = next((row for row in grid.head if len(row.cells) >= 12 and _month_columns(row, numbered)), None)
    if header is None:
        return None
    months = _month_columns(header, numbered) or {}
    shift = int(grid.spaced and min(months) == 0)  # no heading over the labels
    others, labels = [row for row in grid.head if row.line < header.line], dict[str, str]()
    title = _title(others[-1]) if others else ""
    found: dict[str, dict[str, tuple[int, list[str]]]] = {}
    for row in grid.rows():
        if row.line <= header.line or row.cells == header.cells:
            continue
        cells = row.cells + [""] * (max(months) + shift + 1 - len(row.cells))
        before, values = cells[: min(months) + shift], [cells[index + shift] for index in months]
        before = before if any(before) else cells[max(months) + shift + 1 :]
        year = next(
            (cell.removesuffix(".0") for cell in before if _YEAR.fullmatch(cell.removesuffix(".0"))), ""
        )
        words = [cell for cell in before if cell and cell != year and not parse.is_number(cell)]
        is_text = not any(map(parse.is_number, values)) and (sum(map(bool, values)) < 2 or not any(before))
        is_summary = not year and any(found) and len(words) == 1 and SUMMARY.fullmatch(words[0])
        if is_text or is_summary or (grid.spaced and not all(values)):
            if any(map(parse.is_number, values)) and year:
                raise InputError(
                    f"{grid.place(row.line)} has fewer than twelve months. Write NA for a missing value."
                )
            others.append(row)
            title = title if is_summary or year else _title(row)
            continue
        words = words or [title or "value"]
        label = words[0] + "".join(f" ({word.strip('()')})" for word in words[1:])
        label = labels.setdefault(parse.squash(label), label)
        if label in found.setdefault(year, {}):
            raise InputError(
                f'{grid.place(row.line)}: a second row for "{label}" {year}. Keep one site to a file.'
            )
        found[year][label] = (row.line, values)
        if len(labels) > _MOST_QUANTITIES:
            raise InputError(
                f"{grid.place(row.line)}: over {_MOST_QUANTITIES} rows have names of their own. Keep one "
                "site to a file."
            )
    keys = ["year", "month"] if any(found) else ["month"]

    def rows() -> Iterator[Row]:
        yield from others
        yield Row(header.line, [*keys, *labels.values()], header.text)
        for year, variables in found.items():
            lines = {
                len(keys) + n: variables[label][0]
                for n, label in enumerate(labels.values())
                if label in variables
            }
            for place, month in enumerate(months.values()):
                values = [
                    variables[label][1][place] if label in variables else "" for label in labels.values()
                ]
                yield Row(min(lines.values()), [year, str(month)][-len(keys) :] + values, "", lines)

    return replace(grid, rows=rows, spaced=False)


def _title(row: Row) -> str:
    """The words above a block of years, which say what is in it."""
    return " ".join(filter(None, row.cells))
