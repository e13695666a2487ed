"""Forms that follow from the glossary: label, unit, help and checks are all declared there."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPalette
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLayout, QLineEdit, QWidget

from rothc_core.inputs.glossary import FIELDS, MONTHS, RATIO_PRESETS
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.study_fields import MONTH_FIELDS

from . import entry, theme
from .controls import STRETCH, Choice, holder, label, reveal, row, tooltip


class Entry(QLineEdit):
    """A box for one quantity. It takes on a colour while its value is impossible or unlikely."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        if name in FIELDS and FIELDS[name].kind != "text":
            self.setFixedWidth(12 * self.fontMetrics().horizontalAdvance("0") + 8)
        self.textChanged.connect(self._mark)

    @property
    def value(self) -> Any:
        return entry.parse(self.name, self.text())

    def show_value(self, value: Any) -> None:
        if value != self.value or (value is None and self.text()):  # what is being typed is left as it is
            self.setText(entry.shown(value))
            self.setCursorPosition(0)

    def _mark(self) -> None:
        tone, reason = entry.complaint(self.name, self.value)
        palette = QPalette()
        if tone:
            palette.setColor(theme.Role.Base, theme.tint(tone))
        self.setPalette(palette)
        self.setToolTip(tooltip(reason or (FIELDS[self.name].help if self.name in FIELDS else "")))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ApplicationPaletteChange:
            self._mark()
        return super().event(event)


class MonthChoice(Choice):
    """A month is chosen by typing its number too."""

    def __init__(self, name: str) -> None:
        super().__init__(name, dict(enumerate(MONTHS, 1)))
        self._digits = ""

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._digits = ""
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.text().isdecimal():
            super().keyPressEvent(event)
            return
        both = self._digits[-1:] + event.text()
        self._digits = both if int(both) in self.keys else event.text()
        if int(self._digits) in self.keys:
            self.choose(int(self._digits))
            self.activated.emit(self.currentIndex())


class Form(QWidget):
    """Labelled controls, by name. A value is a number, None while empty, or the text of a mistake."""

    #: The user changed a value: its name and the new value.
    edited = Signal(str, object)

    def __init__(self, *names: str, aligned: int = 0, wrapping: bool = False) -> None:
        """Forms that are `aligned` to the same number of characters have their controls in line.

        In a `wrapping` one, for a narrow panel, a control that lacks room goes under its label.
        """
        super().__init__()
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._layout.setLabelAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        if wrapping:
            self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._aligned = aligned
        self.controls: dict[str, Any] = {}
        self._rows: dict[str, QWidget] = {}
        self._hidden: set[str] = set()
        self._being_typed: str | None = None
        for name in names:
            self.add(name)

    def add(self, name: str, *beside: QWidget, text: str = "", hint: str = "") -> None:
        """Add a row for a quantity of the glossary, or for free text if it has none. `hint` fills
        an empty box.
        """
        field = FIELDS.get(name)
        text = text or FIELDS[name].label
        control: Any
        if field and field.kind == "flag":
            control = QCheckBox(text)
            control.clicked.connect(partial(self._changed, name))
        elif field and (field.kind == "choice" or name in MONTH_FIELDS):
            control = Choice(text, field.choices) if field.choices else MonthChoice(text)
            control.activated.connect(partial(self._changed, name))
        else:
            control = Entry(name)
            control.setPlaceholderText(hint)
            control.textEdited.connect(partial(self._changed, name))
        control.setToolTip(tooltip(field.help if field else ""))
        control.setAccessibleName(f"{text} ({field.unit})" if field and field.unit else text)
        self.controls[name] = control
        if name == "dpm_rpm_ratio":
            beside = (self._presets(control), *beside)
        unit = [label(field.unit, wrap=False)] if field and field.unit else []
        slack = (
            [STRETCH]
            if isinstance(control, Entry)
            and field
            and field.kind != "text"
            and not any(isinstance(each, Choice) for each in beside)
            else []
        )
        self.add_row(
            "" if isinstance(control, QCheckBox) else text, row(control, *unit, *beside, *slack), name
        )

    def add_row(self, text: str, content: QWidget | QLayout, name: str = "") -> None:
        """Add a row of controls that the form does not manage."""
        widget = self._rows[name] = holder(content) if isinstance(content, QLayout) else content
        if not text:
            self._layout.addRow(widget)
            return
        caption = QLabel(text)
        caption.setBuddy(self.controls.get(name, widget))
        if self._aligned:
            caption.setMinimumWidth(self._aligned * self.fontMetrics().horizontalAdvance("n"))
        self._layout.addRow(caption, widget)

    def _presets(self, box: Entry) -> Choice:
        presets = Choice("Kind of vegetation", {**RATIO_PRESETS, None: "Another ratio"})

        def chosen() -> None:
            if presets.key is None:
                box.selectAll()
                box.setFocus()
            else:
                box.show_value(presets.key)
                self._changed("dpm_rpm_ratio")

        presets.activated.connect(chosen)
        box.textChanged.connect(lambda: presets.choose(box.value if box.value in RATIO_PRESETS else None))
        return presets

    def _changed(self, name: str, *_: object) -> None:
        self._being_typed = name
        try:
            self.edited.emit(name, self[name])
        finally:
            self._being_typed = None

    def __getitem__(self, name: str) -> Any:
        control = self.controls[name]
        if isinstance(control, QCheckBox):
            return control.isChecked()
        return control.key if isinstance(control, Choice) else control.value

    def show_values(self, values: Mapping[str, Any]) -> None:
        """Show those of `values` that the form has a control for."""
        for name in self.controls.keys() & values.keys():
            control, value = self.controls[name], values[name]
            if isinstance(control, QCheckBox):
                control.setChecked(bool(value))
            elif isinstance(control, Choice):
                control.choose(value)
            elif name != self._being_typed:
                control.show_value(value)
            elif value is not None and not control.text():
                # An emptied box stands for its default. Filling that in would mix it with the next key.
                control.setPlaceholderText(entry.shown(value))

    def show_rows(self, shown: bool, *names: str) -> None:
        for name in names:
            self._layout.setRowVisible(self._rows[name], shown)
            (self._hidden.discard if shown else self._hidden.add)(name)

    def enable_rows(self, enabled: bool, *names: str) -> None:
        for name in names:
            self._rows[name].setEnabled(enabled)

    def checked(self, optional: Collection[str] = ()) -> dict[str, Any]:
        """The valid values of the rows on show. At the first bad one, goes to it and raises."""
        values = {}
        for name in self.controls:
            if name in self._hidden or (name in optional and self[name] is None):
                continue
            try:
                values[name] = entry.checked(name, self[name]) if name in FIELDS else self[name]
            except InputError:
                self.go_to(name)
                raise
        return values

    def complaints(self) -> list[tuple[str, str]]:
        """The tone and the reason of each box that is marked."""
        found = (entry.complaint(name, self[name]) for name in self.controls if name not in self._hidden)
        return [(tone, reason) for tone, reason in found if tone]

    def go_to(self, name: str | None) -> bool:
        if name not in self.controls or name in self._hidden:
            return False
        reveal(self.controls[name])
        if isinstance(self.controls[name], Entry):
            self.controls[name].selectAll()
        return True
