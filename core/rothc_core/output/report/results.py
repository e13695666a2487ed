"""A study's results as tables, for the report and the workbook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import pandas as pd

from ...analysis.experiment.panels import shown_statistics
from ...analysis.experiment.statistics import HEADINGS, ROLES
from ...analysis.frames import frame_of
from ...analysis.items import ITEMS
from ...analysis.statistics import DEFINITIONS, statistics_frame
from ...analysis.study import Course, Study, Subject
from ...inputs.glossary import CARBON
from ...inputs.measurements import COMPARED, Measurements


class Table(NamedTuple):
    title: str
    frame: pd.DataFrame
    #: What is said under the title.
    notes: Sequence[str] = ()
    #: For print; None keeps six significant figures.
    decimals: int | None = None


def _results(study: Study) -> list[Course]:
    """The subject of a comparison of models is there again under its model's name, and is left out."""
    again = [each.scenario for each in study.overlay.results.values()]
    return [
        subject.courses[0]
        for subject in study.subjects
        if not subject.experiment
        and (subject.is_drawn or not (subject.result and subject.result().scenario in again))
    ]


def _of(study: Study, subject: Subject, title: str) -> str:
    return f"{title}: {subject.title}" if len(study.subjects) > 1 else title


def stock_tables(study: Study) -> Iterator[Table]:
    rows = []
    for course in _results(study):
        (first, start), (last, end) = course.table[["year", "total_t_ha"]].iloc[[0, -1]].to_numpy().tolist()
        rate = (end - start) / (last - first) if last > first else None
        rows.append([course.title, course.model, int(first), int(last), start, end, end - start, rate])
    if rows:
        stocks = (f"{name} ({CARBON})" for name in ("Start", "End", "Change", "Change a year"))
        yield Table("Modelled stocks", frame_of(rows, ("Result", "Model", "From", "To", *stocks)), decimals=2)
    for subject in study.subjects:
        if result := subject.experiment:
            note = (
                f"Means of each treatment's plots in December, by {subject.courses[0].model}. The control "
                f"is {result.control}."
            )
            yield Table(_of(study, subject, "Modelled stocks"), result.changes(), [note], 2)


def statistics_tables(study: Study) -> Iterator[Table]:
    meanings = "P is modelled and O measured. " + " ".join(
        f"{name}: {DEFINITIONS[name]}." for name in ("Bias", "RMSE", "EF")
    )
    named = [
        (course.title, each) for course in _results(study) for each in course.evaluations if each.statistics.n
    ]
    if named:
        yield Table("Fit to the measurements", statistics_frame(named), [meanings], 2)
    for subject in study.subjects:
        if (result := subject.experiment) and result.pair_rows:
            table = shown_statistics(result)
            if entered := result.uncalibrated:
                before = entered.named_statistics().iloc[: len(ROLES)]
                table = pd.concat(
                    [table, before.assign(name=before["name"] + ", before the fit")], ignore_index=True
                )
            table = table[table["n"] != 0].dropna(axis=1, how="all").rename(columns=HEADINGS | {"name": "Of"})
            notes = [f"{meanings} Differences are a treatment's from {result.control}."]
            yield Table(_of(study, subject, "Fit to the samples"), table, notes, 2)


def fitted_tables(study: Study) -> Iterator[Table]:
    note = (
        "A factor multiplies the recorded numbers. Standard errors assume independent errors and a correct "
        "model."
    )
    for subject in study.subjects:
        if (result := subject.experiment) and result.fitted:
            yield Table(_of(study, subject, "Fitted values"), result.estimates(), [note], 4)
            if not (folds := result.folds()).empty:
                yield Table(_of(study, subject, "Values fitted without each treatment"), folds, decimals=4)
    for title, table in study.overlay.tables.items():
        yield Table(title, table, decimals=3)


def _whose(subject: Subject, course: Course) -> dict[str, str]:
    if subject.experiment:
        return {
            "Result": subject.title,
            "Treatment": course.treatment,
            "Plot": course.plot,
            "Used for": course.role,
        }
    return {"Result": course.title}


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    first = [name for name in ("Result", "Treatment", "Plot", "Used for") if name in table]
    return table[[*first, *(name for name in table if name not in first)]]


def modelled_table(study: Study, *, monthly: bool) -> pd.DataFrame:
    """A row for each result or plot, and each December or every month."""
    parts = []
    for subject in study.subjects:
        for course in subject.courses:
            table = course.table if monthly else course.table[course.table["month"] == 12]
            items = {
                name: item.heading
                for name, item in ITEMS.items()
                if name in table and (monthly or not item.monthly)
            }
            named = table[["year", "month", *items]].rename(
                columns={"year": "Year", "month": "Month", **items}
            )
            parts.append(named.assign(**_whose(subject, course)))
    return _in_order(pd.concat(parts, ignore_index=True))


def _points(subject: Subject, course: Course) -> Measurements | None:
    return subject.experiment.measurements(course.plot) if subject.experiment else subject.measured


def measured_table(study: Study) -> pd.DataFrame:
    """Every measurement, beside the modelled value if it counts in the statistics."""
    rows = []
    for subject in study.subjects:
        for course in subject.courses:
            pairs = {
                (each.item, pair.year, pair.month): pair.modelled
                for each in course.evaluations
                for pair in each.pairs.itertuples()
            }
            measured = _points(subject, course)
            for item in COMPARED:
                for point in measured.of(item) if measured else ():
                    value, modelled = getattr(point, item), pairs.get((item, point.year, point.month))
                    rows.append(
                        _whose(subject, course)
                        | {"Item": ITEMS[item].heading, "Year": point.year, "Month": point.month}
                        | {"Measured": value, "Error": point.error_of(item), "Modelled": modelled}
                        | {
                            "Residual": None if modelled is None else modelled - value,
                            "Note": point.note or None,
                        }
                    )
    return _in_order(pd.DataFrame(rows, dtype=object))
