"""In a table of measurements: each row's depths, carbon and radiocarbon."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...inputs.atmosphere import ABSOLUTE_PERCENT_MODERN, delta_from_percent_modern
from ...inputs.measurements import COMPARED, MEASURED, Measurement
from ...inputs.notices import Kind
from ...inputs.problems import located
from ...models.arrays import Array
from ..tables import Question, Table
from ..tables.cells import Moment, from_text
from ..tables.times import require_year
from .columns import CONCENTRATION
from .layers import Depths, row_layers


def sampled_layers(table: Table, keys: list[object], stated: tuple[float, float] | None) -> Depths | None:
    """Each row's layer: by its columns or, for a concentration, as `stated` above the table or by the
    user.
    """
    path, options = table.layout.grid.path, table.layout.options
    wanted_cm = options.sample_depth_cm or options.depth_cm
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
    return depths


def row_values(table: Table, per_percent: Array | None) -> dict[str, Array]:
    """Stocks, Δ14C and their errors, with NaN where there is none."""
    layout, names = (
        table.layout,
        [*MEASURED.values(), *(name for name in COMPARED if name in MEASURED or name in table)],
    )
    columns = {
        name: table.checked(name, required=False) if name in table else np.full(len(table), np.nan)
        for name in names
    }
    carbon, factor = "total_t_ha", np.ones(len(table))
    if CONCENTRATION in table and per_percent is not None:
        carbon, factor = CONCENTRATION, per_percent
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


def row_points(table: Table, times: list[Moment], columns: dict[str, Array]) -> dict[int, Measurement]:
    notes, points = table.texts("note") if "note" in table else [""] * len(table), {}
    for index, moment in enumerate(times):
        values: dict[str, Any] = {
            name: column[index] for name, column in columns.items() if not np.isnan(column[index])
        }
        if not values.keys() & set(COMPARED):
            text = f"{table.place(index)} ({moment.year}) has no value, so it is left out."
            table.notices.append(Kind.MISSING.warning(text, "no_value", table.place(index)))
            continue
        with located(table.place(index)):
            require_year(table, index, moment)
            points[index] = Measurement(
                year=moment.year, month=moment.month or 12, note=from_text(notes[index]), **values
            )
    return points
