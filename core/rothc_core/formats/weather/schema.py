"""The headers of a weather table, as anyone might write them."""

from __future__ import annotations

from ..tables import Column, Schema
from ..tables.columns import DATE, DAY, ESTIMATED, MONTH, SOIL, YEAR

_MEAN = "(?:monthly|daily)?(?:meanaverage|mean|avg|average|ave|med|media|moy|moyenne)?"
_TEMPERATURE = "(?:air)?(?:temperature|temperatura|temperatur|temp|tmp|t)(?:air|2m)?"
_MAX, _MIN = "max(?:imum|ima)?", "min(?:imum|ima)?"
_SUM = "(?:mean|avg|average|total)?(?:monthly|daily)?(?:mean|total|tot|sum|amount)?"
_EVAPORATION = "(?:evaporation|evapotranspiration|evap|evp)"
LATITUDE = Column("latitude_deg", "Latitude", ["lat(?:itude?|itudine)?"], "latitude")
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
        f"{_SUM}(?:precipitation|precip|prec|prcp|ppt|niederschlag|precipitacion|precipitacao|neerslag){_SUM}",
        f"{_SUM}(?:rain(?:fall)?|regen|pluie|lluvia|pioggia){_SUM}",
        "rr|pr|p",
    ],
    "water",
)
PET = Column(
    "pet_mm",
    "PET",
    [
        f"{_SUM}(?:pet|etp|et[0o](?:fao{_EVAPORATION})?|etref|(?:pot(?:ential)?|ref(?:erence)?)(?:{_EVAPORATION}|et))(?:pet|et[0o])?{_SUM}|{_EVAPORATION}(?:pet|et[0o]|potential)"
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
    [f"{_SUM}(?:(?:openwater)?{_EVAPORATION}|et|verdunstung){_SUM}"],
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
        DATE,
        Column("end_date", "Last day covered", ["enddate"], "time"),
        TEMPERATURE,
        Column(
            "max_c",
            "Daily maximum",
            [f"{_MEAN}(?:{_TEMPERATURE}{_MAX}|{_MAX}{_TEMPERATURE})|tx|tasmax"],
            "temperature",
        ),
        Column(
            "min_c",
            "Daily minimum",
            [f"{_MEAN}(?:{_TEMPERATURE}{_MIN}|{_MIN}{_TEMPERATURE})|tn|tasmin"],
            "temperature",
        ),
        RAIN,
        PET,
        OPEN_PAN,
        EVAPORATION,
        Column("snow_mm", "Snow as water, to add to rain", ["snowfallwaterequivalent(?:sum)?"], "water"),
        *SOIL[:2],
        LATITUDE,
        Column(
            "station",
            "Station",
            ["(?:station|stn|site|location|city|town)s?(?:id|number|no|code)?", "(?:station|site)name"],
            "text",
        ),
        Column("station_name", "Name of the station", ["name"], "text"),
    ],
    facts=[
        *SOIL,
        ESTIMATED,
        Column("utc_offset_seconds", "UTC offset", ["utcoffsetseconds"]),
    ],
    missing=(-99, -99.9, -99.99),
    is_series=True,
    weighty="^irrig",
)
