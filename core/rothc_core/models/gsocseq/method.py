"""What the procedure's two methods share. Cells run along the last axis of every array."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from ...inputs.options import RothCSettings
from ..arrays import Array, by_pool, per_pool
from ..drivers import dpm_share
from ..rothc import equations

DEPTH_CM = 30
PHASE_YEARS = 20
#: More plant input under sustainable soil management, SSM1 to SSM3.
GAINS_PERCENT = (5, 10, 20)
RATES_PER_YEAR = np.array(RothCSettings().rates)
_BARE_ABOVE = 0.8  # cover factor


class Climate(NamedTuple):
    """Each is (12, cell), or (year, 12, cell)."""

    temperature_c: Array
    rain_mm: Array
    pet_mm: Array

    def part(self, years: int | slice) -> Climate:
        return Climate._make(each[years] for each in self)

    def mean_year(self) -> Climate:
        return Climate._make(each.mean(axis=0) for each in self)


class Land(NamedTuple):
    clay_percent: Array
    dpm_rpm_ratio: Array
    #: On all rates: under 1 in paddy.
    rate_factor: Array
    #: RothC's cover factor, (12, cell).
    cover: Array


class Method(ABC):
    """One run's way through its years. It is asked for the equilibrium, then for each year in turn."""

    #: How many monthly steps a warm-up year and the last forward year have.
    last_month: ClassVar[int]

    def __init__(self, land: Land) -> None:
        self.land, self.bare = land, land.cover > _BARE_ABOVE
        self.to_co2, self.to_bio, self.to_hum = equations.fates(land.clay_percent)
        to_dpm = dpm_share(land.dpm_rpm_ratio)
        #: The shares of plant carbon that enter each pool.
        self.entering = by_pool(to_dpm, 1 - to_dpm, 0, 0)
        #: The least that DPM has held in any month so far. Only an unstable step takes it below 0.
        self.lowest_dpm_t_ha = np.zeros_like(land.clay_percent, dtype=float)

    @abstractmethod
    def held_by_unit_input(self, climate: Climate) -> Array:
        """The pools (pool, cell) at equilibrium with 1 t C/ha a year; NaN where there is none."""

    @abstractmethod
    def rate_factors(self, climate: Climate) -> Array:
        """The product of the rate factors in each month of the next year."""

    @abstractmethod
    def surviving_share(self, k_per_month: Array, rate_factor: Array) -> Array:
        """The share of each pool that a month leaves."""

    def through_months(self, pools: Array, rate_factors: Array, yearly_input: Array) -> Array:
        """Pools (pool, run, cell) after these months. The input is (run, cell), and even over the year."""
        k_per_month = per_pool(RATES_PER_YEAR / 12, pools)
        monthly_input = self.entering[:, None] * yearly_input / 12
        for rate_factor in rate_factors:
            surviving = self.surviving_share(k_per_month, rate_factor)
            pools, _ = equations.decompose(pools, surviving, self.to_bio, self.to_hum)
            pools += monthly_input
            self.lowest_dpm_t_ha = np.minimum(self.lowest_dpm_t_ha, pools[0, 0])
        return pools
