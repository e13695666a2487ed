"""Weather made from the years of a record: their means, their repetition, and a trend on them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..inputs.problems import located
from ..inputs.trend import Trend
from ..inputs.weather import EXTREMES, WEATHER_COLUMNS, Weather
from ..models.arrays import Array

RECENT_YEARS = 20


def years_of(weather: Weather) -> range:
    """The calendar years of a series; none for a year that repeats."""
    return (
        range(0)
        if weather.first_year is None
        else range(weather.first_year, weather.first_year + weather.years)
    )


def by_year(weather: Weather, indices: Sequence[int]) -> Array:
    """Some of its years, counted from 0, in the shape (column, year, month). Any extremes come last."""
    columns = np.array(
        [*(getattr(weather, name) for name in WEATHER_COLUMNS), *weather.whole_extremes().values()]
    )
    return columns.reshape(len(columns), -1, 12)[:, list(indices)]


def remade(weather: Weather, values: Array, first_year: int | None, description: str) -> Weather:
    """The same site with other months, given as `by_year` gives them. It belongs to no file."""
    columns: dict[str, Any] = dict.fromkeys(EXTREMES)
    columns |= {name: each.ravel().tolist() for name, each in zip(weather.columns, values, strict=False)}
    with located(description):
        return replace(weather, first_year=first_year, description=description, path=None, **columns)


def mean_of(weather: Weather, years: range) -> Weather:
    """The monthly means of some years of a series."""
    indices = [year - years_of(weather)[0] for year in years]
    return remade(
        weather, by_year(weather, indices), years[0], f"Weather, means of {years[0]}-{years[-1]}"
    ).mean_year()


def continued(weather: Weather, recent: range, coming: range, how: str) -> tuple[Weather, str]:
    """Weather for the coming years from some recent ones of a series, and how it was made in words."""
    span = f"{recent[0]}-{recent[-1]}"
    if how == "means":
        return mean_of(weather, recent), f"monthly means of {span}"
    indices = [recent[step % len(recent)] - years_of(weather)[0] for step in range(len(coming))]
    return remade(
        weather, by_year(weather, indices), coming[0], f"Weather, {span} repeated"
    ), f"years {span}, repeated"


def with_trend(weather: Weather, years: range, trend: Trend, from_year: int) -> Weather:
    """A series over `years`, with a trend that begins in `from_year`.

    A series that lacks any of them repeats.
    """
    temperature, rain, evaporation, *extremes = by_year(
        weather, [(year - (weather.first_year or 0)) % weather.years for year in years]
    )
    decades = (np.array(years)[:, None] - from_year + 1) / 10
    temperature, *extremes = (
        each + trend.warming_per_decade_c * decades for each in (temperature, *extremes)
    )
    rain = rain * np.maximum(0, 1 + trend.rain_percent_per_decade / 100 * decades)
    return remade(
        weather, np.stack([temperature, rain, evaporation, *extremes]), years[0], f"Weather, {trend}"
    )
