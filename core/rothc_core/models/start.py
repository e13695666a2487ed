"""The starting state at each site: its total and IOM, and the pools or plant input that hold them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..inputs.scenario import Pools, Scenario, SplitTotal, Start
from . import radiocarbon as c14
from .arrays import Array
from .drivers import Drivers
from .engine import equilibrium
from .model import Model
from .rothc.equations import falloon_iom
from .sites import Sites, refuse


def stated_iom(start: Start, sites: Sites) -> Array:
    """Each site's IOM: its own, else the scenario's. NaN where it is left to Falloon's estimate, as it is
    for a site that brings its own total.
    """
    has_total = ~np.isnan(sites.own("total_t_ha", np.full(sites.count, np.nan)))
    scenarios = np.nan if start.iom_t_ha is None else start.iom_t_ha
    return sites.own("iom_t_ha", np.where(has_total, np.nan, scenarios))


def total_and_iom(start: Start, sites: Sites) -> tuple[Array, Array]:
    """Each site's measured total (NaN without one), and its IOM as stated or estimated."""
    total = sites.own("total_t_ha", np.full(sites.count, getattr(start, "total_t_ha", None), dtype=float))
    stated = stated_iom(start, sites)
    return total, np.where(np.isnan(stated), falloon_iom(total), stated)


def check_iom(total: Array, iom: Array) -> None:
    refuse(
        iom > total,
        lambda site: (
            f"IOM ({iom[site]:.4g} t C/ha) exceeds the measured total ({total[site]:.4g} t C/ha), "
            "of which it is a part. Lower IOM, or leave it to be estimated."
        ),
    )


def pool_scale(start: Pools, total_t_ha: Array, iom_t_ha: Array) -> Array:
    """The factor on given pools with which they make up a measured total; 1 without one."""
    return np.where(np.isnan(total_t_ha), 1.0, (total_t_ha - iom_t_ha) / (sum(start.carbon) or 1.0))


def given_pools(model: Model[Any], start: Pools | SplitTotal, total: Array, iom: Array) -> Array:
    """Carbon and activity (2, pool, site) of a start that is not an equilibrium."""
    if isinstance(start, Pools):
        active = sum(start.carbon)
        if model.has_iom:
            if not active:
                refuse(total > iom, "Empty starting pools cannot be scaled to a measured total.")
            carbon = np.outer(start.carbon, pool_scale(start, total, iom))
            return np.stack([carbon, carbon * c14.fraction_modern(start.ages)[:, None]])
        total = np.where(np.isnan(total), active + start.iom_t_ha, total)
    carbon, modern = model.split_total(total, iom)
    return np.stack([carbon, carbon * modern])


def factor_for_total(
    kind: type[Model[Any]], scenario: Scenario, sites: Sites, total: Array, iom: Array
) -> Array:
    """The factor on plant input at which the equilibrium holds the measured total; 1 without a total.

    Total carbon is linear in the factor, so two equilibria fix it. The loop goes on only for CENTURY,
    whose lignin depends a little on the mix of plants and manure.
    """
    alone = replace(scenario, periods=(), overrides=())

    def excess(factor: Array) -> Array:
        model = kind(scenario.options, Drivers(alone, sites, factor))
        pools, _ = equilibrium(model, model.settled_memory())
        return model.total(pools[0]) + iom - total

    measured = ~np.isnan(total)
    factor = np.ones(sites.count)
    at_zero, at_factor = excess(0 * factor), excess(factor)
    refuse(
        measured & (at_factor <= at_zero),
        "The equilibrium has no plant input to scale to the measured total. Give its land management "
        "some plant input; only its pattern over the year matters.",
    )
    refuse(
        at_zero > 1e-9,
        lambda site: (
            f"No plant input fits {total[site]:.4g} t C/ha: manure and IOM alone would hold "
            f"{total[site] + at_zero[site]:.4g} t C/ha at equilibrium, so the total must be at least that. "
            "The soil is probably not at equilibrium with this much manure; use the management before it."
        ),
    )
    for _ in range(50):
        moving = measured & (np.abs(at_factor) > 1e-12 * total) & (at_factor > at_zero)
        gain = np.where(moving, at_factor - at_zero, 1.0)
        factor = np.where(moving, factor * np.maximum(-at_zero, 0) / gain, factor)
        if not moving.any() or kind.linear_in_inputs:
            break
        at_factor = excess(factor)
    return factor
