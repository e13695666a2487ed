"""A layer's values at cells of the carbon grid.

Each cell is a weighted sum of pixels that follow from its own position alone, so that it has the same value
in any window, and when it is run by itself. GDAL's warper approximates positions a window at a time.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ...inputs.map_fields import FILL_REACH
from ...models.arrays import Array
from .grid import NO_PIXEL, Grid
from .stack import Stack

_MOST_POINTS = 8  # along a side of a cell, at which a finer layer is read
_STEPS = np.array(list(product(range(-FILL_REACH, FILL_REACH + 1), repeat=2)))


class Resampled(NamedTuple):
    #: (band, pixel)
    pixels: Array
    #: (point, cell): which of the pixels a cell is made of, and their weights.
    places: Array
    weights: Array
    #: For each cell: whether it has a value, and whether that is a neighbour's.
    has_value: Array
    is_filled: Array

    def at(self, cells: Array | slice = slice(None)) -> Array:
        """(band, cell)"""
        places, weights = self.places[:, cells], self.weights[:, cells]
        values = self.pixels.take(places[0], axis=1) * weights[0]
        for place, weight in zip(places[1:], weights[1:], strict=True):
            if weight.any():
                values += self.pixels.take(place, axis=1) * weight
        return values


def _read(stack: Stack, pixels: Array) -> tuple[Array, Array, Array]:
    """The distinct pixels' values, where each of `pixels` is among them, and whether it has a value."""
    distinct = np.unique(pixels[pixels != NO_PIXEL])
    distinct = distinct if len(distinct) else np.zeros(1, dtype=np.int64)
    values, is_whole = stack.read(distinct)
    places = np.searchsorted(distinct, pixels)
    return values, places, is_whole[places] & (pixels != NO_PIXEL)


@dataclass(frozen=True)
class Resampler:
    """Classes take the pixel under a cell's middle. Other layers are interpolated or, if finer, averaged."""

    stack: Stack
    target: Grid
    #: How many of its pixels lie along the side of a cell.
    fineness: float

    @classmethod
    def of(cls, stack: Stack, target: Grid, rows: Array, columns: Array) -> Resampler:
        """The fineness is the usual one at these cells."""
        here, below, beside = (
            np.array(target.place_in(stack.grid, rows + down, columns + across))
            for down, across in ((0.5, 0.5), (1.5, 0.5), (0.5, 1.5))
        )
        (a, b), (c, d) = below - here, beside - here
        pixels = np.abs(a * d - b * c)
        known = pixels[~np.isnan(pixels)]
        return cls(stack, target, math.sqrt(np.median(known)) if len(known) else 1.0)

    @property
    def _points(self) -> int:
        return min(_MOST_POINTS, max(1, round(self.fineness))) if self.stack.kind.units else 1

    @property
    def values_per_cell(self) -> float:
        """About how many numbers it holds in memory for each cell."""
        points = max(4, self._points**2)
        return len(self.stack.bands) * min(self.fineness**2, points) + 8 * points

    def _middles(
        self, rows: Array, columns: Array, down: Array | float = 0.5, across: Array | float = 0.5
    ) -> Array:
        """Rounded, so that grids that agree but for rounding take just one pixel."""
        points = np.broadcast_arrays(rows + down, columns + across)
        placed = self.target.place_in(self.stack.grid, points[0].ravel(), points[1].ravel())
        return np.reshape(placed, (2, *points[0].shape)).round(6)

    def under(self, rows: Array, columns: Array) -> Array:
        """The pixel under the middle of each cell; negative outside the layer."""
        return self.stack.grid.pixels_at(*self._middles(rows, columns))

    def _spread(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """Pixels at even steps through each cell, of equal weight."""
        steps = (np.arange(self._points) + 0.5) / self._points
        down, across = (each.reshape(-1, 1) for each in np.meshgrid(steps, steps))
        pixels = self.stack.grid.pixels_at(*self._middles(rows, columns, down, across))
        return pixels, np.ones(pixels.shape)

    def _around(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """The four pixels around each cell's middle, with bilinear weights. The first is the one under it."""
        row, column = self._middles(rows, columns)
        down, across = row % 1 - 0.5, column % 1 - 0.5
        pixels, weights = [], []
        for other_row, other_column in product((False, True), repeat=2):
            steps = (np.sign(down) * other_row, np.sign(across) * other_column)
            pixels.append(self.stack.grid.pixels_at(row + steps[0], column + steps[1]))
            by_row = np.abs(down) if other_row else 1 - np.abs(down)
            weights.append(by_row * (np.abs(across) if other_column else 1 - np.abs(across)))
        return np.array(pixels), np.nan_to_num(weights)

    def _nearest(self, rows: Array, columns: Array) -> Array:
        """For each cell, the nearest pixel within reach that has a value."""
        grid, (row, column) = self.stack.grid, self._middles(rows, columns)
        own, which = np.unique(np.floor(np.nan_to_num([row, column], nan=-1e9)), axis=1, return_inverse=True)
        pixels = grid.pixels_at(own[0] + _STEPS[:, :1], own[1] + _STEPS[:, 1:])
        has_value, which = _read(self.stack, pixels)[2], which.ravel()
        width = grid.narrowing(row) * abs(grid.transform[0] / (grid.transform[4] or 1))
        nearest, least = np.full(len(rows), NO_PIXEL), np.full(len(rows), np.inf)
        for (down, across), pixel, has in zip(_STEPS, pixels, has_value, strict=True):
            if has.any():
                distance = np.hypot(down + 0.5 - row % 1, width * (across + 0.5 - column % 1))
                is_nearer = has[which] & (distance < least)
                nearest, least = (
                    np.where(is_nearer, pixel[which], nearest),
                    np.where(is_nearer, distance, least),
                )
        return nearest

    def resample(self, rows: Array, columns: Array, *, fill: bool = False) -> Resampled:
        """Pixels without a value get no weight. With `fill`, a cell that lacks one takes the nearest."""
        is_interpolated = bool(self.stack.kind.units) and self._points == 1
        pixels, weights = (self._around if is_interpolated else self._spread)(rows, columns)
        values, places, is_known = _read(self.stack, pixels)
        has_value = is_known[0] if is_interpolated else is_known.any(axis=0)
        is_filled = np.zeros(len(rows), dtype=bool)
        if fill and not has_value.all():
            pixels[:, ~has_value], weights[:, ~has_value] = NO_PIXEL, 1
            pixels[0, ~has_value] = self._nearest(rows[~has_value], columns[~has_value])
            values, places, is_known = _read(self.stack, pixels)
            is_filled = is_known[0] & ~has_value
        weights *= is_known
        has_value = has_value | is_filled
        weights /= np.where(has_value, weights.sum(axis=0), np.inf)
        return Resampled(values, places, weights, has_value, is_filled)
