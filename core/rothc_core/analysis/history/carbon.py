"""The monthly carbon that a field history implies."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...inputs.glossary import CARBON
from ...inputs.history import History
from ...inputs.management import BASIC_COLUMNS, IF_ABSENT, OPTIONAL_COLUMNS, Management
from ...inputs.notices import Kind, Notice, unique
from ...inputs.problems import InputError, listing, suggestion
from ...inputs.series import ManagementSeries
from .calendar import Calendar
from .diary import Diary, Taken
from .lacks import insist
from .months import monthly_calendar
from .said import diary_notices, treatment_notices

_MOST_PLOT_YEARS = 50_000


class _Worked(NamedTuple):
    calendars: dict[str, Calendar]
    series: dict[str, ManagementSeries]
    taken: Taken


def _name(history: History, plot: str) -> str:
    return f"{history.name}, plot {plot}" if plot else history.name


@lru_cache(maxsize=4)
def _worked(history: History) -> _Worked:
    if not history.entries:
        raise InputError(f"{history.name} has no rows. Enter a row for each year.")
    plot_years = sum(len(entry.years) for entry in history.entries) / (12 if history.is_monthly else 1)
    if plot_years > _MOST_PLOT_YEARS:
        raise InputError(
            f"{history.name} covers over {_MOST_PLOT_YEARS:,} years in all, which is the limit. Split it."
        )
    lacks, taken, calendars, notices = insist(history), Taken(), {}, list(history.doubts())
    for plot, entries in history.plots.items():
        if history.is_monthly:
            calendars[plot], found = monthly_calendar(entries, _name(history, plot))
            notices += found
        else:
            calendars[plot] = Diary(history, plot, _name(history, plot), taken).calendar()
    if not history.is_monthly:
        notices += diary_notices(history, lacks, taken)
    notices += treatment_notices(history)
    if early := max(calendar.carbon_before() for calendar in calendars.values()):
        text = (
            f"{history.name}: up to {early:.2f} {CARBON} enters in the autumn before the first recorded "
            "year. A run begins after that, so it leaves this out."
        )
        notices.append(Kind.MISSING.note(text, "before_the_record"))
    said = unique(notices)
    series = {
        plot: ManagementSeries(
            first_year=calendar.years[0],
            years=list(calendar.managements(_name(history, plot))),
            plot=plot,
            history=history,
            has_usual_seasons=bool(taken.seasons),
            description=history.description,
            path=history.path,
            notices=said,
        )
        for plot, calendar in calendars.items()
    }
    return _Worked(calendars, series, taken)


def history_carbon(history: History) -> dict[str, ManagementSeries]:
    """Each plot's land management, ready for a Period. Raises InputError if a question is still open."""
    return dict(_worked(history).series)


def input_methods(history: History) -> list[str]:
    """The methods by which its yields became carbon; none if it gives carbon itself."""
    return list(
        dict.fromkeys("ctool" if each else "bolinder" for each in _worked(history).taken.by_ctool.values())
    )


def history_notices(history: History) -> tuple[Notice, ...]:
    return unique(notice for series in _worked(history).series.values() for notice in series.doubts())


def plot_series(history: History, plot: str | None) -> ManagementSeries:
    """One plot's. Its name is needed only where there are several."""
    series = history_carbon(history)
    if plot is None and len(series) == 1:
        return next(iter(series.values()))
    if plot is None:
        raise InputError(f"{history.name} has several plots: {listing(series)}. Choose one.", field="plot")
    if plot not in series:
        raise InputError(f'{history.name} has no plot "{plot}". {suggestion(plot, series)}', field="plot")
    return series[plot]


def repeated_years(series: ManagementSeries, count: int, last_year: int | None = None) -> list[Management]:
    """The last years, or those up to one, as a rotation.

    Its last year has the autumn sowing for its first.
    """
    last_year = series.last_year if last_year is None else last_year
    history = series.history
    if history is None or history.is_monthly:
        return list(series.years[: last_year - series.first_year + 1][-count:])
    diary = Diary(history, series.plot, series.name, Taken())
    diary.end_in(last_year)
    return list(diary.calendar(repeating=count).managements(f"{series.name}, repeated"))


def monthly_table(history: History) -> pd.DataFrame:
    """A row for each plot and month, with the months outside the recorded years that a crop reaches into."""
    tables = []
    for plot, calendar in _worked(history).calendars.items():
        months = calendar.reach()
        columns = {name: values[calendar.at(months)] for name, values in calendar.columns.items()}
        columns["subsoil_plant_t_ha"] = np.where(
            calendar.has_subsoil[calendar.at(months)], columns["subsoil_plant_t_ha"], np.nan
        )
        year, month = np.divmod(months, 12)
        tables.append(pd.DataFrame({"plot": plot, "year": year, "month": month + 1, **columns}))
    table = pd.concat(tables, ignore_index=True).astype(dict.fromkeys(("covered", "tilled", "flooded"), int))
    used = [name for name in OPTIONAL_COLUMNS if (table[name].dropna() != IF_ABSENT.get(name, 0)).any()]
    return table[["plot", "year", "month", *BASIC_COLUMNS, *used]]


def yearly_carbon(series: ManagementSeries) -> tuple[list[float], list[float]]:
    """Each year's plant input, and its manure and other amendments."""
    manure = [sum(year.fym_t_ha) + sum(year.amendment_t_ha or ()) for year in series.years]
    return [sum(year.plant_t_ha) for year in series.years], manure
