"""The experiment window: the sheets on one page, and calibration and results on the other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QTabWidget

from rothc_core.analysis.experiment.calibration import calibrate
from rothc_core.analysis.experiment.panels import role_labels, summary_text
from rothc_core.analysis.experiment.result import ExperimentResult, calibration_scenarios, value_label
from rothc_core.analysis.productivity import fit_productivity
from rothc_core.analysis.study import Study, subject_of_experiment
from rothc_core.formats import figure as figures
from rothc_core.formats.answers import Answers
from rothc_core.formats.experiment import outline as outlines
from rothc_core.formats.experiment.building import Sheets
from rothc_core.formats.experiment.file import read_outline, write_outline
from rothc_core.formats.experiment.outline import SOURCES
from rothc_core.formats.files import resolve, safe_name
from rothc_core.formats.history.library import library_files
from rothc_core.formats.plain_toml import updated
from rothc_core.inputs.experiment import START
from rothc_core.inputs.options import FOR_NEW_FILES, FULL_CENTURY
from rothc_core.inputs.problems import InputError, listing
from rothc_core.models.century_full.setting import Lacking
from rothc_core.workspace.recognise import sources_in

from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.century import ask_lacking, say_fit
from ..widgets.controls import STRETCH, action, button, column, guarded, holder, label, row
from ..widgets.document import Document, State
from ..widgets.form import Form
from ..widgets.properties import setup
from ..widgets.study_exports import study_actions
from ..widgets.task import is_busy, wait_for
from ..widgets.window import ask_file_name, dropped_files
from . import exports
from .calibration import CalibrationPart, chosen_to_fit
from .outcome import Outcome, assess
from .settings import ModelPart, ProjectionPart
from .sheets_page import SheetPart, with_file
from .views import Views

_PAUSE_MS = 300  # in typing, after which the experiment is run again
_NOT_RUN = ("description", "view", "fit", "leave_one_out")


class ExperimentWindow(Document):
    """Its state is the experiment's outline, with every file named in full."""

    kind, noun, help_page = "experiment", "Experiment", "experiments.md"
    is_an_input = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, 1240, 700)
        self.setAcceptDrops(True)
        self.outcome, self._sheets = Outcome(), Sheets(session.workspace.folder("experiment"))
        self._ran: State | None = None
        self._model: str | None = None
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(guarded(self, self.refresh))
        session.changed.connect(self._files_changed)
        self.about = Form()
        self.about.add("description", hint="Such as: Askov straw experiment")
        self.about.edited.connect(lambda name, value: self.edit(updated(self.state, {name: value}), name))
        self.sheets = {source: SheetPart(session, source) for source in SOURCES}
        self.calibration, self.model, self.projection = (
            CalibrationPart(),
            ModelPart(),
            ProjectionPart(session),
        )
        self.views = Views()
        self._parts = [*self.sheets.values(), self.calibration, self.model, self.projection]
        for part in (*self._parts, self.views.plots):
            part.edited.connect(self.edit)
        for source, part in self.sheets.items():
            part.dropped.connect(partial(self._dropped, source))
            part.said.connect(lambda text: self.banner.say(text, "warning"))
        self.calibration.wanted.connect(guarded(self, self.calibrate))
        self.calibration.crops.fit_wanted.connect(guarded(self, self._fit_to_yields))
        self.calibration.crops.library_wanted.connect(lambda: session.request("library", "century"))
        self.views.plots.scenario_wanted.connect(lambda plot: guarded(self, partial(self._keep_plot, plot))())
        self.summary, self.notices = label(scale=1.0), Banner(most_lines=4)
        self._go_on = button("See the &results", self, self._show_results, icon="graph")
        self.pages, self.tools = (
            setup(QTabWidget(), accessibleName="Steps"),
            setup(QTabWidget(), accessibleName="Tools"),
        )
        self._lay_out()

    def _lay_out(self) -> None:
        cards = row(*((part, 1) for part in self.sheets.values()))
        self.pages.addTab(
            holder(column(self.about, (cards, 1), row(STRETCH, self._go_on), margin=10)), "&1  Sheets"
        )
        for part, title in (
            (self.calibration, "Calibrate"),
            (self.model, "Model and start"),
            (self.projection, "Projection"),
        ):
            self.tools.addTab(part, title)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.addWidget(self.tools)
        splitter.addWidget(holder(column((self.views, 1), self.summary)))
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([380, 820])
        self.pages.addTab(holder(column(splitter, margin=6)), "&2  Results")
        export, menu = QPushButton("E&xport", autoDefault=False), QMenu(self)
        for name, text in (("time", "Figure of the &treatments…"), ("one_to_one", "Figure of &1:1…")):
            menu.addAction(action(text, self, partial(self._export_figure, name)))
        menu.addSeparator()
        for name, (text, _) in exports.TABLES.items():
            menu.addAction(action(text, self, partial(self._export_table, name)))
        menu.addSeparator()
        menu.addActions([*study_actions(self, self._study), action("Se&nd as a project…", self, self.send)])
        export.setMenu(menu)
        self.lay_out(
            column((self.pages, 1), self.notices),
            *self.history_buttons,
            export,
            STRETCH,
            button("&Save", self, self.save),
            button("Save &As…", self, lambda: self.save(new_name=True)),
            above=(self.disk_banner,),
        )

    # The file

    def blank(self) -> State:
        return outlines.blank() | FOR_NEW_FILES

    def read(self, path: Path) -> State:
        return outlines.with_references(read_outline(path), lambda name: str(resolve(path.parent, name)))

    def start(self, path: Path | None, state: State | None = None, *, unsaved: bool = False) -> None:
        self._sheets = Sheets(path.parent) if path else self._sheets
        super().start(path, state, unsaved=unsaved)
        view, self._model = self.state.get("view", {}), self.state.get("model")
        self.views.every_month.setChecked(view.get("every_month", False))
        self.views.go_to(view.get("tab", ""))
        if outlines.references(self.state):
            self.refresh()
            self.pages.setCurrentIndex(int(self.outcome.are_sheets_ready and view.get("tab") != "sheets"))

    def validate(self) -> None:
        try:
            outlines.check_shape(self.state)
        except InputError as error:
            self._go_to(error.field)
            raise

    def destination(self, *, new_name: bool) -> Path | None:
        if self.path and not new_name:
            return self.path
        history = self.sheets["history"].file_in_use
        named = self.state.get("description") or (history.stem if history else "")
        suggested = f"{self.path.stem} 2" if self.path else safe_name(named)
        return ask_file_name(self, self.session, self.kind, ".toml", suggested)

    def _view(self) -> dict[str, object]:
        tab = self.views.current if self.pages.currentIndex() else "sheets"
        return self.state.get("view", {}) | {"tab": tab, "every_month": self.views.every_month.isChecked()}

    def write(self, path: Path) -> None:
        write_outline({**self.state, "view": self._view()}, self._sheets, path)

    def finish_typing(self) -> None:
        self.views.plots.sheet.finish_typing()

    # Editing and running

    def show_state(self) -> None:
        self.about.show_values({"description": self.state.get("description", "")})
        for part in (*self._parts, self.views.plots):
            part.show_outline(self.state)
        self._soon.start(_PAUSE_MS if self.is_typing else 0)

    def _files_changed(self) -> None:
        self._ran = None
        if self.state and not self._soon.isActive():
            self._soon.start(0)

    def refresh(self) -> None:
        """Run it, unless nothing that bears on the result has changed."""
        if is_busy():
            self._soon.start(100)
            return
        self._soon.stop()
        state = self.state
        if (wanted := {key: value for key, value in state.items() if key not in _NOT_RUN}) == self._ran:
            return
        library = self._sheets.library(state)
        files = [*map(Path, outlines.references(state)), *library_files(library)]
        for path in files:
            self.session.follow(path)
        self.session.await_release(files)
        self._ran, outcome = (
            None,
            Outcome(problem=InputError("The run was cancelled. Change anything to run it again.")),
        )
        try:
            outcome = wait_for(
                self,
                "Running the experiment…",
                lambda progress: assess(self._sheets, state, self.path, progress),
            )
            self._ran = wanted
        finally:
            self._show_outcome(outcome)
        is_new_choice, self._model = state.get("model") != self._model, state.get("model")
        if (
            is_new_choice
            and isinstance(outcome.problem, Lacking)
            and (answers := ask_lacking(self, outcome.problem))
        ):
            self.edit(outlines.with_values(self.state, "century_full", answers))

    def _show_outcome(self, outcome: Outcome) -> None:
        self.outcome, result = outcome, outcome.result
        for part in self._parts:
            part.show_outcome(outcome)
        self.views.show_outcome(outcome)
        self._go_on.setEnabled(outcome.are_sheets_ready)
        self.summary.setText(_summary(result) if result else "")
        waiting = [
            SOURCES[source].lower() for source, status in outcome.sheets.items() if not status.is_ready
        ]
        if result:
            self.notices.show_notices(result.notices)
        elif outcome.problem:
            self.notices.say(str(outcome.problem), "error")
        else:
            self.notices.say(f"Still to be given, or answered for, under Sheets: {listing(waiting)}.")

    def _show_results(self) -> None:
        self.pages.setCurrentIndex(1)

    def _go_to(self, field: str | None) -> None:
        for part in (self.model, self.projection):
            if field and part.go_to(field):
                self._show_results()
                self.tools.setCurrentWidget(part)
                return

    def result(self) -> ExperimentResult:
        """As the experiment now is."""
        self.finish_typing()
        self.refresh()
        if self.outcome.result is None:
            self._go_to(self.outcome.problem.field if self.outcome.problem else None)
            raise InputError("There is no result yet. The message above says why.")
        return self.outcome.result

    def calibrate(self) -> None:
        experiment, names = self.result().experiment, chosen_to_fit(self.state)
        in_turn = bool(self.state.get("leave_one_out"))
        found = wait_for(
            self,
            "Calibrating…",
            lambda progress: calibrate(experiment, names, leave_one_out=in_turn, progress=progress),
        )
        self.edit(outlines.with_fitted(self.state, found.fitted))
        self.refresh()

    def _fit_to_yields(self) -> None:
        experiment = self.result().experiment
        found = wait_for(
            self,
            "Fitting to the yields…",
            lambda progress: fit_productivity(calibration_scenarios(experiment), progress),
        )
        self.edit(outlines.with_values(self.state, "century_full", {"productivity": found.factors}))
        self.refresh()
        say_fit(self.banner, found)

    # Files that are dropped

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        dropped_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self._dropped(None, dropped_files(event))

    def _dropped(self, source: str | None, paths: list[Path]) -> None:
        """Later, so that the program that they came from is not kept waiting."""
        QTimer.singleShot(0, self, guarded(self, partial(self.take_files, paths, source)))

    def take_files(
        self, paths: Sequence[Path], source: str | None = None, answers: Mapping[str, Answers] | None = None
    ) -> None:
        """Each goes where its columns say.

        One that does not say goes to `source`, or to the one sheet that is lacking.
        """
        state, unknown = self.state, list[Path]()
        for path in paths:
            found = wait_for(self, f"Reading {path.name}…", partial(_sources_in, path))
            if len(found) > 1:  # a workbook fills what is empty, and what it was dropped on
                found = [each for each in found if each not in state or each == source] or found
            elif source and len(paths) == 1 and (not found or found[0] in state):
                found = [source]
            unknown += [] if found else [path]
            for each in found:
                state = with_file(state, each, path, (answers or {}).get(each))
        if len(unknown) == len(lacking := [each for each in SOURCES if each not in state]) == 1:
            state = with_file(state, lacking[0], path := unknown.pop(), (answers or {}).get(lacking[0]))
        self.edit(state)
        self.pages.setCurrentIndex(0)
        if unknown:
            raise InputError(
                f"It is not clear what {listing(each.name for each in unknown)} holds. Drop it on its own "
                "box."
            )

    # Exports

    def _export_table(self, name: str) -> None:
        if path := exports.export_table(self, self.session, self.result(), name):
            self.banner.say(f"Saved as {path}.", "good")

    def _export_figure(self, kind: str) -> None:
        self.result()
        path, view = self.saved_file("A figure is drawn from the saved experiment."), self._view()
        outline = figures.outline_for([path], every_month=view["every_month"] or None)
        sizes = {key: value for key, value in view.items() if key in figures.DESIGN_KEYS}
        self.session.request("figure", figures.with_settings(outline, {"figure_kind": kind, **sizes}))

    def _study(self) -> Study:
        result = self.result()
        described = replace(result.experiment, description=self.state.get("description", ""), path=self.path)
        return Study([subject_of_experiment(replace(result, experiment=described), "1")])

    def _keep_plot(self, plot: str) -> None:
        if path := exports.keep_plot(self, self.session, self.result(), plot):
            self.banner.say(f"Saved as the scenario {path.name}, and run. The main window lists it.", "good")


def _sources_in(path: Path, _: object) -> list[str]:
    return sources_in(path)


def _summary(result: ExperimentResult) -> str:
    values = result.fitted.values if result.fitted else {}
    fitted = [
        f"{value_label(name).lower()} {value:.4g}"
        for name, value in values.items()
        if not name.startswith(START)
    ]
    fitted += ["each plot's start"] if len(fitted) < len(values) else []
    options = result.experiment.options
    if options.model == FULL_CENTURY and options.century_full.productivity:
        fitted = ["productivity, to the yields"]
    first = f"Fitted: {', '.join(fitted)}." if fitted else "Not calibrated: the inputs are as entered."
    return f"{first}\n{'.   '.join(summary_text(result, role) for role in role_labels(result))}."
