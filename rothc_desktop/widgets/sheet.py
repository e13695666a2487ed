"""A table that behaves like a spreadsheet. It shows the rows that it is given, and asks for changes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QCompleter,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.study_fields import MONTH_FIELDS

from . import entry, theme
from .controls import action, tooltip
from .paste import Pasted, place
from .properties import setup
from .table_exports import copy_cells, offer_whole_table

Index = QModelIndex | QPersistentModelIndex
Rows = list[list[Any]]
Role = Qt.ItemDataRole
_TOP = QModelIndex()


class _Model(QAbstractTableModel):
    typed = Signal(int, int, object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.names: Sequence[str] = ()
        self.headings: Sequence[str] = ()
        self.rows: Rows = []
        self.count = 0
        self.row_label: Callable[[int], str] = str

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.names)

    def value(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        name, value = self.names[index.column()], self.value(index.row(), index.column())
        if role == Role.DisplayRole:
            return entry.cell_text(name, value)
        if role == Role.EditRole:
            return entry.shown(value)
        if role == Role.TextAlignmentRole:
            is_words = name not in FIELDS or FIELDS[name].kind in ("text", "choice")
            return Qt.AlignmentFlag.AlignVCenter | (
                Qt.AlignmentFlag.AlignLeft if is_words else Qt.AlignmentFlag.AlignRight
            )
        if role in (Role.BackgroundRole, Role.ToolTipRole):
            tone, reason = entry.complaint(name, value)
            return tooltip(reason) if role == Role.ToolTipRole else theme.tint(tone) if tone else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        across = orientation == Qt.Orientation.Horizontal
        if role == Role.DisplayRole:
            return self.headings[section] if across else self.row_label(section)
        if role == Role.ToolTipRole and across and self.names[section] in FIELDS:
            return tooltip(FIELDS[self.names[section]].help)
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            typed = entry.parse(self.names[index.column()], value) if value.strip() else None
            self.typed.emit(index.row(), index.column(), typed)
        return True


class _Delegate(QStyledItemDelegate):
    typing = Signal()

    def __init__(self, parent: QWidget, suggestions: Callable[[int], Sequence[str]]) -> None:
        super().__init__(parent)
        self.suggestions = suggestions

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = setup(QLineEdit(parent), frame=False, accessibleName="Cell")
        editor.textEdited.connect(self.typing)
        if words := self.suggestions(index.column()):
            completer = QCompleter(list(words), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
            editor.setCompleter(completer)
        return editor


class Sheet(QTableView):
    #: The user asks for these rows in place of the present ones.
    edited = Signal(object)
    #: The same after a paste, with the kind of evaporation that a pasted heading named, if any.
    pasted = Signal(object, object)
    #: Something is being typed that is not in the rows yet.
    typing = Signal()

    def __init__(self, name: str, *, growing: bool = False) -> None:
        """A `growing` sheet always offers an empty row at its end."""
        super().__init__()
        setup(self, accessibleName=name, alternatingRowColors=True)
        self._growing, self._model = growing, _Model(self)
        self._tabbed_from: int | None = None
        #: What the rows' names are, in a copy of the table.
        self.row_heading = "Month"
        #: For a column of words, those that finish what is being typed.
        self.suggestions: dict[str, Sequence[str]] = {}
        self.setModel(self._model)
        self.setItemDelegate(delegate := _Delegate(self, self._suggested))
        delegate.typing.connect(self.typing)
        self._model.typed.connect(self._typed)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(13 * self.fontMetrics().horizontalAdvance("n"))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        keys = QKeySequence.StandardKey
        for each in (
            action("Cu&t", self, self.cut, keys.Cut),
            action("&Copy", self, self.copy, keys.Copy),
            action("&Paste", self, self.paste, keys.Paste),
            action("Fill &down", self, self.fill_down, "Ctrl+D"),
            action("C&lear", self, self.clear, "Del"),
            *([action("&Remove rows", self, self.remove_rows, "Ctrl+-")] if growing else []),
        ):
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(each)
        offer_whole_table(self, self.contents)

    def _suggested(self, column: int) -> Sequence[str]:
        return self.suggestions.get(self._model.names[column], ())

    def show_rows(
        self,
        names: Sequence[str],
        rows: Rows,
        row_label: Callable[[int], str],
        headings: dict[str, str] | None = None,
    ) -> None:
        model, count, current = self._model, len(rows) + self._growing, self.currentIndex()
        reshaped, grown = list(names) != list(model.names) or count < model.count, count > model.count
        if reshaped:
            model.beginResetModel()
        elif grown:
            model.beginInsertRows(_TOP, model.count, count - 1)
        model.names, model.rows, model.count, model.row_label = names, rows, count, row_label
        model.headings = [
            (headings or {}).get(name)
            or f"{FIELDS[name].label}\n{FIELDS[name].unit and f'({FIELDS[name].unit})'}"
            for name in names
        ]
        if reshaped:
            model.endResetModel()
            self.setCurrentIndex(
                model.index(
                    min(max(0, current.row()), count - 1), min(max(0, current.column()), len(names) - 1)
                )
            )
        elif grown:
            model.endInsertRows()
        model.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(names) - 1)
        model.headerDataChanged.emit(Qt.Orientation.Vertical, 0, count - 1)
        self.viewport().update()

    def go_to(self, row: int, name: str) -> None:
        self._tabbed_from = None
        self.setCurrentIndex(self._model.index(row, list(self._model.names).index(name)))
        self.setFocus()

    def _editor(self) -> QLineEdit | None:
        editor = (
            self.indexWidget(self.currentIndex()) if self.state() == QTableView.State.EditingState else None
        )
        return editor if isinstance(editor, QLineEdit) else None

    def finish_typing(self) -> None:
        if editor := self._editor():
            self.commitData(editor)
            self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)

    def rows_as_typed(self) -> Rows:
        """The rows, with what is still in a cell's editor."""
        editor, at = self._editor(), self.currentIndex()
        return self._with(
            {(at.row(), at.column()): entry.parse(self._model.names[at.column()], editor.text())}
            if editor
            else {}
        )

    def _with(self, cells: dict[tuple[int, int], Any]) -> Rows:
        rows = list(self._model.rows)
        for (row, column), value in cells.items():
            if value is not None or row < len(rows):
                rows += [[None] * len(self._model.names) for _ in range(row + 1 - len(rows))]
                rows[row] = [*rows[row][:column], value, *rows[row][column + 1 :]]
        return rows

    def _typed(self, row: int, column: int, value: Any) -> None:
        self.edited.emit(self._with({(row, column): value}))

    def _selected(self) -> tuple[range, range]:
        at = self.currentIndex()
        if ranges := list(self.selectionModel().selection()):  # type: ignore[call-overload]
            top, bottom = min(r.top() for r in ranges), max(r.bottom() for r in ranges)
            return range(top, bottom + 1), range(
                min(r.left() for r in ranges), max(r.right() for r in ranges) + 1
            )
        return range(max(0, at.row()), max(0, at.row()) + 1), range(
            max(0, at.column()), max(0, at.column()) + 1
        )

    def copy(self) -> None:
        rows, columns = self._selected()

        def text(value: Any) -> str:
            return (
                entry.shown(value).replace(".", ",")
                if isinstance(value, float) and entry.uses_decimal_comma()
                else entry.shown(value)
            )

        cells = [[self._model.value(r, c) for c in columns] for r in rows]
        copy_cells("".join("\t".join(map(text, line)) + "\n" for line in cells), cells, headed=False)

    def contents(self) -> pd.DataFrame:
        """All of it as it reads on screen, with the rows' names unless those only count them."""
        self.finish_typing()
        model = self._model

        def shown(name: str, value: Any) -> Any:
            is_words = name in MONTH_FIELDS or (name in FIELDS and FIELDS[name].kind in ("flag", "choice"))
            return entry.cell_text(name, value) if is_words else value

        rows = [list(map(shown, model.names, row)) for row in model.rows]
        table = pd.DataFrame(rows, columns=list(model.headings), dtype=object)
        labels = list(map(model.row_label, range(len(rows))))
        if labels != [f"Row {number + 1}" for number in range(len(rows))]:
            table.insert(0, self.row_heading, labels, allow_duplicates=True)
        return table

    def clear(self) -> None:
        rows, columns = self._selected()
        self.edited.emit(self._with({(r, c): None for r in rows for c in columns}))

    def cut(self) -> None:
        self.copy()
        self.clear()

    def fill_down(self) -> None:
        """Copy the first selected row down the selection, or from a single cell to the end of its column."""
        rows, columns = self._selected()
        below = rows[1:] or range(rows[0] + 1, len(self._model.rows))
        self.edited.emit(self._with({(r, c): self._model.value(rows[0], c) for r in below for c in columns}))

    def remove_rows(self) -> None:
        gone = self._selected()[0]
        self.edited.emit([row for index, row in enumerate(self._model.rows) if index not in gone])

    def placed(self, text: str, top: int, left: int) -> Pasted:
        return place(text, self._model.names, top, left, None if self._growing else len(self._model.rows))

    def paste(self) -> None:
        rows, columns = self._selected()
        found = self.placed(QApplication.clipboard().text(), rows[0], columns[0])
        cells = found.cells
        if list(cells) == [(rows[0], columns[0])]:  # one value fills the selection
            cells = dict.fromkeys(((r, c) for r in rows for c in columns), cells[rows[0], columns[0]])
        self.pasted.emit(self._with(cells), found.evaporation_kind)

    def _step_down(self, step: int = 1) -> None:
        """Enter goes down, to the column where tabbing began; from the foot of a column, to the next."""
        at, count = self.currentIndex(), self._model.count
        origin, self._tabbed_from = self._tabbed_from, None
        if origin is not None and step > 0:
            self.setCurrentIndex(self._model.index(at.row() + 1, origin) if at.row() + 1 < count else at)
            return
        position = min(max(0, at.column() * count + at.row() + step), count * len(self._model.names) - 1)
        self.setCurrentIndex(self._model.index(position % count, position // count))

    def moveCursor(self, way: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        at, to = self.currentIndex(), super().moveCursor(way, modifiers)
        if way != QTableView.CursorAction.MoveNext or to.row() != at.row():
            self._tabbed_from = None
        elif self._tabbed_from is None:
            self._tabbed_from = at.column()
        is_round = way == QTableView.CursorAction.MoveNext and to.row() < at.row()
        return at if is_round else to  # going round from the last cell to the first would overwrite it

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        super().mousePressEvent(event)

    def _leave(self) -> None:
        QWidget.focusNextPrevChild(self.window(), True)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        hints = QAbstractItemDelegate.EndEditHint
        super().closeEditor(editor, hints.NoHint)
        at, model = self.currentIndex(), self._model
        is_last_cell = (at.row() + 1, at.column() + 1) == (model.count, len(model.names))
        if is_last_cell and hint in (hints.SubmitModelCache, hints.EditNextItem):
            self._leave()  # or the next number would overwrite this one
        elif hint == hints.SubmitModelCache:
            self._step_down()
        elif hint in (hints.EditNextItem, hints.EditPreviousItem):
            way = (
                QTableView.CursorAction.MoveNext
                if hint == hints.EditNextItem
                else QTableView.CursorAction.MovePrevious
            )
            self.setCurrentIndex(self.moveCursor(way, Qt.KeyboardModifier.NoModifier))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not self._editor():  # otherwise the editor is about to commit, and then steps down
                self._step_down(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape and not self._editor():
            self._leave()  # Tab stays in the table, so this is the way out
        elif event.key() == Qt.Key.Key_Backspace:
            self.clear()
        elif (
            event.text().isprintable()
            and event.text().strip()
            and not self._editor()
            and self.currentIndex().isValid()
        ):
            if not self.edit(self.currentIndex(), QTableView.EditTrigger.AnyKeyPressed, event):
                super().keyPressEvent(event)
        else:
            super().keyPressEvent(event)
