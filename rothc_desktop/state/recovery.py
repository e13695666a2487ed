"""Copies of unsaved edits, kept so that a crash loses nothing."""

from __future__ import annotations

import json
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile

from rothc_core.formats.files import save_text
from rothc_core.inputs.problems import InputError

FORMAT_VERSION = 1


class Recovery:
    """Drafts carry the name of the running program that owns them, which holds a lock of that name."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._owner = folder, secrets.token_hex(6)
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock_of(self._owner)
        self._lock.tryLock(0)

    def _lock_of(self, owner: str) -> QLockFile:
        lock = QLockFile(str(self._folder / f"{owner}.lock"))
        lock.setStaleLockTime(0)  # stale only when its process has gone, however old it is
        return lock

    def new_draft(self) -> Path:
        return self._folder / f"{self._owner}-{secrets.token_hex(6)}.json"

    def keep(self, draft: Path, content: dict[str, Any]) -> None:
        with suppress(InputError):  # a failure here must not get in the way of editing
            save_text(draft, json.dumps({"format_version": FORMAT_VERSION, **content}))

    def drop(self, draft: Path) -> None:
        with suppress(OSError):
            draft.unlink()

    def abandoned(self) -> dict[Path, dict[str, Any]]:
        """The drafts left by programs that are no longer running."""
        found = {}
        for draft in sorted(self._folder.glob("*.json")):
            lock = self._lock_of(draft.name.partition("-")[0])
            if not draft.name.startswith(self._owner) and lock.tryLock(0):
                lock.unlock()
                with suppress(OSError, ValueError):
                    found[draft] = json.loads(draft.read_text(encoding="utf-8"))
        return found

    def close(self) -> None:
        self._lock.unlock()
