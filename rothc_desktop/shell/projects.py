"""Sending a project as one file, and opening one that was sent."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rothc_core.formats.files import resolve, safe_name
from rothc_core.formats.project import Project, read_project
from rothc_core.inputs.problems import InputError, counted, listing
from rothc_core.workspace.folders import PROJECT_SUFFIX, short_name
from rothc_core.workspace.receiving import files_in_the_way, open_project
from rothc_core.workspace.sending import send_project
from rothc_core.workspace.stored_run import result_path

from ..state.attached_points import tied_points
from ..state.session import Session
from ..widgets.controls import button, column, label
from ..widgets.document import Document
from ..widgets.form import Form
from ..widgets.messages import CANCEL, ask, export_path, file_to_open, folder_to_open, tell
from ..widgets.task import wait_for
from ..widgets.window import Prompt

_KIND = "RothC Desktop project"


def send(parent: QWidget, session: Session, path: Path) -> None:
    out = export_path(parent, session, f"Send {path.name}", short_name(path), {PROJECT_SUFFIX: _KIND})
    if out is None:
        return
    tied = tied_points(session, result_path(session.workspace, path))
    ties = {path: Path(tied)} if tied and session.workspace.kind_of(path) == "scenario" else {}
    project, notices = wait_for(
        parent, "Gathering the project…", lambda _: send_project([path], out, ties), writes=True
    )
    figures = sum(name.startswith("figure/") for name in project.files)
    lines = [
        f"Saved as {out}. It holds {counted(len(project.files), 'file')}, with "
        f"{counted(figures, 'saved figure')}. Each file goes whole, with any other sheets of a workbook.",
        *map(str, notices),
    ]
    if unsaved := [
        each.windowTitle().replace("[*]", "")
        for each in session.windows
        if isinstance(each, Document) and each.modified
    ]:
        lines.append(f"Changes that are not saved yet are not in it: {listing(unsaved)}.")
    tell(parent, "\n\n".join(lines), details="\n".join(project.files), problem=len(lines) > 1)


def _ask_folder(parent: QWidget, project: Project, suggested: Path) -> tuple[Path, bool] | None:
    """The folder, and whether files in it may be replaced."""
    form = Form()

    def browse() -> None:
        if chosen := folder_to_open(form, "Where to put the project's folder", suggested.parent):
            form.show_values({"folder": str(_free(chosen / suggested.name))})

    form.add("folder", button("Browse…", form, browse), text="Folder")
    form.show_values({"folder": str(suggested)})

    def answer() -> tuple[Path, bool] | None:
        folder = Path(form["folder"].strip().strip('"'))
        if not folder.is_absolute():
            raise InputError("Give the folder's whole path, or press Browse.")
        if not (taken := files_in_the_way(project, folder)):
            return folder, False
        text = (
            f"That folder has {counted(len(taken), 'file')} of the same name, with other contents: "
            f"{listing(taken)}. Replace them?"
        )
        return (
            None
            if ask(form, text, ["&Replace", CANCEL], details="\n".join(taken), safe=True) == CANCEL
            else (folder, True)
        )

    holds = label(
        f"It holds {listing(Path(name).stem for name in project.main)}, in "
        f"{counted(len(project.files), 'file')}."
    )
    note = label(
        "The folder becomes the workspace. File > Recent workspaces leads back to this one.", faint=True
    )
    prompt = Prompt(parent, "Open a project", column(holds, form, note), "&Open", answer)
    prompt.setMinimumWidth(620)
    return prompt.ask()


def _free(folder: Path) -> Path:
    names = (folder.name if number == 1 else f"{folder.name} {number}" for number in count(1))
    return next(path for name in names if not (path := resolve(folder.parent, name)).exists())


def receive(
    parent: QWidget, session: Session, path: Path | None, switch_to: Callable[[Path], bool]
) -> Path | None:
    """Returns the project's main file, if its folder is now the workspace."""
    kinds = f"{_KIND} (*{PROJECT_SUFFIX});;All files (*)"
    if (file := path or file_to_open(parent, "Open a project", session.last_folder(), kinds)) is None:
        return None
    project = wait_for(parent, f"Reading {file.name}…", lambda _: read_project(file))
    if (
        chosen := _ask_folder(parent, project, _free(session.workspace.root.parent / safe_name(file.stem)))
    ) is None:
        return None
    folder, replace = chosen
    notices = wait_for(
        parent,
        "Opening and checking the project…",
        lambda _: open_project(project, folder, replace=replace),
        writes=True,
    )
    is_current = switch_to(folder)
    said = map(str, notices) if notices else ["It gives the same numbers here as it did for its sender."]
    tell(parent, "\n\n".join([f"The project is in {folder}.", *said]), problem=bool(notices))
    return resolve(folder, project.main[0]) if is_current else None
