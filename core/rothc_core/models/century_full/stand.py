"""What a month asks of the vegetation, be it a crop or a forest."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from ...inputs.century.plants import Plant
from ...inputs.century.schedule import Events
from .climate import Cover, Sky
from .growth import Roots
from .ledger import Ledger
from .water import Water

Kind = TypeVar("Kind", bound=Plant)


class Stand(ABC, Generic[Kind]):
    def __init__(self, ledger: Ledger, water: Water, plant: Kind) -> None:
        self.ledger, self.water, self.plant = ledger, water, plant
        self.roots = Roots(ledger)
        self.is_growing = False
        #: The lignin share of litter above ground, and below.
        self.lignin = (0.0, 0.0)
        self.co2_effect_on_transpiration = 1.0
        #: This month's potential growth in carbon, and the roots' share of it.
        self.potential = self.root_share = 0.0

    @abstractmethod
    def adapt(self, yearly_rain_cm: float, co2_ppm: float) -> None:
        """Called each January, and when the plant changes."""

    @abstractmethod
    def begin_month(self, last: Events, events: Events, last_soil_c: float, coming_rain_cm: float) -> None:
        """Start or stop growing."""

    @abstractmethod
    def cover(self) -> Cover:
        """As the soil's temperature sees it."""

    def cover_for_water(self, cover: Cover) -> Cover:
        return cover

    @abstractmethod
    def plan_growth(self, sky: Sky, irrigation_cm: float, soil_c: float, events: Events) -> None:
        """Set `potential` and `root_share`, from last month's stocks."""

    @abstractmethod
    def die_back(self, soil_c: float, moisture: float, events: Events) -> None:
        """The deaths that come before cultivation."""

    @abstractmethod
    def grow(self, sky: Sky, month: int, events: Events) -> None:
        """Actual growth, with any deaths of the same stage."""


def growth_kept_up(events: Events) -> float:
    return events.fertiliser.growth_kept_up if events.fertiliser else 0.0
