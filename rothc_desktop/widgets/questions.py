"""The questions that a sheet raises, each with the control that answers it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from rothc_core.formats.answers import Answers, answer_to, as_values
from rothc_core.inputs.glossary import FIELDS, MONTHS
from rothc_core.inputs.questions import Question
from rothc_core.inputs.study_fields import MONTH_FIELDS

from .banner import Banner
from .controls import STRETCH, Choice, column, label, row
from .form import Entry

#: What the answers are called that the glossary lacks.
OPTION_LABELS = {
    "sheet": "Sheet",
    "station": "Station",
    "evaporation": "Evaporation is",
    "date_order": "Dates have",
    "two_digit_years": "Short years are in",
    "numeric_dates": "Dates are",
    "crop_year": "A season is named by",
    "decimal": "Numbers have",
    "missing": "Gaps are marked by",
    "missing_density": "Or, for a missing density",
    "across": "Those columns are plots",
    "encoding": "Text encoding",
    "pet_method": "Estimate PET by",
}
#: For the topic of a notice, the answer that it shows could be wanted.
OFFERED = {"second_table": "table", "missing_code": "missing"}
_OPTIONAL = ("missing_density", "missing_weather")


class Asked(NamedTuple):
    question: Question
    #: Whether nothing can go on until it is answered.
    is_open: bool = True
    #: What is taken without an answer.
    usual: Any = None


def _lowered(heading: str) -> str:
    return heading[0].lower() + heading[1:]


def label_of(question: Question) -> str:
    option, about = question.option, question.about
    if option == "units":
        return f"Unit of {FIELDS[about].label.lower()}" if about in FIELDS else "Unit"
    if option == "columns" and not question.of_header:
        return f"Column for {_lowered(FIELDS[about].heading) if about in FIELDS else about}"
    if option == "crop_dry_matter":
        return f"{about}: dry matter"
    if option == "dry_matter_percent":
        return "Dry matter of the yields"
    if about:
        return f'"{about}" is'
    return OPTION_LABELS.get(option) or FIELDS[option].label


def with_companions(question: Question) -> list[Asked]:
    """An open question, and the others that go with it."""
    return [Asked(question), *(Asked(Question("", option), is_open=False) for option in question.also)]


class _Row(QWidget):
    def __init__(self, question: Question) -> None:
        super().__init__()
        self.question, self.asking, text = question, Banner(most_lines=6), label_of(question)
        option = "dry_matter_percent" if question.option == "crop_dry_matter" else question.option
        field = FIELDS.get(option)
        self.control: Choice | Entry
        if question.choices or option in MONTH_FIELDS:
            self.control = Choice(text)
            beside: list[Any] = [(self.control, 1)]
        else:
            self.control = Entry("axis_minimum" if option == "missing" else option)  # that takes any number
            self.control.setAccessibleName(f"{text} ({field.unit})" if field and field.unit else text)
            beside = [self.control, label(field.unit if field else "", wrap=False), STRETCH]
        caption = label(text)
        caption.setFixedWidth(17 * self.fontMetrics().horizontalAdvance("n"))
        caption.setBuddy(self.control)
        layout = column(self.asking, row(caption, *beside))
        layout.setSpacing(3)
        self.setLayout(layout)

    def show_asked(self, asked: Asked, answer: Any) -> None:
        self.question = question = asked.question
        self.asking.say(str(question) if asked.is_open else "", "warning")
        if isinstance(self.control, Choice):
            nothing = {None: "No"} if question.option in _OPTIONAL and answer is not None else {}
            self.control.offer(nothing | dict(question.choices or enumerate(MONTHS, 1)))
            self.control.choose(asked.usual if answer is None else answer)
        elif not self.control.hasFocus():
            self.control.show_value(answer)
            self.control.setPlaceholderText(str(asked.usual or ""))

    @property
    def value(self) -> Any:
        return self.control.key if isinstance(self.control, Choice) else self.control.value


class Questions(QWidget):
    """A question stays on show once it has been answered, so that the answer can be changed."""

    #: New values for the table of answers, and whether they are still being typed.
    answered = Signal(object, bool)

    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[tuple[str, str], _Row] = {}
        self._answers: Answers = {}
        self._layout = column()
        self.setLayout(self._layout)

    def forget(self) -> None:
        for key in list(self._rows):
            self._remove(key)

    def _remove(self, key: tuple[str, str]) -> None:
        gone = self._rows.pop(key)
        gone.hide()
        gone.deleteLater()

    def _last_stop(self) -> QWidget:
        """The control from which Tab should lead to a further question."""
        if self._rows:
            return list(self._rows.values())[-1].control
        before = self.previousInFocusChain()
        while before and before is not self and not before.focusPolicy() & Qt.FocusPolicy.TabFocus:
            before = before.previousInFocusChain()
        return before or self

    def take_answers(self, answers: Answers) -> None:
        """The table as it is now, for further answers to build on."""
        self._answers = answers

    def hint(self, option: str, text: str) -> None:
        """Show in an empty box what is taken without an answer."""
        if shown := self._rows.get((option, "")):
            shown.control.setPlaceholderText(text)

    def show_questions(self, asked: Iterable[Asked], answers: Answers) -> None:
        self._answers = answers
        now: dict[tuple[str, str], Asked] = {}
        for each in asked:
            now.setdefault((each.question.option, each.question.about), each)
        for key, shown in list(self._rows.items()):
            if key not in now and (
                answer_to(shown.question, answers) is not None or shown.control.hasFocus()
            ):
                now[key] = Asked(shown.question, is_open=False)
            elif key not in now:
                self._remove(key)
        for key, each in now.items():
            if key not in self._rows:
                before = self._last_stop()
                self._layout.addWidget(made := self._rows.setdefault(key, _Row(each.question)))
                QWidget.setTabOrder(before, made.control)  # else Tab reaches a new control last of all
                signal = (
                    made.control.activated if isinstance(made.control, Choice) else made.control.textEdited
                )
                signal.connect(partial(self._changed, made))
            self._rows[key].show_asked(each, answer_to(each.question, answers))

    def _changed(self, shown: _Row, *_: object) -> None:
        values = as_values(
            shown.question,
            None if shown.value == "" and isinstance(shown.control, Entry) else shown.value,
            self._answers,
        )
        self.answered.emit(values, isinstance(shown.control, Entry))
