"""Getting the maps extra when it is first needed."""

from __future__ import annotations

import json
import os
import subprocess

from PySide6.QtWidgets import QWidget

from rothc_core.formats.rasters.extra import HOW_TO_GET_IT, has_extra, require_extra
from rothc_core.inputs.problems import InputError

from ..state.waiting import Cancelled
from ..widgets.messages import CANCEL, ask
from ..widgets.task import wait_for

#: run.py puts the command that installs it here, as JSON.
_INSTALLER = "ROTHC_INSTALL_MAPS"


def _install(command: list[str]) -> None:
    done = subprocess.run(
        command, capture_output=True, check=False, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0)
    )
    if done.returncode:
        raise InputError(
            f"The installation failed. Check the internet connection, then try again. {HOW_TO_GET_IT}"
        )


def ensure_extra(parent: QWidget) -> None:
    """Offer to install it, where run.py started the program; elsewhere, say how."""
    if not has_extra() and (command := os.environ.get(_INSTALLER)):
        text = "Maps need the library rasterio, a download of about 40 MB. Install it now?"
        if ask(parent, text, ["&Install", CANCEL]) == CANCEL:
            raise Cancelled
        wait_for(parent, "Installing rasterio…", lambda _: _install(json.loads(command)), writes=True)
    require_extra()
