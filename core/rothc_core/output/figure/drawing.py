"""Drawing a page that has been laid out, with matplotlib."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D, Transform

from ...analysis.figures.plan import Mark
from ...inputs.figure import Design
from .grid import TICK, TICK_PAD, Frame
from .legend import Key
from .looks import Look
from .page import Page
from .ruler import Box, Text
from .ticks import Ticks

THIN = 0.075  # of the text size: axes, ticks and outlines
_BAND_OPACITY = 0.2
_GUIDE = "#808080"
#: Sizes at which these shapes look as large as a circle.
_SIZES = {"*": 1.5, "D": 0.85, "s": 0.9, "P": 1.15, "X": 1.15, **dict.fromkeys("^v<>p", 1.1)}


class _Pen:
    """A design's widths and sizes, as matplotlib's keywords for each shape."""

    def __init__(self, design: Design, smallest_panel: float) -> None:
        self._design, self.thin = design, THIN * design.font_size_pt
        self._symbol = design.font_size_pt * (0.56 if smallest_panel > 20 * design.font_size_pt else 0.45)

    def line(self, look: Look) -> dict[str, Any]:
        width = self._design.line_width_pt * look.weight
        dashes = tuple(length / look.weight**0.5 for length in look.dashes)
        return {"color": look.colour, "linewidth": width, "linestyle": (0, dashes) if dashes else "-"}

    def ink(self, look: Look) -> str:
        return "black" if self._design.monochrome else look.colour

    def points(self, look: Look) -> dict[str, Any]:
        return {
            "linestyle": "",
            "marker": look.marker,
            "markersize": self._symbol * _SIZES.get(look.marker, 1),
            "markerfacecolor": "white" if look.is_open else self.ink(look),
            "markeredgecolor": self.ink(look),
            "markeredgewidth": self.thin,
            "zorder": 3,
        }

    def area(self, look: Look) -> dict[str, Any]:
        edge = "black" if self._design.monochrome or look.hatch else "white"
        return {
            "facecolor": look.colour,
            "edgecolor": edge,
            "linewidth": self.thin / 2,
            "hatch": look.hatch or None,
        }

    def band(self, look: Look) -> dict[str, Any]:
        return {"facecolor": look.colour, "alpha": _BAND_OPACITY, "linewidth": 0}


def _draw_mark(axes: Axes, mark: Mark, look: Look, pen: _Pen) -> None:
    if mark.edges:
        x, (low, high) = mark.x, mark.edges
        if len(x) == 1:  # an equilibrium alone is a bar
            x, low, high = x + np.array([-0.3, 0.3]), low.repeat(2), high.repeat(2)
        axes.fill_between(x, low, high, **(pen.area if mark.shape == "area" else pen.band)(look))
    elif mark.shape == "line":
        axes.plot(mark.x, mark.y, marker="_" if len(mark.y) == 1 else "", **pen.line(look))
    else:
        if mark.error is not None and (known := ~np.isnan(mark.error)).any():
            bars: dict[str, Any] = {"yerr" if mark.across is None else "xerr": mark.error[known]}
            axes.errorbar(
                mark.x[known],
                mark.y[known],
                **bars,
                fmt="none",
                ecolor=pen.ink(look),
                elinewidth=pen.thin,
                capsize=2 * pen.thin,
                capthick=pen.thin,
            )
        axes.plot(mark.x, mark.y, **pen.points(look))


def _draw_frame(axes: Axes, frame: Frame, looks: Mapping[str, Look], pen: _Pen, size: float) -> None:
    panel = frame.panel
    axes.set(xlim=panel.x.limits, ylim=panel.y.limits, autoscale_on=False)
    guide: dict[str, Any] = {"color": _GUIDE, "linewidth": pen.thin, "zorder": 1.5}
    if panel.guide == "diagonal":
        axes.plot(panel.x.limits, panel.x.limits, linestyle="--", **guide)
    elif panel.guide == "zero":
        axes.axhline(0, **guide)
    if panel.projected_from is not None:
        axes.axvline(panel.projected_from, linestyle=":", **guide)
    for mark in panel.marks:
        _draw_mark(axes, mark, looks[mark.entry], pen)
    set_ticks(axes, frame.x_ticks, frame.y_ticks, size)
    axes.set(xlim=panel.x.limits, ylim=panel.y.limits)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_key(figure: Figure, key: Key, look: Look, pen: _Pen, on_page: Transform) -> None:
    (left, top, width, height), shapes = key.box, key.entry.shapes
    middle = top + 0.53 * height
    for shape, style in (("area", pen.area), ("band", pen.band)):
        if shape in shapes:
            figure.add_artist(
                Rectangle(
                    (left, middle - 0.37 * height), width, 0.74 * height, transform=on_page, **style(look)
                )
            )
    if "line" in shapes:
        figure.add_artist(
            Line2D(
                [left, left + width],
                [middle, middle],
                transform=on_page,
                solid_capstyle="butt",
                **pen.line(look),
            )
        )
    if "points" in shapes:
        figure.add_artist(Line2D([left + width / 2], [middle], transform=on_page, **pen.points(look)))


def blank_page(width: float, height: float) -> tuple[Figure, Transform]:
    """With the transform from points, counted from its top left."""
    figure = Figure(figsize=(width / 72, height / 72))
    return figure, Affine2D().scale(1 / width, -1 / height).translate(0, 1) + figure.transFigure


def axes_in(figure: Figure, box: Box) -> Axes:
    width, height = 72 * figure.get_size_inches()
    return figure.add_axes(
        (box.left / width, 1 - (box.top + box.height) / height, box.width / width, box.height / height)
    )


def set_ticks(axes: Axes, x_ticks: Ticks, y_ticks: Ticks, size: float) -> None:
    for axis, ticks in ((axes.xaxis, x_ticks), (axes.yaxis, y_ticks)):
        axis.set_ticks(list(ticks), ["\n".join(lines) for lines in ticks.values()])
    axes.tick_params(length=TICK * size, pad=TICK_PAD * size, width=THIN * size)
    axes.spines[:].set_linewidth(THIN * size)


def draw_texts(figure: Figure, texts: Iterable[Text], on_page: Transform) -> None:
    for text in texts:
        figure.text(
            text.x,
            text.y,
            text.words,
            transform=on_page,
            ha="center" if text.centred else "left",
            va="baseline",
            weight="bold" if text.bold else "normal",
            rotation=90 if text.upright else 0,
            rotation_mode="anchor",
        )


def draw(page: Page, looks: Mapping[str, Look], design: Design) -> Figure:
    figure, on_page = blank_page(page.width, page.height)
    pen = _Pen(design, page.frames[0].box.width)
    for frame in page.frames:
        _draw_frame(axes_in(figure, frame.box), frame, looks, pen, design.font_size_pt)
    for key in page.keys:
        _draw_key(figure, key, looks[key.entry.key], pen, on_page)
    draw_texts(figure, page.texts, on_page)
    return figure
