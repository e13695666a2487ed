"""The marks that each kind of figure makes of a study, in the program's own units."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...inputs.figure import Design
from ...inputs.glossary import CARBON
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ..comparison import compare, unlike_notice
from ..graph import Graph, Series, pools_to_stack
from ..items import POOL_ITEMS, POOLS_OF_TOTAL, SAME_T_HA
from ..study import Course, Study, mean_table, measured_items
from .plan import Mark


class Traces(NamedTuple):
    each: Sequence[tuple[Course, Mark]]
    #: What the legend says of them.
    note: str = ""
    notices: Sequence[Notice] = ()
    baseline: Course | None = None


def _mark(shape: Any, series: Series, meaning: str = "modelled", **more: Any) -> Mark:
    return Mark(
        shape=shape,
        item=series.item,
        meaning=meaning,
        year=series.year,
        month=series.month,
        y=series.value,
        **more,
    )


def _over_time(series: Sequence[Series]) -> Iterator[Mark]:
    for each in series:
        if each.band:
            yield _mark("band", each, each.band_label, edges=each.band)
        if not each.band or all(other.band for other in series if other.item == each.item):
            yield _mark("line", each)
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


def _as_one(courses: Sequence[Course]) -> Course:
    """A treatment's plots as their mean, with the points of them all."""
    if len(courses) == 1:
        return courses[0]
    table = mean_table(courses)
    if table.empty:
        raise InputError(
            f"The plots of {courses[0].title} share no year, so they have no mean. Choose a panel for each "
            "plot."
        )
    return replace(courses[0], plot="", role="", table=table)


def _replicates(study: Study, design: Design) -> list[list[Course]]:
    treatments = list(study.treatments().values())
    return [[course] for own in treatments for course in own] if design.panels == "result" else treatments


def stacked_pools(study: Study, design: Design) -> Traces:
    found, has_means = list[tuple[Course, Mark]](), False
    for plots in _replicates(study, design):
        course, has_means = _as_one(plots), has_means or len(plots) > 1
        table, items = course.table, [series.item for series in course.series]
        if all((series.month == 12).all() for series in course.series):
            table = table[table["month"] == 12]
        pools = pools_to_stack(items, table.columns)
        for series, base, top in Graph(stacked=True).layers([Series.of("", table, pool) for pool in pools]):
            found.append((replace(course, role=""), _mark("area", series, edges=(base, top))))
        is_whole = pools == [pool for pool in POOLS_OF_TOTAL if pool in table]
        for plot in plots:
            for mark in _over_time([series for series in plot.series if series.item not in POOL_ITEMS]):
                if not (pools and is_whole and (mark.item, mark.shape) == ("total_t_ha", "line")):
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
            "No measurement lies within these runs, apart from any that set a start. Add measured points, "
            "or choose another kind of figure."
        )
    return found


def _points(item: str, pairs: pd.DataFrame, column: str, **more: Any) -> Mark:
    year, month, y, error = (pairs[name].to_numpy() for name in ("year", "month", column, "error"))
    return Mark(shape="points", item=item, meaning=column, year=year, month=month, y=y, error=error, **more)


def one_to_one(study: Study, design: Design) -> Traces:
    found = _paired(
        study, lambda item, pairs: _points(item, pairs, "modelled", across=pairs["measured"].to_numpy())
    )
    return Traces(found, "The dashed line is 1:1")


def residuals(study: Study, design: Design) -> Traces:
    return Traces(_paired(study, lambda item, pairs: _points(item, pairs, "residual")))


def _samplings(courses: Sequence[Course]) -> pd.DataFrame:
    """The mean stock at each sampling. Its error is that between the points, or a single point's own."""
    found = [series.points for course in courses for series in course.series if series.item == "total_t_ha"]
    rows = [row for points in filter(None, found) for row in zip(*points, strict=True)]
    table = pd.DataFrame(rows, columns=["year", "month", "value", "error"], dtype=float)
    months = table.groupby(["year", "month"])
    error = months["value"].sem().where(months.size() > 1, months["error"].first())
    return pd.DataFrame({"value": months["value"].mean(), "error": error})


def _measured_difference(courses: Sequence[Course], baseline: Sequence[Course]) -> Iterator[Mark]:
    both = (
        _samplings(courses).join(_samplings(baseline).add_suffix("_of_baseline"), how="inner").reset_index()
    )
    if len(both):
        pairs = both.assign(
            measured=both["value"] - both["value_of_baseline"],
            error=np.hypot(both["error"], both["error_of_baseline"]),
        )
        yield _points("difference_t_ha", pairs.astype({"year": int, "month": int}), "measured")


def baseline_of(study: Study, chosen: str | None = None) -> str:
    """The key of the chosen baseline; else of an experiment's control, or of the first result."""
    treatments = study.treatments()
    if chosen is not None and chosen not in treatments:
        raise InputError("The baseline is no longer among the results. Choose another.", field="baseline")
    return chosen or next((each.control for each in study.drawn if each.control), next(iter(treatments)))


def differences(study: Study, design: Design) -> Traces:
    """Where the baseline was run under several models, each result is set against its own model's."""
    treatments = study.treatments()
    chosen = treatments[baseline_of(study, design.baseline)]
    baselines = {own[0].model: own for own in treatments.values() if own[0].treatment == chosen[0].treatment}
    if len({own[0].treatment for own in treatments.values()}) == 1:
        baselines = {}
    baselines[chosen[0].model] = chosen
    found, notices = list[tuple[Course, Mark]](), list[Notice]()
    for plots in _replicates(study, design):
        course = _as_one(plots)
        baseline = baselines.get(course.model, chosen)
        if course.key != baseline[0].key:
            gain = compare(course.table, _as_one(baseline).table)
            marks = [
                _mark("line", Series.of("", gain.table, "difference_t_ha")),
                *_measured_difference(plots, baseline),
            ]
            found += [(replace(course, role=""), mark) for mark in marks]
            year, gap = gain.table[["year", "difference_t_ha"]].iloc[0]
            if abs(gap) > SAME_T_HA:
                text = (
                    f"It already differs from the baseline by {gap:+.2f} {CARBON} at the start, in "
                    f"{year:.0f}."
                )
                notices.append(Kind.MISMATCH.warning(text, "unlike_starts").about(course.name))
            notices += unlike_notice(course.model, baseline[0].model)
    if not found:
        raise InputError(
            "A difference needs a second result or treatment. Add one, or choose another kind of figure."
        )
    if len(chosen) > 1:
        notices.append(
            Kind.ASSUMPTION.note(f"The baseline is the mean of the {len(chosen)} plots of {chosen[0].title}.")
        )
    return Traces(found, notices=notices, baseline=chosen[0])


KINDS: dict[str, Callable[[Study, Design], Traces]] = {
    "time": time_series,
    "pools": stacked_pools,
    "one_to_one": one_to_one,
    "residuals": residuals,
    "differences": differences,
}
