"""The sentences about one scenario."""

from __future__ import annotations

from ....analysis.study import Subject
from ....inputs.atmosphere import RadiocarbonCurve
from ....inputs.options import Options
from ....inputs.problems import years_text
from ....inputs.scenario import Conditions, Equilibrium, Pools
from ....models.result import Result, is_scaled, plant_factors_text
from ....models.simulation import MODELS
from . import common
from .common import RATE, STOCK, Sentences, in_a_list, span, split_words, weather_words


def _inputs(plant: float, manure: float) -> str:
    others = f" and {manure:.2f} from manure or other amendments" if manure else ", with no manure"
    return f"{plant:.2f} {RATE} from plants{others}"


def _adjustments(part: Conditions) -> list[str]:
    changes = [f"temperature {part.temperature_offset_c:+g} °C"] if part.temperature_offset_c else []
    return [*changes, f"rain × {part.rain_factor:.4g}"] if part.rain_factor != 1 else changes


def _weather(result: Result) -> Sentences:
    scenario, start = result.scenario, result.scenario.start
    weathers = [each.weather for each in scenario.periods or scenario.conditions()]
    said = {"weather": f"The weather was {', then '.join(dict.fromkeys(map(weather_words, weathers)))}."}
    if any(notice.topic == "repeated_weather" for notice in result.notices):
        said["filled"] = "Those years were repeated where the run went beyond them."
    if isinstance(start, Equilibrium) and (start.weather.years > 1 or start.weather not in weathers):
        own = (
            f"the means of {weather_words(start.weather)}" if start.weather.years > 1 else "a year of its own"
        )
        said["weather before"] = f"For the equilibrium, the weather was {own}."
    years: dict[str, list[int]] = {}
    for first, period in scenario.timeline():
        if changes := _adjustments(period):
            years.setdefault(in_a_list(changes), []).extend(range(first, first + period.years))
    spans = [f"{changes} in {years_text(own)}" for changes, own in years.items()]
    if isinstance(start, Equilibrium) and (changes := _adjustments(start)):
        spans.insert(0, f"{in_a_list(changes)} at equilibrium")
    if spans:
        said["climate"] = f"The weather was adjusted by {'; '.join(spans)}."
    return said | common.of_sources(scenario.weathers(), scenario.options.model)


def _start(result: Result) -> Sentences:
    start, model, first = result.scenario.start, result.scenario.options.model, result.monthly.iloc[0]
    total = f"{first['total_t_ha']:.1f} {STOCK}"
    if isinstance(start, Equilibrium):
        how = "" if start.total_t_ha is None else "; the plant input was scaled to hold that stock"
        cycle = result.equilibrium_details
        inputs = _inputs(*(12 * cycle[f"{name}_input_t_ha"].mean() for name in ("plant", "manure")))
        said = {"start": f"The pools started with a total of {total}, at equilibrium under {inputs}{how}."}
    elif isinstance(start, Pools) and MODELS[model].has_iom:
        said = {"start": f"The pools started at given sizes, with a total of {total}."}
    else:
        said = {"start": f"A starting stock of {total} was shared among the pools by {split_words(model)}."}
    if MODELS[model].has_iom:
        how = "estimated from that stock {falloon} as" if start.iom_t_ha is None else "set to"
        said["iom"] = f"Inert organic matter was {how} {first['iom_t_ha']:.2f} {STOCK}."
    return said


def _radiocarbon(options: Options) -> str:
    if isinstance(options.radiocarbon_curve, RadiocarbonCurve):
        return "Radiocarbon in the inputs followed a curve supplied with the scenario."
    source = (
        "RothC's own curve" if options.radiocarbon_curve == "rothc" else "a zonal atmospheric curve {graven}"
    )
    return f"Radiocarbon in the inputs followed {source}."


def of_scenario(result: Result, subject: Subject) -> Sentences:
    scenario = result.scenario
    model, years = scenario.options.model, scenario.managements()
    said = common.of_model(scenario)
    if scenario.century:
        return said
    said["soil"] = f"The soil had {span(each.soil.clay_percent for each in scenario.weathers())} % clay."
    if result.century:
        start = f"The starting stock was {result.monthly['total_t_ha'].iloc[0]:.1f} {STOCK}."
        return said | _weather(result) | {"start": start} | common.of_samples(subject.notices)
    histories = [each.series.history for each in scenario.periods if each.series and each.series.history]
    said |= _weather(result) | _start(result) | common.of_yields(histories)
    if scenario.periods:
        means = (result.details[f"{name}_input_t_ha"].sum() / scenario.years for name in ("plant", "manure"))
        said["inputs"] = (
            f"The mean input in {span([scenario.first_year, scenario.last_year])} was {_inputs(*means)}."
        )
    if any(map(is_scaled, result.plant_factors)):
        factors = plant_factors_text(scenario, result.plant_factors)
        said["factors"] = f"Those figures have the recorded plant input {factors}."
    said |= common.of_ratio([each.dpm_rpm_ratio for each in scenario.conditions()], years, model)
    said |= common.of_management(years, model, result.notices) | common.of_samples(subject.notices)
    (course,) = subject.courses
    items = [*(each.item for each in course.series), *(each.item for each in course.evaluations)]
    if any(item.endswith(("_permil", "age_years")) for item in items):
        said["radiocarbon"] = _radiocarbon(scenario.options)
    return said
