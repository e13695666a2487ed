"""From weather observations, with gaps, to the whole months and years that the models need."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.glossary import FIELDS, MAX_YEARS, MONTHS
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError, listing, located
from ..inputs.weather import EXTREMES, PAN_TO_PET, WEATHER_COLUMNS, Soil, Weather, weather_column_doubts
from ..models.arrays import Array
from . import evapotranspiration as et

WATER = ("rain_mm", "evaporation_mm")
FILL_RULES = {
    "none": "Do not fill: every month must be complete",
    "mean": "Fill a gap with the mean of that month in the other years",
}
_ENOUGH = 0.9  # the share of a span that should have values
_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def days_in_month(year: Array, month: Array) -> Array:
    """Year 0 stands for a year in general, and has 365 days."""
    leap = (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0)) & (year != 0)
    return _DAYS[month - 1] + (leap & (month == 2))


def day_of_year(year: Array, month: Array, day: Array | int) -> Array:
    leap_day = days_in_month(year, np.full_like(month, 2)) - 28
    return (np.cumsum(_DAYS) - _DAYS)[month - 1] + leap_day * (month > 2) + day


def _whole_only(rows: pd.DataFrame, keys: list[str], needed: Callable[..., Array | int]) -> pd.DataFrame:
    """Sum water and average the rest over each group; NaN where it has fewer values than `needed` says."""
    groups = rows.groupby(keys)
    out, counts = groups.mean(), groups.count()
    water = [name for name in WATER if name in out]
    out[water] = groups[water].sum()
    least = needed(*(out.index.get_level_values(key).to_numpy() for key in keys))
    return out.where(counts.ge(least, axis=0)).reset_index()


def daily_from_hourly(rows: pd.DataFrame, per_day: int) -> pd.DataFrame:
    """Daily values, with each day's extremes of temperature, from `per_day` readings a day."""
    keys = ["year", "month", "day"]
    days = _whole_only(rows.drop(columns="minute"), keys, lambda *_: per_day)
    if "temperature_c" in days:
        readings, whole = rows.groupby(keys)["temperature_c"], days["temperature_c"].notna()
        days["max_c"] = np.where(whole, readings.max(), np.nan)
        days["min_c"] = np.where(whole, readings.min(), np.nan)
    return days


def monthly_from_daily(rows: pd.DataFrame, *, short_leap_years: bool = False) -> pd.DataFrame:
    """Whole months. With `short_leap_years`, December of a leap year is whole without its last day."""

    def needed(year: Array, month: Array) -> Array:
        days = days_in_month(year, month)
        return days - (day_of_year(year, month, days) == 366) if short_leap_years else days

    return _whole_only(rows.drop(columns="day"), ["year", "month"], needed)


def _over_month(function: Callable[[Array], Array], rows: pd.DataFrame) -> Array:
    """The mean of a function of the day of the year over the days of each row's month."""
    year, month = rows["year"].to_numpy(), rows["month"].to_numpy()
    running = np.concatenate([[0], np.cumsum(function(np.arange(1, 367)))])
    before, days = day_of_year(year, month, 0), days_in_month(year, month)
    return (running[before + days] - running[before]) / days


def hargreaves_pet(rows: pd.DataFrame, latitude_deg: float) -> Array:
    """PET in mm for each daily or monthly row."""
    year, month = rows["year"].to_numpy(), rows["month"].to_numpy()
    if "day" in rows:
        radiation = et.extraterrestrial_radiation(
            latitude_deg, day_of_year(year, month, rows["day"].to_numpy())
        )
    else:
        radiation = _over_month(lambda day: et.extraterrestrial_radiation(latitude_deg, day), rows)
        radiation = radiation * days_in_month(year, month)
    mean, high, low = (rows[name].to_numpy() for name in ("temperature_c", "max_c", "min_c"))
    return et.hargreaves_mm_day(mean, high, low, radiation)


def thornthwaite_pet(months: pd.DataFrame, latitude_deg: float) -> Array:
    """PET in mm for each monthly row."""
    means = months.groupby("month")["temperature_c"].mean().reindex(range(1, 13))
    if means.isna().any():
        absent = listing(MONTHS[month - 1] for month in means.index[means.isna()])
        raise InputError(
            f"Thornthwaite's PET needs a whole year of temperatures; there is none for {absent}."
        )
    days = days_in_month(months["year"].to_numpy(), months["month"].to_numpy())
    length = _over_month(lambda day: et.day_length_hours(latitude_deg, day), months)
    return et.thornthwaite_mm_month(
        months["temperature_c"].to_numpy(), et.heat_index(means.to_numpy()), length, days
    )


def calendar(first: int, count: int) -> pd.DataFrame:
    """The year and month of `count` months from `first`, which is counted from January of year 0."""
    counts = first + np.arange(count)
    return pd.DataFrame({"year": counts // 12, "month": counts % 12 + 1})


def every_month(months: pd.DataFrame, first: int, last: int) -> pd.DataFrame:
    """A row for each month from `first` to `last` (counted from January of year 0), NaN where there
    was none.
    """
    if last - first >= 12 * MAX_YEARS:
        raise InputError(f"The dates span over {MAX_YEARS:,} years, which is the limit. Check the years.")
    rows = months.set_index(12 * months["year"] + months["month"] - 1)[list(WEATHER_COLUMNS)]
    return calendar(first, last - first + 1).join(rows.reindex(range(first, last + 1)).reset_index(drop=True))


def describe_gaps(months: pd.DataFrame, most: int = 8) -> str:
    """The months that lack a value, by year and month, with runs of them joined."""
    runs: list[tuple[str, int, int]] = []
    missing = months[list(WEATHER_COLUMNS)].isna().to_numpy()
    for index in np.flatnonzero(missing.any(axis=1)).tolist():
        what = ", ".join(
            FIELDS[name].label.lower()
            for name, gap in zip(WEATHER_COLUMNS, missing[index], strict=True)
            if gap
        )
        if runs and runs[-1][0] == what and runs[-1][2] == index - 1:
            runs[-1] = (what, runs[-1][1], index)
        else:
            runs.append((what, index, index))

    def name(index: int) -> str:
        year, month = months["year"].iat[index], months["month"].iat[index]
        return f"{year}-{month:02d}" if year else MONTHS[month - 1]

    return listing((f"{name(a)}{f' to {name(b)}' if b > a else ''} ({what})" for what, a, b in runs), most)


@dataclass(frozen=True)
class WeatherRecord:
    """Monthly weather as a file has it: `year, month, temperature_c, rain_mm, evaporation_mm`.

    A missing or incomplete month is NaN. The year is 0 in a table of twelve undated months.
    """

    months: pd.DataFrame
    evaporation_kind: str
    description: str = ""
    latitude_deg: float | None = None
    #: Those of Soil's fields that the file gives.
    soil: Mapping[str, float] = field(default_factory=dict)
    path: Path | None = None
    notices: tuple[Notice, ...] = ()
    evaporation_estimated: bool = False
    #: `year, month, min_c, max_c`: the means of the daily extremes, if the file has them.
    extremes: pd.DataFrame | None = field(default=None, repr=False)

    @classmethod
    def of(cls, weather: Weather) -> WeatherRecord:
        columns = {name: getattr(weather, name) for name in WEATHER_COLUMNS}
        months = calendar(12 * (weather.first_year or 0), 12 * weather.years).assign(**columns)
        soil = {name: value for name, value in vars(weather.soil).items() if value is not None}
        return cls(
            months,
            weather.evaporation_kind,
            weather.description,
            weather.latitude_deg,
            soil,
            weather.path,
            weather.notices,
            weather.evaporation_estimated,
            None
            if weather.min_c is None
            else months[["year", "month"]]
            .assign(min_c=weather.min_c, max_c=weather.max_c)
            .astype(dict.fromkeys(EXTREMES, float)),
        )

    @property
    def dated(self) -> bool:
        return bool(self.months["year"].any())

    def pet_table(self) -> pd.DataFrame:
        """The months with evaporation as PET: `year, month, temperature_c, rain_mm, pet_mm`."""
        table = self.months.rename(columns={"evaporation_mm": "pet_mm"})
        if self.evaporation_kind == "open_pan":
            table["pet_mm"] = table["pet_mm"] * PAN_TO_PET
        return table if self.dated else table.assign(year=None)

    def whole_years(self) -> pd.DataFrame:
        """The months from the first January to the last December."""
        return every_month(
            self.months, 12 * int(self.months["year"].min()), 12 * int(self.months["year"].max()) + 11
        )

    def doubts(self) -> list[Notice]:
        """Warnings about gaps and unlikely values."""
        gaps, months = describe_gaps(self.months, 60), self.whole_years()
        doubts = [Kind.MISSING.warning(f"Missing or incomplete, so left empty: {gaps}.")] if gaps else []
        columns = {name: months[name].tolist() for name in WEATHER_COLUMNS}
        first_year = int(months["year"].iloc[0]) if self.dated else None
        return [
            *doubts,
            *weather_column_doubts(columns, self.evaporation_kind, first_year, self.latitude_deg),
        ]

    def usual_years(self, means: bool) -> tuple[int, int]:
        """The years to offer: for a series the first to the last complete one, for means the latest
        well-covered 30.
        """
        years, complete = self.months["year"], self.months.dropna().groupby("year").size()
        whole = complete.index[complete == 12].to_numpy()
        if not len(whole) or (means and len(whole) < 10):
            return int(years.min()), int(years.max())
        if not means:
            return int(whole[0]), int(whole[-1])
        covered = np.arange(1, len(whole) + 1) - np.searchsorted(whole, whole - 29)
        last = int(whole[covered >= _ENOUGH * covered.max()][-1])
        return max(int(whole[0]), last - 29), last

    def _extremes_of(self, months: pd.DataFrame, kept: pd.DataFrame, *, is_series: bool) -> dict[str, Any]:
        """Those that go with `kept`, which is these months or their means.

        Impossible ones count as missing.
        """
        if self.extremes is None:
            return {}
        own = months.merge(self.extremes, how="left", on=["year", "month"])
        low, high = own["min_c"], own["max_c"]
        is_possible = (FIELDS["min_c"].low <= low) & (low <= high) & (high <= FIELDS["min_c"].high)
        found = own[list(EXTREMES)].where(is_possible)
        if not is_series and len(own) > 12:
            offsets = found.sub(own["temperature_c"], axis=0).groupby(own["month"]).mean()
            found = offsets.add(kept["temperature_c"], axis=0)
        if found.isna().all(axis=None) or (not is_series and found.isna().any(axis=None)):
            return {}
        return {
            name: [None if np.isnan(each) else round(each, 6) for each in found[name]] for name in EXTREMES
        }

    def to_weather(
        self, soil: Soil, *, years: tuple[int, int] | None = None, means: bool = False, fill: str = "none"
    ) -> Weather:
        """A series over `years` (default: all), or with `means` their long-term monthly means.

        Means leave gaps out. A series refuses gaps, unless `fill` is "mean". The notices say what was done.
        """
        first, last = years or (int(self.months["year"].min()), int(self.months["year"].max()))
        if first > last:
            raise InputError(f"The first year, {first}, is after the last, {last}. Swap them.")
        months, notices = every_month(self.months, 12 * first, 12 * last + 11), list(self.notices)
        names, gaps = list(WEATHER_COLUMNS), describe_gaps(months)
        if gaps and not (self.dated and (means or fill == "mean")):
            cure = "Choose years without gaps, or a rule to fill them" if self.dated else "Enter them"
            raise InputError(f"Values are missing or incomplete for {gaps}. {cure}.")
        normal = months.groupby("month")[names].mean()
        if normal.isna().any(axis=None):
            never = describe_gaps(normal.reset_index().assign(year=0))
            raise InputError(
                f"No year from {first} to {last} has a whole value for {never}. Choose more years."
            )
        description = self.description
        if means and self.dated:
            description = (
                f"{description or (self.path.stem if self.path else 'Weather')}, means of {first}-{last}"
            )
            notices.append(Kind.ASSUMPTION.note(f"The weather is the monthly means of {first}-{last}."))
        for name, count in months[names].count().items():
            if count < _ENOUGH * len(months):
                text = (
                    f"{FIELDS[name].label} is known for only {count} of the {len(months)} months in "
                    f"{first}-{last}. Other years may be better covered."
                )
                notices.append(Kind.MISSING.warning(text))
        if gaps:
            rule = "Left out of the means" if means else f"Filled with that month's mean for {first}-{last}"
            notices.append(Notice(f"{rule}: {gaps}.", not means, kind=Kind.MISSING))
        values = normal if means else months[names].fillna(months.groupby("month")[names].transform("mean"))
        with located(self.path.name if self.path else ""):
            return Weather(
                **{name: values[name].tolist() for name in names}
                | self._extremes_of(months, values, is_series=self.dated and not means),
                evaporation_kind=self.evaporation_kind,
                soil=soil,
                first_year=first if self.dated and not means else None,
                latitude_deg=self.latitude_deg,
                evaporation_estimated=self.evaporation_estimated,
                description=description,
                notices=unique(notices),
            )
