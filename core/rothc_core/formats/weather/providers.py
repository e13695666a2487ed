"""The providers' downloads, each as a short declaration. To add one, add it to `PROVIDERS`."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..tables import Grid, Schema
from ..tables.cells import squash, unscrambled
from ..tables.preamble import is_description
from . import reshape
from .schema import RAIN, WEATHER

_NEVER = "(?!)"


@dataclass(frozen=True, kw_only=True)
class Provider:
    """How to recognise a provider's files, and how they differ from anyone's own table.

    Headers are written as `squash` leaves them, and the other texts are regular expressions.
    """

    name: str
    #: It is recognised by any of these sets of headers in one row, or by a line that this finds.
    headers: Sequence[str] = ()
    line: str = _NEVER
    #: Its spellings of columns, in place of the usual ones, best first. None at all: it has no such column.
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    #: The unit of each header that does not give one.
    units: Mapping[str, str] = field(default_factory=dict)
    #: Headers whose unit holds only for readings less than a day apart. Otherwise it is asked.
    hourly_only: Sequence[str] = ()
    unit_sets: Sequence[Mapping[str, str]] = ()
    #: What a bare number is in its column of dates. If it writes none, a spreadsheet has made them so.
    date_forms: Sequence[str] = ("spreadsheet",)
    missing: Sequence[float] = ()
    #: What it writes for a trace of rain.
    trace: str | None = None
    #: The header of the column of flags that follows a value's, and the flags that make the value a gap.
    flags: tuple[str, str] = (_NEVER, _NEVER)
    #: Its years have 365 days, by leaving out 31 December.
    short_leap_years: bool = False
    #: Headers that, in a monthly table, hold the month's extreme and not the mean of the daily ones.
    monthly_extremes: Sequence[str] = ()
    #: Where its latitude stands, if not in a column: "above" the table, in the first "rows", or "nowhere".
    latitude: str = "above"
    #: Lines above the table explain each header, with its unit in brackets.
    has_legend: bool = False
    #: Rows may stop short, even where only spaces separate the cells.
    ragged: bool = False
    #: What makes a plain table of its file.
    reshape: Callable[[Grid], Grid] | None = None

    def marks(self, line: str, headers: set[str]) -> bool:
        return any(headers >= set(each.split()) for each in self.headers) or bool(
            re.search(self.line, line, re.I)
        )

    @cached_property
    def schema(self) -> Schema:
        return replace(
            WEATHER,
            columns=[
                replace(each, spellings=self.columns.get(each.name, each.spellings))
                for each in WEATHER.columns
            ],
            units=self.units,
            unit_sets=self.unit_sets,
            date_forms=self.date_forms,
            missing=(*WEATHER.missing, *self.missing),
            ragged=self.ragged,
            unremarkable=self.flags[0],
        )


def _all(unit: str, headers: str) -> dict[str, str]:
    return dict.fromkeys(headers.split(), unit)


_NO_EVAPORATION: dict[str, Sequence[str]] = {"pet_mm": [], "open_pan_mm": [], "evaporation_mm": []}
_EVAP_IS_PAN: dict[str, Sequence[str]] = {"open_pan_mm": ["evap"], "evaporation_mm": []}
_GHCN_UNITS = _all("0.1 °C", "tavg tmax tmin") | _all("0.1 mm", "prcp evap")

ANYONE = Provider(name="", date_forms=())
PROVIDERS = [
    Provider(  # RH is rain where everyone else's is humidity, and DD is wind direction
        name="KNMI",
        headers=["stn yyyymmdd"],
        columns={"rain_mm": ["rh|rd"], "pet_mm": ["ev24"], "day": []},
        units=_all("0.1 °C", "t tg tx tn") | _all("0.1 mm", "rh rd ev24"),
        trace="-1",
        latitude="nowhere",
    ),
    Provider(  # MO_N is cloud cover, not the month, and TGK is the minimum at ground level
        name="DWD",
        headers=["messdatum", "messdatumbeginn"],
        columns={
            "date": ["messdatum(?:beginn)?"],
            "end_date": ["messdatumende"],
            "month": [],
            "temperature_c": ["mott|tmk|tttu"],
            "max_c": ["txk|motx"],
            "min_c": ["tnk|motn"],
            "rain_mm": ["morr|rsk"],
        },
        units=_all("°C", "mott tmk tttu txk motx tnk motn") | _all("mm", "morr rsk"),
    ),
    Provider(  # the name of a weather model may follow each variable's
        name="Open-Meteo",
        line=r"^(?=.*\btime\b).*\btemperature_2m\w*\s\(",
        columns={
            "temperature_c": [r"temperature2m(?!max|min)\w*"],
            "max_c": [r"temperature2mmax\w*"],
            "min_c": [r"temperature2mmin\w*"],
            "rain_mm": [r"precipitation(?!hours|probability)\w*", r"rain\w*"],
            "pet_mm": [r"et0faoevapotranspiration\w*"],
        },
        date_forms=["unix"],
        reshape=reshape.fullest_table,
    ),
    Provider(name="the Met Office", headers=["yyyy mm af rain"], ragged=True),
    Provider(
        name="DSSAT",
        line=r"^\W*@\W*(DATE|WEYR)\b",
        columns={"year": ["weyr"], "day_of_year": ["weday"], "temperature_c": ["t2m|tavd"], **_EVAP_IS_PAN},
        units=_all("°C", "tmax tmin t2m tavd") | _all("mm", "rain evap"),
        date_forms=["yyddd", "yyyyddd"],
        reshape=reshape.dssat,
    ),
    Provider(
        name="NASA POWER",
        headers=["prectot", "prectotcorr", "prectotcorrsum", "imergprectot"],
        line=r"^\W*NASA/POWER",
        columns={
            "max_c": ["t2mmaxavg", "t2mmax"],
            "min_c": ["t2mminavg", "t2mmin"],
            "rain_mm": ["prectot(?:corr)?sum", "prectot(?:corr)?", "imergprectot", *RAIN.spellings],
        },
        units=_all("°C", "t2m t2mmax t2mmin")
        | _all("mm/day", "prectot prectotcorr imergprectot")
        | _all("mm", "prectotsum prectotcorrsum"),
        monthly_extremes=["t2mmax", "t2mmin"],
        has_legend=True,
    ),
    Provider(
        name="APSIM",
        headers=["radn maxt mint rain"],
        units=_all("°C", "maxt mint") | _all("mm", "rain pan evap"),
        reshape=reshape.without_remarks,
    ),
    Provider(
        name="SILO",
        headers=["date day date2", "yyyymmdd dailyrain"],
        columns={
            "day": [],
            "day_of_year": ["day"],
            "pet_mm": ["fao56|etshortcrop"],
            "open_pan_mm": ["evapcomb", "evap|evappan", "evapsyn"],
            "evaporation_mm": [],
        },
        units=_all("°C", "maxtemp mintemp") | _all("mm", "dailyrain etshortcrop evapcomb evappan evapsyn"),
        latitude="rows",
    ),
    Provider(
        name="NOAA's GHCN-Daily",
        headers=["date element datavalue"],
        line=reshape.GHCN_LINE,
        columns=_EVAP_IS_PAN,
        units=_GHCN_UNITS,
        reshape=reshape.ghcn,
    ),
    Provider(  # H and I mark a day whose rain was reported in part, or not at all
        name="NOAA's Global Summary of the Day",
        headers=["date temp max min prcp frshtt"],
        columns={"max_c": ["max"], "min_c": ["min"]},
        units=_all("°F", "temp max min") | _all("inch", "prcp"),
        missing=[99.99, 9999.9],
        flags=(r"\w+attributes", "[HI]$"),
    ),
    Provider(  # a letter between the measurement flag and the source marks a failed quality check
        name="NOAA",
        headers=["station date prcp", "station date tavg emxp"],
        line=r"(?-i:\bDATE\b.*\bPRCP\b)",
        columns={"station_name": ["(?:station)?name"], **_EVAP_IS_PAN},
        unit_sets=[
            {"temperature": "°F", "water": "inch"},
            {"temperature": "°C", "water": "mm"},
            {"temperature": "0.1 °C", "water": "0.1 mm"},
        ],
        flags=(r"\w+attributes", r"[A-Z]?,[A-Z],\w"),
    ),
    Provider(  # its own evaporation is negative, and its potential evaporation is not a crop's
        name="ERA5",
        headers=[
            "t2m tp",
            "validtime t2m",
            "temperature2m totalprecipitationsum",
            "temperature2m totalprecipitationhourly",
        ],
        columns={
            "date": ["validtime", "date", "time"],
            "rain_mm": ["totalprecipitation(?:sum|hourly)", "tp"],
            **_NO_EVAPORATION,
        },
        units=_all("K", "t2m temperature2m temperature2mmax temperature2mmin")
        | _all("m/h", "tp totalprecipitationhourly")
        | _all("m", "totalprecipitationsum"),
        hourly_only=["tp", "totalprecipitationhourly"],
    ),
    Provider(name="Daymet", headers=["year yday prcpmmday"], line="Daymet Software", short_leap_years=True),
    Provider(  # ^ and I mark a month's value that rests on incomplete data
        name="Environment Canada",
        headers=["datetime totalprecipmm", "dateheure preciptotmm", "localdate totalprecipitation"],
        columns={
            "date": ["datetime|dateheure|localdate"],
            "latitude_deg": ["latitude", "y"],
            "station": ["climateid(?:entifier)?|idclimatologique"],
            "station_name": ["stationname|nomdelastation"],
        },
        units=_all("°C", "meantemperature maxtemperature mintemperature") | _all("mm", "totalprecipitation"),
        flags=(r"\w+(?:flag|indicateur)", r"[\^I]$"),
    ),
    Provider(
        name="Météo-France",
        headers=["numposte aaaammjj", "numposte aaaamm", "numposte aaaammjjhh", "aaaammjj rr", "aaaamm rr"],
        columns={
            "date": ["aaaamm(?:jj(?:hh)?)?"],
            "temperature_c": ["tm|t"],
            "rain_mm": ["rr1?"],
            "pet_mm": ["etp|etpmon", "etpgrille"],
            "station": ["numposte"],
            "station_name": ["nomusuel"],
        },
        units=_all("°C", "tm t tx tn") | _all("mm", "rr rr1 etp etpmon etpgrille"),
        flags=(r"q\w+", _NEVER),
    ),
    Provider(  # EVAP is actual evaporation, and PE effective rain
        name="Météo-France's SIM2",
        headers=["preliq prenei", "preliqq preneiq"],
        columns={
            **_NO_EVAPORATION,
            "temperature_c": ["tq?"],
            "max_c": ["tsuphq?"],
            "min_c": ["tinfhq?"],
            "rain_mm": ["preliqq?"],
            "snow_mm": ["preneiq?"],
            "pet_mm": ["etpq?"],
        },
        units=_all("°C", "t tq tsuph tsuphq tinfh tinfhq")
        | _all("mm", "preliq preliqq prenei preneiq etp etpq"),
    ),
    Provider(  # the large gauge, L, catches more than the standard one
        name="e-RA",
        headers=[
            "totalrain totalsunshine",
            "totalmonthlyrainfall meanairtemperature",
            "day rainl",
            "day rain5",
        ],
        columns={"rain_mm": [*RAIN.spellings[:2], "rain5", "(?:total)?rainl"]},
        units=_all("°C", "tmax tmin") | _all("mm", "rain rain5 rainl"),
    ),
]


def provider_of(grids: Sequence[Grid]) -> Provider:
    """The provider whose marks the file has."""
    rows = [row for grid in grids for row in grid.head[:120] if not is_description(row)]
    lines = [(row.text, {squash(unscrambled(cell)) for cell in row.cells}) for row in rows]
    return next((provider for provider in PROVIDERS if any(provider.marks(*line) for line in lines)), ANYONE)
