"""The plants and operations that a field diary can call on. None of them is calibrated for any site.

The values are those of Colorado State University's examples for CENTURY 4.7; wheat and lucerne are
adapted from its DayCent. The whole-crop harvest is ours. Each tuple has one value, for nitrogen.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..fields import Field
from ..problems import InputError
from .operations import Addition, Cultivation, Grazing, Harvest
from .plants import ANNUAL, PERENNIAL, Herb
from .units import declared

Item = Herb | Cultivation | Harvest | Grazing | Addition

WHEAT = Herb(
    name="Wheat", productivity=0.5,
    best_temperature=18, highest_temperature=35, curve_below_best=0.7, curve_above_best=5,
    rooted_layers=5, nitrogen_fixed_per_carbon=0, litter_mixing=0.5,
    dead_matter_hinders_growth=False, dead_carbon_that_halves_growth=1800,
    seedling_growth=0.4, shoot_carbon_at_full_canopy=150,
    root_rule=ANNUAL, root_share_at_sowing=0.6, root_share_when_grown=0.1, time_until_grown=3,
    extra_root_share_if_dry=0.2, extra_root_share_if_starved=0.1,
    root_share_if_starved=0.4, root_share_if_fed=0.25, root_share_if_dry=0.6, root_share_if_moist=0.1,
    shoot_mass_when_grown=400,
    young_shoot_ratio_if_fed=(20,), grown_shoot_ratio_if_fed=(50,),
    young_shoot_ratio_if_starved=(40,), grown_shoot_ratio_if_starved=(120,),
    root_ratio_if_fed=(45,), root_ratio_if_fed_by_rain=(0,),
    root_ratio_if_starved=(60,), root_ratio_if_starved_by_rain=(0,),
    shoot_lignin=0.15, shoot_lignin_by_rain=0, root_lignin=0.06, root_lignin_by_rain=0,
    highest_harvest_index=0.5, harvest_index_lost_to_drought=0.5,
    drought_counts_from=1, drought_counts_until=0,
    nutrient_share_in_grain=(0.75,), shoot_nitrogen_lost_as_gas=0.04, nutrient_share_withdrawn=(0,),
    shoot_death_in_drought=0, shoot_death_at_senescence=0,
    shoot_death_in_shade=0, shoot_carbon_that_shades=200,
    fall_of_standing_dead=0.12, root_death_in_drought=0.05, lowest_root_temperature=2,
    co2_effect_on_growth=1.3, co2_effect_on_transpiration=0.77, co2_effect_on_roots=1,
    co2_effect_on_ratio_if_fed=(1,), co2_effect_on_ratio_if_starved=(1.3,),
)  # fmt: skip
LUCERNE = replace(
    WHEAT, name="Lucerne",
    best_temperature=25, highest_temperature=40, curve_below_best=0.5, curve_above_best=6,
    rooted_layers=4, nitrogen_fixed_per_carbon=0.07,
    dead_matter_hinders_growth=True, dead_carbon_that_halves_growth=200,
    seedling_growth=0.5, shoot_carbon_at_full_canopy=100,
    root_rule=PERENNIAL, root_share_at_sowing=0.4, root_share_when_grown=0.4,
    root_share_if_dry=0.55, root_share_if_moist=0.25,
    young_shoot_ratio_if_fed=(10,), grown_shoot_ratio_if_fed=(15,),
    young_shoot_ratio_if_starved=(15,), grown_shoot_ratio_if_starved=(20,),
    root_ratio_if_fed=(17,), root_ratio_if_starved=(22,), shoot_lignin=0.04, root_lignin=0.12,
    highest_harvest_index=0.02, harvest_index_lost_to_drought=0,
    drought_counts_from=2, drought_counts_until=1,
    nutrient_share_in_grain=(0,), shoot_nitrogen_lost_as_gas=0.02,
    shoot_death_in_drought=0.3, shoot_death_at_senescence=0.4,
    shoot_death_in_shade=0.1, shoot_carbon_that_shades=500,
    fall_of_standing_dead=0.5, root_death_in_drought=0.2,
)  # fmt: skip
GRASS = replace(
    WHEAT, name="Grass", productivity=0.9,
    best_temperature=15, highest_temperature=32, curve_below_best=1, curve_above_best=3, litter_mixing=1,
    dead_matter_hinders_growth=True, dead_carbon_that_halves_growth=60,
    seedling_growth=1, shoot_carbon_at_full_canopy=100,
    root_rule=PERENNIAL, root_share_at_sowing=0, root_share_when_grown=0, time_until_grown=0,
    root_share_if_starved=0.65, root_share_if_fed=0.4, root_share_if_dry=0.7, root_share_if_moist=0.4,
    shoot_mass_when_grown=200,
    young_shoot_ratio_if_fed=(15,), grown_shoot_ratio_if_fed=(40,),
    young_shoot_ratio_if_starved=(30,), grown_shoot_ratio_if_starved=(60,),
    root_ratio_if_fed=(50,), root_ratio_if_starved=(55,),
    shoot_lignin=0.02, shoot_lignin_by_rain=0.0012, root_lignin=0.26, root_lignin_by_rain=-0.0015,
    highest_harvest_index=0, harvest_index_lost_to_drought=0, drought_counts_from=2, drought_counts_until=1,
    nutrient_share_in_grain=(0,), shoot_nitrogen_lost_as_gas=0.15,
    shoot_death_in_drought=0.2, shoot_death_at_senescence=0.95,
    shoot_death_in_shade=0.2, shoot_carbon_that_shades=150, fall_of_standing_dead=0.15,
    co2_effect_on_transpiration=0.6, co2_effect_on_roots=1.3, co2_effect_on_ratio_if_starved=(1,),
)  # fmt: skip


def cultivation(name: str, shares: tuple[float, ...], effect: float) -> Cultivation:
    """From its seven shares in their order, and one effect on all decay."""
    return Cultivation(name=name, **dict(zip(declared(Cultivation), (*shares, *[effect] * 4), strict=True)))


PLOUGH = cultivation("Plough", (0, 0.1, 0.9, 0.1, 0.9, 0.9, 1), 1.6)
CULTIVATOR = cultivation("Cultivator", (0, 0.5, 0.5, 0.5, 0.5, 0.5, 1), 1.6)
DRILL = cultivation("Direct drill", (0.05, 0.05, 0.1, 0.05, 0.15, 0.2, 0.2), 1.1)
STRAW_REMOVED = Harvest(
    name="Grain, straw removed", takes_grain=True, shoots_spared=0, roots_spared=0,
    straw_removed=0.9, residue_left_standing=0.5, roots_harvested=0,
)  # fmt: skip
STRAW_RETURNED = replace(STRAW_REMOVED, name="Grain, straw returned", straw_removed=0)
HAY = replace(
    STRAW_RETURNED,
    name="Hay cut",
    takes_grain=False,
    shoots_spared=0.2,
    roots_spared=0.9,
    residue_left_standing=0,
)
WHOLE_CROP = replace(HAY, name="Whole crop", shoots_spared=0.05, roots_spared=0)
LIGHT_GRAZING = Grazing(
    name="Light", shoots_eaten=0.1, standing_dead_eaten=0.05, effect_on_growth=0,
    carbon_returned=0.3, nutrients_returned=(0.8,), returned_in_dung=(0.5,), dung_lignin=0.25,
)  # fmt: skip
HEAVY_GRAZING = replace(
    LIGHT_GRAZING, name="Heavy", shoots_eaten=0.3, standing_dead_eaten=0.15, effect_on_growth=2
)
MANURE = Addition(name="Manure", carbon=0, lignin=0.25, carbon_ratio=(13,))
STRAW = Addition(name="Straw", carbon=0, lignin=0.15, carbon_ratio=(80,))

BUILT_IN: tuple[Item, ...] = (
    WHEAT, LUCERNE, GRASS, PLOUGH, CULTIVATOR, DRILL, STRAW_REMOVED, STRAW_RETURNED, HAY, WHOLE_CROP,
    LIGHT_GRAZING, HEAVY_GRAZING, MANURE, STRAW,
)  # fmt: skip
#: What each kind is called in the library's file.
KINDS: dict[str, type[Item]] = {
    "plant": Herb, "tillage": Cultivation, "harvest": Harvest, "grazing": Grazing, "addition": Addition,
}  # fmt: skip
#: A diary has no CO2, gives its own amounts, and has no nutrient but nitrogen.
_UNUSED = ("carbon", "nutrients_returned", *(name for name in declared(Herb) if name.startswith("co2_")))
#: In the glossary, this stands before a parameter's name.
PREFIX = "century_"


def editable(kind: type[Item]) -> list[str]:
    return [name for name in declared(kind) if name not in _UNUSED]


def values_of(item: Item) -> dict[str, Any]:
    values = {name: getattr(item, name) for name in editable(type(item))}
    return {name: value[0] if isinstance(value, tuple) else value for name, value in values.items()}


def item_of(kind: type[Item], name: str, values: Mapping[str, Any]) -> Item:
    """From all that `values_of` gives."""
    alike = [each for each in BUILT_IN if isinstance(each, kind)]
    like = next((each for each in alike if each.name == name), alike[0])
    own: dict[str, Any] = {
        key: (values.get(key),) if isinstance(getattr(like, key), tuple) else values.get(key)
        for key in editable(kind)
    }
    return replace(like, name=name, **own)


LIBRARY_FIELDS: dict[str, Field] = {
    PREFIX + name: declared(kind)[name] for kind in KINDS.values() for name in editable(kind)
}


@dataclass(frozen=True)
class CenturyLibrary:
    """The program's items with a user's own, of which one of the same kind and name takes its place."""

    own: tuple[Item, ...] = ()
    #: Why the user's own cannot be read. It troubles only runs that need them.
    fault: str = ""

    def items(self) -> list[Item]:
        if self.fault:
            raise InputError(self.fault)
        return list({(type(each), each.name.casefold()): each for each in (*BUILT_IN, *self.own)}.values())
