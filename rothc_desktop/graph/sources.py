"""The graph window's left side: result files, and the items to draw from them."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from rothc_core.analysis.items import ITEMS
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import short_name

from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import Choice, column, label, tooltip
from ..widgets.properties import setup
from .contents import STALE, Contents

_NAME = Qt.ItemDataRole.UserRole


class Sources(QWidget):
    #: A result file was double-clicked.
    activated = Signal()

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__()
        self._session, self._contents = session, contents
        self._paths: list[Path] = []
        self._ticked = {"total_t_ha"}
        self.files = setup(
            QTreeWidget(),
            accessibleName="Result files",
            rootIsDecorated=False,
            headerLabels=["Result", "Values"],
            textElideMode=Qt.TextElideMode.ElideMiddle,
        )
        self.files.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.files.headerItem().setToolTip(
            1, tooltip("How many modelled values it reports. The original calls them points.")
        )
        self.files.header().setStretchLastSection(False)
        self.files.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.files.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.files.itemSelectionChanged.connect(self._list_items)
        self.files.itemActivated.connect(self.activated)
        self.items = setup(QListWidget(), accessibleName="Items to draw")
        self.items.itemChanged.connect(self._item_ticked)
        self.every_month, self.stacked = QCheckBox("Every &month"), QCheckBox("Stac&k the pools")
        self.every_month.toggled.connect(self._list_items)
        self.scale = Choice("Scale the y-axis to")
        self.setLayout(
            column(
                label("Select, tick, then press Draw.", faint=True),
                (self.files, 1),
                (self.items, 1),
                self.every_month,
                self.stacked,
                label("Scale the y-axis to"),
                self.scale,
            )
        )

    def selected(self) -> list[Path]:
        return [
            self._paths[index]
            for index in sorted(map(self.files.indexOfTopLevelItem, self.files.selectedItems()))
        ]

    def ticked(self) -> list[str]:
        return [
            name
            for index in range(self.items.count())
            if (name := self.items.item(index).data(_NAME)) in self._ticked
        ]

    def list_files(self, select: list[Path] | None = None) -> None:
        select = self.selected() if select is None else select
        self.files.blockSignals(True)
        self.files.clear()
        self._paths = list(
            dict.fromkeys(
                [*self._session.workspace.files("graph"), *filter(Path.exists, self._contents.paths())]
            )
        )
        for path in self._paths:
            item = QTreeWidgetItem(self.files, [short_name(path), ""])
            item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            try:
                run = self._contents.run(path)
                item.setText(1, str(len(run.rows())))
                item.setToolTip(0, tooltip(run.title))
                if self._contents.is_stale(path):
                    item.setText(0, f"{short_name(path)} ({STALE})")
                    item.setBackground(0, theme.tint("warning"))
            except InputError as error:
                item.setText(1, "?")
                item.setToolTip(0, tooltip(str(error)))
            item.setSelected(path in select)
        if self._paths and not self.selected():
            self.files.setCurrentItem(self.files.topLevelItem(0))  # type: ignore[arg-type]
        self.files.blockSignals(False)
        self._list_items()

    def _list_items(self) -> None:
        found: set[str] = set()
        for path in self.selected():
            try:
                run = self._contents.run(path)
            except InputError:
                continue
            monthly = self.every_month.isChecked() or (run.rows()["month"] != 12).any()
            found.update(name for name in run.items() if monthly or not ITEMS[name].monthly)
        self.items.clear()
        for name in filter(found.__contains__, ITEMS):
            item = QListWidgetItem(ITEMS[name].heading)
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Checked if name in self._ticked else Qt.CheckState.Unchecked)
            self.items.addItem(item)

    def _item_ticked(self, item: QListWidgetItem) -> None:
        (self._ticked.add if item.checkState() == Qt.CheckState.Checked else self._ticked.discard)(
            item.data(_NAME)
        )
