"""Each plot as an ordinary scenario, and all of them run together as the sites of one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle, islice
from typing import Any, NamedTuple

import numpy as np

from ...inputs.experiment import RATE_CONSTANTS, START
from ...inputs.management import Management
from ...inputs.notices import Kind, Notice, of_runs
from ...inputs.options import FULL_CENTURY, settings_name
from ...inputs.problems import InputError, counted, span_text, suggestion
from ...inputs.scenario import Equilibrium, Period, Scenario, SplitTotal, Start
from ...inputs.series import ManagementSeries
from ...inputs.weather import Weather
from ...models.arrays import Array
from ...models.century_full import table as century_table
from ...models.century_full.model import run_century, yield_notices
from ...models.drivers import land_of
from ...models.progress import Progress, part_of
from ...models.result import high_total_doubts
from ...models.rothc.equations import falloon_iom
from ...models.simulation import Simulation, simulate
from ...models.site_scenario import site_scenario
from ...models.sites import SiteError, Sites
from ..carrying_on import CARRIED_ON, USUAL_REPEAT_YEARS
from ..history.carbon import history_carbon, repeated_years
from ..weather_years import mean_of
from .trial import Trial, TrialPlot
from .weather import normal_years, projected

#: What `Experiment.entered_values` gives, with any fitted values in their place.
Values = Mapping[str, float | None]


class Future(NamedTuple):
    weather: Weather
    #: By plot.
    series: dict[str, ManagementSeries]


class Group:
    """Plots that have the same years, and so can run together."""

    def __init__(self, trial: Trial, plots: Sequence[TrialPlot], *, project: bool) -> None:
        self.trial, self.plots, self.years = trial, plots, plots[0].years
        self._experiment = experiment = trial.experiment
        self.notices: list[Notice] = []
        self._has_equilibrium = experiment.start_method in ("measured", "equilibrium")
        self._normal = experiment.weather
        if self._has_equilibrium and (normal := normal_years(experiment.weather, self.years.start)):
            self._normal = mean_of(experiment.weather, normal)
            state = "a spin-up" if experiment.options.model == FULL_CENTURY else "an equilibrium"
            text = (
                f"The pools at the start are those of {state} under the mean weather of {span_text(normal)}."
            )
            self.notices.append(Kind.ASSUMPTION.note(text, "start_weather"))
        self._future = self._projected() if project and experiment.projection else None
        self._land = land_of([self._years_of(plot) for plot in plots])

    def _projected(self) -> Future:
        projection = self._experiment.projection
        assert projection is not None
        coming = range(self.years.stop, self.years.stop + projection.years)
        weather, words = projected(self._experiment.weather, projection, coming)
        count = projection.repeat_years or min(USUAL_REPEAT_YEARS, len(self.years))
        if count > len(self.years):
            raise InputError(
                f"There are only {counted(len(self.years), 'year')} to repeat. Enter fewer.",
                field="repeat_years",
            )
        repeated = span_text(self.years[-count:])
        if projection.management:
            same, what = [projection.management], f"has the land management of {projection.management.name}"
            self.notices += projection.management.doubts()
        elif (like := projection.like_plot) is not None:
            series = history_carbon(self._experiment.history)
            if like not in series:
                raise InputError(
                    f'There is no plot "{like}" for the others to follow. {suggestion(like, series)}'
                )
            last = min(self.years[-1], series[like].last_year)
            same = repeated_years(series[like], count, max(last, series[like].first_year))
            what = f"repeats the last {counted(len(same), 'year')} of plot {like}"
        else:
            same, what = [], f"repeats its own management of {repeated}"
        text = f"In {span_text(coming)}, each plot {what}. The weather is {words}."
        self.notices += [Kind.ASSUMPTION.note(text, CARRIED_ON), *projection.trend.doubts()]
        self.notices += projection.weather.doubts() if projection.weather else ()
        later = {}
        for plot in self.plots:
            years = list(
                islice(cycle(same or repeated_years(plot.series, count, self.years[-1])), len(coming))
            )
            later[plot.name] = ManagementSeries(
                first_year=coming.start, years=years, description="Projection"
            )
        return Future(weather, later)

    def _years_of(self, plot: TrialPlot) -> list[Management]:
        years = [plot.pattern] if self._has_equilibrium else []
        years += map(plot.series.of, self.years)
        if self._future:
            years += self._future.series[plot.name].years
        return years

    def _stock_and_iom(self, plot: TrialPlot, values: Values) -> tuple[float | None, float | None]:
        """What the start is given. IOM is None where it is to be Falloon's for that stock."""
        method = self._experiment.start_method
        if method == "pools" or plot.start is None:
            return None, None
        total = values.get(f"{START}:{plot.name}") or plot.start.total_t_ha
        iom = values["iom_t_ha"] if plot.iom_t_ha is None else plot.iom_t_ha
        if method == "equilibrium":
            return None, falloon_iom(total) if iom is None else iom
        return total, iom

    def _start(self, plot: TrialPlot, values: Values) -> Start:
        experiment, (total, iom) = self._experiment, self._stock_and_iom(plot, values)
        if experiment.pools and experiment.start_method == "pools":
            return experiment.pools
        if total and experiment.start_method == "total":
            return SplitTotal(total_t_ha=total, iom_t_ha=iom)
        shared: dict[str, Any] = {name: values[name] for name in ("dpm_rpm_ratio", "plant_factor")}
        if total:  # the start's own input is scaled to hold it, whatever the factor
            del shared["plant_factor"]
        return Equilibrium(
            weather=self._normal,
            management=plot.pattern,
            total_t_ha=total,
            iom_t_ha=iom,
            scale_periods=False,
            **shared,
        )

    def _scenario(self, plot: TrialPlot, values: Values) -> Scenario:
        """On the soil of the weather."""
        shared: dict[str, Any] = {
            name: values[name] for name in ("plant_factor", "manure_factor", "dpm_rpm_ratio")
        }
        periods = [
            Period(years=len(self.years), weather=self.trial.weather, management=plot.series, **shared)
        ]
        if future := self._future:
            later = future.series[plot.name]
            periods.append(
                Period(
                    years=len(later.years),
                    weather=future.weather,
                    management=later,
                    label="Projection",
                    **shared,
                )
            )
        options, factor = self._experiment.options, values["rate_factor"] or 1.0
        if settings_name(options.model) == "rothc":
            rates: dict[str, Any] = {name: (values[name] or 0.0) * factor for name in RATE_CONSTANTS}
            options = replace(options, rothc=replace(options.rothc, **rates))
        return Scenario(
            start=self._start(plot, values), first_year=self.years.start, periods=periods, options=options
        )

    def scenario(self, plot: TrialPlot, values: Values) -> Scenario:
        """The ordinary scenario that one of the plots amounts to."""
        scenario = self._scenario(plot, values)
        if plot.clay_percent == self._experiment.weather.soil.clay_percent:
            return scenario
        return site_scenario(scenario, Sites(clay_percent=np.array([plot.clay_percent])))

    def simulate(self, values: Values) -> Simulation:
        total, iom = np.array([self._stock_and_iom(plot, values) for plot in self.plots], dtype=float).T
        clay = np.array([plot.clay_percent for plot in self.plots])
        sites = Sites(len(self.plots), clay_percent=clay, total_t_ha=total, iom_t_ha=iom, land=self._land)
        try:
            return simulate(self._scenario(self.plots[0], values), sites, radiocarbon=False)
        except SiteError as error:
            site, reason = next(iter(error.reasons.items()))
            raise InputError(f"{self.plots[site].series.name}: {reason}") from None


def groups_of(trial: Trial, plots: Sequence[TrialPlot], *, project: bool) -> list[Group]:
    alike: dict[range, list[TrialPlot]] = {}
    for plot in plots:
        alike.setdefault(plot.years, []).append(plot)
    return [Group(trial, each, project=project) for each in alike.values()]


class PlotRun(NamedTuple):
    """A plot's state at its start, and then at the end of each month."""

    plot: TrialPlot
    total_t_ha: Array
    #: By their names in a result.
    pools: dict[str, Array]

    def in_december(self, year: int) -> float:
        return float(self.total_t_ha[12 * (year + 1 - self.plot.years.start)])

    def modelled(self) -> list[float]:
        """At each sampling that it is tested against."""
        return self.total_t_ha[[self.plot.row_of(point) for point in self.plot.tests]].tolist()


def _run_each_alone(
    groups: Sequence[Group], values: Values, progress: Progress | None
) -> tuple[dict[str, PlotRun], list[Notice]]:
    """Under the whole of CENTURY."""
    plots = [(group, plot) for group in groups for plot in group.plots]
    runs, said = {}, {}
    for done, (group, plot) in enumerate(plots):
        found = run_century(group.scenario(plot, values), part_of(progress, done, len(plots)))
        columns = century_table.states(found.course)
        runs[plot.name] = PlotRun(plot, total := columns.pop("total_t_ha"), columns)
        start = Kind.ASSUMPTION.note(f"Start: {found.start_method}.")
        said[f"Plot {plot.name}".strip()] = [
            *group.notices,
            *found.notices,
            *high_total_doubts(total),
            start,
            *yield_notices(found.yields),
        ]
    return runs, list(of_runs(said))


def run_groups(
    groups: Sequence[Group], values: Values, progress: Progress | None = None
) -> tuple[dict[str, PlotRun], list[Notice]]:
    if groups[0].trial.experiment.options.model == FULL_CENTURY:
        return _run_each_alone(groups, values, progress)
    runs, notices = {}, list[Notice]()
    for group in groups:
        found = group.simulate(values)
        notices += [*group.notices, *found.model.notices(), *high_total_doubts(found.total_t_ha)]
        for site, plot in enumerate(group.plots):
            pools = {
                f"{name}_t_ha": found.carbon[index, :, site] for index, name in enumerate(found.model.pools)
            }
            if found.model.has_iom:
                pools["iom_t_ha"] = np.full(len(found.total_t_ha), found.iom_t_ha[site])
            runs[plot.name] = PlotRun(plot, found.total_t_ha[:, site], pools)
    return runs, notices
