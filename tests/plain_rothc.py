"""RothC as a plain monthly loop, sharing no code with the program: an oracle and a benchmark baseline."""

from math import exp, log

RATES = (10, 0.3, 0.66, 0.02)
DECAY = exp(-log(2) / 5568 / 12)


def year(state, weather, management, clay, depth, ratio=1.44, modern=1.0, reset=False):
    """Advance [carbon(4), activity(4), deficit] by a year of (T, rain, pan) and (plant, manure, cover)."""
    carbon, activity, deficit = state
    most = -(20 + 1.3 * clay - 0.01 * clay**2) * depth / 23
    x = 1.67 * (1.85 + 1.6 * exp(-0.0786 * clay))
    deficit = 0 if reset else deficit
    for (temperature, rain, pan), (plant, manure, cover) in zip(weather, management, strict=True):
        a = 0 if temperature < -5 else 47.91 / (1 + exp(106.06 / (temperature + 18.27)))
        wet = min(0, deficit + rain - 0.75 * pan)
        deficit = max(most, wet) if cover else max(min(0.556 * most, deficit), wet)
        b = 1 if deficit > 0.444 * most else 0.2 + 0.8 * (most - deficit) / (most - 0.444 * most)
        keep = [exp(-a * b * (0.6 if cover else 1) * k / 12) for k in RATES]
        added = [
            plant * ratio / (1 + ratio) + 0.49 * manure,
            plant / (1 + ratio) + 0.49 * manure,
            0,
            0.02 * manure,
        ]
        for pools, decay, share in ((carbon, 1, 1), (activity, DECAY, modern)):
            lost = sum(pool * (1 - kept) for pool, kept in zip(pools, keep, strict=True))
            formed = (0, 0, lost * 0.46 / (x + 1), lost * 0.54 / (x + 1))
            for i in range(4):
                pools[i] = (pools[i] * keep[i] + formed[i]) * decay + added[i] * share
    state[2] = deficit


def spin_up(weather, management, clay, depth, years=10_000, **options):
    state = [[0.0] * 4, [0.0] * 4, 0.0]
    for _ in range(years):
        year(state, weather, management, clay, depth, **options)
    return state


def rows(value):
    """The monthly rows of a Weather or a Management."""
    if hasattr(value, "rain_mm"):
        return list(zip(value.temperature_c, value.rain_mm, value.evaporation_mm, strict=True))
    return list(zip(value.plant_t_ha, value.fym_t_ha, value.covered, strict=True))
