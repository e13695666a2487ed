"""Run model > Carbon Model: pick scenarios, run them, and see what came out."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.items import ITEMS, POOL_ITEMS
from rothc_core.formats.files import stamp
from rothc_core.inputs.glossary import CARBON, FIELDS
from rothc_core.inputs.notices import Notice, of_runs
from rothc_core.inputs.problems import InputError
from rothc_core.models.result import Result, factor_text, is_scaled, run_title, start_notice
from rothc_core.workspace.folders import peek_description
from rothc_core.workspace.stored_run import companion, fingerprint, measurements_of

from ..state.session import Session
from ..widgets.banner import Banner
from ..widgets.canvas import Canvas
from ..widgets.controls import STRETCH, Choice, Folded, button, column, holder, label, row, tooltip
from ..widgets.properties import setup
from ..widgets.running import open_scenario, run_and_store
from ..widgets.table import Table
from ..widgets.window import Window

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def _plant_input(result: Result) -> str:
    """The whole factor on the periods' plant input, or the range of those factors."""
    if result.century:
        return "the model's own"
    factors = result.plant_factors[-len(result.scenario.periods) :]
    if len(set(map(factor_text, factors))) == 1:
        return factor_text(factors[0])
    return f"× {min(factors):.4g} to {max(factors):.4g}"


class ForwardDialog(Window):
    help_page = "running.md#forward"

    def __init__(self, session: Session) -> None:
        super().__init__(session, "Carbon Model (RothC-26.3)", 1120, 640)
        self._paths: list[Path] = []
        self.done: list[tuple[Result, Path]] = []
        self.scenarios = setup(QListWidget(), accessibleName="Scenarios to run", spacing=2, wordWrap=True)
        self.scenarios.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.model = Choice("Model", {None: "As each scenario says", **(FIELDS["model"].choices or {})})
        self.table, self.notices = Table("Final state"), Banner()
        self.canvas = Canvas("Select a scenario on the left, or tick several, then press Run.")
        self._heading = label("Scenarios", scale=1.0)
        self.main_button = button("&Run", self, self.run, icon="run", main=True)
        self._after = [
            button(
                "&Graph",
                self,
                lambda: session.request("graphs", [path for _, path in self.done]),
                icon="graph",
            ),
            button("Re&port", self, self._report, icon="output", tip="Of the selected row."),
        ]
        ticks = row(
            button("Tick &all", self, lambda: self._list_files(self._paths)),
            button("Tick &none", self, lambda: self._list_files([])),
            STRETCH,
        )
        left = column(
            self._heading,
            (self.scenarios, 1),
            ticks,
            Folded(
                "Advanced",
                holder(
                    column(
                        row(label("Model", wrap=False), self.model),
                        button("The models' settings…", self, self._settings),
                    )
                ),
            ),
        )
        self.lay_out(
            row((left, 2), (column((self.canvas, 1), self.table, self.notices), 5)),
            STRETCH,
            self.main_button,
            *self._after,
        )
        session.changed.connect(self._list_files)
        session.changed.connect(self._drop_stale)
        self._list_files()
        self.choose(sorted(self._paths, key=lambda path: stamp(path) or (0, 0))[-1:])  # the one saved last
        self._show_results([])
        self.scenarios.setFocus()

    def ticked(self) -> list[Path]:
        return [
            path
            for index, path in enumerate(self._paths)
            if self.scenarios.item(index).checkState() == _CHECKED
        ]

    def chosen(self) -> list[Path]:
        """Those that are ticked; with no ticks, the highlighted one."""
        return self.ticked() or self._paths[max(0, self.scenarios.currentRow()) :][:1]

    def choose(self, paths: Sequence[Path]) -> None:
        """A single one is only highlighted, so that a tick cannot outlast a move to another."""
        self._list_files(paths)
        if paths and paths[0] in self._paths:
            self.scenarios.setCurrentRow(self._paths.index(paths[0]))
        if len(paths) == 1 and paths[0] in self.session.workspace.files("scenario"):
            self._list_files([])

    def _list_files(self, ticked: Sequence[Path] | None = None) -> None:
        ticked = self.ticked() if ticked is None else list(ticked)
        current = self._paths[self.scenarios.currentRow()] if self._paths else None
        self._paths = list(
            dict.fromkeys([*self.session.workspace.files("scenario"), *filter(Path.exists, ticked)])
        )
        self.scenarios.clear()
        for path in self._paths:
            item = QListWidgetItem(
                "\n".join(filter(None, [path.name, self.session.read(peek_description, path)])),
                self.scenarios,
            )
            item.setCheckState(_CHECKED if path in ticked else _UNCHECKED)
            item.setToolTip(tooltip(str(path)))
        self.scenarios.setCurrentRow(self._paths.index(current) if current in self._paths else 0)
        self._heading.setText(
            "Scenarios" if self._paths else "There are no scenarios yet. Make one with Create Scenario."
        )

    def _drop_stale(self) -> None:
        """A result never stays on show once its inputs have changed."""

        def is_current(result: Result, path: Path) -> bool:
            try:
                stored, check = self.session.stored(path)
            except InputError:
                return False
            return not check.stale and stored.fingerprint == fingerprint(result.scenario)

        if len(current := [each for each in self.done if is_current(*each)]) < len(self.done):
            self._show_results(current)
            self.banner.say("Inputs have changed since the run. Press Run again.", "warning")

    def run(self) -> None:
        if not (paths := self.chosen()):
            raise InputError(
                "There is nothing to run. Make a scenario with Create Scenario (Alt+S) in the main window."
            )
        self.banner.say()
        self._show_results([])
        done, problems = [], []
        try:
            for path in paths:
                try:
                    done.append(run_and_store(self, self.session, open_scenario(self, path), self.model.key))
                except InputError as error:
                    problems.append(str(error))
        finally:
            self._show_results(done)
        if problems:
            raise InputError("\n".join(problems))

    def _show_results(self, done: list[tuple[Result, Path]]) -> None:
        self.done, series, notices = done, [], dict[str, list[Notice]]()
        pools = [name for name in POOL_ITEMS if done and all(name in result.monthly for result, _ in done)]
        if any(result.century for result, _ in done):  # its nine would push the total out of sight
            pools = []
        rows = []
        for index, (result, _) in enumerate(done):
            title, last = run_title(result.scenario), result.monthly.iloc[-1]
            measured, doubts = measurements_of(result.scenario)
            series.append(Series.of_result(result, index, measured, title))
            rows.append(
                [
                    title,
                    _plant_input(result),
                    int(last["year"]),
                    *(float(last[name]) for name in (*pools, "total_t_ha")),
                    float(result.change_t_ha_yr),
                ]
            )
            name = title if title not in notices else f"{title} [{result.scenario.name}]"
            notices[name] = [*start_notice(result), *result.notices, *doubts]
        self.table.show_rows(
            [
                "Scenario",
                "Plant\ninput",
                "End of",
                *(f"{ITEMS[name].label}\n{CARBON}" for name in pools),
                f"Total\n{CARBON}",
                f"Mean change\n{CARBON}/yr",
            ],
            rows,
        )
        self.table.setColumnHidden(
            1, not any(is_scaled(factor) for result, _ in done for factor in result.plant_factors)
        )
        self.table.fit_height(5)
        self.table.setVisible(bool(done))
        self.canvas.show_graph(Graph(series))
        self.notices.show_notices(of_runs(notices))
        for each in self._after:
            each.setEnabled(bool(done))

    def _settings(self) -> None:
        if not self.chosen():
            raise InputError("Each scenario has its own settings. Make one first.")
        self.session.request("model_settings", self.chosen()[0])

    def _report(self) -> None:
        self.session.request(
            "open", companion(self.done[(self.table.selected_rows() or [0])[0]][1], ".report.txt"), "output"
        )
