"""The one engine: takes a model through its years, by steps or by matrices, whichever is less work."""

from __future__ import annotations

from typing import Any, NamedTuple

from .arrays import Array
from .matrices import FEW_SITES, Cases, Matrices, find_cases
from .model import Model
from .stepping import step_through


class Years(NamedTuple):
    """What became of the pools over some years."""

    #: (tracer, pools + CO2, time, site), the starting state first.
    states: Array
    #: The model's memory at the end of each distinct year.
    memories: list[Array]
    #: The distinct years, if they were looked for. With few sites they always are.
    cases: Cases | None


def equilibrium(
    model: Model[Any], memory: Array, *, tracers: int = 1, fraction_modern: float = 1.0
) -> tuple[Array, Cases]:
    """The pools (tracer, pool, site) that the cycle leaves unchanged, and the cycle's years."""
    cycle = model.drivers.cycle
    cases = find_cases(model, cycle, memory, most=len(cycle))
    assert cases is not None
    return Matrices(model, cases, tracers=tracers, monthly=False).equilibrium(fraction_modern), cases


def run_years(model: Model[Any], pools: Array, memory: Array, *, monthly: bool) -> Years:
    """Run the calendar years from `pools` (tracer, pool, site) on."""
    order = model.drivers.order
    if model.drivers.count <= FEW_SITES:
        worthwhile = len(order)
    elif monthly:
        worthwhile = 0
    else:  # a year's matrix costs about as much as a year's steps for each of its columns
        worthwhile = len(order) // (len(model.pools) + 2)
    if order and (cases := find_cases(model, order, memory, most=worthwhile)):
        states = Matrices(model, cases, tracers=len(pools), monthly=monthly).run(pools)
        return Years(states, cases.memories, cases)
    return Years(*step_through(model, pools, memory, monthly=monthly), None)


def monthly_details(model: Model[Any], cases: Cases | None) -> dict[str, Array]:
    """Inputs and rate factors of the first site, month by month."""
    if cases is None:
        return {}
    details = {
        "plant_input_t_ha": model.drivers.plant_t_ha(cases.kinds),
        "manure_input_t_ha": model.drivers.manure_t_ha(cases.kinds),
        **model.monthly_details(cases.kinds, cases.course),
    }
    return {name: values[cases.of_year, :, 0].ravel() for name, values in details.items()}
