"""Questions that a file can raise, and the answers to them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ...inputs.glossary import FIELDS, Checked
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError

CHOICES: dict[str, Mapping[str, str]] = {
    "decimal": {"point": "Decimal point: 1,234.5", "comma": "Decimal comma: 1.234,5"},
    "date_order": {"day-first": "Day first: 31/01/2024", "month-first": "Month first: 01/31/2024"},
    "two_digit_years": {
        "recent": "The last hundred years",
        "1900s": "1900 to 1999",
        "2000s": "2000 to 2099",
        "as-written": "Neither: they count years, as in 1, 2, 3",
    },
    "numeric_dates": {
        "spreadsheet": "A spreadsheet's day numbers: 45322",
        "yyyymmdd": "Year, month and day: 20240131",
        "yymmdd": "Short year, month and day: 240131",
        "ddmmyyyy": "Day, month and year: 31012024",
        "mmddyyyy": "Month, day and year: 01312024",
        "yyyymm": "Year and month: 202401",
        "yyyyddd": "Year and day of the year: 2024031",
        "yyddd": "Short year and day of the year: 24031",
        "days-1970": "Days since 1970, as in R: 19753",
        "unix": "Seconds since 1970: 1706659200",
        "unix-ms": "Milliseconds since 1970: 1706659200000",
    },
    "crop_year": {
        "first": "The year in which the season begins",
        "last": "The year in which the season ends",
        "calendar": "Each month's own calendar year",
    },
    "evaporation": {
        "pan": "Open-pan evaporation",
        "pet": "Potential evapotranspiration (PET)",
        "ignore": "Neither: estimate PET from temperature",
    },
    "pet_method": {
        "hargreaves": "Hargreaves (needs daily minimum and maximum)",
        "thornthwaite": "Thornthwaite (mean temperature)",
    },
}


class Question(InputError):
    """A file that can be read in more than one way. `option` names the ReadOptions field that settles it."""

    def __init__(
        self,
        message: str,
        option: str,
        choices: Mapping[str, str] | None = None,
        *,
        also: Sequence[str] = (),
        about: str = "",
    ) -> None:
        super().__init__(message)
        self.option = option
        #: Other options that will be needed too.
        self.also = tuple(also)
        #: For a question on columns or units: the name of the column that is in doubt.
        self.about = about
        self.choices = choices or CHOICES.get(option, {})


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
            return replace(self, columns={**self.columns, answer: question.about})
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
