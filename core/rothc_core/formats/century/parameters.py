"""A `.100` file: lines of a value and a name, in one entry or in several."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ...inputs.century.units import Parameters, declared
from ...inputs.problems import InputError, listing
from ..tables.text import TextFile

T = TypeVar("T", bound=Parameters)
#: CENTURY's name for a parameter; for a tuple, a list of them. Names joined by + are summed.
Names = str | Sequence["Names"]
_NAME = re.compile(r"""["']?\s*([A-Za-z]\w*)\s*(\([\d\s,]*\))?""")


def lines_of(path: Path) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor comments."""
    for number, line in enumerate(TextFile(path, limit_mb=20).lines(), 1):
        if (line := line.strip()) and not line.startswith(("#", "*")):
            yield number, line


def number_in(word: str) -> float | None:
    """As Fortran reads it; None if it is no number."""
    if not re.fullmatch(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?,?", word):
        return None
    value = float(word.rstrip(",").lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def _first_word(line: str) -> tuple[str, str]:
    """And the rest. A value may touch its name's quote."""
    word = re.split(r"""[\s"']""", line, maxsplit=1)[0]
    return word, line[len(word) :].strip()


class _Line(NamedTuple):
    value: float
    number: int


@dataclass
class Entry:
    """The parameters under one heading."""

    path: Path
    code: str
    lines: dict[str, list[_Line]] = field(default_factory=dict)
    #: The first line that could not be read, which matters only if the entry is used.
    fault: str = ""

    def add(self, number: int, line: str) -> None:
        word, rest = _first_word(line)
        value, name = number_in(word), _NAME.match(rest)
        if value is None or name is None:
            self.fault = self.fault or (
                f'{self.path.name}, line {number}: "{line[:40]}" is not a number and a name. Write it like '
                "this, with a decimal point: 0.25 'SAND'"
            )
        else:
            key = re.sub(r"\s", "", name[1] + (name[2] or "")).upper()
            self.lines.setdefault(key, []).append(_Line(value, number))

    def _found(self, name: str) -> list[_Line]:
        """A name that stands once may lack its index."""
        return self.lines.get(name) or self.lines.get(name.partition("(")[0], [])

    def __contains__(self, name: str) -> bool:
        return bool(self._found(name))

    def _line(self, name: str) -> _Line:
        if self.fault:
            raise InputError(self.fault)
        if not (found := self._found(name)):
            where = f"{self.path.name}, {self.code}," if self.code else self.path.name
            raise InputError(
                f"{where} has no {name}. Add that line. Files of versions before 4.7 lack some parameters "
                "and give others another meaning, so bring the whole file up to date."
            )
        if len({each.value for each in found}) > 1:
            raise InputError(
                f"{self.path.name}, lines {listing(each.number for each in found)}: {name} is given more "
                "than once. Correct the names."
            )
        return found[0]

    def __getitem__(self, name: str) -> float:
        return sum(self._line(part).value for part in name.split("+"))

    def place(self, name: str) -> str:
        name = name.partition("+")[0]
        return f"{self.path.name}, line {self._line(name).number} ({name})"

    def refuse_unless(self, name: str, allowed: Sequence[float], what: str) -> None:
        """For a parameter that turns on something that is not simulated. It may be absent."""
        if name in self and self[name] not in allowed:
            raise not_simulated(self.place(name), what, f"Set it to {allowed[0]:g}")

    def make(self, kind: type[T], names: Mapping[str, Names], **others: Any) -> T:
        """One of our values, from the parameters that `names` gives for its fields."""

        def value(key: str, name: Names) -> Any:
            if not isinstance(name, str):
                return tuple(value(key, each) for each in name)
            number = self[name]
            try:
                return declared(kind)[key].check(number)
            except InputError as error:
                raise InputError(f"{self.place(name)}: {error}") from None

        values = {key: value(key, name) for key, name in names.items()}
        try:
            return kind(**values, **others)
        except InputError as error:
            name = names.get(error.field or "", "")
            while not isinstance(name, str):
                name = name[0]
            raise InputError(f"{self.place(name) if name else self.path.name}: {error}") from None


def not_simulated(place: str, what: str, cure: str) -> InputError:
    return InputError(f"{place}: this program does not simulate {what}. {cure}, or run CENTURY itself.")


def _is_heading(line: str) -> bool:
    """A code may be a number, but is then not followed by a quoted name alone."""
    word, rest = _first_word(line)
    is_named = re.fullmatch(r"""["'][\w(), ]+["']""", rest) is not None
    return number_in(word.replace(",", ".")) is None and not is_named


def read_entry(path: Path) -> Entry:
    """A site's file, or the fixed parameters: a title, then values."""
    entry = Entry(path, "")
    for number, line in lines_of(path):
        if entry.lines or not _is_heading(line):
            entry.add(number, line)
    return entry


def read_entries(path: Path) -> dict[str, Entry]:
    """A library's entries by their codes, in capitals. As in CENTURY, the first of a code counts."""
    entries: dict[str, Entry] = {}
    entry = Entry(path, "")
    for number, line in lines_of(path):
        if _is_heading(line):
            entry = Entry(path, line.split()[0].upper())
            entries.setdefault(entry.code, entry)
        else:
            entry.add(number, line)
    return entries


def each(pattern: str, count: int, first: int = 1) -> list[str]:
    """A name for each of so many numbers, which take the place of #."""
    return [pattern.replace("#", str(number)) for number in range(first, first + count)]
