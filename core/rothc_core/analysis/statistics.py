"""Goodness of fit between modelled and measured values (Smith et al. 1997)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..inputs.measurements import COMPARED, Measurements
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError, listing
from ..models.result import Result
from ..models.simulation import depth_of
from .items import ITEMS
from .stocks import at_depth

DEFINITIONS = {
    "n": "number of pairs of modelled (P) and measured (O) values",
    "Bias": "mean(P − O); positive where the model is too high",
    "RMSE": "√mean((P − O)²)",
    "RMSE %": "RMSE as a percentage of mean O",
    "EF": "1 − Σ(P − O)² / Σ(O − mean O)²; 1 is perfect, 0 no better than the mean",
    "R²": "the square of Pearson's correlation of P and O",
}


@dataclass(frozen=True)
class Statistics:
    """See DEFINITIONS. A statistic that the data cannot support is None."""

    n: int
    bias: float | None = None
    rmse: float | None = None
    rmse_percent: float | None = None
    efficiency: float | None = None
    r2: float | None = None

    def texts(self, unit: str) -> dict[str, str]:
        """Each statistic in print, under its name in DEFINITIONS."""
        values = (
            (self.bias, f"{{:+.2f}} {unit}"),
            (self.rmse, f"{{:.2f}} {unit}"),
            (self.rmse_percent, "{:.1f} %"),
            (self.efficiency, "{:.3f}"),
            (self.r2, "{:.3f}"),
        )
        printed = ["not available" if value is None else form.format(value) for value, form in values]
        return dict(zip(DEFINITIONS, [str(self.n), *printed], strict=True))


def goodness_of_fit(modelled: Sequence[float], measured: Sequence[float]) -> Statistics:
    p, o = np.asarray(modelled, dtype=float), np.asarray(measured, dtype=float)
    if not len(o):
        return Statistics(0)
    rmse = math.sqrt(np.mean((p - o) ** 2))
    o_varies, p_varies = (np.ptp(values) > 1e-9 * max(1.0, np.abs(values).max()) for values in (o, p))
    return Statistics(
        n=len(o),
        bias=float(np.mean(p - o)),
        rmse=rmse,
        rmse_percent=float(100 * rmse / o.mean()) if o.min() > 0 else None,
        efficiency=float(1 - rmse**2 / o.var()) if o_varies else None,
        # Two points always lie on a line.
        r2=float(np.corrcoef(p, o)[0, 1] ** 2) if o_varies and p_varies and len(o) > 2 else None,
    )


@dataclass(frozen=True)
class Evaluation:
    """Statistics of one item, and its `pairs`: year, month, measured, error, modelled, residual."""

    item: str
    statistics: Statistics
    pairs: pd.DataFrame
    notices: tuple[Notice, ...]


def evaluate(
    result: Result | pd.DataFrame, measurements: Measurements, item: str = "total_t_ha"
) -> Evaluation:
    """Pair measurements of an item with the modelled value at the end of the same month."""
    table = result.monthly if isinstance(result, Result) else result
    if isinstance(result, Result):
        measurements = at_depth(measurements, depth_of(result.scenario))
    if item not in COMPARED or item not in table:
        raise InputError(
            f"This result has no {item} to compare. Choose total_t_ha, or a model with radiocarbon."
        )
    known = table[item].notna()  # a flow has no value at the start
    months = 12 * table["year"] + table["month"]
    modelled = dict(zip(months[known].tolist(), table[item][known].tolist(), strict=True))
    points = measurements.of(item)
    rows = [
        (
            p.year,
            p.month,
            getattr(p, item),
            p.error_of(item) or math.nan,
            modelled[12 * p.year + p.month],
        )
        for p in points
        if 12 * p.year + p.month in modelled
    ]
    pairs = pd.DataFrame(rows, columns=["year", "month", "measured", "error", "modelled"])
    pairs["residual"] = pairs["modelled"] - pairs["measured"]
    notices = list(measurements.doubts())
    if outside := [f"{p.year}-{p.month:02d}" for p in points if 12 * p.year + p.month not in modelled]:
        text = (
            f"{ITEMS[item].label} measured in months that the result lacks is left out: "
            f"{listing(dict.fromkeys(outside), 100)}."
        )
        notices.append(Kind.MISSING.warning(text))
    return Evaluation(item, goodness_of_fit(pairs["modelled"], pairs["measured"]), pairs, unique(notices))


def evaluate_all(result: Result | pd.DataFrame, measurements: Measurements | None) -> list[Evaluation]:
    """An evaluation of each item that is both measured and modelled."""
    if measurements is None:
        return []
    table = result.monthly if isinstance(result, Result) else result
    return [
        evaluate(result, measurements, item) for item in COMPARED if measurements.of(item) and item in table
    ]


def statistics_frame(named: Iterable[tuple[str, Evaluation]], heading: str = "Result") -> pd.DataFrame:
    """A row for each evaluation, under its name."""
    rows = [[name, ITEMS[each.item].heading, *vars(each.statistics).values()] for name, each in named]
    return pd.DataFrame(rows, columns=[heading, "Item", *DEFINITIONS], dtype=object)
