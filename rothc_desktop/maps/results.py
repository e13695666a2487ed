"""The map window's results: one map at a time, a cell's history, and the totals."""

from __future__ import annotations

from functools import partial

import pandas as pd
from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget, QWidget

from rothc_core.analysis.graph import Graph
from rothc_core.analysis.maps.products import Item
from rothc_core.formats.figure import outline_for
from rothc_core.formats.files import copy_file
from rothc_core.formats.maps.record import MapRun
from rothc_core.formats.rasters.pictures import read_picture, value_at
from rothc_core.inputs.problems import InputError
from rothc_core.output.maps.history import CellHistory, cell_history
from rothc_core.output.maps.running import totals_table
from rothc_core.output.workbook import write_table

from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.controls import Choice, action, button, column, guarded, holder, label, row, unbroken
from ..widgets.messages import export_path
from ..widgets.table import Table
from ..widgets.task import Background, wait_for
from .chart import MapChart

_FAO_NAMES = (
    "T0 is the end of the climate record. The 20 years from then are business as usual (BAU), or have 5, "
    "10 or 20 % more plant input (SSM1 to SSM3)."
)
_CLICK = "Click a cell to plot its history."


def _history(run: MapRun, item: Item, x: float, y: float) -> CellHistory:
    try:
        value = value_at(run.file(item), x, y)
        own = "" if value is None else f"{item.title}: {value:z.4g} {item.unit}. "
        if why := run.why_stale():
            return CellHistory(f"{own}{why} Run again to see a cell's history.", [])
        found = cell_history(run.outline, x, y)
        return found._replace(about=own + found.about)
    except InputError as error:
        return CellHistory(str(error), [])


def _about(run: MapRun) -> str:
    has_fao_names = any("SSM" in item.title for item in run.items)
    return f"{run.summary()} {_FAO_NAMES}" if has_fao_names else run.summary()


class ResultsPage(QWidget):
    #: Something has been saved under this name.
    exported = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.run: MapRun | None = None
        self.maps = Choice("Map")
        self.maps.setMaxVisibleItems(30)
        self.maps.activated.connect(guarded(self, self._show_map))
        self.chart = MapChart("The map", "There are no results yet. Press Run.", can_choose=True)
        self.chart.chosen.connect(self._cell_chosen)
        self.cell, self.history, self.totals = (
            label(),
            Canvas(_CLICK),
            Table("Totals", wide_column=None, thousands=True),
        )
        self._worker = Background(self, self._show_history)
        self.summary, self.stale, self.notices = label(), Banner(), Banner(most_lines=3)
        self.tabs = QTabWidget()
        self.tabs.addTab(holder(column(self.cell, (self.history, 1), margin=6)), "Cell")
        self.tabs.addTab(self.totals, "Totals")
        export, menu = QPushButton("&Export", autoDefault=False), QMenu(self)
        menu.addAction(action("This map as &GeoTIFF…", self, self._export_map))
        menu.addAction(action("The &totals of all the maps…", self, self._export_totals))
        menu.addAction(action("Show the &folder with all the maps", self, self._show_folder))
        export.setMenu(menu)
        figure = button(
            "&Figure…", self, self._figure, icon="figure", tip="Open this map in the figure editor."
        )
        self._top = holder(row(label("Map", wrap=False), (self.maps, 1), figure, export))
        body = row((column(self._top, (self.chart, 1)), 6), (self.tabs, 5))
        self.setLayout(column(self.stale, (body, 1), self.summary, self.notices, margin=8))
        self._show_map()

    def show_run(self, run: MapRun | None, why_stale: str) -> None:
        self.stale.say(why_stale and f"Out of date. {why_stale} Press Run.", "warning")
        if run is not self.run:
            self.run = run
            self.maps.offer({item: item.title for item in run.items} if run else {})
            self.maps.setCurrentIndex(max(0, self.maps.currentIndex()))
            self.summary.setText(_about(run) if run else "")
            self.notices.show_notices(run.notices if run else ())
            guarded(self, self._show_map)()

    def stop(self) -> None:
        self._worker.stop()

    def _show_map(self) -> None:
        run, item = self.run, self.maps.key
        self._top.setEnabled(run is not None)
        self.totals.show_rows((), [])
        try:
            self.chart.show_picture(
                wait_for(self, "Reading the map…", lambda _: read_picture(run.file(item))) if run else None
            )
        except BaseException:  # the last map must not stay on show under this one's name
            self.chart.show_picture(None)
            raise
        finally:
            self._follow_cell()
        if run:
            self._show_totals(run, item)

    def _show_totals(self, run: MapRun, item: Item) -> None:
        if not (rows := run.totals_of(item)):
            self.totals.show_rows(
                [""], [["Uncertainties do not add up. See the low and high totals of the other maps."]]
            )
            return
        plain, unit = pd.DataFrame(rows).dropna(axis=1, how="all"), rows[0]["Unit of totals"]
        shown = {
            "Group": plain["Group"],
            "Area\nha": plain["Area (ha)"].round().astype("Int64"),
            f"Mean\n{item.unit}": plain["Mean"],
        }
        for name, heading in (
            ("Total", "Total"),
            ("Total, low run", "Low run"),
            ("Total, high run", "High run"),
        ):
            if name in plain:
                shown[f"{heading}\n{unit}"] = plain[name].round().astype("Int64")
        self.totals.show_frame(pd.DataFrame(shown), plain)

    def _cell_chosen(self) -> None:
        self.tabs.setCurrentIndex(0)
        self._follow_cell()

    def _follow_cell(self) -> None:
        if self.run and self.chart.place:
            self.cell.setText("Running the cell…")
            self._worker.start(partial(_history, self.run, self.maps.key, *self.chart.place), 30)
        else:
            self._worker.stop()
            self._show_history(CellHistory("", []))

    def _show_history(self, found: CellHistory) -> None:
        self.cell.setText(unbroken(found.about))
        self.history.show_graph(Graph(found.series))

    def _figure(self) -> None:
        if self.run:
            self._session.request("figure", outline_for([self.run.file(self.maps.key)]))

    def _export_map(self) -> None:
        if self.run:
            source = self.run.file(self.maps.key)
            if path := export_path(self, self._session, "Export the map", source.stem, {".tif": "GeoTIFF"}):
                wait_for(self, "Exporting…", lambda _: copy_file(source, path), writes=True)
                self.exported.emit(path)

    def _export_totals(self) -> None:
        run, kinds = self.run, {".xlsx": "Excel workbook", ".csv": "CSV"}
        if run and (
            path := export_path(self, self._session, "Export the totals", f"{run.prefix}_totals", kinds)
        ):
            notes = [*filter(None, [self.stale.text()]), run.summary(), *map(str, run.notices)]
            wait_for(self, "Exporting…", lambda _: write_table(totals_table(run), path, notes), writes=True)
            self.exported.emit(path)

    def _show_folder(self) -> None:
        if self.run:
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(self.run.folder)))
