"""Whether a year's weather could be a real place's. Files, tables of sites and editors all ask here.

Each value may be possible while the whole is not: rain in inches, PET in mm a day, a latitude without its
sign. The bounds are ours, and wide, so that they catch a wrong unit and seldom a real climate.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .notices import Kind, Notice
from .problems import listing

_LEAST_RAIN_MM, _MOST_RAIN_MM = 100, 4500  # in a year
_PET_PER_DEGREE_MM = 58.93  # in a year, for each degree of biotemperature (Holdridge)
ODD_YEAR = 8  # times the usual year's water, or that fraction of it
_LAST_PROJECTED_YEAR = 2100
_CODES = (888.8, 999.0, 999.9, 999.99, 8888.0, 9999.0, 9999.9)
_PER_DAY = "Is it in mm a day, inches or metres? Give mm a month."
_TENTHS = "Is it in tenths of a millimetre, or a running total? Give mm a month."


class Doubt(NamedTuple):
    topic: str
    #: For each site, whether the doubt applies.
    where: Any
    text: str


def _mean(values: Any, axis: int = 0) -> Any:
    """The mean of the known values; NaN where there is none."""
    count = (~np.isnan(values)).sum(axis=axis)
    return np.where(count > 0, np.nansum(values, axis=axis) / np.maximum(count, 1), np.nan)


def _rain_doubts(rain_mm: Any) -> Iterator[Doubt]:
    months, year_mm = (~np.isnan(rain_mm)).sum(axis=0), 12 * _mean(rain_mm)
    always_a_little = (months > 1) & ~((rain_mm <= 0) | (rain_mm >= 12)).any(axis=0)
    yield Doubt(
        "rain_low",
        always_a_little | ((months > 8) & (year_mm < _LEAST_RAIN_MM)),
        f"Rain is very low in every month. {_PER_DAY}",
    )
    yield Doubt(
        "rain_high",
        (months > 8) & (year_mm > _MOST_RAIN_MM),
        f"Rain is over {_MOST_RAIN_MM:,} mm a year. {_TENTHS}",
    )


def _slip_doubts(temperature_c: Any, rain_mm: Any, pet_mm: Any) -> Iterator[Doubt]:
    yield Doubt(
        "empty_month",
        ((temperature_c == 0) & (rain_mm == 0) & (pet_mm == 0)).any(axis=0),
        "A month has 0 for temperature, rain and evaporation alike. Has it been left unfilled?",
    )
    yield Doubt(
        "running_rain",
        (np.diff(rain_mm, axis=0) > 0).all(axis=0) & (rain_mm[-1] > 4 * rain_mm[0]),
        "Rain rises in every month of the year. Is it a running total? Give each month's own.",
    )
    yield Doubt(
        "missing_code",
        (np.isin(rain_mm, _CODES) | np.isin(pet_mm, _CODES)).any(axis=0),
        "A month's rain or evaporation is a number such as 999.9. Is it a code for a missing value?",
    )


def _pet_doubts(temperature_c: Any, pet_mm: Any, latitude_deg: float) -> Iterator[Doubt]:
    known = ~np.isnan(pet_mm)
    year_mm, is_year = 12 * _mean(pet_mm), known.all(axis=0)
    usual_mm = _PET_PER_DEGREE_MM * _mean(np.where(known, np.clip(temperature_c, 0, 30), np.nan))
    is_zero = is_year & ~pet_mm.any(axis=0)
    yield Doubt(
        "pet_zero", is_zero, "Evaporation is zero in every month, so the soil never dries. Is it missing?"
    )
    is_warm = usual_mm > np.where(is_year, 100, 600)  # a few winter months may well have next to none
    yield Doubt(
        "pet_low",
        ~is_zero & is_warm & (year_mm < 0.25 * usual_mm),
        f"Evaporation is very low for these temperatures. {_PER_DAY}",
    )
    most_mm = np.fmin(3 * usual_mm + 1200, 400 + 3600 * np.cos(np.radians(latitude_deg)))
    yield Doubt(
        "pet_high", is_year & (year_mm > most_mm), f"Evaporation is very high for this climate. {_TENTHS}"
    )


def _latitude_doubts(temperature_c: Any, latitude_deg: float) -> Iterator[Doubt]:
    summer_in_north = temperature_c[[5, 6, 7]].mean(axis=0) - temperature_c[[11, 0, 1]].mean(axis=0)
    yield Doubt(
        "hemisphere",
        (abs(latitude_deg) > 15) & (summer_in_north * np.sign(latitude_deg) < -4),
        f"The seasons are those of the other hemisphere than latitude {latitude_deg:g}°. South is negative; "
        "check its sign, and that the months start in January.",
    )
    yield Doubt(
        "too_warm",
        temperature_c.mean(axis=0) > min(35.0, 58 - 0.7 * abs(latitude_deg)),
        "The year is warmer than any climate at such a latitude. Check the latitude, and that "
        "temperatures are monthly means in °C.",
    )


def climate_doubts(
    temperature_c: Any, rain_mm: Any, pet_mm: Any, latitude_deg: float | None = None
) -> Iterator[Doubt]:
    """The doubts that apply to any site. Each array is (12, site), with NaN where a month is unknown."""
    latitude = latitude_deg or 0.0
    for doubt in (
        *_rain_doubts(rain_mm),
        *_slip_doubts(temperature_c, rain_mm, pet_mm),
        *_pet_doubts(temperature_c, pet_mm, latitude),
        *_latitude_doubts(temperature_c, latitude),
    ):
        if doubt.where.any():
            yield doubt


def _odd_years(label: str, values: Any, first_year: int) -> Iterator[Notice]:
    totals = values.sum(axis=1)  # NaN for a year with a gap
    if (~np.isnan(totals)).sum() > 2 and (usual := np.nanmedian(totals)) > 200:
        odd = np.flatnonzero((totals < usual / ODD_YEAR) | (totals > usual * ODD_YEAR))
        if odd.size:
            yield Kind.UNLIKELY.warning(
                f"{label} in {listing(first_year + odd, 4)} is far from the usual {usual:.0f} mm a year. Is "
                "it in another unit, or are missing values written as 0?",
                f"odd years of {label}",
            )


def weather_doubts(
    temperature_c: Any, rain_mm: Any, pet_mm: Any, first_year: int | None, latitude_deg: float | None
) -> Iterator[Notice]:
    """Warnings about one site's weather: whole years of months from a January, with NaN for gaps."""
    temperature, rain, pet = (np.reshape(each, (-1, 12)) for each in (temperature_c, rain_mm, pet_mm))
    means = [_mean(each)[:, None] for each in (temperature, rain, pet)]
    whole = list(climate_doubts(means[0], means[1], means[2], latitude_deg))
    for doubt in whole:
        yield Kind.UNLIKELY.warning(doubt.text, doubt.topic)
    if first_year is None:
        return
    for doubt in _slip_doubts(temperature.T, rain.T, pet.T):
        if doubt.where.any() and doubt.topic not in [each.topic for each in whole]:
            yield Kind.UNLIKELY.warning(
                f"{listing(first_year + np.flatnonzero(doubt.where), 4)}: {doubt.text}", doubt.topic
            )
    yield from _odd_years("Rain", rain, first_year)
    yield from _odd_years("Evaporation", pet, first_year)
    if first_year > _LAST_PROJECTED_YEAR:
        yield Kind.UNLIKELY.warning(f"The weather begins in {first_year}. Check its dates.", "late start")
