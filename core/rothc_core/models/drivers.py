"""A scenario expanded to monthly arrays, for one site or many."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..inputs.management import SHARE_COLUMNS, Management
from ..inputs.problems import InputError
from ..inputs.scenario import Conditions, Equilibrium, Scenario
from ..inputs.weather import Weather

Array = NDArray[Any]
CLIMATE = ("temperature_c", "rain_mm", "pet_mm")
_DRY_MM = 5.0


def climate_of(weather: Weather, name: str, months: slice = slice(None)) -> Array:
    """One of `CLIMATE`, in the shape (year, 12, 1)."""
    if name == "pet_mm":
        return np.reshape(weather.evaporation_mm[months], (-1, 12, 1)) * weather.pet_per_mm
    return np.reshape(getattr(weather, name)[months], (-1, 12, 1))


class SiteError(InputError):
    """Some of the sites in a run have no solution. `reasons` maps their positions to the cause."""

    def __init__(self, reasons: dict[int, str]) -> None:
        super().__init__(next(iter(reasons.values())))
        self.reasons = reasons


@dataclass(frozen=True)
class Sites:
    """How each of `count` sites differs from the scenario. None or NaN means: it does not.

    Arrays hold one value a site; a climate of a site's own has the shape (12, count).
    That climate stands for `reference` (by default the scenario's first weather), and follows the
    scenario's changes from it.
    `input_factor` acts on the periods' plant input, `plant_factor` on the equilibrium's too.
    """

    count: int = 1
    clay_percent: Array | None = None
    depth_cm: Array | None = None
    iom_t_ha: Array | None = None
    total_t_ha: Array | None = None
    temperature_offset_c: Array | None = None
    rain_factor: Array | None = None
    evaporation_factor: Array | None = None
    input_factor: Array | None = None
    plant_factor: Array | None = None
    manure_factor: Array | None = None
    temperature_c: Array | None = None
    rain_mm: Array | None = None
    pet_mm: Array | None = None
    reference: Weather | None = None

    def own(self, name: str, otherwise: Any) -> Any:
        """The sites' own values where they have them, else `otherwise`."""
        values = getattr(self, name)
        return otherwise if values is None else np.where(np.isnan(values), otherwise, values)

    def climate(self, name: str, scenarios: Array, reference: Weather) -> Array:
        """The scenario's temperature, rain or PET, of shape (year, 12, 1), as each site would have it.

        Temperature keeps the scenario's difference from the reference, and water its ratio to it.
        """
        if (own := getattr(self, name)) is None:
            return scenarios
        usual = climate_of((self.reference or reference).mean_year(), name)
        moved = own + (scenarios - usual)
        if name != "temperature_c":  # a ratio to next to nothing means nothing, so dry months are shifted
            shifted = np.maximum(moved, np.minimum(own, 0))
            moved = np.where(usual >= _DRY_MM, own * (scenarios / np.maximum(usual, _DRY_MM)), shifted)
        return np.where(np.isnan(own), scenarios, moved)

    def take(self, which: Array) -> Sites:
        """The sites at these positions."""
        chosen: dict[str, Any] = {
            name: values[..., which] for name, values in vars(self).items() if isinstance(values, np.ndarray)
        }
        return replace(self, count=len(which), **chosen)


@dataclass(frozen=True)
class Drivers:
    """The distinct kinds of year in a scenario, and the order in which they come.

    Monthly arrays have the shape (kind, 12, site) and soil arrays (kind, 1, site); the site axis has
    length 1 where all sites agree. What a file leaves out is NaN.
    """

    count: int
    cycle: Sequence[int]  # the kinds that repeat at equilibrium
    order: Sequence[int]  # the kind of each calendar year
    fraction_modern: Array  # of each calendar year's input
    modern_by_month: Array  # relative to the year's value
    temperature_c: Array
    water_mm: Array  # rain and irrigation
    pet_mm: Array
    covered: Array
    tilled: Array
    plant_t_ha: Array
    plant_dpm_share: Array
    subsoil_plant_t_ha: Array
    fym_t_ha: Array
    amendment_t_ha: Array
    amendment_shares: Array  # (kind, 12, 1, pool)
    clay_percent: Array
    depth_cm: Array
    silt_percent: Array
    bulk_density_g_cm3: Array
    organic_carbon_percent: Array

    @property
    def manure_t_ha(self) -> Array:
        return self.fym_t_ha + self.amendment_t_ha


@dataclass(frozen=True)
class _Year:
    conditions: Conditions
    weather: Weather
    weather_index: int
    management: Management
    modern_by_month: tuple[float, ...]


_EVEN = (1.0,) * 12
_ABSENT = (np.nan,) * 12


def dpm_share(dpm_rpm_ratio: Any) -> Any:
    """The share of plant carbon that enters DPM."""
    return dpm_rpm_ratio / (1 + dpm_rpm_ratio)


def expand(scenario: Scenario, sites: Sites, start_factor: Array | None = None) -> Drivers:
    """The drivers of a scenario. `start_factor` is each site's scaling to its measured total."""
    years: list[_Year] = []
    start = scenario.start
    if isinstance(start, Equilibrium):
        weather = start.weather.mean_year()
        years += [_Year(start, weather, 0, management, _EVEN) for management in start.rotation]
    cycle = range(len(years))
    curve = scenario.options.curve()
    kinds: dict[tuple[object, ...], int] = {}
    order, modern = [], []
    for year, period, management in scenario.calendar():
        months = curve.months(year)
        level = max(months)
        shape = _EVEN if level == min(months) else tuple(value / level for value in months)
        index = period.weather_index(year)
        kind = kinds.setdefault((id(period), index, id(management), shape), len(years))
        if kind == len(years):
            years.append(_Year(period, period.weather, index, management, shape))
        order.append(kind)
        modern.append(level / 100)

    def monthly(rows: list[Sequence[float]]) -> Array:
        return np.array(rows, dtype=float)[:, :, None]

    def climate(name: str) -> Array:
        months = (
            climate_of(y.weather, name, slice(12 * y.weather_index, 12 * y.weather_index + 12)) for y in years
        )
        return sites.climate(name, np.concatenate(list(months)), years[0].conditions.weather)

    def managed(name: str) -> Array:
        return monthly([y.management.column(name) for y in years])

    def optional(name: str) -> Array:
        return monthly([getattr(y.management, name) or _ABSENT for y in years])

    def setting(name: str) -> Array:
        return monthly([[getattr(y.conditions, name)] for y in years])

    def soil(name: str) -> Array:
        return monthly([[getattr(y.weather.soil, name)] for y in years])

    later = (np.arange(len(years)) >= len(cycle))[:, None, None]
    plant_factor = setting("plant_factor") * sites.own("plant_factor", 1.0)
    plant_factor = plant_factor * np.where(later, sites.own("input_factor", 1.0), 1.0)
    if start_factor is not None and isinstance(start, Equilibrium):
        plant_factor = plant_factor * np.where(later & (not start.scale_periods), 1.0, start_factor)
    site_manure = sites.own("manure_factor", 1.0)
    extra_fym = setting("extra_fym_t_ha") * (setting("extra_fym_month") == np.arange(1, 13)[:, None])
    own_share = optional("plant_dpm_share")
    rain_factor = setting("rain_factor") * sites.own("rain_factor", 1.0)
    warming = setting("temperature_offset_c") + sites.own("temperature_offset_c", 0.0)
    return Drivers(
        count=sites.count,
        cycle=cycle,
        order=order,
        fraction_modern=np.array(modern),
        modern_by_month=monthly([y.modern_by_month for y in years]),
        temperature_c=climate("temperature_c") + warming,
        water_mm=climate("rain_mm") * rain_factor + managed("irrigation_mm"),
        pet_mm=climate("pet_mm") * sites.own("evaporation_factor", 1.0),
        covered=managed("covered") > 0,
        tilled=managed("tilled") > 0,
        plant_t_ha=managed("plant_t_ha") * plant_factor,
        plant_dpm_share=np.where(np.isnan(own_share), dpm_share(setting("dpm_rpm_ratio")), own_share),
        subsoil_plant_t_ha=optional("subsoil_plant_t_ha") * plant_factor,
        fym_t_ha=(managed("fym_t_ha") * setting("manure_factor") + extra_fym) * site_manure,
        amendment_t_ha=managed("amendment_t_ha") * setting("manure_factor") * site_manure,
        amendment_shares=np.stack([managed(name) for name in SHARE_COLUMNS], axis=-1),
        clay_percent=sites.own("clay_percent", soil("clay_percent")),
        depth_cm=sites.own("depth_cm", soil("depth_cm")),
        silt_percent=soil("silt_percent"),
        bulk_density_g_cm3=soil("bulk_density_g_cm3"),
        organic_carbon_percent=soil("organic_carbon_percent"),
    )
