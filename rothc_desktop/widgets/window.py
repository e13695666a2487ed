"""The bases of our windows and dialogs."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QLayout, QListWidget, QPushButton, QWidget

from rothc_core.formats.rasters.names import is_raster
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import peek_description

from ..state.session import Session
from . import theme
from .banner import Banner
from .controls import STRETCH, Part, action, button, column, label, row
from .form import Form
from .messages import may_overwrite
from .properties import setup


def restore_geometry(window: QWidget, session: Session, size: QSize) -> None:
    """Put a window where it last was; the first time, at `size` or as much of it as the screen has."""
    saved = session.settings.value(f"geometry/{type(window).__name__}")
    if not (isinstance(saved, QByteArray) and window.restoreGeometry(saved)):
        window.resize(size.boundedTo(window.screen().availableSize() - QSize(20, 50)))
        window.move(window.screen().availableGeometry().center() - window.rect().center() - QPoint(0, 14))


def save_geometry(window: QWidget, session: Session) -> None:
    session.settings.setValue(f"geometry/{type(window).__name__}", window.saveGeometry())


def dropped_files(event: QDropEvent) -> list[Path]:
    """The files of a drag or a drop, which is accepted if it has any."""
    paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
    if not all(map(is_raster, paths)):  # a layer may have a file for each month; others open a window each
        paths = paths[:10]
    if paths:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
    return paths


class Window(QWidget):
    """A window beside the main one, with a banner for problems and a row of buttons that ends in Close."""

    #: The page of the manual that F1 opens, with an optional #heading.
    help_page = "README.md"
    #: It has saved this file.
    saved = Signal(object)

    def __init__(self, session: Session, title: str, width: int, height: int) -> None:
        super().__init__(windowTitle=title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.session = session
        self.banner = Banner()
        #: What Enter presses.
        self.main_button: QPushButton | None = None
        self.addAction(action("Help", self, lambda: session.request("help", self.help_page), "F1"))
        self.addAction(action("Close", self, self.close, "Ctrl+W"))
        restore_geometry(self, session, QSize(width, height))

    def lay_out(self, body: QLayout | QWidget, *buttons: Part, above: tuple[Part, ...] = ()) -> None:
        close = button(
            "Close", self, self.close, tip="Close this window (Alt+Q). The original calls it Quit."
        )
        close.setShortcut(QKeySequence("Alt+Q"))
        self.setLayout(column(*above, (body, 1), self.banner, row(*buttons, close), margin=12))

    def present(self) -> None:
        if self not in self.session.windows:
            self.session.windows.append(self)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()

    def show_problem(self, error: InputError) -> None:
        self.banner.say(str(error), "error")

    def may_close(self) -> bool:
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed = self.focusWidget() if isinstance(self.focusWidget(), QPushButton) else self.main_button
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(pressed, QPushButton):
            pressed.click()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_close())
        if event.isAccepted():
            save_geometry(self, self.session)
            if self in self.session.windows:
                self.session.windows.remove(self)


class Prompt(QDialog):
    """A short modal question. It stays open, showing the problem, while `answer` raises InputError."""

    def __init__(
        self, parent: QWidget, title: str, body: QLayout | QWidget, accept: str, answer: Callable[[], Any]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.banner, self._answer, self._result = Banner(), answer, None
        buttons = row(
            STRETCH, button(accept, self, self.finish, main=True), button("Cancel", self, self.reject)
        )
        self.setLayout(column((body, 1), self.banner, buttons, margin=14))
        self.setMinimumWidth(max(460, self.minimumSizeHint().width()))
        for form in self.findChildren(Form):
            form.edited.connect(self._clear_problem)

    def _clear_problem(self) -> None:
        self.banner.say()

    def show_problem(self, error: InputError) -> None:
        self.banner.say(str(error), "error")
        self.resize(self.size().expandedTo(self.sizeHint()))

    def finish(self) -> None:
        self._result = self._answer()
        if self._result is not None:
            self.accept()

    def ask(self) -> Any:
        """The answer, or None after Cancel."""
        self.exec()
        self.deleteLater()
        return self._result


def ask_file_name(parent: QWidget, session: Session, kind: str, suffix: str, suggested: str) -> Path | None:
    """A path in one of the workspace's folders. Replacing a file needs consent."""
    form = Form()
    form.add("name", text="Name")
    form.show_values({"name": suggested})
    form.controls["name"].selectAll()

    def answer() -> Path | None:
        path = session.workspace.new_path(kind, form["name"], suffix)
        return path if may_overwrite(form, path, session.users_of(path)) else None

    return Prompt(
        parent,
        "Save as",
        column(form, label(f'It goes in the workspace\'s "{kind}" folder.', faint=True)),
        "&Save",
        answer,
    ).ask()


def file_label(path: Path) -> str:
    description = peek_description(path)
    return f"{path.name}  —  {description}" if description else path.name


def ask_existing(parent: QWidget, session: Session, kind: str, title: str) -> Path | None:
    """One of the workspace's files of a kind."""
    files = session.workspace.files(kind)
    if not files:
        raise InputError("This workspace has no such files yet. Create a new one, or use File > Import.")
    chooser = setup(QListWidget(), accessibleName=title, minimumWidth=520)
    for index, path in enumerate(files):
        chooser.addItem(file_label(path))
        chooser.item(index).setIcon(theme.icon(kind))
    chooser.setCurrentRow(0)
    prompt = Prompt(parent, title, chooser, "&Open", lambda: files[chooser.currentRow()])
    chooser.itemDoubleClicked.connect(lambda: prompt.finish())
    return prompt.ask()
