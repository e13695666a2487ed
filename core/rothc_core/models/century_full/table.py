"""A run's record in our own names and units."""

from __future__ import annotations

import numpy as np

from ...inputs.century.units import GRAMS_A_KG, GRAMS_A_TONNE, MM_A_CM, NITROGEN
from ..arrays import Array
from . import accounts as to
from .course import Course

#: The IPCC's Tier 1 factor for direct emissions (2006 Guidelines, volume 4, chapter 11).
N2O_N_PER_N_ADDED = 0.01
#: The ending of a flow's name for its sum since January.
SINCE_JANUARY = "_yr"
_ABOVE_GROUND = [to.SHOOTS, to.LEAVES, to.BRANCHES, to.LARGE_WOOD]
_BELOW_GROUND = [to.ROOTS, to.FINE_ROOTS, to.COARSE_ROOTS]
_DEAD = [to.STANDING_DEAD, to.DEAD_BRANCHES, to.DEAD_LARGE_WOOD, to.DEAD_COARSE_ROOTS]


def tier1_n2o_n(fertiliser_n: Array, manure_n: Array, residue_n: Array) -> Array:
    return N2O_N_PER_N_ADDED * (fertiliser_n + manure_n + residue_n)


def _without_start(values: Array) -> Array:
    return np.concatenate([[np.nan], values[1:] + 0.0])


def flows(course: Course) -> dict[str, Array]:
    """Each month's, after NaN for the start."""
    carbon, nitrogen = course.carbon / GRAMS_A_TONNE, course.nutrients[NITROGEN] / GRAMS_A_KG
    residues = course.months.residue_nitrogen / GRAMS_A_KG
    found = {
        "production_t_ha": -carbon[to.PRODUCTION],
        "grain_t_ha": carbon[to.GRAIN],
        "removed_t_ha": carbon[to.REMOVED] + carbon[to.GRAZED],
        "respiration_t_ha": carbon[to.RESPIRED],
        "eroded_t_ha": carbon[to.ERODED],
        "n_leached_kg_ha": nitrogen[to.MINERAL_LEACHED] + nitrogen[to.ORGANIC_LEACHED],
        "n_gas_kg_ha": nitrogen[[to.MINERALISATION_GAS, to.MINERAL_GAS, to.PLANT_GAS]].sum(axis=0),
        "n2o_n_tier1_kg_ha": tier1_n2o_n(-nitrogen[to.FERTILISER], -nitrogen[to.ADDITIONS], residues),
    }
    return {name: _without_start(values) for name, values in found.items()}


def details(course: Course) -> dict[str, Array]:
    months = course.months
    return flows(course) | {
        "manure_input_t_ha": _without_start(-course.carbon[to.ADDITIONS] / GRAMS_A_TONNE),
        "fertiliser_n_kg_ha": _without_start(-course.nutrients[NITROGEN, to.FERTILISER] / GRAMS_A_KG),
        "evapotranspiration_mm": (months.evaporation + months.transpiration) * MM_A_CM,
        "soil_temperature_c": months.soil_temperature_c,
    }


def states(course: Course) -> dict[str, Array]:
    """At the start and at each month's end. Flows are summed from January, so December has the year's."""
    carbon = course.carbon / GRAMS_A_TONNE
    found = {f"{name}_t_ha": carbon[account] for account, name in enumerate(to.SOIL_NAMES)}
    found |= {
        "total_t_ha": carbon[list(to.TOPSOIL)].sum(axis=0),
        "co2_t_ha": carbon[to.RESPIRED].cumsum(),
        "shoots_t_ha": carbon[_ABOVE_GROUND].sum(axis=0),
        "roots_t_ha": carbon[_BELOW_GROUND].sum(axis=0),
        "dead_plants_t_ha": carbon[_DEAD].sum(axis=0),
        "soil_water_mm": course.water.sum(axis=0) * MM_A_CM,
    }
    for nutrient, letter in enumerate("nps"[: len(course.nutrients)]):
        found[f"mineral_{letter}_kg_ha"] = course.minerals(nutrient).sum(axis=0) / GRAMS_A_KG
    for name, values in flows(course).items():
        found[name + SINCE_JANUARY] = np.concatenate(
            [[np.nan], values[1:].reshape(-1, 12).cumsum(axis=1).ravel()]
        )
    return found
