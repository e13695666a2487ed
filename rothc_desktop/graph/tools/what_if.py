"""Sliders that change a scenario's inputs from a chosen year, redrawing it as they move."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from rothc_core.analysis.carrying_on import CARRIED_ON, extended
from rothc_core.analysis.changes import Change, what_if
from rothc_core.analysis.overlays import of_what_if
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.options import FULL_CENTURY
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Scenario
from rothc_core.inputs.trend import Trend
from rothc_core.models.result import Result, run

from ...state.session import Session
from ...widgets import entry
from ...widgets.controls import STRETCH, button, column, guarded, label, row, unbroken
from ...widgets.form import Form
from ...widgets.properties import setup
from ...widgets.task import wait_for
from ..contents import Contents
from .tool import Tool

_UNAVAILABLE = {"manure_factor": "there is none", "plant_factor": "the model's own"}


class _Scale(NamedTuple):
    title: str
    unit: str
    low: int
    high: int
    steps_per_unit: int = 1


_SCALES = {
    "plant_factor": _Scale("Plant input", "%", -100, 200),
    "manure_factor": _Scale("Present manure", "%", -100, 200),
    "extra_fym_t_ha": _Scale("Extra manure", f"{CARBON} a year", 0, 100, 10),
    "temperature_offset_c": _Scale("Warming", "°C", -30, 60, 10),
    "rain_factor": _Scale("Rain", "%", -75, 100),
}
_TRENDS = {
    "warming_per_decade_c": _Scale("Warming trend", "°C a decade", -20, 20, 20),
    "rain_percent_per_decade": _Scale("Rain trend", "% a decade", -20, 20, 2),
}
_SCALES |= _TRENDS
_LIVE_YEARS = 1500  # beyond this, the curve follows when the slider is let go


class WhatIf(Tool):
    title, text, icon = "What if", "&What if", "what_if"
    purpose = "Drag a slider to see the result change, over the unchanged one."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self._scenario: Scenario | None = None
        self._base: Result | None = None
        self._carrying_on: dict[str, Any] = {}
        self.changed: Result | None = None
        self.form = Form()
        self.form.add("first_year", text="From the year")
        self.form.add("year", text="Run until")
        self.form.add("repeat_years", hint="automatic")
        self.form.add("future_weather", text="Once its weather ends")
        self.form.show_values({"future_weather": "means"})
        self.form.edited.connect(guarded(self, self._years_edited))
        self.sliders, self._values, rows = (
            dict[str, QSlider](),
            {name: label(wrap=False) for name in _SCALES},
            [],
        )
        for name, scale in _SCALES.items():
            slider = self.sliders[name] = setup(
                QSlider(Qt.Orientation.Horizontal),
                minimum=scale.low,
                maximum=scale.high,
                accessibleName=f"{scale.title} ({scale.unit})",
            )
            slider.valueChanged.connect(guarded(self, self._moved))
            slider.sliderMoved.connect(self._show_values)
            rows.append(
                part := column(row(label(scale.title, wrap=False), STRETCH, self._values[name]), slider)
            )
            part.setSpacing(0)
        self.outcome = label(scale=1.0)
        self._keep = button("Keep as a scenario…", self, self._save)
        self.setLayout(
            column(
                self.form,
                *rows,
                self.outcome,
                row(button("Reset", self, self._reset), self._keep, STRETCH),
                self.banner,
                STRETCH,
            )
        )

    def refresh(self) -> None:
        self._scenario = self._base = None
        self._reset()
        scenario = self._scenario = self.scenario()
        scenario.insist_on_periods("be changed here")
        self.sliders["plant_factor"].setEnabled(scenario.options.model != FULL_CENTURY)
        until = scenario.last_year if scenario.periods else scenario.last_year + 20
        self.form.show_values({"first_year": scenario.first_year, "year": until, "repeat_years": None})
        self.sliders["manure_factor"].setEnabled(
            any(any(m.fym_t_ha) or m.amendment_t_ha or p.extra_fym_t_ha for _, p, m in scenario.calendar())
        )
        self._years_edited()

    def _reset(self) -> None:
        for slider in self.sliders.values():
            slider.blockSignals(True)
            slider.setValue(0)
            slider.blockSignals(False)
        self._moved()

    def _years_edited(self) -> None:
        self._base = None
        self._moved()
        if self._scenario is None:
            return
        last = entry.checked("year", self.form["year"])
        if last < self._scenario.last_year:
            raise InputError(
                f"The scenario itself runs until {self._scenario.last_year}. Enter that year or a later one."
            )
        is_longer = last > self._scenario.last_year and bool(self._scenario.periods)
        self.form.show_rows(is_longer, "repeat_years")
        self.form.show_rows(
            is_longer and self._scenario.periods[-1].weather.first_year is not None, "future_weather"
        )
        repeat = self.form["repeat_years"] if is_longer else None
        how = {
            "repeat_years": None if repeat is None else entry.checked("repeat_years", repeat),
            "future_weather": self.form["future_weather"],
        }
        scenario = extended(self._scenario, last, **how)
        self._carrying_on = {"last_year": last, **how} if last > self._scenario.last_year else {}
        self._base = wait_for(self, "Running…", lambda progress: run(scenario, progress))
        for slider in self.sliders.values():
            slider.setTracking(scenario.years < _LIVE_YEARS and scenario.options.model != FULL_CENTURY)
        self._moved()

    def _amounts(self) -> dict[str, float]:
        return {
            name: slider.sliderPosition() / _SCALES[name].steps_per_unit
            for name, slider in self.sliders.items()
        }

    def _show_values(self) -> None:
        for name, amount in self._amounts().items():
            text = (
                f"{amount:+g} {_SCALES[name].unit}" if self.sliders[name].isEnabled() else _UNAVAILABLE[name]
            )
            self._values[name].setText(text)

    def _moved(self) -> None:
        self._show_values()
        amounts = self._amounts()
        trend = Trend(**{name: amounts.pop(name) for name in _TRENDS})
        change = Change(
            **{
                name: (100 + amount) / 100 if name.endswith("factor") else amount
                for name, amount in amounts.items()
            }
        )
        base, self.changed, found, recipe = self._base, None, None, dict[str, Any]()
        try:
            if base is None or self._scenario is None:
                return
            year = None
            if change != Change() or trend:
                year = entry.checked("year", self.form["first_year"])
                scenario = what_if(base.scenario, change, year, trend=trend)
                self.changed = (
                    run(scenario)
                    if self.sliders["rain_factor"].hasTracking()
                    else wait_for(self, "Running…", lambda progress: run(scenario, progress))
                )
            found = of_what_if(
                self._scenario, base, self.changed, change, trend, year, self.contents.free_styles(2)
            )
            self.outcome.setText(unbroken("".join(found.findings[-1:])))
            if found.series:
                recipe = {
                    "name": "what_if",
                    "first_year": year,
                    **self._carrying_on,
                    **vars(change),
                    **vars(trend),
                }
        finally:
            self.outcome.setVisible(self.changed is not None)
            self._keep.setEnabled(self.changed is not None)
            self.overlay(found, **recipe)

    def _save(self) -> None:
        if self.changed:
            carried_on = [each for each in self.changed.scenario.notices if each.topic == CARRIED_ON]
            self.keep(replace(self.changed.scenario, notices=()), "what if", carried_on)
