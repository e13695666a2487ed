"""What goes back to the user when input is wrong (an error) or doubtful (a notice)."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the cure.

    `field` and `row`, where known, let an editor go to the offending cell.
    """

    def __init__(self, message: str, *, field: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.row = row


@dataclass(frozen=True)
class Notice:
    """Something to know about a result. A warning casts doubt on it; other notices inform."""

    text: str
    warning: bool = False

    def __str__(self) -> str:
        return f"{'Warning' if self.warning else 'Note'}: {self.text}"


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if place and not str(error).startswith(place):
            error.args = (f"{place}: {error}",)
        raise


def unique(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each notice once, warnings first."""
    return tuple(sorted(dict.fromkeys(notices), key=lambda notice: not notice.warning))


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and a count of the rest."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for a misspelt word."""
    known = list(known)
    close = difflib.get_close_matches(word.lower(), known, n=1)
    return f'Did you mean "{close[0]}"?' if close else f"Use one of: {', '.join(known)}."
