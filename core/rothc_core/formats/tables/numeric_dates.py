"""Dates written as bare numbers. 87001 could be several things, so the form needs evidence or an answer."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Collection, Iterable

#: Gives the full year for one of two digits.
FullYear = Callable[[int], int]
#: The forms that a header can name, after `squash`.
HEADER_FORMS = {
    "yyyymmdd": "yyyymmdd|aaaammjj|messdatum",
    "yyyymm": "(?:yyyymm|aaaamm|yearmonth)$",
    "yymmdd": "^yymmdd",
    "yyyyddd": "yyyyddd",
    "yyddd": "^yyddd",
    "unix": "unix|epoch",
}
#: How many digits a date of each form has, where nothing else speaks for the form.
_DIGITS = {
    "spreadsheet": (5,),
    "yyyymmdd": (8, 10, 12),
    "yymmdd": (6,),
    "yyyymm": (6,),
    "yyyyddd": (7,),
    "yyddd": (5,),
    "days-1970": (5,),
    "unix": (9, 10),
    "unix-ms": (13,),
}
_YEARS = range(1600, 2401)
_SPREADSHEET_EPOCH, _UNIX_EPOCH = dt.datetime(1899, 12, 30), dt.datetime(1970, 1, 1)


def _day_of_year(year: int, day: int) -> dt.date:
    date = dt.date(year, 1, 1) + dt.timedelta(days=day - 1)
    if date.year != year:
        raise ValueError(day)
    return date


def _with_clock(when: dt.datetime) -> str:
    return when.isoformat(" ", "minutes")


def written_out(value: float, form: str, full_year: FullYear) -> str:
    """A numeric date as 2024-01-31, perhaps with a time. Raises ValueError if it is not of that form."""
    number = int(value)
    if form in ("spreadsheet", "days-1970"):
        when = (_SPREADSHEET_EPOCH if form == "spreadsheet" else _UNIX_EPOCH) + dt.timedelta(
            minutes=round(value * 1440)
        )
        return when.date().isoformat() if number == value else _with_clock(when)
    if number != value or (number < 1 and not form.startswith("unix")):
        raise ValueError(value)
    if form.startswith("unix"):
        return _with_clock(_UNIX_EPOCH + dt.timedelta(seconds=number if form == "unix" else number // 1000))
    if form in ("ddmmyyyy", "mmddyyyy"):
        first, second = divmod(number // 10_000, 100)
        month, day = (second, first) if form == "ddmmyyyy" else (first, second)
        return dt.date(number % 10_000, month, day).isoformat()
    if form == "yyyymm":
        return dt.date(*divmod(number, 100), 1).isoformat()[:7]
    if form in ("yyddd", "yyyyddd"):
        year, day = divmod(number, 1000)
        return _day_of_year(full_year(year) if form == "yyddd" else year, day).isoformat()
    digits = (
        f"{full_year(number // 10_000):04d}{number % 10_000:04d}" if form == "yymmdd" else f"{number:08d}"
    )
    date = dt.date(int(digits[:4]), int(digits[4:6]), int(digits[6:8])).isoformat()
    if (clock := digits[8:]) and (len(clock) not in (2, 4) or int(clock[:2]) > 24):
        raise ValueError(value)
    return f"{date} {clock[:2]}:{clock[2:] or '00'}" if clock else date


def _this_century(short: int) -> int:
    if short > 99:
        raise ValueError(short)
    return 2000 + short


def _fits(value: float, form: str, *, expected: bool) -> bool:
    if (not expected or form == "spreadsheet") and len(str(int(value))) not in _DIGITS[form]:
        return False
    try:
        year = int(written_out(value, form, _this_century)[:4])
    except (ValueError, OverflowError):
        return False
    if form in ("spreadsheet", "days-1970", "unix") and not expected and year > dt.date.today().year + 1:
        return False
    return year in _YEARS and (form != "unix" or not expected or value % 60 == 0)


def possible_forms(values: Collection[float], expected: Iterable[str]) -> list[str]:
    """The forms that nearly all the values fit, by preference of those that there is evidence for."""

    def fitting(forms: Iterable[str], *, expected: bool) -> list[str]:
        counts = {form: sum(_fits(value, form, expected=expected) for value in values) for form in forms}
        most = max(counts.values(), default=0)
        return [form for form, count in counts.items() if count == most and count > 0.9 * len(values)]

    return fitting(expected, expected=True) or fitting(_DIGITS, expected=False)
