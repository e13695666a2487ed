"""Starting the program: `rothc-desktop [WORKSPACE-or-FILE]`.

On Windows it has no console, so an error that escaped would go unseen. Everything that could fail to load
is therefore imported inside `main`.
"""

from __future__ import annotations

import argparse
import sys
import traceback
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from .state.error_log import LOG_NAME, TITLE, data_folder_without_qt, log_error, show_without_qt

if TYPE_CHECKING:
    from PySide6.QtCore import QSettings

    from .shell.main_window import MainWindow


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if sys.stderr is None:
            show_without_qt(f"{TITLE} opens one workspace or file at a time.\n\n{message}")
            sys.exit(2)
        super().error(message)


def _arguments() -> argparse.Namespace:
    from rothc_core import __version__

    parser = _Parser(prog="rothc-desktop", description="The RothC-26.3 soil carbon model on the desktop.")
    parser.add_argument("target", nargs="?", type=Path, metavar="WORKSPACE-or-FILE")
    parser.add_argument("--version", action="version", version=f"{TITLE} {__version__}")
    parser.add_argument(
        "--self-test",
        type=Path,
        metavar="FOLDER",
        help="run the examples through the window, write graph.csv and a figure there, and exit",
    )
    return parser.parse_args()


def start(target: Path | None, settings: QSettings, data_folder: Path, documents: Path) -> MainWindow | None:
    """Show the main window, on the workspace or file given, else on the last workspace."""
    from .shell.opening import open_main_window

    return open_main_window(target, settings, data_folder, documents)


def _run(arguments: argparse.Namespace, log: Path) -> int:
    from PySide6.QtCore import QStandardPaths
    from PySide6.QtWidgets import QApplication

    application = QApplication(sys.argv[:1])

    from .shell.error_reporter import ErrorReporter
    from .state.storage import open_storage
    from .widgets import theme

    application.setWindowIcon(theme.icon("app"))
    if arguments.self_test:
        from .shell.self_test import self_test

        return self_test(arguments.self_test.absolute())
    sys.excepthook = reporter = ErrorReporter(None, log)
    settings, data_folder = open_storage()
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    window = start(arguments.target and arguments.target.absolute(), settings, data_folder, documents)
    if window is None:
        return 0
    reporter.session = window.session
    status = application.exec()
    window.session.close()
    return status


def _show_failure(text: str, details: str) -> None:
    try:
        from PySide6.QtWidgets import QApplication

        from .widgets.messages import tell
    except Exception:
        show_without_qt(text)
        return
    if QApplication.instance() is None:
        show_without_qt(text)
    else:
        tell(None, text, problem=True, details=details)


def main() -> int:
    log, arguments = data_folder_without_qt() / LOG_NAME, None
    try:
        arguments = _arguments()
        return _run(arguments, log)
    except Exception as error:
        details = traceback.format_exc()
        if sys.stderr:
            print(details, file=sys.stderr)
        if arguments and arguments.self_test:  # nobody may be there to close a box
            log_error(arguments.self_test / LOG_NAME, details)
            return 1
        where = log_error(log, details)
        _show_failure(f"{TITLE} could not start.\n\n{type(error).__name__}: {error}\n\n{where}", details)
        return 1
