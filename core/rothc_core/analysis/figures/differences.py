"""Each result or treatment less its baseline."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...inputs.figure import Design
from ...inputs.glossary import CARBON
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, located, years_text
from ..comparison import compare, unlike_notice
from ..graph import Series
from ..items import SAME_T_HA
from ..study import Course, Study
from .traces import Traces, as_one, mark_of, points_of, replicates

_ITEM = "difference_t_ha"


def _samplings(courses: Sequence[Course]) -> pd.DataFrame:
    """The mean stock at each sampling. Its error is that between the points, or a single point's own."""
    rows = [
        (number, *row)
        for number, course in enumerate(courses)
        for series in course.series
        if series.item == "total_t_ha" and (points := series.points)
        for row in zip(*points, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["plot", "year", "month", "value", "error"], dtype=float)
    months = table.groupby(["year", "month"])
    error = months["value"].sem().where(months.size() > 1, months["error"].first())
    is_whole = months["plot"].nunique() == len(courses)
    return pd.DataFrame({"value": months["value"].mean(), "error": error, "is_whole": is_whole})


def _measured(courses: Sequence[Course], baseline: Sequence[Course]) -> pd.DataFrame:
    both = (
        _samplings(courses).join(_samplings(baseline).add_suffix("_of_baseline"), how="inner").reset_index()
    )
    return both.astype({"year": int, "month": int}).assign(
        measured=both["value"] - both["value_of_baseline"],
        error=np.hypot(both["error"], both["error_of_baseline"]),
        is_whole=(both["is_whole"] & both["is_whole_of_baseline"]).astype(bool),
    )


def _baseline_for(course: Course, study: Study, chosen: str | None) -> list[Course]:
    """The chosen one; else an experiment's own control, or the first result.

    Where that was run under several models, it is the one with this course's model.
    """
    treatments = study.treatments()
    if chosen is not None and chosen not in treatments:
        raise InputError(
            f'The baseline "{chosen}" is not among the results. Choose another; in a figure\'s file, give '
            "the id of its source.",
            field="baseline",
        )
    controls = {each.title: each.control for each in study.drawn if each.control}
    if chosen is None and course.experiment:
        return treatments[controls[course.experiment]]
    results = [key for key, own in treatments.items() if not own[0].experiment]
    first = (
        results[0] if len(results) > 1 or (results and not controls) else next(iter(controls.values()), "")
    )
    baseline = treatments[chosen or first]
    if course.model == baseline[0].model or len({own[0].treatment for own in treatments.values()}) == 1:
        return baseline
    alike = (
        own
        for own in treatments.values()
        if (own[0].treatment, own[0].model) == (baseline[0].treatment, course.model)
    )
    return next(alike, baseline)


def _doubts(course: Course, gain: pd.DataFrame, measured: pd.DataFrame) -> Iterator[Notice]:
    year, gap = gain[["year", _ITEM]].iloc[0]
    if abs(gap) > SAME_T_HA:
        text = f"It already differs from the baseline by {gap:+.2f} {CARBON} at the start, in {year:.0f}."
        yield Kind.MISMATCH.warning(text, "unlike_starts").about(course.name)
    if years := measured["year"][~measured["is_whole"]].tolist():
        text = (
            f"No measured difference is drawn for {years_text(years)}, when only some of the plots were "
            "sampled."
        )
        yield Kind.MISSING.warning(text, "some_plots").about(course.name)


def differences(study: Study, design: Design) -> Traces:
    found, notices, baselines = [], list[Notice](), dict[str, Course]()
    for plots in replicates(study, design):
        course = as_one(plots)
        baseline = _baseline_for(course, study, design.baseline)
        if course.key == baseline[0].key:
            continue
        with located(f"{course.name} against {baseline[0].title}"):
            gain = compare(course.table, as_one(baseline).table).table
        measured, ends = _measured(plots, baseline), [each.projected_from for each in (*plots, *baseline)]
        course = replace(course, role="", projected_from=min(filter(None, ends), default=None))
        found.append((course, mark_of("line", Series.of("", gain, _ITEM))))
        if measured["is_whole"].any():
            found.append((course, points_of(_ITEM, measured[measured["is_whole"]], "measured")))
        notices += [*_doubts(course, gain, measured), *unlike_notice(course.model, baseline[0].model)]
        if len(baseline) > 1:
            notices.append(
                Kind.ASSUMPTION.note(
                    f"The baseline {baseline[0].title} is the mean of its {len(baseline)} plots."
                )
            )
        baselines.setdefault(baseline[0].treatment, baseline[0])
    if not found:
        raise InputError(
            "A difference needs a second result or treatment. Add one, or choose another kind of figure."
        )
    if len(baselines) == 1:
        return Traces(found, notices=notices, baseline=baselines.popitem()[1])
    return Traces(found, f"The baselines are {', '.join(each.title for each in baselines.values())}", notices)
