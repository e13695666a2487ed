"""A result against a baseline, against FAO's scenarios, and against the other models."""

from __future__ import annotations

from dataclasses import replace

from rothc_core.analysis import comparison
from rothc_core.analysis.graph import Series
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.notices import Kind, of_runs
from rothc_core.models.result import Result, run, start_notice

from ...state.session import Session
from ...widgets.controls import STRETCH, Choice, button, column, guarded, label, row, unbroken
from ...widgets.form import Form
from ...widgets.table import Table
from ...widgets.task import wait_for
from ..contents import Contents
from .tool import Tool

_COLUMNS = {
    "difference_t_ha": f"Gain\n{CARBON}",
    "difference_t_ha_yr": f"Gain a year\n{CARBON}",
    "difference_t_co2_ha": "Gain\nt CO2/ha",
}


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
        self.table.show_frame(
            found.table[["year", *_COLUMNS]].iloc[::-1].rename(columns={"year": "Year", **_COLUMNS})
        )
        self.say(
            [*found.notices, *comparison.unlike_notice(ours.model_label, other.model_label)],
            [f"{found.summary(other.title)}."],
        )
        self.overlay(
            [
                Series.of(
                    f"Gain over {other.title}",
                    found.table,
                    "difference_t_ha",
                    self.contents.free_styles(1)[0],
                )
            ]
        )

    def _fao(self) -> None:
        scenario, year = self.scenario(), self.form.checked()["first_year"]
        usual, *more = wait_for(
            self, "Running…", lambda _: [run(each) for each in comparison.fao_scenarios(scenario, year)]
        )
        self._clear()
        self.baseline.choose(None)

        def recent(result: Result, name: str, style: int) -> Series:
            return Series.of(name, result.yearly.iloc[-comparison.FAO_YEARS - 1 :], style=style)

        series, rows = [recent(usual, "Business as usual", 7)], []
        for style, (gain, result) in enumerate(zip(comparison.FAO_GAINS_PERCENT, more, strict=True)):
            table = comparison.compare(result, usual).table.iloc[-comparison.FAO_YEARS - 1 :]
            series += [
                recent(result, f"Plant input +{gain} %", style),
                Series.of(f"Plant input +{gain} %", table, "difference_t_ha", style),
            ]
            rows.append([f"+{gain} %", *map(float, table.iloc[-1][list(_COLUMNS)])])
        self.outcome.setText(f"Gain over business as usual, {year}-{usual.scenario.last_year}")
        self.table.show_rows(("Input", *_COLUMNS.values()), rows)
        self.say(
            [
                Kind.MODEL.note(
                    f"Projected from {scenario.title}, after FAO's GSOCseq. No compliance with any "
                    "crediting standard is claimed."
                ),
                *start_notice(usual),
                *usual.notices,
            ],
            [
                f"With plant input {row[0]} from {year}, the gain over business as usual by "
                f"{usual.scenario.last_year} is {row[1]:.2f} {CARBON}."
                for row in rows
            ],
        )
        self.overlay(series, alone=True)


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
        rows = [
            [
                name.replace(" soil organic matter", "").replace(" form", ""),
                *map(float, result.monthly["total_t_ha"].iloc[[0, -1]]),
            ]
            for name, result in results.items()
        ]
        for cells, gain in zip(rows, gains.values(), strict=False):
            cells.append(float(gain.table["difference_t_ha"].iloc[-1]))
        self.table.show_rows(
            ("Model", f"Start\n{CARBON}", f"End\n{CARBON}", f"Gain\n{CARBON}")[: len(rows[0])], rows
        )
        self.table.fit_height()
        self.table.show()
        notices = {name: [*start_notice(result), *result.notices] for name, result in results.items()}
        for name, gain in gains.items():
            notices[name] += gain.notices
        findings = [
            f"{name}: {cells[1]:.2f} to {cells[2]:.2f} {CARBON}."
            for name, cells in zip(results, rows, strict=True)
        ]
        self.say(
            of_runs(notices),
            findings + [f"{name}. {gain.summary()}." for name, gain in gains.items()],
        )
        series = [
            Series.of_result(result, style, run=name) for style, (name, result) in enumerate(results.items())
        ]
        series += [
            Series.of(name, gain.table, "difference_t_ha", style)
            for style, (name, gain) in enumerate(gains.items())
        ]
        self.overlay([replace(series[0], measured=measured), *series[1:]], alone=True)
