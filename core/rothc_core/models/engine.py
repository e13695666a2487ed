"""The one engine: composes a model's monthly maps into years, equilibria and runs.

Every array has a site axis, so a single run, an ensemble and a batch are the same code. Years that
repeat are worked out once. The first axis of a state is carbon and, if tracked, radiocarbon activity.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .drivers import Array, SiteError
from .model import CO2, ONE, Model

_CHUNK_VALUES = 1_000_000  # matrix elements built at a time: keeps memory flat and the cache warm


class Years:
    """The maps of a sequence of years, from a given memory on."""

    def __init__(self, model: Model, kinds: Sequence[int], memory: Array, *, tracers: int, monthly: bool):
        cases: dict[tuple[int, bytes], tuple[int, Array]] = {}
        conditions, index = list[Array](), []
        for kind in kinds:
            key = (kind, memory.tobytes())
            if key not in cases:
                months, after = model.year(kind, memory)
                cases[key] = (len(conditions), after)
                conditions.append(months)
            case, memory = cases[key]
            index.append(case)
        self.model = model
        #: For each year, which of the distinct cases it is.
        self.index = np.array(index)
        self.kinds = np.array([kind for kind, _ in cases])
        self.conditions = np.stack(conditions)
        #: (tracer, case, month, site, state, state): from the start of the year to the end of the month.
        self.maps = self._compose(tracers, monthly)

    def _compose(self, tracers: int, monthly: bool) -> Array:
        model, size = self.model, len(self.model.pools) + 2
        count = model.drivers.count
        maps = np.empty((tracers, len(self.kinds), 12 if monthly else 1, count, size, size))
        chunk = max(1, _CHUNK_VALUES // (12 * count * size * size))
        for first in range(0, len(self.kinds), chunk):
            part = slice(first, first + chunk)
            for tracer in range(tracers):
                decay = (model.radiocarbon_decay or 0.0) if tracer else 0.0
                months = model.month_maps(self.kinds[part], self.conditions[part], decay)
                if tracer:
                    months[..., :ONE, ONE] *= model.drivers.modern_by_month[self.kinds[part], ..., None]
                so_far = months[:, 0]
                for month in range(1, 12):
                    if monthly:
                        maps[tracer, part, month - 1] = so_far
                    so_far = months[:, month] @ so_far
                maps[tracer, part, -1] = so_far
        return maps

    def equilibrium(self, fraction_modern: float) -> Array:
        """The pools (tracer, site, pool) that these years, repeated, leave unchanged."""
        whole = self.maps[:, self.index[0], -1]
        for case in self.index[1:]:
            whole = self.maps[:, case, -1] @ whole
        kept = whole[..., :CO2, :CO2]
        if (stuck := (np.einsum("sii->si", kept[0]) > 1 - 1e-13).any(axis=-1)).any():
            reason = (
                "There is no equilibrium, because nothing decomposes in any month (in RothC, below -5 °C). "
                "Check the temperatures, or start from given pools."
            )
            raise SiteError(dict.fromkeys(np.flatnonzero(stuck).tolist(), reason))
        pools = np.linalg.solve(np.eye(kept.shape[-1]) - kept, whole[..., :CO2, ONE:])[..., 0]
        pools[1:] *= fraction_modern
        return np.maximum(pools, 0)

    def run(self, pools: Array, fraction_modern: Array) -> Array:
        """The states (tracer, time, site, pools + CO2) after each month or year, from `pools` on."""
        tracers, count, size = pools.shape
        starts = np.zeros((len(self.index) + 1, tracers, count, size + 2))
        starts[0, ..., :CO2] = pools
        starts[:, 0, :, ONE] = 1
        starts[:-1, 1:, :, ONE] = fraction_modern[:, None, None]
        for year, case in enumerate(self.index.tolist()):
            np.einsum(
                "tsij,tsj->tsi",
                self.maps[:, case, -1, :, :ONE],
                starts[year],
                out=starts[year + 1, ..., :ONE],
            )
        if self.maps.shape[2] == 1:
            return starts[1:, ..., :ONE].swapaxes(0, 1)
        months = np.einsum("tymsij,ytsj->tymsi", self.maps[:, self.index, :, :, :ONE], starts[:-1])
        return months.reshape(tracers, -1, count, size + 1)

    def monthly_details(self) -> dict[str, Array]:
        """Inputs and rate factors of the first site, month by month."""
        drivers = self.model.drivers
        details = {
            "plant_input_t_ha": drivers.plant_t_ha[self.kinds],
            "manure_input_t_ha": drivers.manure_t_ha[self.kinds],
            **self.model.monthly_details(self.kinds, self.conditions),
        }
        return {name: values[self.index, :, 0].ravel() for name, values in details.items()}
