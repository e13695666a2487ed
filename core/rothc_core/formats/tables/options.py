"""Questions that a file can raise, and the answers to them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...inputs.glossary import FIELDS, Checked
from ...inputs.notices import Notice
from ...inputs.problems import InputError

CHOICES: dict[str, Mapping[str, str]] = {
    "decimal": {"point": "Decimal point: 1,234.5", "comma": "Decimal comma: 1.234,5"},
    "date_order": {"day-first": "Day first: 31/01/2024", "month-first": "Month first: 01/31/2024"},
    "two_digit_years": {"recent": "The last hundred years", "1900s": "1900 to 1999", "2000s": "2000 to 2099"},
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
        self, message: str, option: str, choices: Mapping[str, str] | None = None, *, also: Sequence[str] = ()
    ) -> None:
        super().__init__(message)
        self.option = option
        #: Other options that will be needed too.
        self.also = tuple(also)
        self.choices = choices or CHOICES.get(option, {})


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Checked):
    """Answers for a file that does not say. `columns` maps a header to a column name, or to "" to
    ignore it.
    """

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    two_digit_years: str | None = None
    evaporation: str | None = None
    pet_method: str | None = None
    latitude_deg: float | None = None
    clay_percent: float | None = None
    depth_cm: float | None = None
    iom_t_ha: float | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, choices in CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise InputError(f"{name} must be one of {', '.join(choices)}.")

    def general(self) -> ReadOptions:
        """Without the answers that can only be about one particular file."""
        return replace(self, sheet=None, columns={}, units={})

    def prefer(self, name: str, found: float | None, notices: list[Notice]) -> float | None:
        """The answer given for a number, else the file's own. Says so where they differ."""
        given = getattr(self, name)
        if None not in (given, found) and given != found:
            field = FIELDS[name]
            notices.append(
                Notice(f"{field.label}: {field.amount(given)} is used in place of the file's {found:g}.")
            )
        return found if given is None else given
