"""Every input quantity, under the one name that code, files and forms share."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .century.fields import CENTURY_FIELDS
from .fields import Field
from .figure_fields import FIGURE_FIELDS
from .map_fields import MAP_FIELDS
from .notices import Kind, Notice
from .problems import InputError, listing
from .study_fields import STUDY_FIELDS

MAX_YEARS = 20_000
MAX_PERIODS = 5_000

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

RATIO_PRESETS = {
    1.44: "Crops and improved grassland",
    0.67: "Unimproved grassland, scrub and savanna",
    0.25: "Deciduous or tropical woodland",
}

CARBON = "t C/ha"


def _choice(label: str, choices: Mapping[str, str], help: str = "") -> Field:
    return Field(label, kind="choice", choices=choices, help=help)


def _share(label: str, help: str = "") -> Field:
    return Field(label, "", 0, 1, help, if_high="Give a fraction, not a percentage.")


def _factor(label: str, help: str, usual: float = 20) -> Field:
    return Field(label, "×", 0, 1000, help, usual=(0, usual), if_high="Give a factor: 1.1 means 10 % more.")


def _input(label: str, usual: float, if_high: str, help: str) -> Field:
    return Field(label, CARBON, 0, 200, help, usual=(0, usual), if_high=if_high)


def _year(label: str, help: str = "") -> Field:
    return Field(label, "", -MAX_YEARS, 30_000, help, kind="whole")


def _spread(label: str, unit: str, high: float) -> Field:
    return Field(label, f"± {unit}", 0, high, "Every value within the range counts as equally likely.")


_FRESH = "Is it fresh weight? Give carbon: 35 t of fresh manure holds about 3 t C."
_POOLS = {
    "dpm": "decomposable plant material",
    "rpm": "resistant plant material",
    "bio": "microbial biomass",
    "hum": "humified organic matter",
}

FIELDS: dict[str, Field] = {
    "description": Field("Description", kind="text"),
    "label": Field("Label", kind="text", help="An optional name for the period."),
    "year": _year("Year"),
    "month": Field("Month", "", 1, 12, kind="whole"),
    "table": Field("Table number", "", 1, 1000, "Of several that stand one above another.", kind="whole"),
    # Weather and soil
    "temperature_c": Field(
        "Temperature",
        "°C",
        -70,
        60,
        "The month's mean air temperature.",
        usual=(-50, 40),
        if_high="Is it in kelvin or °F? Give °C.",
    ),
    "rain_mm": Field(
        "Rain",
        "mm",
        0,
        10_000,
        "The month's total.",
        usual=(0, 1500),
        if_high="Is it in tenths of a millimetre?",
    ),
    "evaporation_mm": Field(
        "Evaporation",
        "mm",
        -10_000,
        3000,
        "The month's total.",
        usual=(0, 700),
        if_low="Negative evaporation adds water to the soil; check the sign.",
        if_high="Is it in tenths of a millimetre?",
    ),
    "evaporation_kind": _choice(
        "Evaporation is",
        {"open_pan": "Open-pan evaporation", "pet": "Potential evapotranspiration (PET)"},
        "The model multiplies open-pan evaporation by 0.75 and takes PET (also called ET0) as it is. "
        "Mixing them up can change the result by a third.",
    ),
    "evaporation_estimated": Field(
        "The evaporation is an estimate from temperature",
        kind="flag",
        help="Results then say so, and give it a wider range of uncertainty.",
    ),
    "latitude_deg": Field("Latitude", "° north", -90, 90, "Negative south of the equator."),
    "clay_percent": Field(
        "Clay",
        "%",
        0,
        100,
        "Particles under 2 µm, by mass.",
        usual=(1, 100),
        if_low="Is it a fraction? Give per cent.",
        if_high="Is it in g/kg? Divide by 10.",
    ),
    "depth_cm": Field(
        "Sampling depth",
        "cm",
        0.01,
        300,
        "Thickness of the layer that the carbon stock is for.",
        usual=(2, 30),
        if_low="Is it in metres?",
        if_high="RothC is meant for topsoil.",
    ),
    "silt_percent": Field(
        "Silt",
        "%",
        0.1,
        100,
        "Only the dryland moisture options need it.",
        usual=(1, 100),
        if_low="Is it a fraction?",
        if_high="Is it in g/kg? Divide by 10.",
    ),
    "bulk_density_g_cm3": Field(
        "Bulk density",
        "g/cm³",
        0.1,
        2.65,
        "Of dry soil.",
        usual=(0.5, 2),
        if_high="Is it in kg/m³? Divide by 1000.",
    ),
    "organic_carbon_percent": Field(
        "Organic carbon",
        "%",
        0.01,
        60,
        "By mass of dry soil.",
        usual=(0, 12),
        if_high="Is it in g/kg, or is the soil a peat?",
    ),
    "stones_percent": Field("Stones", "% by volume", 0, 99),
    # Land management
    "plant_t_ha": _input(
        "Plant input",
        15,
        "Is it dry matter, or kg/ha?",
        "Carbon from roots, stubble and exudates that enters the soil in the month.",
    ),
    "fym_t_ha": _input(
        "Farmyard manure", 15, _FRESH, "Carbon in farmyard manure (FYM), not its fresh weight."
    ),
    "covered": Field("Soil cover", kind="flag", help="Type 1 where plants are growing and 0 for bare soil."),
    "irrigation_mm": Field("Irrigation", "mm", 0, 5000, "Added to the month's rain.", usual=(0, 600)),
    "amendment_t_ha": _input("Other amendment", 15, _FRESH, "Carbon in compost, slurry or the like."),
    **{
        f"amendment_{pool}_share": _share(f"Share to {pool.upper()}", "The four shares sum to 1.")
        for pool in _POOLS
    },
    "plant_dpm_share": _share("Plant share to DPM", "Replaces the scenario's DPM/RPM ratio, month by month."),
    "subsoil_plant_t_ha": _input(
        "Subsoil roots", 15, "", "Plant carbon entering 25-100 cm. Only C-TOOL uses it."
    ),
    "tilled": Field(
        "Tillage",
        kind="flag",
        help="1 in a month with tillage. Only CENTURY's soil organic matter model uses it.",
    ),
    "rate_factor": Field(
        "Rate factor",
        "×",
        0,
        10,
        "Multiplies RothC's rate of decomposition. 1 is the standard model.",
        usual=(0.1, 3),
        if_high="Give a factor: 0.95 means 5 % slower.",
    ),
    "flooded": Field(
        "Flooded", kind="flag", help="RothC's soil has no moisture deficit while it is flooded."
    ),
    # Scenario
    "first_year": _year("Start year", "The first year to run. The starting state is the December before."),
    "years": Field("Number of years", "", 1, MAX_YEARS, kind="whole"),
    "monthly_years": Field(
        "Years of monthly output",
        "",
        0,
        MAX_YEARS,
        kind="whole",
        help="Every month of this many years, from the period's start, is reported and plotted.",
    ),
    "dpm_rpm_ratio": Field(
        "DPM/RPM ratio", "", 0, 1000, "How readily the plant material decomposes.", usual=(0.05, 10)
    ),
    "plant_factor": _factor("Plant input factor", "Multiplies the plant input of the land management file."),
    "input_factor": _factor("Input factor", "Multiplies the plant input of every period after the start."),
    "manure_factor": _factor("Manure factor", "Multiplies farmyard manure and other amendments."),
    "rain_factor": _factor("Rain factor", "Multiplies each month's rain.", 4),
    "extra_fym_t_ha": _input("Extra manure each year", 15, _FRESH, "Farmyard manure on top of the file's."),
    "extra_fym_month": Field("Month of extra manure", "", 1, 12, kind="whole"),
    "temperature_offset_c": Field(
        "Warming", "°C", -50, 50, "Added to each month. Evaporation stays as it is."
    ),
    "repeat_weather": Field("Repeat the series in years that it lacks", kind="flag"),
    "scale_periods": Field(
        "Scale the periods' plant inputs by the same factor",
        kind="flag",
        help="Then carrying on with the same management keeps the carbon steady.",
    ),
    "total_t_ha": Field(
        "Total carbon",
        CARBON,
        0.001,
        3000,
        "Measured organic carbon down to the sampling depth.",
        usual=(5, 200),
        if_low="Is it % C? Give the stock in t C/ha.",
        if_high="RothC is not meant for peat; check the units and the depth.",
    ),
    "iom_t_ha": Field("IOM", CARBON, 0, 1000, "Inert organic matter, which never decomposes.", usual=(0, 60)),
    **{
        f"{pool}_t_ha": Field(pool.upper(), CARBON, 0, 3000, f"Carbon in {name}.")
        for pool, name in _POOLS.items()
    },
    **{
        f"{pool}_age_years": Field(
            f"{pool.upper()} radiocarbon age",
            "years",
            -10_000,
            100_000,
            "0 is modern carbon. Negative after the bomb tests.",
        )
        for pool in _POOLS
    },
    "deficit_mm": Field("Moisture deficit", "mm", -3000, 0, "At the start: 0 for soil at field capacity."),
    "percent_modern": Field(
        "Radiocarbon", "% modern", 0, 300, usual=(20, 250), if_low="Is it a fraction, or Δ14C?"
    ),
    "delta14c_permil": Field(
        "Δ14C", "‰", -999, 2000, usual=(-800, 2000), if_low="Was it a fraction modern? Give that × 100."
    ),
    "total_error_t_ha": Field(
        "Error of carbon", f"± {CARBON}", 0, 3000, "Drawn as a bar, and weights a fit."
    ),
    "delta14c_error_permil": Field("Error of Δ14C", "± ‰", 0, 2000, "Drawn as a bar, and weights a fit."),
    "area_ha": Field("Area", "ha", 0, 2e10),
    "model": _choice(
        "Model",
        {
            "rothc": "RothC-26.3",
            "rothc-continuous": "RothC, continuous form",
            "ctool": "C-TOOL",
            "century": "CENTURY soil organic matter",
            "century-full": "CENTURY 4.7",
        },
    ),
    # RothC
    "turn_of_year": _choice(
        "At the turn of the year",
        {
            "carry": "Carry the moisture deficit on (current official code)",
            "reset": "Reset the deficit each January (Windows program)",
        },
        "Matters only where the soil is still dry in December.",
    ),
    "moisture": _choice(
        "Moisture function",
        {
            "standard": "Standard",
            "dryland": "Dryland: covered soil dries to 1000 bar",
            "dryland_wilting": "Dryland: covered soil dries to wilting point",
        },
        "The dryland functions (Farina et al. 2013) need silt, bulk density and organic carbon.",
    ),
    "bare_drying": _choice(
        "Bare soil dries", {"standard": "Part way (standard)", "wilting": "To wilting point"}
    ),
    "moisture_floor": _share(
        "Lowest moisture factor", "For the dryland functions; the standard one uses 0.2."
    ),
    **{
        f"k_{pool}_per_year": Field(f"{pool.upper()} rate constant", "per year", 1e-5, 100) for pool in _POOLS
    },
    # C-TOOL
    "parameter_set": _choice(
        "Parameters",
        {"aarhus": "Later Aarhus values", "paper": "2014 paper"},
        "The sets differ in the rate of HUM and in its share at the start.",
    ),
    "soil_cn_ratio": Field(
        "Soil C/N ratio", "", 1, 200, "Above 10.85 it moves starting carbon from HUM to ROM."
    ),
    "subsoil_input_ratio": Field(
        "Subsoil input per unit of topsoil input",
        "",
        0,
        10,
        "Used where the land management has no subsoil column.",
    ),
    "topsoil_hum_share": _share("HUM share of topsoil at the start", "Empty: as in the parameter set."),
    "subsoil_hum_share": _share("HUM share of subsoil at the start", "Empty: as in the parameter set."),
    "manure_hum_share": _share("Share of manure entering HUM", "Empty: worked out from clay."),
    # CENTURY
    "sand_percent": Field(
        "Sand",
        "%",
        0,
        100,
        "Empty: what clay and silt leave. Without silt, CENTURY's soil organic matter alone takes half the "
        "non-clay.",
    ),
    "root_share": _share("Share of plant input below ground"),
    **{
        f"{kind}_lignin_share": Field(f"Lignin in {name}", "fraction", 0, 0.8, if_high="Give a fraction.")
        for kind, name in (("shoot", "shoots"), ("root", "roots"), ("manure", "manure"))
    },
    **{
        f"{kind}_cn_ratio": Field(f"C/N ratio of {name}", "", 1, 1000)
        for kind, name in (("shoot", "shoots"), ("root", "roots"), ("manure", "manure"))
    },
    "temperature_curve": _choice(
        "Temperature curve",
        {
            "exponential": "Exponential (version 4.0)",
            "bell": "Bell (earlier versions)",
            "arctangent": "Arctangent (from 2001)",
        },
    ),
    "stored_water_mm": Field(
        "Stored soil water", "mm", 0, 500, "Plant-available water added to each month's rain."
    ),
    "tillage_factor": Field("Decay in a month with tillage", "×", 1, 20),
    "tillage_buried_share": _share("Surface litter buried by tillage"),
    "extrapolate_to_cm": Field("Extrapolate the stock down to", "cm", 1, 300, "Empty: no extrapolation."),
    "depth_decline_per_cm": Field("Decline of carbon with depth", "per cm", 1e-4, 5),
    "deep_carbon_g_cm3": Field("Carbon density at depth", "g/cm³", 0, 0.5),
    # What a farmer knows
    "yield_t_ha": Field("Yield", "t/ha as harvested", 0, 300),
    "fresh_weight_t_ha": Field("Fresh weight", "t/ha", 0, 1000),
    "dry_matter_percent": Field("Dry matter", "%", 0.1, 100, usual=(1, 100), if_low="Is it a fraction?"),
    "carbon_percent": Field(
        "Carbon in dry matter", "%", 0.1, 100, usual=(1, 100), if_low="Is it a fraction?"
    ),
    "fym_month": Field("Month of manure", "", 1, 12, kind="whole"),
    "fym_every_years": Field(
        "Years between dressings", "years", 1, 100, "1 is every year, 3 every third.", kind="whole"
    ),
    # Uncertainty
    "carbon_range_percent": _spread("Starting carbon", "%", 90),
    "clay_range_percent": _spread("Clay", "%", 100),
    "plant_range_percent": _spread("Plant input", "%", 100),
    "manure_range_percent": _spread("Manure", "%", 100),
    "rain_range_percent": _spread("Rain", "%", 100),
    "evaporation_range_percent": _spread("Evaporation", "%", 100),
    "temperature_range_c": _spread("Temperature", "°C", 10),
    "runs": Field("Number of runs", "", 20, 100_000, kind="whole"),
    "seed": Field("Random seed", "", 0, 2**32 - 1, "The same seed gives the same draws.", kind="whole"),
}
FIELDS["sample_depth_cm"] = FIELDS["depth_cm"]
FIELDS |= STUDY_FIELDS
FIELDS |= MAP_FIELDS
FIELDS |= FIGURE_FIELDS
FIELDS |= CENTURY_FIELDS


def check(name: str, value: Any) -> Any:
    """`value` as a valid value of the named quantity."""
    try:
        return FIELDS[name].check(value)
    except InputError as error:
        error.field = name
        raise


def month_label(index: int, first_year: int | None = None) -> str:
    """The month that stands `index` months after the first January."""
    name = MONTHS[index % 12]
    return name if first_year is None else f"{name} {first_year + index // 12}"


def check_months(name: str, values: Iterable[Any], first_year: int | None = None) -> tuple[Any, ...]:
    """Monthly values of the named quantity: twelve, or whole years of them from `first_year`."""
    field, checked = FIELDS[name], list(values)
    try:
        if not field.takes_as_they_are(checked):
            for row, value in enumerate(checked):
                checked[row] = field.check(value)
    except InputError as error:
        raise InputError(f"{month_label(row, first_year)}: {error}", field=name, row=row) from None
    is_whole_years = len(checked) >= 12 and len(checked) % 12 == 0
    if not is_whole_years or (first_year is None and len(checked) != 12):
        raise InputError(f"{field.label} has {len(checked)} values. Give twelve for each year.", field=name)
    return tuple(checked)


def monthly_doubts(name: str, values: Iterable[float], first_year: int | None = None) -> Iterator[Notice]:
    """One doubt that covers all unlikely values in a monthly column."""
    low, high = FIELDS[name].usual
    odd = [(index, value) for index, value in enumerate(values) if value < low or value > high]
    if odd:
        months = listing((month_label(index, first_year) for index, _ in odd), 4)
        yield from (
            dataclasses.replace(doubt, text=f"{months}: {doubt.text}")
            for doubt in value_doubts(**{name: odd[0][1]})
        )


def value_doubts(**values: Any) -> Iterator[Notice]:
    """Warnings about those of some named values that are possible but unlikely."""
    for name, value in values.items():
        if FIELDS[name].kind == "number" and (doubt := FIELDS[name].doubt(value)):
            yield Kind.UNLIKELY.warning(doubt, f"{name}_{'low' if value < FIELDS[name].usual[0] else 'high'}")


@dataclasses.dataclass(frozen=True)
class Checked:
    """Base of the values whose single-valued fields are checked against the glossary."""

    def _glossary_fields(self) -> Iterator[tuple[str, Any]]:
        for field in dataclasses.fields(self):
            value = getattr(self, field.name)
            if field.name in FIELDS and not (value is None and field.default is None):
                yield field.name, value

    def __post_init__(self) -> None:
        for name, value in self._glossary_fields():
            object.__setattr__(self, name, check(name, value))

    def doubts(self) -> Iterator[Notice]:
        """Warnings about values that are possible but unlikely."""
        return value_doubts(**dict(self._glossary_fields()))
