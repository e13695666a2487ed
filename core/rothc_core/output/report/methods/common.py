"""The sentences that scenarios and experiments share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ....analysis.history.carbon import input_methods
from ....analysis.rate_presets import TILLAGE_SOURCE
from ....formats.measured.layers import ESTIMATED_DENSITY
from ....formats.weather.services import SERVICES
from ....inputs.history import History
from ....inputs.management import Management
from ....inputs.notices import Notice
from ....inputs.options import FULL_CENTURY
from ....inputs.scenario import Scenario
from ....inputs.weather import PAN_TO_PET, Weather
from ....models.century_full.diary import SPUN_UP_UNDER
from ....models.century_full.setting import site_of
from ....models.simulation import MODELS, depth_of
from ..settings import settings

STOCK, RATE = "t C ha⁻¹", "t C ha⁻¹ yr⁻¹"
_MODELS = {
    "rothc": "RothC-26.3 {rothc}",
    "rothc-continuous": "the continuous form {continuous} of RothC-26.3 {rothc}",
    "ctool": "C-TOOL {ctool}",
    "century": "the soil organic matter submodel of CENTURY {century}",
    FULL_CENTURY: "the equations of monthly CENTURY 4.7 {century}, with water, nitrogen and plant growth",
}
#: One sentence for each topic that applies. A key in braces cites a reference.
Sentences = dict[str, str]


def in_a_list(words: Iterable[object]) -> str:
    *first, last = dict.fromkeys(map(str, words))
    return f"{', '.join(first)} and {last}" if first else last


def span(values: Iterable[float], form: str = "g") -> str:
    texts = [format(value, form) for value in sorted(values)]
    return texts[0] if texts[0] == texts[-1] else f"{texts[0]}–{texts[-1]}"


def weather_words(weather: Weather) -> str:
    if weather.first_year is None:
        return "one year of monthly values, repeated"
    return f"monthly values for {span([weather.first_year, weather.first_year + weather.years - 1])}"


def _pet(weather: Weather) -> str:
    if weather.evaporation_kind == "open_pan":
        return f"taken as {PAN_TO_PET} of open-pan evaporation"
    if not weather.evaporation_estimated:
        return "supplied with the weather"
    cited = (
        f" {{{name}}}"
        for name in ("thornthwaite", "hargreaves")
        if f"PET by {name.title()}" in weather.description
    )
    return f"estimated from air temperature{next(cited, '')}"


def of_sources(weathers: Iterable[Weather], model: str) -> Sentences:
    """Where the weather and its PET came from."""
    weathers, said = list(weathers), {}
    for service in SERVICES.values():
        if any(service.is_source_of(weather.description) for weather in weathers):
            said[service.name] = f"Weather data came from {service.credit}."
    if model not in ("ctool", FULL_CENTURY):  # which take no account of it
        said["water"] = f"Potential evapotranspiration was {in_a_list(map(_pet, weathers))}."
    return said


def _of_century(scenario: Scenario) -> Sentences:
    said = {
        "n2o": "Any N₂O was not simulated, but taken as 1 % of the nitrogen in fertiliser, manure and "
        "crop residues {ipcc}."
    }
    if scenario.century:
        return {
            "parameters": "All parameters, weather and management were read from CENTURY's own files."
        } | said
    own, site = scenario.options.century_full, site_of(scenario)
    factors = [f"{factor:.3g} for {crop.lower()}" for crop, factor in own.productivity.items()]
    has_own = any(each.work and each.work().library.own for each in scenario.managements())
    source = "partly the authors' own, and otherwise " if has_own else ""
    fitted = f", with productivity multiplied by {in_a_list(factors)}" if factors else ", uncalibrated"
    said = {
        "parameters": f"Parameters were {source}those of Colorado State University's examples{fitted}.",
        "site": f"The site was at {site.latitude:g}° N, with {100 * site.sand:.3g} % sand, a pH of "
        f"{site.ph:g} and a bulk density of {site.bulk_density:g} g cm⁻³.",
        "water": "Potential evapotranspiration was worked out from minimum and maximum temperature.",
        "spin-up": f"The pools were spun up under {SPUN_UP_UNDER[own.land_before]}.",
    } | said
    if not all(weather.whole_extremes() for weather in scenario.weathers()):
        said["range"] = f"The daily range of temperature was taken as {own.daily_range_c:g} °C."
    if own.nitrogen_from_air_kg_ha is not None:
        said["deposition"] = f"Nitrogen deposition was {own.nitrogen_from_air_kg_ha:g} kg N ha⁻¹ yr⁻¹."
    if own.soil_loss_t_ha:
        said["erosion"] = f"Erosion took {own.soil_loss_t_ha:g} t of soil ha⁻¹ yr⁻¹."
    return said


def of_model(scenario: Scenario) -> Sentences:
    options = scenario.options
    said = {
        "model": f"Soil organic carbon in the top {depth_of(scenario):g} cm was simulated month by month "
        f"with {_MODELS[options.model]}."
    }
    if options.model == "ctool" and options.ctool.parameter_set == "aarhus":
        said["parameters"] = "The parameters were the later Aarhus values, not those of that paper."
    if options.model == "century" and options.century.sand_percent is None:
        has_silt = all(weather.soil.silt_percent is not None for weather in scenario.weathers())
        sand = "what was neither clay nor silt" if has_silt else "half of what was not clay"
        said["parameters"] = f"Sand was taken as {sand}."
    if options.model == FULL_CENTURY:
        return said | _of_century(scenario)
    if changed := settings(options.settings, only_changed=True):
        cited = " {dryland}" if MODELS[options.model].has_iom and options.rothc.moisture != "standard" else ""
        said["settings"] = f"These settings differed from the defaults: {'; '.join(changed)}{cited}."
    return said


def of_management(years: Sequence[Management], model: str, notices: Iterable[Notice]) -> Sentences:
    """What the land management has beyond plant input, manure and cover, where the model uses it."""
    said, topics = {}, {notice.topic for notice in notices}
    if model != "ctool" and (
        water := [total for each in years if (total := sum(each.column("irrigation_mm")))]
    ):
        said["irrigation"] = f"Irrigated years had {span(water, '.0f')} mm added to the rain."
    if model == "century" and any(any(each.column("tilled")) for each in years):
        said["tilled"] = "Decomposition was faster in months with tillage."
    if not MODELS[model].has_iom:
        return said
    if any(any(each.column("amendment_t_ha")) for each in years):
        said["amendments"] = "Amendments other than farmyard manure had their own shares to the pools."
    if factors := [factor for each in years for factor in each.rate_factor or () if factor != 1]:
        reasons = {"paddy": "in paddy years {paddy}", "tillage": f"for tillage ({TILLAGE_SOURCE})"}
        why = [words for topic, words in reasons.items() if topic in topics]
        said["rates"] = (
            f"The land management multiplied decomposition rates by {span(factors, '.3g')} "
            f"{in_a_list(why or ['in some or all months'])}."
        )
    return said


def of_ratio(ratios: Iterable[float], years: Iterable[Management], model: str) -> Sentences:
    unless = (
        ", except where the management gave its own" if any(each.plant_dpm_share for each in years) else ""
    )
    text = f"Plant material had a DPM/RPM ratio of {span(ratios, '.3g')}{unless}."
    return {"ratio": text} if MODELS[model].has_iom else {}


def of_yields(histories: Sequence[History]) -> Sentences:
    names = {"ctool": "the allometry of C-TOOL {ctool}", "bolinder": "allocation coefficients {bolinder}"}
    if not (used := [names[method] for history in histories for method in input_methods(history)]):
        return {}
    said = {"yields": f"Plant carbon inputs were estimated from yields with {in_a_list(used)}."}
    fills = {"mean": "the mean for that crop on that plot", "zero": "a failed crop"}
    if filled := [fills[how] for each in histories if (how := each.assumptions.missing_yield)]:
        said["missing yields"] = f"A missing yield was taken as {in_a_list(filled)}."
    fates = {"removed": "removed", "returned": "returned", "usual": "removed only for small-grain cereals"}
    if straw := [fates[how] for each in histories if (how := each.assumptions.straw_fate)]:
        said["straw"] = f"Unless the records said otherwise, straw was {in_a_list(straw)}."
    return said


def of_samples(notices: Iterable[Notice]) -> Sentences:
    if any(notice.topic == ESTIMATED_DENSITY for notice in notices):
        return {
            "density": "Where a sample had no bulk density, that was estimated from its carbon {density}."
        }
    return {}


def split_words(model: str) -> str:
    return "pedotransfer functions {pedotransfer}" if MODELS[model].has_iom else MODELS[model].split_method
