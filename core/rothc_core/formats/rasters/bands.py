"""Which bands of a layer's files it uses, and in what order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ...inputs.layers import CLIMATE_YEARS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, counted, listing
from .file import RasterFile
from .names import month_of_year, month_text


class Band(NamedTuple):
    file: RasterFile
    #: From 0.
    number: int


def _names(files: Sequence[RasterFile]) -> str:
    return listing((file.path.name for file in files), 3)


def _wrong_count(files: Sequence[RasterFile], needed: str, cure: str) -> InputError:
    count = sum(file.bands for file in files)
    return InputError(
        f"{_names(files)} {'has' if len(files) == 1 else 'have'} {counted(count, 'band')}, but {needed}. "
        f"{cure}"
    )


def _twelve(files: Sequence[RasterFile], bands: list[Band]) -> list[Band]:
    if len(bands) != 12:
        raise _wrong_count(files, "12 are needed", "Give one for each month, January first.")
    if len(files) > 1:
        said = [month_of_year(band.file.path.stem) for band in bands]
    elif files[0].months:
        said = [month % 12 for month in files[0].months]
    else:  # R stacks files in the order 1, 10, 11, 12, 2, and keeps their names
        said = [month_of_year(label) for label in files[0].labels]
    months = dict(zip(said, bands, strict=True))
    if set(months) != set(range(12)):
        if len(files) == 1:
            return bands
        raise InputError(
            f"The names of {_names(files)} do not say which month each is. End them in 01 to 12, or give "
            "one file with 12 bands."
        )
    return [months[month] for month in range(12)]


def _by_date(files: Sequence[RasterFile], bands: list[Band], wanted: range) -> list[Band]:
    months = [month for file in files for month in file.months or ()]
    counts = Counter(months)
    if twice := next((month for month in wanted if counts[month] > 1), None):
        holders = [file for file in files if twice in (file.months or ())]
        raise InputError(
            f"{month_text(twice)} is there {counts[twice]} times, in {_names(holders)}. Give each month "
            "once, as monthly values and not daily ones."
        )
    if lacking := [month for month in wanted if month not in counts]:
        raise InputError(
            f"{_names(files)}: the dates run from {month_text(min(months))} to {month_text(max(months))}, "
            f"and lack {counted(len(lacking), 'month')} of the {CLIMATE_YEARS} years from "
            f"{wanted[0] // 12}, the first being {month_text(lacking[0])}. Add the rest, or change the "
            "first year."
        )
    dated = dict(zip(months, bands, strict=True))
    return [dated[month] for month in wanted]


def chosen_bands(files: Sequence[RasterFile], count: int, first_year: int) -> tuple[list[Band], list[Notice]]:
    """`count` is 1, 12 for the months of a year, or that of the climate's months."""
    bands = [Band(file, index) for file in files for index in range(file.bands)]
    if count == 1:
        if len(bands) != 1:
            raise _wrong_count(files, "one is needed", "Give a single file with a single band.")
        return bands, []
    if count == 12:
        return _twelve(files, bands), []
    if all(file.months for file in files):
        return _by_date(files, bands, range(12 * first_year, 12 * first_year + count)), []
    if len(bands) < count or len(bands) % 12:
        raise _wrong_count(
            files, f"{count} are needed", f"Give 12 a year for {CLIMATE_YEARS} years, January first."
        )
    notices = []
    if len(bands) > count:
        text = (
            f"It has {len(bands) // 12} undated years. The first {CLIMATE_YEARS} are used, as those from "
            f"{first_year}."
        )
        notices.append(Kind.ASSUMPTION.warning(text))
    if len(files) > 1:
        text = (
            f"Its files have no dates, so they are taken in this order: {_names(files)}. Put years in their "
            "names."
        )
        notices.append(Kind.ASSUMPTION.warning(text))
    return bands[:count], notices
