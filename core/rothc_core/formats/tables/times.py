"""When each row of a table is, from whichever of its columns say so."""

from __future__ import annotations

import datetime as dt
import re
from itertools import pairwise

from ...inputs.glossary import check
from ...inputs.notices import Notice
from ...inputs.problems import InputError, listing
from . import cells as parse
from .cells import Moment
from .options import Question
from .table import Table

_SHORT_YEAR = re.compile(r"(\d\d?[-/.]\d\d?[-/.]|(?:\d\d?[- ])?[^\W\d]{3,9}[- ])(\d\d)((?: \d\d?:.*)?)")


def read_times(table: Table) -> list[Moment]:
    """Each row's year, month, day and minute; parts that the table lacks are as in `Moment`."""
    names = [name for name in ("date", "year", "month", "day", "day_of_year", "hour") if name in table]
    columns = {name: _with_full_years(table, name) for name in names}
    order = date_order(table, [text for texts in columns.values() for text in texts])
    times, year = [], 0
    for index in range(len(table)):
        parts = {"year": 0, "month": 0, "day": 0, "minute": -1}
        for name in names:
            text = columns[name][index]
            try:
                if parse.is_missing(text):
                    if name == "year" and year and columns.get("month", [""] * (index + 1))[index]:
                        parts["year"] = parts["year"] or year  # written only beside the year's first month
                    continue
                for part, value in _parts(name, text, order, parts["year"]).items():
                    if part != "minute" and parts[part] and parts[part] != value:
                        raise InputError(
                            f'"{text}" disagrees with the date in the same row. Correct one of them.'
                        )
                    parts[part] = value
                if name == "day":
                    dt.date(parts["year"] or 2000, parts["month"], parts["day"])
            except InputError as error:
                table.fault(index, name, error)
            except (ValueError, OverflowError):
                table.fault(index, name, InputError(f'"{text}" does not make a date. Correct it.'))
        times.append(Moment(**parts))
        year = parts["year"]
    return times


def _with_full_years(table: Table, name: str) -> list[str]:
    """A column's text, with the years of dates such as Jan-20 and 31/01/20 written out."""
    texts, century, this_year = table.texts(name), table.layout.options.two_digit_years, dt.date.today().year
    for index, text in enumerate(texts):
        if match := _SHORT_YEAR.fullmatch(text):
            if century is None:
                table.fault(
                    index,
                    name,
                    Question(f'"{text}" seems to end in a year of two digits.', "two_digit_years"),
                )
            short = int(match[2])
            year = (
                this_year - (this_year - short) % 100
                if century == "recent"
                else int(str(century)[:4]) + short
            )
            texts[index] = f"{match[1]}{year}{match[3]}"
    return texts


def _parts(name: str, text: str, order: str | None, year: int) -> dict[str, int]:
    if name == "month" and (month := parse.month_name(text)):
        return {"month": month}
    is_count = name != "date" and parse.is_number(text) and text.count(".") < 2
    value = parse.number(text, "point") if is_count else 0.0
    if not is_count or (name in ("month", "day") and value > 9999):
        if name == "year" and re.fullmatch(r"\d{4}[-/]\d\d", text):
            raise InputError(
                f'"{text}" could be a season or a month. Give one year, and any month in its own column.'
            )
        if name == "hour":
            return {"minute": parse.moment(f"2000-01-01 {text}").minute}
        if name == "date" and (month := parse.month_name(text)):
            return {"month": month}
        if name == "month" and text.isalpha():
            raise InputError(f'"{text[:30]}" is not a month. Write its English name or its number.')
        parts = parse.moment(text, order)._asdict().items()
        return {part: n for part, n in parts if n > 0 or (part == "minute" and n == 0)}
    if name in ("year", "month"):
        return {name: check(name, value)}
    if name == "hour":
        return {"minute": round(60 * value)}
    if value != int(value) or value < 1:
        raise ValueError(text)
    if name == "day":
        return {"day": int(value)}
    date = dt.date(year, 1, 1) + dt.timedelta(days=value - 1)
    if date.year != year:
        raise ValueError(text)
    return {"month": date.month, "day": date.day}


def date_order(table: Table, texts: list[str]) -> str | None:
    """Whether the day or the month comes first, if the user or the dates themselves say."""
    if table.layout.options.date_order:
        return table.layout.options.date_order
    pairs = [(int(m[1]), int(m[3]), int(m[4])) for text in texts if (m := parse.DAY_AND_MONTH.match(text))]
    for order, month in (("day-first", 1), ("month-first", 0)):
        if any(pair[1 - month] > 12 for pair in pairs):
            return order
    for order, month in (("day-first", 1), ("month-first", 0)):
        counts = [12 * pair[2] + pair[month] for pair in pairs]
        if len(counts) > 12 and all(abs(later - earlier) == 1 for earlier, later in pairwise(counts)):
            table.notices.append(
                Notice(f"Dates are read {order.replace('-', ' ')}, which makes them consecutive months.")
            )
            return order
    return None


def twelve_months(table: Table) -> list[int]:
    """The rows of January to December in a table of one year."""
    name = table.layout.grid.path.name
    if not any(key in table for key in ("month", "date")):
        months = list(range(1, len(table) + 1))
    else:
        months = [moment.month for moment in read_times(table)]
    for index, month in enumerate(months):
        if not 0 < month <= 12 or month in months[:index]:
            problem = "has no month" if not month else "is past the twelve months of one year"
            raise InputError(f"{table.place(index)} {problem}. Give one row for each month.")
    if missing := [month for month in range(1, 13) if month not in months]:
        raise InputError(f"{name} has no row for month {listing(missing, 12)}. Give all twelve.")
    return [months.index(month) for month in range(1, 13)]
