"""A coloured strip for errors, warnings and notes, shown where they belong."""

from __future__ import annotations

import math
from collections.abc import Iterable

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QTextCursor
from PySide6.QtWidgets import QFrame, QSizePolicy, QTextEdit, QWidget

from rothc_core.inputs.notices import Notice, unique

from . import theme
from .controls import row
from .properties import setup
from .wording import in_words


class _Text(QTextEdit):
    """Selectable text that is as tall as it needs, up to a limit past which it scrolls."""

    def __init__(self, most_lines: int) -> None:
        super().__init__()
        setup(
            self,
            readOnly=True,
            frameShape=QFrame.Shape.NoFrame,
            accessibleName="Messages",
            tabChangesFocus=True,
        )
        self._most_lines = most_lines
        self.viewport().setAutoFillBackground(False)
        self.document().setDocumentMargin(2)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.document().documentLayout().documentSizeChanged.connect(self._resized)

    def _resized(self) -> None:
        self.updateGeometry()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        bottoms, block = list[float](), self.document().begin()
        while block.isValid() and len(bottoms) <= self._most_lines:
            top, lines = self.document().documentLayout().blockBoundingRect(block).top(), block.layout()
            bottoms += [top + lines.lineAt(index).rect().bottom() for index in range(lines.lineCount())]
            block = block.next()
        if len(bottoms) > self._most_lines:  # end between two lines, not through one
            return QSize(200, int(bottoms[self._most_lines - 1]))
        return QSize(200, max(self.fontMetrics().height() + 4, math.ceil(self.document().size().height())))

    def minimumSizeHint(self) -> QSize:
        return QSize(60, self.sizeHint().height())


class Banner(QWidget):
    """Hidden while it has nothing to say."""

    def __init__(self, *buttons: QWidget, most_lines: int = 5) -> None:
        super().__init__()
        self.tone = "note"
        self._text = _Text(most_lines)
        self.setLayout(row((self._text, 1), *buttons))
        self.setContentsMargins(11, 5, 6, 5)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.hide()

    def text(self) -> str:
        return self._text.toPlainText()

    def say(self, text: str = "", tone: str = "note") -> None:
        self.tone, text = tone, in_words(text)
        if text != self.text():
            self._text.setPlainText(text)
            self._text.moveCursor(QTextCursor.MoveOperation.Start)
        self.setVisible(bool(text))
        self.update()

    def show_notices(self, notices: Iterable[Notice]) -> None:
        notices = unique(notices)
        self.say("\n".join(map(str, notices)), "warning" if notices and notices[0].warning else "note")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.tint(self.tone))
            painter.drawRoundedRect(self.rect(), 4, 4)
            painter.setBrush(theme.tone(self.tone))
            painter.drawRoundedRect(QRectF(0, 0, 4, self.height()), 2, 2)
