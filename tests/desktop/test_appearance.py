"""What is seen on the screen."""

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QWindow
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu

from driver import keys, press, settle
from rothc_desktop.widgets.window import Window


class Strays(QObject):
    """Notes each widget that is shown as a window without being one of ours."""

    def __init__(self):
        super().__init__()
        self.found = []

    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Show and not isinstance(watched, QWindow) and watched.isWidgetType():
            is_meant = isinstance(watched, Window | QMainWindow | QDialog | QMenu) or watched.parent()
            if not is_meant:
                self.found.append(type(watched).__name__)
        return False


def test_no_screen_flashes_a_stray_window(user, samples):
    QApplication.instance().installEventFilter(strays := Strays())
    try:
        main = user.start(samples)
        graph = user.graph("hoosfield_unmanured", "highfield")
        for title in graph.tools.buttons:
            graph.tools.open(title)
        user.will("Cancel")
        press(graph, "Add point")
        for kind in ("weather", "landman", "measured", "scenario", "graph", "output"):
            path = main.session.workspace.files(kind)[0]
            main.select(path)
            main.session.request("open", path)
            if kind not in ("graph", "output"):
                main.session.request("new", kind)
            if kind in ("weather", "landman", "measured"):
                main.session.request("import", path)
        for call in (
            ("inverse", True),
            ("inverse", False),
            ("quick_start",),
            ("batch",),
            ("help", "README.md"),
        ):
            main.session.request(*call)
        for page in "23A1":
            keys(user.window("Wizard"), page)
        settle()
    finally:
        QApplication.instance().removeEventFilter(strays)
    assert strays.found == []
