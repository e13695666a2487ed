"""Depths as people write them: 0-23, "10 to 25 cm", or inside a header such as "SOC 0-30 cm"."""

from __future__ import annotations

import re

from .cells import tidy
from .units import UNITS, unit_named

_NUMBER = r"([0-9]+(?:[.,][0-9]+)?)"
_RANGE = rf"(?:{_NUMBER}\s*(?:cm)?[\s_]*(?:-+|_|to|a|à|bis)[\s_]*)?{_NUMBER}"
_UNIT = r"[\s_.]*(cm|mm|m|inch(?:es)?|in)(?![^\W_]|\s*[-^]?[23])"


def _in_cm(found: re.Match[str], unit: str) -> tuple[float | None, float]:
    convert = UNITS["length"][unit_named("length", found[3] or unit) or "cm"].convert
    top, bottom = (convert(float(text.replace(",", "."))) for text in found.groups("0")[:2])
    return top if found[1] else None, bottom


def layer_in_cell(text: str, unit: str) -> tuple[float | None, float] | None:
    """A layer's top and bottom in cm; the top is None for a single number. None if it is neither."""
    found = re.fullmatch(f"{_RANGE}(?:{_UNIT})?", tidy(text), re.I)
    return _in_cm(found, unit) if found else None


def layer_in_words(text: str) -> tuple[float, float] | None:
    """The one layer that a header or a title names, with its unit."""
    found = {
        _in_cm(each, "cm")
        for each in re.finditer(_RANGE + _UNIT, tidy(text), re.I)
        if each[1] or each[3].lower() == "cm"
    }
    if len(found) != 1:
        return None
    top, bottom = found.pop()
    return (top or 0.0, bottom) if (top or 0) < bottom <= 300 else None
