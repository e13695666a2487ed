"""Years as matrices, for equilibria, for years that repeat, and for a few sites.

A matrix acts on the state `[pools..., CO2, 1]`. It comes from the model's step: a pool's column is what
becomes of one unit of carbon in it, and the last column is what becomes of the inputs.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array
from .model import Model
from .sites import refuse
from .stepping import Tracer, through_year, tracers_of

CO2, ONE = -2, -1
#: Up to this many sites, NumPy's cost for a call outweighs its arithmetic.
FEW_SITES = 32
_CHUNK_VALUES = 100_000  # matrix elements built at a time: keeps memory flat and the cache warm


class Cases(NamedTuple):
    """The distinct years of a sequence. Years are alike if their kind and their memory's course are."""

    #: For each year, which case it is.
    of_year: list[int]
    kinds: Array
    #: The memory's course, with the cases before the months.
    course: Array
    #: Each distinct memory that a year ends with.
    memories: list[Array]


def find_cases(model: Model[Any], kinds: Sequence[int], memory: Array, most: int) -> Cases | None:
    """None if there are more than `most`."""
    if len(set(kinds)) > most:
        return None
    followed: dict[tuple[int, bytes], tuple[int, Array]] = {}  # by kind and starting memory
    cases: dict[tuple[int, bytes], int] = {}  # by kind and course
    of_year, courses = [], list[Array]()
    for kind in kinds:
        if (start := (kind, memory.tobytes())) not in followed:
            course, after = model.remember(kind, memory)
            case = cases.setdefault((kind, course.tobytes()), len(cases))
            if case == most:
                return None
            if case == len(courses):
                courses.append(course)
            followed[start] = case, after
        case, memory = followed[start]
        of_year.append(case)
    memories = [after for _, after in followed.values()]
    return Cases(of_year, np.array([kind for kind, _ in cases]), np.stack(courses, axis=-3), memories)


def _units(tracer: Tracer, shape: tuple[int, ...]) -> tuple[Array, Tracer]:
    """Pools (pool, column, *shape) with a unit in each in turn, and a last column with only the inputs."""
    size = len(tracer.inputs)
    units = np.eye(size, size + 1).reshape(size, size + 1, *[1] * len(shape))
    inputs = np.zeros((size, size + 1, *tracer.inputs.shape[1:]))
    inputs[:, -1] = tracer.inputs
    return np.broadcast_to(units, (size, size + 1, *shape)), Tracer(inputs, tracer.decay)


def _matrix(pools: Array, co2: Array) -> Array:
    """Matrices (..., state, state) from what became of `_units`."""
    size = len(pools)
    matrix = np.zeros((*pools.shape[2:], size + 2, size + 2))
    rows = np.moveaxis(matrix, (-2, -1), (0, 1))
    rows[:CO2, :CO2], rows[:CO2, ONE] = pools[:, :-1], pools[:, -1]
    rows[CO2, :CO2], rows[CO2, ONE] = co2[:-1], co2[-1]
    rows[CO2, CO2] = rows[ONE, ONE] = 1
    return matrix


class Matrices:
    """The matrices of a sequence of years. `tracers` is 1 for carbon alone, and 2 with radiocarbon.

    `monthly` is for few sites only; the engine steps the rest.
    """

    def __init__(self, model: Model[Any], cases: Cases, *, tracers: int, monthly: bool) -> None:
        self.model, self.cases = model, cases
        size, sites = len(model.pools) + 2, model.drivers.count
        #: (tracer, case, month, site, state, state): from the start of the year to the end of the month.
        self.maps = np.empty((tracers, len(cases.kinds), 12 if monthly else 1, sites, size, size))
        if sites <= FEW_SITES:
            chunk = max(1, _CHUNK_VALUES // (12 * sites * size * size))
            for first in range(0, len(cases.kinds), chunk):
                self._multiply_months(slice(first, first + chunk), monthly)
        else:
            for case in range(len(cases.kinds)):
                self._step_units(case)

    def _multiply_months(self, part: slice, monthly: bool) -> None:
        """One step gives the matrices of all months at once, and those are multiplied."""
        model, kinds = self.model, self.cases.kinds[part]
        months = model.months(kinds, self.cases.course[..., part, :, :])
        shape = (len(kinds), 12, model.drivers.count)
        # Spread out in full, the values go through NumPy in long runs, not a few sites at a time.
        months = months._make(np.broadcast_to(each, each.shape[:-3] + shape).copy() for each in months)
        for maps, tracer in zip(self.maps, tracers_of(model, kinds, len(self.maps)), strict=True):
            units, (inputs, decay) = _units(tracer, shape)
            by_month = _matrix(*model.step(units, inputs, months, decay))
            so_far = by_month[:, 0]
            for month in range(1, 12):
                if monthly:
                    maps[part, month - 1] = so_far
                so_far = by_month[:, month] @ so_far
            maps[part, -1] = so_far

    def _step_units(self, case: int) -> None:
        """The units are stepped through the year, which for many sites is far less work."""
        model, kind = self.model, int(self.cases.kinds[case])
        months = model.months(kind, self.cases.course[..., case, :, :])
        for maps, tracer in zip(self.maps, tracers_of(model, kind, len(self.maps)), strict=True):
            pools, fed = _units(tracer, (model.drivers.count,))
            respired = np.zeros(pools.shape[1:])
            for after, co2 in through_year(model, pools, fed, months):
                pools = after
                respired += co2
            maps[case, 0] = _matrix(pools, respired)

    def equilibrium(self, fraction_modern: float) -> Array:
        """The pools (tracer, pool, site) that these years, repeated, leave unchanged."""
        first, *later = self.cases.of_year
        whole = self.maps[:, first, -1]
        for case in later:
            whole = self.maps[:, case, -1] @ whole
        kept = whole[..., :CO2, :CO2]
        refuse(
            (np.einsum("sii->si", kept[0]) > 1 - 1e-13).any(axis=-1),
            "There is no equilibrium, because nothing decomposes in any month (in RothC, below -5 °C). "
            "Check the temperatures, or start from given pools.",
        )
        pools = np.linalg.solve(np.eye(kept.shape[-1]) - kept, whole[..., :CO2, ONE:])[..., 0]
        pools[1:] *= fraction_modern
        return np.maximum(pools, 0).swapaxes(1, 2)

    def run(self, pools: Array) -> Array:
        """The states (tracer, pools + CO2, time, site) from `pools` on, after each month or year."""
        (tracers, size, sites), of_year = pools.shape, self.cases.of_year
        starts = np.zeros((len(of_year) + 1, tracers, size + 2, sites))
        starts[0, :, :CO2] = pools
        starts[:, 0, ONE] = 1
        starts[:-1, 1:, ONE] = self.model.drivers.fraction_modern[:, None, None]
        yearly = np.ascontiguousarray(self.maps[:, :, -1, :, :ONE].transpose(1, 0, 3, 4, 2))
        for year, case in enumerate(of_year):
            np.einsum("tijs,tjs->tis", yearly[case], starts[year], out=starts[year + 1, :, :ONE])
        states = starts[:, :, :ONE].transpose(1, 2, 0, 3)
        if self.maps.shape[2] == 1:
            return states
        months = np.einsum("tymsij,ytjs->tiyms", self.maps[:, of_year, :, :, :ONE], starts[:-1])
        return np.concatenate([states[:, :, :1], months.reshape(tracers, size + 1, -1, sites)], axis=2)
