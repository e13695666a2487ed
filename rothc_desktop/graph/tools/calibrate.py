"""Fitting a scenario to its measurements."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem

from rothc_core.analysis import overlays
from rothc_core.analysis.calibration import Fit, fit
from rothc_core.analysis.items import ITEMS
from rothc_core.analysis.statistics import statistics_frame
from rothc_core.inputs.notices import Kind

from ...state.session import Session
from ...widgets.controls import STRETCH, Choice, button, column, label, row, unbroken
from ...widgets.properties import setup
from ...widgets.table import Table
from ...widgets.task import wait_for
from ..contents import Contents
from .tool import Tool

_HOW = {
    "all": "One factor for all periods",
    "chosen": "One factor for the ticked periods",
    "each": "A factor for each ticked period",
    "none": "Leave it as it is",
}


class Calibrate(Tool):
    title, text, icon = "Calibrate", "Ca&librate", "calibrate"
    purpose = "Find the inputs that best fit the measurements."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self.found: Fit | None = None
        self.how, self.periods = (
            Choice("Plant input", _HOW),
            setup(QListWidget(), accessibleName="Periods to fit", maximumHeight=96),
        )
        self.start, self.iom = (
            QCheckBox("Fit the starting carbon"),
            QCheckBox("Fit IOM (needs Δ14C measurements)"),
        )
        for signal in (self.how.activated, self.periods.itemChanged, self.start.clicked, self.iom.clicked):
            signal.connect(self._forget)
        self.estimates, self.table = label(), Table("Fit before and after")
        self.estimates.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._keep = button("Keep as a scenario…", self, self._save)
        buttons = row(button("&Fit", self, self._fit, icon="calibrate"), self._keep, STRETCH)
        self.setLayout(
            column(
                row(label("Plant input", wrap=False), self.how),
                self.periods,
                self.start,
                self.iom,
                buttons,
                self.estimates,
                self.table,
                self.banner,
                STRETCH,
            )
        )

    def _forget(self) -> None:
        self.found = None
        self.periods.setVisible(self.how.key in ("chosen", "each"))
        self.estimates.clear()
        self.table.hide()
        self._keep.setEnabled(False)
        self.say()
        self.overlay()

    def refresh(self) -> None:
        self._forget()
        self.periods.clear()
        for number, (first, period) in enumerate(self.scenario().timeline(), 1):
            item = QListWidgetItem(
                f"{number}:  {first}-{first + period.years - 1}  "
                f"{period.label or period.management_inputs[0].name}"
            )
            item.setCheckState(Qt.CheckState.Checked)
            self.periods.addItem(item)
        self.iom.setEnabled(bool(self.measurements().of("delta14c_permil")))
        self.iom.setChecked(self.iom.isChecked() and self.iom.isEnabled())

    def _fit(self) -> None:
        self._forget()
        scenario, measured = self.scenario(), self.measurements()
        ticked = [
            n + 1
            for n in range(self.periods.count())
            if self.periods.item(n).checkState() == Qt.CheckState.Checked
        ]
        groups = {
            "all": True,
            "none": False,
            "chosen": [ticked] if ticked else False,
            "each": [[n] for n in ticked],
        }[self.how.key]
        start, iom = self.start.isChecked(), self.iom.isChecked()
        found = self.found = wait_for(
            self, "Fitting…", lambda _: fit(scenario, measured, plant_input=groups, start=start, iom=iom)
        )
        lines = [str(each) for estimate in found.estimates for each in estimate.overall or [estimate]]
        if found.entered_input_factors:
            lines.append("A factor is all that multiplies the plant input of the land management.")
        self.estimates.setText(unbroken("\n\n".join(lines)))
        rows = []
        for before, after in zip(found.before, found.after, strict=True):
            old, new = (each.statistics.texts(ITEMS[each.item].unit) for each in (before, after))
            rows += [
                [name if before.item == "total_t_ha" else f"{name}, Δ14C", old[name], new[name]]
                for name in ("Bias", "RMSE", "EF", "R²")
            ]
        named = [*(("Before", each) for each in found.before), *(("After", each) for each in found.after)]
        self.table.show_rows(("", "Before", "After"), rows, statistics_frame(named, "Calibration"))
        self.table.fit_height()
        self.table.show()
        self._keep.setEnabled(True)
        overlay = overlays.of_fit(found, self.contents.free_styles(1)[0])
        self.overlay(
            overlay, name="calibrate", periods=None if groups is True else groups or [], start=start, iom=iom
        )

    def _save(self) -> None:
        if found := self.found:
            notices = [
                *found.notices,
                *(Kind.FIT.note(f"Fitted. {estimate}.") for estimate in found.estimates),
            ]
            self.keep(found.result.scenario, "fitted", notices)
