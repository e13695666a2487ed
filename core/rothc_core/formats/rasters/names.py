"""What the names of raster files and of their bands say. A month is counted as 12 × year + 0 to 11."""

from __future__ import annotations

import re
from pathlib import Path

from ...inputs.glossary import MONTHS

RASTER_SUFFIXES = (".tif", ".tiff", ".nc", ".nc4")
_YEAR = r"(1[89]\d\d|2[01]\d\d)"
_MONTH = r"(0[1-9]|1[0-2])"


def is_raster(path: Path) -> bool:
    return path.suffix.lower() in RASTER_SUFFIXES


def month_text(month: int) -> str:
    return f"{MONTHS[month % 12]} {month // 12}"


def _years(text: str) -> list[int]:
    return [int(year) for year in re.findall(rf"(?<!\d){_YEAR}(?!\d)", text)]


def _named_month(text: str) -> int | None:
    words = re.findall("[a-z]+", text.lower())
    found = [n for n, name in enumerate(MONTHS) if name.lower() in words or name[:3].lower() in words]
    return found[0] if len(found) == 1 else None


def undated(text: str) -> str:
    """Its words, apart from the names of months."""
    return " ".join(word for word in re.findall(r"[^\W\d_]+", text.lower()) if _named_month(word) is None)


def month_of_year(text: str) -> int | None:
    """0 to 11, from "cover_mar" or "cover_03"."""
    if (named := _named_month(text)) is not None:
        return named
    last = re.search(r"(?<!\d)(0?[1-9]|1[0-2])\D*$", text)
    return int(last[1]) - 1 if last else None


def month_in(text: str) -> int | None:
    """From "pr_198103", "X1981.03.01", "pr_03_1981", "1981_3" or "Mar 1981"."""
    years = _years(text)
    if len(years) > 1:
        return None
    if years and (named := _named_month(text)) is not None:
        return 12 * years[0] + named
    if found := re.search(rf"(?<!\d){_YEAR}(?:[-_. ]?{_MONTH}(?:[-_. ]?[0-3]\d)?|[-_. ]([1-9]))(?!\d)", text):
        return 12 * int(found[1]) + int(found[2] or found[3]) - 1
    if found := re.search(rf"(?<!\d)(0?[1-9]|1[0-2])[-_. ]{_YEAR}(?!\d)", text):
        return 12 * int(found[2]) + int(found[1]) - 1
    return None


def months_in_name(stem: str, bands: int) -> list[int] | None:
    """Each band's month, if the file's name dates it and agrees with the number of bands."""
    if bands == 1:
        month = month_in(stem)
        return None if month is None else [month]
    years = _years(stem)
    short = re.search(r"(?<!\d)(\d\d)[-_](\d\d)(?!\d)", stem)  # as in 81-00
    if short and not years and bands > 12:
        years = [1950 + (int(year) - 50) % 100 for year in short.groups()]
    if not years or bands % 12 or len(years) > 2:
        return None
    span = years[-1] - years[0]
    # FAO calls the twenty years from 1981 "1981-2001".
    return list(range(12 * years[0], 12 * years[0] + bands)) if bands // 12 in (span, span + 1) else None
