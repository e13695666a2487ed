"""Telling CENTURY's files by their names, without loading its readers."""

from __future__ import annotations

from pathlib import Path

from ...inputs.problems import InputError, listing
from ..files import natural_order

SCHEDULE_SUFFIX = ".sch"


def is_schedule(path: Path) -> bool:
    return path.suffix.lower() == SCHEDULE_SUFFIX and not path.is_dir()


def schedules_in(folder: Path) -> list[Path]:
    try:
        return sorted(filter(is_schedule, folder.iterdir()), key=natural_order)
    except (OSError, ValueError):
        return []


def schedule_for(path: Path) -> Path | None:
    """The schedule that a `.sch` file, a folder of CENTURY's or one of its `.100` files stands for."""
    if is_schedule(path):
        return path
    is_parameters = path.suffix == ".100"
    found = schedules_in(path.parent if is_parameters else path)
    if len(found) > 1:
        raise InputError(
            f"{found[0].parent} has several schedules: {listing(each.name for each in found)}. Choose one "
            "of them."
        )
    if is_parameters and not found:
        raise InputError(
            f"{path.name} holds CENTURY's parameters, and has no schedule beside it. Choose a .sch file."
        )
    return found[0] if found else None
