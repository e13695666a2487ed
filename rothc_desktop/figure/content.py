"""The figure editor's first tab: which results it shows, and as what."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem

from rothc_core.analysis.items import ITEMS
from rothc_core.formats import figure as figures
from rothc_core.formats.plain_toml import updated
from rothc_core.inputs.measurements import COMPARED
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import short_name

from ..state.attached_points import tied_points
from ..state.session import Session
from ..widgets.controls import STRETCH, Choice, button, column, holder, label, row, tooltip
from ..widgets.messages import RASTER_FILES, files_to_open
from ..widgets.properties import setup
from ..widgets.window import Prompt
from .tab import Tab

_KEY = Qt.ItemDataRole.UserRole
_TOOL = "tool"
_TOOL_NAMES = {
    "calibrate": "Calibration",
    "what_if": "What if",
    "compare": "Comparison",
    "fao": "FAO's scenarios",
    "models": "All the models",
    "uncertainty": "Uncertainty band",
}


def show_list(view: QListWidget, texts: dict[Any, str], ticked: set[Any] | None = None) -> None:
    """Rows by key. They are made anew only if the keys differ, so that the user's place is kept."""
    view.blockSignals(True)
    if [view.item(n).data(_KEY) for n in range(view.count())] != list(texts):
        current = key_of(view.currentItem())
        view.clear()
        for key in texts:
            QListWidgetItem(view).setData(_KEY, key)
        view.setCurrentRow(list(texts).index(current) if current in texts else 0)
    for number, (key, text) in enumerate(texts.items()):
        view.item(number).setText(text)
        view.item(number).setToolTip(tooltip(text))
        if ticked is not None:
            view.item(number).setCheckState(
                Qt.CheckState.Checked if key in ticked else Qt.CheckState.Unchecked
            )
    view.blockSignals(False)


def key_of(item: QListWidgetItem | None) -> Any:
    return item.data(_KEY) if item else None


class ContentTab(Tab):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.form = self.design_form("figure_kind", "panels")
        self.baseline = Choice("Baseline")
        self.baseline.activated.connect(
            lambda: self.edited.emit(
                figures.with_settings(self.outline, {"baseline": self.baseline.key}), None
            )
        )
        self.form.add_row("Baseline", self.baseline, "baseline")
        for name in ("with_measured", "with_errors", "with_statistics", "colour_scale"):
            self.form.add(name)
        self.sources = setup(QListWidget(), accessibleName="Results in the figure", maximumHeight=110)
        self.items = setup(QListWidget(), accessibleName="Items to draw")
        self.items.itemChanged.connect(self._ticked)
        self.every_month = QCheckBox("Every month")
        self.every_month.clicked.connect(lambda on: self._for_all_sources({"every_month": on or None}))
        self._remove = button("Remove", self, self._remove_source)
        buttons = row(
            label("Results", wrap=False), STRETCH, button("Add…", self, self._add_sources), self._remove
        )
        self._over_time = holder(column(label("Items"), (self.items, 1), self.every_month))
        self.setLayout(column(self.form, buttons, (self.sources, 1), (self._over_time, 2), margin=8))

    def _drawn(self) -> list[dict[str, Any]]:
        return [each for each in self.outline.get("source", []) if each.get("drawn", True)]

    def _chosen_items(self) -> set[str]:
        return {item for source in self._drawn() for item in source.get("items", ["total_t_ha"])}

    def refresh(self) -> None:
        kind, study = self.outline.get("figure_kind", "time"), self.outcome.study
        kind = "maps" if self.has_maps else kind
        self.form.show_rows(self.has_maps, "colour_scale")
        self.form.enable_rows(not self.outline.get("monochrome"), "colour_scale")
        self.form.show_rows(not self.has_maps, "figure_kind", "panels", "with_errors")
        self._over_time.setVisible(not self.has_maps)
        self.sources.setMaximumHeight(9999 if self.has_maps else 110)
        self.form.show_rows(kind == "differences", "baseline")
        self.form.show_rows(kind not in ("one_to_one", "residuals", "maps"), "with_measured")
        self.form.show_rows(kind == "one_to_one", "with_statistics")
        rows: dict[Any, str] = {each["id"]: short_name(Path(each["file"])) for each in self._drawn()}
        if tool := self.outline.get("tool"):
            rows[_TOOL] = _TOOL_NAMES[tool["name"]]
        show_list(self.sources, rows)
        self._remove.setEnabled(bool(rows))
        self.every_month.setChecked(any(each.get("every_month") for each in self._drawn()))
        self.every_month.setEnabled(kind in ("time", "pools"))
        self.items.setEnabled(kind != "differences" and not (study and study.overlay.alone))
        if study:
            names = self._chosen_items().union(*(course.table.columns for course in study.courses))
            names &= set(COMPARED) if kind in ("one_to_one", "residuals") else names
            show_list(
                self.items,
                {name: item.heading for name, item in ITEMS.items() if name in names},
                self._chosen_items(),
            )
            self.baseline.offer({key: own[0].title for key, own in study.treatments().items()})
        self.baseline.choose(
            self.outline.get("baseline") or (self.outcome.plan and self.outcome.plan.baseline)
        )

    def _for_all_sources(self, values: dict[str, Any]) -> None:
        sources = [
            {key: value for key, value in (each | values).items() if value is not None}
            for each in self.outline.get("source", [])
        ]
        self.edited.emit(updated(self.outline, {"source": sources}), None)

    def _ticked(self, item: QListWidgetItem) -> None:
        chosen = self._chosen_items() - {key_of(item)}
        chosen |= {key_of(item)} if item.checkState() == Qt.CheckState.Checked else set()
        self._for_all_sources({"items": [name for name in ITEMS if name in chosen]})

    def _add_maps(self) -> None:
        outline = self.outline
        for path in files_to_open(self, "Add maps", Path(self._drawn()[-1]["file"]).parent, RASTER_FILES):
            outline = figures.with_source(outline, path)
        self.edited.emit(outline, None)

    def _add_sources(self) -> None:
        if self.has_maps:
            self._add_maps()
            return
        workspace, used = self._session.workspace, {each["file"] for each in self._drawn()}
        files = {
            path: kind
            for kind in ("graph", "experiment")
            for path in workspace.files(kind)
            if str(path) not in used
        }
        if not files:
            raise InputError("The workspace has no other result or experiment. Run a scenario first.")
        chooser = setup(
            QListWidget(),
            accessibleName="Results to add",
            selectionMode=QListWidget.SelectionMode.ExtendedSelection,
        )
        chooser.addItems(
            [
                short_name(path) + (" (experiment)" if kind == "experiment" else "")
                for path, kind in files.items()
            ]
        )
        chooser.setCurrentRow(0)
        prompt = Prompt(
            self,
            "Add to the figure",
            chooser,
            "&Add",
            lambda: sorted(map(chooser.row, chooser.selectedItems())),
        )
        chooser.itemDoubleClicked.connect(lambda: prompt.finish())
        outline, like = self.outline, next(iter(self._drawn()), {})
        for path in (list(files)[index] for index in prompt.ask() or ()):
            outline = figures.with_source(
                outline,
                path,
                items=like.get("items"),
                every_month=like.get("every_month"),
                measured=tied_points(self._session, path),
            )
        self.edited.emit(outline, None)

    def _remove_source(self) -> None:
        key = key_of(self.sources.currentItem())
        self.edited.emit(
            figures.without_tool(self.outline) if key == _TOOL else figures.without_source(self.outline, key),
            None,
        )
