"""A weather table as whole months, with PET estimated where it has no evaporation."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...analysis import climate
from ...analysis.climate import WeatherRecord
from ...inputs.glossary import check
from ...inputs.notices import Kind, unique
from ...inputs.problems import InputError, listing, located
from ...inputs.questions import CHOICES
from ...inputs.weather import EXTREMES
from ..tables import Layout, Question, Table, preamble, read_table
from .finding import provider_for
from .latitude import written_latitude
from .observations import further_columns, has_monthly_extremes, observations


def record_from_table(layout: Layout) -> WeatherRecord:
    """Whole months from the rows of a table, with PET estimated if it has no evaporation."""
    if not ("max_c" in layout and "min_c" in layout):
        layout.require("temperature_c", hint=" Daily extremes, as max_c and min_c, will also do.")
    layout.require("rain_mm")
    table, name = _one_station(read_table(layout, further_columns(layout))), layout.grid.path.name
    source, kind = _evaporation_column(table)
    facts = preamble.facts(layout) | table.constants("clay_percent", "depth_cm")
    # Unix times are in UTC, but Open-Meteo's days are local ones.
    rows = observations(table, source, int(facts.pop("utc_offset_seconds", 0)))
    latitude = _latitude(table)
    estimated = bool(facts.pop("evaporation_estimated", 0)) or source is None
    method = None if source else _pet_method(table, rows, latitude)
    if method == "hargreaves" and latitude is not None:
        rows["evaporation_mm"] = climate.hargreaves_pet(rows, latitude)
    months, extremes = _months(table, rows), None
    if all(each in months for each in EXTREMES) and ("day" in rows or not has_monthly_extremes(layout)):
        extremes = months[["year", "month", *EXTREMES]]
    with located(name):
        if method == "thornthwaite" and months["temperature_c"].isna().all():
            raise InputError(
                "No month has a temperature for every day. Give a row for each hour, day or month."
            )
        if method == "thornthwaite" and latitude is not None:
            months["evaporation_mm"] = climate.thornthwaite_pet(months, latitude)
        counts = 12 * months["year"] + months["month"] - 1
        months = climate.every_month(months, int(counts.min()), int(counts.max()))
        for fact, value in facts.items():
            check(fact, value)
    description = preamble.description(layout)
    if method:
        description = f"{description or layout.grid.path.stem}, PET by {method.title()}"
        table.notices.append(
            Kind.ESTIMATE.note(
                f"{name}: PET is estimated by {method.title()}'s method at latitude {latitude:g}°.",
                "pet_method",
                name,
            )
        )
    return WeatherRecord(
        months,
        kind,
        description,
        latitude,
        facts,
        layout.grid.path,
        unique(table.notices),
        estimated,
        extremes,
    )


def _months(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    if "day" not in rows:
        return rows
    name, provider = table.layout.grid.path.name, provider_for(table.layout)
    months = climate.monthly_from_daily(rows, short_leap_years=provider.short_leap_years)
    if provider.short_leap_years and ((months["month"] == 12) & (months["year"] % 4 == 0)).any():
        text = f"{name}: {provider.name} has no 31 December in leap years, so those Decembers are of 30 days."
        table.notices.append(Kind.MISSING.note(text))
    if "evaporation_mm" in months and months["evaporation_mm"].count() < months["rain_mm"].count() / 2:
        text = f"{name}: most months lack evaporation. It may be better to ignore it, and have PET estimated."
        table.notices.append(Kind.MISSING.note(text))
    return months


def _evaporation_column(table: Table) -> tuple[str | None, str]:
    """Which column holds evaporation, if any, and of what kind."""
    layout, notices, answer = table.layout, table.notices, table.layout.options.evaporation
    present = [name for name in ("pet_mm", "open_pan_mm", "evaporation_mm") if name in layout]
    for name in [name for name in present if np.isnan(table.numbers(name)).all()]:
        notices.append(Kind.READING.note(f'Column "{layout.header(name)}" has no values, so it is not used.'))
        present.remove(name)
    if not present or answer == "ignore":
        source, kind = None, "pet"
    elif answer:
        own = "pet_mm" if answer == "pet" else "open_pan_mm"
        source, kind = own if own in present else present[-1], "pet" if answer == "pet" else "open_pan"
    elif present[0] == "evaporation_mm":
        raise Question(
            f'{layout.grid.path.name}: column "{layout.header(present[0])}" could be open-pan evaporation or '
            "potential evapotranspiration (PET), which the model treats differently.",
            "evaporation",
        )
    else:
        source, kind = present[0], "pet" if present[0] == "pet_mm" else "open_pan"
    if source and source not in ("evaporation_mm", f"{kind}_mm"):
        notices.append(
            Kind.ASSUMPTION.warning(
                f'Column "{layout.header(source)}" is taken as {CHOICES["evaporation"][str(answer)]}, '
                "against its header."
            )
        )
    notices += [
        Kind.READING.note(f'Column "{layout.header(name)}" is not used.')
        for name in present
        if name != source
    ]
    return source, kind


def _pet_method(table: Table, rows: pd.DataFrame, latitude: float | None) -> str:
    layout, name = table.layout, table.layout.grid.path.name
    if latitude is None:
        raise Question(
            f"{name} has no evaporation. To estimate PET, the site's latitude is needed.", "latitude_deg"
        )
    has_range = all(key in rows and rows[key].notna().any() for key in ("max_c", "min_c"))
    if has_range and "day" not in rows and has_monthly_extremes(layout):
        has_range = False
        table.notices.append(
            Kind.READING.note(
                f"{name}: {layout.header('max_c')} and {layout.header('min_c')} are each month's extremes, "
                "so they are not used."
            )
        )
    if layout.options.pet_method == "hargreaves" and not has_range:
        raise InputError(
            f"{name} has no daily maximum and minimum temperature for Hargreaves. Use Thornthwaite."
        )
    return layout.options.pet_method or ("hargreaves" if has_range else "thornthwaite")


def _one_station(table: Table) -> Table:
    """The rows of the chosen station, in a file that has several."""
    name, wanted = table.layout.grid.path.name, table.layout.options.station
    if "station" not in table:
        if wanted:
            raise InputError(
                f'{name} has no column of stations to choose "{wanted}" from. Head one "station".'
            )
        return table
    stations = table.texts("station")
    names = dict(
        zip(stations, table.texts("station_name" if "station_name" in table else "station"), strict=True)
    )
    choices = {key: key if text == key else f"{text} ({key})" for key, text in names.items() if key}
    chosen = [
        key
        for key in choices
        if wanted is None or wanted.casefold() in (key.casefold(), names[key].casefold())
    ]
    if len(chosen) > 1 or (wanted and not chosen):
        problem = f'has no one station "{wanted}"; its stations are' if wanted else "has several stations:"
        raise Question(f"{name} {problem} {listing(choices.values())}.", "station", choices)
    if len(choices) < 2:
        return table
    table.notices.append(Kind.ASSUMPTION.note(f"{name}: only the station {choices[chosen[0]]} is read."))
    return table.only([index for index, station in enumerate(stations) if station == chosen[0]])


def _latitude(table: Table) -> float | None:
    """The user's answer, else that of a column, else the one written above the table."""
    layout, where = table.layout, provider_for(table.layout).latitude
    rows = {"above": layout.preamble, "rows": layout.grid.head[: layout.skip + 10], "nowhere": []}[where]
    try:
        found = table.constants("latitude_deg").get("latitude_deg")
        found = written_latitude(rows, layout.grid) if found is None else found
    except Question:
        if layout.options.latitude_deg is None:
            raise
        found = None
    return layout.options.prefer("latitude_deg", found, table.notices)
