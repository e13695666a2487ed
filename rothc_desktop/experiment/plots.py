"""The table of an experiment's plots, in which each can be given values of its own."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Signal

from rothc_core.formats.experiment.outline import with_plots, with_values
from rothc_core.formats.outline import Outline
from rothc_core.inputs.glossary import CARBON, FIELDS

from ..widgets.controls import STRETCH, button, column, label, row
from ..widgets.record_sheet import RecordSheet
from ..widgets.sheet import Rows
from .outcome import Outcome
from .part import Part

_COLUMNS = ("treatment", "role", "clay_percent", "total_t_ha", "iom_t_ha")
_HEADINGS = {"total_t_ha": f"Starting stock\n({CARBON})"}


class PlotsPart(Part):
    #: This plot is to be saved as a scenario.
    scenario_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._names: list[str] = []
        self._rows: Rows = []
        self.sheet = RecordSheet("Plots")
        self.sheet.row_heading = "Plot"
        self.sheet.suggestions = {"role": list((FIELDS["role"].choices or {}).values())}
        self.sheet.edited.connect(self._rows_edited)
        self.sheet.pasted.connect(self._rows_edited)
        hint = label(
            'Type over a value to give a plot its own; clear it to go back. A plot used for "Nothing" is '
            "not run.",
            faint=True,
        )
        keep = button("Save the plot as a scenario…", self, self._keep, icon="scenario")
        self.setLayout(column(hint, (self.sheet, 1), row(keep, STRETCH)))

    def _found(self, name: str) -> dict[str, Any]:
        """What a plot has that was not typed here."""
        result, own = self.outcome.result, self.outcome.plots.get(name)
        found: dict[str, Any] = {"treatment": own and own.treatment, "role": "calibration"}
        if run := next((each for each in result.runs if each.plot.name == name), None) if result else None:
            numbers = {"clay_percent": run.plot.clay_percent, "total_t_ha": run.total_t_ha[0]}
            numbers |= {key: values[0] for key, values in run.pools.items() if key == "iom_t_ha"}
            found |= {key: round(float(value), 2) for key, value in numbers.items()}
        return found

    def show_outline(self, outline: Outline) -> None:
        super().show_outline(outline)
        if self.isVisible():
            self._show_rows()

    def show_outcome(self, outcome: Outcome) -> None:
        super().show_outcome(outcome)
        self._show_rows()

    def _show_rows(self) -> None:
        """A plot that has values of its own stays on show when they are wrong, so that they can be mended."""
        typed = {table["plot"]: table for table in self.outline.get("plot", ())}
        self._names = list(dict.fromkeys([*(self.outcome.plots or self._names), *typed]))
        values = (self._found(name) | typed.get(name, {}) for name in self._names)
        self._rows = [[own.get(key) for key in _COLUMNS] for own in values]
        self.sheet.show_rows(_COLUMNS, self._rows, lambda index: self._names[index] or "The plot", _HEADINGS)

    def _rows_edited(self, rows: Rows, *_: object) -> None:
        changes = {
            name: {key: new for key, old, new in zip(_COLUMNS, before, after, strict=True) if new != old}
            for name, before, after in zip(self._names, self._rows, rows, strict=False)
        }
        outline = with_plots(self.outline, {name: values for name, values in changes.items() if values})
        if renamed := self._renamed_control(rows):
            outline = with_values(outline, "", {"control": renamed})
        self.edited.emit(outline, None)

    def _renamed_control(self, rows: Rows) -> str | None:
        """The chosen control's new name, if all its plots are given one that no other plot has."""
        at, control = _COLUMNS.index("treatment"), self.outline.get("control")
        names = [(before[at], after[at]) for before, after in zip(self._rows, rows, strict=False)]
        own = {new for old, new in names if control and old == control}
        others = {new for old, new in names if old != control}
        return own.pop() if len(own) == 1 and own.isdisjoint(others) else None

    def _keep(self) -> None:
        if self._names:
            self.scenario_wanted.emit(self._names[max(0, self.sheet.currentIndex().row())])
