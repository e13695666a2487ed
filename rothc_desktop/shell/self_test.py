"""`rothc-desktop --self-test FOLDER`: checks an installation by doing the main job in the real window."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication

from rothc_core.output.figure import write_figure
from rothc_core.output.workbook import write_table

from ..graph.window import GraphWindow
from ..state.session import Session
from ..widgets.task import DialogWaiter
from .main_window import MainWindow


def self_test(folder: Path) -> int:
    """Writes graph.csv, graph.xlsx, figure.pdf, figure.svg and window.png. The user's settings are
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
    for name in ("figure.pdf", "figure.svg"):
        write_figure(graph.canvas.graph, folder / name)
    window.close()
    session.close()
    return 0
