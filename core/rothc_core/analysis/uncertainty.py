"""How ranges on the inputs carry through to the result, by Monte Carlo."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..inputs.glossary import FIELDS, Checked
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError
from ..inputs.scenario import Equilibrium, Scenario
from ..models.arrays import Array
from ..models.progress import Progress
from ..models.result import Result, run
from ..models.simulation import block_size, simulate_solvable, stepped_model
from ..models.sites import Sites
from .comparison import compare
from .graph import Series

BAND = "95 % range"
_EDGES = (2.5, 97.5)
_MOST_VALUES = 30_000_000


@dataclass(frozen=True, kw_only=True)
class Ranges(Checked):
    """Half-widths of uniform ranges. Those on carbon, clay and rain default to FAO GSOCseq's."""

    carbon_range_percent: float = 20.0
    clay_range_percent: float = 10.0
    plant_range_percent: float = 10.0
    manure_range_percent: float = 10.0
    rain_range_percent: float = 5.0
    #: None: 25 where the scenario's evaporation is an estimate, and otherwise 10.
    evaporation_range_percent: float | None = None
    temperature_range_c: float = 0.5
    runs: int = 1000
    seed: int = 1

    def for_scenario(self, scenario: Scenario) -> Ranges:
        """With the range on evaporation filled in."""
        if self.evaporation_range_percent is not None:
            return self
        estimated = any(weather.evaporation_estimated for weather in scenario.weathers())
        return replace(self, evaporation_range_percent=25 if estimated else 10)

    def widths(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if "range" in name}

    def __str__(self) -> str:
        ranges = (
            f"{FIELDS[name].label.lower()} ±{value:g} {FIELDS[name].unit[2:]}"
            for name, value in self.widths().items()
            if value is not None
        )
        return f"{self.runs} runs, seed {self.seed}; uniform ranges: {', '.join(ranges)}"


@dataclass(frozen=True)
class Uncertainty:
    """Bands for each December, and what each input alone does to the last of them.

    `total` and `difference` (from the baseline, if any) have the columns year, month, value, lower and
    upper. `sensitivity` has input, low and high: the final total, or difference, at the ends of that range.
    """

    result: Result
    total: pd.DataFrame
    difference: pd.DataFrame | None
    sensitivity: pd.DataFrame
    notices: tuple[Notice, ...]

    def series(self) -> list[Series]:
        """The bands, ready for a graph."""
        bands = (("total_t_ha", self.total), ("difference_t_ha", self.difference))
        return [
            replace(
                Series.of(self.result.scenario.title, table.rename(columns={"value": item}), item),
                band=(table["lower"].to_numpy(), table["upper"].to_numpy()),
                band_label=BAND,
            )
            for item, table in bands
            if table is not None
        ]

    def table(self) -> pd.DataFrame:
        """Both bands in one table, with units in the column names."""

        def named(band: pd.DataFrame, name: str) -> pd.DataFrame:
            return band.rename(
                columns={
                    "value": f"{name}_t_ha",
                    "lower": f"{name}_lower_t_ha",
                    "upper": f"{name}_upper_t_ha",
                }
            )

        total = named(self.total, "total")
        return (
            total
            if self.difference is None
            else total.join(
                named(self.difference, "difference").drop(columns="month").set_index("year"), on="year"
            )
        )

    def sensitivity_lines(self) -> list[str]:
        return [
            f"{row.input} alone, from low to high: {row.low:.2f} to {row.high:.2f} t C/ha"
            for row in self.sensitivity.itertuples()
        ]

    def summary(self) -> list[str]:
        lines = []
        for name, table in (("Total carbon", self.total), ("Difference from the baseline", self.difference)):
            if table is not None:
                year, _, value, lower, upper = table.iloc[-1]
                lines.append(f"{name} in {year:.0f}: {value:.2f} t C/ha ({BAND} {lower:.2f} to {upper:.2f})")
        return lines


def _totals(result: Result, ranges: Ranges, draws: Array, progress: Progress) -> Array:
    """Total carbon (year, draw) for draws (draw, input) between -1 and 1; NaN where a draw has no
    solution.
    """
    scenario, first = result.scenario, result.monthly.iloc[0]
    carbon, clay, plant, manure, rain, evaporation, warming = (draws * list(ranges.widths().values())).T
    total = first["total_t_ha"] * (1 + carbon / 100)
    soils = {weather.soil.clay_percent for weather in scenario.weathers()}
    if len(soils) > 1 and clay.any():
        raise InputError(
            "Clay changes during this scenario, so it has no one range. Set the range on clay to 0."
        )
    # The starting carbon is treated as measured, so an equilibrium's plant input follows it. Later
    # periods follow too only if the scenario itself ties them to a measured total.
    start = scenario.start
    if isinstance(start, Equilibrium) and start.total_t_ha is None:
        scenario = replace(scenario, start=replace(start, scale_periods=False))
    has_start = first["total_t_ha"] > first.get("iom_t_ha", 0) and (
        not result.equilibrium_details or result.equilibrium_details["plant_input_t_ha"].any()
    )
    sites = Sites(
        len(draws),
        total_t_ha=total if has_start else None,
        iom_t_ha=None if start.iom_t_ha is None else start.iom_t_ha * (1 + carbon / 100),
        clay_percent=np.minimum(soils.pop() * (1 + clay / 100), 100) if clay.any() else None,
        input_factor=1 + plant / 100,
        manure_factor=1 + manure / 100,
        rain_factor=1 + rain / 100,
        evaporation_factor=1 + evaporation / 100,
        temperature_offset_c=warming,
    )
    totals, size = np.full((scenario.years + 1, len(draws)), np.nan), block_size(scenario)
    for begin in range(0, len(draws), size):
        progress(begin / len(draws))
        found, kept, _ = simulate_solvable(
            scenario, sites.take(np.arange(begin, min(begin + size, len(draws))))
        )
        if found:
            totals[:, begin + kept] = found.total_t_ha
    return totals


def _band(years: Array, value: Array, draws: Array) -> pd.DataFrame:
    lower, upper = np.percentile(draws, _EDGES, axis=1)
    return pd.DataFrame(
        {"year": years.astype(np.int64), "month": 12, "value": value, "lower": lower, "upper": upper}
    )


def uncertainty(
    scenario: Scenario,
    ranges: Ranges | None = None,
    baseline: Scenario | None = None,
    *,
    progress: Progress = lambda fraction: None,
) -> Uncertainty:
    """Draw every input from its range, with the same draws for the scenario and its baseline."""
    for one in filter(None, (scenario, baseline)):
        stepped_model(one, "make the hundreds of runs that a band of uncertainty takes")
    ranges = (ranges or Ranges()).for_scenario(scenario)
    if ranges.runs * (scenario.years + 1) > _MOST_VALUES:
        raise InputError(f"Runs times years may be {_MOST_VALUES:,} at most. Ask for fewer runs.")
    names = list(ranges.widths())
    random = np.random.default_rng(ranges.seed).uniform(-1, 1, (ranges.runs, len(names)))
    draws = np.concatenate([random, -np.eye(len(names)), np.eye(len(names))])  # then each input at its ends
    result, share = run(scenario), 1 if baseline is None else 2
    years, notices = result.yearly["year"].to_numpy(), list(result.notices)
    outcome = totals = _totals(result, ranges, draws, lambda done: progress(done / share))
    comparison = None
    if baseline is not None:
        other = run(baseline)
        comparison = compare(result, other)
        common = comparison.table["year"].to_numpy()
        others = _totals(other, ranges, draws, lambda done: progress((1 + done) / 2))
        outcome = totals[common - years[0]] - others[common - (baseline.first_year - 1)]
        notices += comparison.notices
    solved = np.flatnonzero(~np.isnan(outcome[-1, : ranges.runs]))
    if len(solved) < ranges.runs / 2:
        raise InputError(
            "Most draws have no solution: the starting carbon falls below what manure and IOM hold. "
            "Narrow the ranges."
        )
    if len(solved) < ranges.runs:
        notices.append(
            Kind.MISSING.warning(
                f"{ranges.runs - len(solved)} draws have no solution and are left out, which shifts the band."
            )
        )
    for each in (scenario, baseline):
        if each and ranges.carbon_range_percent and getattr(each.start, "total_t_ha", None):
            notices += each.scaling_notices("each draw's")
    ends = outcome[-1, ranges.runs :].reshape(2, -1)
    sensitivity = pd.DataFrame(
        {"input": [FIELDS[name].label for name in names], "low": ends[0], "high": ends[1]}
    )
    order = np.argsort(-np.nan_to_num(np.abs(ends[1] - ends[0]), nan=np.inf), kind="stable")
    notices += [Kind.MODEL.note(f"The band covers input uncertainty only, not error in the model. {ranges}.")]
    return Uncertainty(
        result,
        _band(years, result.yearly["total_t_ha"].to_numpy(), totals[:, solved]),
        comparison and _band(common, comparison.table["difference_t_ha"].to_numpy(), outcome[:, solved]),
        sensitivity.iloc[order].reset_index(drop=True),
        unique(notices),
    )
