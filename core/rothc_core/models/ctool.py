"""C-TOOL (Taghizadeh-Toosi et al. 2014): fresh, humified and resistant matter in topsoil and subsoil."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..inputs.atmosphere import delta_from_percent_modern
from ..inputs.notices import Kind, Notice
from . import radiocarbon
from .drivers import Array
from .model import ONE, Model, by_pool, route_matrix, step_matrix
from .rothc.equations import co2_ratio

POOLS = ("fom_top", "hum_top", "rom_top", "fom_sub", "hum_sub", "rom_sub")
K_FOM, K_ROM = 1.44, 4.63e-4  # per year
FOM_DOWN, CO2_SHARE, ROM_SHARE = 0.03, 0.628, 0.012
TOPSOIL_SHARE = 0.47  # of the stock to 1 m


class Parameters(NamedTuple):
    k_hum_per_year: float
    topsoil_hum_share: float
    subsoil_hum_share: float


PARAMETER_SETS = {"aarhus": Parameters(0.0336, 0.48, 0.312), "paper": Parameters(0.0192, 0.595, 0.595)}


def temperature_factor(temperature_c: Any) -> Any:
    """F, which is 1 at 10 °C and has no frost cut-off."""
    return 7.24 * np.exp(-3.432 + 0.168 * temperature_c * (1 - 0.5 * temperature_c / 36.9))


def humification(clay_percent: Any) -> Any:
    """h, the share of decomposing FOM that becomes HUM. C-TOOL takes RothC's clay function."""
    return 1 / (1 + co2_ratio(clay_percent))


def manure_humus(clay_percent: Any) -> Any:
    """The share of manure that is already humified."""
    return 0.358 - humification(clay_percent)


def cn_factor(soil_cn_ratio: float) -> float:
    """g, which lowers the starting share of HUM in soils of wide C/N ratio."""
    return min(1.0, 56.2 * soil_cn_ratio**-1.69)


def decomposed_share(x: Any) -> Any:
    """1 - exp(-x) as C-TOOL has it: one fourth-order Runge-Kutta step."""
    return x - x**2 / 2 + x**3 / 6 - x**4 / 24


def month_map(top_c: Any, sub_c: Any, clay_percent: Any, k_hum_per_year: float, inputs: Array) -> Array:
    """One month at these layer temperatures: inputs arrive, then FOM, HUM and ROM decompose in turn."""
    h = humification(clay_percent)
    table: dict[str, dict[str, Any]] = {}
    for layer in ("top", "sub"):  # the subsoil's downward share returns to it
        fom, hum, rom = (f"{pool}_{layer}" for pool in ("fom", "hum", "rom"))
        table[fom] = {"co2": (1 - FOM_DOWN) * (1 - h), hum: (1 - FOM_DOWN) * h, "fom_sub": FOM_DOWN}
        table[hum] = {"co2": CO2_SHARE, rom: ROM_SHARE, "hum_sub": 1 - CO2_SHARE - ROM_SHARE}
        table[rom] = {"co2": CO2_SHARE, "rom_sub": 1 - CO2_SHARE}
    routes = route_matrix(POOLS, table)
    rates = (K_FOM, k_hum_per_year, K_ROM)
    outflow = decomposed_share(
        by_pool(*(k * temperature_factor(t) / 12 for t in (top_c, sub_c) for k in rates))
    )
    month = step_matrix(routes, np.zeros(len(POOLS)), inputs)
    for stage in range(3):
        month = step_matrix(routes, outflow * (np.arange(len(POOLS)) % 3 == stage)) @ month
    return month


class CTool(Model):
    """C-TOOL with both layers at air temperature, as the Aarhus program in effect runs them."""

    pools = POOLS
    topsoil = POOLS[:3]
    radiocarbon_decay = math.log(2) / 5730
    depth_cm = 25.0
    split_method = "C-TOOL's start from the soil's C/N ratio"

    def month_maps(self, kinds: Array, conditions: Array, decay: float) -> Array:
        d, settings = self.drivers, self.options.ctool
        clay, plant, manure = d.clay_percent[kinds], d.plant_t_ha[kinds], d.manure_t_ha[kinds]
        humified = manure_humus(clay) if settings.manure_hum_share is None else settings.manure_hum_share
        subsoil = d.subsoil_plant_t_ha[kinds]
        subsoil = np.where(np.isnan(subsoil), settings.subsoil_input_ratio * plant, subsoil)
        inputs = by_pool(plant + (1 - humified) * manure, humified * manure, 0, subsoil, 0, 0)
        air, k_hum = d.temperature_c[kinds], PARAMETER_SETS[settings.parameter_set].k_hum_per_year
        maps = month_map(air, air, clay, k_hum, inputs)
        maps[..., :ONE, :] *= math.exp(-decay / 12)
        return maps

    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        settings = self.options.ctool
        standard = PARAMETER_SETS[settings.parameter_set]
        layers = (
            (total_t_ha, settings.topsoil_hum_share, standard.topsoil_hum_share),
            (total_t_ha * (1 / TOPSOIL_SHARE - 1), settings.subsoil_hum_share, standard.subsoil_hum_share),
        )
        pools: list[Any] = []
        for stock, own, usual in layers:
            hum = (usual if own is None else own) * cn_factor(settings.soil_cn_ratio) * stock
            pools += [0.0, hum, stock - hum]
        return by_pool(*pools), settings.percent_modern / 100

    def monthly_details(self, kinds: Array, conditions: Array) -> dict[str, Array]:
        return {"temperature_factor": temperature_factor(self.drivers.temperature_c[kinds])}

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        delta = delta_from_percent_modern(100 * radiocarbon.ratio(activity, carbon))
        return np.asarray(delta), radiocarbon.age_years(carbon, activity)

    def derived(self, carbon: Array, activity: Array | None) -> dict[str, Array]:
        subsoil = carbon[:, 3:].sum(axis=-1)
        columns = {"subsoil_t_ha": subsoil}
        if activity is not None:
            columns["subsoil_delta14c_permil"] = self.radiocarbon(subsoil, activity[:, 3:].sum(axis=-1))[0]
        return columns

    def notices(self) -> Iterator[Notice]:
        yield Kind.MODEL.note(
            "C-TOOL's total is for 0-25 cm; its subsoil is 25-100 cm, and CO2 comes from both. It has no IOM "
            "and ignores moisture, cover and the DPM/RPM ratio, so it does not suit long dry seasons."
        )
        if self.drivers.amendment_t_ha.any():
            yield Kind.MODEL.note("C-TOOL treats other amendments as manure; their own shares are not used.")
