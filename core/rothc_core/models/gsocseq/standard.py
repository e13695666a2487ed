"""The procedure under standard RothC, with the cover factor as given."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..rothc import equations, moisture
from .method import DEPTH_CM, Climate, Land, Method


class Standard(Method):
    """It carries the moisture deficit from each year into the next."""

    last_month = 12

    def __init__(self, land: Land) -> None:
        super().__init__(land)
        self._limits = moisture.standard_limits(land.clay_percent, DEPTH_CM)
        self._deficit_mm = np.zeros_like(land.clay_percent)

    def _deficits(self, climate: Climate, deficit_mm: Array) -> Array:
        deficits = np.empty(climate.rain_mm.shape)
        for month, balance in enumerate(climate.rain_mm - climate.pet_mm):
            deficit_mm = moisture.next_deficit(deficit_mm, balance, ~self.bare[month], self._limits)
            deficits[month] = deficit_mm
        return deficits

    def rate_factors(self, climate: Climate) -> Array:
        deficits, limits = self._deficits(climate, self._deficit_mm), self._limits
        self._deficit_mm = deficits[-1]
        a = equations.temperature_factor(climate.temperature_c)
        b = moisture.moisture_factor(deficits, limits.onset, limits.wilting, moisture.STANDARD_FLOOR)
        return a * b * self.land.cover * self.land.rate_factor

    def surviving_share(self, k_per_month: Array, rate_factor: Array) -> Array:
        return equations.surviving_share(k_per_month, rate_factor)

    def held_by_unit_input(self, climate: Climate) -> Array:
        self._deficit_mm = moisture.repeating_deficit(
            lambda deficit: self._deficits(climate, deficit)[-1], self._limits.covered
        )
        rate_factors = self.rate_factors(climate)
        # A year takes pools p to kept @ p + added. Four runs have a unit in one pool, and a fifth the input.
        units = np.broadcast_to(np.eye(4, 5)[:, :, None], (4, 5, rate_factors.shape[-1]))
        after = self.through_months(units, rate_factors, np.eye(5)[:, -1:]).transpose(2, 0, 1)
        kept, added = after[:, :, :4], after[:, :, 4:]
        is_frozen = ~rate_factors.any(axis=0)
        kept[is_frozen] = 0
        return np.where(is_frozen, np.nan, np.linalg.solve(np.eye(4) - kept, added)[..., 0].T)
