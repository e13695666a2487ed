"""One scenario over a block of sites. Helper processes load this, so it does without pandas."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..inputs.glossary import FIELDS
from ..inputs.plausibility import climate_doubts
from ..inputs.problems import InputError
from ..inputs.scenario import Equilibrium, Scenario
from ..inputs.weather import Weather
from ..models.arrays import Array
from ..models.simulation import MODELS, block_size, is_strained, model_name, simulate_solvable, stepped_model
from ..models.sites import CLIMATE, Sites, climate_of
from .items import CO2_PER_CARBON, SAME_T_HA

_BLOCK_ROWS = 100_000


@dataclass(frozen=True)
class Block:
    """Some named sites, and the rows near them that could not be read: (site, reason)."""

    names: Array
    sites: Sites
    area_ha: Array | None = None
    failures: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Job:
    """What to do at each site. With `yearly`, the result has a row for each site and year."""

    scenario: Scenario
    baseline: Scenario | None = None
    yearly: bool = False
    radiocarbon: bool = False

    def __post_init__(self) -> None:
        ours, other = self.scenario, self.baseline
        for each in filter(None, (ours, other)):
            stepped_model(each, "be run over a table of sites or a map")
        if self.radiocarbon and MODELS[ours.options.model].radiocarbon_decay is None:
            raise InputError(
                f"{model_name(ours)} has no radiocarbon. Leave out Δ14C, or use RothC or C-TOOL."
            )
        if other and (other.first_year, other.last_year) != (ours.first_year, ours.last_year):
            raise InputError(
                f"The scenario runs {ours.first_year}-{ours.last_year} and the baseline "
                f"{other.first_year}-{other.last_year}. Give them the same years."
            )

    def block_size(self) -> int:
        sites = min(block_size(each) for each in (self.scenario, self.baseline) if each)
        return min(sites, _BLOCK_ROWS // (self.scenario.years + 1)) if self.yearly else sites

    @cached_property
    def reference(self) -> Weather:
        """The weather that a site's own climate stands for, in both runs."""
        return (self.baseline or self.scenario).conditions()[0].weather.mean_year()


class SiteDoubt(NamedTuple):
    """A doubt about some sites: the first of them, and how many there are."""

    topic: str
    text: str
    first: str
    sites: int


@dataclass(frozen=True)
class BlockResult:
    #: The table of results, by column; empty if no site ran.
    columns: dict[str, Array]
    failures: list[tuple[str, str]]
    #: Sums over the sites that ran, from which the totals follow.
    sums: dict[str, float]
    #: The sites that ran, in the table's order.
    sites: Sites | None = None
    doubts: Sequence[SiteDoubt] = ()


def _climate_doubts(job: Job, sites: Sites, names: Array) -> Iterator[SiteDoubt]:
    """What a weather file would be warned of, at the sites that have a climate of their own."""
    if not (own := [values for name in CLIMATE if (values := getattr(sites, name)) is not None]):
        return
    has_own = ~np.isnan(own).all(axis=(0, 1))
    temperature, rain, pet = (
        np.broadcast_to(sites.own(name, climate_of(job.reference, name)[0]), (12, sites.count))[:, has_own]
        for name in CLIMATE
    )
    for doubt in climate_doubts(temperature, rain, pet):
        yield SiteDoubt(doubt.topic, doubt.text, names[has_own][doubt.where.argmax()], int(doubt.where.sum()))


def run_block(job: Job, block: Block) -> BlockResult:
    block = replace(block, sites=replace(block.sites, reference=job.reference))
    scenario, failures = job.scenario, list(block.failures)
    found, kept, reasons = simulate_solvable(scenario, block.sites, radiocarbon=job.radiocarbon)
    failures += [(block.names[site], reason) for site, reason in reasons.items()]
    other, rows = None, np.arange(len(kept))
    if job.baseline:
        other, rows, reasons = simulate_solvable(job.baseline, block.sites.take(kept))
        failures += [(block.names[kept[site]], f"Baseline: {reason}") for site, reason in reasons.items()]
    if found is None or not len(rows):
        return BlockResult({}, failures, {})
    kept, model = kept[rows], found.model
    total = found.total_t_ha[:, rows]
    when = slice(None) if job.yearly else slice(-1, None)
    columns: dict[str, Any] = {"site": block.names[kept]}
    if job.yearly:
        columns["year"] = np.arange(scenario.first_year - 1, scenario.last_year + 1)[:, None]
        columns["total_t_ha"] = total
    columns |= {"start_total_t_ha": total[0], "end_total_t_ha": total[-1]}
    columns |= {f"{pool}_t_ha": found.carbon[index, when][:, rows] for index, pool in enumerate(model.pools)}
    if model.has_iom:
        columns["iom_t_ha"] = found.iom_t_ha[rows]
    columns["change_t_ha_yr"] = (total[-1] - total[0]) / max(1, scenario.years)
    if job.radiocarbon:
        delta, age = found.radiocarbon(when)
        columns |= {"delta14c_permil": delta[:, rows], "age_years": age[:, rows]}
    if block.sites.total_t_ha is not None and isinstance(scenario.start, Equilibrium):
        columns["start_factor"] = 1.0 if found.start_factor is None else found.start_factor[rows]
    per_ha = {"start": total[0], "end": total[-1]}
    doubts = {
        "dry_sites": found.dry_at_new_year()[rows],
        "huge_sites": total.max(axis=0) > FIELDS["total_t_ha"].usual[1],
    }
    if found.start_factor is not None and isinstance(scenario.start, Equilibrium):
        doubts["strained_sites"] = is_strained(scenario.start.plant_factor * found.start_factor[rows])
    if other:
        doubts["unlike_sites"] = np.abs(total[0] - other.total_t_ha[0]) > SAME_T_HA
        difference = total[when] - other.total_t_ha[when]
        columns |= {
            "baseline_total_t_ha": other.total_t_ha[when],
            "difference_t_ha": difference,
            "difference_t_co2_ha": difference * CO2_PER_CARBON,
        }
        per_ha["difference"] = difference[-1]
    sums = (
        {"sites": float(len(kept))}
        | {name: float(which.sum()) for name, which in doubts.items()}
        | {f"{name}_t_ha": float(values.sum()) for name, values in per_ha.items()}
    )
    if block.area_ha is not None:
        area = columns["area_ha"] = block.area_ha[kept]
        sums |= {"area_ha": float(area.sum())} | {
            f"{name}_t": float((values * area).sum()) for name, values in per_ha.items()
        }
    shape, ran = (len(total[when]), len(kept)), block.sites.take(kept)
    return BlockResult(
        {name: np.broadcast_to(values, shape).T.ravel() for name, values in columns.items()},
        failures,
        sums,
        ran,
        list(_climate_doubts(job, ran, block.names[kept])),
    )
