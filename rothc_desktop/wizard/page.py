"""What the wizard's pages share."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.history.carbon import yearly_carbon
from rothc_core.formats.management import read_management
from rothc_core.formats.outline import Outline, as_list, defaults
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Period

from ..widgets.charts import Chart, ClimateChart, HistoryChart, ManagementChart
from ..widgets.controls import Folded, column, holder, reveal
from ..widgets.document import State
from ..widgets.form import Form
from ..widgets.pickers import FilePicker, RotationPicker
from ..widgets.timeline import first_years, land_names
from . import draft
from .editing import Editing
from .history import ask_history, series_of

_HISTORY = "Follow a field history…"
ADJUSTMENTS = (
    "plant_factor",
    "manure_factor",
    "extra_fym_t_ha",
    "extra_fym_month",
    "temperature_offset_c",
    "rain_factor",
)


class Page(QWidget):
    title: str

    #: The new state, and what successive edits must share to be undone together.
    edited = Signal(object, object)
    #: A message for the window's banner, and its level.
    said = Signal(str, str)
    #: It asks for the page of a period; -1 is the start.
    period_wanted = Signal(int)
    #: It asks to be shown.
    wanted = Signal()

    def __init__(self, editing: Editing) -> None:
        super().__init__()
        self.editing, self.session = editing, editing.session

    @property
    def outline(self) -> Outline:
        return self.editing.state["outline"]

    def edit(self, outline: Outline, merge: Hashable = None) -> None:
        self.edit_state({**self.editing.state, "outline": outline}, merge)

    def edit_state(self, state: State, merge: Hashable = None) -> None:
        self.edited.emit(state, merge)

    def say(self, text: str, level: str = "note") -> None:
        self.said.emit(text, level)

    def fit_to_history(self, index: int, first_year: int, last_year: int) -> None:
        """A period whose length is not given yet runs for as long as its history does, from where that
        begins.
        """
        self._keep_records_as_entered()
        periods, begins = draft.periods(self.outline), first_years(self.outline)[index]
        if "years" in periods[index]:
            return
        outline = self.outline
        if not index and not first_year <= begins <= last_year:
            outline, begins = {**outline, "first_year": first_year}, first_year
            self.say(f"The start year is now {first_year}, when the history begins.")
        if first_year <= begins <= last_year:
            periods[index] = periods[index] | {"years": last_year + 1 - begins}
            self.edit(draft.with_periods(outline, periods))

    def _keep_records_as_entered(self) -> None:
        """A start scales the periods' plant input by default, which suits estimates but not records."""
        start = self.outline.get("start", {})
        if start.get("method") == "equilibrium" and "total_t_ha" in start and "scale_periods" not in start:
            self.edit({**self.outline, "start": start | {"scale_periods": False}})
            self.say("The periods' plant input is now used as entered. The first page can change that.")

    def refresh(self) -> None:
        raise NotImplementedError

    def show_factors(self) -> None:
        """Bring up to date what the page says about the factors on plant input."""

    def go_to(self, field: str | None) -> bool:
        return any(form.go_to(field) for form in self.findChildren(Form))


class ConditionsPanel(QObject):
    """The controls for a site, land management and ratio, with charts of the chosen files."""

    #: A key of the table, and its new value.
    edited = Signal(str, object)
    #: The first and last year of a field history that has just been chosen.
    history_chosen = Signal(int, int)

    def __init__(
        self, page: Page, form: Form, *more_adjustments: str, questions: Mapping[str, QWidget] | None = None
    ) -> None:
        """Adds its rows to `form`, each after its question if it has one."""
        super().__init__(page)
        self._editing, self._table = page.editing, dict[str, Any]()
        self.weather = FilePicker(page.session, "weather", "Weather (site)")
        self.management = RotationPicker(page.session)
        self.weather.chosen.connect(
            lambda: self.edited.emit("weather", page.editing.reference(self.weather.path))
        )
        self.management.chosen.connect(self._management_chosen)
        self._form = form
        for key, text, picker in (
            ("weather", "Weather (site)", self.weather),
            ("management", "Land management", self.management),
            ("dpm_rpm_ratio", "", None),
        ):
            if questions:
                form.add_row("", questions[key], f"same {key}")
            if picker:
                form.add_row(text, picker, key)
            else:
                form.add(key)
        self.adjustments = Form(*ADJUSTMENTS, *more_adjustments, aligned=20)
        self.adjustments.show_values(defaults(Period))
        self.adjustments.edited.connect(self.edited)
        self.folded = Folded("Adjust inputs and climate", self.adjustments)
        self._climate, self._calendar, self._years = ClimateChart(), ManagementChart(), HistoryChart()
        self.charts = holder(column((self._climate, 3), (self._calendar, 2), (self._years, 2)))
        self._years.hide()
        self._charted: dict[Chart, object] = {}
        page.session.changed.connect(self._show_files)

    def _management_chosen(self) -> None:
        names = [self._editing.reference(path) for path in self.management.paths]
        self.edited.emit("management", names[0] if len(names) == 1 else names)

    def _choose_history(self) -> None:
        editing = self._editing
        series = ask_history(
            self.management,
            editing.session,
            editing.file(self._table.get("history")),
            self._table.get("plot"),
        )
        if series is None:
            return
        self.edited.emit("management", {"history": editing.reference(series.path), "plot": series.plot})
        self.history_chosen.emit(series.first_year, series.last_year)

    def show_table(self, table: Outline) -> None:
        self._table, usual = table, defaults(Period)
        extras = (
            {}
            if "method" in table or table is self._editing.state["outline"].get("start")
            else {_HISTORY: self._choose_history}
        )
        if extras.keys() != self.management.single.extras.keys():
            self.management.single.extras = dict(extras)
            self.management.single.refill()
        self.weather.show_path(self._editing.file(table.get("weather")))
        self.management.show_paths(
            [path for name in as_list(table.get("management")) if (path := self._editing.file(name))],
            f"Field history: {land_names(table)[0]}" if "history" in table else "",
        )
        self._form.show_values({"dpm_rpm_ratio": table.get("dpm_rpm_ratio", usual["dpm_rpm_ratio"])})
        self.adjustments.show_values(usual | table)
        if any(table.get(key, usual[key]) != usual[key] for key in self.adjustments.controls):
            self.folded.unfold()
        self._show_files()

    def _show_history(self) -> None:
        path = self._editing.file(self._table.get("history"))
        self._calendar.setVisible(path is None)
        self._years.setVisible(path is not None)
        if path is None:
            return
        try:
            series = series_of(self._editing.session, path, self._table.get("plot"))
        except InputError as error:
            self._years.placeholder = str(error)
            self._years.empty()
        else:
            self._years.show_years(series.first_year, *yearly_carbon(series))

    def _show_files(self) -> None:
        self._show_history()
        first = self.management.paths[0] if self.management.paths else None
        for chart, path, reader, show, empty in (
            (
                self._climate,
                self.weather.path,
                read_weather,
                self._climate.show_weather,
                "The site's weather appears here.",
            ),
            (
                self._calendar,
                first,
                read_management,
                self._calendar.show_management,
                "The land management appears here.",
            ),
        ):
            try:
                value = self._editing.session.read(reader, path) if path else None
            except InputError as error:
                value, empty = None, str(error)
            if value is None or value is not self._charted.get(chart):
                self._charted[chart], chart.placeholder = value, empty
                if value:
                    show(value)
                else:
                    chart.empty()

    def go_to(self, field: str | None) -> bool:
        if picker := {"weather": self.weather, "management": self.management, "plot": self.management}.get(
            field or ""
        ):
            reveal(picker)
        return picker is not None
