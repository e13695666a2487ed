"""Carbon inputs from what a farmer knows: yields, weights of manure, and a soil test."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..inputs.glossary import check
from ..inputs.problems import InputError, suggestion


class Crop(NamedTuple):
    """Allometry from Taghizadeh-Toosi et al. 2014."""

    harvest_index: float  # alpha: main product over all above-ground growth
    straw_ratio: float  # delta: secondary product over main product
    root_share: float  # beta: roots and exudates over all growth
    topsoil_share: float  # xi: of the roots; 0.7 autumn-sown, 0.8 spring-sown, 0.9 grass


CROPS = {
    "Winter wheat": Crop(0.45, 0.55, 0.25, 0.7),
    "Spring barley": Crop(0.45, 0.55, 0.17, 0.8),
    "Winter barley": Crop(0.39, 0.55, 0.17, 0.7),
    "Rye": Crop(0.38, 0.80, 0.25, 0.7),
    "Triticale": Crop(0.38, 0.80, 0.25, 0.7),
    "Oat": Crop(0.40, 0.60, 0.17, 0.8),
    "Whole-crop cereal": Crop(0.75, 0, 0.17, 0.8),
    "Oilseed rape": Crop(0.37, 0.90, 0.25, 0.7),
    "Grass and grass-clover": Crop(0.70, 0, 0.45, 0.9),
    "Potato": Crop(0.70, 0, 0.11, 0.8),
    "Sugar beet": Crop(0.70, 0, 0.12, 0.8),
    "Swede": Crop(0.70, 0, 0.12, 0.8),
    "Fodder beet": Crop(0.70, 0.34, 0.12, 0.8),
    "Silage maize": Crop(0.85, 0, 0.15, 0.8),
}
_CARBON_IN_PLANTS = 0.45


def crop_carbon(
    crop: str, yield_t_ha: float, dry_matter_percent: float, *, straw_removed: bool = False
) -> tuple[float, float]:
    """The carbon that a crop leaves in the topsoil and in the subsoil, in t C/ha a year."""
    if crop not in CROPS:
        raise InputError(f'There is no crop "{crop}". {suggestion(crop, CROPS)}')
    alpha, delta, beta, xi = CROPS[crop]
    main = (
        _CARBON_IN_PLANTS
        * check("yield_t_ha", yield_t_ha)
        * check("dry_matter_percent", dry_matter_percent)
        / 100
    )
    residue = (1 / alpha - 1 - delta * straw_removed) * main
    below = beta * main / ((1 - beta) * alpha)
    return residue + xi * below, (1 - xi) * below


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


def usual_season(crop: str) -> tuple[int, int, bool]:
    """A suggestion: the first and last month of cover, and whether the input rises to the harvest."""
    autumn_sown, spring_sown, grass = (11, 7, True), (4, 8, True), (1, 12, False)
    return {0.7: autumn_sown, 0.8: spring_sown, 0.9: grass}[CROPS[crop].topsoil_share]


def growing_months(first: int, last: int) -> list[int]:
    """The months (0 is January) from `first` to `last` (1 is January), across the new year if need be."""
    return [(first - 1 + step) % 12 for step in range((last - first) % 12 + 1)]


def spread(total: float, months: Sequence[int], *, rising: bool) -> list[float]:
    """A year's input over twelve months: evenly, or rising in equal steps to the harvest.

    Over four months, rising gives the 10, 20, 30 and 40 % of the RothC guide's barley.
    """
    weights = {month: step if rising else 1 for step, month in enumerate(months, 1)}
    return [total * weights.get(month, 0) / sum(weights.values()) for month in range(12)]
