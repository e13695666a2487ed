"""What a `.sch` file says: a header, then blocks of years with their events."""

from __future__ import annotations

import re
from collections import deque
from pathlib import Path
from typing import NamedTuple

from ...inputs.glossary import MAX_YEARS, check
from ...inputs.problems import InputError, located
from .options import LIBRARIES
from .parameters import lines_of, not_simulated, number_in

FLAGS = ("PLTM", "FRST", "LAST", "SENM", "TFST", "TLST")
_NOT_SIMULATED = {"FIRE": "fire", "TREM": "tree removal"}
#: The header's switches that must be off, in their order after the line on CO2. Older files have fewer.
_SWITCHES = ("a shift of pH", "soil warming", "scaled nitrogen inputs", "scaled additions", "scaled climate")


class Word(NamedTuple):
    text: str
    #: Where it stands, for a message.
    place: str


class Event(NamedTuple):
    """The year counts from 1 within its block's cycle."""

    year: int
    month: int
    kind: str
    option: str
    place: str


class Block(NamedTuple):
    years: range
    cycle_years: int
    #: From when on it asks for every month's results, if it does.
    monthly_from: int | None
    #: M for means, S for random rain, F for a file from its start, C to carry on in it.
    weather: Word
    weather_file: Word | None
    events: list[Event]


class ScheduleText(NamedTuple):
    site: Word
    co2_years: tuple[float, float] | None
    is_forest: bool
    first_plant: Word
    blocks: list[Block]


class _Reader:
    def __init__(self, path: Path) -> None:
        self._name, self._lines = path.name, deque(lines_of(path))
        self.place = path.name

    def __bool__(self) -> bool:
        return bool(self._lines)

    def peek(self) -> str:
        return self._lines[0][1] if self._lines else ""

    def line(self, what: str) -> str:
        if not self._lines:
            raise InputError(f"{self._name} ends where {what} should be. Complete it.")
        number, line = self._lines.popleft()
        self.place = f"{self._name}, line {number}"
        return line

    def word(self, what: str) -> Word:
        return Word(self.line(what).split()[0], self.place)

    def number(self, what: str) -> float:
        word = self.word(what)
        if (value := number_in(word.text)) is None:
            raise InputError(
                f'{word.place}: "{word.text[:30]}" stands where {what} should be. Enter a number there; is '
                "a line missing?"
            )
        return value

    def year(self, what: str) -> int:
        value = self.number(what)
        with located(self.place):
            return check("year", value)

    def insist_off(self, what: str) -> None:
        if self.number(f"the switch for {what}") > 0:
            raise not_simulated(self.place, what, "Turn it off with 0")


def _co2_years(reader: _Reader) -> tuple[float, float] | None:
    if reader.number("the switch for CO2") <= 0:
        return None
    first, last, *_ = [*map(number_in, reader.line("the years of the CO2 change").split()), None]
    if first is None or last is None or first > last:
        raise InputError(f"{reader.place}: give the first and the last year of the change in CO2.")
    return first, last


def _plant(reader: _Reader, kind: str) -> Word | None:
    """Its line may be blank, or have the label alone."""
    if reader.peek().lower().startswith("year month"):
        return None
    word = reader.word(f"the initial {kind}")
    return None if word.text.lower() == "initial" else word


def _system(reader: _Reader) -> tuple[bool, Word]:
    """The switches up to the system, and its first plant."""
    for what in _SWITCHES:
        if "initial system" not in reader.peek().lower():
            reader.insist_off(what)
    system, place = reader.number("the initial system"), reader.place
    if system == 3:
        raise not_simulated(place, "savanna", "Choose 1 for crops and grass or 2 for forest")
    if system not in (1, 2):
        raise InputError(
            f"{place}: the initial system cannot be {system:g}. Choose 1 for crops and grass or 2 for forest."
        )
    crop, tree = _plant(reader, "crop"), _plant(reader, "tree")
    if not (plant := (tree or crop) if system == 2 else crop):
        raise InputError(
            f"{place}: the system has no initial {'tree' if system == 2 else 'crop'}. Name one below it."
        )
    if reader.peek().lower().startswith("year"):
        reader.line("the heading of the events")
    return system == 2, plant


def _event(reader: _Reader, line: str, cycle_years: int) -> Event:
    place = reader.place
    if not (
        found := re.fullmatch(r"([0-9]{1,6})\s+([0-9]{1,3})\s+([A-Za-z]+)(?:\s+([^\s#]+))?(\s.*)?", line)
    ):
        raise InputError(
            f'{place}: "{line[:40]}" is not an event. Write its year, month and name, as in "1 8 HARV G", '
            "and end "
            "each block with -999 -999 X."
        )
    year, month, kind, option = int(found[1]), int(found[2]), found[3].upper(), found[4] or ""
    if kind in _NOT_SIMULATED:
        raise not_simulated(place, f"{_NOT_SIMULATED[kind]} ({kind})", "Remove the event")
    if kind not in (*FLAGS, *LIBRARIES, "EROD"):
        raise InputError(
            f"{place}: {kind} is not an event. Use one of: {', '.join([*LIBRARIES, *FLAGS, 'EROD'])}."
        )
    if not 1 <= month <= 12:
        raise InputError(
            f"{place}: there is no month {month}. Give 1 to 12; DayCent's schedules, by day, cannot be run."
        )
    if not 1 <= year <= cycle_years:
        raise InputError(
            f"{place}: the block repeats after year {cycle_years}, so it has no year {year}. Correct one of "
            "them."
        )
    if "," in line.partition("#")[0].rstrip(", ") and kind != "EROD":
        raise InputError(f"{place}: this looks like several events on one line. Give each a line of its own.")
    if kind not in FLAGS and not option:
        option = reader.word(f"the option of {kind}").text
    return Event(year, month, kind, option, place)


def _block(reader: _Reader, first_year: int) -> Block:
    reader.number("a block's number")
    last_year = reader.year("the block's last year")
    if last_year < first_year:
        raise InputError(
            f"{reader.place}: the block begins in {first_year}, so it cannot end in {last_year}. Correct "
            "that year."
        )
    cycle_years = reader.number("the number of years after which the block repeats")
    if cycle_years < 1 or cycle_years % 1:
        raise InputError(
            f"{reader.place}: a block cannot repeat after {cycle_years:g} years. Enter a whole number from 1."
        )
    output_from = reader.number("the first year of output")
    reader.number("the month of output")
    monthly_from = int(output_from) if reader.number("the interval of output") <= 1 else None
    weather = reader.word("the weather choice")
    if (choice := weather.text.upper()) not in ("M", "S", "F", "C"):
        raise InputError(
            f'{weather.place}: the weather choice cannot be "{weather.text[:30]}". Enter M, S, F or C.'
        )
    file = Word(reader.line("the weather file's name"), reader.place) if choice == "F" else None
    events = []
    while not (line := reader.line("-999 -999 X")).startswith("-999"):
        events.append(_event(reader, line, int(cycle_years)))
    return Block(
        range(first_year, last_year + 1),
        int(cycle_years),
        monthly_from,
        weather._replace(text=choice),
        file,
        events,
    )


def read_schedule_text(path: Path) -> ScheduleText:
    reader = _Reader(path)
    first_year, last_year = reader.year("the starting year"), reader.year("the last year")
    if not 0 <= last_year - first_year < MAX_YEARS:
        raise InputError(
            f"{reader.place}: {first_year} to {last_year} is not a run of 1 to {MAX_YEARS:,} years. Correct "
            "the years."
        )
    site = reader.word("the site file's name")
    reader.insist_off("labelling with carbon isotopes")
    reader.number("the labelling year")
    if reader.number("the switch for a microcosm") >= 0:
        raise not_simulated(reader.place, "a microcosm", "Turn it off with -1")
    co2_years = _co2_years(reader)
    is_forest, plant = _system(reader)
    blocks: list[Block] = []
    while (year := blocks[-1].years.stop if blocks else first_year) <= last_year:
        if not reader:
            raise InputError(
                f"{path.name} runs until {last_year}, but has no block for {year}. Add one, or end the run "
                "earlier."
            )
        block = _block(reader, year)
        blocks.append(block._replace(years=range(year, min(block.years.stop, last_year + 1))))
    return ScheduleText(site, co2_years, is_forest, plant, blocks)
