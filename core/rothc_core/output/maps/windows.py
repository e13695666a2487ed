"""One window of a map, from its layers' files to its results.

Workers load this, so it does without pandas.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ...analysis.batch import Job
from ...analysis.maps.cells import Layers, items_of, run_procedure, run_scenario, why_left_out
from ...analysis.maps.notices import lack_of
from ...analysis.maps.totals import Totals
from ...formats.rasters.grid import Grid, Window
from ...formats.rasters.resampling import Resampled, Resampler
from ...inputs.layers import CLIMATE_LAYERS
from ...inputs.map_setup import MapSetup
from ...inputs.problems import InputError
from ...models.arrays import Array

_WINDOW_VALUES = 10_000_000  # that one layer may hold in memory
_BLOCK_CELLS = 2048  # more would no longer fit the processor's cache
_SIDES = (256, 128, 64, 32, 16)


@dataclass(frozen=True)
class MapJob:
    method: str
    fill_climate: bool
    layers: Mapping[str, Resampler]
    #: For a scenario's map.
    sites: Job | None

    @classmethod
    def of(cls, setup: MapSetup, layers: Mapping[str, Resampler]) -> MapJob:
        if setup.map_method != "scenario":
            return cls(setup.map_method, setup.fill_climate, layers, None)
        if setup.scenario is None:
            raise InputError("The scenario is missing. Choose one, or another method.", field="scenario")
        return cls(setup.map_method, False, layers, Job(setup.scenario, setup.baseline))

    @property
    def grid(self) -> Grid:
        return self.layers["carbon"].target

    def window_shape(self) -> tuple[int, int]:
        """As large as memory allows; long and low if the largest layer is stored row by row."""
        heaviest = max(each.values_per_cell for each in self.layers.values())
        side = next((side for side in _SIDES if side * side * heaviest <= _WINDOW_VALUES), _SIDES[-1])
        largest = max(self.layers.values(), key=lambda each: len(each.stack.bands) * each.fineness**2)
        height = side
        while (
            largest.stack.bands[0].file.is_striped
            and height > _SIDES[-1]
            and side * side // height < self.grid.width
        ):
            height //= 2
        return height, side * side // height


class Inputs:
    """The layers at those of some cells that can be run."""

    def __init__(self, job: MapJob, rows: Array, columns: Array) -> None:
        #: Their positions among the cells asked for.
        self.kept = np.arange(len(rows))
        self.left_out = Counter[str]()
        #: Each layer, with the positions of the cells that it was read at.
        self._read: dict[str, tuple[Resampled, Array]] = {}
        for name, layer in job.layers.items():
            if not len(self.kept):
                return
            found = layer.resample(
                rows[self.kept], columns[self.kept], fill=job.fill_climate and name in CLIMATE_LAYERS
            )
            self._read[name] = found, self.kept
            if name == "zones":
                continue
            has_one_band = len(layer.stack.bands) == 1
            reasons = np.full(len(self.kept), "", dtype=object)
            if has_one_band and job.sites is None:
                reasons = why_left_out(name, found.at()[0])
            reasons[~found.has_value] = lack_of(name)
            is_on_map = found.has_value | (name != "carbon")
            self.left_out.update(reasons[(reasons != "") & is_on_map])
            self.kept = self.kept[reasons == ""]

    def at(self, cells: Array) -> Layers:
        """At some of `kept`. A cell without a zone has NaN for it."""
        layers = {}
        for name, (found, read_at) in self._read.items():
            layers[name] = found.at(places := np.searchsorted(read_at, cells))
            layers[name][:, ~found.has_value[places]] = np.nan
        return layers

    def filled(self, cells: Array) -> int:
        marks = [found.is_filled[np.searchsorted(read_at, cells)] for found, read_at in self._read.values()]
        return int(np.any(marks, axis=0).sum())


@dataclass
class Tally:
    """What is counted over some cells."""

    ran: int = 0
    #: By reason.
    left_out: Counter[str] = field(default_factory=Counter)
    doubts: Counter[str] = field(default_factory=Counter)
    totals: Totals = field(default_factory=Totals)

    def add(self, other: Tally) -> None:
        self.ran += other.ran
        self.left_out.update(other.left_out)
        self.doubts.update(other.doubts)
        self.totals.add(other.totals)


def run_window(job: MapJob, window: Window) -> tuple[Window, Array | None, Tally]:
    """The maps are (map, row, column), or None if no cell could be run."""
    rows, columns = window.cells()
    inputs = Inputs(job, rows, columns)
    tally = Tally(left_out=inputs.left_out)
    if not len(inputs.kept):
        return window, None, tally
    maps = np.full((len(items_of(job.sites)), len(rows)), np.nan, dtype=np.float32)
    size = job.sites.block_size() if job.sites else _BLOCK_CELLS
    for cells in np.split(inputs.kept, range(size, len(inputs.kept), size)):
        layers = inputs.at(cells)
        done = run_scenario(job.sites, layers) if job.sites else run_procedure(job.method, layers)
        maps[:, cells] = np.clip([each.runs[0] for each in done.maps], -1e30, 1e30)
        has_result = done.reasons == ""
        tally.ran += int(has_result.sum())
        tally.left_out.update(done.reasons[~has_result])
        tally.doubts.update(done.doubts + Counter(filled=inputs.filled(cells[has_result])))
        classes = {name: layers[name][0] for name in ("land_use", "zones") if name in layers}
        tally.totals.add_cells(done.maps, job.grid.areas_ha(rows[cells], columns[cells]), classes)
    return window, maps.reshape(-1, window.height, window.width), tally
