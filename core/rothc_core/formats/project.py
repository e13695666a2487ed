"""The project file: a ZIP archive of a small workspace, with a list of what it must hold."""

from __future__ import annotations

import hashlib
import io
import json
import posixpath
import re
import tomllib
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._version import __version__
from ..inputs.problems import InputError, located
from .files import TABLE_SUFFIXES, PathLike, check_name, reading, save_bytes
from .plain_toml import check_format

FORMAT_KEY, FORMAT_VERSION = "project_format", 1
MOST_MB, MOST_FILES = 300, 3000
_MANIFEST = "project.json"
#: The folders that a project can have, and the endings of their files. Nothing among these runs.
_ALLOWED = {
    **dict.fromkeys(("weather", "landman", "history", "measured", "radiocarbon"), TABLE_SUFFIXES),
    **dict.fromkeys(("experiment", "figure"), (".toml",)),
    "scenario": (".toml", *TABLE_SUFFIXES),
    "library": (".csv", ".toml"),
    "graph": (".csv", ".263"),
    "output": (".run.json", ".report.txt"),
}
_FILE_KEYS = (
    "file",
    "weather",
    "management",
    "history",
    "measured",
    "radiocarbon_curve",
    "library",
    "scenario",
)


class Project(NamedTuple):
    #: By their names within the workspace, such as "weather/rothamsted.dat".
    files: Mapping[str, bytes]
    #: What was chosen to be sent.
    main: Sequence[str]
    #: For each scenario, experiment and figure, a few sums of its numbers where it was sent from.
    checks: Mapping[str, Sequence[float]]
    program_version: str = __version__


def _check_size(sizes: Sequence[int]) -> None:
    if sum(sizes) > MOST_MB * 1e6 or len(sizes) > MOST_FILES:
        raise InputError(
            f"The project is too large: {sum(sizes) / 1e6:,.0f} MB unpacked, in {len(sizes):,} files. The "
            f"limits are {MOST_MB} MB and {MOST_FILES:,} files. Send its parts one at a time."
        )


def write_project(project: Project, path: PathLike) -> None:
    _check_size([*map(len, project.files.values()), 1_000_000])  # the last is room for the list
    manifest = {
        FORMAT_KEY: FORMAT_VERSION,
        "program_version": project.program_version,
        "main": project.main,
        "sha256": {name: hashlib.sha256(content).hexdigest() for name, content in project.files.items()},
        "checks": project.checks,
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
        for name, member in project.files.items():
            archive.writestr(name, member)
    save_bytes(path, content.getvalue())


def _is_allowed(name: str) -> bool:
    folder, _, file = name.partition("/")
    try:
        return check_name(file) == file and file.lower().endswith(_ALLOWED.get(folder, ()))
    except InputError:
        return False


def _references(value: Any, key: str = "") -> Iterator[str]:
    if isinstance(value, dict):
        yield from (name for inner, each in value.items() for name in _references(each, inner))
    elif isinstance(value, list):
        yield from (name for each in value for name in _references(each, key))
    elif isinstance(value, str) and key in _FILE_KEYS:
        yield value


def _check_contained(files: Mapping[str, bytes]) -> None:
    """A project must neither write nor read beyond its own folder."""
    unlike = {unicodedata.normalize("NFC", name).casefold() for name in files}
    for name, content in files.items():
        if not _is_allowed(name) or len(unlike) < len(files):
            raise InputError(
                f'It holds "{name[:80]}", which has no place in a project. Nothing was opened. Ask for it '
                "again."
            )
        if name.lower().endswith((".toml", ".json")):
            text, is_toml = content.decode("utf-8-sig"), name.lower().endswith(".toml")
            for reference in _references(tomllib.loads(text) if is_toml else json.loads(text)):
                within = posixpath.normpath(
                    posixpath.join("folder" if is_toml else "", reference.replace("\\", "/"))
                )
                if re.match(r"/|\.\.(/|$)", within) or ":" in reference:
                    raise InputError(
                        f"{name} names a file outside the project. Nothing was opened. Ask for it again."
                    )


def _unpacked(path: Path) -> Project:
    with zipfile.ZipFile(path) as archive:
        members = [each for each in archive.infolist() if not each.is_dir()]
        _check_size([each.file_size for each in members])
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
            raise zipfile.BadZipFile
        files = {}
        for member in members:
            with archive.open(member) as stream:
                files[member.filename] = stream.read(member.file_size + 1)  # never more than it declares
    manifest = json.loads(files.pop(_MANIFEST))
    check_format(manifest, FORMAT_KEY, FORMAT_VERSION, "a project")
    _check_contained(files)
    checks = {name: [float(number) for number in numbers] for name, numbers in manifest["checks"].items()}
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    if sums != manifest["sha256"] or not manifest["main"] or not files.keys() >= {*manifest["main"], *checks}:
        raise zipfile.BadZipFile
    return Project(files, manifest["main"], checks, str(manifest["program_version"])[:20])


def read_project(path: Path) -> Project:
    """All of it is read and checked, and nothing is written."""
    with reading(path, MOST_MB), located(path.name):
        path.open("rb").close()  # a file that cannot be opened is not a damaged one
        try:
            return _unpacked(path)
        except InputError:
            raise
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            OSError,
            RuntimeError,
            ValueError,
            KeyError,
            TypeError,
            AttributeError,
        ):
            raise InputError(
                "It is damaged, or is not a RothC Desktop project. Nothing was opened. Ask for it again."
            ) from None
