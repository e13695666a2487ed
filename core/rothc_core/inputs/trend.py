"""A steady change in the climate."""

from __future__ import annotations

from dataclasses import dataclass

from .glossary import Checked


@dataclass(frozen=True, kw_only=True)
class Trend(Checked):
    """Warming and a change in rain that grow year by year. The first year has a tenth of a decade's."""

    warming_per_decade_c: float = 0.0
    rain_percent_per_decade: float = 0.0

    def __bool__(self) -> bool:
        return bool(self.warming_per_decade_c or self.rain_percent_per_decade)

    def __str__(self) -> str:
        words = [f"{self.warming_per_decade_c:+g} °C"] if self.warming_per_decade_c else []
        if self.rain_percent_per_decade:
            words.append(f"rain {self.rain_percent_per_decade:+g} %")
        return f"{' and '.join(words)} a decade" if words else "no trend"
