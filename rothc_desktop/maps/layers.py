"""The map window's list of layers, with what is known of the selected one."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from rothc_core.formats.files import natural_order
from rothc_core.formats.maps import setup as setups
from rothc_core.formats.maps.survey import Finding, Survey, coverage_text, range_text
from rothc_core.formats.outline import Outline
from rothc_core.inputs.layers import LAYERS
from rothc_core.inputs.map_setup import layers_of
from rothc_core.inputs.questions import Question

from ..state.session import Session
from ..widgets import theme
from ..widgets.banner import Banner
from ..widgets.controls import STRETCH, Choice, button, column, guarded, label, row, scrolling, tooltip
from ..widgets.form import Form
from ..widgets.messages import RASTER_FILES, files_to_open
from ..widgets.properties import setup
from .chart import MapChart


def _state(name: str, files: Sequence[str], found: Finding | None) -> tuple[str, str]:
    """A few words, and their tone."""
    if not files:
        return ("Optional", "") if name == "zones" else ("Needed", "note")
    if found is None:
        return "", ""
    if found.problem:
        return "Answer a question" if isinstance(found.problem, Question) else "Cannot be used", "error"
    return ("See the warning", "warning") if any(each.warning for each in found.notices) else ("Ready", "")


class LayersPanel(QWidget):
    #: The new outline, and a key by which a run of typing is undone at once.
    edited = Signal(object, object)

    def __init__(self, session: Session, settings: QWidget) -> None:
        """`settings` stands above the list."""
        super().__init__()
        self._session, self._outline = session, Outline()
        #: None while the layers are being looked at.
        self._survey: Survey | None = None
        self.list = setup(
            QTreeWidget(), accessibleName="Layers", rootIsDecorated=False, uniformRowHeights=True
        )
        self.list.setHeaderLabels(["Layer", "File", "Range", "Covers", "State"])
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self._rows = {name: QTreeWidgetItem(self.list, [kind.label]) for name, kind in LAYERS.items()}
        for item in self._rows.values():
            item.setSizeHint(1, QSize(1, self.fontMetrics().height() + 6))
        self.list.setFixedHeight(header.sizeHint().height() + len(LAYERS) * self.list.sizeHintForRow(0) + 8)
        self.about, self.notices = label(faint=True), Banner(most_lines=6)
        self.chart = MapChart("The selected layer")
        self.answers, self.unit, self.variable = Form(), Choice("Its values are in"), Choice("Variable")
        self.answers.add_row("Its values are in", self.unit, "unit")
        self.answers.add_row("Variable", self.variable, "variable")
        self.answers.add("crs", text="Projection", hint="such as EPSG:4326")
        self.unit.activated.connect(lambda: self._answer("unit", self.unit.key))
        self.variable.activated.connect(lambda: self._answer("variable", self.variable.key))
        self.answers.edited.connect(self._answer)
        self._clear = button(
            "Remo&ve", self, lambda: self.edited.emit(setups.with_files(self._outline, self.name, []), None)
        )
        buttons = row(
            button("&Choose its file…", self, self._choose, icon="folder"),
            self._clear,
            label("Or drop files on this window.", faint=True, wrap=False),
            STRETCH,
        )
        left = column(settings, self.list, buttons, self.about, STRETCH)
        right = column(self.notices, self.answers, (self.chart, 1))
        self.setLayout(row((scrolling(left), 6), (right, 5), margin=8))
        self.list.setCurrentItem(self._rows["carbon"])
        self.list.currentItemChanged.connect(self._show_layer)
        self.list.itemDoubleClicked.connect(guarded(self, self._choose))

    @property
    def name(self) -> str:
        return list(LAYERS)[max(0, self.list.currentIndex().row())]

    def select(self, name: str) -> None:
        self.list.setCurrentItem(self._rows[name])

    def _files(self, name: str) -> list[str]:
        return self._outline.get(name, {}).get("files", [])

    def _finding(self, name: str) -> Finding | None:
        return self._survey.findings.get(name) if self._survey else None

    def show_layers(self, outline: Outline, survey: Survey | None) -> None:
        self._outline, self._survey = outline, survey
        used = layers_of(setups.method_of(outline))
        for name, item in self._rows.items():
            files, found = self._files(name), self._finding(name)
            state, tone = _state(name, files, found)
            names = (
                Path(files[0]).name + (f" and {len(files) - 1} more" if files[1:] else "") if files else ""
            )
            texts = (range_text(name, found), coverage_text(found)) if found else ("", "")
            for index, text in enumerate(
                (names, *texts, state or ("Waits for the carbon" if survey else "Looking…")), 1
            ):
                item.setText(index, text)
            item.setData(4, Qt.ItemDataRole.BackgroundRole, theme.tint(tone) if tone else None)
            item.setToolTip(1, tooltip("\n".join(files[:20])))
            item.setHidden(name not in used)
        if self.name not in used:
            self.select("carbon")
        self._show_layer()

    def _show_layer(self) -> None:
        name, found = self.name, self._finding(self.name) or Finding()
        kind, said, has_files = LAYERS[name], self._outline.get(name, {}), bool(self._files(name))
        grid = f" {found.resampler.stack.grid.described()}." if found.resampler else ""
        self.about.setText(f"{kind.label}: {kind.help}{grid}")
        self._clear.setEnabled(has_files)
        self.chart.placeholder = "" if has_files else "The selected layer is drawn here."
        self.chart.show_picture(found.picture)
        if found.problem and has_files:
            self.notices.say(str(found.problem), "error")
        else:
            self.notices.show_notices(found.notices)

        asked = found.problem if isinstance(found.problem, Question) else None
        self.answers.show_rows(has_files and bool(kind.units), "unit")
        usual: dict[str | None, str] = {None: f"What the file records, or else {kind.unit}"}
        self.unit.offer(usual | {key: unit.label for key, unit in kind.units.items()})
        self.unit.choose(said.get("unit"))
        for key in ("variable", "crs"):
            self.answers.show_rows(
                key in said
                or (asked is not None and asked.option == key)
                or (key == "crs" and self.answers.controls["crs"].hasFocus()),
                key,
            )
        variables = list(asked.choices) if asked and asked.option == "variable" else []
        if found.resampler and not variables:
            variables = found.resampler.stack.bands[0].file.variables
        self.variable.offer({each: each for each in variables or filter(None, [said.get("variable")])})
        self.variable.choose(said.get("variable"))
        self.answers.show_values({"crs": said.get("crs", "")})

    def _answer(self, key: str, value: Any) -> None:
        merge = (self.name, key) if key == "crs" else None
        self.edited.emit(setups.with_layer(self._outline, self.name, {key: value}), merge)

    def _choose(self) -> None:
        known = [*self._files(self.name), *(file for name in LAYERS for file in self._files(name))]
        folder = Path(known[0]).parent if known else self._session.last_folder()
        if paths := files_to_open(
            self, f"{LAYERS[self.name].label} layer: select all its files", folder, RASTER_FILES
        ):
            self._session.remember_folder(paths[0])
            self.edited.emit(
                setups.with_files(self._outline, self.name, sorted(paths, key=natural_order)), None
            )
