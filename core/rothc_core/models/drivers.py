"""A scenario expanded to monthly arrays, for one site or many."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..inputs.management import IF_ABSENT, SHARE_COLUMNS, Management
from ..inputs.scenario import Conditions, Equilibrium, Scenario
from ..inputs.weather import Weather
from .arrays import Array
from .sites import CLIMATE, Adjustments, SiteClimate, Sites, climate_of

#: One kind of year, or an array of them.
Kinds = int | Array
_EVEN = (1.0,) * 12


def dpm_share(dpm_rpm_ratio: Any) -> Any:
    """The share of plant carbon that enters DPM."""
    return dpm_rpm_ratio / (1 + dpm_rpm_ratio)


class Soils(NamedTuple):
    """A scenario's distinct soils, each field in the shape (soil, 1, site)."""

    clay_percent: Array
    depth_cm: Array
    silt_percent: Array
    bulk_density_g_cm3: Array
    organic_carbon_percent: Array


class _Year(NamedTuple):
    conditions: Conditions
    weather: Weather
    weather_index: int
    management: Management
    modern_by_month: tuple[float, ...]

    def climate(self, name: str) -> Array:
        return climate_of(self.weather, name, slice(12 * self.weather_index, 12 * self.weather_index + 12))


def _column(rows: Iterable[Sequence[float | None]]) -> Array:
    return np.array(list(rows), dtype=float)[:, :, None]


def _months(management: Management, name: str) -> Sequence[float]:
    return getattr(management, name) or (IF_ABSENT.get(name, 0.0),) * 12


def land_of(sites: Sequence[Sequence[Management]]) -> dict[str, Array]:
    """Columns in the shape (year, 12, site), from each site's years: any at equilibrium, then the calendar's.

    They stand in for those of a scenario whose own years are one of these sites'.
    """
    used = {name for years in sites for management in years for name in management.columns()}
    if used.intersection(SHARE_COLUMNS):
        used.update(SHARE_COLUMNS)
    by_site = {
        name: np.array([[_months(each, name) for each in years] for years in sites], float) for name in used
    }
    return {name: np.ascontiguousarray(values.transpose(1, 2, 0)) for name, values in by_site.items()}


class Drivers:
    """The distinct kinds of year in a scenario, and the order in which they come.

    Monthly arrays have the shape (kind, 12, site); the site axis has length 1 where all sites agree.
    What can differ between sites is a method, so that it is made for a few years at a time.
    What a file leaves out is NaN.
    """

    def __init__(self, scenario: Scenario, sites: Sites, start_factor: Array | None = None) -> None:
        """`start_factor` is each site's scaling to its measured total."""
        self.count = sites.count
        years = self._find_kinds(scenario, all_differ=sites.land is not None)

        def managed(name: str) -> Array:
            if sites.land and name in sites.land:
                return sites.land[name][: len(years)]
            return _column(_months(y.management, name) for y in years)

        def setting(name: str) -> Array:
            return _column([getattr(y.conditions, name)] for y in years)

        is_period = (np.arange(len(years)) >= len(self.cycle))[:, None, None]
        self._adjusted = sites.adjust(Adjustments._make(map(setting, Adjustments._fields)), is_period)
        self._plant_factor = self._adjusted.plant_factor
        if start_factor is not None and isinstance(scenario.start, Equilibrium):
            is_scaled = scenario.start.scale_periods | ~is_period
            self._plant_factor = self._plant_factor * np.where(is_scaled, start_factor, 1.0)
        self._weather = {name: np.concatenate([y.climate(name) for y in years]) for name in CLIMATE}
        self._climates = {name: SiteClimate(name, sites, scenario) for name in CLIMATE}
        self._irrigation_mm = managed("irrigation_mm")
        self._plant_t_ha, self._subsoil_plant_t_ha = managed("plant_t_ha"), managed("subsoil_plant_t_ha")
        self._fym_t_ha, self._amendment_t_ha = managed("fym_t_ha"), managed("amendment_t_ha")
        self._has_extra_fym = setting("extra_fym_month") == np.arange(1, 13)[:, None]

        self.kinds = np.arange(len(years))
        self.covered, self.tilled = managed("covered") > 0, managed("tilled") > 0
        self.rate_factor, self.flooded = managed("rate_factor"), managed("flooded") > 0
        self.has_rate_factor, self.has_flooding = (
            bool((self.rate_factor != 1).any()),
            bool(self.flooded.any()),
        )
        own_share = managed("plant_dpm_share")
        self.plant_dpm_share = np.where(np.isnan(own_share), dpm_share(setting("dpm_rpm_ratio")), own_share)
        #: (pool, kind, 12, site)
        self.amendment_shares = np.stack([managed(name) for name in SHARE_COLUMNS])
        #: The radiocarbon of each month's input, relative to its year's `fraction_modern`.
        self.modern_by_month = _column(y.modern_by_month for y in years)
        soils = {soil: index for index, soil in enumerate(dict.fromkeys(y.weather.soil for y in years))}
        usual = Soils._make(_column([getattr(soil, name)] for soil in soils) for name in Soils._fields)
        self.soils = usual._replace(
            clay_percent=sites.own("clay_percent", usual.clay_percent),
            depth_cm=sites.own("depth_cm", usual.depth_cm),
        )
        #: For each kind of year, which of `soils` it has.
        self.soil_of = np.array([soils[y.weather.soil] for y in years])

    def _find_kinds(self, scenario: Scenario, *, all_differ: bool) -> list[_Year]:
        years: list[_Year] = []
        if isinstance(start := scenario.start, Equilibrium):
            weather = start.weather.mean_year()
            years += [_Year(start, weather, 0, management, _EVEN) for management in start.rotation]
        #: The kinds that repeat at equilibrium.
        self.cycle = range(len(years))
        #: The kind of each calendar year.
        self.order: list[int] = []
        curve, kinds, modern = scenario.options.curve(), dict[tuple[object, ...], int](), []
        for year, period, management in scenario.calendar():
            months = curve.months(year)
            level = max(months)
            shape = _EVEN if level == min(months) else tuple(value / level for value in months)
            index = period.weather_index(year)
            likeness = (year,) if all_differ else (id(period), index, id(management), shape)
            kind = kinds.setdefault(likeness, len(years))
            if kind == len(years):
                years.append(_Year(period, period.weather, index, management, shape))
            self.order.append(kind)
            modern.append(level / 100)
        #: Of each calendar year's input.
        self.fraction_modern = np.array(modern)
        return years

    @staticmethod
    def month_by_month(year: Array) -> list[Any]:
        """A year's (12, site) values as plain ones if all sites agree, which are much quicker to work
        with.
        """
        return year[:, 0].tolist() if year.shape[-1] == 1 else list(year)

    def _climate(self, name: str, kinds: Kinds) -> Array:
        return self._climates[name].of(self._weather[name][kinds])

    def temperature_c(self, kinds: Kinds) -> Array:
        return self._climate("temperature_c", kinds) + self._adjusted.temperature_offset_c[kinds]

    def water_mm(self, kinds: Kinds) -> Array:
        """Rain and irrigation."""
        return (
            self._climate("rain_mm", kinds) * self._adjusted.rain_factor[kinds] + self._irrigation_mm[kinds]
        )

    def pet_mm(self, kinds: Kinds) -> Array:
        return self._climate("pet_mm", kinds)

    def plant_t_ha(self, kinds: Kinds) -> Array:
        return self._plant_t_ha[kinds] * self._plant_factor[kinds]

    def subsoil_plant_t_ha(self, kinds: Kinds) -> Array:
        return self._subsoil_plant_t_ha[kinds] * self._plant_factor[kinds]

    def fym_t_ha(self, kinds: Kinds) -> Array:
        extra = np.where(self._has_extra_fym[kinds], self._adjusted.extra_fym_t_ha[kinds], 0.0)
        return self._fym_t_ha[kinds] * self._adjusted.manure_factor[kinds] + extra

    def amendment_t_ha(self, kinds: Kinds) -> Array:
        return self._amendment_t_ha[kinds] * self._adjusted.manure_factor[kinds]

    def manure_t_ha(self, kinds: Kinds) -> Array:
        return self.fym_t_ha(kinds) + self.amendment_t_ha(kinds)

    def has_amendments(self) -> bool:
        return bool(self.amendment_t_ha(self.kinds).any())
