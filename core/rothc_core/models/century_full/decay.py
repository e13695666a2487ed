"""The decay of litter, dead wood and soil organic matter, and the nutrients that it frees or binds."""

from __future__ import annotations

from ...inputs.century.constants import Constants
from ...inputs.century.plants import Plant
from ...inputs.century.site import Site
from ...inputs.century.units import NITROGEN
from ..century.equations import STEPS_A_MONTH
from .accounts import (
    MINERAL,
    ORGANIC_LEACHED,
    RESPIRED,
    SOIL_ACTIVE,
    SOIL_SLOW,
    SURFACE_SLOW,
    TRACE,
)
from .curves import linear
from .ledger import Ledger
from .minerals import Chemistry, dissolved, leaching_intensity
from .pathways import STAGE_YEARS, Conditions, Flow, Pathway, Pathways

#: How many times poorer leached organic matter is than its pool, in N, P and S.
_LEACHED_DILUTION = (2.0, 35.0, 2.0)
#: A pool's loss in one stage: the pool, the carbon, that as a share of the pool, the share of it that is
#: respired, and where the rest goes. It is a plain tuple, since most of a run's time is spent on these.
Loss = tuple[int, float, float, float, tuple[Flow, ...]]


def leached_share(flow_cm: float, site: Site, constants: Constants) -> float:
    """Of what the soil's active pool loses."""
    return linear(site.sand, constants.active_leached) * leaching_intensity(
        flow_cm, constants.flow_for_full_organic_leaching
    )


class Decay:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._pathways = ledger, Pathways(ledger)
        self._chemistry = Chemistry(ledger.site, ledger.constants)

    def month(self, now: Conditions, plant: Plant, supplies: list[float]) -> None:
        """The month's stages, of which the first has begun.

        `supplies` are the dissolved nutrients before it.
        """
        ledger, years = self._ledger, now.climate * STAGE_YEARS
        leached = leached_share(now.leaching_flow_cm, ledger.site, ledger.constants)
        pathways = self._pathways.of_month(now, plant, leached)
        for stage in range(STEPS_A_MONTH):
            if stage:
                ledger.begin_stage()
                for nutrient, latest in enumerate(dissolved(ledger)):
                    supplies[nutrient] = (supplies[nutrient] + latest) / 2.0
            decaying, required = pathways, []
            for nutrient, supply in enumerate(supplies):
                required.append(self._pathways.required(nutrient, supply))
                if supply < TRACE:
                    decaying = self._not_starved(decaying, nutrient, required[nutrient])
            losses, active_share = self._move_carbon(decaying, leached)
            for nutrient, ratios in enumerate(required):
                self._move_nutrient(nutrient, losses, ratios, active_share * leached)
            if ledger.carbon_before[SURFACE_SLOW] > TRACE:
                ledger.move_share(SURFACE_SLOW, SOIL_SLOW, plant.litter_mixing * years)
            self._chemistry.react(ledger, years)

    def _not_starved(self, pathways: list[Pathway], nutrient: int, required: list[float]) -> list[Pathway]:
        """Those whose pool has enough of a nutrient for its first flow, when the soil has none."""
        carbon, amounts = self._ledger.carbon_before, self._ledger.nutrients_before[nutrient]
        return [
            each for each in pathways if carbon[each.pool] <= required[each.flows[0][2]] * amounts[each.pool]
        ]

    def _move_carbon(self, pathways: list[Pathway], leached: float) -> tuple[list[Loss], float]:
        """Returns the losses, and the share that the soil's active pool loses."""
        before, carbon, losses = self._ledger.carbon_before, self._ledger.carbon, []
        respired = active_share = 0.0
        for each in pathways:
            pool = each.pool
            if (held := before[pool]) > TRACE:
                lost = each.rate * (held if held < each.cap else each.cap)
                carbon[pool] -= lost
                respired += lost * each.respired
                for target, share, _ in each.flows:
                    carbon[target] += lost * share
                losses.append((pool, lost, lost / held, each.respired, each.flows))
                if pool == SOIL_ACTIVE:
                    active_share = lost / held
                    carbon[ORGANIC_LEACHED] += lost * leached
        carbon[RESPIRED] += respired
        return losses, active_share

    def _move_nutrient(
        self, nutrient: int, losses: list[Loss], required: list[float], leached: float
    ) -> None:
        """It leaves with the carbon. What a flow has too much or too little of goes to or from the soil.

        `leached` is the share of the soil's active pool whose carbon is leached.
        """
        ledger, freed, bound = self._ledger, 0.0, 0.0
        before, amounts = ledger.nutrients_before[nutrient], ledger.nutrients[nutrient]
        greatest_shortfall = -before[MINERAL]
        for pool, lost, part, respired, flows in losses:
            with_it = before[pool] * part
            amounts[pool] -= with_it
            freed += with_it * respired
            for target, share, which in flows:
                needed = lost * share / required[which]
                surplus = with_it * share - needed
                if surplus >= 0.0:
                    freed += surplus
                    amounts[target] += needed
                elif surplus >= greatest_shortfall:
                    bound -= surplus
                    amounts[target] += needed
                else:  # the carbon goes without it
                    amounts[pool] += with_it * share
        amounts[MINERAL] += freed - bound
        if leached:  # what the dilution spares stays in the pool
            with_it = before[SOIL_ACTIVE] * leached
            washed_out = with_it / _LEACHED_DILUTION[nutrient]
            amounts[ORGANIC_LEACHED] += washed_out
            amounts[SOIL_ACTIVE] += with_it - washed_out
        if nutrient == NITROGEN:
            ledger.mineralised += freed
            ledger.immobilised += bound
