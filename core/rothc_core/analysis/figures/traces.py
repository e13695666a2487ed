"""What the kinds of figure share in making marks of a study."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from ...inputs.figure import Design
from ...inputs.notices import Notice
from ...inputs.problems import InputError
from ..graph import Series
from ..study import Course, Study, mean_table
from .plan import Mark


class Traces(NamedTuple):
    each: Sequence[tuple[Course, Mark]]
    #: What the legend says of them.
    note: str = ""
    notices: Sequence[Notice] = ()
    baseline: Course | None = None


def mark_of(shape: Any, series: Series, meaning: str = "modelled", **more: Any) -> Mark:
    return Mark(
        shape=shape,
        item=series.item,
        meaning=meaning,
        year=series.year,
        month=series.month,
        y=series.value,
        **more,
    )


def points_of(item: str, pairs: pd.DataFrame, column: str, **more: Any) -> Mark:
    year, month, y, error = (pairs[name].to_numpy() for name in ("year", "month", column, "error"))
    return Mark(shape="points", item=item, meaning=column, year=year, month=month, y=y, error=error, **more)


def as_one(courses: Sequence[Course]) -> Course:
    """A treatment's plots as their mean, with the points of them all."""
    if len(courses) == 1:
        return courses[0]
    table = mean_table(courses)
    if table.empty:
        raise InputError(
            f"The plots of {courses[0].title} share no year, so they have no mean. Choose a panel for each "
            "plot."
        )
    return replace(
        courses[0],
        plot="",
        role="",
        table=table,
        projected_from=min(filter(None, (each.projected_from for each in courses)), default=None),
    )


def replicates(study: Study, design: Design) -> list[list[Course]]:
    treatments = list(study.treatments().values())
    return [[course] for own in treatments for course in own] if design.panels == "result" else treatments
