"""RothC's equations put together as a month's step."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...inputs.notices import Kind, Notice
from ...inputs.options import Options, RothCSettings
from ...inputs.problems import InputError
from ...inputs.scenario import ROTHC_POOLS
from .. import radiocarbon
from ..arrays import Array, by_pool, per_pool
from ..drivers import Drivers, Kinds
from ..model import Model
from ..sites import refuse
from . import equations, moisture


class Month(NamedTuple):
    #: The product of the rate factors for temperature, moisture and cover, and any of the user's own.
    abc: Array
    #: The shares of decomposed carbon that become CO2, BIO and HUM.
    to_co2: Array
    to_bio: Array
    to_hum: Array


class RothC(Model[Month]):
    """The monthly model. Its memory is the moisture deficit."""

    pools = topsoil = ROTHC_POOLS
    has_iom = True
    radiocarbon_decay = radiocarbon.DECAY_PER_YEAR
    split_method = "the pedotransfer functions of Weihermüller et al. 2013"

    def __init__(self, options: Options, drivers: Drivers) -> None:
        super().__init__(options, drivers)
        self.settings = options.rothc
        standard = self.settings.moisture == "standard"
        self._floor = moisture.STANDARD_FLOOR if standard else self.settings.moisture_floor
        soils = drivers.soils
        limits = moisture.standard_limits(soils.clay_percent, soils.depth_cm) if standard else self._dryland()
        self._limits = (
            limits._replace(bare=limits.wilting) if self.settings.bare_drying == "wilting" else limits
        )
        self._k_per_month = np.array(self.settings.rates) / 12
        self._fates = equations.fates(soils.clay_percent)

    def step(self, pools: Array, inputs: Array, month: Month, decay: float) -> tuple[Array, Array]:
        surviving = equations.surviving_share(per_pool(self._k_per_month, pools), month.abc)
        after, decomposed = equations.decompose(pools, surviving, month.to_bio, month.to_hum)
        if decay:
            after *= math.exp(-decay / 12)
        after += inputs  # they arrive at the end of the month
        return after, month.to_co2 * decomposed

    def inputs(self, kinds: Kinds) -> Array:
        d = self.drivers
        plant, to_dpm = d.plant_t_ha(kinds), d.plant_dpm_share[kinds]
        amendments = d.amendment_shares[:, kinds]
        manure = d.fym_t_ha(kinds) * per_pool(equations.FYM_SHARES, amendments)
        return plant * by_pool(to_dpm, 1 - to_dpm, 0, 0) + (manure + d.amendment_t_ha(kinds) * amendments)

    def months(self, kinds: Kinds, course: Array) -> Month:
        factors, soil = self.monthly_details(kinds, course), self.drivers.soil_of[kinds]
        abc = factors["temperature_factor"] * factors["moisture_factor"] * factors["cover_factor"]
        if "rate_factor" in factors:
            abc = abc * factors["rate_factor"]
        return Month(abc, *(share[soil] for share in self._fates))

    def _dryland(self) -> moisture.Limits:
        d = self.drivers.soils
        if np.isnan([d.silt_percent, d.bulk_density_g_cm3, d.organic_carbon_percent]).any():
            raise InputError(
                "The dryland moisture functions need silt, bulk density and organic carbon. "
                "Add them to each weather file of the scenario, or choose the standard function."
            )
        with np.errstate(all="ignore"):
            water = moisture.retention_curve(
                d.clay_percent, d.silt_percent, d.bulk_density_g_cm3, d.organic_carbon_percent
            )
            limits = moisture.dryland_limits(
                water, d.depth_cm, past_wilting=self.settings.moisture == "dryland"
            )
            usable = (limits.wilting < limits.onset) & (limits.onset < 0) & (water(50) < 1)
        refuse(
            np.broadcast_to(~usable.all(axis=(0, 1)), self.drivers.count),
            "The dryland moisture functions give no water retention curve for this soil. "
            "Check clay, silt, bulk density and organic carbon, or choose the standard function.",
        )
        return limits

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        return np.full(self.drivers.count, deficit_mm)

    def settled_memory(self) -> Array:
        driest = np.broadcast_to(self._limits.covered.min(axis=(0, 1)), self.drivers.count)
        return moisture.repeating_deficit(self.memory_after_cycle, driest)

    def remember(self, kind: int, memory: Array) -> tuple[Array, Array]:
        d = self.drivers
        limits = moisture.Limits._make(limit[d.soil_of[kind], 0] for limit in self._limits)
        balance = d.water_mm(kind) - d.pet_mm(kind)
        if d.has_flooding:
            balance = np.where(d.flooded[kind], np.inf, balance)
        deficit = memory if self.settings.turn_of_year == "carry" else np.zeros_like(memory)
        deficits = np.empty((12, d.count))
        for month, covered in enumerate(d.month_by_month(d.covered[kind])):
            deficit = deficits[month] = moisture.next_deficit(deficit, balance[month], covered, limits)
        return deficits, deficit

    def monthly_details(self, kinds: Kinds, course: Array) -> dict[str, Array]:
        soil = self.drivers.soil_of[kinds]
        onset, wilting = self._limits.onset[soil], self._limits.wilting[soil]
        details = {
            "deficit_mm": course,
            "temperature_factor": equations.temperature_factor(self.drivers.temperature_c(kinds)),
            "moisture_factor": moisture.moisture_factor(course, onset, wilting, self._floor),
            "cover_factor": equations.cover_factor(self.drivers.covered[kinds]),
        }
        if self.drivers.has_rate_factor:
            details["rate_factor"] = self.drivers.rate_factor[kinds]
        return details

    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        return equations.pedotransfer_pools(total_t_ha, self.drivers.soils.clay_percent[0, 0], iom_t_ha), 1.0

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        age = radiocarbon.age_years(carbon, activity)
        return radiocarbon.delta14c_permil(age), age

    def notices(self) -> Iterator[Notice]:
        if self.drivers.has_rate_factor or self.drivers.has_flooding:
            text = "The land management has a rate factor or flooding. That is a variant, not standard RothC."
            yield Kind.ASSUMPTION.note(text, "rate_factor")
        if self.settings.rates != RothCSettings().rates:
            rates = ", ".join(
                f"{p.upper()} {k:g}" for p, k in zip(self.pools, self.settings.rates, strict=True)
            )
            yield Kind.ASSUMPTION.warning(
                f"The rate constants are not RothC's standard ones: {rates} per year."
            )
