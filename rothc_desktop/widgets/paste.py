"""Placing a block of cells pasted from a spreadsheet. Its own month labels and headings are obeyed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from rothc_core.formats.pasted_headings import column_named
from rothc_core.formats.tables import cells
from rothc_core.inputs.glossary import FIELDS, MONTHS
from rothc_core.inputs.problems import InputError

from . import entry

Block = list[list[str]]
_EVAPORATION = {"pet_mm": "pet", "open_pan_mm": "open_pan"}


class Pasted(NamedTuple):
    #: The value for each (row, column).
    cells: dict[tuple[int, int], Any]
    #: The kind of evaporation that a heading named, if one did.
    evaporation_kind: str | None = None


def _is_heading(line: list[str]) -> bool:
    words = [cell for cell in line if cell]
    # Among other headings, "C" is carbon. On its own it is short for covered.
    words = [cell for cell in words if cell.lower() != "c"]
    return bool(words) and all(
        isinstance(entry.parse("covered", cell), str)
        and not cells.is_number(cell)
        and not cells.is_missing(cell)
        and not cells.month_name(cell)
        for cell in words
    )


def split_block(text: str, *, by_spaces: bool) -> Block:
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    separator = "\t" if "\t" in text else ";" if ";" in text else None
    by_spaces = by_spaces and len({len(line.split()) for line in lines}) == 1
    block = [
        [cell.strip() for cell in line.split(separator)] if separator or by_spaces else [line.strip()]
        for line in lines
    ]
    width = max(map(len, block))
    return [line + [""] * (width - len(line)) for line in block]


def _month_labels(block: Block, first_column: str | None, spare_column: bool) -> list[int] | None:
    """The months in the first column, if that is what it holds."""
    first = [line[0] for line in block]
    if len(block[0]) > 1 and all(map(cells.month_name, first)):
        return [cells.month_name(cell) or 0 for cell in first]
    numbered = all(cell in map(str, range(1, 13)) for cell in first)
    is_labels = first_column == "month" or (spare_column and len(set(first)) == 12)
    return [int(cell) for cell in first] if len(block[0]) > 1 and numbered and is_labels else None


def _rows(count: int, months: list[int] | None, top: int, total: int | None) -> list[int]:
    if months and total == 12 and len(set(months)) == count:
        return [month - 1 for month in months]
    for index, month in enumerate(months or ()):
        if month - 1 != (top + index) % 12:
            raise InputError(
                f"{MONTHS[month - 1]} would land in {MONTHS[(top + index) % 12]}. Select the right month, "
                "or use File > Import."
            )
    return list(range(top, top + count))


def _columns(headings: list[str], names: Sequence[str], left: int) -> list[int]:
    """By heading where all are known; otherwise from the selected column, if no heading disagrees."""
    known = [column_named(heading, names) for heading in headings]
    known = ["evaporation_mm" if name in _EVAPORATION else name for name in known]
    if all(name in names for name in known) and len(set(known)) == len(known):
        return [names.index(str(name)) for name in known]
    for heading, name, target in zip(headings, known, names[left:], strict=False):
        if name not in (None, target):
            label = FIELDS[target].label if target in FIELDS else target
            raise InputError(
                f'"{heading}" would land under {label}. Copy without that column, or use File > Import.'
            )
    return list(range(left, left + len(headings)))


def place(text: str, names: Sequence[str], top: int, left: int, total: int | None) -> Pasted:
    """Where pasted text goes in a sheet of `total` monthly rows (None: any rows), from the selected cell."""
    block = split_block(text, by_spaces=total is not None)
    if not any(map(any, block)):
        raise InputError("There is nothing to paste. Copy some cells first.")
    if total and len(block[0]) >= 12 and len(block[0]) > len(names) - left:  # months copied in a row
        block = [list(line) for line in zip(*block, strict=True)]
    headings = [""] * len(block[0])
    while len(block) > 1 and _is_heading(block[0]):
        headings = [
            f"{old} ({new.strip('()')})" if old and new else old or new
            for old, new in zip(headings, block.pop(0), strict=True)
        ]
    first_column = column_named(headings[0], names)
    months = _month_labels(block, first_column, len(block[0]) > len(names) - left) if total else None
    if months:
        block, headings = [line[1:] for line in block], headings[1:]
    rows, columns = _rows(len(block), months, top, total), _columns(headings, names, left)
    if max(columns) >= len(names) or (total and max(rows) >= total):
        room = f"{total - top} rows and " if total else ""
        raise InputError(
            f"The pasted block has {len(block)} rows and {len(block[0])} columns, but from the "
            "selected cell there "
            f"is room for {room}{len(names) - left} columns. Select its top left cell, copy less, or use "
            "File > Import."
        )
    decimal = cells.decimal_mark(cell for line in block for cell in line)
    values = {
        (row, column): entry.parse(names[column], cell, decimal) if cell else None
        for row, line in zip(rows, block, strict=True)
        for column, cell in zip(columns, line, strict=True)
    }
    return Pasted(
        values,
        next(filter(None, (_EVAPORATION.get(column_named(each, names) or "") for each in headings)), None),
    )
