"""RothC's equations put together as monthly maps."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...inputs.notices import Kind, Notice
from ...inputs.options import Options, RothCSettings
from ...inputs.problems import InputError
from ...inputs.scenario import ROTHC_POOLS
from .. import radiocarbon
from ..drivers import Array, Drivers, SiteError
from ..model import CO2, ONE, Model, by_pool, flow_matrix, route_matrix, step_matrix
from . import equations, moisture


class RothC(Model):
    """The monthly model. Its memory and its conditions are the moisture deficit."""

    pools = topsoil = ROTHC_POOLS
    has_iom = True
    radiocarbon_decay = radiocarbon.DECAY_PER_YEAR
    split_method = "the pedotransfer functions of Weihermüller et al. 2013"

    def __init__(self, options: Options, drivers: Drivers) -> None:
        super().__init__(options, drivers)
        self.settings = options.rothc
        standard = self.settings.moisture == "standard"
        self._floor = moisture.STANDARD_FLOOR if standard else self.settings.moisture_floor
        limits = (
            moisture.standard_limits(drivers.clay_percent, drivers.depth_cm) if standard else self._dryland()
        )
        self._limits = (
            limits._replace(bare=limits.wilting) if self.settings.bare_drying == "wilting" else limits
        )
        self._balance_mm = drivers.water_mm - drivers.pet_mm

    def _dryland(self) -> moisture.Limits:
        d = self.drivers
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
        if not usable.all():
            reason = (
                "The dryland moisture functions give no water retention curve for this soil. "
                "Check clay, silt, bulk density and organic carbon, or choose the standard function."
            )
            bad = np.flatnonzero(np.broadcast_to(~usable.all(axis=(0, 1)), d.count))
            raise SiteError(dict.fromkeys(bad.tolist(), reason))
        return limits

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        return np.full(self.drivers.count, deficit_mm)

    def settled_memory(self) -> Array:
        driest = np.broadcast_to(self._limits.covered.min(axis=(0, 1)), self.drivers.count)
        return moisture.repeating_deficit(self.memory_after_cycle, driest)

    def year(self, kind: int, memory: Array) -> tuple[Array, Array]:
        limits = moisture.Limits(*(limit[kind, 0] for limit in self._limits))
        deficit = memory if self.settings.turn_of_year == "carry" else np.zeros_like(memory)
        deficits = np.empty((12, self.drivers.count))
        for month, covered in enumerate(self.drivers.covered[kind, :, 0].tolist()):
            deficit = deficits[month] = moisture.next_deficit(
                deficit, self._balance_mm[kind, month], covered, limits
            )
        return deficits, deficit

    def monthly_details(self, kinds: Array, conditions: Array) -> dict[str, Array]:
        onset, wilting = self._limits.onset[kinds], self._limits.wilting[kinds]
        return {
            "deficit_mm": conditions,
            "temperature_factor": equations.temperature_factor(self.drivers.temperature_c[kinds]),
            "moisture_factor": moisture.moisture_factor(conditions, onset, wilting, self._floor),
            "cover_factor": equations.cover_factor(self.drivers.covered[kinds]),
        }

    def _month_terms(self, kinds: Array, conditions: Array) -> tuple[Array, Array, Array]:
        """Where decomposed carbon goes, each pool's rate per month, and the month's inputs."""
        d, factors = self.drivers, self.monthly_details(kinds, conditions)
        speed = factors["temperature_factor"] * factors["moisture_factor"] * factors["cover_factor"]
        x = equations.co2_ratio(d.clay_percent[kinds])
        fate = {
            "co2": x / (x + 1),
            "bio": equations.BIO_SHARE / (x + 1),
            "hum": equations.HUM_SHARE / (x + 1),
        }
        share = d.plant_dpm_share[kinds]
        inputs = (
            d.plant_t_ha[kinds, ..., None] * by_pool(share, 1 - share, 0, 0)
            + d.fym_t_ha[kinds, ..., None] * np.array(equations.FYM_SHARES)
            + d.amendment_t_ha[kinds, ..., None] * d.amendment_shares[kinds]
        )
        rates = speed[..., None] * (np.array(self.settings.rates) / 12)
        return route_matrix(self.pools, dict.fromkeys(self.pools, fate)), rates, inputs

    def month_maps(self, kinds: Array, conditions: Array, decay: float) -> Array:
        routes, rates, inputs = self._month_terms(kinds, conditions)
        maps = step_matrix(routes, -np.expm1(-rates), inputs)
        if decay:
            maps[..., :CO2, :CO2] *= math.exp(-decay / 12)
        return maps

    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        return equations.pedotransfer_pools(total_t_ha, self.drivers.clay_percent[0, 0], iom_t_ha), 1.0

    def radiocarbon(self, carbon: Array, activity: Array) -> tuple[Array, Array]:
        age = radiocarbon.age_years(carbon, activity)
        return radiocarbon.delta14c_permil(age), age

    def notices(self) -> Iterator[Notice]:
        if self.settings.rates != RothCSettings().rates:
            rates = ", ".join(
                f"{p.upper()} {k:g}" for p, k in zip(self.pools, self.settings.rates, strict=True)
            )
            yield Kind.ASSUMPTION.warning(
                f"The rate constants are not RothC's standard ones: {rates} per year."
            )


class ContinuousRothC(RothC):
    """RothC as differential equations (Parshotam 1995), each month integrated exactly."""

    def month_maps(self, kinds: Array, conditions: Array, decay: float) -> Array:
        from scipy.linalg import expm

        change = flow_matrix(*self._month_terms(kinds, conditions))
        change[..., :CO2, :CO2] -= np.eye(len(self.pools)) * decay / 12
        maps = np.maximum(expm(change), 0)  # rounding can leave -1e-20 where the answer is 0
        maps[..., ONE, ONE] = 1
        return maps
