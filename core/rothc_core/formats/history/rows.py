"""From a table to the entries of a field history."""

from __future__ import annotations

import math
import re
from collections import Counter
from itertools import pairwise
from typing import Any

from ...inputs.glossary import FIELDS, value_doubts
from ...inputs.history import COLUMNS, Entry
from ...inputs.notices import Kind
from ...inputs.problems import InputError, located
from ...inputs.questions import Question
from ..tables import Table
from ..tables import cells as parse
from ..tables.plots import fill_down, plot_question, row_names, telling_headers, unify_names
from ..tables.times import date_order, read_times, require_year
from .words import WORDED, word_value

_SPAN = re.compile(r"([0-9]{4}) ?([-–/]|to) ?([0-9]{2}|[0-9]{4})")
_AMOUNTS = (
    "fym_t_ha",
    "amendment_fresh_t_ha",
    "amendment_dry_t_ha",
    "amendment_t_ha",
    "straw_added_t_ha",
    "irrigation_mm",
)
_NOTHING = ("", "-", "–", "--", "none")

_NITROGEN_UNITS = {"|kgn?(?:per)?ha1?": 1.0, "gn?(?:per)?m2": 10.0, "lbs?n?(?:per)?a(?:c|cre)?1?": 1.12085}


def _spans(table: Table) -> dict[int, int]:
    """The last year of each row with a span, whose cell keeps the first. A season is its harvest's year."""
    cells = table.texts("year")
    found = {index: span for index, cell in enumerate(cells) if (span := _SPAN.fullmatch(cell))}
    ends = {}
    for index, span in found.items():
        first, last = int(span[1]), int(span[1][: 4 - len(span[3])] + span[3])
        ends[index] = (first, last + 100 if last < first and len(span[3]) == 2 else last)
    distinct = sorted(set(ends.values()))
    are_chained = any(before[1] == after[0] for before, after in pairwise(distinct))
    are_seasons = are_chained and all(last == first + 1 for first, last in distinct)
    last_years = {}
    for index, (first, last) in ends.items():
        if are_seasons or (found[index][2] == "/" and last == first + 1):
            cells[index] = str(last)
        else:
            cells[index], last_years[index] = str(first), last
    return last_years


def _texts(table: Table, name: str) -> list[str | None]:
    has_none = name in ("crop", "cover_crop", "note")  # there, "none" says something
    return [
        None
        if parse.is_missing(text) and not (has_none and text.lower() == "none")
        else parse.from_text(text)
        for text in table.texts(name)
    ]


def _words(table: Table, name: str) -> list[Any]:
    order, header, values = date_order(table, table.texts(name)), table.layout.header(name), []
    for index, text in enumerate(table.texts(name)):
        with located(table.place(index, name)):
            values.append(word_value(name, text, header=header, date_order=order))
    return values


def _numbers(table: Table, name: str) -> list[Any]:
    if name == "irrigation_mm" and table.unit(name).hours:
        raise InputError(f"{table.place(0, name)}: give irrigation as a total, in mm.")
    values = [None if math.isnan(value) else value for value in table.checked(name, required=False).tolist()]
    if name in _AMOUNTS or (name == "plant_t_ha" and "covered" in table):
        for index, (value, text) in enumerate(zip(values, table.texts(name), strict=True)):
            if value is None and text.lower() not in _NOTHING:
                place = table.place(index, name)
                said = f'{place}: "{text}" is counted as none. If there was some, enter it.'
                table.notices.append(Kind.MISSING.warning(said, f"unknown {name}", place))
    return values


def _yields(table: Table) -> list[float | None]:
    try:
        return _numbers(table, "yield_t_ha")
    except InputError as error:
        if not isinstance(error, Question):
            error.args = (f"{error} If the yield is not known, leave the cell empty.",)
        raise


def _dry_matter(table: Table, given: list[float | None]) -> list[float | None]:
    """From the moisture, in the rows that have one."""
    dry = list(given)
    for index, moisture in enumerate(_numbers(table, "moisture_percent")):
        if moisture is not None:
            dry[index] = round(100 - moisture, 9)
        if moisture:
            place = table.place(index, "moisture_percent")
            table.notices += [doubt.about(place) for doubt in value_doubts(moisture_percent=moisture)]
    return dry


def _nitrogen(table: Table) -> list[float | None]:
    """In kg N/ha. A column in a unit that is not known is left out, since most models do without it."""
    header, values = table.layout.header("nitrogen_kg_ha"), _numbers(table, "nitrogen_kg_ha")
    unit = parse.squash(table.layout.written_units.get("nitrogen_kg_ha", ""))
    for spelling, factor in _NITROGEN_UNITS.items():
        if re.fullmatch(f"(?:{spelling})(?:(?:per)?(?:year|yr|y|a)1?)?", unit):
            return [value and value * factor for value in values]
    text = (
        f'{table.layout.grid.path.name}: "{header}" is left out, since its unit is not known. Give kg N/ha.'
    )
    table.notices.append(Kind.MISSING.warning(text))
    return [None] * len(values)


def _plots(table: Table, times: list[parse.Moment], crops: list[Any]) -> dict[str, list[str | None]]:
    """Where replicates of a plot or treatment each have their own rows, each is a plot."""
    names = row_names(table, times)
    keys = [(*each, *when[:2], crop) for each, when, crop in zip(names, times, crops, strict=True)]
    if "plot" not in table and (telling := telling_headers(table, keys)):
        raise plot_question(table, telling)
    replicates = Counter(
        name
        for name, _ in {(each.plot or each.treatment, each.replicate) for each in names if each.replicate}
    )
    is_split = max(replicates.values(), default=0) > 1
    return {
        "plot": [
            "/".join(filter(None, (each.plot or each.treatment, each.replicate)))
            if is_split
            else each.plot or None
            for each in names
        ],
        "treatment": [each.treatment or None for each in names],
    }


def entries_of(table: Table, *, is_ours: bool) -> list[Entry]:
    is_monthly = "month" in table or "date" in table
    if not is_ours:
        fill_down(table, "plot", "treatment", "factor", "replicate", "year")
    unify_names(table)
    last_years = _spans(table) if "year" in table and not is_monthly else {}
    times, columns = read_times(table), dict[str, list[Any]]()
    for name in filter(table.__contains__, COLUMNS):
        if name in WORDED:
            columns[name] = _words(table, name)
        elif name == "note" or FIELDS[name].kind == "text":
            columns[name] = _texts(table, name)
        elif name == "yield_t_ha":
            columns[name] = _yields(table)
        elif name == "nitrogen_kg_ha":
            columns[name] = _nitrogen(table)
        elif name not in ("year", "month"):
            columns[name] = _numbers(table, name)
    if "moisture_percent" in table:
        columns["dry_matter_percent"] = _dry_matter(
            table, columns.get("dry_matter_percent", [None] * len(table))
        )
    columns |= _plots(table, times, columns.get("crop", [None] * len(table)))
    entries = []
    for index, moment in enumerate(times):
        values = {name: cells[index] for name, cells in columns.items() if cells[index] is not None}
        if index in last_years:
            values["last_year"] = last_years[index]
        with located(place := table.place(index)):
            require_year(table, index, moment)
            if is_monthly and not moment.month:
                raise InputError("The month is missing. Enter it.")
            entries.append(Entry(year=moment.year, month=moment.month or None, place=place, **values))
    return entries
