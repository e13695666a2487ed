"""Opens the program's windows. Each is imported when first needed, which keeps the start quick."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtWidgets import QWidget

from rothc_core.formats.century.names import is_schedule, schedule_for
from rothc_core.formats.rasters.extra import require_extra
from rothc_core.formats.rasters.names import is_raster
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import is_experiment, is_figure, is_map, is_project

from ..state.session import Session, is_held
from ..widgets.controls import guarded
from ..widgets.document import Document
from ..widgets.messages import ask, file_to_open
from ..widgets.task import front_window, wait_for
from ..widgets.window import Window, ask_existing

if TYPE_CHECKING:
    from rothc_core.formats.answers import Answers
    from rothc_core.formats.outline import Outline

W = TypeVar("W", bound=Window)
_NOUNS = {
    "weather": "weather",
    "landman": "land management",
    "measured": "measurements",
    "scenario": "a scenario",
    "history": "a field history",
    "experiment": "an experiment",
    "figure": "a figure",
    "map": "a map",
}


def _editor(kind: str) -> Any:
    if kind == "experiment":
        from ..experiment.window import ExperimentWindow

        return ExperimentWindow
    if kind == "figure":
        from ..figure.window import FigureWindow

        return FigureWindow
    if kind == "map":
        require_extra()
        from ..maps.window import MapWindow

        return MapWindow
    if kind == "century":
        from ..editors.century_library import CenturyLibraryEditor

        return CenturyLibraryEditor
    if kind in ("history", "crops", "amendments"):
        from ..editors.history import HistoryEditor
        from ..editors.library import AmendmentsEditor, CropsEditor

        return {each.kind: each for each in (HistoryEditor, CropsEditor, AmendmentsEditor)}[kind]
    from ..editors.management import ManagementEditor
    from ..editors.measurements import MeasurementsEditor
    from ..editors.weather import WeatherEditor
    from ..wizard.window import Wizard

    return {each.kind: each for each in (WeatherEditor, ManagementEditor, MeasurementsEditor, Wizard)}[kind]


class Windows:
    def __init__(self, main: QWidget, session: Session, selected: Callable[[], Path | None]) -> None:
        self._main, self._session, self._selected = main, session, selected

    def _single(self, kind: type[W], **settings: Any) -> W:
        """The one window of a kind, opened if need be."""
        found = (
            each
            for each in self._session.windows
            if type(each) is kind and all(getattr(each, key) == value for key, value in settings.items())
        )
        window: Any = next(found, None) or kind(self._session, **settings)
        window.present()
        return window

    def new(self, kind: str, outline: Outline | None = None) -> None:
        editor = _editor(kind)(self._session)
        editor.start(None, editor.blank(outline) if outline else editor.blank(), unsaved=outline is not None)
        editor.present()

    def figure(self, outline: Outline | None = None) -> None:
        """A new figure. Until it is changed it is not worth asking about, since it can be had again."""
        editor = _editor("figure")(self._session)
        editor.start(None, editor.blank(outline))
        editor.present()

    def map(self, path: Path | None = None, layers: Sequence[Path] = ()) -> None:
        """A saved set-up; or a new one, with these files among its layers."""
        from ..maps.extra import ensure_extra

        ensure_extra(self._main)
        if path:
            self._edit(path, "map")
            return
        self.new("map")
        window: Any = self._session.windows[-1]
        if layers:
            guarded(window, lambda: window.take_files(layers))()

    def edit_existing(self, kind: str) -> None:
        if path := ask_existing(self._main, self._session, kind, f"Edit {_NOUNS[kind]}"):
            self.open(path, kind)

    def open(self, path: Path, kind: str | None = None) -> None:
        """Open any file in the window that suits it. One that needs questions answered goes to Import."""
        kind = kind or self._session.workspace.kind_of(path)
        if is_project(path):
            self._session.request("open_project", path)
        elif schedule := schedule_for(path):
            self.run_to_graph([schedule])
        elif is_raster(path):
            self.map(layers=[path])
        elif is_map(path) and not self._editing(path):
            self.map(path)
        elif kind == "output":
            from .report_window import ReportWindow

            ReportWindow(self._session, path).present()
        elif kind == "graph":
            self.graphs([path], add=True)
        elif editor := self._editing(path):
            editor.present()
        elif kind is None or (kind == "scenario" and path.suffix.lower() not in (".toml", ".set")):
            self.import_(path, kind)
        elif kind == "measured" and self._has_many_plots(path):
            self.import_(path, "samples")
        elif is_figure(path):
            self._edit(path, "figure")
        else:
            self._edit(path, "experiment" if kind == "scenario" and is_experiment(path) else kind)

    def _editing(self, path: Path) -> Document | None:
        return next((w for w in self._session.windows if isinstance(w, Document) and w.path == path), None)

    def _has_many_plots(self, path: Path) -> bool:
        from rothc_core.workspace.recognise import has_many_plots

        return self._session.read(has_many_plots, path)

    def library(self, kind: str) -> None:
        self.open(_editor(kind).file(self._session), kind)

    def edit_history(
        self, path: Path, answers: Answers | None = None, on_save: Callable[[Path], None] | None = None
    ) -> None:
        """Edit a history where it is, if that is the workspace and nothing else is said of it; else a
        copy.
        """
        is_plain = not set(answers or ()) - {"file"}
        if is_plain and self._session.workspace.kind_of(path) == "history":
            self.open(path)
            editor = self._editing(path)
        else:
            editor = _editor("history")(self._session)
            try:
                editor.bring_in(path, answers)
            except BaseException:
                editor.deleteLater()
                raise
            editor.present()
        if editor and on_save:
            editor.saved.connect(on_save)

    def experiment(self, paths: Sequence[Path], answers: Mapping[str, Answers] | None = None) -> None:
        """A new experiment, with these sheets."""
        self.new("experiment")
        window: Any = self._session.windows[-1]
        guarded(window, lambda: window.take_files(paths, answers=answers))()

    def open_all(self, paths: Sequence[Path]) -> None:
        """Files that were dropped. A history with soil samples, in two files or in one, is an experiment."""
        from rothc_core.workspace.recognise import are_an_experiment

        if all(map(is_raster, paths)):
            self.map(layers=paths)
        elif schedules := list(filter(is_schedule, paths)):  # any others are the files that they name
            self.run_to_graph(schedules)
        elif not any(map(is_project, paths)) and wait_for(
            self._main, "Reading…", lambda _: are_an_experiment(paths)
        ):
            self.experiment(paths)
        else:
            for path in paths:
                self._session.request("open_path", path)

    def _edit(self, path: Path, kind: str) -> None:
        editor = _editor(kind)(self._session)
        try:
            editor.start(path)
        except BaseException as error:
            editor.deleteLater()
            if (
                kind not in ("weather", "landman", "measured")
                or not isinstance(error, InputError)
                or not path.exists()
                or is_held(path)
            ):
                raise
            self.import_(path, kind)
        else:
            editor.present()

    def model_settings(self, path: Path) -> None:
        """Open a scenario on the settings of all the models."""
        self.open(path, "scenario")
        for wizard in self._session.windows:
            if isinstance(wizard, _editor("scenario")) and wizard.path == path:
                wizard.show_page(wizard.advanced_page)
                wizard.advanced_page.options.every_model.setChecked(True)

    def import_(
        self, path: Path | None = None, kind: str | None = None, known: dict[str, Any] | None = None
    ) -> None:
        from rothc_core.workspace.recognise import guess_kind

        from ..editors.importer import Importer

        is_for_a_window = kind and not path and self._session.windows
        parent = self._session.windows[-1] if is_for_a_window else self._main
        file = path or file_to_open(parent, "Import", self._session.last_folder())
        if file is None:
            return
        self._session.remember_folder(file)
        if is_project(file) or is_raster(file) or is_map(file) or schedule_for(file):
            self.open(file)
            return
        kind = kind or wait_for(parent, f"Reading {file.name}…", lambda _: guess_kind(file))
        if kind == "sites":
            self.batch(file)
        elif kind == "history":
            self.edit_history(file)
        elif kind == "samples" or (kind == "measured" and self._has_many_plots(file)):
            from ..editors.samples import SamplesImporter

            SamplesImporter(self._session, file, (known or {}).get("depth_cm")).present()
        elif kind == "graph" or file.suffix.lower() in (".toml", ".set"):
            self.open(file, "graph" if kind == "graph" else "scenario")
        else:
            Importer(self._session, file, kind, known or {}).present()

    def download_weather(self, known: dict[str, Any] | None = None) -> None:
        from ..editors.download import download_weather

        download_weather(front_window() or self._main, self._session, known or {})

    def run(self, paths: Sequence[Path] = (), at_once: bool = False) -> None:
        from ..runs.forward import ForwardDialog

        dialog, selected = self._single(ForwardDialog), self._selected()
        if paths or (selected and self._session.workspace.kind_of(selected) == "scenario"):
            dialog.choose(paths or [selected])  # type: ignore[list-item]
        if at_once:
            guarded(dialog, dialog.run)()

    def run_to_graph(self, paths: Sequence[Path]) -> None:
        from ..widgets.running import open_scenario, run_and_store

        self.graphs(
            [run_and_store(self._main, self._session, open_scenario(self._main, path))[1] for path in paths]
        )

    def inverse(self, radiocarbon: bool) -> None:
        from ..runs.inverse import InverseDialog

        self._single(InverseDialog, radiocarbon=radiocarbon)

    def graphs(self, results: Sequence[Path] = (), tool: str | None = None, *, add: bool = False) -> None:
        from ..graph.window import GraphWindow

        window = self._single(GraphWindow)
        if results:
            window.show_results(results, add=add)
        if tool:
            window.tools.open(tool, results[-1])

    def quick_start(self) -> None:
        from ..runs.quick_start import QuickStart

        self._single(QuickStart)

    def batch(self, sites: Path | None = None) -> None:
        from ..runs.batch import BatchDialog

        dialog, selected = self._single(BatchDialog), self._selected()
        if sites:
            dialog.sites.setText(str(sites))
        if (
            selected
            and dialog.scenario.path is None
            and self._session.workspace.kind_of(selected) == "scenario"
        ):
            dialog.scenario.show_path(selected)

    def help(self, page: str) -> None:
        from .help import HelpWindow

        self._single(HelpWindow).show_page(page)

    def offer_recovery(self) -> None:
        """Offer back the edits that a crash left unsaved."""
        recovery = self._session.recovery
        drafts = recovery.abandoned()
        if not drafts:
            return
        names = "\n".join(
            f"  {draft['noun']}: {Path(draft['path']).name if draft['path'] else 'new'}"
            for draft in drafts.values()
        )
        answer = ask(
            self._main,
            f"RothC Desktop did not close properly. These edits were not saved:\n\n{names}",
            ["&Restore them", "&Discard them", "Ask me &later"],
        )
        for file, draft in drafts.items() if answer != "Ask me later" else ():
            if answer == "Restore them":
                editor = _editor(draft["kind"])(self._session)
                editor.recover(draft)
                editor.present()
            recovery.drop(file)

    def close_all(self) -> bool:
        """Whether every window closed. Those with unsaved edits ask first, so that Cancel leaves the rest."""
        return all(
            window.close()
            for window in sorted(self._session.windows, key=lambda each: not each.isWindowModified())
        )
