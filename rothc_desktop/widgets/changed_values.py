"""A line that names the controls of a panel that no longer have their usual values."""

from __future__ import annotations

from contextlib import suppress

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QLineEdit, QWidget

Control = QLineEdit | QComboBox | QAbstractButton


def _controls(panel: QWidget) -> list[Control]:
    return [
        each
        for each in (panel, *panel.findChildren(QWidget))
        if isinstance(each, QLineEdit | QComboBox)
        or (isinstance(each, QAbstractButton) and each.isCheckable())
    ]


def _value(control: Control) -> str:
    if isinstance(control, QLineEdit):
        text = control.text().strip() or control.placeholderText() or "empty"
        if "." in text:
            with suppress(ValueError):
                return f"{float(text):.7g}"  # a fitted value has sixteen digits, and 1.0 is 1
        return text
    if isinstance(control, QComboBox):
        return control.currentText() or "not chosen"
    return "yes" if control.isChecked() else "no"


def _is_blank(control: Control) -> bool:
    return isinstance(control, QLineEdit) and not control.text().strip()


def _name(control: Control) -> str:
    if isinstance(control, QAbstractButton):
        return control.accessibleName() or control.text().replace("&", "")
    return control.accessibleName()


class ChangedValues(QLabel):
    """The usual values are those that the panel has when this is made. It is hidden while none differs."""

    def __init__(self, panel: QWidget, parent: QWidget) -> None:
        super().__init__(parent, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self._panel, self._wanted = panel, True
        self._usual = {each: _value(each) for each in _controls(panel) if not _is_blank(each)}
        # Rows are shown and hidden after their values are set, so look again when that is over.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        for control in _controls(panel):
            if isinstance(control, QLineEdit):
                control.textChanged.connect(self._changed)
            elif isinstance(control, QComboBox):
                control.currentIndexChanged.connect(self._changed)
            else:
                control.toggled.connect(self._changed)
        self.hide()

    def want(self, wanted: bool) -> None:
        self._wanted = wanted
        self._refresh()

    def _changed(self) -> None:
        self._refresh()
        self._soon.start()

    def _differs(self, control: Control) -> bool:
        if control is not self._panel and not control.isVisibleTo(self._panel):
            return False
        if control in self._usual:
            return _value(control) != self._usual[control]
        return not _is_blank(control)

    def _refresh(self) -> None:
        changed = filter(self._differs, _controls(self._panel))
        self.setText(";  ".join(f"{_name(control)}: {_value(control)}" for control in changed))
        self.setVisible(self._wanted and bool(self.text()))
