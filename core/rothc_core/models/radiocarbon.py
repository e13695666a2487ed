"""RothC's radiocarbon arithmetic. Activity is carbon times its fraction modern."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .arrays import Array

DECAY_PER_YEAR = math.log(2) / 5568
IOM_AGE_YEARS = 50_000.0
_DELTA_MEAN_LIFE = 8035.0  # RothC's constant; not quite 1 / DECAY_PER_YEAR


def fraction_modern(age_years: Any) -> Any:
    return np.exp(-DECAY_PER_YEAR * np.asarray(age_years))


def ratio(activity: Array, carbon: Array) -> Array:
    """Fraction modern; 1 for an empty pool."""
    return np.divide(activity, carbon, out=np.ones(np.shape(activity)), where=carbon > 1e-200)


def age_years(carbon: Array, activity: Array) -> Array:
    """Radiocarbon age: 0 for an empty pool, negative after the bomb tests."""
    return -np.log(np.maximum(ratio(activity, carbon), 1e-300)) / DECAY_PER_YEAR + 0.0


def delta14c_permil(age: Any) -> Any:
    return 1000 * np.exp(-age / _DELTA_MEAN_LIFE) - 1000


def age_from_delta14c(delta_permil: float) -> float:
    return -_DELTA_MEAN_LIFE * math.log1p(delta_permil / 1000)
