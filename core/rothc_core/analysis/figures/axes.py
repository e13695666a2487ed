"""The axes of a figure: their titles, and how far they reach."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...inputs.figure import AxisSettings, Design
from ...inputs.problems import InputError
from ..graph import padded, title_with_months
from ..items import ITEMS, POOLS_OF_TOTAL
from .plan import TIME, Axis, Mark

_SHORT_YEARS = 20  # on a longer axis, nobody can see where in its year a tick stands
_IN_PRINT = {"Δ14C": "Δ¹⁴C", "CO2": "CO₂"}


def item_label(item: str) -> str:
    label = ITEMS[item].label
    for plain, printed in _IN_PRINT.items():
        label = label.replace(plain, printed)
    return label


def axis_key(item: str) -> str:
    """The first of the items that share an axis with this one."""
    return next(name for name, each in ITEMS.items() if each.axis == ITEMS[item].axis)


def time_axis(marks: Sequence[Mark], design: Design) -> Axis:
    limits = padded(np.concatenate([mark.x for mark in marks]), 0.03, 1.0)
    has_months = any((mark.month != 12).any() for mark in marks)
    axis = Axis(TIME, "Year", limits=limits, has_months=has_months)
    first, last = adjusted(axis, design).limits
    if has_months and last - first < _SHORT_YEARS:
        return axis._replace(title=title_with_months(first, last))
    return axis


def value_limits(marks: Sequence[Mark], kind: str, years: tuple[float, float] | None) -> tuple[float, float]:
    """What the marks take up, in those years if they have anything there."""
    parts = []
    for mark in marks:
        x, y = mark.reach()
        if kind == "one_to_one" or years is None:
            parts += [x, y] if kind == "one_to_one" else [y]
        else:
            when = np.resize(mark.x, len(y))
            parts.append(y[(when >= years[0]) & (when <= years[1])])
    values = np.concatenate(parts)
    if not len(values) and years:
        return value_limits(marks, kind, None)
    if kind == "residuals":
        values = np.concatenate([values, -values])
    elif kind == "differences":
        values = np.append(values, 0)
    low, high = padded(values, 0.06, 0.02 * float(np.abs(values).max()) or 0.5)
    return 0.0 if any(mark.shape == "area" for mark in marks) else low, high


def value_axes(
    key: str, marks: Sequence[Mark], design: Design, depth_cm: float | None, baseline: str
) -> tuple[Axis, Axis | None]:
    """The upright axis of marks that share one and, in a 1:1 plot, the one across. Neither has limits yet."""
    items, kind = list(dict.fromkeys(mark.item for mark in marks)), design.figure_kind
    unit = design.unit(ITEMS[items[0]].unit)
    title = item_label(key if key == "delta14c_permil" and len(items) > 1 else items[0])
    if len(items) > 1 and key != "delta14c_permil":
        title = ITEMS[key].axis.partition(" (")[0]
    what = "carbon" if key == "total_t_ha" else title
    if kind == "one_to_one":
        return Axis(f"modelled {key}", f"Modelled {what}", unit), Axis(
            f"measured {key}", f"Measured {what}", unit
        )
    if kind == "residuals":
        return Axis(
            f"residual {key}", "Modelled − measured" + ("" if key == "total_t_ha" else f" {what}"), unit
        ), None
    if kind == "differences":
        return Axis(f"from baseline {key}", f"Difference from {baseline}", unit), None
    if depth_cm and key == "total_t_ha" and all(item == key or item in POOLS_OF_TOTAL for item in items):
        title += f", 0–{depth_cm:g} cm"
    return Axis(f"stacked {key}" if kind == "pools" else key, title, unit), None


def adjusted(axis: Axis, design: Design) -> Axis:
    """With the user's title and limits."""
    said = design.axes.get(axis.key) or AxisSettings()
    low = axis.limits[0] if said.axis_minimum is None else said.axis_minimum
    high = axis.limits[1] if said.axis_maximum is None else said.axis_maximum
    if high - low < 1e-9 * max(1.0, abs(high)):
        raise InputError(
            f'The axis "{axis.title}" would run from {low:.6g} to {high:.6g}. Make it end above where it '
            "begins.",
            field="axis_maximum",
        )
    return axis._replace(title=said.axis_title or axis.title, limits=(low, high))
