"""From a scenario and its sites to pools over time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..inputs.glossary import FIELDS
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Equilibrium, Pools, Scenario
from . import radiocarbon as c14
from .arrays import Array
from .century.model import Century
from .century_full.model import FullCentury
from .ctool import CTool
from .drivers import Drivers
from .engine import Years, equilibrium, run_years
from .matrices import Cases
from .model import Model, ModelFacts
from .rothc.continuous import ContinuousRothC
from .rothc.model import RothC
from .sites import SiteError, Sites
from .start import check_iom, factor_for_total, given_pools, total_and_iom

_BLOCK_VALUES = 6_000_000
_BLOCK_SITES = 8000  # more would no longer fit the processor's cache
MODELS: dict[str, type[ModelFacts]] = {
    "rothc": RothC,
    "rothc-continuous": ContinuousRothC,
    "ctool": CTool,
    "century": Century,
    FULL_CENTURY: FullCentury,
}


@dataclass(frozen=True)
class Simulation:
    """States over time, the starting state first."""

    model: Model[Any]
    years: Years
    #: The years of the equilibrium, if that is the start.
    cycle: Cases | None
    iom_t_ha: Array
    #: (time, site)
    total_t_ha: Array
    start_factor: Array | None  # on plant input, where a measured total set it

    @property
    def carbon(self) -> Array:
        """(pool, time, site)"""
        return self.years.states[0, :-1]

    @property
    def activity(self) -> Array | None:
        return self.years.states[1, :-1] if len(self.years.states) > 1 else None

    @property
    def co2_t_ha(self) -> Array:
        return self.years.states[0, -1]

    @property
    def total_activity(self) -> Array:
        inert = self.iom_t_ha * c14.fraction_modern(c14.IOM_AGE_YEARS)
        return self.model.total(self.years.states[1]) + inert

    def dry_at_new_year(self) -> Array:
        """For each site, whether RothC's moisture deficit ever outlasts a December."""
        if not isinstance(self.model, RothC):
            return np.zeros(self.model.drivers.count, dtype=bool)
        at_equilibrium = self.cycle.memories if self.cycle else []
        return np.any([*at_equilibrium, *self.years.memories], axis=0)

    def radiocarbon(self, when: slice = slice(None)) -> tuple[Array, Array]:
        """Δ14C and age of the total."""
        return self.model.radiocarbon(self.total_t_ha[when], self.total_activity[when])


def stepped_model(scenario: Scenario, action: str) -> type[Model[Any]]:
    """The scenario's model, for an `action` that needs the engine. Refuses the whole of CENTURY."""
    if not issubclass(kind := MODELS[scenario.options.model], Model):
        raise InputError(
            f"CENTURY 4.7 grows its own crops, one site at a time, so it cannot {action}. Choose another "
            "model for this."
        )
    return kind


def simulate(
    scenario: Scenario, sites: Sites | None = None, *, monthly: bool = True, radiocarbon: bool = True
) -> Simulation:
    """Run a scenario at each site. Raises SiteError for sites that have no solution."""
    sites = sites or Sites()
    start, kind = (
        scenario.start,
        stepped_model(scenario, "be run for many sites at once, or be solved for an input"),
    )
    tracers = 2 if radiocarbon and kind.radiocarbon_decay else 1
    total, iom = total_and_iom(start, sites)
    if kind.has_iom:
        check_iom(total, iom)
    else:
        iom = np.zeros(sites.count)
    factor = cycle = None
    if isinstance(start, Equilibrium):
        if not np.isnan(total).all():
            factor = factor_for_total(kind, scenario, sites, total, iom)
        model = kind(scenario.options, Drivers(scenario, sites, factor))
        memory = model.settled_memory()
        pools, cycle = equilibrium(model, memory, tracers=tracers, fraction_modern=start.percent_modern / 100)
    else:
        model = kind(scenario.options, Drivers(scenario, sites))
        pools = given_pools(model, start, total, iom)[:tracers]
        memory = model.first_memory(pools[0], start.deficit_mm if isinstance(start, Pools) else 0.0)
    years = run_years(model, pools, memory, monthly=monthly)
    return Simulation(model, years, cycle, iom, model.total(years.states[0]) + iom, factor)


def simulate_solvable(
    scenario: Scenario, sites: Sites, *, radiocarbon: bool = False
) -> tuple[Simulation | None, Array, dict[int, str]]:
    """Yearly carbon at the sites that have a solution: their run, their positions, and why others
    have none.
    """
    kept, reasons = np.arange(sites.count), dict[int, str]()
    while len(kept):
        try:
            return simulate(scenario, sites.take(kept), monthly=False, radiocarbon=radiocarbon), kept, reasons
        except SiteError as error:
            reasons |= {int(kept[position]): reason for position, reason in error.reasons.items()}
            kept = np.delete(kept, list(error.reasons))
    return None, kept, reasons


def model_name(scenario: Scenario) -> str:
    return FIELDS["model"].words_for(scenario.options.model)


def depth_of(scenario: Scenario) -> float:
    """The depth that a scenario's total carbon stands for, in cm."""
    return MODELS[scenario.options.model].depth_cm or scenario.conditions()[0].weather.soil.depth_cm


def is_strained(start_factor: Any) -> Any:
    """Whether a measured total takes so little or so much plant input that equilibrium is in doubt."""
    return (start_factor < 0.2) | (start_factor > 5)


def block_size(scenario: Scenario) -> int:
    """How many sites to run at a time, so that memory stays bounded however long the scenario is."""
    size = len(MODELS[scenario.options.model].pools) + 2
    cycle = len(scenario.start.rotation) if isinstance(scenario.start, Equilibrium) else 0
    values_a_site = size * (scenario.years + 1) + 3 * size * size * cycle
    return int(np.clip(_BLOCK_VALUES // values_a_site, 4, _BLOCK_SITES))
