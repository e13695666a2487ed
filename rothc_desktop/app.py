"""Starting the program: `rothc-desktop [WORKSPACE-or-FILE]`."""

from __future__ import annotations

import argparse
import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QSettings, QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication

from rothc_core import __version__
from rothc_core.formats.workspace import Workspace, write_samples
from rothc_core.inputs.problems import InputError

from . import theme
from .main_window import MainWindow, recent_workspaces
from .session import Session
from .widgets.document import Document
from .widgets.messages import TITLE, ask, folder_to_open, tell
from .widgets.task import Cancelled

Location = QStandardPaths.StandardLocation


def first_workspace(documents: Path) -> Path | None:
    """Offer a workspace in Documents, filled with the samples. None if the user would rather quit."""
    root = documents / "RothC workspace"
    text = (
        "Welcome to RothC Desktop.\n\nYour weather, land management, scenarios and results are kept "
        "as ordinary "
        f"files in one folder, the workspace. Create it here, with worked examples?\n\n{root}"
    )
    while (answer := ask(None, text, ["&Create it", "Choose another &folder…", "Quit"])) != "Quit":
        try:
            if answer == "Create it":
                return write_samples(root).root
            if chosen := folder_to_open(
                None, "Choose a workspace: an old model26 folder, or any folder", documents
            ):
                return Workspace.at(chosen).root
        except InputError as error:
            tell(None, str(error), problem=True)
    return None


class ErrorReporter:
    """Logs and shows an unexpected error, having first made sure that unsaved edits are safe."""

    def __init__(self, session: Session, log: Path) -> None:
        self._session, self._log, self._showing = session, log, False
        self._logger = logging.Logger("rothc_desktop")
        handler = RotatingFileHandler(log, maxBytes=500_000, backupCount=1, encoding="utf-8", delay=True)
        handler.setFormatter(logging.Formatter(f"%(asctime)s RothC Desktop {__version__} %(message)s"))
        self._logger.addHandler(handler)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, Cancelled):
            return
        for window in self._session.windows:
            if isinstance(window, Document):
                with suppress(Exception):
                    window.keep_draft()
        details = "".join(traceback.format_exception(kind, error, trace))
        with suppress(OSError):
            self._logger.error(details)
        if not self._showing:
            self._showing = True
            text = (
                "Something unexpected went wrong, and the last step was not completed. Your edits are "
                f"still there; save them.\n\n{kind.__name__}: {error}\n\nThe details are in {self._log}."
            )
            tell(QApplication.activeWindow(), text, problem=True, details=details)
            self._showing = False


def start(target: Path | None, settings: QSettings, data_folder: Path, documents: Path) -> MainWindow | None:
    """Show the main window, on the workspace or file given, else on the last workspace."""
    theme.apply_theme(str(settings.value("theme", "system")))
    workspace = target and (Workspace.at(target) if target.is_dir() else Workspace.around(target))
    root = (
        workspace.root
        if workspace
        else next(iter(recent_workspaces(settings)), None) or first_workspace(documents)
    )
    if root is None:
        return None
    window = MainWindow(Session(root, settings, data_folder))
    window.show()
    QTimer.singleShot(0, window, window.windows.offer_recovery)
    if target and not target.is_dir():
        QTimer.singleShot(0, window, lambda: window.session.request("open_path", target))
    return window


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="rothc-desktop", description="The RothC-26.3 soil carbon model on the desktop."
    )
    parser.add_argument("target", nargs="?", type=Path, metavar="WORKSPACE-or-FILE")
    parser.add_argument("--version", action="version", version=f"{TITLE} {__version__}")
    parser.add_argument(
        "--self-test",
        type=Path,
        metavar="FOLDER",
        help="run the samples through the window, write graph.csv and a figure there, and exit",
    )
    arguments = parser.parse_args()
    application = QApplication(
        sys.argv[:1], applicationName=TITLE, organizationName=TITLE, applicationVersion=__version__
    )  # type: ignore[call-overload]
    application.setWindowIcon(theme.icon("app"))
    if arguments.self_test:
        from .self_test import self_test

        return self_test(arguments.self_test.absolute())
    data_folder, documents = (
        Path(QStandardPaths.writableLocation(each))
        for each in (Location.AppLocalDataLocation, Location.DocumentsLocation)
    )
    window = start(arguments.target and arguments.target.absolute(), QSettings(), data_folder, documents)
    if window is None:
        return 0
    sys.excepthook = ErrorReporter(window.session, data_folder / "errors.log")
    status = application.exec()
    window.session.close()
    return status
