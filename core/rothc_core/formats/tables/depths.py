"""Depths as people write them: 0-23, "10 to 25 cm", or inside a header such as "SOC 0-30 cm"."""

from __future__ import annotations

import re

from . import preamble
from .cells import tidy
from .layout import Layout
from .units import UNITS, unit_named

_NUMBER = r"([0-9]+(?:[.,][0-9]+)?)"
_RANGE = rf"(?:{_NUMBER}\s*(?:cm)?[\s_]*(?:-+|_|to|a|à|bis)[\s_]*)?{_NUMBER}"
_UNIT = r"[\s_.]*(cm|mm|m|inch(?:es)?|in)(?![^\W_]|\s*[-^]?[23])"
_IN_A_HEADER = rf"(?<![0-9])(?=[0-9]{{1,3}}(?:[\s_]*(?:-|_|to)[\s_]*[0-9]|[\s_]*cm)){_RANGE}(?:{_UNIT})?"
# Other lengths stand in titles too, so there it takes a range from 0, or words that make it the sample's.
_IN_A_TITLE = (
    rf"(?:(?<![0-9.])(?=0\s*(?:-|to))|(?:\btop|sampled to|sampling depth|depth of)\W*){_RANGE}{_UNIT}"
)


def _in_cm(found: re.Match[str], unit: str) -> tuple[float | None, float]:
    convert = UNITS["length"][unit_named("length", found[3] or unit) or "cm"].convert
    top, bottom = (convert(float(text.replace(",", "."))) for text in found.groups("0")[:2])
    return top if found[1] else None, bottom


def layer_in_cell(text: str, unit: str) -> tuple[float | None, float] | None:
    """A layer's top and bottom in cm; the top is None for a single number. None if it is neither."""
    found = re.fullmatch(f"{_RANGE}(?:{_UNIT})?", tidy(text), re.I)
    return _in_cm(found, unit) if found else None


def _one_layer(pattern: str, text: str) -> tuple[float, float] | None:
    found = {_in_cm(each, "cm") for each in re.finditer(pattern, tidy(text), re.I)}
    if len(found) != 1:
        return None
    top, bottom = found.pop()
    return (top or 0.0, bottom) if (top or 0) < bottom <= 300 else None


def stated_layer(layout: Layout, name: str) -> tuple[float, float] | None:
    """The layer that a column's header, or a title or footnote, gives for all its rows."""
    if name in layout and (layer := _one_layer(_IN_A_HEADER, layout.header(name))):
        return layer
    if depth := preamble.facts(layout).get("depth_cm"):
        return 0.0, depth
    footnotes = [row for row in layout.grid.head[layout.skip :] if not any(row.cells[1:])]
    rows = (row for row in (*layout.preamble, *footnotes) if not preamble.is_description(row))
    return _one_layer(_IN_A_TITLE, " ".join(row.text for row in rows))
