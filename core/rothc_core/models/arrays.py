"""The array type of the models, and its two helpers. Pools run along the first axis, sites along the last."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def by_pool(*values: Any) -> Array:
    """Stack values along a new first axis, broadcasting them to one shape."""
    return np.stack(np.broadcast_arrays(*values))


def per_pool(constants: Sequence[float] | Array, pools: Array) -> Array:
    """One constant for each pool, in a shape that multiplies `pools`."""
    return np.asarray(constants).reshape(-1, *[1] * (pools.ndim - 1))
