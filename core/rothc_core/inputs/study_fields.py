"""The glossary's entries for field histories, soil samples and experiments."""

from __future__ import annotations

from collections.abc import Mapping

from .fields import Field, choice


def _month(label: str, help: str) -> Field:
    return Field(label, "", 1, 12, help, kind="whole")


def _fraction(label: str, help: str, low: float = 0, high: float = 1) -> Field:
    return Field(label, "", low, high, help, if_high="Give a fraction, not a percentage.")


#: The quantities that are a month of the year.
MONTH_FIELDS = (
    "month",
    "extra_fym_month",
    "fym_month",
    "sown",
    "harvested",
    "amendment_month",
    "nitrogen_month",
)
_PARTS = {"product": "the product", "straw": "straw or tops", "root": "roots", "exudate": "exudates"}

STUDY_FIELDS: Mapping[str, Field] = {
    # A row of a field history
    "plot": Field("Plot", kind="text"),
    "treatment": Field("Treatment", kind="text"),
    "last_year": Field("Last year", "", -20_000, 30_000, "For a row that holds for several years.", "whole"),
    "crop": Field("Crop", kind="text", help="Such as winter wheat, or fallow."),
    "straw": choice("Straw", "Stubble stays either way.", returned="Returned", removed="Removed"),
    "straw_added_t_ha": Field(
        "Straw added", "t/ha", 0, 200, "Straw that is brought in, besides the crop's own.", usual=(0, 25)
    ),
    "sown": _month("Sown in", "The soil is covered from the month after."),
    "harvested": _month("Harvested in", "The last month of cover."),
    "cover_crop": Field(
        "Cover crop",
        kind="text",
        help="After this harvest: yes or its name, until the next sowing; or its days.",
    ),
    "amendment": Field("Amendment", kind="text", help="Such as cattle manure, pig slurry or compost."),
    "amendment_fresh_t_ha": Field(
        "Fresh weight", "t/ha", 0, 1000, "Of the amendment, undiluted.", usual=(0, 200)
    ),
    "amendment_dry_t_ha": Field("Dry weight", "t/ha", 0, 1000, "Of the amendment.", usual=(0, 60)),
    "amendment_month": _month("Manure spread in", "Added straw goes in at harvest."),
    "tillage": choice(
        "Tillage",
        "Sets a rate factor: a published variant, not standard RothC.",
        conventional="Conventional",
        reduced="Reduced",
        none="None",
    ),
    "nitrogen_kg_ha": Field(
        "Nitrogen", "kg N/ha", 0, 5000, "In mineral fertiliser. Only CENTURY 4.7 uses it."
    ),
    "nitrogen_month": _month("Nitrogen spread in", "Empty: four months before harvest, but after sowing."),
    "grazing": Field(
        "Grazing", kind="text", help="Light or heavy, through the summer. Only CENTURY 4.7 uses it."
    ),
    # What is said once for a whole history
    "input_method": choice(
        "Carbon from yields",
        "Where a method lacks a crop, the other is used.",
        ctool="C-TOOL's allometry",
        bolinder="Bolinder et al. 2007",
    ),
    "straw_fate": choice(
        "The crop's own straw is",
        "For the rows that do not say.",
        removed="Removed",
        returned="Returned",
        usual="Removed for small-grain cereals, else returned",
    ),
    "moisture_percent": Field("Moisture of the yield", "%", 0, 99, usual=(1, 99), if_low="Is it a fraction?"),
    "straw_dry_matter_percent": Field(
        "Dry matter of added straw", "%", 1, 100, "100 if it is given as dry matter.", usual=(50, 100)
    ),
    "missing_yield": choice(
        "A missing yield is",
        "",
        mean="The mean for that crop on that plot",
        zero="Nothing: the crop failed",
    ),
    "autumn_manure": choice(
        "Manure after the month of harvest",
        "A row's year is that of its harvest.",
        after="Follows that harvest, in the row's year",
        before="Came before the crop, in the year before",
    ),
    # Soil samples
    "equivalent_mass": Field(
        "Equivalent soil mass",
        kind="flag",
        help="Compares like masses of soil, so that settling is not taken for a change in carbon.",
    ),
    "reference_mass_t_ha": Field(
        "Reference mass",
        "t/ha",
        10,
        50_000,
        "Of dry fine earth. Empty: the first sampling's mean to the depth.",
    ),
    # An experiment
    "role": choice(
        "Used for",
        "Validation plots never enter the fit.",
        calibration="Calibration",
        validation="Validation",
        unused="Nothing",
    ),
    "start_method": choice(
        "Start from",
        "An equilibrium is under the plot's first year of plant input and cover, without manure.",
        measured="The measured stock, split as at equilibrium",
        total="The measured stock, split by the model's rule",
        equilibrium="Equilibrium under the first year's plant input",
        pools="Given pools",
    ),
    "control": Field("Control", kind="text", help="The treatment that the others' differences are from."),
    "missing_weather": choice(
        "Weather that is missing",
        "",
        mean="Fill it with long-term monthly means",
    ),
    "leave_one_out": Field(
        "Also leave out each treatment in turn", kind="flag", help="Fits the others, and tests on that one."
    ),
    # Looking ahead
    "repeat_years": Field(
        "Years to repeat", "", 1, 200, "The management of so many last years goes on, in turn.", kind="whole"
    ),
    "future_weather": choice(
        "Weather after the record",
        "",
        means="The means of its last 20 years",
        repeated="Its last 20 years, repeated",
    ),
    "warming_per_decade_c": Field(
        "Warming trend",
        "°C a decade",
        -5,
        5,
        "Evaporation stays as it is.",
        usual=(-1, 1),
        if_high="Is it per century?",
    ),
    "rain_percent_per_decade": Field(
        "Rain trend", "% a decade", -50, 50, "Of each month's rain.", usual=(-15, 15)
    ),
    # A crop
    "harvest_index": _fraction("Harvest index", "C-TOOL: the product over all that is above ground.", 0.01),
    "straw_ratio": Field("Straw over product", "", 0, 20, "C-TOOL: straw that can be removed."),
    "below_ground_share": _fraction("Share below ground", "C-TOOL: roots and exudates.", 0, 0.95),
    "topsoil_share": _fraction("Of that, in topsoil", "C-TOOL: 0.7 autumn-sown, 0.8 spring-sown, 0.9 grass."),
    **{
        f"{part}_of_plant": _fraction(
            f"{part.title()} share", f"Bolinder: of the plant's carbon, that in {words}."
        )
        for part, words in _PARTS.items()
    },
    **{
        f"{part}_returned": _fraction(f"{part.title()} returned", f"Bolinder: how much of {words} stays.")
        for part, words in _PARTS.items()
    },
}
