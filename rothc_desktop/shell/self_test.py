"""`rothc-desktop --self-test FOLDER`: checks an installation by running the examples in the real window."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings
from PySide6.QtNetwork import QSslSocket
from PySide6.QtWidgets import QApplication

from rothc_core.analysis.figures.composing import compose
from rothc_core.formats.figure import outline_for
from rothc_core.formats.rasters.extra import has_extra
from rothc_core.inputs.figure import Design
from rothc_core.output.figure.saving import write_figure
from rothc_core.output.report.pdf import write_report
from rothc_core.output.workbook import write_table
from rothc_core.workspace.studies import study_of

from ..state.session import Session
from ..widgets.task import DialogWaiter
from .main_window import MainWindow


def _latest(session: Session, picture: Path) -> Any:
    """The window that was opened last, of which a picture is saved."""
    QApplication.processEvents()
    session.windows[-1].grab().save(str(picture))
    return session.windows[-1]


def self_test(folder: Path) -> int:
    """Writes Hoosfield's data, figure and report, Broadbalk's statistics, and pictures of the windows.

    The user's settings are not touched, and nothing connects to the internet.
    """
    session = Session(
        folder, QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat), folder, DialogWaiter()
    )
    window = MainWindow(session)
    window.show()
    window.hoosfield()
    graph = _latest(session, folder / "window.png")
    for name in ("graph.csv", "graph.xlsx"):
        write_table(graph.canvas.graph.table(), folder / name)
    study = study_of(outline_for(graph.contents.paths()))
    plan = compose(study, Design())
    for name in ("figure.pdf", "figure.svg", "figure.tif"):
        write_figure(plan, Design(), folder / name)
    write_report(study, folder / "report.pdf")
    window.windows.help("tutorial.md")
    window.broadbalk()
    experiment = _latest(session, folder / "experiment window.png")
    write_table(experiment.outcome.result.statistics, folder / "broadbalk.csv")
    if has_extra():
        window.island()
        _latest(session, folder / "map window.png")
    window.close()
    session.close()
    if not QSslSocket.supportsSsl():
        raise RuntimeError("Qt finds no library for secure connections, so weather cannot be downloaded.")
    return 0
