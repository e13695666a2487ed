"""The answers about one sheet, as a plain table: what a window collects and an experiment's file keeps."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ..inputs.questions import Question
from .tables import ReadOptions

Answers = Mapping[str, Any]
_MAPS = ("columns", "units", "crop_names", "amendment_names", "crop_dry_matter")


def read_options(answers: Answers) -> ReadOptions:
    return ReadOptions(
        **{field.name: answers[field.name] for field in fields(ReadOptions) if field.name in answers}
    )


def answer_to(question: Question, answers: Answers) -> Any:
    """None if it has none."""
    given = answers.get(question.option)
    if question.option == "missing":
        return given[-1] if given else None
    if question.option not in _MAPS or given is None:
        return given
    if question.option == "columns" and not question.of_header:
        return next((header for header, name in given.items() if name == question.about), None)
    return given.get(question.about)


def as_values(question: Question, answer: Any, answers: Answers) -> dict[str, Any]:
    """The values that an answer sets in a table. None takes the answer back."""
    if question.option == "missing":
        return {"missing": None if answer is None else [answer]}
    if question.option not in _MAPS:
        return {question.option: answer}
    given = dict(answers.get(question.option, {}))
    if question.option == "columns" and not question.of_header:
        given = {header: name for header, name in given.items() if name != question.about}
        return {"columns": given | ({answer: question.about} if answer else {})}
    given.pop(question.about, None)
    return {question.option: given if answer is None else given | {question.about: answer}}


def with_consequences(values: Answers) -> Answers:
    """An answer that picks another table takes back those about the last one's columns."""
    if values.keys() & {"sheet", "table", "across"}:
        return {"columns": None, "units": None, **values}
    return values
