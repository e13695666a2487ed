"""Recognising a column and its unit from its header."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from .cells import squash, unscrambled
from .units import UNITS, is_unit, unit_named

_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_UNIT_ENDINGS = {
    kind: "|".join(unit.spelling for unit in units.values() if not unit.stands_alone)
    for kind, units in UNITS.items()
}
_compiled = cache(re.compile)  # there are more spellings than `re` remembers
_NOT_A_UNIT = re.compile(
    r"(|x|y|mean|average|avg|total|sum|monthly|daily|observed|measured|(?:at)?\d+(?:to\d+)?c?m)"
)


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

    @property
    def has_strange_unit(self) -> bool:
        return bool(self.unit) and self.column.kind in UNITS and not unit_named(self.column.kind, self.unit)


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
    #: Where the provider does not say: the units that go together, by kind. One answer then settles all.
    unit_sets: Sequence[Mapping[str, str]] = ()
    #: The forms that the provider's numeric dates take.
    date_forms: Sequence[str] = ()
    #: Numbers that mark a missing value in any column but those of time.
    missing: Sequence[float] = ()
    #: Its rows are consecutive times, each given once.
    is_series: bool = False
    #: Its rows are the twelve months of one year.
    is_one_year: bool = False
    #: Finds the headers that would change the meaning of the rest, and so are warned of if unused.
    weighty: str = "(?!)"
    #: Likewise, the words in its cells.
    weighty_cells: str | None = None
    #: Any unused column of numbers could be an input, and is warned of too.
    numbers_are_weighty: bool = False

    def __getitem__(self, name: str) -> Column:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @property
    def has_names(self) -> bool:
        return self.columns[0].kind == "text"


def match_header(header: str, columns: Sequence[Column]) -> Match | None:
    """The column that a header names: of several, the first that can have the header's unit."""
    matches = (
        list(_matches(unscrambled(header.translate(_WIDE_BRACKETS)), columns))
        if 0 < len(header) < 100
        else []
    )
    return min(matches, key=lambda match: match.has_strange_unit, default=None)


def _matches(header: str, columns: Sequence[Column]) -> Iterator[Match]:
    base = squash(re.sub(r"(?i)[ _]in[ _](?=\S)", " ", _BRACKETS.sub(" ", header).strip()))  # "rain in mm"
    asides = [part.strip() for aside in _BRACKETS.findall(header) for part in re.split("[,;]", aside)]
    if not base or base.isdigit():
        return
    # What stands in brackets may be part of the name, as in "Temperature (max)".
    qualifiers = [aside for aside in asides if not is_unit(aside)]
    readings = [(base + squash(word), [aside for aside in asides if aside != word]) for word in qualifiers]
    for word, rest in [*readings, (base, asides)]:
        rest = [aside for aside in rest if not _NOT_A_UNIT.fullmatch(squash(aside))]
        for with_unit in (False, True):
            for column in columns:
                if with_unit and column.kind not in UNITS:
                    continue
                units = _UNIT_ENDINGS[column.kind] if with_unit else ""
                for rank, spelling in enumerate(column.spellings):
                    if found := _compiled(f"(?:{spelling})(?P<unit>{units})").fullmatch(word):
                        yield Match(column, rank, found["unit"] or " ".join(dict.fromkeys(rest)))
                        break


def unit_in_header(header: str, kind: str = "") -> str:
    """The unit in a header that the user has assigned to a column: in brackets, or its last words."""
    asides = [aside for aside in _BRACKETS.findall(header) if not _NOT_A_UNIT.fullmatch(squash(aside))]
    endings = (header[gap.end() :] for gap in re.finditer(r"[\s_.,]+", header) if kind in UNITS)
    return " ".join(asides) or next((ending for ending in endings if unit_named(kind, ending)), "")


YEAR = Column(
    "year", "Year", ["(?:sampl(?:e|ing)|harvest)?(?:years?|yr)|yyyy|jahr|annee|ano|anno|jaar"], "time"
)
MONTH = Column(
    "month",
    "Month",
    [
        "(?:sampl(?:e|ing))?months?(?:name|number|no|sampled)?|mon|mo|mm|mth|monat|mois|mes|mese|maand|kuukausi|manad|maned|miesiac|mesic"
    ],
    "time",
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
BULK_DENSITY = Column(
    "bulk_density_g_cm3", "Bulk density", ["(?:soil|dry)?(?:bd|bulkden(?:s|sity)?)"], "density"
)
ORGANIC_CARBON = Column("organic_carbon_percent", "Organic carbon", ["oc|organiccarbon"], "percent")
ESTIMATED = Column("evaporation_estimated", "Estimated", ["evaporationestimated"])
SOIL = (CLAY, DEPTH, SILT, BULK_DENSITY, ORGANIC_CARBON)
_STATE = "(?:measured|observed|mean|initial|start)?"
_TO_DEPTH = r"(?:stocks?)?(?:\d+(?:to\d+)?cm)?"
#: Carbon that is said to be organic; and carbon that may include carbonates.
CARBON_SPELLINGS = (
    f"{_STATE}(?:(?:total)?(?:soil)?org(?:anic)?(?:c|carbon)?|soc|toc|corg){_TO_DEPTH}",
    f"{_STATE}(?:total(?:soil)?(?:c|carbon)?|(?:soil)?(?:carbon|c)|stock){_TO_DEPTH}",
)
STOCK = f"(?:{'|'.join(CARBON_SPELLINGS)})"
TOTAL = Column("total_t_ha", "Total carbon", [*CARBON_SPELLINGS, "measured|observed"], "carbon")
