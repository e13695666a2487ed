"""Running an experiment, and what comes of it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import Any

import numpy as np
import pandas as pd

from ...inputs.experiment import RATE_CONSTANTS, START, Experiment, Fitted
from ...inputs.glossary import CARBON, FIELDS
from ...inputs.measurements import Measurements
from ...inputs.notices import Kind, Notice, unique
from ...inputs.options import FULL_CENTURY, settings_name
from ...inputs.problems import InputError, listing, span_text, suggestion
from ...inputs.scenario import Scenario
from ...models.century_full.model import bearing_on_it
from ...models.progress import Progress
from ...models.simulation import MODELS
from .running import Group, PlotRun, Values, groups_of, run_groups
from .statistics import HEADINGS, ROLES, Pair, fit_of, pairs_of, statistics_table
from .trial import Trial, control_of, prepare, treatments_of

_ROTHC_ALONE = ("rate_factor", "dpm_rpm_ratio", *RATE_CONSTANTS, "iom_t_ha")
STALE_FIT = Kind.FIT.warning(
    "The inputs have changed since the calibration, so its values are not used. Calibrate again.", "stale_fit"
)


def why_not_fitted(name: str, model: str, start_method: str) -> str | None:
    """Why a value plays no part under this model and start, if it does not."""
    if model == FULL_CENTURY:
        return "CENTURY 4.7 grows its own crops; fit their productivity to the yields instead."
    if name in _ROTHC_ALONE and settings_name(model) != "rothc":
        return "Only RothC has it."
    if name == START and start_method not in ("measured", "total"):
        return "The start is not from a measured stock."
    if name == "iom_t_ha" and start_method == "pools":
        return "The given pools have their own."
    return None


def value_label(name: str) -> str:
    kind, _, plot = name.partition(":")
    if kind == START:
        return f"Starting stock of {plot}" if plot else "Starting stock"
    return FIELDS[name].label


def value_unit(name: str) -> str:
    return CARBON if name.startswith(START) else FIELDS[name].unit


def _values(experiment: Experiment, fitted: Fitted | None) -> Values:
    return experiment.entered_values() | dict(fitted.values if fitted else {})


def _row_name(group: str, name: str) -> str:
    if group == "left out":
        return f"Left out: {name or 'each in turn'}"
    return {"plot": f"Plot {name}".strip(), "treatment": name}.get(group, group.title())


@dataclass(frozen=True)
class ExperimentResult:
    """What `run_experiment` returns. `fitted` is the experiment's calibration, if that still holds."""

    experiment: Experiment
    fitted: Fitted | None
    #: The treatment that differences are from.
    control: str
    notices: tuple[Notice, ...]
    trial: Trial = field(repr=False)
    runs: Sequence[PlotRun] = field(repr=False)

    @property
    def values(self) -> Values:
        """The values that it was run with."""
        return _values(self.experiment, self.fitted)

    @property
    def title(self) -> str:
        path = self.experiment.path
        return self.experiment.description or (path.stem if path else "Experiment")

    @property
    def treatments(self) -> list[str]:
        return treatments_of(self.trial)

    @cached_property
    def pair_rows(self) -> list[Pair]:
        return pairs_of(self.runs)

    @property
    def pairs(self) -> pd.DataFrame:
        """Each sampling that the model is tested against, with the modelled stock."""
        return pd.DataFrame(self.pair_rows, columns=Pair._fields)

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """A row for each `group` and `name`. A statistic that the data cannot support is None."""
        left_out = self.fitted.left_out if self.fitted else {}
        treatments = {
            run.plot.treatment for run in self.runs if run.plot.role == "calibration" and run.plot.tests
        }
        return statistics_table(
            self.runs,
            self.pair_rows,
            self.treatments,
            self.control,
            left_out if set(left_out) == {"", *treatments} else {},
        )

    @cached_property
    def uncalibrated(self) -> ExperimentResult | None:
        """The experiment with its values as entered, if it is calibrated and those can be run."""
        with suppress(InputError):
            return run_experiment(replace(self.experiment, fitted=None)) if self.fitted else None
        return None

    def named_statistics(self) -> pd.DataFrame:
        """`statistics` for reading: the widest groups first, each named in full.

        A plot that is its own treatment has one row.
        """
        order = [*ROLES, "all", "left out", "treatment", "plot"]
        alone = {run.plot.name for run in self.runs if run.plot.name == run.plot.treatment}
        alone -= {run.plot.treatment for run in self.runs if run.plot.name != run.plot.treatment}
        rows = [
            [_row_name(group, name), *values]
            for group, name, *values in sorted(
                self.statistics.to_numpy().tolist(), key=lambda row: order.index(row[0])
            )
            if group != "plot" or name not in alone
        ]
        return pd.DataFrame(rows, columns=list(HEADINGS)[1:], dtype=object)

    def folds(self) -> pd.DataFrame:
        """The values that were fitted without each treatment in turn."""
        folds = {
            name: values for name, values in (self.fitted.left_out if self.fitted else {}).items() if name
        }
        names = [name for name in self.values if any(name in values for values in folds.values())]
        rows = [[treatment, *(values.get(name) for name in names)] for treatment, values in folds.items()]
        return pd.DataFrame(rows, columns=["Fitted without", *map(value_label, names)], dtype=object)

    def summary(self) -> dict[str, dict[str, Any]]:
        """The statistics of "calibration", "validation" and "all"."""
        rows = (dict(zip(HEADINGS, row, strict=True)) for row in self.statistics.to_numpy())
        return {
            row["group"]: {name: value for name, value in row.items() if name not in ("group", "name")}
            for row in rows
            if row["group"] in (*ROLES, "all")
        }

    def table(self, *, monthly: bool = False) -> pd.DataFrame:
        """`plot, year, month, total_t_ha` and the pools: at the start and each December, or every month."""
        parts = []
        for run in self.runs:
            year, month = np.divmod(12 * run.plot.years.start - 1 + np.arange(len(run.total_t_ha)), 12)
            columns = {"year": year, "month": month + 1, "total_t_ha": run.total_t_ha, **run.pools}
            parts.append(pd.DataFrame({"plot": run.plot.name, **columns}).iloc[:: 1 if monthly else 12])
        return pd.concat(parts, ignore_index=True)

    def estimates(self) -> pd.DataFrame:
        """Each fitted value with its standard error, and its correlation with each of the others."""
        fitted = self.fitted or Fitted(values={}, n=0, rmse=0)
        shared = [name for name in fitted.values if not name.startswith(START)]
        correlations = dict(zip(shared, fitted.correlations if len(shared) > 1 else (), strict=False))
        rows = [
            [
                value_label(name),
                value,
                fitted.standard_errors.get(name),
                value_unit(name),
                *correlations.get(name, [None] * len(correlations)),
            ]
            for name, value in fitted.values.items()
        ]
        headings = [
            "Fitted",
            "Value",
            "Standard error",
            "Unit",
            *(f"Correlation with {value_label(name)}" for name in correlations),
        ]
        return pd.DataFrame(rows, columns=headings, dtype=object)

    def changes(self) -> pd.DataFrame:
        """Each treatment's mean stock at the start, at the end of the record and of any projection.

        A difference from the control is for the same year, and is None where the control has no such year.
        """
        runs: dict[str, list[PlotRun]] = {name: [] for name in self.treatments}
        for run in self.runs:
            runs[run.plot.treatment].append(run)
        later = self.experiment.projection.years if self.experiment.projection else 0

        def at_the_end(own: list[PlotRun], more: int) -> tuple[str, float, float | None]:
            years = [run.plot.years[-1] + more for run in own]
            stock = fmean(run.in_december(year) for run, year in zip(own, years, strict=True))
            pairs = [(run, year) for run in runs[self.control] for year in years]
            has_control = all(run.plot.years[0] <= year <= run.plot.years[-1] + more for run, year in pairs)
            over = stock - fmean(run.in_december(year) for run, year in pairs) if has_control else None
            over = over and round(over, 10) + 0.0  # else the control differs from itself by a rounding error
            return span_text(range(min(years), max(years) + 1)), stock, over

        rows = [
            [
                name,
                len(own),
                fmean(run.total_t_ha[0] for run in own),
                *at_the_end(own, 0),
                *at_the_end(own, later),
            ]
            for name, own in runs.items()
        ]
        headings = ["Treatment", "Plots", f"Start ({CARBON})"]
        headings += ["Recorded to", f"End of record ({CARBON})", f"Over control ({CARBON})"]
        headings += ["Projected to", f"End of projection ({CARBON})", f"Over control then ({CARBON})"]
        table = pd.DataFrame(rows, columns=headings, dtype=object)
        return table if later else table.iloc[:, :-3]

    def scenario(self, plot: str) -> Scenario:
        """A plot as an ordinary scenario, which gives the same result."""
        plots = {each.name: each for each in self.trial.plots}
        if plot not in plots:
            raise InputError(f'There is no plot "{plot}" in use. {suggestion(plot, plots)}')
        found = Group(self.trial, [plots[plot]], project=True).scenario(plots[plot], self.values)
        return replace(found, description=f"{self.title}, plot {plot}" if plot else self.title)

    def measurements(self, plot: str) -> Measurements | None:
        """A plot's points, if it has any."""
        stocks = self.trial.stocks
        return stocks.measurements(plot) if any(point.plot == plot for point in stocks.points) else None


def _applies(experiment: Experiment, fitted: Fitted) -> bool:
    names = (name.partition(":")[0] for name in fitted.values)
    return not any(why_not_fitted(name, experiment.options.model, experiment.start_method) for name in names)


def _still_holds(fitted: Fitted, runs: Sequence[PlotRun]) -> bool:
    """Any change that bears on a calibration shows in how well its values fit."""
    now = fit_of(pairs_of(run for run in runs if run.plot.role == "calibration"))
    return now["n"] == fitted.n and math.isclose(now["rmse"] or 0, fitted.rmse, rel_tol=1e-7, abs_tol=1e-8)


def run_experiment(experiment: Experiment, progress: Progress | None = None) -> ExperimentResult:
    """Run every plot that is in use, with the fitted values if there are any, and through any projection."""
    trial = prepare(experiment)
    groups, entered = groups_of(trial, trial.plots, project=True), experiment.entered_values()
    fitted, runs, notices = experiment.fitted, None, list[Notice]()
    if fitted and _applies(experiment, fitted):
        with suppress(InputError):  # as when a new start is below the fitted IOM
            runs, notices = run_groups(groups, entered | dict(fitted.values))
    if not (fitted and runs and _still_holds(fitted, list(runs.values()))):
        runs, notices = run_groups(groups, entered, progress)
        notices += [STALE_FIT] if fitted else []
        fitted = None
    notices += [*trial.notices, *_about_the_values(experiment, fitted)]
    if experiment.options.model == FULL_CENTURY:
        notices = bearing_on_it(notices)
    ordered = [runs[plot.name] for plot in trial.plots]
    return ExperimentResult(experiment, fitted, control_of(trial), unique(notices), trial, ordered)


def calibration_scenarios(experiment: Experiment) -> list[Scenario]:
    """Each calibration plot over its recorded years, with the values as entered."""
    trial = prepare(experiment)
    if not (plots := [plot for plot in trial.plots if plot.role == "calibration"]):
        raise InputError("No plot is for calibration. Give at least one that role.")
    groups = groups_of(trial, plots, project=False)
    return [group.scenario(plot, experiment.entered_values()) for group in groups for plot in group.plots]


def _about_the_values(experiment: Experiment, fitted: Fitted | None) -> Iterator[Notice]:
    yield from map(Kind.FIT.warning, fitted.warnings if fitted else ())
    values, model = _values(experiment, fitted), experiment.options.model
    if MODELS[model].has_iom and values["iom_t_ha"] is None and experiment.start_method != "pools":
        yield Kind.ESTIMATE.note(
            "IOM is estimated from the starting stock (Falloon et al. 1998), unless a plot has its own."
        )
    if settings_name(model) != "rothc" and experiment.rate_factor != 1:
        yield Kind.MISSING.warning("Only RothC uses the rate factor; this model leaves it out.")
    entered = [
        name
        for name in ("plant_factor", "manure_factor")
        if values[name] != 1
        and not (fitted and name in fitted.values)
        and (name, model) != ("plant_factor", FULL_CENTURY)
    ]
    if entered:
        words = listing(f"{value_label(name).lower()} × {values[name]:.4g}" for name in entered)
        yield Kind.ASSUMPTION.note(f"The recorded inputs are scaled as entered: {words}.")
