"""Maps from file to file, with uncertainty: a quarter of a million cells, and a million."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from measure import report

from island import write_island


def watched(command):
    """Seconds, CPU seconds, and the peak memory in MB of the command with its helpers."""
    start, peak, cpu = time.perf_counter(), 0, {}
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
            cpu |= {each.pid: sum(each.cpu_times()[:2]) for each in family}
        time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - start, sum(cpu.values()), peak / 1e6


def main():
    with tempfile.TemporaryDirectory() as name:
        seconds = {}
        for side in (500, 1000):
            write_island(folder := Path(name) / str(side), side, side, coarser=4, sea=False)
            command = [sys.executable, "-m", "rothc_core", "map", "--out", folder / "maps"]
            for file in folder.glob("*.tif"):
                command += ["--" + file.stem.removesuffix("_1981-2020").replace("_", "-"), file]
            for method in ("fao", "standard"):
                seconds[method, side], cpu, peak = watched([*command, "--method", method])
                growth = f"; x {seconds[method, side] / seconds[method, 500]:.1f} for 4 times the cells"
                report(
                    f"A map of {side * side:,} cells, method {method}",
                    f"{seconds[method, side]:.0f} s, {peak:,.0f} MB",
                    f"{cpu:.0f} CPU s" + (f"{growth} (target: 180 s, 1,500 MB)" if side > 500 else ""),
                )
