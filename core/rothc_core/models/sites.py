"""How sites differ from their scenario. The engine and `site_scenario` both follow the rules here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..inputs.weather import Weather
from .arrays import Array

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


def refuse(bad: Array, reason: str | Callable[[int], str]) -> None:
    """Raise SiteError if any site is `bad`."""
    if sites := np.flatnonzero(bad).tolist():
        raise SiteError({site: reason if isinstance(reason, str) else reason(site) for site in sites})


class Adjustments(NamedTuple):
    """The fields of `Conditions` that a site can change, as numbers or as arrays."""

    plant_factor: Any
    manure_factor: Any
    extra_fym_t_ha: Any
    rain_factor: Any
    temperature_offset_c: Any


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
    #: Land management of the sites' own, as `drivers.land_of` gives it.
    land: Mapping[str, Array] | None = None

    def own(self, name: str, otherwise: Any) -> Any:
        """The sites' own values where they have them, else `otherwise`."""
        values = getattr(self, name)
        return otherwise if values is None else np.where(np.isnan(values), otherwise, values)

    def take(self, which: Array) -> Sites:
        """The sites at these positions."""
        chosen: dict[str, Any] = {
            name: np.take(values, which, axis=-1)
            for name, values in vars(self).items()
            if isinstance(values, np.ndarray)
        }
        land = self.land and {name: values[..., which] for name, values in self.land.items()}
        return replace(self, count=len(which), land=land, **chosen)

    def adjust(self, scenarios: Adjustments, is_period: Array | bool) -> Adjustments:
        """The scenario's adjustments, of a period or of the equilibrium, with the sites' on top."""
        plant = scenarios.plant_factor * self.own("plant_factor", 1.0)
        manure = self.own("manure_factor", 1.0)
        return Adjustments(
            plant_factor=plant * np.where(is_period, self.own("input_factor", 1.0), 1.0),
            manure_factor=scenarios.manure_factor * manure,
            extra_fym_t_ha=scenarios.extra_fym_t_ha * manure,
            rain_factor=scenarios.rain_factor * self.own("rain_factor", 1.0),
            temperature_offset_c=scenarios.temperature_offset_c + self.own("temperature_offset_c", 0.0),
        )


class SiteClimate:
    """Turns a scenario's temperature, rain or PET, of shape (..., 12, 1), into each site's.

    Temperature keeps the scenario's difference from the reference, and water its ratio to it.
    """

    def __init__(self, name: str, sites: Sites, scenario: Scenario) -> None:
        self._name, self._own = name, getattr(sites, name)
        self._factor = None
        if name == "pet_mm" and sites.evaporation_factor is not None:
            self._factor = sites.own("evaporation_factor", 1.0)
        if self._own is not None:
            reference = sites.reference or scenario.conditions()[0].weather
            self._usual = climate_of(reference.mean_year(), name)[0]
            self._lacking = np.isnan(self._own)

    def differs(self) -> bool:
        """Whether any site's is not the scenario's."""
        return self._factor is not None or (self._own is not None and not self._lacking.all())

    def of(self, scenarios: Array) -> Array:
        values = scenarios if self._own is None else self._followed(scenarios)
        return values if self._factor is None else values * self._factor

    def _followed(self, scenarios: Array) -> Array:
        own, usual = self._own, self._usual
        if self._name == "temperature_c":
            moved = own + (scenarios - usual)
        else:
            moved = own * (scenarios / np.maximum(usual, _DRY_MM))
            if (dry := usual < _DRY_MM).any():  # a ratio to next to nothing means nothing, so these shift
                moved = np.where(dry, np.maximum(own + (scenarios - usual), np.minimum(own, 0)), moved)
        return np.where(self._lacking, scenarios, moved) if self._lacking.any() else moved
