"""Additions, cultivation, grazing and harvest."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...inputs.century.operations import Addition, Cultivation, Grazing, Harvest
from ...inputs.century.plants import Herb
from ...inputs.century.units import NITROGEN
from .accounts import (
    ADDITIONS,
    GRAIN,
    GRAZED,
    MINERAL,
    PLANT_GAS,
    REMOVED,
    ROOTS,
    SHOOTS,
    SOIL,
    SOIL_METABOLIC,
    STANDING_DEAD,
    STORE,
    SURFACE,
    SURFACE_ACTIVE,
    SURFACE_METABOLIC,
    SURFACE_SLOW,
    SURFACE_STRUCTURAL,
)
from .ledger import Ledger
from .litter import add_litter, mix_lignin, shed
from .water import WaterFlows

_LEAST_WORTH_HARVESTING = 0.001


def add_organic_matter(ledger: Ledger, addition: Addition) -> None:
    nutrients = [addition.carbon / ratio for ratio in addition.carbon_ratio]
    add_litter(ledger, ADDITIONS, SURFACE, addition.carbon, nutrients, addition.lignin)


def cultivate(ledger: Ledger, how: Cultivation, lignin: Sequence[float]) -> None:
    """The order matters, since each addition changes a structural pool's lignin at once."""
    shed(ledger, STANDING_DEAD, SURFACE, how.standing_dead_to_surface, lignin[SURFACE])
    buried = how.surface_litter_buried
    mix_lignin(ledger, SOIL, ledger.carbon_before[SURFACE_STRUCTURAL] * buried, ledger.lignin[SURFACE])
    for pool in (SURFACE_STRUCTURAL, SURFACE_METABOLIC, SURFACE_ACTIVE, SURFACE_SLOW):
        ledger.move_share(pool, pool + SOIL, buried)
    shed(ledger, STANDING_DEAD, SOIL, how.standing_dead_buried, lignin[SURFACE])
    shed(ledger, SHOOTS, SURFACE, how.shoots_to_surface, lignin[SURFACE])
    shed(ledger, SHOOTS, SOIL, how.shoots_buried, lignin[SURFACE])
    if ledger.carbon_before[SHOOTS] > 0:
        ledger.move_share(STORE, SURFACE_METABOLIC, how.shoots_to_surface)
        ledger.move_share(STORE, SOIL_METABOLIC, how.shoots_buried)
    shed(ledger, ROOTS, SOIL, how.roots_killed, lignin[SOIL])
    ledger.move_share(SHOOTS, STANDING_DEAD, how.shoots_left_standing_dead)
    ledger.clear_remnants((SHOOTS, STANDING_DEAD))


def nitrogen_returned_by_animals(clay: float) -> float:
    return min(0.85, 0.7 + 0.5 * clay)


def graze(ledger: Ledger, how: Grazing) -> None:
    ledger.move_share(SHOOTS, GRAZED, how.shoots_eaten)
    ledger.move_share(STANDING_DEAD, GRAZED, how.standing_dead_eaten)
    shares = [nitrogen_returned_by_animals(ledger.site.clay), *how.nutrients_returned[1:]]
    returned = [amounts[GRAZED] * share for amounts, share in zip(ledger.nutrients, shares, strict=False)]
    dung = [each * share for each, share in zip(returned, how.returned_in_dung, strict=False)]
    ledger.move_nutrient(NITROGEN, GRAZED, PLANT_GAS, ledger.nutrients[NITROGEN][GRAZED] - returned[NITROGEN])
    ledger.move(GRAZED, MINERAL, 0.0, [each - solid for each, solid in zip(returned, dung, strict=True)])
    add_litter(ledger, GRAZED, SURFACE, ledger.carbon[GRAZED] * how.carbon_returned, dung, how.dung_lignin)


def harvest_index(herb: Herb, recent: Sequence[WaterFlows]) -> float:
    """`recent` has this month's water first, then the months before it."""
    months = list(recent)[herb.drought_counts_until : herb.drought_counts_from + 1]
    potential = sum(each.potential_transpiration for each in months) or 1e-4
    stress = 1 - sum(each.transpiration for each in months) / potential
    return herb.highest_harvest_index * (1 - herb.harvest_index_lost_to_drought * stress)


def _take_grain(ledger: Ledger, how: Harvest, herb: Herb, index: float, lignin: float) -> None:
    cut = 1 - how.shoots_spared
    shoots, straw_nutrients = ledger.carbon_before[SHOOTS] * cut, ledger.share_of(SHOOTS, cut)
    filled = math.sqrt(index / herb.highest_harvest_index) if index > 0 else 0.0
    in_grain = [
        each * share * filled
        for each, share in zip(straw_nutrients, herb.nutrient_share_in_grain, strict=False)
    ]
    ledger.move(SHOOTS, GRAIN, shoots * index, in_grain)
    gas = herb.shoot_nitrogen_lost_as_gas
    ledger.move_nutrient(NITROGEN, SHOOTS, PLANT_GAS, ledger.nutrients_before[NITROGEN][SHOOTS] * gas)
    straw_nutrients[NITROGEN] *= 1 - gas

    def straw(share: float) -> tuple[float, list[float]]:
        nutrients = [(each - gone) * share for each, gone in zip(straw_nutrients, in_grain, strict=True)]
        return shoots * (1 - index) * share, nutrients

    left = 1 - how.straw_removed
    ledger.move(SHOOTS, REMOVED, *straw(how.straw_removed))
    ledger.move(SHOOTS, STANDING_DEAD, *straw(left * how.residue_left_standing))
    add_litter(ledger, SHOOTS, SURFACE, *straw(left * (1 - how.residue_left_standing)), lignin)


def harvest(
    ledger: Ledger, how: Harvest, herb: Herb, recent: Sequence[WaterFlows], lignin: Sequence[float]
) -> None:
    gathered = (SHOOTS,) if how.takes_grain else (SHOOTS, STANDING_DEAD)
    if all(ledger.carbon_before[pool] <= _LEAST_WORTH_HARVESTING for pool in gathered):
        return
    if how.takes_grain:
        _take_grain(ledger, how, herb, harvest_index(herb, recent), lignin[SURFACE])
    else:
        for pool in gathered:
            ledger.move_share(pool, REMOVED, 1 - how.shoots_spared)
    dying = 1 - how.roots_spared
    ledger.move_share(ROOTS, GRAIN, dying * how.roots_harvested)
    shed(ledger, ROOTS, SOIL, dying * (1 - how.roots_harvested), lignin[SOIL])
    ledger.clear_remnants((SHOOTS, STANDING_DEAD, ROOTS))
