"""Recognising a column and its unit from its header."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .cells import squash


class Unit(NamedTuple):
    """How a unit is spelt (after `squash`), and `ours = (theirs + offset) * times / per`."""

    spelling: str
    times: float = 1.0
    per: float = 1.0
    offset: float = 0.0
    daily: bool = False

    def convert(self, theirs: Any) -> Any:
        return (theirs + self.offset) * self.times / self.per


_DEGREES = "(?:deg(?:rees?)?|o)?"
_STEP = "(?:(?:per)?(?:month|mo|mon|hour|hr|h)1?)?"
_A_DAY = "(?:per)?(?:day|d)1?"
_HA = "(?:of)?(?:o?c)?(?:per)?(?:ha|hectare)1?c?" + _STEP

#: For each kind of quantity its units, ours first.
UNITS: dict[str, dict[str, Unit]] = {
    "temperature": {
        "°C": Unit(f"{_DEGREES}(?:c|celsius|centigrade)|deg"),
        "°F": Unit(f"{_DEGREES}(?:f|fahrenheit)", 5, 9, -32),
        "K": Unit("k|kelvin", offset=-273.15),
        "0.1 °C": Unit(f"01{_DEGREES}(?:c|celsius)", per=10),
    },
    "warming": {"°C": Unit(f"{_DEGREES}(?:c|celsius|k)"), "°F": Unit(f"{_DEGREES}(?:f|fahrenheit)", 5, 9)},
    "latitude": {
        "° north": Unit(f"(?:decimal)?{_DEGREES}(?:n|north)|(?:decimal)?deg(?:rees?)?|dd"),
        "° south": Unit(f"{_DEGREES}(?:s|south)", -1),
    },
    "water": {
        "mm": Unit(f"(?:mm|millimet(?:re|er)s?|lm2|kgm2){_STEP}"),
        "mm/day": Unit(f"mm{_A_DAY}", daily=True),
        "0.1 mm": Unit("01mm", per=10),
        "cm": Unit(f"cm{_STEP}", 10),
        "inch": Unit(f"in(?:ch(?:es)?)?{_STEP}", 25.4),
        "inch/day": Unit(f"in(?:ch(?:es)?)?{_A_DAY}", 25.4, daily=True),
    },
    "carbon": {
        "t C/ha": Unit(f"(?:t|mg|tonnes?|tons?){_HA}"),
        "kg C/ha": Unit(f"kg{_HA}", per=1000),
        "g C/m²": Unit(f"gc?(?:per)?m2{_STEP}", per=100),
        "kg C/m²": Unit(f"kgc?(?:per)?m2{_STEP}", 10),
    },
    "percent": {
        "%": Unit("percent(?:age)?|pct|pc|per"),
        "g/kg": Unit("gkg1?", per=10),
        "fraction": Unit("frac(?:tion)?", 100),
    },
    "length": {
        "cm": Unit("cm"),
        "m": Unit("m", 100),
        "mm": Unit("mm", per=10),
        "inch": Unit("in(?:ch(?:es)?)?", 2.54),
    },
    "area": {
        "ha": Unit("ha|hectares?"),
        "acre": Unit("ac(?:res?)?", 0.40468564224),
        "m²": Unit("m2|sqm", per=10_000),
        "km²": Unit("km2|sqkm", 100),
    },
    "permil": {"‰": Unit("permill?e?")},
}

_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_NOT_A_UNIT = re.compile(
    r"(|mean|average|avg|total|sum|monthly|daily|observed|measured|(?:at)?\d+(?:to\d+)?c?m)"
)


def unit_named(kind: str, text: str) -> str | None:
    """Which unit of a kind `text` spells."""
    if text in UNITS[kind]:
        return text
    word = squash(text)
    return next(
        (name for name, unit in UNITS[kind].items() if re.fullmatch(f"(?:in)?(?:{unit.spelling})", word)),
        None,
    )


def is_unit(text: str) -> bool:
    return any(unit_named(kind, text) for kind in UNITS)


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. Earlier `spellings` win over later ones; they match after `squash`."""

    name: str
    label: str
    spellings: Sequence[str]
    #: A key of UNITS, or "number", "flag", "time" or "text".
    kind: str = "number"


class Match(NamedTuple):
    column: Column
    rank: int
    #: The unit as the header writes it, or "".
    unit: str


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table. `facts` are single values that may stand above it."""

    title: str
    columns: Sequence[Column]
    facts: Sequence[Column] = ()
    #: Headers that are expected and unused, so not worth a mention.
    unremarkable: str = "(?!)"
    #: The unit that a provider means by a header that gives none.
    units: Mapping[str, str] = field(default_factory=dict)
    #: Rows may stop short even where only spaces separate the cells.
    ragged: bool = False

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def has_names(self) -> bool:
        return self.columns[0].kind == "text"


def match_header(header: str, columns: Sequence[Column]) -> Match | None:
    """The column that a header names."""
    if not 0 < len(header) < 100:
        return None
    base = squash(re.sub(r"(?i)[ _]in[ _](?=\S)", " ", _BRACKETS.sub(" ", header).strip()))  # "rain in mm"
    asides = [part.strip() for aside in _BRACKETS.findall(header) for part in re.split("[,;]", aside)]
    if not base or base.isdigit():
        return None
    # What stands in brackets may be part of the name, as in "Temperature (max)".
    qualifiers = [aside for aside in asides if not is_unit(aside)]
    readings = [(base + squash(word), [aside for aside in asides if aside != word]) for word in qualifiers]
    for word, rest in [*readings, (base, asides)]:
        rest = [aside for aside in rest if not _NOT_A_UNIT.fullmatch(squash(aside))]
        for with_unit in (False, True):
            for column in columns:
                if with_unit and column.kind not in UNITS:
                    continue
                units = "|".join(unit.spelling for unit in UNITS[column.kind].values()) if with_unit else ""
                for rank, spelling in enumerate(column.spellings):
                    if found := re.fullmatch(f"(?:{spelling})(?P<unit>{units})", word):
                        return Match(column, rank, found["unit"] or " ".join(rest))
    return None


def unit_in_header(header: str) -> str:
    """The unit in a header that the user has assigned to a column."""
    return " ".join(aside for aside in _BRACKETS.findall(header) if not _NOT_A_UNIT.fullmatch(squash(aside)))


YEAR = Column(
    "year", "Year", ["(?:sampl(?:e|ing)|harvest)?(?:years?|yr)|yyyy|jahr|annee|ano|anno|jaar"], "time"
)
MONTH = Column(
    "month", "Month", ["months?(?:name|number|no)?|mon|mo|mm|mth|monat|mois|mes|mese|maand"], "time"
)
DAY = Column("day", "Day of the month", ["day|dy|dd|dayofmonth|tag|jour|dia|giorno|dag"], "time")
DATE = Column(
    "date",
    "Date",
    [
        "(?:sampl(?:e|ing))?date(?:time|sampled)?|datum|fecha|data|yyyymm(?:dd)?|yearmonth|timestamp",
        "time|period",
    ],
    "time",
)
CLAY = Column(
    "clay_percent", "Clay", ["(?:percent(?:age)?|soil)?clay(?:content)?|ton|argile|arcilla|klei"], "percent"
)
DEPTH = Column(
    "depth_cm", "Sampling depth", ["(?:soil|sampl(?:e|ing)|topsoil)?depth|tiefe|profondeur"], "length"
)
IOM = Column("iom_t_ha", "IOM", ["iom|inert(?:organicmatter|carbon)?"], "carbon")
SILT = Column("silt_percent", "Silt", ["silt(?:content)?"], "percent")
BULK_DENSITY = Column("bulk_density_g_cm3", "Bulk density", ["bd|bulkdensity(?:gcm3)?"])
ORGANIC_CARBON = Column("organic_carbon_percent", "Organic carbon", ["oc|organiccarbon"], "percent")
ESTIMATED = Column("evaporation_estimated", "Estimated", ["evaporationestimated"])
SOIL = (CLAY, DEPTH, SILT, BULK_DENSITY, ORGANIC_CARBON)
STOCK = (
    "(?:measured|observed|mean|initial|start)?"
    "(?:total(?:soil)?(?:organic)?(?:c|carbon)?|soc|toc|(?:soil)?(?:organic)?(?:carbon|c)|stock|corg)"
    r"(?:stocks?)?(?:\d+(?:to\d+)?cm)?"
)
TOTAL = Column("total_t_ha", "Total carbon", [STOCK, "measured|observed"], "carbon")
