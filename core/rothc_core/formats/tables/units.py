"""The units that a column can have, and how each is spelt."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from .cells import squash, unscrambled


class Unit(NamedTuple):
    """How a unit is spelt (after `squash`), and `ours = (theirs + offset) * times / per`."""

    spelling: str
    times: float = 1.0
    per: float = 1.0
    offset: float = 0.0
    #: For a rate, the hours that it is per; 0 for an amount.
    hours: float = 0
    #: Each reading is the sum since a fixed time of day.
    running: bool = False
    #: It is not the everyday one, so neither may the file's other columns be.
    foreign: bool = False
    #: Too short to tell from the end of a word, so it counts only in brackets or a row of units.
    stands_alone: bool = False

    def convert(self, theirs: Any) -> Any:
        return (theirs + self.offset) * self.times / self.per


_DEGREES = "(?:deg(?:rees?)?|o)?"
_STEP = "(?:(?:per)?(?:month|mo|mon)1?)?"
_AN_HOUR = "(?:per)?(?:hour|hr|h)1?"
_INCH = "in(?:ch(?:es)?)?"
_MM = "(?:mm|millimet(?:re|er)s?|lm2|kgm2)"
_TENTHS = "(?:01|110|tenths?(?:of)?a?)"
_A_DAY = "(?:per)?(?:day|d)1?"
_HA = "(?:of)?(?:o?c)?(?:per)?(?:ha|hectare)1?c?" + _STEP
_STATE = r"(?:at)?(?:\d{2,3}(?:percent)?)?(?:d[mw]|f[mw]|(?:dry|fresh)(?:matter|weight)?|moisture|mc)?"
_WEIGHED_HA = f"{_STATE}(?:per)?(?:ha|hectare)1?(?:(?:per)?(?:year|yr|a)1?)?{_STATE}"

#: For each kind of quantity its units, ours first.
UNITS: dict[str, dict[str, Unit]] = {
    "temperature": {
        "°C": Unit(f"{_DEGREES}(?:c|celsius|centigrade)|deg"),
        "°F": Unit(f"{_DEGREES}(?:f|fahrenheit)", 5, 9, -32, foreign=True),
        "K": Unit("k|kelvin", offset=-273.15, foreign=True),
        "0.1 °C": Unit(f"{_TENTHS}{_DEGREES}(?:c|celsius)", per=10, foreign=True),
    },
    "warming": {"°C": Unit(f"{_DEGREES}(?:c|celsius|k)"), "°F": Unit(f"{_DEGREES}(?:f|fahrenheit)", 5, 9)},
    "latitude": {
        "° north": Unit(f"(?:decimal)?{_DEGREES}(?:n|north)|(?:decimal)?deg(?:rees?)?|dd"),
        "° south": Unit(f"{_DEGREES}(?:s|south)", -1),
    },
    "water": {
        "mm": Unit(f"{_MM}{_STEP}"),
        "mm/day": Unit(f"{_MM}{_A_DAY}", hours=24),
        "mm/h": Unit(f"{_MM}{_AN_HOUR}", hours=1),
        "mm/s": Unit(f"{_MM}(?:per)?(?:s|sec)1?", hours=1 / 3600, foreign=True, stands_alone=True),
        "0.1 mm": Unit(f"{_TENTHS}mm", per=10, foreign=True),
        "cm": Unit(f"cm{_STEP}", 10, foreign=True),
        "inch": Unit(f"{_INCH}{_STEP}", 25.4, foreign=True),
        "inch/day": Unit(f"{_INCH}{_A_DAY}", 25.4, hours=24, foreign=True),
        "inch/h": Unit(f"{_INCH}{_AN_HOUR}", 25.4, hours=1, foreign=True),
        "m": Unit("m|met(?:re|er)s?|mofwaterequivalent", 1000, foreign=True, stands_alone=True),
        "m/day": Unit(f"m{_A_DAY}", 1000, hours=24, foreign=True, stands_alone=True),
        "m/h": Unit(f"m{_AN_HOUR}", 1000, hours=1, foreign=True, stands_alone=True),
        "mm running": Unit("mmrunning", running=True),
        "m running": Unit("mrunning", 1000, running=True, foreign=True),
    },
    "carbon": {
        "t C/ha": Unit(f"(?:t|mg|tonnes?|tons?){_HA}"),
        "kg C/ha": Unit(f"kg{_HA}", per=1000),
        "g C/m²": Unit(f"gc?(?:per)?m2{_STEP}", per=100),
        "kg C/m²": Unit(f"kgc?(?:per)?m2{_STEP}", 10),
    },
    "weight": {
        "t/ha": Unit(f"(?:t|mg|tonnes?){_WEIGHED_HA}"),
        "kg/ha": Unit(f"kg{_WEIGHED_HA}", per=1000),
        "dt/ha": Unit(f"(?:dt|q|qx|quintals?){_WEIGHED_HA}", per=10),
        "g/m²": Unit(f"g{_STATE}(?:per)?m2{_STATE}", per=100),
    },
    "percent": {
        "%": Unit("percent(?:age)?|pct|prct|pc|per|gc?(?:per)?100g1?|dagkg1?"),
        "g/kg": Unit("(?:gc?(?:per)?kg|mgc?(?:per)?g)1?", per=10),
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
    "density": {
        "g/cm³": Unit("g(?:per)?(?:cm3|cc|ml)|(?:mg|t)m3|kg(?:dm3|l)"),
        "kg/m³": Unit("kgm3", per=1000),
    },
    "permil": {"‰": Unit("permill?e?")},
}


def unit_named(kind: str, text: str) -> str | None:
    """Which unit of a kind `text` spells."""
    if text in UNITS[kind]:
        return text
    word = squash(unscrambled(text))
    return next(
        (name for name, unit in UNITS[kind].items() if re.fullmatch(f"(?:in)?(?:{unit.spelling})", word)),
        None,
    )


def is_unit(text: str) -> bool:
    return any(unit_named(kind, text) for kind in UNITS)
