"""A site: its monthly weather and its soil."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

import numpy as np

from .glossary import MAX_YEARS, Checked, check, check_months, month_label, monthly_doubts
from .notices import Kind, Notice
from .plausibility import weather_doubts
from .problems import InputError
from .source import Sourced

PAN_TO_PET = 0.75
WEATHER_COLUMNS = ("temperature_c", "rain_mm", "evaporation_mm")
EXTREMES = ("min_c", "max_c")
ESTIMATED_PET = Kind.ESTIMATE.note(
    "PET is estimated from temperature. Methods can differ by a quarter, and where the soil dries, so do "
    "the results.",
    "estimated_pet",
)


@dataclass(frozen=True)
class Soil(Checked):
    """The sampled layer. The last three are for the dryland moisture options; CENTURY uses two."""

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
    #: Each month's mean daily minimum and maximum, if known. A series may have None for some months.
    min_c: Sequence[float | None] | None = field(default=None, repr=False)
    max_c: Sequence[float | None] | None = field(default=None, repr=False)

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
        if self.min_c is not None or self.max_c is not None:
            self._check_extremes()

    def _check_extremes(self) -> None:
        lows, highs = (
            list(() if self.min_c is None else self.min_c),
            list(() if self.max_c is None else self.max_c),
        )
        if not len(lows) == len(highs) == len(self.rain_mm):
            raise InputError("Minimum and maximum temperature must cover the same months as the rest.")
        for row, (low, high) in enumerate(zip(lows, highs, strict=True)):
            try:
                if low is not None or high is not None or self.first_year is None:
                    lows[row], highs[row] = low, high = check("min_c", low), check("max_c", high)
                    if low > high:
                        raise InputError("The minimum is above the maximum. Correct one.", field="min_c")
            except InputError as error:
                raise InputError(
                    f"{month_label(row, self.first_year)}: {error}", field=error.field, row=row
                ) from None
        object.__setattr__(self, "min_c", tuple(lows))
        object.__setattr__(self, "max_c", tuple(highs))

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of those that it has."""
        return WEATHER_COLUMNS if self.min_c is None else WEATHER_COLUMNS + EXTREMES

    def whole_extremes(self) -> dict[str, list[float]]:
        """A month that lacks them is as far from its mean as usual. Empty if they are not known all year."""
        found = {}
        for name in self.columns[len(WEATHER_COLUMNS) :]:
            own, mean = (
                np.reshape(np.array(getattr(self, each), float), (-1, 12)) for each in (name, "temperature_c")
            )
            if np.isnan(own).all(axis=0).any():
                return {}
            found[name] = np.where(np.isnan(own), mean + np.nanmean(own - mean, axis=0), own).ravel().tolist()
        return found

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
        columns = {name: getattr(self, name) for name in WEATHER_COLUMNS} | self.whole_extremes()
        means = {name: [fmean(values[month::12]) for month in range(12)] for name, values in columns.items()}
        return replace(self, first_year=None, **dict.fromkeys(EXTREMES) | means)  # type: ignore[arg-type]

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
