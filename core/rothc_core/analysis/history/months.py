"""A plot whose history is given month by month."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...inputs.glossary import month_label
from ...inputs.history import Entry
from ...inputs.management import BASIC_COLUMNS, OPTIONAL_COLUMNS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing
from ...models.arrays import Array
from ..rate_presets import PADDY_NOTICE, TILLAGE_FACTORS, TILLAGE_NOTICE, paddy_factors
from .calendar import Calendar, month_number


def _by_month(entries: Sequence[Entry]) -> dict[int, Entry]:
    rows: dict[int, Entry] = {}
    for entry in entries:
        if entry.covered is None:
            raise InputError(
                f"{entry.place or entry.year}: Soil cover is missing. Enter 1 (covered) or 0 (bare)."
            )
        for year in entry.years:
            number = month_number(year, entry.month or 1)
            if (other := rows.setdefault(number, entry)) is not entry:
                raise InputError(
                    f"{entry.place or entry.year}: {month_label(number, 0)} is there twice ({other.place}). "
                    "Keep one row for each month; if they are different plots, say which column names the "
                    "plot."
                )
    return rows


def monthly_calendar(entries: Sequence[Entry], name: str) -> tuple[Calendar, list[Notice]]:
    rows, notices = _by_month(entries), list[Notice]()
    first, last = min(rows), max(rows)
    years = range((first + 11) // 12, (last + 1) // 12)
    needed = range(first, last + 1) if years else range(first - first % 12, last - last % 12 + 12)
    if missing := [number for number in needed if number not in rows]:
        whole = [
            year
            for year in range(first // 12, last // 12)
            if all(12 * year + m not in rows for m in range(12))
        ]
        names = [*map(str, whole), *(month_label(n, 0) for n in missing if n // 12 not in whole)]
        raise InputError(f"{name} has no row for {listing(names, 12)}. Give every month of every year.")
    if parts := [year for year in dict.fromkeys([first // 12, last // 12]) if year not in years]:
        text = f"{name}: {listing(parts)} lacks some months, so it is left out."
        notices.append(Kind.MISSING.warning(text, "part_years", name))
    calendar = Calendar(years)
    recorded = range(12 * years[0], 12 * years[-1] + 12)
    at, ordered = calendar.at(recorded), [rows[number] for number in recorded]
    given = {}
    for column in (*BASIC_COLUMNS, *OPTIONAL_COLUMNS):
        values = np.array([getattr(row, column) for row in ordered], dtype=float)
        given[column] = ~np.isnan(values)
        calendar.columns[column][at] = np.where(given[column], values, calendar.columns[column][at])
    calendar.has_subsoil[at] = given["subsoil_plant_t_ha"]
    shares = given["plant_dpm_share"].reshape(-1, 12)
    if (partial := shares.any(axis=1) & ~shares.all(axis=1)).any():
        raise InputError(
            f"{name}: {years[int(partial.argmax())]} has a share to DPM in only some months. Give all twelve."
        )
    calendar.split_as_manure()
    return calendar, notices + _preset_rates(calendar, ordered, ~given["rate_factor"])


def _preset_rates(calendar: Calendar, rows: list[Entry], unsaid: Array) -> list[Notice]:
    """Flooding and tillage set the rate factor of the months that give none."""
    flooded = np.array([bool(row.flooded) for row in rows])
    is_paddy = flooded.reshape(-1, 12).any(axis=1).repeat(12) & unsaid
    tillage = np.array([TILLAGE_FACTORS[row.tillage or "conventional"] for row in rows])
    presets = np.where(is_paddy, paddy_factors(flooded), 1.0) * tillage
    rates = calendar.columns["rate_factor"][12:-12]
    rates[unsaid] = presets[unsaid]
    used = {PADDY_NOTICE: is_paddy.any(), TILLAGE_NOTICE: (tillage[unsaid] != 1).any()}
    return [notice for notice, is_used in used.items() if is_used]
