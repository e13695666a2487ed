"""Running a batch from a file of sites, with the results streamed to CSV or Parquet."""

from __future__ import annotations

import sys
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from typing import IO

import numpy as np
import pandas as pd

from ..analysis.batch import Job, SiteDoubt, run_block
from ..analysis.batch_notices import batch_notices
from ..analysis.items import CO2_PER_CARBON
from ..analysis.workers import in_order
from ..formats.files import PathLike
from ..formats.sites import SitesFile
from ..formats.tables import ReadOptions
from ..inputs.notices import Notice, unique
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..models.progress import Progress
from ..models.site_scenario import site_scenario
from ..models.sites import Sites
from .table_stream import stream_to

_KEPT_FAILURES = 100_000


@dataclass
class BatchResult:
    """How a batch went. `table` has the rows that were kept in memory; `failures` has (site, reason)."""

    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    failures: list[tuple[str, str]] = field(default_factory=list)
    failed: int = 0
    sums: Counter[str] = field(default_factory=Counter)
    notices: tuple[Notice, ...] = ()
    _blocks: list[Sites] = field(default_factory=list, repr=False)

    def scenario_at(self, scenario: Scenario, index: int) -> Scenario:
        """The single run that one of the sites in `table` amounts to, counting sites from 0."""
        for block in self._blocks:
            if index < block.count:
                return site_scenario(scenario, block.take(np.array([index])))
            index -= block.count
        raise IndexError(index)

    @property
    def sites(self) -> int:
        return int(self.sums["sites"])

    def summary(self) -> list[str]:
        sums = self.sums
        lines = [f"{self.sites:,} sites ran and {self.failed:,} failed."]
        lines.append(
            f"Mean of the sites: {sums['start_t_ha'] / self.sites:.2f} t C/ha at the start, "
            f"{sums['end_t_ha'] / self.sites:.2f} at the end."
        )
        if "difference_t_ha" in sums:
            lines.append(
                f"Mean difference from the baseline: {sums['difference_t_ha'] / self.sites:+.2f} t C/ha."
            )
        if "area_ha" in sums:
            lines.append(
                f"Over {sums['area_ha']:,.1f} ha: {sums['start_t']:,.1f} t C at the start, "
                f"{sums['end_t']:,.1f} t C at the end."
            )
        if "difference_t" in sums:
            lines.append(
                f"Total difference from the baseline: {sums['difference_t']:+,.1f} t C, or "
                f"{sums['difference_t'] * CO2_PER_CARBON:+,.1f} t CO2."
            )
        return lines


def run_batch(
    scenario: Scenario,
    sites: PathLike,
    out: PathLike | IO[bytes] | None = None,
    *,
    baseline: Scenario | None = None,
    yearly: bool = False,
    radiocarbon: bool = False,
    scheduler: str | None = None,
    options: ReadOptions | None = None,
    keep_sites: int | None = None,
    progress: Progress = lambda fraction: None,
) -> BatchResult:
    """Run a scenario at each site of a table.

    `out` is a `.csv` or `.parquet` path, or a binary stream for CSV; a file appears only once complete.
    Without `out` the whole table is returned. With `keep_sites`, it is the last row of that many sites.
    `radiocarbon` adds the scenario's Δ14C and radiocarbon age.
    `progress` is given the fraction done, and may raise to stop the run.
    """
    job, file, result = Job(scenario, baseline, yearly, radiocarbon), SitesFile(sites, options), BatchResult()
    room = keep_sites
    if room is None:
        room = sys.maxsize if out is None else 0
    expected, kept = max(1, file.estimated_rows()), list[pd.DataFrame]()
    doubts: dict[str, SiteDoubt] = {}

    def report() -> None:
        progress(min(0.99, (result.sites + result.failed) / expected))

    results = in_order(run_block, job, file.blocks(job.block_size()), scheduler, report)
    with stream_to(out, file.layout.grid.path) as output, closing(results):
        for done in results:
            result.sums.update(done.sums)
            for doubt in done.doubts:
                earlier = doubts.get(doubt.topic, doubt._replace(sites=0))
                doubts[doubt.topic] = earlier._replace(sites=earlier.sites + doubt.sites)
            result.failed += len(done.failures)
            result.failures += done.failures[: _KEPT_FAILURES - len(result.failures)]
            if output and done.columns:
                output.write(done.columns)
            if room > 0 and done.sites:
                result._blocks.append(done.sites)
                table = pd.DataFrame(done.columns)
                each = len(table) // done.sites.count
                kept.append(table if keep_sites is None else table.iloc[each - 1 :: each].iloc[:room])
                room -= done.sites.count
        if not result.sites:
            why = (
                "Site {}: {}".format(*result.failures[0]) if result.failures else "It has no rows; add some."
            )
            raise InputError(f"No site in {file.layout.grid.path.name} could be run. {why}")
    result.table = pd.concat(kept, ignore_index=True) if kept else result.table
    result.notices = unique(
        [
            *file.notices,
            *file.depth_notices(scenario),
            *batch_notices(job, file.fields(), result.sums, doubts.values()),
        ]
    )
    return result
