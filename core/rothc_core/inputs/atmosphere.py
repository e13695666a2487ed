"""Radiocarbon in the atmosphere, and so in each year's plant material."""

from __future__ import annotations

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from .glossary import check, check_months, monthly_doubts
from .notices import Kind, Notice
from .problems import InputError, suggestion
from .source import Sourced

FIRST_CURVE_YEAR = 1860
CURVES = {
    "rothc": "RothC-26.3's own",
    "graven_north": "Graven et al. 2017, north of 30° N",
    "graven_tropics": "Graven et al. 2017, tropics",
    "graven_south": "Graven et al. 2017, south of 30° S",
}
_GRAVEN_COLUMNS = {"graven_north": "d14c_nh", "graven_tropics": "d14c_tropics", "graven_south": "d14c_sh"}
_MODERN = (100.0,) * 12
ABSOLUTE_PERCENT_MODERN = Kind.ASSUMPTION.note(
    "Percent modern is taken as absolute, so Δ14C = 10 × (value − 100). A laboratory's pMC, or 100 × F14C, "
    "is not corrected for decay since 1950 and reads about 9 ‰ higher in 2025. If yours is that, give the "
    "laboratory's Δ14C instead.",
    "percent_modern",
)


def percent_modern_from_delta(delta14c_permil: Any) -> Any:
    return 100 + delta14c_permil / 10


def delta_from_percent_modern(percent_modern: Any) -> Any:
    return (percent_modern - 100) * 10


@dataclass(frozen=True, kw_only=True)
class RadiocarbonCurve(Sourced):
    """Percent modern for each month from January of `first_year`; 100 before, the last value after."""

    first_year: int
    percent_modern: Sequence[float]

    def __post_init__(self) -> None:
        object.__setattr__(self, "first_year", check("first_year", self.first_year))
        values = check_months("percent_modern", self.percent_modern, self.first_year)
        object.__setattr__(self, "percent_modern", values)

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.percent_modern) // 12 - 1

    def months(self, year: int) -> Sequence[float]:
        start = 12 * (year - self.first_year)
        if start < 0:
            return _MODERN
        return self.percent_modern[start : start + 12] or (self.percent_modern[-1],) * 12

    def _unlikely(self) -> Iterator[Notice]:
        return monthly_doubts("percent_modern", self.percent_modern, self.first_year)

    def doubts(self, first_year: int, last_year: int) -> Iterator[Notice]:
        """What to know about using the curve for these years."""
        yield from self._own_doubts
        if last_year > self.last_year:
            yield Kind.MODEL.note(
                f"The radiocarbon curve ends in {self.last_year}; later years keep its last value, "
                f"{self.percent_modern[-1]:g} % modern. Carbon stocks are not affected."
            )
        if max(first_year, FIRST_CURVE_YEAR) < min(self.first_year, last_year + 1):
            yield Kind.MODEL.note(
                f"The radiocarbon curve starts in {self.first_year}; earlier years use 100 % modern."
            )


@cache
def named_curve(key: str) -> RadiocarbonCurve:
    """One of the curves in `CURVES`."""
    if key not in CURVES:
        raise InputError(f'There is no radiocarbon curve "{key}". {suggestion(key, CURVES)}')
    name = "radiocarbon_rothc263.csv" if key == "rothc" else "radiocarbon_graven2017.csv"
    text = (files("rothc_core.inputs") / "data" / name).read_text(encoding="utf-8")
    rows = [row for row in csv.DictReader(text.splitlines()) if int(row["year"]) >= FIRST_CURVE_YEAR]
    if key == "rothc":
        values = [float(row["percent_modern"]) for row in rows]
    else:
        values = [percent_modern_from_delta(float(row[_GRAVEN_COLUMNS[key]])) for row in rows]
    monthly = [value for value in values for _ in range(12)]
    return RadiocarbonCurve(first_year=FIRST_CURVE_YEAR, percent_modern=monthly, description=CURVES[key])
