"""A scenario's soil and weather as CENTURY needs them, and what a scenario lacks for that."""

from __future__ import annotations

from collections.abc import Iterator
from statistics import fmean

import numpy as np

from ...inputs.century.schedule import Climate
from ...inputs.century.site import Site
from ...inputs.century.units import GRAMS_A_KG, MM_A_CM
from ...inputs.glossary import FIELDS
from ...inputs.notices import Kind, Notice
from ...inputs.options import FullCenturySettings
from ...inputs.problems import InputError, counted, listing
from ...inputs.scenario import Conditions, Scenario
from ...inputs.weather import Weather

_MOST_USUAL_BIAS_C = 1.5


class Lacking(InputError):
    """The settings of these `names` are needed, since no input file has them."""

    def __init__(self, names: list[str]) -> None:
        labels = listing(
            f"{FIELDS[name].label[0].lower()}{FIELDS[name].label[1:]} ({name})" for name in names
        )
        super().__init__(
            f"CENTURY 4.7 also needs: {labels}. Enter {'them' if len(names) > 1 else 'it'} with that "
            "model's settings, which a file has under [century_full].",
            field=names[0],
        )
        self.names = names


def site_values(scenario: Scenario) -> dict[str, float]:
    """Each value is the one in the settings, else the weather's, else the history's. Raises Lacking."""
    settings, period = scenario.options.century_full, scenario.periods[0]
    soil, history = period.weather.soil, period.series.history if period.series else None
    offered = {
        "ph": [],
        "sand_percent": [
            None if soil.silt_percent is None else max(0.0, 100 - soil.clay_percent - soil.silt_percent)
        ],
        "bulk_density_g_cm3": [soil.bulk_density_g_cm3],
        "latitude_deg": [period.weather.latitude_deg, history.assumptions.latitude_deg if history else None],
    }
    if not all(weather.whole_extremes() for weather in scenario.weathers()):
        offered["daily_range_c"] = []
    known = {
        name: [each for each in (getattr(settings, name), *others) if each is not None]
        for name, others in offered.items()
    }
    if lacking := [name for name, values in known.items() if not values]:
        raise Lacking(lacking)
    return {name: values[0] for name, values in known.items()}


def site_of(scenario: Scenario) -> Site:
    values, weather = site_values(scenario), scenario.periods[0].weather
    sand, clay = values["sand_percent"] / 100, weather.soil.clay_percent / 100
    if sand + clay > 1 + 1e-9:
        raise InputError(
            "Sand and clay add up to more than 100 %. Lower the sand in CENTURY's settings.",
            field="sand_percent",
        )
    from_air = scenario.options.century_full.nitrogen_from_air_kg_ha
    return Site(
        latitude=values["latitude_deg"],
        sand=sand,
        silt=max(0.0, 1 - sand - clay),
        clay=clay,
        bulk_density=values["bulk_density_g_cm3"],
        ph=values["ph"],
        yearly_rain=sum(weather.rain_mm) / weather.years / MM_A_CM,
        nitrogen_deposition=Site.nitrogen_deposition if from_air is None else (from_air * GRAMS_A_KG, 0),
    )


def climates_of(weather: Weather, conditions: Conditions, settings: FullCenturySettings) -> list[Climate]:
    """Each of the weather's years, with the adjustments of a period or of the start."""
    if extremes := weather.whole_extremes():
        low, high = np.array(extremes["min_c"]), np.array(extremes["max_c"])
    else:
        half = (settings.daily_range_c or 0) / 2
        low, high = np.array(weather.temperature_c) - half, np.array(weather.temperature_c) + half
    rain, warming = (
        np.array(weather.rain_mm) * conditions.rain_factor / MM_A_CM,
        conditions.temperature_offset_c,
    )
    years = np.reshape([rain, low + warming, high + warming], (3, -1, 12)).swapaxes(0, 1).tolist()
    return [Climate(*map(tuple, year)) for year in years]


def setting_notices(scenario: Scenario) -> Iterator[Notice]:
    for weather in scenario.weathers():
        if not (extremes := weather.whole_extremes()):
            text = (
                "CENTURY's minimum and maximum temperatures are the mean ± "
                f"{(scenario.options.century_full.daily_range_c or 0) / 2:g} °C all year, since the weather "
                "lacks them."
            )
            yield Kind.ESTIMATE.note(text, "daily_range")
            continue
        if gaps := list(weather.min_c or ()).count(None):
            text = (
                f"{weather.name} lacks minima and maxima for {counted(gaps, 'month')}. They are as far from "
                "the mean as usual."
            )
            yield Kind.MISSING.note(text, "filled_extremes", weather.name)
        bias = fmean(extremes["min_c"] + extremes["max_c"]) - fmean(weather.temperature_c)
        if abs(bias) > _MOST_USUAL_BIAS_C:
            yield Kind.MISMATCH.warning(
                f"{weather.name}: midway between minimum and maximum is {bias:+.1f} °C from the mean "
                "temperature. CENTURY 4.7 uses only the minima and maxima, so check them.",
                "extremes_and_mean",
                weather.name,
            )
    if len({each.weather.soil.clay_percent for each in scenario.periods}) > 1:
        yield Kind.MISMATCH.warning("CENTURY 4.7 keeps the soil of the first period throughout.")
    if (site_values(scenario)["latitude_deg"] < 0) != scenario.periods[0].weather.is_southern:
        yield Kind.MISMATCH.warning(
            "CENTURY's latitude is in the other hemisphere than the weather. Check its sign."
        )
