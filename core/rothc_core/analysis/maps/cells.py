"""Running some cells of a map, by FAO's procedure or by a scenario."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ...inputs.glossary import CARBON
from ...inputs.layers import CLIMATE_LAYERS, LAND_USES, MODELLED_CLASSES, MOST_T_HA
from ...models.arrays import Array
from ...models.gsocseq.fao import COLDEST_C
from ...models.gsocseq.method import Climate, Land
from ...models.gsocseq.phases import GAINS, Runs, run_phases
from ...models.sites import Sites
from ..batch import Block, Job, run_block
from .products import Item, Values, gsocseq_maps, scenario_items

#: FAO's own clean-up drops stocks outside this range, which its explicit step can give.
_SANE_T_HA = (0, 800)
#: Each layer's (band, cell).
Layers = Mapping[str, Array]


class Done(NamedTuple):
    #: NaN at the cells that have no result.
    maps: list[Values]
    #: For each cell, why it has none; empty if it has.
    reasons: Array
    #: How many cells each doubt applies to.
    doubts: Counter[str]


def _for_class(code: float) -> str:
    use = LAND_USES.get(int(code)) if code == int(code) else None
    return f"land use {code:g}, {use.name if use else 'an unknown class'}"


_FOR_STOCK = f"stock over {MOST_T_HA} {CARBON}"
#: The reasons for which the procedure itself leaves cells out, so that they call for no warning.
BY_DESIGN = {_FOR_STOCK, *map(_for_class, LAND_USES)}


def why_left_out(name: str, values: Array) -> Array:
    """For each cell, why FAO's procedure has no use for this value of a layer; empty if it has."""
    reasons = np.full(len(values), "", dtype=object)
    if name == "carbon":
        reasons[values > MOST_T_HA] = _FOR_STOCK
    if name == "land_use":
        for code in np.unique(values[~np.isin(values, MODELLED_CLASSES)]).tolist():
            reasons[values == code] = _for_class(code)
    return reasons


def _by_class(classes: Array, attribute: str) -> Array:
    table = np.array(
        [getattr(LAND_USES[code], attribute) or 0 for code in range(len(LAND_USES))], dtype=float
    )
    return table[classes.astype(int)]


def _climate(layers: Layers) -> Climate:
    return Climate._make(layers[name].reshape(-1, 12, layers[name].shape[-1]) for name in CLIMATE_LAYERS)


def phases_at(method: str, layers: Layers) -> Runs:
    """A stock that FAO's step has blown up is NaN, as is a forest's projection."""
    classes = layers["land_use"][0]
    land = Land(
        clay_percent=layers["clay"][0],
        dpm_rpm_ratio=_by_class(classes, "dpm_rpm_ratio"),
        rate_factor=_by_class(classes, "rate_factor"),
        cover=layers["cover"].round(6),  # a float's 0.8 is a little more, which would count as bare
    )
    runs, is_forest = (
        run_phases(method, layers["carbon"][0], land, _climate(layers)),
        _by_class(classes, "is_projected") == 0,
    )
    for run in runs:
        ends = np.array(
            [run.warm_up[-1], *(np.where(is_forest, 1, stocks[-1]) for stocks in run.forward.values())]
        )
        is_sane = (
            np.isfinite(ends) if method == "standard" else (ends > _SANE_T_HA[0]) & (ends <= _SANE_T_HA[1])
        )
        is_lost = ~is_sane.all(axis=0) | np.isnan(runs.central.warm_up[-1])
        run.warm_up[:, is_lost] = np.nan
        for stocks in run.forward.values():
            stocks[:, is_lost | is_forest] = np.nan
    return runs


def run_procedure(method: str, layers: Layers) -> Done:
    runs = phases_at(method, layers)
    stocks = {"T0": np.array([run.warm_up[-1] for run in runs])}
    stocks |= {name: np.array([run.forward[name][-1] for run in runs]) for name in GAINS}
    with np.errstate(divide="ignore", invalid="ignore"):
        maps = list(gsocseq_maps(stocks, as_fao=method == "fao"))

    has_result, reasons = ~np.isnan(stocks["T0"][0]), np.full(stocks["T0"].shape[-1], "", dtype=object)
    reasons[~has_result] = (
        "FAO's monthly step blows up" if method == "fao" else "too cold for anything to decompose"
    )
    reasons[~has_result & ~layers["rain"][: len(layers["rain"]) // 2].any(axis=0)] = (
        "no rain, and so no plant growth"
    )
    if method == "fao":
        reasons[~has_result & (layers["temperature"] < COLDEST_C).any(axis=0)] = (
            f"a month below {COLDEST_C} °C"
        )
    doubts = {
        "forest": has_result & np.isnan(stocks["BAU"][0]),
        "unstable": has_result & runs.central.is_unstable,
        "no_uncertainty": has_result & np.isnan(stocks["T0"]).any(axis=0),
    }
    return Done(maps, reasons, Counter({name: int(where.sum()) for name, where in doubts.items()}))


def sites_at(layers: Layers) -> Sites:
    return Sites(layers["carbon"].shape[-1], total_t_ha=layers["carbon"][0], clay_percent=layers["clay"][0])


def _columns(job: Job) -> dict[str, Item]:
    return scenario_items(job.scenario.last_year, has_baseline=job.baseline is not None)


def run_scenario(job: Job, layers: Layers) -> Done:
    """Each cell is a site with its own carbon and clay."""
    sites = sites_at(layers)
    done, maps = run_block(job, Block(np.arange(sites.count), sites)), []
    for column, item in _columns(job).items():
        values = np.full((1, sites.count), np.nan)
        if done.columns:
            values[0, done.columns["site"]] = done.columns[column]
        maps.append(Values(item, values))
    reasons = np.where(np.isnan(maps[0].runs[0]), "the scenario has no solution", "").astype(object)
    return Done(
        maps,
        reasons,
        Counter({name: int(count) for name, count in done.sums.items() if name.endswith("_sites")}),
    )


def items_of(job: Job | None) -> list[Item]:
    """The maps of a scenario, or else of FAO's procedure."""
    if job:
        return list(_columns(job).values())
    no_cells = {name: np.zeros((3, 0)) for name in ("T0", *GAINS)}
    return [each.item for each in gsocseq_maps(no_cells, as_fao=True)]
