"""Small makers of controls and layouts, so that every window looks and behaves alike."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from rothc_core.inputs.problems import InputError

from ..state.waiting import Cancelled
from . import theme
from .changed_values import ChangedValues
from .messages import show_problem
from .properties import setup

#: In a row or column: empty space that takes up the slack.
STRETCH = None
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def guarded(owner: QWidget, work: Callable[[], object]) -> Callable[..., None]:
    """`work` as a slot: bad input is shown in the owner's window, and Cancel just stops it."""

    def slot(*_: object) -> None:
        try:
            work()
        except InputError as error:
            show_problem(owner, error)
        except Cancelled:
            pass

    return slot


def tooltip(text: str) -> str:
    """Plain text for a tool tip, which would otherwise take it for markup."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def unbroken(text: str) -> str:
    """Text in which a line never breaks between a number and its unit."""
    return re.sub(r"(?<=\d) (?=t C|%|×|‰)|(?<=\bt) (?=C)", "\u00a0", text).replace("/ha", "/\u2060ha")


def label(text: str = "", *, faint: bool = False, scale: float = 0, wrap: bool = True) -> QLabel:
    """Plain text. With `scale` it is a heading of that size relative to body text."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if faint:
        made.setForegroundRole(theme.Role.PlaceholderText)
    if scale:
        font = made.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(True)
        made.setFont(font)
    return made


def button(
    text: str,
    owner: QWidget,
    work: Callable[[], object],
    *,
    icon: str = "",
    tip: str = "",
    main: bool = False,
) -> QPushButton:
    made = setup(QPushButton(text), autoDefault=False, toolTip=tooltip(tip))
    if icon:
        made.setIcon(theme.icon(icon))
    if main:
        made.setDefault(True)
    made.clicked.connect(guarded(owner, work))
    return made


def icon_button(icon: str, name: str, owner: QWidget, work: Callable[[], object]) -> QToolButton:
    made = setup(
        QToolButton(),
        icon=theme.icon(icon),
        toolTip=name,
        accessibleName=name,
        focusPolicy=Qt.FocusPolicy.StrongFocus,
    )
    made.clicked.connect(guarded(owner, work))
    return made


def action(
    text: str,
    owner: QWidget,
    work: Callable[[], object],
    keys: str | QKeySequence.StandardKey = "",
    icon: str = "",
) -> QAction:
    made = QAction(text, owner)
    if isinstance(keys, str):
        made.setShortcut(QKeySequence(keys))
    else:
        made.setShortcuts(keys)
    if icon:
        made.setIcon(theme.icon(icon))
    made.triggered.connect(guarded(owner, work))
    return made


class Choice(QComboBox):
    """A drop-down list of keyed choices. Scrolling past it never changes it."""

    def __init__(self, name: str, choices: Mapping[Any, str] | None = None) -> None:
        super().__init__()
        setup(self, accessibleName=name, placeholderText="Choose…", focusPolicy=Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(20)
        self.keys: list[Any] = []
        self.offer(choices or {})
        self.setCurrentIndex(0)

    @property
    def key(self) -> Any:
        return self.keys[self.currentIndex()] if self.currentIndex() >= 0 else None

    def choose(self, key: Any) -> None:
        self.setCurrentIndex(self.keys.index(key) if key in self.keys else -1)

    def offer(self, choices: Mapping[Any, str]) -> None:
        """Replace the choices, keeping the chosen one if it is still there."""
        if list(choices.items()) == [(key, self.itemText(n)) for n, key in enumerate(self.keys)]:
            return
        chosen = self.key
        self.keys = list(choices)
        self.clear()
        self.addItems(list(choices.values()))
        self.choose(chosen)

    def paintEvent(self, event: QPaintEvent) -> None:
        """As Qt's, but text that does not fit ends in an ellipsis."""
        if self.currentIndex() < 0:
            super().paintEvent(event)
            return
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        room = self.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideRight, room.width() - 4
        )
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(700, self.view().sizeHintForColumn(0) + 30))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)


def row(*parts: Part, margin: int = 0) -> QHBoxLayout:
    _fill(layout := QHBoxLayout(), parts, margin)
    return layout


def column(*parts: Part, margin: int = 0) -> QVBoxLayout:
    _fill(layout := QVBoxLayout(), parts, margin)
    return layout


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def group(title: str, *parts: Part) -> QGroupBox:
    made = QGroupBox(title)
    made.setLayout(column(*parts, margin=9))
    return made


def scrolling(layout: QLayout) -> QScrollArea:
    """A pane that scrolls when the screen is too small for it."""
    area = setup(
        QScrollArea(),
        widgetResizable=True,
        frameShape=QFrame.Shape.NoFrame,
        focusPolicy=Qt.FocusPolicy.NoFocus,
    )
    area.setWidget(content := holder(layout))
    content.setContentsMargins(0, 0, 6, 0)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


class Folded(QWidget):
    """Options that most people never need, behind a heading that unfolds them.

    While folded, it shows the values that differ from those that `content` has when it is handed over.
    """

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.heading = setup(
            QToolButton(),
            text=title,
            checkable=True,
            autoRaise=True,
            arrowType=Qt.ArrowType.RightArrow,
            iconSize=QSize(10, 10),  # Windows's style draws the arrow as large as it may
            focusPolicy=Qt.FocusPolicy.StrongFocus,
        )
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.heading.toggled.connect(self._show)
        self.changed = ChangedValues(content, self)
        self.changed.setIndent(22)
        self.setLayout(column(self.heading, self.changed, content))
        content.hide()

    def _show(self, unfolded: bool) -> None:
        self._content.setVisible(unfolded)
        self.changed.want(not unfolded)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)

    def unfold(self) -> None:
        self.heading.setChecked(True)


def reveal(widget: QWidget) -> None:
    """Unfold and scroll to a control, and give it the focus."""
    parent = widget.parentWidget()
    while parent:
        if isinstance(parent, Folded):
            parent.unfold()
        elif isinstance(parent, QScrollArea):
            parent.ensureWidgetVisible(widget)
        parent = parent.parentWidget()
    widget.setFocus()
