"""An experiment's model, start and soil; and its projection."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from rothc_core.analysis.carrying_on import USUAL_REPEAT_YEARS
from rothc_core.formats.experiment.outline import with_fitted, with_values
from rothc_core.formats.outline import Outline, defaults
from rothc_core.formats.weather.file import read_weather_record
from rothc_core.inputs.experiment import Experiment, Projection
from rothc_core.inputs.options import FULL_CENTURY, SETTINGS, settings_name
from rothc_core.inputs.scenario import ROTHC_POOLS

from ..state.session import Session
from ..widgets.century import hint_for
from ..widgets.controls import STRETCH, Choice, Folded, column, holder, label, scrolling
from ..widgets.form import Entry, Form
from ..widgets.pickers import FilePicker
from .outcome import Outcome
from .part import Part

_POOLS = [f"{pool}_t_ha" for pool in (*ROTHC_POOLS, "iom")]
_USUAL = {key: value for key, value in defaults(Experiment).items() if key != "description"} | {
    "model": "rothc"
}
_OWN, _FILE = ("own", ""), ("file", "")


class _FormsPart(Part):
    def form(self, table: str, usual: dict[str, Any]) -> Form:
        """A form that edits one table of the outline, in which a usual value is left out."""
        made = Form(aligned=15, wrapping=True)
        made.edited.connect(partial(self._edited, made, table, usual))
        return made

    def _edited(self, form: Form, table: str, usual: dict[str, Any], name: str, value: Any) -> None:
        outline = with_values(self.outline, table, {name: None if value == usual.get(name) else value})
        if table in ("", "rothc") and name in outline.get("fitted", {}).get("values", {}):
            outline = with_fitted(outline, None)  # or what is typed would have no effect
        self.edited.emit(outline, (table, name) if isinstance(form.controls[name], Entry) else None)

    def go_to(self, field: str | None) -> bool:
        return any(form.go_to(field) for form in self.findChildren(Form))


class ModelPart(_FormsPart):
    def __init__(self) -> None:
        super().__init__()
        self.top, self.method, self.run, self.soil, self.values = (
            self.form(table, _USUAL) for table in ("", "history", "", "", "")
        )
        self.top.add("model")
        self.method.add("input_method")
        self.run.add("first_year", hint="as recorded")
        self.run.add("last_year", hint="as recorded")
        self.run.add("start_method")
        self.pools = self.form("pools", {})
        for name in _POOLS:
            self.pools.add(name)
        self.control = Choice("Control")
        self.control.activated.connect(lambda: self.set_values("", {"control": self.control.key}))
        self.soil.add_row("Control", self.control)
        self.soil.add("depth_cm", text="Depth")
        self.soil.add("clay_percent", hint="as sampled")
        self.soil.add("equivalent_mass")
        self.soil.add("reference_mass_t_ha", hint="automatic")
        for name in ("plant_factor", "manure_factor", "rate_factor", "dpm_rpm_ratio"):
            self.values.add(name)
        self.values.add("iom_t_ha", hint="estimated")
        self.values.show_values(_USUAL)
        self.settings = {name: self.form(name, defaults(kind)) for name, kind in SETTINGS.items()}
        for name, form in self.settings.items():
            for key, usual in defaults(SETTINGS[name]).items():
                form.add(key, hint=hint_for(name, key, usual))
            form.show_values(defaults(SETTINGS[name]))
        before = label("Calibration starts from these, and replaces those that it fits.", faint=True)
        folded = (
            Folded("Factors, ratio and IOM", holder(column(before, self.values))),
            Folded("The model's settings", holder(column(*self.settings.values()))),
        )
        self.setLayout(
            column(
                scrolling(column(self.top, self.method, self.run, self.pools, self.soil, *folded, STRETCH)),
                margin=8,
            )
        )

    def show_outline(self, outline: Outline) -> None:
        super().show_outline(outline)
        values: dict[str, Any] = {**_USUAL, "depth_cm": None, **outline}
        for form in (self.top, self.run, self.soil, self.values):
            form.show_values(values)
        self.pools.show_values(dict.fromkeys(_POOLS) | outline.get("pools", {}))
        self.pools.setVisible(values["start_method"] == "pools")
        self.soil.show_rows(values["equivalent_mass"], "reference_mass_t_ha")
        for name, form in self.settings.items():
            form.show_values(defaults(SETTINGS[name]) | outline.get(name, {}))
            form.setVisible(name == settings_name(values["model"]))

    def show_outcome(self, outcome: Outcome) -> None:
        super().show_outcome(outcome)
        history = outcome.sheets["history"]
        self.method.show_values({"input_method": history.said.get("input_method")})
        has_yields = any(each.question.option == "input_method" for each in history.asked)
        self.method.setVisible(has_yields and self.outline.get("model") != FULL_CENTURY)
        treatments = (each.treatment or "" for each in outcome.plots.values() if each.role != "unused")
        chosen = self.outline.get("control")
        found = f": {outcome.result.control}" if outcome.result and chosen is None else ""
        names = outcome.result.treatments if outcome.result else treatments
        self.control.offer({"": f"The least input{found}"} | {name: name for name in names})
        self.control.choose("" if chosen is None else outcome.result.control if outcome.result else chosen)
        clay = outcome.sheets["samples"].said.get("clay_percent")
        self.soil.controls["clay_percent"].setPlaceholderText("as sampled" if clay is None else f"{clay:g}")
        if outcome.result:
            self.soil.controls["depth_cm"].setPlaceholderText(
                f"{outcome.result.experiment.weather.soil.depth_cm:g}"
            )

    def go_to(self, field: str | None) -> bool:
        return field == "control" or super().go_to(field)


class ProjectionPart(_FormsPart):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._is_file_wanted = False
        self.later = self.form("projection", defaults(Projection))
        self.management = Choice("Management")
        self.management.activated.connect(self._management_chosen)
        self.files = {
            "management": FilePicker(session, "landman", "Land management of those years"),
            "weather": FilePicker(session, "weather", "Weather of those years", optional="None"),
        }
        self.files["weather"].reader = read_weather_record  # it needs no soil
        for key, picker in self.files.items():
            picker.chosen.connect(partial(self._file_chosen, key))
        self.later.add("years", text="Years to project", hint="none")
        self.later.add_row("Management", self.management, "like_plot")
        self.later.add_row("Its file", self.files["management"], "management")
        self.later.add("repeat_years", hint=str(USUAL_REPEAT_YEARS))
        self.later.add("future_weather", text="Weather")
        self.later.add_row("Or from a file", self.files["weather"], "weather")
        self.later.add("warming_per_decade_c", hint="0")
        self.later.add("rain_percent_per_decade", hint="0")
        about = label("Carries all plots on past the record, with any fitted values.", faint=True)
        self.setLayout(column(scrolling(column(about, self.later, STRETCH)), margin=8))

    def show_outline(self, outline: Outline) -> None:
        super().show_outline(outline)
        table = outline.get("projection", {})
        self.later.show_values(dict.fromkeys(self.later.controls) | {"future_weather": "means"} | table)
        for key, picker in self.files.items():
            picker.show_path(Path(table[key]) if key in table else None)
        has_file = "management" in table or self._is_file_wanted
        self.management.choose(
            _FILE if has_file else ("plot", table["like_plot"]) if "like_plot" in table else _OWN
        )
        self.later.show_rows(has_file, "management")
        self.later.show_rows(not has_file, "repeat_years")
        self.later.enable_rows("weather" not in table, "future_weather")

    def show_outcome(self, outcome: Outcome) -> None:
        super().show_outcome(outcome)
        like = {("plot", name): f"All as plot {name}" for name in outcome.plots if len(outcome.plots) > 1}
        self.management.offer(
            {_OWN: "Each plot repeats its last years", _FILE: "All as a land management file", **like}
        )
        self.show_outline(self.outline)

    def _management_chosen(self) -> None:
        kind, plot = self.management.key
        self._is_file_wanted = kind == "file"
        self.set_values(
            "projection", {"like_plot": plot} | ({} if self._is_file_wanted else {"management": None})
        )
        self.show_outline(self.outline)

    def _file_chosen(self, key: str) -> None:
        path, self._is_file_wanted = self.files[key].path, self._is_file_wanted and key != "management"
        self.set_values("projection", {key: path and str(path)})
