"""The scenario wizard's window: its pages, and saving."""

from __future__ import annotations

import datetime as dt
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QTabWidget

from rothc_core.analysis.productivity import fit_productivity
from rothc_core.formats.files import check_name, reference_to, unused_path
from rothc_core.formats.outline import Outline, tables
from rothc_core.formats.scenario.building import Loader, build, build_part
from rothc_core.formats.scenario.file import read_outline, write_outline
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.notices import Kind, Notice
from rothc_core.inputs.options import FULL_CENTURY
from rothc_core.inputs.problems import InputError, located
from rothc_core.inputs.scenario import Scenario
from rothc_core.models.century_full.diary import diary_of
from rothc_core.models.century_full.setting import Lacking, site_values
from rothc_core.workspace.folders import Workspace
from rothc_core.workspace.stored_run import measured_path

from ..state.attached_points import untie
from ..state.session import Session
from ..widgets import entry
from ..widgets.banner import Banner
from ..widgets.century import ask_lacking, say_fit
from ..widgets.controls import STRETCH, button, column, guarded
from ..widgets.document import Document, State
from ..widgets.messages import may_overwrite
from ..widgets.properties import setup
from ..widgets.task import wait_for
from . import draft
from .editing import Editing
from .options import AdvancedPage
from .page import Page
from .period_page import PeriodPage
from .review_page import ReviewPage
from .start_page import StartPage

_FEW_PERIODS = 5  # a scenario with more opens on its review


def _build_patiently(parent: Document, place: str, table: Outline, load: Loader) -> None:
    wait_for(parent, "Reading the input files…", lambda _: build_part(place, table, load))


class Wizard(Document):
    kind, noun, help_page = "scenario", "Scenario", "scenarios.md"
    is_an_input = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, 1080, 690)
        self.editing = Editing(session)
        self.scenario: Scenario | None = None
        self._file_notices: tuple[Notice, ...] = ()
        self.start_page, self.period_page, self.review_page, self.advanced_page = (
            StartPage(self.editing),
            PeriodPage(self.editing),
            ReviewPage(self.editing),
            AdvancedPage(self.editing),
        )
        self.tabs, self.notices = setup(QTabWidget(), accessibleName="Steps"), Banner(most_lines=3)
        for number, page in enumerate(
            (self.start_page, self.period_page, self.review_page, self.advanced_page), 1
        ):
            page.setContentsMargins(10, 10, 10, 10)
            page.edited.connect(self.edit)
            page.said.connect(self.banner.say)
            page.period_wanted.connect(self.show_period)
            page.wanted.connect(partial(self.show_page, page))
            self.tabs.addTab(
                page, f"&{number}  {page.title}" if page is not self.advanced_page else "&Advanced"
            )
        self._continue = button(
            "Save and &Continue", self, self._save_and_continue, tip="Save, then go on to the next period."
        )
        self.lay_out(
            column((self.tabs, 1), self.notices),
            *self.history_buttons,
            STRETCH,
            self._continue,
            button("&Save", self, self._save_and_review),
            button("Save and &Run", self, self._save_and_run, icon="run"),
            above=(self.disk_banner,),
        )
        crops = self.advanced_page.options.crops
        crops.fit_wanted.connect(guarded(self, self._fit_to_yields))
        crops.library_wanted.connect(lambda: session.request("library", "century"))
        self.tabs.currentChanged.connect(self.show_state)
        session.changed.connect(self._files_changed)

    def _files_changed(self) -> None:
        """The scaling to a measured total rests on the weather and management files."""
        if self.state:
            self.page.show_factors()

    @property
    def page(self) -> Page:
        return self.tabs.currentWidget()  # type: ignore[return-value]

    def blank(self, outline: Outline | None = None, name: str = "") -> State:
        usual = draft.blank(dt.date.today().year) | draft.usual_options(self.session.workspace)
        return {"name": name, "outline": outline or usual}

    def read(self, path: Path) -> State:
        outline, self._file_notices = read_outline(path)
        name = path.stem if path.suffix.lower() == ".toml" else unused_path(path.with_suffix(".toml")).stem
        if path.suffix.lower() != ".toml":
            self._file_notices += (
                Kind.READING.note("Saving makes a .toml scenario beside it; the .set file stays as it is."),
            )
        return {"name": name, "outline": outline}

    def start(self, path: Path | None, state: State | None = None, *, unsaved: bool = False) -> None:
        super().start(path, state, unsaved=unsaved)
        if len(draft.periods(self.state["outline"])) > _FEW_PERIODS:
            self.show_page(self.review_page)
        elif path is None:
            self.start_page.go_to("name")

    def recover(self, kept: dict[str, Any]) -> None:
        self.editing.home = Workspace(Path(kept["workspace"])).folder("scenario")
        super().recover(kept)

    def show_state(self) -> None:
        self.editing.state, self.editing.path = self.state, self.path
        self.page.refresh()
        self.notices.show_notices(self._file_notices)
        self._continue.setVisible(self.page in (self.start_page, self.period_page))

    def show_page(self, page: Page) -> None:
        self.tabs.setCurrentWidget(page)
        self.show_state()

    def show_period(self, index: int) -> None:
        """Go to a period; -1 is the start."""
        self.period_page.open(max(0, index))
        self.show_page(self.period_page if index >= 0 else self.start_page)
        self.page.go_to("years")

    def _go_to(self, place: str, field: str | None) -> None:
        section, _, number = place.partition(" ")
        if section == "period":
            has_equilibrium = draft.method(self.state["outline"]) == "equilibrium"
            is_on_show = number == "1" and not has_equilibrium and self.page is self.start_page
            self.show_period(-1 if is_on_show else int(number) - 1)
        elif section in ("", "start") and field not in self.advanced_page.start.controls:
            self.show_page(self.start_page)
        elif section == "override":
            self.show_page(self.review_page)
        else:
            self.show_page(self.advanced_page)
        self.page.go_to(field)

    def validate(self) -> None:
        self.review_page.settle_override()
        outline, load = self.state["outline"], Loader(self.editing.folder)
        place = ""
        try:
            try:
                check_name(self.state["name"])
            except InputError as error:
                raise InputError(f"Output name: {error}", field="name") from None
            entry.checked("first_year", outline.get("first_year"))
            if self.state.get("measured_start"):
                entry.checked("total_t_ha", outline.get("start", {}).get("total_t_ha"))
            for place, table in list(tables(outline))[1:]:
                with located(place):
                    for key, value in table.items():
                        if key in FIELDS and not isinstance(value, list) and not place.startswith("override"):
                            entry.checked(key, value)
                _build_patiently(self, place, table, load)
        except InputError as error:
            self._go_to(place, error.field)
            error.args = (str(error)[0].upper() + str(error)[1:],)
            raise
        self.scenario = build(outline, load)
        if self.scenario.options.model == FULL_CENTURY and self.scenario.periods:
            self._ask_what_century_lacks(self.scenario)

    def _set_for_century(self, values: Outline) -> None:
        outline = self.state["outline"]
        settings = outline.get("century_full", {}) | values
        self.edit({**self.state, "outline": {**outline, "century_full": settings}})

    def _ask_what_century_lacks(self, scenario: Scenario) -> None:
        """Without an answer it can still be saved."""
        try:
            diary_of(scenario)
            site_values(scenario)
        except Lacking as lacking:
            if answers := ask_lacking(self, lacking):
                self._set_for_century(answers)
                self.validate()
        except InputError:  # running it will say why it cannot
            return

    def _fit_to_yields(self) -> None:
        self.validate()
        scenario = self.scenario
        assert scenario is not None
        found = wait_for(
            self, "Fitting to the yields…", lambda progress: fit_productivity(scenario, progress)
        )
        self._set_for_century({"productivity": found.factors})
        say_fit(self.banner, found)

    def may_close(self) -> bool:
        guarded(self, self.review_page.settle_override)()
        return not self.review_page.years.text().strip() and super().may_close()

    def destination(self, *, new_name: bool) -> Path | None:
        path = self.editing.named_path()
        return path if path == self.path or may_overwrite(self, path) else None

    def write(self, path: Path) -> None:
        outline, points = self.state["outline"], self.editing.points()
        if points and points != measured_path(self.editing.file(outline.get("measured")), path):
            outline = {**outline, "measured": reference_to(points, self.editing.folder)}
        write_outline(outline, path)
        if path != self.path or self.state.get("points_chosen"):
            untie(self.session, path)
        self._file_notices = ()
        self.edit(draft.updated(self.state, {"outline": outline, "points_chosen": None}))

    def save(self, *, new_name: bool = False) -> bool:
        if (saved := super().save(new_name=new_name)) and self.scenario:
            self.show_state()
            self.notices.show_notices(self.scenario.doubts())
        return saved

    def _save_and_continue(self) -> None:
        count = len(draft.periods(self.state["outline"]))
        if self.page is self.period_page and self.period_page.index == count:
            self.page.go_to("years")
            raise InputError("Enter this period's number of years. If there are no more periods, press Save.")
        if self.save():
            # Without an equilibrium, the start page was the first period's too.
            first = 0 if draft.method(self.state["outline"]) == "equilibrium" else 1
            self.show_period(self.period_page.index + 1 if self.page is self.period_page else first)

    def _save_and_review(self) -> None:
        if self.save():
            self.tabs.setCurrentWidget(self.review_page)
            self.notices.show_notices(self.scenario.doubts() if self.scenario else ())

    def _save_and_run(self) -> None:
        if self.save():
            self.session.request("run", [self.path], True)
