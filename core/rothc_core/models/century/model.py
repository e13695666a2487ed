"""CENTURY's equations put together as monthly maps."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...inputs.notices import Kind, Notice
from ...inputs.options import Options
from ...inputs.problems import InputError
from ..drivers import Array, Drivers, SiteError
from ..model import CO2, Model, by_pool, flow_matrix, route_matrix, step_matrix
from . import equations as eq

_STRUCTURAL = [0, 2]
_MOST_ROUNDS = 300


class Century(Model):
    """The memory is the carbon and lignin fraction of the two structural pools: (2, site, 2).

    The conditions are, for each step of each month, their lignin fractions and rates.
    """

    pools = eq.POOLS
    topsoil = ("soil_structural", "soil_metabolic", "soil_active", "slow", "passive")
    linear_in_inputs = False
    depth_cm = eq.DEPTH_CM
    split_method = "the proportions of CENTURY's steady state for this soil"

    def __init__(self, options: Options, drivers: Drivers) -> None:
        super().__init__(options, drivers)
        s = self.settings = options.century
        clay = drivers.clay_percent
        rest = np.where(np.isnan(drivers.silt_percent), (100 - clay) / 2, 100 - clay - drivers.silt_percent)
        self._sand = (np.maximum(rest, 0) if s.sand_percent is None else s.sand_percent + 0 * clay) / 100
        self._clay = clay / 100
        if (
            over := np.broadcast_to((self._sand + self._clay > 1 + 1e-9).any(axis=(0, 1)), drivers.count)
        ).any():
            reason = "Sand and clay add up to more than 100 %. Lower the sand in CENTURY's settings."
            raise SiteError(dict.fromkeys(np.flatnonzero(over).tolist(), reason))
        self._factors = {
            "temperature_factor": eq.temperature_factor(drivers.temperature_c, s.temperature_curve),
            "moisture_factor": eq.moisture_factor(drivers.water_mm + s.stored_water_mm, drivers.pet_mm),
        }
        self._climate = self._factors["temperature_factor"] * self._factors["moisture_factor"]
        self._tillage = np.where(drivers.tilled, s.tillage_factor, 1.0)
        self._buried = np.where(drivers.tilled, s.tillage_buried_share, 0.0)
        self._shoot = eq.split_residue(s.shoot_lignin_share, s.shoot_cn_ratio)
        self._root = eq.split_residue(s.root_lignin_share, s.root_cn_ratio)
        self._manure = eq.split_residue(s.manure_lignin_share, s.manure_cn_ratio)
        self._residue_lignin = np.array([self._shoot[1], self._root[1]])

    def _litter(self, plant: Array | float, manure: Array | float) -> tuple[Array, Array]:
        """Inputs by pool, and the lignin in the two structural ones. Manure is worked into the soil."""
        roots = plant * self.settings.root_share
        shoots = plant - roots
        shoot, root, dung = (
            (1 - residue[0]) * carbon
            for residue, carbon in ((self._shoot, shoots), (self._root, roots), (self._manure, manure))
        )
        inputs = by_pool(shoot, shoots - shoot, root + dung, roots + manure - root - dung, 0, 0, 0, 0)
        return inputs, by_pool(shoot * self._shoot[1], root * self._root[1] + dung * self._manure[1])

    def _step_litter(self, kinds: Array | int) -> tuple[Array, Array]:
        d = self.drivers
        manure = d.fym_t_ha[kinds] + d.amendment_t_ha[kinds]
        return self._litter(d.plant_t_ha[kinds] / eq.STEPS_A_MONTH, manure / eq.STEPS_A_MONTH)

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        return np.stack(np.broadcast_arrays(pools[:, _STRUCTURAL], self._residue_lignin))

    def settled_memory(self) -> Array:
        memory = self.first_memory(np.zeros((self.drivers.count, len(self.pools))), 0.0)
        for _ in range(_MOST_ROUNDS):
            once = self.memory_after_cycle(memory)
            twice = self.memory_after_cycle(once)
            first, second = once - memory, twice - once
            moving = (np.abs(second) > 1e-13 * np.abs(twice) + 1e-100).any(axis=(0, 2))
            if not moving.any():
                return twice
            # The steps shrink geometrically, so jump to where they are heading (Aitken's method).
            shrink = np.divide(
                second, first, out=np.zeros_like(first), where=np.abs(first) > 1e-12 * np.abs(once)
            )
            jump = np.where((shrink > 0) & (shrink < 0.9999), shrink / np.maximum(1 - shrink, 1e-4), 0)
            memory = np.clip(twice + second * jump, twice / 2, np.array([np.inf, 1.0])[:, None, None])
        reason = (
            "CENTURY's litter reaches no equilibrium here: it is too cold or dry for this input to decay. "
            "Start from a measured total instead."
        )
        raise SiteError(dict.fromkeys(np.flatnonzero(moving).tolist(), reason))

    def year(self, kind: int, memory: Array) -> tuple[Array, Array]:
        carbon, lignin = memory
        inputs, added_lignin = self._step_litter(kind)
        added = inputs[..., _STRUCTURAL]
        conditions = np.empty((12, eq.STEPS_A_MONTH, 2, *carbon.shape))
        constants = eq.structural_constants(self._tillage[kind])
        for month in range(12):
            fresh, fresh_lignin, climate = added[month], added_lignin[month], self._climate[kind, month]
            if buried := self._buried[kind, month, 0]:
                moved = by_pool(0, buried * carbon[:, 0])
                lignin = eq.mixed_lignin(lignin, carbon, moved * lignin[:, :1], moved)
                carbon = carbon + moved - moved[:, ::-1]
            for step in range(eq.STEPS_A_MONTH):
                lignin = eq.mixed_lignin(lignin, carbon, fresh_lignin, fresh)
                taking_part = eq.STRUCTURAL_CAP_T_HA / np.maximum(carbon, eq.STRUCTURAL_CAP_T_HA)
                rate = eq.structural_rate(lignin, constants[month]) * taking_part
                conditions[month, step, 0], conditions[month, step, 1] = lignin, rate
                carbon = carbon * (1 - eq.step_outflow(rate, climate)) + fresh
        return conditions, np.stack([carbon, lignin])

    def month_maps(self, kinds: Array, conditions: Array, decay: float) -> Array:
        sand, clay, buried = self._sand[kinds], self._clay[kinds], self._buried[kinds]
        burial = {
            "surface_structural": {"soil_structural": 1.0},
            "surface_metabolic": {"soil_metabolic": 1.0},
        }
        maps = step_matrix(route_matrix(self.pools, burial), by_pool(buried, buried, 0, 0, 0, 0, 0, 0))
        inputs = self._step_litter(kinds)[0]
        for step in range(eq.STEPS_A_MONTH):
            lignin, structural = conditions[:, :, step, 0], conditions[:, :, step, 1]
            outflow = eq.step_outflow(eq.rates(structural, sand, self._tillage[kinds]), self._climate[kinds])
            maps = step_matrix(eq.routes(lignin[..., 0], lignin[..., 1], sand, clay), outflow, inputs) @ maps
        return maps

    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        sand, clay, lignin = self._sand[0, 0], self._clay[0, 0], self._residue_lignin
        rates = eq.rates(eq.structural_rate(lignin, eq.structural_constants(1.0)), sand, 1.0)
        change = flow_matrix(eq.routes(lignin[0], lignin[1], sand, clay), rates, self._litter(1.0, 0.0)[0])
        steady = np.linalg.solve(-change[:, :CO2, :CO2], change[:, :CO2, -1:])[..., 0]
        return steady * (total_t_ha / self.total(steady))[:, None], 1.0

    def monthly_details(self, kinds: Array, conditions: Array) -> dict[str, Array]:
        return {name: factor[kinds] for name, factor in self._factors.items()}

    def derived(self, carbon: Array, activity: Array | None) -> dict[str, Array]:
        s = self.settings
        if s.extrapolate_to_cm is None:
            return {}
        surface = eq.surface_density(self.total(carbon), s.deep_carbon_g_cm3, s.depth_decline_per_cm)
        if (surface <= s.deep_carbon_g_cm3).any():
            raise InputError(
                "The depth curve needs more carbon in the top 20 cm than its density at depth "
                "would put there. "
                "Lower the carbon density at depth in CENTURY's settings."
            )
        stock = eq.stock_to_depth(s.extrapolate_to_cm, surface, s.deep_carbon_g_cm3, s.depth_decline_per_cm)
        return {"extrapolated_t_ha": stock}

    def notices(self) -> Iterator[Notice]:
        yield Kind.MODEL.note(
            "This is CENTURY's soil carbon submodel alone: it has no plant growth, water budget or nutrient "
            "cycling, and no IOM or radiocarbon. Its total is for 0-20 cm, without surface litter. It takes "
            "air temperature for soil temperature and rain over PET for moisture, which both lower "
            "summer decay."
        )
        if self.settings.sand_percent is None and np.isnan(self.drivers.silt_percent).any():
            yield Kind.ASSUMPTION.note(
                f"Sand is not given, so {100 * self._sand.flat[0]:.0f} % is assumed: half of the non-clay."
            )
        if self.drivers.amendment_t_ha.any():
            yield Kind.MODEL.note("CENTURY treats other amendments as manure; their own shares are not used.")
        if depth := self.settings.extrapolate_to_cm:
            yield Kind.MODEL.note(
                f"The stock to {depth:g} cm is an extrapolation by the depth curve, not a simulation."
            )
