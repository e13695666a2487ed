"""How long work reports how far it has come."""

from __future__ import annotations

from collections.abc import Callable

#: It is called with the fraction done, and may raise to stop the work.
Progress = Callable[[float], None]


def part_of(progress: Progress | None, done: int, count: int) -> Progress | None:
    """For the next of `count` like tasks."""
    return (lambda share: progress((done + share) / count)) if progress else None
