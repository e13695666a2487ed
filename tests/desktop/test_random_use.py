"""A seeded run of random actions, which must raise no error and lose no edit.

For a long run: ROTHC_RANDOM_STEPS=3000 ROTHC_RANDOM_SEEDS=1,2,3 pytest tests/desktop/test_random_use.py
"""

import os
import random
import shutil

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QColorDialog,
    QComboBox,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QMenu,
    QMessageBox,
    QSlider,
    QTabWidget,
)
from shiboken6 import isValid

import driver
from driver import Key, on_show, plain, settle
from rothc_core.formats.century.library import read_own_items
from rothc_core.formats.figure import outline_for
from rothc_desktop.editors.importer import Importer
from rothc_desktop.widgets.document import Document
from rothc_desktop.widgets.sheet import Sheet
from support import ROOT
from weather_server import made_up

STEPS = int(os.environ.get("ROTHC_RANDOM_STEPS", "200"))
SEEDS = [int(seed) for seed in os.environ.get("ROTHC_RANDOM_SEEDS", "1").split(",")]
TEXTS = [
    "",
    "0",
    "1",
    "2",
    "3",
    "12",
    "40",
    "0.5",
    "2,5",
    "1,234",
    "-4",
    "1900",
    "1990",
    "2030",
    "1e9",
    "nan",
    "abc",
    "=é<b>",
    "1860-1865",
    "2020",
    "51.81, -0.36",
]
BLOCKS = ["1\t2\t1\n" * 12, "5\n", "a\tb\n", "\t".join("123456789012"), "", "1990\t6\t30\t1\n2000\t\t31\n"]
KEYS = [
    Key.Key_Down,
    Key.Key_Up,
    Key.Key_Right,
    Key.Key_Space,
    Key.Key_Return,
    Key.Key_Tab,
    Key.Key_Escape,
    Key.Key_End,
]
# These reach outside the test's own folder, or end the run.
NEVER = (
    "Exit",
    "Delete",
    "Show the workspace's folder",
    "Dask scheduler",
    "Open or create a workspace",
    "Open a project",
)


class Monkey:
    def __init__(self, user, root, seed):
        self.user, self.root, self.random, self.discards = user, root, random.Random(seed), 0
        user.otherwise = self.answer

    def answer(self, dialog):
        if isinstance(dialog, QFileDialog):
            saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
            files = sorted(path for path in self.root.rglob("*.*") if path.is_file())
            driver.choose_file(
                dialog, self.root / f"export {len(files)}" if saving else self.random.choice(files)
            )
        elif isinstance(dialog, QMessageBox):
            button = self.random.choice(dialog.buttons())
            self.discards += plain(button.text()) == "Discard"
            button.click()
        elif isinstance(dialog, QColorDialog):
            dialog.accept()
        else:
            if dialog.windowTitle() == "Weather for a place":  # chance would never type a place
                years = {"From year": self.random.randrange(2017, 2021), "To year": 2020}
                driver.fill(dialog, {"Coordinates": "51.81, -0.36"} | years)
                driver.press(dialog, "Download")
            for _ in range(self.random.randrange(8)):
                if dialog.isVisible():
                    self.act(dialog)
        if isValid(dialog) and dialog.isVisible():
            dialog.reject()

    def act(self, window):
        choose = self.random.choice
        kinds = (QAbstractButton, QLineEdit, QComboBox, QAbstractItemView, QSlider, QTabWidget)
        controls = [
            each
            for kind in kinds
            for each in on_show(window, kind)
            if each.isEnabled() and not isinstance(each, QHeaderView)
        ]
        controls += [each for each in controls if isinstance(each, Sheet)] * 5
        controls += [
            each
            for menu in window.findChildren(QMenu)
            for each in menu.actions()
            if each.isEnabled() and each.text() and not each.menu()
        ]
        names = {
            each: plain(each.text()) if hasattr(each, "trigger") else each.accessibleName()
            for each in controls
        }
        target = choose([each for each in controls if names[each] not in NEVER])
        if hasattr(target, "trigger"):
            target.trigger()
        elif isinstance(target, QAbstractButton):
            rare = plain(target.text()) == "Close" and self.random.random() < 0.7
            if not rare and not (hasattr(target, "menu") and target.menu()):
                target.click()
        elif isinstance(target, QLineEdit):
            driver.enter(target, choose(TEXTS))
        elif isinstance(target, QComboBox) and target.count():
            driver.pick(target, self.random.randrange(target.count()))
        elif isinstance(target, QSlider):
            target.setValue(self.random.randint(target.minimum(), target.maximum()))
        elif isinstance(target, QTabWidget):
            target.setCurrentIndex(self.random.randrange(target.count()))
        elif isinstance(target, QAbstractItemView):
            self.use_view(target)
        settle()

    def use_view(self, view):
        point = view.viewport().rect().bottomRight() * self.random.random() ** 2
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=point)
        if isinstance(view, Sheet) and self.random.random() < 0.5:
            QApplication.clipboard().setText(self.random.choice(BLOCKS))
            self.random.choice(view.actions()).trigger()
        elif isinstance(view, Sheet):
            driver.type_text(view, self.random.choice("0123,x"))
        elif isValid(view):
            QTest.keyClick(view, self.random.choice(KEYS))


def open_a_study(user, samples):
    for name in ("measured/lab.csv", "history/diary.csv", "experiment/everything.toml"):
        user.main.open_path(samples / name)


def download(user, server, monkey):
    """Weather for a place, from a provider that often fails."""
    cut, status = monkey.random.choice([(None, 200), (None, 200), (None, 200), (900, 200), (0, 429)])
    server.answer = lambda request: request.reply(made_up(request.query)[:cut], status)
    user.main.session.request("download_weather")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("start", ["graph", "study", "figure", "map", "download", "century", "overview"])
def test_random_use(user, main, samples, server, seed, start, monkeypatch):
    if is_a_study := start == "study":
        shutil.copytree(ROOT / "tests/fixtures/study_1", samples, dirs_exist_ok=True)
        open_a_study(user, samples)
    elif start in ("graph", "figure", "map"):
        user.graph("hoosfield_unmanured", "highfield")
    monkey, session, save, written = Monkey(user, samples, seed), main.session, Document.save, []

    def checked_save(document, **how):
        if saved := save(document, **how):
            written.append(document)
            reread = document.read(document.path)
            if document.kind == "scenario":
                assert reread["outline"] == document.state["outline"]
            elif document.kind in ("figure", "map"):
                assert reread == document.state
            elif document.kind == "century":
                read_own_items(document.path)
            elif document.kind == "experiment":
                assert reread | {"view": None} == document.state | {"view": None}
            elif document.kind in ("history", "crops", "amendments"):
                value, state, document.state = document.value(), document.state, reread
                again, before = (
                    sorted(document.text_of(each)[1].splitlines()) for each in (document.value(), value)
                )
                assert again == before
                document.state = state
            else:
                assert document.text_of(document.read_value(document.path)) == document.text_of(
                    document.value()
                )
        return saved

    monkeypatch.setattr(Document, "save", checked_save)
    for _ in range(STEPS // 10):
        windows = session.windows
        if is_a_study and len(windows) < 2:
            open_a_study(user, samples)
        if start == "figure" and not any(getattr(each, "kind", "") == "figure" for each in windows[-2:]):
            files = [*session.workspace.files("graph"), *session.workspace.files("experiment")]
            session.request("figure", outline_for(monkey.random.sample(files, min(2, len(files)))))
        if start == "map" and not any(getattr(each, "kind", "") == "map" for each in windows[-2:]):
            session.request("island")
        if start == "download" and not any(isinstance(each, Importer) for each in windows[-2:]):
            download(user, server, monkey)
        if start == "century" and not any(getattr(each, "kind", "") == "century" for each in windows[-2:]):
            session.request("library", "century")
        if start == "overview":
            main.browser.select(None)
            monkey.act(main.overview)
        window = main if not windows or monkey.random.random() < 0.3 else monkey.random.choice(windows[-3:])
        for _ in range(3 if window is main else 14):
            if not isValid(window) or not window.isVisible():
                break
            unsaved = [each for each in session.windows if isinstance(each, Document) and each.modified]
            discards, saves = monkey.discards, len(written)
            monkey.act(window)
            if window in session.windows and getattr(window, "kind", "") in ("figure", "map"):
                driver.pause(window)
            closed = [each for each in unsaved if each not in session.windows]
            assert len(closed) <= monkey.discards - discards + len(written) - saves
        if len(session.windows) > 6:
            session.windows[0].close()
    assert main.isVisible()
    assert server.asked or start != "download"
