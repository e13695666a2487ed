"""A latitude that is written above a table: after its label or under it, in any usual notation."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..tables import Grid, Question
from ..tables import cells as parse
from ..tables.grid import Row
from ..tables.layout import labels
from ..tables.preamble import is_description

_SOUTH, _NORTH = "s|south|sur|sul|sud|süd|zuid", "n|north|norte|nord|noord"
_SIDE = rf"(?:{_SOUTH}|{_NORTH})(?![^\W\d])"
_LABEL = (
    r"(?:(?:wth)?lat(?:itude?|itudine)?(?:_deg)?|breite(?:ngrad)?)\b\.?(?:\s*[(\[](?P<unit>[^)\]]*)[)\]])?"
)
_NUMBER = r"\d+(?:\.\d+)?"
_LATITUDE = re.compile(
    rf"""\b{_LABEL}[\s:=,;|]+(?P<before>{_SIDE})?\s*(?P<degrees>[-+]?{_NUMBER}(?:e-\d+)?)\s*(?:[°ºo](?![a-z]{{2}})|deg[a-z]*)?
    (?:[\s:]*(?P<minutes>\d\d?(?:\.\d+)?)\s*['′’]?(?:[\s:]*(?P<seconds>\d\d?(?:\.\d+)?)\s*[″′']*)?
    (?=\s*{_SIDE}|(?<=['′’″])|(?<=:\d\d)))?
    [\s,;]*(?P<after>{_SIDE})?(?P<rest>.*)""",
    re.IGNORECASE | re.VERBOSE,
)
_AFTER_LONGITUDE = re.compile(r"\blon[a-z]*\W+$", re.IGNORECASE)
_NAME_GOES_ON = re.compile(r" (?!lon|lat|alt|elev)[^\W\d]{3,}\b(?!\W*\d)", re.IGNORECASE)


def _lines(rows: Sequence[Row], grid: Grid) -> Iterator[tuple[Row, str]]:
    """Each row's text; and each label with the value under it, where they can be paired for certain."""
    for row, below in pairwise(rows):
        names = labels(row, grid)
        if len(names) == len(below.cells) or not grid.spaced:
            pairs = zip(names, below.cells, strict=False) if not any(map(parse.is_number, names)) else ()
            yield from (
                (below, f"{name}: {value}") for name, value in pairs if re.fullmatch(_LABEL, name, re.I)
            )
    yield from ((row, row.text) for row in rows if not is_description(row))


def _degrees(found: re.Match[str]) -> float | None:
    """Degrees north; None if the words leave the hemisphere in doubt."""
    size = (
        abs(float(found["degrees"])) + float(found["minutes"] or 0) / 60 + float(found["seconds"] or 0) / 3600
    )
    sides = [
        side
        for side in (found["before"], found["after"], *re.findall(r"[^\W\d]+", found["unit"] or ""))
        if side
    ]
    is_south = any(re.fullmatch(_SOUTH, side, re.I) for side in sides)
    if is_south and len(found["after"] or "") > 1 and _NAME_GOES_ON.match(found["rest"]):
        return None  # as in "50.9 South Farm"
    return -size if is_south or found["degrees"].startswith("-") else size


def written_latitude(rows: Sequence[Row], grid: Grid) -> float | None:
    """The latitude that these rows give, in degrees north. Asks for it if they give it unclearly."""
    first = None
    for row, text in _lines(rows, grid):
        text = re.sub(r"(?<![.\d])(\d+),(\d+)(?![.\d])", r"\1.\2", parse.tidy(text).replace('"', " "))
        if not (found := _LATITUDE.search(text)) or _AFTER_LONGITUDE.search(text[: found.start()]):
            continue
        degrees = _degrees(found)
        if degrees is None or abs(degrees) > 90 or (first is not None and abs(degrees - first) > 1):
            raise Question(
                f'{grid.place(row.line)}: "{text[found.start() :][:40].strip()}" does not settle the '
                "latitude.",
                "latitude_deg",
            )
        first = degrees if first is None else first
    return first
