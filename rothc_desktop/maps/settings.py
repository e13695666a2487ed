"""The map window's choice of method, and what goes with it."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.formats.maps import setup as setups
from rothc_core.formats.outline import Outline
from rothc_core.formats.plain_toml import updated
from rothc_core.inputs.map_setup import MapSetup

from ..state.session import Session
from ..widgets.controls import Folded, button, column, label, row, tooltip
from ..widgets.form import Entry, Form
from ..widgets.messages import folder_to_open
from ..widgets.pickers import FilePicker


class Settings(QWidget):
    #: The new outline, and a key by which a run of typing is undone at once.
    edited = Signal(object, object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._outline = session, Outline()
        self.form = Form("description", "map_method")
        self.pickers = {
            "scenario": FilePicker(session, "scenario", "Scenario"),
            "baseline": FilePicker(session, "scenario", "Baseline", optional="None"),
        }
        for key, picker in self.pickers.items():
            self.form.add_row(picker.name, picker, key)
            picker.chosen.connect(partial(self._picked, key))
        self.form.add("first_year", text="The climate begins in")
        self.form.controls["first_year"].setToolTip("")
        self.form.add("country", hint=MapSetup.country)
        self.form.add("fill_climate")
        self.form.edited.connect(self._set)

        #: These belong to the computer, and are not saved with the set-up.
        self.workers, self._folder = Form(), label()
        self.workers.add("cores", hint="all")
        self.workers.add("scheduler", text="Dask scheduler", hint="Its address; empty for this computer")
        self._usual_folder = button("Beside the set-up", self, lambda: self._set("out", None))
        self.workers.add_row(
            "Results go to",
            row((self._folder, 1), button("Choose…", self, self._choose_folder), self._usual_folder),
        )
        self.setLayout(column(self.form, Folded("Advanced", self.workers)))

    def show_outline(self, outline: Outline, folder: Path | None) -> None:
        self._outline, is_scenario = outline, setups.method_of(outline) == "scenario"
        usual = {name: getattr(MapSetup, name) for name in setups.SETTINGS} | {
            "country": "",
            "description": "",
        }
        self.form.show_values(usual | outline)
        self.form.show_rows(is_scenario, *self.pickers)
        self.form.show_rows(not is_scenario, "first_year", "fill_climate")
        for key, picker in self.pickers.items():
            picker.show_path(Path(outline[key]) if key in outline else None)
        self._folder.setText(folder.name if folder else "a folder beside the set-up")
        self._folder.setToolTip(tooltip(str(folder or "")))
        self._usual_folder.setVisible("out" in outline)

    def _set(self, name: str, value: Any) -> None:
        is_typed = isinstance(self.form.controls.get(name), Entry)
        self.edited.emit(updated(self._outline, {name: value}), name if is_typed else None)

    def _picked(self, key: str) -> None:
        path = self.pickers[key].path
        self._set(key, str(path) if path else None)

    def _choose_folder(self) -> None:
        if folder := folder_to_open(self, "A folder for the maps", self._session.workspace.root):
            self._set("out", str(folder))
