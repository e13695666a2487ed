"""What the editors share: a description, a sheet, a chart, and saving under a name."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QLayout, QWidget

from rothc_core.formats.files import safe_name, save_text
from rothc_core.inputs.glossary import value_doubts
from rothc_core.inputs.notices import Kind, Notice
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.source import Sourced
from rothc_core.workspace.recognise import rewrites_whole

from ..state.session import Session
from ..widgets import entry
from ..widgets.banner import Banner
from ..widgets.controls import STRETCH, Part, button, column, label, row
from ..widgets.document import Document, State
from ..widgets.form import Form
from ..widgets.messages import CANCEL, ask
from ..widgets.sheet import Rows, Sheet
from ..widgets.task import wait_for
from ..widgets.window import ask_file_name

_MOST_CHECKED_LIVE = 3000


class TableEditor(Document):
    """Its state has `columns` (glossary names), `rows`, and a value for each control of its forms."""

    needs_description = True

    def __init__(
        self,
        session: Session,
        *,
        growing: bool = False,
        sheet: Sheet | None = None,
        size: tuple[int, int] = (1040, 610),
    ) -> None:
        super().__init__(session, *size)
        self.forms: list[Form] = []
        self.title = self.form("description")
        self.sheet = Sheet(self.noun, growing=growing) if sheet is None else sheet
        self.sheet.edited.connect(self._rows_edited)
        self.sheet.pasted.connect(self.take_pasted)
        self.sheet.typing.connect(self._drafting.start)
        self.totals, self.doubts = label(), Banner(most_lines=3)
        self._file_notices: tuple[Notice, ...] = ()
        self._rewritable = True

    def form(self, *names: str) -> Form:
        made = Form(*names)
        made.edited.connect(self._field_edited)
        self.forms.append(made)
        return made

    def lay_out_editor(
        self, left: QLayout, right: QLayout | QWidget, *tools: Part, shares: tuple[int, int] = (6, 5)
    ) -> None:
        self.lay_out(
            column((row((left, shares[0]), (right, shares[1])), 1), self.doubts),
            *self.history_buttons,
            *tools,
            STRETCH,
            button("&Save", self, self.save),
            button("Save &As…", self, lambda: self.save(new_name=True)),
            above=(self.disk_banner, self.title),
        )

    # What each editor supplies.

    def read_value(self, path: Path) -> Any:
        raise NotImplementedError

    def state_of(self, value: Any) -> State:
        raise NotImplementedError

    def value(self) -> Any:
        """The checked value that the state describes."""
        raise NotImplementedError

    def text_of(self, value: Any) -> tuple[str, str]:
        """The value's file ending and text."""
        raise NotImplementedError

    def show_extras(self) -> None:
        """Bring the chart, totals and buttons up to date."""
        raise NotImplementedError

    def row_label(self, index: int) -> str:
        return f"Row {index + 1}"

    def headings(self) -> dict[str, str]:
        return {}

    def more_doubts(self) -> Iterator[str]:
        return iter(())

    # What they share.

    def read(self, path: Path) -> State:
        value: Sourced = wait_for(self, f"Reading {path.name}…", lambda _: self.read_value(path))
        self._file_notices, self._rewritable = value.notices, rewrites_whole(value, self.text_of(value)[1])
        return self.state_of(value)

    def _field_edited(self, name: str, value: Any) -> None:
        self.edit({**self.state, name: value}, merge=name)

    def _rows_edited(self, rows: Rows) -> None:
        self.edit({**self.state, "rows": rows})

    def take_pasted(self, rows: Rows, evaporation_kind: str | None) -> None:
        self._rows_edited(rows)

    def finish_typing(self) -> None:
        self.sheet.finish_typing()

    def draft_state(self) -> State:
        return {**self.state, "rows": self.sheet.rows_as_typed()}

    def show_state(self) -> None:
        for form in self.forms:
            form.show_values({name: self.state.get(name) for name in form.controls})
        self.sheet.show_rows(self.state["columns"], self.state["rows"], self.row_label, self.headings())
        self.show_extras()
        self.show_doubts()

    def show_doubts(self) -> None:
        complaints = [each for form in self.forms for each in form.complaints()]
        errors = [reason for tone, reason in complaints if tone == "error"]
        doubts = [Kind.UNLIKELY.warning(reason) for tone, reason in complaints if tone == "warning"]
        for index, cells in enumerate(self.state["rows"][:_MOST_CHECKED_LIVE]):
            for name, value in zip(self.state["columns"], cells, strict=False):
                tone, reason = entry.complaint(name, value)
                if tone == "error":
                    errors.append(f"{self.row_label(index)}: {reason}")
                elif tone:
                    found = value_doubts(**{name: entry.checked(name, value)})
                    doubts += [doubt.about(self.row_label(index)) for doubt in found]
        if errors:
            self.doubts.say("\n".join(errors[:20]), "error")
        else:
            doubts += map(Kind.UNLIKELY.warning, self.more_doubts())
            self.doubts.show_notices([*doubts, *self._file_notices])

    def numbers(self, name: str) -> Any:
        """A column for a chart: NaN where it is empty, mistyped or absent."""
        if name not in self.state["columns"]:
            return np.full(len(self.state["rows"]), np.nan)
        index = self.state["columns"].index(name)
        values = np.array(
            [
                cells[index] if isinstance(cells[index], int | float) else np.nan
                for cells in self.state["rows"]
            ],
            float,
        )
        return np.where(np.abs(values) < 1e6, values, np.nan)

    def checked_row(self, index: int, optional: Collection[str] = ()) -> dict[str, Any]:
        values = {}
        for name, value in zip(self.state["columns"], self.state["rows"][index], strict=True):
            if value is not None or name not in optional:
                try:
                    values[name] = value if name == "note" else entry.checked(name, value)
                except InputError as error:
                    raise InputError(f"{self.row_label(index)}: {error}", field=name, row=index) from None
        return values

    def checked_columns(self, optional: Collection[str] = ()) -> dict[str, list[Any]]:
        rows = [self.checked_row(index, optional) for index in range(len(self.state["rows"]))]
        return {name: [values.get(name) for values in rows] for name in self.state["columns"]}

    def validate(self) -> None:
        try:
            if self.needs_description and not self.state["description"].strip():
                raise InputError(
                    "The description is missing. Enter a few words to know this file by.", field="description"
                )
            self.value()
        except InputError as error:
            if error.row is not None and error.field in self.state["columns"]:
                self.sheet.go_to(error.row, str(error.field))
            else:
                any(form.go_to(error.field) for form in self.forms)
            raise

    def show_problem(self, error: InputError) -> None:
        super().show_problem(error)
        if str(error).endswith(self.doubts.text()):
            self.doubts.say()

    def destination(self, *, new_name: bool) -> Path | None:
        suffix = self.text_of(self.value())[0]
        own = self.path if self.path and self.path.suffix.lower() == suffix else None
        if own and not new_name:
            if self._rewritable:
                return own
            text = (
                f"Saving rewrites {own.name} in this program's layout. Any other columns or remarks in it "
                "would be lost."
            )
            answer = ask(self, text, ["Save under a &new name", "&Rewrite it", CANCEL])
            if answer != "Save under a new name":
                return own if answer == "Rewrite it" else None
        is_renamed = new_name and self._saved and self.state["description"] != self._saved["description"]
        if self.path and not is_renamed:
            suggested = f"{self.path.stem} 2" if own else self.path.stem
        else:
            suggested = safe_name(self.state["description"])
        return ask_file_name(self, self.session, self.kind, suffix, suggested)

    def write(self, path: Path) -> None:
        save_text(path, self.text_of(self.value())[1])
        self._file_notices, self._rewritable = (), True

    def recover(self, draft: dict[str, Any]) -> None:
        self._rewritable = draft["path"] is None
        if draft["path"]:
            with suppress(InputError):
                self.read(Path(draft["path"]))  # to learn whether saving over it would lose anything
        super().recover(draft)
