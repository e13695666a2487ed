"""A figure's panels, with every number in the figure's own units. Drawing and its CSV both use this."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from ...inputs.notices import Notice
from ...inputs.problems import InputError
from ...models.arrays import Array
from ..graph import by_month, decimal_year
from ..maps.picture import Picture

TIME, NOTE = "time", "note"
ALL_HIDDEN = "Every series or panel is hidden. Show at least one."


@dataclass(frozen=True, kw_only=True)
class Mark:
    """A line, a set of points, a band or one layer of a stack."""

    shape: Literal["line", "points", "band", "area"]
    item: str
    #: What it is, for a column's heading: "modelled", "measured" and so on.
    meaning: str
    year: Array
    month: Array
    y: Array
    #: Measured values, where those take the place of time across the page.
    across: Array | None = None
    #: Of the measured value; NaN where there is none.
    error: Array | None = None
    #: The edges of a band or a layer.
    edges: tuple[Array, Array] | None = None
    #: The key of its entry in the legend, and whose it is.
    entry: str = ""
    owner: str = ""

    @property
    def x(self) -> Array:
        return decimal_year(self.year, self.month) if self.across is None else self.across

    def reach(self) -> tuple[Array, Array]:
        """All the values that it takes up, across and upwards."""
        x, y = [self.x], list(self.edges or [self.y])
        if self.error is not None:
            measured = y if self.across is None else x
            measured += [measured[0] + sign * np.nan_to_num(self.error) for sign in (-1, 1)]
        return np.concatenate(x), np.concatenate(y)


def letter_of(number: int) -> str:
    """That of a panel, counting from 0."""
    rounds, place = divmod(number, len(ascii_lowercase))
    return f"({ascii_lowercase[place] * (rounds + 1)})"


class Axis(NamedTuple):
    #: Figure files refer to it. That of an axis of carbon ends in "_t_ha", or in "_t_ha_yr" for a flow.
    key: str
    title: str
    unit: str = ""
    limits: tuple[float, float] = (0.0, 1.0)
    #: Whether single months can be marked on it.
    has_months: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


class Named(NamedTuple):
    """Something that the user can rename or hide: a series, a panel or the legend's note."""

    key: str
    label: str
    #: What it is called unless renamed.
    usual: str
    shown: bool
    #: Those of a series' marks.
    shapes: frozenset[str] = frozenset()
    is_validation: bool = False
    #: Its place among the study's series, which is the same in each kind of figure and for either role.
    turn: int = 0


@dataclass(frozen=True, kw_only=True)
class Panel:
    title: str
    letter: str
    #: Statistics, a paragraph each.
    notes: Sequence[str]
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    guide: Literal["", "diagonal", "zero"] = ""
    projected_from: int | None = None


@dataclass(frozen=True, kw_only=True)
class MapPanel:
    title: str
    letter: str
    #: In the figure's unit.
    picture: Picture
    #: That of its colour bar.
    scale: Axis
    #: The name of a matplotlib colour map.
    colours: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    #: For each treatment, result or model that is shown, a panel for each axis; None where it has no data.
    groups: Sequence[Sequence[Panel | None]] = ()
    #: A figure has these or groups, never both.
    maps: Sequence[MapPanel] = ()
    entries: Sequence[Named]
    titles: Sequence[Named]
    note: Named
    #: Each axis as it would be if the user had said nothing of it.
    axes: Sequence[Axis] = ()
    #: The key of the baseline, if there is one.
    baseline: str | None
    notices: Sequence[Notice] = ()

    @property
    def panels(self) -> list[Panel]:
        return [panel for group in self.groups for panel in group if panel]

    def table(self) -> pd.DataFrame:
        """The numbers that are drawn, in the years that are shown, with units in the headings."""
        if self.maps:
            raise InputError("A map's data are in its GeoTIFF, and its totals in the CSV beside that.")
        if not self.panels:
            raise InputError(ALL_HIDDEN)
        if self.panels[0].x.key == TIME:
            return by_month(column for panel in self.panels for column in _columns(panel))
        return pd.concat(
            [_pairs(panel, mark) for panel in self.panels for mark in panel.marks], ignore_index=True
        )


def _columns(panel: Panel) -> Iterator[tuple[str, Array, Array, Array]]:
    unit, (first, last) = f" ({panel.y.unit})" if panel.y.unit else "", panel.x.limits
    for mark in panel.marks:
        columns = {mark.meaning: mark.y}
        if mark.shape == "band" and mark.edges:
            columns = {f"{mark.meaning} lower": mark.edges[0], f"{mark.meaning} upper": mark.edges[1]}
        if mark.error is not None and not np.isnan(mark.error).all():
            columns["error of measured"] = mark.error
        shown = (mark.x >= first) & (mark.x <= last)
        for meaning, values in columns.items():
            yield f"{mark.owner}, {meaning}{unit}", mark.year[shown], mark.month[shown], values[shown]


def _pairs(panel: Panel, mark: Mark) -> pd.DataFrame:
    unit = panel.y.unit
    columns = {
        "Series": mark.owner,
        "Year": mark.year,
        "Month": mark.month,
        f"Measured ({unit})": mark.across,
    }
    if mark.error is not None and not np.isnan(mark.error).all():
        columns[f"Error of measured ({unit})"] = mark.error
    return pd.DataFrame({**columns, f"Modelled ({unit})": mark.y})
