"""The stated limits, in 3 GB of address space: the time to work at each, and to refuse just past it."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter
from measure import report

import rothc_core as rc
from support import scenario, weather

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (3_000_000 * 1024,) * 2)
from rothc_core.cli import main
sys.exit(main(sys.argv[1:]))
"""


def timed(status, *words):
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *map(str, words)], capture_output=True, text=True, check=False
    )
    assert done.returncode == status, done.stderr[-2000:]
    return time.perf_counter() - start


def hourly(folder, rows):
    random, times = np.random.default_rng(1), np.datetime64("1790-01-01T00:00") + 60 * np.arange(rows)
    values = {
        name: random.uniform(0, top, rows).round(7)
        for name, top in (("temp", 20), ("rain", 0.2), ("pet", 0.1))
    }
    pd.DataFrame({"date": times.astype(str), **values}).to_csv(folder / "w.csv", index=False)
    return "weather", folder / "w.csv", "--csv", folder / "out.csv"


def workbook(folder, rows):
    with xlsxwriter.Workbook(folder / "w.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["date", "temp", "rain", "pet", *(f"other {n}" for n in range(21))])
        for row in range(1, rows):
            sheet.write_row(row, 0, [str(np.datetime64("1400-01-01") + row), 9, 2, 1, *[row % 7] * 21])
    return "weather", folder / "w.xlsx", "--csv", folder / "out.csv"


def measured(folder, rows):
    lines = (
        f"{1852 + n % 70},{n // 140},{'0-10' if n // 70 % 2 else '10-23'},1.5,1.3\n" for n in range(rows)
    )
    (folder / "m.csv").write_text("year,rep,depth,SOC (%),BD\n" + "".join(lines))
    rc.write_scenario(scenario(70), folder / "s.toml")
    return "evaluate", folder / "s.toml", folder / "m.csv"


def experiment(folder, rows):
    lines = (f"{n // 100},{1901 + n % 100},Winter wheat,{4 + n % 37 / 10}\n" for n in range(rows))
    (folder / "h.csv").write_text("plot,year,crop,Yield DM\n" + "".join(lines))
    lines = (f"{n // 3},{1900 + n % 3 * 50},{40 + n % 7}\n" for n in range(rows // 100 * 3))
    (folder / "lab.csv").write_text("plot,year,total_t_ha\n" + "".join(lines))
    rc.write_weather(weather(), folder / "w.dat")
    sheets = folder / "h.csv", folder / "lab.csv", "--weather", folder / "w.dat", "--straw", "removed"
    return "experiment", *sheets, "--fit", "plant_factor", "--monthly", "--csv", folder / "out.csv"


def monthly_history(folder, rows):
    """In whole years, unless there are too many rows."""
    count = rows if rows % 10 else rows - rows % 12
    lines = (f"{n // 1200},{1901 + n // 12 % 100},{n % 12 + 1},{n % 37 / 100},0,1\n" for n in range(count))
    (folder / "h.csv").write_text("plot,year,month,plant_t_ha,fym_t_ha,covered\n" + "".join(lines))
    return "history", folder / "h.csv", "--csv", folder / "out.csv"


def samples(folder, rows):
    return "stocks", measured(folder, rows)[2], "--depth", 23, "--csv", folder / "out.csv"


def sites(folder, rows):
    pd.DataFrame({"site": np.arange(rows), "clay": 20}).to_csv(folder / "sites.csv", index=False)
    rc.write_scenario(scenario(1), folder / "s.toml")
    return "batch", folder / "s.toml", folder / "sites.csv", "--csv", folder / "out.parquet"


def years(folder, count):
    """A series that long, under a scenario that long."""
    usual = weather()
    columns = {name: getattr(usual, name) * 20_000 for name in ("temperature_c", "rain_mm", "evaporation_mm")}
    rc.write_scenario(scenario(20_000, weather(first_year=1, **columns), first_year=1), folder / "s.toml")
    (folder / "s.toml").write_text((folder / "s.toml").read_text().replace("20000", str(count)))
    return "run", folder / "s.toml", "--monthly", "--details", "--csv", folder / "out.csv"


def periods(folder, count):
    rc.write_scenario(scenario(1), folder / "s.toml")
    head, mark, period = (folder / "s.toml").read_text().partition("[[period]]")
    (folder / "s.toml").write_text(head + (mark + period) * count)
    return "run", folder / "s.toml", "--csv", folder / "out.csv"


def main():
    if sys.platform != "linux":
        return
    for name, make, limit in (
        ("2,000,000 rows of weather", hourly, 2_000_000),
        ("A workbook of 5,000,000 cells", workbook, 200_000),
        ("100,000 rows of measurements", measured, 100_000),
        ("100,000 rows of soil samples", samples, 100_000),
        ("An experiment of 50,000 plot-years", experiment, 50_000),
        ("250,000 rows of a field history", monthly_history, 250_000),
        ("10,000,000 sites", sites, 10_000_000),
        ("20,000 years", years, 20_000),
        ("5,000 periods", periods, 5000),
    ):
        with tempfile.TemporaryDirectory() as folder:
            at, past = timed(0, *make(Path(folder), limit)), timed(2, *make(Path(folder), limit + 1))
        report(name, f"{at:.0f} s", f"one more is refused in {past:.1f} s")
