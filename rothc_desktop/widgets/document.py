"""A window that edits one file: undo, saving, changes on disk and recovery after a crash."""

from __future__ import annotations

from collections.abc import Hashable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QUndoCommand, QUndoStack
from PySide6.QtWidgets import QToolButton

from rothc_core.formats.files import Stamp, stamp
from rothc_core.inputs.problems import InputError, located

from ..state.session import Session
from ..state.waiting import Cancelled
from . import theme
from .banner import Banner
from .controls import action, button, guarded
from .form import Entry
from .messages import CANCEL, ask, tell
from .properties import setup
from .window import Window

#: All that has been entered, mistakes included, as JSON-ready data. It is replaced, never changed in place.
State = dict[str, Any]


class _Edit(QUndoCommand):
    def __init__(self, document: Document, state: State, merge: Hashable) -> None:
        super().__init__()
        self.document, self.before, self.after, self.merge = document, document.state, state, merge

    def id(self) -> int:
        return -1 if self.merge is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.merge != self.merge:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self.document.take(self.after)

    def undo(self) -> None:
        self.document.take(self.before)


class Document(Window):
    """Every change goes through `edit`, which makes it undoable, marks the window and keeps a draft."""

    #: The workspace folder of its files.
    kind: str
    noun: str
    #: Whether scenarios use its files.
    is_an_input = True

    def __init__(self, session: Session, width: int, height: int) -> None:
        super().__init__(session, "", width, height)
        self.path: Path | None = None
        self.state: State = {}
        #: While a state is being shown: whether more of the same edit may follow, so that slow work can wait.
        self.is_typing = False
        self._saved: State | None = None
        self._stamp: Stamp = None
        self._draft = session.recovery.new_draft()
        self._drafting = QTimer(self, singleShot=True, interval=400)
        self._drafting.timeout.connect(self.keep_draft)
        self.history = QUndoStack(self)
        self.history_buttons = [
            self._history_button("undo", QKeySequence.StandardKey.Undo),
            self._history_button("redo", QKeySequence.StandardKey.Redo),
        ]
        self.addAction(action("Save", self, self.save, QKeySequence.StandardKey.Save))
        self.disk_banner = Banner(button("Reload", self, self.reload, tip="Undo brings your edits back."))
        session.changed.connect(self._disk_changed)

    def _history_button(self, name: str, keys: QKeySequence.StandardKey) -> QToolButton:
        step = (self.history.createUndoAction if name == "undo" else self.history.createRedoAction)(self)
        bindings = QKeySequence.keyBindings(keys)
        if name == "redo" and QKeySequence("Ctrl+Y") not in bindings:
            bindings.append(QKeySequence("Ctrl+Y"))
        step.setShortcuts(bindings)
        step.setIcon(theme.icon(name))
        self.addAction(step)
        made = setup(QToolButton(), autoRaise=True, accessibleName=name.title())
        made.setDefaultAction(step)
        return made

    # What each kind of document supplies.

    def read(self, path: Path) -> State:
        raise NotImplementedError

    def show_state(self) -> None:
        raise NotImplementedError

    def validate(self) -> None:
        """Raise InputError, having gone to the place, unless the state can be saved."""
        raise NotImplementedError

    def destination(self, *, new_name: bool) -> Path | None:
        """Where to save, or None if the user thinks better of it."""
        raise NotImplementedError

    def write(self, path: Path) -> None:
        raise NotImplementedError

    def finish_typing(self) -> None:
        """Commit what is still in a cell's editor."""

    def draft_state(self) -> State:
        return self.state

    # What they share.

    def start(self, path: Path | None, state: State | None = None, *, unsaved: bool = False) -> None:
        """Show a file, or a state that is blank or, if `unsaved`, worth keeping."""
        self.path, self._stamp = path, stamp(path) if path else None
        if path:
            self.session.follow(path)
        state = self.read(path) if state is None and path else state or {}
        self._saved = None if unsaved else state
        self.take(state)
        for box in self.findChildren(Entry):
            box.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Ctrl+Z in a text box undoes in the document, which has the one history."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
            return False
        return event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)

    @property
    def modified(self) -> bool:
        return self.state != self._saved

    def edit(self, state: State, merge: Hashable = None) -> None:
        """Replace the state. Successive edits with the same `merge` are undone together."""
        if state != self.state:
            self.is_typing = merge is not None
            self.history.push(_Edit(self, state, merge))
            self.is_typing = False

    def take(self, state: State) -> None:
        self.state = state
        self.banner.say()
        self.show_state()
        self._show_title()
        if not self._drafting.isActive():
            self._drafting.start()

    def _show_title(self) -> None:
        name = self.path.name.replace("[*]", "[*][*]") if self.path else "New"
        self.setWindowTitle(f"{name}[*] - {self.noun}")
        self.setWindowModified(self.modified)

    def keep_draft(self) -> None:
        if self.draft_state() == self._saved:
            self.session.recovery.drop(self._draft)
            return
        about = {"kind": self.kind, "noun": self.noun, "workspace": str(self.session.workspace.root)}
        self.session.recovery.keep(
            self._draft,
            {
                **about,
                "path": self.path and str(self.path),
                "stamp": self._stamp,
                "state": self.draft_state(),
            },
        )

    def recover(self, draft: dict[str, Any]) -> None:
        self.start(draft["path"] and Path(draft["path"]), draft["state"], unsaved=True)
        self._stamp = draft["stamp"] and tuple(draft["stamp"])
        self.keep_draft()
        self._disk_changed()

    def save(self, *, new_name: bool = False) -> bool:
        """Whether it was saved. Raises InputError if what has been entered cannot be."""
        self.finish_typing()
        with located("Not saved"):
            self.validate()
        path = self.destination(new_name=new_name)
        if path is None:
            return False
        if path == self.path and stamp(path) not in (self._stamp, None):
            text = f"{path.name} has changed on disk since it was opened here. Replace it with your version?"
            if ask(self, text, ["&Replace", CANCEL], safe=True) == CANCEL:
                return False
        try:
            self.write(path)
        except InputError as error:
            tell(self, f"{error}\n\nYour edits are still here.", problem=True)
            return False
        left = self.path if self.path not in (None, path) and self.is_an_input else None
        self.path, self._stamp, self._saved = path, stamp(path), self.state
        self.history.setClean()  # so that later typing is a step of its own
        self.session.follow(path)
        self.disk_banner.say()
        self._show_title()
        self.keep_draft()
        self.session.look()
        self.banner.say(
            f"Saved as {path.name}." + (f" Scenarios that use {left.name} still use that." if left else ""),
            "good",
        )
        self.saved.emit(path)
        return True

    def saved_file(self, why: str) -> Path:
        """Its file, with all that is on screen in it. Raises Cancelled if the user would rather not save."""
        self.finish_typing()
        is_wanted = self.path is None or self.modified
        if is_wanted and (ask(self, f"{why} Save it now?", ["&Save", CANCEL]) == CANCEL or not self.save()):
            raise Cancelled
        assert self.path is not None
        return self.path

    def send(self) -> None:
        self.session.request("send", self.saved_file(f"What is sent is the saved {self.noun.lower()}."))

    def reload(self) -> None:
        if self.path:
            now, state = stamp(self.path), self.read(self.path)
            self._stamp, self._saved = now, state
            self.edit(state)
            self._show_title()
            self.disk_banner.say()

    def _disk_changed(self) -> None:
        if not self.path or stamp(self.path) == self._stamp:
            return
        if stamp(self.path) is None:
            self._saved = None
            self._show_title()
            self.disk_banner.say(f"{self.path.name} has been moved or deleted. Save to keep it.", "warning")
        else:
            self.disk_banner.say(f"{self.path.name} has been changed outside this window.", "warning")

    def may_close(self) -> bool:
        self.finish_typing()
        if self.modified:
            self.present()
            name = self.path.name if self.path else f"the new {self.noun.lower()}"
            answer = ask(self, f"Save your changes to {name}?", ["&Save", "&Discard", CANCEL])
            if answer == "Save":
                guarded(self, self.save)()
            if answer != "Discard" and self.modified:
                return False
        self._drafting.stop()
        self.session.changed.disconnect(self._disk_changed)
        self.session.recovery.drop(self._draft)
        return True
