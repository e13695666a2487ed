"""The three sheets of an experiment, side by side, each with its questions."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QGroupBox

from rothc_core.formats.answers import Answers, with_consequences
from rothc_core.formats.experiment.building import sheet_layout
from rothc_core.formats.experiment.outline import READING_KEYS, SOURCES, with_values
from rothc_core.formats.outline import Outline
from rothc_core.formats.plain_toml import updated
from rothc_core.formats.tables import ReadOptions
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.questions import CHOICES, Question
from rothc_core.workspace.recognise import read_source

from ..editors.reading import Reading, ask_reading
from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.controls import STRETCH, button, column, label, row, scrolling
from ..widgets.pickers import FilePicker
from ..widgets.questions import Asked, Questions
from ..widgets.window import dropped_files
from .outcome import SHARED_ANSWERS, Outcome
from .part import Part

_FOLDERS = {"history": "history", "samples": "measured", "weather": "weather"}
_HINTS = {
    "history": "Drop the field history here: crops, yields and manure, or carbon inputs, year by year.",
    "samples": "Drop the laboratory's soil samples here, with carbon as %, g/kg or t/ha.",
    "weather": "Drop monthly or daily weather here, or download it for your place from the list above.",
}
_SHARED_BY = {"samples": ("depth_cm", "clay_percent"), "weather": ("missing_weather",)}


class _Card(QGroupBox):
    dropped = Signal(object)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        dropped_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := dropped_files(event):
            self.dropped.emit(paths)


class SheetPart(Part):
    #: Files were dropped on it.
    dropped = Signal(object)
    #: Something that the user should know.
    said = Signal(str)

    def __init__(self, session: Session, source: str) -> None:
        super().__init__()
        self._session, self.source = session, source
        self.file = FilePicker(
            session, _FOLDERS[source], SOURCES[source], can_import=False, can_view=source == "history"
        )
        self.file.view, self.file.known = self._edit, self._known
        self.file.chosen.connect(lambda: self.choose(self.file.path))
        self.summary, self.problem, self.questions = label(), Banner(most_lines=8), Questions()
        self.questions.answered.connect(self._answered)
        self._columns = button(
            "Check the columns…",
            self,
            self._check_columns,
            tip="See and correct what each column is taken for.",
        )
        self.card = _Card(SOURCES[source])
        self.card.setAcceptDrops(True)
        self.card.dropped.connect(self.dropped)
        body = scrolling(
            column(self.summary, self.problem, self.questions, row(self._columns, STRETCH), STRETCH)
        )
        self.card.setLayout(column(self.file, (body, 1), margin=9))
        self.setLayout(column(self.card))

    def choose(self, path: Path | None) -> None:
        """Another file starts without the answers about the last."""
        if path and path != self.file_in_use:
            self.edited.emit(with_file(self.outline, self.source, path), None)

    @property
    def file_in_use(self) -> Path | None:
        name = self.outline.get(self.source, {}).get("file")
        return Path(name) if name else None

    def _known(self) -> dict[str, Any]:
        """For a download of weather: a series, over the years of the field history."""
        known = {"depth_cm": self.outcome.sampled_depth_cm} if self.outcome.sampled_depth_cm else {}
        known |= {key: self.outline[key] for key in SHARED_ANSWERS if key in self.outline}
        if years := self.outcome.years:
            known |= {"first_year": years[0], "year": years[-1]}
        return known | {"means": False}

    def _answers(self) -> dict[str, Any]:
        shared = {key: self.outline[key] for key in SHARED_ANSWERS if key in self.outline}
        return self.outcome.sheets[self.source].said | self.outline.get(self.source, {}) | shared

    def show_outline(self, outline: Outline) -> None:
        before = self.file_in_use
        super().show_outline(outline)
        if self.file_in_use != before:
            self.questions.forget()
        self.file.show_path(self.file_in_use)
        self._columns.setVisible(self.file_in_use is not None)
        self.questions.take_answers(self._answers())

    def show_outcome(self, outcome: Outcome) -> None:
        super().show_outcome(outcome)
        status, own = outcome.sheets[self.source], self.outline.get(self.source, {})
        self.summary.setText(status.summary if self.file_in_use else _HINTS[self.source])
        self.summary.setVisible(bool(self.summary.text()))
        self.problem.say(status.problem, "error")
        given = [key for key in own if key in READING_KEYS and (key in FIELDS or key in CHOICES)]
        given += [key for key in _SHARED_BY.get(self.source, ()) if key in self.outline and self.file_in_use]
        earlier = [Asked(Question("", key), is_open=False) for key in given]
        self.questions.show_questions([*status.asked, *earlier], self._answers())

    def _answered(self, values: Answers, is_typing: bool) -> None:
        values = with_consequences(values)
        self.set_values("" if values.keys() & {*SHARED_ANSWERS} else self.source, values, is_typing=is_typing)

    def _check_columns(self) -> None:
        path, own = self.file.required(), self.outline[self.source]

        def read(options: ReadOptions) -> Any:
            return read_source(self.source, path, options)

        answers = {key: value for key, value in own.items() if key in READING_KEYS}
        soil = {"depth_cm": self.outline.get("depth_cm", 30)} if self.source == "samples" else {}
        reading = Reading(partial(sheet_layout, self.source, path), read, answers | soil)
        if found := ask_reading(self, f"The columns of {path.name}", reading, insist=False):
            self.set_values(self.source, {key: found[1].get(key) for key in READING_KEYS})

    def _edit(self) -> None:
        self._session.request(
            "edit_history", self.file.required(), self.outline[self.source], self._edited_as
        )

    def _edited_as(self, path: Path) -> None:
        """The editor has saved the history with its answers, so those here are no longer needed."""
        before = self.file_in_use
        self.edited.emit(updated(self.outline, {self.source: {"file": str(path)}}), None)
        if before and before != path:
            self.said.emit(
                f"The experiment now uses the edited copy, {path}. Changes to {before} no longer reach it; "
                "Undo goes back to that file."
            )


def with_file(outline: Outline, source: str, path: Path, answers: Answers | None = None) -> Outline:
    own = {key: value for key, value in (answers or {}).items() if key not in SHARED_ANSWERS}
    shared = {key: value for key, value in (answers or {}).items() if key in SHARED_ANSWERS}
    return with_values(updated(outline, {source: {"file": str(path.absolute()), **own}}), "", shared)
