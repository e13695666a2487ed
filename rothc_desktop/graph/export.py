"""Getting a graph out: its data, and a figure for print."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QApplication, QLabel, QListWidget, QListWidgetItem, QSizePolicy, QWidget

from rothc_core.analysis.graph import Graph
from rothc_core.formats.files import save_text
from rothc_core.formats.tables.writing import csv_text
from rothc_core.inputs.notices import Notice, unique
from rothc_core.inputs.problems import InputError
from rothc_core.output.figure import FigureStyle, figure_bytes, write_figure
from rothc_core.output.workbook import write_table

from ..state.session import Session
from ..widgets import entry
from ..widgets.controls import column, guarded, label, row
from ..widgets.form import Form
from ..widgets.messages import export_path
from ..widgets.properties import setup
from ..widgets.task import is_busy, wait_for
from ..widgets.window import Prompt

_FIGURES = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
_PREVIEW = (520, 400)


def export_data(
    parent: QWidget, session: Session, graph: Graph, notices: Sequence[Notice], kind: str
) -> Path | None:
    """`kind` is "csv", "xlsx", or "semicolons" for CSV with decimal commas."""
    kinds = {".xlsx": "Excel workbook"} if kind == "xlsx" else {".csv": "CSV"}
    if not (path := export_path(parent, session, "Export the plotted data", "graph data", kinds)):
        return None

    def work(_: object) -> None:
        if kind == "semicolons":
            save_text(path, csv_text(graph.table(), separator=";", decimal=","))
        else:
            write_table(graph.table(), path, [str(notice) for notice in unique(notices)])

    wait_for(parent, "Exporting…", work, writes=True)
    return path


def copy_figure(parent: QWidget, graph: Graph) -> None:
    content = wait_for(parent, "Drawing…", lambda _: figure_bytes(graph, "png", FigureStyle(dpi=300))[0])
    QApplication.clipboard().setImage(QImage.fromData(content))


def export_figure(parent: QWidget, session: Session, graph: Graph) -> tuple[Path, list[Notice]] | None:
    """Choose a size with a preview, then save."""
    form = Form("width_mm")
    form.add("height_mm", hint="automatic")
    form.add("dpi")
    form.add("monochrome")
    kept = {
        name: entry.parse(name, str(session.settings.value(f"figure/{name}", ""))) for name in form.controls
    }
    form.show_values(vars(FigureStyle()) | {name: value for name, value in kept.items() if value is not None})
    preview = setup(QLabel(), alignment=Qt.AlignmentFlag.AlignCenter, accessibleName="Preview")
    preview.setMinimumSize(*_PREVIEW)
    preview.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    names, limits = setup(QListWidget(), accessibleName="Legend labels", maximumHeight=110), Form()
    for series in graph.series:
        item = QListWidgetItem(graph.label(series), names)
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
    for name in ("from_year", "to_year", "axis_minimum", "axis_maximum"):
        limits.add(name, hint="as on screen")

    def adjusted() -> Graph:
        """The graph with the user's labels and limits; those of the y-axis are for the top panel."""
        given, top = (
            {name: entry.checked(name, limits[name]) for name in limits.controls if limits[name] is not None},
            next(iter(graph.panels())),
        )
        (left, right), (low, high) = graph.x_limits(), graph.y_limits(top)
        x, y = (
            (given.get("from_year", left), given.get("to_year", right)),
            (given.get("axis_minimum", low), given.get("axis_maximum", high)),
        )
        if x[0] >= x[1] or y[0] >= y[1]:
            raise InputError("An axis must end above where it begins. Correct its limits.")
        return replace(
            graph,
            x_range=x,
            y_ranges={**graph.y_ranges, top: y},
            labels=[names.item(n).text() for n in range(names.count())],
        )

    def show_preview() -> None:
        if is_busy():
            soon.start()
            return
        values = {name: form[name] for name in form.controls}
        style = FigureStyle(
            **{name: entry.checked(name, value) for name, value in values.items() if value is not None}
        )
        ratio = preview.devicePixelRatioF()
        small = replace(style, dpi=min(1200, max(50, int(2 * _PREVIEW[0] * ratio * 25.4 / style.width_mm))))
        shown = adjusted()
        content, notices = wait_for(
            prompt, "Drawing the preview…", lambda _: figure_bytes(shown, "png", small)
        )
        picture = QPixmap.fromImage(QImage.fromData(content)).scaled(
            int(_PREVIEW[0] * ratio),
            int(_PREVIEW[1] * ratio),
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        picture.setDevicePixelRatio(ratio)
        preview.setPixmap(picture)
        prompt.banner.show_notices(notices)

    def answer() -> tuple[Path, list[Notice]] | None:
        soon.stop()
        style, shown = FigureStyle(**form.checked(optional=["height_mm"])), adjusted()
        if not (path := export_path(prompt, session, "Export the figure", "figure", _FIGURES)):
            return None
        for name, value in vars(style).items():
            session.settings.setValue(f"figure/{name}", entry.shown(value))
        return path, wait_for(prompt, "Exporting…", lambda _: write_figure(shown, path, style), writes=True)

    note = label(
        "Text is 8 pt at any size. Journals commonly use widths of 90, 140 and 190 mm. You choose PDF, "
        "SVG or PNG when saving.",
        faint=True,
    )
    prompt = Prompt(
        parent,
        "Export a figure",
        row(column(form, limits, label("Legend (double-click to change)"), names, note, None), (preview, 1)),
        "&Save…",
        answer,
    )
    soon = QTimer(prompt, singleShot=True, interval=300)
    soon.timeout.connect(guarded(form, show_preview))
    prompt.finished.connect(soon.stop)
    for signal in (form.edited, limits.edited, names.itemChanged):
        signal.connect(lambda: soon.start())
    soon.start()
    return prompt.ask()
