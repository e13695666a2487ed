"""Dead matter entering the structural and metabolic pools."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...inputs.century.units import NITROGEN
from ..century.equations import split_residue
from .accounts import (
    MINERAL,
    ROOTS,
    SHOOTS,
    SOIL,
    STANDING_DEAD,
    SURFACE_METABOLIC,
    SURFACE_STRUCTURAL,
    TRACE,
)
from .ledger import Ledger

_CROP_RESIDUES = (SHOOTS, ROOTS, STANDING_DEAD)


def absorbed(
    carbon: float, own: float, on_offer: float, absorbing_carbon: float, narrowest_ratio: float
) -> float:
    """The mineral nutrient that fresh litter takes up, of the share that is on offer."""
    wanted = max(0.0, on_offer) * max(1.0, carbon / absorbing_carbon)
    return max(0.0, min(wanted, carbon / narrowest_ratio - own))


def mix_lignin(ledger: Ledger, place: int, carbon: float, lignin: float) -> None:
    """Change a structural pool's lignin share, at once, for carbon that is about to enter it."""
    held = ledger.carbon_before[SURFACE_STRUCTURAL + place]
    if held + carbon > 0:
        ledger.lignin[place] = (ledger.lignin[place] * held + lignin * carbon) / (held + carbon)


def add_litter(
    ledger: Ledger, source: int, place: int, carbon: float, nutrients: Sequence[float], lignin: float
) -> None:
    """Move matter from `source` to the litter of the SURFACE or the SOIL."""
    if carbon < TRACE:
        return
    constants = ledger.constants
    structural, metabolic = SURFACE_STRUCTURAL + place, SURFACE_METABOLIC + place
    shares = constants.soil_absorbed_share if place == SOIL else constants.surface_absorbed_share
    gains = [
        absorbed(
            carbon,
            nutrients[nutrient],
            shares[nutrient] * amounts[MINERAL],
            constants.absorbing_carbon,
            constants.narrowest_absorbing_ratio[nutrient],
        )
        for nutrient, amounts in enumerate(ledger.nutrients_before)
    ]
    nitrogen = nutrients[NITROGEN] + gains[NITROGEN]
    residue = split_residue(
        lignin,
        carbon / nitrogen if nitrogen > 0 else math.inf,
        constants.metabolic_share_without_lignin,
        constants.metabolic_share_per_lignin_to_nitrogen,
    )
    tough = carbon * (1 - residue.metabolic_share)
    mix_lignin(ledger, place, tough, residue.lignin)
    ledger.carbon[source] -= carbon
    ledger.carbon[structural] += tough
    ledger.carbon[metabolic] += carbon - tough
    for nutrient, amounts in enumerate(ledger.nutrients):
        bound = tough / constants.structural_ratio[nutrient]
        amounts[source] -= nutrients[nutrient]
        amounts[MINERAL] -= gains[nutrient]
        amounts[structural] += bound
        amounts[metabolic] += nutrients[nutrient] + gains[nutrient] - bound
    if source in _CROP_RESIDUES:
        ledger.residue_nitrogen += nutrients[NITROGEN]


def shed(ledger: Ledger, pool: int, place: int, share: float, lignin: float) -> None:
    """A share of a pool becomes litter."""
    if (carbon := ledger.carbon_before[pool] * share) >= TRACE:
        add_litter(ledger, pool, place, carbon, ledger.share_of(pool, share), lignin)
