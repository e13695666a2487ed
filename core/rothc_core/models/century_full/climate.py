"""Radiation, day length, PET and soil temperature."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...inputs.century.constants import Constants
from . import quirks
from .curves import within

_MIDDLE_DAYS = (16, 46, 75, 106, 136, 167, 197, 228, 259, 289, 320, 350)
_FIRST_DAYS = (1, 32, 61, 92, 122, 153, 183, 214, 245, 275, 306, 337)


class Sky(NamedTuple):
    """One month above the site."""

    rain_cm: float
    minimum_c: float
    maximum_c: float
    mean_c: float
    radiation_langleys: float
    day_hours: float
    pet_cm: float


class Cover(NamedTuple):
    """Dry matter above the soil, in g/m²."""

    live: float
    standing_dead: float
    litter: float
    wood: float = 0.0


def _season(day: int) -> float:
    return math.sin(2 * math.pi * (day - 77) / 365)


def radiation_langleys(latitude_deg: float, month: int) -> float:
    """A day's radiation above the atmosphere. Months count from 0."""
    latitude, declination = math.radians(latitude_deg), 0.401426 * _season(_MIDDLE_DAYS[month])
    sunset = math.acos(within(-math.tan(latitude) * math.tan(declination), -1, 1))
    return 917 * (
        sunset * math.sin(latitude) * math.sin(declination)
        + math.cos(latitude) * math.cos(declination) * math.sin(sunset)
    )


def day_hours(latitude_deg: float, month: int) -> float:
    latitude, declination = math.radians(latitude_deg), 0.4014 * _season(_FIRST_DAYS[month])
    cosine = -math.tan(latitude) * math.tan(declination)
    return 24 / math.pi * math.atan2(quirks.sunset_sine(declination, latitude), cosine)


def pet_cm(minimum_c: float, maximum_c: float, radiation_langleys: float, factor: float) -> float:
    """A month's potential evapotranspiration, after Hargreaves."""
    mean_c = (minimum_c + maximum_c) / 2
    mm_a_day = 0.0023 * (mean_c + 17.8) * math.sqrt(maximum_c - minimum_c) * radiation_langleys / 54
    return factor * max(0.5, 3 * mm_a_day)


def surface_extremes_c(sky: Sky, biomass: float, constants: Constants) -> tuple[float, float]:
    """The soil surface's daily minimum and maximum under so much dry matter."""
    biomass = min(biomass, constants.most_shading_biomass)
    sunlit = math.exp(constants.shading_effect_on_maximum * biomass) - 0.13
    return (
        sky.minimum_c + constants.shading_effect_on_minimum * biomass - 1.78,
        sky.maximum_c + 25.4 * sunlit / (1 + 18 * math.exp(-0.2 * sky.maximum_c)),
    )


def night_weight(day_hours: float) -> float:
    """The weight of the daily minimum in the soil's mean temperature."""
    return within((12 + (12 - day_hours) * (3 if day_hours < 12 else 1.2)) / 24, 0.05, 0.95)


def soil_temperature_c(sky: Sky, cover: Cover, constants: Constants) -> float:
    leafy = cover.live + cover.standing_dead + constants.litter_shading_weight * cover.litter
    lowest, highest = surface_extremes_c(sky, max(leafy, 0.1 * min(5000, cover.wood)), constants)
    night = night_weight(sky.day_hours)
    return (1 - night) * highest + night * lowest
