"""A map as it is looked at: few enough pixels to draw, and the scale of its colours."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Picture:
    #: (row, column), north first, with NaN where there is no value.
    values: Array
    #: West, east, south and north, in the raster's own coordinates.
    extent: tuple[float, float, float, float]
    #: How much shorter a unit of x is on the ground than a unit of y.
    narrowing: float
    is_in_degrees: bool
    title: str
    #: What the values are, and their unit.
    quantity: str = ""
    unit: str = ""
    #: It is a gain or a loss, so that its colours start from zero.
    is_change: bool = False

    @property
    def aspect(self) -> float:
        """Height over width, on the ground."""
        west, east, south, north = self.extent
        return (north - south) / ((east - west) * self.narrowing)

    @cached_property
    def known(self) -> Array:
        return self.values[~np.isnan(self.values)]


def colour_limits(known: Array, *, is_change: bool) -> tuple[float, float]:
    """The extreme hundredth at each end is left beyond the scale, so that a few cells do not flatten it."""
    if not known.size:
        return 0.0, 1.0
    low, high = (
        float(np.quantile(known, 0.01, method="lower")),
        float(np.quantile(known, 0.99, method="higher")),
    )
    if is_change and low < 0:
        reach = max(-low, high)
        return -reach, reach
    low = 0.0 if is_change else low
    return (low, high) if high - low > 1e-6 * abs(high) else (low - 0.5, high + 0.5)


def usual_colours(limits: tuple[float, float], *, is_change: bool) -> str:
    """The name of a matplotlib colour map. Losses are brown and gains green."""
    return "BrBG" if is_change and limits[0] < 0 else "viridis"
