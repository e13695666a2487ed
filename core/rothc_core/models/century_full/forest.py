"""The growth and death of trees."""

from __future__ import annotations

import math

from ...inputs.century.plants import Tree
from ...inputs.century.schedule import Events
from .accounts import (
    BRANCHES,
    COARSE_ROOTS,
    DEAD_BRANCHES,
    DEAD_COARSE_ROOTS,
    DEAD_LARGE_WOOD,
    DRY_MATTER,
    FINE_ROOTS,
    LARGE_WOOD,
    LEAVES,
    SOIL,
    STORE,
    SURFACE,
    SURFACE_METABOLIC,
    SURFACE_STRUCTURAL,
    WOOD_DRY_MATTER,
)
from .climate import Cover, Sky, day_hours
from .curves import within
from .growth import (
    MOST_ROOT_SHARE,
    Contents,
    Growth,
    perennial_root_share,
    temperature_effect,
    usual_perennial_root_share,
    water_effect,
)
from .ledger import Ledger
from .litter import add_litter, shed
from .stand import Stand, growth_kept_up
from .water import Water

_PARTS = (LEAVES, FINE_ROOTS, BRANCHES, LARGE_WOOD, COARSE_ROOTS)
_DRY_MATTER = (DRY_MATTER, DRY_MATTER, WOOD_DRY_MATTER, WOOD_DRY_MATTER, WOOD_DRY_MATTER)
_DEAD_WOOD = (DEAD_BRANCHES, DEAD_LARGE_WOOD, DEAD_COARSE_ROOTS)
_SPRING_DAY_HOURS = 10.917
_DECEMBER = 11


def leaf_area(tree: Tree, wood_carbon: float) -> float:
    """The leaf area index that branches and large wood can carry."""
    return tree.highest_leaf_area * wood_carbon / (tree.wood_carbon_at_half_leaf_area + wood_carbon)


def light_caught(tree: Tree, leaf_area: float) -> float:
    return 0.03 if leaf_area < 0.3 else 1 - math.exp(tree.light_extinction * leaf_area)


def leaf_carbon_aimed_at(tree: Tree, leaf_area: float) -> float:
    return max(0.1, leaf_area) / (DRY_MATTER * tree.leaf_area_per_mass)


class Forest(Stand[Tree]):
    def __init__(self, ledger: Ledger, water: Water, plant: Tree) -> None:
        super().__init__(ledger, water, plant)
        self._contents: list[Contents] = []
        self._is_in_leaf = self._has_shed = False
        #: As of last month.
        self._day_hours = day_hours(ledger.site.latitude, _DECEMBER)
        self._days_lengthen = False

    def adapt(self, yearly_rain_cm: float, co2_ppm: float) -> None:
        tree = self.plant
        self.lignin = tree.lignin[0], tree.lignin[1]
        self._contents = [
            Contents([1 / ratio for ratio in fed], [1 / ratio for ratio in starved])
            for fed, starved in zip(tree.ratios_if_fed, tree.ratios_if_starved, strict=True)
        ]

    def begin_month(self, last: Events, events: Events, last_soil_c: float, coming_rain_cm: float) -> None:
        self.is_growing = events.growth_starts or (self.is_growing and not last.growth_ends)

    def _wood_carbon(self) -> float:
        return self.ledger.carbon_before[BRANCHES] + self.ledger.carbon_before[LARGE_WOOD]

    def cover(self) -> Cover:
        carbon = self.ledger.carbon
        litter = carbon[SURFACE_STRUCTURAL] + carbon[SURFACE_METABOLIC]
        return Cover(
            DRY_MATTER * carbon[LEAVES], 0.0, WOOD_DRY_MATTER * litter, WOOD_DRY_MATTER * self._wood_carbon()
        )

    def _comes_into_leaf(self, sky: Sky) -> bool:
        is_spring = self._days_lengthen and self._day_hours > _SPRING_DAY_HOURS
        return (
            self.plant.deciduous
            and not self._is_in_leaf
            and is_spring
            and sky.mean_c > self.plant.leafing_temperature
        )

    def plan_growth(self, sky: Sky, irrigation_cm: float, soil_c: float, events: Events) -> None:
        tree, self.potential = self.plant, 0.0
        if leafing := self._comes_into_leaf(sky):
            self._is_in_leaf = True
        if not self.is_growing or soil_c <= 0 or (tree.deciduous and not self._is_in_leaf):
            return
        water = (self.water.for_trees + sky.rain_cm + irrigation_cm) / sky.pet_cm
        watered = 1.0 if leafing else water_effect(water, self.water.top_holding, self.ledger.constants)
        light = sky.radiation_langleys * light_caught(tree, leaf_area(tree, self._wood_carbon()))
        potential = 0.8 * light * tree.productivity * temperature_effect(soil_c, tree) * watered
        if potential > 0.01:
            fed = self.roots.fed_share(
                tree, FINE_ROOTS, potential, self._contents, usual_perennial_root_share(tree)
            )
            self.potential = potential
            self.root_share = (
                0.0 if leafing else min(MOST_ROOT_SHARE, perennial_root_share(tree, watered, fed))
            )

    def die_back(self, soil_c: float, moisture: float, events: Events) -> None:
        """Trees die in the stage in which they grow."""

    def grow(self, sky: Sky, month: int, events: Events) -> None:
        if self.potential:
            self._grow(growth_kept_up(events))
        self._die(self.plant.death[0] if self._sheds(sky, month) else self.plant.leaf_death[month])

    def _grow(self, kept_up: float) -> None:
        """Fine roots come first, then leaves, and wood gets the rest."""
        tree, roots = self.plant, self.root_share
        without_wood = Growth(
            self.potential, _PARTS, (1 - roots, roots, 0, 0, 0), _DRY_MATTER, self._contents
        )
        if (carbon := self.roots.possible(tree, without_wood, kept_up)) <= 0:
            return
        lacking = (
            leaf_carbon_aimed_at(tree, leaf_area(tree, self._wood_carbon()))
            - self.ledger.carbon_before[LEAVES]
        )
        leaves = within(lacking / carbon, 0, 1 - roots)
        wood = [(1 - roots - leaves) * share / sum(tree.wood_allocation) for share in tree.wood_allocation]
        self.roots.grow(tree, without_wood._replace(shares=(leaves, roots, *wood)), kept_up)

    def _sheds(self, sky: Sky, month: int) -> bool:
        """Whether deciduous leaves fall in this month."""
        if sky.day_hours != self._day_hours:
            self._days_lengthen = sky.day_hours > self._day_hours
        self._day_hours = sky.day_hours
        if self._days_lengthen and sky.mean_c > self.plant.leaf_fall_temperature:
            self._has_shed = False
        is_autumn = (
            not self._days_lengthen and sky.day_hours < 12 and sky.mean_c < self.plant.leaf_fall_temperature
        )
        if not self.plant.deciduous or self._has_shed or not (is_autumn or month == _DECEMBER):
            return False
        self._has_shed, self._is_in_leaf = True, False
        return True

    def _die(self, leaf_share: float) -> None:
        ledger, tree = self.ledger, self.plant
        if (leaves := ledger.carbon_before[LEAVES] * leaf_share) > 0:
            dying = ledger.share_of(LEAVES, leaf_share)
            withdrawn = [
                each * part for each, part in zip(dying, tree.nutrient_share_withdrawn, strict=False)
            ]
            ledger.move(LEAVES, STORE, 0.0, withdrawn)
            falling = [each - kept for each, kept in zip(dying, withdrawn, strict=True)]
            add_litter(ledger, LEAVES, SURFACE, leaves, falling, self.lignin[SURFACE])
        shed(ledger, FINE_ROOTS, SOIL, tree.death[1], self.lignin[SOIL])
        for part, dead, share in zip(_PARTS[2:], _DEAD_WOOD, tree.death[2:], strict=True):
            ledger.move_share(part, dead, share)
