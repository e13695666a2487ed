"""The quantities in a result: what each is called, and its unit."""

from __future__ import annotations

from typing import NamedTuple

from ..inputs.glossary import CARBON
from ..models.century_full.table import SINCE_JANUARY

CO2_PER_CARBON = 44 / 12
#: Totals closer than this count as the same.
SAME_T_HA = 5e-4


class Item(NamedTuple):
    label: str
    unit: str
    #: Items with the same axis title share an axis.
    axis: str
    #: A rate or input of one month, which says little unless every month is shown.
    monthly: bool = False

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def _carbon(label: str) -> Item:
    return Item(label, CARBON, f"Carbon ({CARBON})")


POOL_ITEMS = {
    **{f"{pool}_t_ha": _carbon(pool.upper()) for pool in ("dpm", "rpm", "bio", "hum", "iom")},
    **{
        f"{pool}_{layer}_t_ha": _carbon(f"{pool.upper()}, {layer}soil")
        for layer in ("top", "sub")
        for pool in ("fom", "hum", "rom")
    },
    **{
        f"{layer}_{pool}_t_ha": _carbon(f"{layer.title()} {pool}")
        for layer in ("surface", "soil")
        for pool in ("structural", "metabolic", "active")
    },
    "surface_slow_t_ha": _carbon("Surface slow"),
    "slow_t_ha": _carbon("Slow"),
    "passive_t_ha": _carbon("Passive"),
}

#: The pools that add up to total carbon. Surface litter and the subsoil are outside it.
POOLS_OF_TOTAL = [name for name in POOL_ITEMS if not name.startswith("surface_") and "_sub_" not in name]

_NITROGEN = "kg N/ha"
_FLOWS = {
    "production_t_ha": ("Production", CARBON),
    "grain_t_ha": ("Grain", CARBON),
    "removed_t_ha": ("Straw and forage removed", CARBON),
    "respiration_t_ha": ("Soil respiration", CARBON),
    "eroded_t_ha": ("Eroded carbon", CARBON),
    "n_leached_kg_ha": ("N leached", _NITROGEN),
    "n_gas_kg_ha": ("N lost as gas", _NITROGEN),
    "n2o_n_tier1_kg_ha": ("N2O-N, IPCC Tier 1 estimate", _NITROGEN),
}


def _flow(label: str, unit: str, *, monthly: bool) -> Item:
    """A month's flow, or its sum since January."""
    what, when = "Carbon" if unit == CARBON else "Nitrogen", "in the month" if monthly else "since January"
    return Item(
        f"{label} {when}" if monthly else label,
        f"{unit} a month" if monthly else f"{unit} a year",
        f"{what} {when} ({unit})",
        monthly,
    )


#: Those that only the whole of CENTURY has.
_OF_ECOSYSTEM = {
    "shoots_t_ha": Item("Biomass above ground", CARBON, f"Plant carbon ({CARBON})"),
    "roots_t_ha": Item("Root biomass", CARBON, f"Plant carbon ({CARBON})"),
    "dead_plants_t_ha": Item("Standing dead and dead wood", CARBON, f"Plant carbon ({CARBON})"),
    "soil_water_mm": Item("Soil water", "mm", "Soil water (mm)"),
    **{
        f"mineral_{letter.lower()}_kg_ha": Item(
            f"Mineral {letter}", f"kg {letter}/ha", "Mineral nutrient (kg/ha)"
        )
        for letter in "NPS"
    },
    **{name + SINCE_JANUARY: _flow(*words, monthly=False) for name, words in _FLOWS.items()},
    **{name: _flow(*words, monthly=True) for name, words in _FLOWS.items()},
    "fertiliser_n_kg_ha": _flow("Fertiliser N", _NITROGEN, monthly=True),
    "evapotranspiration_mm": Item("Evapotranspiration", "mm a month", "Water in the month (mm)", True),
    "soil_temperature_c": Item("Soil temperature", "°C", "Temperature (°C)", True),
}

ITEMS: dict[str, Item] = {
    "total_t_ha": _carbon("Total carbon"),
    **POOL_ITEMS,
    "subsoil_t_ha": _carbon("Subsoil carbon"),
    "extrapolated_t_ha": _carbon("Carbon extrapolated to depth"),
    "co2_t_ha": _carbon("Carbon lost as CO2"),
    "delta14c_permil": Item("Δ14C", "‰", "Δ14C (‰)"),
    "subsoil_delta14c_permil": Item("Subsoil Δ14C", "‰", "Δ14C (‰)"),
    "age_years": Item("Radiocarbon age", "years", "Radiocarbon age (years)"),
    **_OF_ECOSYSTEM,
    "plant_input_t_ha": Item("Plant input", f"{CARBON} a month", f"Input ({CARBON})", True),
    "manure_input_t_ha": Item("Manure input", f"{CARBON} a month", f"Input ({CARBON})", True),
    "deficit_mm": Item("Moisture deficit", "mm", "Deficit (mm)", True),
    "temperature_factor": Item("Temperature factor", "", "Rate factor", True),
    "moisture_factor": Item("Moisture factor", "", "Rate factor", True),
    "cover_factor": Item("Cover factor", "", "Rate factor", True),
    "rate_factor": Item("Management's rate factor", "", "Rate factor", True),
    "difference_t_ha": Item("Difference", CARBON, f"Difference ({CARBON})"),
}
