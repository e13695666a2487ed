"""The two inverse dialogs: plant input from total carbon, and with radiocarbon the IOM too."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from rothc_core.analysis.inverse import InverseResult, inverse
from rothc_core.analysis.items import ITEMS
from rothc_core.formats.files import reference_to, unused_path
from rothc_core.formats.management import read_management, write_management
from rothc_core.formats.outline import FORMAT_VERSION, Outline, table_of
from rothc_core.formats.scenario.building import Loader, build_options
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.atmosphere import ABSOLUTE_PERCENT_MODERN, delta_from_percent_modern
from rothc_core.inputs.glossary import CARBON, MONTHS
from rothc_core.inputs.management import Management
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.weather import Weather

from ..editors.calculators import ask_stock, depth_of
from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.charts import ManagementChart
from ..widgets.controls import STRETCH, Choice, Folded, button, column, label, row, scrolling
from ..widgets.form import Form
from ..widgets.pickers import FilePicker
from ..widgets.table import Table
from ..widgets.task import wait_for
from ..widgets.window import Window, ask_file_name
from ..wizard.draft import usual_options
from ..wizard.options import OptionsForm
from .last_entries import LastEntries

_RADIOCARBON = {"delta14c_permil": "Δ14C", "percent_modern": "Percent modern"}


class InverseDialog(Window):
    help_page = "running.md#inverse"

    def __init__(self, session: Session, *, radiocarbon: bool) -> None:
        title = (
            "Calculate plant inputs and IOM knowing total carbon and radiocarbon"
            if radiocarbon
            else "Calculate plant inputs knowing total carbon"
        )
        super().__init__(session, title, 1080, 620)
        self.radiocarbon = radiocarbon
        self.found: InverseResult | None = None
        self._saved: Path | None = None
        self._outline: Outline = {}
        self._used: tuple[Weather, Management] | None = None
        self.weather, self.management = (
            FilePicker(session, "weather", "Weather"),
            FilePicker(session, "landman", "Land management"),
        )
        self.form, self.given_as = Form(), Choice("Radiocarbon given as", _RADIOCARBON)
        self.form.add_row("Weather", self.weather)
        self.form.add_row("Land management", self.management)
        self.form.add("total_t_ha", button("From a soil &test…", self, self._from_soil_test))
        self.form.add("dpm_rpm_ratio")
        self.form.add("year", text="Year sampled")
        if radiocarbon:
            self.form.add_row("Radiocarbon as", self.given_as)
            for name in _RADIOCARBON:
                self.form.add(name)
            self.given_as.activated.connect(self._show_radiocarbon)
        else:
            self.form.add("iom_t_ha", hint="estimated")
        self.form.show_values({"dpm_rpm_ratio": 1.44})
        pickers = {"weather": self.weather, "management": self.management}
        self._last = LastEntries(session, "inverse", [self.form], pickers)
        self.given_as.choose(self._last.recall().get("given_as", "delta14c_permil"))
        self.options = OptionsForm(lambda: session.workspace.folder("scenario"))
        self.options.edited.connect(self._options_edited)
        self.options.show_outline({})
        self.options.every_model.hide()
        for signal in (self.form.edited, self.weather.chosen, self.management.chosen):
            signal.connect(self._forget)
        session.changed.connect(self._files_changed)
        self.answer, self.months, self.state = (
            label(scale=1.25),
            Table("Plant input by month", decimals=4),
            Table("Modelled soil"),
        )
        self.chart, self.notices = (
            ManagementChart("Fill in the left side, then press Run."),
            Banner(most_lines=4),
        )
        self.main_button = button("&Run", self, self.run, icon="run", main=True)
        self._after = [
            button("&Save land management…", self, self._save),
            button("Start a s&cenario from here…", self, self._start_scenario),
        ]
        note = label(
            "The soil is taken to be at equilibrium. The land management gives the pattern of plant "
            "input over the year, and its size is found. Manure stays as it is.",
            faint=True,
        )
        left = scrolling(column(self.form, note, Folded("Advanced", self.options), STRETCH))
        right = column(
            self.answer, (row((self.months, 2), (column(self.state, (self.chart, 1)), 3)), 1), self.notices
        )
        self.lay_out(row((left, 1), (right, 1)), STRETCH, self.main_button, *self._after)
        self._options_edited(usual_options(session.workspace))
        self._show_radiocarbon()

    def may_close(self) -> bool:
        self._last.keep(given_as=self.given_as.key)
        return True

    def _show_radiocarbon(self) -> None:
        for name in _RADIOCARBON if self.radiocarbon else ():
            self.form.show_rows(name == self.given_as.key, name)
        self._forget()

    def _options_edited(self, outline: Outline) -> None:
        self._outline = outline
        self.options.show_outline(outline)
        self._forget()

    def _inputs(self) -> tuple[Weather, Management]:
        return self.session.read(read_weather, self.weather.required()), self.session.read(
            read_management, self.management.required()
        )

    def _files_changed(self) -> None:
        try:
            unchanged = self.found is None or self._inputs() == self._used
        except InputError:
            unchanged = False
        if not unchanged:
            self._forget()

    def _forget(self) -> None:
        """An answer never stays on show beside inputs that did not give it."""
        self.found = self._saved = None
        self._show_answer()

    def _from_soil_test(self) -> None:
        if stock := ask_stock(self, depth_of(self.weather)):
            self.form.show_values(stock)
            self._forget()

    def run(self) -> None:
        self._forget()
        weather, management = self._used = self._inputs()
        values = self.form.checked(optional=["iom_t_ha"])
        if "percent_modern" in values:
            values["delta14c_permil"] = delta_from_percent_modern(values.pop("percent_modern"))
        options = build_options(self._outline, Loader(self.session.workspace.folder("scenario")))
        self.found = wait_for(
            self, "Solving…", lambda _: inverse(weather, management, **values, options=options)
        )
        self._show_answer()

    def _show_answer(self) -> None:
        found = self.found
        self.banner.say()
        assumed = (
            [ABSOLUTE_PERCENT_MODERN] if self.radiocarbon and self.given_as.key == "percent_modern" else []
        )
        self.notices.show_notices([*assumed, *(found.notices if found else ())])
        for each in (self.answer, self.months, self.state):
            each.setVisible(found is not None)
        for press in self._after:
            press.setEnabled(found is not None)
        if found is None:
            self.chart.empty()
            return
        self.answer.setText(f"Plant input: {found.plant_input_t_ha_yr:.3f} {CARBON} a year")
        self.months.show_rows(
            ("Month", f"Plant input\n{CARBON}"),
            [*zip(MONTHS, found.management.plant_t_ha, strict=True), ("Year", found.plant_input_t_ha_yr)],
        )
        rows = [
            ("Biomass carbon" if name == "bio_t_ha" else ITEMS[name].label, value, ITEMS[name].unit)
            for name, value in found.summary().items()
            if name in ITEMS and value is not None
        ]
        self.state.show_rows((f"Modelled in {found.result.scenario.last_year}", "Value", "Unit"), rows)
        self.state.fit_height()
        self.chart.show_management(found.management)

    def _suggested_name(self) -> str:
        return unused_path(
            self.session.workspace.folder("landman") / f"{self.management.required().stem} fitted.dat"
        ).stem

    def _save(self) -> Path | None:
        found = self.found
        if found and (path := ask_file_name(self, self.session, "landman", ".dat", self._suggested_name())):
            write_management(replace(found.management, path=None), path)
            self._saved = path
            self.session.look()
            self.banner.say(f"Saved as {path.name}.", "good")
            return path
        return None

    def _start_scenario(self) -> None:
        found, folder = self.found, self.session.workspace.folder("scenario")
        if found and (path := self._saved or self._save()):
            period = {
                "years": 20,
                "weather": reference_to(self.weather.required(), folder),
                "management": reference_to(path, folder),
                "dpm_rpm_ratio": found.result.scenario.conditions()[0].dpm_rpm_ratio,
            }
            start = table_of(found.as_start(), lambda value: value.name)
            outline = {
                **self._outline,
                "format_version": FORMAT_VERSION,
                "first_year": found.result.scenario.last_year + 1,
                "start": start,
                "period": [period],
            }
            self.session.request("new", "scenario", outline)
