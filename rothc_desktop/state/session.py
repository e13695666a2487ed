"""What the windows share: the workspace, the settings, and word of changes on disk."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QFileSystemWatcher, QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QWidget

from rothc_core.formats.files import Stamp, resolve, stamp
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import FOLDERS, Workspace, peek_inputs

from .recovery import Recovery
from .waiting import Cancelled, Waiter

if TYPE_CHECKING:
    from rothc_core.workspace.stored_run import Check, StoredRun

_LARGE_BYTES = 500_000
T = TypeVar("T")


def is_held(path: Path) -> bool:
    """Whether a file is there but cannot be read just now, as when another program has it to itself."""
    try:
        with path.open("rb") as stream:
            stream.read(1)
    except (OSError, ValueError):
        return stamp(path) is not None and not path.is_dir()
    return False


class Session(QObject):
    #: A file in the workspace, or one that has been read, was added, changed, removed or released.
    changed = Signal()
    #: Asks the main window to carry out a command from `commands.py`, with arguments.
    requested = Signal(str, tuple)

    def __init__(self, root: Path, settings: QSettings, data_folder: Path, waiter: Waiter) -> None:
        super().__init__()
        self.workspace = Workspace(root)
        self.settings, self.data_folder = settings, data_folder
        self._waiter = waiter
        self.recovery = Recovery(data_folder / "recovery")
        #: The open windows other than the main one.
        self.windows: list[QWidget] = []
        self._cache: dict[tuple[object, Path], tuple[list[Stamp], Any]] = {}
        self._checks: dict[Path, tuple[StoredRun, Check, list[Stamp]]] = {}
        self._followed: set[Path] = set()
        self._held: set[Path] = set()
        self._stamps: dict[Path, Stamp] = {}
        self._soon = QTimer(self, singleShot=True, interval=150)
        self._soon.timeout.connect(self.look)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.directoryChanged.connect(self._look_soon)
        # Watchers miss files rewritten in place and those on network drives, so look regularly too.
        self._regularly = QTimer(self, interval=2000)
        self._regularly.timeout.connect(self.look)
        self._regularly.start()
        self.look()

    def request(self, command: str, *arguments: object) -> None:
        self.requested.emit(command, arguments)

    def switch_to(self, root: Path) -> None:
        self.workspace = Workspace(root)
        self._cache.clear()
        self._checks.clear()
        self._followed.clear()
        self._held.clear()
        self._stamps = {root: None}
        self.look()

    def key(self, name: str) -> str:
        """A settings key that belongs to this workspace."""
        return f"workspaces/{hashlib.sha256(bytes(self.workspace.root)).hexdigest()[:16]}/{name}"

    def last_folder(self, otherwise: Path | None = None) -> Path:
        """Where the user last fetched a file of their own from."""
        return Path(str(self.settings.value("imports", str(otherwise or Path.home()))))

    def remember_folder(self, file: Path) -> None:
        self.settings.setValue("imports", str(file.parent))

    def follow(self, path: Path) -> None:
        """Report changes to a file even if it lies outside the workspace."""
        self._followed.add(path)
        # A file in the workspace may be new, which is itself a change for `look` to find.
        if stamp(path) is None or self.workspace.kind_of(path) is None:
            self._stamps.setdefault(path, stamp(path))

    def await_release(self, paths: Iterable[Path]) -> bool:
        """Whether any of these files is held. Its release will count as a change."""
        held = set(filter(is_held, paths))
        self._held |= held
        return bool(held)

    def read(
        self, reader: Callable[[Path], T], path: Path, also: Sequence[Path] = (), *, is_slow: bool = False
    ) -> T:
        """`reader(path)`, remembered until the file changes, or one that it reads `also`.

        Nothing is remembered of a file that is held, since its release leaves no mark on it. Nor is an
        InputError, unless the file is slow to read.
        """
        files, key = [path, *also], (reader, path)
        now = list(map(stamp, files))
        known = self._cache.get(key)
        if known is None or known[0] != now:
            self.follow(path)
            is_large = is_slow or (now[0] is not None and now[0][1] > _LARGE_BYTES)
            is_lasting = not self.await_release(files)
            value: Any
            try:
                if is_large:
                    value = self._waiter.wait_for(f"Reading {path.name}…", lambda _: reader(path))
                else:
                    value = reader(path)
            except InputError as error:
                value = error
                is_lasting = is_lasting and is_large and not isinstance(error.__context__, OSError)
            except Cancelled:  # remembered for a moment, so that the same dialog does not come straight back
                value = InputError(f"Reading {path.name} was cancelled. Select it again to retry.")
                QTimer.singleShot(3000, self, lambda: self._cache.pop(key, None))
            known = (now, value)
            if not self.await_release(files) and is_lasting:
                self._cache[key] = known
        if isinstance(known[1], InputError):
            raise known[1].with_traceback(None)
        return known[1]

    def result(self, path: Path) -> StoredRun:
        """A result file, with what the file beside it says of how it was made."""
        from rothc_core.workspace.stored_run import companion, load

        return self.read(load, path, [companion(path, ".run.json")])

    def inputs_of(self, scenario: Path) -> list[Path]:
        """The files that a scenario names, found without reading them."""
        with suppress(InputError, ValueError):
            return [resolve(scenario.parent, name) for name in self.read(peek_inputs, scenario)]
        return []

    def users_of(self, path: Path) -> list[str]:
        """The names of the workspace's experiments, scenarios, maps and figures that need a file."""
        files = (
            each
            for kind in ("experiment", "scenario", "map", "figure")
            for each in self.workspace.files(kind)
        )
        return [each.stem for each in files if path in self.inputs_of(each)]

    def stored(self, result: Path) -> tuple[StoredRun, Check]:
        """A result file, and how it stands to its inputs."""
        run = self.result(result)
        checked_run, check, stamps = self._checks.get(result, (None, None, None))
        files = check.files if check and checked_run is run else None
        if check is None or files is None or stamps != list(map(stamp, files)):
            check = run.check()
            self._checks[result] = (run, check, list(map(stamp, check.files or ())))
            for path in check.files or ():
                self.follow(path)
            if check.files is None and run.scenario_path:
                self.await_release([run.scenario_path, *self.inputs_of(run.scenario_path)])
        return run, check

    def _look_soon(self) -> None:
        self._soon.start()

    def look(self) -> None:
        """Emit `changed` if anything has."""
        if self._waiter.is_busy():
            return
        folders = [self.workspace.root, *map(self.workspace.folder, FOLDERS)]
        wanted, watched = (
            {str(folder) for folder in folders if folder.is_dir()},
            set(self._watcher.directories()),
        )
        if watched - wanted:
            self._watcher.removePaths(list(watched - wanted))
        if wanted - watched:
            self._watcher.addPaths(list(wanted - watched))
        files = self._followed.union(*map(self.workspace.files, FOLDERS))
        stamps = {path: stamp(path) for path in files}
        released = {path for path in self._held if not is_held(path)}
        self._held -= released
        if released or stamps != self._stamps:
            self._stamps = stamps
            self.changed.emit()

    def close(self) -> None:
        self._regularly.stop()
        self._soon.stop()
        self.recovery.close()
        self.settings.sync()
