"""RothC's topsoil moisture deficit, standard and dryland. Deficits are zero or negative, in mm."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array

STANDARD_FLOOR = 0.2
#: Of the largest deficit, the share at which decomposition starts to slow.
ONSET_SHARE = 0.444


class Limits(NamedTuple):
    """The deficits at which decomposition starts to slow and is slowest, and how far soil can dry."""

    onset: Array
    wilting: Array
    covered: Array
    bare: Array


def maximum_deficit(clay_percent: Any, depth_cm: Any) -> Any:
    """The largest deficit of covered soil (Coleman and Jenkinson)."""
    return -(20 + 1.3 * clay_percent - 0.01 * clay_percent**2) * depth_cm / 23


def standard_limits(clay_percent: Any, depth_cm: Any) -> Limits:
    most = maximum_deficit(clay_percent, depth_cm)
    return Limits(ONSET_SHARE * most, most, most, 0.556 * most)


def retention_curve(clay: Any, silt: Any, density: Any, carbon_percent: Any) -> Callable[[float], Any]:
    """Water content against suction in cm, for topsoil (van Genuchten curve; Wösten et al. 1999).

    Clay and silt are in %, bulk density in g/cm³.
    """
    om, log = 1.72 * carbon_percent, np.log
    # fmt: off
    alpha = np.exp(
        -14.96 + 0.03135 * clay + 0.0351 * silt + 0.646 * om + 15.29 * density - 0.192 - 4.671 * density**2
        - 0.000781 * clay**2 - 0.00687 * om**2 + 0.0449 / om + 0.0663 * log(silt) + 0.1482 * log(om)
        - 0.04546 * density * silt - 0.4852 * density * om + 0.00673 * clay
    )
    saturated = (
        0.7919 + 0.001691 * clay - 0.29619 * density - 0.000001491 * silt**2 + 0.0000821 * om**2
        + 0.02427 / clay + 0.01113 / silt + 0.01472 * log(silt) - 0.0000733 * om * clay
        - 0.000619 * density * clay - 0.001183 * density * om - 0.0001664 * silt
    )
    n = 1 + np.exp(
        -25.23 - 0.02195 * clay + 0.0074 * silt - 0.194 * om + 45.5 * density - 7.24 * density**2
        + 0.0003658 * clay**2 + 0.002885 * om**2 - 12.81 / density - 0.1524 / silt - 0.01958 / om
        - 0.2876 * log(silt) - 0.0709 * log(om) - 44.6 * log(density) - 0.02264 * density * clay
        + 0.0896 * density * om + 0.00718 * clay
    )
    # fmt: on
    return lambda suction: 0.01 + (saturated - 0.01) / (1 + (alpha * suction) ** n) ** (1 - 1 / n)


def dryland_limits(water: Callable[[float], Any], depth_cm: Any, *, past_wilting: bool) -> Limits:
    """The limits of Farina et al. 2013, from a retention curve."""
    onset, wilting, driest = (10 * depth_cm * (water(suction) - water(50)) for suction in (1e3, 15e3, 1e6))
    bare = wilting - (0.6388 / 0.8) * (wilting - onset)
    return Limits(onset, wilting, driest if past_wilting else wilting, bare)


def next_deficit(previous: Array, balance_mm: Array, covered: bool | Array, limits: Limits) -> Array:
    """The deficit after a month in which water exceeds PET by `balance_mm`."""
    if covered is True:
        driest = limits.covered
    else:
        bare = np.minimum(limits.bare, previous)
        driest = bare if covered is False else np.where(covered, limits.covered, bare)
    return np.maximum(driest, np.minimum(0.0, previous + balance_mm))


def moisture_factor(deficit_mm: Array, onset: Array, wilting: Array, floor: float) -> Array:
    """Rate factor b: 1 in moist soil, falling in a straight line to `floor` at wilting."""
    return floor + (1 - floor) * np.clip((wilting - deficit_mm) / (wilting - onset), 0, 1)


def repeating_deficit(after_cycle: Callable[[Array], Array], driest: Array) -> Array:
    """The deficit that a repeating cycle of years settles at, starting from field capacity.

    Most sites settle within two cycles. One whose water nearly balances would drift for millennia,
    so it is found by bisection: a cycle dries any soil wetter than the answer, and no soil drier.
    """
    wet = np.zeros_like(driest)
    for _ in range(4):
        after = after_cycle(wet)
        settled = after >= wet - 1e-9
        wet = after
        if settled.all():
            return wet
    dry = np.where(settled, wet, driest)
    for _ in range(60):
        middle = (wet + dry) / 2
        drying = after_cycle(middle) < middle - 1e-9
        wet, dry = np.where(drying, middle, wet), np.where(drying, dry, middle)
    return after_cycle(dry)
