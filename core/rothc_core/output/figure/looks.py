"""How each series looks, so that it can be told from all the others."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...analysis.figures.plan import Named
from ...analysis.graph import COLOURS, DASHES
from ...inputs.figure import Design
from ...inputs.glossary import FIELDS
from ...inputs.notices import Kind, Notice

#: The topic of notices that are about a figure's looks, and not about its numbers.
OF_LAYOUT = "layout"
_LINES, _SYMBOLS = (list(FIELDS[name].choices or ()) for name in ("line", "symbol"))
_DASHES = dict(zip(_LINES, (*DASHES, (1, 4)), strict=True))
_MARKERS = dict(zip(_SYMBOLS, "os^DvPX*<>pd" * 2, strict=True))
_SHAPES = len(_SYMBOLS) // 2
#: In black and white, each round of the dashes has its own grey and width.
_INKS = (("#000000", 1.0), ("#8c8c8c", 1.7), ("#000000", 2.1))
#: A grey, and Paul Tol's muted colours, which are calmer over large areas.
_FILLS = ("#666666", "#DDCC77", "#117733", "#88CCEE", "#CC6677", "#44AA99", "#332288", "#AA4499")
_SHADES = ("#4d4d4d", "#d9d9d9", "#8c8c8c", "#ffffff")
_HATCHES = ("", "////", "....", "xxxx", "||||", "----")


class Look(NamedTuple):
    colour: str
    line: str
    #: Relative to the design's.
    weight: float
    symbol: str
    hatch: str = ""

    @property
    def dashes(self) -> tuple[float, ...]:
        return _DASHES[self.line]

    @property
    def marker(self) -> str:
        return _MARKERS[self.symbol]

    @property
    def is_open(self) -> bool:
        return self.symbol.startswith("open_")


def _of_area(number: int, monochrome: bool) -> Look:
    rounds, place = divmod(number, len(_SHADES if monochrome else _FILLS))
    colour = _SHADES[(place + rounds) % len(_SHADES)] if monochrome else _FILLS[place]
    return Look(colour, "solid", 1, "circle", _HATCHES[rounds % len(_HATCHES)])


def _symbol(number: int, is_open: bool) -> str:
    """The filled shapes come first, and then the same ones open."""
    shape = number % _SHAPES
    return _SYMBOLS[_SHAPES + shape] if is_open else _SYMBOLS[shape]


def _in_grey(number: int, is_open: bool) -> Look:
    rounds, place = divmod(number, len(_LINES))
    ink, weight = _INKS[rounds % len(_INKS)]
    return Look(ink, _LINES[place], weight, _symbol(number, is_open))


def _in_colour(entry: Named, has_twin: bool) -> Look:
    """A treatment's validation plots share its colour and shape, but are open and dashed."""
    rounds, place = divmod(entry.turn, len(COLOURS))
    line = rounds + (len(_LINES) // 2 if has_twin and entry.is_validation else 0)
    return Look(COLOURS[place], _LINES[line % len(_LINES)], 1, _symbol(entry.turn, entry.is_validation))


def looks_of(entries: Sequence[Named], design: Design) -> dict[str, Look]:
    """Hidden series keep their turn, so that the others look the same with or without them."""
    areas = [entry for entry in entries if "area" in entry.shapes]
    others = [entry for entry in entries if "area" not in entry.shapes]
    looks = {entry.key: _of_area(number, design.monochrome) for number, entry in enumerate(areas)}
    turns = [entry.turn for entry in others]
    opens_validation = max([len(others) - 1, *turns]) < _SHAPES and any(
        entry.is_validation for entry in others
    )
    keeps_turns = not areas and len(set(turns)) == len(turns) and max(turns, default=0) < len(_SYMBOLS)
    for place, entry in enumerate(others):
        number = entry.turn if keeps_turns else place
        alternate = (number + number // _SHAPES) % 2 == 1
        if areas:  # a colour would be lost among theirs
            looks[entry.key] = _in_grey(number, not alternate)
        elif design.monochrome:
            looks[entry.key] = _in_grey(number, entry.is_validation if opens_validation else alternate)
        else:
            looks[entry.key] = _in_colour(entry, turns.count(entry.turn) > 1)
    for key, look in looks.items():
        said = design.part(key)
        colour = look.colour if design.monochrome else said.colour or look.colour
        looks[key] = look._replace(
            colour=colour, line=said.line or look.line, symbol=said.symbol or look.symbol
        )
    return looks


def alike(entries: Sequence[Named], looks: Mapping[str, Look], *, monochrome: bool) -> Iterator[Notice]:
    """A warning about the first two series whose lines, points or areas cannot be told apart."""
    seen: dict[tuple[object, ...], Named] = {}
    for entry in entries:
        look = looks[entry.key]
        ink = look.colour.lower()
        traits = {
            "line": (ink, look.line, look.weight),
            "points": ("" if monochrome else ink, look.symbol),
            "area": (ink, look.hatch),
        }
        for shape in sorted(entry.shapes & traits.keys()):
            if (first := seen.setdefault((shape, *traits[shape]), entry)) is not entry:
                yield Kind.MISMATCH.warning(
                    f'"{first.label}" and "{entry.label}" look alike. Give one another look, or use more '
                    "panels.",
                    OF_LAYOUT,
                )
                return
