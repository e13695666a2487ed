"""The headers of weather tables: anyone's own, and those of the providers' downloads."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .tables import Column, Grid, Layout, Schema
from .tables.cells import squash
from .tables.columns import DATE, DAY, MONTH, SOIL, YEAR, unit_named
from .tables.grid import Row

_MEAN = "(?:monthly|daily)?(?:mean|avg|average|ave|med)?"
_TEMPERATURE = "(?:air)?(?:temperature|temperatura|temperatur|temp|tmp|t)(?:air|2m)?"
_SUM = "(?:mean|avg|average)?(?:monthly|daily)?(?:mean|total|sum)?"
_EVAPORATION = "(?:evaporation|evapotranspiration|evap)"
LATITUDE = Column("latitude_deg", "Latitude", ["lat(?:itude)?"], "latitude")
TEMPERATURE = Column(
    "temperature_c",
    "Mean temperature",
    [f"{_MEAN}{_TEMPERATURE}{_MEAN}|tm|tg|tas|tmoy"],
    "temperature",
)
RAIN = Column(
    "rain_mm",
    "Rain",
    [
        "prectot(?:corr)?sum",
        f"{_SUM}(?:precipitation|precip|prec|prcp|ppt|prectot(?:corr)?|niederschlag|precipitacion|neerslag){_SUM}|morr|rsk",
        f"{_SUM}(?:rain(?:fall)?|regen|pluie|lluvia|pioggia){_SUM}|imergprectot",
        "rr|pr|p",
    ],
    "water",
)
PET = Column(
    "pet_mm",
    "PET",
    [
        f"{_SUM}(?:pet|etp|et[0o](?:fao{_EVAPORATION})?|etref|ev24|(?:pot(?:ential)?|ref(?:erence)?)(?:{_EVAPORATION}|et))(?:pet|et[0o])?{_SUM}|{_EVAPORATION}(?:pet|et[0o]|potential)"
    ],
    "water",
)
OPEN_PAN = Column(
    "open_pan_mm",
    "Open-pan evaporation",
    [f"{_SUM}(?:(?:open|classa)?pan{_EVAPORATION}?|epan|{_EVAPORATION}(?:open|classa)?pan){_SUM}"],
    "water",
)
EVAPORATION = Column(
    "evaporation_mm",
    "Evaporation of unknown kind",
    [f"{_SUM}(?:{_EVAPORATION}|et|verdunstung){_SUM}"],
    "water",
)

WEATHER = Schema(
    "weather",
    [
        YEAR,
        MONTH,
        DAY,
        Column("day_of_year", "Day of the year", ["doy|dayofyear|yday|jday|julianday"], "time"),
        Column("hour", "Hour", ["hour|hr|hh"], "time"),
        replace(DATE, spellings=["messdatum(?:beginn)?", *DATE.spellings]),
        Column("end_date", "Last day covered", ["messdatumende|enddate"], "time"),
        TEMPERATURE,
        Column(
            "max_c",
            "Daily maximum",
            [
                f"{_MEAN}(?:{_TEMPERATURE}max(?:imum)?|"
                f"max(?:imum)?{_TEMPERATURE})|"
                "t2mmaxavg|tx|"
                "txk|motx|tasmax"
            ],
            "temperature",
        ),
        Column(
            "min_c",
            "Daily minimum",
            [
                f"{_MEAN}(?:{_TEMPERATURE}min(?:imum)?|"
                f"min(?:imum)?{_TEMPERATURE})|"
                "t2mminavg|tn|"
                "tnk|motn|tasmin"
            ],
            "temperature",
        ),
        RAIN,
        PET,
        OPEN_PAN,
        EVAPORATION,
        *SOIL[:2],
        LATITUDE,
    ],
    facts=[
        *SOIL,
        LATITUDE,
        Column("evaporation_estimated", "Estimated", ["evaporationestimated"]),
        Column("utc_offset_seconds", "UTC offset", ["utcoffsetseconds"]),
    ],
)


def _provider(name: str, spellings: dict[str, list[str]], **more: Any) -> Schema:
    """WEATHER with a provider's own spellings of some columns. No spellings means no such column."""
    columns = [replace(each, spellings=spellings.get(each.name, each.spellings)) for each in WEATHER.columns]
    return replace(WEATHER, title=f"{name} weather", columns=columns, **more)


# KNMI gives tenths. Its RH is rain where everyone else's is humidity, and its DD is wind direction.
_KNMI = _provider(
    "KNMI",
    {"rain_mm": ["rh|rd"], "day": []},
    facts=[],
    units=dict.fromkeys(["t", "tg", "tx", "tn"], "0.1 °C") | dict.fromkeys(["rh", "rd", "ev24"], "0.1 mm"),
)
_POWER = _provider(
    "NASA POWER", {}, units=dict.fromkeys(["prectot", "prectotcorr", "imergprectot"], "mm/day")
)
# DWD's MO_N is cloud cover, not the month, and its TGK is the minimum at ground level.
_DWD = _provider("DWD", {"month": [], "temperature_c": ["mott|tmk|tttu"]})
# Met Office rows end in remarks, and early ones stop before the sunshine column.
_MET_OFFICE = _provider("Met Office", {}, ragged=True)
# Open-Meteo may put the name of a weather model after each variable's.
_OPEN_METEO = _provider(
    "Open-Meteo",
    {
        "temperature_c": [r"temperature2m(?!max|min)\w*"],
        "max_c": [r"temperature2mmax\w*"],
        "min_c": [r"temperature2mmin\w*"],
        "rain_mm": [r"precipitation(?!hours|probability)\w*", r"rain\w*"],
        "pet_mm": [r"et0faoevapotranspiration\w*"],
    },
)


def weather_schema(grid: Grid) -> Schema:
    """The schema of the provider whose headers the grid has."""
    for row in grid.head[:120]:
        words = {squash(cell) for cell in row.cells}
        if {"stn", "yyyymmdd"} <= words:
            return _KNMI
        if words & {"messdatum", "messdatumbeginn"}:
            return _DWD
        if "time" in words and any(re.match(r"temperature_2m\w* \(", cell) for cell in row.cells):
            return _OPEN_METEO
        if {"yyyy", "mm", "af", "rain"} <= words:
            return _MET_OFFICE
        if words & {"prectot", "prectotcorr", "imergprectot"} or "NASA/POWER" in row.text:
            return _POWER
    return WEATHER


def later_tables(layout: Layout) -> Iterator[Grid]:
    """Open-Meteo writes current, hourly and daily data as separate tables. Each, under the file's
    preamble.
    """
    grid = layout.grid
    starts = (
        [row.line for row in grid.rows() if "time" in row.cells[:2]] if layout.schema is _OPEN_METEO else []
    )
    for start in starts:

        def rows(start: int = start) -> Iterator[Row]:
            return (row for row in grid.rows() if not starts[0] <= row.line < start)

        yield replace(grid, rows=rows)


def is_knmi(layout: Layout) -> bool:
    return layout.schema is _KNMI


def has_monthly_extremes(layout: Layout) -> bool:
    """POWER's monthly T2M_MAX and T2M_MIN are the month's extremes, not means of the daily ones."""
    return "max_c" in layout and squash(layout.header("max_c")) == "t2mmax"


def apply_legend(layout: Layout) -> None:
    """Take the unit of POWER's rain from the legend above the table, which may say mm/hour or mm."""
    if layout.schema is not _POWER or "rain_mm" not in layout:
        return
    code = layout.header("rain_mm")
    if squash(code).endswith("sum"):  # a monthly total, whatever the legend calls it
        return
    for row in layout.preamble:
        match = re.match(rf'"?{re.escape(code)}\s.*\(([^()]*)\)', row.text)
        if match and unit_named("water", match[1]):
            layout.written_units["rain_mm"] = match[1]
