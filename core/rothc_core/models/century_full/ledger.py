"""A site's carbon and nutrients, and the flows between its accounts."""

from __future__ import annotations

from collections.abc import Sequence

from ...inputs.century.constants import Constants
from ...inputs.century.site import Site
from .accounts import MINERAL, OUTSIDE, REMOVED

_OUTSIDE, _NOTHING = slice(OUTSIDE.start, OUTSIDE.stop), [0.0] * len(OUTSIDE)


class Ledger:
    """`carbon[account]` and `nutrients[nutrient][account]`, in g/m².

    The flows of one stage are all worked out from the amounts `before` it, so their order does not matter.
    Nothing stops an account from being overdrawn.
    """

    def __init__(self, constants: Constants, site: Site) -> None:
        self.constants, self.site = constants, site
        self.carbon = [0.0] * (MINERAL + site.layers + 1)
        self.nutrients = [self.carbon.copy() for _ in range(site.nutrients)]
        #: The lignin share of the surface and of the soil structural pool.
        self.lignin = [0.0, 0.0]
        self.begin_month()
        self.begin_stage()

    def begin_month(self) -> None:
        for amounts in (self.carbon, *self.nutrients):
            amounts[_OUTSIDE] = _NOTHING
        #: Of nitrogen, in the month.
        self.mineralised = self.immobilised = self.residue_nitrogen = 0.0

    def begin_stage(self) -> None:
        self.carbon_before = self.carbon.copy()
        self.nutrients_before = [amounts.copy() for amounts in self.nutrients]

    def share_of(self, pool: int, share: float) -> list[float]:
        """The nutrients in a share of a pool, as it was before the stage."""
        return [amounts[pool] * share for amounts in self.nutrients_before]

    def move(self, source: int, target: int, carbon: float, nutrients: Sequence[float]) -> None:
        self.move_carbon(source, target, carbon)
        for nutrient, amounts in enumerate(self.nutrients):
            amounts[source] -= nutrients[nutrient]
            amounts[target] += nutrients[nutrient]

    def move_carbon(self, source: int, target: int, carbon: float) -> None:
        self.carbon[source] -= carbon
        self.carbon[target] += carbon

    def move_nutrient(self, nutrient: int, source: int, target: int, amount: float) -> None:
        amounts = self.nutrients[nutrient]
        amounts[source] -= amount
        amounts[target] += amount

    def move_share(self, source: int, target: int, share: float) -> None:
        self.move_carbon(source, target, self.carbon_before[source] * share)
        for nutrient, amounts in enumerate(self.nutrients):
            moved = self.nutrients_before[nutrient][source] * share
            amounts[source] -= moved
            amounts[target] += moved

    def clear_remnants(self, pools: Sequence[int]) -> None:
        """Empty those that have next to no carbon left."""
        for pool in pools:
            if self.carbon[pool] < 1e-5:
                self.move(pool, REMOVED, self.carbon[pool], [amounts[pool] for amounts in self.nutrients])
