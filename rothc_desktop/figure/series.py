"""The figure editor's tab for each series and panel: whether it is shown, its name, and its look."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QListWidget, QListWidgetItem

from rothc_core.analysis.figures.plan import Named
from rothc_core.analysis.graph import COLOURS
from rothc_core.formats.figure import with_said
from rothc_core.inputs.glossary import FIELDS

from ..widgets.controls import Choice, column, label
from ..widgets.form import Form
from ..widgets.properties import setup
from .content import key_of, show_list
from .tab import Tab

_AUTOMATIC: dict[Any, str] = {None: "Automatic"}
_OTHER = "other"
_COLOURS = dict(
    zip(
        (*COLOURS, "#000000"),
        ("Blue", "Red", "Green", "Pink", "Orange", "Light blue", "Wine", "Grey", "Black"),
        strict=True,
    )
)


class SeriesTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self._named: dict[str, Named] = {}
        self.parts = setup(QListWidget(), accessibleName="Series and panels", wordWrap=True)
        self.parts.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.parts.currentRowChanged.connect(self._show_part)
        self.parts.itemChanged.connect(self._ticked)
        self.form, self.colour = Form(), Choice("Colour")
        self.form.add("label", text="Name")
        self.form.controls["label"].setToolTip("")
        self.form.add_row("Colour", self.colour, "colour")
        for name in ("line", "symbol"):
            self.form.add(name)
            self.form.controls[name].offer(_AUTOMATIC | dict(FIELDS[name].choices or {}))
        self.form.edited.connect(
            lambda name, value: self.change(self.form, name, self._with({name: value}), self._key())
        )
        self.colour.activated.connect(self._coloured)
        self.parts.itemActivated.connect(lambda: self.form.go_to("label"))
        hint = label("Untick to hide. Select to rename or restyle.", faint=True)
        self._legend = self.design_form("legend")
        self.setLayout(column(hint, (self.parts, 1), self.form, self._legend, margin=8))

    def _key(self) -> str:
        return key_of(self.parts.currentItem()) or ""

    def _said(self, key: str) -> dict[str, Any]:
        return self.outline.get("part", {}).get(key, {})

    def _with(self, values: dict[str, Any]) -> dict[str, Any]:
        return with_said(self.outline, "part", self._key(), values)

    def refresh(self) -> None:
        self._legend.setVisible(not self.has_maps)
        self.form.show_rows(not self.has_maps, "colour", "line", "symbol")
        if plan := self.outcome.plan:
            self._named = {each.key: each for each in (*plan.entries, *plan.titles, plan.note) if each.usual}
        kinds = {"panel": "Panel: ", "note": "Note: "}
        texts = {
            key: kinds.get(key.partition("|")[0], "") + (self._said(key).get("label") or each.usual)
            for key, each in self._named.items()
        }
        show_list(self.parts, texts, {key for key in texts if self._said(key).get("shown", True)})
        self._show_part()

    def _show_part(self) -> None:
        named, said = self._named.get(self._key()), self._said(self._key())
        self.form.setEnabled(named is not None)
        shapes = named.shapes if named else frozenset()
        self.form.show_values(
            {"label": said.get("label", ""), "line": said.get("line"), "symbol": said.get("symbol")}
        )
        self.form.controls["label"].setPlaceholderText(named.usual if named else "")
        self.form.enable_rows(bool(shapes) and not self.outline.get("monochrome"), "colour")
        self.form.enable_rows("line" in shapes, "line")
        self.form.enable_rows("points" in shapes, "symbol")
        own = {said["colour"]: said["colour"]} if "colour" in said else {}
        self.colour.offer(_AUTOMATIC | own | _COLOURS | {_OTHER: "Another…"})
        for index, key in enumerate(self.colour.keys):
            if key not in (None, _OTHER):
                (swatch := QPixmap(14, 14)).fill(QColor(key))
                self.colour.setItemIcon(index, QIcon(swatch))
        self.colour.choose(said.get("colour"))

    def _coloured(self) -> None:
        colour = self.colour.key
        if colour == _OTHER:
            before = self._said(self._key()).get("colour")
            chosen = QColorDialog.getColor(QColor(before or COLOURS[0]), self, "Choose a colour")
            colour = chosen.name() if chosen.isValid() else before
        self.edited.emit(self._with({"colour": colour}), None)
        self._show_part()

    def _ticked(self, item: QListWidgetItem) -> None:
        shown = item.checkState() == Qt.CheckState.Checked
        self.edited.emit(with_said(self.outline, "part", key_of(item), {"shown": shown}), None)
