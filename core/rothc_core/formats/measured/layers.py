"""In a table of measurements: the depths, and stocks from carbon per cent and bulk density."""

from __future__ import annotations

import math
from statistics import fmean

import numpy as np

from ...analysis.farm import carbon_stock, estimated_density
from ...inputs.glossary import FIELDS, value_doubts
from ...inputs.notices import Kind, unique
from ...inputs.problems import InputError, located
from ...models.arrays import Array
from ..tables import Question, Table, preamble
from ..tables.cells import Moment, is_missing, squash
from ..tables.columns import BULK_DENSITY
from ..tables.depths import layer_in_cell
from .columns import CONCENTRATION

Depths = list[tuple[float, float]]
ESTIMATED_DENSITY = "estimated_density"
_PEAT_PERCENT = 12  # of carbon, from which the estimate of bulk density no longer holds
LAYER_COLUMNS = ("depth_cm", "top_cm", "bottom_cm", "cumulative_cm")


def _layers_in_one_column(table: Table, cores: list[object]) -> Depths:
    depths, bottoms, unit = Depths(), dict[object, float](), table.layout.unit("depth_cm")
    texts = table.texts("depth_cm")
    if len(set(texts)) == 1 and not any(map(str.isdigit, texts[0])):  # such as "topsoil"
        return [(math.nan, math.nan)] * len(table)
    for index, text in enumerate(texts):
        if is_missing(text):
            depths.append((math.nan, math.nan))
            continue
        if (layer := layer_in_cell(text, unit)) is None:
            cure = (
                "Write it as 0-10, in a cell formatted as text, since spreadsheets make dates of such ranges"
            )
            raise InputError(f'{table.place(index, "depth_cm")}: "{text[:30]}" is not a layer. {cure}.')
        if layer[0] is None and bottoms.setdefault(cores[index], layer[1]) != layer[1]:
            raise Question(
                f"{table.place(index, 'depth_cm')}: one number could be a layer's bottom, middle or top. "
                "Write layers as 0-10; or say that these are their bottoms (bottom_cm), or the depths that "
                "each stock is summed to (cumulative_cm).",
                "columns",
            )
        depths.append((layer[0] or 0.0, layer[1]))
    return depths


def row_layers(table: Table, cores: list[object]) -> Depths | None:
    """Each row's top and bottom in cm, if columns give them. `cores` says which rows belong together."""
    if "top_cm" in table:
        table.layout.require("bottom_cm")
    is_cumulative = "total_t_ha" in table and "cumul" in squash(table.layout.header("total_t_ha"))
    if "cumulative_cm" in table or (is_cumulative and "bottom_cm" in table):
        name = "cumulative_cm" if "cumulative_cm" in table else "bottom_cm"
        depths = [(0.0, bottom) for bottom in table.numbers(name).tolist()]
    elif "bottom_cm" in table:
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
        depths = [(0.0, bottom) for _, bottom in depths] if is_cumulative else depths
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


def _nearest_densities(table: Table, densities: Array, depths: Depths, times: list[Moment]) -> Array:
    """For each row, the mean density of its plot and layer at the nearest date that has one."""
    names = [
        table.texts(name)
        for name in ("plot", "subplot", "subsubplot", "treatment", "factor")
        if name in table
    ]
    keys, months = list(zip(depths, *names, strict=True)), [12 * each.year + each.month for each in times]
    known: dict[object, dict[int, list[float]]] = {}
    for key, month, density in zip(keys, months, densities.tolist(), strict=True):
        if not math.isnan(density):
            known.setdefault(key, {}).setdefault(month, []).append(density)
    nearest = np.full(len(table), math.nan)
    for index, (key, month) in enumerate(zip(keys, months, strict=True)):
        if key in known:
            nearest[index] = fmean(known[key][min((abs(other - month), other) for other in known[key])[1]])
    return nearest


def _densities(table: Table, depths: Depths, times: list[Moment]) -> Array:
    """Each row's bulk density, with gaps filled as the user has said. A concentration must have one."""
    layout, name, nothing = table.layout, BULK_DENSITY.name, np.full(len(table), math.nan)
    densities = table.checked(name, required=False) if name in table else nothing.copy()
    percents = table.checked(CONCENTRATION, required=False) if CONCENTRATION in table else nothing
    usual = layout.options.bulk_density_g_cm3 or preamble.facts(layout).get(name)
    fills = []
    if layout.options.missing_density == "nearest":
        fills.append(
            (_nearest_densities(table, densities, depths, times), "is that of the nearest date", False)
        )
    elif layout.options.missing_density == "estimate":
        estimates = np.array(
            [estimated_density(each) if each < _PEAT_PERCENT else math.nan for each in percents]
        )
        fills.append((estimates, "is estimated from the carbon (Manrique and Jones 1991)", True))
    if usual is not None:
        fills.append((np.full(len(table), usual), f"is taken as {usual:g} g/cm³", False))
    is_needed = ~np.isnan(percents) if CONCENTRATION in table else np.ones(len(table), dtype=bool)
    for values, how, is_estimate in fills:
        if (filled := np.isnan(densities) & is_needed & ~np.isnan(values)).any():
            densities[filled] = values[filled]
            text = f"{layout.grid.path.name}: bulk density {how} in {filled.sum():,} row(s)."
            table.notices.append(
                Kind.ESTIMATE.warning(text, ESTIMATED_DENSITY) if is_estimate else Kind.ASSUMPTION.note(text)
            )
    if (lacking := np.isnan(densities) & ~np.isnan(percents)).any():
        text = (
            f"{table.place(int(lacking.argmax()))} has carbon per cent but no bulk density, which a stock "
            "needs."
        )
        raise Question(text, name, also=["missing_density"])
    return densities


def stock_per_percent(table: Table, depths: Depths, times: list[Moment]) -> Array:
    """For each row, the t C/ha that 1 % of carbon amounts to; NaN where its density or depth is lacking."""
    layout, densities = table.layout, _densities(table, depths, times)
    stones = (
        np.nan_to_num(table.checked("stones_percent", required=False))
        if "stones_percent" in table
        else np.zeros(len(table))
    )
    if 0 < stones.max() <= 1:
        text = (
            f"{layout.grid.path.name}: stones are at most {stones.max():g} %. Are they fractions? If so, "
            "say that is their unit."
        )
        table.notices.append(Kind.UNLIKELY.warning(text))
    factors = np.full(len(table), math.nan)
    for index, (top, bottom) in enumerate(depths):
        if not math.isnan(densities[index] + top + bottom):
            with located(table.place(index)):
                factors[index] = carbon_stock(
                    1.0, float(densities[index]), bottom - top, float(stones[index])
                )
    if CONCENTRATION not in table:
        return factors
    percents = table.checked(CONCENTRATION, required=False)
    doubts = (
        doubt.about(table.place(index))
        for index in range(len(table))
        for doubt in value_doubts(bulk_density_g_cm3=densities[index], organic_carbon_percent=percents[index])
    )
    less_stones = " × (1 − stones)" if stones.any() else ""
    text = (
        f"{layout.grid.path.name}: stocks are worked out as carbon (%) × bulk density × depth{less_stones}."
    )
    table.notices += [*unique(doubts), Kind.ASSUMPTION.note(text)]
    return factors
