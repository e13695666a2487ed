"""Rasters for tests, and a map's cell as an ordinary scenario."""

import math

import numpy as np

import rothc_core as rc


def npp(temperature, rain):
    return min(3000 * (1 - math.exp(-0.000664 * rain)), 3000 / (1 + math.exp(1.315 - 0.119 * temperature)))


def lone_site(carbon, clay, ratio, cover, temperature, rain, pet, gain=1.0, rate=1.0):
    """The three phases, period by period. The climate is 480 months from 1981."""
    years = np.reshape([temperature, rain, pet], (3, 40, 12)).transpose(1, 0, 2)
    production = [npp(year[0].mean(), year[1].sum()) for year in years]
    factors = np.array(production[20:]) / np.mean(production[:20])
    land = rc.Management(
        plant_t_ha=[1 / 12] * 12,
        covered=[each <= 0.8 for each in cover],
        rate_factor=[rate * each / (0.6 if each <= 0.8 else 1) for each in cover],
    )

    def conditions(year):
        columns = dict(zip(("temperature_c", "rain_mm", "evaporation_mm"), year, strict=True))
        weather = rc.Weather(**columns, evaporation_kind="pet", soil=rc.Soil(clay, 30))
        return {"weather": weather, "management": land, "dpm_rpm_ratio": ratio}

    warm_up = [
        rc.Period(years=1, plant_factor=f, **conditions(y)) for f, y in zip(factors, years[20:], strict=True)
    ]
    forward = rc.Period(years=20, plant_factor=gain * factors.mean(), **conditions(years[20:].mean(axis=0)))
    start = rc.Equilibrium(total_t_ha=carbon, **conditions(years[:20].mean(axis=0)))
    return rc.Scenario(start=start, first_year=2001, periods=[*warm_up, forward])
