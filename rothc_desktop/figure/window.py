"""The figure editor: its tabs on the left, and on the right the figure as it will be printed."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QSplitter, QTabWidget

from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.study import Study
from rothc_core.formats import figure as figures
from rothc_core.formats.files import safe_name, unused_path
from rothc_core.inputs.figure import PRESETS, Design
from rothc_core.inputs.problems import InputError
from rothc_core.output.figure.saving import FILE_KINDS, write_figure
from rothc_core.output.workbook import write_table
from rothc_core.workspace.folders import is_result

from ..state.session import Session
from ..widgets import entry
from ..widgets.banner import Banner
from ..widgets.controls import STRETCH, action, button, column, holder, label, row
from ..widgets.document import Document, State
from ..widgets.messages import export_path
from ..widgets.properties import setup
from ..widgets.running import run_again
from ..widgets.study_exports import copy_figure, say_saved, study_actions
from ..widgets.task import wait_for
from ..widgets.window import ask_file_name
from .axes import AxesTab
from .content import ContentTab
from .page import PageTab
from .series import SeriesTab
from .view import FigureView

_PAUSE_MS = 300  # in typing, after which the figure is drawn again
#: A new figure starts with these as the last export had them.
_REMEMBERED = (
    "width_mm",
    "height_mm",
    "dpi",
    "monochrome",
    "font",
    "font_size_pt",
    "line_width_pt",
    "carbon_unit",
)


class FigureWindow(Document):
    """Its state is the figure's outline, with every file named in full."""

    kind, noun, help_page = "figure", "Figure", "figures.md"
    is_an_input = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, 1200, 700)
        self.view, self.tabs = FigureView(session), setup(QTabWidget(), accessibleName="Settings")
        self.view.drawn.connect(self._show_outcome)
        self.content, self.series, self.axes, self.page = (
            ContentTab(session),
            SeriesTab(),
            AxesTab(),
            PageTab(),
        )
        self._tabs = {
            "Content": self.content,
            "Series": self.series,
            "Titles and axes": self.axes,
            "Page": self.page,
        }
        for title, tab in self._tabs.items():
            self.tabs.addTab(tab, title)
            tab.edited.connect(self.edit)
        self.monochrome, self.size_note = QCheckBox("&Black and white"), label(faint=True)
        self.monochrome.clicked.connect(lambda on: self._set({"monochrome": on}))
        self.stale = Banner(button("Run a&gain", self, self._run_again))
        self.notices = Banner(most_lines=3)
        self._lay_out()

    def _lay_out(self) -> None:
        presets = [
            button(text, self, partial(self._set, values))
            for text, values in PRESETS.values()
            if "width_mm" in values
        ]
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.addWidget(self.tabs)
        right = column(
            row(*presets, self.monochrome, STRETCH), self.stale, (self.view, 1), self.size_note, self.notices
        )
        splitter.addWidget(holder(right))
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([350, 820])
        more, menu = QPushButton("&More", autoDefault=False), QMenu(self)
        menu.addAction(
            action("Copy the &figure", self, lambda: copy_figure(self, self._study(), self._design()))
        )
        menu.addAction(action("Its &data as CSV or Excel…", self, self._export_data))
        menu.addSeparator()
        menu.addActions(study_actions(self, self._study, self._design))
        menu.addAction(action("&Send as a project…", self, self.send))
        more.setMenu(menu)
        self._not_for_maps = menu.actions()[1:]
        self.lay_out(
            splitter,
            *self.history_buttons,
            button("&Export…", self, self._export, icon="export", tip="As PDF, SVG, PNG or TIFF."),
            more,
            STRETCH,
            button("&Save", self, self.save, tip="Keep it in the workspace, where it follows its results."),
            button("Save &As…", self, lambda: self.save(new_name=True)),
            above=(self.disk_banner,),
        )

    # The file

    def blank(self, outline: State | None = None) -> State:
        """What is asked for in `outline` goes before what is remembered."""
        kept = {}
        for name in _REMEMBERED:
            with suppress(InputError):
                kept[name] = entry.checked(
                    name, entry.parse(name, str(self.session.settings.value(f"figure/{name}", ""))) or None
                )
        outline = outline or figures.outline_for([])
        return figures.with_settings(
            outline, {name: value for name, value in kept.items() if name not in outline}
        )

    def read(self, path: Path) -> State:
        return figures.read_figure(path)

    def validate(self) -> None:
        self._design()

    def _name(self) -> str:
        study = self.view.outcome.study
        return (
            self.path.stem
            if self.path
            else safe_name(
                self.state.get("figure_title") or (study.title if study and study.drawn else "Figure")
            )
        )

    def destination(self, *, new_name: bool) -> Path | None:
        if self.path and not new_name:
            return self.path
        suggested = unused_path(self.session.workspace.folder(self.kind) / f"{self._name()}.toml")
        return ask_file_name(self, self.session, self.kind, ".toml", suggested.stem)

    def write(self, path: Path) -> None:
        figures.write_figure_file(self.state, path)

    def may_close(self) -> bool:
        if may := super().may_close():
            self.view.stop()
        return may

    # Editing

    def _set(self, values: Mapping[str, Any]) -> None:
        self.edit(figures.with_settings(self.state, values))

    def show_state(self) -> None:
        self.monochrome.setChecked(self.state.get("monochrome", False))
        for tab in self._tabs.values():
            tab.show_outline(self.state)
        for each in self._not_for_maps:
            each.setVisible(not self.content.has_maps)
        self.view.show_outline(self.state, _PAUSE_MS if self.is_typing else 0)

    def _stale_results(self) -> list[Path]:
        stale = []
        for path in filter(is_result, (Path(source["file"]) for source in self.state.get("source", []))):
            with suppress(InputError):
                stale += [path] if self.session.stored(path)[1].stale else []
        return stale

    def _run_again(self) -> None:
        self.banner.say()
        run_again(self, self.session, self._stale_results())

    def _show_outcome(self) -> None:
        outcome = self.view.outcome
        for tab in self._tabs.values():
            tab.show_outcome(outcome)
        self.stale.say(
            "Inputs have changed since a drawn result was made." if self._stale_results() else "", "warning"
        )
        if outcome.study and outcome.design and (drawn := outcome.drawn):
            dpi = outcome.design.dpi
            pixels = " × ".join(f"{length / 25.4 * dpi:.0f}" for length in (drawn.width_mm, drawn.height_mm))
            self.size_note.setText(
                f"{drawn.width_mm:.0f} × {drawn.height_mm:.0f} mm. As PNG or TIFF, {pixels} pixels at {dpi} "
                "dpi."
            )
            self.notices.show_notices(
                [*drawn.notices, *(each for each in outcome.study.notices if each.warning)]
            )
        else:
            self.size_note.clear()
            self.notices.say(str(outcome.problem), "error" if self.state.get("source") else "note")

    # Exports, which are of the figure as it now is, whatever the preview has got to

    def _study(self) -> Study:
        state = self.state
        if not state.get("source"):
            raise InputError("The figure has no results yet. Press Add, under Content.")
        return wait_for(self, "Reading the results…", lambda _: self.view.studies.of(state))

    def _design(self) -> Design:
        try:
            return figures.design_of(self.state)
        except InputError as error:
            for tab in self._tabs.values():
                if tab.has(error.field):
                    self.tabs.setCurrentWidget(tab)
                    tab.go_to(error.field)
            raise

    def _export(self) -> None:
        study, design = self._study(), self._design()
        if path := export_path(self, self.session, "Export the figure", self._name(), FILE_KINDS):
            drawn = wait_for(
                self, "Exporting…", lambda _: write_figure(compose(study, design), design, path), writes=True
            )
            for name in _REMEMBERED:
                self.session.settings.setValue(f"figure/{name}", entry.shown(self.state.get(name)))
            say_saved(
                self, path, [*drawn.notices, *(each for each in study.notices if each.topic == "stale")]
            )

    def _export_data(self) -> None:
        study, design = self._study(), self._design()
        kinds = {".csv": "CSV", ".xlsx": "Excel workbook"}
        if path := export_path(self, self.session, "Export the figure's data", self._name(), kinds):
            notes = list(map(str, study.notices))
            wait_for(
                self,
                "Exporting…",
                lambda _: write_table(compose(study, design).table(), path, notes),
                writes=True,
            )
            say_saved(self, path, [each for each in study.notices if each.topic == "stale"])
