"""The advanced options: the model, its settings and the radiocarbon curve."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from rothc_core.formats.files import reference_to
from rothc_core.formats.outline import COMMENTS, Outline, defaults
from rothc_core.inputs.atmosphere import CURVES
from rothc_core.inputs.options import FOR_NEW_FILES, FULL_CENTURY, SETTINGS, settings_name

from ..widgets.century import CropsPanel, hint_for
from ..widgets.controls import STRETCH, Choice, button, column, group, guarded, label, row, scrolling
from ..widgets.form import Form
from ..widgets.messages import file_to_open
from . import draft
from .editing import Editing
from .page import Page

_OWN_CURVE = "choose a file"
_TITLES = {
    "rothc": "RothC",
    "ctool": "C-TOOL",
    "century": "CENTURY soil organic matter",
    "century_full": "CENTURY 4.7",
}
_ABOUT = {
    "rothc": "The standard model, in monthly steps. For topsoil that is not waterlogged.",
    "rothc-continuous": "RothC's pools and rates as differential equations, with inputs spread "
    "through each month.",
    "ctool": "Topsoil (0-25 cm) and subsoil (25-100 cm). It responds to temperature, but not to "
    "moisture or cover.",
    "century": "CENTURY's soil carbon alone (0-20 cm): no plant growth, water budget or nutrient "
    "cycling. The "
    "residue values are examples; use your own. Mark tillage under More columns in the land management.",
    FULL_CENTURY: "Water, nitrogen, crops and soil (0-20 cm). It grows the crops itself, so every "
    "period needs a field history that names them. It is spun up first, and has no radiocarbon.",
}


class OptionsForm(QWidget):
    """Edits the option keys of an outline."""

    #: The changed outline, and what changed.
    edited = Signal(object, str)

    def __init__(self, folder: Callable[[], Path], aligned: int = 20) -> None:
        super().__init__()
        self._outline: Outline = {}
        self._folder = folder
        self.top, self._about = Form("model", aligned=aligned), label(faint=True)
        self.curve = Choice("Radiocarbon curve")
        self.curve.activated.connect(guarded(self, self._curve_chosen))
        self.top.add_row("", self._about)
        self.top.add_row("Radiocarbon curve", self.curve, "curve")
        self.top.edited.connect(lambda key, value: self._emit({key: None if value == "rothc" else value}))
        self.settings = {name: Form(aligned=aligned) for name in SETTINGS}
        for name, form in self.settings.items():
            for key, usual in defaults(SETTINGS[name]).items():
                form.add(key, hint=hint_for(name, key, usual))
            form.edited.connect(partial(self._setting_edited, name))
        self.crops = CropsPanel()
        self.crops.clear_wanted.connect(lambda: self._setting_edited("century_full", "productivity", None))
        self.settings["century_full"].add_row("", self.crops)
        self._groups = {name: group(_TITLES[name], form) for name, form in self.settings.items()}
        self.every_model = QCheckBox("Show the other models' settings too")
        self.every_model.setToolTip("Compare models, and runs under another model, use them.")
        self.every_model.toggled.connect(lambda: self.show_outline(self._outline))
        restore = button("Restore standard settings", self, self._restore)
        self.setLayout(column(self.top, *self._groups.values(), row(self.every_model, STRETCH, restore)))

    def show_outline(self, outline: Outline) -> None:
        self._outline, model, curve = (
            outline,
            outline.get("model", "rothc"),
            outline.get("radiocarbon_curve", "rothc"),
        )
        self.top.show_values({"model": model})
        self._about.setText(_ABOUT[model])
        self.curve.offer({curve: curve, **CURVES, _OWN_CURVE: "A file of your own…"})
        self.curve.choose(curve)
        self.top.show_rows(not model.startswith("century"), "curve")
        self.crops.show_settings(outline.get("century_full", {}))
        for name, form in self.settings.items():
            form.show_values(defaults(SETTINGS[name]) | outline.get(name, {}))
            is_compared = self.every_model.isChecked() and name != "century_full"
            self._groups[name].setVisible(name == settings_name(model) or is_compared)
        self.settings["rothc"].show_rows(
            self.settings["rothc"]["moisture"] != "standard" or "moisture_floor" in outline.get("rothc", {}),
            "moisture_floor",
        )

    def _emit(self, values: dict[str, Any], what: str = "") -> None:
        self.edited.emit(draft.updated(self._outline, values), what or next(iter(values)))

    def _setting_edited(self, name: str, key: str, value: Any) -> None:
        self._emit(
            {name: draft.updated(self._outline.get(name, {}), {key: value}, defaults(SETTINGS[name]))}, key
        )

    def _curve_chosen(self) -> None:
        curve = self.curve.key
        if curve == _OWN_CURVE:
            path = file_to_open(self, "A table of year and percent modern", self._folder())
            curve = (
                reference_to(path, self._folder())
                if path
                else self._outline.get("radiocarbon_curve", "rothc")
            )
        self.curve.choose(curve)
        self._emit({"radiocarbon_curve": None if curve == "rothc" else curve})

    def _restore(self) -> None:
        name = settings_name(self._outline.get("model", "rothc"))
        self._emit(
            {
                name: {key: value for key, value in self._outline.get(name, {}).items() if key == COMMENTS}
                | FOR_NEW_FILES.get(name, {}),
                "radiocarbon_curve": None,
            },
            "restore",
        )


class AdvancedPage(Page):
    title = "Advanced"

    def __init__(self, editing: Editing) -> None:
        super().__init__(editing)
        self.options, self.start = OptionsForm(lambda: editing.folder, 33), Form(aligned=33)
        self.start.add("percent_modern", text="Radiocarbon of input at equilibrium")
        self.start.add("deficit_mm", text="Moisture deficit at the start")
        self.start.edited.connect(self._start_edited)
        self.options.edited.connect(self.edit)
        note = label("Most scenarios need nothing on this page.", faint=True)
        self.setLayout(row((scrolling(column(note, self.options, self.start, STRETCH)), 3), STRETCH))

    def refresh(self) -> None:
        usual = draft.start_defaults(self.outline)
        self.options.show_outline(self.outline)
        self.start.show_values(usual | self.outline.get("start", {}))
        for key in self.start.controls:
            self.start.show_rows(key in usual, key)

    def _start_edited(self, key: str, value: Any) -> None:
        start = draft.updated(self.outline.get("start", {}), {key: value}, draft.start_defaults(self.outline))
        self.edit({**self.outline, "start": start}, key)
