"""The small interface that every model offers to the engine.

A model states one month's `step` on arrays of sites. The step is linear in the pools and the inputs, so the
engine can also have matrices from it. What is not linear (RothC's moisture deficit, CENTURY's lignin) is the
model's *memory*. That is followed through each year first, and its *course* goes into the year's months.

Pools run along the first axis of an array. Months and sites are the last two, and either has length 1 where
it makes no difference.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from ..inputs.notices import Kind, Notice
from ..inputs.options import Options
from .arrays import Array
from .drivers import Drivers, Kinds

#: A named tuple of arrays: all that a model's step needs to know about a month, besides its inputs.
Month = TypeVar("Month", bound=NamedTuple)
#: Where the carbon that leaves each pool goes: `{source: {target or "co2": share}}`.
Routes = Mapping[str, Mapping[str, Any]]


class ModelFacts:
    """What reports and tools need to know of any model."""

    pools: ClassVar[tuple[str, ...]]
    #: The pools that `total_t_ha` sums, besides IOM.
    topsoil: ClassVar[tuple[str, ...]]
    has_iom: ClassVar[bool] = False
    linear_in_inputs: ClassVar[bool] = True
    #: Radioactive decay per year, or None for a model without radiocarbon.
    radiocarbon_decay: ClassVar[float | None] = None
    #: The depth that the model stands for, or None for the sampling depth.
    depth_cm: ClassVar[float | None] = None
    split_method: ClassVar[str]


class Model(ModelFacts, ABC, Generic[Month]):
    """A model that the engine can run, bound to the drivers of one run."""

    def __init__(self, options: Options, drivers: Drivers) -> None:
        self.options = options
        self.drivers = drivers

    @abstractmethod
    def inputs(self, kinds: Kinds) -> Array:
        """The carbon that each month of these years adds to each pool."""

    @abstractmethod
    def months(self, kinds: Kinds, course: Array) -> Month:
        """What the step needs for each month of these years."""

    @abstractmethod
    def step(self, pools: Array, inputs: Array, month: Month, decay: float) -> tuple[Array, Array]:
        """The pools a month later, and the CO2 given off. The carbon also decays at `decay` a year.

        `pools` has the full shape of the answer, and is left as it is.
        """

    @abstractmethod
    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        """Pools (pool, site) that make up a measured topsoil total, and their fraction modern."""

    def total(self, pools: Array) -> Array:
        """The sum of the topsoil's pools."""
        first, *others = (pools[self.pools.index(name)] for name in self.topsoil)
        return sum(others, first)

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        """The memory of a run that starts from given pools."""
        return np.zeros(0)

    def settled_memory(self) -> Array:
        """The memory at the start of the equilibrium cycle."""
        return np.zeros(0)

    def remember(self, kind: int, memory: Array) -> tuple[Array, Array]:
        """The memory's course through a year, and the memory after it."""
        return np.zeros((1, 1)), memory

    def memory_after_cycle(self, memory: Array) -> Array:
        for kind in self.drivers.cycle:
            memory = self.remember(kind, memory)[1]
        return memory

    def monthly_details(self, kinds: Kinds, course: Array) -> dict[str, Array]:
        """Rate factors and the like, for each month of these years."""
        return {}

    def derived(self, carbon: Array, activity: Array | None) -> dict[str, Array]:
        """Further result columns, from pools of shape (pool, month)."""
        return {}

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        """Δ14C and radiocarbon age."""
        raise NotImplementedError

    def notices(self) -> Iterator[Notice]:
        if self.drivers.has_rate_factor or self.drivers.has_flooding:
            text = (
                "Only RothC uses the land management's rate factor and flooding; this model leaves them out."
            )
            yield Kind.MISSING.warning(text, "rate_factor")


def transfer(names: Sequence[str], pools: Array, co2: Array, outflow: Sequence[Any], routes: Routes) -> None:
    """Each pool sends its share `outflow` along its routes, at once. `pools` and `co2` change in place."""
    targets = {**dict(zip(names, pools, strict=True)), "co2": co2}
    losses = {name: targets[name] * share for name, share in zip(names, outflow, strict=True)}
    for name, lost in losses.items():
        targets[name] -= lost
    for name, lost in losses.items():
        for target, part in routes[name].items():
            targets[target] += part * lost
