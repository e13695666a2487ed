"""The glossary's entries for the whole of CENTURY: its settings, and what of its results can be measured."""

from __future__ import annotations

from ..fields import Field, choice
from .library import LIBRARY_FIELDS

_TEMPERATURE_HELP = "The month's mean of the daily values. Only CENTURY 4.7 uses it."
#: A sum is that from January to the month of the measurement.
MEASURABLE_FIELDS = {
    "production_t_ha_yr": Field("Production", "t C/ha a year", 0, 100),
    "grain_t_ha_yr": Field("Grain", "t C/ha a year", 0, 100),
    "respiration_t_ha_yr": Field("Soil respiration", "t C/ha a year", 0, 200),
    "eroded_t_ha_yr": Field("Eroded carbon", "t C/ha a year", 0, 200),
    "shoots_t_ha": Field("Biomass above ground", "t C/ha", 0, 3000),
    "roots_t_ha": Field("Root biomass", "t C/ha", 0, 3000),
    "soil_water_mm": Field("Soil water", "mm", 0, 10_000),
    "mineral_n_kg_ha": Field("Mineral N", "kg N/ha", 0, 20_000),
    "n_leached_kg_ha_yr": Field("N leached", "kg N/ha a year", 0, 20_000),
    "n_gas_kg_ha_yr": Field("N lost as gas", "kg N/ha a year", 0, 20_000),
    "n2o_n_tier1_kg_ha_yr": Field("N2O-N", "kg N/ha a year", -100, 2000),
}
CENTURY_FIELDS = {
    "min_c": Field("Minimum", "°C", -90, 60, _TEMPERATURE_HELP),
    "max_c": Field("Maximum", "°C", -90, 70, _TEMPERATURE_HELP),
    "ph": Field("Soil pH", "", 2, 11, "Of the topsoil, in water.", usual=(3.5, 9.5)),
    "daily_range_c": Field(
        "Daily range of temperature",
        "°C",
        0.1,
        35,
        "The usual maximum less the minimum, for weather that lacks them: about 8 near a cool sea, 14 far "
        "inland. It sets PET, so real minima and maxima in the weather are better.",
        usual=(3, 22),
    ),
    "land_before": choice(
        "Before the start",
        "The pools are spun up under this. With a measured total, they are then scaled to it.",
        history="The history's first ten years, repeated",
        grassland="Lightly grazed grassland",
        arable="Wheat without fertiliser or manure",
    ),
    "nitrogen_from_air_kg_ha": Field(
        "Nitrogen from the air",
        "kg N/ha a year",
        0,
        300,
        "Empty: 5, and 0.02 for each mm of rain up to 800.",
        usual=(0, 80),
    ),
    "soil_loss_t_ha": Field(
        "Soil lost by erosion", "t/ha a year", 0, 1000, "Spread evenly over each year.", usual=(0, 100)
    ),
    "productivity_factor": Field("Productivity", "×", 0.01, 40),
    **MEASURABLE_FIELDS,
    **LIBRARY_FIELDS,
}
