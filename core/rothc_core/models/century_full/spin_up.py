"""The stocks that a site would come to hold if some years were repeated for ever."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ...inputs.century.constants import Constants
from ...inputs.century.plants import Herb
from ...inputs.century.schedule import Schedule, Year
from ...inputs.century.site import Matter, MatterByRatio, Site, Stocks
from ...inputs.century.units import NITROGEN
from ...inputs.problems import InputError
from .accounts import HERB_NAMES, HUMUS, MINERAL, NAMES, PASSIVE, SOIL_NAMES, SOIL_SLOW, TOPSOIL
from .course import live_through
from .month import Ecosystem

#: A pool that turns over so many times faster settles at that many times less, with the same flows (Thornton
#: and Rosenbloom 2005).
_HASTE = {SOIL_SLOW: 4.0, PASSIVE: 100.0}
_ROUND_YEARS, _MOST_YEARS, _UNHURRIED_YEARS = 10, 1500, 20
#: The change of humus in a round, as a share of it, below which the site counts as settled.
_SETTLED = 5e-4
#: In g/m². The proportions of less would say nothing about a real soil.
_LEAST_HUMUS = 100.0


def _unsettled(why: str) -> InputError:
    return InputError(
        f"CENTURY cannot be spun up here: {why}. Check the weather and the plant's figures, or choose other "
        "land "
        'under "Before the start".',
        field="land_before",
    )


def _first_guess(site: Site) -> Stocks:
    """An arable topsoil, with its slow pools made small."""
    pools = {
        "soil_active": MatterByRatio(carbon=70, ratios=(9,)),
        "slow": MatterByRatio(carbon=1300 / _HASTE[SOIL_SLOW], ratios=(15,)),
        "passive": MatterByRatio(carbon=1200 / _HASTE[PASSIVE], ratios=(7,)),
    }
    litter = MatterByRatio(carbon=50, ratios=(66,))
    return Stocks(
        pools=pools, surface_litter=litter, soil_litter=litter, minerals=((2,),), wetness=(1,) * site.layers
    )


def _stocks_now(ecosystem: Ecosystem) -> Stocks:
    ledger, water = ecosystem.ledger, ecosystem.water
    pools = {
        name: Matter(
            carbon=max(0, ledger.carbon[account]), nutrients=(max(0, ledger.nutrients[NITROGEN][account]),)
        )
        for account, name in enumerate(NAMES)
        if name in (*SOIL_NAMES, *HERB_NAMES, "store")
    }
    return Stocks(
        pools=pools,
        lignin=tuple(ledger.lignin),
        minerals=(tuple(ledger.nutrients[NITROGEN][MINERAL:]),),
        wetness=tuple(map(water.wetness, range(ecosystem.site.layers))),
        snow=water.snow,
        snow_liquid=water.snow_liquid,
    )


def _mean_humus(ecosystem: Ecosystem, years: tuple[Year, ...]) -> dict[int, Matter]:
    """Take it through these years. Returns the mean of each of its slow pools."""
    carbon, nitrogen = ecosystem.ledger.carbon, ecosystem.ledger.nutrients[NITROGEN]
    months = [[(carbon[pool], nitrogen[pool]) for pool in HUMUS] for _ in live_through(ecosystem, years, 1)]
    means = np.mean(months, axis=0).clip(min=0).tolist()
    return {pool: Matter(carbon=c, nutrients=(n,)) for pool, (c, n) in zip(HUMUS, means, strict=True)}


def _times(matter: Matter | MatterByRatio, factor: float) -> Matter:
    return Matter(carbon=matter.carbon * factor, nutrients=tuple(each * factor for each in matter.nutrients))


@lru_cache(maxsize=64)
def spun_up(constants: Constants, site: Site, plant: Herb, cycle: tuple[Year, ...]) -> Stocks:
    """For a site with nitrogen as its only nutrient, at the end of the cycle's last year."""
    years = cycle * math.ceil(_ROUND_YEARS / len(cycle))
    hasty = replace(
        constants,
        soil_slow_rate=constants.soil_slow_rate * _HASTE[SOIL_SLOW],
        passive_rate=constants.passive_rate * _HASTE[PASSIVE],
    )
    schedule = Schedule(
        constants=hasty, site=site, stocks=_first_guess(site), plant=plant, first_year=1, years=years
    )
    ecosystem, totals = Ecosystem(schedule), [math.inf, math.inf]
    for _ in range(_MOST_YEARS // len(years)):
        means = _mean_humus(ecosystem, years)
        totals.append(total := sum(each.carbon * _HASTE.get(pool, 1) for pool, each in means.items()))
        if total < _LEAST_HUMUS:
            raise _unsettled("next to nothing grows, so it is too hot, cold or dry for the plant")
        if max(abs(total - earlier) for earlier in totals[-3:]) <= _SETTLED * total:
            break
    else:
        raise _unsettled("its soil comes to no steady state")
    stocks = _stocks_now(ecosystem)
    restored = {NAMES[pool]: _times(means[pool], haste) for pool, haste in _HASTE.items()}
    ecosystem = Ecosystem(
        replace(schedule, constants=constants, stocks=replace(stocks, pools={**stocks.pools, **restored}))
    )
    _mean_humus(ecosystem, cycle * math.ceil(_UNHURRIED_YEARS / len(cycle)))
    return _stocks_now(ecosystem)


def topsoil_carbon(stocks: Stocks) -> float:
    return sum(stocks.pools[NAMES[pool]].carbon for pool in TOPSOIL)


def scaled_to(stocks: Stocks, carbon: float) -> Stocks:
    """The topsoil's pools keep their proportions, and their nitrogen for each gram of carbon."""
    factor = carbon / topsoil_carbon(stocks)
    scaled = {NAMES[pool]: _times(stocks.pools[NAMES[pool]], factor) for pool in TOPSOIL}
    return replace(stocks, pools={**stocks.pools, **scaled})
