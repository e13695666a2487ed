"""Where the settings and the drafts of unsaved edits are kept."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths

from rothc_core import __version__

from .error_log import TITLE

_DRAFTS = "recovery/????????????-????????????.json"


def _data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def open_storage() -> tuple[QSettings, Path]:
    """Name the application, and give its settings and its data folder.

    Unnamed, it has no settings on Windows, and its data goes under the name of the executable. An earlier
    version ran so, and what that left is taken over.
    """
    unnamed_settings, unnamed_folder = QSettings(), _data_folder()
    # QApplication's constructor accepts these as keywords, but ignores them.
    QCoreApplication.setOrganizationName(TITLE)
    QCoreApplication.setApplicationName(TITLE)
    QCoreApplication.setApplicationVersion(__version__)
    settings, folder = QSettings(), _data_folder()
    if unnamed_settings.contains("recent") and not settings.contains("recent"):
        for key in unnamed_settings.allKeys():
            settings.setValue(key, unnamed_settings.value(key))
    for draft in unnamed_folder.glob(_DRAFTS):
        with suppress(OSError):
            (folder / "recovery").mkdir(parents=True, exist_ok=True)
            draft.rename(folder / "recovery" / draft.name)
    return settings, folder
