"""What the headings of cells pasted into a field history say."""

from __future__ import annotations

from collections.abc import Sequence

from ...inputs.glossary import FIELDS
from ...inputs.problems import InputError
from ..tables import ReadOptions
from ..tables import cells as parse
from ..tables.columns import match_header
from ..tables.units import UNITS, unit_named
from .columns import HISTORY
from .file import pasted_layout


def is_whole_table(text: str) -> bool:
    """Whether a block has its own headings, years and values, and so can be read as a file is."""
    if not any(map(str.isalnum, text)):
        return False
    try:
        layout = pasted_layout(text, ReadOptions(across="no"))
    except InputError:
        return False
    return (
        ("year" in layout or "date" in layout)
        and len(layout.headers) > 1
        and len(layout.grid.head) > layout.skip
    )


def headed_columns(block: Sequence[Sequence[str]], selected: str) -> list[str] | None:
    """The columns that a block's first line names; None if it is not headings. Pasting converts no unit."""
    line, below = block[0], [cell for cells in block[1:] for cell in cells if cell]
    matches = [match_header(cell, HISTORY.columns) for cell in line]
    is_of_words = selected not in FIELDS or FIELDS[selected].kind in ("text", "choice")
    heads_numbers = bool(below) and all(map(parse.is_number, below))
    is_own = matches[0] is not None and matches[0].column.name == selected
    if len(line) == 1 and is_of_words and not (is_own or heads_numbers):
        return None  # such as "Compost", for an amendment
    if any(map(parse.is_number, line)) or 2 * sum(map(bool, matches)) <= sum(map(bool, line)):
        return None
    for cell, match in zip(line, matches, strict=True):
        if match is None or match.column.name in ("date", "factor", "replicate", "subplot", "subsubplot"):
            raise InputError(
                f'"{cell}" is no column of a field history. Copy without it, or with the years too.'
            )
        kind = match.column.kind
        if kind in UNITS and match.unit and unit_named(kind, match.unit) != (ours := next(iter(UNITS[kind]))):
            raise InputError(f'"{cell}" is not in {ours}. Convert it first, or copy the years with it.')
    return [match.column.name for match in matches if match]
