"""A result's measurements, and how well it fits them."""

from __future__ import annotations

import numpy as np
from PySide6.QtWidgets import QHeaderView

from rothc_core.analysis.graph import decimal_year
from rothc_core.analysis.items import ITEMS
from rothc_core.analysis.statistics import DEFINITIONS, Evaluation, evaluate_all, statistics_frame
from rothc_core.formats.measured.file import write_measurements
from rothc_core.inputs.glossary import CARBON
from rothc_core.inputs.notices import Notice, of_runs
from rothc_core.inputs.problems import InputError

from ...state.session import Session
from ...widgets.canvas import colour_of
from ...widgets.charts import Chart, add_dots, guide_line
from ...widgets.controls import STRETCH, button, column, label, row
from ...widgets.pickers import FilePicker
from ...widgets.table import Table
from ..contents import Contents
from ..points import own_points_file
from .tool import Tool


class Points(Tool):
    title, text, icon = "Measurements", "Measuremen&ts", "measured"
    purpose = "The measurements that are plotted with a result, in its colour."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self.file = FilePicker(self.session, "measured", "File of measurements", optional="None")
        self.file.chosen.connect(self._chosen)
        self.table = Table("Measurements", decimals=2)
        edit = button("Edit, paste or remove points…", self, self._edit)
        self.setLayout(column(self.file, (self.table, 1), row(edit, STRETCH), self.banner))

    def refresh(self) -> None:
        self.file.show_path(self.contents.measured_path(self.subject))
        self.table.show_rows((), [])
        measured = self.contents.measurements(self.subject)
        rows = [
            [f"{p.year}-{p.month:02d}", p.total_t_ha, p.total_error_t_ha, p.delta14c_permil]
            for p in (measured.points if measured else ())
        ]
        self.table.show_rows(("Date", f"Carbon\n{CARBON}", f"± error\n{CARBON}", "Δ14C\n‰"), rows)

    def _chosen(self) -> None:
        self.contents.tie(self.subject, self.file.path)
        self.tied.emit()

    def _edit(self) -> None:
        path = self.contents.measured_path(self.subject)
        if path is None or not path.exists():
            path, empty = own_points_file(self.session, self.contents, self.subject)
            write_measurements(empty, path)
            self.contents.tie(self.subject, path)
            self.session.look()
        self.session.request("open", path, "measured")


class Statistics(Tool):
    uses_others = True
    title, text, icon = "Statistics", "&Statistics", "statistics"
    purpose = "How well the drawn results fit their measurements."

    def __init__(self, session: Session, contents: Contents) -> None:
        super().__init__(session, contents)
        self.table = Table("Fit statistics", wide_column=None)
        self.scatter, self.residuals = Chart("Modelled against measured"), Chart("Residuals")
        self.scatter.setMinimumHeight(180)
        definitions = label(
            "\n".join(
                f"{name}: {meaning}"
                for name, meaning in (DEFINITIONS | {"n/a": "not available from these data"}).items()
            ),
            faint=True,
        )
        self.setLayout(column(self.table, self.banner, self.scatter, self.residuals, definitions))

    def refresh(self) -> None:
        for part in (self.table, self.scatter, self.residuals):
            part.hide()  # in case a file can no longer be read
        found: list[tuple[str, int, Evaluation]] = []
        notices, own = dict[str, list[Notice]](), None
        for line in self.contents.lines:
            path = self.contents.path(line)
            measured = self.contents.measurements(path) if path.exists() else None
            for evaluation in evaluate_all(self.contents.run(path).table, measured) if measured else ():
                if evaluation.item == line.item:
                    found.insert(
                        0 if path == self.subject else len(found),
                        (self.contents.title(path), line.style, evaluation),
                    )
                    notices.setdefault(self.contents.title(path), []).extend(evaluation.notices)
                    own = own or (evaluation.item if path == self.subject else None)
        for each in (self.table, self.scatter, self.residuals):
            each.setVisible(bool(found))
        if not found:
            raise InputError(
                "No drawn series has measurements. Press Add point, or choose a file under Measurements."
            )
        self._show_table(found)
        item = own or found[0][2].item
        shown = [(style, each.pairs) for _, style, each in found if each.item == item and len(each.pairs)]
        unit = ITEMS[item].unit

        def scatter() -> None:
            (plot,) = self.scatter.panels([f"Modelled ({unit})"], f"Measured ({unit}); dashed is 1:1")
            plot.addItem(guide_line(0, 45), ignoreBounds=True)
            for style, pairs in shown:
                add_dots(plot, pairs["measured"].to_numpy(), pairs["modelled"].to_numpy(), colour_of(style))
            values = np.concatenate(
                [pairs[["measured", "modelled"]].to_numpy().ravel() for _, pairs in shown]
            )
            plot.setRange(
                xRange=(values.min(), values.max()), yRange=(values.min(), values.max()), padding=0.08
            )

        def residuals() -> None:
            (plot,) = self.residuals.panels([f"P − O ({unit})"], "Year")
            plot.addItem(guide_line(0, 0), ignoreBounds=True)
            for style, pairs in shown:
                add_dots(
                    plot,
                    decimal_year(pairs["year"].to_numpy(), pairs["month"].to_numpy()),
                    pairs["residual"].to_numpy(),
                    colour_of(style),
                )
            reach = max(0.01, *(pairs["residual"].abs().max() for _, pairs in shown))
            plot.setYRange(-reach, reach, padding=0.1)

        self.scatter.draw(scatter if shown else None)
        self.residuals.draw(residuals if shown else None)
        self.say(of_runs(notices))

    def _show_table(self, found: list[tuple[str, int, Evaluation]]) -> None:
        """Each series takes two rows, its name over its figures, so that the table fits the narrow panel."""
        rows = []
        for title, _, each in found:
            texts = each.statistics.texts("").values()
            rows += [
                [f"{title}: {ITEMS[each.item].heading}", *[""] * 5],
                [text.strip().replace("not available", "n/a") for text in texts],
            ]
        self.table.clearSpans()
        plain = statistics_frame((title, each) for title, _, each in found)
        self.table.show_rows(list(DEFINITIONS), rows, plain)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for index in range(0, len(rows), 2):
            self.table.setSpan(index, 0, 1, len(DEFINITIONS))
        self.table.fit_height()
