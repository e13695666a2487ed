"""The constants that hold for any plant and soil. The defaults are Colorado State University's of 1998.

Four numbers called a curve are those of `arctangent`: the midpoint's x and y, the range and the slope. Three
called a ratio's course are the C:nutrient ratio where the nutrient is absent, the ratio where it is ample,
and how much is ample.
"""

from __future__ import annotations

from dataclasses import dataclass

from .units import (
    Celsius,
    Factor,
    Flag,
    Grams,
    Number,
    Parameters,
    PerYear,
    Positive,
    Ratio,
    Share,
    SomeCm,
    SomeGrams,
)

Courses = tuple[tuple[Positive, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Constants(Parameters):
    # Soil layers, from the top
    layer_thickness: tuple[SomeCm, ...] = (15, 15, 15, 15, 30, 30, 30, 30)
    layer_uptake_weight: tuple[Factor, ...] = (0.8, 0.6, 0.4, 0.3, 0.2, 0.2, 0.2, 0.2)
    topsoil_depth_m: Positive = 0.2
    # Temperature and water
    pet_factor: Positive = 0.8
    interception_factor: Factor = 0.8
    bare_evaporation_factor: Factor = 0.8
    melting_point: Celsius = 0
    melt_per_degree_and_langley: Factor = 0.002
    litter_shading_weight: Factor = 0.4
    most_shading_biomass: Grams = 600
    shading_effect_on_maximum: Number = -0.0035
    shading_effect_on_minimum: Number = 0.004
    # Litter
    surface_absorbed_share: tuple[Share, ...] = (0, 0, 0.01)
    soil_absorbed_share: tuple[Share, ...] = (0.02, 0.02, 0.04)
    absorbing_carbon: SomeGrams = 100
    narrowest_absorbing_ratio: tuple[Ratio, ...] = (15, 150, 150)
    metabolic_share_without_lignin: Number = 0.85
    metabolic_share_per_lignin_to_nitrogen: Number = 0.013
    structural_ratio: tuple[Ratio, ...] = (200, 500, 500)
    # Rates of decay
    surface_structural_rate: PerYear = 3.9
    soil_structural_rate: PerYear = 4.9
    surface_metabolic_rate: PerYear = 14.8
    soil_metabolic_rate: PerYear = 18.5
    surface_active_rate: PerYear = 6
    soil_active_rate: PerYear = 7.3
    surface_slow_rate: PerYear = 0.2
    soil_slow_rate: PerYear = 0.2
    passive_rate: PerYear = 0.0045
    surface_lignin_effect: Number = 3
    soil_lignin_effect: Number = 3
    most_surface_structural: Grams = 5000
    most_soil_structural: Grams = 5000
    #: Without sand, and per unit of sand.
    texture_effect: tuple[Number, ...] = (0.25, 0.75)
    temperature_curve: tuple[Number, ...] = (15.4, 11.75, 29.7, 0.031)
    #: The ratios of water to PET at which air begins to lack and lacks most, and the factor on decay then.
    waterlogging: tuple[Number, ...] = (1.5, 3, 0.3)
    # Where decayed carbon goes
    lignin_respired: Share = 0.3
    surface_structural_respired: Share = 0.45
    soil_structural_respired: Share = 0.55
    surface_metabolic_respired: Share = 0.55
    soil_metabolic_respired: Share = 0.55
    surface_active_respired: Share = 0.6
    #: Without sand, and per unit of sand.
    soil_active_respired: tuple[Number, ...] = (0.17, 0.68)
    surface_slow_respired: Share = 0.55
    soil_slow_respired: Share = 0.55
    passive_respired: Share = 0.55
    #: Without clay, and per unit of clay.
    active_to_passive: tuple[Number, ...] = (0.003, 0.032)
    slow_to_passive: tuple[Number, ...] = (0.003, 0.009)
    waterlogging_effect_on_passive: Number = 5
    #: Without sand, and per unit of sand.
    active_leached: tuple[Number, ...] = (0.03, 0.12)
    flow_for_full_organic_leaching: SomeCm = 60
    # The ratios at which pools take up new matter
    surface_active_ratios: Courses = ((16, 10, 0.02), (200, 99, 0.0015), (150, 50, 0.0015))
    soil_active_ratios: Courses = ((14, 3, 2), (150, 30, 2), (200, 50, 2))
    soil_slow_ratios: Courses = ((20, 12, 2), (400, 100, 2), (400, 100, 2))
    passive_ratios: Courses = ((8, 6, 2), (200, 50, 2), (200, 50, 2))
    #: What the surface slow pool's ratio adds to its source's, the slope of that, and its least.
    surface_slow_ratios: tuple[tuple[Number, ...], ...] = ((12, 3, 5), (220, 5, 100), (220, 5, 100))
    # Mineral nutrients
    #: Without sand, and per unit of sand.
    mineral_leached: tuple[Number, ...] = (0.2, 0.7)
    mobility: tuple[Factor, ...] = (1, 0, 0.1)
    flow_for_full_mineral_leaching: SomeCm = 18
    mineralisation_gas_factor: Factor = 1
    mineral_gas_rate: PerYear = 0.02
    weathering_rate: tuple[PerYear, ...] = (0, 0.0001, 0.0005)
    release_rate: tuple[PerYear, ...] = (0, 0.0022, 0.2)
    binding_rate: tuple[PerYear, ...] = (0, 0, 2)
    occlusion_rate: PerYear = 0
    occluded_release_rate: PerYear = 0
    weathering_follows_texture: Flag = True
    weathering_curve: tuple[Number, ...] = (0.7, 0.0001, 0.00016, 2)
    release_follows_soil: Flag = True
    #: A pH and the monthly rate at it, twice.
    release_by_ph: tuple[Number, ...] = (6, 0.0008, 7.6, 0.015)
    release_per_sand: Number = 0.004
    # Plants
    nitrogen_available: Share = 0.9
    sulphur_available: Share = 0.5
    #: The share without mineral N, the share with ample, and how much is ample.
    phosphorus_available: tuple[Factor, ...] = (0.2, 0.4, 2)
    unreached_without_roots: Share = 0.8
    reach_per_root_mass: Factor = 0.015
    #: The ratio of water to PET at which growth stops, its rise with the water that the soil can hold, and
    #: the ratio at which water is ample.
    water_stress: tuple[Number, ...] = (0, 1, 0.8)
    water_that_halves_root_death: SomeCm = 5
    #: Without rain, and per cm of it.
    shoot_production_by_rain: tuple[Number, ...] = (-40, 7.7)
    root_production_by_rain: tuple[Number, ...] = (100, 7)
    grazing_effect_on_roots: Number = 0
    # Erosion
    erosion_enrichment: Factor = 2
    #: For the active, slow and passive pools, relative to the topsoil's.
    subsoil_reserve: tuple[Factor, ...] = (0.2, 0.4, 0.8)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._insist(self.waterlogging[0] < self.waterlogging[1], "waterlogging", "must begin below its end")
