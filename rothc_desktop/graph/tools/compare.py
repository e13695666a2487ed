"""A result against a baseline, against FAO's scenarios, and against the other models."""

from __future__ import annotations

from rothc_core.analysis import comparison, overlays
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.notices import Kind
from rothc_core.models.result import run

from ...state.session import Session
from ...widgets.controls import STRETCH, Choice, button, column, guarded, label, row, unbroken
from ...widgets.form import Form
from ...widgets.table import Table, units_below
from ...widgets.task import wait_for
from ..contents import Contents
from .tool import Tool


class Compare(Tool):
    uses_others = True
    title, text, icon = "Compare", "&Compare", "compare"
    purpose = "The carbon that a result gains over a baseline."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self.baseline, self.outcome, self.table = (
            Choice("Baseline"),
            label(scale=1.0),
            Table("Difference from the baseline"),
        )
        self.baseline.activated.connect(guarded(self, self._compare))
        self.table.setMinimumHeight(130)
        self.form = Form()
        self.form.add(
            "first_year",
            button(
                "FAO: +5, +10, +20 %",
                self,
                self._fao,
                tip="Twenty years of business as usual, and of 5, 10 and 20 % more plant input, as in "
                "FAO's GSOCseq.",
            ),
            text="From",
        )
        self.setLayout(
            column(
                row(label("Baseline", wrap=False), self.baseline),
                self.outcome,
                (self.table, 1),
                self.banner,
                label("Or project 20 years with more plant input:"),
                self.form,
            )
        )

    def refresh(self) -> None:
        self.offer_baselines(self.baseline)
        self.form.show_values({"first_year": int(self.contents.run(self.subject).table["year"].iloc[-1]) + 1})
        self._compare()

    def _clear(self) -> None:
        self.outcome.clear()
        self.table.show_rows((), [])
        self.overlay()

    def _compare(self) -> None:
        self._clear()
        if self.baseline_in(self.baseline) is None:
            self.say([Kind.OTHER.note("Choose a baseline. Any scenario that has been run will do.")])
            return
        ours, other = self.contents.run(self.subject), self.contents.run(self.baseline.key)
        for each in (ours, other):
            self.contents.require_current(each.path)
        found = comparison.compare(ours.table, other.table)
        last = found.table.iloc[-1]
        stocks = (
            f"Total in {last['year']:.0f}: {last['scenario_t_ha']:.2f} against "
            f"{last['baseline_t_ha']:.2f} {CARBON}"
        )
        self.outcome.setText(f"{unbroken(found.summary())}.\n{stocks}")
        gains = found.table[["year", *overlays.GAINS]].rename(columns={"year": "Year", **overlays.GAINS})
        self.table.show_frame(units_below(gains.iloc[::-1]))
        models = ours.model_label, other.model_label
        overlay = overlays.of_comparison(found, other.title, models, self.contents.free_styles(1)[0])
        self.overlay(overlay, name="compare", baseline=other.path)

    def _fao(self) -> None:
        scenario, year = self.scenario(), self.form.checked()["first_year"]
        runs = wait_for(
            self, "Running…", lambda _: [run(each) for each in comparison.fao_scenarios(scenario, year)]
        )
        self._clear()
        self.baseline.choose(None)
        overlay = overlays.of_fao(scenario, runs)
        ((title, table),) = overlay.tables.items()
        self.outcome.setText(title)
        self.table.show_frame(units_below(table))
        self.overlay(overlay, name="fao", first_year=year)


class Models(Tool):
    uses_others = True
    title, text, icon = "Compare models", "Compare m&odels", "models"
    purpose = "The same scenario under each model, from the same starting stock."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self.table, self.baseline = Table("Total carbon by model", decimals=2), Choice("Baseline")
        self.baseline.activated.connect(guarded(self, self._compare))
        note = label(
            "Each model stands for its own depth, so compare the trends more than the levels.",
            faint=True,
        )
        settings = button(
            "The models' settings…",
            self,
            lambda: self.session.request("model_settings", self.scenario().path),
        )
        self.setLayout(
            column(
                row(label("Baseline", wrap=False), self.baseline),
                self.table,
                note,
                row(settings, STRETCH),
                self.banner,
                STRETCH,
            )
        )

    def refresh(self) -> None:
        self.offer_baselines(self.baseline, "None")
        self._compare()

    def _compare(self) -> None:
        self.table.hide()
        self.overlay()
        scenario, measured, other = (
            self.scenario(),
            self.contents.measurements(self.subject),
            self.baseline_in(self.baseline),
        )
        baseline = self.scenario(other) if other else None
        results = wait_for(self, "Running the models…", lambda _: comparison.compare_models(scenario))
        gains = (
            wait_for(self, "Running the baseline…", lambda _: comparison.gains_by_model(results, baseline))
            if baseline
            else {}
        )
        overlay = overlays.of_models(results, gains, measured)
        (table,) = overlay.tables.values()
        self.table.show_frame(units_below(table))
        self.table.fit_height()
        self.table.show()
        self.overlay(overlay, name="models", baseline=other)
