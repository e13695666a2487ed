"""The libraries of plants and operations: `crop.100`, `cult.100` and the like."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ...inputs.century.operations import Addition, Cultivation, Fertiliser, Grazing, Harvest, Irrigation
from ...inputs.century.plants import Herb, Tree
from ...inputs.century.units import Parameters
from ...inputs.problems import InputError, listing
from ..files import resolve
from .parameters import Entry, Names, each, read_entries


class _Library(NamedTuple):
    kind: type[Parameters]
    names: dict[str, Names]
    #: The nutrient's number takes the place of #.
    by_nutrient: dict[str, Names]
    #: For a parameter that turns on what is not simulated: the values that leave it off, and what it is.
    refused: Mapping[str, tuple[Sequence[float], str]]


_TEMPERATURE = ("best_temperature", "highest_temperature", "curve_below_best", "curve_above_best")
_PLANT: dict[str, Names] = dict(zip(_TEMPERATURE, each("PPDF(#)", 4), strict=True))
_NO_UPKEEP = ([0], "maintenance respiration")

_CROP = _Library(
    Herb,
    _PLANT
    | {
        "productivity": "PRDX(1)",
        "rooted_layers": "CLAYPG",
        "root_share_if_starved": "CFRTCN(1)",
        "root_share_if_fed": "CFRTCN(2)",
        "root_share_if_dry": "CFRTCW(1)",
        "root_share_if_moist": "CFRTCW(2)",
        "nitrogen_fixed_per_carbon": "SNFXMX(1)",
        "litter_mixing": "CMIX",
        "dead_matter_hinders_growth": "BIOFLG",
        "dead_carbon_that_halves_growth": "BIOK5",
        "seedling_growth": "PLTMRF",
        "shoot_carbon_at_full_canopy": "FULCAN",
        "root_rule": "FRTCINDX",
        "root_share_at_sowing": "FRTC(1)",
        "root_share_when_grown": "FRTC(2)",
        "time_until_grown": "FRTC(3)",
        "extra_root_share_if_dry": "FRTC(4)",
        "extra_root_share_if_starved": "FRTC(5)",
        "shoot_mass_when_grown": "BIOMAX",
        "shoot_lignin": "FLIGNI(1,1)",
        "shoot_lignin_by_rain": "FLIGNI(2,1)",
        "root_lignin": "FLIGNI(1,2)",
        "root_lignin_by_rain": "FLIGNI(2,2)",
        "highest_harvest_index": "HIMAX",
        "harvest_index_lost_to_drought": "HIWSF",
        "drought_counts_from": "HIMON(1)",
        "drought_counts_until": "HIMON(2)",
        "shoot_nitrogen_lost_as_gas": "VLOSSP",
        "shoot_death_in_drought": "FSDETH(1)",
        "shoot_death_at_senescence": "FSDETH(2)",
        "shoot_death_in_shade": "FSDETH(3)",
        "shoot_carbon_that_shades": "FSDETH(4)",
        "fall_of_standing_dead": "FALLRT",
        "root_death_in_drought": "RDR",
        "lowest_root_temperature": "RTDTMP",
        "co2_effect_on_growth": "CO2IPR(1)",
        "co2_effect_on_transpiration": "CO2ITR(1)",
        "co2_effect_on_roots": "CO2IRS(1)",
    },
    {
        "young_shoot_ratio_if_fed": "PRAMN(#,1)",
        "grown_shoot_ratio_if_fed": "PRAMN(#,2)",
        "young_shoot_ratio_if_starved": "PRAMX(#,1)",
        "grown_shoot_ratio_if_starved": "PRAMX(#,2)",
        "root_ratio_if_fed": "PRBMN(#,1)",
        "root_ratio_if_fed_by_rain": "PRBMN(#,2)",
        "root_ratio_if_starved": "PRBMX(#,1)",
        "root_ratio_if_starved_by_rain": "PRBMX(#,2)",
        "nutrient_share_in_grain": "EFRGRN(#)",
        "nutrient_share_withdrawn": "CRPRTF(#)",
        "co2_effect_on_ratio_if_fed": "CO2ICE(1,1,#)",
        "co2_effect_on_ratio_if_starved": "CO2ICE(1,2,#)",
    },
    {"FRTCINDX": ([2, 1, 0], "crops that develop by growing degree days")}
    | dict.fromkeys(["KMRSP(1)", *each("CKMRSPMX(#)", 2)], _NO_UPKEEP),
)
_TREE = _Library(
    Tree,
    _PLANT
    | {
        "productivity": "PRDX(2)",
        "rooted_layers": "TLAYPG",
        "root_share_if_starved": "TFRTCN(1)",
        "root_share_if_fed": "TFRTCN(2)",
        "root_share_if_dry": "TFRTCW(1)",
        "root_share_if_moist": "TFRTCW(2)",
        "nitrogen_fixed_per_carbon": "SNFXMX(2)",
        "litter_mixing": "TMIX",
        "deciduous": "DECID",
        "leafing_temperature": "TMPLFS",
        "leaf_fall_temperature": "TMPLFF",
        "lignin": each("WDLIG(#)", 5),
        "death": each("WOODDR(#)", 5),
        "leaf_death": each("LEAFDR(#)", 12),
        "wood_allocation": each("FCFRAC(#,2)", 3, first=3),
        "dead_wood_rates": each("DECW#", 3),
        "leaf_area_per_mass": "BTOLAI",
        "highest_leaf_area": "MAXLAI",
        "wood_carbon_at_half_leaf_area": "KLAI",
        "light_extinction": "LAITOP",
    },
    {
        "ratios_if_fed": [f"CERFOR(1,{part},#)" for part in range(1, 6)],
        "ratios_if_starved": [f"CERFOR(2,{part},#)" for part in range(1, 6)],
        "nutrient_share_withdrawn": "FORRTF(#)",
    },
    {
        "DECID": ([1, 0], "drought-deciduous trees"),
        "MAXLDR": ([1], "an effect of nitrogen on the death of leaves"),
    }
    | dict.fromkeys(["KMRSP(2)", *each("FKMRSPMX(#)", 5)], _NO_UPKEEP),
)
_CULTIVATION = {
    "shoots_left_standing_dead": "CULTRA(1)",
    "shoots_to_surface": "CULTRA(2)",
    "shoots_buried": "CULTRA(3)",
    "standing_dead_to_surface": "CULTRA(4)",
    "standing_dead_buried": "CULTRA(5)",
    "surface_litter_buried": "CULTRA(6)",
    "roots_killed": "CULTRA(7)",
    "effect_on_active_decay": "CLTEFF(1)",
    "effect_on_slow_decay": "CLTEFF(2)",
    "effect_on_passive_decay": "CLTEFF(3)",
    "effect_on_structural_decay": "CLTEFF(4)",
}
_GRAZING = {
    "shoots_eaten": "FLGREM",
    "standing_dead_eaten": "FDGREM",
    "carbon_returned": "GFCRET",
    "dung_lignin": "FECLIG",
    "effect_on_growth": "GRZEFF",
}
_HARVEST = {
    "takes_grain": "FLGHRV",
    "shoots_spared": "AGLREM",
    "roots_spared": "BGLREM",
    "straw_removed": "RMVSTR",
    "residue_left_standing": "REMWSD",
    "roots_harvested": "HIBG",
}
_IRRIGATION = {"rule": "AUIRRI", "amount": "IRRAMT", "amount_when_dry": "IRRAUT", "dry_below": "FAWHC"}
#: By the event that takes its option from it, which is also its file's name.
LIBRARIES = {
    "CROP": _CROP,
    "TREE": _TREE,
    "CULT": _Library(Cultivation, {**_CULTIVATION}, {}, {}),
    "FERT": _Library(Fertiliser, {"growth_kept_up": "AUFERT"}, {"amounts": "FERAMT(#)"}, {}),
    "GRAZ": _Library(
        Grazing, {**_GRAZING}, {"nutrients_returned": "GRET(#)", "returned_in_dung": "FECF(#)"}, {}
    ),
    "HARV": _Library(Harvest, {**_HARVEST}, {}, {}),
    "IRRI": _Library(Irrigation, {**_IRRIGATION}, {}, {}),
    "OMAD": _Library(
        Addition,
        {"carbon": "ASTGC", "lignin": "ASTLIG"},
        {"carbon_ratio": "ASTREC(#)"},
        {"OMADTYP": ([1], "compost, or other additions that bypass the litter")},
    ),
}


def _of_nutrient(names: Names, nutrient: int) -> Names:
    if isinstance(names, str):
        return names.replace("#", str(nutrient))
    return [_of_nutrient(name, nutrient) for name in names]


class Libraries:
    """The libraries in a folder. Each is read when it is first needed."""

    def __init__(self, folder: Path, nutrients: int) -> None:
        self._folder, self._nutrients = folder, range(1, nutrients + 1)
        self._libraries: dict[str, dict[str, Entry]] = {}
        self._made: dict[tuple[str, str], Any] = {}
        self.files: list[Path] = []

    def entry(self, event: str, code: str, place: str) -> Entry:
        """`place` is where the option is asked for."""
        name = f"{event.lower()}.100"
        if event not in self._libraries:
            self.files.append(path := needed_file(self._folder, name, place))
            self._libraries[event] = read_entries(path)
        if (entry := self._libraries[event].get(code.upper())) is None:
            known = listing(self._libraries[event]) or "none"
            raise InputError(
                f'{place}: {name} has no option "{code}". Add it, or use one that it has: {known}.'
            )
        return entry

    def option(self, event: str, code: str, place: str) -> Any:
        if (key := (event, code.upper())) not in self._made:
            entry, library = self.entry(event, code, place), LIBRARIES[event]
            for name, (allowed, what) in library.refused.items():
                entry.refuse_unless(name, allowed, what)
            names = dict(library.names)
            for field, pattern in library.by_nutrient.items():
                names[field] = [_of_nutrient(pattern, nutrient) for nutrient in self._nutrients]
            self._made[key] = entry.make(library.kind, names, name=entry.code)
        return self._made[key]


def needed_file(folder: Path, name: str, place: str) -> Path:
    if not (path := resolve(folder, name)).is_file():
        raise InputError(
            f"{place}: this needs {name}, which is not in {folder}. Put it there, or correct the name."
        )
    return path
