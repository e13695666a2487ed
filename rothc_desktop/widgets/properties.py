"""Setting several Qt properties at once."""

from __future__ import annotations

from typing import TypeVar

from PySide6.QtCore import QObject

Q = TypeVar("Q", bound=QObject)


def setup(made: Q, **properties: object) -> Q:
    """Call each property's setter. Constructors take these too, but their type stubs omit inherited ones."""
    for name, value in properties.items():
        getattr(made, f"set{name[0].upper()}{name[1:]}")(value)
    return made
