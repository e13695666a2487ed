"""The sentences about an experiment."""

from __future__ import annotations

from dataclasses import replace
from statistics import fmean

from ....analysis.experiment import starts
from ....analysis.experiment.result import ExperimentResult, value_label
from ....analysis.history.carbon import yearly_carbon
from ....analysis.weather_years import RECENT_YEARS, years_of
from ....inputs.experiment import START
from ....inputs.options import FULL_CENTURY
from ....inputs.problems import counted, years_text
from ....models.simulation import MODELS
from . import common
from .common import RATE, STOCK, Sentences, in_a_list, span, split_words, weather_words

_STOCKS = {
    starts.OWN: "its own measured stock",
    starts.OF_TREATMENT: "the mean measured stock of its treatment",
    starts.OF_TRIAL: "the mean measured stock of the experiment",
    starts.ENTERED: "a stock entered for it",
}


def _start(result: ExperimentResult) -> Sentences:
    experiment, model = result.experiment, result.experiment.options.model
    fitted = result.fitted.values if result.fitted else {}
    stocks = [
        "a fitted stock" if f"{START}:{plot.name}" in fitted else _STOCKS[plot.start.source]
        for plot in (each.plot for each in result.runs)
        if plot.start
    ]
    stock = " or ".join(dict.fromkeys(stocks))
    ways = {
        "measured": f"from {stock}, shared among the pools as at equilibrium",
        "total": f"from {stock}, shared among the pools by {split_words(model)}",
        "equilibrium": "at equilibrium under its first year's plant input",
        "pools": "from the same given pools",
    }
    if model == FULL_CENTURY:
        ways |= {
            "measured": ways["total"],
            "equilibrium": "as spun up",
            "pools": "from the total of the given pools",
        }
    said = {"start": f"Each plot started {ways[experiment.start_method]}."}
    if MODELS[model].has_iom and experiment.start_method != "pools":
        common_way = "fitted" if "iom_t_ha" in fitted else "given"
        if result.values["iom_t_ha"] is None:
            common_way = "estimated from its stock {falloon}"
        how = " or ".join(
            dict.fromkeys(common_way if each.plot.iom_t_ha is None else "given" for each in result.runs)
        )
        amounts = span((each.pools["iom_t_ha"][0] for each in result.runs), ".2f")
        said["iom"] = f"Each plot's inert organic matter ({amounts} {STOCK}) was {how}."
    return said


def _treatments(result: ExperimentResult, role: str) -> str:
    """Those of a role's plots, where that is what sets the roles apart."""
    roles = {(each.plot.treatment, each.plot.role) for each in result.runs}
    own = [name for name in result.treatments if (name, role) in roles]
    return f" ({in_a_list(own)})" if len(roles) == len(result.treatments) and len(own) <= 6 else ""


def _inputs(result: ExperimentResult) -> Sentences:
    means = [
        [
            fmean(values[year - plot.series.first_year] for year in plot.years)
            for values in yearly_carbon(plot.series)
        ]
        for plot in (each.plot for each in result.runs)
    ]
    plant, manure = (span(values, ".2f") for values in zip(*means, strict=True))
    return {
        "inputs": f"Before any factor, a plot's mean input was {plant} {RATE} from plants and {manure} from "
        "manure or other amendments."
    }


def _filled(result: ExperimentResult) -> Sentences:
    experiment, recorded = result.experiment, years_of(result.experiment.weather)
    if not experiment.missing_weather:
        return {}
    lacking = [year for each in result.runs for year in each.plot.years if recorded and year not in recorded]
    what = (
        f"The years {years_text(lacking)}, and any gaps in the weather,"
        if lacking
        else "Any gaps in the weather"
    )
    return {"filled": f"{what} were given long-term monthly means."}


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
        is_century = result.experiment.options.model == FULL_CENTURY
        return said | {"fit": f"No value was fitted{' to soil carbon' if is_century else ''}."}
    values = []
    for name, value in fitted.values.items():
        error = (
            f", standard error {fitted.standard_errors[name]:.2g}" if name in fitted.standard_errors else ""
        )
        label = value_label(name)
        label = label if label[:2].isupper() else label[0].lower() + label[1:]
        values.append(
            "their starting stocks" if name.startswith(START) else f"the {label} ({value:.3g}{error})"
        )
    plots = {
        role: sum(each.plot.role == role and bool(each.plot.tests) for each in result.runs) for role in totals
    }
    fits_starts = any(name.startswith(START) for name in fitted.values)  # then the first samplings count too
    samplings = "all samplings" if fits_starts else counted(fitted.n, "sampling")
    said["fit"] = (
        f"Unweighted least squares on {samplings} of "
        f"{counted(plots['calibration'], 'plot')}{_treatments(result, 'calibration')} gave "
        f"{in_a_list(values)}."
    )
    if plots["validation"]:
        said["validation"] = (
            f"The fit was tested on {counted(totals['validation']['n'], 'sampling')} of "
            f"{counted(plots['validation'], 'other plot')}{_treatments(result, 'validation')}."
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
    recent = f"the last years of the record ({RECENT_YEARS} at most)"
    weather = "the mean weather of" if projection.future_weather == "means" else "the weather of"
    weather = "weather supplied for those years" if projection.weather else f"{weather} {recent}"
    if result.experiment.weather.first_year is None and not projection.weather:
        weather = "the same weather"
    trend = f", with a trend of {projection.trend}" if projection.trend else ""
    return {
        "projection": f"Each plot was then projected for {counted(projection.years, 'year')}, repeating "
        f"{land}, under {weather}{trend}."
    }


def of_experiment(result: ExperimentResult) -> Sentences:
    experiment, plots, stocks = result.experiment, [each.plot for each in result.runs], result.trial.stocks
    model, lands = experiment.options.model, [plot.series.of(year) for plot in plots for year in plot.years]
    years = span(year for plot in plots for year in (plot.years[0], plot.years[-1]))
    said = common.of_model(replace(result.scenario(plots[0].name), options=experiment.options)) | {
        "plots": f"The runs covered {counted(len(plots), 'plot')} of "
        f"{counted(len(result.treatments), 'treatment')} in {years}.",
        "soil": f"The soil had {span((plot.clay_percent for plot in plots), '.3g')} % clay.",
        "weather": f"The weather was {weather_words(experiment.weather)}.",
    }
    said |= _filled(result)
    said |= common.of_sources([experiment.weather], model) | _start(result)
    if model != FULL_CENTURY:
        said |= common.of_yields([experiment.history]) | _inputs(result)
    said |= common.of_ratio([result.values["dpm_rpm_ratio"] or 0], lands, model)
    said |= common.of_management(lands, model, result.notices) | common.of_samples(result.notices)
    if mass := stocks.reference_mass_t_ha:
        said["mass"] = f"Measured stocks were for an equivalent soil mass of {mass:.0f} t ha⁻¹."
    return said | _calibration(result) | _projection(result)
