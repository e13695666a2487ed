"""Carrying a scenario on past its last year, and saying what that assumes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from ..inputs.glossary import CARBON
from ..inputs.management import Management
from ..inputs.notices import Kind, Notice
from ..inputs.problems import listing
from ..inputs.scenario import Period, Scenario
from ..inputs.weather import WEATHER_COLUMNS
from ..models.result import plant_factors
from .changes import Change

#: The topic of the notices that say what is carried on.
CARRIED_ON = "carried_on"
_RECENT_YEARS = 20
_ALIKE_SHARE = 0.1  # amounts within this share of each other count as alike


class _Amount(NamedTuple):
    """Something that a year has, and the least difference in it that is worth a warning."""

    name: str
    unit: str
    least: float


_PLANT = _Amount("plant input", f" {CARBON} a year", 0.05)
_MANURE = _Amount("manure", f" {CARBON} a year", 0.05)
_COVER = _Amount("soil cover", " months a year", 0.5)
_IRRIGATION = _Amount("irrigation", " mm a year", 20)
_DPM_SHARE = _Amount("plant share to DPM", "", 0.02)
_TEMPERATURE = _Amount("temperature", " °C", 0.5)
_RAIN = _Amount("rain", " mm a year", 20)


def extended(scenario: Scenario, last_year: int) -> Scenario:
    """The scenario with its last period (or its equilibrium) carried on to `last_year`.

    Its notices say what is carried on, and warn if that is unlike the years before.
    """
    if (more := last_year - scenario.last_year) <= 0:
        return scenario
    if scenario.periods:
        last, notices = _lengthened(scenario, more)
        periods = [*scenario.periods[:-1], *last]
    else:
        start = scenario.conditions()[0]
        same = {
            name: getattr(start, name)
            for name in ("management", "dpm_rpm_ratio", "extra_fym_month", *vars(Change()))
        }
        periods, notices = [Period(years=more, weather=start.weather.mean_year(), **same)], []
    longer = replace(scenario, periods=periods)
    return replace(longer, notices=(*scenario.notices, *_what_is_carried_on(scenario, longer), *notices))


def _lengthened(scenario: Scenario, more: int) -> tuple[list[Period], list[Notice]]:
    """The last period with `more` years. Past the end of its weather series, it has the recent means."""
    last = scenario.periods[-1]
    series, longer = last.weather, replace(last, years=last.years + more)
    if series.first_year is None or last.repeat_weather:
        return [longer], []
    end = series.first_year + series.years - 1
    if (covered := end - scenario.last_year) >= more:
        return [longer], []
    recent = min(series.years, _RECENT_YEARS)
    months = {name: getattr(series, name)[-12 * recent :] for name in WEATHER_COLUMNS}
    words = f"means of {end - recent + 1}-{end}"
    means = replace(series, path=None, description=f"Weather, {words}", **months).mean_year()
    within, beyond = longer.split(last.years + covered)
    text = f"The weather series ends in {end}; later years have its monthly {words}."
    return [within, replace(beyond, weather=means)], [Kind.ASSUMPTION.note(text, CARRIED_ON)]


def _amounts(period: Period, management: Management, plant_factor: float) -> dict[_Amount, float]:
    """What a year has. Its weather is the mean of its period's."""
    manure = sum(management.fym_t_ha) + sum(management.column("amendment_t_ha"))
    ratio, weather = period.dpm_rpm_ratio, period.weather
    return {
        _PLANT: plant_factor * sum(management.plant_t_ha),
        _MANURE: period.manure_factor * manure + period.extra_fym_t_ha,
        _COVER: sum(management.covered),
        _IRRIGATION: sum(management.column("irrigation_mm")),
        _DPM_SHARE: fmean(management.plant_dpm_share or [ratio / (1 + ratio)]),
        _TEMPERATURE: fmean(weather.temperature_c) + period.temperature_offset_c,
        _RAIN: period.rain_factor * sum(weather.rain_mm) / weather.years,
    }


def _means(years: Sequence[dict[_Amount, float]]) -> dict[_Amount, float]:
    return {amount: fmean(year[amount] for year in years) for amount in years[0]}


def _differ(amount: _Amount, first: float, second: float) -> bool:
    share = 0.0 if amount is _TEMPERATURE else _ALIKE_SHARE
    return not math.isclose(first, second, rel_tol=share, abs_tol=amount.least)


def _what_is_carried_on(scenario: Scenario, longer: Scenario) -> Iterator[Notice]:
    factors = plant_factors(longer)[-len(longer.periods) :]
    last = (scenario.periods or longer.periods)[-1]
    carried = _means([_amounts(last, management, factors[-1]) for management in last.rotation])
    names = listing((management.name for management in last.rotation), 6)
    if len(last.rotation) > 1:
        names = f"the rotation {names}"
    yield Kind.ASSUMPTION.note(
        f"From {scenario.last_year + 1}, the management of the "
        f"{'last period' if scenario.periods else 'equilibrium'} is carried on: {names}, with "
        f"{carried[_PLANT]:.2f} {CARBON} of plant input and {carried[_MANURE]:.2f} of manure a year.",
        CARRIED_ON,
    )
    if not scenario.periods:
        return
    # Whole turns of a rotation are compared, since part of a turn is unlike the whole.
    turn = len(last.rotation)
    count = turn * min(math.ceil(_RECENT_YEARS / turn), scenario.years // turn) or scenario.years
    factor_of = {id(period): factor for period, factor in zip(scenario.periods, factors, strict=False)}
    recent = list(scenario.calendar())[-count:]
    before = _means([_amounts(period, management, factor_of[id(period)]) for _, period, management in recent])
    unlike = [
        f"{amount.name} {round(carried[amount], 2):g} against {round(before[amount], 2):g}{amount.unit}"
        for amount in carried
        if _differ(amount, carried[amount], before[amount])
    ]
    if unlike:
        yield Kind.MISMATCH.warning(
            f"What is carried on is unlike the mean of {recent[0][0]}-{scenario.last_year}: "
            f"{'; '.join(unlike)}. If that is not how the land will be farmed, add a last period that is, "
            "such as the whole rotation.",
            CARRIED_ON,
        )
