"""A site: its monthly weather and its soil."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from .glossary import MAX_YEARS, Checked, check, check_months, monthly_doubts
from .notices import Kind, Notice
from .plausibility import weather_doubts
from .problems import InputError
from .source import Sourced

PAN_TO_PET = 0.75
WEATHER_COLUMNS = ("temperature_c", "rain_mm", "evaporation_mm")
ESTIMATED_PET = Kind.ESTIMATE.note(
    "PET is estimated from temperature. Methods can differ by a quarter, and where the soil dries, so do "
    "the results.",
    "estimated_pet",
)


@dataclass(frozen=True)
class Soil(Checked):
    """The sampled layer. Only the dryland moisture options need the last three."""

    clay_percent: float
    depth_cm: float
    silt_percent: float | None = None
    bulk_density_g_cm3: float | None = None
    organic_carbon_percent: float | None = None

    def doubts(self) -> Iterator[Notice]:
        yield from super().doubts()
        if self.clay_percent + (self.silt_percent or 0) > 100:
            yield Kind.UNLIKELY.warning("Clay and silt add up to more than 100 %.", "texture")


@dataclass(frozen=True, kw_only=True)
class Weather(Sourced):
    """Twelve months that repeat or, with `first_year`, a series of whole years.

    `evaporation_kind` is "open_pan" or "pet". It has no default because a mix-up is costly.
    """

    temperature_c: Sequence[float]
    rain_mm: Sequence[float]
    evaporation_mm: Sequence[float]
    evaporation_kind: str
    soil: Soil
    first_year: int | None = None
    latitude_deg: float | None = None
    evaporation_estimated: bool = field(default=False, repr=False)

    def __post_init__(self) -> None:
        check("evaporation_kind", self.evaporation_kind)
        for name in ("first_year", "latitude_deg", "evaporation_estimated"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, check(name, getattr(self, name)))
        if len(self.temperature_c) > 12 * MAX_YEARS:
            raise InputError(f"A weather series may hold {MAX_YEARS:,} years at most. Shorten it.")
        for name in WEATHER_COLUMNS:
            object.__setattr__(self, name, check_months(name, getattr(self, name), self.first_year))
        if not len(self.temperature_c) == len(self.rain_mm) == len(self.evaporation_mm):
            raise InputError("Temperature, rain and evaporation must cover the same months.")

    @property
    def years(self) -> int:
        return len(self.rain_mm) // 12

    @property
    def pet_per_mm(self) -> float:
        """Millimetres of potential evapotranspiration for each millimetre of `evaporation_mm`."""
        return _pet_per_mm(self.evaporation_kind)

    @property
    def is_southern(self) -> bool:
        """By its latitude or, without one, by whether January is clearly warmer than July."""
        if self.latitude_deg is not None:
            return self.latitude_deg < 0
        return fmean(self.temperature_c[::12]) > fmean(self.temperature_c[6::12]) + 2

    def mean_year(self) -> Weather:
        """The long-term mean of each month."""
        if self.first_year is None:
            return self
        means = {
            name: [fmean(getattr(self, name)[month::12]) for month in range(12)] for name in WEATHER_COLUMNS
        }
        return replace(self, first_year=None, **means)  # type: ignore[arg-type]

    def _unlikely(self) -> Iterator[Notice]:
        yield from self.soil.doubts()
        columns = {name: getattr(self, name) for name in WEATHER_COLUMNS}
        yield from weather_column_doubts(columns, self.evaporation_kind, self.first_year, self.latitude_deg)

    def doubts(self) -> Iterator[Notice]:
        """Notices from reading, and warnings about unlikely values."""
        yield from self._own_doubts
        if self.evaporation_estimated:
            yield ESTIMATED_PET.about(self.name)


def weather_column_doubts(
    columns: Mapping[str, Sequence[float]],
    evaporation_kind: str,
    first_year: int | None,
    latitude_deg: float | None,
) -> Iterator[Notice]:
    """Warnings about single months and about the whole. The columns are whole years, with NaN for gaps."""
    for name in WEATHER_COLUMNS:
        yield from monthly_doubts(name, columns[name], first_year)
    yield from whole_weather_doubts(columns, evaporation_kind, first_year, latitude_deg)


def whole_weather_doubts(
    columns: Mapping[str, Sequence[float]],
    evaporation_kind: str | None,
    first_year: int | None,
    latitude_deg: float | None,
) -> Iterator[Notice]:
    """Those about the whole alone, for an editor that marks single months itself."""
    temperature, rain, evaporation = (np.asarray(columns[name], dtype=float) for name in WEATHER_COLUMNS)
    pet = evaporation * _pet_per_mm(evaporation_kind)
    return weather_doubts(temperature, rain, pet, first_year, latitude_deg)


def _pet_per_mm(evaporation_kind: str | None) -> float:
    return PAN_TO_PET if evaporation_kind == "open_pan" else 1.0
