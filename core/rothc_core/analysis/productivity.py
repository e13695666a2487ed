"""Fitting the productivity of CENTURY's crops to recorded yields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..inputs.library import mean_the_same
from ..inputs.notices import Kind, Notice
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..models.arrays import Array
from ..models.century_full.model import run_century
from ..models.progress import Progress
from .statistics import Statistics, goodness_of_fit

FACTOR_RANGE = (0.1, 5.0)
_MOST_STEPS = 15
#: Added to a factor's logarithm, since the solver's steps are relative and would vanish at 0.
_ORIGIN = 10.0
#: A mean yield that is still out by more than this share is held by something other than productivity.
_GOOD_ENOUGH = 0.15


@dataclass(frozen=True)
class ProductivityFit:
    """`factors` are for `FullCenturySettings.productivity`. The statistics are of yields as dry matter."""

    factors: dict[str, float]
    before: dict[str, Statistics]
    after: dict[str, Statistics]
    notices: tuple[Notice, ...]

    def lines(self) -> Iterator[str]:
        for crop, after in self.after.items():
            before = self.before[crop]
            yield (
                f"{crop}: productivity × {self.factors[crop]:.3g}, from {after.n} harvests. RMSE "
                f"{before.rmse:.2f} before and {after.rmse:.2f} after; bias {before.bias:+.2f} and "
                f"{after.bias:+.2f} t/ha of dry matter."
            )


def with_productivity(scenario: Scenario, factors: dict[str, float]) -> Scenario:
    settings = replace(scenario.options.century_full, productivity=factors)
    return replace(scenario, options=replace(scenario.options, model=FULL_CENTURY, century_full=settings))


def _statistics(yields: pd.DataFrame) -> dict[str, Statistics]:
    by_crop = yields.groupby("crop", sort=False)
    return {str(crop): goodness_of_fit(own["modelled_t_ha"], own["recorded_t_ha"]) for crop, own in by_crop}


def _doubts(factors: dict[str, float], yields: pd.DataFrame) -> Iterator[Notice]:
    for crop, own in yields.groupby("crop", sort=False):
        is_off = abs(own["modelled_t_ha"].mean() / own["recorded_t_ha"].mean() - 1) > _GOOD_ENOUGH
        if is_off or not FACTOR_RANGE[0] * 1.05 < factors[str(crop)] < FACTOR_RANGE[1] / 1.05:
            yield Kind.FIT.warning(
                f"No productivity brings {str(crop).lower()} to its recorded yields: nitrogen, water or "
                "temperature holds it back, or the plant is too unlike it. Check the history's nitrogen, "
                "and the nitrogen from the air."
            )


def fit_productivity(
    scenarios: Scenario | Sequence[Scenario], progress: Progress | None = None
) -> ProductivityFit:
    """One factor for each crop that has yields, by least squares over the harvests of all the scenarios."""
    from scipy.optimize import least_squares

    plots = [scenarios] if isinstance(scenarios, Scenario) else list(scenarios)
    for plot in plots:
        plot.insist_on_periods("be fitted to yields")
    given, runs = dict(plots[0].options.century_full.productivity), 0

    def yields_with(factors: dict[str, float]) -> pd.DataFrame:
        nonlocal runs
        runs += 1
        done = 1 - 0.9**runs  # how many it will take is not known
        report = (lambda _: progress(done)) if progress else None
        return pd.concat([run_century(with_productivity(plot, factors), report).yields for plot in plots])

    if (before := yields_with(given)).empty:
        raise InputError("The history has no yields to fit to. Enter some.")
    crops = list(dict.fromkeys(before["crop"]))
    kept = {
        name: factor for name, factor in given.items() if not any(mean_the_same(name, crop) for crop in crops)
    }

    def errors(logs: Array) -> Array:
        found = yields_with(kept | dict(zip(crops, np.exp(logs - _ORIGIN).tolist(), strict=True)))
        return (found["modelled_t_ha"] - found["recorded_t_ha"]).to_numpy(float)

    limits = _ORIGIN + np.log(FACTOR_RANGE)
    best = least_squares(
        errors,
        np.full(len(crops), _ORIGIN),
        bounds=limits,
        diff_step=0.002,
        xtol=3e-4,
        ftol=1e-4,
        max_nfev=_MOST_STEPS,
    )
    factors = kept | {
        crop: round(factor, 3) for crop, factor in zip(crops, np.exp(best.x - _ORIGIN).tolist(), strict=True)
    }
    after = yields_with(factors)
    return ProductivityFit(factors, _statistics(before), _statistics(after), tuple(_doubts(factors, after)))
