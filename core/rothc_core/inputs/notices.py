"""Notices: what to know about a result. Like ones are shown as one, and the weightiest comes first."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum

from .problems import listing


class Kind(StrEnum):
    """What a notice is about, from the kind that matters most to the one that matters least."""

    UNLIKELY = "unlikely"  # a value or an outcome that suggests a slip, or the wrong unit
    MISMATCH = "mismatch"  # things that are put side by side are not alike
    ASSUMPTION = "assumption"  # a choice that shapes the result
    MISSING = "missing"  # data that is lacking, filled in or left out
    FIT = "fit"  # what measurements can and cannot tell
    ESTIMATE = "estimate"  # an input that is estimated, not measured
    MODEL = "model"  # what a model or a method covers
    OTHER = "other"
    READING = "reading"  # how a file was understood

    def note(self, text: str, topic: str = "", subject: str = "") -> Notice:
        return Notice(text, kind=self, topic=topic, subject=subject)

    def warning(self, text: str, topic: str = "", subject: str = "") -> Notice:
        return Notice(text, True, kind=self, topic=topic, subject=subject)


@dataclass(frozen=True)
class Notice:
    """Something to know about a result. A warning casts doubt on it; other notices inform.

    Tell notices apart by `kind` and `topic`, since the words may change. `subject` is the file or site
    concerned, and `others` are the subjects of the like notices that this one stands for too.
    """

    text: str
    warning: bool = False
    _: KW_ONLY
    kind: Kind = field(default=Kind.OTHER, compare=False, repr=False)
    topic: str = field(default="", compare=False, repr=False)
    subject: str = field(default="", compare=False, repr=False)
    others: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        return f"{'Warning' if self.warning else 'Note'}: {self.text}"

    def about(self, subject: str) -> Notice:
        """The same, with the name of what it concerns in front."""
        return replace(self, text=f"{subject}: {self.text}", subject=subject)


def _likewise(others: tuple[str, ...]) -> str:
    return f" Likewise for {len(others):,} more ({len(others) + 1:,} in all): {listing(others, 3)}."


def _merged(like: list[Notice]) -> Notice:
    first = like[0]
    subjects = dict.fromkeys(subject for each in like for subject in (each.subject, *each.others))
    if (others := tuple(subjects)[1:]) == first.others:
        return first
    text = first.text.removesuffix(_likewise(first.others))
    return replace(first, text=text + _likewise(others), others=others)


def _likeness(notice: Notice) -> tuple[object, ...]:
    if notice.topic and notice.subject:
        return notice.warning, notice.kind, notice.topic
    return notice.warning, notice.text


def unique(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Warnings first, then by kind. Those on one topic about several subjects become one, with a count."""
    groups: dict[tuple[object, ...], list[Notice]] = {}
    for notice in notices:
        groups.setdefault(_likeness(notice), []).append(notice)
    kinds = list(Kind)
    merged = dict.fromkeys(map(_merged, groups.values()))
    return tuple(sorted(merged, key=lambda notice: (not notice.warning, kinds.index(notice.kind))))


def of_runs(runs: Mapping[str, Iterable[Notice]]) -> tuple[Notice, ...]:
    """The notices of several runs. One that names no file, and is not true of all, names its runs.

    Those on one topic that differ only in each run's numbers become one. Assumptions stay apart, since one
    run's would be taken for that of all.
    """
    titles: dict[Notice, list[str]] = {}
    for title, notices in runs.items():
        for notice in dict.fromkeys(notices):
            titles.setdefault(notice, []).append(title)
    named = []
    for notice, names in titles.items():
        if notice.subject or len(names) == len(runs):
            named.append(notice)
        elif notice.topic and notice.kind != Kind.ASSUMPTION:
            named += map(notice.about, names)
        else:
            named.append(replace(notice, text=f"{listing(names, 3)}: {notice.text}"))
    return unique(named)
