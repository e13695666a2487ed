"""Our file of a user's own plants and operations for the whole of CENTURY."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...inputs.century.library import BUILT_IN, KINDS, CenturyLibrary, Item, editable, item_of, values_of
from ...inputs.library import same_name
from ...inputs.problems import InputError, located, suggestion
from ..files import resolve
from ..plain_toml import check_format, read_tables, tables_text

FORMAT_KEY, FORMAT_VERSION = "century_library_format", 1


def century_library_file(folder: Path) -> Path:
    return resolve(folder, "century.toml")


def added(items: list[Item], kind: str, table: dict[str, Any]) -> Item:
    """The item of a table, which has a name that is new among `items` and every parameter of its kind."""
    name, known = table.get("name"), ["name", *editable(KINDS[kind])]
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"A {kind} has no name. Give it one.", field="name")
    with located(name):
        if any(isinstance(other, KINDS[kind]) and same_name(name, other.name) for other in items):
            raise InputError("It is there twice. Rename or remove one.", field="name")
        for key in table.keys() - set(known):
            raise InputError(f'"{key}" is not a known key. {suggestion(key, known)}')
        return item_of(KINDS[kind], name.strip(), table)


def read_own_items(path: Path) -> tuple[Item, ...]:
    """None, if there is no such file."""
    if not path.exists():
        return ()
    tables, items = read_tables(path), list[Item]()
    with located(path.name):
        check_format(tables, FORMAT_KEY, FORMAT_VERSION, "a library for CENTURY")
        for kind in (key for key in tables if key != FORMAT_KEY):
            if kind not in KINDS:
                raise InputError(f'"{kind}" is not a kind of item. {suggestion(kind, KINDS)}')
            if not isinstance(tables[kind], list) or not all(isinstance(each, dict) for each in tables[kind]):
                raise InputError(f'"{kind}" must be a table headed [[{kind}]].')
            for table in tables[kind]:
                items.append(added(items, kind, table))
    return tuple(items)


def read_century_library(folder: Path) -> CenturyLibrary:
    try:
        return CenturyLibrary(read_own_items(century_library_file(folder)))
    except InputError as error:
        return CenturyLibrary(fault=str(error))


def library_text(items: Iterable[Item], path: Path) -> str:
    """Only what differs from the program's own is saved."""
    own = [each for each in items if each not in BUILT_IN]
    tables = {
        key: [{"name": each.name, **values_of(each)} for each in own if isinstance(each, kind)]
        for key, kind in KINDS.items()
    }
    return tables_text(
        {FORMAT_KEY: FORMAT_VERSION} | {key: found for key, found in tables.items() if found}, KINDS, path
    )
