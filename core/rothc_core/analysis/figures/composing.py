"""Sharing a study's marks out among panels and legend entries."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np

from ...inputs.figure import PER_T_HA, Design
from ...inputs.notices import Kind, Notice, unique
from ...inputs.problems import InputError
from ..experiment.panels import MOST_PANELS, ROLE_LABELS
from ..statistics import goodness_of_fit
from ..study import Course, Study
from .axes import adjusted, axis_key, item_label, time_axis, value_axes, value_limits
from .kinds import KINDS, Traces
from .plan import NOTE, Axis, Mark, Named, Panel, Plan

_MOST_NAMED = 48
_GUIDES: dict[str, Any] = {"one_to_one": "diagonal", "residuals": "zero", "differences": "zero"}
#: A key, and what it is called.
Facet = Callable[[Course], tuple[str, str]]
_FACETS: dict[str, Facet] = {
    "one": lambda course: ("", ""),
    "course": lambda course: (course.key, course.title),
    "treatment": lambda course: (course.treatment, course.treatment),
    "result": lambda course: (f"{course.key}/{course.plot}", course.name),
    "model": lambda course: (course.model, course.model or "Unknown model"),
}


class _Placed(NamedTuple):
    course: Course
    mark: Mark
    panel: str


def _panels_by(study: Study, design: Design) -> str:
    if design.figure_kind == "pools":  # one stack would hide another
        return "result" if design.panels == "result" else "course"
    if design.panels != "automatic":
        return design.panels
    is_grid = design.figure_kind == "time" and any(subject.experiment for subject in study.drawn)
    return "treatment" if is_grid else "one"


def _entries_by(by: str, courses: Sequence[Course]) -> str:
    """What tells the series of one panel apart."""
    keys = {course.key for course in courses}
    if by in ("course", "result") or (by != "treatment" and len(keys) > _MOST_NAMED):
        return "one"
    if by == "one" or len({(course.treatment, course.model) for course in courses}) < len(keys):
        return "course"
    return "model" if by == "treatment" else "treatment"


def _named(design: Design, key: str, usual: str, **more: Any) -> Named:
    said = design.part(key)
    return Named(key, said.label or usual, usual, said.shown, **more)


def _in_units(mark: Mark, design: Design) -> Mark:
    def scaled(values: Any) -> Any:
        return None if values is None else values * design.scale(mark.item)

    edges = mark.edges and (scaled(mark.edges[0]), scaled(mark.edges[1]))
    error = scaled(mark.error) if design.with_errors else None
    return replace(mark, y=scaled(mark.y), across=scaled(mark.across), error=error, edges=edges)


def _place(
    study: Study, traces: Sequence[tuple[Course, Mark]], by: str, design: Design
) -> tuple[list[_Placed], list[Named], list[Named]]:
    """Each mark with its panel and its entry; then the entries, and the panels' titles."""
    courses, items = [course for course, _ in traces], {mark.item for _, mark in traces}
    facet = _FACETS[_entries_by(by, courses)]
    names_items = len(items) > len(set(map(axis_key, items)))
    are_many, has_roles = (
        len(set(map(facet, courses))) > 1,
        any(each.role == "validation" for each in courses),
    )
    in_turn = dict.fromkeys(map(facet, study.courses)) if are_many and not names_items else {}
    turns = {key: number for number, (key, _) in enumerate(in_turn)}
    placed, entries, titles = [], dict[str, Named](), dict[str, Named]()
    for course, mark in traces:
        (key, label), (panel, title) = facet(course), _FACETS[by](course)
        words = [label] if are_many or (facet is _FACETS["course"] and not names_items) else []
        words += [item_label(mark.item)] if names_items else []
        usual, role = ": ".join(words), course.role if has_roles else ""
        if role:
            usual = f"{usual} ({role})" if usual else ROLE_LABELS[role]
        usual = usual or course.model.partition(", 0-")[0] or "Modelled"
        item = mark.item if names_items else ""
        turn = turns.setdefault(f"{key}{item}" if are_many else f"{key}{role}{item}", len(turns))
        key = "|".join(filter(None, ["series", key, role, item]))
        shapes = {mark.shape, *(entries[key].shapes if key in entries else ())}
        entries[key] = _named(
            design, key, usual, shapes=frozenset(shapes), is_validation=role == "validation", turn=turn
        )
        panel = f"panel|{panel}"
        if by != "one":
            titles[panel] = _named(design, panel, title)
        name = course.name
        if facet is _FACETS["course"] or by in ("course", "treatment"):
            renamed = design.part(key if facet is _FACETS["course"] and not names_items else panel).label
            name = renamed + name.removeprefix(course.title) if renamed else name
        owner = f"{name}: {item_label(mark.item)}"
        placed.append(_Placed(course, replace(_in_units(mark, design), entry=key, owner=owner), panel))
    return placed, list(entries.values()), list(titles.values())


def _restacked(placed: Sequence[_Placed]) -> list[Mark]:
    """The marks of a panel, with no gap where a layer of its stack is hidden."""
    marks, base = [], None
    for _, mark, _ in placed:
        if mark.shape == "area":
            bottom = np.zeros(len(mark.y)) if base is None else base
            mark = replace(mark, edges=(bottom, base := bottom + mark.y))
        marks.append(mark)
    return marks


def _statistics(placed: Sequence[_Placed], design: Design, unit: str) -> Iterator[str]:
    """For each model and role in a panel. A no-break space holds each name to its value."""
    groups: dict[tuple[str, str], list[Mark]] = {}
    for course, mark, _ in placed:
        groups.setdefault((course.model, course.role), []).append(mark)
    decimals = (
        2 - round(np.log10(PER_T_HA[design.carbon_unit])) if placed[0].mark.item.endswith("_t_ha") else 1
    )
    has_models = len({model for model, _ in groups}) > 1
    has_roles = any(role == "validation" for _, role in groups)
    for (model, role), marks in groups.items():
        found = goodness_of_fit(
            *(np.concatenate([getattr(mark, name) for mark in marks]).tolist() for name in "yx")
        )
        values = [
            f"n = {found.n}",
            f"bias {found.bias:+z.{decimals}f}",
            f"RMSE {found.rmse:.{decimals}f} {unit}",
        ]
        ratios = [
            f"{name} {value:z.2f}"
            for name, value in (("EF", found.efficiency), ("R²", found.r2))
            if value is not None
        ]
        values += [", ".join(ratios)] if ratios else []
        text = ", ".join(value.replace(" ", "\u00a0").replace("-", "−") for value in values)
        whose = [*([model] if has_models else []), *([ROLE_LABELS[role]] if has_roles and role else [])]
        yield f"{', '.join(whose)}: {text}" if whose else text


def _note(traces: Traces, placed: Sequence[_Placed], design: Design) -> str:
    shapes, words = {mark.shape: mark for _, mark, _ in placed}, []
    if "points" in shapes and design.figure_kind in ("time", "pools", "differences"):
        words.append("Lines are modelled, points measured" if "line" in shapes else "Points are measured")
    if "band" in shapes:
        words.append(f"Shading is the {shapes['band'].meaning}")
    if _projection(placed) is not None:
        words.append("The projection begins at the dotted line")
    return ". ".join(filter(None, [*words, traces.note]))


def _projection(placed: Sequence[_Placed]) -> int | None:
    ends = (each.course.projected_from for each in placed if each.mark.shape != "points")
    return max(filter(None, ends), default=None)


def _letter(number: int) -> str:
    rounds, place = divmod(number, len(ascii_lowercase))
    return f"({ascii_lowercase[place] * (rounds + 1)})"


def _out_of_sight(panels: Sequence[Panel]) -> Iterator[Notice]:
    """Points that count in the statistics but cannot be seen would mislead."""
    hidden = 0
    for panel in panels:
        (left, right), (low, high) = panel.x.limits, panel.y.limits
        for mark in (mark for mark in panel.marks if mark.shape == "points"):
            is_across, is_within = (mark.x >= left) & (mark.x <= right), (mark.y >= low) & (mark.y <= high)
            hidden += int(
                (~(is_across & is_within) if panel.guide == "diagonal" else is_across & ~is_within).sum()
            )
    if hidden:
        yield Kind.MISSING.warning(
            f"The axes' limits hide {hidden} of the points. They still count in the statistics and the CSV."
        )


def compose(study: Study, design: Design) -> Plan:
    if not any(course.series for course in study.courses):
        raise InputError("There is nothing to draw. Add a result, or tick an item that it has.")
    kind, by = design.figure_kind, _panels_by(study, design)
    traces = KINDS[kind](study, design)
    has_lines = kind in ("time", "pools", "differences")
    wanted = [
        each for each in traces.each if design.with_measured or not has_lines or each[1].shape != "points"
    ]
    placed, entries, titles = _place(study, wanted, by, design)
    placed = [each for each in placed if design.part(each.mark.entry).shown and design.part(each.panel).shown]
    named = {each.key: each.label for each in titles}
    cells: dict[tuple[str, str], list[_Placed]] = {}
    for each in placed:
        cells.setdefault((each.panel, axis_key(each.mark.item)), []).append(each)
    if len(cells) > MOST_PANELS:
        raise InputError(
            f"{len(cells)} panels are too many for one figure, which holds {MOST_PANELS}. Choose fewer "
            "panels, or group the plots into treatments.",
            field="panels",
        )
    note = _named(design, NOTE, _note(traces, placed, design))
    baseline = traces.baseline.key if traces.baseline else None
    if not cells:
        return Plan(
            groups=[], entries=entries, titles=titles, note=note, axes=[], baseline=baseline, notices=()
        )
    marks = {cell: _restacked(own) for cell, own in cells.items()}
    depths = {each.course.depth_cm for each in placed}
    depth_cm = depths.pop() if len(depths) == 1 else None
    time = time_axis([each.mark for each in placed], design)
    years, usual_axes = adjusted(time, design).limits, dict[str, Axis]()
    groups, count = list[list[Panel | None]](), 0
    for group in dict.fromkeys(panel for panel, _ in cells):
        groups.append([])
        for key in dict.fromkeys(key for _, key in cells):
            if (own := cells.get((group, key))) is None:
                groups[-1].append(None)
                continue
            alike = [mark for (_, other), each in marks.items() if other == key for mark in each]
            limits = value_limits(alike if design.shared_axes else marks[group, key], kind, years)
            y, x = value_axes(key, alike, design, depth_cm, traces.baseline.title if traces.baseline else "")
            y, x = y._replace(limits=limits), x._replace(limits=limits) if x else time
            usual_axes |= {y.key: y, x.key: x}
            panel = Panel(
                title="" if any(groups[-1]) else named.get(group, ""),
                letter=_letter(count) if design.panel_letters and len(cells) > 1 else "",
                notes=list(_statistics(own, design, y.unit))
                if kind == "one_to_one" and design.with_statistics
                else (),
                x=adjusted(x, design),
                y=adjusted(y, design),
                marks=marks[group, key],
                guide=_GUIDES.get(kind, ""),
                projected_from=_projection(own),
            )
            groups[-1].append(panel)
            count += 1
    plan = Plan(
        groups=groups,
        entries=entries,
        titles=titles,
        note=note,
        axes=list(usual_axes.values()),
        baseline=baseline,
        notices=(),
    )
    return replace(plan, notices=unique([*traces.notices, *_out_of_sight(plan.panels)]))
