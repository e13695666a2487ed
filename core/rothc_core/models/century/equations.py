"""The equations of CENTURY 4.0's soil submodel (Parton et al. 1993; Metherell et al. 1993)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...inputs.century.constants import Constants
from ..arrays import Array
from ..model import Routes

POOLS = (
    "surface_structural",
    "surface_metabolic",
    "soil_structural",
    "soil_metabolic",
    "surface_active",
    "soil_active",
    "slow",
    "passive",
)
DEPTH_CM = 20.0
STEPS_A_MONTH = 4
LIGNIN_EFFECT = 3.0  # a structural pool's rate is multiplied by exp(-3 × its lignin fraction)
STRUCTURAL_CAP_T_HA = 50.0  # at most this much of a structural pool takes part in decay


class Residue(NamedTuple):
    metabolic_share: float
    #: The lignin fraction of the rest, which is structural.
    lignin: float


def split_residue(lignin_share: float, cn_ratio: float, most: float = 0.85, slope: float = 0.013) -> Residue:
    """The metabolic share falls from `most` as the ratio of lignin to nitrogen rises."""
    metabolic = max(0.20, min(most - slope * 2.5 * lignin_share * cn_ratio, 1 - lignin_share))
    return Residue(metabolic, min(1.0, lignin_share / (1 - metabolic)) if lignin_share else 0.0)


def rate_constants(sand: Any, tillage: Any) -> tuple[Any, ...]:
    """Each pool's rate per year at a climate factor of 1, before lignin; sand is a fraction."""
    active = 7.3 * (0.25 + 0.75 * sand)
    return 3.9, 14.8, 4.9 * tillage, 18.5, 6.0, active * tillage, 0.2 * tillage, 0.0045 * tillage


def routes(surface_lignin: Any, soil_lignin: Any, sand: Any, clay: Any) -> Routes:
    """Where each pool's outflow goes; sand and clay are fractions."""
    l1, l3 = surface_lignin, soil_lignin
    respired, from_active, from_slow = 0.17 + 0.68 * sand, 0.003 + 0.032 * clay, 0.003 + 0.009 * clay
    return {
        "surface_structural": {
            "co2": 0.45 * (1 - l1) + 0.3 * l1,
            "surface_active": 0.55 * (1 - l1),
            "slow": 0.7 * l1,
        },
        "surface_metabolic": {"co2": 0.55, "surface_active": 0.45},
        "soil_structural": {
            "co2": 0.55 * (1 - l3) + 0.3 * l3,
            "soil_active": 0.45 * (1 - l3),
            "slow": 0.7 * l3,
        },
        "soil_metabolic": {"co2": 0.55, "soil_active": 0.45},
        "surface_active": {"co2": 0.60, "slow": 0.40},
        "soil_active": {"co2": respired, "passive": from_active, "slow": 1 - respired - from_active},
        "slow": {"co2": 0.55, "passive": from_slow, "soil_active": 0.45 - from_slow},
        "passive": {"co2": 0.55, "soil_active": 0.45},
    }


def rate_a_step(rate_per_year: Any, climate_factor: Any) -> Any:
    """The share of a pool that would decompose in one explicit step. Callers cap it at 1."""
    return rate_per_year / (12 * STEPS_A_MONTH) * climate_factor


def temperature_factor(temperature_c: Any, curve: str) -> Any:
    """fT by one of the curves that versions of CENTURY have used."""
    if curve == "exponential":
        return 0.125 * np.exp(0.07 * temperature_c)
    if curve == "bell":
        q = np.maximum(45 - temperature_c, 0) / 10
        return q**0.2 * np.exp((0.2 / 2.63) * (1 - q**2.63))
    return arctangent_factor(temperature_c, Constants.temperature_curve)


def arctangent(x: Any, middle_x: float, middle_y: float, span: float, slope: float) -> Any:
    return middle_y + (span / np.pi) * np.arctan(slope * np.pi * (x - middle_x))


def arctangent_factor(temperature_c: Any, curve: Sequence[float]) -> Any:
    """fT by an arctangent, relative to its value at 30 °C."""
    return np.maximum(0.01, arctangent(temperature_c, *curve) / arctangent(30.0, *curve))


def moisture_factor(water_mm: Any, pet_mm: Any) -> Array:
    """fW, which is 1 where nothing evaporates."""
    return wetness_factor(np.where(pet_mm > 0, water_mm / np.maximum(pet_mm, 1e-9), np.inf))


def wetness_factor(water_to_pet: Any) -> Any:
    return 1 / (1 + 30 * np.exp(-8.5 * water_to_pet))


def stock_to_depth(depth_cm: float, surface_g_cm3: Any, deep_g_cm3: float, decline_per_cm: float) -> Any:
    """t C/ha down to a depth, where carbon density falls exponentially to a floor (Hilinski 2001)."""
    above_floor = (surface_g_cm3 - deep_g_cm3) * -np.expm1(-decline_per_cm * depth_cm) / decline_per_cm
    return 100 * (deep_g_cm3 * depth_cm + above_floor)


def surface_density(stock_t_ha: Any, deep_g_cm3: float, decline_per_cm: float) -> Any:
    """The surface density, g/cm³, of the curve that holds the simulated stock in the top 20 cm."""
    above_floor = stock_t_ha / 100 - DEPTH_CM * deep_g_cm3
    return deep_g_cm3 + decline_per_cm * above_floor / -np.expm1(-DEPTH_CM * decline_per_cm)
