"""How reading and running grow with size."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
from measure import report, seconds

import rothc_core as rc
from support import scenario


def growth(name, small, large):
    peaks = []
    for work in (small, large):
        tracemalloc.start()
        work()
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    usual = seconds(small, 3)
    report(
        name,
        f"{1000 * usual:.0f} ms",
        f"at ten times the size: time x {seconds(large, 1) / usual:.1f}, memory x {peaks[1] / peaks[0]:.1f}",
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for years in (30, 300):
            days = np.arange("1700-01-01", f"{1700 + years}-01-01", dtype="datetime64[D]")
            pd.DataFrame({"date": days.astype(str), "temp": 9.5, "rain": 1.5, "pet": 1.2}).to_csv(
                folder / f"{years}.csv", index=False
            )
            rc.write_rothamsted_input(scenario(5 * years), folder / f"{years}.dat")
        growth(
            "Reading 30 years of daily weather",
            *(lambda n=n: rc.read_weather_record(folder / f"{n}.csv") for n in (30, 300)),
        )
        growth(
            "Reading and running 150 years of Rothamsted's input",
            *(lambda n=n: rc.run(rc.read_scenario(folder / f"{n}.dat")) for n in (30, 300)),
        )
        growth(
            "Running 200 one-year periods",
            *(
                lambda n=n: rc.run(scenario(periods=[scenario(1).periods[0] for _ in range(n)]))
                for n in (200, 2000)
            ),
        )
