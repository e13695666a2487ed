"""A radiocarbon curve of the user's own: a year and percent modern (or Δ14C) in each row."""

from __future__ import annotations

import numpy as np

from ..analysis.climate import calendar
from ..inputs.atmosphere import RadiocarbonCurve, percent_modern_from_delta
from ..inputs.notices import Kind
from ..inputs.problems import InputError, located
from .files import PathLike, save_text
from .measured.columns import DELTA, PERCENT_MODERN
from .tables import ReadOptions, Schema, find_layout, open_grids, read_table
from .tables.columns import MONTH, YEAR
from .tables.writing import csv_text

_CURVE = Schema("radiocarbon curve", [YEAR, MONTH, PERCENT_MODERN, DELTA])


def read_curve(path: PathLike, options: ReadOptions | None = None) -> RadiocarbonCurve:
    """A curve with a row for each year, or for each month. Years in between are interpolated."""
    options = options or ReadOptions()
    layout = find_layout(open_grids(path, options), _CURVE, options)
    layout.require("year")
    layout.require("percent_modern", "delta14c_permil")
    table, name = read_table(layout), layout.grid.path.name
    if "percent_modern" in table:
        values = table.checked("percent_modern")
    else:
        values = np.asarray(percent_modern_from_delta(table.checked("delta14c_permil")))
    per_year = 12 if "month" in table else 1
    steps = per_year * table.checked("year") + (table.checked("month") - 1 if "month" in table else 0)
    order = np.argsort(steps, kind="stable")
    if (repeats := np.flatnonzero(np.diff(steps[order]) == 0)).size:
        raise InputError(
            f"{table.place(int(order[repeats[0] + 1]))} repeats an earlier row's date. Remove one."
        )
    first, last = int(steps.min() // per_year), int(steps.max() // per_year)
    every = np.arange(per_year * first, per_year * (last + 1))
    if len(every) > len(steps):
        table.notices.append(
            Kind.MISSING.note(f"{name}: {len(every) - len(steps)} values between its rows are interpolated.")
        )
    monthly = np.repeat(np.interp(every, steps[order], values[order]), 12 // per_year)
    with located(name):
        return RadiocarbonCurve(
            first_year=first,
            percent_modern=monthly.tolist(),
            path=layout.grid.path,
            notices=tuple(table.notices),
        )


def write_curve(curve: RadiocarbonCurve, path: PathLike) -> None:
    table = calendar(12 * curve.first_year, len(curve.percent_modern))
    table["percent_modern"] = curve.percent_modern
    if (table.groupby("year")["percent_modern"].nunique() == 1).all():
        table = table.iloc[::12].drop(columns="month")
    save_text(path, csv_text(table))
