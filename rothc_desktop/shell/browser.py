"""The workspace's files, with their descriptions."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from rothc_core.inputs.problems import InputError, listing
from rothc_core.workspace.folders import FOLDERS, RESULT_SUFFIX, peek_description, short_name

from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import tooltip
from ..widgets.properties import setup
from ..widgets.task import is_busy

_ONLY_WHEN_USED = ("experiment", "history", "map", "figure")


class _NameDelegate(QStyledItemDelegate):
    """Shortens a long name in the middle, since like names differ at the end."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideMiddle


class Browser(QTreeWidget):
    #: Another file was selected, or none.
    moved = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        setup(
            self,
            accessibleName="Workspace files",
            uniformRowHeights=True,
            indentation=14,
            iconSize=QSize(18, 18),
        )
        self._session = session
        self._items: dict[Path, QTreeWidgetItem] = {}
        self._unchecked: list[Path] = []
        self._words: list[str] = []
        #: The groups that were folded before a search opened them.
        self._folded: list[QTreeWidgetItem] = []
        self.setHeaderLabels(["File", "Description"])
        self.setItemDelegateForColumn(0, _NameDelegate(self))
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.setColumnWidth(0, 29 * self.fontMetrics().horizontalAdvance("n"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._home = self._heading("Overview", "home")
        self._groups = {kind: self._heading(title, kind) for kind, (title, _) in FOLDERS.items()}
        self._checking = QTimer(self, singleShot=True, interval=30)
        self._checking.timeout.connect(self._check_one_result)
        self.currentItemChanged.connect(self.moved)
        session.changed.connect(self.refill)
        self.refill()
        for kind, group in self._groups.items():
            group.setExpanded(kind != "output")

    def _heading(self, text: str, icon: str) -> QTreeWidgetItem:
        item, font = QTreeWidgetItem(self, [text]), self.font()
        font.setBold(True)
        item.setFont(0, font)
        item.setIcon(0, theme.icon(icon))
        item.setFirstColumnSpanned(True)
        return item

    @property
    def path(self) -> Path | None:
        return next((path for path, item in self._items.items() if item is self.currentItem()), None)

    def select(self, path: Path | None) -> None:
        self.setCurrentItem(self._items.get(path, self._home) if path else self._home)

    def refill(self) -> None:
        selected, scrolled, on_heading = (
            self.path,
            self.verticalScrollBar().value(),
            self.currentItem() in self._groups.values(),
        )
        self.blockSignals(True)
        self._items = {}
        for kind, group in self._groups.items():
            group.takeChildren()
            files = self._session.workspace.files(kind)
            for path in files:
                description = self._session.read(peek_description, path)
                item = self._items[path] = QTreeWidgetItem(group, [short_name(path), description])
                item.setToolTip(0, tooltip(path.name))
                if missing := [each.name for each in self._session.inputs_of(path) if not each.exists()]:
                    self._mark(item, description := f"Needs {listing(sorted(missing))}")
                item.setToolTip(1, tooltip(description))
        self._hide_the_rest()
        if not on_heading:
            self.select(selected)
        self.verticalScrollBar().setValue(scrolled)
        self.blockSignals(False)
        self._unchecked = [path for path in self._items if path.name.endswith(RESULT_SUFFIX)]
        self._checking.start()
        self.moved.emit()

    def show_matching(self, text: str) -> None:
        """Only the files that have each word in their name or description."""
        if not self._words:
            self._folded = [group for group in self._groups.values() if not group.isExpanded()]
        self._words = text.casefold().split()
        self._hide_the_rest()
        for group in self._folded:
            group.setExpanded(bool(self._words))

    def _hide_the_rest(self) -> None:
        for kind, group in self._groups.items():
            items, shown = [group.child(index) for index in range(group.childCount())], 0
            for item in filter(None, items):
                text = f"{item.text(0)} {item.text(1)}".casefold()
                item.setHidden(not all(word in text for word in self._words))
                shown += not item.isHidden()
            group.setText(0, f"{FOLDERS[kind][0]} ({f'{shown} of ' if self._words else ''}{len(items)})")
            group.setHidden(not items and kind in _ONLY_WHEN_USED)

    def go_to_first(self) -> None:
        if first := next((item for item in self._items.values() if not item.isHidden()), None):
            self.setCurrentItem(first)
            self.setFocus()

    def _check_one_result(self) -> None:
        """Describe results and mark stale ones, one at a time so that the window stays responsive."""
        if not self._unchecked:
            return
        if is_busy():
            self._checking.start()
            return
        path = self._unchecked.pop(0)
        item = self._items[path]
        try:
            run, (stale, _, _) = self._session.stored(path)
            if stale:
                self._mark(item, f"Out of date: {run.title}")
            else:
                item.setText(1, run.title)
        except InputError:
            self._mark(item, "Cannot be read")
        self._checking.start()

    def _mark(self, item: QTreeWidgetItem, problem: str) -> None:
        item.setText(1, problem)
        for column in (0, 1):
            item.setBackground(column, theme.tint("warning"))
