"""A paper's methods paragraph, written from what was run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..._version import __version__
from ...analysis.experiment.result import ExperimentResult, value_label
from ...analysis.history.carbon import input_methods
from ...analysis.rate_presets import TILLAGE_FACTORS, TILLAGE_SOURCE
from ...analysis.study import Study, Subject
from ...inputs.atmosphere import RadiocarbonCurve
from ...inputs.experiment import START
from ...inputs.history import History
from ...inputs.notices import Notice
from ...inputs.options import Options
from ...inputs.problems import counted
from ...inputs.scenario import Equilibrium, Pools, Scenario
from ...inputs.weather import PAN_TO_PET, Weather
from ...models.result import Result, is_scaled, plant_factors_text, run
from ...models.simulation import MODELS, depth_of
from .references import REFERENCES
from .settings import settings

_STOCK, _RATE = "t C ha⁻¹", "t C ha⁻¹ yr⁻¹"
_MODELS = {
    "rothc": "RothC-26.3 {rothc}",
    "rothc-continuous": "the continuous form {continuous} of RothC-26.3 {rothc}",
    "ctool": "C-TOOL {ctool}",
    "century": "the soil organic matter submodel of CENTURY {century}",
}
#: A sentence for each topic that applies. A key in braces cites a reference.
Sentences = dict[str, str]


class Methods(NamedTuple):
    paragraph: str
    references: Sequence[str]

    def __str__(self) -> str:
        return "\n\n".join([self.paragraph, *(["References", *self.references] if self.references else [])])


def in_a_list(words: Iterable[object]) -> str:
    *first, last = dict.fromkeys(map(str, words))
    return f"{', '.join(first)} and {last}" if first else last


def _range(values: Iterable[float], form: str = "g") -> str:
    texts = [format(value, form) for value in sorted(values)]
    return texts[0] if texts[0] == texts[-1] else f"{texts[0]}–{texts[-1]}"


def _weather(weather: Weather, model: str) -> str:
    text = "twelve monthly values that repeat"
    if weather.first_year is not None:
        text = f"a monthly record for {_range([weather.first_year, weather.first_year + weather.years - 1])}"
    if model == "ctool":  # which needs no water
        return text
    if weather.evaporation_kind == "open_pan":
        return f"{text}, with potential evapotranspiration as {PAN_TO_PET} of open-pan evaporation"
    if weather.evaporation_estimated:
        method = weather.description.rpartition("PET by ")[2].partition(",")[0].lower()
        cited = f" {{{method}}}" if method in ("thornthwaite", "hargreaves") else ""
        return f"{text}, with potential evapotranspiration estimated from air temperature{cited}"
    return text


def _of_model(scenario: Scenario, notices: Sequence[Notice]) -> Sentences:
    options: Options = scenario.options
    said = {
        "model": f"Soil organic carbon in the top {depth_of(scenario):g} cm was simulated month by month "
        f"with {_MODELS[options.model]}."
    }
    if changed := settings(options.settings, only_changed=True):
        is_dryland = MODELS[options.model].has_iom and options.rothc.moisture != "standard"
        cited = " {dryland}" if is_dryland else ""
        said["settings"] = f"These settings differed from the defaults: {'; '.join(changed)}{cited}."
    topics = {notice.topic for notice in notices}
    if "paddy" in topics:
        said["paddy"] = "Decomposition was slowed in flooded years {paddy}."
    if "tillage" in topics:
        said["tillage"] = (
            f"Decomposition rates were multiplied by {TILLAGE_FACTORS['reduced']} under reduced tillage and "
            f"{TILLAGE_FACTORS['none']} under none ({TILLAGE_SOURCE})."
        )
    return said


def _of_yields(histories: Sequence[History]) -> Sentences:
    names = {"ctool": "the allometry of C-TOOL {ctool}", "bolinder": "allocation coefficients {bolinder}"}
    used = [names[method] for history in histories for method in input_methods(history)]
    if not used:
        return {}
    text = f"Plant carbon inputs were estimated from yields with {in_a_list(used)}."
    fills = {"mean": "the mean for that crop on that plot", "zero": "a failed crop"}
    if filled := [fills[how] for each in histories if (how := each.assumptions.missing_yield)]:
        text += f" A missing yield was taken as {in_a_list(filled)}."
    return {"yields": text}


def _split(model: str) -> str:
    return "pedotransfer functions {pedotransfer}" if MODELS[model].has_iom else MODELS[model].split_method


def _start(result: Result) -> Sentences:
    start, model, first = result.scenario.start, result.scenario.options.model, result.monthly.iloc[0]
    total = f"{first['total_t_ha']:.1f} {_STOCK}"
    if isinstance(start, Equilibrium):
        how = "" if start.total_t_ha is None else ", with the plant input scaled to hold that measured stock"
        said = {"start": f"The pools started at equilibrium, at a total of {total}{how}."}
    elif isinstance(start, Pools) and MODELS[model].has_iom:
        said = {"start": f"The pools started at given sizes, with a total of {total}."}
    else:
        said = {"start": f"A starting stock of {total} was shared among the pools by {_split(model)}."}
    if MODELS[model].has_iom:
        how = "estimated from that stock {falloon} as" if start.iom_t_ha is None else "set to"
        said["iom"] = f"Inert organic matter was {how} {first['iom_t_ha']:.2f} {_STOCK}."
    return said


def _radiocarbon(options: Options) -> str:
    if isinstance(options.radiocarbon_curve, RadiocarbonCurve):
        return "Radiocarbon in the inputs followed a curve supplied with the scenario."
    source = (
        "RothC's own curve" if options.radiocarbon_curve == "rothc" else "a zonal atmospheric curve {graven}"
    )
    return f"Radiocarbon in the inputs followed {source}."


def _of_scenario(scenario: Scenario, subject: Subject) -> Sentences:
    result, model = run(scenario), scenario.options.model
    weathers = in_a_list(_weather(each, model) for each in scenario.weathers())
    said = _of_model(scenario, result.notices) | {
        "soil": f"The soil had {_range(each.soil.clay_percent for each in scenario.weathers())} % clay.",
        "weather": f"The weather was {weathers}.",
    }
    if any(notice.topic == "repeated_weather" for notice in result.notices):
        said["filled"] = "The record was repeated where the run went beyond it."
    said |= _start(result) | _of_yields(
        [each.series.history for each in scenario.periods if each.series and each.series.history]
    )
    if scenario.periods:
        plant, manure = (
            result.details[f"{name}_input_t_ha"].sum() / scenario.years for name in ("plant", "manure")
        )
        said["inputs"] = (
            f"The mean input in {_range([scenario.first_year, scenario.last_year])} was {plant:.2f} {_RATE} "
            "from plants" + (f" and {manure:.2f} from manure." if manure else ", with no manure.")
        )
    if any(map(is_scaled, result.plant_factors)):
        said["factors"] = (
            f"The plant input as recorded was taken {plant_factors_text(scenario, result.plant_factors)}."
        )
    if MODELS[model].has_iom:
        said["ratio"] = _ratio([each.dpm_rpm_ratio for each in scenario.conditions()], scenario)
    for first, period in scenario.timeline():
        changes = [f"temperature {period.temperature_offset_c:+g} °C"] if period.temperature_offset_c else []
        changes += [f"rain × {period.rain_factor:.4g}"] if period.rain_factor != 1 else []
        if changes and "climate" not in said:
            said["climate"] = f"The weather was adjusted from {first}, at first by {in_a_list(changes)}."
    if any(
        series.item.endswith(("_permil", "age_years"))
        for course in subject.courses
        for series in course.series
    ):
        said["radiocarbon"] = _radiocarbon(scenario.options)
    return said


def _ratio(ratios: Sequence[float], scenario: Scenario) -> str:
    unless = (
        ", except where the management gave its own"
        if any(each.plant_dpm_share for each in scenario.managements())
        else ""
    )
    return f"Plant material had a DPM/RPM ratio of {_range(ratios, '.3g')}{unless}."


def _experiment_start(result: ExperimentResult) -> Sentences:
    experiment, model = result.experiment, result.experiment.options.model
    ways = {
        "measured": "from its measured stock, shared among the pools as at equilibrium",
        "total": f"from its measured stock, shared among the pools by {_split(model)}",
        "equilibrium": "at equilibrium under its first year's plant input",
        "pools": "from the same given pools",
    }
    said = {"start": f"Each plot started {ways[experiment.start_method]}."}
    if any(each.total_t_ha is not None for each in experiment.plots) and experiment.start_method in (
        "measured",
        "total",
    ):
        said["start"] += " Some starting stocks were entered in place of a sample."
    if MODELS[model].has_iom and experiment.start_method != "pools":
        stocks = _range((each.pools["iom_t_ha"][0] for each in result.runs), ".2f")
        is_estimated = result.values["iom_t_ha"] is None and any(
            each.plot.iom_t_ha is None for each in result.runs
        )
        how = "estimated from the starting stock {falloon} as" if is_estimated else "set to"
        said["iom"] = f"Inert organic matter was {how} {stocks} {_STOCK}."
    return said


def _calibration(result: ExperimentResult) -> Sentences:
    fitted, totals, said = result.fitted, result.summary(), {}
    names = ("plant_factor", "manure_factor", "rate_factor")
    entered = [
        f"{value_label(name).lower()} {result.values[name]:.4g}"
        for name in names
        if result.values[name] != 1 and not (fitted and name in fitted.values)
    ]
    if entered:
        said["factors"] = f"These factors were set beforehand: {in_a_list(entered)}."
    if fitted is None:
        return said | {"fit": "No value was fitted."}
    values = []
    for name, value in fitted.values.items():
        error = (
            f", standard error {fitted.standard_errors[name]:.2g}" if name in fitted.standard_errors else ""
        )
        label = value_label(name)
        label = label if label[:2].isupper() else label[0].lower() + label[1:]
        values.append(
            "each plot's starting stock" if name.startswith(START) else f"the {label} ({value:.3g}{error})"
        )
    plots = {
        role: sum(each.plot.role == role and bool(each.plot.tests) for each in result.runs) for role in totals
    }
    said["fit"] = (
        f"Unweighted least squares on {counted(fitted.n, 'sampling')} of "
        f"{counted(plots['calibration'], 'plot')} gave {in_a_list(values)}."
    )
    if plots["validation"]:
        said["validation"] = (
            f"The fit was validated on {counted(totals['validation']['n'], 'sampling')} of "
            f"{counted(plots['validation'], 'other plot')}."
        )
    if fitted.left_out:
        said["left out"] = "Each calibration treatment was also left out of the fit in turn, and predicted."
    return said


def _projection(result: ExperimentResult) -> Sentences:
    if (projection := result.experiment.projection) is None:
        return {}
    land = "its own last years of management"
    if projection.management:
        land = "one common year of management"
    elif projection.like_plot is not None:
        land = f"the last years of management of plot {projection.like_plot}"
    weather = "the mean weather of" if projection.future_weather == "means" else "the weather of"
    weather = (
        "weather supplied for those years" if projection.weather else f"{weather} the last 20 recorded years"
    )
    if result.experiment.weather.first_year is None and not projection.weather:
        weather = "the same weather"
    trend = f", with a trend of {projection.trend}" if projection.trend else ""
    return {
        "projection": f"Each plot was then projected for {counted(projection.years, 'year')}, repeating "
        f"{land}, under {weather}{trend}."
    }


def _of_experiment(result: ExperimentResult) -> Sentences:
    experiment, plots, stocks = result.experiment, [each.plot for each in result.runs], result.trial.stocks
    one = result.scenario(plots[0].name)
    years = _range(year for plot in plots for year in (plot.years[0], plot.years[-1]))
    said = _of_model(replace(one, options=experiment.options), result.notices) | {
        "plots": f"The runs covered {counted(len(plots), 'plot')} of "
        f"{counted(len(result.treatments), 'treatment')} in {years}.",
        "soil": f"The soil had {_range((plot.clay_percent for plot in plots), '.3g')} % clay.",
        "weather": f"The weather was {_weather(experiment.weather, experiment.options.model)}.",
    }
    if experiment.missing_weather:
        said["filled"] = "Any months that it lacked were given long-term monthly means."
    said |= _experiment_start(result) | _of_yields([experiment.history])
    if MODELS[experiment.options.model].has_iom:
        said["ratio"] = _ratio([result.values["dpm_rpm_ratio"] or 0], one)
    if stocks.reference_mass_t_ha:
        said["mass"] = (
            f"Measured stocks were for an equivalent soil mass of {stocks.reference_mass_t_ha:.0f} t ha⁻¹."
        )
    return said | _calibration(result) | _projection(result)


def _joined(by_title: Mapping[str, Sentences]) -> Iterator[str]:
    """What holds for all is said once. The rest names the runs that it holds for."""
    topics: list[str] = []
    for said in by_title.values():
        for before, topic in zip([None, *said], said, strict=False):
            if topic not in topics:
                topics.insert(topics.index(before) + 1 if before else 0, topic)
    for topic in topics:
        titles: dict[str, list[str]] = {}
        for title, said in by_title.items():
            if topic in said:
                titles.setdefault(said[topic], []).append(f"“{title}”")
        for sentence, own in titles.items():
            yield (
                sentence
                if len(own) == len(by_title)
                else f"For {in_a_list(own)}, {sentence[0].lower()}{sentence[1:]}"
            )


def methods_of(study: Study) -> Methods:
    by_title, unknown = dict[str, Sentences](), []
    for subject in study.subjects:
        if subject.experiment:
            by_title[subject.title] = _of_experiment(subject.experiment)
        elif subject.scenario:
            by_title[subject.title] = _of_scenario(subject.scenario(), subject)
        else:
            unknown.append(f"“{subject.title}”")
    sentences = [*_joined(by_title), *filter(None, [study.overlay.method])]
    if any(each.statistics.n for course in study.courses for each in course.evaluations):
        sentences.append(
            "Each measurement was compared with the modelled value at the end of its month, by the "
            "bias (modelled minus measured), root mean square error, modelling efficiency and R² "
            "{statistics}."
        )
    if by_title:
        sentences.append(
            f"The runs were made with RothC Desktop {__version__}, an independent implementation."
        )
    if unknown:
        sentences.append(f"How {in_a_list(unknown)} came about is not on record.")
    paragraph, cited = " ".join(sentences), []
    for key, reference in REFERENCES.items():
        if f"{{{key}}}" in paragraph:
            paragraph = paragraph.replace(f"{{{key}}}", f"({reference.in_text})")
            cited.append(reference.in_full)
    return Methods(paragraph, sorted(cited))
