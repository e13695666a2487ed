"""The row of tool buttons, and the panel in which one tool at a time opens."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QToolButton, QWidget

from rothc_core.inputs.notices import Notice
from rothc_core.inputs.problems import InputError

from ...state.session import Session
from ...state.waiting import Cancelled
from ...widgets import theme
from ...widgets.controls import STRETCH, Choice, column, label, row, scrolling, tooltip
from ...widgets.properties import setup
from ..contents import Contents
from .calibrate import Calibrate
from .compare import Compare, Models
from .statistics import Points, Statistics
from .tool import Tool
from .uncertainty import Uncertainty
from .what_if import WhatIf

_TOOLS: tuple[type[Tool], ...] = (Points, Statistics, Calibrate, WhatIf, Compare, Uncertainty, Models)


class ToolPanel(QWidget):
    #: The signals of whichever tool is open.
    overlaid = Signal(object, bool)
    tied = Signal()
    kept = Signal(object)

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(minimumWidth=340)
        self._session, self._contents = session, contents
        self.tool: Tool | None = None
        self._made: dict[str, Tool] = {}
        self._basis: object = None
        self._heading, self._purpose = label(scale=1.2), label(faint=True)
        self.subject = Choice("Result")
        self.subject.activated.connect(self._refresh)
        self._stack = column()
        self.setLayout(
            column(
                self._heading,
                self._purpose,
                row(label("Result", wrap=False), self.subject),
                (scrolling(self._stack), 1),
            )
        )
        self.buttons: dict[str, QToolButton] = {}
        for kind in _TOOLS:
            made = self.buttons[kind.title] = setup(
                QToolButton(),
                text=kind.text,
                icon=theme.icon(kind.icon),
                checkable=True,
                autoRaise=True,
                toolTip=tooltip(kind.purpose),
                focusPolicy=Qt.FocusPolicy.TabFocus,
            )
            made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            made.clicked.connect(partial(self._clicked, kind.title))
        self.bar = row(STRETCH, *self.buttons.values())
        self.hide()

    def _clicked(self, title: str) -> None:
        self.open(title if self.buttons[title].isChecked() else None)

    def _make(self, title: str) -> Tool:
        tool = next(kind for kind in _TOOLS if kind.title == title)(self._session, self._contents)
        tool.overlaid.connect(self.overlaid)
        tool.tied.connect(self.tied)
        tool.kept.connect(self.kept)
        self._stack.addWidget(tool)
        return tool

    def open(self, title: str | None, subject: Path | None = None) -> None:
        if title and title not in self._made:
            self._made[title] = self._make(title)
        self.tool, self._basis = self._made[title] if title else None, None
        for name, each in self.buttons.items():
            each.setChecked(name == title)
        for tool in self._made.values():
            tool.setVisible(tool is self.tool)
        self.setVisible(self.tool is not None)
        if subject:
            self.subject.choose(subject)
        self._refresh()

    def show_runs(self, paths: list[Path]) -> None:
        self.subject.offer({path: self._contents.title(path) for path in paths})
        if self.subject.key is None:
            self.subject.setCurrentIndex(0)
        self._refresh()

    def _refresh(self) -> None:
        """Restart the tool if what it works on has changed."""
        tool, subject = self.tool, self.subject.key
        basis = (tool, subject, list(self.subject.keys), tool and subject and tool.basis(subject))
        if basis == self._basis:
            return
        self._basis = basis
        self.overlaid.emit((), False)
        if tool:
            self._heading.setText(tool.title)
            self._purpose.setText(tool.purpose if subject else "Draw a result first.")
            tool.setVisible(subject is not None)
            tool.say()
            tool.recipe = {}
            if subject:
                tool.subject = subject
                self._start(tool)

    def _start(self, tool: Tool) -> None:
        try:
            tool.refresh()
        except InputError as error:
            tool.show_problem(error)
            self._basis = None  # the cause may pass and leave no mark on the files, so try again next time
        except Cancelled:
            pass

    def notices(self) -> tuple[Notice, ...]:
        return self.tool.notices if self.tool else ()

    def recipe(self) -> dict[str, Any]:
        """That of the open tool, with its subject's file; empty if it has drawn nothing."""
        tool = self.tool
        return {**tool.recipe, "subject": tool.subject} if tool and tool.recipe else {}
