"""Saving several files so that all of them change, or none."""

from __future__ import annotations

import secrets
import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..inputs.problems import InputError
from .files import check_writable, flush_to_disk, move_over, saving, unused_path

_UNFINISHED = ".unfinished-"
_ABANDONED_S = 24 * 3600


def _clear_abandoned(folder: Path) -> None:
    """What a run that was killed has left behind."""
    for each in folder.glob(f"{_UNFINISHED}*"):
        with suppress(OSError):
            if all(time.time() - path.stat().st_mtime > _ABANDONED_S for path in (each, *each.iterdir())):
                shutil.rmtree(each)


def _undo(done: Sequence[tuple[Path, Path]], aside: Path) -> None:
    try:
        for source, target in reversed(done):
            move_over(target, source)
    except OSError:
        raise InputError(
            f"The files in {aside.parent} were only partly replaced; is one open in another program? The "
            f'earlier ones are kept in its folder "{aside.name}". Close that program, and run again.'
        ) from None


def _swap(folder: Path, drafts: Mapping[str, Path], outdated: Sequence[str]) -> None:
    """The old files go before any new one comes, so the two are never mixed. A failure undoes it all.

    They wait in a folder that the user can find, in case they cannot be put back.
    """
    old = [
        folder / name
        for name in dict.fromkeys([*reversed(list(drafts)), *outdated])
        if (folder / name).exists()
    ]
    (aside := unused_path(folder / "earlier results")).mkdir()
    moves = [(path, aside / path.name) for path in old]
    moves += [(draft, folder / name) for name, draft in drafts.items()]
    done: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            move_over(source, target)
            done.append((source, target))
    except BaseException:
        _undo(done, aside)
        shutil.rmtree(aside, ignore_errors=True)
        raise
    shutil.rmtree(aside, ignore_errors=True)


@contextmanager
def replacing_all(
    folder: Path, names: Sequence[str], outdated: Sequence[str] = ()
) -> Iterator[dict[str, Path]]:
    """Yield a temporary path for each name. On success they take those names, and `outdated` files go.

    The last name is the first to go and the last to come, so it marks a whole set.
    """
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give the name of a folder.")
    for name in names:
        check_writable(folder / name)
    is_new, scratch = not folder.exists(), folder / f"{_UNFINISHED}{secrets.token_hex(4)}"
    drafts = {name: scratch / f"{name}.part" for name in names}
    with saving(folder):
        scratch.mkdir(parents=True)
    try:
        _clear_abandoned(folder)
        yield drafts
        with saving(folder):
            for draft in drafts.values():
                flush_to_disk(draft)
            try:
                _swap(folder, drafts, outdated)
            except OSError:
                (kept := unused_path(folder / "new results")).mkdir()
                _swap(kept, drafts, ())
                raise InputError(
                    f"The files in {folder} could not be replaced; is one open in another program? The new "
                    f'ones are kept in its folder "{kept.name}".'
                ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # only if it is empty
