"""Areas, means and totals of a run's maps: over all cells, by land use and by zone."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ...inputs.layers import LAND_USES
from ...models.arrays import Array
from .products import Item, Values

HEADINGS = (
    "Map", "By", "Group", "Cells", "Area (ha)", "Mean", "Unit of mean",
    "Total", "Total, low run", "Total, high run", "Unit of totals",
)  # fmt: skip
_BY = {"all": "All", "land_use": "Land use", "zones": "Zone"}
_NO_ZONE = math.inf


class Totals:
    """Sums that grow as cells are added. A total is NaN if its run lacks a cell that the central one has."""

    def __init__(self) -> None:
        #: For a layer and a class of it, (map, 5): cells, area, and the three runs' totals.
        self._sums: dict[tuple[str, float], Array] = {}

    def _add(self, group: tuple[str, float], sums: Array) -> None:
        self._sums[group] = self._sums.get(group, 0) + sums

    def add_cells(self, maps: Sequence[Values], areas_ha: Array, classes: Mapping[str, Array]) -> None:
        """`classes` has each cell's land use or zone, with NaN for none."""
        terms = np.full(
            (len(added := [each for each in maps if each.item.adds_up]), 5, len(areas_ha)), np.nan
        )
        for own, (_, runs) in zip(terms, added, strict=True):
            own[0], own[1], own[2 : 2 + len(runs)] = 1, areas_ha, runs * areas_ha
            own[:, np.isnan(runs[0])] = 0
        self._add(("all", 0), terms.sum(axis=-1))
        for layer, codes in classes.items():
            order = np.argsort(codes := np.where(np.isnan(codes), _NO_ZONE, codes), kind="stable")
            distinct, starts = np.unique(codes[order], return_index=True)
            sums = np.add.reduceat(terms[:, :, order], starts, axis=-1)
            for index, code in enumerate(distinct.tolist()):
                self._add((layer, code), sums[:, :, index])

    def add(self, other: Totals) -> None:
        for group, sums in other._sums.items():
            self._add(group, sums)

    def rows(self, items: Sequence[Item]) -> Iterator[tuple[Any, ...]]:
        """Under HEADINGS. Means are weighted by area."""
        for index, item in enumerate(each for each in items if each.adds_up):
            for layer, code in sorted(self._sums):
                cells, area_ha, *totals = self._sums[layer, code][index].tolist()
                if cells:
                    names = (item.code, _BY[layer], _group_name(layer, code))
                    mean, unit = totals[0] / area_ha, item.unit.replace("/ha", "")
                    yield (*names, int(cells), area_ha, mean, item.unit, *totals, unit)


def _group_name(layer: str, code: float) -> str:
    if layer == "all":
        return "All cells"
    if layer == "land_use":
        return f"{code:.0f} {LAND_USES[int(code)].name}"
    return "No zone" if code == _NO_ZONE else f"Zone {code:.0f}"
