"""What the habits of a user of the original rely on: where the focus is, and what the next key does."""


import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from driver import Key, activate, keys, settle, type_text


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
