"""Providers' files that are not plain tables, made into them."""

from __future__ import annotations

import calendar
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import dropwhile

from ...inputs.notices import Kind
from ...inputs.problems import InputError
from ..tables import Grid
from ..tables.grid import Row

_ELEMENTS = ("PRCP", "TMAX", "TMIN", "TAVG", "EVAP")
_DLY = re.compile(r"([A-Z]{2}[A-Z0-9_-]{9})(\d{4})(0[1-9]|1[0-2])([A-Z][A-Z0-9*]{3})(?=[ \d-]{4}\d)")
_BY_DAY = r"[A-Z]{2}[A-Z0-9_-]{9}\W+[\d/.E+-]{5,14}\W+(?:PRCP|TMAX|TMIN|TAVG|SNOW|SNWD)\b"
GHCN_LINE = rf"^{_DLY.pattern}|^\W*{_BY_DAY}"
_FLAGGED = re.compile(r"(?<=\d)[ABDEHMNRabdehmnr](?![+\d])")
_VALUE = re.compile(r"-?[^\s-]+")


def _with_rows(grid: Grid, rows: Callable[[Grid], Iterator[Row]]) -> Grid:
    return replace(grid, rows=partial(rows, grid))


def _without_remarks(grid: Grid) -> Iterator[Row]:
    for row in grid.rows():
        if "!" not in row.text:
            yield row
            continue
        last = next((index for index, cell in enumerate(row.cells) if "!" in cell), len(row.cells) - 1)
        cells = [*row.cells[:last], *filter(None, [row.cells[last].partition("!")[0].strip()])]
        if any(cells):
            yield Row(row.line, cells, row.text.partition("!")[0])


def without_remarks(grid: Grid) -> Grid:
    """Whatever follows ! on a line is a remark."""
    return _with_rows(grid, _without_remarks)


def _under(header: str, line: str) -> list[str] | None:
    """A line's values, each under the header that it ends with or beside; None if they are not so aligned."""
    ends = [word.end() for word in re.finditer(r"[^\s@]+", header)]
    cells = [""] * len(ends)
    for value in _VALUE.finditer(line):
        gap, place = min((abs(end - value.end()), place) for place, end in enumerate(ends))
        if gap > 1 or cells[place]:
            return None
        cells[place] = value[0]
    return cells if "  " in header else None


def _dssat(grid: Grid) -> Iterator[Row]:
    header, names, has_data = "", list[str](), False
    for row in _without_remarks(grid):
        cells = row.cells if len(list(filter(None, row.cells))) > 1 and not grid.spaced else row.text.split()
        if re.match(r"\W*@", row.text):
            header, names = row.text, [cell.lstrip("'@ ") for cell in cells if cell.strip("' ") != "@"]
            has_data = has_data or names[:1] != ["INSI"]
            yield row._replace(cells=names)
        elif not names or row.text.lstrip('"')[:1] in "*$":
            yield row._replace(cells=[" ".join(filter(None, cells))])
        elif cells is row.cells:
            first = next(index for index, cell in enumerate(cells) if cell) if names[0] else 0
            yield row._replace(
                cells=[
                    _FLAGGED.sub("", cell) if cell[:1] in "-0123456789" else cell for cell in cells[first:]
                ]
            )
        else:
            line = _FLAGGED.sub(" ", row.text) if has_data else row.text
            values = _VALUE.findall(line)
            yield row._replace(cells=values if len(values) >= len(names) else _under(header, line) or values)


def dssat(grid: Grid) -> Grid:
    """Values stand under headers that open with @. Some may be blank, or have a flag's letter after them."""
    table = replace(_with_rows(grid, _dssat), spaced=grid.spaced or sum(map(bool, grid.head[-1].cells)) < 2)
    names = next((row.cells for row in table.head if {"EVAP", "RAIN"} <= set(row.cells)), [])
    last = list(dropwhile(lambda cell: not cell, reversed(table.head[-1].cells)))
    has_no_gaps = not table.spaced and all(last)
    if names and has_no_gaps and names.index("RAIN") + 1 < len(last) < sum(map(bool, names)):
        text = (
            f"{grid.path.name} has fewer values than headers. If blank columns were closed up when it was "
            "saved, EVAP is not under its header. Use the file as DSSAT has it."
        )
        table.notices = [*table.notices, Kind.MISSING.warning(text)]
    return table


def _ghcn_values(grid: Grid) -> Iterator[tuple[int, str, str, str, str, str]]:
    """The line, station, date, element, value and quality flag of every value."""
    for row in grid.rows():
        if month := _DLY.match(row.text):
            for day in range(calendar.monthrange(int(month[2]), int(month[3]))[1]):
                field = row.text[21 + 8 * day : 29 + 8 * day].ljust(8)
                if month[4] in _ELEMENTS and not re.fullmatch(r" *-?\d+", field[:5]):
                    raise InputError(
                        f"{grid.place(row.line)}: the columns have slipped. Download the file again."
                    )
                yield (
                    row.line,
                    month[1],
                    f"{month[2]}{month[3]}{day + 1:02d}",
                    month[4],
                    field[:5].strip(),
                    field[6].strip(),
                )
        else:
            index = next((n for n, cell in enumerate(row.cells) if cell.upper() in _ELEMENTS and n > 1), 2)
            station, date, element, value, _, quality = [*row.cells[index - 2 :], *[""] * 6][:6]
            yield row.line, station, date, element.upper(), value, "" if grid.spaced else quality


def ghcn(grid: Grid) -> Grid:
    """A line for each station, day and element, or in `.dly` files for each month. Failed values are gaps."""
    days: dict[tuple[str, str], list[str]] = {}
    lines, failed = list[int](), 0
    for line, station, date, element, value, quality in _ghcn_values(grid):
        if element in _ELEMENTS:
            if (station, date) not in days:
                days[sys.intern(station), date] = [""] * len(_ELEMENTS)
                lines.append(line)
            days[station, date][_ELEMENTS.index(element)] = "" if quality else sys.intern(value)
            failed += bool(quality)
        if len(days) > grid.most_rows:
            raise InputError(
                f"{grid.path.name} has over {grid.most_rows:,} days, which is the limit. Split it."
            )
    notices = list(grid.notices)
    if failed:
        text = f"{grid.path.name}: {failed:,} value(s) failed NOAA's quality checks, and count as missing."
        notices.append(Kind.MISSING.note(text))

    def rows() -> Iterator[Row]:
        yield Row(0, ["STATION", "DATE", *_ELEMENTS], "")
        for line, (key, values) in zip(lines, days.items(), strict=True):
            yield Row(line, [*key, *values], "")

    return replace(grid, rows=rows, spaced=False, notices=notices, lines=0)


def fullest_table(grid: Grid) -> Grid:
    """Of Open-Meteo's tables of current, hourly and daily data, the last with precipitation."""
    headers = [row for row in grid.rows() if "time" in map(str.lower, row.cells[:2])]
    if len(headers) < 2:
        return grid
    chosen = max(
        headers,
        key=lambda row: (bool(re.search(r"(?i)\b(precipitation|rain)(_sum)?\w* \(", row.text)), row.line),
    )
    end = min((row.line for row in headers if row.line > chosen.line), default=sys.maxsize)

    def rows() -> Iterator[Row]:
        return (row for row in grid.rows() if row.line < headers[0].line or chosen.line <= row.line < end)

    text = (
        f"{grid.place(chosen.line)}: of the file's {len(headers)} tables, the one that starts here is read."
    )
    return replace(grid, rows=rows, notices=[*grid.notices, Kind.READING.note(text)])
