"""What a figure says in words about its marks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ...inputs.figure import Design
from ...inputs.notices import Kind, Notice
from ..experiment.panels import ROLE_LABELS
from ..statistics import goodness_of_fit
from .placing import Placed, title_of
from .plan import Mark, Panel


def _statistics_text(marks: Sequence[Mark], decimals: int, unit: str) -> str:
    """No-break spaces hold each name to its value."""
    found = goodness_of_fit([y for mark in marks for y in mark.y], [x for mark in marks for x in mark.x])
    parts = [f"n = {found.n}", f"bias {found.bias:+z.{decimals}f}", f"RMSE {found.rmse:.{decimals}f} {unit}"]
    ratios = {"EF": found.efficiency, "R²": found.r2}
    parts.append(", ".join(f"{name} {value:z.2f}" for name, value in ratios.items() if value is not None))
    return ", ".join(part.replace(" ", "\u00a0").replace("-", "−") for part in parts if part)


def _shares_points(placed: Sequence[Placed]) -> bool:
    """Whether two results are tested against the very same measurements, which must not count twice."""
    keys: dict[bytes, set[str]] = {}
    for course, mark, _ in placed:
        keys.setdefault(mark.year.tobytes() + mark.x.tobytes(), set()).add(course.key)
    return any(len(each) > 1 for each in keys.values())


def statistics_notes(
    placed: Sequence[Placed], design: Design, unit: str, *, has_roles: bool
) -> Iterator[str]:
    """For a panel of modelled against measured. Experiments, models and roles are never pooled."""
    results = [each for each in placed if not each.course.experiment]
    are_apart = len(results) == 1 or _shares_points(results)
    groups: dict[tuple[str, str, str], list[Mark]] = {}
    for course, mark, _ in placed:
        whose = course.experiment or (title_of(course, design) if are_apart else "Scenarios")
        groups.setdefault((whose, course.model, course.role), []).append(mark)
    decimals = 2 - round(math.log10(design.scale(placed[0].mark.item)))
    has_names = len({key[0] for key in groups}) > 1
    has_models = len({key[:2] for key in groups}) > len({key[0] for key in groups})
    for (whose, model, role), marks in groups.items():
        names = [
            whose if has_names else "",
            model if has_models else "",
            ROLE_LABELS.get(role, "") if has_roles else "",
        ]
        text = _statistics_text(marks, decimals, unit)
        yield f"{', '.join(filter(None, names))}: {text}" if any(names) else text


def _ends(placed: Sequence[Placed]) -> set[int]:
    return set(filter(None, (each.course.projected_from for each in placed if each.mark.shape != "points")))


def end_of_record(placed: Sequence[Placed]) -> int | None:
    """The year after which any of it is a projection, if there is one."""
    return min(_ends(placed), default=None)


def legend_note(placed: Sequence[Placed], of_kind: str) -> str:
    shapes, words = {mark.shape: mark for _, mark, _ in placed}, []
    if "points" in shapes and len(shapes) > 1:
        words.append("Lines are modelled, points measured" if "line" in shapes else "Points are measured")
    if "band" in shapes:
        words.append(f"Shading is the {shapes['band'].meaning}")
    if ends := _ends(placed):
        words.append(f"The {'first ' if len(ends) > 1 else ''}projection begins at the dotted line")
    return ". ".join(filter(None, [*words, of_kind]))


def out_of_sight(panels: Sequence[Panel]) -> Iterator[Notice]:
    """Points that are counted but cannot be seen would mislead. Years that are left out are plain to see."""
    hidden = 0
    for panel in panels:
        (left, right), (low, high) = panel.x.limits, panel.y.limits
        for mark in (mark for mark in panel.marks if mark.shape == "points"):
            is_across, is_within = (mark.x >= left) & (mark.x <= right), (mark.y >= low) & (mark.y <= high)
            is_hidden = is_across & ~is_within if mark.across is None else ~(is_across & is_within)
            hidden += int(is_hidden.sum())
    if hidden:
        yield Kind.MISSING.warning(
            f"The axes' limits hide {hidden} of the points. They still count in the statistics and the CSV."
        )
