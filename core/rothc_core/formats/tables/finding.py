"""Finding the table in a file: its sheet, its header, and what each column is."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...inputs.notices import Kind
from ...inputs.problems import InputError, counted, suggestion
from ...inputs.questions import Question
from . import cells as parse
from .columns import Column, Match, Schema, match_header, unit_in_header
from .grid import Grid, Row
from .layout import Layout, holds_data, is_value, labels
from .options import ReadOptions
from .rows import DataRows
from .sideways import upright
from .units import is_unit


def find_layout(grids: list[Grid], schema: Schema, options: ReadOptions) -> Layout:
    """The best reading of a file as one kind of table. Columns may still be missing: see `require`."""
    for name in [*options.columns.values(), *options.units]:
        names = [column.name for column in schema.columns]
        if name and name not in names:
            raise InputError(f'A {schema.title} table has no column "{name}". {suggestion(name, names)}')
    layouts = []
    for grid in grids:
        turned = None if schema.has_names else upright(grid, numbered=schema.is_series or schema.is_one_year)
        layouts.append(_layout(turned or grid, schema, options))
    most = max(len(layout.positions) for layout in layouts)
    best = [layout for layout in layouts if len(layout.positions) >= min(most, max(2, most / 2))]
    if len(best) > 1:
        sheets = {str(layout.grid.sheet): str(layout.grid.sheet) for layout in best}
        raise Question(f"{grids[0].path.name} has several sheets that could hold the table.", "sheet", sheets)
    if len(grids) > 1:
        best[0].grid.notices.append(
            Kind.READING.note(f'{grids[0].path.name}: only the sheet "{best[0].grid.sheet}" is read.')
        )
    return _nth_table(best[0])


def _nth_table(layout: Layout) -> Layout:
    """The table that the user has chosen, of several that stand one above another."""
    for count in range(1, layout.options.table or 1):
        if (below := DataRows(layout).next_table()) is None:
            raise InputError(
                f"{layout.grid.path.name} has only {counted(count, 'table')}. Choose a lower number."
            )
        layout = _layout(below, layout.schema, layout.options)
    return layout


def _layout(grid: Grid, schema: Schema, options: ReadOptions) -> Layout:
    head = grid.head
    index = header_index(head, schema)
    cells = labels(head[index], grid) if index >= 0 else []
    skip, units = index + 1, list[str]()
    if cells and skip < len(head) and _is_units_row(head[skip], schema):
        units = head[skip].cells
        skip += 1
    elif index > 0 and _is_units_above(head[index - 1], len(cells)):
        units = head[index - 1].cells
    named = max((place for place, cell in enumerate(cells, 1) if cell), default=0)
    if units[:2] == ["", "()"] and any(units[named:]):  # APSIM's indent, taken by a spreadsheet for a cell
        units = units[1:]
    if grid.spaced and _has_row_names(head[skip:], len(cells)):
        cells = ["", *cells]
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
    _settle_day(layout)
    return layout


def _has_row_names(rows: list[Row], width: int) -> bool:
    """R writes a quoted name before each row, and no header over those."""
    return bool(rows) and all(row.text.startswith('"') and len(row.cells) == width + 1 for row in rows)


def header_index(head: list[Row], schema: Schema) -> int:
    """The row that names the most columns; failing that the one above the numbers; -1 for none."""

    # What also stands in the lines above a table, such as a station's name, says little.
    asides = {column.name for column in schema.facts}
    asides |= {column.name for column in schema.columns[1:] if column.kind == "text"}
    columns = [column for column in schema.columns if column.name not in asides]

    def score(index: int) -> int:
        row = head[index]
        if holds_data(row) or sum(map(parse.is_number, row.cells)) > (0 if len(row.cells) < 6 else 2):
            return 0
        return len({match.column.name for cell in row.cells[:200] if (match := match_header(cell, columns))})

    numeric = [index for index, row in enumerate(head) if holds_data(row)]
    # The header stands above the first long run of data, so there is no need to look past it.
    end = next((n for n, later in zip(numeric, numeric[15:], strict=False) if later == n + 15), len(head) - 1)
    scores = [score(index) for index in range(end + 1)]
    if (most := max(scores)) > 0:
        tied = [index for index, value in enumerate(scores) if value == most]
        followed = [index for index in tied if any(index < n <= index + 2 for n in numeric)]
        return (followed or tied)[0]
    if not numeric and 2 * sum(map(is_value, head[0].cells)) >= len(head[0].cells):
        return -1
    return (end if end < len(head) - 1 else numeric[0] if numeric else 1) - 1


def _is_units_row(row: Row, schema: Schema) -> bool:
    if any(parse.is_number(cell) or parse.month_name(cell) for cell in row.cells):
        return False
    words = [cell for cell in row.cells if cell and not is_value(cell)]
    cells = row.cells[1:] if schema.has_names else row.cells  # a site may well be called C or K
    known = any(map(is_unit, cells))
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
    """Recognise a column that spells out months or dates, when its header does not say. Numbers never do."""
    names, name = {column.name for column in layout.schema.columns}, layout.grid.path.name
    refused = set(map(parse.squash, layout.options.columns))
    needs_months = layout.schema.is_series or layout.schema.is_one_year
    found = []
    for index in layout.unused():
        header, cells = layout.headers[index], layout.cells_under(index)[:12]
        if parse.squash(header) in refused or not cells:
            continue
        if all(map(parse.month_name, cells)):
            if needs_months or re.search("(?i)^column|month|monat|mois|mes|sampl|date", header):
                found.append(("month", index))
            else:
                text = (
                    f'{name}: "{header}" names months, but is not used. If the soil was sampled in them, '
                    "say that it is the month."
                )
                layout.assumed.append(Kind.MISSING.warning(text))
        elif "year" not in layout and all(re.match(r"\d{4}-\d\d", cell) for cell in cells):
            found.append(("date", index))
    if len(found) == 1 and found[0][0] in names:
        column, index = found[0]
        layout.positions[column], layout.written_units[column] = index, ""
        layout.assumed.append(
            Kind.READING.note(f'{name}: "{layout.headers[index]}" is taken as the {column}.')
        )


def _settle_day(layout: Layout) -> None:
    """Without a month, a "day" past 31 can only be the day of the year; beside a date, "time" is the hour."""
    names, chosen = [column.name for column in layout.schema.columns], layout.options.columns.values()
    headers = list(map(parse.squash, layout.headers))
    clocks = [
        index
        for index in layout.unused()
        if headers[index] == "time" and layout.headers[index] not in layout.options.columns
    ]
    if clocks and "hour" in names and "hour" not in layout:
        layout.positions["hour"], layout.written_units["hour"] = clocks[0], ""
    times = {name for name in layout.positions if layout.schema[name].kind == "time"}
    has_day_alone = "day" in times and not times & {"month", "day_of_year"}
    if has_day_alone and "day_of_year" in names and "day" not in chosen:
        days = layout.cells_under(layout.positions["day"])
        if any(int(whole[1]) > 31 for day in days if (whole := re.fullmatch(r"([0-9]+)([.,]0*)?", day))):
            layout.positions["day_of_year"], layout.written_units["day_of_year"] = (
                layout.positions.pop("day"),
                "",
            )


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
            match = Match(
                schema[name],
                -1,
                match.unit if match else unit_in_header(cell, schema[name].kind) or units[index],
            )
        if match:
            candidates.setdefault(match.column.name, []).append((match, index))
    for name, found in candidates.items():
        match, index = min(found, key=lambda each: _rank(each[0]))
        layout.positions[name], layout.written_units[name] = index, match.unit
        tied = [layout.headers[n] for other, n in found if _rank(other) == _rank(match)]
        if len(tied) > 1 and schema[name].kind != "text":
            layout.rivals[name] = tied


def _rank(match: Match) -> tuple[bool, bool, int]:
    return match.rank >= 0, match.has_strange_unit, match.rank
