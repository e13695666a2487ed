"""Measuring and placing a figure's text. Lengths are in points, from the top left of the page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..fonts import wrapped

PT_PER_MM = 72 / 25.4


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Text(NamedTuple):
    """One line. `y` is its baseline or, if it is `upright`, `x` is."""

    words: str
    x: float
    y: float
    centred: bool = False
    bold: bool = False
    upright: bool = False


@lru_cache(maxsize=50_000)
def _width_at_1_pt(text: str, families: tuple[str, ...], bold: bool) -> float:
    font = FontProperties(family=list(families), size=10, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 10


class Ruler:
    def __init__(self, families: Iterable[str], size: float) -> None:
        self._families, self.size = tuple(families), size
        #: The height of a line, and how far its baseline is below its top.
        self.line, self.ascent = 1.25 * size, 0.95 * size

    def width(self, text: str, *, bold: bool = False) -> float:
        """Word by word, so that little has to be measured; and with some to spare for other programs."""
        words = text.split(" ")
        inked = sum(_width_at_1_pt(word, self._families, bold) for word in words if word)
        return self.size * (1.01 * inked + 0.37 * (len(words) - 1) + 0.1)

    def wrap(self, text: str, room: float, *, bold: bool = False) -> list[str]:
        return wrapped(text, room, lambda line: self.width(line, bold=bold))

    def stacked(self, lines: Iterable[str], x: float, top: float, **how: bool) -> Iterator[Text]:
        for number, words in enumerate(lines):
            yield Text(words, x, top + number * self.line + self.ascent, **how)
