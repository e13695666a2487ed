"""What the figure editor's tabs share."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.formats.figure import with_settings
from rothc_core.formats.outline import Outline, defaults
from rothc_core.formats.rasters.names import is_raster
from rothc_core.inputs.figure import Design

from ..widgets.form import Entry, Form
from .view import Outcome


class Tab(QWidget):
    """Shows part of a figure's outline, and asks for changes to it."""

    #: The new outline, and a key by which a run of typing is undone at once; None for a single step.
    edited = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.outline, self.outcome = Outline(), Outcome()
        self._forms: list[Form] = []

    @property
    def has_maps(self) -> bool:
        return any(is_raster(Path(each["file"])) for each in self.outline.get("source", []))

    def design_form(self, *names: str) -> Form:
        """A form whose fields are the design's own."""
        self._forms.append(form := Form(*names))
        form.edited.connect(
            lambda name, value: self.change(form, name, with_settings(self.outline, {name: value}))
        )
        return form

    def change(self, form: Form, name: str, outline: Outline, of: str = "") -> None:
        is_typed = isinstance(form.controls[name], Entry)
        self.edited.emit(outline, (of, name) if is_typed else None)

    def show_outline(self, outline: Outline) -> None:
        self.outline = outline
        usual = defaults(Design)
        for form in self._forms:
            form.show_values({name: outline.get(name, usual[name]) for name in form.controls})
        self.refresh()

    def show_outcome(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.refresh()

    def refresh(self) -> None:
        """Bring the other controls into line with `outline` and `outcome`."""
        raise NotImplementedError

    def has(self, name: str | None) -> bool:
        return any(name in form.controls for form in self._forms)

    def go_to(self, name: str | None) -> None:
        for form in self._forms:
            form.go_to(name)
