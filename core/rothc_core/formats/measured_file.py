"""Files of measured carbon and radiocarbon."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import asdict, fields, replace
from statistics import fmean
from typing import Any

import numpy as np
import pandas as pd

from ..analysis.stocks import summed
from ..inputs.atmosphere import ABSOLUTE_PERCENT_MODERN, delta_from_percent_modern
from ..inputs.measurements import MEASURED, Core, Layer, Measurement, Measurements
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError, listing, located
from ..models.drivers import Array
from .dat import one_line
from .files import PathLike, save_text
from .soil_samples import (
    CONCENTRATION,
    SAMPLE_COLUMNS,
    Depths,
    row_layers,
    settle_carbon,
    stated_layer,
    stock_per_percent,
)
from .spreadsheet import csv_text
from .tables import (
    Column,
    Layout,
    Question,
    ReadOptions,
    Schema,
    Table,
    find_layout,
    open_grids,
    preamble,
    read_table,
)
from .tables.cells import Moment, from_text, squash
from .tables.columns import BULK_DENSITY, DATE, DAY, DEPTH, MONTH, STOCK, TOTAL, YEAR
from .tables.grid import Limits
from .tables.text import MAX_TEXT_MB
from .tables.times import read_times

_ERROR = "(?:error|err|sd|se|sem|stdev|std|(?:standard|std)(?:error|deviation|dev|err)|uncertainty)"
_DELTA = "(?:delta|d)(?:14c|c14)"
PERCENT_MODERN = Column(
    "percent_modern", "Percent modern", ["(?:percent)?modern(?:carbon)?|pmc|pm"], "percent"
)
DELTA = Column("delta14c_permil", "Δ14C", [_DELTA], "permil")

MEASUREMENTS = Schema(
    "measurements",
    [
        YEAR,
        MONTH,
        DAY,
        DATE,
        TOTAL,
        Column("total_error_t_ha", "Error of carbon", [f"(?:{STOCK})?{_ERROR}|errorofcarbon"], "carbon"),
        DELTA,
        Column("delta14c_error_permil", "Error of Δ14C", [f"{_DELTA}{_ERROR}|errorof{_DELTA}"], "permil"),
        PERCENT_MODERN,
        *SAMPLE_COLUMNS,
        Column(
            "organic_carbon_error_percent",
            "Error of carbon, as % or g/kg",
            [f"(?:{STOCK})?{_ERROR}"],
            "percent",
        ),
        Column("note", "Note", ["notes?|comments?|remarks?"], "text"),
        Column("plot", "Plot or treatment", ["treatment|treat|trt", "plot|site|field|scenario"], "text"),
    ],
    facts=[DEPTH, BULK_DENSITY],
    weighty="depth|layer|horizon|season",
)
_LIMITS = Limits(MAX_TEXT_MB, 100_000)
_REPLICATE = re.compile("^(?:rep(?:licate|lication|etition)?|block|core|subplot)(?:id|no|number)?$")
_PLOT = re.compile("plot|treat|^trt|^site|^field|profile|^point")


def read_measurements(path: PathLike, options: ReadOptions | None = None) -> Measurements:
    """Measurements with a year or date each. Without a month, December is taken.

    Layers are summed to `options.depth_cm`, or else as far as they go; `evaluate` and `fit` sum them anew to
    the model's depth. Carbon per cent becomes a stock by its bulk density.
    """
    options = options or ReadOptions()
    return measurements_from(
        find_layout(open_grids(path, options, names=True, limits=_LIMITS), MEASUREMENTS, options)
    )


def _check_error_column(layout: Layout) -> None:
    if "total_error_t_ha" in layout and ("delta14c_permil" in layout or "percent_modern" in layout):
        header, positions = layout.header("total_error_t_ha"), layout.positions
        unsaid = re.fullmatch(_ERROR, squash(header)) and header not in layout.options.columns
        if unsaid and positions["total_error_t_ha"] != positions.get("total_t_ha", -2) + 1:
            raise Question(
                f'{layout.grid.path.name}: "{header}" could be the error of carbon (total_error_t_ha) or of '
                "Δ14C "
                "(delta14c_error_permil).",
                "columns",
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


def _keys(table: Table, times: list[Moment], pattern: re.Pattern[str]) -> list[object]:
    """Each row's date and plot, with its cells in the unused columns whose headers match."""
    layout = table.layout
    positions = [index for index in layout.unused() if pattern.search(squash(layout.headers[index]))]
    positions += [layout.positions["plot"]] if "plot" in table else []
    return list(zip(times, *(table.columns[index] for index in positions), strict=True))


def _mixture_notices(table: Table, times: list[Moment], depths: Depths | None) -> Iterator[Notice]:
    """Warn where rows are put together that the file tells apart."""
    layout, name = table.layout, table.layout.grid.path.name
    if "plot" in table and len(plots := dict.fromkeys(filter(None, table.texts("plot")))) > 1:
        yield Kind.MISMATCH.warning(
            f'{name} mixes several values of "{layout.header("plot")}" ({listing(plots)}); all count as one '
            "series."
        )
    keys = list(zip(_keys(table, times, _REPLICATE), depths or [(0.0, 0.0)] * len(table), strict=True))
    samplings, telling = len(set(keys)), []
    for index in layout.unused():
        header = squash(layout.headers[index])
        is_mixed = (
            _PLOT.search(header)
            and not _REPLICATE.search(header)
            and len(set(table.columns[index]) - {""}) > 1
        )
        if is_mixed or len(set(zip(keys, table.columns[index], strict=True))) > samplings:
            telling.append(f'"{layout.headers[index]}"')
    if telling:
        yield Kind.MISMATCH.warning(
            f"{name}: rows that differ in {listing(telling, 4)} count as samples of one plot, to one depth. "
            "If they are layers or treatments, say so or keep one."
        )


def _cores(table: Table, rows: dict[int, Measurement], keys: list[object], depths: Depths) -> list[Core]:
    """The rows put together by core. A layer that is there several times counts by its mean."""
    grouped: dict[object, dict[tuple[float, float], list[int]]] = {}
    for index in rows:
        if math.isnan(sum(depths[index])):
            raise InputError(f"{table.place(index)} has no depth, unlike other rows. Add it.")
        grouped.setdefault(keys[index], {}).setdefault(depths[index], []).append(index)

    def mean(indices: list[int], name: str) -> float:
        values = [value for index in indices if (value := getattr(rows[index], name)) is not None]
        return fmean(values) if values and (len(indices) == 1 or name in MEASURED) else math.nan

    cores = []
    for by_layer in grouped.values():
        # Samples of a single layer stay apart, since each is a whole core.
        parts = (
            [by_layer]
            if len(by_layer) > 1
            else [{depth: [index]} for depth, found in by_layer.items() for index in found]
        )
        for part in parts:
            layers = [
                Layer(*depth, *(mean(found, name) for name in Layer._fields[2:]))
                for depth, found in part.items()
            ]
            first = min(map(min, part.values()))
            cores.append(
                Core(rows[first].year, rows[first].month, rows[first].note, table.place(first), layers)
            )
    return cores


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
    layout.require("year", "date")
    layout.require(
        "total_t_ha",
        CONCENTRATION,
        "delta14c_permil",
        "percent_modern",
        hint=f" For carbon as % or g/kg, the name is {CONCENTRATION}.",
    )
    settle_carbon(layout)
    _check_error_column(layout)
    path, wanted_cm, stated = layout.grid.path, layout.options.depth_cm, stated_layer(layout)
    found = Measurements(description=preamble.description(layout), path=path, depth_cm=stated and stated[1])
    if len(layout.grid.head) == layout.skip:
        return found
    table = read_table(layout, layout.unused())
    times = read_times(table)
    keys = _keys(table, times, re.compile(f"{_PLOT.pattern}|{_REPLICATE.pattern}"))
    depths = row_layers(table, keys)
    if depths is None and CONCENTRATION in table:
        if not (stated or wanted_cm):
            raise Question(
                f"{path.name} has carbon per cent but no sampling depth, which a stock needs.", "depth_cm"
            )
        depths = [stated or (0.0, wanted_cm or 0.0)] * len(table)
    elif depths is None and stated and stated[0]:
        text = (
            f"{path.name}: carbon is given for {stated[0]:g}-{stated[1]:g} cm, but the model's is from the "
            "surface."
        )
        table.notices.append(Kind.MISMATCH.warning(text))
    points = _points(table, times, _values(table, depths))
    found = replace(found, notices=unique([*table.notices, *_mixture_notices(table, times, depths)]))
    if depths and points:
        return summed(replace(found, cores=_cores(table, points, keys, depths)), wanted_cm)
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
