"""The whole of CENTURY: a simulated year, a spin-up and a fit."""

import tempfile
from dataclasses import replace
from pathlib import Path

from measure import report, seconds

import rothc_core as rc
from century_files import diary, wheat, write_folder
from rothc_core.models.century_full.spin_up import spun_up
from support import REFERENCE, sample


def main():
    hoosfield = sample("hoosfield_unmanured").with_model("century")
    carbon_only = seconds(lambda: rc.run(hoosfield)) / hoosfield.years
    with tempfile.TemporaryDirectory() as folder:
        runs = {"200 years of wheat": rc.read_scenario(write_folder(Path(folder), run=("1984 ", "2180 ")))}
    runs |= {
        path.parent.name: rc.read_scenario(path) for path in sorted(REFERENCE.glob("century47/*/run.sch"))
    }
    for name, scenario in runs.items():
        year = seconds(lambda scenario=scenario: rc.run(scenario)) / scenario.years
        report(
            f"CENTURY 4.7, a year of {name}",
            f"{1000 * year:.2f} ms",
            f"{year / carbon_only:.0f} carbon-only years; at most 3 ms",
        )
    field = diary(*[wheat(nitrogen_kg_ha=150)] * 30)
    for land in ("history", "grassland"):
        settings = replace(field.options.century_full, land_before=land)
        scenario = replace(field, options=replace(field.options, century_full=settings))
        took = seconds(lambda scenario=scenario: (spun_up.cache_clear(), rc.run(scenario)), 3)
        report(f"30 years, spun up under {land}", f"{took:.2f} s")
    report(
        "Productivity fitted to 30 harvests",
        f"{seconds(lambda: (spun_up.cache_clear(), rc.fit_productivity(field)), 1):.1f} s",
    )
