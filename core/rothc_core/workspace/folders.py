"""A workspace: a plain folder with the original program's subfolders, and ours for measurements."""

from __future__ import annotations

import csv
import re
import tomllib
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..formats.century.names import SCHEDULE_SUFFIX
from ..formats.files import TABLE_SUFFIXES, PathLike, bundled, check_name, natural_order, resolve, save_bytes
from ..inputs.layers import LAYERS
from ..inputs.problems import InputError

PROJECT_SUFFIX = ".rothc"
RESULT_SUFFIX = ".result.csv"
#: Each folder's title, and the endings of the files that belong in it.
FOLDERS: dict[str, tuple[str, tuple[str, ...]]] = {
    "experiment": ("Experiments", (".toml",)),
    "scenario": ("Scenarios", (".toml", ".set", SCHEDULE_SUFFIX, *TABLE_SUFFIXES)),
    "weather": ("Weather", TABLE_SUFFIXES),
    "landman": ("Land management", TABLE_SUFFIXES),
    "history": ("Field histories", TABLE_SUFFIXES),
    "measured": ("Measurements", TABLE_SUFFIXES),
    "map": ("Maps", (".toml",)),
    "figure": ("Figures", (".toml",)),
    "graph": ("Results", (RESULT_SUFFIX, ".263")),
    "output": ("Reports", (".txt", ".263", ".out")),
}


@dataclass(frozen=True)
class Workspace:
    root: Path

    @classmethod
    def around(cls, path: Path) -> Workspace | None:
        """The workspace that a file is in, if it is in one."""
        folder = path.absolute().parent
        is_part = (
            folder.name.lower() in FOLDERS
            and sum(resolve(folder.parent, kind).is_dir() for kind in FOLDERS) > 1
        )
        return cls(folder.parent) if is_part else None

    @classmethod
    def at(cls, folder: Path) -> Workspace:
        """The workspace that a folder is, or that it is one of the subfolders of."""
        is_one = any(resolve(folder, kind).is_dir() for kind in FOLDERS)
        return (None if is_one else cls.around(folder / "any file")) or cls(folder)

    def folder(self, kind: str) -> Path:
        """A subfolder, in whatever letter case it has. It need not exist yet."""
        return resolve(self.root, kind)

    def kind_of(self, path: Path) -> str | None:
        kind = path.parent.name.lower()
        return kind if kind in FOLDERS and path.parent.parent == self.root else None

    def files(self, kind: str) -> list[Path]:
        """The files of one kind, in natural order. Hidden files and Office's lock files are left out."""
        try:
            found = [path for path in self.folder(kind).iterdir() if path.is_file()]
        except OSError:
            return []
        found = [
            p
            for p in found
            if p.name.lower().endswith(FOLDERS[kind][1]) and not p.name.startswith((".", "~$"))
        ]
        return sorted(found, key=natural_order)

    def new_path(self, kind: str, name: str, suffix: str) -> Path:
        """Where a file that the user has named goes."""
        name = check_name(name)
        return resolve(self.folder(kind), name if name.lower().endswith(suffix) else name + suffix)


def short_name(path: Path) -> str:
    """A file's name without its ending. A `.set` keeps it, to tell it from its converted twin."""
    if path.name.endswith(RESULT_SUFFIX):
        return path.name.removesuffix(RESULT_SUFFIX)
    return path.name if path.suffix.lower() in (".set", ".263") else path.stem


def peek_description(path: Path) -> str:
    """A file's description, from its first few lines alone; empty if it has none."""
    with suppress(OSError, ValueError, csv.Error, StopIteration), path.open("rb") as stream:
        start = stream.read(4000)
        lines = start.decode(
            "utf-16" if start[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace"
        ).splitlines()
        if path.suffix.lower() == ".toml":
            return str(
                tomllib.loads(next(line for line in lines if re.match(r"description\s*=", line)))[
                    "description"
                ]
            )
        first = next(iter(lines)).strip()
        if first.startswith("description,"):
            return next(csv.reader([first]))[1].removeprefix("'")
        if first[:1] == "'" or first[-1:] == "'":
            return first.strip("'").replace("''", "'")
    return ""


def _has_key(path: Path, key: bytes) -> bool:
    with suppress(OSError), path.open("rb") as stream:
        start = stream.read(20_000).replace(b"\0", b"")  # as UTF-16 has them
        return path.suffix.lower() == ".toml" and re.search(key + rb"\s*=", start) is not None
    return False


def is_experiment(path: Path) -> bool:
    """Whether a TOML file is an experiment's, and not a scenario."""
    return _has_key(path, b"experiment_format")


def is_figure(path: Path) -> bool:
    return _has_key(path, b"figure_format")


def is_map(path: Path) -> bool:
    return _has_key(path, b"map_format")


def is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_SUFFIX


def is_result(path: Path) -> bool:
    return path.name.lower().endswith(FOLDERS["graph"][1])


def peek_inputs(path: Path) -> list[str]:
    """The input files that one of our TOML files names; none for any other file."""
    with suppress(OSError, ValueError, AttributeError, TypeError):
        if path.suffix.lower() == ".toml":
            found = tomllib.loads(path.read_text(encoding="utf-8-sig"))
            tables = [found.get("start", {}), *found.get("period", []), *found.get("override", [])]
            tables += found.get("source", [])
            tables += [found.get(key, {}) for key in ("history", "samples", "weather", "projection")]
            values = [
                table.get(key, []) for table in tables for key in ("weather", "management", "history", "file")
            ]
            if "map_format" in found:
                values = [found.get(name, {}).get("files", []) for name in LAYERS]
                values += [found.get(key, []) for key in ("scenario", "baseline")]
            return list(
                {str(name) for value in values for name in (value if isinstance(value, list) else [value])}
            )
    return []


def write_samples(folder: PathLike) -> Workspace:
    """Fill a folder with the example workspace. A file that is there already is never overwritten."""
    root, source = Path(folder).absolute(), bundled("sample_files")
    if root.is_file():
        raise InputError(f"{root} is a file. Give the name of a folder.")
    for file in sorted(source.rglob("*")):
        relative = file.relative_to(source)
        if (
            file.is_file()
            and relative.parts[0] not in ("graph", "output")
            and not relative.name.startswith(".")
        ):
            target = resolve(root, relative.as_posix())
            if not target.exists():
                save_bytes(target, file.read_bytes())
    return Workspace(root)
