"""Where a raster's cells lie on the Earth. Row 0.5 and column 0.5 are the middle of the first cell."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from rasterio import warp
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS

from ...models.arrays import Array

NO_PIXEL = -1
_DEGREES = "EPSG:4326"
_EQUAL_AREA, _AROUND_M = "EPSG:6933", 2 * 17_367_530.445  # cylindrical, on WGS 84; and its width
_POINTS_AT_A_TIME, _FEWEST_POINTS = 100_000, 32


class Window(NamedTuple):
    top: int
    left: int
    height: int
    width: int

    def cells(self) -> tuple[Array, Array]:
        """The row and the column of each, row by row."""
        rows, columns = np.divmod(np.arange(self.height * self.width), self.width)
        return rows + self.top, columns + self.left


def _projected(source: str, target: str, x: Array, y: Array) -> Array:
    """(2, point); NaN for points outside a projection's domain, and for their next neighbours."""
    if len(x) <= _POINTS_AT_A_TIME:
        try:
            found = np.array(warp.transform(source, target, x, y)).reshape(2, -1)
            return np.where(np.isfinite(found), found, np.nan)
        except CPLE_BaseError:  # one such point fails them all
            if len(x) <= _FEWEST_POINTS:
                return np.full((2, len(x)), np.nan)
    half = len(x) // 2
    return np.hstack(
        [_projected(source, target, x[part], y[part]) for part in (slice(half), slice(half, None))]
    )


@dataclass(frozen=True)
class Grid:
    #: As well-known text.
    crs: str
    #: x = a × column + b × row + c, and y = d × column + e × row + f.
    transform: tuple[float, ...]
    height: int
    width: int

    @cached_property
    def is_in_degrees(self) -> bool:
        return bool(CRS.from_wkt(self.crs).is_geographic)

    @property
    def is_rotated(self) -> bool:
        return bool(self.transform[1] or self.transform[3])

    def is_like(self, other: Grid) -> bool:
        """Whether the cells are the same, to a thousandth of one."""
        if (self.height, self.width) != (other.height, other.width):
            return False
        corners = np.array([[0.0, self.height], [0.0, self.width]])
        return self == other or bool(np.allclose(self.place_in(other, *corners), corners, rtol=0, atol=1e-3))

    def xy(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        a, b, c, d, e, f = self.transform
        return a * columns + b * rows + c, d * columns + e * rows + f

    def degrees(self, rows: Array, columns: Array) -> Array:
        """Longitudes and latitudes."""
        return _projected(self.crs, _DEGREES, *self.xy(rows, columns))

    def place_in(self, other: Grid, rows: Array, columns: Array) -> tuple[Array, Array]:
        """The rows and columns that these points have in another grid."""
        x, y = self.xy(rows, columns)
        if other.crs != self.crs:
            x, y = _projected(self.crs, other.crs, x, y)
        return other.cells_at(x, y)

    def cells_at(self, x: Array, y: Array) -> tuple[Array, Array]:
        a, b, c, d, e, f = self.transform
        if self.is_in_degrees:  # its longitudes may run from 0 to 360
            x = x - 360 * np.round((x - (c + a * self.width / 2)) / 360)
        determinant = a * e - b * d
        return (a * (y - f) - d * (x - c)) / determinant, (e * (x - c) - b * (y - f)) / determinant

    def holds(self, rows: Array, columns: Array) -> Array:
        return (rows >= 0) & (rows < self.height) & (columns >= 0) & (columns < self.width)

    def pixels_at(self, rows: Array, columns: Array) -> Array:
        """Row × width + column of the pixels that hold these points; NO_PIXEL outside the grid."""
        pixels = np.floor(rows) * self.width + np.floor(columns)
        return np.where(self.holds(rows, columns), pixels, NO_PIXEL).astype(np.int64)

    def areas_ha(self, rows: Array, columns: Array) -> Array:
        """The true area of these cells, on the WGS 84 ellipsoid."""
        corners = []
        for down, across in ((0, 0), (0, 1), (1, 1), (1, 0)):
            x, y = self.xy(rows + down, columns + across)
            corners.append(
                _projected(self.crs, _EQUAL_AREA, x, np.clip(y, -90, 90) if self.is_in_degrees else y)
            )
        first, second = corners[2] - corners[0], corners[3] - corners[1]
        for diagonal in (first, second):  # a cell may lie across longitude 180
            diagonal[0] -= _AROUND_M * np.round(diagonal[0] / _AROUND_M)
        areas = np.abs(first[0] * second[1] - first[1] * second[0]) / 2 / 10_000
        a, b, _, d, e, _ = self.transform
        # A corner may fall in a gap of an interrupted projection. Those in use are equal-area.
        return np.where(np.isnan(areas), abs(a * e - b * d) / 10_000, areas)

    def narrowing(self, rows: Array) -> Array:
        """How much shorter a unit of x is on the ground than a unit of y, in these rows."""
        if not self.is_in_degrees:
            return np.ones(len(rows))
        return np.maximum(np.cos(np.radians(self.xy(rows, 0 * rows)[1])), 0.05)

    def lattice(self, most: int) -> tuple[Array, Array]:
        """Evenly spread rows and columns, up to `most` of each."""
        rows, columns = (
            ((np.arange(count := min(most, size)) + 0.5) * size / count).astype(int)
            for size in (self.height, self.width)
        )
        return rows, columns

    def windows(self, height: int, width: int) -> Iterator[Window]:
        for top in range(0, self.height, height):
            for left in range(0, self.width, width):
                yield Window(top, left, min(height, self.height - top), min(width, self.width - left))

    def described(self) -> str:
        """Such as "120 × 80 cells of 0.00833°, WGS 84"."""
        crs, size = CRS.from_wkt(self.crs), math.hypot(self.transform[0], self.transform[3])
        unit = "°" if self.is_in_degrees else " " + crs.linear_units.replace("metre", "m")
        name, rounded = self.crs.split('"')[1], float(f"{size:.3g}")
        named = "" if name in ("unknown", "unnamed") else f", {name}"
        return f"{self.width:,} × {self.height:,} cells of {rounded:g}{unit}{named}"

    def whereabouts(self) -> str:
        longitude, latitude = self.degrees(np.array([self.height / 2]), np.array([self.width / 2]))[:, 0]
        return "off the Earth" if not abs(latitude) <= 90 else f"around {place_text(longitude, latitude, 1)}"


def place_text(longitude: float, latitude: float, decimals: int) -> str:
    east = (longitude + 180) % 360 - 180
    return (
        f"{abs(latitude):.{decimals}f}° {'S' if latitude < 0 else 'N'}, "
        f"{abs(east):.{decimals}f}° {'W' if east < 0 else 'E'}"
    )
