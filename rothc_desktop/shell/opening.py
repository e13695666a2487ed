"""Opening the main window on a workspace."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings, QTimer

from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import Workspace, write_samples

from ..state.session import Session
from ..widgets import theme
from ..widgets.messages import ask, folder_to_open, tell
from ..widgets.task import DialogWaiter
from .main_window import MainWindow, recent_workspaces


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


def open_main_window(
    target: Path | None, settings: QSettings, data_folder: Path, documents: Path
) -> MainWindow | None:
    """None if there is no workspace yet and the user would rather quit."""
    theme.apply_theme(str(settings.value("theme", "system")))
    workspace = target and (Workspace.at(target) if target.is_dir() else Workspace.around(target))
    root = (
        workspace.root
        if workspace
        else next(iter(recent_workspaces(settings)), None) or first_workspace(documents)
    )
    if root is None:
        return None
    window = MainWindow(Session(root, settings, data_folder, DialogWaiter()))
    window.show()
    QTimer.singleShot(0, window, window.windows.offer_recovery)
    if target and not target.is_dir():
        QTimer.singleShot(0, window, lambda: window.session.request("open_path", target))
    return window
