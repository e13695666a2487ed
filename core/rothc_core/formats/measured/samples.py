"""A laboratory's sheet of many plots, kept core by core."""

from __future__ import annotations

import math

import numpy as np

from ...inputs.measurements import Core, Layer, Measurement, Names, SoilSamples
from ...inputs.notices import Kind, unique
from ...inputs.problems import InputError, listing
from ...models.arrays import Array
from ..files import PathLike
from ..tables import Grid, Layout, ReadOptions, Table, plots, preamble, read_table
from ..tables import cells as parse
from ..tables.cells import Moment
from ..tables.depths import stated_layer
from ..tables.times import read_times
from .columns import CONCENTRATION, SAMPLES, STACKER, settle_columns
from .file import measured_grids
from .grouping import REPLICATE, core_keys, fill_down
from .layers import Depths, stock_per_percent
from .values import row_points, row_values, sampled_layers

#: The topic of the note that carbon per cent has been given the model's depth.
DEPTH_TAKEN = "depth_taken"
_RADIOCARBON = ("delta14c_permil", "delta14c_error_permil", "percent_modern")


def read_samples(path: PathLike, options: ReadOptions | None = None) -> SoilSamples:
    """Soil samples from a long table, or one with years, layers or plots across its columns."""
    options = options or ReadOptions()
    return samples_from(samples_layout(measured_grids(path, options), options))


def samples_layout(grids: list[Grid], options: ReadOptions) -> Layout:
    grids = [STACKER.by_layers(STACKER.by_years(grid)) for grid in grids]
    layout = plots.layout_of_plots(grids, SAMPLES, options, STACKER)
    for name in _RADIOCARBON:
        layout.positions.pop(name, None)
    if _numbers_the_samples(layout):
        del layout.positions["plot"]
    return layout


def _numbers_the_samples(layout: Layout) -> bool:
    """Whether a column such as "Sample ID" is the laboratory's own number.

    A plot's would come back at other dates.
    """
    when = next((layout.positions[name] for name in ("year", "date") if name in layout), None)
    if when is None or "plot" not in layout or layout.is_chosen(header := layout.header("plot")):
        return False
    names, dates = layout.cells_under(layout.positions["plot"]), layout.cells_under(when)
    can_tell = len(set(dates)) > 1 or "treatment" in layout
    return (
        parse.squash(header) == "sampleid"
        and can_tell
        and len(set(zip(names, dates, strict=True))) == len(set(names))
    )


def samples_from(layout: Layout) -> SoilSamples:
    settle_columns(layout)
    stated = stated_layer(layout, "total_t_ha" if "total_t_ha" in layout else CONCENTRATION)
    table = read_table(layout, layout.unused())
    fill_down(table)
    plots.fill_down(table, "plot", "treatment", "factor")
    plots.unify_names(table)
    times = read_times(table)
    if undated := [index for index, moment in enumerate(times) if not moment.year]:
        table, times = _without(table, times, undated)
    keys = core_keys(table, times)
    depths = sampled_layers(table, keys, stated)
    given_cm = layout.options.sample_depth_cm
    has_depths = bool(depths or stated or given_cm)
    has_depth_column = "depth_cm" in table or "bottom_cm" in table
    if CONCENTRATION in table and not (stated or given_cm or has_depth_column):
        text = (
            f"{layout.grid.path.name} gives no depth, so its samples are taken to be of "
            f"0-{layout.options.depth_cm:g} cm."
        )
        table.notices.append(Kind.ASSUMPTION.note(text, DEPTH_TAKEN))
    depths = depths or [stated or (0.0, given_cm or layout.options.depth_cm or math.nan)] * len(table)
    _check_what_is_put_together(table, times, depths)
    per_percent = stock_per_percent(table, depths, times)
    points = row_points(table, times, row_values(table, per_percent))
    if not points:
        raise InputError(f"{layout.grid.path.name} has no value for carbon in any row. Enter them.")
    cores = _cores(table, plots.row_names(table, times), points, keys, depths, 100 * per_percent, has_depths)
    return SoilSamples(
        cores=cores,
        has_depths=has_depths,
        description=preamble.description(layout),
        path=layout.grid.path,
        notices=unique(table.notices),
    )


def _without(table: Table, times: list[Moment], undated: list[int]) -> tuple[Table, list[Moment]]:
    carbon = "total_t_ha" if "total_t_ha" in table else CONCENTRATION
    if lost := [table.place(index) for index in undated if not parse.is_missing(table.texts(carbon)[index])]:
        table.notices.append(
            Kind.MISSING.warning(f"These have no date, and are left out: {listing(lost, 4)}.")
        )
    kept = [index for index, moment in enumerate(times) if moment.year]
    return table.only(kept), [times[index] for index in kept]


def _check_what_is_put_together(table: Table, times: list[Moment], depths: Depths) -> None:
    """Rows that the sheet tells apart must not become replicates unawares."""
    keys = list(zip(times, map(str, depths), plots.row_names(table, times), strict=True))
    telling = [
        header for header in plots.telling_headers(table, keys) if not REPLICATE.search(parse.squash(header))
    ]
    if telling and "plot" not in table:
        raise plots.plot_question(table, telling)
    if telling:
        names = listing((f'"{header}"' for header in telling), 4)
        text = f"{table.layout.grid.path.name}: rows that differ in {names} count as replicates of one plot."
        table.notices.append(Kind.MISMATCH.warning(f"{text} If they are layers or treatments, say so."))


def _counts(table: Table) -> list[int]:
    """How many replicates each row is the mean of, where a column "n" stands beside its errors."""
    layout, has_errors = table.layout, "total_error_t_ha" in table or "organic_carbon_error_percent" in table
    for at in layout.unused() if has_errors else ():
        if layout.headers[at] in ("n", "count", "reps") and all(
            cell.isdecimal() or not cell for cell in table.columns[at]
        ):
            return [max(1, int(cell or 1)) for cell in table.columns[at]]
    return [1] * len(table)


def _cores(
    table: Table,
    names: list[Names],
    points: dict[int, Measurement],
    keys: list[object],
    depths: Depths,
    soil_t_ha: Array,
    has_depths: bool,
) -> list[Core]:
    """Where a layer comes again under the same names and date, it begins or continues a further core."""
    counts = _counts(table)
    clay = (
        table.checked("clay_percent", required=False)
        if "clay_percent" in table
        else np.full(len(table), math.nan)
    )
    seen: dict[object, int] = {}
    cores: dict[object, Core] = {}
    for index in range(len(table)):
        turn = seen[keys[index], str(depths[index])] = seen.get((keys[index], str(depths[index])), -1) + 1
        if (point := points.get(index)) is None:
            continue
        if has_depths and math.isnan(sum(depths[index])):
            raise InputError(f"{table.place(index)} has no depth, unlike other rows. Add it.")
        total, error = (
            math.nan if each is None else each for each in (point.total_t_ha, point.total_error_t_ha)
        )
        layer = Layer(*depths[index], total, error, math.nan, math.nan, float(soil_t_ha[index]))
        core = cores.get((keys[index], turn)) or Core(
            point.year, point.month, point.note, table.place(index), (), names[index], counts[index]
        )
        if not layer.top_cm and not math.isnan(clay[index]):
            core = core._replace(clay_percent=float(clay[index]))
        cores[keys[index], turn] = core._replace(layers=(*core.layers, layer))
    if any(seen.values()) and len(set(map(str, depths))) > 1:
        text = (
            f"{table.layout.grid.path.name} does not name its replicates, so layers are put together in "
            "their order."
        )
        table.notices.append(Kind.ASSUMPTION.note(text))
    return list(cores.values())
