"""The quick start: one field, one soil test and one planned change, to a graph."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

from rothc_core.analysis.changes import Plan, field_scenarios
from rothc_core.formats.files import check_name
from rothc_core.formats.management import read_management
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.field import write_field

from ..editors.calculators import ask_manure, ask_stock
from ..editors.samples import ask_sampling
from ..state.session import Session
from ..widgets.controls import STRETCH, Choice, button, column, group, guarded, label, reveal, scrolling
from ..widgets.form import Entry, Form
from ..widgets.messages import ask, file_to_open
from ..widgets.pickers import FilePicker
from ..widgets.running import run_and_store
from ..widgets.task import wait_for
from ..widgets.window import Window
from .last_entries import LastEntries

_SCALING = {
    True: "Scale it as the present one's is (both amounts come from the same method)",
    False: "Use it as entered (the amount is known)",
}
_SOIL = ("clay_percent", "depth_cm")


class QuickStart(Window):
    help_page = "field.md"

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
            "total_t_ha",
            button("From a soil &test…", self, self._from_soil_test),
            button("From soil sam&ples…", self, self._from_sheet),
            text="Measured carbon",
        )
        self.field.add("year", text="Year sampled")
        self.now.add_row(self.usual.name, self.usual)
        self.now.add("dpm_rpm_ratio")
        self.plan.add("fym_t_ha", button("From manure &weight…", self, self._from_weight), text="Add manure")
        self.plan.add("fym_month", text="in")
        self.plan.add("fym_every_years", text="once every")
        self.plan.add("plant_factor")
        self.plan.add_row(self.planned.name, self.planned)
        self.scaling = Choice("Its plant input", _SCALING)
        self.scaling.choose(None)
        self.plan.add_row("Its plant input", self.scaling, "scaling")
        self.planned.chosen.connect(self._show_scaling)
        self.plan.add("years", text="Years to look ahead")
        self.field.show_values({"year": dt.date.today().year})
        self.now.show_values({"dpm_rpm_ratio": 1.44})
        self.plan.show_values(vars(Plan()))
        pickers = {"weather": self.weather, "usual": self.usual, "planned": self.planned}
        self._last = LastEntries(session, "quick start", (self.field, self.now, self.plan), pickers)
        self._typed: set[str] = set(self._last.recall().get("typed", ()))
        self.field.edited.connect(self._field_edited)
        self.weather.known = lambda: {name: self.field[name] for name in self._typed.intersection(_SOIL)}
        self._show_scaling()
        pattern = label(
            "Its plant input is scaled to hold the measured carbon; its pattern and manure stay.", faint=True
        )
        self.main_button = button("&Show the graph", self, self._create, icon="graph", main=True)
        body = column(
            group("1  The field", self.field),
            group("2  How it has been farmed", self.now, pattern),
            group("3  The change that you plan", self.plan),
            STRETCH,
        )
        self.lay_out(scrolling(body), STRETCH, self.main_button)
        for box in self.findChildren(Entry):
            box.editingFinished.connect(self._explain_marks)

    def may_close(self) -> bool:
        self._last.keep(typed=sorted(self._typed))
        return True

    def _show_scaling(self) -> None:
        self.plan.show_rows(self.planned.path is not None, "scaling")

    def _field_edited(self, name: str, value: object) -> None:
        (self._typed.discard if value is None else self._typed.add)(name)

    def _weather_chosen(self) -> None:
        self.banner.say()
        soil = self.session.read(read_weather, self.weather.required()).soil
        self.field.show_values({name: getattr(soil, name) for name in _SOIL if name not in self._typed})

    def _from_soil_test(self) -> None:
        self._take_stock(ask_stock(self, self.field["depth_cm"]))

    def _from_sheet(self) -> None:
        if path := file_to_open(self, "Soil samples", self.session.workspace.folder("measured")):
            self._take_stock(ask_sampling(self, path, self.field["depth_cm"]))

    def _take_stock(self, answer: dict[str, float] | None) -> None:
        if answer:
            self.field.show_values(answer)
            self._typed.add("depth_cm")  # the stock holds for this depth alone
            self._explain_marks()

    def _complaints(self) -> list[tuple[str, str]]:
        return [each for form in (self.field, self.now, self.plan) for each in form.complaints()]

    def _explain_marks(self) -> None:
        found = self._complaints()
        tone = "error" if "error" in dict(found) else "warning"
        self.banner.say("\n".join(reason for _, reason in found), tone)

    def _confirmed(self) -> bool:
        """Whether the user stands by any unlikely values."""
        self._explain_marks()
        doubts = [reason for _, reason in self._complaints()]
        return (
            not doubts
            or ask(self, "\n\n".join(doubts), ["&Go on anyway", "&Correct them"], safe=True) == "Go on anyway"
        )

    def _from_weight(self) -> None:
        if answer := ask_manure(self):
            self.plan.show_values({"fym_t_ha": answer["carbon"]})
            self._explain_marks()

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
        weather, field = read(read_weather, self.weather.required()), self.field.checked(["total_t_ha"])
        if "total_t_ha" not in field:
            self.field.go_to("total_t_ha")
            raise InputError("Measured carbon is missing. Enter it, or work it out from a soil test.")
        weather = replace(
            weather,
            soil=replace(weather.soil, clay_percent=field["clay_percent"], depth_cm=field["depth_cm"]),
        )
        present, ratio = read(read_management, self.usual.required()), self.now.checked()["dpm_rpm_ratio"]
        plan = Plan(
            **self.plan.checked(),
            management=read(read_management, self.planned.path) if self.planned.path else None,
            scale_management=self.scaling.key is not False,
        )
        if plan.management and self.scaling.key is None:
            reveal(self.scaling)
            raise InputError(
                "Say how the planned management's plant input is to be taken. It can decide the result."
            )
        if not (plan.management or plan.fym_t_ha or plan.plant_factor != 1):
            self.plan.go_to("fym_t_ha")
            raise InputError(
                "No change is planned yet. Add manure, change the plant input factor, or choose "
                "other management."
            )

        if not self._confirmed():
            return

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
