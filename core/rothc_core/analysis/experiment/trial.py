"""An experiment made ready to run: each plot's years, soil, samples and start."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from ...inputs.experiment import Experiment, Plot
from ...inputs.management import Management
from ...inputs.measurements import Core
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing, span_text
from ...inputs.series import ManagementSeries
from ...inputs.weather import Weather
from ...models.simulation import MODELS
from ..history.carbon import history_carbon, yearly_carbon
from ..replicates import Stock, Stocks, cores_to, reference_mass, stocks_of
from ..stocks import depth_notices, reaching
from . import starts
from .matching import WHOLE_TRIAL, matched, plot_key
from .starts import StartingStock, months_from_start
from .weather import covering

_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_EVEN_YEAR = Management(plant_t_ha=[0.2] * 12, covered=[True] * 12, description="Even plant input")


@dataclass(frozen=True)
class TrialPlot:
    name: str
    treatment: str
    role: str
    series: ManagementSeries
    #: The recorded years that are run.
    years: range
    clay_percent: float
    iom_t_ha: float | None
    start: StartingStock | None
    #: Its plant input and cover before the start.
    pattern: Management
    #: Every sampling of it, the one that set its start, and those that the model is tested against.
    points: Sequence[Stock]
    start_point: Stock | None
    tests: Sequence[Stock]

    def row_of(self, point: Stock) -> int:
        """Where a sampling is among the plot's monthly states."""
        return months_from_start(self.years.start, point.year, point.month)


@dataclass(frozen=True)
class Trial:
    experiment: Experiment
    plots: Sequence[TrialPlot]
    #: With every recorded year.
    weather: Weather
    stocks: Stocks
    notices: Sequence[Notice]


def plot_settings(experiment: Experiment) -> dict[str, Plot]:
    """Each of the history's plots with what is said of it, and with its treatment."""
    said, history = {each.plot: each for each in experiment.plots}, experiment.history
    sampled = {
        core.names.plot: core.names.treatment
        for core in matched(experiment, experiment.samples.cores).cores
        if core.names.treatment
    }
    settings = {}
    for name in history.plots:
        own = said.get(name) or Plot(plot=name)
        treatment = own.treatment or history.treatment(name) or sampled.get(name) or name or "The plot"
        settings[name] = replace(own, treatment=treatment)
    return settings


def _stocks(experiment: Experiment, settings: Mapping[str, Plot]) -> tuple[Stocks, list[Core], list[Notice]]:
    """To the model's depth, if the samples get there."""
    samples, depth_cm = experiment.samples, experiment.weather.soil.depth_cm
    cores, notices = matched(experiment, cores_to(samples, depth_cm))
    cores = [core for core in cores if core.names.plot in settings or core.names.plot == WHOLE_TRIAL]
    if not cores:
        raise InputError("None of the plots in use has a soil sample. Use a plot that has.")
    model_cm = MODELS[experiment.options.model].depth_cm or depth_cm
    if model_cm != depth_cm and samples.has_depths and reaching(cores, model_cm)[0]:
        depth_cm = model_cm
    unseen = {name for name, each in settings.items() if each.role == "validation"}
    known = [core for core in cores if core.names.plot not in unseen] or cores
    given = experiment.reference_mass_t_ha if experiment.equivalent_mass else None
    mass = reference_mass(known, depth_cm, experiment.equivalent_mass, given)
    stocks = stocks_of(samples, cores, depth_cm, lambda core: core.names.plot, mass)
    return stocks, cores, [*notices, *depth_notices(samples.name, depth_cm, model_cm), *stocks.notices]


def _years(experiment: Experiment, series: ManagementSeries) -> range:
    first = (
        series.first_year if experiment.first_year is None else max(series.first_year, experiment.first_year)
    )
    last = series.last_year if experiment.last_year is None else min(series.last_year, experiment.last_year)
    if first > last:
        raise InputError(
            f"{series.name} covers {series.first_year}-{series.last_year}, which leaves no year to run. "
            "Change the start year or the last year.",
            field="first_year",
        )
    return range(first, last + 1)


def _pattern(series: ManagementSeries, years: range) -> Management:
    """The first year that has plant input, without its manure."""
    first = next((year for year in map(series.of, years) if any(year.plant_t_ha)), None)
    if first is None:
        return _EVEN_YEAR
    kept = {
        name: getattr(first, name)
        for name in ("plant_t_ha", "covered", "plant_dpm_share", "subsoil_plant_t_ha")
    }
    return Management(**kept, description="Plant input and cover before the start")


def _start(
    plot: Plot, years: range, settings: Mapping[str, Plot], points: Mapping[str, list[Stock]]
) -> StartingStock | None:
    """A plot that enters the fit borrows nothing from the validation plots."""
    if plot.total_t_ha is not None:
        return StartingStock(plot.total_t_ha, starts.ENTERED)
    own = points.get(plot.plot, [])
    if any(
        abs(months_from_start(years.start, each.year, each.month)) <= starts.AS_NEAR_MONTHS for each in own
    ):
        return starts.starting_stock(years.start, {starts.OWN: own})
    is_fitted = plot.role == "calibration" and bool(own)
    lenders = [each for each in settings.values() if each.role == "calibration" or not is_fitted]
    sources = {
        starts.OWN: own,
        starts.OF_TREATMENT: [
            p for each in lenders if each.treatment == plot.treatment for p in points.get(each.plot, ())
        ],
        starts.OF_TRIAL: [
            p for name in (WHOLE_TRIAL, *(each.plot for each in lenders)) for p in points.get(name, ())
        ],
    }
    return starts.starting_stock(years.start, sources)


def prepare(experiment: Experiment) -> Trial:
    series, every = history_carbon(experiment.history), plot_settings(experiment)
    settings = {name: each for name, each in every.items() if each.role != "unused"}
    if not settings:
        raise InputError("No plot is in use. Choose some for calibration or validation.")
    stocks, cores, notices = _stocks(experiment, settings)
    points: dict[str, list[Stock]] = {}
    for point in stocks.points:
        points.setdefault(point.plot, []).append(point)
    clays: dict[str, list[float]] = {}
    for core in cores:
        if core.clay_percent is not None:
            clays.setdefault(core.names.plot, []).append(core.clay_percent)
    plots, is_measured = [], experiment.start_method in ("measured", "total")
    for name, own in settings.items():
        years, sampled = _years(experiment, series[name]), points.get(name, [])
        start = _start(own, years, settings, points)
        if start is None and experiment.start_method != "pools":
            raise InputError(f"{series[name].name} has no sample to start from. Enter its starting stock.")
        is_own = is_measured and start is not None and start.source == starts.OWN
        start_point = next((each for each in sampled if is_own and start and each[1:3] == start[2:]), None)
        in_run = [
            each
            for each in sampled
            if 0 <= months_from_start(years.start, each.year, each.month) <= 12 * len(years)
        ]
        clay = (
            own.clay_percent,
            experiment.clay_percent,
            fmean(clays.get(name) or [experiment.weather.soil.clay_percent]),
        )
        plots.append(
            TrialPlot(
                name,
                own.treatment or name,
                own.role,
                series[name],
                years,
                next(each for each in clay if each is not None),
                own.iom_t_ha,
                start,
                _pattern(series[name], years),
                sampled,
                start_point,
                [each for each in in_run if each is not start_point],
            )
        )
    weather, filled = covering(
        experiment, range(min(p.years.start for p in plots), max(p.years.stop for p in plots))
    )
    notices += [*filled, *_notices(experiment, plots, points.get(WHOLE_TRIAL, []), clayed=clays.keys())]
    return Trial(experiment, plots, weather, stocks, notices)


def _notices(
    experiment: Experiment, plots: list[TrialPlot], unplaced: list[Stock], *, clayed: Collection[str]
) -> Iterator[Notice]:
    history, samples = experiment.history, experiment.samples
    yield from (*experiment.notices, *experiment.doubts(), *experiment.weather.doubts())
    for plot in plots:
        is_from_the_first = plot.years.start == plot.series.first_year
        yield from (
            each for each in plot.series.doubts() if is_from_the_first or each.topic != "before_the_record"
        )
        yield from plot.series.hemisphere_doubts(experiment.weather)
    for own in experiment.plots:
        yield from (doubt.about(f"Plot {own.plot}") for doubt in own.doubts())
    if gone := [each.plot for each in experiment.plots if each.plot not in history.plots]:
        yield Kind.MISSING.warning(
            f"The experiment has settings for plots that {history.name} lacks: {listing(gone)}."
        )
    whole = range(min(plot.years.start for plot in plots), max(plot.years.stop for plot in plots))
    if shorter := [f"{plot.name} ({span_text(plot.years)})" for plot in plots if plot.years != whole]:
        lacking = sorted({year for plot in plots for year in (whole[0], whole[-1]) if year not in plot.years})
        text = (
            f"{history.name} covers {span_text(whole)}, but these plots lack "
            f"{' or '.join(map(str, lacking))} and so run for less: {listing(shorter)}."
        )
        yield Kind.MISSING.warning(text, "shorter_plots")
    outside = sorted(
        {
            point.year
            for plot in plots
            for point in plot.points
            if point not in plot.tests and point is not plot.start_point
        }
    )
    if outside:
        yield Kind.MISSING.warning(
            f"Samples from outside the years that are run are left out: {listing(outside, 20)}. To use "
            "them, the field history and the run must reach those years.",
            "outside",
        )
    if unplaced:
        years = listing(dict.fromkeys(each.year for each in unplaced))
        yield Kind.MISSING.warning(
            f"{samples.name}: samples that name no plot can only give a start ({years})."
        )
    if experiment.clay_percent is None:
        yield from _clay_notices(experiment, [plot.name for plot in plots], clayed)
    if experiment.first_year is not None and experiment.first_year < whole[0]:
        yield Kind.MISSING.warning(
            f"{history.name} begins in {whole[0]}, so the run does too. Add earlier years to it."
        )
    if experiment.last_year is not None and experiment.last_year > whole[-1]:
        yield Kind.MISSING.warning(
            f"{history.name} ends in {whole[-1]}, so the run does too. Add later years to it."
        )
    if experiment.start_method in ("measured", "total"):
        yield from starts.start_notices(
            {plot.name: (plot.years.start, plot.start) for plot in plots if plot.start}
        )
    if experiment.start_method in ("measured", "equilibrium") and (
        bare := [p.name for p in plots if p.pattern is _EVEN_YEAR]
    ):
        text = (
            f"No plant input is recorded for {listing(filter(None, bare)) or 'the plot'}, so its start is "
            "that of soil under even input and cover."
        )
        yield Notice(text, experiment.start_method == "equilibrium", kind=Kind.ASSUMPTION)


def _clay_notices(experiment: Experiment, plots: list[str], clayed: Collection[str]) -> Iterator[Notice]:
    typed = {each.plot for each in experiment.plots if each.clay_percent is not None}
    usual = f"{experiment.weather.soil.clay_percent:.3g} %"
    lacking = [name for name in plots if name not in clayed and name not in typed]
    if clayed:
        others = f" It has none for {listing(lacking)}, where {usual} is taken." if lacking else ""
        yield Kind.READING.note(
            f"Each plot has the clay content that {experiment.samples.name} gives it.{others}"
        )
    elif lacking:
        yield Kind.ASSUMPTION.note(
            f"Clay is {usual}, as in {experiment.weather.name}. Enter the experiment's own if that differs.",
            "clay",
        )


def treatments_of(trial: Trial) -> list[str]:
    """In the order of the sheet; but a series of rates, such as N 0, N 80 and N 160, in that of its
    numbers.
    """
    names = list(dict.fromkeys(plot.treatment for plot in trial.plots))
    if len({_NUMBER.sub("", name) for name in names}) == 1:
        names.sort(key=lambda name: [float(each) for each in _NUMBER.findall(name)])
    return names


def control_of(trial: Trial) -> str:
    """The treatment that was chosen, else the one with the least carbon input."""
    inputs: dict[str, list[float]] = {}
    for plot in trial.plots:
        totals = list(map(sum, zip(*yearly_carbon(plot.series), strict=True)))[
            plot.years.start - plot.series.first_year :
        ]
        inputs.setdefault(plot.treatment, []).extend(totals[: len(plot.years)])
    if (chosen := trial.experiment.control) is None:
        return min(inputs, key=lambda treatment: fmean(inputs[treatment]))
    found = next((each for each in inputs if each == chosen), None)
    found = found or next((each for each in inputs if plot_key(each) == plot_key(chosen)), None)
    if found is None:
        raise InputError(
            f'The control, "{chosen}", is not a treatment in use. Choose one of: {listing(inputs)}.',
            field="control",
        )
    return found
