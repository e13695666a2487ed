"""The editors of the workspace's crops and amendments."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from rothc_core.formats.history.library import FOLDER, SHELVES
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.library import same_name
from rothc_core.inputs.problems import InputError

from ..state.session import Session
from ..widgets.controls import STRETCH, button, column, label
from ..widgets.document import State
from ..widgets.record_sheet import RecordSheet
from .base import TableEditor


class _LibraryEditor(TableEditor):
    help_page, needs_description = "histories.md#crops-and-amendments", False
    hint: str

    def __init__(self, session: Session) -> None:
        super().__init__(session, sheet=RecordSheet(self.noun, growing=True), size=(1100, 620))
        self._shelf = SHELVES[self.kind]
        changes = (
            "Add your own in the last row, or change any figure. Removing one of the program's brings back "
            "its own figures."
        )
        self.lay_out(
            column(label(f"{self.hint} {changes}", faint=True), (self.sheet, 1), self.doubts),
            *self.history_buttons,
            button("&Remove rows", self, self.sheet.remove_rows),
            STRETCH,
            button("&Save", self, self.save),
            above=(self.disk_banner,),
        )

    @classmethod
    def file(cls, session: Session) -> Path:
        return SHELVES[cls.kind].path(session.workspace.folder(FOLDER))

    def read(self, path: Path) -> State:
        own = self._shelf.read(path)
        ours = [
            next((each for each in own if same_name(each.name, item.name)), item)
            for item in self._shelf.built_in
        ]
        rows = map(self._shelf.row, [*ours, *(each for each in own if each not in ours)])
        columns = self._shelf.columns
        return {
            "description": "",
            "columns": columns,
            "rows": [[each.get(name) for name in columns] for each in rows],
        }

    def value(self) -> list[Any]:
        items: list[Any] = []
        for index, cells in enumerate(self.state["rows"]):
            if any(cell not in (None, "") for cell in cells):
                values = self.checked_row(index, optional=self.state["columns"])
                try:
                    items.append(self._shelf.added(items, values))
                except InputError as error:
                    raise InputError(
                        f"{self.row_label(index)}: {error}", field=error.field, row=index
                    ) from None
        return items

    def text_of(self, value: list[Any]) -> tuple[str, str]:
        return ".csv", self._shelf.text(value)

    def destination(self, *, new_name: bool) -> Path | None:
        return self.path

    def headings(self) -> dict[str, str]:
        methods = {name: FIELDS[name].help.partition(":")[0] for name in self._shelf.columns}
        return {
            name: f"{FIELDS[name].label}\n({method})"
            for name, method in methods.items()
            if method in ("C-TOOL", "Bolinder")
        }

    def show_extras(self) -> None:
        """There is no chart."""


class CropsEditor(_LibraryEditor):
    kind, noun = "crops", "Crops"
    hint = "A crop needs its usual season north of the equator and, for yields, all figures of one method."


class AmendmentsEditor(_LibraryEditor):
    kind, noun = "amendments", "Amendments"
    hint = (
        "These are typical Swiss analyses, undiluted; your own are better. Without shares, one splits as "
        "FYM does."
    )
