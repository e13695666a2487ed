"""The marks that each kind of figure makes of a study, in the program's own units."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import pandas as pd

from ...inputs.figure import Design
from ...inputs.problems import InputError
from ..graph import Series, pools_to_stack
from ..items import POOL_ITEMS, POOLS_OF_TOTAL
from ..study import Course, Study, measured_items
from .differences import differences
from .plan import Mark
from .traces import Traces, as_one, mark_of, points_of, replicates


def _over_time(series: Sequence[Series]) -> Iterator[Mark]:
    for each in series:
        if each.band:
            yield mark_of("band", each, each.band_label, edges=each.band)
        if not each.band or all(other.band for other in series if other.item == each.item):
            yield mark_of("line", each)
        if points := each.points:
            year, month, value, error = points
            yield Mark(
                shape="points",
                item=each.item,
                meaning="measured",
                year=year,
                month=month,
                y=value,
                error=error,
            )


def time_series(study: Study, design: Design) -> Traces:
    return Traces([(course, mark) for course in study.courses for mark in _over_time(course.series)])


def stacked_pools(study: Study, design: Design) -> Traces:
    found, has_means = list[tuple[Course, Mark]](), False
    for plots in replicates(study, design):
        course, has_means = as_one(plots), has_means or len(plots) > 1
        table, items = course.table, [series.item for series in course.series]
        if all((series.month == 12).all() for series in course.series):
            table = table[table["month"] == 12]
        pools = pools_to_stack(items, table.columns)
        # The slowest lowest. They get their edges once it is known which are shown.
        for pool in reversed(pools):
            found.append((replace(course, role=""), mark_of("area", Series.of("", table, pool))))
        is_whole = pools == [pool for pool in POOLS_OF_TOTAL if pool in table]
        for plot in plots:
            for mark in _over_time([series for series in plot.series if series.item not in POOL_ITEMS]):
                is_top_of_stack = pools and is_whole and (mark.item, mark.shape) == ("total_t_ha", "line")
                if not is_top_of_stack:
                    found.append((replace(plot, role=""), mark))
    if not any(mark.shape == "area" for _, mark in found):
        raise InputError("These results have no pools to stack. Choose another kind of figure.")
    return Traces(found, "Pools are means of plots" if has_means else "")


def _paired(study: Study, make: Callable[[str, pd.DataFrame], Mark]) -> list[tuple[Course, Mark]]:
    items = measured_items(study.courses)
    found = [
        (course, make(each.item, each.pairs))
        for course in study.courses
        for each in course.evaluations
        if each.item in items and len(each.pairs)
    ]
    if not found:
        raise InputError(
            "No measurement lies within these runs, apart from any that set a start. Add measurements, "
            "or choose another kind of figure."
        )
    return found


def one_to_one(study: Study, design: Design) -> Traces:
    found = _paired(
        study, lambda item, pairs: points_of(item, pairs, "modelled", across=pairs["measured"].to_numpy())
    )
    return Traces(found, "The dashed line is 1:1")


def residuals(study: Study, design: Design) -> Traces:
    return Traces(_paired(study, lambda item, pairs: points_of(item, pairs, "residual")))


KINDS: dict[str, Callable[[Study, Design], Traces]] = {
    "time": time_series,
    "pools": stacked_pools,
    "one_to_one": one_to_one,
    "residuals": residuals,
    "differences": differences,
}
