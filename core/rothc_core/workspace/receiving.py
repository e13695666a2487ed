"""Opening a project into a folder."""

from __future__ import annotations

import os
from contextlib import ExitStack, suppress
from pathlib import Path

from ..formats.files import check_writable, replacing, resolve
from ..formats.project import Project
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, counted, listing
from . import stored_run
from .sending import are_the_same, sums_of


def _targets(project: Project, folder: Path) -> dict[Path, bytes]:
    """Where each file goes, unless it is there already."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Choose a folder.")
    root, targets = Path(os.path.realpath(folder)), {}
    for name, content in project.files.items():
        target = resolve(root, name)
        if not Path(os.path.realpath(target)).is_relative_to(root):
            raise InputError(f"{target} is a link that leads out of {folder}. Choose another folder.")
        with suppress(OSError):
            if target.stat().st_size == len(content) and target.read_bytes() == content:
                continue
        targets[target] = content
    return targets


def files_in_the_way(project: Project, folder: Path) -> list[str]:
    """Those that opening it there would change."""
    return [f"{path.parent.name}/{path.name}" for path in _targets(project, folder) if path.exists()]


def open_project(project: Project, folder: Path, *, replace: bool = False) -> list[Notice]:
    """All files are written before any takes its place.

    Warns of what is out of date or gives other numbers.
    """
    if not replace and (taken := files_in_the_way(project, folder)):
        raise InputError(
            f"{folder} has {counted(len(taken), 'file')} that the project would replace: {listing(taken)}. "
            "Choose another folder, or allow them to be replaced."
        )
    targets = _targets(project, folder)
    for target in targets:
        check_writable(target)
    with ExitStack() as stack:
        for target, content in targets.items():
            stack.enter_context(replacing(target)).write_bytes(content)
    notices = []
    for name, sums in project.checks.items():
        try:
            if not are_the_same(sums, sums_of(resolve(folder.absolute(), name))):
                text = (
                    f"{name} gives other numbers here than it did for its sender, who used version "
                    f"{project.program_version}. If this folder has crops, amendments or measurements of "
                    "its own, open the project in a new one."
                )
                notices.append(Kind.MISMATCH.warning(text))
        except InputError as error:
            notices.append(Kind.MISSING.warning(f"{name} does not run here. {error}"))
    for path in (resolve(folder.absolute(), name) for name in project.files if name.startswith("graph/")):
        with suppress(InputError):
            if (stored := stored_run.load(path)).check().stale:
                notices.append(stored.stale_notice())
    return notices
