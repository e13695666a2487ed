"""The field history editor: a table of years, what is said for all of them, and the carbon that they
imply.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QStackedWidget

from rothc_core.analysis.history.carbon import history_carbon, history_notices, yearly_carbon
from rothc_core.formats.answers import Answers, read_options
from rothc_core.formats.experiment.building import sheet_layout
from rothc_core.formats.history.file import (
    history_from,
    history_text,
    pasted_layout,
    read_history,
    with_assumptions,
)
from rothc_core.formats.history.library import FOLDER, read_library
from rothc_core.formats.plain_toml import keys_of, updated
from rothc_core.formats.tables import ReadOptions
from rothc_core.inputs.glossary import CARBON, FIELDS
from rothc_core.inputs.history import Assumptions, History
from rothc_core.inputs.library import Library
from rothc_core.inputs.problems import InputError, counted
from rothc_core.inputs.questions import Question
from rothc_core.inputs.series import ManagementSeries
from rothc_core.workspace.recognise import rewrites_whole

from ..state.session import Session
from ..state.waiting import Cancelled
from ..widgets import entry
from ..widgets.charts import HistoryChart, ManagementChart
from ..widgets.controls import STRETCH, Choice, action, button, column, guarded, row, scrolling
from ..widgets.document import State
from ..widgets.form import Form
from ..widgets.messages import CANCEL, ask
from ..widgets.questions import Asked, Questions
from ..widgets.task import is_busy, wait_for
from . import history_sheet as sheet
from .base import TableEditor
from .history_sheet import LEVELS, HistorySheet
from .reading import Reading, ask_reading, history_questions

_LEVEL_NAMES = {
    "diary": "A diary of crops and yields",
    "yearly": "Carbon, year by year",
    "monthly": "Carbon, month by month",
}
_QUICK_ROWS = 300  # with more, the chart waits for a pause in typing


class HistoryEditor(TableEditor):
    """Beside its rows, its state has the assumptions that have been `said`."""

    kind, noun, help_page = "history", "Field history", "histories.md"
    needs_description = False

    def __init__(self, session: Session) -> None:
        super().__init__(session, sheet=HistorySheet(self.noun, growing=True), size=(1240, 690))
        assert isinstance(self.sheet, HistorySheet)
        self.sheet.table_pasted.connect(lambda text: guarded(self, partial(self._take_table, text))())
        self.sheet.columns_wanted.connect(lambda names: self._set_columns({*self.state["columns"], *names}))
        self.sheet.selectionModel().currentRowChanged.connect(self._draw)
        self._library_folder = session.workspace.folder(FOLDER)
        self._answers: Answers = {}
        self._series: dict[str, ManagementSeries] = {}
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(guarded(self, self._work_out))
        session.changed.connect(self._soon.start)
        self.level = Choice("Rows are", _LEVEL_NAMES)
        self.level.activated.connect(guarded(self, self._change_level))
        self.questions, self.site = Questions(), Form(aligned=17)
        self.questions.answered.connect(self._answered)
        self.site.add("latitude_deg", hint="optional")
        self.site.edited.connect(lambda name, value: self._answered({name: value}, True))
        self.years_chart, self.months_chart, self.charts = HistoryChart(), ManagementChart(), QStackedWidget()
        for chart in (self.years_chart, self.months_chart):
            self.charts.addWidget(chart)
        self.by_month = QCheckBox("Show the selected year's &months")
        self.by_month.clicked.connect(self._draw)
        self._columns_menu, library = QMenu(self), QMenu(self)
        self._columns_menu.aboutToShow.connect(self._offer_columns)
        for kind, text in (("crops", "&Crops…"), ("amendments", "&Amendments…")):
            library.addAction(action(text, self, partial(session.request, "library", kind)))
        menus = [QPushButton(text, autoDefault=False) for text in ("More co&lumns", "Li&brary")]
        for each, menu in zip(menus, (self._columns_menu, library), strict=True):
            each.setMenu(menu)
        self.lay_out_editor(
            column(row((self.level, 1), STRETCH), (self.sheet, 1)),
            column(
                self.totals,
                (self.charts, 1),
                self.by_month,
                (scrolling(column(self.questions, self.site, STRETCH)), 1),
            ),
            button("Add &years…", self, self._add_years),
            button("&Remove rows", self, self.sheet.remove_rows),
            *menus,
            shares=(2, 1),
        )

    def blank(self) -> State:
        return {
            "description": "",
            "columns": list(LEVELS["diary"]),
            "rows": [],
            "said": {"input_method": "ctool"},
        }

    def _library(self) -> Library:
        library = read_library(self._library_folder)
        for path in library.files:
            self.session.follow(path)
        return library

    # Files

    def _read_file(self, path: Path, options: ReadOptions) -> History:
        return read_history(path, options, library=self._library_folder)

    def _asked_about(self, path: Path) -> History:
        reading = Reading(
            partial(sheet_layout, "history", path), partial(self._read_file, path), self._answers
        )
        if (found := ask_reading(self, f"Import {path.name}", reading)) is None:
            raise Cancelled
        history, self._answers = found
        return history

    def read(self, path: Path) -> State:
        try:
            history = wait_for(
                self, f"Reading {path.name}…", lambda _: self._read_file(path, read_options(self._answers))
            )
        except Question:
            history = self._asked_about(path)
        self._file_notices, self._rewritable = history.notices, rewrites_whole(history, history_text(history))
        return sheet.state_of(
            with_assumptions(history, {key: self._answers.get(key) for key in keys_of(Assumptions)})
        )

    def bring_in(self, path: Path, answers: Answers | None = None) -> None:
        """Start from a sheet that stays as it is. Without answers about it, show how it is understood."""
        self._answers = answers or {}
        if answers is None:
            self._asked_about(path)
        state = self.read(path)
        self.start(None, {**state, "description": state["description"] or path.stem}, unsaved=answers is None)

    def _history(self, state: State, library: Library) -> History:
        columns = tuple(state["columns"])
        rows = [
            (index, cells)
            for index, cells in enumerate(state["rows"])
            if any(cell not in (None, "") for cell in cells)
        ]
        entries = [sheet.entry_of(columns, tuple(cells), index) for index, cells in rows]
        said = {
            key: entry.checked(key, value) if key in FIELDS else value for key, value in state["said"].items()
        }
        try:
            return History(
                entries=entries,
                assumptions=Assumptions(**said),
                library=library,
                description=state["description"],
            )
        except InputError as error:
            error.row = None if error.row is None else rows[error.row][0]
            raise

    def value(self) -> History:
        history = self._history(self.state, self._library())
        if not history.entries:
            raise InputError(
                "There are no rows. Enter a row for each year, or paste a table with its headings."
            )
        return history

    def text_of(self, value: History) -> tuple[str, str]:
        return ".csv", history_text(value)

    # Showing

    def headings(self) -> dict[str, str]:
        return {
            "note": "Note",
            "amendment_fresh_t_ha": "Amendment,\nfresh (t/ha)",
            "amendment_dry_t_ha": "Amendment,\ndry (t/ha)",
            "yield_t_ha": "Yield\n(t/ha)",
            "fym_t_ha": f"Manure\n({CARBON})",
            "covered": "Soil cover\n(1 or 0)",
        }

    def show_extras(self) -> None:
        self.level.choose(sheet.level_of(self.state["columns"]))
        self.site.show_values({"latitude_deg": self.state["said"].get("latitude_deg")})
        self.site.setVisible(self.level.key != "monthly")
        self.questions.take_answers(self.state["said"])
        self._soon.start(300 if len(self.state["rows"]) > _QUICK_ROWS else 0)

    def show_doubts(self) -> None:
        """Those of single cells come with the rest, once the carbon has been worked out."""

    def _work_out(self) -> None:
        if is_busy() or not self.state:
            self._soon.start(100)
            return
        self._series, asked, state = {}, list[Asked](), self.state
        try:
            library = self._library()
            self.sheet.suggestions = {
                "crop": [each.name for each in library.crops()],
                "amendment": [each.name for each in library.amendments()],
            }
            history = replace(self._history(state, library), description="The history")
            asked = history_questions(history)
            if history.entries:
                self._series = wait_for(self, "Working out the carbon…", lambda _: history_carbon(history))
            self.doubts.show_notices(
                [*(history_notices(history) if self._series else ()), *self._file_notices]
            )
        except Question:
            self.doubts.show_notices(self._file_notices)
        except InputError as error:
            self.doubts.say(str(error), "error")
        self.questions.show_questions(asked, state["said"])
        is_asking = any(each.is_open for each in asked)
        self.years_chart.placeholder = (
            "Answer the questions below to see the carbon."
            if is_asking
            else "Type a row for each year, or paste a table with its headings. Its carbon appears here."
        )
        self._draw()

    def _selected(self) -> dict[str, Any]:
        index, rows = self.sheet.currentIndex().row(), self.state["rows"]
        return (
            dict(zip(self.state["columns"], rows[min(max(0, index), len(rows) - 1)], strict=True))
            if rows
            else {}
        )

    def _draw(self) -> None:
        """The plot, and the year, of the selected row."""
        cells = self._selected() if self._series else {}
        plot = str(cells.get("plot") or cells.get("treatment") or "").strip()
        series = self._series.get(plot) or next(iter(self._series.values()), None)
        self.charts.setCurrentWidget(
            self.months_chart if series and self.by_month.isChecked() else self.years_chart
        )
        if series is None:
            self.years_chart.empty()
            self.totals.clear()
            return
        (plant, manure), years = yearly_carbon(series), range(series.first_year, series.last_year + 1)
        index = years.index(cells["year"]) if cells.get("year") in years else 0
        if self.by_month.isChecked():
            self.months_chart.show_management(series.years[index])
        else:
            self.years_chart.show_years(series.first_year, plant, manure)
        whose = f"Plot {series.plot}, " if series.plot else ""
        self.totals.setText(
            f"{whose}{years[index]}: plant input {plant[index]:.2f} and manure {manure[index]:.2f} {CARBON}."
        )

    # Editing

    def _answered(self, values: Answers, is_typing: bool) -> None:
        self.edit(
            {**self.state, "said": updated(self.state["said"], values)},
            merge=tuple(values) if is_typing else None,
        )

    def _set_columns(self, names: set[str]) -> None:
        self.finish_typing()
        self.edit(sheet.with_columns(self.state, names))

    def _change_level(self) -> None:
        level, filled = self.level.key, sheet.filled_columns(self.state)
        self.level.choose(sheet.level_of(self.state["columns"]))
        if unfit := filled - {*sheet.possible_columns(level)} | (
            filled & {"yield_t_ha"} if level == "yearly" else set()
        ):
            raise InputError(
                f"{sheet.column_label(min(unfit))} is filled in, which such rows do not have. Clear it first."
            )
        self._set_columns({*LEVELS[level], *filled})

    def _offer_columns(self) -> None:
        self._columns_menu.clear()
        present = set(self.state["columns"])
        for name in sheet.possible_columns(self.level.key):
            if name not in ("year", "month"):
                toggle = action(
                    sheet.column_label(name), self._columns_menu, partial(self._set_columns, present ^ {name})
                )
                toggle.setCheckable(True)
                toggle.setChecked(name in present)
                self._columns_menu.addAction(toggle)

    def _add_years(self) -> None:
        if state := sheet.with_years_asked_for(self, self.state):
            self.edit(state)

    def _take_table(self, text: str) -> None:
        library = self._library()

        def read(options: ReadOptions) -> History:
            return history_from(pasted_layout(text, options), library)

        try:
            history = read(ReadOptions())
        except Question:
            if (
                found := ask_reading(
                    self, "The pasted table", Reading(partial(pasted_layout, text), read, {})
                )
            ) is None:
                return
            history = found[0]
        new, old = sheet.state_of(history), self.state
        self._file_notices = history.notices
        if sheet.filled_columns(old):
            asking = f"The pasted table has {counted(len(new['rows']), 'row')}. Where should they go?"
            if (where := ask(self, asking, ["&After these rows", "&In their place", CANCEL])) == CANCEL:
                return
            if where == "After these rows":
                self.edit(sheet.joined(old, new))
                return
        said = new["said"] | {
            key: old["said"][key] for key in ("input_method", "latitude_deg") if key in old["said"]
        }
        self.edit({**new, "description": old["description"], "said": said})
