"""One plot's land management, calendar year by calendar year."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .glossary import check, monthly_doubts
from .history import History
from .management import Management
from .notices import Kind, Notice
from .problems import InputError
from .source import Sourced
from .weather import Weather


@dataclass(frozen=True, kw_only=True)
class ManagementSeries(Sourced):
    """A Management for each year from `first_year`. A period matches it by calendar year."""

    first_year: int
    years: Sequence[Management]
    plot: str = field(default="", compare=False)
    #: The field history that it was worked out from, if any.
    history: History | None = field(default=None, compare=False, repr=False)
    #: Whether crops' usual seasons went into it, which depend on the hemisphere.
    has_usual_seasons: bool = field(default=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_year", check("first_year", self.first_year))
        object.__setattr__(self, "years", tuple(self.years))
        if not self.years:
            raise InputError("A series of land management needs at least one year.")

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.years) - 1

    @property
    def name(self) -> str:
        return f"{super().name}, plot {self.plot}" if self.plot else super().name

    def of(self, year: int) -> Management:
        return self.years[year - self.first_year]

    def hemisphere_doubts(self, weather: Weather) -> Iterator[Notice]:
        if self.history is None or not self.has_usual_seasons:
            return
        if ((self.history.assumptions.latitude_deg or 0) < 0) != weather.is_southern:
            yield Kind.MISMATCH.warning(
                f"{self.history.name} has the crop seasons of the other hemisphere than {weather.name}. "
                "Give the history its latitude, or the months of sowing and harvest.",
                "hemisphere_of_crops",
            )

    def _unlikely(self) -> Iterator[Notice]:
        for name in ("plant_t_ha", "fym_t_ha", "amendment_t_ha"):
            values = [value for year in self.years for value in year.column(name)]
            yield from monthly_doubts(name, values, self.first_year)

    def doubts(self) -> Iterator[Notice]:
        """What was assumed in working it out, and warnings about unlikely values."""
        return iter(self._own_doubts)
