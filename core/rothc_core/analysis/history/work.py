"""A diary's rows as work in the field, month by month, for a model that grows its own crops."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ...inputs.crops import Crop
from ...inputs.field_work import COVER_CROP, Dressing, FieldWork, MonthsWork, Planting, Reaping
from ...inputs.history import Entry, History
from .lacks import dry_yield_of, in_force

#: North of the equator, for a crop that stands all year and for a fallow. January is 0.
_SPRING, _CUTS, _GRAZED, _AUTUMN = 3, (5, 7), range(4, 9), 9
_MONTHS_FROM_NITROGEN_TO_HARVEST = 4


class Harvest(NamedTuple):
    """A row of a diary that stands for a crop or a fallow, in one of its years."""

    row: Entry
    year: int
    crop: Crop | None
    #: The months of cover; none for a fallow.
    months: range


def months_of(year: int) -> range:
    """Their numbers, counted from January of the year 0."""
    return range(12 * year, 12 * year + 12)


class WorkCalendar:
    """It is told what a Calendar is told, and lays that out only if a model asks.

    Months are numbered from January of the year 0. If the years `repeat`, what reaches out at one end comes
    in at the other.
    """

    def __init__(
        self,
        history: History,
        years: range,
        harvests: Mapping[int, Sequence[Harvest]],
        rows: Mapping[int, list[Entry]],
        *,
        repeat: bool,
    ) -> None:
        self._history, self._years, self._repeat = history, years, repeat
        self._harvests, self._rows = harvests, rows
        self._shift = 6 if (history.assumptions.latitude_deg or 0) < 0 else 0
        self.dressings: list[tuple[int, Dressing]] = []
        self.cover_crops: list[range] = []

    def of_year(self, year: int) -> FieldWork:
        months = tuple(MonthsWork(**self._months.get(12 * year + month, {})) for month in range(12))
        return FieldWork(months, self._history.library.century)

    @cached_property
    def _months(self) -> dict[int, dict[str, Any]]:
        self._laid: dict[int, dict[str, Any]] = {}
        rows = {year: in_force(self._history, self._rows[year]) for year in self._years}
        crops = [each for year in self._years for each in self._harvests[year] if each.months]
        tillages = {
            year: next((row.tillage for row in own if row.tillage), None) for year, own in rows.items()
        }
        perennials = [each for each in crops if len(each.months) == 12]
        annuals = sorted(
            (each for each in crops if len(each.months) < 12), key=lambda each: -each.months.stop
        )

        def plant(harvest: Harvest, months: Iterable[int]) -> None:
            planting = Planting(self._name(harvest), tillages[harvest.year], len(harvest.months) == 12)
            for month in months:
                self._at(month)["planting"] = planting

        # Each of these takes any month that those above it have claimed. So an annual crop ends a ley when
        # it is sown, but waits for another annual's harvest.
        for harvest in annuals:
            if harvest.year == self._years[-1] and not self._repeat:  # or the record would end untilled
                plant(harvest, range(harvest.months.start + 11, 12 * harvest.year + 12))
        for months in self.cover_crops:
            for month in months:
                self._at(month)["planting"] = Planting(COVER_CROP, "none")
        for harvest in perennials:
            plant(harvest, harvest.months)
        for harvest in annuals:
            plant(harvest, [harvest.months.start - 1])
        for harvest in annuals:
            plant(harvest, harvest.months)
            self._reap(harvest)
        for harvest in perennials:
            self._cut(harvest)
        for year, own in rows.items():
            self._add_year(year, own, tillages[year])
        for month, dressing in self.dressings:
            self._at(month)["dressings"] = (*self._at(month).get("dressings", ()), dressing)
        return self._laid

    def _at(self, month: int) -> dict[str, Any]:
        if self._repeat:
            first = 12 * self._years[0]
            month = first + (month - first) % (12 * len(self._years))
        return self._laid.setdefault(month, {})

    def _within(self, months: range, northern: int) -> int:
        """Which of twelve months is in the same season as this one is in the north."""
        return months.start + (northern + self._shift - months.start) % 12

    def _name(self, harvest: Harvest) -> str:
        return harvest.crop.name if harvest.crop else harvest.row.crop or ""

    def _reap(self, harvest: Harvest) -> None:
        row, crop = harvest.row, harvest.crop
        fate = row.straw or self._history.assumptions.straw_fate
        removed = fate == "removed" or (fate != "returned" and crop is not None and crop.is_small_grain)
        is_whole = re.search("(?i)silage|whole.?crop", self._name(harvest)) is not None
        self._at(harvest.months[-1])["reaping"] = Reaping(
            removed, is_whole, dry_yield_of(self._history, row) or None
        )

    def _cut(self, harvest: Harvest) -> None:
        """In those of the usual months in which no other crop has taken its place."""
        row, months = harvest.row, harvest.months
        self._at(self._within(months, _AUTUMN))["dies_back"] = True
        cuts = [self._at(month) for month in sorted(self._within(months, each) for each in _CUTS)]
        cuts = [month for month in cuts if month["planting"].stands_all_year]
        is_mown = not row.is_grazed if row.yield_t_ha is None else row.yield_t_ha > 0
        if cuts and is_mown:
            earlier = cuts[-1].get("reaping")  # where each cut has its own row
            dry = dry_yield_of(self._history, row)
            if earlier and earlier.dry_yield_t_ha:
                dry += earlier.dry_yield_t_ha
            cuts[0]["reaping"] = Reaping(True, True, None, is_last=False)
            cuts[-1]["reaping"] = Reaping(True, True, dry or None)

    def _add_year(self, year: int, rows: list[Entry], tillage: str | None) -> None:
        whole, harvests = months_of(year), self._harvests[year]
        if not any(each.months for each in harvests) and tillage != "none":
            self._at(self._within(whole, _SPRING))["tillage"] = tillage or ""
        for row in rows:
            months = next((each for each in harvests if each.row is row), harvests[0]).months or whole
            if row.nitrogen_kg_ha:
                month = self._at(self._nitrogen_month(row, months))
                month["nitrogen_kg_ha"] = month.get("nitrogen_kg_ha", 0.0) + row.nitrogen_kg_ha
            if not row.is_grazed:
                continue
            for season in _GRAZED:
                month = self._at(self._within(months if len(months) == 12 else whole, season))
                planting = month.get("planting")
                if planting and (planting.stands_all_year or len(months) < 12 or months is whole):
                    month["planting"] = planting._replace(grazing=row.grazing)

    def _nitrogen_month(self, row: Entry, months: range) -> int:
        """A month that is given is the last of that name up to the harvest."""
        if row.nitrogen_month:
            return months[-1] - (months[-1] - row.nitrogen_month + 1) % 12
        if len(months) == 12:
            return self._within(months, _SPRING)
        return max(months.start, months[-1] - _MONTHS_FROM_NITROGEN_TO_HARVEST)
