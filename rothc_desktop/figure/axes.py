"""The figure editor's tab for titles, units and the reach of each axis."""

from __future__ import annotations

from functools import partial
from typing import Any

from PySide6.QtWidgets import QGroupBox

from rothc_core.analysis.figures.plan import TIME, Axis
from rothc_core.formats.figure import with_said

from ..widgets.controls import STRETCH, column, group, label, scrolling
from ..widgets.form import Form
from .tab import Tab

_FIELDS = ("axis_title", "axis_minimum", "axis_maximum")


class AxesTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        #: By key. They are kept while the figure cannot be drawn, so that a wrong limit can be mended.
        self._boxes: dict[str, tuple[QGroupBox, Form]] = {}
        self._for_axes = column()
        form = self.design_form("figure_title", "carbon_unit", "shared_axes")
        note = label("The unit is added to an axis title for you.", faint=True)
        self.setLayout(column(scrolling(column(form, self._for_axes, note, STRETCH)), margin=8))

    def _add(self, key: str) -> None:
        form = Form(*_FIELDS)
        form.edited.connect(partial(self._edited, key))
        self._boxes[key] = group("", form), form
        self._for_axes.addWidget(self._boxes[key][0])

    def _edited(self, key: str, name: str, value: Any) -> None:
        self.change(self._boxes[key][1], name, with_said(self.outline, "axis", key, {name: value}), key)

    def _show_usual(self, axis: Axis) -> None:
        box, form = self._boxes[axis.key]
        name = "X-axis" if axis.key.startswith((TIME, "measured ")) else "Y-axis"  # its title may be long
        name = "Colour bar" if self.has_maps else name
        box.setTitle(f"{name} ({axis.unit})" if axis.unit else name)
        limits = (f"{limit:.0f}" if axis.key == TIME else f"{limit:.4g}" for limit in axis.limits)
        for name, text in zip(_FIELDS, (axis.title, *limits), strict=True):
            form.controls[name].setPlaceholderText(text)
            form.controls[name].setAccessibleName(f"{axis.title}: {name.removeprefix('axis_')}")

    def refresh(self) -> None:
        said, plan = self.outline.get("axis", {}), self.outcome.plan
        usual = {axis.key: axis for axis in plan.axes} if plan else {}
        for key in (*usual, *(() if self._boxes or plan else said)):
            if key not in self._boxes:
                self._add(key)
        for key, (box, form) in self._boxes.items():
            values = said.get(key, {})
            form.show_values(
                {name: values.get(name, "" if name == "axis_title" else None) for name in _FIELDS}
            )
            if key in usual:
                self._show_usual(usual[key])
            if plan or values:
                box.setVisible(key in usual or not plan)
