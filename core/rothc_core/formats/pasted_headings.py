"""What the heading of pasted cells names. Pasting converts nothing, so another unit is refused."""

from __future__ import annotations

import re
from collections.abc import Collection

from ..inputs.problems import InputError
from .management import MANAGEMENT
from .measured.columns import MEASUREMENTS
from .tables.columns import SOIL, Match, match_header, unit_in_header
from .tables.units import UNITS, is_unit, unit_named
from .weather.schema import WEATHER

_CONCENTRATION = re.compile(
    r"%|per ?cent|pct|ppm|\bm?g ?(?:o?c ?)?(?:/|per)? ?(?:kg|100 ?g|g\b)", re.IGNORECASE
)
_ORGANIC_MATTER = re.compile(r"\b(?:s?om|loi|humus)\b|organic ?matter|ignition", re.IGNORECASE)
#: The kinds of unit that the editors' columns have.
_EDITED_KINDS = ("temperature", "water", "carbon", "permil")
_IMPORT = "save the cells with their headings as a file, and bring that in with File > Import"


def column_named(heading: str, names: Collection[str] = ()) -> str | None:
    """The column that a heading of pasted cells names. Raises if it gives a unit other than ours.

    `names` are the columns of the table that the cells are for.
    """
    every = [WEATHER.columns, MANAGEMENT.columns, MEASUREMENTS.columns, SOIL]
    kinds = set(_EDITED_KINDS)
    for columns in every:
        if own := {column.kind for column in columns if column.name in names} & kinds:
            every, kinds = [columns, *every], own
            break
    match = next(filter(None, (match_header(heading, columns) for columns in every)), None)
    if match is None or match.column.kind == "carbon" or match.column.name.startswith("organic_carbon"):
        _refuse_concentration(heading, names, is_error=match is not None and "error" in match.column.name)
    if match:
        if not names or match.column in every[0]:
            _check_unit(heading, match)
        return match.column.name
    unit = unit_in_header(heading)
    if is_unit(unit) and not any(unit_named(kind, unit) == next(iter(UNITS[kind])) for kind in kinds):
        raise InputError(
            f'"{heading}" is in {unit}, which no column here is. Convert it to the unit in the column\'s '
            f"heading; or {_IMPORT}, where you can say what it is."
        )
    return None


def _check_unit(heading: str, match: Match) -> None:
    kind = match.column.kind
    if kind not in _EDITED_KINDS or not match.unit:
        return
    ours, theirs = next(iter(UNITS[kind])), unit_named(kind, match.unit)
    if theirs is None:
        raise InputError(
            f'"{heading}" is not in {ours}, or in a unit that this program converts. Convert it to {ours} '
            "in your spreadsheet, and paste that. If it is in that unit already, copy it without its heading."
        )
    if theirs != ours:
        raise InputError(
            f'"{heading}" is not in {ours}. Convert it first; or {_IMPORT}, which converts {theirs}.'
        )


def _refuse_concentration(heading: str, names: Collection[str], *, is_error: bool = False) -> None:
    """No editor has a column of percentages, and % C would pass for a small stock."""
    words = heading.replace("_", " ")
    if not _CONCENTRATION.search(words):
        return
    if "plant_t_ha" in names:
        cure = (
            "Inputs are in t C/ha, which From crop yield and From manure weight work out. Shares are "
            "fractions of 1, and cover is 0 or 1."
        )
    elif names and "total_t_ha" not in names:
        cure = "Copy without that column."
    elif is_error:
        cure = "Convert it to an error in t C/ha, or copy without that column."
    elif _ORGANIC_MATTER.search(words):
        cure = (
            "Organic matter is only partly carbon. Convert it to % C with your laboratory's factor, and "
            "multiply that by bulk density (g/cm³) and depth (cm) to get t C/ha."
        )
    else:
        cure = (
            "For a stock in t C/ha, multiply % C (or g/kg ÷ 10) by bulk density (g/cm³) and depth (cm); "
            f"or {_IMPORT}, which does that for % C and g/kg."
        )
    raise InputError(f'"{heading}" is a percentage or a concentration, which no column here holds. {cure}')
