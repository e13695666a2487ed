"""What the parts of the experiment window share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.formats.experiment.outline import blank, with_values
from rothc_core.formats.outline import Outline

from .outcome import Outcome


class Part(QWidget):
    """It is shown the outline after each edit, and the outcome once that is known. It emits its edits."""

    #: The new outline; and, while something is being typed, what the edits share that are undone together.
    edited = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.outline: Outline = blank()
        self.outcome = Outcome()

    def show_outline(self, outline: Outline) -> None:
        self.outline = outline

    def show_outcome(self, outcome: Outcome) -> None:
        self.outcome = outcome

    def set_values(self, table: str, values: Mapping[str, Any], *, is_typing: bool = False) -> None:
        self.edited.emit(with_values(self.outline, table, values), (table, *values) if is_typing else None)
