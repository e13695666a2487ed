"""What a least-squares fit says of its unknowns: their errors, and whether the data can tell them apart."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np

from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, listing
from ..models.arrays import Array

CONFIDENCE = 0.95
_TANGLED = 0.98  # a correlation between estimates above which they cannot be told apart


@dataclass(frozen=True)
class Estimate:
    """A fitted value. Its standard error and 95 % interval are None where the data cannot give them.

    The `value` of a factor on plant input is relative to the scenario as it was before the fit. What then
    multiplies the plant input as entered is in `overall`, and that is what its text gives.
    """

    name: str
    label: str
    unit: str
    value: float
    standard_error: float | None
    interval: tuple[float, float] | None
    _: KW_ONLY
    #: For a factor on plant input, the numbers (from 1) of the periods that it applies to.
    periods: tuple[int, ...] = ()
    #: For a fitted factor, the whole factor on the input as entered; several if its periods differ in that.
    overall: tuple[Estimate, ...] = ()

    def __str__(self) -> str:
        if self.overall:
            return "; ".join(map(str, self.overall))
        text = f"{self.label}: {self.value:.4g} {self.unit}"
        if self.interval is None:
            return f"{text} (no standard error)"
        return (
            f"{text}, standard error {self.standard_error:.2g}, 95 % interval {self.interval[0]:.4g} to "
            f"{self.interval[1]:.4g}"
        )


class Unknown(NamedTuple):
    name: str
    label: str
    unit: str
    guess: float
    most: float
    least: float = 0.0


class Estimates(NamedTuple):
    each: tuple[Estimate, ...]
    #: Between each pair; None where the data cannot separate them at all.
    correlations: Array | None
    notices: list[Notice]


def _slopes(function: Callable[[Array], Array], values: Array, step: float = 1e-5) -> Array:
    here = function(values)
    return np.column_stack([(function(values + step * unit) - here) / step for unit in np.eye(len(values))])


def estimated(
    unknowns: Sequence[Unknown],
    values: Array,
    jacobian: Array,
    misfit: Array,
    reported: Callable[[Array], Array] = np.array,
) -> Estimates:
    """Standard errors from the scatter about the fit, and warnings about what the data cannot tell.

    `reported` turns the values that were fitted into those that the user wants.
    """
    from scipy.special import stdtrit

    labels, doubts = [each.label for each in unknowns], list[str]()
    sizes = np.linalg.norm(jacobian, axis=0)
    if (idle := sizes < 1e-6 * max(1.0, sizes.max())).any():
        raise InputError(
            f"The measurements say nothing about: {listing(np.array(labels)[idle])}. Either what is "
            "calibrated on has no such input, or nothing was measured afterwards. Leave it out of the fit, "
            "or calibrate on a plot that has it."
        )
    _, singular, directions = np.linalg.svd(jacobian / sizes, full_matrices=False)
    spare, errors, correlation = len(misfit) - len(values), None, None
    if singular[-1] < 1e-5:
        tangled = listing(np.array(labels)[np.abs(directions[-1]) > 0.1])
        doubts.append(
            f"The data cannot separate these: {tangled}. Other values would fit as well; fit fewer unknowns."
        )
    else:
        slopes = _slopes(reported, values) / sizes
        shape = slopes @ (directions.T / singular**2) @ directions @ slopes.T
        spread = np.sqrt(np.diag(shape))
        correlation = shape / np.outer(spread, spread)
        for a, b in zip(*np.nonzero(np.triu(np.abs(correlation) > _TANGLED, 1)), strict=True):
            doubts.append(
                f'The data can hardly separate "{labels[a]}" from "{labels[b]}" (correlation '
                f"{correlation[a, b]:+.3f})."
            )
        if spare:
            errors = spread * np.sqrt(misfit @ misfit / spare)
        else:
            doubts.append(
                "There are only as many measurements as unknowns, so the fit has no standard errors."
            )
    estimates, strained = [], list[Notice]()
    for index, (value, unknown) in enumerate(zip(reported(values).tolist(), unknowns, strict=True)):
        error = interval = None
        if errors is not None:
            error = float(errors[index])
            reach = error * float(stdtrit(spare, (1 + CONFIDENCE) / 2))
            interval = (max(0.0, value - reach), value + reach)
        if values[index] < unknown.least + 1e-6 or values[index] > 0.999 * unknown.most:
            text = (
                f"{labels[index]} stops at its physical limit, so something else in the inputs does not "
                "match the data."
            )
            strained.append(Kind.UNLIKELY.warning(text))
        elif error and error > value:
            doubts.append(f"{labels[index]} is poorly determined: its standard error exceeds its value.")
        estimates.append(Estimate(unknown.name, unknown.label, unknown.unit, value, error, interval))
    return Estimates(tuple(estimates), correlation, [*strained, *map(Kind.FIT.warning, doubts)])
