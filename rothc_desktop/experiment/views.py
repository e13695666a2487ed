"""An experiment's results, a tab for each way of looking at them. Only the one on show is drawn."""

from __future__ import annotations

import re
from collections.abc import Callable

import pandas as pd
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QTabWidget, QWidget

from rothc_core.analysis.experiment.panels import MOST_PANELS, role_labels, shown_statistics, treatment_panels
from rothc_core.analysis.experiment.result import ExperimentResult
from rothc_core.analysis.experiment.statistics import HEADINGS
from rothc_core.analysis.statistics import DEFINITIONS
from rothc_core.inputs.glossary import CARBON

from ..widgets.canvas import Legend
from ..widgets.controls import Part, column, holder, label, row, scrolling
from ..widgets.properties import setup
from ..widgets.table import Table, units_below
from ..widgets.wording import in_words
from .charts import OneToOneChart, TreatmentsChart, legend_entries
from .outcome import Outcome
from .plots import PlotsPart

_SHORT_HEADINGS = {
    "name": "",
    "n": "n",
    "bias": "Bias",
    "measurement_uncertainty": "Measurement\nuncertainty",
    "rmse": "RMSE",
    "rmse_percent": "RMSE\n%",
    "efficiency": "EF",
    "r2": "R²",
    "difference_bias": "Difference,\nbias",
    "difference_rmse": "Difference,\nRMSE",
}
#: The words of a heading after which its second line begins.
_BREAKS = re.compile(r"( with|^Standard|^Recorded|^Projected) ")


def _two_lines(table: pd.DataFrame) -> pd.DataFrame:
    return units_below(table).rename(columns=lambda name: _BREAKS.sub("\\1\n", name))


class Views(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        setup(self, accessibleName="Results")
        self._outcome = Outcome()
        self.treatments, self.one_to_one, self.plots = TreatmentsChart(), OneToOneChart(), PlotsPart()
        self.every_month = QCheckBox("Every month")
        self.every_month.clicked.connect(self._show_current)
        self._legends, self._too_many = (Legend(), Legend()), label(faint=True)
        self.statistics, self.estimates = Table("Statistics", decimals=2), Table("Fitted values", decimals=4)
        self.folds, self.changes = (
            Table("Values without each treatment", decimals=4),
            Table("Stocks", decimals=2),
        )
        self._about_statistics, self._about_fit = label(faint=True), label(faint=True)
        self._pages: dict[str, QWidget] = {}
        below = row((self._legends[0], 1), self.every_month)
        self._showing: dict[str, Callable[[ExperimentResult], None]] = {
            "treatments": self._show_treatments,
            "one_to_one": self._show_one_to_one,
            "statistics": self._show_statistics,
            "fitted": self._show_fitted,
            "stocks": lambda result: self.changes.show_frame(_two_lines(result.changes())),
            "notes": self._show_notes,
        }
        self._add("treatments", "Treatments", (scrolling(column(self.treatments)), 1), self._too_many, below)
        self._add("one_to_one", "1:1", (self.one_to_one, 1), self._legends[1])
        self._add("statistics", "Statistics", (self.statistics, 1), self._about_statistics)
        self._add("fitted", "Fitted values", (self.estimates, 1), (self.folds, 1), self._about_fit)
        means = label("Modelled, as the mean of each treatment's plots in December.", faint=True)
        self._add("stocks", "Stocks", (self.changes, 1), means)
        self._add("plots", "Plots", self.plots)
        self.notes = setup(QPlainTextEdit(), readOnly=True, accessibleName="Notes", tabChangesFocus=True)
        self._add("notes", "Notes", self.notes)
        self.currentChanged.connect(self._show_current)

    def _add(self, key: str, title: str, *parts: Part) -> None:
        self.addTab(self._pages.setdefault(key, holder(column(*parts, margin=8))), title)

    @property
    def current(self) -> str:
        return list(self._pages)[self.currentIndex()]

    def go_to(self, key: str) -> None:
        self.setCurrentWidget(self._pages.get(key, self._pages["treatments"]))

    def show_outcome(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._show_current()

    def _show_current(self) -> None:
        if self.current == "plots":
            self.plots.show_outcome(self._outcome)
        elif result := self._outcome.result:
            self._showing[self.current](result)
        else:
            for chart in (self.treatments, self.one_to_one):
                chart.placeholder = "There is no result. The message below says why."
                chart.empty()
            for table in (self.statistics, self.estimates, self.folds, self.changes):
                table.show_rows((), [])
            self.notes.clear()

    def _show_notes(self, result: ExperimentResult) -> None:
        self.notes.setPlainText(in_words("\n\n".join(map(str, result.notices))))

    def _show_treatments(self, result: ExperimentResult) -> None:
        panels = treatment_panels(result, monthly=self.every_month.isChecked())
        self.treatments.show_panels(panels)
        self._legends[0].show_entries(legend_entries(role_labels(result), has_lines=True))
        self._too_many.setText(
            f"The first {MOST_PANELS} of {len(panels.each)} are drawn. Group the plots into treatments "
            "under Plots."
        )
        self._too_many.setVisible(len(panels.each) > MOST_PANELS)

    def _show_one_to_one(self, result: ExperimentResult) -> None:
        self.one_to_one.placeholder = "No sample lies within the run, apart from those that set the start."
        self.one_to_one.show_result(result)
        sampled = {each.role for each in result.pair_rows}
        labels = {role: text for role, text in role_labels(result).items() if role in sampled}
        self._legends[1].show_entries(legend_entries(labels, has_lines=False))

    def _show_statistics(self, result: ExperimentResult) -> None:
        table = shown_statistics(result)
        plain = table.dropna(axis=1, how="all").rename(columns=HEADINGS)
        self.statistics.show_frame(table[list(_SHORT_HEADINGS)].rename(columns=_SHORT_HEADINGS), plain)
        self._about_statistics.setText(
            f"In {CARBON}, with P modelled and O measured. Bias: {DEFINITIONS['Bias']}. EF: "
            f"{DEFINITIONS['EF']}. A difference is a treatment's from {result.control}. Measurement "
            "uncertainty needs replicates."
        )

    def _show_fitted(self, result: ExperimentResult) -> None:
        self.estimates.show_frame(_two_lines(result.estimates()))
        self.folds.show_frame(folds := result.folds())
        self.folds.setVisible(not folds.empty)
        self._about_fit.setText(
            "A factor multiplies your own numbers. Standard errors assume independent errors and a correct "
            "model."
            if result.fitted
            else "Nothing is fitted yet. Tick plots and values, and press Calibrate."
        )
