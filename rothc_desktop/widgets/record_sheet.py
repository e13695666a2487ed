"""A sheet whose rows are records with words in them, not months."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView

from rothc_core.formats.tables import cells
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.problems import InputError

from . import entry
from .paste import Block, Pasted, split_block
from .sheet import Sheet

_WIDE = ("crop", "amendment", "note", "treatment")


class RecordSheet(Sheet):
    def __init__(self, name: str, *, growing: bool = False) -> None:
        super().__init__(name, growing=growing)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().setMinimumSectionSize(40)
        self.setHorizontalScrollMode(Sheet.ScrollMode.ScrollPerPixel)
        self.model().modelReset.connect(self._size_columns)

    def _size_columns(self) -> None:
        letter = self.fontMetrics().horizontalAdvance("n")
        for index, name in enumerate(self._model.names):
            least = (17 if name in _WIDE else 7 if name in ("year", "plot") else 10) * letter
            self.setColumnWidth(index, max(least, self.horizontalHeader().sectionSizeHint(index)))

    def headed(self, block: Block, left: int) -> Sequence[str] | None:
        """The columns that a block's first line names, if it is headings."""
        labels = {
            cells.squash(text): name
            for name in self._model.names
            if name in FIELDS
            for text in (name, FIELDS[name].label, FIELDS[name].heading)
        }
        names = [labels.get(cells.squash(cell)) for cell in block[0]]
        return list(filter(None, names)) if all(names) else None

    def placed(self, text: str, top: int, left: int) -> Pasted:
        block, names = split_block(text, by_spaces=False), list(self._model.names)
        if not any(map(any, block)):
            raise InputError("There is nothing to paste. Copy some cells first.")
        columns = list(range(left, left + len(block[0])))
        if len(block) > 1 and (headed := self.headed(block, left)):
            if lacking := [name for name in headed if name not in names]:
                raise InputError(
                    f"There is no column for {FIELDS[lacking[0]].label.lower()} here. Add it, or copy "
                    "without it."
                )
            block, columns = block[1:], [names.index(name) for name in headed]
        if max(columns) >= len(names) or (not self._growing and top + len(block) > len(self._model.rows)):
            raise InputError(
                f"The pasted block has {len(block)} rows and {len(block[0])} columns, which is more than "
                "there is room for from the selected cell. Select its top left cell, or copy less."
            )
        decimal = cells.decimal_mark(cell for line in block for cell in line)
        return Pasted(
            {
                (row, column): None
                if cells.is_missing(cell) and cell.lower() != "none"
                else entry.parse(names[column], cell, decimal)
                for row, line in enumerate(block, top)
                for column, cell in zip(columns, line, strict=True)
            }
        )
