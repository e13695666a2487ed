"""The kinds of layer that a map is made from, their units, and FAO's classes of land use."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from .glossary import CARBON, FIELDS

CLIMATE_YEARS = 40
MOST_T_HA = 200  # FAO's procedure leaves out larger stocks
CLIMATE_LAYERS = ("temperature", "rain", "pet")


class Unit(NamedTuple):
    label: str
    factor: float = 1.0
    offset: float = 0.0
    #: The value is multiplied by the days of its month too.
    is_daily: bool = False
    #: How files record it, in lower case, with only letters, digits, %, / and -.
    spelling: str = ""


class LayerKind(NamedTuple):
    label: str
    help: str
    #: Words in a file's name that suggest it.
    words: str
    bands: int = 1
    #: The model's own comes first. A layer of classes has none.
    units: Mapping[str, Unit] = {}
    #: In the model's unit. A value outside counts as missing.
    possible: tuple[float, float] = (-math.inf, math.inf)

    @property
    def unit(self) -> str:
        return next((each.label for each in self.units.values()), "")

    def unit_spelt(self, text: str) -> str | None:
        """The key of the unit that a file records, if it is one of ours."""
        plain = re.sub(r"[^a-z0-9%/-]", "", text.lower())
        return next(
            (key for key, unit in self.units.items() if plain and re.fullmatch(unit.spelling, plain)), None
        )


def _range(name: str) -> tuple[float, float]:
    return FIELDS[name].low, FIELDS[name].high


_WATER = {
    "mm": Unit("mm a month", spelling="mm|mm/m(on(th)?)?|millimet(er|re)s?|mmmonth-1|kg/m2|kgm-2(month-1)?"),
    "tenths": Unit("tenths of a mm a month", 0.1),
    "hundredths": Unit("hundredths of a mm a month", 0.01),
    "mm_day": Unit("mm a day", is_daily=True, spelling="mm/d(ay)?|mmd(ay)?-1"),
    "m": Unit("m a month", 1000),
    "m_day": Unit("m a day, as in ERA5's monthly means", 1000, is_daily=True),
    "kg_m2_s": Unit("kg/m² a second", 86_400, is_daily=True, spelling="kgm-2s-1|kg/m2/s|mm/s"),
    "inch": Unit("inches a month", 25.4, spelling="in|inch(es)?"),
}
_MONTHS = 12 * CLIMATE_YEARS
_SERIES = f"{CLIMATE_YEARS} years of months: one file, or one for each year or month."

LAYERS: Mapping[str, LayerKind] = {
    "carbon": LayerKind(
        "Carbon",
        "The stock of organic carbon. The results have its grid.",
        "carbon|g?soc(map)?|ocs|stocks?",
        units={
            "t_ha": Unit(CARBON, spelling="(t|mg)c?(/ha|ha-1)"),
            "kg_m2": Unit("kg/m²", 10, spelling="kgc?(/m2|m-2)"),
            "tenths": Unit(f"tenths of a {CARBON}", 0.1),
            "g_m2": Unit("g/m²", 0.01, spelling="gc?(/m2|m-2)"),
        },
        possible=_range("total_t_ha"),
    ),
    "clay": LayerKind(
        "Clay",
        "Its mean over the same depth.",
        "clay(ppt)?",
        units={
            "percent": Unit("%", spelling="%|percent"),
            "g_kg": Unit("g/kg", 0.1, spelling="g/kg|gkg-1"),
            "fraction": Unit("a fraction", 100, spelling="fraction|kg/kg|kgkg-1"),
        },
        possible=(0.001, 100),  # soil maps write 0 for water and towns
    ),
    "land_use": LayerKind(
        "Land use",
        "FAO's classes: 2 crops, 3 grass, 4 forest, 5 shrubs, 6 flooded herbs, 8 sparse vegetation, "
        "12 tree crops and 13 paddy.",
        "land ?(use|cover)|lu|lulc|lc",
    ),
    "cover": LayerKind(
        "Cover",
        "RothC's cover factor in each of the 12 months, from 0.6 (covered) to 1 (bare).",
        "cov(er)?",
        12,
        {"factor": Unit("a factor"), "percent": Unit("a factor × 100", 0.01)},
        (0.599, 1.001),
    ),
    "temperature": LayerKind(
        "Temperature",
        f"The monthly mean. {_SERIES}",
        "(average)?temp(erature)?|tmp|tas|tavg|tmean|t2m",
        _MONTHS,
        {
            "celsius": Unit("°C", spelling="(deg(rees?)?)?c(elsius)?"),
            "tenths": Unit("tenths of a °C", 0.1),
            "hundredths": Unit("hundredths of a °C", 0.01),
            "kelvin": Unit("kelvin", 1, -273.15, spelling="(deg(rees?)?)?k(elvin)?"),
            "kelvin_tenths": Unit("tenths of a kelvin", 0.1, -273.15, spelling="k/10"),
            "fahrenheit": Unit("°F", 5 / 9, -160 / 9, spelling="(deg(rees?)?)?f(ahrenheit)?"),
        },
        _range("temperature_c"),
    ),
    "rain": LayerKind(
        "Rain",
        f"The monthly total. {_SERIES}",
        "rain(fall)?|prec(ip(itation)?)?|ppt|pre?|tp",
        _MONTHS,
        _WATER,
        (-0.01, 9000),
    ),
    "pet": LayerKind(
        "PET",
        f"Potential evapotranspiration. {_SERIES}",
        "pet|et[0o]|evap(otranspiration)?",
        _MONTHS,
        _WATER | {"minus_m_day": Unit("m a day, negative, as ERA5's", -1000, is_daily=True)},
        (-50, FIELDS["evaporation_mm"].high),
    ),
    "zones": LayerKind(
        "Zones",
        "Optional: numbered districts or the like, each of which gets its own totals.",
        "zones?|districts?|admin|provinces?",
    ),
}


def layer_named_by(file_name: str) -> str | None:
    """The one kind of layer that a file's name suggests."""
    words = " ".join(re.findall(r"t2m|et0|[a-z]+", file_name.lower()))
    found = [name for name, kind in LAYERS.items() if re.search(rf"\b({kind.words})\b", words)]
    if "land_use" in found and "cover" in found:  # as in "land cover"
        found.remove("cover")
    return found[0] if len(found) == 1 else None


class LandUse(NamedTuple):
    name: str
    #: None for a class that is left out.
    dpm_rpm_ratio: float | None = None
    rate_factor: float = 1.0
    is_projected: bool = True


LAND_USES: Mapping[int, LandUse] = {
    0: LandUse("no data"),
    1: LandUse("artificial"),
    2: LandUse("crops", 1.44),
    3: LandUse("grass", 0.67),
    4: LandUse("forest", 0.25, is_projected=False),
    5: LandUse("shrubs", 0.67),
    6: LandUse("flooded herbs", 0.67),
    7: LandUse("mangroves"),
    8: LandUse("sparse vegetation", 0.67),
    9: LandUse("bare soil"),
    10: LandUse("snow and ice"),
    11: LandUse("water"),
    12: LandUse("tree crops", 1.44),
    13: LandUse("paddy", 1.44, rate_factor=0.4),
}
MODELLED_CLASSES = [code for code, use in LAND_USES.items() if use.dpm_rpm_ratio]
