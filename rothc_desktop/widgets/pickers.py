"""Choosing a file of the workspace, or a rotation of land management files."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from rothc_core.formats.management import read_management
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.problems import InputError, listing
from rothc_core.workspace.folders import FOLDERS

from ..state.session import Session
from .controls import STRETCH, Choice, button, column, guarded, icon_button, label, reveal, row, tooltip
from .messages import TABLE_FILES, ask, file_to_open
from .properties import setup
from .window import Prompt, Window, file_label

_NEW, _IMPORT, _BROWSE = "create a new one", "import one", "browse for one"
_DOWNLOAD = "download one"
_READERS: dict[str, Callable[[Path], object]] = {"weather": read_weather, "landman": read_management}


class FilePicker(QWidget):
    """A list of the workspace's files of one kind, with ways to browse for, make and view one."""

    chosen = Signal()

    def __init__(
        self,
        session: Session,
        kind: str,
        name: str,
        *,
        optional: str = "",
        can_import: bool = True,
        can_view: bool = True,
    ) -> None:
        """With `optional`, that text offers no file at all."""
        super().__init__()
        self.session, self.kind, self.name, self._optional = session, kind, name, optional
        self.path: Path | None = None
        #: What the window around it knows already, to save typing it again in Import.
        self.known: Callable[[], dict[str, Any]] = dict
        #: What the button beside the list does.
        self.view: Callable[[], None] = lambda: session.request("open", self.path, kind)
        #: Further entries for the list: each one's text, and what it does.
        self.extras: dict[str, Callable[[], None]] = {}
        #: How the window around it reads a file. A browsed one that cannot be read so goes to Import.
        self.reader = _READERS.get(kind) if can_import else None
        self._can_import, self._can_view = can_import, can_view
        self._awaited: Window | None = None
        self.box = Choice(name)
        self.box.activated.connect(self._activated)
        self.setFocusProxy(self.box)
        self._view = icon_button("view", f"View or edit: {name.lower()}", self, lambda: self.view())
        self.setLayout(
            row(
                (self.box, 1),
                self._view,
                icon_button("folder", f"Browse for: {name.lower()}", self, self._browse),
            )
        )
        self.layout().setSpacing(3)  # type: ignore[union-attr]
        session.changed.connect(self.refill)
        self.refill()

    def refill(self) -> None:
        files = self.session.workspace.files(self.kind)
        files += [self.path] if self.path and self.path not in files else []
        choices: dict[object, str] = {None: self._optional} if self._optional else {}
        choices |= {
            path: self.session.read(file_label, path) if path.exists() else f"{path.name}  (missing)"
            for path in files
        }
        can_open = not self.window().isModal()  # a modal dialog would block an editor
        self._view.setVisible(can_open and self._can_view)
        if self.kind != "scenario" and can_open:
            choices |= {_NEW: "Create a new one…"} if self._can_view else {}
            choices |= {_IMPORT: "Import from a file…"} if self._can_import else {}
            choices |= {_DOWNLOAD: "Download weather for a place…"} if self.kind == "weather" else {}
        if not self._can_import:
            choices |= {_BROWSE: "A file elsewhere…"}
        self.box.offer(choices | {text: text for text in self.extras})
        self._show_choice()

    def _show_choice(self) -> None:
        self.box.choose(self.path)
        self.box.setToolTip(tooltip(self.box.currentText()))
        self._view.setEnabled(self.path is not None)

    def show_path(self, path: Path | None) -> None:
        if path != self.path:
            self.path = path
            if path in self.box.keys:
                self._show_choice()
            else:
                self.refill()

    def required(self) -> Path:
        if self.path is None:
            reveal(self)
            raise InputError(f"{self.name} is missing. Choose a file.")
        return self.path

    def _choose(self, path: Path | None) -> None:
        self._awaited = None
        self.show_path(path)
        self.chosen.emit()

    def _activated(self) -> None:
        key = self.box.key
        if not isinstance(key, str):
            self._choose(key)
            return
        self._show_choice()
        commands: dict[str, tuple[Any, ...]] = {
            _NEW: ("new", self.kind),
            _IMPORT: ("import", None, self.kind, self.known()),
            _DOWNLOAD: ("download_weather", self.known()),
        }
        if key not in commands:
            guarded(self, self.extras.get(key, self._browse))()
            return
        self._await(*commands[key])

    def _await(self, *command: Any) -> None:
        """Open a window in which the user makes the file."""
        before = list(self.session.windows)
        self.session.request(*command)
        for window in self.session.windows:
            if window not in before and isinstance(window, Window):
                self._awaited = window
                window.saved.connect(self._made)

    def _made(self, path: Path) -> None:
        """The file that the user went off to make is the one that they want here."""
        if (
            self.sender() is self._awaited
            and self.isVisible()
            and self.session.workspace.kind_of(path) == self.kind
        ):
            self._choose(path)
            self.window().raise_()
            self.window().activateWindow()

    def stop_waiting(self) -> None:
        """Call when the picker comes to stand for something else."""
        self._awaited = None

    def showEvent(self, event: QShowEvent) -> None:
        self.refill()

    def _browse(self) -> None:
        filters = (
            "Scenarios (*.toml *.set *.SET *.dat);;All files (*)" if self.kind == "scenario" else TABLE_FILES
        )
        folder = self.session.workspace.folder(self.kind)
        if not self._can_import:  # the user's own sheets are seldom in the workspace
            folder = self.session.last_folder(folder)
        if path := file_to_open(
            self, self.name if not self._can_import else FOLDERS[self.kind][0], folder, filters
        ):
            if not self._can_import:
                self.session.remember_folder(path)
            if self._needs_import(path):
                self._await("import", path, self.kind, self.known())
            else:
                self._choose(path)

    def _needs_import(self, path: Path) -> bool:
        if self.reader is None or self.window().isModal():
            return False
        try:
            self.session.read(self.reader, path)
        except InputError:
            return True
        return False


class RotationPicker(QWidget):
    """One land management file, or several that take turns."""

    chosen = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.paths: list[Path] = []
        self.single = FilePicker(session, "landman", "Land management")
        self.single.chosen.connect(lambda: self._choose([self.single.path] if self.single.path else []))
        self.setFocusProxy(self.single)
        self._summary = label()
        edit = button(
            "Rotation…", self, self._edit, tip="Several land management files, one a year, repeated in order."
        )
        self.setLayout(row((self.single, 1), (self._summary, 1), edit))
        self.show_paths([])

    def show_paths(self, paths: Sequence[Path], instead: str = "") -> None:
        """`instead` is what to show where something else than a file is chosen."""
        self.paths = list(paths)
        self.single.box.setPlaceholderText(instead or "Choose…")
        self.single.show_path(paths[0] if paths else None)
        self.single.setVisible(len(paths) < 2)
        self._summary.setVisible(len(paths) > 1)
        self._summary.setText(f"{len(paths)}-year rotation: {listing((path.stem for path in paths), 4)}")

    def _choose(self, paths: list[Path]) -> None:
        self.show_paths(paths)
        self.chosen.emit()

    def _edit(self) -> None:
        paths, years = list(self.paths), setup(QListWidget(), accessibleName="Years of the rotation")
        picker = FilePicker(self.session, "landman", "Land management to add")

        def show(current: int) -> None:
            years.clear()
            years.addItems([f"Year {number}:  {file_label(path)}" for number, path in enumerate(paths, 1)])
            years.setCurrentRow(min(current, len(paths) - 1))

        def add() -> None:
            paths.append(picker.required())
            picker.show_path(None)
            show(len(paths))

        def move(step: int) -> None:
            at = years.currentRow()
            if at >= 0 and 0 <= at + step < len(paths):
                paths.insert(at + step, paths.pop(at))
                show(at + step)

        def remove() -> None:
            if (at := years.currentRow()) >= 0:
                del paths[at]
                show(at)

        def answer() -> list[Path]:
            if picker.path:
                text = f"{picker.path.name} is chosen, but not yet in the rotation."
                if ask(years, text, ["&Add it", "&Leave it out"]) == "Add it":
                    add()
            if not paths:
                raise InputError("The rotation is empty. Choose a file and press Add.")
            return paths

        show(0)
        order = column(
            button("Move &up", years, lambda: move(-1)),
            button("Move &down", years, lambda: move(1)),
            button("&Remove", years, remove),
            STRETCH,
        )
        body = column(
            label("Each file runs for one year. After the last, the rotation starts again."),
            row((picker, 1), button("&Add", years, add)),
            row((years, 1), order),
        )
        prompt = Prompt(self, "Rotation", body, "OK", answer)
        prompt.setMinimumWidth(640)
        if chosen := prompt.ask():
            self._choose(chosen)
