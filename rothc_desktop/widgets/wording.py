"""Messages in the words of the screen. The core names some quantities by their keys in a scenario file."""

from __future__ import annotations

import re

from rothc_core.inputs.glossary import FIELDS

#: A word with underscores that is not quoted and not part of a file's name, since those are the user's own.
_KEY = re.compile(r"""(?<![\w"'/\\.-])[a-z][a-z0-9]*(?:_[a-z0-9]+)+(?![\w"/\\-]|\.\w| ?=)""")
_ASIDE = re.compile(r" \((\w+_\w+)\)")
_A_LIST = 3  # a line with this many keys is telling what may be written in a file


def _line_in_words(line: str) -> str:
    if len(_KEY.findall(line)) >= _A_LIST:
        return line
    line = _ASIDE.sub(lambda found: "" if found[1] in FIELDS else found[0], line)
    return _KEY.sub(lambda found: f'"{FIELDS[found[0]].label}"' if found[0] in FIELDS else found[0], line)


def in_words(text: str) -> str:
    """The text with each key replaced by the label that its box has."""
    return "\n".join(map(_line_in_words, text.split("\n")))
