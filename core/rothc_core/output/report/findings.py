"""What a study found, in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...analysis.experiment.result import ExperimentResult
from ...analysis.study import Course, Study
from ...inputs.glossary import CARBON
from ...inputs.problems import counted

_MOST_LISTED = 5
_SAME_T_HA = 0.05


def _course(start: float, end: float) -> str:
    if abs(end - start) < _SAME_T_HA:
        return f"stays at {end:.1f} {CARBON}"
    return f"{'rises' if end > start else 'falls'} from {start:.1f} to {end:.1f} {CARBON}"


def _fit(statistics: Mapping[str, Any]) -> str:
    bias = statistics["bias"]
    side = (
        "neither high nor low"
        if abs(bias) < _SAME_T_HA
        else f"{abs(bias):.1f} {CARBON} too {'high' if bias > 0 else 'low'}"
    )
    return f"the model is {side} on average, with a typical error (RMSE) of {statistics['rmse']:.1f} {CARBON}"


def _of_result(course: Course) -> str:
    first, last = course.table.iloc[0], course.table.iloc[-1]
    carbon = f"soil carbon in the top {course.depth_cm:g} cm" if course.depth_cm else "soil carbon"
    if years := last["year"] - first["year"]:
        rate = f"{(last['total_t_ha'] - first['total_t_ha']) / years:+z.2f}".replace("-", "−")
        text = (
            f"{course.title}: {carbon} {_course(first['total_t_ha'], last['total_t_ha'])} between "
            f"{first['year']:.0f} and {last['year']:.0f} "
            f"({rate} a year)."
        )
    else:
        text = f"{course.title}: {carbon} is {last['total_t_ha']:.1f} {CARBON} in {last['year']:.0f}."
    for each in course.evaluations:
        if each.item == "total_t_ha" and each.statistics.n:
            text += f" Against {counted(each.statistics.n, 'measurement')}, {_fit(vars(each.statistics))}."
    return text


def _gap(results: Sequence[Course]) -> Iterator[str]:
    """Between the highest and the lowest, if they end in the same year and are for the same depth."""
    ends = [(each.table["total_t_ha"].iloc[-1], each.title) for each in results]
    alike = {(each.model, each.table["year"].iloc[-1]) for each in results}
    if len(ends) > 1 and len(alike) == 1 and (gap := max(ends)[0] - min(ends)[0]) >= _SAME_T_HA:
        yield f"By {alike.pop()[1]}, “{max(ends)[1]}” holds {gap:.1f} {CARBON} more than “{min(ends)[1]}”."


def _of_experiment(result: ExperimentResult) -> Iterator[str]:
    rows, control = result.changes().to_numpy().tolist(), f"under {result.control}"
    if len(rows) > _MOST_LISTED:
        yield f"Of the {len(rows)} treatments, these end lowest and highest. The tables have all."
        rows = [extreme(rows, key=lambda row: row[4]) for extreme in (min, max)]
    for name, _, start, year, end, over, *later in rows:
        when = year if year.lstrip("-").isdecimal() else f"the ends of its plots' records ({year})"
        text = f"{name}: modelled soil carbon {_course(start, end)} by {when}"
        if name != result.control and over is not None:
            text += f", which is {abs(over):.1f} {'more' if over >= 0 else 'less'} than {control}"
        yield f"{text}. It is projected to be {later[1]:.1f} in {later[0]}." if later else f"{text}."
    totals = result.summary()
    counts = {group: counted(each["n"], "sampling") for group, each in totals.items()}
    if result.fitted:
        yield f"On the {counts['calibration']} that it was fitted to, {_fit(totals['calibration'])}."
        if totals["validation"]["n"]:
            yield f"On {counts['validation']} that the fit did not see, {_fit(totals['validation'])}."
            if entered := result.uncalibrated:
                before, after = entered.summary()["validation"]["rmse"], totals["validation"]["rmse"]
                verdict = ", so calibration made those predictions worse" if after > before else ""
                yield f"Before calibration, that error was {before:.1f} {CARBON}{verdict}."
        else:
            yield "No plot was kept out of the fit to validate it."
        if left_out := result.fitted.left_out.get(""):
            yield f"Over all the treatments, each left out of the fit in turn, {_fit(left_out)}."
    elif totals["all"]["n"]:
        yield f"Nothing was fitted. Against {counts['all']}, {_fit(totals['all'])}."


def findings_of(study: Study) -> list[str]:
    """Those of a further analysis come first, since that is what was last asked."""
    found = list(study.overlay.findings)
    results = [subject.courses[0] for subject in study.drawn if not subject.experiment]
    if len(results) > _MOST_LISTED:
        found.append(
            f"Of the {len(results)} results, these end lowest and highest. The table of stocks has them all."
        )
        results = [
            extreme(results, key=lambda each: each.table["total_t_ha"].iloc[-1]) for extreme in (min, max)
        ]
    found += [*map(_of_result, results), *(() if study.overlay.findings else _gap(results))]
    for subject in study.drawn:
        if subject.experiment:
            lead = f"{subject.title}. " if len(study.drawn) > 1 else ""
            found += [lead + line for line in _of_experiment(subject.experiment)]
    return found
