"""Many sites from file to file, against a bare NumPy loop timed in turn with them."""

import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import bare_loop
import numpy as np
import pandas as pd
import psutil
from measure import plain_run, report, seconds

import rothc_core as rc
from support import MODELS, OPEN_PAN, RAIN, REFERENCE, TEMPERATURE, changing_weather, scenario, weather

SITES, ROUNDS = 200_000, 5


def changing_years():
    """Rothamsted's example of 69 years or, where that file is absent, as many made-up ones."""
    if (example := REFERENCE / "fortran" / "official_example.dat").exists():
        return rc.read_scenario(example)
    period = replace(scenario(69).periods[0], weather=changing_weather(69))
    return scenario(site=weather(), first_year=1950, periods=[period])


def write_sites(folder, count):
    random = np.random.default_rng(1)
    sites = {
        "site": np.arange(count),
        "clay_percent": random.uniform(5, 60, count).round(2),
        "temperature_offset_c": random.uniform(-4, 10, count).round(2),
    }
    pd.DataFrame(sites).to_csv(path := folder / f"{count}.csv", index=False)
    return path


def batch(scenario_file, sites, *flags, watch=False):
    """Seconds of `rothc batch`, start-up included. With `watch`, the peak bytes of it and its helpers."""
    command = ["batch", scenario_file, sites, "--csv", sites.with_name("out.csv"), *flags]
    start, peak = time.perf_counter(), 0
    with psutil.Popen([sys.executable, "-m", "rothc_core", *command], stderr=subprocess.DEVNULL) as process:
        while watch and process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.05)
        assert process.wait() == 0
    return time.perf_counter() - start, peak


def bare(made, results):
    """Seconds for the bare loop to take `SITES` sites through the years, 4,000 at a time.

    It is spared the equilibrium. The first 4,000 are timed, and must end as the batch's `results` do.
    """
    months, depth = list(bare_loop.months_of(made)), made.start.weather.soil.depth_cm
    start, times = replace(made, periods=()), []
    sites = pd.read_csv(results.with_name(f"{SITES}.csv"), nrows=4000)
    sites.to_csv(few := results.with_name("few.csv"), index=False)
    pools = (
        rc.run_batch(start, few).table[["dpm_t_ha", "rpm_t_ha", "bio_t_ha", "hum_t_ha"]].to_numpy().T.copy()
    )
    for _ in range(5):
        began = time.perf_counter()
        end = bare_loop.run(
            months, pools, sites["clay_percent"].to_numpy(), sites["temperature_offset_c"].to_numpy(), depth
        )
        times.append(time.perf_counter() - began)
    np.testing.assert_allclose(end[3], pd.read_csv(results, nrows=4000)["hum_t_ha"], rtol=1e-9)
    return statistics.median(times) * SITES / 4000


def pyrothc_site():
    """pyRothC has no equilibrium solver, so it gets its default 500 years and then the 70."""
    from pyRothC.RothC import RothC

    RothC(
        temperature=TEMPERATURE, precip=RAIN, evaporation=OPEN_PAN, years=570, clay=23.4, soil_thickness=23
    ).compute()


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, made, alike = Path(name), changing_years(), scenario(70, first_year=1950)
        changing, repeated = folder / "changing.toml", folder / "repeated.toml"
        rc.write_scenario(made, changing)
        rc.write_scenario(alike, repeated)
        sites, million = write_sites(folder, SITES), write_sites(folder, 1_000_000)
        rounds = [(batch(changing, sites)[0], bare(made, folder / "out.csv")) for _ in range(ROUNDS)]
        ours, loop = map(statistics.median, zip(*rounds, strict=True))
        ratios = sorted(a / b for a, b in rounds)
        report(f"{SITES:,} sites under 69 different years", f"{SITES / ours:,.0f} a second")
        report("  the bare loop, for a site-month", f"{1e9 * loop / SITES / 12 / made.years:.0f} ns")
        report(
            "  time as a multiple of the bare loop's",
            f"{statistics.median(ratios):.2f}",
            f"{ratios[0]:.2f} to {ratios[-1]:.2f}; at most 1.25",
        )
        targets = {"ctool": "; at most 2"}
        for label, *flags in [
            ("With Δ14C", "--radiocarbon"),
            *((each, "--model", each) for each in MODELS[1:]),
        ]:
            took = batch(changing, sites, *flags)[0]
            report(
                f"  {label}",
                f"{SITES / took:,.0f} a second",
                f"time x {took / ours:.1f}{targets.get(label, '')}",
            )
        took, peak = batch(changing, million, watch=True)
        report("1,000,000 sites", f"{1e6 / took:,.0f} a second", f"time x {took / ours:.1f}")
        report("  peak memory, helpers included", f"{peak / 1e6:.0f} MB", "under 1,000 MB")
        took = batch(repeated, million)[0]
        report("1,000,000 sites under one year repeated 70 times", f"{1e6 / took:,.0f} a second")
        plain = seconds(lambda: plain_run(alike), 3)
        report("  times faster a site than the plain loop", f"{plain * 1e6 / took:,.0f}")
        report("  times faster a site than pyRothC", f"{seconds(pyrothc_site, 3) * 1e6 / took:,.0f}")
