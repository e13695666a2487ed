"""The import dialog: how a file is understood, a way to correct that, and a preview."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget

from rothc_core.analysis.climate import FILL_RULES, WeatherRecord
from rothc_core.analysis.graph import Graph, Series
from rothc_core.formats.files import Stamp, safe_name, stamp
from rothc_core.formats.management import read_management, write_management
from rothc_core.formats.measured.file import read_measurements, write_measurements
from rothc_core.formats.scenario.file import read_scenario, write_scenario
from rothc_core.formats.tables import Layout, Question, ReadOptions, cells, open_grids
from rothc_core.formats.weather.file import read_weather_record, weather_suffix, write_weather
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.notices import Notice
from rothc_core.inputs.problems import InputError, located
from rothc_core.inputs.questions import CHOICES
from rothc_core.inputs.weather import WEATHER_COLUMNS, Soil
from rothc_core.models.result import run
from rothc_core.workspace.recognise import layout_as

from ..state.session import Session
from ..widgets import entry
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.charts import ClimateChart, ManagementChart
from ..widgets.controls import STRETCH, Choice, Folded, button, column, guarded, label, row, scrolling
from ..widgets.form import Form
from ..widgets.messages import may_overwrite
from ..widgets.questions import OFFERED, OPTION_LABELS
from ..widgets.task import is_busy, wait_for
from ..widgets.window import Window
from .column_map import ColumnMap

KINDS = {
    "weather": "Weather",
    "landman": "Land management",
    "measured": "Measurements",
    "scenario": "Rothamsted's input file",
    "history": "Field history: many years or plots",
    "samples": "Soil samples: replicates, or many plots",
}
_READERS = {
    "weather": read_weather_record,
    "landman": read_management,
    "measured": read_measurements,
    "scenario": read_scenario,
}
_ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gbk": "Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_ASKED = {
    name: OPTION_LABELS[name]
    for name in (
        "sheet",
        "station",
        "evaporation",
        "date_order",
        "two_digit_years",
        "numeric_dates",
        "crop_year",
        "decimal",
    )
} | {"missing_density": "A missing density is"}
_SHAPES = {
    True: "Long-term monthly means: one repeating year",
    False: "A year-by-year series: every year as it was",
}
_NUMBERS = ("latitude_deg", "clay_percent", "depth_cm", "iom_t_ha", "sample_depth_cm", "bulk_density_g_cm3")
#: The numbers that each kind's reader takes.
_READ_WITH = {
    "weather": ("latitude_deg",),
    "scenario": ("clay_percent", "depth_cm", "iom_t_ha"),
    "measured": ("sample_depth_cm", "bulk_density_g_cm3"),
}
_MISSING = OPTION_LABELS["missing"]


class Importer(Window):
    help_page = "importing.md"

    def __init__(
        self, session: Session, path: Path, kind: str, known: dict[str, Any], origin: Sequence[Notice] = ()
    ) -> None:
        """`known` has values for the form, and under "means" what to make.

        `origin` is shown above the file.
        """
        super().__init__(session, f"Import {path.name}", 1120, 680)
        self.path = path
        self._read: Any = None
        self._options_read: tuple[str, ReadOptions, Stamp] | None = None
        self._soon = QTimer(self, singleShot=True, interval=300)
        self._soon.timeout.connect(self._refresh_when_free)
        self.kind = Choice("Import as", KINDS)
        self.kind.choose(kind)
        self.kind.activated.connect(self._start_over)
        self.columns = ColumnMap()
        self.columns.edited.connect(self._changed)
        self.form, rarely = Form(), Form()
        self.form.add_row("Import as", self.kind)
        self.form.add("name", text="Name")
        self.form.add("description")
        self.answers = {name: Choice(text, CHOICES.get(name)) for name, text in _ASKED.items()}
        for name, choice in self.answers.items():
            choice.choose(None)
            self.form.add_row(_ASKED[name], choice, name)
        for name in _NUMBERS:
            self.form.add(name)
        self.form.add("table", hint="1")
        self.form.add("missing", text=_MISSING, hint="such as -88 or 9999")
        self.shape, self.shape_effect = Choice("Make", _SHAPES), label()
        self.shape.choose(known.get("means", True))
        self.fill = Choice("Gaps", FILL_RULES)
        self.form.add_row("Make", self.shape, "shape")
        self.form.add("first_year", text="From year")
        self.form.add("year", text="To year")
        self.form.add_row("", self.shape_effect, "shape_effect")
        self.form.add_row("Gaps", self.fill, "fill")
        for name, text, choices in (
            ("pet_method", "Estimate PET by", CHOICES["pet_method"]),
            ("encoding", "Text encoding", _ENCODINGS),
        ):
            self.answers[name] = Choice(text, {None: "Automatic", **choices})
            rarely.add_row(text, self.answers[name])
        for choice in (*self.answers.values(), self.fill):
            choice.activated.connect(self._start_over if choice is self.answers["sheet"] else self._changed)
        self.shape.activated.connect(self._changed)
        #: What the user has entered, as against what was filled in from the file.
        self._entered = set(known)
        self._emptied: str | None = None
        self.form.edited.connect(self._typed)
        self.form.show_values({"name": safe_name(path.stem), **known})
        self.climate, self.calendar, self.canvas = (
            ClimateChart("No preview yet."),
            ManagementChart("No preview yet."),
            Canvas("No preview yet."),
        )
        self.charts, self.notices = QStackedWidget(), Banner(most_lines=4)
        for chart in (self.climate, self.calendar, self.canvas):
            self.charts.addWidget(chart)
        self.main_button = button("&Import", self, self._import, main=True)
        left = scrolling(column(self.form, Folded("Advanced", rarely), STRETCH))
        self.columns.setFixedHeight(7 * self.columns.verticalHeader().defaultSectionSize() + 16)
        body = column(self.columns, (row((left, 2), (column((self.charts, 1), self.notices), 3)), 1))
        self.origin = Banner()
        self.origin.show_notices(origin)
        self.lay_out(body, STRETCH, self.main_button, above=(self.origin,))
        session.follow(path)
        session.changed.connect(self._file_changed)
        self.form.show_rows(False, "sheet")
        self._start_over()

    def _changed(self) -> None:
        guarded(self, self.refresh)()

    def _typed(self, name: str) -> None:
        self._emptied = name if self.form[name] in (None, "") else None
        (self._entered.discard if self._emptied else self._entered.add)(name)
        if name not in ("name", "description"):
            self._soon.start()

    def _file_changed(self) -> None:
        if self._options_read is None or self._options_read[2] != stamp(self.path):
            self._soon.start()

    def _refresh_when_free(self) -> None:
        if is_busy():
            self._soon.start()
        else:
            self._changed()

    def _start_over(self) -> None:
        """Another kind or sheet is another table, for which no earlier answer holds."""
        kind = self.kind.key
        if kind not in _READERS:  # these have windows of their own
            QTimer.singleShot(0, self, self._hand_over)  # the list that was clicked must outlive its click
            return
        self.columns.forget()
        for name in _ASKED.keys() - {"sheet"}:
            self.answers[name].choose(None)
            self.form.show_rows(False, name)
        if self.isVisible():
            self._entered -= {"first_year", "year", "table", "missing"}
        self.form.show_values({"table": None, "missing": ""})
        self.form.show_rows(kind in ("weather", "scenario"), "clay_percent", "depth_cm")
        self.form.show_rows(kind == "scenario", "iom_t_ha")
        self.form.show_rows(False, "latitude_deg", *_READ_WITH["measured"], "table", "missing")
        self.form.show_rows(False, "shape", "shape_effect", "first_year", "year", "fill")
        self.charts.setCurrentWidget(
            {"weather": self.climate, "landman": self.calendar}.get(kind, self.canvas)
        )
        self._changed()

    def _hand_over(self) -> None:
        session, path, kind = self.session, self.path, self.kind.key
        self.close()
        session.request("import", path, kind)

    def _options(self) -> ReadOptions:
        names = (*_READ_WITH.get(self.kind.key, ()), "table")
        with located(_MISSING):
            codes = [
                cells.number(code, "point") for code in re.split(r"[;\s]+|, ", self.form["missing"] or "")
            ]
        numbers = {name: entry.checked(name, self.form[name]) for name in names if name in self._entered}
        answers = {name: choice.key for name, choice in self.answers.items()}
        return ReadOptions(
            **answers,
            **numbers,
            missing=[code for code in codes if not math.isnan(code)],
            columns=dict(self.columns.columns),
            units=dict(self.columns.units),
        )

    def refresh(self) -> None:
        """Read the file as the controls now say, and show the outcome or what is still needed."""
        self._soon.stop()
        self.banner.say()
        try:
            if (wanted := (self.kind.key, self._options(), stamp(self.path))) != self._options_read:
                self._read = self._options_read = None
                for chart in (self.climate, self.calendar, self.canvas):
                    chart.empty()
                self.notices.say()
                self._read_file(*wanted[:2])
                self._options_read = wanted
            self._preview()
        except Question as question:
            self._pose(question)
            raise

    def _read_file(self, kind: str, options: ReadOptions) -> None:
        def look(_: object) -> tuple[Layout | None, Any]:
            layout = layout_as(kind, self.path, options)
            return layout, (layout.grid if layout else open_grids(self.path, options)[0])

        self.columns.show_layout(*wait_for(self, f"Reading {self.path.name}…", look))
        self._read = wait_for(
            self, f"Reading {self.path.name}…", lambda _: _READERS[kind](self.path, options)
        )
        known = dict.fromkeys(_NUMBERS) | {"description": self._read.description or self.path.stem}
        if isinstance(self._read, WeatherRecord):
            known |= {**self._read.soil, "latitude_deg": self._read.latitude_deg}
        elif kind == "scenario":
            known |= {**vars(self._read.start.weather.soil), "iom_t_ha": self._read.start.iom_t_ha}
        elif kind == "measured" and self._read.cores:
            known["sample_depth_cm"] = self._read.depth_cm
            self.form.show_rows(True, "sample_depth_cm")
        self._fill_in(known)
        self.form.show_rows(
            True,
            *(
                OFFERED[each.topic]
                for each in (*self._read.notices, *self._read.doubts())
                if each.topic in OFFERED
            ),
        )

    def _fill_in(self, values: dict[str, Any]) -> None:
        """Show the file's values, except where the user has entered their own or is emptying a box to."""
        free = {name for name in self.form.controls if name not in self._entered and name != self._emptied}
        self.form.show_values({name: value for name, value in values.items() if name in free})

    def _pose(self, question: Question) -> None:
        if question.option in _ASKED:
            self.answers[question.option].offer(question.choices)
        if question.option in (*_ASKED, *_NUMBERS, "missing"):
            self.form.show_rows(True, question.option)
        if "missing_density" in question.also:
            self.form.show_rows(True, "missing_density")
        if question.option == "units":
            self.columns.ask_unit(question.about)

    def show_problem(self, error: InputError) -> None:
        option = error.option if isinstance(error, Question) else ""
        where = {**_ASKED, "missing": _MISSING}.get(option) or (
            FIELDS[option].label if option in FIELDS else ""
        )
        cure = " Use the lists above the columns." if option else ""
        if where:
            cure = f' Answer under "{where}" on the left.'
        self.banner.say(f"{error}{cure}", "warning" if option else "error")

    def _weather(self, soil: Soil) -> Any:
        record: WeatherRecord = self._read
        years = (
            (entry.checked("year", self.form["first_year"]), entry.checked("year", self.form["year"]))
            if record.dated
            else None
        )
        return record.to_weather(soil, years=years, means=self.shape.key, fill=self.fill.key)

    def _preview(self) -> None:
        read, kind = self._read, self.kind.key
        notices: list[Notice] = list(read.notices)
        if kind == "landman":
            self.calendar.show_management(read)
        elif kind == "measured":
            self.canvas.show_graph(Graph(Series.of_measurements(read)))
        elif kind == "scenario":
            result = wait_for(self, "Running…", lambda _: run(read))
            self.canvas.show_graph(Graph([Series.of_result(result)]))
            notices += result.notices
        else:
            self._preview_weather(read)
            return
        self.notices.show_notices([*notices, *read.doubts()])

    def _effect_of_shape(self, record: WeatherRecord) -> str:
        first, last = record.months["year"].iloc[[0, -1]]
        if first == last:
            return f"The file covers {first} alone."
        chosen = f"{self.form['first_year']}-{self.form['year']}"
        if not self.shape.key:
            return f"The file covers {first}-{last}. Each year of {chosen} keeps its own weather."
        return (
            f"The file covers {first}-{last}. Only twelve means of {chosen} are kept, so dry years and any "
            "warming are lost. To keep them, make a series."
        )

    def _preview_weather(self, record: WeatherRecord) -> None:
        self.form.show_rows(record.dated, "shape", "shape_effect", "first_year", "year")
        self.form.show_rows(record.dated and not self.shape.key, "fill")
        if record.latitude_deg is not None:
            self.form.show_rows(True, "latitude_deg")
        if record.dated:
            self._fill_in(dict(zip(("first_year", "year"), record.usual_years(self.shape.key), strict=True)))
            self.shape_effect.setText(self._effect_of_shape(record))
        try:
            weather = self._weather(Soil(20, 23))  # the preview does not depend on the soil
        except InputError:
            months = record.whole_years()
            temperature, rain, evaporation = (months[name].to_numpy() for name in WEATHER_COLUMNS)
            self.climate.show_climate(
                temperature, rain, evaporation, record.evaporation_kind, int(months["year"].iloc[0])
            )
            self.notices.show_notices([*record.notices, *record.doubts()])
            raise
        if "description" not in self._entered:
            self.form.show_values({"description": weather.description or self.path.stem})
        self.climate.show_weather(weather)
        self.notices.show_notices(weather.doubts())

    def _import(self) -> None:
        self.refresh()
        kind, value, description = self.kind.key, self._read, self.form["description"]
        if kind == "weather":
            given = self.form.checked(optional=["latitude_deg", "table"])
            value = self._weather(
                Soil(**{**value.soil, "clay_percent": given["clay_percent"], "depth_cm": given["depth_cm"]})
            )
        suffix = (
            weather_suffix(value)
            if kind == "weather"
            else {"landman": ".dat", "measured": ".csv", "scenario": ".toml"}[kind]
        )
        path = self.session.workspace.new_path(kind, self.form["name"], suffix)
        if path.exists() and path.samefile(self.path):
            self.form.go_to("name")
            raise InputError("That would overwrite the file being imported. Give it another name.")
        if may_overwrite(self, path, self.session.users_of(path)):
            writer: Any = {
                "weather": write_weather,
                "landman": write_management,
                "measured": write_measurements,
                "scenario": write_scenario,
            }[kind]
            wait_for(
                self, "Saving…", lambda _: writer(replace(value, description=description), path), writes=True
            )
            self.session.look()
            self.session.request("select", path)
            self.saved.emit(path)
            self.close()
