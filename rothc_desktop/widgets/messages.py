"""Message boxes and the system's file dialogs. All text is shown as plain text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from rothc_core.formats.files import TABLE_SUFFIXES
from rothc_core.inputs.problems import InputError, listing

from ..state.error_log import TITLE
from ..state.session import Session
from .wording import in_words

TABLE_FILES = f"Tables (*{' *'.join(TABLE_SUFFIXES)});;All files (*)"
RASTER_FILES = "GeoTIFF and NetCDF (*.tif *.tiff *.nc *.nc4);;All files (*)"
CANCEL = "Cancel"


def ask(
    parent: QWidget | None,
    text: str,
    answers: Sequence[str],
    *,
    icon: QMessageBox.Icon = QMessageBox.Icon.Question,
    details: str = "",
    safe: bool = False,
) -> str:
    """Which of the answers the user picks, without its mnemonic. Escape picks the last, as does
    Enter if `safe`.
    """
    box = QMessageBox(icon, TITLE, in_words(text), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    roles = [QMessageBox.ButtonRole.AcceptRole] * (len(answers) - 1) + [QMessageBox.ButtonRole.RejectRole]
    buttons = [box.addButton(answer, role) for answer, role in zip(answers, roles, strict=True)]
    box.setDefaultButton(buttons[-1 if safe else 0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton()),
        answers[-1],
    )
    box.deleteLater()
    return chosen.replace("&", "")


def tell(parent: QWidget | None, text: str, *, problem: bool = False, details: str = "") -> None:
    ask(
        parent,
        text,
        ["OK"],
        icon=QMessageBox.Icon.Warning if problem else QMessageBox.Icon.Information,
        details=details,
    )


def show_problem(widget: QWidget, error: InputError) -> None:
    """Hand an error to the nearest part of the window that shows such things, or else to a box."""
    owner: QWidget | None = widget
    while owner:
        if shower := getattr(owner, "show_problem", None):
            shower(error)
            return
        owner = None if owner.isWindow() else owner.parentWidget()
    tell(widget, str(error), problem=True)


def may_overwrite(parent: QWidget, path: Path, users: Sequence[str] = ()) -> bool:
    """`users` are the names of what needs the file."""
    if not path.exists():
        return True
    text = f"{path.name} exists already. Replace it?"
    if users:
        text += f"\n\nThat can change the results of what uses it: {listing(users)}."
    return ask(parent, text, ["&Replace", CANCEL], safe=True) == "Replace"


def file_to_open(parent: QWidget, title: str, folder: Path, filters: str = TABLE_FILES) -> Path | None:
    name = QFileDialog.getOpenFileName(parent, title, str(folder), filters)[0]
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str, folder: Path, filters: str) -> list[Path]:
    return [Path(name) for name in QFileDialog.getOpenFileNames(parent, title, str(folder), filters)[0]]


def folder_to_open(parent: QWidget | None, title: str, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(name) if name else None


def file_to_save(parent: QWidget, title: str, suggested: Path, kinds: Mapping[str, str]) -> Path | None:
    """Where to save. `kinds` maps each ending to its name; a name without one gets the chosen kind's."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggested), ";;".join(filters))
    if not name or Path(name).suffix.lower() in kinds:
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, next(iter(kinds))))
    return path if may_overwrite(parent, path) else None


def export_path(
    parent: QWidget, session: Session, title: str, name: str, kinds: dict[str, str]
) -> Path | None:
    """Ask where to export, starting where the last export went."""
    folder = Path(str(session.settings.value(session.key("exports"), str(session.workspace.root))))
    if path := file_to_save(parent, title, folder / f"{name}{next(iter(kinds))}", kinds):
        session.settings.setValue(session.key("exports"), str(path.parent))
    return path
