"""The input file of Rothamsted's current RothC code (`RothC_input.dat`), in its several versions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from ...inputs.atmosphere import RadiocarbonCurve
from ...inputs.glossary import FIELDS
from ...inputs.management import SHARE_COLUMNS, Management
from ...inputs.notices import Kind
from ...inputs.options import Options
from ...inputs.problems import InputError, located
from ...inputs.questions import CHOICES, Question
from ...inputs.scenario import Equilibrium, Period, Scenario
from ...inputs.weather import WEATHER_COLUMNS, Weather
from ...models.arrays import Array
from ...models.drivers import dpm_share
from ..management import COVER, FYM, PLANT
from ..measured.columns import PERCENT_MODERN
from ..tables import Column, Layout, Schema, Table, read_table
from ..tables import cells as parse
from ..tables.columns import CLAY, DEPTH, IOM, MONTH, YEAR
from ..weather.schema import EVAPORATION, OPEN_PAN, PET, RAIN, TEMPERATURE
from .header import FACTS, Header, header_facts, read_header

_EVAPORATIONS = ("open_pan_mm", "pet_mm", "evaporation_mm")
_IF_ABSENT = {"fym_t_ha": 0.0, "dpm_rpm_ratio": 1.44}
_PLANT_SHARES = ("plant_dpm_share", "plant_rpm_share")

ROTHAMSTED = Schema(
    "Rothamsted input",
    [
        YEAR,
        replace(MONTH, spellings=[*MONTH.spellings, "t?step"]),
        PERCENT_MODERN,
        TEMPERATURE,
        RAIN,
        replace(OPEN_PAN, spellings=[*OPEN_PAN.spellings, "evap(?:oration)?|evp"]),
        EVAPORATION,
        PET,
        PLANT,
        FYM,
        COVER,
        Column("dpm_rpm_ratio", "DPM/RPM ratio", ["dpmrpm(?:ratio)?"]),
        *(Column(name, f"Plant share to {name[6:9].upper()}", [f"pl{name[6:9]}f"]) for name in _PLANT_SHARES),
        *(
            Column(name, f"Amendment share to {name[10:13].upper()}", [f"oa{name[10:13]}f"])
            for name in SHARE_COLUMNS
        ),
        CLAY,
        DEPTH,
        IOM,
    ],
    facts=FACTS,
    is_series=True,
    numbers_are_weighty=True,
    units={"tmp": "°C", "rain": "mm", "evap": "mm"}
    | dict.fromkeys(["cinp", "fym", "plinp", "oainp"], "t C/ha"),
)


@dataclass
class _Years:
    """The table's columns, with a row for each year and a column for each month."""

    table: Table
    columns: dict[str, Array]
    is_pet: bool

    def weather(self, years: slice, header: Header, first_year: int | None) -> Weather:
        values: dict[str, Any] = {
            name: self.columns[name][years].ravel().tolist() for name in WEATHER_COLUMNS
        }
        description = "Equilibrium weather" if first_year is None else "Weather series"
        return Weather(
            **values,
            evaporation_kind="pet" if self.is_pet else "open_pan",
            soil=header.soil,
            evaporation_estimated=header.evaporation_estimated,
            first_year=first_year,
            description=description,
        )

    def management(self, index: int) -> tuple[Management, float]:
        """A year's management and its DPM/RPM ratio."""
        row: dict[str, Any] = {name: values[index] for name, values in self.columns.items()}
        parts = {name: row[name] for name in ("plant_t_ha", "fym_t_ha", "covered")}
        ratio, growing = 1.44, row["plant_t_ha"] > 0
        if "plant_dpm_share" in row:
            parts["plant_dpm_share"] = row["plant_dpm_share"]
            for month in np.flatnonzero(
                growing & (abs(row["plant_dpm_share"] + row["plant_rpm_share"] - 1) > 1e-6)
            ):
                raise InputError(
                    f"{self.table.place(12 * index + int(month))}: PL_DPM_f and PL_RPM_f must sum to 1."
                )
        elif len(ratios := set(row["dpm_rpm_ratio"][growing]) or {row["dpm_rpm_ratio"][0]}) == 1:
            ratio = float(ratios.pop())
        else:
            parts["plant_dpm_share"] = dpm_share(row["dpm_rpm_ratio"])
        if SHARE_COLUMNS[0] in row:
            parts |= {"amendment_t_ha": parts.pop("fym_t_ha"), **{name: row[name] for name in SHARE_COLUMNS}}
        try:
            return Management(**{name: values.tolist() for name, values in parts.items()}), ratio
        except InputError as error:
            raise InputError(f"{self.table.place(12 * index + (error.row or 0))}: {error}") from None


def scenario_from_table(layout: Layout) -> Scenario:
    """The first twelve rows are the equilibrium year, unless the options say otherwise."""
    facts = header_facts(layout)
    data = _read_years(layout)
    table, count = data.table, len(data.columns["rain_mm"])
    header = read_header(table, facts)
    first = int(header.has_equilibrium_rows)
    labels, named, years = _year_labels(table, count, 12 * first), dict[Management, Management](), []
    start = header.pools or _equilibrium(data, header, named)
    for index, label in enumerate(labels, first):
        management, ratio = data.management(index)
        own = replace(management, description=f"Management {label}", is_of_table=True)
        years.append((named.setdefault(management, own), ratio))
    options, periods = Options(rothc=header.settings), list[Period]()
    if labels:
        periods = _periods(data.weather(slice(first, None), header, labels[0]), years)
        modern = data.columns.get("percent_modern")
        if modern is not None and not np.array_equal(
            modern[first:], [options.curve().months(year) for year in labels]
        ):
            curve = RadiocarbonCurve(
                first_year=labels[0],
                percent_modern=modern[first:].ravel().tolist(),
                description="Radiocarbon",
            )
            options = replace(options, radiocarbon_curve=curve)
    with located(layout.grid.path.name):
        return Scenario(
            start=start,
            first_year=labels[0] if labels else 1860,
            periods=periods,
            options=options,
            path=layout.grid.path,
            notices=tuple(table.notices),
        )


def _equilibrium(data: _Years, header: Header, named: dict[Management, Management]) -> Equilibrium:
    modern = data.columns["percent_modern"][0] if "percent_modern" in data.columns else np.full(12, 100.0)
    if modern.min() != modern.max():
        raise InputError(
            f"{data.table.place(0, 'percent_modern')}: it varies within the equilibrium year. Give one value."
        )
    management, ratio = data.management(0)
    named[management] = replace(management, description="Management equilibrium", is_of_table=True)
    return Equilibrium(
        weather=data.weather(slice(1), header, None),
        management=named[management],
        dpm_rpm_ratio=ratio,
        iom_t_ha=header.iom_t_ha,
        percent_modern=float(modern[0]),
    )


def _periods(series: Weather, years: list[tuple[Management, float]]) -> list[Period]:
    """A period for each run of like years."""
    return [
        Period(years=len(list(run)), weather=series, management=management, dpm_rpm_ratio=ratio)
        for (management, ratio), run in groupby(years)
    ]


def _read_years(layout: Layout) -> _Years:
    names = ["temperature_c", "rain_mm", "plant_t_ha", "fym_t_ha", "covered"]
    names += _PLANT_SHARES if any(name in layout for name in _PLANT_SHARES) else ["dpm_rpm_ratio"]
    names += SHARE_COLUMNS if any(name in layout for name in SHARE_COLUMNS) else []
    absent = [name for name in _IF_ABSENT if name in names and name not in layout]
    names = [name for name in names if name not in absent]
    names += ["percent_modern"] if "percent_modern" in layout else []
    for name in ("year", *names):
        layout.require(name)
    layout.require(*_EVAPORATIONS)
    evaporation = next(filter(layout.__contains__, _EVAPORATIONS))
    if evaporation == "evaporation_mm" and not layout.options.evaporation:
        text = (
            f'{layout.grid.path.name}: "{layout.header(evaporation)}" could be open-pan evaporation or PET.'
        )
        raise Question(text, "evaporation", {key: CHOICES["evaporation"][key] for key in ("pan", "pet")})
    table = read_table(layout)
    if layout.options.evaporation == "ignore":
        raise InputError(
            f"{layout.grid.path.name}: this format's evaporation cannot be ignored. Choose pan or pet."
        )
    is_pet = evaporation == "pet_mm" or layout.options.evaporation == "pet"
    if not is_pet and "pan" not in layout.header(evaporation).lower() and not layout.preamble:
        text = (
            f'{layout.grid.path.name}: "{layout.header(evaporation)}" is taken as open-pan evaporation, as '
            "in the official file."
        )
        table.notices.append(Kind.ASSUMPTION.note(text))
    for name in ("rain_mm", evaporation):
        if table.unit(name).hours:
            raise InputError(
                f"{table.place(0, name)}: this format takes monthly totals. Convert the column to mm."
            )
    columns = {name: table.checked(name, name.replace("plant_rpm", "plant_dpm")) for name in names}
    columns["evaporation_mm"] = table.checked(evaporation, "evaporation_mm")
    for name in absent:
        columns[name] = np.full(len(table), _IF_ABSENT[name])
        text = (
            f"{layout.grid.path.name} has no column for {FIELDS[name].label}, so it is taken as "
            f"{_IF_ABSENT[name]:g}."
        )
        table.notices.append(Kind.ASSUMPTION.warning(text))
    if "percent_modern" not in table:
        text = (
            f"{layout.grid.path.name} has no column for percent modern, so RothC's own curve is used. Carbon "
            "stocks do not depend on it."
        )
        table.notices.append(Kind.ASSUMPTION.note(text))
    if len(table) < 12:
        raise InputError(
            f"{layout.grid.path.name} has {len(table)} rows. The equilibrium year alone needs twelve."
        )
    whole = len(table) - len(table) % 12
    if whole < len(table):
        table.notices.append(
            Kind.MISSING.warning(
                f"{table.place(whole)}: the last year has only {len(table) - whole} months, so it "
                "is left out."
            )
        )
    return _Years(table, {name: values[:whole].reshape(-1, 12) for name, values in columns.items()}, is_pet)


def _year_labels(table: Table, count: int, skipped: int) -> list[int]:
    """The calendar years after the first `skipped` rows, once no month is missing or astray."""
    years = table.checked("year").astype(int).tolist()
    months = table.texts("month") if "month" in table else []
    for index in range(len(table)):
        due = index % 12 + 1
        in_order = not months or due == (
            parse.month_name(months[index])
            or (parse.is_number(months[index]) and parse.number(months[index], "point"))
        )
        year = years[0] if index < skipped else years[skipped] + (index - skipped) // 12
        if not in_order or years[index] != year:
            raise InputError(
                f"{table.place(index)} should be month {due} of "
                f"{'the equilibrium year' if index < skipped else year}. Give every month of every year in "
                "order, January first."
            )
    if skipped and years[0] > 1000:
        table.notices.append(
            Kind.ASSUMPTION.note(
                f"The twelve rows for {years[0]} are the equilibrium's, and no part of the run."
            )
        )
    return years[skipped : 12 * count : 12]
