"""One scenario over a table of sites."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QTabWidget

from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.items import ITEMS, POOL_ITEMS
from rothc_core.formats.files import Stamp, stamp
from rothc_core.formats.tables import Question, ReadOptions
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.notices import Kind
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Scenario
from rothc_core.models.result import run
from rothc_core.output.batch import BatchResult, run_batch
from rothc_core.output.workbook import write_table

from ..state.session import Session
from ..state.waiting import Progress
from ..widgets import theme
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.charts import BLUE, Chart, add_bars
from ..widgets.controls import STRETCH, Choice, Folded, button, column, guarded, label, row
from ..widgets.form import Form
from ..widgets.messages import file_to_open, file_to_save, may_overwrite
from ..widgets.pickers import FilePicker
from ..widgets.properties import setup
from ..widgets.running import open_scenario
from ..widgets.table import Table
from ..widgets.task import wait_for
from ..widgets.window import Prompt, Window
from ..widgets.wording import in_words

_HINT = (
    "The table needs a column headed Site, and may have others such as Clay (%), SOC (t/ha) and Area (ha). "
    "Press F1 for the list."
)
_MOST_ROWS = 1_000_000
_HEADINGS = {
    "site": "Site",
    "start_total_t_ha": f"Start\n{CARBON}",
    "end_total_t_ha": f"End\n{CARBON}",
    "change_t_ha_yr": f"Change\n{CARBON}/yr",
    "baseline_total_t_ha": f"Baseline\n{CARBON}",
    "difference_t_ha": f"Difference\n{CARBON}",
    "difference_t_co2_ha": "Difference\nt CO2/ha",
    "area_ha": "Area\nha",
    "start_factor": "Input scaled\n×",
    **{
        name: f"{ITEMS[name].label}\n{ITEMS[name].unit}"
        for name in ("delta14c_permil", "age_years", *POOL_ITEMS)
    },
}


class BatchDialog(Window):
    help_page = "many-sites.md"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Many sites", 1180, 690)
        self.found: BatchResult | None = None
        self._ran: list[Scenario] = []
        self._stamps: dict[Path, Stamp] = {}
        self._written: Path | None = None
        self.scenario = FilePicker(session, "scenario", "Scenario")
        self.baseline = FilePicker(session, "scenario", "Baseline", optional="None")
        example = session.workspace.root / "sites" / "example_fields.csv"
        self.sites = setup(
            QLineEdit(str(example) if example.exists() else ""),
            accessibleName="Table of sites",
            placeholderText="A spreadsheet with a column headed site",
        )
        self.out = setup(
            QLineEdit(), accessibleName="Save results to", placeholderText="Optional: a .csv or .parquet file"
        )
        self.yearly = QCheckBox("A row for each &year in the saved file")
        self.radiocarbon = QCheckBox("Δ14C and ra&diocarbon age")
        self.scheduler = setup(
            QLineEdit(),
            accessibleName="Dask scheduler",
            placeholderText="Address of a Dask scheduler; empty for this computer",
        )
        left, right = Form(), Form()
        left.add_row("Scenario", self.scenario)
        left.add_row("Baseline", self.baseline)
        left.add_row("", Folded("Advanced", self.scheduler))
        right.add_row("Table of sites", row(self.sites, button("&Browse…", self, self._browse)))
        right.add_row("Save results to", row(self.out, button("&Choose…", self, self._choose_out)))
        right.add_row("", row(self.yearly, self.radiocarbon, STRETCH))
        self.summary, self.notices = label(_HINT), Banner(most_lines=3)
        self.table, self.failures, self.tabs = (
            Table("Results", wide_column=None),
            Table("Sites that failed", wide_column=1),
            QTabWidget(),
        )
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.failures.setWordWrap(True)
        self.table.setSortingEnabled(True)
        self.table.selectionModel().currentRowChanged.connect(guarded(self, self._plot_site))
        self.tabs.addTab(self.table, "Results")
        self.tabs.addTab(self.failures, "Failed")
        self.shown = Choice("Histogram of")
        self.shown.activated.connect(self._draw_histogram)
        self.histogram, self.canvas = (
            Chart("Histogram", "A histogram of the sites appears here."),
            Canvas("Click a site to plot it."),
        )
        self.main_button = button("&Run", self, self.run, icon="run", main=True)
        charts = column(
            row(label("Histogram of", wrap=False), self.shown), (self.histogram, 2), (self.canvas, 3)
        )
        body = column(
            row((left, 1), (right, 1)),
            (row((column((self.tabs, 1), self.summary), 3), (charts, 2)), 1),
            self.notices,
        )
        self._save = button("&Save the table…", self, self._save_table, icon="export")
        self.lay_out(body, STRETCH, self.main_button, self._save)
        for signal in (
            self.scenario.chosen,
            self.baseline.chosen,
            self.sites.textChanged,
            self.radiocarbon.toggled,
        ):
            signal.connect(self._forget)
        session.changed.connect(self._drop_stale)
        self._forget()

    def _drop_stale(self) -> None:
        if self.found and any(stamp(path) != then for path, then in self._stamps.items()):
            self._forget()
            self.banner.say("Inputs have changed since the run. Press Run again.", "warning")

    def _save_table(self) -> None:
        found, kinds = self.found, {".xlsx": "Excel workbook", ".csv": "CSV"}
        if found and (
            path := file_to_save(
                self, "Save the table", self.session.workspace.root / "site results.xlsx", kinds
            )
        ):
            notes = [
                *found.summary(),
                *map(str, found.notices),
                *(f"{site} failed: {reason}" for site, reason in found.failures),
            ]
            wait_for(self, "Saving…", lambda _: write_table(found.table, path, notes), writes=True)
            self.banner.say(f"Saved as {path}.", "good")

    def _forget(self) -> None:
        """Results never stay on show beside choices that did not give them."""
        self.found = None
        self._save.setEnabled(False)
        for table in (self.table, self.failures):
            table.show_rows((), [])
        self.tabs.setTabText(1, "Failed")
        self.summary.setText(_HINT)
        self.shown.offer({})
        for each in (self.notices, self.banner):
            each.say()
        self.histogram.empty()
        self.canvas.empty()

    def _browse(self) -> None:
        if path := file_to_open(self, "Table of sites", self.session.workspace.root):
            self.sites.setText(str(path))

    def _choose_out(self) -> None:
        kinds = {".csv": "CSV", ".parquet": "Parquet"}
        if path := file_to_save(
            self, "Save results to", self.session.workspace.root / "site results.csv", kinds
        ):
            self.out.setText(str(path))
            self._written = path  # the dialog has asked about replacing it

    def _answer(self, question: Question) -> str:
        """Ask a question that has a choice of answers; any other stays an error."""
        if not question.choices or (question.option == "columns" and not question.about):
            raise question
        choice = Choice("Answer", {key: text for key, text in question.choices.items() if key != "ignore"})
        if answer := Prompt(
            self,
            "A question about the table",
            column(label(in_words(str(question))), choice),
            "OK",
            lambda: choice.key,
        ).ask():
            return answer
        raise question

    def run(self) -> None:
        self._forget()
        root, scheduler = self.session.workspace.root, self.scheduler.text().strip() or None
        yearly, radiocarbon = self.yearly.isChecked(), self.radiocarbon.isChecked()
        scenarios = [
            open_scenario(self, path) for path in (self.scenario.required(), self.baseline.path) if path
        ]
        sites, out = (
            root / box.text().strip(' "') if box.text().strip() else None for box in (self.sites, self.out)
        )
        if sites is None:
            self.sites.setFocus()
            raise InputError("The table of sites is missing. Browse for it.")
        if out and out.suffix.lower() not in (".csv", ".parquet"):
            raise InputError("The results file must end in .csv or .parquet.")
        if out and out not in (self._written, sites) and not may_overwrite(self, out):
            return
        self._stamps = {
            path: stamp(path) for path in (sites, *(file for each in scenarios for file in each.files()))
        }
        for path in self._stamps:
            self.session.follow(path)
        options = ReadOptions()

        def work(progress: Progress) -> BatchResult:
            return run_batch(
                scenarios[0],
                sites,
                out,
                baseline=scenarios[1] if len(scenarios) > 1 else None,
                yearly=yearly,
                radiocarbon=radiocarbon,
                scheduler=scheduler,
                options=options,
                keep_sites=_MOST_ROWS,
                progress=progress,
            )

        while True:
            try:
                found = wait_for(self, "Running the sites…", work, writes=True)
                break
            except Question as question:
                options = options.answering(question, self._answer(question))
        self.found, self._ran, self._written = found, scenarios, None
        self._show(found)
        self.banner.say(f"Saved as {out}." if out else "", "good")

    def _show(self, found: BatchResult) -> None:
        table = found.table
        names = [name for name in _HEADINGS if name in table]
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.show_frame(table[names].rename(columns=_HEADINGS))
        self.failures.show_rows(("Site", "Reason"), [(site, in_words(why)) for site, why in found.failures])
        for index in range(min(len(found.failures), 200)):
            self.failures.setRowHeight(index, 3 * self.fontMetrics().lineSpacing() + 6)
        self._save.setEnabled(len(table) == found.sites)
        self.tabs.setTabText(1, f"Failed ({found.failed:,})")
        self.summary.setText(
            " ".join([f"{' against '.join(each.title for each in self._ran)}:", *found.summary()])
        )
        notices = list(found.notices)
        if found.failed:
            text = f"{found.failed:,} site(s) failed and are in no total. The Failed tab says why."
            notices.insert(0, Kind.UNLIKELY.warning(text))
        if len(table) < found.sites:
            notices.append(
                Kind.MISSING.note(f"The first {len(table):,} sites are shown; the totals cover all.")
            )
        self.notices.show_notices(notices)
        self.shown.offer({_HEADINGS[name]: _HEADINGS[name].replace("\n", " (") + ")" for name in names[1:]})
        self.shown.choose(_HEADINGS["difference_t_ha" if "difference_t_ha" in names else "change_t_ha_yr"])
        self._draw_histogram()

    def _draw_histogram(self) -> None:
        values, title = self.table.frame[self.shown.key].to_numpy(), self.shown.currentText()
        flat = np.ptp(values) < 1e-9 * max(1, np.abs(values).max())
        counts, edges = np.histogram(
            values,
            bins=int(np.clip(2 * np.sqrt(len(values)), 5, 50)),
            range=(values[0] - 0.5, values[0] + 0.5) if flat else None,
        )

        def paint() -> None:
            (plot,) = self.histogram.panels(["Sites"], title)
            add_bars(
                plot, (edges[1:] + edges[:-1]) / 2, counts, theme.ink(BLUE), 0.92 * (edges[1] - edges[0])
            )
            plot.enableAutoRange()

        self.histogram.draw(paint)

    def _plot_site(self) -> None:
        at = self.table.currentIndex().row()
        if self.found is None or at < 0:
            return
        found, index, name = self.found, int(self.table.frame.index[at]), self.table.frame.iat[at, 0]
        results = wait_for(
            self, "Running the site…", lambda _: [run(found.scenario_at(each, index)) for each in self._ran]
        )
        labels = (name, f"{name}, baseline")
        self.canvas.show_graph(
            Graph([Series.of_result(each, style, run=labels[style]) for style, each in enumerate(results)])
        )
