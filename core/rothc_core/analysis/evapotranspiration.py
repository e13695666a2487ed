"""Potential evapotranspiration from temperature and latitude. All functions work on arrays."""

from __future__ import annotations

from typing import Any

import numpy as np


def _sun(latitude_deg: float, day_of_year: Any) -> tuple[Any, Any, Any]:
    """Latitude, solar declination and sunset hour angle, in radians (FAO-56)."""
    latitude = np.radians(latitude_deg)
    declination = 0.409 * np.sin(2 * np.pi * day_of_year / 365 - 1.39)
    return latitude, declination, np.arccos(np.clip(-np.tan(latitude) * np.tan(declination), -1, 1))


def day_length_hours(latitude_deg: float, day_of_year: Any) -> Any:
    return 24 * _sun(latitude_deg, day_of_year)[2] / np.pi


def extraterrestrial_radiation(latitude_deg: float, day_of_year: Any) -> Any:
    """Ra in MJ/m² a day (FAO-56)."""
    lat, dec, sunset = _sun(latitude_deg, day_of_year)
    distance = 1 + 0.033 * np.cos(2 * np.pi * day_of_year / 365)
    height = sunset * np.sin(lat) * np.sin(dec) + np.cos(lat) * np.cos(dec) * np.sin(sunset)
    return (1440 / np.pi) * 0.0820 * distance * height


def hargreaves_mm_day(mean_c: Any, max_c: Any, min_c: Any, radiation: Any) -> Any:
    """Hargreaves and Samani's PET, from daily mean, maximum and minimum temperature and Ra."""
    return np.maximum(0, 0.0023 * (mean_c + 17.8) * np.sqrt(np.maximum(max_c - min_c, 0)) * 0.408 * radiation)


def heat_index(monthly_means_c: Any) -> float:
    """Thornthwaite's I, from the twelve long-term monthly mean temperatures."""
    return float(np.sum((np.maximum(monthly_means_c, 0) / 5) ** 1.514))


def thornthwaite_mm_month(mean_c: Any, index: float, day_length: Any, days: Any) -> Any:
    """Thornthwaite's PET, from the month's mean temperature, the heat index and day length in hours.

    From 26.5 °C it follows the curve that Willmott et al. 1985 fitted to Thornthwaite's table.
    """
    if index == 0:
        return 0 * np.abs(mean_c)
    exponent = 6.75e-7 * index**3 - 7.71e-5 * index**2 + 1.792e-2 * index + 0.49239
    mild = 16 * (10 * np.maximum(mean_c, 0) / index) ** exponent
    hot = np.maximum(-415.85 + 32.24 * mean_c - 0.43 * mean_c**2, 0)
    return np.where(mean_c >= 26.5, hot, mild) * (day_length / 12) * (days / 30)
