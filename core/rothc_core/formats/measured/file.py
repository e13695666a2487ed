"""Files of measured carbon and radiocarbon."""

from __future__ import annotations

from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from ...analysis.stocks import summed
from ...inputs.atmosphere import ABSOLUTE_PERCENT_MODERN, delta_from_percent_modern
from ...inputs.measurements import MEASURED, Measurement, Measurements
from ...inputs.notices import Kind, unique
from ...inputs.problems import InputError, located
from ...models.arrays import Array
from ..files import PathLike, save_text
from ..original.dat import one_line
from ..tables import Layout, Question, ReadOptions, Table, find_layout, open_grids, preamble, read_table
from ..tables.cells import Moment, from_text
from ..tables.depths import stated_layer
from ..tables.grid import Limits
from ..tables.text import MAX_TEXT_MB
from ..tables.times import read_times
from ..tables.writing import csv_text
from .columns import CONCENTRATION, MEASUREMENTS, settle_columns
from .grouping import core_keys, cores_of, fill_down, mixture_notices
from .layers import Depths, row_layers, stock_per_percent

_LIMITS = Limits(MAX_TEXT_MB, 100_000)


def read_measurements(path: PathLike, options: ReadOptions | None = None) -> Measurements:
    """Measurements with a year or date each. Without a month, December is taken.

    Layers are summed to `options.sample_depth_cm`, or else as far as they go; `evaluate` and `fit` sum
    them anew to the model's depth. Carbon per cent becomes a stock by its bulk density.
    """
    options = options or ReadOptions()
    return measurements_from(
        find_layout(open_grids(path, options, names=True, limits=_LIMITS), MEASUREMENTS, options)
    )


def _values(table: Table, depths: Depths | None) -> dict[str, Array]:
    """Stocks, Δ14C and their errors, with NaN where there is none."""
    layout, names = table.layout, [name for pair in MEASURED.items() for name in pair]
    columns = {
        name: table.checked(name, required=False) if name in table else np.full(len(table), np.nan)
        for name in names
    }
    carbon, factor = "total_t_ha", np.ones(len(table))
    if CONCENTRATION in table and depths:
        carbon, factor = CONCENTRATION, stock_per_percent(table, depths)
        columns["total_t_ha"] = factor * table.numbers(carbon)
    if "organic_carbon_error_percent" in table:
        columns["total_error_t_ha"] = factor * table.numbers("organic_carbon_error_percent")
    elif carbon in table and "total_error_t_ha" in table and not layout.stated_unit("total_error_t_ha"):
        unit = table.unit(carbon)  # an error without a unit of its own has that of its value
        columns["total_error_t_ha"] *= factor * (unit.times / unit.per)
    if "percent_modern" in table:
        converted = delta_from_percent_modern(table.checked("percent_modern", required=False))
        if (needed := np.isnan(columns["delta14c_permil"]) & ~np.isnan(converted)).any():
            columns["delta14c_permil"][needed] = converted[needed]
            table.notices.append(ABSOLUTE_PERCENT_MODERN.about(layout.grid.path.name))
    return columns


def _points(table: Table, times: list[Moment], columns: dict[str, Array]) -> dict[int, Measurement]:
    notes, points = table.texts("note") if "note" in table else [""] * len(table), {}
    for index, moment in enumerate(times):
        values: dict[str, Any] = {
            name: column[index] for name, column in columns.items() if not np.isnan(column[index])
        }
        if not values.keys() & MEASURED.keys():
            text = f"{table.place(index)} ({moment.year}) has no value, so it is left out."
            table.notices.append(Kind.MISSING.warning(text, "no_value", table.place(index)))
            continue
        with located(table.place(index)):
            if not moment.year and ("year" not in table or table.texts("year")[index] != "0"):
                raise InputError("The year is missing. Enter it.")
            points[index] = Measurement(
                year=moment.year, month=moment.month or 12, note=from_text(notes[index]), **values
            )
    return points


def measurements_from(layout: Layout) -> Measurements:
    settle_columns(layout)
    path, answer = layout.grid.path, layout.options.sample_depth_cm
    wanted_cm = answer or layout.options.depth_cm
    stated = stated_layer(layout, "total_t_ha" if "total_t_ha" in layout else CONCENTRATION)
    found = Measurements(
        description=preamble.description(layout), path=path, depth_cm=stated[1] if stated else answer
    )
    if len(layout.grid.head) == layout.skip:
        return found
    table = read_table(layout, layout.unused())
    fill_down(table)
    times = read_times(table)
    keys = core_keys(table, times)
    depths = row_layers(table, keys)
    if depths is None and CONCENTRATION in table:
        if not (stated or wanted_cm):
            raise Question(
                f"{path.name} has carbon per cent but no sampling depth, which a stock needs.",
                "sample_depth_cm",
            )
        depths = [stated or (0.0, wanted_cm or 0.0)] * len(table)
    elif depths is None and stated and stated[0]:
        text = (
            f"{path.name}: carbon is given for {stated[0]:g}-{stated[1]:g} cm, but the model's is from the "
            "surface."
        )
        table.notices.append(Kind.MISMATCH.warning(text))
    points = _points(table, times, _values(table, depths))
    found = replace(found, notices=unique([*table.notices, *mixture_notices(table, times, depths)]))
    if depths and points:
        return summed(replace(found, cores=cores_of(table, points, keys, depths)), wanted_cm)
    return replace(found, points=list(points.values()))


def measurements_text(measurements: Measurements) -> str:
    usual = {field.name: field.default for field in fields(Measurement)}
    names = list(usual)
    table = pd.DataFrame(
        [asdict(point) | {"note": one_line(point.note).strip()} for point in measurements.points],
        columns=names,
    )
    used = [
        name
        for name in names
        if name in ("year", "total_t_ha") or any(getattr(p, name) != usual[name] for p in measurements.points)
    ]
    description = one_line(measurements.description).strip()
    above = {"description": description, "depth_cm": measurements.depth_cm}
    return csv_text(table[used], above=[(name, value) for name, value in above.items() if value])


def write_measurements(measurements: Measurements, path: PathLike) -> None:
    """Save as CSV."""
    save_text(path, measurements_text(measurements))
