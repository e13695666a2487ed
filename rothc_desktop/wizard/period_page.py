"""The wizard's page for one period."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox

from rothc_core.formats.outline import Outline, defaults
from rothc_core.inputs.scenario import Period

from ..widgets.controls import STRETCH, button, column, group, label, row, scrolling
from ..widgets.form import Form
from ..widgets.pickers import FilePicker
from ..widgets.timeline import Timeline, first_years, whole
from . import draft, factors
from .editing import Editing
from .page import ConditionsPanel, Page

_QUESTIONS = {
    "weather": "Same s&ite as before?",
    "management": "Same &land management?",
    "dpm_rpm_ratio": "Same &DPM/RPM ratio?",
}


class PeriodPage(Page):
    """Shows period `index`. One past the last is a new period, which joins the scenario when first edited."""

    title = "Periods"

    def __init__(self, editing: Editing) -> None:
        super().__init__(editing)
        self.index = 0
        self._unticked: set[str] = set()
        self._heading, self.timeline = label(scale=1.2), Timeline()
        self.timeline.clicked.connect(self.period_wanted)
        self.length, self.site = Form("years", "monthly_years", "label", aligned=20), Form(aligned=20)
        self.same = {key: QCheckBox(text) for key, text in _QUESTIONS.items()}
        self.conditions = ConditionsPanel(self, self.site, "repeat_weather", questions=self.same)
        for key, box in self.same.items():
            box.clicked.connect(partial(self._same_clicked, key))
        for source in (self.length, self.site, self.conditions):
            source.edited.connect(self._edited)
        self.conditions.history_chosen.connect(
            lambda first, last: self.fit_to_history(self.index, first, last)
        )
        self._back = button("&Previous", self, lambda: self.period_wanted.emit(self.index - 1))
        self._on = button("&Next", self, lambda: self.period_wanted.emit(self.index + 1))
        self._overall = label()
        forms = scrolling(
            column(
                self.length, group("Conditions", self.site, self._overall, self.conditions.folded), STRETCH
            )
        )
        self.setLayout(
            column(
                row((self._heading, 1), self._back, self._on),
                self.timeline,
                (row((forms, 2), (self.conditions.charts, 1)), 1),
            )
        )

    def open(self, index: int) -> None:
        self.index, self._unticked = index, set()
        for picker in self.findChildren(FilePicker):
            picker.stop_waiting()

    def _table(self) -> Outline:
        periods = draft.periods(self.outline)
        return (
            periods[self.index]
            if self.index < len(periods)
            else draft.following(draft.before(self.outline, self.index))
        )

    def refresh(self) -> None:
        count = len(draft.periods(self.outline))
        self.index = min(self.index, count)
        table, before, first = (
            self._table(),
            draft.before(self.outline, self.index),
            first_years(self.outline)[self.index],
        )
        span = (
            f"{first}-{first + whole(table['years'], 1) - 1}"
            if whole(table.get("years"), 0) > 0
            else f"from {first}"
        )
        self._heading.setText(
            f"Period {self.index + 1} of {count}: {span}" if self.index < count else f"A new period, {span}"
        )
        self.show_factors()
        self.timeline.select({self.index})
        self.length.show_values({"years": None} | defaults(Period) | table)
        self.conditions.show_table(table)
        for key, box in self.same.items():
            is_there = key in before or (key == "management" and "history" in before)
            carries_on = is_there and draft.carries_on(table, before, draft.SHARED[key])
            same = carries_on and key not in self._unticked
            box.setChecked(same)
            self.site.show_rows(is_there, f"same {key}")
            self.site.enable_rows(not same, key)
        self._on.setEnabled(self.index < count)

    def show_factors(self) -> None:
        outline, known = self.outline, self.editing.factors
        self.timeline.show_outline(outline, known.at_equilibrium(outline), known.of_periods(outline))
        factor = known.of_period(outline, self._table())
        text = f"Plant input of this period, in all: {factors.text(factor)}."
        if factors.scales_periods(outline):
            text += " That includes the scaling to the measured total, which is chosen on the Start page."
        self._overall.setText(text)
        self._overall.setVisible(factor != 1 or factors.is_measured_equilibrium(outline))

    def go_to(self, field: str | None) -> bool:
        return self.conditions.go_to(field) or super().go_to(field)

    def _edited(self, key: str, value: Any) -> None:
        if key in self.same:
            self._unticked.add(key)  # typing through the earlier value must not lock the box
        self._replace(draft.updated(self._table(), {key: value}, defaults(Period)), key)

    def _replace(self, table: Outline, key: str) -> None:
        periods = draft.periods(self.outline)
        periods[self.index : self.index + 1] = [table]
        self.edit(draft.with_periods(self.outline, periods), (self.index, key))

    def _same_clicked(self, key: str) -> None:
        if self.same[key].isChecked():
            table, before = self._table(), draft.before(self.outline, self.index)
            if not draft.carries_on(table, before, draft.SHARED[key]):
                self._replace(draft.carried_on(table, before, draft.SHARED[key]), f"same {key}")
            self._unticked.discard(key)
            self.refresh()
        else:
            self._unticked.add(key)
            self.refresh()
            self.go_to(key)
