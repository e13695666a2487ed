"""The cells of a field history that hold words: the fate of straw, tillage, and months."""

from __future__ import annotations

import re

from ...inputs.glossary import FIELDS, check
from ...inputs.problems import InputError
from ...inputs.study_fields import MONTH_FIELDS
from ..tables import cells as parse

_WORDS = {
    "straw": {
        "returned": "return(ed)?|retain(ed)?|incorp(orated)?|chopped|left|mulch(ed)?|ploughedin|plowedin",
        "removed": "removed?|removal|baled?|export(ed)?|harvested|sold|carted|burn(t|ed)",
    },
    "tillage": {
        "conventional": "conv(entional)?(till(age)?)?|ct|(mou?ldboard)?(plough|plow)(ed|ing)?|inversion",
        "reduced": "(reduced|min(imum|imal)?|shallow|strip)(till(age)?)?|rt|mt|noninversion|chisel",
        "none": "none|no|(no|zero)till(age)?|nt|zt|directdrill(ed|ing)?|directseed(ed|ing)",
    },
}
#: The columns that `word_value` is for.
WORDED = (*_WORDS, "sown", "harvested", "amendment_month", "nitrogen_month")
_MONTH_NUMBER = re.compile(r"[0-9]{1,2}(\.0)?")


def word_value(name: str, text: str, *, header: str = "", date_order: str | None = None) -> str | int | None:
    """A cell's value; None if it is empty. Under a header such as "Straw removed", yes and no will do."""
    if name in MONTH_FIELDS:
        return None if parse.is_missing(text) else _month(name, text, date_order)
    word = parse.squash(text).removeprefix(name)
    if found := next((key for key, pattern in _WORDS[name].items() if re.fullmatch(pattern, word)), None):
        return found
    if parse.is_missing(text):
        return None
    headed = [key for key, pattern in _WORDS[name].items() if re.search(pattern, parse.squash(header))]
    if name == "straw" and len(headed) == 1 and parse.is_flag(text):
        return headed[0] if parse.flag(text) else next(key for key in _WORDS[name] if key != headed[0])
    raise InputError(
        f'{FIELDS[name].label} cannot be "{text[:30]}". Write {" or ".join(_WORDS[name])}.', field=name
    )


def _month(name: str, text: str, date_order: str | None) -> int:
    if _MONTH_NUMBER.fullmatch(text):
        return int(check(name, float(text)))
    named = list(filter(None, map(parse.month_name, re.findall(r"[^\W\d]+", text))))
    if len(named) == 1:
        return named[0]
    if (text.count(".") == 2 or not parse.is_number(text)) and (
        month := parse.moment(text, date_order).month
    ):
        return month
    raise InputError(f'"{text[:30]}" is not a month. Write its name, its number or a date.', field=name)
