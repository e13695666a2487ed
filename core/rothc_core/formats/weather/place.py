"""A place on the globe, from coordinates as people type them or paste them from a map."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import unquote

from ...inputs.problems import InputError
from ..tables.cells import tidy

_EXAMPLE = "Give the latitude and then the longitude, such as 51.81, -0.36 or 51°48'N 0°21'W."
_DECIMAL = r"(-?\d+(?:\.\d+)?)"
_ENDS = r"(?=$|[&/!#;?])"
#: A marked place in the addresses of Google Maps, OpenStreetMap and others.
_PINS = (
    rf"!3d{_DECIMAL}!4d{_DECIMAL}{_ENDS}",
    rf"[?&]m?lat(?:itude)?={_DECIMAL}&m?lon(?:gitude)?={_DECIMAL}{_ENDS}",
    rf"(?:[?&](?:q|query)=|/place/|^geo:){_DECIMAL},[ +]?{_DECIMAL}{_ENDS}",
)
#: The middle of the view, in an address that shows nothing else.
_VIEWS = (
    rf"/maps/@{_DECIMAL},{_DECIMAL},[\d.]+[zma]",
    rf"openstreetmap\.org/#map=[\d.]+/{_DECIMAL}/{_DECIMAL}{_ENDS}",
)
_SIZE = r"\d+(?:\.\d+)?"
_MARKED = rf"\d+\s*°\s*{_SIZE}\s*'(?:\s*{_SIZE}\s*\")?"
#: Beside a letter for the side, spaces alone may part degrees, minutes and seconds.
_SPACED = rf"\d+\s*°?\s+{_SIZE}(?:\s+{_SIZE})?"
_ANGLE = rf"(?:{_MARKED}|{_SIZE}\s*°?)"
_BETWEEN = r"[\s,;/]*"
_PAIRS = (
    rf"([+-]?{_ANGLE})[\s,;/]+([+-]?{_ANGLE})",
    rf"((?:{_ANGLE}|{_SPACED})\s*[nsew]){_BETWEEN}((?:{_ANGLE}|{_SPACED})\s*[nsew])",
    rf"([nsew]\s*(?:{_ANGLE}|{_SPACED})){_BETWEEN}([nsew]\s*(?:{_ANGLE}|{_SPACED}))",
)
_SIGNS = str.maketrans("⁰º˚′’‘″”“", "°°°'''\"\"\"")


@dataclass(frozen=True)
class Place:
    latitude_deg: float
    longitude_deg: float

    def __post_init__(self) -> None:
        if abs(self.latitude_deg) > 90:
            raise InputError(f"A latitude cannot be {self.latitude_deg:.10g}°. {_EXAMPLE}")
        if abs(self.longitude_deg) > 180:
            raise InputError(f"A longitude cannot be {self.longitude_deg:.10g}°. {_EXAMPLE}")

    def _sides(self) -> tuple[tuple[float, str], tuple[float, str]]:
        north, east = self.latitude_deg, self.longitude_deg
        return (abs(north), "south" if north < 0 else "north"), (abs(east), "west" if east < 0 else "east")

    def __str__(self) -> str:
        return ", ".join(f"{size:g}° {side}" for size, side in self._sides())

    @property
    def short(self) -> str:
        """Such as 51.81N 0.36W."""
        return " ".join(f"{size:g}{side[0].upper()}" for size, side in self._sides())


def _degrees(angle: str) -> float:
    parts = [float(part) for part in re.findall(_SIZE, angle)]
    if max(parts[1:], default=0) >= 60:
        raise InputError(f"Minutes and seconds must be under 60. {_EXAMPLE}")
    size = round(sum(part / 60**place for place, part in enumerate(parts)), 3)
    return -size if size and re.search("[-sw]", angle) else size


def _in_a_link(link: str) -> tuple[str, str]:
    for patterns in (_PINS, _VIEWS):
        found = {pair for pattern in patterns for pair in re.findall(pattern, link)}
        if len(found) == 1:
            return found.pop()
        if found:
            break
    raise InputError(
        "That link does not settle the place. Right-click it on the map, and copy its coordinates."
    )


def _angles(text: str) -> tuple[str, str]:
    if re.match(r"https?:|geo:|www\.", text):
        return _in_a_link(unquote(text))
    text = re.sub(r"\b(n)orth\b|\b(s)outh\b|\b(e)ast\b|\b(w)est\b", lambda word: word[0][0], text)
    text = re.sub(r"^\W*lat(?:itude)?\b[\s:=]*(.*?)lon(?:g|gitude)?\b[\s:=]*", r"\1 ", text)
    text = text.replace("''", '"').strip("()[] ")
    if "." not in text and not re.fullmatch(r"\S+,\S+,\S+", text):  # its commas may be decimal ones
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    for pattern in _PAIRS:
        found = re.fullmatch(pattern, text)
        if found and ("°" in found[1]) == ("°" in found[2]):  # 51° 48 is one angle
            return found[1], found[2]
    raise InputError(f"These are not a pair of coordinates in degrees. {_EXAMPLE}")


def read_place(text: str) -> Place:
    """The place, to a thousandth of a degree. Latitude comes first, unless N, S, E and W say otherwise."""
    if not text.strip():
        raise InputError(f"The coordinates are missing. {_EXAMPLE}")
    first, second = _angles(tidy(text.translate(_SIGNS)).lower())
    if re.search("[ew]", first):
        first, second = second, first
    if re.search("[ew]", first) or re.search("[ns]", second):
        raise InputError(f"One coordinate must be north or south, and the other east or west. {_EXAMPLE}")
    return Place(_degrees(first), _degrees(second))
