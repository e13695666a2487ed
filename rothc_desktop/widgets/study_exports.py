"""Getting a whole study out: its report, its workbook and its methods."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QAction, QImage
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.study import Study
from rothc_core.formats.files import safe_name
from rothc_core.inputs.figure import Design
from rothc_core.inputs.notices import Notice
from rothc_core.output.figure.saving import render
from rothc_core.output.report.methods.paragraph import methods_of
from rothc_core.output.report.pdf import write_report
from rothc_core.output.report.study_workbook import write_study_workbook

from .controls import action, column, label
from .messages import export_path
from .properties import setup
from .task import wait_for
from .window import Prompt, Window


def say_saved(window: Window, path: Path, notices: Iterable[Notice] = ()) -> None:
    warnings = [str(notice) for notice in notices if notice.warning]
    window.banner.say("\n".join([f"Saved as {path}.", *warnings]), "warning" if warnings else "good")


def copy_figure(window: Window, study: Study, design: Design) -> None:
    design = replace(design, dpi=min(design.dpi, 300))
    drawn = wait_for(window, "Drawing…", lambda _: render(compose(study, design), design, ".png"))
    QApplication.clipboard().setImage(QImage.fromData(drawn.content))
    window.banner.say("The figure is on the clipboard.", "good")


def study_actions(
    window: Window, study: Callable[[], Study], design: Callable[[], Design] = Design
) -> list[QAction]:
    """For an Export menu. `design` gives that of the report's first figure."""

    def ask_path(found: Study, noun: str, kinds: dict[str, str]) -> Path | None:
        return export_path(
            window, window.session, f"Save the {noun}", f"{safe_name(found.title)} {noun}", kinds
        )

    def report() -> None:
        found, first = study(), design()
        if path := ask_path(found, "report", {".pdf": "PDF"}):
            notices = wait_for(
                window,
                "Writing the report…",
                lambda progress: write_report(found, path, first, progress),
                writes=True,
            )
            say_saved(window, path, notices)

    def workbook() -> None:
        found = study()
        if path := ask_path(found, "workbook", {".xlsx": "Excel workbook"}):
            wait_for(
                window, "Writing the workbook…", lambda _: write_study_workbook(found, path), writes=True
            )
            say_saved(window, path)

    def methods() -> None:
        found = study()
        text = str(wait_for(window, "Writing the methods…", lambda _: methods_of(found)))
        box = setup(QPlainTextEdit(text), readOnly=True, accessibleName="Methods", tabChangesFocus=True)
        box.setMinimumSize(640, 380)
        advice = label(
            "Written from what was run. Add where your data came from, and check the references.", faint=True
        )
        if Prompt(window, "Methods", column((box, 1), advice), "&Copy", lambda: True).ask():
            QApplication.clipboard().setText(text)
            window.banner.say("The methods are on the clipboard.", "good")

    return [
        action("&Report as PDF…", window, report),
        action("&Workbook, with the inputs…", window, workbook),
        action("Methods &paragraph…", window, methods),
    ]
