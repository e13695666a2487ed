"""What the growth of crops and trees has in common: limits by temperature, water and nutrients."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from ...inputs.century.constants import Constants
from ...inputs.century.plants import Plant
from ...inputs.century.units import NITROGEN, PHOSPHORUS
from . import quirks
from .accounts import DRY_MATTER, FERTILISER, FIXATION, MINERAL, PRODUCTION, STORE
from .curves import line, ramp, within
from .ledger import Ledger
from .minerals import dissolved_share

MOST_ROOT_SHARE = 0.99


class Contents(NamedTuple):
    """A nutrient for each gram of new carbon, in each part of a plant. The second part is its fine roots."""

    rich: Sequence[float]
    poor: Sequence[float]


class Growth(NamedTuple):
    """What a plant could grow if nutrients allowed."""

    carbon: float
    #: For each part: its account, its share of the growth, and its dry matter for each gram of carbon.
    parts: Sequence[int]
    shares: Sequence[float]
    dry_matter: Sequence[float]
    #: For each nutrient.
    contents: Sequence[Contents]


def temperature_effect(temperature_c: float, plant: Plant) -> float:
    z = (plant.highest_temperature - temperature_c) / (plant.highest_temperature - plant.best_temperature)
    if z <= 0:
        return 0.0
    left, right = plant.curve_below_best, plant.curve_above_best
    return math.exp(left * math.log(z) + left / right * (1 - z**right))


def water_effect(water_to_pet: float, top_holding: float, constants: Constants) -> float:
    stops, per_holding, ample = constants.water_stress
    return within(line(water_to_pet, stops + per_holding * top_holding, 0, ample, 1), 0.01, 1)


def root_reach(root_carbon: float, constants: Constants) -> float:
    """The share of the available nutrients that the roots can get at."""
    return 1 - constants.unreached_without_roots * math.exp(
        -constants.reach_per_root_mass * DRY_MATTER * root_carbon
    )


def available_phosphorus_share(mineral_nitrogen: float, constants: Constants) -> float:
    least, most, ample = constants.phosphorus_available
    return ramp(mineral_nitrogen, 0, least, ample, most)


def demand_per_carbon(contents: Contents, root_share: float) -> float:
    return (1 - root_share) * contents.rich[0] + root_share * contents.rich[1]


def usual_perennial_root_share(plant: Plant) -> float:
    return (
        plant.root_share_if_dry
        + plant.root_share_if_moist
        + plant.root_share_if_starved
        + plant.root_share_if_fed
    ) / 4


def perennial_root_share(plant: Plant, watered: float, fed: float) -> float:
    return max(
        line(watered, 0, plant.root_share_if_dry, 1, plant.root_share_if_moist),
        line(fed, 0, plant.root_share_if_starved, 1, plant.root_share_if_fed),
    )


def automatic_fertiliser(target: float, demand: float, supply: float, rich: float, poor: float) -> float:
    """What the supply lacks for growth to reach `target`. `rich` and `poor` are of the whole plant."""
    return max(0.0, target * demand * poor / (demand - target * (rich - poor)) - supply)


def _weighted(shares: Sequence[float], values: Sequence[float]) -> float:
    return sum(map(mul, shares, values))


@dataclass(slots=True)
class _Ration:
    """One nutrient in a month's growth."""

    in_root_zone: float
    #: From the soil and the store; and with the most that can be fixed.
    available: float
    supply: float
    #: For each gram of carbon in each part.
    contents: list[float]
    fertiliser: float
    most_carbon: float


class Roots:
    """A plant's access to the nutrients of its root zone."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        #: The share of each nutrient that plants can take in a month.
        self._available = [ledger.constants.nitrogen_available, 0.0, ledger.constants.sulphur_available]

    def follow_mineral_nitrogen(self) -> None:
        nitrogen = self._ledger.nutrients[NITROGEN][MINERAL]
        self._available[PHOSPHORUS] = available_phosphorus_share(nitrogen, self._ledger.constants)

    def _zone(self, plant: Plant) -> slice:
        return slice(MINERAL, MINERAL + min(plant.rooted_layers, self._ledger.site.layers))

    def _reach(self, roots: int) -> float:
        return root_reach(self._ledger.carbon_before[roots], self._ledger.constants)

    def _on_offer(self, nutrient: int, in_root_zone: float, reach: float) -> float:
        return (
            in_root_zone * self._available[nutrient] * reach + self._ledger.nutrients_before[nutrient][STORE]
        )

    def fed_share(
        self, plant: Plant, roots: int, carbon: float, contents: Sequence[Contents], root_share: float
    ) -> float:
        """How far the scarcest nutrient would meet the demand of this much growth, from 0 to 1."""
        fed, zone, reach = 1.0, self._zone(plant), self._reach(roots)
        for nutrient, amounts in enumerate(self._ledger.nutrients_before):
            supply = self._on_offer(nutrient, sum([each for each in amounts[zone] if each > 0.0]), reach)
            if nutrient == NITROGEN:
                supply += plant.nitrogen_fixed_per_carbon * carbon
            fed = min(fed, supply / (carbon * demand_per_carbon(contents[nutrient], root_share)))
        return max(0.0, fed)

    def _rations(self, plant: Plant, growth: Growth, kept_up: float) -> list[_Ration]:
        """Empty if a nutrient has run out."""
        shares, zone, rations = growth.shares, self._zone(plant), []
        dry_matter, reach = _weighted(shares, growth.dry_matter), self._reach(growth.parts[1])
        weights = [dry_matter * share / own for share, own in zip(shares, growth.dry_matter, strict=True)]
        for nutrient, (rich, poor) in enumerate(growth.contents):
            in_root_zone = sum(self._ledger.nutrients_before[nutrient][zone])
            if in_root_zone <= 1e-4 and not plant.nitrogen_fixed_per_carbon and not kept_up:
                return []
            available = supply = self._on_offer(nutrient, in_root_zone, reach)
            if nutrient == NITROGEN:
                supply += plant.nitrogen_fixed_per_carbon * growth.carbon
            demand = (
                growth.carbon
                * demand_per_carbon(growth.contents[nutrient], shares[1])
                * dry_matter
                / DRY_MATTER
            )
            met = min(1.0, supply / demand)
            contents = [low + (rich[part] - low) * met for part, low in enumerate(poor)]
            most, extra = supply / _weighted(weights, contents), 0.0
            if kept_up and most < kept_up * growth.carbon:
                most = kept_up * growth.carbon
                extra = automatic_fertiliser(
                    most, demand, supply, _weighted(shares, rich), _weighted(shares, poor)
                )
            rations.append(_Ration(in_root_zone, available, supply, contents, extra, most))
        return rations

    def possible(self, plant: Plant, growth: Growth, kept_up: float) -> float:
        """The carbon that the nutrients allow."""
        return _allowed(growth, self._rations(plant, growth, kept_up))

    def grow(self, plant: Plant, growth: Growth, kept_up: float) -> None:
        """Add what the nutrients allow. Fertiliser keeps it up to the share `kept_up` of its potential."""
        rations = self._rations(plant, growth, kept_up)
        if (carbon := _allowed(growth, rations)) <= 0:
            return
        self._ledger.carbon[PRODUCTION] -= carbon
        grown = [carbon * share for share in growth.shares]
        for index, part in enumerate(growth.parts):
            self._ledger.carbon[part] += grown[index]
        zone = self._zone(plant)
        for nutrient, ration in enumerate(rations):
            wanted = list(map(mul, grown, ration.contents))
            self._take_up(nutrient, zone, growth.parts, wanted, ration)

    def _take_up(
        self, nutrient: int, zone: slice, parts: Sequence[int], wanted: list[float], ration: _Ration
    ) -> None:
        ledger = self._ledger
        before, amounts = ledger.nutrients_before[nutrient], ledger.nutrients[nutrient]
        supplied = min(sum(wanted), ration.supply)
        shares = quirks.uptake_shares(wanted, supplied or sum(wanted))
        fixed, stored = max(0.0, supplied - ration.available), min(before[STORE], supplied)
        from_soil, in_all = supplied - stored - fixed, sum(shares)
        if nutrient == PHOSPHORUS:
            from_soil = quirks.phosphorus_drawn(from_soil, dissolved_share(before[MINERAL], ledger.site))
        stored = quirks.given_by_store(stored)
        amounts[STORE] -= stored * in_all
        amounts[FIXATION] -= fixed * in_all
        amounts[FERTILISER] -= ration.fertiliser * in_all
        taken = stored + fixed + ration.fertiliser
        drawn = from_soil / ration.in_root_zone if ration.in_root_zone else 0.0
        for layer in range(zone.start, zone.stop):
            if before[layer] > 0.0:
                amounts[layer] -= before[layer] * drawn * in_all
                taken += before[layer] * drawn
        for index, part in enumerate(parts):
            amounts[part] += taken * shares[index]
        if ration.fertiliser and self._available[nutrient]:
            ledger.move_nutrient(
                nutrient, FERTILISER, MINERAL, ration.fertiliser * (1 / self._available[nutrient] - 1)
            )


def _allowed(growth: Growth, rations: list[_Ration]) -> float:
    return max(0.0, min(growth.carbon, *[each.most_carbon for each in rations])) if rations else 0.0
