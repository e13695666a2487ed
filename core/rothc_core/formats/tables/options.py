"""The answers to the questions that a file can raise."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ...inputs.glossary import FIELDS, Checked
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ...inputs.questions import CHOICES, Question


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Checked):
    """Answers for a file that does not say. `columns` maps a header to a column name, or to "" to
    ignore it. `units` maps a column name to its unit. `missing` lists numbers that mark a missing value.
    """

    sheet: str | None = None
    table: int | None = None
    station: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    two_digit_years: str | None = None
    numeric_dates: str | None = None
    crop_year: str | None = None
    missing: Sequence[float] = ()
    evaporation: str | None = None
    pet_method: str | None = None
    latitude_deg: float | None = None
    clay_percent: float | None = None
    depth_cm: float | None = None
    iom_t_ha: float | None = None
    sample_depth_cm: float | None = None
    bulk_density_g_cm3: float | None = None
    missing_density: str | None = None
    across: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, choices in CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise InputError(f"{name} must be one of {', '.join(choices)}.")

    def general(self) -> ReadOptions:
        """Without the answers that can only be about one particular file."""
        return replace(self, sheet=None, table=None, station=None, columns={}, units={})

    def answering(self, question: Question, answer: str) -> ReadOptions:
        """With one of a question's choices added."""
        if question.option == "units":
            return replace(self, units={**self.units, question.about: answer})
        if question.option == "columns":
            header, name = (question.about, answer) if question.of_header else (answer, question.about)
            return replace(self, columns={**self.columns, header: name})
        answers: dict[str, Any] = {question.option: answer}
        return replace(self, **answers)

    def prefer(self, name: str, found: float | None, notices: list[Notice]) -> float | None:
        """The answer given for a number, else the file's own. Says so where they differ."""
        given = getattr(self, name)
        if None not in (given, found) and given != found:
            field = FIELDS[name]
            notices.append(
                Kind.ASSUMPTION.note(
                    f"{field.label}: {field.amount(given)} is used in place of the file's {found:g}."
                )
            )
        return found if given is None else given


@contextmanager
def out_of_reach() -> Iterator[None]:
    """For a file read with `general` options: turn questions that no answer would reach into advice."""
    try:
        yield
    except Question as question:
        if question.option not in ("sheet", "station", "columns", "units"):
            raise
        raise InputError(
            f"{question} Change the file's headers, or bring it in with File > Import first."
        ) from None
