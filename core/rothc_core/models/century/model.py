"""CENTURY's equations put together as a month's step."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...inputs.notices import Kind, Notice
from ...inputs.options import Options
from ...inputs.problems import InputError
from ..arrays import Array, by_pool
from ..drivers import Drivers, Kinds
from ..model import Model, transfer
from ..sites import refuse
from . import equations as eq
from .lignin import ON_ARRAYS, ON_NUMBERS, Litter, follow_year

SURFACE_STRUCTURAL, SURFACE_METABOLIC, SOIL_STRUCTURAL, SOIL_METABOLIC = range(4)
_LITTER = slice(4)  # those four, which alone have inputs
_STRUCTURAL = [SURFACE_STRUCTURAL, SOIL_STRUCTURAL]
_MOST_ROUNDS = 300


class Month(NamedTuple):
    #: The product of the factors for temperature and moisture.
    climate: Array
    sand: Array
    clay: Array
    #: The factor on the rates that tillage speeds, and the share of surface litter that it buries.
    tillage: Array
    buried: Array
    #: For each step and each structural pool: its lignin fraction, and the share of it that decomposes.
    lignin: Array
    structural_outflow: Array


class Century(Model[Month]):
    """The memory is, for the surface and the soil structural pool, its carbon and lignin: (2, 2, site)."""

    pools = eq.POOLS
    topsoil = ("soil_structural", "soil_metabolic", "soil_active", "slow", "passive")
    linear_in_inputs = False
    depth_cm = eq.DEPTH_CM
    split_method = "the proportions of CENTURY's steady state for this soil"

    def __init__(self, options: Options, drivers: Drivers) -> None:
        super().__init__(options, drivers)
        s = self.settings = options.century
        clay, silt = drivers.soils.clay_percent, drivers.soils.silt_percent
        if s.sand_percent is None:
            sand = np.maximum(np.where(np.isnan(silt), (100 - clay) / 2, 100 - clay - silt), 0)
        else:
            sand = np.full_like(clay, s.sand_percent)
        self._sand, self._clay = sand / 100, clay / 100
        refuse(
            np.broadcast_to((self._sand + self._clay > 1 + 1e-9).any(axis=(0, 1)), drivers.count),
            "Sand and clay add up to more than 100 %. Lower the sand in CENTURY's settings.",
        )
        self._tillage = np.where(drivers.tilled, s.tillage_factor, 1.0)
        self._buried = np.where(drivers.tilled, s.tillage_buried_share, 0.0)
        self._shoot = eq.split_residue(s.shoot_lignin_share, s.shoot_cn_ratio)
        self._root = eq.split_residue(s.root_lignin_share, s.root_cn_ratio)
        self._manure = eq.split_residue(s.manure_lignin_share, s.manure_cn_ratio)
        self._plain_months: list[list[tuple[float, Litter, Litter]]] = []

    def step(self, pools: Array, inputs: Array, month: Month, decay: float) -> tuple[Array, Array]:
        pools, respired = pools.copy(), np.zeros(pools.shape[1:])
        for surface, soil in ((SURFACE_STRUCTURAL, SOIL_STRUCTURAL), (SURFACE_METABOLIC, SOIL_METABOLIC)):
            buried = month.buried * pools[surface]
            pools[surface] -= buried
            pools[soil] += buried
        outflow = [
            np.minimum(1.0, eq.rate_a_step(k, month.climate))
            for k in eq.rate_constants(month.sand, month.tillage)
        ]
        added = inputs[_LITTER] / eq.STEPS_A_MONTH
        for lignin, structural in zip(month.lignin, month.structural_outflow, strict=True):
            outflow[SURFACE_STRUCTURAL], outflow[SOIL_STRUCTURAL] = structural
            routes = eq.routes(lignin[0], lignin[1], month.sand, month.clay)
            transfer(self.pools, pools, respired, outflow, routes)
            pools[_LITTER] += added
        return pools, respired

    def _split_litter(self, plant: Array | float, manure: Array | float) -> tuple[Array, Array]:
        """Inputs by pool, and the lignin in the two structural ones. Manure is worked into the soil."""
        roots = plant * self.settings.root_share
        shoots = plant - roots
        shoot = (1 - self._shoot.metabolic_share) * shoots
        root = (1 - self._root.metabolic_share) * roots
        dung = (1 - self._manure.metabolic_share) * manure
        inputs = by_pool(shoot, shoots - shoot, root + dung, roots + manure - root - dung, 0, 0, 0, 0)
        return inputs, by_pool(
            shoot * self._shoot.lignin, root * self._root.lignin + dung * self._manure.lignin
        )

    def litter(self, kinds: Kinds) -> tuple[Array, Array]:
        return self._split_litter(self.drivers.plant_t_ha(kinds), self.drivers.manure_t_ha(kinds))

    def inputs(self, kinds: Kinds) -> Array:
        return self.litter(kinds)[0]

    def _factors(self, kinds: Kinds) -> tuple[Array, Array]:
        """For temperature and for moisture."""
        d, s = self.drivers, self.settings
        return (
            eq.temperature_factor(d.temperature_c(kinds), s.temperature_curve),
            eq.moisture_factor(d.water_mm(kinds) + s.stored_water_mm, d.pet_mm(kinds)),
        )

    def months(self, kinds: Kinds, course: Array) -> Month:
        soil, climate = self.drivers.soil_of[kinds], np.multiply(*self._factors(kinds))
        lignin, outflow = course
        return Month(
            climate,
            self._sand[soil],
            self._clay[soil],
            self._tillage[kinds],
            self._buried[kinds],
            lignin,
            outflow,
        )

    def first_memory(self, pools: Array, deficit_mm: float) -> Array:
        lignin = np.array([[self._shoot.lignin], [self._root.lignin]])
        return np.stack(np.broadcast_arrays(pools[_STRUCTURAL], lignin), axis=1)

    def settled_memory(self) -> Array:
        memory = self.first_memory(np.zeros((len(self.pools), self.drivers.count)), 0.0)
        most = np.array([[np.inf], [1.0]])  # of carbon, and of a lignin fraction
        for _ in range(_MOST_ROUNDS):
            once = self.memory_after_cycle(memory)
            twice = self.memory_after_cycle(once)
            first, second = once - memory, twice - once
            moving = (np.abs(second) > 1e-13 * np.abs(twice) + 1e-100).any(axis=(0, 1))
            if not moving.any():
                break
            # The steps shrink geometrically, so jump to where they are heading (Aitken's method).
            shrink = np.divide(
                second, first, out=np.zeros_like(first), where=np.abs(first) > 1e-12 * np.abs(once)
            )
            jump = np.where((shrink > 0) & (shrink < 0.9999), shrink / np.maximum(1 - shrink, 1e-4), 0)
            memory = np.clip(twice + second * jump, twice / 2, most)
        refuse(
            moving,
            "CENTURY's litter reaches no equilibrium here: it is too cold or dry for this input to decay. "
            "Start from a measured total instead.",
        )
        return twice

    def _structural_litter(self, kinds: Kinds) -> tuple[Array, ...]:
        """A `Litter` for each month of these years, with a first axis for the two structural pools."""
        inputs, lignin = self.litter(kinds)
        k = eq.rate_constants(self._sand[self.drivers.soil_of[kinds]], self._tillage[kinds])
        rate = eq.rate_a_step(
            by_pool(k[SURFACE_STRUCTURAL], k[SOIL_STRUCTURAL]), np.multiply(*self._factors(kinds))
        )
        return inputs[_STRUCTURAL] / eq.STEPS_A_MONTH, lignin / eq.STEPS_A_MONTH, rate

    def remember(self, kind: int, memory: Array) -> tuple[Array, Array]:
        if self.drivers.count == 1:
            after, steps = follow_year(memory[..., 0].tolist(), self._months_in_numbers(kind), ON_NUMBERS)
            course = np.fromiter(steps, float, len(steps))
        else:
            added, lignin, rate = self._structural_litter(kind)
            surface, soil = (zip(added[pool], lignin[pool], rate[pool], strict=True) for pool in range(2))
            months = zip(self.drivers.month_by_month(self._buried[kind]), surface, soil, strict=True)
            after, steps = follow_year(memory, months, ON_ARRAYS)
            course = np.array(steps)
        by_step = course.reshape(12, 2, eq.STEPS_A_MONTH, 2, -1).transpose(3, 2, 1, 0, 4)
        return by_step, np.array(after).reshape(memory.shape)

    def _months_in_numbers(self, kind: int) -> list[tuple[float, Litter, Litter]]:
        if not self._plain_months:
            surface, soil = np.concatenate(self._structural_litter(self.drivers.kinds), axis=-1).tolist()
            years = zip(self._buried[..., 0].tolist(), surface, soil, strict=True)
            self._plain_months = [list(zip(*year, strict=True)) for year in years]
        return self._plain_months[kind]

    def split_total(self, total_t_ha: Array, iom_t_ha: Array) -> tuple[Array, float]:
        sand, clay, size = self._sand[0, 0], self._clay[0, 0], len(self.pools)
        rates = list(eq.rate_constants(sand, 1.0))
        rates[SURFACE_STRUCTURAL] *= np.exp(-eq.LIGNIN_EFFECT * self._shoot.lignin)
        rates[SOIL_STRUCTURAL] *= np.exp(-eq.LIGNIN_EFFECT * self._root.lignin)
        units = np.broadcast_to(np.eye(size)[..., None], (size, size, len(sand)))
        after, routes = units.copy(), eq.routes(self._shoot.lignin, self._root.lignin, sand, clay)
        transfer(self.pools, after, np.zeros(units.shape[1:]), rates, routes)
        inputs = self._split_litter(1.0, 0.0)[0]
        steady = np.linalg.solve(np.moveaxis(units - after, -1, 0), inputs[None, :, None])[..., 0].T
        return steady * (total_t_ha / self.total(steady)), 1.0

    def monthly_details(self, kinds: Kinds, course: Array) -> dict[str, Array]:
        return dict(zip(("temperature_factor", "moisture_factor"), self._factors(kinds), strict=True))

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
        yield from super().notices()
        yield Kind.MODEL.note(
            "This is CENTURY's soil carbon submodel alone: it has no plant growth, water budget or nutrient "
            "cycling, and no IOM or radiocarbon. Its total is for 0-20 cm, without surface litter. It takes "
            "air temperature for soil temperature and rain over PET for moisture, which both lower "
            "summer decay."
        )
        yield Kind.MODEL.note(
            "After 25 years of wheat, this submodel ends 19-25 % above CENTURY 4.7 itself with the "
            "exponential temperature curve, and 6-10 % with the arctangent. It also lacks that program's "
            "effect of pH and its surface slow pool, and puts manure in the soil, not on it.",
            "century_difference",
        )
        if self.settings.sand_percent is None and np.isnan(self.drivers.soils.silt_percent).any():
            yield Kind.ASSUMPTION.note(
                f"Sand is not given, so {100 * self._sand.flat[0]:.0f} % is assumed: half of the non-clay."
            )
        if self.drivers.has_amendments():
            yield Kind.MODEL.note("CENTURY treats other amendments as manure; their own shares are not used.")
        if depth := self.settings.extrapolate_to_cm:
            yield Kind.MODEL.note(
                f"The stock to {depth:g} cm is an extrapolation by the depth curve, not a simulation."
            )
