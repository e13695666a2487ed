"""A layer's files as one stack of bands, read at any pixels in the model's unit."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from ...analysis.maps.doubts import is_code
from ...inputs.layers import CLIMATE_LAYERS, LAYERS, LayerKind, Unit
from ...inputs.map_setup import Layer
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ...models.arrays import Array
from .bands import Band, chosen_bands
from .file import RasterFile, opened, read_header
from .grid import Grid

_VALUES_AT_A_TIME = 12_000_000
_SKIPPED_ROWS = 32  # a gap of more between the wanted rows is not read


def _boxes(rows: Array, most_rows: int) -> Iterator[slice]:
    """Runs of the pixels, whose rows are in order, that are worth reading in one piece."""
    ends = np.append(np.flatnonzero(np.diff(rows) > _SKIPPED_ROWS) + 1, len(rows))
    start = 0
    while start < len(rows):
        stop = min(int(np.searchsorted(rows, rows[start] + most_rows)), int(ends[ends > start][0]))
        yield slice(start, stop)
        start = stop


def _read_file(file: RasterFile, numbers: list[int], rows: Array, columns: Array, out: Array) -> None:
    indexes = [number + 1 for number in numbers]
    most_rows = max(1, _VALUES_AT_A_TIME // (len(indexes) * (int(np.ptp(columns)) + 1)))
    with opened(file.path, file.variable) as dataset:
        for part in _boxes(rows, most_rows):
            top, left = int(rows[part.start]), int(columns[part].min())
            box = ((top, int(rows[part.stop - 1]) + 1), (left, int(columns[part].max()) + 1))
            places = (rows[part] - top) * (box[1][1] - left) + columns[part] - left
            stored = dataset.read(indexes, window=box).reshape(len(indexes), -1).take(places, axis=1)
            out[:, part] = stored
            if file.nodata is not None:
                with np.errstate(over="ignore"):  # a double's no-data value may not fit a float
                    out[:, part][stored == file.nodata] = np.nan
            if file.has_mask:
                out[:, part][:, dataset.read_masks(1, window=box).take(places) == 0] = np.nan
    out *= np.take(file.scales, numbers)[:, None]
    out += np.take(file.offsets, numbers)[:, None]


@dataclass(frozen=True)
class Stack:
    name: str
    bands: Sequence[Band]
    #: For each band, the key of its unit; empty for classes.
    units: Sequence[str]
    first_year: int
    notices: Sequence[Notice]

    @property
    def kind(self) -> LayerKind:
        return LAYERS[self.name]

    @property
    def grid(self) -> Grid:
        return self.bands[0].file.grid

    def stored(self, pixels: Array) -> Array:
        """(band, pixel) after the files' own scale and offset, with NaN for their no-data value.

        A pixel is row × width + column, and they are in order.
        """
        values, start = np.empty((len(self.bands), len(pixels))), 0
        rows, columns = np.divmod(pixels, self.grid.width)
        for _, run in groupby(self.bands if len(pixels) else (), lambda band: band.file.path):
            numbers = [band.number for band in run]
            _read_file(self.bands[start].file, numbers, rows, columns, values[start : start + len(numbers)])
            start += len(numbers)
        if self.name in CLIMATE_LAYERS:  # no climate is 0 or 255 for ever, but many files' seas are
            coded = np.flatnonzero(is_code(values[0]))
            values[:, coded[(values[:, coded] == values[0, coded]).all(axis=0)]] = np.nan
        return values

    def _factor(self, unit: Unit, month: int) -> float:
        days = monthrange(2000 + (self.first_year + month // 12) % 400, month % 12 + 1)[1]
        return unit.factor * days if unit.is_daily else unit.factor

    def convert(self, stored: Array) -> Array:
        """Change stored values to the model's unit, in place."""
        if units := [self.kind.units[key] for key in self.units]:
            stored *= np.array([[self._factor(unit, month)] for month, unit in enumerate(units)])
            stored += np.array([[unit.offset] for unit in units])
        return stored

    def is_possible(self, values: Array) -> Array:
        low, high = self.kind.possible
        return (values > low) & (values <= high) & np.isfinite(values)

    def read(self, pixels: Array) -> tuple[Array, Array]:
        """The values, and whether each pixel has a possible one in every band. Other pixels hold 0."""
        values = self.convert(self.stored(pixels))
        is_whole = np.asarray(self.is_possible(values).all(axis=0))
        values[:, ~is_whole] = 0
        return values, is_whole


def open_stack(name: str, layer: Layer, first_year: int) -> Stack:
    """The user's answer on the unit goes before what a file records, and that before the model's own."""
    kind = LAYERS[name]
    files = [read_header(path, layer.variable, layer.crs) for path in layer.files]
    for file in files[1:]:
        if not file.grid.is_like(files[0].grid):
            raise InputError(
                f"{file.path.name} ({file.grid.described()}) is not on the grid of {files[0].path.name} "
                f"({files[0].grid.described()}). If they are tiles, merge them first; else export them alike."
            )
    bands, notices = chosen_bands(files, kind.bands, first_year)
    usual = next(iter(kind.units), "")
    units = {file.path: layer.unit or kind.unit_spelt(file.unit) or usual for file in files}
    for key in sorted(set(units.values()) - {usual, layer.unit}):
        notices.append(Kind.READING.note(f"It is recorded in {kind.units[key].label}, and is converted."))
    return Stack(name, bands, [units[band.file.path] for band in bands] if usual else [], first_year, notices)
