"""Rasters as pictures."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ...analysis.maps.picture import Picture
from ...inputs.map_setup import Layer
from ...inputs.problems import InputError
from ...models.arrays import Array
from .file import opened
from .grid import NO_PIXEL, Grid
from .stack import Stack, open_stack

_MOST_PIXELS = 2000  # along a side


def check_upright(stack: Stack) -> None:
    if stack.grid.is_rotated:
        raise InputError(f"{stack.bands[0].file.path.name} has a rotated grid. Export it with north up.")


def picture_of(grid: Grid, values: Array, **about: Any) -> Picture:
    """From values (row, column) that span the grid."""
    x, y = grid.xy(np.array([0, grid.height]), np.array([0, grid.width]))
    return Picture(
        values=values[:: 1 if y[0] > y[1] else -1, :: 1 if x[0] < x[1] else -1],
        extent=(float(x.min()), float(x.max()), float(y.min()), float(y.max())),
        narrowing=float(grid.narrowing(np.array([grid.height / 2]))[0]),
        is_in_degrees=grid.is_in_degrees,
        **about,
    )


def _as_it_is(path: Path) -> Stack:
    return open_stack("zones", Layer((path,)), 0)  # that kind has one band, and no unit to convert


def value_at(path: Path, x: float, y: float) -> float | None:
    stack = _as_it_is(path)
    pixels = stack.grid.pixels_at(*stack.grid.cells_at(np.array([x]), np.array([y])))
    value = np.nan if pixels[0] == NO_PIXEL else stack.stored(pixels)[0, 0]
    return None if np.isnan(value) else float(value)


def read_picture(path: Path) -> Picture:
    """Of any raster with one band. Ours record their title and unit."""
    stack = _as_it_is(path)
    check_upright(stack)
    rows, columns = stack.grid.lattice(_MOST_PIXELS)
    values = stack.stored((rows[:, None] * stack.grid.width + columns).ravel()).reshape(len(rows), -1)
    with opened(path, stack.bands[0].file.variable) as dataset:
        tags = dataset.tags()
    return picture_of(
        stack.grid,
        np.where(np.isfinite(values), values, np.nan),
        title=tags.get("TITLE", path.stem),
        quantity=tags.get("QUANTITY", "Value"),
        unit=stack.bands[0].file.unit,
        is_change=tags.get("IS_CHANGE") == "yes",
    )
