"""A site's `.100` file: its soil, its mean weather and what it holds at the start."""

from __future__ import annotations

from ...inputs.century.schedule import Climate
from ...inputs.century.site import Matter, MatterByRatio, Site, Stocks
from ...inputs.problems import InputError
from .parameters import Entry, Names, each
from .weather import SERIES, checked_climate

_SITE: dict[str, Names] = {
    "latitude": "SITLAT",
    "sand": "SAND",
    "silt": "SILT",
    "clay": "CLAY",
    "rock": "ROCK",
    "bulk_density": "BULKD",
    "ph": "PH",
    "yearly_rain": "+".join(each("PRECIP(#)", 12)),
    "nutrients": "NELEM",
    "layers": "NLAYER",
    "drainage": "DRAIN",
    "storm_flow": "STORMF",
    "base_flow": "BASEF",
    "rain_before_runoff": "PRECRO",
    "runoff": "FRACRO",
    "nitrogen_deposition": each("EPNFA(#)", 2),
    "free_fixation": each("EPNFS(#)", 2),
}
_FOR_PHOSPHORUS: dict[str, Names] = {"phosphorus_affinity": "PSLSRB", "most_sorbed_phosphorus": "SORPMX"}
_FOR_SULPHUR: dict[str, Names] = {
    "sulphur_deposition": each("SATMOS(#)", 2),
    "sulphur_in_irrigation_mg_l": "SIRRI",
}
#: Carbon, unlabelled and labelled, and its ratios to the nutrients.
_BY_RATIO = {
    "surface_active": ("SOM1CI(1,#)", "RCES1(1,#)"),
    "soil_active": ("SOM1CI(2,#)", "RCES1(2,#)"),
    "surface_slow": ("SOM2CI(1,#)", "RCES2(1,#)"),
    "slow": ("SOM2CI(2,#)", "RCES2(2,#)"),
    "passive": ("SOM3CI(#)", "RCES3(#)"),
}
_HERB = {"shoots": ("AGLCIS", "AGLIVE"), "roots": ("BGLCIS", "BGLIVE"), "standing_dead": ("STDCIS", "STDEDE")}
_TREE = {
    "leaves": ("RLVCIS", "RLEAVE"),
    "fine_roots": ("FRTCIS", "FROOTE"),
    "branches": ("FBRCIS", "FBRCHE"),
    "large_wood": ("RLWCIS", "RLWODE"),
    "coarse_roots": ("CRTCIS", "CROOTE"),
}
#: With the number of the tree's part.
_DEAD_WOOD = {
    "dead_branches": ("WD1CIS", 3),
    "dead_large_wood": ("WD2CIS", 4),
    "dead_coarse_roots": ("WD3CIS", 5),
}


def site_in(entry: Entry) -> Site:
    entry.refuse_unless("IVAUTO", [0], "starting pools that are estimated from climate and texture")
    entry.refuse_unless("SWFLAG", [1, 0], "estimates of field capacity other than Gupta and Larson's")
    site, names = entry.make(Site, _SITE), dict(_SITE)
    if abs((total := site.sand + site.silt + site.clay) - 1) > 0.03:
        raise InputError(f"{entry.place('SAND')}: sand, silt and clay sum to {total:g}. They must sum to 1.")
    if entry["SWFLAG"] == 0:
        names |= {
            "field_capacity": each("AFIEL(#)", site.layers),
            "wilting_point": each("AWILT(#)", site.layers),
        }
    for needed in (_FOR_PHOSPHORUS, _FOR_SULPHUR)[: site.nutrients - 1]:
        names |= needed
    return entry.make(Site, names)


def mean_climate(entry: Entry) -> Climate:
    names = [each(f"{name}(#)", 12) for name in ("PRECIP", "TMN2M", "TMX2M")]
    values = [[entry[name] for name in series] for series in names]
    return checked_climate(values, lambda kind, month: entry.place(names[SERIES.index(kind)][month]))


def _carbon(pattern: str) -> str:
    return "+".join(each(pattern, 2))


def stocks_in(entry: Entry, site: Site, tree: Entry | None) -> Stocks:
    """`tree` is the first tree, if it is a forest. The other system's plants take no part."""
    count = site.nutrients

    def by_ratio(carbon: str, ratios: str) -> MatterByRatio:
        return entry.make(MatterByRatio, {"carbon": _carbon(carbon), "ratios": each(ratios, count)})

    pools: dict[str, Matter | MatterByRatio] = {name: by_ratio(*names) for name, names in _BY_RATIO.items()}
    for name, (carbon, nutrients) in (_TREE if tree else _HERB).items():
        pools[name] = entry.make(
            Matter, {"carbon": _carbon(f"{carbon}(#)"), "nutrients": each(f"{nutrients}(#)", count)}
        )
    for name, (carbon, part) in _DEAD_WOOD.items():
        if tree:
            held = entry.make(Matter, {"carbon": _carbon(f"{carbon}(#)")}).carbon
            pools[name] = tree.make(
                MatterByRatio, {"ratios": each(f"CERFOR(3,{part},#)", count)}, carbon=held
            )
    if count > 1:
        pools["parent"] = entry.make(Matter, {"nutrients": each("PARENT(#)", count)})
        pools["secondary"] = entry.make(Matter, {"nutrients": each("SECNDY(#)", count)})
        (occluded,) = entry.make(Matter, {"nutrients": ["OCCLUD"]}).nutrients
        pools["occluded"] = Matter(nutrients=(0, occluded))
    layers = min(site.layers + 1, 10)
    names: dict[str, Names] = {
        "minerals": [each(f"MINERL(#,{nutrient})", layers) for nutrient in range(1, count + 1)],
        "wetness": each("RWCF(#)", site.layers),
        "snow": "SNOW",
        "snow_liquid": "SNLQ",
    }
    surface, soil = (by_ratio(f"CLITTR({place},#)", f"RCELIT({place},#)") for place in (1, 2))
    return entry.make(Stocks, names, pools=pools, surface_litter=surface, soil_litter=soil)
