"""How well an experiment's plots are modelled: each alone, by treatment and by role."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd

from ...inputs.glossary import CARBON
from ..statistics import goodness_of_fit
from .running import PlotRun

#: The columns of the table of statistics, and their headings.
HEADINGS = {
    "group": "Of",
    "name": "Name",
    "n": "n",
    "bias": f"Bias ({CARBON})",
    "measurement_uncertainty": f"Measurement uncertainty ({CARBON})",
    "rmse": f"RMSE ({CARBON})",
    "rmse_percent": "RMSE (%)",
    "efficiency": "EF",
    "r2": "R²",
    "difference_n": "Differences, n",
    "difference_bias": f"Differences, bias ({CARBON})",
    "difference_rmse": f"Differences, RMSE ({CARBON})",
}
ROLES = ("calibration", "validation")


class Pair(NamedTuple):
    plot: str
    treatment: str
    role: str
    year: int
    month: int
    measured_t_ha: float
    measured_error_t_ha: float
    n: int
    modelled_t_ha: float


def pairs_of(runs: Iterable[PlotRun]) -> list[Pair]:
    return [
        Pair._make((run.plot.name, run.plot.treatment, run.plot.role, *point[1:], modelled))
        for run in runs
        for point, modelled in zip(run.plot.tests, run.modelled(), strict=True)
    ]


def pooled_uncertainty(pairs: Iterable[Pair]) -> float | None:
    """√(Σ se² (n − 1) / Σ (n − 1)) over the samplings that have replicates."""
    known = [
        (each.measured_error_t_ha, each.n - 1)
        for each in pairs
        if each.n > 1 and not math.isnan(each.measured_error_t_ha)
    ]
    if not known:
        return None
    return math.sqrt(sum(error**2 * spare for error, spare in known) / sum(spare for _, spare in known))


def fit_of(pairs: Sequence[Pair]) -> dict[str, Any]:
    found = goodness_of_fit([each.modelled_t_ha for each in pairs], [each.measured_t_ha for each in pairs])
    return {**vars(found), "measurement_uncertainty": pooled_uncertainty(pairs)}


def _mean_errors(pairs: Iterable[Pair]) -> dict[tuple[str, int, int], float]:
    """Modelled minus measured, as the mean over each treatment's plots at each sampling."""
    errors: dict[tuple[str, int, int], list[float]] = {}
    for each in pairs:
        errors.setdefault((each.treatment, each.year, each.month), []).append(
            each.modelled_t_ha - each.measured_t_ha
        )
    return {key: fmean(values) for key, values in errors.items()}


def _differences(
    pairs: Iterable[Pair], control: Mapping[tuple[int, int], float], name: str
) -> dict[str, Any]:
    """The error in each treatment's difference from the control is its own error less the control's."""
    errors = [
        error - control[year, month]
        for (treatment, year, month), error in _mean_errors(pairs).items()
        if treatment != name and (year, month) in control
    ]
    if not errors:
        return {}
    rmse = math.sqrt(fmean(error**2 for error in errors))
    return {"difference_n": len(errors), "difference_bias": fmean(errors), "difference_rmse": rmse}


def statistics_table(
    runs: Sequence[PlotRun],
    pairs: Sequence[Pair],
    treatments: Sequence[str],
    control: str,
    left_out: Mapping[str, Mapping[str, float]],
) -> pd.DataFrame:
    """A row for each plot and treatment, then for calibration, validation and all, then any left out in
    turn.
    """
    by_plot: dict[str, list[Pair]] = {run.plot.name: [] for run in runs}
    by_treatment: dict[str, list[Pair]] = {name: [] for name in treatments}
    for each in pairs:
        by_plot[each.plot].append(each)
        by_treatment[each.treatment].append(each)
    of_control = {key[1:]: error for key, error in _mean_errors(by_treatment[control]).items()}
    wholes = [("treatment", name, own) for name, own in by_treatment.items()]
    wholes += [(role, "", [each for each in pairs if each.role == role]) for role in ROLES]
    rows = [{"group": "plot", "name": name, **fit_of(own)} for name, own in by_plot.items()]
    rows += [
        {"group": group, "name": name, **fit_of(own), **_differences(own, of_control, control)}
        for group, name, own in (*wholes, ("all", "", list(pairs)))
    ]
    rows += [{"group": "left out", "name": name, **found} for name, found in left_out.items()]
    return pd.DataFrame(
        [[row.get(name) for name in HEADINGS] for row in rows], columns=list(HEADINGS), dtype=object
    )
