"""A latitude that is written above a table: after its label or under it, in any usual notation."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from ..tables import Grid, Question
from ..tables import cells as parse
from ..tables.grid import Row
from ..tables.layout import labels
from ..tables.preamble import is_description

_SOUTH = ("s", "ls", "south", "southern", "sur", "sul", "sud", "süd", "zuid")
_SIDES = (*_SOUTH, "n", "ln", "lu", "north", "northern", "norte", "nord", "noord")
_UNIT = re.compile("o|d|m|deg[a-z]*|min[a-z]*|sec[a-z]*|decimal")
_LABEL = r"(?:(?:wth)?lat(?:itude?|itudine)?(?:_deg)?|breite(?:ngrad)?)\b"
_BRACKETED = r"\.?(?:\s*[(\[]([^)\]]*)[)\]])?"
#: The label, any unit in brackets, and what follows as far as the next fact.
_STATEMENT = re.compile(rf"\b{_LABEL}{_BRACKETED}([\s:=,;|].*?)(?=\blon|\balt|\belev|$)")
_WORD = re.compile(r"(?:(?<!\d)-)?\d+(?:\.\d+)?(?:e-\d+)?|[^\W\d]+")
_AFTER_LONGITUDE = re.compile(r"\blon[a-z]*\W+$")
_AFTER_ITS_VALUE = re.compile(rf"\d\s*(?:°|°?\s*(?:{'|'.join(_SIDES)}))\s*$")


def _lines(rows: Sequence[Row], grid: Grid) -> Iterator[tuple[Row, str]]:
    """Each row's text; and each label with the value under it, where they can be paired for certain."""
    for row, below in pairwise(rows):
        names = labels(row, grid)
        if len(names) == len(below.cells) or not grid.spaced:
            pairs = zip(names, below.cells, strict=False) if not any(map(parse.is_number, names)) else ()
            yield from (
                (below, f"{name}: {value}")
                for name, value in pairs
                if re.fullmatch(_LABEL + _BRACKETED, name, re.I)
            )
    yield from ((row, row.text.replace('"', " ")) for row in rows if not is_description(row))


def _degrees(before: str, unit: str, value: str) -> float | None:
    """Degrees north, from the texts before a label, in its brackets and after it. NaN if that is unclear.

    None if no latitude follows the label at all.
    """
    words = [word for word in _WORD.findall(value) if not _UNIT.fullmatch(word)]
    sides = [word for word in (*_WORD.findall(before)[-1:], *_WORD.findall(unit)) if word in _SIDES]
    if words and words[0] in _SIDES:
        sides.append(words.pop(0))
    numbers = list(takewhile(lambda word: word[-1].isdigit(), words))
    if not numbers or _AFTER_LONGITUDE.search(before):
        return None
    after, parts = words[len(numbers) :], [abs(float(number)) for number in numbers]
    has_side = bool(after) and after[0] in _SIDES
    if "." in numbers[0]:  # other numbers after decimal degrees are other things
        parts, has_side = parts[:1], has_side and len(numbers) == 1
    is_sexagesimal = (
        len(parts) < 4
        and max(parts[1:], default=0) < 60
        and (has_side or re.search(r"[°'′’]|\d:|deg", value))
    )
    is_a_name = has_side and after[0] in _SOUTH[2:] and len(after) == 2 and after[1].isalpha()  # South Farm
    is_stray = not has_side and any(word in _SOUTH for word in after[:3]) and numbers[0][0] != "-"
    is_dashed = re.match(r"[^\w-]*-\s", value)  # a minus sign, or a mere dash
    if (len(parts) > 1 and not is_sexagesimal) or is_a_name or is_stray or is_dashed:
        return math.nan
    if _AFTER_ITS_VALUE.search(before):
        return math.nan
    size = sum(part / 60**place for place, part in enumerate(parts))
    is_south = numbers[0][0] == "-" or any(side in _SOUTH for side in (*sides, after[0] if has_side else ""))
    return -size if is_south else size


def written_latitude(rows: Sequence[Row], grid: Grid) -> float | None:
    """The latitude that these rows give, in degrees north. Asks for it if they give it unclearly."""
    first = None
    for row, line in _lines(rows, grid):
        text = re.sub(r"(?<![.\d])(\d+),(\d+)(?![.\d])", r"\1.\2", parse.tidy(line).lower())
        found = _STATEMENT.search(text)
        if not found or (degrees := _degrees(text[: found.start()], found[1] or "", found[2])) is None:
            continue
        if not abs(degrees) <= 90 or (first is not None and abs(degrees - first) > 1):
            raise Question(
                f'{grid.place(row.line)}: "{line.strip()[:60]}" does not settle the latitude.', "latitude_deg"
            )
        first = degrees if first is None else first
    return first
