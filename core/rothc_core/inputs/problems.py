"""What goes back to the user when input is wrong, and words for saying so."""

from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Input that cannot be used. The message names the place, the cause and the cure.

    `field` and `row`, where known, let an editor go to the offending cell.
    """

    def __init__(self, message: str, *, field: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.row = row
        #: The key of the value in its scenario file, if that is where the fault lies.
        self.key: str | None = None
        #: Which of an experiment's sheets it is about, if one.
        self.source: str | None = None


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        if place and not str(error).startswith(place):
            error.args = (f"{place}: {error}",)
        raise


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items, and a count of the rest."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def span_text(years: range) -> str:
    return str(years[0]) if len(years) == 1 else f"{years[0]}-{years[-1]}"


def years_text(years: Iterable[int]) -> str:
    """Such as "1951-1980, 1987"."""
    spans: list[range] = []
    for year in sorted(set(years)):
        if spans and spans[-1].stop == year:
            spans[-1] = range(spans[-1].start, year + 1)
        else:
            spans.append(range(year, year + 1))
    return listing(map(span_text, spans), 12)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for a misspelt word."""
    known = list(known)
    close = difflib.get_close_matches(word.lower(), known, n=1)
    return f'Did you mean "{close[0]}"?' if close else f"Use one of: {', '.join(known)}."
