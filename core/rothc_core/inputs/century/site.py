"""A site as CENTURY sees it, and what it holds at the start."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

from ..fields import Field
from .units import Cm, Grams, Layers, Number, Parameters, Positive, Ratio, Share

Latitude = Annotated[float, Field("", "° north", -90, 90)]
Density = Annotated[float, Field("", "g/cm³", 0.01, 2.65)]
Acidity = Annotated[float, Field("", "", 1, 14)]
NutrientCount = Annotated[int, Field("", "", 1, 3, kind="whole")]
Affinity = Annotated[float, Field("", "", 0, 2)]
Fullness = Annotated[float, Field("", "", -1, 10)]


@dataclass(frozen=True, kw_only=True)
class Site(Parameters):
    """The defaults are those of a freely draining arable soil in Colorado State University's examples."""

    latitude: Latitude
    sand: Share
    silt: Share
    clay: Share
    rock: Share = 0
    bulk_density: Density
    ph: Acidity
    #: The long-term mean, which sets the lignin of the first litter.
    yearly_rain: Cm
    #: 1 for N, 2 for N and P, 3 for N, P and S. The others never limit anything.
    nutrients: NutrientCount = 1
    layers: Layers = 5
    #: For each layer, by volume. Without them, they are estimated from texture.
    field_capacity: tuple[Share, ...] = ()
    wilting_point: tuple[Share, ...] = ()
    drainage: Share = 1
    storm_flow: Share = 0.6
    base_flow: Share = 0.3
    rain_before_runoff: Cm = 8
    runoff: Share = 0.15
    #: g/m² a year without rain, and per cm of it.
    nitrogen_deposition: tuple[Number, ...] = (0.5, 0.02)
    sulphur_deposition: tuple[Number, ...] = (0, 0)
    #: The evapotranspiration (cm a year) above which soil organisms fix N, and the g/m² for each cm more.
    free_fixation: tuple[Number, ...] = (30, 0.01)
    sulphur_in_irrigation_mg_l: Number = 0
    phosphorus_affinity: Affinity = 1
    most_sorbed_phosphorus: Positive = 2

    def __post_init__(self) -> None:
        super().__post_init__()
        holds_water = all(
            full > dry for full, dry in zip(self.field_capacity, self.wilting_point, strict=True)
        )
        self._insist(holds_water, "field_capacity", "must be above the wilting point in every layer")
        self._insist(self.rock < 1, "rock", "must be less than 1")


@dataclass(frozen=True, kw_only=True)
class Matter(Parameters):
    carbon: Grams = 0
    nutrients: tuple[Grams, ...] = ()


@dataclass(frozen=True, kw_only=True)
class MatterByRatio(Parameters):
    carbon: Grams
    ratios: tuple[Ratio, ...]

    @property
    def nutrients(self) -> tuple[float, ...]:
        return tuple(self.carbon / ratio for ratio in self.ratios)


@dataclass(frozen=True, kw_only=True)
class Stocks(Parameters):
    """What a site holds when a run begins."""

    #: By the names in `models.century_full.accounts`. A pool that is not named is empty.
    pools: Mapping[str, Matter | MatterByRatio] = field(default_factory=dict, hash=False)
    #: It is shared between the structural and metabolic pools.
    surface_litter: Matter | MatterByRatio = field(default_factory=Matter)
    soil_litter: Matter | MatterByRatio = field(default_factory=Matter)
    #: For each nutrient, in each layer from the top.
    minerals: tuple[tuple[Number, ...], ...]
    #: For each layer: 0 at wilting point, 1 at field capacity.
    wetness: tuple[Fullness, ...]
    #: Of the surface and the soil structural pool, if `pools` has them.
    lignin: tuple[Share, ...] = (0, 0)
    snow: Cm = 0
    snow_liquid: Cm = 0
