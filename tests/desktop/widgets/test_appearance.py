"""What is seen on the screen."""

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QColor, QPalette, QWindow
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QStyleFactory

from driver import keys, press, settle
from rothc_desktop.widgets import theme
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


def contrast(first, second):
    """The ratio of the Web Content Accessibility Guidelines."""

    def luminance(colour):
        parts = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2] + 0.05

    low, high = sorted(map(luminance, (first, second)))
    return high / low


def ground_and_ink(view, box):
    """The commonest colour in part of a view, and the one that stands out most from it."""
    image = view.viewport().grab(box).toImage()
    pixels = [image.pixel(x, y) for x in range(image.width()) for y in range(image.height())]
    ground = QColor(max(set(pixels), key=pixels.count))
    return ground, max(map(QColor, set(pixels)), key=lambda each: contrast(each, ground))


@pytest.fixture(params=QStyleFactory.keys())
def native(request, monkeypatch, user, samples):
    """The main window under each of the system's styles, with Windows's pale selection out of focus."""
    monkeypatch.setattr(theme, "_native_style", request.param.lower)
    main = user.start(samples)
    palette = QApplication.palette()
    palette.setColor(QPalette.ColorGroup.Inactive, QPalette.ColorRole.Highlight, QColor("#f0f0f0"))
    palette.setColor(QPalette.ColorGroup.Inactive, QPalette.ColorRole.HighlightedText, QColor("black"))
    QApplication.setPalette(palette)
    yield main
    monkeypatch.undo()
    theme.apply_theme("system")


@pytest.mark.qt_log_ignore("SetWindowTheme", extend=True)  # off screen, there is no window to theme
def test_a_selection_and_its_icon_stand_out_without_the_focus(user, native):
    wizard = user.open("scenario/hoosfield_fym_1852_1871.toml")
    keys(wizard, "3")
    table = wizard.review_page.table
    table.selectRow(1)
    native.select(None)
    keys(native, "S")  # another window takes the focus
    rows = [ground_and_ink(table, table.visualRect(table.model().index(row, 1))) for row in range(3)]
    assert min(contrast(rows[1][0], rows[other][0]) for other in (0, 2)) > 3
    assert contrast(*rows[1]) > 3
    box = native.browser.visualItemRect(native.browser.currentItem())
    box.setWidth(native.browser.iconSize().width())
    assert contrast(*ground_and_ink(native.browser, box.adjusted(4, 2, 2, -2))) > 3
