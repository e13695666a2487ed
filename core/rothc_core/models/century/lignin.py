"""CENTURY's memory: the two structural pools, whose lignin fraction sets how fast they decompose.

This is the one part of the model that is followed step by step even for a single site. It is written for
arrays and for plain numbers alike, since for one site those are many times quicker.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from .equations import LIGNIN_EFFECT, STEPS_A_MONTH, STRUCTURAL_CAP_T_HA

#: A structural pool's carbon and lignin fraction.
Pool = tuple[Any, Any]
#: For a structural pool at each step of a month: the carbon and the lignin added, and its rate before lignin.
Litter = tuple[Any, Any, Any]
_TRACE = 1e-200  # of carbon, with which an empty pool keeps its lignin fraction


class Maths(NamedTuple):
    exp: Callable[..., Any]
    minimum: Callable[..., Any]
    any: Callable[..., Any]


ON_ARRAYS = Maths(np.exp, np.minimum, np.any)
ON_NUMBERS = Maths(math.exp, lambda a, b: a if a < b else b, bool)


def follow_year(
    pools: Iterable[Pool], months: Iterable[tuple[Any, Litter, Litter]], maths: Maths
) -> tuple[tuple[Pool, Pool], list[Any]]:
    """The surface and the soil pool after a year, and their course.

    Each month has the share that tillage buries, and the two pools' litter. The course is flat, in the
    order (month, pool, step, lignin or outflow).
    """
    (exp, minimum, is_any), course, steps = maths, list[Any](), range(STEPS_A_MONTH)

    def through_month(carbon: Any, lignin: Any, added: Any, added_lignin: Any, rate: Any) -> Pool:
        for _ in steps:
            held = carbon + _TRACE
            lignin = lignin + (added_lignin - lignin * added) / (held + added)
            taking_part = minimum(held, STRUCTURAL_CAP_T_HA) / held
            outflow = minimum(1.0, rate * exp(-LIGNIN_EFFECT * lignin) * taking_part)
            carbon = carbon - outflow * carbon + added
            course.append(lignin)
            course.append(outflow)
        return carbon, lignin

    (above, lignin_above), (below, lignin_below) = pools
    for buried, surface_litter, soil_litter in months:
        if is_any(buried):
            moved = buried * above
            above, below = above - moved, below + moved
            lignin_below = lignin_below + (lignin_above - lignin_below) * moved / (below + _TRACE)
        above, lignin_above = through_month(above, lignin_above, *surface_litter)
        below, lignin_below = through_month(below, lignin_below, *soil_litter)
    return ((above, lignin_above), (below, lignin_below)), course
