"""The fonts of figures and reports, and how much room text takes in them."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

USUAL_FONT = "Arial"
#: What stands in for a font that is not installed. The Liberation fonts have the same widths.
_STAND_INS = {
    "Arial": ("Liberation Sans", "Helvetica"),
    "Helvetica": ("Arial", "Liberation Sans"),
    "Times New Roman": ("Liberation Serif", "Times", "STIXGeneral"),
}
_ALWAYS_THERE = "DejaVu Sans"  # comes with matplotlib
_OTHER_SCRIPTS = (
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Nirmala UI",
    "Leelawadee UI",
    "PingFang SC",
    "Hiragino Sans",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
    "WenQuanYi Micro Hei",
    "Droid Sans Fallback",
)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


@cache
def _installed() -> dict[str, str]:
    from matplotlib import font_manager

    return {font.name: font.fname for font in font_manager.fontManager.ttflist}


def fonts_to_offer() -> list[str]:
    """The usual two, then the others that a PDF can hold, less matplotlib's fonts for mathematics."""
    others = (
        name
        for name, file in _installed().items()
        if file.lower().endswith((".ttf", ".ttc"))
        and not re.match(r"cm|STIX[NS]|Last Resort|DejaVu.*Display|\.", name)
    )
    return list(dict.fromkeys([USUAL_FONT, "Times New Roman", *sorted(others)]))


def families(font: str) -> list[str]:
    """The font or its stand-in, and then those that have the characters that it lacks."""
    first = [name for name in (font, *_STAND_INS.get(font, ())) if name in _installed()][:1]
    return list(dict.fromkeys([*first, _ALWAYS_THERE, *filter(_installed().__contains__, _OTHER_SCRIPTS)]))


def printable(text: str) -> str:
    """Without control characters, which no font has and SVG does not allow."""
    return _UNPRINTABLE.sub(" ", text)


def wrapped(text: str, room: float, width: Callable[[str], float]) -> list[str]:
    """Lines that fit. They break at ordinary spaces, and elsewhere only if they must."""
    lines, words = list[str](), list(filter(None, printable(text).split(" ")))
    while words:
        word = words.pop(0)
        spaced = word.replace("\u00a0", " ")
        if lines and width(f"{lines[-1]} {spaced}") <= room:
            lines[-1] += f" {spaced}"
        elif width(spaced) <= room or len(word) == 1:
            lines.append(spaced)
        elif word != spaced:
            words[:0] = spaced.split()
        else:
            end = next(n for n in range(2, len(word) + 1) if width(word[:n]) > room) - 1
            lines.append(word[:end])
            words.insert(0, word[end:])
    return lines
