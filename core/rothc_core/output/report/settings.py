"""A scenario's settings in words, for every kind of report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

from ...formats.outline import defaults
from ...inputs.century.library import values_of
from ...inputs.field_work import MonthsWork
from ...inputs.glossary import FIELDS, MONTHS
from ...inputs.management import Management
from ...inputs.options import FULL_CENTURY
from ...inputs.problems import span_text
from ...inputs.scenario import Conditions, Equilibrium, Scenario
from ...inputs.weather import WEATHER_COLUMNS, Weather
from ...models.result import Result
from ...models.rothc import equations, moisture
from ...models.simulation import MODELS


def setting(name: str, value: Any) -> str:
    field = FIELDS[name]
    if field.kind in ("number", "whole"):
        return f"{field.label}: {field.amount(value)}"
    return (
        f"{field.label}: "
        f"{('yes' if value else 'no') if field.kind == 'flag' else (field.choices or {}).get(value, value)}"
    )


def settings(part: Any, *, only_changed: bool = False) -> list[str]:
    usual = defaults(type(part)) if only_changed else {}
    values = ((field.name, getattr(part, field.name)) for field in fields(part) if field.name in FIELDS)
    return [
        setting(name, value)
        for name, value in values
        if value is not None and (name == "dpm_rpm_ratio" or value != usual.get(name))
    ]


class Stage(NamedTuple):
    """The start, a period or some overridden years."""

    when: str
    weather: str
    management: str
    settings: list[str]


def _stage(when: str, part: Conditions, plant_factor: float) -> Stage:
    """`plant_factor` is all that multiplies the plant input. It takes the place of the part's own."""
    said = settings(replace(part, plant_factor=1.0), only_changed=True)
    if plant_factor != 1:
        said.append(f"Plant input factor, in all: {plant_factor:.7g} ×")
    return Stage(when, part.weather.name, ", then ".join(each.name for each in part.management_inputs), said)


def stages(result: Result) -> Iterator[Stage]:
    scenario, start, factors = result.scenario, result.scenario.start, result.plant_factors
    if isinstance(start, Equilibrium):
        yield _stage("Equilibrium", start, factors.pop(0))
    elif scenario.century:
        files = ", ".join(path.name for path in scenario.files())
        yield Stage(
            span_text(range(scenario.first_year, scenario.last_year + 1)),
            "",
            "",
            [f"As in CENTURY's files {files}"],
        )
    else:
        yield Stage("Start", "", "", settings(start))
    for (first, period), factor in zip(scenario.timeline(), factors, strict=True):
        yield _stage(span_text(range(first, first + period.years)), period, factor)
    for override in scenario.overrides:
        yield Stage(", ".join(map(str, override.years)), "", f"{override.management.name} instead", [])


def _of_century(scenario: Scenario) -> Iterator[str]:
    for crop, factor in scenario.options.century_full.productivity.items():
        yield f"Productivity of {crop.lower()}: {factor:g} ×"
    libraries = {each.work().library for each in scenario.managements() if each.work}
    for item in (item for library in libraries for item in library.own):
        values = ", ".join(f"{name} {value:g}" for name, value in values_of(item).items())
        yield f"{item.name}, in the workspace's library: {values}"


def weather_in_use(weather: Weather, model: str) -> dict[str, Sequence[float]]:
    columns = {name: getattr(weather, name) for name in WEATHER_COLUMNS}
    return columns | weather.whole_extremes() if model == FULL_CENTURY else columns


def work_words(management: Management, before: Management | None) -> str:
    """What was done in a year of a diary, month by month."""
    december = before.work().months[-1] if before and before.work else MonthsWork()
    said, last = [], december.planting and december.planting.crop.lower()
    for month, work, water in zip(
        MONTHS,
        management.work().months if management.work else (),
        management.column("irrigation_mm"),
        strict=False,
    ):
        crop = work.planting and work.planting.crop.lower()
        done = [crop] if crop and crop != last else []
        done += [
            f"{each.carbon_t_ha:.3g} t C/ha of {each.name.lower() or 'manure'}" for each in work.dressings
        ]
        words = {
            "tillage": work.tillage is not None,
            f"{work.nitrogen_kg_ha:g} kg N/ha": work.nitrogen_kg_ha,
            f"{water:.3g} mm of water": water,
            "grazing": work.planting and work.planting.grazing,
            "harvest": work.reaping,
        }
        if done := done + [word for word, happens in words.items() if happens]:
            said.append(f"{month[:3]} {', '.join(done)}")
        last = crop
    return "; ".join(said) or "nothing"


def model_options(scenario: Scenario) -> Iterator[str]:
    options, kind = scenario.options, MODELS[scenario.options.model]
    yield from settings(options.settings) if not scenario.century else ()
    if options.model == FULL_CENTURY:
        yield from _of_century(scenario)
    if kind.radiocarbon_decay:
        curve = options.curve()
        yield f"Radiocarbon curve: {curve.name}"
        if not isinstance(options.radiocarbon_curve, str):
            years = range(
                max(curve.first_year, scenario.first_year), min(curve.last_year, scenario.last_year) + 1
            )
            values = (
                f"{year}: {'/'.join(f'{value:g}' for value in dict.fromkeys(curve.months(year)))}"
                for year in years
            )
            yield "% modern: " + ", ".join(values)
    if kind.has_iom:
        yield f"Of what stays in the soil: {equations.BIO_SHARE} forms BIO and {equations.HUM_SHARE} HUM"


def site_facts(weather: Weather, model: str) -> Iterator[str]:
    yield "; ".join([*settings(weather.soil), setting("evaporation_kind", weather.evaporation_kind)])
    if MODELS[model].has_iom:
        clay, depth = weather.soil.clay_percent, weather.soil.depth_cm
        yield (
            f"CO2/(BIO + HUM): {equations.co2_ratio(clay):.2f}; standard maximum deficit: "
            f"{moisture.maximum_deficit(clay, depth):.2f} mm"
        )
