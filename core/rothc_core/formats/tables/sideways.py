"""Tables with the months in columns, turned so that each month is a row."""

from __future__ import annotations

from dataclasses import replace

from ...inputs.problems import InputError
from . import cells as parse
from .grid import Grid, Row


def _month_columns(row: Row) -> list[int] | None:
    """Where January to December stand in a header row."""
    named = [(parse.month_name(cell), index) for index, cell in enumerate(row.cells)]
    found = sorted((month, index) for month, index in named if month)
    if not found:
        found = [
            (int(cell), index) for index, cell in enumerate(row.cells) if cell.isdecimal() and len(cell) < 3
        ]
        if [month for month, _ in found] != list(range(1, 13)):
            return None
    return [index for _, index in found] if [month for month, _ in found] == list(range(1, 13)) else None


def upright(grid: Grid) -> Grid | None:
    """The grid with a row for each month, if it has a column for each."""
    header = next((row for row in grid.head if len(row.cells) >= 12 and _month_columns(row)), None)
    if header is None:
        return None
    months = _month_columns(header) or []
    shift = int(grid.spaced and min(months) == 0)  # no heading over the labels
    others, labels = [row for row in grid.head if row.line < header.line], dict[str, None]()
    found: dict[str, dict[str, tuple[int, list[str]]]] = {}
    for row in grid.rows():
        if row.line <= header.line:
            continue
        cells = row.cells + [""] * (max(months) + shift + 1 - len(row.cells))
        before, values = cells[: min(months) + shift], [cells[index + shift] for index in months]
        if (sum(map(bool, values)) < 2 and not any(map(parse.is_number, values))) or (
            grid.spaced and not all(values)
        ):
            others.append(row)
            continue
        year = next((cell for cell in before if cell.isdecimal() and len(cell) == 4), "")
        words = [cell for cell in before if cell and not parse.is_number(cell)] or ["value"]
        label = words[0] + "".join(f" ({word.strip('()')})" for word in words[1:])
        if label in found.setdefault(year, {}):
            raise InputError(
                f'{grid.place(row.line)}: a second row for "{label}" {year}. Keep one site to a file.'
            )
        found[year][label] = (row.line, values)
        labels[label] = None
    keys = ["year", "month"] if any(found) else ["month"]
    rows = [*others, Row(header.line, [*keys, *labels], header.text)]
    for year, variables in found.items():
        lines = {len(keys) + n: variables[label][0] for n, label in enumerate(labels) if label in variables}
        for month in range(12):
            values = [variables[label][1][month] if label in variables else "" for label in labels]
            rows.append(Row(min(lines.values()), [year, str(month + 1)][-len(keys) :] + values, "", lines))
    return replace(grid, rows=lambda: iter(rows), spaced=False)
