"""Our scenario file: an outline as TOML, with its hand-written comments kept."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

import tomlkit
from tomlkit.items import Array

from ...inputs.notices import Notice
from ...inputs.problems import InputError
from ..outline import COMMENTS, SECTIONS, TOP_KEYS, Outline, check_shape, tables
from ..plain_toml import invalid_toml, portable
from ..tables.text import TextFile

_TOKENS = re.compile(
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*|\n|[^"'#\n]+''', re.DOTALL
)
_END = "end of file"
_HEADER = re.compile(r"\[\[?\s*(\w+)\s*\]\]?")
_KEY = re.compile(r"""["']?(\w+)["']?\s*=""")


def _statements(text: str) -> Iterator[tuple[int, str, str]]:
    """Each line's number, code and comment. A # inside a string is no comment."""
    line, code, comment = 1, "", ""
    for token in _TOKENS.findall(text + "\n"):
        if token == "\n":
            yield line, code.strip(), comment
            line, code, comment = line + 1 + code.count("\n"), "", ""
        elif token[0] == "#":
            comment = token.rstrip()
        else:
            code += token


def _anchors(text: str) -> Iterator[tuple[int, str, str | None, str]]:
    """For each line: its number, its table, its key ("" for a header, None for neither) and its comment."""
    place, counts = "", dict[str, int]()
    for line, code, comment in _statements(text):
        key = match[1] if (match := _KEY.match(code)) else None
        if (header := _HEADER.fullmatch(code)) and header[1] in SECTIONS:
            counts[header[1]] = counts.get(header[1], 0) + 1
            place, key = f"{header[1]} {counts[header[1]]}" if code.startswith("[[") else header[1], ""
        yield line, place, key, comment


def _attach_comments(outline: Outline, text: str) -> None:
    """Give each table `{key: [comments above it..., comment beside it]}`."""
    by_place, above = dict(tables(outline)), list[str]()
    for _, place, key, comment in _anchors(text):
        if key is None:
            above += [comment] if comment else []
        elif above or comment:
            by_place.get(place, outline).setdefault(COMMENTS, {}).setdefault(key, []).extend(
                [*above, comment]
            )
            above = []
    if above:
        outline.setdefault(COMMENTS, {})[_END] = above


def read_toml(path: Path, encoding: str | None = None) -> tuple[Outline, tuple[Notice, ...]]:
    file = TextFile(path, encoding, limit_mb=10)
    text = "\n".join(file.lines())
    try:
        outline = tomllib.loads(text)
        if any(COMMENTS in table for _, table in tables(outline) if isinstance(table, dict)):
            raise ValueError(f'"{COMMENTS}" is not a key')
    except (ValueError, RecursionError) as error:
        raise invalid_toml(path, error) from None
    if "experiment_format" in outline:
        raise InputError(
            f"{path.name} is an experiment, not a scenario. Open it as one, or save one of its plots."
        )
    try:
        check_shape(outline)
    except InputError as error:
        here = (
            n
            for n, place, key, _ in _anchors(text)
            if key == error.field and key and (not place or str(error).startswith(f"{place}:"))
        )
        line = max(here, default=None)
        raise InputError(f"{path.name}{f', line {line}' if line else ''}: {error}") from None
    _attach_comments(outline, text)
    return outline, tuple(file.notices)


def _value_text(value: object) -> str:
    if isinstance(value, dict):
        (inline := tomlkit.inline_table()).update(value)
        return portable(inline.as_string())
    item = tomlkit.item(value)
    if isinstance(item, Array) and len(item.as_string()) > 90 and isinstance(item[0], str):
        item.multiline(True)
    return portable(item.as_string())


def _table_lines(place: str, table: Outline) -> Iterator[str]:
    """A table's lines. A comment whose key has gone stays at the end of its table."""
    comments = {key: found for key, found in table.get(COMMENTS, {}).items() if key != _END}
    code = {"": f"[[{place.split()[0]}]]" if " " in place else f"[{place}]"} if place else {}
    keys = [key for key in (table if place else TOP_KEYS) if key != COMMENTS and table.get(key) is not None]
    for key, text in (code | {key: f"{key} = {_value_text(table[key])}" for key in keys}).items():
        *above, beside = comments.pop(key, [""])
        yield from filter(None, above)
        yield f"{text}  {beside}".rstrip()
    yield from (comment for orphans in comments.values() for comment in orphans if comment)


def toml_text(outline: Outline) -> str:
    text = "\n\n".join("\n".join(_table_lines(place, table)) for place, table in tables(outline))
    return "\n".join([text, *outline.get(COMMENTS, {}).get(_END, []), ""])
