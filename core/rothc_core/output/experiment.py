"""An experiment's figures for print."""

from __future__ import annotations

import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from ..analysis.experiment.panels import (
    MOST_PANELS,
    ROLE_LABELS,
    Dots,
    Panel,
    one_to_one,
    summary_text,
    treatment_panels,
)
from ..analysis.experiment.result import ExperimentResult
from ..analysis.experiment.statistics import ROLES
from ..analysis.graph import COLOURS
from ..inputs.glossary import CARBON
from ..inputs.notices import Notice
from ..inputs.problems import InputError
from .figure import FigureStyle, drawn_bytes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANEL_MM = 42
_BELOW: Any = "outside lower center"


def _look(role: str, style: FigureStyle) -> dict[str, Any]:
    """Validation differs in shape and fill as well as in colour."""
    colour, is_first = "black" if style.monochrome else COLOURS[ROLES.index(role)], role == ROLES[0]
    return {
        "color": colour,
        "marker": "o" if is_first else "s",
        "markersize": 3.2,
        "markerfacecolor": colour if is_first else "white",
        "markeredgewidth": 0.6,
    }


def _draw_dots(axes: Axes, dots: Dots, look: dict[str, Any], error: str) -> Any:
    if (known := ~np.isnan(dots.error)).any():
        bars: dict[str, Any] = {error: dots.error[known]}
        axes.errorbar(dots.x[known], dots.y[known], **bars, fmt="none", ecolor=look["color"], elinewidth=0.5)
    return axes.plot(dots.x, dots.y, linestyle="", **look)[0]


def _draw_panel(axes: Axes, panel: Panel, style: FigureStyle) -> dict[str, tuple[Any, Any]]:
    handles = {}
    for role, drawn in panel.by_role.items():
        look, dashes = _look(role, style), "--" if style.monochrome and role != ROLES[0] else "-"
        (line,) = axes.plot(drawn.x, drawn.y, dashes, color=look["color"], linewidth=0.8)
        handles[role] = line, _draw_dots(axes, drawn.measured, look, "yerr")
    if panel.projected_from is not None:
        axes.axvline(panel.projected_from, color="0.5", linewidth=0.6, linestyle=":")
    return handles


def panels_bytes(
    result: ExperimentResult, kind: str, style: FigureStyle, *, monthly: bool = False
) -> tuple[bytes, list[Notice]]:
    """A panel for each treatment, on shared axes."""
    from matplotlib.ticker import MaxNLocator

    panels = treatment_panels(result, monthly=monthly)
    if (count := len(panels.each)) > MOST_PANELS:
        raise InputError(
            f"{count} treatments are too many for one figure. Group the plots into at most {MOST_PANELS}."
        )
    most = max(1, int((style.width_mm - 8) // _PANEL_MM), math.ceil(count / 12))
    rows = math.ceil(count / most)
    columns = math.ceil(count / rows)
    width = (style.width_mm - 12) / columns

    def draw(figure: Figure) -> None:
        grid, handles = (
            figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel(),
            dict[str, Any](),
        )
        for number, (axes, panel) in enumerate(zip(grid, panels.each, strict=False)):
            handles |= _draw_panel(axes, panel, style)
            axes.set_title(textwrap.fill(panel.title, int(width / 1.9), max_lines=3), loc="left", fontsize=8)
            axes.tick_params(labelbottom=number + columns >= count)
        for axes in grid[count:]:
            axes.remove()
        grid[0].set(xlim=panels.x_range, ylim=panels.y_range)
        grid[0].xaxis.set_major_locator(
            MaxNLocator(max(2, int(width / 13)), integer=True, steps=[1, 2, 5, 10])
        )
        figure.supylabel(f"Total carbon, 0-{result.trial.stocks.depth_cm:g} cm ({CARBON})", fontsize=8)
        for axes in grid[max(0, count - columns) : count]:
            axes.set_xlabel("Year")
        roles = [role for role in ROLES if role in handles]
        figure.legend(
            [handles[role] for role in roles],
            [ROLE_LABELS[role] for role in roles],
            loc=_BELOW,
            ncols=2,
            frameon=False,
            title="Lines are modelled, points measured",
        )

    return drawn_bytes(draw, kind, style, rows * min(0.75 * width + 6, 80) + 22)


def one_to_one_bytes(result: ExperimentResult, kind: str, style: FigureStyle) -> tuple[bytes, list[Notice]]:
    by_role, limits = one_to_one(result)
    if not by_role:
        raise InputError(
            "No sample lies within the run, apart from those that set the start. There is nothing to draw."
        )

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.axline((0, 0), slope=1, color="0.5", linewidth=0.6, linestyle="--")
        handles = [_draw_dots(axes, dots, _look(role, style), "xerr") for role, dots in by_role.items()]
        axes.set(
            xlim=limits,
            ylim=limits,
            xlabel=f"Measured ({CARBON})",
            ylabel=f"Modelled ({CARBON})",
            aspect="equal",
        )
        names = [
            textwrap.fill(summary_text(result, role), int((style.width_mm - 12) / 1.5)) for role in by_role
        ]
        figure.legend(
            handles,
            names,
            loc=_BELOW,
            frameon=False,
            handletextpad=0.1,
            title="The dashed line is 1:1",
        )

    return drawn_bytes(draw, kind, style, min(style.width_mm, 130) + 18)
