"""What a value remembers of the file that it came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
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

    def _with_name(self, doubts: Iterable[Notice]) -> Iterator[Notice]:
        yield from self.notices
        for doubt in doubts:
            yield doubt.about(self.name)
