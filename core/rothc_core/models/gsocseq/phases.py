"""Spin-up, warm-up and the forward phase, for the central, the low and the high run."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..rothc.equations import falloon_iom
from .fao import Fao
from .method import GAINS_PERCENT, PHASE_YEARS, Climate, Land, Method
from .standard import Standard

METHODS: dict[str, type[Method]] = {"standard": Standard, "fao": Fao}
#: Each scenario's input, as a multiple of the warm-up's mean.
GAINS = {"BAU": 1.0} | {f"SSM{number}": 1 + gain / 100 for number, gain in enumerate(GAINS_PERCENT, 1)}
UNSTABLE_T_HA = 1.0


class Variation(NamedTuple):
    """Factors on the layers, and what is added to the gain of an SSM scenario."""

    carbon: float = 1.0
    clay: float = 1.0
    temperature: float = 1.0
    rain: float = 1.0
    gain: float = 0.0


CENTRAL = Variation()
LOW = Variation(0.8, 0.9, 1.02, 0.95, -0.15)
HIGH = Variation(1.2, 1.1, 0.98, 1.05, 0.15)


class Run(NamedTuple):
    """Carbon in t C/ha; inputs are a year's. NaN where a cell has no result."""

    iom: Array
    equilibrium_input: Array
    equilibrium_pools: Array
    mean_input: Array
    #: (year, cell): the stock at equilibrium, then after each year. The last is T0.
    warm_up: Array
    #: For each of GAINS, the stock after each year.
    forward: dict[str, Array]
    #: Where the step overshoots so far that DPM swings from month to month, well below zero.
    is_unstable: Array


class Runs(NamedTuple):
    central: Run
    low: Run
    high: Run


def miami_npp(temperature_c: Any, rain_mm: Any) -> Array:
    """Net primary production in g/m² of dry matter, from a year's mean and total (Lieth 1975)."""
    by_rain = 3000 * (1 - np.exp(-0.000664 * rain_mm))
    by_warmth = 3000 / (1 + np.exp(1.315 - 0.119 * temperature_c))
    return np.minimum(by_rain, by_warmth)


def _yearly_npp(climate: Climate) -> Array:
    return miami_npp(climate.temperature_c.mean(axis=-2), climate.rain_mm.sum(axis=-2))


def _varied(climate: Climate, by: Variation) -> Climate:
    return Climate(climate.temperature_c * by.temperature, climate.rain_mm * by.rain, climate.pet_mm)


def _forward(method: Method, pools: Array, climate: Climate, mean_input: Array) -> Array:
    """The active carbon (year, 2, cell) with the mean input and with twice that."""
    pools, inputs = pools.repeat(2, axis=1), np.array([[1], [2]]) * mean_input
    stocks = []
    for year in range(1, PHASE_YEARS + 1):
        rate_factors = method.rate_factors(climate)
        months = method.last_month if year == PHASE_YEARS else 12
        pools = method.through_months(pools, rate_factors[:months], inputs)
        stocks.append(pools.sum(axis=0))
    return np.array(stocks)


def run_phases(name: str, carbon_t_ha: Array, land: Land, climate: Climate) -> Runs:
    """`climate` has 40 years. All three runs have the central IOM, spin-up climate and mean NPP."""
    early, late = climate.part(slice(PHASE_YEARS)), climate.part(slice(PHASE_YEARS, None))
    early_means, late_means = early.mean_year(), late.mean_year()
    iom, usual_npp = falloon_iom(carbon_t_ha), _yearly_npp(early).mean(axis=0)

    def run(by: Variation) -> Run:
        method = METHODS[name](land._replace(clay_percent=land.clay_percent * by.clay))
        held = method.held_by_unit_input(early_means)
        equilibrium_input = (carbon_t_ha * by.carbon - iom) / held.sum(axis=0)
        start = held * equilibrium_input

        pools, inputs, warm_up = start[:, None], [], [start.sum(axis=0)]
        for index in range(PHASE_YEARS):
            year = _varied(late.part(index), by)
            inputs.append(equilibrium_input * _yearly_npp(year) / usual_npp)
            pools = method.through_months(pools, method.rate_factors(year)[: method.last_month], inputs[-1])
            warm_up.append(pools[:, 0].sum(axis=0))

        mean_input = np.mean(inputs, axis=0)
        stocks = _forward(method, pools, _varied(late_means, by), mean_input)
        # Stocks are linear in the input, so those two runs give every scenario.
        usual, doubled = stocks[:, 0] + iom, stocks[:, 1] + iom
        forward = {
            scenario: usual if gain == 1 else usual + (gain + by.gain - 1) * (doubled - usual)
            for scenario, gain in GAINS.items()
        }
        is_unstable = method.lowest_dpm_t_ha < -UNSTABLE_T_HA
        return Run(iom, equilibrium_input, start, mean_input, np.array(warm_up) + iom, forward, is_unstable)

    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # such cells come out not finite
        return Runs(run(CENTRAL), run(LOW), run(HIGH))
