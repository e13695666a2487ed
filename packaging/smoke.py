"""`smoke.py FOLDER`: try the `rothc-desktop` and `rothc` in a folder, away from the checkout."""

from __future__ import annotations

import csv
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

#: In t C/ha. The manual's validation page has Broadbalk's biases.
EXPECTED = {
    "Hoosfield in 2000": [29.199, 90.593, 32.609],
    "Broadbalk's bias in the window": [-5.82, 1.4, 8.2],
    "Broadbalk's fitted factors": [1.35, 0.65],
}
#: Between them, they load every library that the build holds.
COMMANDS = """
rothc-desktop --self-test .
rothc map map/synthetic_island.toml --out maps
rothc figure maps/SYNTHETIC_GSOCseq_T0_Map030.tif --out map.png
rothc calibrate scenario/hoosfield_unmanured.toml measured/hoosfield_unmanured.csv
rothc run scenario/hoosfield_unmanured.toml --model rothc-continuous --csv run.csv
rothc uncertainty scenario/hoosfield_unmanured.toml --runs 50 --figure band.svg
rothc many-sites scenario/hoosfield_unmanured.toml sites/example_fields.csv --out sites.parquet
rothc statistics scenario/hoosfield_unmanured.toml graph.xlsx --column "{column}=total_t_ha"
rothc experiment experiment/broadbalk.toml --fit plant_factor manure_factor --json
""".format(column="Hoosfield, unmanured: Total carbon, measured (t C/ha)")


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig") as table:
        return list(csv.DictReader(table))


def _outcome(programs: Path, folder: Path) -> dict[str, list[float]]:
    environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ}
    for program, *arguments in map(shlex.split, COMMANDS.strip().splitlines()):
        done = subprocess.run(
            [programs / program, *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=600,
        )
        if done.returncode:
            log = b"".join(path.read_bytes() for path in folder.glob("errors.log"))
            sys.exit(
                f"{program} {shlex.join(arguments)} failed:\n{(log or done.stderr).decode(errors='replace')}"
            )
    last = _rows(folder / "graph.csv")[-1]
    treatments = [row for row in _rows(folder / "broadbalk.csv") if row["group"] == "treatment"]
    found = (
        [round(float(value), 3) for name, value in last.items() if "modelled" in name],
        [round(float(row["bias"]), 2) for row in treatments],
        [round(value, 2) for value in json.loads(done.stdout)["fitted"].values()],
    )
    return dict(zip(EXPECTED, found, strict=True))


def smoke_test(programs: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        found = _outcome(programs, Path(folder))
    if found != EXPECTED:
        sys.exit(f"The smoke test gave {found}, not {EXPECTED}.")
    print(f"The programs in {programs} passed the smoke test: {found}")


if __name__ == "__main__":
    smoke_test(Path(sys.argv[1]).absolute())
