"""A plot whose history is given by year: when its carbon enters the soil, and how much."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from statistics import fmean

from ...inputs.century.library import STRAW
from ...inputs.crops import Crop
from ...inputs.field_work import Dressing
from ...inputs.history import Entry, History
from ...inputs.management import SHARE_COLUMNS
from ...inputs.problems import InputError, years_text
from .. import farm
from ..rate_presets import PADDY_FLOODED, TILLAGE_FACTORS, paddy_factors
from .calendar import Calendar, month_number
from .lacks import (
    USUAL_MANURE_MONTH,
    amendment_of,
    crop_of,
    dry_yield_of,
    harvest_rows,
    has_manure,
    in_force,
    is_cover_crop,
    is_fallow,
    uses_ctool,
)
from .work import Harvest, WorkCalendar, months_of

_DAYS_A_MONTH = 365 / 12


@dataclass
class Taken:
    """What had to be taken for granted, over all plots."""

    #: For each crop whose usual season was used, that season.
    seasons: dict[str, tuple[int, int]] = field(default_factory=dict)
    #: For each crop whose yields were used, whether by C-TOOL's method.
    by_ctool: dict[str, bool] = field(default_factory=dict)
    #: The year of each yield that was missing.
    filled_yields: list[int] = field(default_factory=list)
    bare_years: list[str] = field(default_factory=list)
    #: The years whose subsoil roots are given, but not used.
    unused_subsoil: list[int] = field(default_factory=list)


def usual_season(crop: Crop, latitude_deg: float | None) -> tuple[int, int]:
    """The months of sowing and harvest, which are six months later south of the equator."""
    if (latitude_deg or 0) >= 0 or crop.sown == crop.harvested:
        return crop.sown, crop.harvested
    return (crop.sown + 5) % 12 + 1, (crop.harvested + 5) % 12 + 1


def _place(row: Entry) -> str:
    return row.place or str(row.year)


class Diary:
    """Lays one plot's rows out on a calendar. The history's questions must have been answered."""

    def __init__(self, history: History, plot: str, name: str, taken: Taken) -> None:
        self._history, self._said, self._name, self._taken = history, history.assumptions, name, taken
        self._entries = history.plots[plot]
        self._harvests = [self._harvest(row, year) for row, year in harvest_rows(history, self._entries)]
        self._rows: dict[int, list[Entry]] = {}
        for entry in self._entries:
            for year in entry.years:
                self._rows.setdefault(year, []).append(entry)
        self.years = range(min(self._rows), max(self._rows) + 1)
        self._by_year: dict[int, list[Harvest]] = {year: [] for year in self.years}
        for harvest in self._harvests:
            self._refuse_a_repeat(harvest)
            self._by_year[harvest.year].append(harvest)
        self._refuse_missing_years()
        self._mean_yields: dict[str, float] = {}

    def end_in(self, year: int) -> None:
        """Leave out the years after this one."""
        self.years = range(self.years[0], year + 1)
        self._by_year = {each: self._by_year[each] for each in self.years}

    def _refuse_missing_years(self) -> None:
        if missing := [year for year in self.years if year not in self._rows]:
            raise InputError(
                f"{self._name} has no row for {years_text(missing)}. Add every year; for bare soil, the "
                'crop is "fallow".'
            )
        if idle := [year for year in self.years if not self._by_year[year]]:
            raise InputError(
                f"{self._name} has no crop, yield or plant input in {years_text(idle)} "
                f'({_place(self._rows[idle[0]][0])}). Enter one; for bare soil, the crop is "fallow".'
            )

    def _refuse_a_repeat(self, new: Harvest) -> None:
        """Two harvests of one season are likely two plots, unless the crop stands all year and is cut."""
        for old in self._by_year[new.year]:
            is_cut = new.crop is not None and len(new.months) == 12
            if new.months and (old.crop, old.months) == (new.crop, new.months) and not is_cut:
                raise InputError(
                    f"{_place(new.row)}: {new.year} has the same crop and season twice ({_place(old.row)}). "
                    "Keep one; if they are different plots, say which column names the plot."
                )

    def _harvest(self, row: Entry, year: int) -> Harvest:
        crop = crop_of(self._history, row)
        if is_fallow(crop) or (crop is None and row.plant_t_ha == 0 and not row.sown):
            if row.yield_t_ha:
                raise InputError(
                    f"{_place(row)} has a yield for a fallow. Correct the crop, or remove the yield."
                )
            if crop is None:
                self._taken.bare_years.append(_place(row))
            return Harvest(row, year, crop, range(0))
        sown, harvested = row.sown, row.harvested
        if not row.crop:
            sown, harvested = sown or self._said.sown, harvested or self._said.harvested
        if crop and not (sown and harvested):
            usual = self._taken.seasons[crop.name] = usual_season(crop, self._said.latitude_deg)
            sown, harvested = sown or usual[0], harvested or usual[1]
        if not sown or not harvested:
            raise InputError(f"{_place(row)} has neither a known crop nor a season. Enter one.")
        end = month_number(year, harvested) + 1
        return Harvest(row, year, crop, range(end - ((harvested - sown) % 12 or 12), end))

    def _yield_of(self, harvest: Harvest, crop: Crop) -> float:
        if harvest.row.yield_t_ha is not None:
            return dry_yield_of(self._history, harvest.row)
        self._taken.filled_yields.append(harvest.year)
        if self._said.missing_yield == "zero":
            return 0.0
        if crop.name not in self._mean_yields:
            yearly: dict[int, float] = {}
            for each in self._harvests:
                if each.crop is crop and each.row.yield_t_ha is not None:
                    yearly[each.year] = yearly.get(each.year, 0.0) + dry_yield_of(self._history, each.row)
            if not yearly:
                raise InputError(
                    f"{_place(harvest.row)} has no yield, and {self._name} has no other of "
                    f"{crop.name.lower()} to take the mean of. Enter one."
                )
            self._mean_yields[crop.name] = fmean(yearly.values())
        return self._mean_yields[crop.name]

    def _from_yield(self, row: Entry, crop: Crop, dry_yield_t_ha: float) -> farm.Residues | None:
        """None for a crop that has no figures."""
        removed = {"removed": True, "returned": False}.get(row.straw or self._said.straw_fate or "")
        if crop.allometry and uses_ctool(crop, self._said.input_method):
            removed = crop.is_small_grain if removed is None else removed
            return farm.ctool_residues(crop.allometry, dry_yield_t_ha, straw_removed=removed)
        if crop.allocation:
            return farm.bolinder_residues(crop.allocation, dry_yield_t_ha, straw_removed=removed)
        return None

    def _residues(self, harvest: Harvest) -> farm.Residues:
        row, crop = harvest.row, harvest.crop
        if row.plant_t_ha is not None or crop is None:
            total, parts = row.plant_t_ha or 0.0, crop and self._from_yield(row, crop, 1.0)
            share = parts.at_harvest / (parts.at_harvest + parts.while_growing) if parts else 0.0
            left = farm.Residues(share * total, (1 - share) * total, math.nan)
        elif found := self._from_yield(row, crop, self._yield_of(harvest, crop)):
            self._taken.by_ctool[crop.name] = uses_ctool(crop, self._said.input_method)
            left = found
        else:
            raise InputError(
                f"{_place(row)}: the library has no figures to turn a yield of {crop.name.lower()} into "
                "carbon. Add them under Crops, or give the year's plant input as carbon."
            )
        if row.subsoil_plant_t_ha is not None:
            left = left._replace(subsoil=row.subsoil_plant_t_ha)
        if len(harvest.months) == 12:  # such as grass, which has no one harvest
            left = left._replace(at_harvest=0.0, while_growing=left.at_harvest + left.while_growing)
        return left

    def calendar(self, repeating: int = 0) -> Calendar:
        """All its years; or the last so many, as they are when they follow on from themselves."""
        years = self.years[-repeating:]
        calendar = Calendar(years, repeat=bool(repeating))
        work = calendar.work = WorkCalendar(
            self._history, years, self._by_year, self._rows, repeat=bool(repeating)
        )
        for year in years:
            harvests = self._by_year[year]
            for harvest in harvests:
                if harvest.months:
                    self._add_crop(calendar, harvest)
                else:
                    self._add_fallow(calendar, harvest)
            rows, covers = in_force(self._history, self._rows[year]), dict[range, tuple[Entry, Harvest]]()
            for row in rows:
                own = next((each for each in harvests if each.row is row), harvests[0])
                self._add_dressings(calendar, work, row, own)
                if is_cover_crop(self._history, row):
                    covers[harvests[-1].months] = row, harvests[-1]
                elif row.has_cover_crop:  # once for a harvest, however many rows speak of it
                    covers.setdefault(own.months, (row, own))
            for row, own in covers.values():
                work.cover_crops.append(self._add_cover_crop(calendar, row, own))
            self._set_rates(calendar, year, rows)
        self._taken.unused_subsoil += [
            harvest.year
            for year in years
            for harvest in self._by_year[year]
            if harvest.row.subsoil_plant_t_ha is not None and calendar.lacks_subsoil(year)
        ]
        return calendar

    def _add_crop(self, calendar: Calendar, harvest: Harvest) -> None:
        left = self._residues(harvest)
        calendar.grow(harvest.months, left)
        if left.while_growing or harvest.row.subsoil_plant_t_ha is not None:  # then even 0 is meant
            calendar.has_subsoil[calendar.at(harvest.months)] = True

    def _add_fallow(self, calendar: Calendar, harvest: Harvest) -> None:
        """Any carbon that it has, such as that of weeds, enters evenly."""
        row, whole = harvest.row, calendar.at(months_of(harvest.year))
        if row.plant_t_ha:
            calendar.columns["plant_t_ha"][whole] += row.plant_t_ha / 12
        if row.subsoil_plant_t_ha is not None:
            calendar.columns["subsoil_plant_t_ha"][whole] += row.subsoil_plant_t_ha / 12
            calendar.has_subsoil[whole] = True

    def _add_dressings(self, calendar: Calendar, work: WorkCalendar, row: Entry, harvest: Harvest) -> None:
        months = harvest.months or months_of(harvest.year)
        if row.straw_added_t_ha:
            dry = row.straw_added_t_ha * (self._said.straw_dry_matter_percent or 0) / 100
            calendar.columns["plant_t_ha"][calendar.at(months[-1])] += farm.straw_carbon(dry)
            work.dressings.append((months[-1], Dressing(STRAW.name, farm.straw_carbon(dry), is_straw=True)))
        if row.irrigation_mm:
            calendar.columns["irrigation_mm"][calendar.at(months)] += row.irrigation_mm / len(months)
        if row.plant_dpm_share is not None:
            calendar.columns["plant_dpm_share"][calendar.at(months_of(harvest.year))] = row.plant_dpm_share
        amounts = {
            "fresh weight": row.amendment_fresh_t_ha,
            "dry matter": row.amendment_dry_t_ha,
            "carbon": row.fym_t_ha,
        }
        if not has_manure(row):
            if row.amendment and all(amount is None for amount in amounts.values()):
                raise InputError(
                    f'{_place(row)} names "{row.amendment}" but gives no amount. Enter it, or 0.'
                )
            return
        if len(ways := [way for way, amount in amounts.items() if amount]) > 1:
            raise InputError(
                f"{_place(row)} gives manure both as {ways[0]} and as {ways[1]}. Keep one; for two "
                "dressings, use two rows."
            )
        month = month_number(
            harvest.year, row.amendment_month or self._said.amendment_month or USUAL_MANURE_MONTH
        )
        if self._said.autumn_manure == "before" and month > months[-1]:
            month -= 12
        kind, carbon = amendment_of(self._history, row), row.fym_t_ha or 0.0
        if kind and row.amendment_fresh_t_ha:
            carbon = farm.manure_carbon(
                row.amendment_fresh_t_ha, kind.dry_matter_percent, kind.carbon_percent
            )
        elif kind and row.amendment_dry_t_ha:
            carbon = farm.manure_carbon(row.amendment_dry_t_ha, 100, kind.carbon_percent)
        calendar.spread(month, carbon, kind.shares if kind else [])
        work.dressings.append(
            (month, Dressing(kind.name if kind else row.amendment or "", carbon + (row.amendment_t_ha or 0)))
        )
        if row.amendment_t_ha:
            shares = [getattr(row, name) or 0.0 for name in SHARE_COLUMNS]
            calendar.spread(month, row.amendment_t_ha, shares if any(shares) else [])

    def _add_cover_crop(self, calendar: Calendar, row: Entry, harvest: Harvest) -> range:
        """Returns its months. They follow the harvest until the next sowing, unless its days are given."""
        if not harvest.months:
            start, count = month_number(harvest.year, 1), 12
        else:
            start = harvest.months.stop
            following = [*self._by_year[harvest.year], *self._by_year.get(harvest.year + 1, ())]
            starts = [each.months.start for each in following if each.months and each.months.stop > start]
            if harvest.year == self.years[-1]:
                after = self._by_year[calendar.years[0]] if calendar.repeat else [harvest]
                starts += [
                    each.months.start + 12 * (harvest.year + 1 - each.year) for each in after if each.months
                ]
            count = min(starts, default=month_number(harvest.year + 1, 4)) - start
        if row.cover_days:
            count = round(row.cover_days / _DAYS_A_MONTH)
        count = min(max(count, 1), 12)
        days = row.cover_days or count * _DAYS_A_MONTH
        left = farm.cover_crop_residues(days)
        if row.plant_t_ha is not None and row is not harvest.row:  # its own row gives its carbon
            left = farm.Residues(0.0, row.plant_t_ha, 0.0)
        calendar.grow(months := range(start, start + count), left)
        return months

    def _set_rates(self, calendar: Calendar, year: int, rows: list[Entry]) -> None:
        rates, whole = calendar.columns["rate_factor"], calendar.at(months_of(year))
        tillages, own = ({getattr(row, name) for row in rows} - {None} for name in ("tillage", "rate_factor"))
        if len(tillages) > 1 or len(own) > 1:
            raise InputError(
                f"{_place(rows[-1])}: {year} has two kinds of tillage, or two rate factors. Keep one."
            )
        if any(row.flooded for row in rows):
            flooded = [each for each in self._by_year[year] if each.row.flooded] or self._by_year[year]
            rates[whole] = paddy_factors(calendar.columns["flooded"][whole])
            for harvest in flooded:
                if harvest.months:
                    from_transplanting = range(harvest.months.start - 1, harvest.months.stop)
                    at = calendar.at(from_transplanting[-12:])
                    calendar.columns["flooded"][at], rates[at] = 1, PADDY_FLOODED
        if own:
            rates[whole] = own.pop()
        elif tillages:
            rates[whole] *= TILLAGE_FACTORS[tillages.pop()]
