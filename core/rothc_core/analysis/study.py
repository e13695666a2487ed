"""A study: the runs that a figure, a report or a workbook is about, whatever they came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from ..inputs.measurements import COMPARED, Measurements
from ..inputs.notices import Notice, of_runs, unique
from ..models.result import Result, detailed_table, model_label, run_title
from ..models.simulation import depth_of
from .experiment.result import ExperimentResult
from .graph import Series
from .items import ITEMS
from .maps.picture import Picture
from .overlays import Overlay
from .statistics import Evaluation, evaluate_all, goodness_of_fit
from .stocks import at_depth


@dataclass(frozen=True, kw_only=True)
class Course:
    """One run over time: a scenario's result, or one plot of an experiment."""

    #: Shared by the plots of one treatment, and by nothing else. Figure files refer to it.
    key: str
    #: What all that share the key are called.
    title: str
    treatment: str
    #: The title of its experiment, and that experiment's name for it.
    experiment: str = ""
    plot: str = ""
    role: str = ""
    #: With its depth.
    model: str = ""
    depth_cm: float | None = None
    #: What ends its title, such as " (out of date)", and must end any other name that it is given.
    caveat: str = ""
    #: Every month and item.
    table: pd.DataFrame
    #: What a time series shows of it.
    series: Sequence[Series]
    evaluations: Sequence[Evaluation] = ()
    #: The end of the record, where a projection follows it.
    projected_from: int | None = None

    @property
    def name(self) -> str:
        return f"{self.title}, plot {self.plot}" if self.plot not in ("", self.treatment) else self.title


class MapSource(NamedTuple):
    #: Figure files refer to it.
    key: str
    picture: Picture
    #: The name of its folder, by which like maps of two runs are told apart.
    origin: str
    caveat: str = ""


@dataclass(frozen=True, kw_only=True)
class Subject:
    """A scenario's result, an experiment or a map."""

    title: str
    courses: Sequence[Course]
    notices: Sequence[Notice] = ()
    #: Gives the run with its scenario, or raises InputError if that would no longer give this result.
    result: Callable[[], Result] | None = None
    measured: Measurements | None = None
    experiment: ExperimentResult | None = None
    map: MapSource | None = None
    #: The key of an experiment's control.
    control: str | None = None
    #: False for one that only an analysis uses, such as its baseline.
    is_drawn: bool = True


@dataclass(frozen=True)
class Study:
    subjects: Sequence[Subject]
    overlay: Overlay = field(default_factory=Overlay)
    description: str = ""

    @property
    def drawn(self) -> list[Subject]:
        return [subject for subject in self.subjects if subject.is_drawn]

    @property
    def title(self) -> str:
        if self.description:
            return self.description
        titles = [subject.title for subject in self.drawn if subject.title not in self.overlay.results]
        if len(titles) == 1:
            return titles[0]
        if self.maps:
            return f"{len(titles)} maps"
        sites = {title.partition(",")[0] for title in titles}  # as in "Hoosfield, unmanured"
        return f"{f'{sites.pop()}: soil' if len(sites) == 1 else 'Soil'} carbon in {len(self.drawn)} runs"

    @property
    def maps(self) -> list[MapSource]:
        return [subject.map for subject in self.drawn if subject.map]

    @cached_property
    def courses(self) -> list[Course]:
        return [course for subject in self.drawn for course in subject.courses]

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        own = of_runs({subject.title: subject.notices for subject in self.subjects})
        said = {notice for subject in self.subjects for notice in subject.notices}
        return unique([*own, *(notice for notice in self.overlay.notices if notice not in said)])

    def treatments(self) -> dict[str, list[Course]]:
        """The courses, by key."""
        found: dict[str, list[Course]] = {}
        for course in self.courses:
            found.setdefault(course.key, []).append(course)
        return found


def series_of(
    title: str,
    table: pd.DataFrame,
    reported: pd.DataFrame,
    items: Sequence[str],
    measured: Measurements | None,
) -> list[Series]:
    """Those of the items that the table has. Monthly inputs and rates are drawn for every month."""
    return [
        Series.of(title, table if ITEMS[item].monthly else reported, item, measured=measured)
        for item in items
        if item in table
    ]


def subject_of_result(
    result: Result,
    key: str,
    measured: Measurements | None = None,
    items: Sequence[str] = ("total_t_ha",),
    *,
    every_month: bool = False,
    title: str = "",
) -> Subject:
    scenario, table = result.scenario, detailed_table(result)
    title, measured = title or run_title(scenario), measured and at_depth(measured, depth_of(scenario))
    course = Course(
        key=key,
        title=title,
        treatment=scenario.title,
        model=model_label(scenario),
        depth_cm=depth_of(scenario),
        table=table,
        series=series_of(title, table, table if every_month else table[result.reported()], items, measured),
        evaluations=evaluate_all(table, measured),
    )
    notices = [*result.notices, *(notice for each in course.evaluations for notice in each.notices)]
    return Subject(title=title, courses=[course], notices=notices, result=lambda: result, measured=measured)


def _evaluation(pairs: pd.DataFrame) -> Evaluation:
    names = {"measured_t_ha": "measured", "measured_error_t_ha": "error", "modelled_t_ha": "modelled"}
    pairs = pairs[["year", "month", *names]].rename(columns=names)
    pairs = pairs.assign(residual=pairs["modelled"] - pairs["measured"])
    return Evaluation("total_t_ha", goodness_of_fit(pairs["modelled"], pairs["measured"]), pairs, ())


def subject_of_experiment(
    result: ExperimentResult, key: str, items: Sequence[str] = ("total_t_ha",), *, every_month: bool = False
) -> Subject:
    experiment, order = result.experiment, result.treatments
    one = result.scenario(result.runs[0].plot.name)
    tables = dict(iter(result.table(monthly=True).groupby("plot")))
    pairs, courses = dict(iter(result.pairs.groupby("plot"))), []
    for plot in sorted(
        (run.plot for run in result.runs), key=lambda plot: (order.index(plot.treatment), plot.role)
    ):
        table = tables[plot.name].drop(columns="plot").reset_index(drop=True)
        used = [*filter(None, [plot.start_point]), *plot.tests]
        measured = replace(result.trial.stocks, points=tuple(used)).measurements(plot.name) if used else None
        course = Course(
            key=f"{key}/{plot.treatment}",
            title=plot.treatment,
            treatment=plot.treatment,
            experiment=result.title,
            plot=plot.name,
            role=plot.role,
            model=model_label(one),
            depth_cm=depth_of(one),
            table=table,
            series=series_of(plot.name, table, table if every_month else table.iloc[::12], items, measured),
            evaluations=[_evaluation(pairs[plot.name])] if plot.name in pairs else (),
            projected_from=plot.years[-1] if experiment.projection else None,
        )
        courses.append(course)
    return Subject(
        title=result.title,
        courses=courses,
        notices=result.notices,
        experiment=result,
        control=f"{key}/{result.control}",
    )


def with_overlay(
    subjects: Sequence[Subject], overlay: Overlay, of: Subject, baseline: Subject | None = None
) -> Study:
    """The runs that an analysis made join the study. Its other series join the subject that it was `of`."""
    by_run: dict[str, list[Series]] = {}
    for series in overlay.series:
        by_run.setdefault(series.run if series.run in overlay.results else "", []).append(series)
    (course,) = of.courses
    joined = replace(of, courses=[replace(course, series=[*course.series, *by_run.pop("", ())])])
    kept = [joined if subject is of else subject for subject in subjects]
    if overlay.alone:
        kept = [replace(subject, is_drawn=False) for subject in kept]
    measured = of.measured if overlay.is_tested else None
    for number, (name, own) in enumerate(by_run.items(), 1):
        made = subject_of_result(overlay.results[name], f"tool {number}", measured, title=name)
        courses = [replace(made.courses[0], series=own)]
        kept.append(replace(made, courses=courses, notices=[each for each in made.notices if each.warning]))
    about = f"“{of.title}”" + (f", with “{baseline.title}” as its baseline" if baseline else "")
    said = replace(
        overlay,
        findings=[f"This analysis is of {about}.", *overlay.findings],
        method=f"A further analysis was made of {about}. {overlay.method}"
        if overlay.method and len(subjects) > 1
        else overlay.method,
    )
    return Study(kept, said, of.title if overlay.alone else "")


def measured_items(courses: Sequence[Course]) -> list[str]:
    """The items to compare with measurements: those that are drawn or, failing that, total carbon."""
    drawn = {series.item for course in courses for series in course.series}
    return [item for item in COMPARED if item in drawn] or ["total_t_ha"]


def mean_table(courses: Sequence[Course]) -> pd.DataFrame:
    """The mean of a treatment's plots, in the months that all of them have."""
    months = pd.concat([course.table for course in courses]).groupby(["year", "month"])
    return months.mean()[months.size() == len(courses)].reset_index()
