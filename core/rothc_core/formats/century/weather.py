"""A `.wth` file: for each year, a line of rain, one of minima and one of maxima."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...inputs.century.schedule import Climate
from ...inputs.glossary import MONTHS
from ...inputs.problems import InputError
from .parameters import lines_of, number_in

SERIES = ("prec", "tmin", "tmax")
_MISSING_AT_MOST = -99.0
_LIMITS = {
    "prec": ("rain", "cm", 0, 1000),
    "tmin": ("minimum", "°C", -90, 60),
    "tmax": ("maximum", "°C", -90, 70),
}


class WeatherFile(NamedTuple):
    path: Path
    #: As the file numbers them. CENTURY takes them in turn, whatever their numbers.
    years: list[int]
    climates: list[Climate]
    #: How many values were missing, and took the site's mean.
    filled: int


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


def _series(path: Path, number: int, line: str, kind: str) -> tuple[int, list[float]]:
    """Columns may touch where a value is negative."""
    label, *words = re.sub(r"(?<=[0-9])-", " -", line).split()
    values = [value for value in map(number_in, words) if value is not None]
    if label.lower() != kind or len(words) != 13 or len(values) != 13:
        raise InputError(
            f'{path.name}, line {number}: this should be "{kind}", a year and twelve values with decimal '
            "points. "
            "Give prec, tmin and tmax for each year in turn; DayCent's daily weather cannot be used."
        )
    return int(values[0]), values[1:]


def read_weather_file(path: Path, means: Climate) -> WeatherFile:
    lines, years, climates, filled = list(lines_of(path)), list[int](), list[Climate](), 0
    series = [_series(path, *line, SERIES[index % 3]) for index, line in enumerate(lines)]
    if not lines or len(lines) % 3:
        raise InputError(
            f'{path.name} ends without a "{SERIES[len(lines) % 3]}" line. Complete its last year.'
        )
    for first in range(0, len(lines), 3):
        numbers, values = zip(*series[first : first + 3], strict=True)
        if len(set(numbers)) > 1:
            raise InputError(
                f"{path.name}, line {lines[first][0]}: prec, tmin and tmax are of different years. Give all "
                "three for each year."
            )
        filled += sum(value <= _MISSING_AT_MOST for each in values for value in each)
        whole = [
            [mean if value <= _MISSING_AT_MOST else value for value, mean in zip(own, usual, strict=True)]
            for own, usual in zip(values, means, strict=True)
        ]
        places = {kind: f"{path.name}, line {lines[first + index][0]}" for index, kind in enumerate(SERIES)}
        climates.append(checked_climate(whole, lambda kind, _, places=places: places[kind]))  # type: ignore[misc]
        years.append(numbers[0])
    return WeatherFile(path, years, climates, filled)
