"""How fast each pool decays, where its carbon goes, and how rich in nutrients it must arrive."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...inputs.century.constants import Constants
from ...inputs.century.operations import Cultivation
from ...inputs.century.plants import Plant, Tree
from ...inputs.century.site import Site
from ..century.equations import STEPS_A_MONTH, arctangent
from . import quirks
from .accounts import (
    DEAD_BRANCHES,
    DEAD_COARSE_ROOTS,
    DEAD_LARGE_WOOD,
    DRY_MATTER,
    PASSIVE,
    SOIL,
    SOIL_ACTIVE,
    SOIL_METABOLIC,
    SOIL_SLOW,
    SOIL_STRUCTURAL,
    SURFACE,
    SURFACE_ACTIVE,
    SURFACE_METABOLIC,
    SURFACE_SLOW,
    SURFACE_STRUCTURAL,
    WOOD_DRY_MATTER,
)
from .curves import linear, ramp, within
from .ledger import Ledger

STAGE_YEARS = 1 / (12 * STEPS_A_MONTH)
# The ratios that flows must have, as `Pathways.required` lists them. The first five vary by stage.
(
    _TO_SOIL_ACTIVE, _TO_SOIL_SLOW, _TO_PASSIVE, _FROM_SURFACE_METABOLIC, _FROM_SURFACE_ACTIVE,
    _STRUCTURAL_TO_SOIL_ACTIVE, _STRUCTURAL_TO_SOIL_SLOW, _COARSE_ROOTS_TO_SOIL_SLOW,
    _STRUCTURAL_TO_SURFACE_ACTIVE, _STRUCTURAL_TO_SURFACE_SLOW,
    _BRANCHES_TO_ACTIVE, _BRANCHES_TO_SLOW, _LARGE_WOOD_TO_ACTIVE, _LARGE_WOOD_TO_SLOW,
) = range(14)  # fmt: skip

#: A flow's target, its share of what the pool loses, and which ratio it must have.
Flow = tuple[int, float, int]


@dataclass(slots=True)
class Pathway:
    """How one pool decays in this month."""

    pool: int
    #: The share that it loses in a stage.
    rate: float
    respired: float
    flows: tuple[Flow, ...]
    #: The most of its carbon that takes part.
    cap: float = math.inf


class Conditions(NamedTuple):
    """What sets the pace of decay in a month."""

    #: The product of the factors for temperature and moisture.
    climate: float
    aeration: float
    leaching_flow_cm: float
    cultivation: Cultivation | None


def aeration(water_to_pet: float, site: Site, constants: Constants) -> float:
    """The factor on decay in the soil for lack of air."""
    begins, worst, least = constants.waterlogging
    return ramp((water_to_pet - begins) * (1 - site.drainage), 0, 1, worst - begins, least)


def acidity_factors(ph: float) -> tuple[float, float, float]:
    """The factors on decay by bacteria, by both, and by fungi."""
    bacteria, both, fungi = (
        within(float(arctangent(ph, middle, 0.5, span, 0.7)), 0, 1)
        for middle, span in ((4.8, 1.14), (4, 1.1), (3, 1.1))
    )
    return bacteria, both, fungi


def required_ratio(supply: float, course: Sequence[float]) -> float:
    """The C:nutrient ratio of new matter, which narrows as the supply of the nutrient grows."""
    widest, narrowest, ample = course
    if supply >= ample:
        return narrowest
    return widest + (narrowest - widest) * supply / ample if supply > 0.0 else widest


def surface_slow_ratio(source_ratio: float, nutrient: int, constants: Constants) -> float:
    added, slope, least = constants.surface_slow_ratios[nutrient]
    narrowest = constants.surface_active_ratios[nutrient][1]
    ratio = source_ratio + added + slope * (source_ratio - narrowest)
    return ratio if ratio > least else least


def _content(amount: float, dry_matter: float) -> float:
    return amount / dry_matter if dry_matter > 1e-10 else 0.0


def _lignified(
    pool: int,
    rate: float,
    lignin: float,
    respired: tuple[float, float],
    place: int,
    ratios: tuple[int, int],
    cap: float = math.inf,
) -> Pathway:
    """Lignin goes to the slow pool and the rest to the active one.

    `respired` is of the rest, and of lignin.
    """
    to_active, to_slow = (1 - lignin) * (1 - respired[0]), lignin * (1 - respired[1])
    flows = (SURFACE_ACTIVE + place, to_active, ratios[0]), (SURFACE_SLOW + place, to_slow, ratios[1])
    return Pathway(pool, rate, 1 - to_active - to_slow, flows, cap)


def _simple(pool: int, rate: float, respired: float, target: int, ratio: int) -> Pathway:
    return Pathway(pool, rate, respired, ((target, 1 - respired, ratio),))


class Pathways:
    """A site's. Some of the ratios that they require are fixed by what the site holds at the start."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._constants, self._site = ledger, ledger.constants, ledger.site
        self._acidity = acidity_factors(ledger.site.ph)
        self._fixed_ratios = [self._ratios_from_start(nutrient) for nutrient in range(ledger.site.nutrients)]

    def of_month(self, now: Conditions, plant: Plant, leached: float) -> list[Pathway]:
        """`leached` is the share of the soil's active pool's loss that is washed out, by no pathway."""
        pathways = self._litter_pathways(now) + self._humus_pathways(now, leached)
        return pathways + self._wood_pathways(now, plant) if isinstance(plant, Tree) else pathways

    def _ratios_from_start(self, nutrient: int) -> list[float]:
        constants, carbon, amounts = self._constants, self._ledger.carbon, self._ledger.nutrients[nutrient]

        def to_active(pool: int, dry_matter: float) -> float:
            content = _content(amounts[pool], dry_matter * carbon[pool])
            return required_ratio(content, constants.surface_active_ratios[nutrient])

        active = to_active(SURFACE_STRUCTURAL, DRY_MATTER)
        slow = surface_slow_ratio(active, nutrient, constants)
        ratios = [
            constants.soil_active_ratios[nutrient][0],
            *constants.soil_slow_ratios[nutrient][:2],
            active,
            slow,
        ]
        for wood in (DEAD_BRANCHES, DEAD_LARGE_WOOD):
            own = to_active(wood, WOOD_DRY_MATTER)
            ratios += [own, own + slow - active]
        return ratios

    def required(self, nutrient: int, supply: float) -> list[float]:
        constants, carbon = self._constants, self._ledger.carbon_before
        amounts = self._ledger.nutrients_before[nutrient]
        metabolic = _content(amounts[SURFACE_METABOLIC], DRY_MATTER * carbon[SURFACE_METABOLIC])
        active = carbon[SURFACE_ACTIVE] / amounts[SURFACE_ACTIVE] if amounts[SURFACE_ACTIVE] else math.inf
        return [
            required_ratio(supply, constants.soil_active_ratios[nutrient]),
            required_ratio(supply, constants.soil_slow_ratios[nutrient]),
            required_ratio(supply, constants.passive_ratios[nutrient]),
            required_ratio(metabolic, constants.surface_active_ratios[nutrient]),
            surface_slow_ratio(active, nutrient, constants),
            *self._fixed_ratios[nutrient],
        ]

    def _litter_pathways(self, now: Conditions) -> list[Pathway]:
        k, lignin, (bacteria, both, _) = self._constants, self._ledger.lignin, self._acidity
        above, below = now.climate * STAGE_YEARS, now.climate * STAGE_YEARS * now.aeration
        tilled = now.cultivation.effect_on_structural_decay if now.cultivation else 1
        return [
            _lignified(
                SURFACE_STRUCTURAL,
                k.surface_structural_rate
                * math.exp(-k.surface_lignin_effect * lignin[SURFACE])
                * both
                * above,
                lignin[SURFACE],
                (k.surface_structural_respired, k.lignin_respired),
                SURFACE,
                (_STRUCTURAL_TO_SURFACE_ACTIVE, _STRUCTURAL_TO_SURFACE_SLOW),
                k.most_surface_structural,
            ),
            _lignified(
                SOIL_STRUCTURAL,
                k.soil_structural_rate
                * math.exp(-k.soil_lignin_effect * lignin[SOIL])
                * both
                * below
                * tilled,
                lignin[SOIL],
                (k.soil_structural_respired, k.lignin_respired),
                SOIL,
                (_STRUCTURAL_TO_SOIL_ACTIVE, _STRUCTURAL_TO_SOIL_SLOW),
                k.most_soil_structural,
            ),
            _simple(
                SURFACE_METABOLIC,
                min(1.0, k.surface_metabolic_rate * bacteria * above),
                k.surface_metabolic_respired,
                SURFACE_ACTIVE,
                _FROM_SURFACE_METABOLIC,
            ),
            _simple(
                SOIL_METABOLIC,
                min(1.0, k.soil_metabolic_rate * bacteria * below),
                k.soil_metabolic_respired,
                SOIL_ACTIVE,
                _TO_SOIL_ACTIVE,
            ),
        ]

    def _humus_pathways(self, now: Conditions, leached: float) -> list[Pathway]:
        k, site, (bacteria, both, fungi) = self._constants, self._site, self._acidity
        above, below = now.climate * STAGE_YEARS, now.climate * STAGE_YEARS * now.aeration
        active_rate = k.soil_active_rate * linear(site.sand, k.texture_effect) * bacteria * below
        slow_rate, passive_rate = k.soil_slow_rate * bacteria * below, k.passive_rate * fungi * below
        if now.cultivation:
            active_rate *= now.cultivation.effect_on_active_decay
            slow_rate *= now.cultivation.effect_on_slow_decay
            passive_rate *= now.cultivation.effect_on_passive_decay
        airless = 1 + k.waterlogging_effect_on_passive * (1 - now.aeration)
        from_active = airless * linear(site.clay, k.active_to_passive)
        from_slow = airless * linear(site.clay, k.slow_to_passive)
        respired = linear(site.sand, k.soil_active_respired)
        active_flows = (
            (SOIL_SLOW, 1 - respired - from_active - leached, _TO_SOIL_SLOW),
            (PASSIVE, from_active, _TO_PASSIVE),
        )
        slow_flows = (
            (SOIL_ACTIVE, 1 - k.soil_slow_respired - from_slow, _TO_SOIL_ACTIVE),
            (PASSIVE, from_slow, _TO_PASSIVE),
        )
        return [
            _simple(
                SURFACE_ACTIVE,
                k.surface_active_rate * both * above,
                k.surface_active_respired,
                SURFACE_SLOW,
                _FROM_SURFACE_ACTIVE,
            ),
            Pathway(SOIL_ACTIVE, active_rate, respired, active_flows),
            _simple(
                SURFACE_SLOW,
                k.surface_slow_rate * both * above,
                k.surface_slow_respired,
                SURFACE_ACTIVE,
                _TO_SOIL_ACTIVE,
            ),
            Pathway(SOIL_SLOW, slow_rate, k.soil_slow_respired, slow_flows),
            _simple(PASSIVE, passive_rate, k.passive_respired * now.aeration, SOIL_ACTIVE, _TO_SOIL_ACTIVE),
        ]

    def _wood_pathways(self, now: Conditions, tree: Tree) -> list[Pathway]:
        k, pace = self._constants, now.climate * STAGE_YEARS * self._acidity[1]
        (branches, large, roots), rates = tree.lignin[2:], tree.dead_wood_rates
        above = k.surface_structural_respired, k.lignin_respired
        return [
            _lignified(
                DEAD_BRANCHES,
                rates[0] * math.exp(-k.surface_lignin_effect * branches) * pace,
                branches,
                above,
                SURFACE,
                (_BRANCHES_TO_ACTIVE, _BRANCHES_TO_SLOW),
            ),
            _lignified(
                DEAD_LARGE_WOOD,
                rates[1] * math.exp(-k.surface_lignin_effect * large) * pace,
                large,
                above,
                SURFACE,
                (_LARGE_WOOD_TO_ACTIVE, _LARGE_WOOD_TO_SLOW),
            ),
            _lignified(
                DEAD_COARSE_ROOTS,
                rates[2] * math.exp(-k.soil_lignin_effect * roots) * pace * now.aeration,
                roots,
                (quirks.respired_from_dead_coarse_roots(k), k.lignin_respired),
                SOIL,
                (_STRUCTURAL_TO_SOIL_ACTIVE, _COARSE_ROOTS_TO_SOIL_SLOW),
            ),
        ]
