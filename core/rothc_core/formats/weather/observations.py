"""The rows of a weather table as days or months, in °C and mm."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from ...analysis import climate
from ...inputs.notices import Kind
from ...inputs.problems import InputError, located
from ...models.arrays import Array
from ..tables import Layout, Question, Table
from ..tables import cells as parse
from ..tables.times import date_order, read_times, require_months, spelt_out, twelve_months
from .finding import provider_for

_TEMPERATURES = ("temperature_c", "max_c", "min_c")
_MISSING_DAYS = (999.9, 9999.0, 9999.9)
_LIKE_A_CODE = (-9.9, -9.0, 99.0, 99.9, 99.99)
_WETTEST_USUAL_DAY_MM = 400
_USUAL_DAYS_EVAPORATION_MM = (-5, 40)
_FAR_FROM_ITS_MONTH_C = 15
_WIDEST_USUAL_RANGE_C = 20
_ROUNDING_MM = 0.05  # reanalyses give tiny negative amounts
_NOISE_MM = 0.001
_RAIN_ALONE = re.compile("rain|regen|pluie|lluvia|pioggia|preliq")
_OTHER_PRECIPITATION = re.compile(
    r"(?:total)?(?:snow|neige|schnee|showers)(?!.*(?:depth|gr|sol|hohe|days|flag|indic))"
)


def further_columns(layout: Layout) -> list[int]:
    """The unused columns that bear on the used ones: flags of quality, and snow."""
    flags = provider_for(layout).flags[0]
    headers = map(parse.squash, layout.headers)
    return [
        index
        for index, header in enumerate(headers)
        if _OTHER_PRECIPITATION.match(header)
        or (index - 1 in layout.positions.values() and re.fullmatch(flags, header))
    ]


def has_monthly_extremes(layout: Layout) -> bool:
    return "max_c" in layout and parse.squash(layout.header("max_c")) in provider_for(layout).monthly_extremes


def observations(table: Table, evaporation: str | None, unix_offset: int) -> pd.DataFrame:
    """One row a day or a month. `evaporation` is the column to take it from, if any."""
    rows = _times(table, unix_offset)
    per_day = _readings_per_day(rows)
    _add_temperatures(table, rows)
    rows["rain_mm"] = _water(table, rows, "rain_mm", per_day)
    if "snow_mm" in table and _RAIN_ALONE.search(parse.squash(table.layout.header("rain_mm"))):
        rows["rain_mm"] += _water(table, rows, "snow_mm", per_day)
    else:
        _warn_of_snow(table)
    if evaporation:
        rows["evaporation_mm"] = _water(table, rows, evaporation, per_day)
    if estimated := sum(
        len(cell) > 1 and cell[-1] == "*" for name in table.layout.positions for cell in table.texts(name)
    ):
        table.notices.append(
            Kind.ESTIMATE.note(f"{estimated} values are marked * as estimates; they are used as they are.")
        )
    if "end_date" in table and "day" not in rows:
        rows.loc[_part_months(table), [name for name in rows if name not in ("year", "month")]] = np.nan
    return climate.daily_from_hourly(rows, per_day) if "minute" in rows else rows


def _values(table: Table, name: str) -> Array:
    """A column's numbers, with gaps where the provider flags them as unsound."""
    layout, (header, unsound) = table.layout, provider_for(table.layout).flags
    values, after = table.numbers(name), layout.positions[name] + 1
    if after in table.columns and re.fullmatch(header, parse.squash(layout.headers[after])):
        flagged = np.array([bool(re.match(unsound, flag)) for flag in table.columns[after]]) & ~np.isnan(
            values
        )
        if flagged.any():
            values[flagged] = np.nan
            text = (
                f'{flagged.sum():,} value(s) of "{layout.header(name)}" are flagged as incomplete or '
                "unsound, and count as missing."
            )
            table.notices.append(Kind.MISSING.note(text))
    return values


def _add_temperatures(table: Table, rows: pd.DataFrame) -> None:
    for name in filter(table.__contains__, _TEMPERATURES):
        rows[name] = table.possible(_values(table, name), name, "temperature_c")
        if "day" in rows:
            usual = rows.groupby(["year", "month"])[name].transform("median")
            is_far = (rows[name] - usual).abs() > _FAR_FROM_ITS_MONTH_C
            is_code = rows[name].isin(_LIKE_A_CODE) & is_far
            _doubt_codes(table, name, is_code.to_numpy() & (is_code.sum() > is_far.sum() / 4))
    if rows[[name for name in _TEMPERATURES if name in rows]].isna().all(axis=None):
        raise InputError(
            f"{table.layout.grid.path.name} has no values of temperature. Choose a station or a file that "
            "has."
        )
    if "max_c" not in rows or "min_c" not in rows:
        return
    lacking = rows["temperature_c"].isna() if "temperature_c" in rows else pd.Series(True, rows.index)
    if "day" not in rows and has_monthly_extremes(table.layout):
        if lacking.all():
            raise InputError(
                f"{table.layout.grid.path.name} has only each month's extremes of temperature. Download the "
                "mean too."
            )
        return
    middle = (rows["max_c"] + rows["min_c"]) / 2
    if (filled := lacking & middle.notna()).any() or lacking.all():
        rows["temperature_c"] = middle.where(lacking, rows.get("temperature_c"))
        where = "" if lacking.all() else f" in {filled.sum():,} row(s) that lack it"
        table.notices.append(
            Kind.READING.note(
                f"Mean temperature is taken as the middle of the maximum and the minimum{where}."
            )
        )
    if (swapped := np.flatnonzero(rows["min_c"] > rows["max_c"])).size:
        text = (
            f"{table.place(int(swapped[0]))}: the minimum temperature is above the maximum ({swapped.size} "
            "such rows)."
        )
        table.notices.append(Kind.UNLIKELY.warning(text))
    if (spread := (rows["max_c"] - rows["min_c"]).mean()) > _WIDEST_USUAL_RANGE_C:
        table.notices.append(
            Kind.UNLIKELY.warning(
                f"{table.layout.grid.path.name}: the maximum is on average {spread:.0f} °C above the "
                "minimum. Are they each month's extremes, or in °F? The means of the daily values, in °C, "
                "are needed."
            )
        )


def _water(table: Table, rows: pd.DataFrame, name: str, per_day: int) -> Array:
    """A column as the mm in each row's hours, day or month."""
    layout, provider, unit = table.layout, provider_for(table.layout), table.unit(name)
    is_answered, header = name in layout.options.units, layout.header(name)
    lacks_usual_unit = parse.squash(header) in provider.hourly_only and "minute" not in rows
    if lacks_usual_unit and not (is_answered or layout.written_units[name]):
        raise Question(
            f'{layout.grid.path.name}: "{header}" could be each row\'s total, or a mean rate. '
            f"{provider.name} gives "
            "monthly means in m/day, daily sums in m, and daily means in m/h.",
            "units",
            {each: each for each in ("m", "m/day", "m/h", "mm")},
            about=name,
        )
    values, is_rain = _values(table, name), name in ("rain_mm", "snow_mm")
    if is_rain and provider.trace and (traces := np.array(table.texts(name)) == provider.trace).any():
        values[traces] = 0
        table.notices.append(Kind.READING.note(f"{traces.sum()} traces of rain (under 0.05 mm) count as 0."))
    if "day" in rows:
        values[np.isin(values, [unit.convert(code) for code in _MISSING_DAYS])] = np.nan
    if unit.hours:
        days: Any = (
            1 / per_day
            if "day" in rows
            else climate.days_in_month(rows["year"].to_numpy(), rows["month"].to_numpy())
        )
        values = values * (days * (24 / unit.hours))
    if is_rain:
        values[(values < 0) & (values > -_ROUNDING_MM)] = 0
    values = table.possible(values, name, "rain_mm" if is_rain else "evaporation_mm")
    if unit.running or ("minute" in rows and is_rain):
        values = _without_running_total(table, rows, name, values)
    if "day" in rows:
        low, high = (0, _WETTEST_USUAL_DAY_MM) if is_rain else _USUAL_DAYS_EVAPORATION_MM
        is_code = np.isin(values, _LIKE_A_CODE)
        _doubt_codes(
            table,
            name,
            (values < low) | (values > high) | (is_code & (is_code.sum() > 1 + len(values) / 3000)),
        )
    return values


def _doubt_codes(table: Table, name: str, odd: Array) -> None:
    if odd.any():
        text = (
            f"{table.place(int(odd.argmax()), name)}: {table.texts(name)[odd.argmax()]} is out of keeping "
            f"with a day's weather here ({odd.sum():,} such rows). Is it a code for a missing value?"
        )
        table.notices.append(Kind.UNLIKELY.warning(text, "missing_code"))


def _without_running_total(table: Table, rows: pd.DataFrame, name: str, values: Array) -> Array:
    """Each reading's own amount. Readings that fall at only one time of day may be sums since that time."""
    steps = np.diff(values, prepend=np.nan)
    falls = rows["minute"][steps < -_NOISE_MM] if "minute" in rows else pd.Series()
    starts_daily = falls.nunique() == 1
    if table.unit(name).running:
        if not starts_daily:
            raise InputError(
                f"{table.place(0, name)}: this is no running total that starts again at one time of day. "
                "Choose another unit."
            )
        return np.where(rows["minute"] == falls.iloc[0], values, np.maximum(steps, 0))
    if not starts_daily or len(falls) < 2:
        return values
    rises = ((steps > _NOISE_MM) & (rows["minute"] != falls.iloc[0])).sum()
    if rises > (0 if falls.iloc[0] <= 60 else 1.5 * len(falls)):  # it holds until midnight, or climbs all day
        unit = table.layout.unit(name)
        text = (
            f'{table.layout.grid.path.name}: "{table.layout.header(name)}" falls at only one time of day. '
            "Is it a "
            "running total, as in ERA5-Land, or each reading's own amount?"
        )
        if name not in table.layout.options.units:
            running = "m running" if unit in ("m", "m/h") else "mm running"
            raise Question(
                text, "units", {running: "A running total", unit: "Each reading's own"}, about=name
            )
        table.notices.append(Kind.UNLIKELY.warning(f"{text} It is taken as the latter."))
    return values


def _warn_of_snow(table: Table) -> None:
    layout = table.layout
    if not _RAIN_ALONE.search(parse.squash(layout.header("rain_mm"))):
        return
    for index in sorted(table.columns.keys() - set(layout.positions.values())):
        is_precipitation = _OTHER_PRECIPITATION.match(parse.squash(layout.headers[index]))
        if is_precipitation and re.search("[1-9]", "".join(set(table.columns[index]))):
            text = (
                f'{layout.grid.path.name}: "{layout.headers[index]}" is not used, so '
                f'"{layout.header("rain_mm")}" may '
                "be only part of the precipitation. Use a column of total precipitation, if there is one "
                "to be had."
            )
            table.notices.append(Kind.MISSING.warning(text))


def _part_months(table: Table) -> list[bool]:
    """Which rows, by their own first and last day, do not cover their month."""
    ends = spelt_out(table, "end_date")
    order, part = date_order(table, ends), []
    for index, (start, text) in enumerate(zip(read_times(table), ends, strict=True)):
        with located(table.place(index, "end_date")):
            end = parse.moment(text, order)
        last = climate.days_in_month(np.array(start.year), np.array(start.month))
        part.append(start.day > 1 or end[:3] != (start.year, start.month, last))
    return part


def _times(table: Table, unix_offset: int) -> pd.DataFrame:
    """Each row's year and month, with its day and minute only if the rows are that close together."""
    require_months(table)
    if not any(name in table for name in ("year", "month", "date", "day")):
        twelve_months(table)
        return pd.DataFrame({"year": 0, "month": range(1, 13)})
    rows = pd.DataFrame(np.array(read_times(table, unix_offset)), columns=parse.Moment._fields)
    dated = bool(rows["year"].any())
    for part in ["year", "month"] if dated else ["month"]:
        if (lacking := np.flatnonzero(rows[part] == 0)).size:
            raise InputError(
                f"{table.place(int(lacking[0]))} has no {part}. The model needs weather by month."
            )
    year, month, day = (rows[part].to_numpy() for part in ("year", "month", "day"))
    apart = np.diff(np.unique(365.25 * year + climate.day_of_year(year, month, day)))
    if not day.any() or (apart.size and apart.min() > 26):
        if (
            rows["minute"].between(12 * 60, 23 * 60 + 30) & (day == climate.days_in_month(year, month))
        ).all():
            text = (
                f"{table.place(0)}: each row is stamped late on a month's last day, and is taken for that "
                "month. If that is midnight in another time zone, they belong to the next; correct the "
                "dates."
            )
            table.notices.append(Kind.UNLIKELY.warning(text))
        rows = rows[["year", "month"]].copy()
    elif not day.all():
        raise InputError(f"{table.place(int(day.argmin()))} has no day, unlike other rows. Add it.")
    elif not (rows.duplicated(["year", "month", "day"]).any() and rows["minute"].nunique() > 1):
        rows = rows.drop(columns="minute")
    if (repeats := np.flatnonzero(rows.duplicated())).size:
        earlier = int((rows == rows.iloc[repeats[0]]).all(axis=1).argmax())
        raise InputError(
            f"{table.place(int(repeats[0]))} repeats the date of line {table.lines[earlier]}, and "
            f"{repeats.size:,} row(s) are there twice. Keep one row for each time, one station to a file, "
            "and hours without daylight saving."
        )
    return rows


def _readings_per_day(rows: pd.DataFrame) -> int:
    if "minute" not in rows:
        return 1
    return max(1, round(1440 / np.diff(np.unique(rows["minute"])).min()))
