"""Laying out a legend in as little height as its names allow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...analysis.figures.plan import Named
from .ruler import Box, Ruler, Text

_MOST_COLUMNS = 8


class Key(NamedTuple):
    """The sample of a series beside its name."""

    entry: Named
    box: Box


class Legend(NamedTuple):
    width: float = 0.0
    height: float = 0.0
    keys: Sequence[Key] = ()
    texts: Sequence[Text] = ()
    left: float = 0.0
    top: float = 0.0

    def at(self, left: float, top: float) -> Legend:
        keys = [Key(entry, box._replace(left=box.left + left, top=box.top + top)) for entry, box in self.keys]
        return self._replace(
            left=left,
            top=top,
            keys=keys,
            texts=[each._replace(x=each.x + left, y=each.y + top) for each in self.texts],
        )


def _in_columns(
    entries: Sequence[Named], count: int, room: float, sample: float, ruler: Ruler
) -> Legend | None:
    """None if the columns would be too narrow to read."""
    gap, indent = 1.2 * ruler.size, sample + 0.5 * ruler.size
    for_names = (room - gap * (count - 1)) / count - indent
    rows = math.ceil(len(entries) / count)
    columns = [entries[first : first + rows] for first in range(0, len(entries), rows)]
    widest = [max(ruler.width(entry.label) for entry in column) for column in columns]
    if sum(widest) <= count * for_names:
        for_names = max(widest)
    elif count > 1 and for_names < 11 * ruler.size:
        return None
    keys, texts, left, height = [], list[Text](), 0.0, 0.0
    for column in columns:
        top = width = 0.0
        for entry in column:
            lines = ruler.wrap(entry.label, max(for_names, ruler.size)) or [""]
            keys.append(Key(entry, Box(left, top, sample, ruler.line)))
            texts += ruler.stacked(lines, left + indent, top)
            top, width = top + ruler.line * (len(lines) + 0.15), max(width, *map(ruler.width, lines))
        left, height = left + indent + width + gap, max(height, top)
    return Legend(left - gap, height, keys, texts)


def legend_of(
    entries: Sequence[Named], note: str, room: float, sample: float, ruler: Ruler, *, one_column: bool = False
) -> Legend:
    """`sample` is the length of a line's sample. Under the entries stands the note."""
    legend = Legend()
    if entries:
        if not any("line" in entry.shapes for entry in entries):
            sample = 1.4 * ruler.size
        counts = range(1, 2 if one_column else min(len(entries), _MOST_COLUMNS) + 1)
        choices = filter(None, (_in_columns(entries, count, room, sample, ruler) for count in counts))
        legend = min(choices, key=lambda each: round(each.height + 0.3 * ruler.line * len(each.texts)))
    lines = ruler.wrap(note, room)
    width = max([legend.width, *map(ruler.width, lines)])
    legend = legend if one_column else legend.at((width - legend.width) / 2, 0)
    below = ruler.stacked(lines, 0 if one_column else width / 2, legend.height, centred=not one_column)
    return Legend(width, legend.height + len(lines) * ruler.line, legend.keys, [*legend.texts, *below])
