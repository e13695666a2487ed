"""Between what a user types and a value of the glossary."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QLocale

from rothc_core.formats.history.words import WORDED, word_value
from rothc_core.formats.tables import cells
from rothc_core.inputs.glossary import FIELDS, MONTHS, check
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.questions import Question
from rothc_core.inputs.study_fields import MONTH_FIELDS


def uses_decimal_comma() -> bool:
    return QLocale().decimalPoint() == ","


def parse(name: str, text: str, decimal: str | None = None) -> Any:
    """The number that text stands for, None if it is empty, and otherwise the text itself, to be mended.

    A point is always a decimal point unless `decimal` says otherwise, because that is how numbers are shown.
    """
    if FIELDS.get(name) is None or FIELDS[name].kind == "text":
        return text
    if not (text := text.strip()):
        return None
    try:
        if name in WORDED:
            return word_value(name, text)
        if FIELDS[name].kind == "choice":
            return _choice(name, text)
        if FIELDS[name].kind == "flag":
            value = cells.flag({"b": "bare", "c": "covered"}.get(text.lower(), text))
        elif name == "month" and (month := cells.month_name(text)):
            value = month
        else:
            value = cells.number(text, decimal or ("comma" if "," in text and uses_decimal_comma() else None))
    except InputError:
        return text
    return text if value != value else int(value) if value == int(value) and abs(value) < 1e15 else value


def _choice(name: str, text: str) -> str:
    """The choice whose name begins with the text, if just one does."""
    choices = (FIELDS[name].choices or {}).items()
    found = [
        key for key, words in choices if any(each.lower().startswith(text.lower()) for each in (key, words))
    ]
    return found[0] if len(found) == 1 else text


def shown(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else cells.exact(value)


def cell_text(name: str, value: Any) -> str:
    """As `shown`, but in words where that reads better, and without the last digits of long fractions."""
    if isinstance(value, str) and name in FIELDS:
        return (FIELDS[name].choices or {}).get(value, value)
    if isinstance(value, str) or value is None:
        return shown(value)
    if name in FIELDS and FIELDS[name].kind == "flag":
        no, yes = ("Bare", "Covered") if name == "covered" else ("No", "Yes")
        return yes if value else no
    return MONTHS[int(value) - 1] if name in MONTH_FIELDS and value in range(1, 13) else f"{value:.7g}"


def checked(name: str, value: Any) -> Any:
    """The valid value, or an InputError."""
    if isinstance(value, str) and FIELDS[name].kind not in ("text", "choice"):
        try:
            number = cells.flag(value) if FIELDS[name].kind == "flag" else cells.number(value)
        except InputError as error:
            cure = (
                " Write it with a decimal point, or without the comma." if isinstance(error, Question) else ""
            )
            raise InputError(f"{FIELDS[name].label}: {error}{cure}", field=name) from None
        value = None if number != number else number
    return check(name, value)


def complaint(name: str, value: Any) -> tuple[str, str]:
    """A tone ("error", "warning" or "") and the reason, for marking a value. An empty one is not marked."""
    if value is None or name not in FIELDS:
        return "", ""
    try:
        value = checked(name, value)
    except InputError as error:
        return "error", str(error)
    doubt = FIELDS[name].doubt(value) if FIELDS[name].kind == "number" else None
    return ("warning", doubt) if doubt else ("", "")
