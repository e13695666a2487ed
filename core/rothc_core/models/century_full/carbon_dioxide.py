"""The effects of atmospheric CO2 on crops and grass."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...inputs.century.plants import Herb
from ...inputs.century.schedule import CO2Rise
from .curves import line, ramp

USUAL_PPM = 350.0


class CO2Effects(NamedTuple):
    """Factors, which are 1 at 350 ppm."""

    growth: float
    transpiration: float
    #: For each nutrient.
    ratio_if_fed: list[float]
    ratio_if_starved: list[float]
    root_to_shoot: float


def concentration_ppm(rise: CO2Rise | None, year: float) -> float:
    return USUAL_PPM if rise is None else ramp(year, *rise)


def response(at_doubling: float, ppm: float) -> float:
    return 1 + (at_doubling - 1) * math.log2(ppm / USUAL_PPM)


def co2_effects(herb: Herb, ppm: float) -> CO2Effects:
    return CO2Effects(
        response(herb.co2_effect_on_growth, ppm),
        response(herb.co2_effect_on_transpiration, ppm),
        [response(each, ppm) for each in herb.co2_effect_on_ratio_if_fed],
        [response(each, ppm) for each in herb.co2_effect_on_ratio_if_starved],
        line(ppm, USUAL_PPM, 1, 2 * USUAL_PPM, herb.co2_effect_on_roots),
    )
