"""The editor of measurements."""

from __future__ import annotations

from dataclasses import fields
from pathlib import Path

from rothc_core.analysis.graph import Graph, Series
from rothc_core.formats.measured.file import measurements_text, read_measurements
from rothc_core.inputs.century.fields import MEASURABLE_FIELDS
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.measurements import Measurement, Measurements
from rothc_core.inputs.problems import InputError, counted

from ..state.session import Session
from ..widgets import entry
from ..widgets.canvas import Canvas
from ..widgets.controls import button, column, label
from ..widgets.document import State
from .base import TableEditor

_COLUMNS = [field.name for field in fields(Measurement) if field.name not in MEASURABLE_FIELDS]


class MeasurementsEditor(TableEditor):
    kind, noun, help_page = "measured", "Measurements", "editors.md#measurements"
    needs_description = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, growing=True)
        self.chart = Canvas("The points appear here as you enter them.")
        self.sheet.horizontalHeader().setMinimumSectionSize(64)
        hint = label("One sampling a row. Without a month, December is taken.", faint=True)
        depth = self.form()
        depth.add("depth_cm", hint="optional")
        self.lay_out_editor(
            column(hint, (self.sheet, 1), self.totals, depth),
            self.chart,
            button("&Remove rows", self, self.sheet.remove_rows),
        )

    def blank(self) -> State:
        return self.state_of(Measurements())

    def read_value(self, path: Path) -> Measurements:
        return read_measurements(path)

    def state_of(self, value: Measurements) -> State:
        columns = _COLUMNS + [name for name in MEASURABLE_FIELDS if value.of(name)]
        rows = [
            [None if (cell := getattr(point, name)) == "" else cell for name in columns]
            for point in value.points
        ]
        return {
            "description": value.description,
            "depth_cm": value.depth_cm,
            "columns": columns,
            "rows": rows,
        }

    def _points(self, *, skip_bad: bool) -> list[Measurement]:
        points = []
        for index, cells in enumerate(self.state["rows"]):
            try:
                if any(cell not in (None, "") for cell in cells):
                    points.append(Measurement(**self.checked_row(index, optional=self.state["columns"][1:])))
            except InputError as error:
                if not skip_bad:
                    place = "" if error.row is not None else f"{self.row_label(index)}: "
                    raise InputError(f"{place}{error}", field=error.field, row=index) from None
        return points

    def value(self) -> Measurements:
        depth = self.state.get("depth_cm")
        return Measurements(
            description=self.state["description"],
            points=self._points(skip_bad=False),
            depth_cm=None if depth is None else entry.checked("depth_cm", depth),
        )

    def text_of(self, value: Measurements) -> tuple[str, str]:
        return ".csv", measurements_text(value)

    def headings(self) -> dict[str, str]:
        return {
            "note": "Note",
            "total_t_ha": f"Carbon\n({CARBON})",
            "total_error_t_ha": f"± error\n({CARBON})",
            "delta14c_error_permil": "± error\n(‰)",
        }

    def show_extras(self) -> None:
        points = self._points(skip_bad=True)
        self.chart.show_graph(Graph(Series.of_measurements(Measurements(points=points))))
        self.totals.setText(f"{counted(len(points), 'complete point')}.")
