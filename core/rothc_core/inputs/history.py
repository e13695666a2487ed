"""A field history: land management that differs from year to year, for any number of plots, as entered."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

from .glossary import MAX_YEARS, Checked, check
from .library import Library
from .notices import Notice, unique
from .problems import InputError, located
from .source import Sourced

_WORDS_FOR_NO = {"", "0", "no", "n", "none", "without", "false", "bare", "nil", "absent"}
_DAYS = re.compile(r"([0-9]+(?:[.,][0-9]*)?) ?(?:d|days?)?")
_COVER_DAYS = (14, 366)


@dataclass(frozen=True, kw_only=True)
class Entry(Checked):
    """One row of a field history: a month, a year's carbon, or a line of a diary. None is left empty."""

    plot: str | None = None
    treatment: str | None = None
    year: int
    last_year: int | None = None
    month: int | None = None
    crop: str | None = None
    yield_t_ha: float | None = None
    dry_matter_percent: float | None = None
    straw: str | None = None
    straw_added_t_ha: float | None = None
    plant_t_ha: float | None = None
    sown: int | None = None
    harvested: int | None = None
    cover_crop: str | None = None
    amendment: str | None = None
    amendment_fresh_t_ha: float | None = None
    amendment_dry_t_ha: float | None = None
    fym_t_ha: float | None = None
    amendment_month: int | None = None
    covered: bool | None = None
    irrigation_mm: float | None = None
    amendment_t_ha: float | None = None
    amendment_dpm_share: float | None = None
    amendment_rpm_share: float | None = None
    amendment_bio_share: float | None = None
    amendment_hum_share: float | None = None
    plant_dpm_share: float | None = None
    subsoil_plant_t_ha: float | None = None
    tilled: bool | None = None
    tillage: str | None = None
    flooded: bool | None = None
    rate_factor: float | None = None
    nitrogen_kg_ha: float | None = None
    nitrogen_month: int | None = None
    grazing: str | None = None
    note: str | None = None
    #: Where it stands in its file or editor.
    place: str = field(default="", compare=False)

    @property
    def has_weighed_manure(self) -> bool:
        """Whether its manure's carbon has to come from the library's analysis."""
        return bool(self.amendment_fresh_t_ha or self.amendment_dry_t_ha)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.last_year is not None and not 0 <= self.last_year - self.year < MAX_YEARS:
            raise InputError(
                f"{self.year} to {self.last_year} is not a span of years. Give the earlier one first.",
                field="last_year",
            )
        if self.cover_days is not None and not _COVER_DAYS[0] <= self.cover_days <= _COVER_DAYS[1]:
            raise InputError(
                f'The cover crop cannot be "{self.cover_crop}". Write yes, no, its name, or the days that it '
                f"stood ({_COVER_DAYS[0]} to {_COVER_DAYS[1]}).",
                field="cover_crop",
            )

    @property
    def years(self) -> range:
        return range(self.year, (self.year if self.last_year is None else self.last_year) + 1)

    @property
    def has_cover_crop(self) -> bool:
        return (self.cover_crop or "").casefold() not in _WORDS_FOR_NO

    @property
    def is_grazed(self) -> bool:
        return (self.grazing or "").casefold() not in (*_WORDS_FOR_NO, "ungrazed")

    @property
    def cover_days(self) -> float | None:
        """How long the cover crop stood, if that is given. 1 stands for yes."""
        found = _DAYS.fullmatch(self.cover_crop or "") if self.has_cover_crop else None
        return float(found[1].replace(",", ".")) if found and found[0] != "1" else None


#: The columns that a history can have, in their order.
COLUMNS = tuple(each.name for each in fields(Entry) if each.name != "place")


@dataclass(frozen=True, kw_only=True)
class Assumptions(Checked):
    """What is said once for a whole history, for the rows that do not say. None is not said.

    `crop_names` and `amendment_names` map a name that the library lacks to one that it has.
    `crop_dry_matter` has the % dry matter of those crops for which `dry_matter_percent` does not hold.
    """

    input_method: str = "ctool"
    crop: str | None = None
    sown: int | None = None
    harvested: int | None = None
    dry_matter_percent: float | None = None
    missing_yield: str | None = None
    straw_fate: str | None = None
    straw_dry_matter_percent: float | None = None
    amendment: str | None = None
    amendment_month: int | None = None
    autumn_manure: str | None = None
    latitude_deg: float | None = None
    crop_names: Mapping[str, str] = field(default_factory=dict)
    amendment_names: Mapping[str, str] = field(default_factory=dict)
    crop_dry_matter: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        for crop, percent in self.crop_dry_matter.items():
            with located(crop):
                check("dry_matter_percent", percent)


@dataclass(frozen=True, kw_only=True, eq=False)
class History(Sourced):
    """Rows as the user entered them. `history_carbon` works out the monthly carbon that they imply."""

    entries: Sequence[Entry]
    assumptions: Assumptions = field(default_factory=Assumptions)
    library: Library = field(default_factory=Library, repr=False)

    # Each is itself alone, so that what is worked out from one can be remembered cheaply.
    __eq__, __hash__ = object.__eq__, object.__hash__

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", tuple(self.entries))
        for name in ("plot", "month"):
            lacking = [each for each in self.entries if self._key(each, name) is None]
            if 0 < len(lacking) < len(self.entries):
                raise InputError(
                    f"{lacking[0].place or lacking[0].year} has no {name}, unlike other rows. Enter it.",
                    field=name,
                    row=self.entries.index(lacking[0]),
                )

    @staticmethod
    def _key(entry: Entry, name: str) -> object:
        return (entry.plot or entry.treatment or None) if name == "plot" else entry.month

    @property
    def is_monthly(self) -> bool:
        return bool(self.entries) and self.entries[0].month is not None

    @cached_property
    def plots(self) -> dict[str, list[Entry]]:
        """Each plot's rows. Without plots, each treatment is one; without either, the name is empty."""
        found: dict[str, list[Entry]] = {}
        for entry in self.entries:
            found.setdefault(entry.plot or entry.treatment or "", []).append(entry)
        return found

    @cached_property
    def years(self) -> range:
        """From the first of any plot to the last. There must be rows."""
        return range(min(each.year for each in self.entries), max(each.years.stop for each in self.entries))

    @cached_property
    def _treatments(self) -> dict[str, str | None]:
        named = sorted((each for each in self.entries if each.treatment), key=lambda each: each.years.stop)
        return {each.plot or each.treatment or "": each.treatment for each in named}

    def treatment(self, plot: str) -> str | None:
        """A plot's treatment; the latest, if it changed."""
        return self._treatments.get(plot)

    def columns(self) -> list[str]:
        """Those that any row fills."""
        return [name for name in COLUMNS if any(getattr(each, name) is not None for each in self.entries)]

    def _unlikely(self) -> tuple[Notice, ...]:
        found = (
            doubt.about(each.place or str(each.year)) for each in self.entries for doubt in each.doubts()
        )
        return unique([*found, *self.assumptions.doubts()])

    @cached_property
    def _own_doubts(self) -> tuple[Notice, ...]:
        return (*self.notices, *self._unlikely())

    def doubts(self) -> Iterator[Notice]:
        """Notices from reading, and warnings about unlikely values."""
        return iter(self._own_doubts)
