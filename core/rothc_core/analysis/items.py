"""The quantities in a result: what each is called, and its unit."""

from __future__ import annotations

from typing import NamedTuple

from ..inputs.glossary import CARBON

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
    "slow_t_ha": _carbon("Slow"),
    "passive_t_ha": _carbon("Passive"),
}

#: The pools that add up to total carbon. Surface litter and the subsoil are outside it.
POOLS_OF_TOTAL = [name for name in POOL_ITEMS if not name.startswith("surface_") and "_sub_" not in name]

ITEMS: dict[str, Item] = {
    "total_t_ha": _carbon("Total carbon"),
    **POOL_ITEMS,
    "subsoil_t_ha": _carbon("Subsoil carbon"),
    "extrapolated_t_ha": _carbon("Carbon extrapolated to depth"),
    "co2_t_ha": _carbon("Carbon lost as CO2"),
    "delta14c_permil": Item("Δ14C", "‰", "Δ14C (‰)"),
    "subsoil_delta14c_permil": Item("Subsoil Δ14C", "‰", "Δ14C (‰)"),
    "age_years": Item("Radiocarbon age", "years", "Radiocarbon age (years)"),
    "plant_input_t_ha": Item("Plant input", f"{CARBON} a month", f"Input ({CARBON})", True),
    "manure_input_t_ha": Item("Manure input", f"{CARBON} a month", f"Input ({CARBON})", True),
    "deficit_mm": Item("Moisture deficit", "mm", "Deficit (mm)", True),
    "temperature_factor": Item("Temperature factor", "", "Rate factor", True),
    "moisture_factor": Item("Moisture factor", "", "Rate factor", True),
    "cover_factor": Item("Cover factor", "", "Rate factor", True),
    "rate_factor": Item("Management's rate factor", "", "Rate factor", True),
    "difference_t_ha": Item("Difference", CARBON, f"Difference ({CARBON})"),
}
