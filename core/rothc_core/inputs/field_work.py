"""What a diary says was done in a year, for a model that grows its own crops."""

from __future__ import annotations

from typing import NamedTuple

from .century.library import CenturyLibrary

COVER_CROP = "Cover crop"


class Planting(NamedTuple):
    """A crop while it is in the ground, from the month of sowing. Its name is empty if the diary has none."""

    crop: str
    #: How the soil is prepared for it: a key of the glossary's `tillage`, if the diary says.
    tillage: str | None = None
    stands_all_year: bool = False
    #: In the months that it is grazed, as the diary words it.
    grazing: str = ""


class Reaping(NamedTuple):
    """A harvest, or one cut of a crop that stands all year."""

    straw_removed: bool
    takes_whole_crop: bool
    #: As recorded. Where there are several cuts, the last has the year's.
    dry_yield_t_ha: float | None
    is_last: bool = True


class Dressing(NamedTuple):
    """Manure, straw or the like."""

    name: str
    carbon_t_ha: float
    is_straw: bool = False


class MonthsWork(NamedTuple):
    planting: Planting | None = None
    reaping: Reaping | None = None
    #: A crop that stands all year dies back for the winter.
    dies_back: bool = False
    #: Of a fallow, as for a Planting; empty where the diary does not say how.
    tillage: str | None = None
    nitrogen_kg_ha: float = 0.0
    dressings: tuple[Dressing, ...] = ()


class FieldWork(NamedTuple):
    months: tuple[MonthsWork, ...]
    library: CenturyLibrary
