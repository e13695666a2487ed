"""RothC over many sites as one would write it by hand in NumPy: one core, no files, no checks."""

import numpy as np

RATES = np.array([10, 0.3, 0.66, 0.02])[:, None] / 12


def months_of(scenario):
    """Each month's temperature, water balance, cover and input by pool. Weather may change by year."""
    for year, period, land in scenario.calendar():
        weather, first = period.weather, 12 * period.weather_index(year)
        share = period.dpm_rpm_ratio / (1 + period.dpm_rpm_ratio)
        for month, (plant, fym) in enumerate(zip(land.plant_t_ha, land.fym_t_ha, strict=True)):
            at = first + month
            added = plant * np.array([share, 1 - share, 0, 0]) + fym * np.array([0.49, 0.49, 0, 0.02])
            balance = weather.rain_mm[at] - weather.evaporation_mm[at] * weather.pet_per_mm
            yield weather.temperature_c[at], balance, land.covered[month], added[:, None]


def run(months, pools, clay, warming, depth):
    """The active pools (pool, site) after these months."""
    most = -(20 + 1.3 * clay - 0.01 * clay**2) * depth / 23
    bare, slope = 0.556 * most, 0.8 / (0.556 * most)
    stays = 1 / (1 + 1.67 * (1.85 + 1.6 * np.exp(-0.0786 * clay)))
    to_bio, to_hum, deficit = 0.46 * stays, 0.54 * stays, np.zeros(len(clay))
    for air, balance, covered, added in months:
        t = air + warming
        a = 47.91 / (1 + np.exp(106.06 / (np.maximum(t, -5) + 18.27))) * (t >= -5)
        deficit = np.maximum(most if covered else np.minimum(bare, deficit), np.minimum(0, deficit + balance))
        b = np.minimum(1, 0.2 + slope * (most - deficit))
        left = pools * np.exp(-RATES * (a * b * (0.6 if covered else 1)))
        lost = (pools - left).sum(axis=0)
        pools = left + added
        pools[2] += to_bio * lost
        pools[3] += to_hum * lost
    return pools
