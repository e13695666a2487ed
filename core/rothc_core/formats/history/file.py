"""Reading a field history from any table, and saving one as CSV."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ...inputs.glossary import FIELDS, check
from ...inputs.history import Assumptions, History
from ...inputs.library import Library
from ...inputs.notices import unique
from ...inputs.problems import InputError, located, suggestion
from ..files import PathLike, save_text
from ..original.dat import one_line
from ..tables import Grid, Layout, ReadOptions, open_grids, preamble, read_table
from ..tables import cells as parse
from ..tables.grid import Limits, pasted_grid
from ..tables.text import MAX_TEXT_MB
from ..tables.writing import csv_text
from .columns import history_layout, said_by_headers, settle_columns
from .library import library_folder, read_library
from .rows import entries_of

FORMAT_VERSION = 1
_MARK = "field_history_format"
_LIMITS = Limits(MAX_TEXT_MB, 250_000)  # room for the longest scenario, month by month
_KEYS = [field.name for field in fields(Assumptions)]
_NAMES = ("crop_names", "amendment_names", "crop_dry_matter")


def pasted_layout(text: str, options: ReadOptions) -> Layout:
    return history_layout([pasted_grid(text)], options)


def history_grids(path: PathLike, options: ReadOptions) -> list[Grid]:
    return open_grids(path, options, names=True, limits=_LIMITS)


def read_history(
    path: PathLike, options: ReadOptions | None = None, *, library: PathLike | None = None, **assumptions: Any
) -> History:
    """A field history as its file has it, from a long or a wide table.

    `assumptions` are fields of Assumptions, and take the place of the file's. `library` is the folder of the
    user's own crops and amendments, by default that of the file's workspace.
    """
    options = options or ReadOptions()
    own = read_library(Path(library) if library else library_folder(Path(path).absolute().parent))
    return with_assumptions(
        history_from(history_layout(history_grids(path, options), options), own), assumptions
    )


def with_assumptions(history: History, answers: Mapping[str, Any]) -> History:
    """The history with more said of it. An answer of None leaves what was said."""
    said = dict(vars(history.assumptions))
    for key, value in answers.items():
        if value is not None:
            said[key] = {**said[key], **value} if key in _NAMES else value
    return replace(history, assumptions=Assumptions(**said))


def _kept_assumptions(layout: Layout) -> dict[str, Any] | None:
    """Those above the table in a file of ours; None for any other file."""
    rows = {row.line: [parse.from_text(cell) for cell in row.cells if cell] for row in layout.preamble}
    if not any(cells[0] == _MARK for cells in rows.values()):
        return None
    said: dict[str, Any] = {}
    for line, (key, *values) in rows.items():
        with located(layout.grid.place(line)):
            if key == _MARK and values != [str(FORMAT_VERSION)]:
                raise InputError("It was saved by a newer RothC Desktop. Update the program.")
            if key in (_MARK, "description") or not values:
                continue
            if key not in _KEYS:
                raise InputError(f'"{key}" is not a known key. {suggestion(key, _KEYS)}')
            if key in _NAMES:
                is_number = key == "crop_dry_matter"
                said.setdefault(key, {})[values[0]] = (
                    parse.number(values[-1], layout.decimal) if is_number else values[-1]
                )
            else:
                is_text = FIELDS[key].kind in ("text", "choice")
                said[key] = check(key, values[0] if is_text else parse.number(values[0], layout.decimal))
    return said


def history_from(layout: Layout, library: Library) -> History:
    settle_columns(layout)
    kept = _kept_assumptions(layout)
    said = said_by_headers(layout) if kept is None else kept
    table = read_table(layout, layout.unused())
    entries = entries_of(table, is_ours=kept is not None)
    return History(
        entries=entries,
        assumptions=Assumptions(**said),
        library=library,
        description=preamble.description(layout)
        if kept is None or preamble.is_description(layout.preamble[0])
        else "",
        path=layout.grid.path,
        notices=unique(table.notices),
    )


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return int(value)
    return one_line(value).strip() if isinstance(value, str) else value


def history_text(history: History) -> str:
    needed = ["year", "covered", "plant_t_ha"] if history.is_monthly else ["year", "crop"]
    names = list(dict.fromkeys([*history.columns(), *needed]))
    table = pd.DataFrame(
        [[_cell(getattr(row, name)) for name in names] for row in history.entries],
        columns=names,
        dtype=object,
    )
    above: list[tuple[Any, ...]] = (
        [("description", _cell(history.description))] if history.description.strip() else []
    )
    above.append((_MARK, FORMAT_VERSION))
    for key, value in vars(history.assumptions).items():
        if key in _NAMES:
            above += [(key, _cell(written), _cell(known)) for written, known in value.items()]
        elif value is not None and not history.is_monthly:
            above.append((key, _cell(value)))
    return csv_text(table, above=above)


def write_history(history: History, path: PathLike) -> None:
    """Save as CSV: the rows as entered, under what was said for all of them."""
    save_text(path, history_text(history))
