"""What input can leave open, and the answers on offer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .glossary import FIELDS
from .problems import InputError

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
    "across": {"plots": "Yes: each is a plot or a treatment", "no": "No"},
    "missing_density": {
        "nearest": "That plot's own, from the nearest date",
        "estimate": "An estimate from the carbon (Manrique and Jones 1991)",
    },
    "pet_method": {
        "hargreaves": "Hargreaves (needs daily minimum and maximum)",
        "thornthwaite": "Thornthwaite (mean temperature)",
    },
}


class Question(InputError):
    """Input that can be taken in more than one way. `option` names the field that settles it: one of
    ReadOptions, of a field history's Assumptions, or of an Experiment.
    """

    def __init__(
        self,
        message: str,
        option: str,
        choices: Mapping[str, str] | None = None,
        *,
        also: Sequence[str] = (),
        about: str = "",
        of_header: bool = False,
    ) -> None:
        super().__init__(message)
        self.option = option
        #: Other options that will be needed too.
        self.also = tuple(also)
        #: What is in doubt: a column, for a question on columns or units; else a header or a crop's name.
        self.about = about
        #: It asks which column a header is, and not which header a column has.
        self.of_header = of_header
        declared = FIELDS[option].choices if option in FIELDS else None
        self.choices = choices or declared or CHOICES.get(option, {})
