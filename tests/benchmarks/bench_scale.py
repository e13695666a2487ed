"""Many sites from file to file, and how reading and running grow with size."""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
from measure import plain_run, report, seconds

import rothc_core as rc
from support import OPEN_PAN, RAIN, TEMPERATURE, scenario

# The peak is the child's own: on Linux, getrusage would count what it inherited from this process.
BATCH = """
import sys, threading, time, psutil
from rothc_core.cli import main
peak, process = [0], psutil.Process()
def watch():
    while True:
        peak[0] = max(peak[0], process.memory_info().rss)
        time.sleep(0.02)
threading.Thread(target=watch, daemon=True).start()
assert main(["batch", *sys.argv[1:3], "--csv", sys.argv[3]]) == 0
print(peak[0])
"""


def batch(folder, count):
    """Seconds and peak bytes of `rothc batch`, start-up included."""
    random = np.random.default_rng(1)
    sites = {
        "site": np.arange(count),
        "clay_percent": random.uniform(5, 60, count).round(2),
        "temperature_offset_c": random.uniform(-4, 10, count).round(2),
    }
    pd.DataFrame(sites).to_csv(folder / "sites.csv", index=False)
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", BATCH, *(str(folder / name) for name in ("s.toml", "sites.csv", "out.csv"))],
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - start, int(done.stdout)


def pyrothc_site():
    """pyRothC has no equilibrium solver, so it gets its default 500 years and then the 70."""
    from pyRothC.RothC import RothC

    RothC(
        temperature=TEMPERATURE, precip=RAIN, evaporation=OPEN_PAN, years=570, clay=23.4, soil_thickness=23
    ).compute()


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
        folder, seventy = Path(name), scenario(70, first_year=1950)
        rc.write_scenario(seventy, folder / "s.toml")
        (tenth, _), (whole, peak) = batch(folder, 100_000), batch(folder, 1_000_000)
        report(
            "100,000 sites, equilibrium and 70 years, file to file",
            f"{1e5 / tenth:,.0f} a second",
            "at least 20,000",
        )
        report("1,000,000 sites", f"{1e6 / whole:,.0f} a second", f"time x {whole / tenth:.1f}")
        report("  peak memory", f"{peak / 1e6:.0f} MB", "under 1,000 MB")
        report(
            "  times faster a site than the plain loop",
            f"{seconds(lambda: plain_run(seventy), 3) * 1e6 / whole:,.0f}",
        )
        report("  times faster a site than pyRothC", f"{seconds(pyrothc_site, 3) * 1e6 / whole:,.0f}")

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
