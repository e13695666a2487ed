"""From a study and a design to a plan."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...inputs.figure import Design
from ...inputs.notices import unique
from ...inputs.problems import InputError
from ..experiment.panels import MOST_PANELS
from ..study import Study
from .axes import adjusted, axis_key, time_axis, value_axes, value_limits
from .kinds import KINDS
from .maps import compose_maps
from .notes import end_of_record, legend_note, out_of_sight, statistics_notes
from .placing import Placed, Placing, named, title_of
from .plan import NOTE, Axis, Mark, Named, Panel, Plan, letter_of

_GUIDES: dict[str, Any] = {"one_to_one": "diagonal", "residuals": "zero", "differences": "zero"}


def _in_units(mark: Mark, design: Design) -> Mark:
    def scaled(values: Any) -> Any:
        return None if values is None else values * design.scale(mark.item)

    edges = mark.edges and (scaled(mark.edges[0]), scaled(mark.edges[1]))
    error = scaled(mark.error) if design.with_errors else None
    return replace(mark, y=scaled(mark.y), across=scaled(mark.across), error=error, edges=edges)


def _stacked(placed: Sequence[Placed]) -> list[Mark]:
    """The marks of a panel, with each layer standing on the one before."""
    marks, top = [], None
    for _, mark, _ in placed:
        if mark.shape == "area":
            base = np.zeros(len(mark.y)) if top is None else top
            top = base + mark.y
            mark = replace(mark, edges=(base, top))
        marks.append(mark)
    return marks


class _Panels:
    """A panel for each title and kind of axis that has marks."""

    def __init__(self, placed: Sequence[Placed], design: Design, baseline: str) -> None:
        self._design, self._baseline = design, baseline
        self._cells: dict[tuple[str, str], list[Placed]] = {}
        for each in placed:
            self._cells.setdefault((each.panel, axis_key(each.mark.item)), []).append(each)
        if len(self._cells) > MOST_PANELS:
            raise InputError(
                f"{len(self._cells)} panels are too many for one figure, which holds {MOST_PANELS}. Choose "
                "fewer panels, or group the plots into treatments.",
                field="panels",
            )
        self._marks = {cell: _stacked(own) for cell, own in self._cells.items()}
        depths = {each.course.depth_cm for each in placed}
        self._depth_cm = depths.pop() if len(depths) == 1 else None
        self._has_roles = any(each.course.role == "validation" for each in placed)
        self._time = time_axis([each.mark for each in placed], design)
        self.usual_axes: dict[str, Axis] = {}

    def _panel(self, group: str, key: str, title: str, letter: str) -> Panel:
        design, own, marks = self._design, self._cells[group, key], self._marks[group, key]
        alike = [mark for (_, other), each in self._marks.items() if other == key for mark in each]
        years = adjusted(self._time, design).limits
        limits = value_limits(alike if design.shared_axes else marks, design.figure_kind, years)
        y, across = value_axes(key, alike, design, self._depth_cm, self._baseline)
        y, x = y._replace(limits=limits), across._replace(limits=limits) if across else self._time
        self.usual_axes |= {y.key: y, x.key: x}
        return Panel(
            title=title,
            letter=letter if design.panel_letters and len(self._cells) > 1 else "",
            notes=list(statistics_notes(own, design, y.unit, has_roles=self._has_roles))
            if across and design.with_statistics
            else (),
            x=adjusted(x, design),
            y=adjusted(y, design),
            marks=marks,
            guide=_GUIDES.get(design.figure_kind, ""),
            projected_from=end_of_record(own),
        )

    def groups(self, titles: Mapping[str, Named]) -> list[list[Panel | None]]:
        groups, count = [], 0
        for group in dict.fromkeys(group for group, _ in self._cells):
            panels, title = list[Panel | None](), titles[group].label if group in titles else ""
            for key in dict.fromkeys(key for _, key in self._cells):
                if (group, key) in self._cells:
                    panels.append(self._panel(group, key, title, letter_of(count)))
                    title, count = "", count + 1
                else:
                    panels.append(None)
            groups.append(panels)
        return groups


def compose(study: Study, design: Design) -> Plan:
    if study.maps:
        return compose_maps(study, design)
    if not any(course.series for course in study.courses):
        raise InputError("There is nothing to draw. Add a result, or tick an item that it has.")
    traces = KINDS[design.figure_kind](study, design)
    keeps_points = design.with_measured or design.figure_kind in ("one_to_one", "residuals")
    wanted = [(course, mark) for course, mark in traces.each if keeps_points or mark.shape != "points"]
    placing = Placing(study, design, wanted)
    placed = [placing.place(course, _in_units(mark, design)) for course, mark in wanted]
    placed = [each for each in placed if design.part(each.mark.entry).shown and design.part(each.panel).shown]
    plan = Plan(
        entries=list(placing.entries.values()),
        titles=list(placing.titles.values()),
        note=named(design, NOTE, legend_note(placed, traces.note)),
        baseline=traces.baseline.key if traces.baseline else None,
    )
    if not placed:
        return plan
    panels = _Panels(placed, design, title_of(traces.baseline, design) if traces.baseline else "its baseline")
    plan = replace(plan, groups=panels.groups(placing.titles), axes=list(panels.usual_axes.values()))
    return replace(plan, notices=unique([*traces.notices, *out_of_sight(plan.panels)]))
