import gc

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import qt_set_sequence_auto_mnemonic
from PySide6.QtWidgets import QApplication

from driver import User
from weather_server import serving


@pytest.fixture
def user(qtbot, tmp_path):
    """A user with settings of their own, who has not started the program yet."""
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    qt_set_sequence_auto_mnemonic(True)  # off by default on macOS
    QLocale.setDefault(QLocale("en_GB"))
    made = User(tmp_path / "home")
    yield made
    unused = list(made.answers)
    made.answers.clear()
    made.quit()
    made.stop()
    QApplication.clipboard().clear()  # offscreen, Qt would free a copied table after Python has ended
    gc.collect()
    assert not made.surprises
    assert not unused, f"dialogs that never came; seen: {made.seen}"


@pytest.fixture
def main(user, samples):
    """The main window, on the example workspace."""
    return user.start(samples)


@pytest.fixture
def server(monkeypatch):
    """The weather services, played by a server on this computer."""
    with serving() as made:
        monkeypatch.setenv("ROTHC_WEATHER_SERVER", made.address)
        yield made
