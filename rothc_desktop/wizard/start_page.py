"""The wizard's first page: the name, the starting state, and its site and management."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton

from rothc_core.formats.outline import Outline, defaults
from rothc_core.inputs.glossary import CARBON, FIELDS
from rothc_core.inputs.problems import counted, listing
from rothc_core.inputs.scenario import ROTHC_POOLS, Period
from rothc_core.models.rothc.equations import falloon_iom

from ..editors.calculators import ask_stock, depth_of
from ..widgets.controls import STRETCH, Choice, button, column, group, holder, label, row, scrolling, tooltip
from ..widgets.document import State
from ..widgets.form import Form
from ..widgets.properties import setup
from ..widgets.window import Prompt
from . import draft, factors
from .editing import Editing
from .page import ConditionsPanel, Page

_KINDS = {
    "equilibrium": (
        "&Equilibrium",
        "The soil has had the weather and management below for thousands of years.",
    ),
    "measured": ("One &measured total", "The pools are worked out from the total carbon that you measured."),
    "pools": ("Short &term", "You give each pool. The weather and management below are the first period's."),
}
_METHODS = {
    "equilibrium": "Equilibrium, with plant input scaled to match",
    "total": "Pedotransfer functions (no equilibrium assumed)",
}
_SCALING = {
    True: "Scale it by the same factor, so that the same management keeps the carbon level",
    False: "Use it as entered (it was measured, or is known)",
}
_MEASURED_KEYS = ("total_t_ha", "scale_periods")
_POOL_KEYS = [f"{pool}_{what}" for pool in ROTHC_POOLS for what in ("t_ha", "age_years")]


class StartPage(Page):
    title = "Start"

    def __init__(self, editing: Editing) -> None:
        super().__init__(editing)
        self._earlier: dict[str, Outline] = {}
        self._measured: Outline = {}
        self._measured_method = "equilibrium"
        self._following: tuple[str, object, int] = ("", None, 0)
        self.about, self.start, self.site = Form(aligned=20), Form(aligned=20), Form(aligned=20)
        self.about.add("name", text="Output name", hint="Names the scenario's file and its results")
        self.about.add("description", hint="Shown in legends; optional")
        self.about.add("first_year")
        self.about.edited.connect(self._about_edited)
        self.kinds, buttons = (
            {kind: setup(QRadioButton(text), toolTip=tooltip(tip)) for kind, (text, tip) in _KINDS.items()},
            QButtonGroup(self),
        )
        for kind, radio in self.kinds.items():
            buttons.addButton(radio)
            radio.clicked.connect(partial(self._choose_kind, kind))
        self._explanation = label(faint=True)
        self.how = Choice("Find the pools by", _METHODS)
        self.how.activated.connect(self._choose_method)
        self.start.add("total_t_ha", button("From a soil test…", self, self._from_soil_test))
        self.start.add_row("Find the pools by", self.how, "how")
        self.scaling = {scaled: QRadioButton(text) for scaled, text in _SCALING.items()}
        for scaled, radio in self.scaling.items():
            radio.clicked.connect(partial(self._choose_scaling, scaled))
        self.start.add_row("Periods' plant input", column(*self.scaling.values()), "scale_periods")
        self._estimate = button("From total carbon…", self, self._iom_from_total)
        self.start.add("iom_t_ha", self._estimate)
        self.pools, grid = (
            [Form(aligned=20 if key.endswith("t_ha") else 0) for key in _POOL_KEYS],
            QGridLayout(),
        )
        for index, (key, form) in enumerate(zip(_POOL_KEYS, self.pools, strict=True)):
            form.add(key, text="radiocarbon age" if index % 2 else "")
            form.controls[key].setAccessibleName(FIELDS[key].heading)
            form.edited.connect(self._start_edited)
            grid.addWidget(form, index // 2, index % 2)
        self._pool_grid = holder(grid)
        grid.setContentsMargins(0, 0, 0, 0)
        self.start.edited.connect(self._start_edited)
        self.conditions = ConditionsPanel(self, self.site)
        self.site.add("years")
        self.site.add("monthly_years")
        self.site.edited.connect(self._conditions_edited)
        self.conditions.edited.connect(self._conditions_edited)
        self.conditions.history_chosen.connect(partial(self.fit_to_history, 0))
        self._overall = label()
        self._site_group = group("", self.site, self._overall, self.conditions.folded)
        state = group(
            "Starting state",
            row(*self.kinds.values(), STRETCH),
            self._explanation,
            self.start,
            self._pool_grid,
        )
        self.setLayout(
            row(
                (scrolling(column(self.about, state, self._site_group, STRETCH)), 2),
                (self.conditions.charts, 1),
            )
        )

    @property
    def kind(self) -> str:
        method = draft.method(self.outline)
        is_measured = (
            method == "total"
            or "total_t_ha" in self.outline.get("start", {})
            or self.editing.state.get("measured_start")
        )
        return "pools" if method == "pools" else "measured" if is_measured else "equilibrium"

    def _conditions_table(self) -> Outline:
        """An equilibrium has its own site and management. Other starts show the first period's."""
        if draft.method(self.outline) == "equilibrium":
            return self.outline.get("start", {})
        return next(iter(draft.periods(self.outline)), {})

    def refresh(self) -> None:
        outline, kind, method = self.outline, self.kind, draft.method(self.outline)
        start = (
            dict.fromkeys(["total_t_ha", "iom_t_ha", *_POOL_KEYS])
            | draft.start_defaults(outline)
            | outline.get("start", {})
        )
        self.about.show_values(
            {
                "name": self.editing.state["name"],
                "description": outline.get("description", ""),
                "first_year": outline.get("first_year"),
            }
        )
        self.kinds[kind].setChecked(True)
        self._explanation.setText(_KINDS[kind][1])
        self.how.choose(method)
        for form in (self.start, *self.pools):
            form.show_values(start)
        self.start.show_rows(kind == "measured", "total_t_ha", "how")
        self.start.show_rows(kind == "measured" and method == "equilibrium", "scale_periods")
        self.scaling[start.get("scale_periods", True)].setChecked(True)
        self.start.controls["iom_t_ha"].setPlaceholderText("estimated" if kind == "measured" else "")
        self._estimate.setVisible(kind != "measured")
        self._pool_grid.setVisible(kind == "pools")
        self._site_group.setTitle("Conditions at equilibrium" if method == "equilibrium" else "First period")
        table = self._conditions_table()
        self.conditions.show_table(table)
        self.site.show_rows(method != "equilibrium", "years", "monthly_years")
        self.site.show_values({"years": table.get("years"), "monthly_years": table.get("monthly_years", 0)})
        self.show_factors()

    def show_factors(self) -> None:
        outline, known = self.outline, self.editing.factors
        of_periods = known.of_periods(outline)
        everything, parts = list(of_periods), []
        if draft.method(outline) == "equilibrium":
            everything.append(known.at_equilibrium(outline))
            parts.append(f"at equilibrium, {factors.text(everything[-1])}")
        if of_periods:
            parts.append(f"in the periods, {listing(dict.fromkeys(map(factors.text, of_periods)), 4)}")
        text = f"Plant input, in all: {'; '.join(parts)}."
        if factors.is_measured_equilibrium(outline):
            text += " That much holds the measured carbon. The chart shows the input as it was entered."
        self._overall.setText(text)
        self._overall.setVisible(any(factor != 1 for factor in everything))

    def go_to(self, field: str | None) -> bool:
        return self.conditions.go_to(field) or super().go_to(field)

    def _about_edited(self, key: str, value: Any) -> None:
        if key == "name":
            self.edit_state({**self.editing.state, "name": value}, key)
        else:
            self.edit(draft.updated(self.outline, {key: value}), key)

    def _choose_scaling(self, scaled: bool) -> None:
        self._start_edited("scale_periods", scaled)

    def _start_edited(self, key: str, value: Any) -> None:
        start = draft.updated(self.outline.get("start", {}), {key: value}, draft.start_defaults(self.outline))
        state = {**self.editing.state, "outline": {**self.outline, "start": start}}
        # While its box is empty, nothing in the outline itself says that a measured total is wanted.
        self.edit_state(
            draft.updated(
                state, {"measured_start": (self.kind == "measured" and "total_t_ha" not in start) or None}
            ),
            key,
        )

    def _conditions_edited(self, key: str, value: Any) -> None:
        old, is_equilibrium = self._conditions_table(), draft.method(self.outline) == "equilibrium"
        table, periods = draft.updated(old, {key: value}, defaults(Period)), draft.periods(self.outline)
        later = periods if is_equilibrium else periods[1:]
        # The periods that are the same as this stay so. Which they are is settled when an edit begins,
        # so that a value passed on the way to another does not capture more.
        last_key, last_state, count = self._following
        if last_key != key or last_state is not self.editing.state:
            count = draft.sharing(old, later, key)
        earlier = table
        for index in range(count):
            earlier = later[index] = draft.carried_on(later[index], earlier, [key])
        if is_equilibrium:
            self.edit(draft.with_periods({**self.outline, "start": table}, later), key)
        else:
            self.edit(draft.with_periods(self.outline, [table, *later]), key)
        self._following = (key, self.editing.state, count)
        if count:
            self.say(f"{counted(count, 'period')} that had the same changed with it. Undo reverses both.")

    def _with_method(self, method: str) -> Outline:
        """Another kind of start. Going back to an earlier kind brings back what it had."""
        self._earlier[draft.method(self.outline)] = self.outline.get("start", {})
        return draft.with_method(self.outline, method, self._earlier.get(method))

    def _choose_method(self) -> None:
        self._change_start({**self.editing.state, "outline": self._with_method(self.how.key)})

    def _change_start(self, state: State) -> None:
        """Another kind of start can take away a scaling that the periods had."""
        scale = self.editing.factors.of_period(self.outline, {}) if draft.periods(self.outline) else None
        self.edit_state(state)
        if scale not in (None, 1) and not factors.scales_periods(self.outline):
            now = dict.fromkeys(map(factors.text, self.editing.factors.of_periods(self.outline)))
            self.say(
                "The periods' plant input is no longer scaled to the measured total. It is now "
                f"{listing(now, 4)}. Undo reverses this.",
                "warning",
            )

    def _choose_kind(self, kind: str) -> None:
        if kind == self.kind:
            return
        if self.kind == "measured":
            old = self.outline.get("start", {})
            self._measured |= {key: old.get(key) for key in _MEASURED_KEYS}
            self._measured_method = draft.method(self.outline)
        outline = self._with_method(self._measured_method if kind == "measured" else kind)
        measured = dict.fromkeys(_MEASURED_KEYS)
        if kind == "measured":
            measured |= self._measured
        start = draft.updated(outline["start"], measured)
        awaits_total = kind == "measured" and "total_t_ha" not in start
        state = {**self.editing.state, "outline": {**outline, "start": start}}
        self._change_start(draft.updated(state, {"measured_start": awaits_total or None}))

    def _from_soil_test(self) -> None:
        if stock := ask_stock(self, depth_of(self.conditions.weather)):
            self._start_edited("total_t_ha", stock["total_t_ha"])

    def _iom_from_total(self) -> None:
        form = Form("total_t_ha")
        note = label(f"IOM = 0.049 × total^1.139, both in {CARBON} (Falloon et al. 1998).", faint=True)
        if answer := Prompt(
            self, "IOM from total carbon", column(form, note), "&Use this", form.checked
        ).ask():
            self._start_edited("iom_t_ha", round(falloon_iom(answer["total_t_ha"]), 4))
