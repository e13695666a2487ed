"""What stands above a table: its description, and single values such as clay content."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import zip_longest

from ...inputs.problems import InputError, located
from . import cells as parse
from .columns import match_header
from .grid import Row
from .layout import Layout, holds_data, labels
from .units import UNITS, unit_named


def is_description(row: Row) -> bool:
    return row.text.lstrip('"').lower().startswith("description")


def description(layout: Layout) -> str:
    """The text after "description", else the first title line."""
    for row in layout.preamble:
        if parse.squash(row.cells[0]) == "description":
            return parse.from_text(" ".join(filter(None, row.cells[1:])))
    first = layout.preamble[0] if layout.preamble else None
    if first is None or len(first.text) > 150 or not first.text.strip('"# ')[:1].isalpha():
        return ""
    if not layout.grid.spaced and layout.grid.separator != "\t" and sum(map(bool, first.cells)) > 1:
        return ""
    return " ".join(filter(None, first.cells)).strip("# ")


def _pairs(layout: Layout) -> Iterator[tuple[Row, str, str, str]]:
    """Each possible label with its value and the word after it: those under their labels first."""
    beside, rows = [], layout.preamble
    for row, below in zip_longest(rows, rows[1:]):
        if below and holds_data(below) and not any(map(parse.is_number, row.cells)):
            values = below.cells if row.cells[0] or not below.cells[0] else ["", *below.cells]
            yield from (
                (below, label, value, "")
                for label, value in zip(labels(row, layout.grid), values, strict=False)
            )
        elif not is_description(row):
            parts = [part.strip() for cell in row.cells for part in re.split("[:=]", cell) if part.strip()]
            beside += [(row, *triple) for triple in zip(parts, parts[1:], [*parts[2:], ""], strict=False)]
    yield from beside


def facts(layout: Layout) -> dict[str, float]:
    """The schema's facts, in our units: under their names, beside them, or after a colon."""
    found: dict[str, float] = {}
    for row, label, text, after in _pairs(layout):
        if not parse.is_number(text) or not (match := match_header(label, layout.schema.facts)):
            continue
        with located(layout.grid.place(row.line)):
            value, kind = parse.number(text.rstrip(",;"), layout.decimal), match.column.kind
            unit = unit_named(kind, match.unit or after) if kind in UNITS else None
            if kind in UNITS and match.unit and not unit:
                raise InputError(f'"{label}" is not in a known unit. Use {" or ".join(UNITS[kind])}.')
        if value == value:
            found.setdefault(match.column.name, UNITS[kind][unit].convert(value) if unit else value)
    return found
