"""What is known of a crop or an amendment, and the ones that come with the program."""

from __future__ import annotations

import re
from dataclasses import astuple, dataclass, replace

from .glossary import Checked
from .management import SHARE_COLUMNS
from .problems import InputError


@dataclass(frozen=True)
class Allometry(Checked):
    """A crop in C-TOOL's terms (Taghizadeh-Toosi et al. 2014): alpha, delta, beta and xi."""

    harvest_index: float
    straw_ratio: float
    below_ground_share: float
    topsoil_share: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.straw_ratio > 1 / self.harvest_index - 1 + 1e-9:
            raise InputError(
                "That is more straw than the harvest index leaves. Lower one.", field="straw_ratio"
            )


@dataclass(frozen=True)
class Allocation(Checked):
    """A crop in the terms of Bolinder et al. 2007: where its carbon is, and how much of each part stays."""

    product_of_plant: float
    straw_of_plant: float
    root_of_plant: float
    exudate_of_plant: float
    product_returned: float = 0.0
    straw_returned: float = 1.0
    root_returned: float = 1.0
    exudate_returned: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if abs((total := sum(astuple(self)[:4])) - 1) > 0.011 or not self.product_of_plant:
            raise InputError(
                f"The four shares sum to {total:g}. They must sum to 1, with some product.",
                field="product_of_plant",
            )


@dataclass(frozen=True)
class Crop(Checked):
    """A crop and its usual season north of the equator. Sown in its month of harvest, it stands all year."""

    name: str
    sown: int
    harvested: int
    allometry: Allometry | None = None
    allocation: Allocation | None = None

    @property
    def is_harvested_wet(self) -> bool:
        """Whether its yield, as weighed, is mostly water."""
        return bool(
            re.search(r"(?i)potato|beet|swede|turnip|carrot|kale|silage|whole.?crop|grass", self.name)
        )

    @property
    def is_small_grain(self) -> bool:
        """Whether its straw is usually removed."""
        if self.allocation:
            return self.allocation.straw_returned < 1
        return bool(self.allometry and self.allometry.straw_ratio)


@dataclass(frozen=True)
class Amendment(Checked):
    """Manure or the like, undiluted. Without shares of its own it splits as farmyard manure does."""

    name: str
    dry_matter_percent: float
    carbon_percent: float
    amendment_dpm_share: float | None = None
    amendment_rpm_share: float | None = None
    amendment_bio_share: float | None = None
    amendment_hum_share: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.shares and abs(sum(self.shares) - 1) > 1e-6:
            raise InputError(
                f"The shares to DPM, RPM, BIO and HUM sum to {sum(self.shares):g}. They must sum to 1.",
                field=SHARE_COLUMNS[0],
            )

    @property
    def shares(self) -> list[float]:
        given = [getattr(self, name) for name in SHARE_COLUMNS]
        return [] if given == [None] * 4 else [share or 0.0 for share in given]


ALLOMETRIES = {
    "Winter wheat": Allometry(0.45, 0.55, 0.25, 0.7),
    "Spring barley": Allometry(0.45, 0.55, 0.17, 0.8),
    "Winter barley": Allometry(0.39, 0.55, 0.17, 0.7),
    "Rye": Allometry(0.38, 0.80, 0.25, 0.7),
    "Triticale": Allometry(0.38, 0.80, 0.25, 0.7),
    "Oat": Allometry(0.40, 0.60, 0.17, 0.8),
    "Whole-crop cereal": Allometry(0.75, 0, 0.17, 0.8),
    "Oilseed rape": Allometry(0.37, 0.90, 0.25, 0.7),
    "Grass and grass-clover": Allometry(0.70, 0, 0.45, 0.9),
    "Potato": Allometry(0.70, 0, 0.11, 0.8),
    "Sugar beet": Allometry(0.70, 0, 0.12, 0.8),
    "Swede": Allometry(0.70, 0, 0.12, 0.8),
    "Fodder beet": Allometry(0.70, 0.34, 0.12, 0.8),
    "Silage maize": Allometry(0.85, 0, 0.15, 0.8),
}

#: Of the straw, what stays when it is removed.
STUBBLE_SHARE = 0.15
# From Bolinder et al. 2007 and 2015, Keel et al. 2017 and Wüst-Galley et al. 2020, by way of SoilManageR.
_BARLEY = Allocation(0.451, 0.4, 0.09, 0.059, straw_returned=STUBBLE_SHARE)
_WHEAT = Allocation(0.322, 0.482, 0.118, 0.078, straw_returned=STUBBLE_SHARE)
_OAT = Allocation(0.319, 0.283, 0.241, 0.157, straw_returned=STUBBLE_SHARE)
_RYE = Allocation(0.335, 0.482, 0.11, 0.073, straw_returned=STUBBLE_SHARE)
_SORGHUM = Allocation(0.219, 0.656, 0.075, 0.05, straw_returned=STUBBLE_SHARE)
_BEET = Allocation(0.626, 0.357, 0.017, 0, root_returned=0.1, exudate_returned=0)
_POTATO = Allocation(0.739, 0.236, 0.025, 0, product_returned=0.08, root_returned=0.1, exudate_returned=0)
_BEAN = Allocation(0.258, 0.445, 0.147, 0.15)
_PEA = Allocation(0.263, 0.4, 0.041, 0.296)
_RAPESEED = Allocation(0.132, 0.528, 0.206, 0.134)
_SOYBEAN = Allocation(0.304, 0.455, 0.146, 0.095)
_GRAIN_MAIZE = Allocation(0.386, 0.387, 0.138, 0.089)
_SILAGE_MAIZE = Allocation(0.772, 0, 0.138, 0.09, product_returned=0.05)
_AUTUMN_SOWN, _SPRING_SOWN = 0.7, 0.8  # C-TOOL's topsoil shares

FALLOW = Crop("Fallow", 12, 12)
#: The seasons are ours, and typical of north-west Europe.
CROPS = (
    Crop("Winter wheat", 10, 8, ALLOMETRIES["Winter wheat"], _WHEAT),
    Crop("Spring wheat", 3, 8, None, _WHEAT),
    Crop("Durum wheat", 11, 7, None, _WHEAT),
    Crop("Winter barley", 9, 7, ALLOMETRIES["Winter barley"], _BARLEY),
    Crop("Spring barley", 3, 8, ALLOMETRIES["Spring barley"], _BARLEY),
    Crop("Winter oat", 10, 7, replace(ALLOMETRIES["Oat"], topsoil_share=_AUTUMN_SOWN), _OAT),
    Crop("Spring oat", 3, 8, ALLOMETRIES["Oat"], _OAT),
    Crop("Winter rye", 9, 7, ALLOMETRIES["Rye"], _RYE),
    Crop("Spring rye", 3, 8, replace(ALLOMETRIES["Rye"], topsoil_share=_SPRING_SOWN), _RYE),
    Crop("Triticale", 10, 8, ALLOMETRIES["Triticale"]),
    Crop("Whole-crop cereal", 3, 7, ALLOMETRIES["Whole-crop cereal"]),
    Crop("Grain maize", 4, 10, None, _GRAIN_MAIZE),
    Crop("Silage maize", 4, 9, ALLOMETRIES["Silage maize"], _SILAGE_MAIZE),
    Crop("Sorghum", 5, 10, None, _SORGHUM),
    Crop("Rice", 5, 9),
    Crop("Winter rapeseed", 8, 7, ALLOMETRIES["Oilseed rape"], _RAPESEED),
    Crop(
        "Spring rapeseed", 3, 8, replace(ALLOMETRIES["Oilseed rape"], topsoil_share=_SPRING_SOWN), _RAPESEED
    ),
    Crop("Sunflower", 4, 9, None, _SOYBEAN),
    Crop("Soybean", 5, 9, None, _SOYBEAN),
    Crop("Winter faba bean", 10, 8, None, _BEAN),
    Crop("Spring faba bean", 3, 8, None, _BEAN),
    Crop("Winter pea", 10, 7, None, _PEA),
    Crop("Spring pea", 3, 7, None, _PEA),
    Crop("Potato", 4, 9, ALLOMETRIES["Potato"], _POTATO),
    Crop("Sugar beet", 3, 10, ALLOMETRIES["Sugar beet"], _BEET),
    Crop("Fodder beet", 3, 10, ALLOMETRIES["Fodder beet"], _BEET),
    Crop("Swede", 4, 10, ALLOMETRIES["Swede"]),
    Crop("Grass and grass-clover", 12, 12, ALLOMETRIES["Grass and grass-clover"]),
    FALLOW,
)
#: Typical Swiss analyses (GRUD 2017), as compiled in SoilManageR 1.1.0.
AMENDMENTS = (
    Amendment("Dairy slurry", 9, 45.1),
    Amendment("Dairy manure", 21, 48.3),
    Amendment("Cattle slurry", 9, 41.9),
    Amendment("Cattle manure", 21, 42.8),
    Amendment("Horse manure", 35, 39.8),
    Amendment("Sheep or goat manure", 27, 42.9),
    Amendment("Pig slurry", 5, 41.7),
    Amendment("Pig manure", 27, 49.4),
    Amendment("Layer manure", 50, 38.3),
    Amendment("Broiler manure", 65, 39.2),
    Amendment("Turkey manure", 60, 38.6),
    Amendment("Solid digestate", 49, 16.1),
    Amendment("Liquid digestate", 13, 27.2),
    Amendment("Compost", 51, 24.3),
)
