"""`rothc-desktop --self-test FOLDER`: checks an installation by doing the main job in the real window."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from rothc_core.analysis.figures.composing import compose
from rothc_core.formats.figure import outline_for
from rothc_core.formats.rasters.extra import has_extra
from rothc_core.inputs.figure import Design
from rothc_core.output.figure.saving import write_figure
from rothc_core.output.report.pdf import write_report
from rothc_core.output.workbook import write_table
from rothc_core.workspace.studies import study_of

from ..graph.window import GraphWindow
from ..state.session import Session
from ..widgets.task import DialogWaiter
from .main_window import MainWindow


def self_test(folder: Path) -> int:
    """Writes the graph's data, its figure, a report and window.png. The user's settings are
    not touched.
    """
    session = Session(
        folder, QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat), folder, DialogWaiter()
    )
    window = MainWindow(session)
    window.show()
    window.hoosfield()
    graph = next(each for each in session.windows if isinstance(each, GraphWindow))
    window.windows.help("tutorial.md")
    QApplication.processEvents()
    graph.grab().save(str(folder / "window.png"))
    for name in ("graph.csv", "graph.xlsx"):
        write_table(graph.canvas.graph.table(), folder / name)
    study = study_of(outline_for(graph.contents.paths()))
    plan = compose(study, Design())
    for name in ("figure.pdf", "figure.svg", "figure.tif"):
        write_figure(plan, Design(), folder / name)
    write_report(study, folder / "report.pdf")
    if has_extra():
        window.island()
        QApplication.processEvents()
        session.windows[-1].grab().save(str(folder / "map window.png"))
    window.close()
    session.close()
    return 0
