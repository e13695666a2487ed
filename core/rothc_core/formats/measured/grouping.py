"""Which rows of a table of measurements belong together: as one core, or as samples of one plot."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from statistics import fmean

from ...inputs.measurements import MEASURED, Core, Layer, Measurement
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing
from ..tables import Table
from ..tables.cells import Moment, squash
from ..tables.plots import PLOT_COLUMNS, is_serial
from .layers import LAYER_COLUMNS, Depths

REPLICATE = re.compile("^(?:rep(?:licate|lication|etition)?|block|core|subplot)(?:id|no|number)?$")
_PLOT = re.compile("plot|treat|^trt|^site|^field|profile|^point|landuse|tillage|management|system")
_CORE = re.compile(f"{_PLOT.pattern}|{REPLICATE.pattern}")


def _labels(table: Table, pattern: re.Pattern[str]) -> list[int]:
    """The positions of the columns that name plots, and of the unused columns whose headers match."""
    layout = table.layout
    positions = [index for index in layout.unused() if pattern.search(squash(layout.headers[index]))]
    return [*positions, *(layout.positions[each.name] for each in PLOT_COLUMNS if each.name in table)]


def fill_down(table: Table) -> None:
    """Where a core has several layers, its date and names may stand beside the first alone."""
    layers = [table.texts(name) for name in LAYER_COLUMNS if name in table]
    if all(len(set(texts) - {""}) < 2 for texts in layers):
        return
    times = [
        index for name, index in table.layout.positions.items() if table.layout.schema[name].kind == "time"
    ]
    rows = list(zip(*layers, strict=True))
    for position in (*times, *_labels(table, _CORE)):
        cells = table.columns[position]
        for row in range(1, len(cells)):
            if not cells[row] and (rows[row] != rows[0] or position not in times):
                cells[row] = cells[row - 1]


def core_keys(table: Table, times: list[Moment]) -> list[object]:
    """For each row, something that the layers of one core share."""
    return list(zip(times, *(table.columns[index] for index in _labels(table, _CORE)), strict=True))


def mixture_notices(table: Table, times: list[Moment], depths: Depths | None) -> Iterator[Notice]:
    """Warn where rows are put together that the file tells apart."""
    layout, name = table.layout, table.layout.grid.path.name
    if "plot" in table and len(plots := dict.fromkeys(filter(None, table.texts("plot")))) > 1:
        yield Kind.MISMATCH.warning(
            f'{name} mixes several values of "{layout.header("plot")}" ({listing(plots)}); all count as one '
            "series."
        )
    known = (table.columns[index] for index in _labels(table, REPLICATE))
    keys, telling = list(zip(times, depths or [(0.0, 0.0)] * len(table), *known, strict=True)), []
    for index in layout.unused():
        header, cells = squash(layout.headers[index]), table.columns[index]
        is_plot = _PLOT.search(header) and not REPLICATE.search(header) and len(set(cells) - {""}) > 1
        is_measure = any(re.fullmatch(r"-?\d*[.,]\d+", cell) for cell in cells)
        splits_a_sampling = len(set(zip(keys, cells, strict=True))) > len(set(keys))
        if is_plot or (splits_a_sampling and not is_serial(cells) and not is_measure):
            telling.append(f'"{layout.headers[index]}"')
    if telling:
        yield Kind.MISMATCH.warning(
            f"{name}: rows that differ in {listing(telling, 4)} count as samples of one plot, to one depth. "
            "If they are layers or treatments, say so or keep one."
        )


def cores_of(table: Table, rows: dict[int, Measurement], keys: list[object], depths: Depths) -> list[Core]:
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
                Layer(*depth, *(mean(found, name) for name in Layer._fields[2:-1]))
                for depth, found in part.items()
            ]
            first = min(map(min, part.values()))
            cores.append(
                Core(rows[first].year, rows[first].month, rows[first].note, table.place(first), layers)
            )
    return cores
