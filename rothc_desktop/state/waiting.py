"""How code without widgets has slow work waited for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

from rothc_core.models.progress import Progress as Progress

T = TypeVar("T")


class Cancelled(Exception):
    """The user pressed Cancel."""


class Waiter(Protocol):
    def wait_for(self, text: str, work: Callable[[Progress], T]) -> T:
        """The result of `work`, with `text` on show meanwhile. Raises what it raises, or Cancelled."""

    def is_busy(self) -> bool:
        """Whether something is being waited for, so that starting more would nest inside it."""
