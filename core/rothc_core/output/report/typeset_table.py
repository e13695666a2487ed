"""A table in print: ruled as in a journal, split if it is too wide, and folded if it is long and narrow."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, LongTable, Paragraph, Spacer

from . import typeface
from .results import Table

_PAD = 4.0
_FOLD_ROWS, _FOLD_GAP = 27, 14.0
_KEYS = ("Year", "Month", "Plot")


class _Column(NamedTuple):
    heading: str
    cells: list[str]
    is_text: bool
    #: With its cells on one line each, and with them wrapped.
    natural: float
    least: float
    #: With its heading's name on one line.
    for_heading: float = 0.0


def _text(value: Any, decimals: int | None) -> str:
    if isinstance(value, str):
        return value
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return f"{value:z{'.6g' if decimals is None else f'.{decimals}f'}}".replace("-", "−")
    return str(value)


def _column(heading: str, values: Sequence[Any], decimals: int | None, size: float) -> _Column:
    """Numbers are set to the right, and so is a column that has both numbers and words."""
    cells = [_text(value, decimals) for value in values]
    is_text = {isinstance(each, str) for each in values if pd.notna(each)} == {True}
    name, unit = _name_and_unit(heading)
    for_word = max(typeface.width(word, size, bold=True) for word in (*name.split(), *unit.split(" ")))
    widest = max((typeface.width(cell, size) for cell in set(cells)), default=0)
    least = min(widest, 11 * size) if is_text else widest
    at_least, padding = min(for_word, 14 * size), 2 * _PAD + 1
    return _Column(
        heading,
        cells,
        is_text,
        max(widest, at_least) + padding,
        max(least, at_least) + padding,
        typeface.width(name, size, bold=True) + padding,
    )


def _name_and_unit(heading: str) -> tuple[str, str]:
    """A short unit is kept on one line."""
    name, bracket, unit = heading.partition(" (")
    return name, bracket.strip() + (unit.replace(" ", "\u00a0") if len(unit) < 12 else unit)


def _widths(columns: Sequence[_Column], room: float) -> list[float]:
    """Text columns share what is lacking, the widest giving up most."""
    natural, least = sum(each.natural for each in columns), sum(each.least for each in columns)
    if natural <= room:  # what is to spare goes first to headings that would wrap
        wanted = [
            max(0, min(each.for_heading, 2 * each.natural) - each.natural) + 2 * _PAD for each in columns
        ]
        share = min(1.0, (room - natural) / sum(wanted))
        return [each.natural + share * more for each, more in zip(columns, wanted, strict=True)]
    share = (room - least) / (natural - least or 1)
    return [each.least + share * (each.natural - each.least) for each in columns]


def _side_by_side(columns: Sequence[_Column], room: float) -> Iterator[list[_Column]]:
    """As many as fit at a time. Those that name the rows come again in each part."""
    count = max((n + 1 for n, each in enumerate(columns[:3]) if each.heading in _KEYS), default=1)
    keys, part = list(columns[:count]), list[_Column]()
    for column in columns[count:]:
        if part and sum(each.least for each in (*keys, *part, column)) > room:
            yield keys + part
            part = []
        part.append(column)
    yield keys + part


def _ruled(columns: Sequence[_Column], widths: Sequence[float], size: float) -> LongTable:
    def paragraph(text: str, column: _Column, *, bold: bool = False) -> Paragraph:
        style = ParagraphStyle(
            "cell",
            fontName=typeface.font_name(),
            fontSize=size,
            leading=1.2 * size,
            alignment=0 if column.is_text else 2,
        )
        return Paragraph(typeface.markup(text, bold=bold), style)

    def heading(column: _Column) -> Paragraph:
        return paragraph(" ".join(_name_and_unit(column.heading)), column, bold=True)

    def cell(text: str, column: _Column, width: float) -> str | Paragraph:
        is_simple = typeface.is_plain(text) and (
            width >= column.natural or typeface.width(text, size) + 2 * _PAD < width
        )
        return text if is_simple or not text else paragraph(text, column)

    body = zip(
        *(
            [cell(text, column, width) for text in column.cells]
            for column, width in zip(columns, widths, strict=True)
        ),
        strict=True,
    )
    style: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), typeface.font_name(), size, 1.2 * size),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("VALIGN", (0, 1), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PAD) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 0.18 * size) for side in ("TOP", "BOTTOM")),
        ("LINEABOVE", (0, 0), (-1, 0), 0.8, "black"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.4, "black"),
        ("LINEBELOW", (0, -1), (-1, -1), 0.8, "black"),
        ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, "#f3f3f3"]),
        *(("ALIGN", (n, 1), (n, -1), "RIGHT") for n, each in enumerate(columns) if not each.is_text),
    ]
    return LongTable(
        [list(map(heading, columns)), *map(list, body)],
        list(widths),
        style=style,
        repeatRows=1,
        hAlign="LEFT",
        splitInRow=1,
    )


def _folded(columns: Sequence[_Column], folds: int, size: float) -> Iterator[Flowable]:
    """Blocks of rows from left to right, and then the next such blocks below."""
    count, spacer = len(columns[0].cells), _Column("", [], True, _FOLD_GAP, _FOLD_GAP)
    for first in range(0, count, folds * _FOLD_ROWS):
        rows = min(_FOLD_ROWS, math.ceil((count - first) / folds))
        blocks = list[_Column]()
        for start in range(first, min(count, first + folds * rows), rows):
            for each in (*([spacer] if blocks else []), *columns):
                cells = each.cells[start : start + rows]
                blocks.append(each._replace(cells=cells + [""] * (rows - len(cells))))
        yield _ruled(blocks, [each.natural for each in blocks], size)


def typeset(table: Table, caption: Sequence[Flowable], room: float, size: float) -> Iterator[Flowable]:
    """A short table is never broken, and a caption is never left alone at the foot of a page."""
    frame = table.frame
    columns = [
        _column(str(name), frame.iloc[:, n].tolist(), table.decimals, size) for n, name in enumerate(frame)
    ]
    folds = int((room + _FOLD_GAP) // (sum(each.natural for each in columns) + _FOLD_GAP))
    is_folded = folds > 1 and len(frame) > 24
    if is_folded:
        parts = list(_folded(columns, folds, size))
    else:
        parts = [_ruled(part, _widths(part, room), size) for part in _side_by_side(columns, room)]
    for number, part in enumerate(parts):
        together = [*(() if number else caption), part]
        if is_folded or len(frame) <= 24:
            yield KeepTogether(together)
        else:
            yield from (CondPageBreak(14 * size), *together)
        yield Spacer(0, size)
