"""The main window's view of the selected file."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QStackedWidget, QWidget

from rothc_core.analysis.experiment.panels import role_labels, summary_text, treatment_panels
from rothc_core.analysis.experiment.result import ExperimentResult, run_experiment
from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.history.carbon import history_carbon, history_notices, yearly_carbon
from rothc_core.analysis.replicates import soil_stocks
from rothc_core.analysis.stocks import at_depth
from rothc_core.formats.experiment.file import read_experiment
from rothc_core.formats.history.file import read_history
from rothc_core.formats.history.library import FOLDER, library_files
from rothc_core.formats.management import read_management
from rothc_core.formats.maps import setup as map_setups
from rothc_core.formats.maps.record import read_run
from rothc_core.formats.measured.file import read_measurements
from rothc_core.formats.measured.samples import read_samples
from rothc_core.formats.outline import outline_of
from rothc_core.formats.rasters.extra import require_extra
from rothc_core.formats.scenario.file import read_scenario
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.glossary import CARBON, FIELDS
from rothc_core.inputs.notices import Kind, Notice
from rothc_core.inputs.problems import InputError, counted, listing
from rothc_core.inputs.questions import Question
from rothc_core.inputs.scenario import Equilibrium
from rothc_core.models.result import is_scaled, plant_factors, plant_factors_text
from rothc_core.workspace import stored_run
from rothc_core.workspace.recognise import has_many_plots

from ..experiment.charts import TreatmentsChart
from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.charts import Chart, ClimateChart, HistoryChart, ManagementChart
from ..widgets.controls import button, column, label, row
from ..widgets.timeline import Timeline
from .report_window import ReportText

_MOST_PLOTS = 16


def _run_saved(path: Path) -> ExperimentResult:
    return run_experiment(read_experiment(path))


class Preview(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._path, self._kind = session, Path(), ""
        self._scenario_path: Path | None = None
        self._result_path: Path | None = None
        self._figure: Any = None  # made, and imported, when first needed
        self.title, self.facts, self.banner, self.timeline = label(scale=1.35), label(), Banner(), Timeline()
        self.timeline.opened.connect(self._open)
        self._views, self._made = QStackedWidget(), dict[type, QWidget]()
        self._edit = button("Edit", self, self._open)
        self._run = button(
            "Run", self, lambda: session.request("run", [self._scenario_path], True), icon="run"
        )
        self._graph = button(
            "Graph", self, lambda: session.request("graphs", [self._result_path]), icon="graph"
        )
        self.setLayout(
            column(
                row((self.title, 1), self._edit, self._run, self._graph),
                self.facts,
                self.timeline,
                (self._views, 1),
                self.banner,
                margin=8,
            )
        )

    def _open(self) -> None:
        self._session.request("open", self._path, self._kind)

    def _view(self, kind: type, *arguments: object) -> QWidget:
        """The one view of a kind, made when first needed."""
        if kind not in self._made:
            self._views.addWidget(self._made.setdefault(kind, kind(*arguments)))
        self._views.setCurrentWidget(self._made[kind])
        return self._made[kind]

    def _show_graph(self, series: list[Series], placeholder: str = "") -> None:
        canvas: Canvas = self._view(Canvas, "")  # type: ignore[assignment]
        canvas.chart.placeholder = placeholder
        canvas.show_graph(Graph(series))

    def show_file(self, path: Path, kind: str) -> None:
        if self._figure is not None and path != self._path:
            self._figure.stop()
        self._path, self._kind, self._scenario_path, self._result_path = path, kind, None, None
        self.title.setText(path.name)
        self.facts.clear()
        self.timeline.hide()
        try:
            self.banner.show_notices(getattr(self, f"_show_{kind}_file")(path))
        except InputError as error:
            self._view(Chart, "Nothing to show")
            self._session.await_release([path, *self._session.inputs_of(path)])
            cure = " Press Edit to answer that." if isinstance(error, Question) else ""
            self.banner.say(f"{error}{cure}", "error")
        self._edit.setText("Open" if kind in ("output", "experiment", "map") else "Edit")
        self._edit.setVisible(kind != "graph")
        self._run.setVisible(self._scenario_path is not None)
        self._graph.setVisible(self._result_path is not None)

    def _show_weather_file(self, path: Path) -> list[Notice]:
        weather = self._session.read(read_weather, path)
        self._view(ClimateChart).show_weather(weather)  # type: ignore[attr-defined]
        self.title.setText(weather.description or path.name)
        span = (
            "One repeating year"
            if weather.first_year is None
            else f"{weather.first_year}-{weather.first_year + weather.years - 1}"
        )
        kind = FIELDS["evaporation_kind"].words_for(weather.evaporation_kind)
        self.facts.setText(
            f"{span}. Clay {weather.soil.clay_percent:g} %, depth {weather.soil.depth_cm:g} cm. Rain "
            f"{sum(weather.rain_mm) / weather.years:.0f} mm a year. {kind} "
            f"{sum(weather.evaporation_mm) / weather.years:.0f} mm a year."
        )
        return list(weather.doubts())

    def _show_landman_file(self, path: Path) -> list[Notice]:
        land = self._session.read(read_management, path)
        self._view(ManagementChart).show_management(land)  # type: ignore[attr-defined]
        self.title.setText(land.description or path.name)
        manure = sum(land.fym_t_ha) + sum(land.column("amendment_t_ha"))
        self.facts.setText(
            f"A year: plant input {sum(land.plant_t_ha):.3g} and manure {manure:.3g} {CARBON}; covered "
            f"for {sum(land.covered)} months."
        )
        return list(land.doubts())

    def _show_measured_file(self, path: Path) -> list[Notice]:
        if self._session.read(has_many_plots, path):
            return self._show_samples(path)
        measured = self._session.read(read_measurements, path)
        self._show_graph(Series.of_measurements(measured), "There are no points yet. Press Edit to add some.")
        self.facts.setText(f"{len(measured.points)} measurements. {measured.description}")
        return list(measured.doubts())

    def _show_samples(self, path: Path) -> list[Notice]:
        samples = self._session.read(read_samples, path)
        plots, series = samples.plots(), list[Series]()
        if depth_cm := samples.only_depth_cm:
            stocks = soil_stocks(samples, depth_cm)
            for style, plot in enumerate(plots[:_MOST_PLOTS]):
                series += [
                    replace(each, run=plot, style=style)
                    for each in Series.of_measurements(stocks.measurements(plot))
                ]
        self._show_graph(series, "Press Edit to choose a depth and see the stocks.")
        self.facts.setText(
            f"{counted(len(samples.cores), 'core')} from {counted(len(plots), 'plot')}. {samples.description}"
        )
        return list(samples.notices)

    def _show_history_file(self, path: Path) -> list[Notice]:
        library = self._session.workspace.folder(FOLDER)
        history = self._session.read(read_history, path, library_files(library))
        self.title.setText(history.description or path.name)
        first = next(iter(history_carbon(history).values()))
        self._view(HistoryChart).show_years(first.first_year, *yearly_carbon(first))  # type: ignore[attr-defined]
        others = (
            f" Drawn is plot {first.plot}, the first of {listing(history.plots)}."
            if len(history.plots) > 1
            else ""
        )
        self.facts.setText(f"{first.first_year}-{first.last_year}.{others}")
        return list(history_notices(history))

    def _show_experiment_file(self, path: Path) -> list[Notice]:
        inputs = self._session.inputs_of(path)
        result = self._session.read(_run_saved, path, inputs, is_slow=True)
        self.title.setText(result.experiment.description or path.name)
        self._view(TreatmentsChart).show_panels(treatment_panels(result), most=12)  # type: ignore[attr-defined]
        self.facts.setText(
            f"{counted(len(result.runs), 'plot')}. "
            + " ".join(f"{summary_text(result, role)}." for role in role_labels(result))
        )
        return [each for each in result.notices if each.warning]

    def _show_scenario_file(self, path: Path) -> list[Notice]:
        self._scenario_path = path
        scenario = read_scenario(path)
        self.title.setText(scenario.title)
        factors = plant_factors(scenario)
        outline = outline_of(
            scenario, path.parent, lambda value: value.path.name if value.path else value.name
        )
        if isinstance(scenario.start, Equilibrium):
            self.timeline.show_outline(outline, factors[0], factors[1:])
        else:
            self.timeline.show_outline(outline, None, factors)
        self.timeline.setVisible(scenario.century is None)
        result = stored_run.result_path(self._session.workspace, path)
        if result.exists():
            return self._show_result(result)
        self._show_graph([], "This scenario has not been run yet. Press Run.")
        facts = "An equilibrium alone."
        if scenario.century:
            facts = f"{scenario.first_year}-{scenario.last_year}, from CENTURY's own files."
        elif scenario.periods:
            facts = (
                f"{scenario.first_year}-{scenario.last_year}, in {counted(len(scenario.periods), 'period')}."
            )
        if any(map(is_scaled, factors)):
            facts += f" Plant input {plant_factors_text(scenario, factors)}."
        self.facts.setText(facts)
        return list(scenario.doubts())

    def _show_graph_file(self, path: Path) -> list[Notice]:
        notices, run = self._show_result(path), self._session.result(path)
        self.title.setText(run.title)
        self._scenario_path = None if run.other_model else run.scenario_path
        return notices

    def _show_result(self, path: Path) -> list[Notice]:
        run, (stale, points, _) = self._session.stored(path)
        notices, measured, title = list(run.notices), None, run.title
        if stale:
            notices.insert(0, run.stale_notice())
            title += f" ({stored_run.STALE})"
        try:
            if points:
                measured = at_depth(self._session.read(read_measurements, points), run.depth_cm)
                notices += measured.doubts()
        except InputError as error:
            notices.append(Kind.MISSING.warning(f"The measurements are not shown. {error}"))
        self._result_path = path
        self._show_graph([Series.of(title, run.rows(), measured=measured)])
        first, last = run.table.iloc[0], run.table.iloc[-1]
        facts = (
            f"Total carbon {first['total_t_ha']:.2f} {CARBON} in {first['year']:.0f} and "
            f"{last['total_t_ha']:.2f} in {last['year']:.0f}."
        )
        self.facts.setText(f"{facts} Start: {run.start_method}." if run.start_method else facts)
        return notices

    def _show_figure_file(self, path: Path) -> list[Notice]:
        from rothc_core.formats.figure import read_figure

        from ..figure.view import FigureView

        outline = read_figure(path)
        self.title.setText(outline.get("description") or outline.get("figure_title") or path.stem)
        view = self._view(FigureView, self._session)
        if self._figure is None:
            self._figure = view
            self._figure.drawn.connect(self._figure_drawn)
        self._figure.show_outline(outline)
        return []

    def _figure_drawn(self) -> None:
        outcome = self._figure.outcome
        if outcome.problem:
            self.banner.say(str(outcome.problem), "error")
        else:
            notices = (*outcome.drawn.notices, *outcome.study.notices)
            self.banner.show_notices(each for each in notices if each.warning)

    def _show_map_file(self, path: Path) -> list[Notice]:
        from ..maps.chart import MapChart

        outline = map_setups.read_setup(path)
        self.title.setText(outline.get("description") or path.stem)
        method = FIELDS["map_method"].words_for(map_setups.method_of(outline))
        chart: MapChart = self._view(MapChart, "Map", "This map has not been run yet. Press Open.")  # type: ignore[assignment]
        run = read_run(map_setups.results_folder(outline, path) or path.parent, map_setups.prefix_of(outline))
        self.facts.setText(f"{method}. {run.summary()}" if run else f"{method}.")
        if run is None:
            chart.show_picture(None)
            return []
        require_extra()
        from rothc_core.formats.rasters.pictures import read_picture

        chart.show_picture(self._session.read(read_picture, run.file(run.items[0])))
        return [Kind.MISMATCH.warning(why)] if (why := run.why_stale(outline)) else []

    def _show_output_file(self, path: Path) -> list[Notice]:
        self._view(ReportText).show_file(path)  # type: ignore[attr-defined]
        return []
