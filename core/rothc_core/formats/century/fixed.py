"""`fix.100`: the constants."""

from __future__ import annotations

from ...inputs.century.constants import Constants
from ...inputs.problems import InputError
from .parameters import Entry, Names, each

_SINGLE = {
    "topsoil_depth_m": "EDEPTH",
    "pet_factor": "FWLOSS(4)",
    "interception_factor": "FWLOSS(1)",
    "bare_evaporation_factor": "FWLOSS(2)",
    "melting_point": "TMELT(1)",
    "melt_per_degree_and_langley": "TMELT(2)",
    "litter_shading_weight": "ELITST",
    "most_shading_biomass": "PMXBIO",
    "shading_effect_on_maximum": "PMXTMP",
    "shading_effect_on_minimum": "PMNTMP",
    "absorbing_carbon": "PABRES",
    "metabolic_share_without_lignin": "SPL(1)",
    "metabolic_share_per_lignin_to_nitrogen": "SPL(2)",
    "surface_structural_rate": "DEC1(1)",
    "soil_structural_rate": "DEC1(2)",
    "surface_metabolic_rate": "DEC2(1)",
    "soil_metabolic_rate": "DEC2(2)",
    "surface_active_rate": "DEC3(1)",
    "soil_active_rate": "DEC3(2)",
    "surface_slow_rate": "DEC5(1)",
    "soil_slow_rate": "DEC5(2)",
    "passive_rate": "DEC4",
    "surface_lignin_effect": "PLIGST(1)",
    "soil_lignin_effect": "PLIGST(2)",
    "most_surface_structural": "STRMAX(1)",
    "most_soil_structural": "STRMAX(2)",
    "lignin_respired": "RSPLIG",
    "surface_structural_respired": "PS1CO2(1)",
    "soil_structural_respired": "PS1CO2(2)",
    "surface_metabolic_respired": "PMCO2(1)",
    "soil_metabolic_respired": "PMCO2(2)",
    "surface_active_respired": "P1CO2A(1)",
    "surface_slow_respired": "P2CO2(1)",
    "soil_slow_respired": "P2CO2(2)",
    "passive_respired": "P3CO2",
    "waterlogging_effect_on_passive": "ANIMPT",
    "flow_for_full_organic_leaching": "OMLECH(3)",
    "flow_for_full_mineral_leaching": "MINLCH",
    "mineralisation_gas_factor": "VLOSSG",
    "mineral_gas_rate": "VLOSSE",
    "occlusion_rate": "PSECOC1",
    "occluded_release_rate": "PSECOC2",
    "weathering_follows_texture": "TEXEPP(1)",
    "release_follows_soil": "TEXESP(1)",
    "release_per_sand": "TEXESP(3)",
    "nitrogen_available": "FAVAIL(1)",
    "sulphur_available": "FAVAIL(3)",
    "unreached_without_roots": "RIINT",
    "reach_per_root_mass": "RICTRL",
    "water_that_halves_root_death": "DECK5",
    "grazing_effect_on_roots": "GREMB",
    "erosion_enrichment": "ENRICH",
}
_SEVERAL = {
    "texture_effect": ["PEFTXA", "PEFTXB"],
    "temperature_curve": each("TEFF(#)", 4),
    "waterlogging": each("ANEREF(#)", 3),
    "soil_active_respired": ["P1CO2A(2)", "P1CO2B(2)"],
    "active_to_passive": each("PS1S3(#)", 2),
    "slow_to_passive": each("PS2S3(#)", 2),
    "active_leached": each("OMLECH(#)", 2),
    "mineral_leached": each("FLEACH(#)", 2),
    "mobility": each("FLEACH(#)", 3, first=3),
    "weathering_curve": each("TEXEPP(#)", 4, first=2),
    "release_by_ph": each("PHESP(#)", 4),
    "phosphorus_available": each("FAVAIL(#)", 3, first=4),
    "water_stress": each("PPRPTS(#)", 3),
    "shoot_production_by_rain": ["AGPPA", "AGPPB"],
    "root_production_by_rain": ["BGPPA", "BGPPB"],
    "subsoil_reserve": each("LHZF(#)", 3),
}
_BY_LAYER = {"layer_thickness": "ADEP(#)", "layer_uptake_weight": "AWTL(#)"}
_BY_NUTRIENT = {
    "surface_absorbed_share": "DAMR(1,#)",
    "soil_absorbed_share": "DAMR(2,#)",
    "narrowest_absorbing_ratio": "DAMRMN(#)",
    "structural_ratio": "RCESTR(#)",
    "weathering_rate": "PPARMN(#)",
    "release_rate": "PSECMN(#)",
    "binding_rate": "PMNSEC(#)",
}
_THREE_BY_NUTRIENT = {
    "surface_active_ratios": "PCEMIC1",
    "soil_active_ratios": "VARAT1",
    "soil_slow_ratios": "VARAT22",
    "passive_ratios": "VARAT3",
    "surface_slow_ratios": "RAD1P",
}


def constants_in(fixed: Entry, layers: int, nutrients: int) -> Constants:
    fixed.refuse_unless("IDEF", [2], "any effect of moisture on decay but that of rain over PET")
    fixed.refuse_unless("NSNFIX", [0], "nitrogen fixation that follows the N:P ratio")
    fixed.refuse_unless("NTSPM", [4], "any number of decay steps a month but four")
    fixed.refuse_unless("P1CO2B(1)", [0], "an effect of sand on the respiration of surface microbes")
    if fixed[last := f"ADEP({layers})"] <= 0:
        raise InputError(
            f"{fixed.place(last)}: the site has {layers} layers (NLAYER), so this one needs a thickness. "
            "Give it one, or lower NLAYER."
        )
    names: dict[str, Names] = {**_SINGLE, **_SEVERAL}
    names |= {key: each(name, layers) for key, name in _BY_LAYER.items()}
    names |= {key: each(name, nutrients) for key, name in _BY_NUTRIENT.items()}
    for key, name in _THREE_BY_NUTRIENT.items():
        names[key] = [each(f"{name}(#,{nutrient})", 3) for nutrient in range(1, nutrients + 1)]
    return fixed.make(Constants, names)
