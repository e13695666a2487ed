"""What a map is made from, and how."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .layers import CLIMATE_LAYERS, LAYERS
from .scenario import Scenario


@dataclass(frozen=True)
class Layer:
    """A layer's files, and the user's answers to what they leave open."""

    files: tuple[Path, ...]
    unit: str | None = None
    #: Of a NetCDF file that has several.
    variable: str | None = None
    #: The projection of files that record none.
    crs: str | None = None


@dataclass(frozen=True, kw_only=True)
class MapSetup:
    """It may be incomplete; a survey of its layers says what is lacking."""

    map_method: str = "standard"
    #: That of the climate.
    first_year: int = 1981
    country: str = "ISO"
    fill_climate: bool = False
    layers: Mapping[str, Layer] = field(default_factory=dict)
    scenario: Scenario | None = None
    baseline: Scenario | None = None

    def files(self) -> list[Path]:
        """All that its numbers come from."""
        scenarios = filter(None, (self.scenario, self.baseline))
        layers = (file for layer in self.layers.values() for file in layer.files)
        return [*layers, *(file for scenario in scenarios for file in scenario.files())]


def layers_of(method: str) -> list[str]:
    """Those that a method uses. All but the zones are needed."""
    unused = ("land_use", "cover", *CLIMATE_LAYERS) if method == "scenario" else ()
    return [name for name in LAYERS if name not in unused]
