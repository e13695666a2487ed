"""Giving each mark its panel and its entry in the legend, and naming those."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...inputs.figure import Design
from ..experiment.panels import ROLE_LABELS
from ..study import Course, Study
from .axes import axis_key, item_label
from .plan import Mark, Named

_MOST_NAMED = 48  # in a legend; more share one look


class Placed(NamedTuple):
    course: Course
    mark: Mark
    #: The key of its panel's title.
    panel: str


def named(design: Design, key: str, usual: str, caveat: str = "", **more: Any) -> Named:
    said = design.part(key)
    return Named(key, said.label + caveat if said.label else usual, usual, said.shown, **more)


def title_of(course: Course, design: Design) -> str:
    """The name that the user gave its series holds wherever else it is named."""
    return named(design, f"series|{course.key}", course.title, course.caveat).label


def _panels_by(study: Study, design: Design) -> str:
    if design.figure_kind == "pools":  # one stack would hide another
        return "result" if design.panels == "result" else "course"
    if design.panels != "automatic":
        return design.panels
    is_grid = design.figure_kind == "time" and any(subject.experiment for subject in study.drawn)
    return "treatment" if is_grid else "one"


def _entries_by(panels_by: str, courses: Sequence[Course]) -> str:
    """What tells the series of one panel apart."""
    count = len({course.key for course in courses})
    if panels_by in ("course", "result") or (panels_by != "treatment" and count > _MOST_NAMED):
        return "one"
    has_namesakes = len({(course.treatment, course.model) for course in courses}) < count
    if panels_by == "one" or has_namesakes:
        return "course"
    return "model" if panels_by == "treatment" else "treatment"


def _key(course: Course, by: str) -> str:
    """What the courses that go together have in common."""
    keys = {"course": course.key, "treatment": course.treatment, "model": course.model}
    return f"{course.key}/{course.plot}" if by == "result" else keys.get(by, "")


class Placing:
    """Makes the entries and titles as it places the marks that it was made for."""

    def __init__(self, study: Study, design: Design, traces: Sequence[tuple[Course, Mark]]) -> None:
        courses, items = [course for course, _ in traces], {mark.item for _, mark in traces}
        self._design, self._panels_by = design, _panels_by(study, design)
        self._by = _entries_by(self._panels_by, courses)
        self._names_items = len(items) > len(set(map(axis_key, items)))
        self._names_roles = any(course.role == "validation" for course in courses)
        self._are_many = len({_key(course, self._by) for course in courses}) > 1
        self._turns: dict[tuple[str, str, str], int] = {}
        if not self._names_items:  # a baseline, which is not drawn, keeps its turn
            for course in study.courses:
                self._turn(course, "")
        self.entries: dict[str, Named] = {}
        self.titles: dict[str, Named] = {}

    def _turn(self, course: Course, item: str) -> int:
        role = course.role if self._names_roles and not self._are_many else ""
        return self._turns.setdefault((_key(course, self._by), role, item), len(self._turns))

    def _label(self, course: Course, by: str) -> str:
        title = title_of(course, self._design)
        if by == "model":
            return course.model or "Unknown model"
        if by == "treatment" and course.treatment != course.title:
            return course.treatment
        return title + course.name.removeprefix(course.title) if by == "result" else title

    def _usual_name(self, course: Course, role: str, item: str) -> str:
        if self._by == "course" and not (role or item):
            return course.title
        words = (
            [self._label(course, self._by)] if self._are_many or (self._by == "course" and not item) else []
        )
        name = ": ".join([*words, item_label(item)] if item else words)
        if role:
            return f"{name} ({role})" if name else ROLE_LABELS[role]
        return name or course.model.partition(", 0-")[0] or "Modelled"

    def _entry(self, course: Course, mark: Mark) -> str:
        role, item = course.role if self._names_roles else "", mark.item if self._names_items else ""
        key = "|".join(filter(None, ["series", _key(course, self._by), role, item]))
        shapes = self.entries[key].shapes if key in self.entries else frozenset()
        self.entries[key] = named(
            self._design,
            key,
            self._usual_name(course, role, item),
            course.caveat if self._by in ("course", "treatment") else "",
            shapes=shapes | {mark.shape},
            is_validation=role == "validation",
            turn=self._turn(course, item),
        )
        return key

    def place(self, course: Course, mark: Mark) -> Placed:
        panel, owner = f"panel|{_key(course, self._panels_by)}", self._label(course, "result")
        if self._panels_by != "one":
            self.titles[panel] = named(
                self._design,
                panel,
                self._label(course, self._panels_by),
                "" if self._panels_by == "model" else course.caveat,
            )
        panel_names_it = self._panels_by not in ("one", "model") and not self._are_many
        if panel_names_it and self._design.part(panel).label:
            title = self.titles[panel].label
            owner = title if self._panels_by == "result" else title + course.name.removeprefix(course.title)
        mark = replace(mark, entry=self._entry(course, mark), owner=f"{owner}: {item_label(mark.item)}")
        return Placed(course, mark, panel)
