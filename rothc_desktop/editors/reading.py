"""How a sheet is understood, with the means to correct that and to answer its questions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.history.lacks import lacks
from rothc_core.formats.answers import Answers, read_options, with_consequences
from rothc_core.formats.plain_toml import updated
from rothc_core.formats.tables import Layout, ReadOptions
from rothc_core.inputs.history import History
from rothc_core.inputs.notices import Notice
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.questions import Question

from ..widgets.banner import Banner
from ..widgets.controls import column, guarded, label
from ..widgets.questions import OFFERED, Asked, Questions, with_companions
from ..widgets.task import is_busy, wait_for
from ..widgets.window import Prompt
from .column_map import ColumnMap

LayoutOf = Callable[[ReadOptions], Layout | None]
#: For what a question asks, the column that would make it needless.
_INSTEAD = {
    "total_t_ha": "organic_carbon_percent",
    "yield_t_ha": "plant_t_ha",
    "bulk_density_g_cm3": "bulk_density_g_cm3",
}


def open_questions(question: Question, layout: Layout | None) -> list[Asked]:
    """A column that is lacking could be under any header, and so could one that would do in its place."""
    headers = {header: header for header in layout.headers} if layout else {}
    if question.option == "columns" and not question.of_header:
        if not question.about or layout is None:
            return []
        question.choices = question.choices or headers
    instead = _INSTEAD.get(question.option) or (None if question.of_header else _INSTEAD.get(question.about))
    asked = with_companions(question)
    if layout and instead and instead not in layout and question.option != "units":
        asked.append(Asked(Question("", "columns", headers, about=instead), is_open=False))
    return asked


def offers(notices: Iterable[Notice]) -> list[Asked]:
    """The questions that need no answer, but that a notice shows could be wanted."""
    return [
        Asked(Question("", OFFERED[each.topic]), is_open=False) for each in notices if each.topic in OFFERED
    ]


def history_questions(history: History) -> list[Asked]:
    """Each that applies, and the choices that always have a usual answer."""
    asked = [
        Asked(lack.question, not lack.is_answered and lack.usual is None, lack.usual)
        for lack in lacks(history)
    ]
    if any(each.yield_t_ha for each in history.entries):
        asked.append(Asked(Question("", "input_method"), is_open=False))
    return asked


class Reading(QWidget):
    """`value` is what `read` makes of the sheet with the present `answers`; None while something is in
    the way.
    """

    changed = Signal()

    def __init__(self, layout_of: LayoutOf, read: Callable[[ReadOptions], Any], answers: Answers) -> None:
        super().__init__()
        self._layout_of, self._read, self.answers = layout_of, read, dict(answers)
        self.value: Any = None
        self.problem: InputError | None = None
        #: Questions that are on show even when nothing raises them.
        self.always: list[Question] = []
        self.columns, self.questions, self.notices = ColumnMap(), Questions(), Banner(most_lines=4)
        self.columns.setMinimumHeight(7 * self.columns.verticalHeader().defaultSectionSize() + 16)
        self.columns.edited.connect(self._columns_edited)
        self.questions.answered.connect(self.answer)
        self.setLayout(column((self.columns, 1), self.questions, self.notices))
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(guarded(self, self.refresh))

    def _columns_edited(self) -> None:
        self.answer({"columns": dict(self.columns.columns), "units": dict(self.columns.units)})

    def answer(self, values: Answers, is_typing: bool = False) -> None:
        self.answers = updated(self.answers, with_consequences(values))
        self.questions.take_answers(self.answers)
        self._soon.start(300 if is_typing else 0)

    def _attempt(self) -> tuple[Layout | None, Any]:
        layout = None
        try:
            layout = self._layout_of(options := read_options(self.answers))
            if layout and (
                gone := layout.rivals.get("")
            ):  # answers about headers that the sheet no longer has
                kept = {header: name for header, name in options.columns.items() if header not in gone}
                self.answers = updated(self.answers, {"columns": kept})
                return self._attempt()
            return layout, self._read(options)
        except InputError as error:
            return layout, error

    def refresh(self) -> None:
        if is_busy():
            self._soon.start(100)
            return
        self._soon.stop()
        layout, found = wait_for(self, "Reading…", lambda _: self._attempt())
        self.value, self.problem = (None, found) if isinstance(found, InputError) else (found, None)
        self.columns.columns, self.columns.units = (
            dict(self.answers.get(key, {})) for key in ("columns", "units")
        )
        self.columns.setVisible(layout is not None)
        if layout:
            self.columns.show_layout(layout, layout.grid)
        if isinstance(found, Question) and (asked := open_questions(found, layout)):
            self.notices.say()
        elif self.problem:
            asked = []
            self.notices.say(str(found), "error")
        else:
            asked = offers(found.notices)
            self.notices.show_notices(found.notices)
        if layout and len(sheets := layout.grid.sheets) > 1:
            asked.append(
                Asked(Question("", "sheet", {name: name for name in sheets}), False, layout.grid.sheet)
            )
        self.questions.show_questions(
            [*asked, *(Asked(each, is_open=False) for each in self.always)], self.answers
        )
        self.changed.emit()

    def settled(self) -> Any:
        """The value, with all that has been typed. Raises what is still in the way."""
        if self._soon.isActive():
            self.refresh()
        if self.problem:
            raise InputError(
                "Answer the question above first."
                if isinstance(self.problem, Question)
                else str(self.problem)
            )
        return self.value


def ask_reading(
    parent: QWidget, title: str, reading: Reading, *, insist: bool = True
) -> tuple[Any, Answers] | None:
    """Let the user check how a sheet is read; gives its value and the answers. `insist` wants them all."""

    def answer() -> tuple[Any, Answers]:
        return reading.settled() if insist else None, reading.answers

    hint = label("The lists say what each column is taken for, and in which unit. Correct any.", faint=True)
    prompt = Prompt(parent, title, column(hint, (reading, 1)), "&Go on" if insist else "OK", answer)
    reading.changed.connect(lambda: prompt.banner.say())
    prompt.resize(1000, 520)
    reading.refresh()
    return prompt.ask()
