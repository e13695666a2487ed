"""Least squares over all of an experiment's calibration plots at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...inputs.experiment import RATE_CONSTANTS, START, Experiment, Fitted, fittable
from ...inputs.glossary import FIELDS
from ...inputs.problems import InputError, counted, located
from ...models.arrays import Array
from ...models.progress import Progress
from ...models.rothc.equations import falloon_iom
from ..estimates import Unknown, estimated
from ..history.carbon import yearly_carbon
from .result import value_label, value_unit, why_not_fitted
from .running import Values, groups_of, run_groups
from .statistics import Pair, fit_of, pairs_of
from .trial import Trial, TrialPlot, plot_settings, prepare, treatments_of

_BOUNDS = {
    "plant_factor": (0, 100),
    "manure_factor": (0, 100),
    "rate_factor": (0.01, 10),
    "dpm_rpm_ratio": (0.01, 100),
}
_STEP = 1e-6  # of a value, for slopes


def _unknown(name: str, guess: float, least: float, most: float) -> Unknown:
    return Unknown(name, value_label(name), value_unit(name), min(max(guess, least), most), most, least)


class _Problem:
    """The unknowns as a vector: the shared values, then any plots' starts."""

    def __init__(self, trial: Trial, names: Sequence[str]) -> None:
        self._entered = trial.experiment.entered_values()
        self.plots = [plot for plot in trial.plots if plot.role == "calibration" and plot.tests]
        if not self.plots:
            raise InputError(
                "No calibration plot has a sample after its start. Choose other plots to calibrate on."
            )
        self._groups = groups_of(trial, self.plots, project=False)
        self._fits_starts = START in names
        # A start that is fitted is no longer set by its sample, which then counts as any other does.
        points = [
            (plot, point)
            for plot in self.plots
            for point in (
                *plot.tests,
                *([plot.start_point] if self._fits_starts and plot.start_point else []),
            )
            if plot.row_of(point) <= 12 * len(plot.years)
        ]
        self._measured = np.array([point.total_t_ha for _, point in points])
        self._rows = [(plot.name, max(0, plot.row_of(point))) for plot, point in points]
        self.shared = [self._shared(name, names) for name in names if name != START]
        self.unknowns = self.shared + [self._start(plot, names) for plot in self.plots if self._fits_starts]
        if len(points) < len(self.unknowns):
            raise InputError(
                f"Fitting {counted(len(self.unknowns), 'value')} needs at least as many samples, and the "
                f"calibration plots have {len(points)}. Fit fewer, or calibrate on more plots."
            )
        self._last: tuple[bytes, Array] = (b"", np.zeros(0))

    def _shared(self, name: str, names: Sequence[str]) -> Unknown:
        entered = self._entered[name]
        if name == "iom_t_ha":
            least_stock = min(plot.start.total_t_ha for plot in self.plots if plot.start)
            most = (0.49 if self._fits_starts else 0.99) * least_stock
            return _unknown(name, falloon_iom(least_stock) if entered is None else entered, 0, most)
        assert entered is not None
        fastest = FIELDS[RATE_CONSTANTS[0]].high
        if name in RATE_CONSTANTS:
            factor = (
                _BOUNDS["rate_factor"][1] if "rate_factor" in names else self._entered["rate_factor"] or 1
            )
            return _unknown(
                name, entered, entered / 10, min(10 * entered, fastest / factor) * (1 - 10 * _STEP)
            )
        least, most = _BOUNDS[name]
        if name == "rate_factor":
            most = min(most, fastest / max(self._entered[each] or 0 for each in RATE_CONSTANTS)) * (
                1 - 10 * _STEP
            )
        return _unknown(name, entered, least, most)

    def _start(self, plot: TrialPlot, names: Sequence[str]) -> Unknown:
        assert plot.start is not None
        stock = plot.start.total_t_ha
        iom = plot.iom_t_ha or (0 if "iom_t_ha" in names else self._entered["iom_t_ha"]) or 0
        return _unknown(f"{START}:{plot.name}", stock, max(stock / 2, iom), min(2 * stock, 2999))

    def values(self, vector: Array) -> Values:
        return self._entered | dict(zip((each.name for each in self.unknowns), vector.tolist(), strict=True))

    def residuals(self, vector: Array) -> Array:
        if self._last[0] != vector.tobytes():
            values, totals = self.values(vector), dict[str, Array]()
            for group in self._groups:
                totals |= zip(
                    (plot.name for plot in group.plots), group.simulate(values).total_t_ha.T, strict=True
                )
            self._last = (
                vector.tobytes(),
                np.array([totals[name][row] for name, row in self._rows]) - self._measured,
            )
        return self._last[1]

    def slopes(self, vector: Array) -> Array:
        """A plot's start moves that plot alone, so one run gives the slopes of all the starts."""
        here, steps, count = (
            self.residuals(vector),
            _STEP * np.maximum(np.abs(vector), 0.01),
            len(self.shared),
        )
        slopes = np.zeros((len(here), len(vector)))
        for index, unit in enumerate(np.eye(count, len(vector))):
            slopes[:, index] = (self.residuals(vector + steps * unit) - here) / steps[index]
        if self._fits_starts:
            places = {plot.name: count + number for number, plot in enumerate(self.plots)}
            columns = np.array([places[name] for name, _ in self._rows])
            moved = self.residuals(vector + steps * (np.arange(len(vector)) >= count))
            slopes[np.arange(len(here)), columns] = (moved - here) / steps[columns]
        return slopes

    def pairs(self, vector: Array) -> list[Pair]:
        return pairs_of(run_groups(self._groups, self.values(vector))[0].values())


def _fit(trial: Trial, names: Sequence[str], tick: Callable[[], None]) -> Fitted:
    from scipy.optimize import least_squares

    problem = _Problem(trial, names)
    guess, most, least = np.array([(each.guess, each.most, each.least) for each in problem.unknowns]).T

    def residuals(vector: Array) -> Array:
        tick()
        return problem.residuals(vector)

    found = least_squares(
        residuals,
        guess,
        problem.slopes,
        bounds=(least, most),
        method="dogbox",
        x_scale=np.maximum(guess, 0.01),
        xtol=1e-8,
        ftol=1e-10,
        max_nfev=100,
    )
    estimates, correlations, doubts = estimated(problem.unknowns, found.x, found.jac, found.fun)
    warnings = [each.text for each in doubts]
    if found.status == 0:
        warnings.append("The fit did not settle, so these are not the best values. Fit fewer.")
    fit, count = fit_of(problem.pairs(found.x)), len(problem.shared)
    return Fitted(
        values={each.name: each.value for each in estimates},
        n=fit["n"],
        rmse=fit["rmse"],
        standard_errors={
            each.name: each.standard_error for each in estimates if each.standard_error is not None
        },
        correlations=() if correlations is None else correlations[:count, :count].round(6).tolist(),
        warnings=warnings,
    )


def calibrate(
    experiment: Experiment,
    names: Sequence[str],
    *,
    leave_one_out: bool = False,
    progress: Progress = lambda fraction: None,
) -> Experiment:
    """The experiment with its `fitted` values. Validation plots never enter the fit.

    `names` are any of plant_factor, manure_factor, rate_factor, dpm_rpm_ratio, k_dpm_per_year and the other
    rate constants, iom_t_ha and start_t_ha. `leave_one_out` also fits without each treatment in turn, and
    tests on that one.
    """
    names = list(dict.fromkeys(map(fittable, names)))
    if not names:
        raise InputError(
            "Nothing is chosen to fit. Choose a value, such as the plant input factor.", field="fit"
        )
    for name in names:
        if reason := why_not_fitted(name, experiment.options.model, experiment.start_method):
            raise InputError(
                f"{value_label(name)} cannot be fitted here. {reason} Leave it out.", field="fit"
            )
    trial = prepare(experiment)
    fitted = _fit(trial, names, lambda: progress(0))
    return replace(
        experiment, fitted=_with_each_left_out(fitted, trial, names, progress) if leave_one_out else fitted
    )


def _with_each_left_out(fitted: Fitted, trial: Trial, names: Sequence[str], progress: Progress) -> Fitted:
    experiment, warnings = trial.experiment, list(fitted.warnings)
    tested = [plot for plot in trial.plots if plot.role == "calibration" and plot.tests]
    treatments = [each for each in treatments_of(trial) if any(plot.treatment == each for plot in tested)]
    if len(treatments) < 2:
        raise InputError(
            "Leaving a treatment out needs at least two among the calibration plots. Calibrate on more."
        )
    manured = {plot.treatment for plot in tested if any(yearly_carbon(plot.series)[1])}
    settings, found, pooled = plot_settings(experiment).values(), {}, list[Pair]()
    for number, treatment in enumerate(treatments, 1):
        unseen = {plot.name for plot in tested if plot.treatment == treatment}
        plots = [replace(each, role="validation") if each.plot in unseen else each for each in settings]
        fold, values = prepare(replace(experiment, plots=plots)), experiment.entered_values()
        free = [name for name in names if name != "manure_factor" or manured != {treatment}]
        if len(free) < len(names):
            warnings.append(
                f"Only {treatment} has manure, so when left out it is tested with the manure factor as "
                "entered."
            )
        with located(f"Without {treatment}"):
            if free:
                values |= _fit(fold, free, partial(progress, number / (len(treatments) + 1))).values
            groups = groups_of(fold, [plot for plot in fold.plots if plot.name in unseen], project=False)
            pairs = pairs_of(run_groups(groups, values)[0].values())
        found[treatment] = _known(fit_of(pairs) | {name: values.get(name) for name in names})
        pooled += pairs
    return replace(fitted, left_out=found | {"": _known(fit_of(pooled))}, warnings=warnings)


def _known(statistics: dict[str, float | None]) -> dict[str, float]:
    return {name: value for name, value in statistics.items() if value is not None}
