"""From a laboratory's sheet to one plot's points: for a scenario's measurements, or for the quick start."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.replicates import Stock, Stocks, soil_stocks
from rothc_core.formats.experiment.building import sheet_layout
from rothc_core.formats.files import safe_name
from rothc_core.formats.measured.file import write_measurements
from rothc_core.formats.measured.samples import read_samples
from rothc_core.formats.tables import ReadOptions
from rothc_core.inputs.glossary import CARBON, MONTHS
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.questions import Question
from rothc_core.output.workbook import write_table

from ..state.session import Session
from ..widgets import entry
from ..widgets.canvas import Canvas
from ..widgets.controls import STRETCH, Choice, button, column, row, scrolling
from ..widgets.form import Form
from ..widgets.messages import export_path, may_overwrite
from ..widgets.table import Table
from ..widgets.window import Prompt, Window
from .reading import Reading

_HEADERS = ("Plot", "Year", "Month", f"Carbon\n({CARBON})", f"Standard error\n({CARBON})", "n")


def _stocks(path: Path, settings: dict[str, Any], options: ReadOptions) -> Stocks:
    depth_cm = options.depth_cm
    try:
        samples = read_samples(path, options)
    except Question as question:
        raise (
            Question(str(question), "depth_cm") if question.option == "sample_depth_cm" else question
        ) from None
    if (depth_cm := depth_cm or samples.only_depth_cm) is None:
        raise Question(
            f"To what depth is the carbon of {path.name} wanted? That is the depth to model.", "depth_cm"
        )
    mass = settings.get("reference_mass_t_ha") if settings.get("equivalent_mass") else None
    mass = None if mass is None else entry.checked("reference_mass_t_ha", mass)
    return soil_stocks(
        samples, depth_cm, equivalent_mass=bool(settings.get("equivalent_mass")), reference_mass_t_ha=mass
    )


class SamplesPanel(QWidget):
    #: Other points are on show.
    changed = Signal()

    def __init__(self, path: Path, depth_cm: object = None) -> None:
        super().__init__()
        self._settings: dict[str, Any] = {}
        known = {"depth_cm": depth_cm} if isinstance(depth_cm, int | float) else {}
        self.reading = Reading(
            partial(sheet_layout, "samples", path), partial(_stocks, path, self._settings), known
        )
        self.reading.always = [Question("", "depth_cm")]
        self.reading.columns.setFixedHeight(self.reading.columns.minimumHeight())
        self.reading.changed.connect(self._show)
        self.form, self.plot = Form(aligned=17), Choice("Plot")
        self.form.add("equivalent_mass")
        self.form.add("reference_mass_t_ha", hint="automatic")
        self.form.add_row("Plot", self.plot, "plot")
        self.form.edited.connect(self._edited)
        self.plot.activated.connect(self._show)
        self.table, self.canvas = Table("Stocks", decimals=2), Canvas("The points appear here.")
        left = scrolling(column(self.reading.questions, self.form, STRETCH))
        self.setLayout(
            column(self.reading, (row((left, 4), (self.table, 5), (self.canvas, 4)), 1), self.reading.notices)
        )

    def _edited(self, name: str, value: Any) -> None:
        self._settings[name] = value
        self.reading.answer({}, name != "equivalent_mass")

    def _show(self) -> None:
        stocks: Stocks | None = self.reading.value
        plots = list(dict.fromkeys(point.plot for point in stocks.points)) if stocks else []
        if plots:
            self.plot.offer({plot: plot for plot in plots})
            self.plot.choose(self.plot.key if self.plot.key in plots else plots[0])
        self.reading.questions.hint("depth_cm", f"{stocks.depth_cm:g}" if stocks else "")
        self.form.show_rows(len(plots) > 1, "plot")
        self.form.show_rows(self.form["equivalent_mass"], "reference_mass_t_ha")
        self.table.show_rows(_HEADERS, self.points())
        self.canvas.show_graph(
            Graph(Series.of_measurements(stocks.measurements(self.plot.key)) if stocks else ())
        )
        self.changed.emit()

    def points(self) -> list[Stock]:
        """Those of the chosen plot."""
        return (
            [point for point in self.reading.value.points if point.plot == self.plot.key]
            if self.reading.value
            else []
        )


class SamplesImporter(Window):
    help_page = "samples.md"

    def __init__(self, session: Session, path: Path, depth_cm: object = None) -> None:
        super().__init__(session, f"Soil samples: {path.name}", 1120, 680)
        self.path, self.panel, self.form = path, SamplesPanel(path, depth_cm), Form()
        self._is_named = False
        self.form.add("name", text="Save its points as")
        self.form.edited.connect(self._named)
        self.panel.changed.connect(self._suggest_name)
        self.main_button = button(
            "&Import", self, self._import, main=True, tip="This plot's points, for a scenario."
        )
        self.lay_out(
            column((self.panel, 1), self.form),
            button("Use in an &experiment…", self, self._to_experiment),
            button("E&xport all plots…", self, self._export),
            STRETCH,
            self.main_button,
        )
        self.panel.reading.refresh()

    def _named(self) -> None:
        self._is_named = True

    def _suggest_name(self) -> None:
        self.banner.say()
        if not self._is_named:
            self.form.show_values(
                {"name": f"{safe_name(self.path.stem)} {safe_name(self.panel.plot.key or 'points')}"}
            )

    def _to_experiment(self) -> None:
        self.session.request("experiment", [self.path], {"samples": self.panel.reading.answers})
        self.close()

    def _export(self) -> None:
        stocks = self.panel.reading.settled()
        if path := export_path(
            self, self.session, "Export the stocks", "stocks", {".csv": "CSV", ".xlsx": "Excel workbook"}
        ):
            write_table(stocks.table, path, [str(each) for each in stocks.notices])
            self.banner.say(f"Saved as {path.name}.", "good")

    def _import(self) -> None:
        points = self.panel.reading.settled().measurements(self.panel.plot.key)
        path = self.session.workspace.new_path("measured", self.form["name"], ".csv")
        if path.exists() and path.samefile(self.path):
            raise InputError("That would overwrite the file being imported. Give it another name.")
        if may_overwrite(self, path):
            write_measurements(
                replace(points, description=f"{points.description}, from {self.path.name}"), path
            )
            self.session.look()
            self.session.request("select", path)
            self.saved.emit(path)
            self.close()


def ask_sampling(parent: QWidget, path: Path, depth_cm: object) -> dict[str, Any] | None:
    """One sampling's `total_t_ha` and `year`, and the `depth_cm` that it is for."""
    panel, form, when = SamplesPanel(path, depth_cm), Form(), Choice("Sampling")
    form.add_row("Sampling", when)

    def offer() -> None:
        points = panel.points()
        when.offer(
            {n: f"{MONTHS[p.month - 1]} {p.year}: {p.total_t_ha:.2f} {CARBON}" for n, p in enumerate(points)}
        )
        when.choose(len(points) - 1)

    def answer() -> dict[str, Any]:
        stocks = panel.reading.settled()
        point = panel.points()[when.key]
        return {"total_t_ha": round(point.total_t_ha, 3), "year": point.year, "depth_cm": stocks.depth_cm}

    panel.changed.connect(offer)
    prompt = Prompt(parent, f"Soil samples: {path.name}", column((panel, 1), form), "&Use this", answer)
    prompt.resize(1060, 640)
    panel.reading.refresh()
    return prompt.ask()
