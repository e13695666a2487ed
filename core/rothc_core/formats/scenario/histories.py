"""Saving a scenario's years of land management as one field history."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ...analysis.history.carbon import history_carbon
from ...inputs.history import Entry, History
from ...inputs.options import FULL_CENTURY
from ...inputs.problems import InputError
from ...inputs.scenario import Period, Scenario
from ...inputs.series import ManagementSeries
from ..history.file import read_history
from ..history.library import library_folder, read_library


def _is_of_table(period: Period) -> bool:
    return len(period.rotation) == 1 and period.rotation[0].is_of_table and period.rotation[0].path is None


def with_one_history(scenario: Scenario) -> Scenario:
    """The same run, with the years that came from one table as a series, and like periods joined."""
    leading = next(
        (n for n, period in enumerate(scenario.periods) if not _is_of_table(period)), len(scenario.periods)
    )
    gathered = scenario.periods[:leading]
    if len({id(period.rotation[0]) for period in gathered}) < 2:
        return scenario
    years = [period.rotation[0] for period in gathered for _ in range(period.years)]
    series = ManagementSeries(first_year=scenario.first_year, years=years, description="Field history")
    joined: list[Period] = []
    for period in (replace(each, management=series) for each in gathered):
        if joined and not period.monthly_years and replace(joined[-1], years=period.years) == period:
            joined[-1] = replace(period, years=joined[-1].years + period.years)
        else:
            joined.append(period)
    return replace(scenario, periods=[*joined, *scenario.periods[leading:]])


def _work(series: ManagementSeries) -> list[object]:
    return [year.work and year.work().months for year in series.years]


def insist_on_diaries(scenario: Scenario, folder: Path) -> None:
    """Refuse what would be saved as carbon by month, or with other plants, under the whole of CENTURY."""
    if scenario.options.model != FULL_CENTURY:
        return
    for first, period in scenario.timeline():
        if not period.rotation[0].work:
            continue
        if not (history := period.series and period.series.history):
            raise InputError(
                f"Under CENTURY 4.7, the years from {first} cannot be saved, since they are not in the "
                "field history. Add them to it, or save without them."
            )
        there = read_library(library_folder(folder))
        if (there, there.century) != (history.library, history.library.century):
            raise InputError(
                f"{history.name} uses crops or plants that a scenario in {folder} would not have. Save it "
                "in its own workspace."
            )


def is_on_disk(series: ManagementSeries, folder: Path) -> bool:
    """Whether a scenario in `folder` would get just this series from its file."""
    try:
        history = series.path and read_history(series.path, library=library_folder(folder))
        found = history and history_carbon(history).get(series.plot)
        return bool(found and found == series and (not series.history or _work(found) == _work(series)))
    except InputError:
        return False


def history_of(series: ManagementSeries, folder: Path) -> History:
    """A history that gives the series to a scenario in `folder`: its rows as entered if they will, else
    months.
    """
    if (whole := series.history) and whole.library == read_library(library_folder(folder)):
        return replace(whole, entries=whole.plots[series.plot])
    entries = []
    for year, management in enumerate(series.years, series.first_year):
        columns = management.columns()
        if management.flooded:  # else flooding would bring the paddy's rate factors with it
            columns.setdefault("rate_factor", (1.0,) * 12)
        for month in range(12):
            values = {name: column[month] for name, column in columns.items()}
            entries.append(Entry(plot=series.plot or None, year=year, month=month + 1, **values))  # type: ignore[arg-type]
    return History(entries=entries, description=series.description)
