"""The input file of Rothamsted's current RothC code (`RothC_input.dat`), in its several versions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from ..inputs.atmosphere import RadiocarbonCurve
from ..inputs.glossary import FIELDS, check
from ..inputs.management import SHARE_COLUMNS, Management
from ..inputs.notices import Notice
from ..inputs.options import Options, RothCSettings
from ..inputs.problems import InputError, located
from ..inputs.scenario import Equilibrium, Period, Scenario
from ..inputs.weather import WEATHER_COLUMNS, Soil, Weather
from ..models.drivers import Array, dpm_share
from .management_file import COVER, FYM, PLANT
from .measured_file import PERCENT_MODERN
from .tables import Column, Layout, Question, Schema, Table, preamble, read_table
from .tables import cells as parse
from .tables.columns import IOM, MONTH, SOIL, YEAR
from .weather_providers import EVAPORATION, OPEN_PAN, PET, RAIN, TEMPERATURE

MOISTURE_CODES = {1: "standard", 2: "dryland", 3: "dryland_wilting"}
BARE_CODES = {1: "standard", 2: "wilting"}
_PLANT_SHARES = ("plant_dpm_share", "plant_rpm_share")

ROTHAMSTED = Schema(
    "Rothamsted input",
    [
        YEAR,
        MONTH,
        PERCENT_MODERN,
        TEMPERATURE,
        RAIN,
        replace(OPEN_PAN, spellings=[*OPEN_PAN.spellings, *EVAPORATION.spellings]),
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
    ],
    facts=[
        *SOIL,
        IOM,
        Column("nsteps", "nsteps", ["nsteps?"]),
        Column("moisture_floor", "minRM_Moist", ["minrmmoist"]),
        Column("opt_RMmoist", "opt_RMmoist", ["optrmmoist"]),
        Column("opt_SMDbare", "opt_SMDbare", ["optsmdbare"]),
    ],
)


@dataclass
class _Years:
    """The table's columns, with a row for each year and a column for each month."""

    table: Table
    columns: dict[str, Array]

    def weather(self, years: slice, soil: Soil, first_year: int | None) -> Weather:
        is_pet = "open_pan_mm" not in self.table or self.table.layout.options.evaporation == "pet"
        values: dict[str, Any] = {
            name: self.columns[name][years].ravel().tolist() for name in WEATHER_COLUMNS
        }
        description = "Equilibrium weather" if first_year is None else "Weather series"
        return Weather(
            **values,
            evaporation_kind="pet" if is_pet else "open_pan",
            soil=soil,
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
    """The first twelve rows are the equilibrium year, and the rest the run."""
    data = _read_years(layout)
    table, name = data.table, layout.grid.path.name
    soil, iom, settings = _site(layout, table)
    labels = _year_labels(table, len(data.columns["rain_mm"]))
    modern = data.columns["percent_modern"]
    if modern[0].min() != modern[0].max():
        raise InputError(
            f"{table.place(0, 'percent_modern')}: it varies within the equilibrium year. Give one value."
        )
    named: dict[Management, Management] = {}
    years = []
    for index, label in enumerate(["equilibrium", *labels]):
        management, ratio = data.management(index)
        years.append(
            (named.setdefault(management, replace(management, description=f"Management {label}")), ratio)
        )
    start = Equilibrium(
        weather=data.weather(slice(1), soil, None),
        management=years[0][0],
        dpm_rpm_ratio=years[0][1],
        iom_t_ha=iom,
        percent_modern=float(modern[0, 0]),
    )
    options, periods = Options(rothc=settings), list[Period]()
    if labels:
        series = data.weather(slice(1, None), soil, labels[0])
        periods = _periods(series, years[1:])
        if not np.array_equal(modern[1:], [options.curve().months(year) for year in labels]):
            curve = RadiocarbonCurve(
                first_year=labels[0], percent_modern=modern[1:].ravel().tolist(), description="Radiocarbon"
            )
            options = replace(options, radiocarbon_curve=curve)
    with located(name):
        return Scenario(
            start=start,
            first_year=labels[0] if labels else 1860,
            periods=periods,
            options=options,
            path=layout.grid.path,
            notices=tuple(table.notices),
        )


def _periods(series: Weather, years: list[tuple[Management, float]]) -> list[Period]:
    """A period for each run of like years."""
    return [
        Period(years=len(list(run)), weather=series, management=management, dpm_rpm_ratio=ratio)
        for (management, ratio), run in groupby(years)
    ]


def _read_years(layout: Layout) -> _Years:
    names = ["temperature_c", "rain_mm", "plant_t_ha", "fym_t_ha", "covered", "percent_modern"]
    names += _PLANT_SHARES if any(name in layout for name in _PLANT_SHARES) else ["dpm_rpm_ratio"]
    names += SHARE_COLUMNS if any(name in layout for name in SHARE_COLUMNS) else []
    for name in ("year", *names):
        layout.require(name)
    layout.require("open_pan_mm", "pet_mm")
    table = read_table(layout)
    if layout.options.evaporation == "ignore":
        raise InputError(
            f"{layout.grid.path.name}: this format's evaporation cannot be ignored. Choose pan or pet."
        )
    evaporation = "open_pan_mm" if "open_pan_mm" in table else "pet_mm"
    for name in ("rain_mm", evaporation):
        if table.unit(name).daily:
            raise InputError(
                f"{table.place(0, name)}: this format takes monthly totals. Convert the column to mm."
            )
    columns = {name: table.checked(name, name.replace("plant_rpm", "plant_dpm")) for name in names}
    columns["evaporation_mm"] = table.checked(evaporation, "evaporation_mm")
    if len(table) < 12:
        raise InputError(
            f"{layout.grid.path.name} has {len(table)} rows. The equilibrium year alone needs twelve."
        )
    whole = len(table) - len(table) % 12
    if whole < len(table):
        table.notices.append(
            Notice(
                f"{table.place(whole)}: the last year has only {len(table) - whole} months, so it "
                "is left out.",
                True,
            )
        )
    return _Years(table, {name: values[:whole].reshape(-1, 12) for name, values in columns.items()})


def _year_labels(table: Table, count: int) -> list[int]:
    """The calendar years after the equilibrium, having checked that no month is missing or out of order."""
    years = table.checked("year").astype(int).tolist()
    months = table.texts("month") if "month" in table else []
    for index in range(len(table)):
        due = index % 12 + 1
        in_order = not months or due == (
            parse.month_name(months[index])
            or (parse.is_number(months[index]) and parse.number(months[index], "point"))
        )
        if not in_order or years[index] != (years[12] + index // 12 - 1 if index >= 12 else years[0]):
            expected = f"month {due}" + (
                f" of {years[12] + index // 12 - 1}" if index >= 12 else " of the equilibrium year"
            )
            raise InputError(
                f"{table.place(index)} should be {expected}. After the twelve equilibrium rows, give every "
                "month of every year in order, January first."
            )
    return years[12 : 12 * count : 12]


def _site(layout: Layout, table: Table) -> tuple[Soil, float, RothCSettings]:
    """What stands above the table."""
    facts: dict[str, Any] = preamble.facts(layout)
    name, notices = layout.grid.path.name, table.notices
    for key in ("clay_percent", "depth_cm", "iom_t_ha"):
        facts[key] = layout.options.prefer(key, facts.get(key), notices)
    if lacking := [key for key in ("clay_percent", "depth_cm", "iom_t_ha") if facts[key] is None]:
        words = ", ".join(FIELDS[key].heading for key in lacking)
        raise Question(
            f'{name} has no "clay depth iom nsteps" lines above its table, or they lack: {words}.',
            lacking[0],
            also=lacking[1:],
        )
    if (steps := facts.get("nsteps", len(table))) != len(table):
        text = (
            f"{name}: nsteps is {steps:g} but there are {len(table)} rows. All rows are used; "
            "Rothamsted's code reads only nsteps."
        )
        notices.append(Notice(text, warning=True))
    with located(name):
        chosen: dict[str, Any] = {}
        for setting, key, codes in (
            ("moisture", "opt_RMmoist", MOISTURE_CODES),
            ("bare_drying", "opt_SMDbare", BARE_CODES),
        ):
            if facts.get(key, 1) not in codes:
                raise InputError(f"{key} cannot be {facts[key]:g}. Use {' or '.join(map(str, codes))}.")
            chosen[setting] = codes[facts.get(key, 1)]
        soil = {column.name: facts[column.name] for column in SOIL if column.name in facts}
        if chosen["moisture"] == "standard":  # then the dryland values are often mere placeholders
            soil = {
                key: value
                for key, value in soil.items()
                if key in ("clay_percent", "depth_cm") or FIELDS[key].low <= value <= FIELDS[key].high
            }
        else:
            chosen["moisture_floor"] = facts.get("moisture_floor", 0.2)
        return Soil(**soil), check("iom_t_ha", facts["iom_t_ha"]), RothCSettings(**chosen)
