"""A read-only table of results."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any

import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from .controls import action, tooltip
from .properties import setup
from .table_exports import copy_table, export_action

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_SLACK = 6  # pixels; the Windows 11 style cuts numbers short at the width that it asks for
_LEGIBLE_CHARACTERS = 20


def units_below(table: pd.DataFrame) -> pd.DataFrame:
    """With each heading's unit on a second line."""
    return table.rename(columns=lambda name: name.replace(" (", "\n("))


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget, decimals: int) -> None:
        super().__init__(parent)
        self.frame, self.decimals, self.has_thousands = pd.DataFrame(), decimals, False

    def set_frame(self, frame: pd.DataFrame) -> None:
        self.beginResetModel()
        self.frame = frame
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.frame)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self.frame.shape[1]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.TextAlignmentRole, Role.ToolTipRole):
            return None
        value = self.frame.iat[index.row(), index.column()]
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignVCenter | (
                Qt.AlignmentFlag.AlignLeft if isinstance(value, str) else Qt.AlignmentFlag.AlignRight
            )
        if role == Role.ToolTipRole:
            return tooltip(value) if isinstance(value, str) else None
        if pd.isna(value):
            return ""
        if self.has_thousands and isinstance(value, Integral):
            return f"{int(value):,}"
        return f"{value:z.{self.decimals}f}" if isinstance(value, float) else str(value)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return (
            str(self.frame.columns[section])
            if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal
            else None
        )

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        if 0 <= column < self.frame.shape[1]:
            self.set_frame(
                self.frame.sort_values(
                    self.frame.columns[column], ascending=order == Qt.SortOrder.AscendingOrder, kind="stable"
                )
            )


class Table(QTableView):
    """Ctrl+C copies the selected rows, or all, with their headings."""

    def __init__(
        self, name: str, *, decimals: int = 3, wide_column: int | None = 0, thousands: bool = False
    ) -> None:
        """With `thousands`, whole numbers are shown with separators."""
        super().__init__()
        setup(self, accessibleName=name, alternatingRowColors=True, tabKeyNavigation=False, wordWrap=False)
        self._model, self._wide_column = _Model(self, decimals), wide_column
        self._model.has_thousands = thousands
        self._plain: pd.DataFrame | None = None
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = action("&Copy", self, self._copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([copy, export_action(self, self.contents)])
        self.horizontalHeader().setToolTip("Right-click to copy or export the table.")

    @property
    def frame(self) -> pd.DataFrame:
        return self._model.frame

    def show_frame(self, frame: pd.DataFrame, plain: pd.DataFrame | None = None) -> None:
        """`plain` is what is copied and exported, where `frame` is laid out for the screen."""
        self._plain = plain
        self._model.set_frame(frame)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for index in range(frame.shape[1]):
            self.showColumn(index)
            self.resizeColumnToContents(index)
            self.setColumnWidth(index, self.columnWidth(index) + _SLACK)
        self._fill_width()

    def _fill_width(self) -> None:
        """The wide column takes what the others leave. If that is too little, the table scrolls."""
        header, wide = self.horizontalHeader(), self._wide_column
        if wide is not None and wide < header.count():
            left = self.viewport().width() - (header.length() - self.columnWidth(wide))
            needed = max(self.sizeHintForColumn(wide), header.sectionSizeHint(wide)) + _SLACK
            least = min(needed, _LEGIBLE_CHARACTERS * self.fontMetrics().horizontalAdvance("n"))
            self.setColumnWidth(wide, max(left, least))

    def setColumnHidden(self, column: int, hide: bool) -> None:
        super().setColumnHidden(column, hide)
        self._fill_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill_width()

    def show_rows(
        self, headers: Sequence[str], rows: Sequence[Sequence[Any]], plain: pd.DataFrame | None = None
    ) -> None:
        self.show_frame(pd.DataFrame(rows, columns=list(headers), dtype=object), plain)

    def fit_height(self, most_rows: int = 14) -> None:
        rows = max(1, min(most_rows, len(self.frame)))
        self.setFixedHeight(
            self.horizontalHeader().sizeHint().height()
            + rows * self.verticalHeader().defaultSectionSize()
            + 2 * self.frameWidth()
        )

    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def contents(self) -> pd.DataFrame:
        if self._plain is not None:
            return self._plain
        return self.frame.iloc[:, [n for n in range(self.frame.shape[1]) if not self.isColumnHidden(n)]]

    def _copy(self) -> None:
        rows, table = self.selected_rows(), self.contents()
        copy_table(
            table.iloc[rows] if len(rows) > 1 and len(table) == len(self.frame) else table,
            self._model.decimals,
        )
