"""Likely slips in CENTURY 4.7, kept so that results match that program's. The manual lists them."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...inputs.century.constants import Constants


def sunset_sine(declination: float, latitude: float) -> float:
    """The sine of the hour angle at sunset, with the declination where its tangent belongs (radians)."""
    return math.sqrt(max(0.0, 1 - (declination * math.tan(latitude)) ** 2))


def water_lost_under_snow(released_cm: float) -> float:
    """Meltwater that leaves a snow pack which is still lying never reaches the soil."""
    return released_cm


def water_within_reach_of_trees(root_zone_cm: Sequence[float], layers: int) -> float:
    """The deepest rooted layer's water is counted once for every layer, in place of the layers' sum."""
    return layers * root_zone_cm[-1]


def capacity_for_irrigation(capacity_cm: Sequence[float], layers_of_first_crop: int) -> float:
    """Irrigation aims for the field capacity of the first crop's root zone, whatever grows later."""
    return sum(capacity_cm[:layers_of_first_crop])


def uptake_shares(wanted: Sequence[float], supplied: float) -> list[float]:
    """Each part's share of every source. Where they sum to over 1, they overdraw the sources.

    That happens under automatic fertiliser, and in trees.
    """
    return [amount / supplied for amount in wanted]


def given_by_store(amount: float) -> float:
    """An overdrawn store lowers the supply and is charged to the soil each month, but growth never
    repays it.
    """
    return max(0.0, amount)


def phosphorus_drawn(wanted: float, dissolved_share: float) -> float:
    """Growth is planned on all mineral P, but the plant then gets only the dissolved share of its need."""
    return wanted * dissolved_share


def root_to_shoot_when_grazed(root_share: float, co2_effect: float) -> float:
    """CO2 changes the ratio of roots to shoots only here, in a grazed month."""
    return root_share / (1 - root_share) * co2_effect


def respired_from_dead_coarse_roots(constants: Constants) -> float:
    """They lie in the soil, but respire as surface litter does."""
    return constants.surface_structural_respired
