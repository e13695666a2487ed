"""What the habits of a user of the original rely on: where the focus is, and what the next key does."""

import os
import shutil

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import Key, activate, control, fill, keys, press, settle, type_text, words
from support import REFERENCE, needs_reference


def type_on(window, *texts, key=Key.Key_Tab):
    """Type each text wherever the focus is, with a key after it."""
    activate(window)
    for text in texts:
        for character in str(text):
            type_text(QApplication.focusWidget(), character)
        QTest.keyClick(QApplication.focusWidget(), key)
        settle()


@pytest.mark.parametrize("key", [Key.Key_Tab, Key.Key_Return])
def test_the_number_after_the_last_cell_goes_to_clay(user, main, key):
    keys(main, "CWC")
    activate(editor := user.window("WeatherEditor"))
    editor.sheet.go_to(11, "evaporation_mm")
    type_on(editor, 8, 23.4, key=key)
    assert (editor.state["rows"][11][2], editor.state["clay_percent"]) == (8, 23.4)


def test_a_point_is_typed_as_month_year_and_value(user, main, samples):
    def type_a_point(dialog):
        type_on(dialog, 11, 9, 52)
        press(dialog, "Add")
        assert "The year 9 is outside this result, which covers 1851-2000" in user.seen[-1]
        fill(dialog, {"Year": 1883})
        press(dialog, "Add")

    graph, path = user.graph("hoosfield_unmanured"), samples / "measured/hoosfield_unmanured.csv"
    before = set(rc.read_measurements(path).points)
    user.will(type_a_point, "Correct it")
    press(graph, "Add point")
    (added,) = set(rc.read_measurements(path).points) - before
    assert (added.month, added.year, added.total_t_ha) == (11, 1883, 52)


def test_without_ticks_the_highlighted_scenario_runs(user, main, samples):
    newest = samples / "scenario/hoosfield_unmanured.toml"
    os.utime(newest, (2e9, 2e9))
    keys(main, "RM")
    press(dialog := user.window("ForwardDialog"), "Run")
    assert [result.scenario.path for result, _ in dialog.done] == [newest]
    QTest.keyClick(dialog.scenarios, Key.Key_Down)
    press(dialog, "Run")
    assert [result.scenario.path.stem for result, _ in dialog.done] == ["short_term_example"]


def test_windows_open_where_the_work_begins(user, main):
    keys(main, "S")
    type_on(wizard := user.window("Wizard"), "plot 1")
    assert wizard.state["name"] == "plot 1"
    keys(main, "G")
    activate(graph := user.window("GraphWindow"))
    assert QApplication.focusWidget() is graph.sources.files


def test_the_inverse_dialogs_start_from_the_last_entries(user, main):
    keys(main, "RP")
    entries = {"Weather": "rothamsted.dat", "Land management": "hoosfield_eq", "Total carbon": 33.8}
    fill(first := user.window("InverseDialog"), entries | {"Year sampled": 1852})
    first.close()
    keys(main, "RI")
    assert control(user.window("InverseDialog"), "Total carbon").text() == "33.8"
    keys(main, "RP")
    press(again := user.window("InverseDialog"), "Run")
    assert "Plant input: 1.692" in words(again)


@needs_reference
def test_new_work_in_an_old_folder_gives_the_original_s_numbers(user, tmp_path):
    """The original reached 23.78 t C/ha from these files, whose plant input is 1.19 a year."""
    old = shutil.copytree(REFERENCE / "original", tmp_path / "model26", copy_function=shutil.copyfile)
    keys(main := user.start(old), "RP")
    entries = {"Weather": "Eqil", "Land management": "Eqil", "Total carbon": 23.78, "DPM/RPM ratio": 0.67}
    fill(dialog := user.window("InverseDialog"), entries | {"Year sampled": 1939, "IOM": 1.8292})
    press(dialog, "Run")
    assert "Plant input: 1.190" in words(dialog) and "At the turn of the year: Reset" in words(dialog)
    keys(main, "S")
    assert user.window("Wizard").state["outline"]["rothc"] == {"turn_of_year": "reset"}
