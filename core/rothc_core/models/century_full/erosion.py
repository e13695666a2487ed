"""Erosion: topsoil is lost, and subsoil takes its place."""

from __future__ import annotations

from ...inputs.century.constants import Constants
from ...inputs.century.site import Site
from .accounts import ERODED, HUMUS, SUBSOIL, TOPSOIL
from .ledger import Ledger


def eroded_share(soil_loss_kg_m2: float, site: Site, constants: Constants) -> float:
    """Of the topsoil's organic matter."""
    return (
        constants.erosion_enrichment
        * soil_loss_kg_m2
        / (1000 * site.bulk_density * constants.topsoil_depth_m)
    )


def lay_down_subsoil(ledger: Ledger) -> None:
    """Set the reserve that erosion uses up, from what the topsoil holds now."""
    for amounts in (ledger.carbon, *ledger.nutrients):
        for pool, reserve, share in zip(HUMUS, SUBSOIL, ledger.constants.subsoil_reserve, strict=True):
            amounts[reserve] = amounts[pool] * share


def erode(ledger: Ledger, soil_loss_kg_m2: float) -> None:
    share = eroded_share(soil_loss_kg_m2, ledger.site, ledger.constants)
    for pool in TOPSOIL:
        ledger.move_share(pool, ERODED, share)
    for pool, reserve in zip(HUMUS, SUBSOIL, strict=True):
        ledger.move_share(reserve, pool, share)
