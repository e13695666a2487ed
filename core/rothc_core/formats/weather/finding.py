"""Finding the weather table in a file, as its provider lays it out."""

from __future__ import annotations

import re

from ...inputs.notices import Kind
from ..tables import Grid, Layout, ReadOptions, find_layout
from ..tables.cells import squash
from ..tables.units import unit_named
from .providers import ANYONE, PROVIDERS, Provider, provider_of


def weather_layout(grids: list[Grid], options: ReadOptions) -> Layout:
    provider = provider_of(grids)
    if provider.reshape:
        grids = [provider.reshape(grid) if provider_of([grid]) is provider else grid for grid in grids]
    layout = find_layout(grids, provider.schema, options)
    if provider is not ANYONE:
        name = layout.grid.path.name
        layout.assumed.append(
            Kind.READING.note(f"{name} is read as a file from {provider.name}.", "provider", name)
        )
    if provider.has_legend and "rain_mm" in layout:
        _apply_legend(layout)
    return layout


def provider_for(layout: Layout) -> Provider:
    return next((provider for provider in PROVIDERS if provider.schema is layout.schema), ANYONE)


def _apply_legend(layout: Layout) -> None:
    """Take the unit of rain from the legend above the table, which may say mm/hour or mm."""
    code = layout.header("rain_mm")
    if squash(code).endswith("sum"):  # a monthly total, whatever the legend calls it
        return
    for row in layout.preamble:
        match = re.match(rf'"?{re.escape(code)}\s.*\(([^()]*)\)', row.text)
        if match and unit_named("water", match[1]):
            layout.written_units["rain_mm"] = match[1]
