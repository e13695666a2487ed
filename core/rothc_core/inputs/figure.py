"""The design of a figure: what it shows of its results, and how it looks."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .glossary import CARBON, FIELDS, Checked
from .problems import InputError

#: How many of each unit make 1 t C/ha.
PER_T_HA = {"t_ha": 1.0, "t_per_ha": 1.0, "mg_ha": 1.0, "kg_m2": 0.1, "g_m2": 100.0}
_PRINT = {"height_mm": None, "font_size_pt": 8.0, "line_width_pt": 1.0, "dpi": 600}
#: Each preset's name, and the values that it sets.
PRESETS: Mapping[str, tuple[str, Mapping[str, Any]]] = {
    "one-column": ("One column, 90 mm", {"width_mm": 90.0, **_PRINT}),
    "two-columns": ("Two columns, 190 mm", {"width_mm": 190.0, **_PRINT}),
    "slide": (
        "Slide",
        {"width_mm": 300.0, "height_mm": 160.0, "font_size_pt": 18.0, "line_width_pt": 2.2, "dpi": 200},
    ),
    "black-and-white": ("Black and white", {"monochrome": True}),
}


@dataclass(frozen=True, kw_only=True)
class Part(Checked):
    """What the user has said of a series, a panel or the legend's note. None leaves it to the program."""

    label: str | None = None
    shown: bool = True
    colour: str | None = None
    line: str | None = None
    symbol: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.colour is not None and not re.fullmatch(r"#[0-9a-fA-F]{6}", self.colour):
            raise InputError(f'"{self.colour}" is not a colour. Write one as in #0072B2.', field="colour")


@dataclass(frozen=True, kw_only=True)
class AxisSettings(Checked):
    """The limits are in the figure's unit."""

    axis_title: str | None = None
    axis_minimum: float | None = None
    axis_maximum: float | None = None


@dataclass(frozen=True, kw_only=True)
class Design(Checked):
    figure_kind: str = "time"
    panels: str = "automatic"
    #: The key of a course; None is an experiment's control, or else the first.
    baseline: str | None = None
    panel_columns: int | None = None
    shared_axes: bool = True
    panel_letters: bool = True
    with_measured: bool = True
    with_errors: bool = True
    with_statistics: bool = True
    figure_title: str = ""
    carbon_unit: str = "t_ha"
    width_mm: float | None = None
    height_mm: float | None = None
    dpi: int = 600
    font: str | None = None
    font_size_pt: float = 8.0
    line_width_pt: float = 1.0
    monochrome: bool = False
    legend: str = "below"
    #: Of maps.
    colour_scale: str = "automatic"
    parts: Mapping[str, Part] = field(default_factory=dict)
    axes: Mapping[str, AxisSettings] = field(default_factory=dict)

    def part(self, key: str) -> Part:
        return self.parts.get(key) or Part()

    def scale(self, item: str) -> float:
        """What an item's values are multiplied by."""
        return PER_T_HA[self.carbon_unit] if item.endswith(("_t_ha", "_t_ha_yr")) else 1.0

    def unit(self, usual: str) -> str:
        """What takes the place of one of the program's units."""
        if self.carbon_unit == "t_ha":
            return usual
        chosen = FIELDS["carbon_unit"].words_for(self.carbon_unit)
        return usual.replace(CARBON, chosen).replace(" a month", " month⁻¹").replace(" a year", " yr⁻¹")
