"""Fitting plant input, starting carbon and IOM to a series of measurements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..inputs.glossary import CARBON, FIELDS
from ..inputs.measurements import Measurements
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError, listing
from ..inputs.scenario import Equilibrium, Pools, Scenario, SplitTotal
from ..models.arrays import Array
from ..models.result import Result, plant_factors, run
from ..models.simulation import MODELS, simulate, stepped_model
from .changes import Change, derived, with_start_factor_fixed
from .estimates import Estimate, Unknown, estimated
from .items import ITEMS
from .statistics import Evaluation, evaluate_all

_TYPICAL_ERRORS = {"total_t_ha": 1.0, "delta14c_permil": 10.0}  # to begin with, where no point has one


@dataclass(frozen=True)
class Fit:
    """The fitted run (its `scenario` is ready to save), the estimates, and the statistics before
    and after.
    """

    result: Result
    estimates: tuple[Estimate, ...]
    before: tuple[Evaluation, ...]
    after: tuple[Evaluation, ...]
    notices: tuple[Notice, ...]

    def __getitem__(self, name: str) -> Estimate:
        return {estimate.name: estimate for estimate in self.estimates}[name]

    @property
    def entered_input_factors(self) -> tuple[Estimate, ...]:
        """What multiplies the plant input as entered in the fitted periods, with any earlier scaling."""
        return tuple(each for estimate in self.estimates for each in estimate.overall)


class _Unknowns:
    """The unknowns as a vector of values that must not be negative, and the scenario that they make."""

    def __init__(self, scenario: Scenario, groups: list[list[int]], start: bool, iom: bool) -> None:
        self.base = with_start_factor_fixed(scenario) if start or iom else scenario
        self.groups, self.fits_start = groups, start
        first = simulate(self.base, monthly=False, radiocarbon=False)
        self._iom = float(first.iom_t_ha[0])
        self._active = float(first.total_t_ha[0, 0]) - self._iom
        factors = [each.plant_factor for each in self.base.conditions()]
        most, self.each = 500 / max(1.0, *factors), list[Unknown]()
        for group in groups:
            name, label = "input_factor", "Plant input factor"
            if len(groups) > 1:
                name, label = f"{name}_{group[0] + 1}", f"{label}, period {listing(n + 1 for n in group)}"
            self.each.append(Unknown(name, label, "×", 1.0, most))
        if start:  # it is fitted as a factor on the active pools
            most = min(500 / max(1.0, factors[0]), 1500 / max(self._active, 1))
            self.each.append(Unknown("start_total_t_ha", "Starting carbon", CARBON, 1.0, most))
        if iom:
            self.each.append(
                Unknown("iom_t_ha", "IOM", CARBON, max(self._iom, 0.1), 0.99 * FIELDS["iom_t_ha"].high)
            )
        self.guess = np.array([each.guess for each in self.each])
        self.upper = np.maximum([each.most for each in self.each], self.guess * 1.001)

    def scenario(self, values: Array) -> Scenario:
        periods, start = list(self.base.periods), self.base.start
        for group, factor in zip(self.groups, values, strict=False):
            for index in group:
                periods[index] = Change(plant_factor=factor).applied_to(periods[index])
        rest = list(values[len(self.groups) :])
        if rest:
            scale = rest.pop(0) if self.fits_start else 1.0
            iom = rest.pop() if rest else self._iom
            has_iom = MODELS[self.base.options.model].has_iom  # if not, the scenario's IOM is left for RothC
            if isinstance(start, Equilibrium):
                start = replace(
                    start,
                    plant_factor=start.plant_factor * scale,
                    iom_t_ha=iom if has_iom else start.iom_t_ha,
                )
            elif isinstance(start, Pools):
                start = start.scaled(scale, iom if has_iom else start.iom_t_ha * scale)
            else:
                start = SplitTotal(
                    total_t_ha=max(0.001, self._active * scale + iom),
                    iom_t_ha=iom if has_iom else start.iom_t_ha,
                )
        return replace(self.base, start=start, periods=periods)

    def reported(self, values: Array) -> Array:
        """The values as the user wants them: the start as total carbon, not as a factor."""
        reported = np.array(values)
        if self.fits_start:
            alone = simulate(self.scenario(values), monthly=False, radiocarbon=False)
            reported[len(self.groups)] = alone.total_t_ha[0, 0]
        return reported


def fit(
    scenario: Scenario,
    measurements: Measurements,
    *,
    plant_input: bool | Sequence[Sequence[int]] = True,
    start: bool = False,
    iom: bool = False,
) -> Fit:
    """Least-squares fit to measured total carbon and Δ14C.

    `plant_input`: True for one factor on all periods, or groups of period numbers (from 1) with a factor
    each. `start` fits the starting carbon, and `iom` the IOM, which needs radiocarbon.
    """
    stepped_model(scenario, "be fitted to soil carbon (its crops can be fitted to yields, in its settings)")
    before = evaluate_all(run(scenario), measurements)
    used = [evaluation for evaluation in before if evaluation.statistics.n]
    groups = _groups(scenario, plant_input)
    count, wanted = sum(each.statistics.n for each in used), len(groups) + start + iom
    if not wanted:
        raise InputError("Nothing is chosen to fit. Choose the plant input, the starting carbon or IOM.")
    if count < wanted:
        raise InputError(
            f"Fitting {wanted} unknown(s) needs at least as many measurements within the run "
            f"({scenario.first_year}-{scenario.last_year}); there are {count}. Add measurements or fit less."
        )
    has_radiocarbon = any(each.item != "total_t_ha" for each in used)
    if iom and not (MODELS[scenario.options.model].has_iom and has_radiocarbon):
        raise InputError(
            "IOM can be fitted only under RothC, and only to radiocarbon. Add Δ14C measurements."
        )
    unknowns = _Unknowns(scenario, groups, start, iom)
    values, jacobian, misfit, weighting = _solve(unknowns, used)
    bounded = [each._replace(most=most) for each, most in zip(unknowns.each, unknowns.upper, strict=True)]
    estimates, _, doubts = estimated(bounded, values, jacobian, misfit, unknowns.reported)
    estimates = _with_overall_factors(estimates, groups, scenario)
    result = run(derived(unknowns.scenario(values), "fitted"))
    after = evaluate_all(result, measurements)
    notices = [*doubts, *weighting, *result.notices, *(notice for each in after for notice in each.notices)]
    return Fit(result, estimates, tuple(before), tuple(after), unique(notices))


def _groups(scenario: Scenario, plant_input: bool | Sequence[Sequence[int]]) -> list[list[int]]:
    count = len(scenario.periods)
    if isinstance(plant_input, bool):
        return [list(range(count))] if plant_input and count else []
    numbers = [number for group in plant_input for number in group]
    has_repeats, has_empty_group = len(set(numbers)) < len(numbers), not all(plant_input)
    if has_repeats or has_empty_group or not all(1 <= n <= count for n in numbers):
        raise InputError(f"The scenario has periods 1 to {count}. Name each of them at most once.")
    return [[number - 1 for number in group] for group in plant_input]


def _with_overall_factors(
    estimates: Sequence[Estimate], groups: list[list[int]], scenario: Scenario
) -> tuple[Estimate, ...]:
    """The estimates, of which the first are the factors on `groups`, with the factors that they end in."""
    count = len(scenario.periods)
    earlier = plant_factors(scenario)[-count:]

    def overall(fitted: Estimate, numbers: list[int]) -> Estimate:
        scale = earlier[numbers[0] - 1]
        label = "Plant input factor"
        if len(numbers) < count:
            label += f", period {listing(numbers)}"
        error = None if fitted.standard_error is None else scale * fitted.standard_error
        interval = fitted.interval and (scale * fitted.interval[0], scale * fitted.interval[1])
        name = "entered_input_factor" if len(numbers) == count else f"entered_input_factor_{numbers[0]}"
        return Estimate(name, label, "×", scale * fitted.value, error, interval, periods=tuple(numbers))

    factors = []
    for fitted, group in zip(estimates, groups, strict=False):
        alike: dict[float, list[int]] = {}
        for index in group:
            alike.setdefault(earlier[index], []).append(index + 1)
        factors.append(
            replace(
                fitted,
                periods=tuple(index + 1 for index in group),
                overall=tuple(overall(fitted, numbers) for numbers in alike.values()),
            )
        )
    return (*factors, *estimates[len(groups) :])


def _errors(evaluation: Evaluation) -> tuple[Array | None, list[Notice]]:
    """The error that weights each point; None if no point has one.

    A point whose error is missing or 0 takes the largest of the others, so that it never outweighs them.
    """
    pairs, item = evaluation.pairs, ITEMS[evaluation.item]
    errors = pairs["error"].to_numpy(dtype=float)
    known = errors > 0
    if not known.any():
        return None, []
    if known.all():
        return errors, []
    largest = errors[known].max()
    months = listing(f"{pair.year}-{pair.month:02d}" for pair in pairs[~known].itertuples())
    text = (
        f"{item.label} has no error, or one of 0, in {months}. Each such point is weighted as if it had the "
        f"largest error of the others, ± {largest:g} {item.unit}."
    )
    return np.where(known, errors, largest), [Kind.MISSING.note(text, "missing_errors")]


def _solve(unknowns: _Unknowns, used: list[Evaluation]) -> tuple[Array, Array, Array, list[Notice]]:
    """The best values, with the weighted Jacobian and residuals there, and how they were weighted."""
    from scipy.optimize import least_squares

    first_year = unknowns.base.first_year
    rows = [(12 * (each.pairs["year"] - first_year) + each.pairs["month"]).to_numpy() for each in used]
    radiocarbon = any(each.item != "total_t_ha" for each in used)
    measured = np.concatenate([each.pairs["measured"] for each in used])
    kinds = np.concatenate([np.full(len(found), kind) for kind, found in enumerate(rows)])
    scales, notices, weighted = [], [], []
    for each in used:
        errors, filled = _errors(each)
        notices += filled
        if errors is None:
            scales.append(np.full(len(each.pairs), _TYPICAL_ERRORS[each.item]))
        else:
            scales.append(errors)
            weighted.append(ITEMS[each.item].label)
    relative = np.concatenate(scales)

    def residuals(values: Array) -> Array:
        found = simulate(unknowns.scenario(values), radiocarbon=radiocarbon)
        series = [found.total_t_ha if each.item == "total_t_ha" else found.radiocarbon()[0] for each in used]
        return np.concatenate([column[at, 0] for column, at in zip(series, rows, strict=True)]) - measured

    def best(guess: Array, scale: Array) -> tuple[Array, Array, Array]:
        guess = np.clip(guess, 1e-3, unknowns.upper)
        found = least_squares(
            lambda v: residuals(v) / scale,
            guess,
            bounds=(0, unknowns.upper),
            method="dogbox",
            x_scale=np.maximum(guess, 0.1),
            diff_step=None,
            xtol=1e-8,
            ftol=1e-10,
            max_nfev=60,
        )
        if found.status == 0:
            raise InputError("The fit does not settle. Fit fewer unknowns, or check the measurements.")
        return found.x, found.jac, found.fun

    values, jacobian, misfit = best(unknowns.guess, relative)
    if len(weighted) == len(used) or len(used) == 1:
        how = "by their errors" if weighted else "equally"
        return (
            values,
            jacobian,
            misfit,
            [*notices, Kind.FIT.note(f"Measurements are weighted {how}.", "weights")],
        )
    # Carbon and Δ14C have different units. Scaling each kind by its own scatter makes them count equally.
    scale = relative
    for _ in range(2):
        leverage = (np.linalg.qr(jacobian)[0] ** 2).sum(axis=1)
        spare = np.bincount(kinds, 1 - leverage)
        scatter = np.sqrt(np.bincount(kinds, (misfit * scale / relative) ** 2) / np.maximum(spare, 1e-9))
        if spare.min() < 0.5 or scatter.min() < 1e-6:
            break
        scale = relative * scatter[kinds]
        values, jacobian, misfit = best(values, scale)
    text = "Carbon and Δ14C are each weighted by their own scatter, so that they count equally."
    if weighted:
        text += f" {weighted[0]}: among themselves, the points are weighted by their errors."
    return values, jacobian, misfit, [*notices, Kind.FIT.note(text, "weights")]
