"""The water budget: snow, runoff, evaporation, drainage and transpiration."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...inputs.century.constants import Constants
from ...inputs.century.operations import AMOUNT_WHEN_DRY, FIXED_AMOUNT, TO_CAPACITY, Irrigation
from ...inputs.century.site import Site, Stocks
from ...inputs.problems import InputError
from . import quirks
from .climate import Cover, Sky

_LEAST_TRANSPIRATION_CM = 0.01
_SUBLIMED_PER_PET = 0.87


class WaterFlows(NamedTuple):
    """A month's, in cm."""

    evaporation: float
    transpiration: float
    potential_transpiration: float
    runoff: float
    #: Runoff, storm flow and base flow.
    stream: float
    melt: float
    lost_under_snow: float
    #: Out of each layer.
    drained: list[float]


def water_limits(site: Site, organic_matter: float) -> tuple[float, float]:
    """Field capacity and wilting point by volume (Gupta and Larson 1979). Organic matter is a share."""
    sand, silt, clay, density = site.sand, site.silt, site.clay, site.bulk_density
    full = 0.3075 * sand + 0.5886 * silt + 0.8039 * clay + 0.002208 * organic_matter - 0.1434 * density
    dry = -0.0059 * sand + 0.1142 * silt + 0.5766 * clay + 0.002228 * organic_matter + 0.02671 * density
    return full * (1 - site.rock), dry * (1 - site.rock)


def organic_matter_share(humus_carbon: float, site: Site, constants: Constants, layer: int) -> float:
    return 1.724 * humus_carbon / (1e4 * site.bulk_density * constants.topsoil_depth_m) * 0.85**layer


def bare_evaporation_share(canopy: float, litter: float, constants: Constants) -> float:
    return 0.5 * constants.bare_evaporation_factor * math.exp(-0.002 * litter - 0.004 * canopy)


def intercepted_share(canopy: float, litter: float, constants: Constants) -> float:
    return constants.interception_factor * (0.0003 * litter + 0.0006 * canopy)


def potential_transpiration_cm(demand_cm: float, live: float, mean_c: float) -> float:
    return 0.0 if mean_c < 2 else 0.65 * demand_cm * (1 - math.exp(-0.02 * live))


def soil_evaporation_cm(demand_cm: float, bare_share: float, wetness: float) -> float:
    return 0.1 * bare_share * demand_cm * max(0.01, (wetness - 0.25) / 0.75)


class Water:
    """The water of a site's layers, of the reservoir beneath them and of its snow, in cm."""

    def __init__(
        self, constants: Constants, site: Site, stocks: Stocks, humus_carbon: float, rooted_layers: int
    ) -> None:
        self._constants, self._site = constants, site
        limits = list(zip(site.field_capacity, site.wilting_point, strict=True)) or [
            water_limits(site, organic_matter_share(humus_carbon, site, constants, layer))
            for layer in range(site.layers)
        ]
        if any(full <= dry for full, dry in limits):
            raise InputError(
                "By its texture and bulk density, this soil would hold no water for plants. Check them."
            )
        thickness = constants.layer_thickness
        self.capacity = [full * thickness[layer] for layer, (full, _) in enumerate(limits)]
        self.wilting = [dry * thickness[layer] for layer, (_, dry) in enumerate(limits)]
        #: What the top layer can hold for plants, by volume.
        self.top_holding = limits[0][0] - limits[0][1]
        self.held = [
            dry + wetness * (full - dry)
            for full, dry, wetness in zip(self.capacity, self.wilting, stocks.wetness, strict=True)
        ]
        self.reservoir, self.snow, self.snow_liquid = 0.0, stocks.snow, stocks.snow_liquid
        #: What plants could take at the month's end.
        self.for_herbs = self.for_trees = self.in_top_layers = 0.0
        self._top_wetness = stocks.wetness[0]
        self._irrigated_capacity = quirks.capacity_for_irrigation(self.capacity, rooted_layers)

    def wetness(self, layer: int) -> float:
        """0 at wilting point, 1 at field capacity."""
        return (self.held[layer] - self.wilting[layer]) / (self.capacity[layer] - self.wilting[layer])

    def irrigation_cm(self, how: Irrigation, rain_cm: float, last_pet_cm: float, rooted_layers: int) -> float:
        if how.rule == FIXED_AMOUNT:
            return how.amount
        holding = sum(self.capacity[:rooted_layers]) - sum(self.wilting[:rooted_layers])
        if self.for_herbs / holding > how.dry_below:
            return 0.0
        if how.rule == AMOUNT_WHEN_DRY:
            return how.amount_when_dry
        shortfall = self._irrigated_capacity - sum(self.held[:rooted_layers]) - rain_cm
        return max(0.0, shortfall if how.rule == TO_CAPACITY else shortfall + last_pet_cm)

    def budget(
        self, sky: Sky, irrigation_cm: float, cover: Cover, rooted_layers: int, co2_effect: float
    ) -> WaterFlows:
        """Take the water through a month."""
        constants, site = self._constants, self._site
        arriving, sublimed, melt = self._through_snow(sky, sky.rain_cm + irrigation_cm)
        demand = (
            sky.pet_cm - sublimed / _SUBLIMED_PER_PET if sublimed < _SUBLIMED_PER_PET * sky.pet_cm else 0.0
        )
        runoff = max(0.0, site.runoff * (arriving - site.rain_before_runoff))
        arriving -= runoff
        if self.snow > 0:
            bare = from_surface = 0.0
            lost, ceiling = quirks.water_lost_under_snow(arriving), _LEAST_TRANSPIRATION_CM
        else:
            canopy, litter = min(800, cover.live + cover.standing_dead), min(400, cover.litter)
            bare = bare_evaporation_share(canopy, litter, constants)
            from_surface = min(0.4 * demand, arriving * (bare + intercepted_share(canopy, litter, constants)))
            lost, ceiling = 0.0, demand - from_surface
        entering = arriving - from_surface - lost
        potential = potential_transpiration_cm(demand, cover.live, sky.mean_c) * co2_effect
        wanted = min(ceiling, potential)
        if wanted <= 0:
            wanted = _LEAST_TRANSPIRATION_CM
        direct = min(wanted - _LEAST_TRANSPIRATION_CM, entering)
        drained, to_stream = self._drain(entering - direct)
        taken_up = self._take_up(wanted - direct, rooted_layers)
        from_soil = self._evaporate(max(0.0, demand - wanted - from_surface), bare)
        evaporation = sublimed + from_surface + from_soil
        return WaterFlows(
            evaporation, direct + taken_up, potential, runoff, to_stream + runoff, melt, lost, drained
        )

    def _through_snow(self, sky: Sky, arriving: float) -> tuple[float, float, float]:
        """The water that goes on to the soil, the snow that sublimes, and the melt."""
        if sky.mean_c <= 0:
            self.snow += arriving
        elif self.snow > 0:
            self.snow_liquid += arriving
        else:
            return arriving, 0.0, 0.0
        if self.snow <= 0:
            return 0.0, 0.0, 0.0
        pack = self.snow + self.snow_liquid
        sublimed = min(_SUBLIMED_PER_PET * sky.pet_cm, pack)
        self.snow *= 1 - sublimed / pack
        self.snow_liquid *= 1 - sublimed / pack
        warmth = sky.mean_c - self._constants.melting_point
        if self.snow <= 0 or warmth < 0:
            return 0.0, sublimed, 0.0
        melt = min(self.snow, self._constants.melt_per_degree_and_langley * warmth * sky.radiation_langleys)
        self.snow -= melt
        self.snow_liquid += melt
        released = max(0.0, self.snow_liquid - 0.5 * self.snow)
        self.snow_liquid -= released
        return released, sublimed, released or melt

    def _drain(self, entering: float) -> tuple[list[float], float]:
        """The flow out of each layer, and the storm and base flow together."""
        held, drained = self.held, []
        for layer, full in enumerate(self.capacity):
            water = held[layer] + entering
            entering = water - full if water > full else 0.0
            held[layer] = water - entering
            drained.append(entering)
        storm = entering * self._site.storm_flow
        base = (self.reservoir + entering - storm) * self._site.base_flow
        self.reservoir += entering - storm - base
        return drained, storm + base

    def _take_up(self, wanted: float, rooted_layers: int) -> float:
        held, weights = self.held, self._constants.layer_uptake_weight
        available = [
            water - dry if water > dry else 0.0 for water, dry in zip(held, self.wilting, strict=True)
        ]
        weighted = [water * weight for water, weight in zip(available, weights, strict=False)]
        if (total := sum(weighted)) <= 0:
            self.for_herbs = self.for_trees = self.in_top_layers = 0.0
            return 0.0
        wanted, taken, left = min(wanted, sum(available)), 0.0, []
        for layer in range(rooted_layers):
            given = min(available[layer], wanted * weighted[layer] / total)
            held[layer] -= given
            taken += given
            left.append(available[layer] - given)
        self.for_herbs, self.in_top_layers = sum(left), sum(left[:2])
        self.for_trees = quirks.water_within_reach_of_trees(left, len(held))
        self._top_wetness = self.wetness(0)
        return taken

    def _evaporate(self, demand: float, bare_share: float) -> float:
        available = max(0.0, self.held[0] - self.wilting[0])
        lost = min(available, soil_evaporation_cm(demand, bare_share, self._top_wetness))
        self.held[0] -= lost
        self.for_herbs -= lost
        self.for_trees -= lost
        self.in_top_layers -= lost
        return lost
