"""Weather from any table: hourly, daily or monthly, a provider's or one's own."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from ..analysis import climate
from ..analysis.climate import WeatherRecord
from ..inputs.glossary import FIELDS, check
from ..inputs.notices import Notice, unique
from ..inputs.problems import InputError, located
from ..models.drivers import Array
from .tables import Grid, Layout, Question, ReadOptions, Table, find_layout, preamble, read_table
from .tables import cells as parse
from .tables.columns import SOIL
from .tables.options import CHOICES
from .tables.times import date_order, read_times, twelve_months
from .weather_providers import apply_legend, has_monthly_extremes, is_knmi, later_tables, weather_schema

_TEMPERATURES = ("temperature_c", "max_c", "min_c")
_LATITUDE = re.compile(
    r"""\blat(?:itude)?[\s:=]+(-?\d+(?:\.\d+)?)\s*(?:°|deg\w*)?"""
    r"""(?:\s*(\d\d?(?:\.\d+)?)\s*['′’]?(?:\s*(\d\d?(?:\.\d+)?)\s*["″′']*)?(?=\s*[NS]\b|(?<=['′’"″])))?"""
    r"""\s*(S\b|south)?""",
    re.IGNORECASE,
)
_MISSING_DAYS = (999.9, 9999.0, 9999.9)
_WETTEST_USUAL_DAY_MM = 400


def weather_layout(grids: list[Grid], options: ReadOptions) -> Layout:
    layout = find_layout(grids, weather_schema(grids[0]), options)
    if (
        "rain_mm" not in layout
        or len(layout.grid.head) <= layout.skip + 1
        or "time" in layout.grid.head[layout.skip + 1].cells
    ):
        tables = (find_layout([grid], layout.schema, options) for grid in later_tables(layout))
        layout = max(
            [layout, *tables], key=lambda each: ("rain_mm" in each, each.grid.head[each.skip - 1].line)
        )
    apply_legend(layout)
    return layout


def _written_latitude(layout: Layout) -> float | None:
    """A latitude in the lines above the table, in decimal degrees or in degrees and minutes."""
    text = parse.tidy(" ".join(row.text for row in layout.preamble if not preamble.is_description(row)))
    if is_knmi(layout) or not (match := _LATITUDE.search(re.sub(r"(?<=\d),(?=\d)", ".", text))):
        return None
    size = abs(float(match[1])) + float(match[2] or 0) / 60 + float(match[3] or 0) / 3600
    return -size if match[4] or match[1].startswith("-") else size


def record_from_table(layout: Layout) -> WeatherRecord:
    """Whole months from the rows of a table, with PET estimated if it has no evaporation."""
    if not ("max_c" in layout and "min_c" in layout):
        layout.require("temperature_c")
    layout.require("rain_mm")
    table, options, name = read_table(layout), layout.options, layout.grid.path.name
    source, kind = _evaporation_column(table)
    facts = _facts(table)
    rows = _observations(table, source)
    latitude = options.prefer("latitude_deg", facts.pop("latitude_deg", None), table.notices)
    estimated = bool(facts.pop("evaporation_estimated", 0)) or source is None
    method = None if source else _pet_method(table, rows, latitude)
    if method == "hargreaves" and latitude is not None:
        rows["evaporation_mm"] = climate.hargreaves_pet(rows, latitude)
    months = climate.monthly_from_daily(rows) if "day" in rows else rows
    with located(name):
        if method == "thornthwaite" and latitude is not None:
            months["evaporation_mm"] = climate.thornthwaite_pet(months, latitude)
        counts = 12 * months["year"] + months["month"] - 1
        months = climate.every_month(months, int(counts.min()), int(counts.max()))
        for fact, value in facts.items():
            check(fact, value)
    description = preamble.description(layout)
    if method:
        description = f"{description or layout.grid.path.stem}, PET by {method.title()}"
        table.notices.append(
            Notice(f"{name}: PET is estimated by {method.title()}'s method at latitude {latitude:g}°.")
        )
    return WeatherRecord(
        months, kind, description, latitude, facts, layout.grid.path, unique(table.notices), estimated
    )


def _evaporation_column(table: Table) -> tuple[str | None, str]:
    """Which column holds evaporation, if any, and of what kind."""
    layout, notices, answer = table.layout, table.notices, table.layout.options.evaporation
    present = [name for name in ("pet_mm", "open_pan_mm", "evaporation_mm") if name in layout]
    for name in [name for name in present if np.isnan(table.numbers(name)).all()]:
        notices.append(Notice(f'Column "{layout.header(name)}" has no values, so it is not used.'))
        present.remove(name)
    if not present or answer == "ignore":
        source, kind = None, "pet"
    elif answer:
        own = "pet_mm" if answer == "pet" else "open_pan_mm"
        source, kind = own if own in present else present[-1], "pet" if answer == "pet" else "open_pan"
    elif present[0] == "evaporation_mm":
        raise Question(
            f'{layout.grid.path.name}: column "{layout.header(present[0])}" could be open-pan evaporation or '
            "potential evapotranspiration (PET), which the model treats differently.",
            "evaporation",
        )
    else:
        source, kind = present[0], "pet" if present[0] == "pet_mm" else "open_pan"
    if source and source not in ("evaporation_mm", f"{kind}_mm"):
        notices.append(
            Notice(
                f'Column "{layout.header(source)}" is taken as {CHOICES["evaporation"][str(answer)]}, '
                "against its header.",
                True,
            )
        )
    notices += [Notice(f'Column "{layout.header(name)}" is not used.') for name in present if name != source]
    return source, kind


def _pet_method(table: Table, rows: pd.DataFrame, latitude: float | None) -> str:
    layout, name = table.layout, table.layout.grid.path.name
    if latitude is None:
        raise Question(
            f"{name} has no evaporation. To estimate PET, the site's latitude is needed.", "latitude_deg"
        )
    has_range = all(key in rows and rows[key].notna().any() for key in ("max_c", "min_c"))
    if has_range and "day" not in rows and has_monthly_extremes(layout):
        has_range = False
        table.notices.append(
            Notice(f"{name}: T2M_MAX and T2M_MIN are each month's extremes, so they are not used.")
        )
    if layout.options.pet_method == "hargreaves" and not has_range:
        raise InputError(
            f"{name} has no daily maximum and minimum temperature for Hargreaves. Use Thornthwaite."
        )
    return layout.options.pet_method or ("hargreaves" if has_range else "thornthwaite")


def _facts(table: Table) -> dict[str, float]:
    """Soil and latitude, from above the table or from columns of it."""
    facts = preamble.facts(table.layout)
    if (latitude := _written_latitude(table.layout)) is not None:
        facts["latitude_deg"] = latitude
    if (offset := facts.pop("utc_offset_seconds", 0)) and "date" in table:
        at = table.layout.positions["date"]
        for row in table.rows:  # Unix times are in UTC, but Open-Meteo's days are local ones
            row.cells[at] = (
                str(int(row.cells[at]) + int(offset))
                if re.fullmatch("[0-9]{9,10}", row.cells[at])
                else row.cells[at]
            )
    for name in ("latitude_deg", *(column.name for column in SOIL)):
        if name in table:
            values = np.unique(table.checked(name, required=False))
            values = values[~np.isnan(values)]
            if len(values) > 1:
                raise InputError(
                    f"{table.place(0, name)}: {FIELDS[name].label} varies. Keep one site to a file."
                )
            facts |= dict(zip([name], values.tolist(), strict=False))
    return facts


def _observations(table: Table, evaporation: str | None) -> pd.DataFrame:
    """One row a day or a month, in °C and mm."""
    rows = _times(table)
    per_day = _readings_per_day(rows)
    if "day" in rows:
        days: Any = 1 / per_day
    else:
        days = climate.days_in_month(rows["year"].to_numpy(), rows["month"].to_numpy())
    for name in _TEMPERATURES:
        if name in table:
            rows[name] = table.checked(name, "temperature_c", required=False)
    if "temperature_c" not in rows or (
        "max_c" in rows and "min_c" in rows and rows["temperature_c"].isna().all()
    ):
        if "day" not in rows and has_monthly_extremes(table.layout):
            raise InputError(
                f"{table.layout.grid.path.name} has only each month's extremes of temperature. "
                "Download T2M too."
            )
        rows["temperature_c"] = (rows["max_c"] + rows["min_c"]) / 2
        table.notices.append(
            Notice("Mean temperature is taken as the middle of the maximum and the minimum.")
        )
    if (
        "max_c" in rows
        and "min_c" in rows
        and (swapped := np.flatnonzero(rows["min_c"] > rows["max_c"])).size
    ):
        text = (
            f"{table.place(int(swapped[0]))}: the minimum temperature is above the maximum "
            f"({swapped.size} such rows)."
        )
        table.notices.append(Notice(text, warning=True))
    if is_knmi(table.layout):
        _zero_traces(table)
    for name, column in (("rain_mm", "rain_mm"), ("evaporation_mm", evaporation)):
        if column:
            rows[name] = _water(table, column, name, daily="day" in rows) * (
                days if table.unit(column).daily else 1
            )
    if estimated := sum(cell.endswith("*") for row in table.rows for cell in row.cells):
        table.notices.append(
            Notice(f"{estimated} values are marked * as estimates; they are used as they are.")
        )
    if "end_date" in table and "day" not in rows:
        rows.loc[_part_months(table), [name for name in rows if name not in ("year", "month")]] = np.nan
    return climate.daily_from_hourly(rows, per_day) if "minute" in rows else rows


def _water(table: Table, column: str, quantity: str, *, daily: bool) -> Array:
    values = table.checked(column, quantity, required=False)
    if daily:
        values[np.isin(values, _MISSING_DAYS)] = np.nan
        if (wet := np.flatnonzero(values > _WETTEST_USUAL_DAY_MM)).size:
            text = (
                f"{table.place(int(wet[0]), column)}: {values[wet[0]]:g} mm in a day. Is it a code for a "
                "missing value?"
            )
            table.notices.append(Notice(text, warning=True))
    return values


def _zero_traces(table: Table) -> None:
    """KNMI writes -1 for less than 0.05 mm."""
    position = table.layout.positions["rain_mm"]
    traces = [row for row in table.rows if row.cells[position : position + 1] == ["-1"]]
    for row in traces:
        row.cells[position] = "0"
    if traces:
        table.notices.append(Notice(f"{len(traces)} traces of rain (under 0.05 mm) count as 0."))


def _part_months(table: Table) -> list[bool]:
    """Which rows, by their own first and last day, do not cover their month."""
    order, part = date_order(table, table.texts("end_date")), []
    for index, (start, text) in enumerate(zip(read_times(table), table.texts("end_date"), strict=True)):
        with located(table.place(index, "end_date")):
            end = parse.moment(text, order)
        last = climate.days_in_month(np.array(start.year), np.array(start.month))
        part.append(start.day > 1 or end[:3] != (start.year, start.month, last))
    return part


def _times(table: Table) -> pd.DataFrame:
    """Each row's year and month, with its day and minute only if the rows are that close together."""
    if not any(name in table for name in ("year", "month", "date")):
        twelve_months(table)
        return pd.DataFrame({"year": 0, "month": range(1, 13)})
    rows = pd.DataFrame(read_times(table))
    dated = bool(rows["year"].any())
    for part in ["year", "month"] if dated else ["month"]:
        if (lacking := np.flatnonzero(rows[part] == 0)).size:
            raise InputError(
                f"{table.place(int(lacking[0]))} has no {part}. The model needs weather by month."
            )
    year, month, day = (rows[part].to_numpy() for part in ("year", "month", "day"))
    apart = np.diff(np.unique(365.25 * year + climate.day_of_year(year, month, day)))
    if not day.any() or (apart.size and apart.min() > 26):
        rows = rows[["year", "month"]].copy()
    elif not day.all():
        raise InputError(f"{table.place(int(day.argmin()))} has no day, unlike other rows. Add it.")
    elif not (rows.duplicated(["year", "month", "day"]).any() and rows["minute"].nunique() > 1):
        rows = rows.drop(columns="minute")
    if (repeats := np.flatnonzero(rows.duplicated())).size:
        raise InputError(
            f"{table.place(int(repeats[0]))} repeats the date of an earlier row. Keep one row for each time, "
            "one station to a file, and hours without daylight saving."
        )
    return rows


def _readings_per_day(rows: pd.DataFrame) -> int:
    if "minute" not in rows:
        return 1
    return max(1, round(1440 / np.diff(np.unique(rows["minute"])).min()))
