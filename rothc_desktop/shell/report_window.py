"""Reading a run's report, ours or the original program's."""

from __future__ import annotations

from itertools import islice
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from rothc_core.formats.tables.text import TextFile

from ..state.session import Session
from ..widgets.controls import STRETCH, button, guarded
from ..widgets.properties import setup
from ..widgets.window import Window

_MOST_LINES = 50_000


class ReportText(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        setup(self, readOnly=True, accessibleName="Report", tabChangesFocus=True)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setFamilies(["Consolas", font.family(), "Liberation Mono", "DejaVu Sans Mono"])
        font.setStyleHint(QFont.StyleHint.Monospace)
        self.setFont(font)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)

    def show_file(self, path: Path) -> None:
        lines = list(islice(TextFile(path).lines(), _MOST_LINES + 1))
        if len(lines) > _MOST_LINES:
            lines[-1] = f"(The rest is in {path}.)"
        text = "\n".join(lines)
        if text != self.toPlainText():
            self.setPlainText(text)


class ReportWindow(Window):
    help_page = "running.md#the-report"

    def __init__(self, session: Session, path: Path) -> None:
        text = ReportText()
        text.show_file(path)
        super().__init__(session, path.name, 900, 660)
        self.text, self._path = text, path
        session.changed.connect(self._reload)
        self.lay_out(
            text,
            STRETCH,
            button("&Copy all", self, lambda: QApplication.clipboard().setText(text.toPlainText())),
        )

    def _reload(self) -> None:
        self.banner.say()
        self.session.await_release([self._path])
        guarded(self, lambda: self.text.show_file(self._path))()
