"""How far an experiment's outline gets: what each sheet holds or still asks, and the result if there is
one.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rothc_core.analysis.experiment.result import ExperimentResult, run_experiment
from rothc_core.analysis.experiment.trial import plot_settings
from rothc_core.analysis.history.carbon import history_carbon
from rothc_core.formats.experiment.building import Sheets
from rothc_core.formats.experiment.outline import READING_KEYS, SOURCES
from rothc_core.formats.outline import Outline
from rothc_core.formats.tables import Layout
from rothc_core.formats.tables.plots import possible_treatments
from rothc_core.inputs.experiment import Plot
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.problems import InputError, counted, listing, span_text
from rothc_core.inputs.questions import Question

from ..editors.reading import history_questions, offers, open_questions
from ..state.waiting import Progress
from ..widgets.questions import Asked

#: Answers that are asked for beside a sheet, but are the whole experiment's.
SHARED_ANSWERS = ("depth_cm", "clay_percent", "missing_weather")


@dataclass
class Status:
    """Of one sheet."""

    summary: str = ""
    asked: list[Asked] = field(default_factory=list)
    problem: str = ""
    #: What the file itself answers.
    said: dict[str, Any] = field(default_factory=dict)

    @property
    def is_ready(self) -> bool:
        return bool(self.summary) and not self.problem and not any(each.is_open for each in self.asked)


@dataclass
class Outcome:
    sheets: dict[str, Status] = field(default_factory=lambda: {source: Status() for source in SOURCES})
    plots: dict[str, Plot] = field(default_factory=dict)
    #: The years of the field history, once it is read.
    years: range | None = None
    #: The depth of the soil samples, if all have the same.
    sampled_depth_cm: float | None = None
    result: ExperimentResult | None = None
    #: What is in the way, apart from anything that a sheet shows.
    problem: InputError | None = None

    @property
    def are_sheets_ready(self) -> bool:
        return all(each.is_ready for each in self.sheets.values())


class _Assessor:
    def __init__(self, sheets: Sheets, outline: Outline) -> None:
        self._sheets, self._outline, self.outcome = sheets, outline, Outcome()

    def _layout(self, source: str) -> Layout | None:
        with suppress(InputError):
            return self._sheets.layout(self._outline, source)
        return None

    def _report(self, source: str, error: InputError) -> None:
        status = self.outcome.sheets[source]
        if isinstance(error, Question) and (asked := open_questions(error, self._layout(source))):
            status.asked = asked + status.asked
        else:
            status.problem = str(error)

    def _history(self, status: Status) -> None:
        history = self._sheets.history(self._outline)
        self.outcome.years = history.years
        names = listing(filter(None, history.plots), 12)
        status.summary = f"{counted(len(history.plots), 'plot')}, {span_text(history.years)}. {names}"
        status.asked = history_questions(history) + offers(history.notices)
        status.said = {key: value for key, value in vars(history.assumptions).items() if value}
        with suppress(Question):
            history_carbon(history)

    def _samples(self, status: Status) -> None:
        samples = self._sheets.samples(self._outline)
        years = sorted({core.year for core in samples.cores})
        cores, plots = counted(len(samples.cores), "core"), counted(len(samples.plots()), "plot")
        status.summary = f"{cores} from {plots}, in {listing(years, 12)}."
        if depth_cm := samples.only_depth_cm:
            self.outcome.sampled_depth_cm = depth_cm
            status.summary += f" They are of 0-{depth_cm:g} cm."
        status.asked = offers(samples.notices)

    def _weather(self, status: Status) -> None:
        record = self._sheets.record(self._outline)
        years = range(int(record.months["year"].min()), int(record.months["year"].max()) + 1)
        status.summary = f"Monthly weather of {span_text(years)}." if record.dated else "One repeating year."
        status.asked = offers(record.notices)

    def _offer_treatments(self) -> None:
        layouts = {source: self._layout(source) for source in ("samples", "history")}
        if any(layout and "treatment" in layout for layout in layouts.values()):
            return
        for source, layout in layouts.items():
            if layout and self.outcome.sheets[source].summary and (headers := possible_treatments(layout)):
                choices = {"": "None: each plot is its own"} | {header: header for header in headers}
                question = Question("", "columns", choices, about="treatment")
                self.outcome.sheets[source].asked.append(Asked(question, is_open=False, usual=""))
                return

    def _offer_soil(self) -> None:
        """A weather file may be another site's, so the soil that it brings is put on show."""
        status = self.outcome.sheets["samples"]
        if status.summary and self.outcome.sheets["weather"].summary:
            status.said = dict(self._sheets.record(self._outline).soil)
            if any(core.clay_percent is not None for core in self._sheets.samples(self._outline).cores):
                status.said.pop("clay_percent", None)
            if lent := [
                FIELDS[key].label.lower()
                for key in SHARED_ANSWERS
                if key in status.said and key not in self._outline
            ]:
                status.summary += f" From the weather file, so check: {listing(lent)}."
            status.asked += [
                Asked(Question("", key), is_open=False) for key in SHARED_ANSWERS if key in status.said
            ]

    def assess(self, path: Path | None, progress: Progress | None) -> Outcome:
        outcome, outline = self.outcome, self._outline
        for source, look in (
            ("history", self._history),
            ("samples", self._samples),
            ("weather", self._weather),
        ):
            try:
                if outline.get(source, {}).get("file"):
                    look(outcome.sheets[source])
            except InputError as error:
                self._report(source, error)
        self._offer_treatments()
        self._offer_soil()
        for source, status in outcome.sheets.items():
            if status.summary and (layout := self._layout(source)) and len(layout.grid.sheets) > 1:
                status.summary = f'Sheet "{layout.grid.sheet}": {status.summary}'
        try:
            if outcome.sheets["samples"].is_ready and outcome.sheets["weather"].is_ready:
                self._sheets.soil(outline)
            if outcome.are_sheets_ready:
                experiment = self._sheets.build(outline, path)
                outcome.plots = plot_settings(experiment)
                outcome.result = run_experiment(experiment, progress)
        except Question as question:
            self._report(
                question.source or ("samples" if question.option in READING_KEYS else "weather"), question
            )
        except InputError as error:
            outcome.problem = error
        return outcome


def assess(sheets: Sheets, outline: Outline, path: Path | None, progress: Progress | None = None) -> Outcome:
    """It touches no widget, so it can run on another thread."""
    return _Assessor(sheets, outline).assess(path, progress)
