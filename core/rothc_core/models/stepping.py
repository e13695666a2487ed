"""Taking pools through a model's months, one step after another."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array
from .drivers import Kinds
from .model import Model


class Tracer(NamedTuple):
    """Carbon, or its radiocarbon activity, in some years: what is added, and its decay a year."""

    inputs: Array
    decay: float


def tracers_of(model: Model[Any], kinds: Kinds, count: int, fraction_modern: float = 1.0) -> list[Tracer]:
    """Carbon and, if `count` is 2, its activity."""
    carbon = Tracer(model.inputs(kinds), 0.0)
    if count == 1:
        return [carbon]
    modern = fraction_modern * model.drivers.modern_by_month[kinds]
    return [carbon, Tracer(carbon.inputs * modern, model.radiocarbon_decay or 0.0)]


def _in_month(values: Array, month: int) -> Array:
    return values[..., month if values.shape[-2] > 1 else 0, :]


def through_year(
    model: Model[Any], pools: Array, tracer: Tracer, months: Any
) -> Iterator[tuple[Array, Array]]:
    """The pools after each month of one year, with the CO2 given off in it."""
    for index in range(12):
        month = months._make([_in_month(values, index) for values in months])
        pools, co2 = model.step(pools, _in_month(tracer.inputs, index), month, tracer.decay)
        yield pools, co2


def step_through(
    model: Model[Any], pools: Array, memory: Array, *, monthly: bool
) -> tuple[Array, list[Array]]:
    """The states (tracer, pools + CO2, time, site) from `pools` on, and the memory after each year."""
    drivers, (count, size, sites) = model.drivers, pools.shape
    per_year = 12 if monthly else 1
    states = np.empty((count, size + 1, 1 + per_year * len(drivers.order), sites))
    states[:, :-1, 0], states[:, -1, 0] = pools, 0
    memories = []
    for year, kind in enumerate(drivers.order):
        course, memory = model.remember(kind, memory)
        memories.append(memory)
        months = model.months(kind, course)
        tracers = tracers_of(model, kind, count, drivers.fraction_modern[year])
        for state, tracer in zip(states, tracers, strict=True):
            time = per_year * year
            respired = state[-1, time].copy()
            for month, (after, co2) in enumerate(through_year(model, state[:-1, time], tracer, months), 1):
                respired += co2
                if monthly or month == 12:
                    time += 1
                    state[:-1, time], state[-1, time] = after, respired
    return states, memories
