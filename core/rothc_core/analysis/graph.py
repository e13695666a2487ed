"""What a graph shows, apart from how it is drawn. The screen and its exported data both use this."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..inputs.glossary import MONTHS
from ..inputs.measurements import COMPARED, Measurements
from ..models.arrays import Array
from ..models.result import Result
from ..models.simulation import depth_of
from .items import ITEMS, POOL_ITEMS, POOLS_OF_TOTAL
from .stocks import at_depth

#: Okabe and Ito's colour-blind-safe colours, and Paul Tol's wine, ordered for contrast on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#882255", "#666666")
#: Lengths of dash and gap, in line widths.
DASHES: tuple[tuple[float, ...], ...] = (
    (),
    (5, 2),
    (1, 1.5),
    (6, 1.5, 1, 1.5),
    (2.5, 2.5),
    (9, 2),
    (4, 1.5, 1, 1.5, 1, 1.5),
)


def decimal_year(year: Any, month: Any) -> Any:
    """A month on the time axis. Results are mostly for December, so December 1851 is 1851.0."""
    return year + (month - 12) / 12


def month_at(x: float) -> tuple[str, int]:
    """The short name and the year of the month at a place on the time axis."""
    year, month = divmod(round(12 * x) + 11, 12)
    return MONTHS[month][:3], year


def month_ticks(left: float, right: float, most: int) -> list[float]:
    """Ends of months to mark on a time axis, if it is short enough to want them."""
    if right - left > 3.5:
        return []
    step = next((n for n in (1, 2, 3, 6) if 12 * (right - left) / n <= most), 12)
    return [n / 12 for n in range(math.ceil(12 * left), math.floor(12 * right) + 1) if n % step == 0]


def title_with_months(left: float, right: float) -> str:
    """That of a time axis on which other months than December are drawn."""
    return "End of month" if month_ticks(left, right, 1) else "Year (ticks at December)"


def padded(values: Array, share: float, if_flat: float) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    margin = share * (high - low) if high - low > 1e-6 else if_flat
    return low - margin, high + margin


class Points(NamedTuple):
    year: Array
    month: Array
    value: Array
    error: Array  # NaN where there is none


@dataclass(frozen=True)
class Series:
    """One item of one run, with any measurements of it and any band around it."""

    run: str
    item: str
    year: Array
    month: Array
    value: Array
    #: Series with the same number look alike.
    style: int = 0
    measured: Measurements | None = None
    band: tuple[Array, Array] | None = None
    band_label: str = ""

    @classmethod
    def of(
        cls,
        run: str,
        table: pd.DataFrame,
        item: str = "total_t_ha",
        style: int = 0,
        measured: Measurements | None = None,
    ) -> Series:
        year, month, value = (table[name].to_numpy() for name in ("year", "month", item))
        known = ~np.isnan(value)
        return cls(run, item, year[known], month[known], value[known], style, measured)

    @classmethod
    def of_result(
        cls, result: Result, style: int = 0, measured: Measurements | None = None, run: str = ""
    ) -> Series:
        """Total carbon in the months that the scenario reports."""
        measured = measured and at_depth(measured, depth_of(result.scenario))
        shown = result.reported()
        year, month, total = (
            result.monthly[name].to_numpy()[shown] for name in ("year", "month", "total_t_ha")
        )
        return cls(run or result.scenario.title, "total_t_ha", year, month, total, style, measured)

    @classmethod
    def of_measurements(cls, measured: Measurements) -> list[Series]:
        """Points alone, with no modelled line."""
        none = np.zeros(0, dtype=int)
        return [
            cls("Measured", item, none, none, none, measured=measured)
            for item in COMPARED
            if measured.of(item)
        ]

    @property
    def x(self) -> Array:
        return decimal_year(self.year, self.month)

    @property
    def points(self) -> Points | None:
        found = self.measured.of(self.item) if self.measured and self.item in COMPARED else []
        if not found:
            return None
        rows = [(p.year, p.month, getattr(p, self.item), p.error_of(self.item)) for p in found]
        year, month, value, error = np.array(rows, dtype=float).T
        return Points(year.astype(int), month.astype(int), value, error)


def pools_to_stack(drawn: Collection[str], available: Collection[str]) -> list[str]:
    """The pools among the items that are drawn or, if there are none, those that make up the total."""
    chosen = [name for name in POOL_ITEMS if name in drawn]
    return chosen or [name for name in POOLS_OF_TOTAL if name in available]


def by_month(columns: Iterable[tuple[str, Array, Array, Array]]) -> pd.DataFrame:
    """One table from named columns that each have their own years and months."""
    parts = []
    for name, year, month, values in columns:
        when = pd.DataFrame({"Year": year, "Month": month})
        when["repeat"] = when.groupby(["Year", "Month"]).cumcount()  # replicates get rows of their own
        parts.append(pd.Series(values, index=pd.MultiIndex.from_frame(when), name=name))
    if not parts:
        return pd.DataFrame(columns=["Year", "Month"])
    return pd.concat(parts, axis=1).sort_index().reset_index().drop(columns="repeat")


@dataclass(frozen=True)
class Graph:
    """Series over time, in one panel for each kind of unit and for each stack of pools."""

    series: Sequence[Series] = ()
    #: Draw the pools of each run piled on one another.
    stacked: bool = False
    #: The item whose range sets its panel's y-axis; None fits everything.
    scale_item: str | None = None
    #: The years to show; None shows all.
    x_range: tuple[float, float] | None = None
    y_ranges: dict[str, tuple[float, float]] = field(default_factory=dict)

    def panels(self) -> dict[str, list[Series]]:
        """The series of each panel, under a name for it."""
        panels: dict[str, list[Series]] = {}
        for series in self.series:
            panels.setdefault(self._panel_of(series), []).append(series)
        return panels

    @cached_property
    def _stacks(self) -> list[str]:
        """The runs whose pools are stacked."""
        pools = (series for series in self.series if self.stacked and series.item in POOL_ITEMS)
        return list(dict.fromkeys(series.run for series in pools))

    def _panel_of(self, series: Series) -> str:
        axis = ITEMS[series.item].axis
        is_apart = len(self._stacks) > 1 and series.run in self._stacks and axis == ITEMS["total_t_ha"].axis
        return f"{series.run}: {axis}" if is_apart else axis

    def panel_title(self, panel: str) -> str:
        """The run that a panel is for, if it has one to itself."""
        first = self.panels()[panel][0]
        return "" if panel == ITEMS[first.item].axis else first.run

    def label(self, series: Series) -> str:
        """The shortest name that tells a series from the others."""
        item, panels = ITEMS[series.item], self.panels()
        runs = [each.run for each in self.series]
        if series.item in POOL_ITEMS and self.stacked:
            return item.label
        axis_names_it = len({each.item for each in panels[self._panel_of(series)]}) == 1
        is_alone_in_its_run = runs.count(series.run) == 1
        tells_runs_apart = item.axis == next(iter(panels)) and len(set(runs)) > 1
        if axis_names_it and (is_alone_in_its_run or tells_runs_apart):
            return series.run
        return item.label if len(set(runs)) == 1 else f"{series.run}: {item.label}"

    @property
    def has_months(self) -> bool:
        """Whether anything in it is for another month than December."""
        return any(
            (part.month != 12).any() for series in self.series for part in (series, series.points) if part
        )

    def time_title(self) -> str:
        return title_with_months(*self.x_limits()) if self.has_months else "Year"

    def axis_title(self, axis: str) -> str:
        items = {ITEMS[series.item] for series in self.panels()[axis]}
        return items.pop().heading if len(items) == 1 else items.pop().axis

    def layers(self, panel: list[Series]) -> Iterator[tuple[Series, Array | None, Array]]:
        """Each series with the base that it stands on (None unless stacked) and its top, slowest
        pool lowest.
        """
        bases: dict[str, Array] = {}
        pools = [series for series in panel if self.stacked and series.item in POOL_ITEMS]
        for series in sorted(pools, key=lambda each: -list(POOL_ITEMS).index(each.item)):
            base = bases.get(series.run, np.zeros(len(series.value)))
            base = base if len(base) == len(series.value) else np.zeros(len(series.value))
            bases[series.run] = base + series.value
            yield series, base, bases[series.run]
        yield from (
            (series, None, series.value) for series in panel if not any(series is pool for pool in pools)
        )

    def x_limits(self) -> tuple[float, float]:
        if self.x_range:
            return self.x_range
        points = filter(None, (series.points for series in self.series))
        x = np.concatenate(
            [*(series.x for series in self.series), *(decimal_year(p.year, p.month) for p in points)]
        )
        return padded(x, 0.02, 1.0)

    def y_limits(self, axis: str) -> tuple[float, float]:
        """The range of a panel: all that is in it or, from zero, the item that scales it."""
        if axis in self.y_ranges:
            return self.y_ranges[axis]
        layers = list(self.layers(self.panels()[axis]))
        chosen = [layer for layer in layers if layer[0].item == self.scale_item]
        values = [np.zeros(1)] if chosen else []
        for series, base, top in chosen or layers:
            values += [top, *(series.band or ()), *([] if base is None else [base])]
            if points := series.points:
                values += [points.value + sign * np.nan_to_num(points.error) for sign in (-1, 1)]
        everything = np.concatenate(values)
        low, high = padded(everything, 0.05, 0.5)
        has_stack = any(base is not None for _, base, _ in layers)
        has_no_negatives = everything.min(initial=0) == 0
        from_zero = (chosen or has_stack) and has_no_negatives
        return 0.0 if from_zero else low, high

    def table(self) -> pd.DataFrame:
        """Everything that is plotted, a row for each month, with units in the headers."""
        return by_month(column for series in self.series for column in _columns(series))


def _columns(series: Series) -> Iterator[tuple[str, Array, Array, Array]]:
    item = ITEMS[series.item]
    unit, name = f" ({item.unit})" if item.unit else "", f"{series.run}: {item.label}"
    yield f"{name}, modelled{unit}", series.year, series.month, series.value
    for edge, values in zip(("lower", "upper"), series.band or (), strict=False):
        yield f"{name}, {series.band_label} {edge}{unit}", series.year, series.month, values
    if points := series.points:
        yield f"{name}, measured{unit}", points.year, points.month, points.value
        if not np.isnan(points.error).all():
            yield f"{name}, error of measured{unit}", points.year, points.month, points.error
