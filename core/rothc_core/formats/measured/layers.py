"""In a table of measurements: the depths, and stocks from carbon per cent and bulk density."""

from __future__ import annotations

import math
import re

import numpy as np

from ..analysis.farm import carbon_stock
from ..inputs.glossary import FIELDS, value_doubts
from ..inputs.notices import Kind, unique
from ..inputs.problems import InputError, located
from ..models.drivers import Array
from .tables import Column, Layout, Question, Table, preamble
from .tables.cells import is_missing, squash
from .tables.columns import BULK_DENSITY, DEPTH, STOCK
from .tables.depths import layer_in_cell, layer_in_words

Depths = list[tuple[float, float]]
CONCENTRATION = "organic_carbon_percent"
_PER_CENT = "(?:percent(?:age)?|pct|perc)"
_CARBON = rf"(?:{STOCK}|oc(?:\d+cm)?)"
SAMPLE_COLUMNS = [
    Column(
        CONCENTRATION,
        "Carbon as % or g/kg",
        [f"{_PER_CENT}?{_CARBON}(?:conc(?:entration)?|content)?"],
        "percent",
    ),
    BULK_DENSITY,
    Column(
        "stones_percent",
        "Stones",
        ["(?:stones?|gravel|rocks?|coarsefragments?)(?:content|volume|vol)?"],
        "percent",
    ),
    Column(
        "depth_cm",
        "Layer, as 0-10",
        [*DEPTH.spellings, "(?:soil)?(?:depth|layer)(?:range|interval|increment|class)?"],
        "length",
    ),
    Column(
        "top_cm",
        "Top of the layer",
        ["(?:layer|depth)?top(?:depth)?|depth(?:from|upper|min)|(?:upper|min|from)depth"],
        "length",
    ),
    Column(
        "bottom_cm",
        "Bottom of the layer",
        ["(?:layer|depth)?bot(?:tom)?(?:depth)?|depth(?:to|lower|max)|(?:lower|max|to)depth"],
        "length",
    ),
]


def settle_carbon(layout: Layout) -> None:
    """Keep a column of stocks or else the columns that give one. Ask where a header does not say."""
    name = layout.grid.path.name
    if "total_t_ha" in layout:
        header = layout.header("total_t_ha")
        is_plain = (
            layout.stated_unit("total_t_ha") or "stock" in squash(header) or header in layout.options.columns
        )
        has_density = BULK_DENSITY.name in layout or layout.options.bulk_density_g_cm3
        if has_density and not is_plain and CONCENTRATION not in layout:
            raise Question(
                f'{name}: "{header}" has no unit. Beside bulk density it could be a stock (total_t_ha), or '
                "carbon "
                f"as % or g/kg ({CONCENTRATION}).",
                "columns",
            )
    if "total_t_ha" in layout or CONCENTRATION not in layout:
        for unused in (CONCENTRATION, BULK_DENSITY.name, "stones_percent", "organic_carbon_error_percent"):
            layout.positions.pop(unused, None)
            layout.rivals.pop(unused, None)
    elif not layout.stated_unit(CONCENTRATION) and not re.match(
        _PER_CENT, squash(layout.header(CONCENTRATION))
    ):
        text = f'{name} gives no unit for "{layout.header(CONCENTRATION)}". Say whether it is % or g/kg.'
        raise Question(text, "units", {"%": "%", "g/kg": "g/kg"}, about=CONCENTRATION)


def stated_layer(layout: Layout) -> tuple[float, float] | None:
    """The layer that the carbon's header, or the lines above the table, give for all rows."""
    headers = [layout.header(name) for name in ("total_t_ha", CONCENTRATION) if name in layout]
    if headers and (layer := layer_in_words(headers[0])):
        return layer
    if depth := preamble.facts(layout).get("depth_cm"):
        return 0.0, depth
    return layer_in_words(" ".join(row.text for row in layout.preamble if not preamble.is_description(row)))


def _layers_in_one_column(table: Table, cores: list[object]) -> Depths:
    depths, bottoms, unit = Depths(), dict[object, float](), table.layout.unit("depth_cm")
    for index, text in enumerate(table.texts("depth_cm")):
        if is_missing(text):
            depths.append((math.nan, math.nan))
            continue
        if (layer := layer_in_cell(text, unit)) is None:
            cure = (
                "Write it as 0-10, in a cell formatted as text, since spreadsheets make dates of such ranges"
            )
            raise InputError(f'{table.place(index, "depth_cm")}: "{text[:30]}" is not a layer. {cure}.')
        if layer[0] is None and bottoms.setdefault(cores[index], layer[1]) != layer[1]:
            header = table.layout.header("depth_cm")
            raise Question(
                f"{table.place(index, 'depth_cm')}: one number could be a layer's bottom, middle or top. "
                "Write layers as 0-10 or, if these are their bottoms, say so.",
                "columns",
                {header: header},
                about="bottom_cm",
            )
        depths.append((layer[0] or 0.0, layer[1]))
    return depths


def row_layers(table: Table, cores: list[object]) -> Depths | None:
    """Each row's top and bottom in cm, if columns give them. `cores` says which rows belong together."""
    if "top_cm" in table:
        table.layout.require("bottom_cm")
    if "bottom_cm" in table:
        bottoms = table.numbers("bottom_cm").tolist()
        ends: dict[object, set[float]] = {}
        for core, bottom in zip(cores, bottoms, strict=True):
            ends.setdefault(core, {0.0}).add(bottom)
        above = (
            max((end for end in ends[core] if end < bottom), default=math.nan)
            for core, bottom in zip(cores, bottoms, strict=True)
        )
        depths = list(
            zip(table.numbers("top_cm").tolist() if "top_cm" in table else above, bottoms, strict=True)
        )
    elif "depth_cm" in table:
        depths = _layers_in_one_column(table, cores)
    else:
        return None
    given = {depth for depth in depths if not math.isnan(depth[1])}
    if len(given) == 1:  # it may be written in the first row alone
        depths = [next(iter(given))] * len(depths)
    tops, lows = {top for top, _ in given}, {bottom for _, bottom in given}
    for index, (top, bottom) in enumerate(depths):
        if top >= bottom or top < 0 or bottom > FIELDS["depth_cm"].high * 10:
            raise InputError(
                f"{table.place(index)}: {top:g} to {bottom:g} cm is no layer. Give its top and then its "
                "bottom."
            )
        if top not in lows and top - 1 in lows - tops:  # as in 0-10, 11-20
            depths[index] = (top - 1, bottom)
    return depths if given else None


def stock_per_percent(table: Table, depths: Depths) -> Array:
    """For each row, the t C/ha that 1 % of carbon amounts to; NaN where its density or depth is lacking."""
    layout, density = table.layout, BULK_DENSITY.name
    usual = layout.options.bulk_density_g_cm3 or preamble.facts(layout).get(density)
    densities = table.checked(density, required=False) if density in table else np.full(len(table), math.nan)
    if (lacking := np.isnan(densities) & ~np.isnan(table.numbers(CONCENTRATION))).any():
        if usual is None:
            text = (
                f"{table.place(int(lacking.argmax()))} has carbon per cent but no bulk density, which a "
                "stock needs."
            )
            raise Question(text, density)
        densities[lacking] = usual
        text = (
            f"{layout.grid.path.name}: bulk density is taken as {usual:g} g/cm³ in {lacking.sum():,} row(s)."
        )
        table.notices.append(Kind.ASSUMPTION.note(text))
    stones = (
        np.nan_to_num(table.checked("stones_percent", required=False))
        if "stones_percent" in table
        else np.zeros(len(table))
    )
    factors = np.full(len(table), math.nan)
    for index, (top, bottom) in enumerate(depths):
        if not math.isnan(densities[index] + top + bottom):
            with located(table.place(index)):
                factors[index] = carbon_stock(
                    1.0, float(densities[index]), bottom - top, float(stones[index])
                )
    percents = table.checked(CONCENTRATION, required=False)
    doubts = (
        doubt.about(table.place(index))
        for index in range(len(table))
        for doubt in value_doubts(bulk_density_g_cm3=densities[index], organic_carbon_percent=percents[index])
    )
    text = (
        f"{layout.grid.path.name}: stocks are worked out as carbon (%) × bulk density × depth, less any "
        "stones."
    )
    table.notices += [*unique(doubts), Kind.ASSUMPTION.note(text)]
    return factors
