"""One site of a batch as a scenario of its own, by the rules that the engine follows."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ..inputs.scenario import Conditions, Equilibrium, Period, Pools, Scenario
from ..inputs.weather import Weather
from .simulation import MODELS
from .sites import CLIMATE, Adjustments, SiteClimate, Sites, climate_of
from .start import pool_scale, stated_iom, total_and_iom

Part = TypeVar("Part", bound=Conditions)


def site_scenario(scenario: Scenario, site: Sites) -> Scenario:
    """The ordinary scenario that one site amounts to, for plotting or keeping."""
    if not MODELS[scenario.options.model].has_iom:
        site = replace(site, iom_t_ha=None)
    climates = {name: SiteClimate(name, site, scenario) for name in CLIMATE}

    def number(value: Any) -> float:
        return float(np.ravel(value)[0])

    def weather_there(weather: Weather) -> Weather:
        changes: dict[str, Any] = {
            name: climate.of(climate_of(weather, name)).ravel().tolist()
            for name, climate in climates.items()
            if climate.differs()
        }
        if "pet_mm" in changes:
            changes |= {"evaporation_mm": changes.pop("pet_mm"), "evaporation_kind": "pet"}
        soil = replace(
            weather.soil,
            clay_percent=number(site.own("clay_percent", weather.soil.clay_percent)),
            depth_cm=number(site.own("depth_cm", weather.soil.depth_cm)),
        )
        return replace(weather, soil=soil, **changes)

    weathers = {id(weather): weather_there(weather) for weather in scenario.weathers()}

    def there(part: Part) -> Part:
        own = Adjustments._make(getattr(part, name) for name in Adjustments._fields)
        adjusted = site.adjust(own, isinstance(part, Period))
        changes: dict[str, Any] = {name: number(value) for name, value in adjusted._asdict().items()}
        return replace(part, weather=weathers[id(part.weather)], **changes)

    start = there(scenario.start) if isinstance(scenario.start, Equilibrium) else scenario.start
    total, iom = total_and_iom(start, site)
    if isinstance(start, Pools):
        start = start.scaled(number(pool_scale(start, total, iom)), number(iom))
    elif np.isnan(total[0]):
        start = replace(start, iom_t_ha=number(iom))
    else:
        is_estimated = np.isnan(stated_iom(start, site)[0])
        start = replace(start, total_t_ha=number(total), iom_t_ha=None if is_estimated else number(iom))
    return replace(scenario, start=start, periods=[there(period) for period in scenario.periods])
