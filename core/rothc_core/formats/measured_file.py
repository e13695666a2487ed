"""Files of measured carbon and radiocarbon."""

from __future__ import annotations

import re
from dataclasses import asdict, fields
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.atmosphere import ABSOLUTE_PERCENT_MODERN, delta_from_percent_modern
from ..inputs.measurements import MEASURED, Measurement, Measurements
from ..inputs.notices import Notice
from ..inputs.problems import InputError, listing, located
from .dat import one_line
from .files import PathLike, save_text
from .spreadsheet import csv_text
from .tables import (
    Column,
    Layout,
    Question,
    ReadOptions,
    Schema,
    find_layout,
    open_grids,
    preamble,
    read_table,
)
from .tables.cells import from_text, squash
from .tables.columns import DATE, DAY, MONTH, STOCK, TOTAL, YEAR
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
        Column("note", "Note", ["notes?|comments?|remarks?"], "text"),
        Column("plot", "Plot or treatment", ["treatment|plot|site|field|scenario"], "text"),
    ],
)


def read_measurements(path: PathLike, options: ReadOptions | None = None) -> Measurements:
    """Measurements with a year or date each. Without a month, December is taken."""
    options = options or ReadOptions()
    return measurements_from(find_layout(open_grids(path, options, names=True), MEASUREMENTS, options))


def measurements_from(layout: Layout) -> Measurements:
    layout.require("year", "date")
    layout.require("total_t_ha", "delta14c_permil", "percent_modern")
    path = layout.grid.path
    if "total_error_t_ha" in layout and ("delta14c_permil" in layout or "percent_modern" in layout):
        header, positions = layout.header("total_error_t_ha"), layout.positions
        unsaid = re.fullmatch(_ERROR, squash(header)) and header not in layout.options.columns
        if unsaid and positions["total_error_t_ha"] != positions.get("total_t_ha", -2) + 1:
            raise Question(
                f'{path.name}: "{header}" could be the error of carbon (total_error_t_ha) or of Δ14C '
                "(delta14c_error_permil).",
                "columns",
            )
    if len(layout.grid.head) == layout.skip:
        return Measurements(description=preamble.description(layout), path=path)
    table = read_table(layout)
    columns = {
        name: table.checked(name, required=False)
        for pair in MEASURED.items()
        for name in pair
        if name in table
    }
    if (
        "total_error_t_ha" in columns
        and "total_t_ha" in columns
        and not layout.written_units["total_error_t_ha"]
    ):
        unit = table.unit("total_t_ha")  # an error without a unit of its own has that of its value
        columns["total_error_t_ha"] *= (
            1 if "total_error_t_ha" in layout.options.units else unit.times / unit.per
        )
    if "percent_modern" in table:
        converted = delta_from_percent_modern(table.checked("percent_modern", required=False))
        given = columns.get("delta14c_permil", converted)
        if "delta14c_permil" not in columns or (np.isnan(given) & ~np.isnan(converted)).any():
            table.notices.append(ABSOLUTE_PERCENT_MODERN.about(path.name))
        columns["delta14c_permil"] = np.where(np.isnan(given), converted, given)
    if "plot" in table and len(plots := dict.fromkeys(filter(None, table.texts("plot")))) > 1:
        text = (
            f'{path.name} mixes several values of "{layout.header("plot")}" ({listing(plots)}); all count '
            "as one series."
        )
        table.notices.append(Notice(text, warning=True))
    notes = table.texts("note") if "note" in table else [""] * len(table)
    points = []
    for index, moment in enumerate(read_times(table)):
        values: dict[str, Any] = {
            name: column[index] for name, column in columns.items() if not np.isnan(column[index])
        }
        if not values.keys() & MEASURED.keys():
            table.notices.append(
                Notice(f"{table.place(index)} ({moment.year}) has no value, so it is left out.", True)
            )
            continue
        with located(table.place(index)):
            if not moment.year and ("year" not in table or not table.texts("year")[index]):
                raise InputError("The year is missing. Enter it.")
            points.append(
                Measurement(
                    year=moment.year, month=moment.month or 12, note=from_text(notes[index]), **values
                )
            )
    return Measurements(
        points=points, description=preamble.description(layout), path=path, notices=tuple(table.notices)
    )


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
    return csv_text(table[used], above=[("description", description)] if description else [])


def write_measurements(measurements: Measurements, path: PathLike) -> None:
    """Save as CSV."""
    save_text(path, measurements_text(measurements))
