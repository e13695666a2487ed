"""A `.wth` file: for each year, a line of rain, one of minima and one of maxima."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from ...inputs.century.schedule import Climate
from ...inputs.glossary import MONTHS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, counted, listing
from .parameters import lines_of, number_in

SERIES = ("prec", "tmin", "tmax")
_MISSING_AT_MOST = -99.0
_WETTEST_USUAL_CM = 150
_LIMITS = {
    "prec": ("rain", "cm", 0, 1000),
    "tmin": ("minimum", "°C", -90, 60),
    "tmax": ("maximum", "°C", -90, 70),
}


class WeatherFile(NamedTuple):
    path: Path
    #: As the file numbers them. CENTURY takes them in turn, whatever their numbers.
    years: Sequence[int]
    climates: Sequence[Climate]


def checked_climate(values: Sequence[Sequence[float]], place: Callable[[str, int], str]) -> Climate:
    """`values` follows SERIES. `place` says where a month of one of them stands."""
    for kind, series in zip(SERIES, values, strict=True):
        what, unit, low, high = _LIMITS[kind]
        for month, value in enumerate(series):
            if not low <= value <= high:
                raise InputError(
                    f"{place(kind, month)}: {MONTHS[month]}'s {what} cannot be {value:g} {unit}. Enter a "
                    f"value from {low} to {high} {unit}."
                )
    climate = Climate(*map(tuple, values))
    for month, (lowest, highest) in enumerate(zip(climate.minimum_c, climate.maximum_c, strict=True)):
        if lowest > highest:
            raise InputError(
                f"{place('tmin', month)}: {MONTHS[month]}'s minimum of {lowest:g} °C is above its maximum of "
                f"{highest:g} °C. Correct one of them."
            )
    return climate


def _series(place: str, line: str) -> tuple[str, int, list[float]]:
    """A line's kind, year and values. The first two may be in either order, and negative values may touch."""
    words = re.sub(r"(?<=[0-9])-", " -", line).lower().split()
    kinds = [word for word in words[:2] if word in SERIES]
    values = [value for value in map(number_in, words) if value is not None]
    if len(kinds) != 1 or len(words) != 14 or len(values) != 13:
        raise InputError(
            f"{place}: this should be prec, tmin or tmax, a year, and twelve values with decimal points. "
            "Correct it; DayCent's daily weather cannot be used."
        )
    return kinds[0], int(values[0]), values[1:]


def _one_year(path: Path, lines: Sequence[tuple[int, str]], means: Climate) -> tuple[int, Climate, int]:
    """Its number, its weather, and how many values were missing."""
    numbers, places, values, filled = set(), {}, {}, 0
    for number, line in lines:
        kind, year, own = _series(place := f"{path.name}, line {number}", line)
        numbers.add(year)
        places[kind], usual = place, means[SERIES.index(kind)]
        values[kind] = [
            mean if value <= _MISSING_AT_MOST else value for value, mean in zip(own, usual, strict=True)
        ]
        filled += sum(value <= _MISSING_AT_MOST for value in own)
    if len(numbers) > 1 or len(values) < len(SERIES):
        raise InputError(
            f"{path.name}, line {lines[0][0]}: {min(numbers)} lacks prec, tmin or tmax. Give all three for "
            "each year in turn."
        )
    return (
        numbers.pop(),
        checked_climate([values[kind] for kind in SERIES], lambda kind, _: places[kind]),
        filled,
    )


def _doubts(file: WeatherFile, filled: int, means: Climate) -> Iterator[Notice]:
    name = file.path.name
    if filled:
        text = f"{name} lacks {counted(filled, 'value')}, for which the site's means are used."
        yield Kind.MISSING.warning(text, "filled_weather", name)
    if jumps := [f"{before} to {after}" for before, after in pairwise(file.years) if after != before + 1]:
        text = (
            f"{name} goes from {listing(jumps, 3)}. CENTURY takes its years in turn, whatever their numbers."
        )
        yield Kind.UNLIKELY.warning(text, "years_out_of_turn", name)
    rain, usual = fmean(sum(each.rain_cm) for each in file.climates), sum(means.rain_cm)
    if not usual / 3 <= rain <= 3 * usual:
        text = (
            f"{name} has {rain:.0f} cm of rain a year, and the site's means {usual:.0f}. Is one of them in "
            "mm?"
        )
        yield Kind.UNLIKELY.warning(text, "unlike_means", name)
    elif wet := [
        year
        for year, each in zip(file.years, file.climates, strict=True)
        if max(each.rain_cm) > _WETTEST_USUAL_CM
    ]:
        text = (
            f"{name} has over {_WETTEST_USUAL_CM} cm of rain in a month of {listing(wet)}. A missing value "
            "is -99.99."
        )
        yield Kind.UNLIKELY.warning(text, "wet_month", name)


def read_weather_file(path: Path, means: Climate) -> tuple[WeatherFile, list[Notice]]:
    """Missing values take the site's `means`."""
    if not (lines := list(lines_of(path))):
        raise InputError(f"{path.name} is empty. Give prec, tmin and tmax for each year.")
    years, climates, filled = zip(
        *(_one_year(path, lines[first : first + 3], means) for first in range(0, len(lines), 3)), strict=True
    )
    file = WeatherFile(path, years, climates)
    return file, list(_doubts(file, sum(filled), means))
