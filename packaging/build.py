"""Build the standalone program into dist/, then check that it does the main job away from the checkout."""

from __future__ import annotations

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOOSFIELD_IN_2000 = [29.199, 90.593, 32.609]  # t C/ha


def smoke_test(programs: Path) -> None:
    """Try the `rothc-desktop` and `rothc` in a folder."""
    environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ}
    with tempfile.TemporaryDirectory() as folder:
        for program, *arguments in (
            ["rothc-desktop", "--self-test", "."],
            ["rothc", "map", "map/synthetic_island.toml", "--out", "maps"],
            ["rothc", "plot", "maps/SYNTHETIC_GSOCseq_T0_Map030.tif", "--out", "map.png"],
            ["rothc", "fit", "scenario/hoosfield_unmanured.toml", "measured/hoosfield_unmanured.csv"],
            [
                "rothc",
                "run",
                "scenario/hoosfield_unmanured.toml",
                "--model",
                "rothc-continuous",
                "--csv",
                "run.csv",
            ],
            [
                "rothc",
                "batch",
                "scenario/hoosfield_unmanured.toml",
                "sites/example_fields.csv",
                "--out",
                "sites.parquet",
            ],
            [
                "rothc",
                "evaluate",
                "scenario/hoosfield_unmanured.toml",
                "graph.xlsx",
                "--column",
                "Hoosfield, unmanured: Total carbon, measured (t C/ha)=total_t_ha",
            ],
        ):
            subprocess.run(
                [programs / program, *arguments],
                cwd=folder,
                env=environment,
                check=True,
                timeout=300,
                capture_output=True,
            )
        with (Path(folder) / "graph.csv").open(encoding="utf-8-sig") as table:
            last = list(csv.DictReader(table))[-1]
    totals = [round(float(value), 3) for name, value in last.items() if "modelled" in name]
    if totals != HOOSFIELD_IN_2000:
        sys.exit(f"The smoke test gave {totals}, not {HOOSFIELD_IN_2000}.")
    print(f"The programs in {programs} passed the smoke test.")


if __name__ == "__main__":
    if not sys.argv[1:]:
        subprocess.run(
            [
                sys.executable,
                "-m",
                "PyInstaller",
                "--noconfirm",
                "--log-level",
                "WARN",
                "packaging/rothc-desktop.spec",
            ],
            cwd=ROOT,
            check=True,
        )
    try:
        smoke_test(Path(sys.argv[1]).absolute() if sys.argv[1:] else ROOT / "dist" / "RothC Desktop")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error}\n{error.stderr.decode(errors='replace')}")
