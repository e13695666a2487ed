"""Everything that a run of the whole of CENTURY needs, year by year."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .constants import Constants
from .operations import Addition, Cultivation, Fertiliser, Grazing, Harvest, Irrigation
from .plants import Herb, Tree
from .site import Site, Stocks


class Events(NamedTuple):
    """What happens in one month."""

    #: The plant from now on.
    plant: Herb | Tree | None = None
    sowing: bool = False
    growth_starts: bool = False
    #: This is the last month of growth.
    growth_ends: bool = False
    senescence: bool = False
    cultivation: Cultivation | None = None
    fertiliser: Fertiliser | None = None
    additions: tuple[Addition, ...] = ()
    grazing: Grazing | None = None
    harvest: Harvest | None = None
    irrigation: Irrigation | None = None
    soil_loss_kg_m2: float = 0.0


class Climate(NamedTuple):
    """Twelve months of weather. The temperatures are means of the daily extremes."""

    rain_cm: Sequence[float]
    minimum_c: Sequence[float]
    maximum_c: Sequence[float]


class Year(NamedTuple):
    climate: Climate
    #: The year after's, since a plant's roots depend on the rain of its first twelve months.
    next_rain_cm: Sequence[float]
    months: Sequence[Events]


class CO2Rise(NamedTuple):
    """CO2 changes evenly from the start of one year to that of another."""

    first_year: float
    first_ppm: float
    last_year: float
    last_ppm: float


@dataclass(frozen=True, kw_only=True)
class Schedule:
    constants: Constants
    site: Site
    stocks: Stocks
    #: The plant at the start. It does not grow until an event says so.
    plant: Herb | Tree
    first_year: int
    years: Sequence[Year]
    #: Without it, CO2 has no effect.
    co2: CO2Rise | None = None


class CenturyFolder(NamedTuple):
    """A schedule that was read from CENTURY's own files."""

    schedule: Schedule
    files: tuple[Path, ...]
    #: Those for which it asks for every month's results.
    monthly_years: tuple[int, ...]
