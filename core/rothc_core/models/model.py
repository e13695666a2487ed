"""The small interface that every model offers to the engine.

A model is linear in its pools, so a month is a matrix acting on the state `[pools..., CO2, 1]`:
the last column holds the month's inputs. What is not linear (RothC's moisture deficit, CENTURY's
lignin) is the model's *memory*. It is stepped through each year first, and yields the *conditions*
from which the matrices are built.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from ..inputs.notices import Notice
from ..inputs.options import Options
from .drivers import Array, Drivers

CO2, ONE = -2, -1


class Model(ABC):
    """A model, bound to the drivers of one run."""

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

    def __init__(self, options: Options, drivers: Drivers) -> None:
        self.options = options
        self.drivers = drivers

    def total(self, pools: Array) -> Array:
        """Sum the topsoil's pools along the last axis."""
        return pools[..., [self.pools.index(name) for name in self.topsoil]].sum(axis=-1)

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        """The memory of a run that starts from given pools."""
        return np.zeros(0)

    def settled_memory(self) -> Array:
        """The memory at the start of the equilibrium cycle."""
        return np.zeros(0)

    def year(self, kind: int, memory: Array) -> tuple[Array, Array]:
        """The conditions in each month of a year, and the memory after it."""
        return np.zeros(0), memory

    def memory_after_cycle(self, memory: Array) -> Array:
        for kind in self.drivers.cycle:
            memory = self.year(kind, memory)[1]
        return memory

    @abstractmethod
    def month_maps(self, kinds: Array, conditions: Array, decay: float) -> Array:
        """Matrices of shape (year, 12, site, state, state) for carbon that also decays at `decay` a year."""

    @abstractmethod
    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        """Pools (site, pool) that make up a measured topsoil total, and their fraction modern."""

    def monthly_details(self, kinds: Array, conditions: Array) -> dict[str, Array]:
        """Rate factors and the like, each broadcastable to (year, 12, site)."""
        return {}

    def derived(self, carbon: Array, activity: Array | None) -> dict[str, Array]:
        """Further result columns, from pools of shape (month, pool)."""
        return {}

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        """Δ14C and radiocarbon age."""
        raise NotImplementedError

    def notices(self) -> Iterator[Notice]:
        return iter(())


def route_matrix(pools: Sequence[str], routes: Mapping[str, Mapping[str, Any]]) -> Array:
    """From a table `{source: {target: share}}`, the matrix (..., pool + CO2, pool) of those shares."""
    targets = [*pools, "co2"]
    shape = np.broadcast_shapes(*(np.shape(share) for row in routes.values() for share in row.values()))
    matrix = np.zeros((*shape, len(targets), len(pools)))
    for source, row in routes.items():
        for target, share in row.items():
            matrix[..., targets.index(target), pools.index(source)] = share
    return matrix


def flow_matrix(routes: Array, outflow: Array, inputs: Array | None = None) -> Array:
    """The change of state when each pool gives up `outflow` of itself along `routes`, and `inputs` arrive."""
    size = outflow.shape[-1]
    shape = np.broadcast_shapes(
        routes.shape[:-2], outflow.shape[:-1], () if inputs is None else inputs.shape[:-1]
    )
    change = np.zeros((*shape, size + 2, size + 2))
    np.multiply(routes - np.eye(size + 1, size), outflow[..., None, :], out=change[..., :ONE, :CO2])
    if inputs is not None:
        change[..., :CO2, ONE] = inputs
    return change


def step_matrix(routes: Array, outflow: Array, inputs: Array | None = None) -> Array:
    """The state after the change of `flow_matrix`."""
    step = flow_matrix(routes, outflow, inputs)
    np.einsum("...ii->...i", step)[...] += 1
    return step


def by_pool(*columns: Any) -> Array:
    """Stack values along a new last axis, broadcasting them to one shape."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1)
