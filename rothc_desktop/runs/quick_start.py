"""The quick start: one field, one soil test and one planned change, to a graph."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

from rothc_core.analysis.changes import Plan, field_scenarios
from rothc_core.formats.field_files import write_field
from rothc_core.formats.files import check_name
from rothc_core.formats.management_file import read_management
from rothc_core.formats.weather_file import read_weather
from rothc_core.inputs.problems import InputError

from ..editors.calculators import ask_manure, ask_stock
from ..session import Session
from ..widgets.controls import STRETCH, button, column, group, guarded, label, scrolling
from ..widgets.form import Form
from ..widgets.pickers import FilePicker
from ..widgets.task import wait_for
from ..widgets.window import Window
from .running import run_and_store


class QuickStart(Window):
    help_page = "tutorial.md#your-own-field"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Quick start: your own field", 720, 690)
        self.weather = FilePicker(session, "weather", "Weather")
        self.usual = FilePicker(session, "landman", "Present management")
        self.planned = FilePicker(session, "landman", "Planned management", optional="As at present")
        self.weather.chosen.connect(guarded(self, self._weather_chosen))
        self.field, self.now, self.plan = Form(aligned=20), Form(aligned=20), Form(aligned=20)
        self.field.add("name", text="Name of the field")
        self.field.add_row("Weather", self.weather)
        self.field.add("clay_percent")
        self.field.add("depth_cm")
        self.field.add(
            "total_t_ha", button("From a soil &test…", self, self._from_soil_test), text="Measured carbon"
        )
        self.field.add("year", text="Year sampled")
        self.now.add_row("Land management", self.usual)
        self.now.add("dpm_rpm_ratio")
        self.plan.add("fym_t_ha", button("From fresh &weight…", self, self._from_weight), text="Add manure")
        self.plan.add("fym_month", text="in")
        self.plan.add("fym_every_years", text="once every")
        self.plan.add("plant_factor")
        self.plan.add_row("Land management", self.planned)
        self.plan.add("years", text="Years to look ahead")
        self.field.show_values({"year": dt.date.today().year})
        self.now.show_values({"dpm_rpm_ratio": 1.44})
        self.plan.show_values(vars(Plan()))
        pattern = label(
            "Only its pattern and manure matter: the plant input is set so as to hold the measured carbon.",
            faint=True,
        )
        self.main_button = button("&Show the graph", self, self._create, icon="graph", main=True)
        body = column(
            group("1  The field", self.field),
            group("2  How it has been farmed", self.now, pattern),
            group("3  The change that you plan", self.plan),
            STRETCH,
        )
        self.lay_out(scrolling(body), STRETCH, self.main_button)

    def _weather_chosen(self) -> None:
        self.banner.say()
        self.field.show_values(vars(self.session.read(read_weather, self.weather.required()).soil))

    def _from_soil_test(self) -> None:
        if stock := ask_stock(self, self.field["depth_cm"]):
            self.field.show_values({"total_t_ha": stock})

    def _from_weight(self) -> None:
        if answer := ask_manure(self):
            self.plan.show_values({"fym_t_ha": answer["carbon"]})

    def show_problem(self, error: InputError) -> None:
        super().show_problem(error)
        if error.field == "name":
            self.field.go_to("name")

    def _create(self) -> None:
        read, workspace = self.session.read, self.session.workspace
        try:
            name = check_name(self.field["name"])
        except InputError as error:
            raise InputError(f"Name of the field: {error}", field="name") from None
        weather, field = read(read_weather, self.weather.required()), self.field.checked()
        weather = replace(
            weather,
            soil=replace(weather.soil, clay_percent=field["clay_percent"], depth_cm=field["depth_cm"]),
        )
        present, ratio = read(read_management, self.usual.required()), self.now.checked()["dpm_rpm_ratio"]
        plan = Plan(
            **self.plan.checked(),
            management=read(read_management, self.planned.path) if self.planned.path else None,
        )
        if replace(plan, years=1, fym_month=2, fym_every_years=1) == Plan(years=1):
            self.plan.go_to("fym_t_ha")
            raise InputError(
                "No change is planned yet. Add manure, change the plant input factor, or choose "
                "other management."
            )

        def work(_: object) -> tuple:
            baseline, planned, notices = field_scenarios(
                name,
                weather,
                present,
                plan,
                total_t_ha=field["total_t_ha"],
                year=field["year"],
                dpm_rpm_ratio=ratio,
            )
            return write_field(workspace, name, baseline, planned), notices

        scenarios, notices = wait_for(self, "Making the scenarios…", work, writes=True)
        results = [run_and_store(self, self.session, scenario, notices=notices)[1] for scenario in scenarios]
        self.session.request("graphs", results, "Compare")
        self.close()
