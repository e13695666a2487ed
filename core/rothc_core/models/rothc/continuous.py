"""RothC as differential equations (Parshotam 1996), each month integrated exactly."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import count

import numpy as np

from ..arrays import Array, per_pool
from .equations import BIO, HUM
from .model import Month, RothC

_WIDEST_PART = 2.0  # rate times time; beyond it, the series would lose digits


class ContinuousRothC(RothC):
    def step(self, pools: Array, inputs: Array, month: Month, decay: float) -> tuple[Array, Array]:
        rates = per_pool(self._k_per_month, pools) * month.abc

        def change_a_month(carbon: Array) -> tuple[Array, Array]:
            decomposing = rates * carbon
            total = decomposing.sum(axis=0)
            change = inputs - decomposing
            change[BIO] += month.to_bio * total
            change[HUM] += month.to_hum * total
            if decay:
                change -= decay / 12 * carbon
            return change, month.to_co2 * total

        return integrate(change_a_month, pools, fastest=float(rates.max()) + decay / 12)


def integrate(
    change: Callable[[Array], tuple[Array, Array]], pools: Array, fastest: float
) -> tuple[Array, Array]:
    """The pools after one unit of time, and the CO2 given off, where `change` gives the rates of both.

    The equations are linear, so their solution is the exponential series. It is summed by Horner's rule
    until the terms are lost in rounding. No pool turns over faster than `fastest`.
    """
    parts = max(1, math.ceil(fastest / _WIDEST_PART))
    terms = next(n for n in count(2) if (fastest / parts) ** (n - 1) / math.factorial(n) < 1e-17)
    respired = np.zeros(pools.shape[1:])
    for _ in range(parts):
        start = pools
        for term in range(terms, 0, -1):
            rate, co2 = change(pools)
            pools = start + rate * (1 / (parts * term))
        respired += co2 / parts  # the last term's rates are those at the part's mean pools
    return np.maximum(pools, 0), respired
