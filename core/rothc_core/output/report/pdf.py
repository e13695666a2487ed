"""The typeset report on a study: the finding, then figures, tables, doubts, methods and the inputs."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

from ..._version import __version__
from ...analysis.experiment.panels import MOST_PANELS
from ...analysis.figures.composing import compose
from ...analysis.figures.placing import title_of
from ...analysis.figures.plan import Plan
from ...analysis.frames import frame_of
from ...analysis.items import ITEMS, POOL_ITEMS
from ...analysis.study import Study, measured_items
from ...formats.files import PathLike, save_bytes
from ...inputs.figure import Design
from ...inputs.glossary import CARBON, MONTHS
from ...inputs.notices import Kind, Notice, of_runs, unique
from ...inputs.problems import counted
from ...models.progress import Progress
from ...models.result import Result
from ..figure.looks import OF_LAYOUT
from ..figure.saving import NO_FONT, Drawn, render
from .findings import findings_of
from .inputs import inputs_of
from .methods.paragraph import methods_of
from .results import Table, fitted_tables, measured_table, statistics_tables, stock_tables

if TYPE_CHECKING:
    from .pages import Pages

_MOST_ROWS = 6000
_HALF_PAGE_MM = 112
_CAPTIONS = {
    "time": "The runs over time",
    "pools": "Modelled carbon in each pool",
    "one_to_one": "Modelled against measured values",
    "residuals": "Modelled minus measured values",
    "differences": "Carbon gained or lost relative to the baseline",
}


def _designs(study: Study, first: Design, width_mm: float) -> list[Design]:
    """The figure that was asked for, at the page's size, and then those that a reader would miss."""
    is_grid = any(subject.experiment for subject in study.drawn) and len(study.treatments()) <= MOST_PANELS
    usual = Design(
        panels="automatic" if is_grid else "one",
        parts=first.parts,
        monochrome=first.monochrome,
        carbon_unit=first.carbon_unit,
        font=first.font,
    )
    if first.panels == "automatic" and first.figure_kind == "time":
        first = replace(first, panels=usual.panels)
    designs = [replace(first, height_mm=None, font_size_pt=8, line_width_pt=1), usual]
    if any(
        len(each.pairs)
        for course in study.courses
        for each in course.evaluations
        if each.item in measured_items(study.courses)
    ):
        designs.append(replace(usual, figure_kind="one_to_one", panels="one"))
    if is_grid and len(study.treatments()) > 1:
        designs.append(replace(usual, figure_kind="differences", panels="one"))
    by_kind: dict[str, Design] = {}
    for design in designs:
        is_square = design.figure_kind == "one_to_one" and design.panels in ("one", "automatic")
        by_kind.setdefault(design.figure_kind, replace(design, width_mm=110 if is_square else width_mm))
    return list(by_kind.values())


def _caption(study: Study, design: Design, plan: Plan) -> str:
    text = _CAPTIONS[design.figure_kind]
    if plan.baseline:
        text += f", {title_of(study.treatments()[plan.baseline][0], design)}"
    errors = (mark.error for panel in plan.panels for mark in panel.marks if mark.error is not None)
    if any(pd.notna(each).any() for each in errors):
        is_of_samples = all(subject.experiment for subject in study.drawn)
        text += (
            ". Bars are standard errors"
            if is_of_samples
            else ". Bars are the errors given with the measurements"
        )
    return f"{text}."


def _parts(study: Study) -> list[Study]:
    """Each experiment has figures of its own, and all other runs share theirs."""
    others = [subject for subject in study.drawn if not subject.experiment]
    parts = [Study([subject]) for subject in study.drawn if subject.experiment]
    return [*parts, replace(study, subjects=others, description="")] if others else parts


def _figure(study: Study, design: Design, whose: str = "") -> tuple[Drawn, str]:
    plan = compose(study, design)
    drawn, caption = render(plan, design, ".pdf"), _caption(study, design, plan)
    if _HALF_PAGE_MM < drawn.height_mm < 1.35 * _HALF_PAGE_MM and len(plan.panels) <= 6:
        drawn = render(plan, replace(design, height_mm=_HALF_PAGE_MM), ".pdf")
    return drawn, f"{whose}: {caption[0].lower()}{caption[1:]}" if whose else caption


def _figures(study: Study, first: Design, width_mm: float) -> list[tuple[Drawn, str]]:
    if len(parts := _parts(study)) == 1:
        return [_figure(study, design) for design in _designs(study, first, width_mm)]
    own = [] if first == Design() else [_figure(study, _designs(study, first, width_mm)[0])]
    return own + [
        _figure(part, design, part.title) for part in parts for design in _designs(part, Design(), width_mm)
    ]


def _months_across(table: Table) -> Iterator[Table]:
    """One year as a row for each quantity, and many years as a table for each."""
    frame, months = table.frame, {number: name[:3] for number, name in enumerate(MONTHS, 1)}
    if frame.columns[0] == "Month":
        yield table._replace(frame=frame.set_index("Month").T.rename(columns=months).reset_index(names=""))
    elif list(frame.columns[:2]) == ["Year", "Month"] and table.title.startswith("Weather"):
        for number, name in enumerate(frame.columns[2:]):
            years = frame.pivot(index="Year", columns="Month", values=name).rename(columns=months)
            yield Table(f"{table.title}. {name}", years.reset_index(), () if number else table.notes, 2)
    else:
        yield table


def _states(study: Study) -> Iterator[Table]:
    """Each result's pools at its start and end; then all totals, year by year."""
    totals = {}
    for subject in study.subjects:
        for course in subject.courses:
            table = course.table
            totals[course.name] = table[table["month"] == 12].set_index("year")["total_t_ha"]
            if not subject.experiment:
                items = [name for name in (*POOL_ITEMS, "total_t_ha", "delta14c_permil") if name in table]
                rows = (
                    [int(row["year"]), *row[items]]
                    for _, row in table.iloc[sorted({0, len(table) - 1})].iterrows()
                )
                headings = ("Year", *(ITEMS[name].heading for name in items))
                yield Table(
                    f"Pools at the start and end: {course.title}", frame_of(rows, headings), decimals=4
                )
    yearly = pd.DataFrame(totals).rename_axis("Year").reset_index(allow_duplicates=True)
    yield Table(f"Modelled total carbon in each December ({CARBON})", yearly, decimals=2)


def _without_repeats(table: Table) -> Table:
    """A column of words that is the same in every row moves to the caption."""
    frame = table.frame.dropna(axis=1, how="all")
    same = [
        name
        for name in frame
        if isinstance(frame[name].iloc[0], str) and frame[name].nunique(dropna=False) == 1
    ]
    said = [f"{name}: {frame[name].iloc[0]}" for name in same if frame[name].iloc[0]]
    return table._replace(frame=frame.drop(columns=same), notes=[*said, *table.notes])


def _appendix(study: Study, pages: Pages, notices: list[Notice]) -> None:
    inputs = [part for table in inputs_of(study).in_print() for part in _months_across(table)]
    results = list(_states(study))
    if not (measured := measured_table(study)).empty:
        note = "Those with no modelled value are not in the statistics."
        results.insert(0, _without_repeats(Table("Measurements", measured, [note], 2)))
    for title, tables in (("Appendix: inputs", inputs), ("Appendix: measurements and results", results)):
        pages.heading(title, new_page=tables is inputs)
        for subject in study.subjects if tables is inputs else ():
            if not (subject.result or subject.experiment):
                pages.say("body", f"{subject.title} does not record its inputs.")
        for table in tables:
            if len(table.frame) <= _MOST_ROWS and table.frame.size <= 20 * _MOST_ROWS:
                pages.tables([table], "A")
            else:
                text = (
                    f"{table.title}: its {len(table.frame):,} rows are too many to print. The "
                    "workbook has them."
                )
                pages.say("body", text)
                notices.append(Kind.MISSING.warning(text))


def _starts(result: Result) -> list[Notice]:
    """What every run assumes, though no screen needs to say it."""
    said = [Kind.ASSUMPTION.note(f"Start: {result.start_method}.", "start")]
    if not result.scenario.century and all(
        each.weather.first_year is None for each in result.scenario.periods
    ):
        said.append(
            Kind.ASSUMPTION.note("The same twelve months of weather repeat, with no dry or wet years.")
        )
    return said


def write_report(
    study: Study,
    path: PathLike,
    design: Design | None = None,
    progress: Progress = lambda fraction: None,
) -> list[Notice]:
    """`design` is that of its first figure. Returns what to know about the report itself."""
    from .pages import WIDTH_MM, Pages

    methods, pages = methods_of(study), Pages(study.title)
    figures = _figures(study, design or Design(), WIDTH_MM)
    progress(0.3)
    of_figures = [notice for drawn, _ in figures for notice in drawn.notices]
    of_numbers = [each for each in of_figures if each.topic != OF_LAYOUT and each != NO_FONT]
    starts = {each.title: _starts(each.result()) for each in study.subjects if each.result}
    notices = unique([*study.notices, *of_runs(starts), *of_numbers])
    pages.say("title", "", study.title)
    pages.say("under title", f"Written with RothC Desktop {__version__}, {datetime.date.today().isoformat()}")
    pages.heading("What the model shows")
    for finding in findings_of(study):
        pages.say("finding", finding)
    if count := sum(notice.warning for notice in notices):
        pages.say(
            "finding",
            "See “Assumptions and warnings”.",
            f"These results come with {counted(count, 'warning')}.",
        )
    pages.heading("Figures")
    for drawn, caption in figures:
        pages.figure(drawn, caption)
    pages.heading("Tables")
    pages.tables([*stock_tables(study), *statistics_tables(study), *fitted_tables(study)])
    pages.heading("Assumptions and warnings")
    for notice in notices:
        pages.say("item", notice.text, "Warning." if notice.warning else "")
    pages.say(
        "item",
        "These are a model's estimates. They are no more certain than its inputs, and do not replace soil "
        "samples.",
    )
    pages.heading("Methods")
    pages.say("body", methods.paragraph)
    if methods.references:
        pages.heading("References")
    for reference in methods.references:
        pages.say("reference", reference)
    own = [NO_FONT] if NO_FONT in of_figures else []
    _appendix(study, pages, own)
    progress(0.6)
    save_bytes(path, pages.content())
    return list(unique([*own, *([NO_FONT] if pages.lacks_a_font else [])]))
