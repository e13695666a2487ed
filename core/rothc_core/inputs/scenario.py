"""A scenario: a starting state, then periods of weather and land management."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .century.schedule import CenturyFolder
from .glossary import MAX_PERIODS, MAX_YEARS, Checked, check
from .management import Management
from .notices import Kind, Notice
from .options import FULL_CENTURY, Options
from .problems import InputError, counted, listing
from .series import ManagementSeries
from .source import Sourced
from .weather import Weather

T = TypeVar("T")
ROTHC_POOLS = ("dpm", "rpm", "bio", "hum")


@dataclass(frozen=True, kw_only=True)
class Conditions(Checked):
    """Weather and management (one year, a rotation or a series), with adjustments to both."""

    weather: Weather
    management: Management | Sequence[Management] | ManagementSeries
    dpm_rpm_ratio: float = 1.44
    plant_factor: float = 1.0
    manure_factor: float = 1.0
    extra_fym_t_ha: float = 0.0
    extra_fym_month: int = 2
    temperature_offset_c: float = 0.0
    rain_factor: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "management", self.series or self.rotation)
        if not self.rotation:
            raise InputError("Land management is missing. Choose a file.", field="management")

    @property
    def rotation(self) -> tuple[Management, ...]:
        """The years that take turns; for a series, all of its years."""
        if isinstance(self.management, ManagementSeries):
            return tuple(self.management.years)
        return (self.management,) if isinstance(self.management, Management) else tuple(self.management)

    @property
    def series(self) -> ManagementSeries | None:
        return self.management if isinstance(self.management, ManagementSeries) else None

    @property
    def management_inputs(self) -> tuple[Management | ManagementSeries, ...]:
        """The management as it was given, one value for each file."""
        return (self.series,) if self.series else self.rotation


def turned(rotation: Sequence[T], years: int) -> list[T]:
    """A rotation as it goes on after so many years."""
    turn = years % len(rotation) if rotation else 0
    return [*rotation[turn:], *rotation[:turn]]


class Span(NamedTuple):
    """The fields of a period that depend on where it begins and ends. The rotation may be of file names."""

    years: int
    monthly_years: int
    management: Sequence[Any]

    def split(self, years: int) -> tuple[Span, Span]:
        first = Span(years, min(self.monthly_years, years), self.management)
        return first, Span(
            self.years - years, max(0, self.monthly_years - years), turned(self.management, years)
        )


@dataclass(frozen=True, kw_only=True)
class Period(Conditions):
    """Whole years under the same conditions. A series of either kind is matched by calendar year."""

    years: int
    monthly_years: int = 0
    repeat_weather: bool = False
    label: str = ""

    def weather_index(self, year: int) -> int:
        """Which of the weather's years applies in a calendar year."""
        first = self.weather.first_year
        return 0 if first is None else (year - first) % self.weather.years

    def split(self, years: int) -> tuple[Period, Period]:
        """Two periods that together do what this one does, the first `years` long."""
        first, second = Span(self.years, self.monthly_years, self.rotation).split(years)
        kept: dict[str, Any] = {"management": self.series} if self.series else {}
        return replace(self, **first._asdict() | kept), replace(self, **second._asdict() | kept)

    def in_turn(self, first_year: int) -> tuple[Management, ...]:
        """The management of its years in turn, if it begins in `first_year`. A rotation is given once."""
        if self.series is None:
            return self.rotation
        skipped = first_year - self.series.first_year
        return self.rotation[skipped : skipped + self.years]


@dataclass(frozen=True, kw_only=True)
class Equilibrium(Conditions):
    """Start from the state that these conditions would reach if they lasted for ever.

    With `total_t_ha`, plant input is scaled so that the soil holds that much, and IOM may be left
    to Falloon's estimate.
    """

    iom_t_ha: float | None = None
    total_t_ha: float | None = None
    scale_periods: bool = True
    percent_modern: float = 100.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.series:
            raise InputError(
                "An equilibrium cannot use a field history. Choose one year of land management, or a "
                "rotation.",
                field="management",
            )
        if self.iom_t_ha is None and self.total_t_ha is None:
            raise InputError(
                "IOM is missing. Give iom_t_ha, or a measured total_t_ha to estimate it from.",
                field="iom_t_ha",
            )


@dataclass(frozen=True, kw_only=True)
class Pools(Checked):
    """Start from given RothC pools: the original program's short-term run."""

    dpm_t_ha: float
    rpm_t_ha: float
    bio_t_ha: float
    hum_t_ha: float
    iom_t_ha: float
    dpm_age_years: float = 0.0
    rpm_age_years: float = 0.0
    bio_age_years: float = 0.0
    hum_age_years: float = 0.0
    deficit_mm: float = 0.0

    @property
    def carbon(self) -> tuple[float, ...]:
        return tuple(getattr(self, f"{pool}_t_ha") for pool in ROTHC_POOLS)

    def scaled(self, factor: float, iom_t_ha: float) -> Pools:
        """The active pools multiplied by `factor`, with another IOM."""
        dpm, rpm, bio, hum = (factor * value for value in self.carbon)
        return replace(self, dpm_t_ha=dpm, rpm_t_ha=rpm, bio_t_ha=bio, hum_t_ha=hum, iom_t_ha=iom_t_ha)

    @property
    def ages(self) -> tuple[float, ...]:
        return tuple(getattr(self, f"{pool}_age_years") for pool in ROTHC_POOLS)


@dataclass(frozen=True, kw_only=True)
class SplitTotal(Checked):
    """Start from one measured total, shared out among the pools by the model's own rule."""

    total_t_ha: float
    iom_t_ha: float | None = None


Start = Equilibrium | Pools | SplitTotal


@dataclass(frozen=True, kw_only=True)
class Override:
    """Single years that take other management than their period's, such as fallows."""

    years: Sequence[int]
    management: Management

    def __post_init__(self) -> None:
        years = self.years if isinstance(self.years, list | tuple | range) else [self.years]
        object.__setattr__(self, "years", tuple(check("year", year) for year in years))


@dataclass(frozen=True, kw_only=True)
class Scenario(Sourced):
    """Everything that a run needs. The starting state is December of the year before `first_year`."""

    start: Start
    first_year: int
    periods: Sequence[Period] = ()
    overrides: Sequence[Override] = ()
    options: Options = field(default_factory=Options)
    measured: Path | None = field(default=None, repr=False)
    #: In place of periods, for a run that was read from CENTURY's own files.
    century: CenturyFolder | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_year", check("first_year", self.first_year))
        object.__setattr__(self, "periods", tuple(self.periods))
        object.__setattr__(self, "overrides", tuple(self.overrides))
        if self.periods or self.options.model != FULL_CENTURY:
            self.insist_on_periods("run under another model")
        if not self.periods and not self.century and not isinstance(self.start, Equilibrium):
            raise InputError("There is nothing to run. Add a period, or start from equilibrium.")
        if len(self.periods) > MAX_PERIODS or self.years > MAX_YEARS:
            raise InputError(
                f"A scenario may have {MAX_PERIODS:,} periods and {MAX_YEARS:,} years at most; this one has "
                f"{len(self.periods):,} and {self.years:,}. For a long spin-up, start from equilibrium."
            )
        for number, (first, period) in enumerate(self.timeline(), 1):
            weather, last = period.weather, first + period.years - 1
            if (land := period.series) and (first < land.first_year or last > land.last_year):
                raise InputError(
                    f"Period {number} runs {first}-{last}, but the field history {land.name} covers "
                    f"{land.first_year}-{land.last_year}. Change the years, or add them to the history."
                )
            if weather.first_year is None or period.repeat_weather:
                continue
            end = weather.first_year + weather.years - 1
            if first < weather.first_year or last > end:
                raise InputError(
                    f"Period {number} runs {first}-{last}, but the weather series {weather.name} covers "
                    f"{weather.first_year}-{end}. Change the years, or let the series repeat "
                    "(repeat_weather)."
                )
        seen: set[int] = set()
        for override in self.overrides:
            if twice := seen.intersection(override.years):
                raise InputError(
                    f"{listing(sorted(twice))}: overridden twice. Keep one override for each year."
                )
            seen.update(override.years)

    @property
    def years(self) -> int:
        return len(self.century.schedule.years) if self.century else sum(each.years for each in self.periods)

    def insist_on_periods(self, action: str) -> None:
        """Refuse a CENTURY folder, which has neither periods nor land management of our kind."""
        if self.century:
            raise InputError(
                f"{self.name} is CENTURY's own schedule, so it cannot {action}. To try a change, edit a "
                "copy of its files and run that."
            )

    @property
    def last_year(self) -> int:
        return self.first_year + self.years - 1

    @property
    def title(self) -> str:
        return self.description or (self.path.stem if self.path else "Scenario")

    def timeline(self) -> Iterator[tuple[int, Period]]:
        """Each period with its first calendar year."""
        year = self.first_year
        for period in self.periods:
            yield year, period
            year += period.years

    def calendar(self) -> Iterator[tuple[int, Period, Management]]:
        """Each calendar year with its period and the management in force."""
        overrides = {year: override.management for override in self.overrides for year in override.years}
        for first, period in self.timeline():
            rotation = period.in_turn(first)
            for index in range(period.years):
                yield first + index, period, overrides.get(first + index) or rotation[index % len(rotation)]

    def conditions(self) -> list[Conditions]:
        """The equilibrium, if there is one, and the periods."""
        return [self.start, *self.periods] if isinstance(self.start, Equilibrium) else list(self.periods)

    def weathers(self) -> list[Weather]:
        return list({id(each.weather): each.weather for each in self.conditions()}.values())

    def managements(self) -> list[Management]:
        """Each distinct year of management, those of any series among them."""
        used = list(self.start.rotation) if isinstance(self.start, Equilibrium) else []
        used += [management for first, period in self.timeline() for management in period.in_turn(first)]
        return list({id(each): each for each in used + [o.management for o in self.overrides]}.values())

    def management_inputs(self) -> list[Management | ManagementSeries]:
        used = [each for part in self.conditions() for each in part.management_inputs]
        return list({id(each): each for each in [*used, *(o.management for o in self.overrides)]}.values())

    def files(self) -> list[Path]:
        """The files that its numbers came from."""
        parts = (self, self.options.curve(), *self.weathers(), *self.management_inputs())
        histories = (period.series.history for period in self.periods if period.series)
        libraries = [path for history in histories if history for path in history.library.files]
        return (
            [part.path for part in parts if part.path]
            + libraries
            + list(self.century.files if self.century else ())
        )

    def with_model(self, model: str) -> Scenario:
        """The same scenario under another model."""
        return replace(self, options=replace(self.options, model=model))

    def doubts(self) -> Iterator[Notice]:
        """Notices from reading, and warnings about anything unlikely in it or its inputs."""
        yield from self.notices
        if self.century:
            return
        for part in (
            self.start,
            *self.periods,
            self.options.settings,
            *self.weathers(),
            *self.management_inputs(),
        ):
            yield from part.doubts()
        years = (year for override in self.overrides for year in override.years)
        if outside := sorted(year for year in years if not self.first_year <= year <= self.last_year):
            yield Kind.MISSING.warning(f"Overrides outside the run have no effect: {listing(outside)}.")
        if len({weather.soil.depth_cm for weather in self.weathers()}) > 1:
            yield Kind.MISMATCH.warning(
                "The sampling depth changes during the run; the stocks are not rescaled."
            )
        if isinstance(self.start, Equilibrium) and self.start.weather.years > 1:
            yield Kind.ASSUMPTION.note(
                f"The equilibrium uses the long-term monthly means of {self.start.weather.name}."
            )
        yield from self._repeated_weather()
        for period in self.periods:
            if period.series:
                yield from period.series.hemisphere_doubts(period.weather)

    def _repeated_weather(self) -> Iterator[Notice]:
        for number, (first, period) in enumerate(self.timeline(), 1):
            series = period.weather
            if series.first_year is None or series.years == 1:
                continue
            covered = range(series.first_year, series.first_year + series.years)
            if lacking := [year for year in range(first, first + period.years) if year not in covered]:
                used = [covered[period.weather_index(year)] for year in (lacking[0], lacking[-1])]
                yield Kind.ASSUMPTION.warning(
                    f"{series.name} covers {covered[0]}-{covered[-1]} and repeats for "
                    f"{counted(len(lacking), 'year')}: {lacking[0]} has the weather of {used[0]}, and so on "
                    f"until {lacking[-1]} has that of {used[1]}. Any trend in it starts again.",
                    "repeated_weather",
                    f"period {number}",
                )

    def scaling_notices(self, whose: str) -> Iterator[Notice]:
        """Say whether the periods' plant input follows the starting carbon of each site or draw."""
        if not isinstance(self.start, Equilibrium) or not self.periods:
            return
        if self.start.scale_periods:
            yield Kind.ASSUMPTION.note(
                f"{self.title}: plant input in all years is scaled to hold {whose} starting carbon. If the "
                "periods' input is known, give the scenario one measured total, and have it used as entered."
            )
        else:
            yield Kind.ASSUMPTION.note(
                f"{self.title}: plant input after the start stays as entered, whatever {whose} "
                "starting carbon."
            )
