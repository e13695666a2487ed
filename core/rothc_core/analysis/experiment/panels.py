"""What is drawn of an experiment, on screen and in figures: a panel for each treatment, and the 1:1 plot."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...models.arrays import Array
from ..graph import decimal_year
from .result import ExperimentResult
from .running import PlotRun
from .statistics import ROLES, fit_of

MOST_PANELS = 48
ROLE_LABELS = {"calibration": "Calibration", "validation": "Validation"}


class Dots(NamedTuple):
    x: Array
    y: Array
    #: Of the measured value; NaN where there is none.
    error: Array


class Drawn(NamedTuple):
    """The plots of one role in one panel. Their lines are joined into one, with NaN between them."""

    x: Array
    y: Array
    measured: Dots


class Panel(NamedTuple):
    title: str
    by_role: dict[str, Drawn]
    #: The end of the record, where a projection follows it.
    projected_from: float | None


class Panels(NamedTuple):
    each: list[Panel]
    x_range: tuple[float, float]
    y_range: tuple[float, float]


def _padded(values: Array, share: float) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    margin = max(share * (high - low), 0.25)
    return low - margin, high + margin


def _dots(rows: list[tuple[float, float, float]]) -> Dots:
    return Dots(*np.array(rows, dtype=float).reshape(-1, 3).T)


def treatment_panels(result: ExperimentResult, *, monthly: bool = False) -> Panels:
    """Modelled Decembers, or every month, with the samples that are used. All panels have the same axes."""
    runs: dict[str, dict[str, list[PlotRun]]] = {name: {} for name in result.treatments}
    for run in result.runs:
        runs[run.plot.treatment].setdefault(run.plot.role, []).append(run)
    step, panels = 1 if monthly else 12, []
    for treatment, by_role in runs.items():
        drawn, ends = {}, []
        for role, own in by_role.items():
            x = [
                [*(run.plot.years.start - 1 + np.arange(0, len(run.total_t_ha), step) / 12), np.nan]
                for run in own
            ]
            y = [[*run.total_t_ha[::step], np.nan] for run in own]
            points = [
                point for run in own for point in (*filter(None, [run.plot.start_point]), *run.plot.tests)
            ]
            dots = _dots(
                [
                    (decimal_year(each.year, each.month), each.total_t_ha, each.total_error_t_ha)
                    for each in points
                ]
            )
            drawn[role] = Drawn(np.concatenate(x), np.concatenate(y), dots)
            ends += [run.plot.years[-1] for run in own]
        panels.append(Panel(treatment, drawn, max(ends) if result.experiment.projection else None))
    parts = [part for panel in panels for part in panel.by_role.values()]
    reach = [
        part.measured.y + sign * np.nan_to_num(part.measured.error) for part in parts for sign in (-1, 1)
    ]
    return Panels(
        panels,
        _padded(np.concatenate([each for part in parts for each in (part.x, part.measured.x)]), 0.03),
        _padded(np.concatenate([*reach, *(part.y for part in parts)]), 0.06),
    )


def one_to_one(result: ExperimentResult) -> tuple[dict[str, Dots], tuple[float, float]]:
    """Modelled against measured for each role that has any, and the range of both axes."""
    by_role = {
        role: _dots(
            [
                (p.measured_t_ha, p.modelled_t_ha, p.measured_error_t_ha)
                for p in result.pair_rows
                if p.role == role
            ]
        )
        for role in ROLES
    }
    by_role = {role: dots for role, dots in by_role.items() if len(dots.x)}
    values = [
        each
        for dots in by_role.values()
        for each in (dots.y, dots.x - np.nan_to_num(dots.error), dots.x + np.nan_to_num(dots.error))
    ]
    return by_role, _padded(np.concatenate(values), 0.06) if values else (0.0, 1.0)


def _uses_roles(result: ExperimentResult) -> bool:
    """Until some plots are fitted or held back, they are just plots."""
    return bool(result.fitted) or any(run.plot.role != "calibration" for run in result.runs)


def role_labels(result: ExperimentResult) -> dict[str, str]:
    """What to call each role that has plots."""
    if not _uses_roles(result):
        return {"calibration": "All plots"}
    roles = {run.plot.role for run in result.runs}
    return {role: ROLE_LABELS[role] for role in ROLES if role in roles}


def shown_statistics(result: ExperimentResult) -> pd.DataFrame:
    """The named statistics, without rows for roles that would only repeat the row for all."""
    table = result.named_statistics()
    return table if _uses_roles(result) else table.iloc[len(ROLES) :].reset_index(drop=True)


def summary_text(result: ExperimentResult, role: str) -> str:
    """A role's n, bias and RMSE in a few words."""
    found = fit_of([each for each in result.pair_rows if each.role == role])
    label = (ROLE_LABELS | role_labels(result))[role]
    if not found["n"]:
        return f"{label}: no samples"
    return f"{label}: n = {found['n']}, bias {found['bias']:+z.2f}, RMSE {found['rmse']:.2f} t C/ha"
