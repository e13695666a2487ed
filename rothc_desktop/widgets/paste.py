"""Making sense of a block of cells pasted from a spreadsheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from rothc_core.formats.tables import cells
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.problems import InputError

from . import entry

_ONE_TO_TWELVE = [str(month) for month in range(1, 13)]


def _is_word(cell: str) -> bool:
    return (
        isinstance(entry.parse("covered", cell), str)
        and not cells.is_number(cell)
        and not cells.is_missing(cell)
    )


def _without_labels(block: list[list[str]], width: int) -> list[list[str]]:
    """Leave out a first column of months, and rows of headings."""
    while len(block) > 1 and any(block[0]) and all(_is_word(cell) for cell in block[0] if cell):
        block = block[1:]
    first = [line[0] for line in block]
    if len(block[0]) > 1 and (
        all(map(cells.month_name, first)) or (first == _ONE_TO_TWELVE and len(block[0]) > width)
    ):
        return [line[1:] for line in block]
    return block


def pasted_block(text: str, names: Sequence[str], room: int | None) -> list[list[Any]]:
    """Values for the columns `names` and at most `room` rows. Months copied in a row become a column."""
    lines = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\n").split("\n")
    separator = "\t" if "\t" in text else ";" if ";" in text else None
    block = [
        [cell.strip() for cell in line.split(separator)] if separator or room else [line.strip()]
        for line in lines
    ]
    width = max(map(len, block))
    if not any(map(any, block)):
        return []
    block = [line + [""] * (width - len(line)) for line in block]
    if room is not None and width >= 12 and width > len(names):
        block = [list(line) for line in zip(*block, strict=True)]
    if room is not None:
        block = _without_labels(block, len(names))
    elif len(block) > 1 and all(_is_word(cell) for cell in block[0] if cell):
        block = block[1:]
    if len(block[0]) > len(names) or (room is not None and len(block) > room):
        rows = "" if room is None else f"{room} rows and "
        raise InputError(
            f"The pasted block has {len(block)} rows and {len(block[0])} columns, but from the "
            "selected cell there "
            f"is room for {rows}{len(names)} columns. Select its top left cell, copy less, or use "
            "File > Import."
        )
    decimal = cells.decimal_mark(cell for line in block for cell in line)
    return [
        [
            entry.parse(name, cell, decimal) if cell or name in FIELDS else None
            for name, cell in zip(names, line, strict=False)
        ]
        for line in block
    ]
