"""CENTURY's memory: the two structural pools, whose lignin fraction sets how fast they decompose."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .equations import STEPS_A_MONTH, Maths, mixed_lignin, step_outflow, structural_factor

#: A structural pool in one month: the carbon and the lignin added at each step, and its rate before lignin.
Litter = tuple[Any, Any, Any]
#: A structural pool's carbon and lignin fraction.
Pool = tuple[Any, Any]


def follow_year(
    surface: Pool, soil: Pool, months: Iterable[tuple[float, Litter, Litter]], maths: Maths
) -> tuple[Pool, Pool, list[Any]]:
    """The pools after a year, and their course.

    Each month has the share that tillage buries, and the two pools' litter. The course is flat,
    in the order (month, pool, step, lignin or outflow).
    """
    course: list[Any] = []

    def through_month(pool: Pool, litter: Litter) -> Pool:
        (carbon, lignin), (added, added_lignin, rate) = pool, litter
        for _ in range(STEPS_A_MONTH):
            lignin = mixed_lignin(lignin, carbon, added_lignin, added)
            outflow = step_outflow(rate * structural_factor(carbon, lignin, maths), maths)
            carbon = carbon * (1 - outflow) + added
            course.append(lignin)
            course.append(outflow)
        return carbon, lignin

    for buried, surface_litter, soil_litter in months:
        if buried:
            (above, lignin_above), (below, lignin_below) = surface, soil
            moved = buried * above
            surface = above - moved, lignin_above
            soil = below + moved, mixed_lignin(lignin_below, below, moved * lignin_above, moved)
        surface, soil = through_month(surface, surface_litter), through_month(soil, soil_litter)
    return surface, soil, course
