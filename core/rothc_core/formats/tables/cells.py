"""What the text in one cell means: a number, a yes or no, a month or a date."""

from __future__ import annotations

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ...inputs.problems import InputError
from ...inputs.questions import Question

_MISSING = frozenset(
    [
        "",
        "-",
        "--",
        "---",
        "na",
        "n/a",
        "n.a.",
        "nan",
        "null",
        "none",
        "#n/a",
        "?",
        ".",
        "nd",
        "n.d.",
        "ns",
        "*",
    ]
)
_STARTS_A_FORMULA = ("=", "+", "-", "@")
MISSING_CODES = (-999.0, -9999.0, -999.9, -9999.9, -999.99)
_PLAIN = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_NUMBER = re.compile(r"([+-]?[0-9.,](?:[0-9.,]|[ '’](?=[0-9]{3}(?![0-9])))*)([eEdD][+-]?[0-9]+)?[*#$+†‡]?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+") for mark in ".,"}
_DASHES = str.maketrans("−–—‐", "----")
_RAISED_MARK = re.compile(r"(?<=[0-9]) ?[⁰¹²³⁴-⁹⁽⁾ᵃᵇᶜᵈ]+")
_YES = ("1", "yes", "y", "true", "covered", "cover", "vegetated", "crop", "ja", "oui", "si", "wahr", "vrai")
_NO = ("0", "no", "n", "false", "bare", "baresoil", "fallow", "uncovered", "nein", "non", "falsch", "faux")
# English, German, French, Spanish, Italian, Portuguese and Dutch; any unambiguous start of three letters
# will do.
_MONTH_NAMES = (
    "january januar janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)


def tidy(text: str) -> str:
    """Full-width digits, odd spaces and typographic minus signs as plain ASCII, without raised footnotes."""
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFKC", _RAISED_MARK.sub("", text)).translate(_DASHES).strip()


def unscrambled(text: str) -> str:
    """Text that was once read in the wrong code page, as in "Â°C", put right."""
    with suppress(UnicodeError):
        while not text.isascii():
            text = text.encode("cp1252").decode("utf-8")
    return text


def squash(text: str) -> str:
    """Lower-case letters and digits only, so that spellings of a header compare equal."""
    text = unicodedata.normalize("NFKD", text).casefold()
    for sign, word in (("%", "percent"), ("‰", "permil"), ("δ", "delta"), ("∆", "delta")):
        text = text.replace(sign, word)
    return "".join(character for character in text if character.isalnum())


def is_number(text: str) -> bool:
    text = tidy(text)
    return bool(_NUMBER.fullmatch(text)) and any(character.isdigit() for character in text)


def could_be_thousands(text: str) -> bool:
    """Whether a point in it, as in 3.000, could mark thousands."""
    return bool(_GROUPED["."].fullmatch(text))


def is_missing(text: str) -> bool:
    return tidy(text).lower() in _MISSING


def decimal_mark(cells: Iterable[str]) -> str | None:
    """ "point" or "comma" if the cells that can be read only one way all agree, else None."""
    seen = set()
    for cell in cells:
        if ("." in cell or "," in cell) and is_number(cell):
            mark = "." if cell.rfind(".") > cell.rfind(",") else ","
            if cell.count(mark) == 1 and not _GROUPED[mark].fullmatch(cell):
                seen.add("point" if mark == "." else "comma")
    return seen.pop() if len(seen) == 1 else None


def number(text: str, decimal: str | None = None) -> float:
    """A number as people write it; NaN for a missing value. `decimal` settles the likes of 1,234."""
    if decimal != "comma" and _PLAIN.fullmatch(text):
        value = float(text)
    elif is_missing(text):
        return math.nan
    else:
        value = float(_plain_number(text, decimal))
    if math.isinf(value):
        raise InputError(f'"{text[:30]}" is too large. Correct it.')
    return math.nan if value in MISSING_CODES else value


def _plain_number(text: str, decimal: str | None) -> str:
    if match := _NUMBER.fullmatch(tidy(text)):
        digits = re.sub(r"[ '’]", "", match[1])
        if "." in digits and "," in digits:
            mark, group = (".", ",") if digits.rfind(".") > digits.rfind(",") else (",", ".")
            whole, _, fraction = digits.rpartition(mark)
            digits = f"{whole.replace(group, '')}.{fraction}" if _GROUPED[group].fullmatch(whole) else ""
        elif _GROUPED[","].fullmatch(digits) and not match[2]:
            if decimal is None and digits.count(",") == 1:
                raise Question(f'"{text}" could have a decimal comma or a thousands comma.', "decimal")
            digits = digits.replace(",", "." if decimal == "comma" else "")
        elif decimal == "comma" and _GROUPED["."].fullmatch(digits) and not match[2]:
            digits = digits.replace(".", "")
        plain = digits.replace(",", ".") + (match[2] or "").lower().replace("d", "e")
        if _PLAIN.fullmatch(plain):
            return plain
    if text.startswith("#"):
        raise InputError(
            f'"{text[:30]}" is not a number, but an error in a formula. Mend it, and save the file from your '
            "spreadsheet program."
        )
    raise InputError(f'"{text[:30]}" is not a number. Enter digits only, as in 12.5 or -3.')


def is_flag(text: str) -> bool:
    return squash(text.removesuffix(".0")) in ("0", "1", "yes", "no", "y", "n", "true", "false")


def flag(text: str) -> float:
    """1 or 0 from 1/0, yes/no or covered/bare; NaN for a missing value."""
    if is_missing(text):
        return math.nan
    word = f"{number(text, 'point'):g}" if is_number(text) else squash(text)
    if word not in _YES + _NO:
        raise InputError(f'"{text[:30]}" is neither 1 (covered, yes) nor 0 (bare, no). Enter one of those.')
    return float(word in _YES)


@lru_cache(maxsize=1024)
def month_name(text: str) -> int | None:
    """The number of the month that `text` names."""
    word = squash(text)
    if not 3 <= len(word) <= 10:
        return None
    found = [
        n for n, names in enumerate(_MONTH_NAMES, 1) if any(name.startswith(word) for name in names.split())
    ]
    return found[0] if len(found) == 1 else None


class Moment(NamedTuple):
    """A point in time; 0 for a month or day, and -1 for a minute of the day, that the cell lacks."""

    year: int
    month: int = 0
    day: int = 0
    minute: int = -1


_CLOCK = re.compile(
    r"[T ]\s*(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)?\s*([ap]m)?\s*(?:Z|UTC|GMT|[+-]\d\d:?\d\d)?$", re.I
)
_ISO = re.compile(r"(\d{4})[-/.](\d{1,2})(?:[-/.](\d{1,2}))?")
DAY_AND_MONTH = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?!\d)")


def moment(text: str, order: str | None = None) -> Moment:
    """A date, perhaps with a time, in any common spelling. `order` settles the likes of 01/02/2024."""
    date, minute = tidy(text), -1
    if clock := _CLOCK.search(date):
        hour = int(clock[1])
        if clock[3]:
            hour = hour % 12 + (12 if clock[3].lower() == "pm" else 0)
        date, minute = date[: clock.start()].strip(), 60 * hour + int(clock[2])
    try:
        found = _date(date, order)
        if found and found.month:
            dt.date(found.year, found.month, found.day or 1)
    except InputError:
        raise
    except (ValueError, OverflowError):
        found = None
    if found is None:
        raise InputError(f'"{text[:30]}" is not a date. Write it as 2024-01-31, with the year in full.')
    return found if minute < 0 else found._replace(minute=minute)


def _date(text: str, order: str | None) -> Moment | None:
    if match := _ISO.fullmatch(text):
        if text[4] == "." and not match[3]:
            return None  # 1998.5 may be a decimal year or May
        return _whole(int(match[1]), int(match[2]), int(match[3]) if match[3] else None)
    if (match := DAY_AND_MONTH.fullmatch(text)) and len(match[4]) == 4:
        first, second = int(match[1]), int(match[3])
        if order is None and first != second and match[2] != ".":
            raise Question(f'"{text}" could have the day or the month first.', "date_order")
        day, month = (second, first) if order == "month-first" else (first, second)
        return _whole(int(match[4]), month, day)
    if match := re.fullmatch(r"(\d{1,2})[-/.](\d{4})", text):
        return _whole(int(match[2]), int(match[1]), None)
    if re.fullmatch("[0-9]{4}", text):
        return Moment(int(text))
    words = re.findall(r"[^\W\d]+|\d+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    months = list(filter(None, map(month_name, words)))
    years, days = (
        [int(word) for word in words if word.isdecimal() and len(word) in n] for n in ((4,), (1, 2))
    )
    if len(months) == len(years) == 1 and len(days) <= 1 and len(words) == 2 + len(days):
        return _whole(years[0], months[0], days[0] if days else None)
    return None


def _whole(year: int, month: int, day: int | None) -> Moment | None:
    return Moment(year, month, day or 0) if month and day != 0 else None


def as_texts(texts: list[str]) -> list[str]:
    """`as_text` for many, of which most need no change."""
    if {text[:1] for text in texts}.isdisjoint((*_STARTS_A_FORMULA, "'")):
        return texts
    return [as_text(text) for text in texts]


def as_text(text: str) -> str:
    """Text that a spreadsheet will not take for a formula. `from_text` undoes it."""
    return f"'{text}" if text.lstrip("'")[:1] in _STARTS_A_FORMULA and not is_number(text) else text


def from_text(text: str) -> str:
    return text[1:] if text[:1] == "'" and as_text(text[1:]) == text else text


def exact(value: float) -> str:
    """The shortest text that reads back as the same number; empty for NaN."""
    return "" if value != value else repr(float(value) + 0.0).removesuffix(".0")
