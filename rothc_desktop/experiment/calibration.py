"""Ticking the plots to calibrate on and the values to fit."""

from __future__ import annotations

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QTreeWidget, QTreeWidgetItem

from rothc_core.analysis.experiment.result import value_label, why_not_fitted
from rothc_core.formats.experiment.outline import with_fitted, with_plots
from rothc_core.formats.outline import Outline
from rothc_core.inputs.experiment import FITTABLE, START, fittable
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.options import FULL_CENTURY

from ..widgets.banner import Banner
from ..widgets.century import CropsPanel
from ..widgets.controls import STRETCH, button, column, holder, label, row, tooltip
from ..widgets.form import Form
from ..widgets.properties import setup
from .outcome import Outcome
from .part import Part

_USUAL_FIT = ["plant_factor"]
_ROLES = FIELDS["role"].choices or {}


def chosen_to_fit(outline: Outline) -> list[str]:
    """The ticked values that play a part under the outline's model and start."""
    model, start = outline.get("model", "rothc"), outline.get("start_method", "measured")
    return [
        name
        for name in map(fittable, outline.get("fit", _USUAL_FIT))
        if not why_not_fitted(name, model, start)
    ]


class CalibrationPart(Part):
    wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.plots = setup(
            QTreeWidget(),
            accessibleName="Plots to calibrate on",
            headerHidden=True,
            indentation=16,
            columnCount=2,
            uniformRowHeights=True,
        )
        self.plots.setColumnWidth(0, 24 * self.fontMetrics().horizontalAdvance("n"))
        self._items: dict[str, QTreeWidgetItem] = {}
        self._shown: object = None
        # Ticking a treatment changes each of its plots, and all of that is one edit.
        self._ticked = QTimer(self, singleShot=True)
        self._ticked.timeout.connect(self._roles_ticked)
        self.plots.itemChanged.connect(lambda: self._ticked.start(0))
        self.values, grid = (
            {
                name: QCheckBox("Each plot's start" if name == START else value_label(name))
                for name in FITTABLE
            },
            QGridLayout(),
        )
        grid.setVerticalSpacing(2)
        for index, box in enumerate(self.values.values()):
            box.clicked.connect(self._values_ticked)
            grid.addWidget(box, index % 5, index // 5)
        self.form = Form("leave_one_out")
        self.form.edited.connect(lambda name, value: self.set_values("", {name: value or None}))
        self.doubts = Banner(most_lines=3)
        self._clear = button(
            "Clear the fit", self, lambda: self.edited.emit(with_fitted(self.outline, None), None)
        )
        buttons = row(button("&Calibrate", self, self.wanted.emit, icon="calibrate"), self._clear, STRETCH)
        self._to_carbon = holder(column(label("Tick the values to fit."), grid, self.form, buttons))
        self.crops = CropsPanel()
        self.crops.clear_wanted.connect(lambda: self.set_values("century_full", {"productivity": None}))
        self.setLayout(
            column(
                label("Tick the plots to calibrate on. The others validate."),
                (self.plots, 1),
                self._to_carbon,
                self.crops,
                self.doubts,
                margin=8,
            )
        )

    def show_outline(self, outline: Outline) -> None:
        super().show_outline(outline)
        chosen = chosen_to_fit(outline)
        for name, box in self.values.items():
            reason = why_not_fitted(
                name, outline.get("model", "rothc"), outline.get("start_method", "measured")
            )
            box.setChecked(name in chosen)
            box.setEnabled(reason is None)
            box.setToolTip(tooltip(reason or ""))
        self.form.show_values({"leave_one_out": outline.get("leave_one_out")})
        self._clear.setEnabled("fitted" in outline)
        self._to_carbon.setVisible(outline.get("model") != FULL_CENTURY)
        self.crops.setVisible(outline.get("model") == FULL_CENTURY)
        self.crops.show_settings(outline.get("century_full", {}))

    def show_outcome(self, outcome: Outcome) -> None:
        super().show_outcome(outcome)
        fitted = outcome.result and outcome.result.fitted
        self.doubts.say("\n".join(fitted.warnings) if fitted else "", "warning")
        if self._ticked.isActive():
            return
        treatments = {name: list[str]() for name in (outcome.result.treatments if outcome.result else ())}
        for name, plot in outcome.plots.items():
            if plot.role != "unused":
                treatments.setdefault(plot.treatment or name, []).append(name)
        self.plots.blockSignals(True)
        if list(treatments.items()) != self._shown:
            self._fill(treatments)
        for name, item in self._items.items():
            role = outcome.plots[name].role
            item.setCheckState(0, Qt.CheckState.Checked if role == "calibration" else Qt.CheckState.Unchecked)
            item.setText(1, _ROLES[role])
        self.plots.blockSignals(False)

    def _fill(self, treatments: dict[str, list[str]]) -> None:
        self._shown, self._items = list(treatments.items()), {}
        self.plots.clear()
        for treatment, names in treatments.items():
            top = QTreeWidgetItem(self.plots, [treatment])
            if len(names) == 1:
                top.setText(0, treatment if names[0] in ("", treatment) else f"{treatment}: {names[0]}")
                self._items[names[0]] = top
            else:
                top.setFlags(top.flags() | Qt.ItemFlag.ItemIsAutoTristate)
                self._items |= {name: QTreeWidgetItem(top, [name]) for name in names}
        self.plots.setRootIsDecorated(len(self._items) > len(treatments))
        self.plots.expandAll()

    def _roles_ticked(self) -> None:
        roles = {
            name: {"role": "calibration" if item.checkState(0) == Qt.CheckState.Checked else "validation"}
            for name, item in self._items.items()
        }
        self.edited.emit(with_plots(self.outline, roles), None)

    def _values_ticked(self) -> None:
        """Ticks that this model has no use for are kept for one that has."""
        aside = [name for name in self.outline.get("fit", ()) if not self.values[fittable(name)].isEnabled()]
        self.edited.emit(
            {**self.outline, "fit": [name for name, box in self.values.items() if box.isChecked()] + aside},
            None,
        )
