"""Laying out and drawing a figure of maps: panels true to shape, with coordinates and colour bars."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, ListedColormap, Normalize
from matplotlib.figure import Figure

from ...analysis.figures.plan import Axis, MapPanel
from ...analysis.maps.picture import Picture
from ...inputs.figure import Design
from ...inputs.notices import Notice
from ...inputs.problems import InputError
from .drawing import axes_in, blank_page, draw_texts, set_ticks
from .grid import TICK, TICK_PAD
from .page import MARGIN, TALLEST_MM, page_height, title_texts
from .ruler import PT_PER_MM, Box, Ruler, Text
from .ticks import Ticks, ticks_across, ticks_upwards

#: In text sizes: room for coordinates, a colour bar's thickness and greatest length, and the least map.
_BESIDE, _AFTER, _BAR, _LONGEST_BAR, _SMALLEST = 5.0, 1.2, 0.9, 28.0, 5.0
_POINT = 0.05  # of a bar's length: the arrow that stands for values beyond its end


class _Layout(NamedTuple):
    maps: list[Box]
    #: Each colour bar, with the panels that it stands for.
    bars: list[tuple[Box, Sequence[MapPanel]]]
    texts: list[Text]
    bottom: float


def _bar(panels: Sequence[MapPanel], under: Box, ruler: Ruler, layout: _Layout) -> float:
    """Add one bar below the box, and say where it ends."""
    length, middle = min(under.width, _LONGEST_BAR * ruler.size), under.left + under.width / 2
    box = Box(middle - length / 2, under.top + under.height + 0.4 * ruler.size, length, _BAR * ruler.size)
    top = box.top + box.height + (TICK + TICK_PAD) * ruler.size + ruler.line
    lines = ruler.wrap(panels[0].scale.heading, under.width + _AFTER * ruler.size)
    layout.bars.append((box, panels))
    layout.texts.extend(ruler.stacked(lines, middle, top, centred=True))
    return top + len(lines) * ruler.line


def _laid_out(
    panels: Sequence[MapPanel], columns: int, width: float, top: float, tallest_map: float, ruler: Ruler
) -> _Layout:
    each = (width - 2 * MARGIN) / columns
    room, layout = each - (_BESIDE + _AFTER) * ruler.size, _Layout([], [], [], top)
    if room < _SMALLEST * ruler.size:
        raise InputError(
            "The figure is too narrow for its maps. Make it wider, or use fewer columns.", field="width_mm"
        )
    has_one_bar = len({(panel.scale, panel.colours) for panel in panels}) == 1
    for first in range(0, len(panels), columns):
        row = panels[first : first + columns]
        headings = [ruler.wrap(f"{panel.letter} {panel.title}".strip(), room) for panel in row]
        below_titles = top + max(map(len, headings)) * ruler.line + 0.6 * ruler.size
        height = min(tallest_map, room * max(panel.picture.aspect for panel in row))
        bottom = end = below_titles + height + (TICK + TICK_PAD) * ruler.size + ruler.line
        for column, (panel, lines) in enumerate(zip(row, headings, strict=True)):
            left, across = (
                MARGIN + column * each + _BESIDE * ruler.size,
                min(room, height / panel.picture.aspect),
            )
            layout.maps.append(
                Box(left + (room - across) / 2, below_titles, across, across * panel.picture.aspect)
            )
            layout.texts.extend(
                ruler.stacked(
                    lines,
                    left + room / 2,
                    below_titles - len(lines) * ruler.line - 0.5 * ruler.size,
                    centred=True,
                )
            )
            if not has_one_bar:
                end = max(end, _bar([panel], Box(left, bottom, room, 0), ruler, layout))
        top = end + 0.5 * ruler.size
    if has_one_bar:
        top = _bar(
            panels, Box(MARGIN + _BESIDE * ruler.size, end, (columns - 1) * each + room, 0), ruler, layout
        )
    return layout._replace(bottom=top + MARGIN)


def _fitted(panels: Sequence[MapPanel], design: Design, width: float, top: float, ruler: Ruler) -> _Layout:
    """With maps as large as the page allows."""
    most = max(1, int(width / (16 * ruler.size)))
    columns = min(
        len(panels),
        design.panel_columns or min(most, len(panels) if len(panels) < 4 else math.ceil(len(panels) ** 0.5)),
    )
    wanted, rows = (design.height_mm or TALLEST_MM) * PT_PER_MM, math.ceil(len(panels) / columns)
    least = _SMALLEST * ruler.size
    without_maps = _laid_out(panels, columns, width, top, 0, ruler).bottom
    return _laid_out(panels, columns, width, top, max(least, (wanted - without_maps) / rows), ruler)


def _coordinates(picture: Picture, box: Box, ruler: Ruler) -> tuple[Ticks, Ticks]:
    """Degrees with their hemisphere, or else the projection's coordinates in thousands."""
    per_unit = 1 if picture.is_in_degrees else 1000
    west, east, south, north = (each / per_unit for each in picture.extent)

    def label(value: float, words: str, signs: str) -> str:
        if not picture.is_in_degrees:
            return f"{words}k" if value else words
        return f"{words.lstrip('−')}°{signs[value < 0] if value else ''}"

    across = ticks_across(Axis("x", "", "", (west, east)), 0.6 * box.width, 0, ruler)
    upwards = ticks_upwards(Axis("y", "", "", (south, north)), 0.6 * box.height, ruler, like_across=True)
    x_ticks, y_ticks = (
        {value * per_unit: [label(value, words, signs) for words in lines] for value, lines in ticks.items()}
        for ticks, signs in ((across, "EW"), (upwards, "NS"))
    )
    return x_ticks, y_ticks


def _colours(panel: MapPanel) -> Colormap:
    """Grey begins short of white, which is where there is no value."""
    colours = colormaps[panel.colours]
    return ListedColormap(colours(np.linspace(0.15, 1, 256))) if panel.colours == "Greys" else colours


def _beyond(panels: Sequence[MapPanel]) -> Literal["neither", "both", "min", "max"]:
    low, high = panels[0].scale.limits
    has_lower = any((panel.picture.known < low).any() for panel in panels)
    if any((panel.picture.known > high).any() for panel in panels):
        return "both" if has_lower else "max"
    return "min" if has_lower else "neither"


def draw_maps(panels: Sequence[MapPanel], design: Design, ruler: Ruler) -> tuple[Figure, list[Notice]]:
    width = (design.width_mm or (140 if len(panels) < 3 else 190)) * PT_PER_MM
    texts, top = title_texts(design, width, ruler)
    layout = _fitted(panels, design, width, top, ruler)
    height, notices = page_height(layout.bottom, design)
    figure, on_page = blank_page(width, height)
    for panel, box in zip(panels, layout.maps, strict=True):
        axes, picture = axes_in(figure, box), panel.picture
        axes.set_facecolor("white" if design.monochrome else "#dcdcdc")
        norm = Normalize(*panel.scale.limits)
        axes.imshow(
            picture.values, _colours(panel), norm, aspect="auto", interpolation="none", extent=picture.extent
        )
        set_ticks(axes, *_coordinates(picture, box, ruler), ruler.size)
    for box, own in layout.bars:
        scale, axes = own[0].scale, axes_in(figure, box)
        colours = ScalarMappable(Normalize(*scale.limits), _colours(own[0]))
        figure.colorbar(colours, axes, orientation="horizontal", extend=_beyond(own), extendfrac=_POINT)
        set_ticks(
            axes,
            ticks_across(scale, (1 - 2 * _POINT) * box.width, ruler.size, ruler, tried=6),
            {},
            ruler.size,
        )
    draw_texts(figure, [*texts, *layout.texts], on_page)
    return figure, notices
