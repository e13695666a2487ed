"""The editor of the workspace's plants and operations for the whole of CENTURY."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QListWidget

from rothc_core.formats.century.library import added, century_library_file, library_text, read_own_items
from rothc_core.formats.files import save_text
from rothc_core.formats.history.library import FOLDER
from rothc_core.inputs.century.library import (
    BUILT_IN,
    KINDS,
    PREFIX,
    CenturyLibrary,
    Item,
    editable,
    values_of,
)
from rothc_core.inputs.problems import InputError, located

from ..state.session import Session
from ..widgets import entry
from ..widgets.controls import STRETCH, button, column, label, row, scrolling
from ..widgets.document import Document, State
from ..widgets.form import Form
from ..widgets.properties import setup

_ABOUT = (
    "These are uncalibrated examples, from Colorado State University's files for CENTURY 4.7. A history's "
    "crop or amendment uses the item of its own name. To add one, copy the nearest and give it that name."
)


def _table(item: Item) -> dict[str, Any]:
    kind = next(key for key, each in KINDS.items() if isinstance(item, each))
    return {"kind": kind, "name": item.name, **values_of(item)}


class CenturyLibraryEditor(Document):
    """Its state has `items`: for each its kind, name and values. The program's own come first."""

    kind, noun, help_page = "century", "CENTURY's plants and operations", "century.md#plants-and-operations"

    def __init__(self, session: Session) -> None:
        super().__init__(session, 940, 620)
        self.list = setup(QListWidget(), accessibleName="Items")
        self.list.currentRowChanged.connect(self._show_item)
        self.name = Form(aligned=38)
        self.name.add("name", text="Name")
        self.forms = {
            key: Form(*(PREFIX + name for name in editable(kind)), aligned=38) for key, kind in KINDS.items()
        }
        for form in (self.name, *self.forms.values()):
            form.edited.connect(self._value_edited)
        self._remove = button("&Remove", self, self._remove_item)
        self._restore = button("Restore its &figures", self, self._restore_item)
        self.lay_out(
            column(
                label(_ABOUT, faint=True),
                (row((self.list, 1), (scrolling(column(self.name, *self.forms.values(), STRETCH)), 3)), 1),
            ),
            *self.history_buttons,
            button("&Copy", self, self._copy_item),
            self._remove,
            self._restore,
            STRETCH,
            button("&Save", self, self.save),
            above=(self.disk_banner,),
        )

    @classmethod
    def file(cls, session: Session) -> Path:
        return century_library_file(session.workspace.folder(FOLDER))

    def read(self, path: Path) -> State:
        return {"items": list(map(_table, CenturyLibrary(read_own_items(path)).items()))}

    def show_state(self) -> None:
        items, current = self.state["items"], max(0, self.list.currentRow())
        titles = [f"{each['kind'].title()}: {each['name'] or ''}" for each in items]
        if titles != [self.list.item(index).text() for index in range(self.list.count())]:
            self.list.blockSignals(True)
            self.list.clear()
            self.list.addItems(titles)
            self.list.setCurrentRow(min(current, len(items) - 1))
            self.list.blockSignals(False)
        self._show_item()

    def _show_item(self) -> None:
        index = self.list.currentRow()
        item, is_own = self.state["items"][index], index >= len(BUILT_IN)
        self.name.show_values(item)
        self.name.enable_rows(is_own, "name")
        for kind, form in self.forms.items():
            form.setVisible(kind == item["kind"])
        self.forms[item["kind"]].show_values({PREFIX + name: value for name, value in item.items()})
        self._remove.setEnabled(is_own)
        self._restore.setEnabled(not is_own and item != _table(BUILT_IN[index]))

    def _replace(self, *tables: dict[str, Any], merge: object = None) -> None:
        """Put these in the place of the item on show."""
        items, index = self.state["items"], self.list.currentRow()
        self.edit({"items": [*items[:index], *tables, *items[index + 1 :]]}, merge and (index, merge))

    def _value_edited(self, name: str, value: Any) -> None:
        self._replace(
            self.state["items"][self.list.currentRow()] | {name.removeprefix(PREFIX): value}, merge=name
        )

    def _copy_item(self) -> None:
        items = self.state["items"]
        item = items[self.list.currentRow()]
        self.edit({"items": [*items, item | {"name": f"{item['name']} copy"}]})
        self.list.setCurrentRow(len(items))
        self.name.go_to("name")

    def _remove_item(self) -> None:
        self._replace()

    def _restore_item(self) -> None:
        self._replace(_table(BUILT_IN[self.list.currentRow()]))

    def _items(self) -> list[Item]:
        items = list[Item]()
        for index, table in enumerate(self.state["items"]):
            try:
                with located(table["name"] or ""):
                    values = {
                        name: entry.checked(PREFIX + name, table[name])
                        for name in editable(KINDS[table["kind"]])
                    }
                items.append(added(items, table["kind"], {"name": table["name"], **values}))
            except InputError as error:
                self.list.setCurrentRow(index)
                if not self.name.go_to(error.field):
                    self.forms[table["kind"]].go_to(PREFIX + str(error.field).removeprefix(PREFIX))
                raise
        return items

    def validate(self) -> None:
        self._items()

    def destination(self, *, new_name: bool) -> Path | None:
        return self.path

    def write(self, path: Path) -> None:
        save_text(path, library_text(self._items(), path))
