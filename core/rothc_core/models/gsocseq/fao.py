"""The procedure as FAO's GSOCseq v1.2 scripts compute it. These rules are not standard RothC."""

from __future__ import annotations

import numpy as np

from ..arrays import Array, by_pool, per_pool
from ..rothc import moisture
from .method import DEPTH_CM, RATES_PER_YEAR, Climate, Land, Method

COLDEST_C = -18.3


def temperature_factor(temperature_c: Array) -> Array:
    """Rate factor a, with rounded constants and no cut at -5 °C. NaN below -18.3 °C."""
    above = np.maximum(temperature_c - COLDEST_C, 0.2)  # nearer than this, a is 0 to 200 decimals
    return np.where(temperature_c < COLDEST_C, np.nan, 47.9 / (1 + np.exp(106 / above)))


def moisture_factor(balance_mm: Array, limits_mm: Array) -> Array:
    """Rate factor b. January starts afresh and has no limit; December's limit scales every month."""
    deficits = np.minimum(0.0, balance_mm)
    for month in range(1, 12):
        deficits[month] = np.clip(deficits[month - 1] + balance_mm[month], limits_mm[month], 0.0)
    wilting = limits_mm[-1]
    return moisture.moisture_factor(
        deficits, moisture.ONSET_SHARE * wilting, wilting, moisture.STANDARD_FLOOR
    )


class Fao(Method):
    last_month = 11

    def __init__(self, land: Land) -> None:
        super().__init__(land)
        self._limits_mm = moisture.maximum_deficit(land.clay_percent, DEPTH_CM) / np.where(self.bare, 1.8, 1)

    def rate_factors(self, climate: Climate) -> Array:
        b = moisture_factor(climate.rain_mm - climate.pet_mm, self._limits_mm)
        return temperature_factor(climate.temperature_c) * b * self.land.cover * self.land.rate_factor

    def surviving_share(self, k_per_month: Array, rate_factor: Array) -> Array:
        """An explicit step. In warm, moist months it takes more from DPM than DPM holds."""
        return 1 - k_per_month * rate_factor

    def held_by_unit_input(self, climate: Climate) -> Array:
        """That of the continuous model under the year's mean rate factor."""
        passing = self.entering + by_pool(0, 0, self.to_bio, self.to_hum) / self.to_co2
        return passing / (per_pool(RATES_PER_YEAR, passing) * self.rate_factors(climate).mean(axis=0))
