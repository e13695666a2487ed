"""An error at start-up is shown and logged, though the program has no console."""

import os
import subprocess
import sys

import pytest

from support import ROOT

PROGRAM = """
import pathlib, sys
shown = pathlib.Path(sys.argv.pop())
sys.stdout = sys.stderr = None
from rothc_desktop import app
app.show_without_qt = lambda text: shown.write_text("plain " + text, encoding="utf-8")

def read_the_box():
    from PySide6.QtWidgets import QMessageBox
    QMessageBox.exec = lambda box: shown.write_text("box " + box.text(), encoding="utf-8")

{fault}
sys.exit(app.main())
"""
IN_THE_WINDOW = """
read_the_box()
from rothc_desktop.shell import main_window
main_window.Overview = lambda session: 1 / 0
"""


def started(tmp_path, fault, *arguments):
    home = {
        name: str(tmp_path / "home") for name in ("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA")
    }
    program = PROGRAM.format(fault=fault)
    done = subprocess.run(
        [sys.executable, "-c", program, *map(str, arguments), str(tmp_path / "shown.txt")],
        env=os.environ | home | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, ROOT / "core")))},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    shown = tmp_path / "shown.txt"
    return done.returncode, shown.read_text(encoding="utf-8") if shown.exists() else ""


@pytest.mark.parametrize(
    ("fault", "how", "error"),
    [
        ("sys.modules['PySide6'] = None", "plain", "ModuleNotFoundError"),
        ("read_the_box(); sys.modules['PySide6.QtSvg'] = None", "box", "ModuleNotFoundError"),
        (IN_THE_WINDOW, "box", "ZeroDivisionError"),
    ],
    ids=["without Qt", "without a part of Qt", "in the main window"],
)
def test_it_is_shown_and_logged(tmp_path, samples, fault, how, error):
    status, shown = started(tmp_path, fault, samples)
    (log,) = (tmp_path / "home").rglob("errors.log")
    assert status == 1
    assert shown.startswith(f"{how} RothC Desktop could not start.") and error in shown and str(log) in shown
    assert all(word in log.read_text(encoding="utf-8") for word in ("Traceback", error))


def test_too_many_files_are_explained(tmp_path):
    status, shown = started(tmp_path, "", "a.toml", "b.toml")
    assert (status, "one workspace or file at a time" in shown) == (2, True)


def test_a_self_test_that_fails_waits_for_nobody(tmp_path):
    assert started(tmp_path, IN_THE_WINDOW, "--self-test", tmp_path / "check") == (1, "")
    assert "ZeroDivisionError" in (tmp_path / "check/errors.log").read_text(encoding="utf-8")


REMEMBERING = """
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from rothc_desktop.shell import opening
from rothc_desktop.state import storage

def start(target, settings, data_folder, documents):
    settings.setValue("test", 1)
    found = [QSettings().value("test", type=int), data_folder.name, QSettings().value("recent", [], list)]
    found.append([path.name for path in data_folder.glob("recovery/*-0123456789ab.json")])
    settings.remove("test")
    shown.write_text(repr(found), encoding="utf-8")

opening.open_main_window = start
"""
LEFT_BEHIND = """
def open_storage(real=storage.open_storage):
    QSettings().setValue("recent", ["old"])
    (folder := storage._data_folder() / "recovery").mkdir(parents=True)
    (folder / "0123456789ab-0123456789ab.json").write_text("")
    return real()

storage.open_storage = open_storage
"""


def test_settings_are_kept_under_the_programs_name(tmp_path):
    assert started(tmp_path, REMEMBERING)[1].startswith("[1, 'RothC Desktop'")


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, it would change the user's own settings")
def test_what_an_unnamed_version_left_is_taken_over(tmp_path):
    found = started(tmp_path, REMEMBERING + LEFT_BEHIND)[1]
    assert found == "[1, 'RothC Desktop', ['old'], ['0123456789ab-0123456789ab.json']]"
