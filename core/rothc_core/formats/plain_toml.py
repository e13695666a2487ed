"""What our TOML files share: plain tables, checked against the glossary."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterable, Mapping, MutableMapping
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import tomlkit

from ..inputs.glossary import FIELDS, check
from ..inputs.problems import InputError, suggestion
from .files import save_text
from .outline import Outline
from .tables.text import TextFile


def keys_of(kind: type) -> list[str]:
    return [field.name for field in fields(kind)]


def only(table: Outline, keys: Iterable[str]) -> Outline:
    """Those of the keys that the table has, with their values."""
    return {key: table[key] for key in keys if key in table}


def updated(table: Mapping[str, Any], values: Mapping[str, Any]) -> Outline:
    """A table with new values, of which the empty ones are left out."""
    return {
        key: value
        for key, value in {**table, **values}.items()
        if key not in values or value not in (None, "", [], {})
    }


def _has_shape(value: Any, shape: Any) -> bool:
    if isinstance(shape, list):
        return isinstance(value, list) and all(_has_shape(each, shape[0]) for each in value)
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(_has_shape(each, shape[str]) for each in value.values())
    if shape is str:
        return isinstance(value, str) and "\0" not in value
    return type(value) in ((int, float) if shape is float else (shape,))


def check_format(outline: Outline, key: str, newest: int, noun: str) -> None:
    version = outline.get(key)
    if type(version) is not int or version < 1:
        raise InputError(f"This is not {noun}, or its first line is lost. Begin it with: {key} = {newest}")
    if version > newest:
        raise InputError(
            f"It has format {version}, from a newer RothC Desktop. Update the program to open it."
        )


def check_table(table: Outline, known: Collection[str], shapes: Mapping[str, Any]) -> None:
    """Refuse unknown keys and impossible values. A key in neither the glossary nor `shapes` holds text."""
    for key, value in table.items():
        if key not in known:
            raise InputError(f'"{key}" is not a known key. {suggestion(key, known)}', field=key)
        if key in FIELDS:
            check(key, value)
        elif not _has_shape(value, shapes.get(key, str)):
            raise InputError(f"{key} cannot be {str(value)[:40]}. Correct it, or remove it.", field=key)


def invalid_toml(path: Path, error: Exception) -> InputError:
    return InputError(
        f'{path.name} is not valid TOML: {error}. Put text in "straight quotes", write numbers with a '
        "decimal point, and write paths with / and not \\."
    )


def portable(text: str) -> str:
    """TOML 1.0, which Python reads, lacks the short escape that tomlkit may write for ESC."""
    return re.sub(r"(?<!\\)((?:\\\\)*)\\e", r"\1\\u001b", text)


def _text(path: Path) -> str:
    return "\n".join(TextFile(path, limit_mb=10).lines()) + "\n"


def read_tables(path: Path) -> Outline:
    text = _text(path)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise invalid_toml(path, error) from None


def _update(table: MutableMapping[str, Any], values: Outline) -> None:
    for key in [key for key in table if key not in values]:
        del table[key]
    for key, value in values.items():
        if isinstance(value, dict) and isinstance(table.get(key), dict):
            _update(table[key], value)
        elif key not in table or table[key] != value:
            table[key] = value


def tables_text(outline: Outline, tables: Collection[str], like: Path) -> str:
    """As TOML, with the tables in that order. What is as in the file `like` keeps its comments."""
    ordered = {key: value for key, value in outline.items() if key not in tables}
    ordered |= {name: outline[name] for name in tables if name in outline}
    with suppress(ValueError):
        if re.search(r"(?m)(^|\s)#", earlier := _text(like)):
            _update(document := tomlkit.parse(earlier), ordered)
            if tomllib.loads(text := portable(tomlkit.dumps(document))) == ordered:
                return text
    return portable(tomlkit.dumps(ordered))


def save_tables(outline: Outline, tables: Collection[str], path: Path) -> None:
    save_text(path, tables_text(outline, tables, path))
