"""The files of a user's own crops and amendments."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ...inputs.crops import AMENDMENTS, CROPS, Allocation, Allometry, Amendment, Crop
from ...inputs.glossary import FIELDS
from ...inputs.library import Library, same_name
from ...inputs.problems import InputError, located
from ..century.library import century_library_file, read_century_library
from ..files import resolve
from ..original.dat import one_line
from ..tables import Column, ReadOptions, Schema, find_layout, open_grids, table_blocks
from ..tables import cells as parse
from ..tables.writing import csv_text
from .words import WORDED, word_value

FOLDER = "library"
Row = Mapping[str, Any]
_ALLOMETRY, _ALLOCATION = ([field.name for field in fields(kind)] for kind in (Allometry, Allocation))


def _part(kind: type, names: list[str], row: Row) -> Any:
    """A crop's figures for one method, which has all of them or none."""
    if all(row.get(name) is None for name in names):
        return None
    return kind(*(row.get(name) for name in names))


def _name(row: Row, key: str) -> str:
    if not (name := one_line(row.get(key) or "").strip()):
        raise InputError("The name is missing. Enter one.", field=key)
    return name


def _crop(row: Row) -> Crop:
    parts = _part(Allometry, _ALLOMETRY, row), _part(Allocation, _ALLOCATION, row)
    return Crop(_name(row, "crop"), row.get("sown"), row.get("harvested"), *parts)  # type: ignore[arg-type]


def _crop_row(crop: Crop) -> Row:
    figures = {
        key: value for part in (crop.allometry, crop.allocation) if part for key, value in vars(part).items()
    }
    return {"crop": crop.name, "sown": crop.sown, "harvested": crop.harvested, **figures}


def _amendment(row: Row) -> Amendment:
    return Amendment(_name(row, "amendment"), *(row.get(field.name) for field in fields(Amendment)[1:]))  # type: ignore[arg-type]


class Shelf(NamedTuple):
    """One of the library's two tables."""

    file_name: str
    columns: list[str]
    built_in: tuple[Any, ...]
    item: Callable[[Row], Any]
    row: Callable[[Any], Row]

    def path(self, folder: Path) -> Path:
        return resolve(folder, self.file_name)

    def read(self, path: Path) -> list[Any]:
        """Nothing, if there is no such file."""
        if not path.exists():
            return []
        kinds = {
            name: "text" if name in WORDED or FIELDS[name].kind == "text" else "number"
            for name in self.columns
        }
        schema = Schema(
            "library",
            [Column(name, FIELDS[name].label, [parse.squash(name)], kinds[name]) for name in self.columns],
        )
        layout = find_layout(open_grids(path, ReadOptions(), names=True), schema, ReadOptions())
        layout.require(self.columns[0])
        table, items = next(table_blocks(layout, 100_000)), list[Any]()
        numbers = {name: table.numbers(name).tolist() for name in layout.positions if kinds[name] == "number"}
        for index in range(len(table)):
            with located(table.place(index)):
                row: dict[str, Any] = {
                    name: cells[index] for name, cells in numbers.items() if not math.isnan(cells[index])
                }
                row[self.columns[0]] = parse.from_text(table.texts(self.columns[0])[index])
                row |= {name: word_value(name, table.texts(name)[index]) for name in WORDED if name in table}
                items.append(self.added(items, row))
        return items

    def added(self, items: list[Any], row: Row) -> Any:
        item = self.item(row)
        if any(same_name(item.name, other.name) for other in items):
            raise InputError(f'"{item.name}" is there twice. Rename or remove one.', field=self.columns[0])
        return item

    def text(self, items: Iterable[Any]) -> str:
        """Only what differs from the program's own is saved."""
        rows = [
            [self.row(item).get(name) for name in self.columns] for item in items if item not in self.built_in
        ]
        return csv_text(pd.DataFrame(rows, columns=self.columns, dtype=object))


SHELVES = {
    "crops": Shelf(
        "crops.csv", ["crop", "sown", "harvested", *_ALLOMETRY, *_ALLOCATION], CROPS, _crop, _crop_row
    ),
    "amendments": Shelf(
        "amendments.csv",
        ["amendment", *(field.name for field in fields(Amendment)[1:])],
        AMENDMENTS,
        _amendment,
        lambda each: {"amendment": each.name, **vars(each)},
    ),
}


def library_folder(folder: Path) -> Path:
    """The library for the files in a folder: one inside it, else one beside it, as in a workspace."""
    inside = resolve(folder, FOLDER)
    return inside if inside.is_dir() else resolve(folder.parent, FOLDER)


def library_files(folder: Path) -> list[Path]:
    """The files that hold a user's own crops, amendments and plants, or that would."""
    return [*(shelf.path(folder) for shelf in SHELVES.values()), century_library_file(folder)]


def read_library(folder: Path) -> Library:
    crops, amendments = (shelf.read(shelf.path(folder)) for shelf in SHELVES.values())
    return Library(crops, amendments, library_files(folder), read_century_library(folder))
