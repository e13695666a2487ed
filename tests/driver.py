"""A stand-in for a user: finds controls by what they say, and works them with mouse and keys."""

from collections import deque
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QPointF, QSettings, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QRadioButton,
    QStyle,
    QStyleOptionButton,
    QTabBar,
)

from rothc_desktop.app import start
from rothc_desktop.widgets.task import Waiting

Key, Alt, Ctrl = Qt.Key, Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ControlModifier


def plain(text):
    return text.replace("&", "").rstrip("…")


def settle():
    for _ in range(3):
        QApplication.processEvents()


def on_show(window, kind):
    return [
        each for each in window.findChildren(kind) if each.isVisible() and each.window() is window.window()
    ]


def control(window, name):
    """The control on show whose accessible name is `name`, with or without its unit."""
    settle()
    found = [
        each
        for kind in (QLineEdit, QComboBox)
        for each in on_show(window, kind)
        if name in (each.accessibleName(), each.accessibleName().partition(" (")[0])
    ]
    assert found, f"no control {name!r} in {window.windowTitle()!r}"
    return found[0]


def click(widget):
    where = widget.rect().center()
    if isinstance(widget, QCheckBox | QRadioButton):
        option = QStyleOptionButton()
        option.initFrom(widget)
        where = widget.style().subElementRect(QStyle.SubElement.SE_CheckBoxIndicator, option, widget).center()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=where)
    settle()


def press(window, text):
    settle()
    found = [
        each
        for each in on_show(window, QAbstractButton)
        if text in (plain(each.text()), each.accessibleName())
    ]
    assert found, f"no button {text!r} in {window.windowTitle()!r}"
    assert found[0].isEnabled(), f"{text!r} is disabled"
    click(found[0])


def type_text(widget, text):
    for character in str(text):
        if character.isascii():
            QTest.keyClicks(widget, character)
        else:
            QApplication.sendEvent(
                widget, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
            )


def enter(box, text):
    box.selectAll()
    QTest.keyClick(box, Key.Key_Backspace)
    type_text(box, text)


def pick(box, index):
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(index, 0))
    QTest.keyClick(box.view(), Key.Key_Return)
    settle()


def fill(window, values):
    """Type into boxes, and pick from lists the entry that starts with the text."""
    for name, value in values.items():
        box = control(window, name)
        assert box.isEnabled(), f"{name!r} is disabled"
        if isinstance(box, QComboBox):
            pick(box, next(n for n in range(box.count()) if box.itemText(n).startswith(value)))
        else:
            enter(box, value)


def activate(window):
    """Without a window manager, the focus stays with a list or dialog that has closed."""
    window.windowHandle().requestActivate()
    settle()
    assert QApplication.focusWindow() is window.windowHandle()


def keys(window, sequence):
    """Press Alt and the first letter, then the other letters in the menus that open."""
    activate(window)
    QTest.keyClick(window.focusWidget() or window, sequence[0].lower(), Alt)
    QTest.qWait(150 * (QApplication.activePopupWidget() is None))  # a button takes a moment to click
    for letter in sequence[1:]:
        QTest.keyClick(QApplication.activePopupWidget(), letter.lower())
    settle()


def shortcut(widget, key):
    activate(widget.window())
    widget.setFocus()
    QTest.keyClick(widget, key, Ctrl)
    settle()


def menu(window, text):
    found = [
        action
        for each in window.findChildren(QMenu)
        for action in each.actions()
        if plain(action.text()).startswith(text)
    ]
    assert found[0].isEnabled()
    found[0].trigger()
    settle()


def type_cells(sheet, row, name, values):
    """Type down a column, as in a spreadsheet."""
    activate(sheet.window())
    sheet.go_to(row, name)
    for value in values:
        for character in str(value):
            type_text(QApplication.focusWidget(), character)
        QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)
        settle()


def paste(sheet, row, name, text):
    QApplication.clipboard().setText(text)
    sheet.go_to(row, name)
    shortcut(sheet, Key.Key_V)


def drop(window, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    window.dropEvent(
        QDropEvent(
            QPointF(9, 9),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    settle()


def tick(view, text):
    item = next(view.item(n) for n in range(view.count()) if view.item(n).text().startswith(text))
    view.setCurrentItem(item)
    QTest.keyClick(view, Key.Key_Space)


def tab(window, text):
    bar, index = next(
        (bar, n)
        for bar in on_show(window, QTabBar)
        for n in range(bar.count())
        if plain(bar.tabText(n)).endswith(text)
    )
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
    settle()


def tick_in_tree(tree, text):
    (item,) = tree.findItems(text, Qt.MatchFlag.MatchRecursive)
    tree.setCurrentItem(item)
    QTest.keyClick(tree, Key.Key_Space)
    settle()


def pause(window):
    """Wait out a pause in typing, and the work that follows it."""
    for _ in range(500):
        settle()
        waiting = [each for each in window.findChildren(QTimer) if each.isSingleShot() and each.isActive()]
        if not waiting:
            return
        QTest.qWait(20)
    raise AssertionError("the window never came to rest")


def words(window):
    return (
        "\n".join(label.text() for label in on_show(window, QLabel))
        .replace("\u00a0", " ")
        .replace("\u2060", "")
    )


class User:
    """Starts the program and answers its modal dialogs. One that nobody expected fails the test."""

    def __init__(self, home):
        self.home, self.main = home, None
        self.answers, self.seen, self.surprises = deque(), [], []
        self.otherwise = None
        self._answering = set()
        self._timer = QTimer(interval=10)
        self._timer.timeout.connect(self._look)
        self._timer.start()

    def start(self, target=None):
        settings = QSettings(str(self.home / "settings.ini"), QSettings.Format.IniFormat)
        self.main = start(target, settings, self.home / "data", self.home / "Documents")
        settle()
        return self.main

    def will(self, *answers):
        """Each is a button's text, a path for a file dialog, or (values to fill in, button)."""
        self.answers.extend(answers)

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not isinstance(dialog, Waiting) and dialog not in self._answering:
            self._answering.add(dialog)
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        self.seen.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        try:
            answer = self.answers.popleft() if self.answers else self.otherwise
            if callable(answer):
                answer(dialog)
            elif isinstance(answer, Path):
                choose_file(dialog, answer)
            elif isinstance(answer, str):
                press(dialog, answer)
            else:
                fill(dialog, answer[0])
                press(dialog, answer[1])
            assert not dialog.isVisible(), f"still open: {getattr(dialog, 'banner', dialog).text()}"
        except RuntimeError:
            pass  # it has closed and been deleted
        except Exception as error:
            self.surprises.append(f"{self.seen[-1]}: {error!r}")
            dialog.reject()
        finally:
            self._answering.discard(dialog)

    def window(self, name):
        settle()
        found = [each for each in self.main.session.windows if type(each).__name__ == name]
        assert found, f"no {name} is open; dialogs seen: {self.seen}"
        return found[-1]

    def open(self, relative):
        self.main.browser.select(self.main.session.workspace.root / relative)
        QTest.keyClick(self.main.browser, Key.Key_Return)
        settle()
        return self.main.session.windows[-1]

    def graph(self, *scenarios):
        """Run sample scenarios and open their graph."""
        keys(self.main, "RM")
        dialog = self.window("ForwardDialog")
        press(dialog, "Tick none")
        for name in scenarios:
            tick(dialog.scenarios, name)
        press(dialog, "Run")
        press(dialog, "Graph")
        return self.window("GraphWindow")

    def quit(self):
        if self.main is not None:
            self.otherwise = lambda dialog: press(
                dialog, "Leave them out" if "overridden" in dialog.text() else "Discard"
            )
            assert self.main.close()
            self.otherwise = None
            self.main.session.close()
            self.main.deleteLater()
            self.main = None
            QTest.qWait(1)

    def stop(self):
        self._timer.stop()


def choose_file(dialog, path):
    assert isinstance(dialog, QFileDialog), f"expected a file dialog, not {dialog}"
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
    dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
    dialog.accept()
