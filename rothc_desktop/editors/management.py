"""The land management editor."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtWidgets import QMenu, QPushButton

from rothc_core.formats.management import management_text, read_management
from rothc_core.inputs.glossary import CARBON, month_label
from rothc_core.inputs.management import BASIC_COLUMNS, OPTIONAL_COLUMNS, SHARE_COLUMNS, Management

from ..state.session import Session
from ..widgets.charts import ManagementChart
from ..widgets.controls import action, button, column, label
from ..widgets.document import State
from .base import TableEditor
from .calculators import ask_crop, ask_manure, ask_rate_preset

_GROUPS = {
    "&Irrigation": ("irrigation_mm",),
    "Another &amendment, with its own shares": ("amendment_t_ha", *SHARE_COLUMNS),
    "&Plant share to DPM, month by month": ("plant_dpm_share",),
    "&Subsoil roots (C-TOOL)": ("subsoil_plant_t_ha",),
    "&Tillage (CENTURY)": ("tilled",),
    "&Rate factor (RothC)": ("rate_factor",),
    "&Flooding (RothC)": ("flooded",),
}

_FIRST_VALUES = {"plant_dpm_share": None, "rate_factor": 1}


class ManagementEditor(TableEditor):
    kind, noun, help_page = "landman", "Land management", "editors.md#land-management"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = ManagementChart()
        more, menu = QPushButton("More co&lumns", autoDefault=False), QMenu(self)
        self._toggles = {
            names: action(text, self, partial(self._toggle, names)) for text, names in _GROUPS.items()
        }
        for toggle in self._toggles.values():
            toggle.setCheckable(True)
            menu.addAction(toggle)
        menu.addSeparator()
        menu.addAction(action("Rate factor for paddy or tilla&ge…", self, self._from_preset))
        more.setMenu(menu)
        hint = label(
            "Amounts are carbon, not fresh weight. For cover, type 1 (covered) or 0 (bare).", faint=True
        )
        self.lay_out_editor(
            column(hint, (self.sheet, 1), self.totals),
            self.chart,
            button("From &crop yield…", self, self._from_crop),
            button("From &manure weight…", self, self._from_manure),
            more,
        )

    def blank(self) -> State:
        return {"description": "", "columns": list(BASIC_COLUMNS), "rows": [[0, 0, 0]] * 12}

    def read_value(self, path: Path) -> Management:
        return read_management(path)

    def state_of(self, value: Management) -> State:
        columns = value.columns()
        rows = [[cell + 0 for cell in month] for month in zip(*columns.values(), strict=True)]
        return {"description": value.description, "columns": list(columns), "rows": rows}

    def value(self) -> Management:
        return Management(description=self.state["description"], **self.checked_columns())  # type: ignore[arg-type]

    def text_of(self, value: Management) -> tuple[str, str]:
        return ".dat", management_text(value)

    def headings(self) -> dict[str, str]:
        return {
            "fym_t_ha": f"Manure, FYM\n({CARBON})",
            "covered": "Soil cover\n(1 or 0)",
            "amendment_t_ha": f"Amendment\n({CARBON})",
            "plant_dpm_share": "Plant share\nto DPM",
        }

    def row_label(self, index: int) -> str:
        return month_label(index)

    def show_extras(self) -> None:
        plant, covered = self.numbers("plant_t_ha"), self.numbers("covered")
        manure = np.nansum([self.numbers("fym_t_ha"), self.numbers("amendment_t_ha")], axis=0)
        self.chart.show_calendar(plant, manure, covered)
        self.totals.setText(
            f"A year: plant input {np.nansum(plant):.3f} and manure {manure.sum():.3f} {CARBON}; "
            f"covered for {np.nansum(covered):.0f} months."
        )
        for names, toggle in self._toggles.items():
            toggle.setChecked(names[0] in self.state["columns"])

    def more_doubts(self) -> Iterator[str]:
        if np.nansum(self.numbers("plant_t_ha")) > 0 and not np.nansum(self.numbers("covered")):
            yield (
                "There is plant input, but the soil is bare all year. Type 1 under Soil cover while "
                "plants grow."
            )

    def _columns(self) -> dict[str, Sequence[Any]]:
        self.finish_typing()
        return dict(zip(self.state["columns"], zip(*self.state["rows"], strict=True), strict=True))

    def _set_columns(self, columns: Mapping[str, Sequence[Any]], **more: str) -> None:
        names = [name for name in (*BASIC_COLUMNS, *OPTIONAL_COLUMNS) if name in columns]
        self.edit(
            {
                **self.state,
                **more,
                "columns": names,
                "rows": [[columns[name][month] for name in names] for month in range(12)],
            }
        )

    def _toggle(self, names: tuple[str, ...]) -> None:
        columns = self._columns()
        if names[0] in columns:
            self._set_columns({name: values for name, values in columns.items() if name not in names})
        else:
            self._set_columns({name: [_FIRST_VALUES.get(name, 0)] * 12 for name in names} | columns)

    def _from_preset(self) -> None:
        if columns := ask_rate_preset(self):
            kept = {name: values for name, values in self._columns().items() if name != "flooded"}
            self._set_columns(kept | columns)

    def _from_crop(self) -> None:
        if answer := ask_crop(self):
            crop, columns = answer
            self._set_columns(self._columns() | columns, description=self.state["description"] or crop)

    def _from_manure(self) -> None:
        if answer := ask_manure(self, month=max(0, self.sheet.currentIndex().row()) + 1):
            columns = self._columns()
            fym = list(columns["fym_t_ha"])
            fym[answer["month"] - 1] = answer["carbon"]
            self._set_columns(columns | {"fym_t_ha": fym})
