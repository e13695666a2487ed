"""What the tools beside the graph share."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.overlays import Overlay
from rothc_core.formats.files import stamp
from rothc_core.inputs.measurements import Measurements
from rothc_core.inputs.notices import Notice, unique
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Scenario
from rothc_core.workspace.folders import short_name

from ...state.session import Session
from ...widgets.banner import Banner
from ...widgets.controls import Choice
from ...widgets.running import keep_scenario
from ..contents import Contents


class Tool(QWidget):
    """Works on one of the drawn results, its `subject`."""

    title: str
    icon: str
    #: The button's text, with its mnemonic, and what it is for.
    text: str
    purpose: str
    #: Whether results other than the subject, such as a baseline, enter into it.
    uses_others = False

    #: Series to show over the graph, and whether they are to stand alone in its place.
    overlaid = Signal(object, bool)
    #: It has tied other measurements to a result.
    tied = Signal()
    #: It has saved and run a scenario, which gave this result file.
    kept = Signal(object)

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__()
        self.session, self.contents = session, contents
        self.subject = Path()
        self.banner = Banner(most_lines=8)
        self.notices: tuple[Notice, ...] = ()
        #: How a figure can make again what it has drawn: its [tool] table, with any baseline's file.
        self.recipe: dict[str, Any] = {}

    def basis(self, subject: Path) -> list[object]:
        """The state of all that its outcome rests on. When this changes, the tool starts afresh."""
        results = (
            [subject, *self.contents.paths(), *self.session.workspace.files("graph")]
            if self.uses_others
            else [subject]
        )
        state: list[object] = [list(self.contents.lines)] if self.uses_others else []
        for path in dict.fromkeys(results):
            with suppress(InputError):
                measured = self.contents.measured_path(path)
                state.append(
                    (path, stamp(path), self.contents.is_stale(path), measured, measured and stamp(measured))
                )
        return state

    def refresh(self) -> None:
        """Start afresh: the subject, or something that it depends on, has changed."""
        raise NotImplementedError

    def overlay(self, found: Overlay | None = None, **recipe: Any) -> None:
        """Draw what it has found, and say what to know about that; or draw nothing."""
        self.recipe = {key: value for key, value in recipe.items() if value is not None}
        if found:
            self.say(found.notices)
        self.overlaid.emit(found.series if found else (), bool(found and found.alone))

    def say(self, notices: Iterable[Notice] = ()) -> None:
        self.notices = unique(notices)
        self.banner.show_notices(
            each for each in self.notices if each.warning or each not in self.contents.said
        )

    def show_problem(self, error: InputError) -> None:
        self.say()
        self.banner.say(str(error), "error")

    def scenario(self, result: Path | None = None) -> Scenario:
        """The scenario behind a result, which must still give that result."""
        run = self.contents.run(result or self.subject)
        scenario = run.scenario()
        self.contents.require_current(run.path)
        return scenario

    def measurements(self) -> Measurements:
        measured = self.contents.measurements(self.subject)
        if not measured or not measured.points:
            raise InputError(
                "This result has no measurements. Press Add point, or choose a file under Measurements."
            )
        return measured

    def offer_baselines(self, choice: Choice, none: str = "") -> None:
        """List the workspace's other results, suggesting the last baseline used for this one."""
        drawn = [path for path in self.contents.paths() if path != self.subject and path.exists()]
        others = [
            path
            for path in dict.fromkeys([*drawn, *self.session.workspace.files("graph")])
            if path != self.subject
        ]
        choice.offer(({None: none} if none else {}) | {path: short_name(path) for path in others})
        last = self.contents.baselines.get(self.subject)
        choice.choose(last if last in others else None if none else next(iter(drawn), None))

    def baseline_in(self, choice: Choice) -> Path | None:
        """The chosen baseline, which the other tools will suggest too."""
        self.contents.baselines[self.subject] = choice.key
        return choice.key

    def keep(self, scenario: Scenario, suffix: str, notices: Iterable[Notice] = ()) -> None:
        """Save a scenario that the tool made, with the subject's measurements, and run it."""
        scenario = replace(scenario, measured=self.contents.measured_path(self.subject))
        result = keep_scenario(
            self, self.session, scenario, f"{short_name(self.subject)} {suffix}", tuple(notices)
        )
        self.kept.emit(result)
