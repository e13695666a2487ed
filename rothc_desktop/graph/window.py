"""The graph window."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter

from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.items import ITEMS
from rothc_core.analysis.study import Study
from rothc_core.formats.figure import design_of
from rothc_core.formats.outline import Outline
from rothc_core.inputs.figure import Design
from rothc_core.inputs.notices import Notice, of_runs
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import short_name
from rothc_core.workspace.studies import study_of

from ..state.session import Session
from ..widgets import theme
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.controls import STRETCH, action, button, column, guarded, holder
from ..widgets.running import run_again
from ..widgets.study_exports import copy_figure, study_actions
from ..widgets.table_exports import copy_table
from ..widgets.task import wait_for
from ..widgets.window import Window
from . import export
from .contents import Contents, Line
from .points import add_point
from .sources import Sources
from .tools.panel import ToolPanel

_HINT = "Select results and items on the left, then press Draw."
_NO_RESULTS = "There are no results yet. Run a scenario first, with Run model > Carbon Model."


class GraphWindow(Window):
    help_page = "graphs.md"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Graphs", 1280, 690)
        self.contents = Contents(session)
        self._base, self._drawn = Graph(), list[Line]()
        self._notices: tuple[Notice, ...] = ()
        self._overlay: Sequence[Series] = ()
        self._alone = False
        self.sources, self.canvas = Sources(session, self.contents), Canvas(_HINT, interactive=True)
        self.sources.activated.connect(guarded(self, self.draw))
        self.sources.stacked.setChecked(self.contents.stacked)
        self.sources.stacked.clicked.connect(self._view_changed)
        self.sources.scale.activated.connect(self._view_changed)
        self.canvas.legend.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        remove = action("&Remove from the graph", self.canvas.legend, self._remove_selected, "Del")
        remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.canvas.legend.addAction(remove)
        self.canvas.legend.setToolTip("Right-click a series to remove it.")
        self.addActions(
            [
                action("Zoom in", self, lambda: self.canvas.zoom(0.8), "Ctrl+="),
                action("Zoom out", self, lambda: self.canvas.zoom(1.25), "Ctrl+-"),
            ]
        )
        self.stale, self.notices = Banner(button("Run a&gain", self, self.run_stale)), Banner(most_lines=3)
        self.tools = ToolPanel(session, self.contents)
        self.tools.overlaid.connect(self._show_overlay)
        self.tools.tied.connect(self.redraw)
        self.tools.kept.connect(self._show_kept)
        self.splitter = QSplitter(childrenCollapsible=False)
        for part in (self.sources, holder(column(self.stale, (self.canvas, 1), self.notices)), self.tools):
            self.splitter.addWidget(part)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setHandleWidth(8)
        self.splitter.setSizes([240, 660, 370])
        self.lay_out(
            self.splitter,
            button("&Draw", self, self.draw, tip="Add the ticked items of the selected results."),
            button(
                "Clea&r graph", self, self.clear, tip="Remove every series. The original calls it Refresh."
            ),
            button("&Add point…", self, self._add_point, icon="measured"),
            button(
                "Reset &zoom",
                self,
                self.canvas.reset_zoom,
                icon="zoom",
                tip="The wheel zooms, and dragging moves the view.",
            ),
            STRETCH,
            self._export_button(),
            above=(self.tools.bar,),
        )
        session.changed.connect(self._files_changed)
        self._files_changed()
        self.sources.files.setFocus()

    def _export_button(self) -> QPushButton:
        menu = QMenu(self)
        menu.addActions(
            [
                action("&Figure for print…", self, lambda: self.session.request("figure", self._figure())),
                action("Data as &CSV…", self, partial(self._export_data, "csv")),
                action(
                    "Data as CSV with semicolons and &decimal commas…",
                    self,
                    partial(self._export_data, "semicolons"),
                ),
                action("Data as an &Excel workbook…", self, partial(self._export_data, "xlsx")),
                action("Copy da&ta", self, self._copy_data),
                action("Copy f&igure", self, lambda: copy_figure(self, self._study(), self._design())),
            ]
        )
        menu.addSeparator()
        menu.addActions(study_actions(self, self._study, self._design))
        made = QPushButton(theme.icon("export"), "&Export", autoDefault=False)
        made.setMenu(menu)
        return made

    def _files_changed(self) -> None:
        self.sources.list_files()
        self.canvas.chart.placeholder = _HINT if self.sources.files.topLevelItemCount() else _NO_RESULTS
        self.redraw()

    def redraw(self) -> None:
        """Bring everything into line with `contents`."""
        items = dict.fromkeys(line.item for line in self.contents.lines)
        self.contents.scale_item = self.contents.scale_item if self.contents.scale_item in items else None
        self.sources.scale.offer(
            {None: "Everything", **{item: f"{ITEMS[item].label}, from 0" for item in items}}
        )
        self.sources.scale.choose(self.contents.scale_item)
        self._base, self._drawn, notices = self.contents.graph()
        self._notices, self.contents.said = of_runs(notices), set().union(*notices.values())
        self.contents.remember()
        paths = list(dict.fromkeys(map(self.contents.path, self._drawn)))
        self.stale.say(
            "Inputs have changed since a drawn result was made."
            if any(map(self.contents.is_stale, paths))
            else "",
            "warning",
        )
        self.notices.show_notices(self._notices)
        self.tools.show_runs(paths)
        self._show_overlay(self._overlay, self._alone)

    def _show_overlay(self, series: Sequence[Series], alone: bool) -> None:
        """Show a tool's series over the graph or, if `alone`, in its place."""
        self._overlay, self._alone = series, alone and bool(series)
        self.canvas.show_graph(
            Graph(series) if self._alone else replace(self._base, series=[*self._base.series, *series])
        )

    def show_results(self, paths: Sequence[Path], *, add: bool = False) -> None:
        """Draw the total carbon of these results."""
        if not add:
            self.contents.lines = []
        for path in paths:
            self.contents.add(path, "total_t_ha")
        self.sources.list_files(list(paths))
        self.redraw()
        self.canvas.reset_zoom()

    def _show_kept(self, result: Path) -> None:
        self.show_results([result], add=True)
        self.banner.say(f"Saved as the scenario {short_name(result)}, and added to the graph.", "good")

    def draw(self) -> None:
        self.banner.say()
        paths, items = self.sources.selected(), self.sources.ticked()
        available = {path: self.contents.run(path).items() for path in paths}
        if not paths or not items:
            raise InputError(
                "Select a result and tick at least one item."
                if self.sources.files.topLevelItemCount()
                else _NO_RESULTS
            )
        for path in paths:
            for item in filter(available[path].__contains__, items):
                self.contents.add(path, item, every_month=self.sources.every_month.isChecked())
        self.redraw()
        self.canvas.reset_zoom()

    def clear(self) -> None:
        self.banner.say()
        self.contents.lines = []
        self.redraw()

    def run_stale(self) -> None:
        stale = [path for path in self.contents.paths() if path.exists() and self.contents.is_stale(path)]
        run_again(self, self.session, stale)

    def _view_changed(self) -> None:
        self.contents.stacked, self.contents.scale_item = (
            self.sources.stacked.isChecked(),
            self.sources.scale.key,
        )
        self.redraw()
        self.canvas.reset_zoom()

    def _remove_selected(self) -> None:
        if not self._alone:
            chosen = self.canvas.selected_series()
            gone = [line for index, line in enumerate(self._drawn) if index in chosen]
            self.contents.lines = [line for line in self.contents.lines if line not in gone]
            self.redraw()

    def _add_point(self) -> None:
        if path := add_point(self, self.session, self.contents, next(iter(self.sources.selected()), None)):
            self.session.look()
            self.redraw()
            self.banner.say(
                f"The point is saved in {path.name}. To change or remove points, use Measurements above.",
                "good",
            )

    def _plotted(self) -> Graph:
        if not self.canvas.graph.series:
            raise InputError("The graph is empty. Draw something first.")
        return self.canvas.as_seen()

    def _export_data(self, kind: str) -> None:
        if path := export.export_data(
            self, self.session, self._plotted(), [*self._notices, *self.tools.notices()], kind
        ):
            self.banner.say(f"Saved as {path}.", "good")

    def _figure(self) -> Outline:
        return export.figure_of(self.contents, self._drawn, self._plotted(), self.tools.recipe())

    def _study(self) -> Study:
        outline = self._figure()
        return wait_for(self, "Reading the results…", lambda _: study_of(outline))

    def _design(self) -> Design:
        return design_of(self._figure())

    def _copy_data(self) -> None:
        copy_table(self._plotted().table(), decimals=3)
        self.banner.say("The data is on the clipboard.", "good")
