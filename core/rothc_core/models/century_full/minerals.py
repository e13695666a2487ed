"""Mineral nutrients: what arrives, the chemistry of P and S, and losses by leaching and as gas."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...inputs.century.constants import Constants
from ...inputs.century.site import Site
from ...inputs.century.units import NITROGEN, PHOSPHORUS
from ..century.equations import arctangent
from .accounts import MINERAL, MINERAL_GAS, MINERAL_LEACHED, MINERALISATION_GAS, OCCLUDED, PARENT, SECONDARY
from .curves import linear, ramp
from .ledger import Ledger


def nitrogen_deposition(site: Site, yearly_rain_cm: float) -> float:
    return max(0.0, linear(min(yearly_rain_cm, 80), site.nitrogen_deposition))


def free_fixation(site: Site, yearly_rain_cm: float, last_evapotranspiration_cm: float | None) -> float:
    """The N that soil organisms fix in a year. The first year has no year before it."""
    threshold, slope = site.free_fixation
    if last_evapotranspiration_cm is None:
        return slope * min(yearly_rain_cm, 100)
    return max(0.0, slope * (last_evapotranspiration_cm - threshold))


def sulphur_deposition(site: Site, yearly_rain_cm: float) -> float:
    return max(0.0, linear(yearly_rain_cm, site.sulphur_deposition))


def sulphur_in_irrigation(site: Site, irrigation_cm: float) -> float:
    return 0.01 * site.sulphur_in_irrigation_mg_l * irrigation_cm


def dissolved_share(phosphorus: float, site: Site) -> float:
    """Of the top layer's mineral P."""
    if phosphorus <= 0.0:
        return 0.0
    c = site.most_sorbed_phosphorus * (2.0 - site.phosphorus_affinity) / 2.0
    b = site.most_sorbed_phosphorus - phosphorus + c
    return (math.sqrt(b * b + 4.0 * c * phosphorus) - b) / (2.0 * phosphorus)


def dissolved(ledger: Ledger) -> list[float]:
    """Each nutrient in the top layer's solution."""
    found = [amounts[MINERAL] for amounts in ledger.nutrients]
    if len(found) > PHOSPHORUS:
        found[PHOSPHORUS] *= dissolved_share(found[PHOSPHORUS], ledger.site)
    return found


def weathering_per_year(nutrient: int, site: Site, constants: Constants) -> float:
    if nutrient == PHOSPHORUS and constants.weathering_follows_texture:
        return 12 * float(arctangent(site.silt + site.clay, *constants.weathering_curve))
    return constants.weathering_rate[nutrient]


def release_per_year(nutrient: int, site: Site, constants: Constants) -> float:
    """From the secondary form."""
    if nutrient == PHOSPHORUS and constants.release_follows_soil:
        return 12 * (ramp(site.ph, *constants.release_by_ph) + constants.release_per_sand * site.sand)
    return constants.release_rate[nutrient]


class Chemistry:
    """The flows of P and S between their parent, mineral, secondary and occluded forms."""

    def __init__(self, site: Site, constants: Constants) -> None:
        self._layers = range(MINERAL, MINERAL + site.layers)
        self._rates = {
            nutrient: (
                weathering_per_year(nutrient, site, constants),
                release_per_year(nutrient, site, constants),
            )
            for nutrient in range(PHOSPHORUS, site.nutrients)
        }

    def react(self, ledger: Ledger, years: float) -> None:
        """One stage, worth so many years at full speed."""
        constants = ledger.constants
        for nutrient, (weathering, release) in self._rates.items():
            before, amounts = ledger.nutrients_before[nutrient], ledger.nutrients[nutrient]
            weathered, released = before[PARENT] * weathering * years, before[SECONDARY] * release * years
            amounts[PARENT] -= weathered
            amounts[SECONDARY] -= released
            amounts[MINERAL] += weathered + released
            if binding := constants.binding_rate[nutrient] * years:
                if nutrient == PHOSPHORUS:
                    binding *= 1 - dissolved_share(before[MINERAL], ledger.site)
                for layer in self._layers:
                    amounts[layer] -= before[layer] * binding
                    amounts[SECONDARY] += before[layer] * binding
            if nutrient == PHOSPHORUS:
                occluded = before[SECONDARY] * constants.occlusion_rate * years
                freed = before[OCCLUDED] * constants.occluded_release_rate * years
                amounts[SECONDARY] += freed - occluded
                amounts[OCCLUDED] += occluded - freed


def lose_gas_from_mineralisation(ledger: Ledger) -> None:
    share = ledger.constants.mineralisation_gas_factor * ramp(ledger.site.clay, 0.1, 0.03, 0.3, 0.01)
    ledger.move_nutrient(NITROGEN, MINERAL, MINERALISATION_GAS, share * ledger.mineralised)


def lose_gas_from_mineral_nitrogen(ledger: Ledger) -> None:
    lost = ledger.constants.mineral_gas_rate / 12 * max(0.0, ledger.nutrients[NITROGEN][MINERAL])
    ledger.move_nutrient(NITROGEN, MINERAL, MINERAL_GAS, lost)


def leaching_intensity(flow_cm: float, full_cm: float) -> float:
    return flow_cm / full_cm if flow_cm < full_cm else 1.0


def leach(ledger: Ledger, drained_cm: Sequence[float]) -> None:
    """From the top down, so that a nutrient can pass several layers in a month."""
    constants, site = ledger.constants, ledger.site
    by_texture, reservoir = linear(site.sand, constants.mineral_leached), MINERAL + site.layers
    intensities = [leaching_intensity(flow, constants.flow_for_full_mineral_leaching) for flow in drained_cm]
    for nutrient, amounts in enumerate(ledger.nutrients):
        most = by_texture * constants.mobility[nutrient]
        if nutrient == PHOSPHORUS:
            most *= dissolved_share(amounts[MINERAL], site)
        passed = 0.0
        for layer, intensity in enumerate(intensities, MINERAL):
            passed = 0.0
            if intensity and amounts[layer] > 0.0:
                passed = amounts[layer] * most * intensity
                amounts[layer] -= passed
                amounts[layer + 1] += passed
        storm = passed * site.storm_flow
        ledger.move_nutrient(
            nutrient, reservoir, MINERAL_LEACHED, storm + (amounts[reservoir] - storm) * site.base_flow
        )
