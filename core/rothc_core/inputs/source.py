"""What a value remembers of the file that it came from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from .notices import Notice


@dataclass(frozen=True, kw_only=True)
class Sourced:
    """A value with a description, and perhaps a file and the notices from reading it."""

    description: str = ""
    path: Path | None = field(default=None, compare=False, repr=False)
    notices: tuple[Notice, ...] = field(default=(), compare=False, repr=False)

    @property
    def name(self) -> str:
        """What to call it in a message."""
        return self.path.name if self.path else self.description or type(self).__name__.lower()

    def _unlikely(self) -> Iterable[Notice]:
        """Warnings about its own values."""
        return ()

    @cached_property
    def _own_doubts(self) -> tuple[Notice, ...]:
        """Found once, since a slider or a fit runs the same inputs again and again."""
        return (*self.notices, *(doubt.about(self.name) for doubt in self._unlikely()))
