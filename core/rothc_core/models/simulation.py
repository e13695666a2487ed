"""From a scenario and its sites to pools over time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..inputs.scenario import Equilibrium, Pools, Scenario
from . import radiocarbon as c14
from .century.model import Century
from .ctool import CTool
from .drivers import Array, SiteError, Sites, expand
from .engine import Years
from .model import Model
from .rothc.equations import falloon_iom
from .rothc.model import ContinuousRothC, RothC

MODELS: dict[str, type[Model]] = {
    "rothc": RothC,
    "rothc-continuous": ContinuousRothC,
    "ctool": CTool,
    "century": Century,
}


@dataclass(frozen=True)
class Simulation:
    """States over time, the starting state first."""

    model: Model
    states: Array  # (tracer, time, site, pools + CO2)
    iom_t_ha: Array
    start_factor: Array | None  # on plant input, where a measured total set it
    cycle: Years | None
    years: Years | None

    @property
    def carbon(self) -> Array:
        return self.states[0, ..., :-1]

    @property
    def activity(self) -> Array | None:
        return self.states[1, ..., :-1] if len(self.states) > 1 else None

    @property
    def co2_t_ha(self) -> Array:
        return self.states[0, ..., -1]

    @property
    def total_t_ha(self) -> Array:
        return self.model.total(self.carbon) + self.iom_t_ha

    @property
    def total_activity(self) -> Array:
        return self.model.total(self.states[1]) + self.iom_t_ha * c14.fraction_modern(c14.IOM_AGE_YEARS)

    def dry_at_new_year(self) -> Array:
        """For each site, whether RothC's moisture deficit ever outlasts a December."""
        dry = np.zeros(self.states.shape[2], dtype=bool)
        for years in (self.cycle, self.years) if isinstance(self.model, RothC) else ():
            dry |= years.conditions[:, -1].any(axis=0) if years else False
        return dry

    def radiocarbon(self) -> tuple[Array, Array]:
        """Δ14C and age of the total."""
        return self.model.radiocarbon(self.total_t_ha, self.total_activity)


def simulate(
    scenario: Scenario, sites: Sites | None = None, *, monthly: bool = True, radiocarbon: bool = True
) -> Simulation:
    """Run a scenario at each site. Raises SiteError for sites that have no solution."""
    sites = sites or Sites()
    start, kind = scenario.start, MODELS[scenario.options.model]
    tracers = 2 if radiocarbon and kind.radiocarbon_decay else 1
    total, iom = _measured_total_and_iom(scenario, sites)
    factor = cycle = years = None
    if isinstance(start, Equilibrium):
        if not np.isnan(total).all():
            factor = _factor_for_total(scenario, sites, total, iom)
        model = kind(scenario.options, expand(scenario, sites, factor))
        memory = model.settled_memory()
        cycle = Years(model, model.drivers.cycle, memory, tracers=tracers, monthly=False)
        pools = cycle.equilibrium(start.percent_modern / 100)
    else:
        model = kind(scenario.options, expand(scenario, sites))
        pools = _given_pools(model, scenario, total, iom)[:tracers]
        memory = model.first_memory(pools[0], start.deficit_mm if isinstance(start, Pools) else 0.0)
    states = np.pad(pools, [(0, 0), (0, 0), (0, 1)])[:, None]
    if scenario.periods:
        years = Years(model, model.drivers.order, memory, tracers=tracers, monthly=monthly)
        states = np.concatenate([states, years.run(pools, model.drivers.fraction_modern)], axis=1)
    return Simulation(model, states, iom, factor, cycle, years)


def simulate_solvable(scenario: Scenario, sites: Sites) -> tuple[Simulation | None, Array, dict[int, str]]:
    """Yearly carbon at the sites that have a solution: their run, their positions, and why others
    have none.
    """
    kept, reasons = np.arange(sites.count), dict[int, str]()
    while len(kept):
        try:
            return simulate(scenario, sites.take(kept), monthly=False, radiocarbon=False), kept, reasons
        except SiteError as error:
            reasons |= {int(kept[position]): reason for position, reason in error.reasons.items()}
            kept = np.delete(kept, list(error.reasons))
    return None, kept, reasons


def depth_of(scenario: Scenario) -> float:
    """The depth that a scenario's total carbon stands for, in cm."""
    return MODELS[scenario.options.model].depth_cm or scenario.conditions()[0].weather.soil.depth_cm


def is_strained(start_factor: Any) -> Any:
    """Whether a measured total takes so little or so much plant input that equilibrium is in doubt."""
    return (start_factor < 0.2) | (start_factor > 5)


def block_size(scenario: Scenario) -> int:
    """How many sites to run at a time, so that memory stays bounded however long the scenario is."""
    state = len(MODELS[scenario.options.model].pools) + 2
    return int(np.clip(6_000_000 // ((scenario.years + 10) * state * state), 4, 2000))


def _refuse(bad: Array, reason: Callable[[int], str]) -> None:
    if bad.any():
        raise SiteError({site: reason(site) for site in np.flatnonzero(bad).tolist()})


def _measured_total_and_iom(scenario: Scenario, sites: Sites) -> tuple[Array, Array]:
    """Each site's measured total (NaN without one) and IOM: its own, else Falloon's, else the scenario's."""
    start, unknown = scenario.start, np.full(sites.count, np.nan)
    own_total = sites.own("total_t_ha", unknown)
    total = sites.own("total_t_ha", np.full(sites.count, getattr(start, "total_t_ha", None), dtype=float))
    if not MODELS[scenario.options.model].has_iom:
        return total, np.zeros(sites.count)
    estimate = falloon_iom(total)
    iom = estimate if start.iom_t_ha is None else np.where(np.isnan(own_total), start.iom_t_ha, estimate)
    iom = sites.own("iom_t_ha", iom)
    _refuse(
        iom > total,
        lambda site: (
            f"IOM ({iom[site]:.4g} t C/ha) exceeds the measured total ({total[site]:.4g} t C/ha), "
            "of which it is a part. Lower IOM, or leave it to be estimated."
        ),
    )
    return total, iom


def _given_pools(model: Model, scenario: Scenario, total: Array, iom: Array) -> Array:
    """Carbon and activity (2, site, pool) of a start that is not an equilibrium."""
    start = scenario.start
    if isinstance(start, Pools):
        active = sum(start.carbon)
        if model.has_iom:
            if not active:
                _refuse(total > iom, lambda _: "Empty starting pools cannot be scaled to a measured total.")
            scale = np.where(np.isnan(total), 1.0, (total - iom) / (active or 1.0))
            carbon = scale[:, None] * np.array(start.carbon)
            return np.stack([carbon, carbon * c14.fraction_modern(start.ages)])
        total = np.where(np.isnan(total), active + start.iom_t_ha, total)
    carbon, modern = model.split_total(total, iom)
    return np.stack([carbon, carbon * modern])


def _factor_for_total(scenario: Scenario, sites: Sites, total: Array, iom: Array) -> Array:
    """The factor on plant input at which the equilibrium holds the measured total; 1 without a total.

    Total carbon is linear in the factor, so two equilibria fix it. The loop goes on only for CENTURY,
    whose lignin depends a little on the mix of plants and manure.
    """
    alone = replace(scenario, periods=(), overrides=())

    def excess(factor: Array) -> Array:
        model = MODELS[scenario.options.model](scenario.options, expand(alone, sites, factor))
        cycle = Years(model, model.drivers.cycle, model.settled_memory(), tracers=1, monthly=False)
        return model.total(cycle.equilibrium(1.0)[0]) + iom - total

    measured = ~np.isnan(total)
    factor = np.ones(sites.count)
    at_zero, at_factor = excess(0 * factor), excess(factor)
    _refuse(
        measured & (at_factor <= at_zero),
        lambda _: (
            "The equilibrium has no plant input to scale to the measured total. Give its land management "
            "some plant residues; only their pattern over the year matters."
        ),
    )
    _refuse(
        at_zero > 1e-9,
        lambda site: (
            f"No plant input fits {total[site]:.4g} t C/ha: manure and IOM alone would hold "
            f"{total[site] + at_zero[site]:.4g} t C/ha at equilibrium, so the total must be at least that. "
            "The soil is probably not at equilibrium with this much manure; use the management before it."
        ),
    )
    for _ in range(50):
        moving = measured & (np.abs(at_factor) > 1e-12 * total) & (at_factor > at_zero)
        gain = np.where(moving, at_factor - at_zero, 1.0)
        factor = np.where(moving, factor * np.maximum(-at_zero, 0) / gain, factor)
        if not moving.any() or MODELS[scenario.options.model].linear_in_inputs:
            break
        at_factor = excess(factor)
    return factor
