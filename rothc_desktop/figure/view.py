"""A figure as it will be printed. It is drawn again, in the background, when it or its results change."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.figures.plan import Plan
from rothc_core.analysis.study import Study
from rothc_core.formats.figure import design_of, study_part
from rothc_core.formats.files import Stamp, stamp
from rothc_core.formats.outline import Outline
from rothc_core.inputs.figure import Design
from rothc_core.inputs.problems import InputError
from rothc_core.output.figure.saving import Drawn, render
from rothc_core.workspace.studies import Sources

from ..state.session import Session, is_held
from ..widgets import theme
from ..widgets.task import Background

_BORDER = 10


@dataclass(frozen=True)
class Outcome:
    """As far as it got, and then the problem."""

    study: Study | None = None
    design: Design | None = None
    plan: Plan | None = None
    drawn: Drawn | None = None
    problem: InputError | None = None


class _Known(NamedTuple):
    sources: Outline
    stamps: dict[Path, Stamp]
    study: Study | None
    #: The files that another program was holding. Their release leaves no mark on them.
    held: Sequence[Path] = ()


class Studies:
    """Remembers the last study while its files stay as they are. It has no Qt, so that workers can use it."""

    def __init__(self) -> None:
        self._known = _Known({}, {}, None)

    @property
    def files(self) -> Sequence[Path]:
        return list(self._known.stamps)

    def is_current(self) -> bool:
        known = self._known
        is_unchanged = all(stamp(path) == was for path, was in known.stamps.items())
        return known.study is not None and is_unchanged and all(map(is_held, known.held))

    def of(self, outline: Outline) -> Study:
        known, wanted = self._known, study_part(outline)
        if known.study and known.sources == wanted and self.is_current():
            return known.study
        sources, study = Sources(), None
        try:
            study = sources.study(wanted)
        finally:
            self._known = _Known(wanted, sources.stamps, study, list(filter(is_held, sources.stamps)))
        return study


def _outcome(studies: Studies, outline: Outline, within: tuple[float, float]) -> Outcome:
    found = Outcome()
    try:
        found = replace(found, study=(study := studies.of(outline)))
        found = replace(found, design=(design := design_of(outline)))
        found = replace(found, plan=(plan := compose(study, design)))
        return replace(found, drawn=render(plan, design, ".png", within))
    except InputError as error:
        return replace(found, problem=error)


class FigureView(QWidget):
    #: It has been drawn again, or could not be.
    drawn = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(accessibleName="Preview")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(280, 200)
        self._session, self._outline = session, Outline()
        self.studies, self.outcome, self.image = Studies(), Outcome(), QImage()
        self._worker = Background(self, self._show)
        session.changed.connect(self._files_changed)

    def show_outline(self, outline: Outline, after_ms: int = 0) -> None:
        self._outline, ratio = outline, self.devicePixelRatioF()
        room = self._room()
        within = (ratio * max(200, room.width()), ratio * max(150, room.height()))
        self._worker.start(partial(_outcome, self.studies, outline, within), after_ms)

    def stop(self) -> None:
        """Show nothing, and draw no more."""
        self._worker.stop()
        self._outline, self.image = {}, QImage()
        self.update()

    def _room(self) -> QRect:
        return self.rect().adjusted(_BORDER, _BORDER, -_BORDER, -_BORDER)

    def _files_changed(self) -> None:
        if self._outline and not self.studies.is_current():
            self.show_outline(self._outline)

    def _show(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.image = QImage.fromData(outcome.drawn.content) if outcome.drawn else QImage()
        for path in self.studies.files:
            self._session.follow(path)
        self._session.await_release(self.studies.files)
        self.update()
        self.drawn.emit()
        if outcome.study:  # a file may have changed while it was being drawn
            self._files_changed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._outline:
            self.show_outline(self._outline, 0 if self.image.isNull() else 150)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(
                self.rect(), theme.mix(theme.colour(theme.Role.Window), theme.colour(theme.Role.Text), 0.12)
            )
            if self.image.isNull():
                painter.setPen(theme.colour(theme.Role.PlaceholderText))
                words = (
                    "There is no figure. The message below says why." if self.outcome.problem else "Drawing…"
                )
                painter.drawText(self._room(), Qt.AlignmentFlag.AlignCenter, words if self._outline else "")
                return
            place = QRect(
                self._room().topLeft(),
                self.image.size().scaled(self._room().size(), Qt.AspectRatioMode.KeepAspectRatio),
            )
            place.moveCenter(self._room().center())
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(place, self.image)
