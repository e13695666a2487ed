"""What CENTURY knows of a crop or grass, and of a tree."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from .units import (
    Celsius,
    Factor,
    Flag,
    Grams,
    Layers,
    Months,
    MonthsAgo,
    Number,
    Parameters,
    PerCm,
    PerMonth,
    PerYear,
    Positive,
    Production,
    Ratio,
    Share,
    SomeGrams,
    one_of,
)

ROOTS_BY_RAIN, PERENNIAL, ANNUAL = range(3)
RootRule = Annotated[int, one_of(3, "0 by the year's rain, 1 as a perennial, 2 as an annual.")]


@dataclass(frozen=True, kw_only=True)
class Plant(Parameters):
    """What crops and trees have alike."""

    name: str
    productivity: Production
    best_temperature: Celsius
    highest_temperature: Celsius
    curve_below_best: Factor
    curve_above_best: Positive
    rooted_layers: Layers
    #: As a perennial.
    root_share_if_starved: Share
    root_share_if_fed: Share
    root_share_if_dry: Share
    root_share_if_moist: Share
    nitrogen_fixed_per_carbon: Share
    litter_mixing: PerYear

    def __post_init__(self) -> None:
        super().__post_init__()
        is_ordered = self.highest_temperature > self.best_temperature
        self._insist(is_ordered, "highest_temperature", "must be above the best one")


@dataclass(frozen=True, kw_only=True)
class Herb(Plant):
    """A crop or a grass."""

    dead_matter_hinders_growth: Flag
    dead_carbon_that_halves_growth: Grams
    seedling_growth: Factor
    shoot_carbon_at_full_canopy: SomeGrams
    root_rule: RootRule
    #: As an annual.
    root_share_at_sowing: Share
    root_share_when_grown: Share
    time_until_grown: Months
    extra_root_share_if_dry: Share
    extra_root_share_if_starved: Share
    shoot_mass_when_grown: SomeGrams
    young_shoot_ratio_if_fed: tuple[Ratio, ...]
    grown_shoot_ratio_if_fed: tuple[Ratio, ...]
    young_shoot_ratio_if_starved: tuple[Ratio, ...]
    grown_shoot_ratio_if_starved: tuple[Ratio, ...]
    root_ratio_if_fed: tuple[Ratio, ...]
    root_ratio_if_fed_by_rain: tuple[PerCm, ...]
    root_ratio_if_starved: tuple[Ratio, ...]
    root_ratio_if_starved_by_rain: tuple[PerCm, ...]
    shoot_lignin: Share
    shoot_lignin_by_rain: PerCm
    root_lignin: Share
    root_lignin_by_rain: PerCm
    highest_harvest_index: Share
    harvest_index_lost_to_drought: Share
    drought_counts_from: MonthsAgo
    drought_counts_until: MonthsAgo
    nutrient_share_in_grain: tuple[Share, ...]
    shoot_nitrogen_lost_as_gas: Share
    shoot_death_in_drought: PerMonth
    shoot_death_at_senescence: PerMonth
    shoot_death_in_shade: PerMonth
    shoot_carbon_that_shades: Grams
    fall_of_standing_dead: PerMonth
    root_death_in_drought: PerMonth
    lowest_root_temperature: Celsius
    nutrient_share_withdrawn: tuple[Share, ...]
    #: At 700 ppm, relative to 350.
    co2_effect_on_growth: Factor
    co2_effect_on_transpiration: Factor
    co2_effect_on_ratio_if_fed: tuple[Factor, ...]
    co2_effect_on_ratio_if_starved: tuple[Factor, ...]
    co2_effect_on_roots: Factor


@dataclass(frozen=True, kw_only=True)
class Tree(Plant):
    """A forest. Its parts are in the order leaves, fine roots, branches, large wood, coarse roots."""

    deciduous: Flag
    leafing_temperature: Celsius
    leaf_fall_temperature: Celsius
    #: For each nutrient, for each part.
    ratios_if_fed: tuple[tuple[Ratio, ...], ...]
    ratios_if_starved: tuple[tuple[Ratio, ...], ...]
    #: For each part.
    lignin: tuple[Share, ...]
    #: For each part; for leaves, in the month that they fall.
    death: tuple[PerMonth, ...]
    #: For each month.
    leaf_death: tuple[PerMonth, ...]
    #: For each of the three woody parts.
    wood_allocation: tuple[Share, ...]
    dead_wood_rates: tuple[PerYear, ...]
    leaf_area_per_mass: Positive
    highest_leaf_area: Factor
    wood_carbon_at_half_leaf_area: SomeGrams
    light_extinction: Number
    nutrient_share_withdrawn: tuple[Share, ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._insist(sum(self.wood_allocation) > 0, "wood_allocation", "must give some growth to wood")
