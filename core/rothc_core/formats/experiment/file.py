"""Reading and saving the experiment file."""

from __future__ import annotations

import re
import tomllib
from collections.abc import MutableMapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomlkit

from ...inputs.experiment import Experiment
from ...inputs.problems import InputError, located
from ..files import PathLike, reference_to, resolve, save_text
from ..history.library import library_folder
from ..outline import Outline
from ..scenario.toml_text import invalid_toml, portable
from ..tables.text import TextFile
from .building import Sheets
from .outline import TABLES, check_shape, with_references, with_values


def _text(path: Path) -> str:
    return "\n".join(TextFile(path, limit_mb=10).lines()) + "\n"


def read_outline(path: Path) -> Outline:
    """The outline in a file, without opening the sheets that it names."""
    text = _text(path)
    try:
        outline = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise invalid_toml(path, error) from None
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


def _update(table: MutableMapping[str, Any], values: Outline) -> None:
    for key in [key for key in table if key not in values]:
        del table[key]
    for key, value in values.items():
        if isinstance(value, dict) and isinstance(table.get(key), dict):
            _update(table[key], value)
        elif key not in table or table[key] != value:
            table[key] = value


def outline_text(outline: Outline, earlier: str = "") -> str:
    """As TOML. What is unchanged from an `earlier` text keeps its comments."""
    ordered = {key: value for key, value in outline.items() if key not in TABLES}
    ordered |= {name: outline[name] for name in TABLES if name in outline}
    with suppress(ValueError):
        if re.search(r"(?m)(^|\s)#", earlier):
            _update(document := tomlkit.parse(earlier), ordered)
            if tomllib.loads(text := portable(tomlkit.dumps(document))) == ordered:
                return text
    return portable(tomlkit.dumps(ordered))


def write_outline(outline: Outline, sheets: Sheets, path: PathLike) -> None:
    """Save an outline whose files are those that `sheets` finds."""
    path, earlier = Path(path).absolute(), ""
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path.name}: an experiment's file name must end in .toml.")
    check_shape(outline)
    with suppress(InputError):
        earlier = _text(path)
    save_text(path, outline_text(_moved(outline, sheets, path.parent), earlier))
