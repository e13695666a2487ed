"""Measured soil carbon and radiocarbon."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .century.fields import MEASURABLE_FIELDS
from .glossary import Checked, check
from .notices import Notice, unique
from .problems import InputError
from .source import Sourced

#: The quantities that can be measured, each with the name of its error.
MEASURED = {"total_t_ha": "total_error_t_ha", "delta14c_permil": "delta14c_error_permil"}
#: Those too that only the whole of CENTURY gives. They have no errors.
COMPARED = (*MEASURED, *MEASURABLE_FIELDS)


@dataclass(frozen=True, kw_only=True)
class Measurement(Checked):
    """One sampling. It is paired with the model's state at the end of its month."""

    year: int
    month: int = 12
    total_t_ha: float | None = None
    total_error_t_ha: float | None = None
    delta14c_permil: float | None = None
    delta14c_error_permil: float | None = None
    note: str = ""
    production_t_ha_yr: float | None = field(default=None, repr=False)
    grain_t_ha_yr: float | None = field(default=None, repr=False)
    respiration_t_ha_yr: float | None = field(default=None, repr=False)
    eroded_t_ha_yr: float | None = field(default=None, repr=False)
    shoots_t_ha: float | None = field(default=None, repr=False)
    roots_t_ha: float | None = field(default=None, repr=False)
    soil_water_mm: float | None = field(default=None, repr=False)
    mineral_n_kg_ha: float | None = field(default=None, repr=False)
    n_leached_kg_ha_yr: float | None = field(default=None, repr=False)
    n_gas_kg_ha_yr: float | None = field(default=None, repr=False)
    n2o_n_tier1_kg_ha_yr: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if all(getattr(self, item) is None for item in COMPARED):
            raise InputError("A measurement needs total carbon or Δ14C. Enter one.", field="total_t_ha")

    def error_of(self, item: str) -> float | None:
        return getattr(self, MEASURED[item]) if item in MEASURED else None


class Layer(NamedTuple):
    """The carbon between two depths. What was not measured is NaN."""

    top_cm: float
    bottom_cm: float
    total_t_ha: float
    total_error_t_ha: float
    delta14c_permil: float
    delta14c_error_permil: float
    #: The mass of its fine earth.
    soil_t_ha: float = math.nan


class Names(NamedTuple):
    """Where a row belongs. What its sheet does not say is empty."""

    plot: str = ""
    treatment: str = ""
    replicate: str = ""


class Core(NamedTuple):
    """One sampling, layer by layer. `place` says where in its file it begins."""

    year: int
    month: int
    note: str
    place: str
    layers: Sequence[Layer]
    names: Names = Names()
    #: How many replicates it is the mean of.
    replicates: int = 1
    clay_percent: float | None = None


@dataclass(frozen=True, kw_only=True)
class Measurements(Sourced):
    """The samplings of one plot. `depth_cm` is the depth that the stocks are for, if it is known."""

    points: Sequence[Measurement] = ()
    depth_cm: float | None = None
    #: What the points were summed from, if the file gave layers.
    cores: Sequence[Core] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.depth_cm is not None:
            object.__setattr__(self, "depth_cm", check("depth_cm", self.depth_cm))
        object.__setattr__(self, "points", tuple(self.points))

    def of(self, item: str) -> list[Measurement]:
        """The points at which `item` was measured."""
        return [point for point in self.points if getattr(point, item, None) is not None]

    def _unlikely(self) -> Iterable[Notice]:
        return unique(doubt.about(str(point.year)) for point in self.points for doubt in point.doubts())

    def doubts(self) -> Iterator[Notice]:
        return iter(self._own_doubts)


@dataclass(frozen=True, kw_only=True)
class SoilSamples(Sourced):
    """A laboratory's sheet: every core of every plot, layer by layer. `soil_stocks` derives the points."""

    cores: Sequence[Core] = field(repr=False)
    #: False where the sheet gives stocks with no depth, so that they are taken to be for the model's.
    has_depths: bool = True

    @property
    def only_depth_cm(self) -> float | None:
        """The depth of the samples, if each is one and the same layer from the surface."""
        layers = {layer[:2] for core in self.cores for layer in core.layers}
        top, bottom = next(iter(layers), (0, None))
        return bottom if self.has_depths and len(layers) == 1 and not top else None

    def plots(self) -> list[str]:
        """Without plots, each treatment is one; without either, the one plot's name is empty."""
        return list(dict.fromkeys(core.names.plot or core.names.treatment for core in self.cores))
