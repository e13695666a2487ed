"""Fitting a figure's title, panels and legend on its page."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.figures.plan import Plan
from ...inputs.figure import Design
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from .grid import Frame, Grid, grid_of
from .legend import Key, Legend, legend_of
from .looks import OF_LAYOUT
from .ruler import PT_PER_MM, Box, Ruler, Text

MARGIN = 2.0
TALLEST_MM = 240  # the type area of a journal's page
#: In text sizes: the width that a panel likes to have, and the least and most height that it is given.
_LIKED, _LOWEST, _HIGHEST = 13.5, 5.0, 34.0
_ASPECT = 0.68


class Page(NamedTuple):
    width: float
    height: float
    frames: Sequence[Frame]
    keys: Sequence[Key]
    texts: Sequence[Text]
    notices: Sequence[Notice]


def usual_width_mm(plan: Plan, design: Design) -> float:
    if design.figure_kind == "one_to_one" and len(plan.groups) == 1:
        return 90
    return 190 if len(plan.groups) > 4 else 140


def _column_counts(plan: Plan, design: Design, room: float, ruler: Ruler) -> list[int]:
    """The best first, with rows as even as they can be; then more, which make the figure lower."""
    count = len(plan.groups)
    if design.panel_columns:
        return [min(count, design.panel_columns)]
    most = max(1, int(room / ((_LIKED + 2) * ruler.size)))
    return list(
        dict.fromkeys(math.ceil(count / math.ceil(count / n)) for n in range(min(most, count), count + 1))
    )


def _fitted(
    plan: Plan, columns: int, room: float, ruler: Ruler, tallest: float, *, fill: bool
) -> Grid | None:
    """With panels of their natural shape if those fit, or as high as will `fill` the page."""
    is_square = plan.panels[0].guide == "diagonal"
    aspect = _ASPECT if len(plan.groups[0]) == 1 else 0.7 * _ASPECT
    if is_square or (columns == len(plan.groups) > 2 and len(plan.groups[0]) == 1):
        aspect = 1.0
    grid = grid_of(plan, columns, room, ruler, aspect)
    if grid is None:
        return None
    most = math.inf if fill else min(grid.frames[0].box.height, _HIGHEST * ruler.size)
    for _ in range(6):  # text wraps anew as the panels change
        now = grid.frames[0].box.height
        height = max(_LOWEST * ruler.size, min(most, now + (tallest - grid.height) / grid.rows))
        if abs(height - now) < 0.01 or (is_square and height > now and grid.height <= tallest):
            break
        if (again := grid_of(plan, columns, room, ruler, aspect, height)) is None:
            break
        grid = again
    return grid


def _best_grid(plan: Plan, design: Design, room: float, ruler: Ruler, tallest: float) -> Grid:
    grids: list[Grid] = []
    for columns in _column_counts(plan, design, room, ruler):
        grid = _fitted(plan, columns, room, ruler, tallest, fill=design.height_mm is not None)
        if grid is None or (grids and grid.frames[0].box.width < 0.48 * _LIKED * ruler.size):
            break
        grids.append(grid)
        box = grid.frames[0].box
        if grid.height <= tallest + 0.1 and (box.height >= 0.45 * box.width or len(plan.groups) == 1):
            return grid
    if not grids:
        raise InputError(
            "The figure is too narrow for its panels. Make it wider, or use fewer columns or smaller text.",
            field="width_mm",
        )
    return min(grids, key=lambda each: max(each.height, tallest + 0.1))


def _in_corner(legend: Legend, corner: str, box: Box, ruler: Ruler) -> Legend | None:
    pad = 0.7 * ruler.size
    if legend.width > box.width - 2 * pad or legend.height > 0.6 * box.height:
        return None
    left = box.left + pad if corner.endswith("left") else box.left + box.width - legend.width - pad
    return legend.at(
        left, box.top + pad / 2 if corner.startswith("top") else box.top + box.height - legend.height - pad
    )


def _covered(legend: Legend, frame: Frame) -> Iterator[Notice]:
    """A warning if a legend inside a panel lies over anything that is drawn there."""
    panel, box = frame.panel, frame.box
    for mark in panel.marks:
        x = box.left + box.width * (mark.x - panel.x.limits[0]) / np.ptp(panel.x.limits)
        ys = [
            box.top + box.height * (panel.y.limits[1] - y) / np.ptp(panel.y.limits)
            for y in mark.edges or [mark.y]
        ]
        is_across = (x > legend.left) & (x < legend.left + legend.width)
        if (is_across & (ys[0] > legend.top) & (ys[-1] < legend.top + legend.height)).any():
            yield Kind.MISMATCH.warning(
                "The legend covers some of the data. Choose another place for it.", OF_LAYOUT
            )
            return


def title_texts(design: Design, width: float, ruler: Ruler) -> tuple[list[Text], float]:
    """The figure's title, and where the rest begins below it."""
    lines = ruler.wrap(design.figure_title, width - 2 * MARGIN, bold=True)
    texts = list(ruler.stacked(lines, width / 2, MARGIN, centred=True, bold=True))
    return texts, MARGIN + len(lines) * ruler.line + (0.6 * ruler.size if lines else 0)


def page_height(needed: float, design: Design) -> tuple[float, list[Notice]]:
    """The design's own, unless its contents need more."""
    wanted = (design.height_mm or TALLEST_MM) * PT_PER_MM
    if needed <= wanted + 0.5:
        return wanted if design.height_mm else needed, []
    limit = f"the {design.height_mm:g} mm that was asked for" if design.height_mm else "most journals' pages"
    text = (
        f"To hold all its text, the figure is {needed / PT_PER_MM:.0f} mm high, which is more than {limit}. "
        "Make it wider, shorten its names, or show less."
    )
    return needed, [Kind.MISMATCH.warning(text, OF_LAYOUT)]


def lay_out(plan: Plan, design: Design, ruler: Ruler, place: str = "") -> Page:
    """`place` is that of the legend, if not the design's."""
    place, width = place or design.legend, (design.width_mm or usual_width_mm(plan, design)) * PT_PER_MM
    room, gap = width - 2 * MARGIN, 0.6 * ruler.size
    used = {mark.entry for panel in plan.panels for mark in panel.marks}
    entries = [entry for entry in plan.entries if entry.key in used] if place != "none" else []
    note = plan.note.label if plan.note.shown and place != "none" else ""
    has_dashes = design.monochrome or len(entries) > 8 or any(part.line for part in design.parts.values())
    sample = (4.2 if has_dashes else 2.4) * ruler.size
    texts, top = title_texts(design, width, ruler)
    is_across = place in ("below", "above")
    for_legend = max(0.36 * room, sample + 7 * ruler.size) if place == "right" else 0.7 * room
    legend = legend_of(
        entries, note, room if is_across else for_legend, sample, ruler, one_column=not is_across
    )
    taken = legend.height + gap if is_across and legend.height else 0
    beside = legend.width + gap if place == "right" and legend.height else 0
    wanted = (design.height_mm or TALLEST_MM) * PT_PER_MM
    grid = _best_grid(plan, design, room - beside, ruler, wanted - top - taken - MARGIN)
    grid = grid.at(MARGIN, top + (taken if place == "above" else 0))
    bottom = top + max(grid.height + taken, legend.height if beside else 0)
    notices: list[Notice] = []
    if is_across:
        legend = legend.at((width - legend.width) / 2, top if place == "above" else bottom - legend.height)
    elif place in ("right", "none"):
        legend = legend.at(
            width - MARGIN - legend.width,
            top + max(0.0, min(grid.frames[0].box.top - top, bottom - top - legend.height)),
        )
    elif cornered := _in_corner(legend, place, grid.frames[0].box, ruler):
        legend = cornered
        notices += _covered(legend, grid.frames[0])
    else:
        page = lay_out(plan, design, ruler, "below")
        said = Kind.OTHER.note("The legend is too large for a corner, so it stands below.", OF_LAYOUT)
        return page._replace(notices=[said, *page.notices])
    height, too_tall = page_height(bottom + MARGIN, design)
    texts += [*grid.texts, *legend.texts]
    return Page(width, height, grid.frames, legend.keys, texts, [*notices, *too_tall])
