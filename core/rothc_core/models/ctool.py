"""C-TOOL (Taghizadeh-Toosi et al. 2014): fresh, humified and resistant matter in topsoil and subsoil."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..inputs.atmosphere import delta_from_percent_modern
from ..inputs.notices import Kind, Notice
from ..inputs.options import Options
from . import radiocarbon
from .arrays import Array, by_pool
from .drivers import Drivers, Kinds
from .model import Model
from .rothc.equations import co2_ratio

POOLS = ("fom_top", "hum_top", "rom_top", "fom_sub", "hum_sub", "rom_sub")
K_FOM, K_ROM = 1.44, 4.63e-4  # per year
FOM_DOWN, CO2_SHARE, ROM_SHARE = 0.03, 0.628, 0.012
SUBSOIL = 1  # of the two layers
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
    """1 - exp(-x) as C-TOOL has it, by one Runge-Kutta step: x - x²/2 + x³/6 - x⁴/24."""
    return x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24))))


class Month(NamedTuple):
    #: F, the same for both layers or with a first axis for them.
    temperature_factor: Array
    humification: Array


def step(pools: Array, inputs: Array, month: Month, k_hum_per_year: float) -> tuple[Array, Array]:
    """One month: inputs arrive, then FOM, HUM and ROM decompose in turn. Gives the pools and the CO2."""
    pools = pools + inputs
    fom, hum, rom = pools[0::3], pools[1::3], pools[2::3]  # each is topsoil and subsoil, changed in place

    def decompose(pool: Array, k_per_year: float, down: float) -> tuple[Array, Array]:
        """What each layer loses, and both together. The subsoil's downward share returns to it."""
        lost = pool * decomposed_share(k_per_year / 12 * month.temperature_factor)
        both = lost[0] + lost[1]
        pool -= lost
        pool[SUBSOIL] += down * both
        return lost, both

    lost, from_fom = decompose(fom, K_FOM, FOM_DOWN)
    hum += (1 - FOM_DOWN) * month.humification * lost
    lost, from_hum = decompose(hum, k_hum_per_year, 1 - CO2_SHARE - ROM_SHARE)
    rom += ROM_SHARE * lost
    _, from_rom = decompose(rom, K_ROM, 1 - CO2_SHARE)
    return pools, (1 - FOM_DOWN) * (1 - month.humification) * from_fom + CO2_SHARE * (from_hum + from_rom)


class CTool(Model[Month]):
    """C-TOOL with both layers at air temperature, as the Aarhus program in effect runs them."""

    pools = POOLS
    topsoil = POOLS[:3]
    radiocarbon_decay = math.log(2) / 5730
    depth_cm = 25.0
    split_method = "C-TOOL's start from the soil's C/N ratio"

    def __init__(self, options: Options, drivers: Drivers) -> None:
        super().__init__(options, drivers)
        self._k_hum_per_year = PARAMETER_SETS[options.ctool.parameter_set].k_hum_per_year
        self._humification = humification(drivers.soils.clay_percent)
        self._manure_humus = manure_humus(drivers.soils.clay_percent)

    def step(self, pools: Array, inputs: Array, month: Month, decay: float) -> tuple[Array, Array]:
        pools, co2 = step(pools, inputs, month, self._k_hum_per_year)
        if decay:
            pools *= math.exp(-decay / 12)
        return pools, co2

    def inputs(self, kinds: Kinds) -> Array:
        d, settings = self.drivers, self.options.ctool
        plant, manure, subsoil = d.plant_t_ha(kinds), d.manure_t_ha(kinds), d.subsoil_plant_t_ha(kinds)
        subsoil = np.where(np.isnan(subsoil), settings.subsoil_input_ratio * plant, subsoil)
        if not manure.any():  # then the sites' clay plays no part, and need not widen the arrays
            return by_pool(plant, 0, 0, subsoil, 0, 0)
        own = settings.manure_hum_share
        humified = self._manure_humus[d.soil_of[kinds]] if own is None else own
        return by_pool(plant + (1 - humified) * manure, humified * manure, 0, subsoil, 0, 0)

    def months(self, kinds: Kinds, course: Array) -> Month:
        d = self.drivers
        return Month(temperature_factor(d.temperature_c(kinds)), self._humification[d.soil_of[kinds]])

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

    def monthly_details(self, kinds: Kinds, course: Array) -> dict[str, Array]:
        return {"temperature_factor": temperature_factor(self.drivers.temperature_c(kinds))}

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        delta = delta_from_percent_modern(100 * radiocarbon.ratio(activity, carbon))
        return np.asarray(delta), radiocarbon.age_years(carbon, activity)

    def derived(self, carbon: Array, activity: Array | None) -> dict[str, Array]:
        subsoil = carbon[3:].sum(axis=0)
        columns = {"subsoil_t_ha": subsoil}
        if activity is not None:
            columns["subsoil_delta14c_permil"] = self.radiocarbon(subsoil, activity[3:].sum(axis=0))[0]
        return columns

    def notices(self) -> Iterator[Notice]:
        yield from super().notices()
        yield Kind.MODEL.note(
            "C-TOOL's total is for 0-25 cm; its subsoil is 25-100 cm, and CO2 comes from both. It has no IOM "
            "and ignores moisture, cover and the DPM/RPM ratio, so it does not suit long dry seasons."
        )
        if self.drivers.has_amendments():
            yield Kind.MODEL.note("C-TOOL treats other amendments as manure; their own shares are not used.")
