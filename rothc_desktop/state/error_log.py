"""Logging and showing an error. This needs only the standard library, since Qt may be what has failed."""

from __future__ import annotations

import ctypes
import logging
import os
import sys
import tempfile
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

TITLE = "RothC Desktop"
LOG_NAME = "errors.log"
_WINDOWS_ERROR_BOX = 0x10


def data_folder_without_qt() -> Path:
    """Where Qt puts an application's local data."""
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (Path.home can raise)
    if sys.platform == "win32":
        root = Path(os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local")
    elif sys.platform == "darwin":
        root = home / "Library" / "Application Support"
    else:
        root = Path(os.environ.get("XDG_DATA_HOME") or home / ".local" / "share")
    return root / TITLE / TITLE


def _version() -> str:
    try:
        from rothc_core import __version__
    except ImportError:
        return "(version unknown)"
    return __version__


def _append(log: Path, details: str) -> None:
    log.parent.mkdir(parents=True, exist_ok=True)
    handler = RotatingFileHandler(log, maxBytes=500_000, backupCount=1, encoding="utf-8", errors="replace")
    handler.setFormatter(logging.Formatter(f"%(asctime)s {TITLE} {_version()} %(message)s"))
    handler.handle(logging.makeLogRecord({"msg": details}))
    handler.close()


def log_error(log: Path, details: str) -> str:
    """Add to the log or, failing that, to one among the temporary files. Returns a sentence on where."""
    with suppress(OSError):
        _append(log, details)
        return f"The details are in {log}."
    with suppress(OSError):
        _append(log := Path(tempfile.gettempdir()) / f"{TITLE} {LOG_NAME}", details)
        return f"The details are in {log}."
    return "The details could not be saved."


def show_without_qt(text: str) -> None:
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, TITLE, _WINDOWS_ERROR_BOX)
    elif sys.stderr:
        print(text, file=sys.stderr)
