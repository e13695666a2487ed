"""The optional `maps` extra: whether it is there, and how to get it."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec

from ...inputs.problems import InputError

HOW_TO_GET_IT = (
    'Maps need the "maps" extra, which is the library rasterio. In the folder that you installed RothC '
    'Desktop from, run "python run.py maps" or, if you installed it with pip, pip install ".[maps]".'
)


def has_extra() -> bool:
    return find_spec("rasterio") is not None


def require_extra() -> None:
    """Call before importing a module that needs rasterio."""
    if not has_extra():
        raise InputError(HOW_TO_GET_IT)
    try:
        import_module("rasterio")
    except ImportError as error:
        raise InputError(f"The library rasterio does not load ({error}). Install it again.") from None
