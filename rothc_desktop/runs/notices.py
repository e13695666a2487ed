"""The notices of several runs that share a screen."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from rothc_core.inputs.notices import Kind, Notice, of_runs
from rothc_core.models.result import Result


def start_notice(result: Result) -> list[Notice]:
    """How the start was found and what multiplies the plant input, unless both are as entered."""
    if result.starts_as_entered:
        return []
    return [Kind.ASSUMPTION.note(f"Start: {result.start_method}.", "start")]


def together(runs: Mapping[str, Iterable[Notice]]) -> tuple[Notice, ...]:
    """As `of_runs`. Also, those on one topic that differ only in each run's numbers become one.

    Assumptions stay apart, since one run's would be taken for that of all.
    """
    lists = {title: list(notices) for title, notices in runs.items()}

    def is_about_its_run(notice: Notice) -> bool:
        if notice.subject or not notice.topic or notice.kind == Kind.ASSUMPTION:
            return False
        return not all(notice in notices for notices in lists.values())

    return of_runs(
        {
            title: [notice.about(title) if is_about_its_run(notice) else notice for notice in notices]
            for title, notices in lists.items()
        }
    )
