"""A run's start, as a notice for a screen that several runs share."""

from __future__ import annotations

from rothc_core.inputs.notices import Kind, Notice
from rothc_core.models.result import Result


def start_notice(result: Result) -> list[Notice]:
    """How the start was found and what multiplies the plant input, unless both are as entered."""
    if result.starts_as_entered:
        return []
    return [Kind.ASSUMPTION.note(f"Start: {result.start_method}.", "start")]
