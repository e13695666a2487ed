"""Carrying a scenario on past its last year, and saying what that assumes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from ..inputs.glossary import CARBON, check
from ..inputs.management import Management
from ..inputs.notices import Kind, Notice
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError, counted, listing, span_text
from ..inputs.scenario import Period, Scenario
from ..models.drivers import dpm_share
from ..models.result import plant_factors
from .changes import Change
from .history.carbon import repeated_years
from .weather_years import RECENT_YEARS, continued, years_of

#: The topic of the notices that say what is carried on.
CARRIED_ON = "carried_on"
#: Of a field history, unless the user says how many.
USUAL_REPEAT_YEARS = 5
_OF_MANAGEMENT = ("plant_factor", "manure_factor", "extra_fym_t_ha", "extra_fym_month", "dpm_rpm_ratio")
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


def extended(
    scenario: Scenario, last_year: int, *, repeat_years: int | None = None, future_weather: str = "means"
) -> Scenario:
    """The scenario to `last_year`, under its last period (or its equilibrium), or its last `repeat_years`.

    Its notices say what is carried on, and warn if that is unlike the years before.
    """
    if (more := last_year - scenario.last_year) <= 0:
        return scenario
    scenario.insist_on_periods("be carried on past its last year")
    periods, notices, repeated = list(scenario.periods[:-1]), list[Notice](), range(0)
    if scenario.periods:
        first = scenario.last_year + 1 - scenario.periods[-1].years
        tail, repeated = _lengthened(scenario, more, repeat_years)
        for period in tail:
            parts, said = _past_the_record(period, first, future_weather)
            periods, notices, first = periods + parts, notices + said, first + period.years
    else:
        start = scenario.conditions()[0]
        same = {
            name: getattr(start, name)
            for name in ("management", "dpm_rpm_ratio", "extra_fym_month", *vars(Change()))
        }
        periods = [Period(years=more, weather=start.weather.mean_year(), **same)]
    longer = replace(scenario, periods=periods)
    said = list(_what_is_carried_on(scenario, longer, repeated))
    return replace(longer, notices=(*scenario.notices, *said, *notices))


def _lengthened(scenario: Scenario, more: int, repeat_years: int | None) -> tuple[list[Period], range]:
    """What takes the last period's place, and the years that are repeated, if any are.

    A field history goes on for as long as it lasts, unless years to repeat are asked for.
    """
    last, end = scenario.periods[-1], scenario.last_year
    if repeat_years is None:
        recorded = min(more, last.series.last_year - end) if last.series else more
        last, end, more = replace(last, years=last.years + recorded), end + recorded, more - recorded
        if not more:
            return [last], range(0)
    count = check("repeat_years", USUAL_REPEAT_YEARS if repeat_years is None else repeat_years)
    if repeat_years and repeat_years > scenario.years:
        raise InputError(
            f"The scenario has only {counted(scenario.years, 'year')} to repeat. Enter fewer.",
            field="repeat_years",
        )
    repeated = range(max(scenario.first_year, end + 1 - count), end + 1)
    following = replace(last, years=more, monthly_years=0, label="")
    overridden = {year for override in scenario.overrides for year in override.years}
    if last.series and len(repeated) <= last.years and overridden.isdisjoint(repeated):
        return [
            last,
            replace(following, management=repeated_years(last.series, len(repeated), end)),
        ], repeated
    whole = replace(scenario, periods=[*scenario.periods[:-1], last])
    recent = [(period, management) for year, period, management in whole.calendar() if year in repeated]
    if all(getattr(period, name) == getattr(last, name) for period, _ in recent for name in _OF_MANAGEMENT):
        return [last, replace(following, management=[management for _, management in recent])], repeated
    rotation = [_as_applied(period, management) for period, management in recent]
    return [
        last,
        replace(following, management=rotation, plant_factor=1, manure_factor=1, extra_fym_t_ha=0),
    ], repeated


def _as_applied(period: Period, management: Management) -> Management:
    """A year with its period's adjustments written into it."""
    fym = [period.manure_factor * value for value in management.fym_t_ha]
    fym[period.extra_fym_month - 1] += period.extra_fym_t_ha
    amendment = management.amendment_t_ha and [
        period.manure_factor * each for each in management.amendment_t_ha
    ]
    share = management.plant_dpm_share or [dpm_share(period.dpm_rpm_ratio)] * 12
    scaled = management.scaled(period.plant_factor)
    # A diary's own account of the year would no longer hold.
    work = management.work if (period.manure_factor, period.extra_fym_t_ha) == (1, 0) else None
    return replace(scaled, fym_t_ha=fym, amendment_t_ha=amendment, plant_dpm_share=share, work=work)


def _past_the_record(
    period: Period, first_year: int, future_weather: str
) -> tuple[list[Period], list[Notice]]:
    """A period, split where its weather series ends.

    From there on it has weather made from the recent years.
    """
    recorded, end = years_of(period.weather), first_year + period.years
    if not recorded or period.repeat_weather or end <= recorded.stop:
        return [period], []
    coming = range(max(first_year, recorded.stop), end)
    weather, words = continued(
        period.weather, recorded[-RECENT_YEARS:], coming, check("future_weather", future_weather)
    )
    *within, beyond = period.split(coming.start - first_year) if coming.start > first_year else [period]
    text = f"The weather series ends in {recorded[-1]}; later years have its {words}."
    return [*within, replace(beyond, weather=weather)], [Kind.ASSUMPTION.note(text, CARRIED_ON)]


def _amounts(period: Period, management: Management, plant_factor: float) -> dict[_Amount, float]:
    """What a year has. Its weather is the mean of its period's."""
    manure = sum(management.fym_t_ha) + sum(management.column("amendment_t_ha"))
    ratio, weather = period.dpm_rpm_ratio, period.weather
    return {
        _PLANT: plant_factor * sum(management.plant_t_ha),
        _MANURE: period.manure_factor * manure + period.extra_fym_t_ha,
        _COVER: sum(management.covered),
        _IRRIGATION: sum(management.column("irrigation_mm")),
        _DPM_SHARE: fmean(management.plant_dpm_share or [dpm_share(ratio)]),
        _TEMPERATURE: fmean(weather.temperature_c) + period.temperature_offset_c,
        _RAIN: period.rain_factor * sum(weather.rain_mm) / weather.years,
    }


def _means(years: Sequence[dict[_Amount, float]]) -> dict[_Amount, float]:
    return {amount: fmean(year[amount] for year in years) for amount in years[0]}


def _differ(amount: _Amount, first: float, second: float) -> bool:
    share = 0.0 if amount is _TEMPERATURE else _ALIKE_SHARE
    return not math.isclose(first, second, rel_tol=share, abs_tol=amount.least)


def _what_is_carried_on(scenario: Scenario, longer: Scenario, repeated: range) -> Iterator[Notice]:
    factors = plant_factors(longer)[-len(longer.periods) :]
    last = (scenario.periods or longer.periods)[-1]
    if repeated:
        last = replace(longer.periods[-1], weather=last.weather)
    elif last.series:
        yield Kind.ASSUMPTION.note(
            f"From {scenario.last_year + 1}, {last.series.name} goes on as recorded.", CARRIED_ON
        )
        return
    carried = _means([_amounts(last, management, factors[-1]) for management in last.rotation])
    names = listing((management.name for management in last.rotation), 6)
    if len(last.rotation) > 1:
        names = f"the rotation {names}"
    what = f"the {'last period' if scenario.periods else 'equilibrium'} is carried on: {names}"
    if repeated:
        what = f"{span_text(repeated)} is repeated"
    amounts = (
        f", with {carried[_PLANT]:.2f} {CARBON} of plant input and {carried[_MANURE]:.2f} of manure a year"
    )
    if scenario.options.model == FULL_CENTURY:  # which works out its own plant input
        amounts = ""
        del carried[_PLANT]
    yield Kind.ASSUMPTION.note(
        f"From {repeated.stop if repeated else scenario.last_year + 1}, the management of {what}{amounts}.",
        CARRIED_ON,
    )
    if not scenario.periods:
        return
    # Whole turns of a rotation are compared, since part of a turn is unlike the whole.
    turn = len(last.rotation)
    count = turn * min(math.ceil(RECENT_YEARS / turn), scenario.years // turn) or scenario.years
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
            f"{'; '.join(unlike)}. If that is not how the land will be farmed, repeat other years, such as "
            "the whole rotation, or add a last period.",
            CARRIED_ON,
        )
