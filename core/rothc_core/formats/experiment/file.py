"""Reading and saving the experiment file."""

from __future__ import annotations

from pathlib import Path

from ...inputs.experiment import Experiment
from ...inputs.problems import InputError, located
from ..files import PathLike, reference_to, resolve
from ..history.library import library_folder
from ..outline import Outline
from ..plain_toml import read_tables, save_tables
from .building import Sheets
from .outline import TABLES, check_shape, with_references, with_values


def read_outline(path: Path) -> Outline:
    """The outline in a file, without opening the sheets that it names."""
    outline = read_tables(path)
    with located(path.name):
        check_shape(outline)
    return outline


def read_experiment(path: PathLike) -> Experiment:
    """An experiment as it was saved, with its sheets as they are now."""
    path = Path(path).absolute()
    outline = read_outline(path)
    with located(path.name):
        return Sheets(path.parent).build(outline, path)


def _moved(outline: Outline, sheets: Sheets, folder: Path) -> Outline:
    """The outline for a file in `folder`. The library is named only where that file would not find it."""
    library = sheets.library(outline)
    if "history" in outline and library.is_dir() and library != library_folder(folder):
        outline = with_values(outline, "history", {"library": str(library)})
    return with_references(outline, lambda name: reference_to(resolve(sheets.folder, name), folder))


def write_outline(outline: Outline, sheets: Sheets, path: PathLike) -> None:
    """Save an outline whose files are those that `sheets` finds."""
    path = Path(path).absolute()
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path.name}: an experiment's file name must end in .toml.")
    check_shape(outline)
    save_tables(_moved(outline, sheets, path.parent), TABLES, path)
