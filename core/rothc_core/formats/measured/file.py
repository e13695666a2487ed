"""Files of measured carbon and radiocarbon."""

from __future__ import annotations

from dataclasses import asdict, fields, replace

import pandas as pd

from ...analysis.stocks import summed
from ...inputs.century.fields import MEASURABLE_FIELDS
from ...inputs.measurements import Measurement, Measurements
from ...inputs.notices import unique
from ...inputs.problems import InputError, listing
from ..files import PathLike, save_text
from ..original.dat import one_line
from ..tables import Grid, Layout, ReadOptions, find_layout, open_grids, preamble, read_table
from ..tables.depths import stated_layer
from ..tables.grid import Limits
from ..tables.text import MAX_TEXT_MB
from ..tables.times import read_times
from ..tables.writing import csv_text
from .columns import CONCENTRATION, MEASUREMENTS, STACKER, settle_columns
from .grouping import core_keys, cores_of, fill_down, mixture_notices
from .layers import stock_per_percent
from .values import row_points, row_values, sampled_layers

_LIMITS = Limits(MAX_TEXT_MB, 100_000)


def read_measurements(path: PathLike, options: ReadOptions | None = None) -> Measurements:
    """Measurements with a year or date each. Without a month, December is taken.

    Layers are summed to `options.sample_depth_cm`, or else as far as they go; `evaluate` and `fit` sum
    them anew to the model's depth. Carbon per cent becomes a stock by its bulk density.
    """
    options = options or ReadOptions()
    return measurements_from(measurements_layout(measured_grids(path, options), options))


def measured_grids(path: PathLike, options: ReadOptions) -> list[Grid]:
    return open_grids(path, options, names=True, limits=_LIMITS)


def measurements_layout(grids: list[Grid], options: ReadOptions) -> Layout:
    return find_layout([STACKER.by_years(grid) for grid in grids], MEASUREMENTS, options)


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
    depths = sampled_layers(table, keys, stated)
    per_percent = stock_per_percent(table, depths, times) if depths and CONCENTRATION in table else None
    points = row_points(table, times, row_values(table, per_percent))
    found = replace(found, notices=unique([*table.notices, *mixture_notices(table, times, depths)]))
    if depths and (others := [layout.header(name) for name in MEASURABLE_FIELDS if name in layout]):
        raise InputError(
            f"{path.name} gives carbon by layers, so it cannot also hold {listing(others)}. Put that in a "
            "file of its own."
        )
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
