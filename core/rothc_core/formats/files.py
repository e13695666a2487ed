"""Finding files, and saving them so that a failure never damages what was there."""

from __future__ import annotations

import codecs
import errno
import os
import re
import secrets
import shutil
import sys
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import resources
from pathlib import Path, PurePosixPath

from ..inputs.problems import InputError

PathLike = str | os.PathLike[str]
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".dat", ".csv", ".txt", ".tsv", *WORKBOOK_SUFFIXES)
_NOT_TEXT = (*WORKBOOK_SUFFIXES, ".parquet", ".pdf", ".png", ".doc", ".docx", ".set")
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


class MissingFileError(InputError):
    """A file that is not there. `reference` is what the scenario calls it, if one does."""

    def __init__(self, path: Path, reference: str = "") -> None:
        cure = "Name one file, without * or ?" if has_wildcard(path) else "Check its name and folder"
        super().__init__(f"The file {path} does not exist. {cure}.")
        self.path = path
        self.reference = reference


def has_wildcard(path: PathLike) -> bool:
    return any(sign in Path(path).name for sign in "*?")


def bundled(name: str) -> Path:
    """The folder `resources`, `sample_files` or `docs`, in a checkout or as installed."""
    checkout = Path(__file__).resolve().parents[3]
    if (checkout / "core" / "rothc_core").is_dir() and (checkout / name).is_dir():
        return checkout / name
    return Path(str(resources.files("rothc_core"))).parent / f"rothc_{name}"


def _comparable(name: str) -> str:
    """A name as Windows and macOS compare it, without the padding that the original program adds."""
    return re.sub(r"\s+(?=\.[^.]*$)", "", unicodedata.normalize("NFC", name).casefold().strip())


Stamp = tuple[int, int] | None


def stamp(path: Path) -> Stamp:
    """Something that changes when a file does; None if it is not there."""
    with suppress(OSError, ValueError):
        status = path.stat()
        return status.st_mtime_ns, status.st_size
    return None


def resolve(folder: Path, reference: str) -> Path:
    """The file that `reference` means, written on any system and in any letter case."""
    path = Path(os.path.normpath(folder / reference.replace("\\", "/")))
    if os.path.lexists(path):
        return path
    found = Path(path.anchor)
    for part in path.parts[1:] if path.anchor else path.parts:
        matches: list[Path] = []
        if not os.path.lexists(found / part):
            with suppress(OSError, ValueError):
                matches = [each for each in found.iterdir() if _comparable(each.name) == _comparable(part)]
        if len(matches) > 1:
            raise InputError(
                f"{reference} could mean {matches[0].name} or {matches[1].name}. Rename one of them."
            )
        found = matches[0] if matches else found / part
    return found


def reference_to(path: Path, folder: Path) -> str:
    """How a file in `folder` refers to `path`: relatively, unless it is on another drive."""
    try:
        return str(PurePosixPath(*Path(os.path.relpath(path, folder)).parts))
    except ValueError:
        return path.as_posix()


def check_name(name: str) -> str:
    """A file name that is legal on every system."""
    name = name.strip()
    if not name:
        raise InputError("The name is missing. Enter one.")
    if _FORBIDDEN.search(name) or _RESERVED.fullmatch(name) or name.endswith(".") or name.startswith("."):
        raise InputError(
            f'"{name}" cannot be a file name. Leave out < > : " / \\ | ? *, a dot at either end, '
            "and names that Windows reserves, such as CON."
        )
    if len(name.encode()) > 150:
        raise InputError("The name is too long for a file. Shorten it.")
    return name


def safe_name(text: str) -> str:
    """A legal file name made from any text."""
    name = " ".join(_FORBIDDEN.sub(" ", text).split())[:36].strip(" .") or "untitled"
    return f"_{name}" if _RESERVED.fullmatch(name) else name


def natural_order(path: Path) -> list[str]:
    """A key by which "plot" comes before "plot 2", and that before "plot 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), path.name.casefold()).split(".")


def unused_path(path: Path) -> Path:
    """`path`, or the first of `name 2`, `name 3`... that no file has in any letter case."""
    candidate, number = path, 1
    while resolve(candidate.parent, candidate.name).exists():
        number += 1
        candidate = path.with_name(f"{path.stem} {number}{path.suffix}")
    return candidate


@contextmanager
def reading(path: Path, limit_mb: int) -> Iterator[None]:
    """Refuse a missing or oversized file, and explain any failure to read it."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Choose a file in it.")
        if (size := path.stat().st_size) > limit_mb * 1e6:
            raise InputError(
                f"{path.name} is {size / 1e6:,.0f} MB; the limit is {limit_mb:,} MB. Split or shorten it."
            )
        yield
    except (FileNotFoundError, NotADirectoryError):
        raise MissingFileError(path) from None
    except OSError as error:
        if error.errno == errno.EINVAL and has_wildcard(path):
            raise MissingFileError(path) from None
        raise InputError(
            f"{path} cannot be read ({error.strerror}). Close it in other programs and check its permissions."
        ) from None


@contextmanager
def saving(path: PathLike) -> Iterator[None]:
    """Explain any failure to write."""
    try:
        yield
    except OSError as error:
        cures: dict[int | None, str] = {
            errno.ENOSPC: "the disk is full. Free some space, or save elsewhere",
            errno.EACCES: "it is open in another program or its folder is protected. Close it there, or "
            "save elsewhere",
        }
        cure = cures.get(error.errno, f"{error.strerror or error}. Save elsewhere")
        raise InputError(f"{path} cannot be saved: {cure}.") from None


def _target(path: PathLike) -> Path:
    """The file that saving under this name would replace, if it can be one."""
    name = Path(path).name
    if name.endswith((".", " ")) and name.strip("."):
        raise InputError(
            f'"{name}" cannot be saved: Windows drops a dot or space that ends a name. Remove it.'
        )
    if sys.platform == "win32" and _RESERVED.fullmatch(name):
        raise InputError(f'"{name}" cannot be saved: Windows keeps that name for a device. Give a file name.')
    if sys.platform == "win32" and _FORBIDDEN.search(name):
        raise InputError(f'"{name}" cannot be saved: a name cannot hold < > : " | ? or *. Give another.')
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"{path} cannot be saved: it is a folder or a device. Give a file name.")
    if target.exists() and not target.stat().st_mode & 0o200:
        raise InputError(
            f"{path} cannot be saved: it is read-only. Save under another name, or make it writable."
        )
    return target


def check_writable(path: PathLike) -> None:
    """Refuse now, before any long work, a file that could not be saved afterwards."""
    with saving(path):
        if (target := _target(path)).exists() and sys.platform == "win32":
            target.open("rb+").close()  # fails while Excel holds it


@contextmanager
def replacing(path: PathLike, *, rescue: bool = False) -> Iterator[Path]:
    """Yield a temporary path to write; on success it takes the place of `path` in one step.

    With `rescue`, finished work that cannot take that place is kept beside it under another name.
    """
    with saving(path):
        target = _target(path)
        temporary = target.with_name(f".{secrets.token_hex(6)}.tmp")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            yield temporary
            flush_to_disk(temporary)
            with suppress(OSError):
                shutil.copymode(target, temporary)
            try:
                move_over(temporary, target)
            except OSError:
                if not rescue:
                    raise
                move_over(temporary, kept := unused_path(target))
                raise InputError(
                    f"{path} could not be replaced; is it open in another program? The new results are "
                    f"kept as {kept.name}."
                ) from None
        finally:
            with suppress(OSError):
                temporary.unlink()


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def move_over(temporary: Path, target: Path) -> None:
    for _ in range(4):  # on Windows, virus scanners and sync clients hold files for a moment
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(0.05)
    temporary.replace(target)


def check_ending(path: PathLike, *allowed: str) -> None:
    """Refuse to write text under an ending that promises something else."""
    if (suffix := Path(path).suffix.lower()) in _NOT_TEXT and suffix not in allowed:
        raise InputError(
            f"{Path(path).name}: this output cannot be a {suffix} file. End its name in "
            f"{' or '.join(('.csv', '.dat', '.txt', *allowed))}, as suits it."
        )


def save_bytes(path: PathLike, content: bytes) -> None:
    """Save atomically."""
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def copy_file(source: Path, path: PathLike) -> None:
    """Copy a file of any size, atomically."""
    if not source.is_file():
        raise MissingFileError(source)
    with replacing(path) as temporary:
        shutil.copyfile(source, temporary)


def write_draft(draft: Path, text: str, final_name: PathLike) -> None:
    """Write UTF-8, with the mark that Excel and Windows need for other than ASCII."""
    suffix = Path(final_name).suffix.lower()
    marked = not text.isascii() and (suffix == ".csv" or (suffix == ".txt" and sys.platform == "win32"))
    draft.write_text(text, encoding="utf-8-sig" if marked else "utf-8", errors="replace")


def save_text(path: PathLike, text: str) -> None:
    """Save atomically."""
    check_ending(path)
    with replacing(path) as temporary:
        write_draft(temporary, text, path)


def add_byte_order_mark(path: Path) -> None:
    """Put the mark by which Excel knows UTF-8 at the start of a file of any size."""
    with replacing(path) as marked, marked.open("wb") as target, path.open("rb") as source:
        target.write(codecs.BOM_UTF8)
        shutil.copyfileobj(source, target)
