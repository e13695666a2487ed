"""The original program's `.set` scenario: its answers to a series of prompts, one a line.

The layout is worked out from real files, all of one shape. What those do not bear out is warned of,
and any other shape is refused.
"""

from __future__ import annotations

from collections import deque
from pathlib import Path

from ...inputs.glossary import MAX_PERIODS, check
from ...inputs.notices import Kind, Notice, unique
from ...inputs.problems import InputError, counted, located
from ..files import resolve
from ..outline import FORMAT_VERSION, Outline
from ..tables import cells as parse
from ..tables.text import TextFile

_RATIOS = {1: 1.44, 2: 0.67, 3: 0.25}


class _Answers:
    def __init__(self, file: TextFile) -> None:
        self.path, self.notices = file.path, list(file.notices)
        self._left = deque((n, text.strip()) for n, text in enumerate(file.lines(), 1) if text.strip())
        self.place = file.path.name

    def text(self, what: str) -> str:
        if not self._left:
            raise InputError(
                f"{self.path.name} ends where {what} should follow. It is incomplete; make it again."
            )
        line, text = self._left.popleft()
        self.place = f"{self.path.name}, line {line}"
        return text

    def number(self, name: str, what: str) -> float:
        text = self.text(what)
        with located(self.place):
            return check(name, parse.number(text, "comma" if "," in text else "point"))

    def choice(self, what: str, *allowed: int) -> int:
        text = self.text(what)
        if (value := text.removesuffix(".0")) not in map(str, allowed):
            raise InputError(
                f'{self.place}: "{text[:30]}" stands where {" or ".join(map(str, allowed))} '
                f"belongs ({what}). "
                "Only .set files that start from equilibrium and have the usual shape can be read; "
                "build this scenario with Create Scenario."
            )
        return int(value)

    def expect(self, *answers: int) -> None:
        for answer in answers:
            self.choice("a fixed answer", answer)

    def file(self, folder: str, what: str) -> str:
        name = self.text(what).strip("'\"")
        name += "" if name.lower().endswith(".dat") else ".dat"
        usual = f"../{folder}/{name}"
        beside = not resolve(self.path.parent, usual).exists() and resolve(self.path.parent, name).exists()
        return name if beside else usual

    def ratio(self) -> float:
        code = self.choice("the DPM/RPM choice", *_RATIOS)
        if code == 3:
            self.inferred("DPM/RPM choice 3 is taken as 0.25 (woodland)")
        return _RATIOS[code]

    def inferred(self, what: str) -> None:
        text = f"{self.path.name}: {what}. No known file bears that out; compare with the original's output."
        self.notices.append(Kind.ASSUMPTION.warning(text))


def read_set(path: Path, encoding: str | None = None) -> tuple[Outline, tuple[Notice, ...]]:
    answers = _Answers(TextFile(path, encoding, limit_mb=10))
    name, weather = answers.text("the output name"), answers.file("weather", "the weather file")
    answers.choice("the kind of run; 2 is equilibrium", 2)
    initial = [answers.number("dpm_t_ha", "a starting pool") for _ in range(4)]
    iom = answers.number("iom_t_ha", "IOM")
    initial += [answers.number("dpm_age_years", "a starting age") for _ in range(4)]
    if any(initial):
        answers.inferred(
            "the numbers around IOM are taken as starting pools and ages, which an equilibrium forgets"
        )
    start = {"method": "equilibrium", "weather": weather, "dpm_rpm_ratio": answers.ratio()}
    start |= {"management": answers.file("landman", "the land management file"), "iom_t_ha": iom}
    answers.expect(2, 1)
    outline: Outline = {"format_version": FORMAT_VERSION, "description": name, "first_year": 1860}
    periods: list[Outline] = []
    while answers.choice("2 to go on or 3 to stop", 2, 3) == 2:
        if len(periods) == MAX_PERIODS:
            raise InputError(
                f"{answers.place}: a scenario may have {MAX_PERIODS:,} periods at most. Shorten it."
            )
        if answers.choice("1 for the same weather or 2 for new", 1, 2) == 1:
            answers.expect(2, 1)
        else:
            answers.expect(2)
            weather = answers.file("weather", "the weather file")
            answers.expect(1)
        if not periods:
            answers.expect(2, 2)
        period: Outline = {"weather": weather, "dpm_rpm_ratio": answers.ratio()}
        period["management"] = answers.file("landman", "the land management file")
        if not periods:
            outline["first_year"] = answers.number("first_year", "the start year")
        answers.expect(1)
        period["years"] = answers.number("years", "the number of years")
        if monthly := answers.number("monthly_years", "the years of monthly output"):
            period["monthly_years"] = monthly
        if period["years"] != 1 or monthly:
            answers.inferred(
                "the two numbers that end a period are taken as its years and its years of monthly output"
            )
        periods.append(period)
    outline |= {"start": start, "period": periods, "rothc": {"turn_of_year": "reset"}}
    years = sum(period["years"] for period in periods)
    understood = (
        f"{path.name} is read as an equilibrium with IOM {iom:g} t C/ha, then {counted(years, 'year')} from "
        f"{outline['first_year']} in {counted(len(periods), 'period')}, with the moisture deficit reset "
        "each January as in the original."
    )
    return outline, unique([*answers.notices, Kind.ASSUMPTION.note(understood)])
