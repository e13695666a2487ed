"""When each row of a table is, from whichever of its columns say so."""

from __future__ import annotations

import calendar
import datetime as dt
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, groupby, pairwise

from ...inputs.glossary import MONTHS, check
from ...inputs.notices import Kind
from ...inputs.problems import InputError, listing
from ...inputs.questions import CHOICES, Question
from . import cells as parse
from .cells import Moment
from .numeric_dates import HEADER_FORMS, possible_forms, written_out
from .table import Table

_SHORT_YEAR = re.compile(r"(\d\d?[-/.]\d\d?[-/.]|(?:\d\d?[- ])?[^\W\d]{3,9}[- ])(\d\d)((?: \d\d?:.*)?)")
_NUMERIC = re.compile(r"-?[0-9]+([.,][0-9]+)?([eE]\+?[0-9]{1,2})?")
_FOOTNOTED = re.compile(r"(\d{4}) ?(\(\w{1,2}\)|\[\w{1,2}\]|[a-h]|[*†‡§#]+)")
_SEASON = re.compile(r"(\d{4})[-/](?:\d\d)?(\d\d)")
_SAMPLED = 2000


def read_times(table: Table, unix_offset: int = 0) -> list[Moment]:
    """Each row's year, month, day and minute; parts that the table lacks are as in `Moment`."""
    names = [name for name in ("date", "year", "month", "day", "day_of_year", "hour") if name in table]
    columns = {name: spelt_out(table, name, unix_offset) for name in names}
    are_seasons = "month" in table and "year" in table and _are_seasons(columns["year"])
    labels = columns.get("year", [])
    if are_seasons:
        columns["year"] = [label[:4] for label in labels]
    order = date_order(table, chain(*(columns.get(name, ()) for name in ("date", "year", "month", "day"))))
    parts_of, times, year = lru_cache(4096)(_parts), [], 0
    for index in range(len(table)):
        parts = {"year": 0, "month": 0, "day": 0, "minute": -1}
        for name in names:
            text = columns[name][index]
            try:
                if parse.is_missing(text):
                    if name == "year" and not text and "month" in table and columns["month"][index]:
                        parts["year"] = parts["year"] or year  # written only beside the year's first month
                    continue
                for part, value in parts_of(name, text, order, parts["year"]).items():
                    if part != "minute" and parts[part] and parts[part] != value:
                        raise InputError(
                            f'"{text}" disagrees with the date in the same row. Correct one of them.'
                        )
                    parts[part] = value
                if name == "day":
                    _check_day(table, parts["month"], parts["day"])
            except InputError as error:
                table.fault(index, name, error)
            except (ValueError, OverflowError):
                table.fault(index, name, InputError(f'"{text}" does not make a date. Correct it.'))
        times.append(Moment(**parts))
        year = parts["year"]
    if labels and "month" in table and "date" not in table:
        times = _in_calendar_years(table, times, labels, are_seasons)
    for index, moment in enumerate(times if "day" in table else ()):
        if moment[1:3] == (2, 29) and moment.year and not calendar.isleap(moment.year):
            table.fault(index, "day", InputError(f"{moment.year} has no 29 February. Correct it."))
    return times


def _check_day(table: Table, month: int, day: int) -> None:
    if not month and "month" not in table and table.layout.schema.is_series:
        header = table.layout.header("day")
        raise Question(
            "There is a day but no month. Add the month, or say that this is the day of the year.",
            "columns",
            {header: header},
            about="day_of_year",
        )
    dt.date(2000, month, day)


def _are_seasons(labels: list[str]) -> bool:
    """Whether the years are all of the kind 2018/19."""
    found = [_SEASON.fullmatch(label) for label in set(labels) if label]
    return bool(found) and all(season and (int(season[1]) + 1) % 100 == int(season[2]) for season in found)


def _in_calendar_years(
    table: Table, times: list[Moment], labels: list[str], are_seasons: bool
) -> list[Moment]:
    """Where one year's label runs on from December into January, half its months are in another year."""
    is_series, starts, turn = table.layout.schema.is_series, list[int](), None
    begin = 0
    for _, group in groupby(times, key=lambda moment: moment.year):
        months = [moment.month for moment in group]
        for step, (before, after) in enumerate(pairwise(months), 1):
            runs_on = (is_series or are_seasons) and (before, after) == (12, 1)
            if runs_on or (0 < after < before - 1 and not labels[begin + step]):
                starts.append(months[0])
                turn = begin + step if turn is None else turn
            elif is_series and (before, after) == (1, 12):  # the latest comes first
                starts.append(months[-1])
                turn = begin + step if turn is None else turn
        begin += len(months)
    start = min(starts, default=1)
    if turn is None or start == 1:
        if are_seasons:
            table.fault(
                0,
                "year",
                InputError(
                    f'"{labels[0]}" is a season, but its months do not show where it begins. Give calendar '
                    "years."
                ),
            )
        header = table.layout.header("year")
        is_said_to_be_crop_year = table.layout.options.crop_year in ("first", "last")
        is_named_like_one = re.search("(?i)harvest|crop|water|hydro|season", header)
        if is_series and (is_said_to_be_crop_year or is_named_like_one):
            text = (
                f'{table.layout.grid.path.name}: "{header}" is taken as the calendar year, since no year '
                "runs on from "
                "December into January. If it names a season, put the rows in the order of time."
            )
            table.notices.append(Kind.ASSUMPTION.warning(text))
        return times
    if not (answer := "first" if are_seasons else table.layout.options.crop_year):
        text = (
            f"The year {times[turn].year} runs from {MONTHS[start - 1]} on into "
            f"{MONTHS[times[turn].month - 1]}. Does it name the year in which that season begins, or the "
            "one in which it ends?"
        )
        table.fault(turn, "year", Question(text, "crop_year"))
    if answer == "calendar":
        return times
    shift = 0 if answer == "first" else -1
    return [moment._replace(year=moment.year + shift + (0 < moment.month < start)) for moment in times]


class _Century:
    """Full years for those of two digits, asked for when the first is met."""

    def __init__(self, table: Table, name: str) -> None:
        self._table, self._name, self._answer = table, name, table.layout.options.two_digit_years
        self._last, self._later = -1, 0
        self.index = 0

    def __call__(self, short: int) -> int:
        if self._answer is None:
            text = f'"{self._table.texts(self._name)[self.index]}" seems to have a year of two digits.'
            self._table.fault(self.index, self._name, Question(text, "two_digit_years"))
        if short > 99:
            raise ValueError(short)
        if self._answer == "recent":
            return dt.date.today().year - (dt.date.today().year - short) % 100
        if self._table.layout.schema.is_series and (self._last, short) == (99, 0):
            self._later += 100  # the record runs on into the next century
        self._last = short
        return short + self._later + (0 if self._answer == "as-written" else int(str(self._answer)[:4]))


def spelt_out(table: Table, name: str, unix_offset: int = 0) -> list[str]:
    """A column of time, with numeric dates and short years written out and footnote marks taken off."""
    texts, layout, full_year = list(table.texts(name)), table.layout, _Century(table, name)
    if name == "hour":
        is_hhmm = any(text.isdigit() and int(text) > 24 for text in set(texts))
        return [
            f"{int(text) // 100}:{int(text) % 100:02d}" if is_hhmm and text.isdigit() else text
            for text in texts
        ]
    form = _numeric_form(table, name)
    are_short = (
        name == "year"
        and all(re.fullmatch("[0-9]{0,2}", text) for text in set(texts))
        and not layout.is_ours
        and (texts[0] != "1" or layout.options.two_digit_years)
    )
    for index, text in enumerate(texts):
        full_year.index = index
        if are_short and text:
            texts[index] = str(full_year(int(text)))
        elif (
            form
            and _NUMERIC.fullmatch(text)
            and (len(text) != 4 or form == "yyddd" or layout.options.numeric_dates)
        ):
            try:
                texts[index] = written_out(
                    _number(text) + (unix_offset if form == "unix" else 0), form, full_year
                )
            except InputError:
                raise
            except (ValueError, OverflowError):
                table.fault(index, name, InputError(f'"{text}" does not make a date. Correct it.'))
        elif len(text) > 4 and (match := _SHORT_YEAR.fullmatch(text)):
            texts[index] = f"{match[1]}{full_year(int(match[2])):04d}{match[3]}"
        elif len(text) > 4 and name in ("year", "date") and (match := _FOOTNOTED.fullmatch(text)):
            texts[index] = match[1]
            said = f'{table.place(index)}: "{text}" is read as {match[1]}, with a footnote.'
            table.notices.append(Kind.READING.note(said, "footnoted_year", text))
    return texts


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _numeric_form(table: Table, name: str) -> str | None:
    """How the bare numbers in a column of dates are to be read, if it has any."""
    layout, texts = table.layout, table.texts(name)
    if name not in ("date", "end_date", "month", "day"):
        return None
    sample = [text for text in texts[:: 1 + len(texts) // _SAMPLED] if _NUMERIC.fullmatch(text)]
    is_stripped = name == "date" and "yyddd" in layout.schema.date_forms  # of the zeros before 2000 to 2009
    numbers = [
        _number(text)
        for text in sample
        if is_stripped or not 0 < _number(text) < 10_000 or (name == "date" and layout.options.numeric_dates)
    ]
    if name in ("month", "day"):
        numbers = [number for number in numbers if number >= 10_000]
    if not numbers or layout.options.numeric_dates:
        return layout.options.numeric_dates if numbers else None
    header = parse.squash(layout.header(name) + layout.written_units[name])
    expected = [form for form, spelling in HEADER_FORMS.items() if re.search(spelling, header)]
    expected = expected or list(layout.schema.date_forms)
    forms, first = (
        possible_forms(numbers, expected),
        texts.index(next(text for text in sample if _number(text) == numbers[0])),
    )
    if (
        forms == ["yymmdd", "yyyymm"]
        and len(numbers) > 12
        and {b - a for a, b in pairwise(numbers)} == {1, 89}
    ):
        forms = ["yyyymm"]  # as days, they would be the first twelve of each month
    # A count of days may start from any date, so it takes a header that calls it one.
    is_count = forms == ["spreadsheet"] and forms != expected and header in ("time", "period", "day")
    if len(forms) != 1 or is_count:
        choices = {form: CHOICES["numeric_dates"][form] for form in forms} if len(forms) > 1 else None
        problem = "could be a date of several kinds" if len(forms) > 1 else "is not plainly a date"
        table.fault(first, name, Question(f'"{texts[first]}" {problem}.', "numeric_dates", choices))
    if forms[0] not in (*expected, "yyyymmdd", "yyddd", "yymmdd"):
        said = (
            f'{layout.grid.path.name}: "{texts[first]}" is read as {written_out(numbers[0], forms[0], int)}.'
        )
        table.notices.append(Kind.READING.note(said))
    return forms[0]


def _parts(name: str, text: str, order: str | None, year: int) -> dict[str, int]:
    if name == "month" and (month := parse.month_name(text)):
        return {"month": month}
    is_count = name != "date" and parse.is_number(text) and text.count(".") < 2
    value = parse.number(text, "point") if is_count else 0.0
    if not is_count:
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


def date_order(table: Table, texts: Iterable[str]) -> str | None:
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
                Kind.READING.note(
                    f"Dates are read {order.replace('-', ' ')}, which makes them consecutive months."
                )
            )
            return order
    return None


def require_months(table: Table) -> None:
    """Ask which column holds the time, if none is known to and the rows are not plainly one year's."""
    layout, name = table.layout, table.layout.grid.path.name
    if any(key in table for key in ("month", "date", "day", "day_of_year")):
        return
    twelve = [str(month) for month in range(1, 13)]
    cells = {index: layout.cells_under(index)[:12] for index in layout.unused()}
    likely = {
        layout.headers[index]: found for index, found in cells.items() if sorted(found) == sorted(twelve)
    }
    is_one_year = len(table) <= 12 and ("year" not in table or layout.schema.is_one_year)
    if is_one_year and all(
        found == twelve or header in layout.options.columns for header, found in likely.items()
    ):
        table.notices.append(
            Kind.READING.note(f"{name} names no months, so its rows are taken as January to December.")
        )
        return
    about = "month" if likely or "year" in table or layout.schema.is_one_year else "date"
    raise Question(
        f"{name} has {len(table):,} rows, but no column that is known to hold their {about}; its headers are "
        f"{listing(layout.headers, 12)}. Say which it is.",
        "columns",
        {header: header for header in likely},
        about=about,
    )


def twelve_months(table: Table) -> list[int]:
    """The rows of January to December in a table of one year."""
    name = table.layout.grid.path.name
    require_months(table)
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


def require_year(table: Table, index: int, moment: Moment) -> None:
    """A row's year is 0 where it has none, but may also be written as 0."""
    if not moment.year and ("year" not in table or table.texts("year")[index] != "0"):
        raise InputError("The year is missing. Enter it.")
