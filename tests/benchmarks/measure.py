"""Timing, and the plain monthly loop that speeds are set against."""

import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import plain_rothc


def seconds(work, repeats=15):
    """The median time of `work`, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def report(name, figure, target=""):
    print(f"{name:<66}{figure:>20}   {target}", flush=True)


def plain_run(scenario):
    """Total carbon by the original's method: 10,000 years of spin-up, then month by month."""
    start, curve = scenario.start, scenario.options.curve()
    weather, soil = (
        plain_rothc.rows(start.weather),
        (start.weather.soil.clay_percent, start.weather.soil.depth_cm),
    )
    state = plain_rothc.spin_up(weather, plain_rothc.rows(start.rotation[0]), *soil)
    for year, _, management in scenario.calendar():
        plain_rothc.year(
            state, weather, plain_rothc.rows(management), *soil, modern=curve.months(year)[0] / 100
        )
    return sum(state[0]) + start.iom_t_ha
