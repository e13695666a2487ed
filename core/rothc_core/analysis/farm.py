"""Carbon inputs from what a farmer knows: yields, weights of manure, and a soil test."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..inputs.crops import ALLOMETRIES, STUBBLE_SHARE, Allocation, Allometry
from ..inputs.glossary import check
from ..inputs.library import Library
from ..inputs.problems import InputError, suggestion

CROPS = ALLOMETRIES
_CARBON_IN_PLANTS = 0.45


class Residues(NamedTuple):
    """What a crop leaves, in t C/ha. The subsoil's part is NaN where a method does not tell it apart."""

    at_harvest: float
    while_growing: float
    subsoil: float


def ctool_residues(crop: Allometry, dry_yield_t_ha: float, *, straw_removed: bool) -> Residues:
    """By C-TOOL's allometry (Taghizadeh-Toosi et al. 2014)."""
    alpha, delta, beta, xi = crop.harvest_index, crop.straw_ratio, crop.below_ground_share, crop.topsoil_share
    main = _CARBON_IN_PLANTS * dry_yield_t_ha
    above = (1 / alpha - 1 - (delta if straw_removed else 0)) * main
    below = beta * main / ((1 - beta) * alpha)
    return Residues(max(0.0, above), xi * below, (1 - xi) * below)


def bolinder_residues(crop: Allocation, dry_yield_t_ha: float, *, straw_removed: bool | None) -> Residues:
    """By Bolinder et al. 2007. Where the straw's fate is not known, the crop's usual share of it stays."""
    plant = _CARBON_IN_PLANTS * dry_yield_t_ha / crop.product_of_plant
    straw_returned = {True: STUBBLE_SHARE, False: 1.0, None: crop.straw_returned}[straw_removed]
    above = crop.product_of_plant * crop.product_returned + crop.straw_of_plant * straw_returned
    below = crop.root_of_plant * crop.root_returned + crop.exudate_of_plant * crop.exudate_returned
    return Residues(plant * above, plant * below, math.nan)


def cover_crop_residues(days: float) -> Residues:
    """By Seitz et al. 2022, as SoilManageR has it."""
    shoots = 1.916 * min(1, days / 240)
    roots = shoots / 3.67
    return Residues(shoots, roots + 0.31 * roots, 0.0)


def straw_carbon(dry_weight_t_ha: float) -> float:
    return _CARBON_IN_PLANTS * dry_weight_t_ha


def crop_carbon(
    crop: str, yield_t_ha: float, dry_matter_percent: float, *, straw_removed: bool = False
) -> tuple[float, float]:
    """The carbon that a crop leaves in the topsoil and in the subsoil, in t C/ha a year."""
    if crop not in CROPS:
        raise InputError(f'There is no crop "{crop}". {suggestion(crop, CROPS)}')
    dry = check("yield_t_ha", yield_t_ha) * check("dry_matter_percent", dry_matter_percent) / 100
    left = ctool_residues(CROPS[crop], dry, straw_removed=straw_removed)
    return left.at_harvest + left.while_growing, left.subsoil


def manure_carbon(fresh_weight_t_ha: float, dry_matter_percent: float, carbon_percent: float) -> float:
    """t C/ha in a dressing of manure; `carbon_percent` is of its dry matter."""
    dry = (
        check("fresh_weight_t_ha", fresh_weight_t_ha) * check("dry_matter_percent", dry_matter_percent) / 100
    )
    return dry * check("carbon_percent", carbon_percent) / 100


def carbon_stock(
    organic_carbon_percent: float, bulk_density_g_cm3: float, depth_cm: float, stones_percent: float = 0
) -> float:
    """t C/ha from a soil test."""
    fine_earth = check("bulk_density_g_cm3", bulk_density_g_cm3) * (
        1 - check("stones_percent", stones_percent) / 100
    )
    return check("organic_carbon_percent", organic_carbon_percent) * fine_earth * check("depth_cm", depth_cm)


def estimated_density(organic_carbon_percent: float) -> float:
    """Bulk density in g/cm³ (Manrique and Jones 1991)."""
    return 1.660 - 0.318 * math.sqrt(organic_carbon_percent)


def usual_season(crop: str) -> tuple[int, int, bool]:
    """A suggestion: the first and last month of cover, and whether the input rises to the harvest."""
    known = Library().crop(crop)
    assert known is not None
    return known.sown % 12 + 1, known.harvested, known.sown != known.harvested


def growing_months(first: int, last: int) -> list[int]:
    """The months (0 is January) from `first` to `last` (1 is January), across the new year if need be."""
    return [(first - 1 + step) % 12 for step in range((last - first) % 12 + 1)]


def spread(total: float, months: Sequence[int], *, rising: bool) -> list[float]:
    """A year's input over twelve months: evenly, or rising in equal steps to the harvest.

    Over four months, rising gives the 10, 20, 30 and 40 % of the RothC guide's barley.
    """
    weights = {month: step if rising else 1 for step, month in enumerate(months, 1)}
    return [total * weights.get(month, 0) / sum(weights.values()) for month in range(12)]
