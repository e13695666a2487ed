"""Weather files: the original's `.dat` for one year, and CSV for a series."""

from __future__ import annotations

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ...analysis.climate import WeatherRecord
from ...inputs.glossary import FIELDS, MONTHS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, located
from ...inputs.weather import EXTREMES, PAN_TO_PET, WEATHER_COLUMNS, Soil, Weather
from ..files import PathLike, save_text
from ..original.dat import DatFile, dat_text, has_quoted_title, one_line
from ..tables import Grid, Layout, Question, ReadOptions, open_grids
from ..tables.grid import Row
from ..tables.writing import csv_text
from .finding import weather_layout
from .record import record_from_table

_SOIL_EXTRAS = [field.name for field in fields(Soil)][2:]
_MONTHLY_EXTRAS = ("pet_mm", *EXTREMES)
_EXTRAS = [*_MONTHLY_EXTRAS, "latitude_deg", "evaporation_estimated", *_SOIL_EXTRAS]


def table_layout(grids: list[Grid], options: ReadOptions) -> Layout | None:
    """The layout of a weather table, or None for a file in the original program's layout."""
    if has_quoted_title(grids[0]):
        return None
    layout = weather_layout(grids, options)
    if len(layout.positions) < 3 and not options.columns:
        widths = [sum(map(bool, row.cells)) for row in grids[0].head[-2:]]
        if grids[0].path.suffix.lower() == ".dat" or widths == [3, 2]:
            return None
    return layout


def read_weather_record(path: PathLike, options: ReadOptions | None = None) -> WeatherRecord:
    """Monthly weather from any weather file or download, with its gaps left open."""
    options = options or ReadOptions()
    grids = open_grids(path, options)
    layout = table_layout(grids, options)
    return record_from_table(layout) if layout else WeatherRecord.of(_read_dat(grids[0], options))


def soil_of(record: WeatherRecord, options: ReadOptions, notices: list[Notice]) -> Soil:
    """The record's soil, with the user's answers for clay and depth."""
    soil: dict[str, Any] = dict(record.soil)
    for name in ("clay_percent", "depth_cm"):
        soil[name] = options.prefer(name, soil.get(name), notices)
        if soil[name] is None:
            where = record.path.name if record.path else "The weather"
            raise Question(f"{where} does not give the soil's {FIELDS[name].label.lower()}.", name)
    return Soil(**soil)


def read_weather(path: PathLike, options: ReadOptions | None = None) -> Weather:
    """A site from a weather file that has no gaps."""
    options = options or ReadOptions()
    grids = open_grids(path, options)
    layout = table_layout(grids, options)
    if layout is None:
        return _read_dat(grids[0], options)
    record, notices = record_from_table(layout), list[Notice]()
    with located(grids[0].path.name):
        weather = record.to_weather(soil_of(record, options, notices))
    return replace(weather, path=Path(path), notices=(*weather.notices, *notices))


def _without_repeated_year(
    columns: dict[str, list[float]], dat: DatFile, rows: list[Row]
) -> dict[str, list[float]]:
    """One year's columns, if a script has appended that year again. The original too reads only the first."""
    years = columns["year"]
    if len(years) == 12 or len(set(years)) > 1:
        return columns
    text = (
        f"{dat.grid.place(rows[12].line)}: {years[0]:g} is there twice. Only the first twelve months are "
        "used."
    )
    dat.notices.append(Kind.MISSING.warning(text, "repeated_year", dat.grid.path.name))
    return {name: values[:12] for name, values in columns.items()}


def _read_dat(grid: Grid, options: ReadOptions) -> Weather:
    dat, name = DatFile.read(grid, options, _EXTRAS), grid.path.name
    months, last = dat.rows[:-1], dat.rows[-1:]
    has_soil = bool(last) and len(last[0].cells) == 2
    if not has_soil:
        months = dat.rows
    dated = bool(months) and len(months[0].cells) == 5
    columns = dat.columns(months, ("month", "year", *WEATHER_COLUMNS) if dated else WEATHER_COLUMNS)
    if not months or len(months) % 12 or (len(months) > 12 and not dated):
        raise InputError(
            f"{name} has {len(months)} monthly lines. After its description it needs 12 lines of "
            "temperature, "
            "rain and evaporation, then one of clay and depth."
        )
    first_year = None
    if dated:
        columns = _without_repeated_year(columns, dat, months)
        months = months[: len(columns["year"])]
        calendar = list(zip(columns.pop("year"), columns.pop("month"), strict=True))
        for index, (year, month) in enumerate(calendar):
            if month != index % 12 + 1 or (len(months) > 12 and year != calendar[0][0] + index // 12):
                problem = (
                    f"{MONTHS[int(month) - 1]} {year:g} is there twice. Remove one"
                    if (year, month) in calendar[:index]
                    else "months must run in order from January, with none left out. Sort them"
                )
                raise InputError(f"{grid.place(months[index].line)}: {problem}.")
        first_year = int(calendar[0][0]) if len(months) > 12 else None
        text = (
            f"{name} has five columns, read as month, year, temperature, rain and evaporation. The "
            "original program misreads such files, so its results will differ."
        )
        dat.notices.append(Kind.MISMATCH.warning(text, "five_columns", name))
    soil: dict[str, Any] = (
        dict(
            zip(("clay_percent", "depth_cm"), dat.values(last[0], ("clay_percent", "depth_cm")), strict=True)
        )
        if has_soil
        else {}
    )
    for key in ("clay_percent", "depth_cm"):
        soil[key] = options.prefer(key, soil.get(key), dat.notices)
        if soil[key] is None:
            raise Question(f"{name} lacks its last line, which gives clay (%) and sampling depth (cm).", key)
    single = {key: dat.values(row, [key])[0] for key, row in dat.extras.items() if key not in _MONTHLY_EXTRAS}
    columns |= {
        key: dat.values(dat.extras[key], [key] * len(months)) for key in EXTREMES if key in dat.extras
    }
    if is_pet := "pet_mm" in dat.extras:
        # The monthly lines win if they were edited since: the original program reads only those.
        exact = dat.values(dat.extras["pet_mm"], ["evaporation_mm"] * len(months))
        pairs = zip(exact, columns["evaporation_mm"], strict=True)
        columns["evaporation_mm"] = [
            pet if abs(pet / PAN_TO_PET - pan) < 1e-5 else pan * PAN_TO_PET for pet, pan in pairs
        ]
    elif is_pet := options.evaporation == "pet":
        dat.notices.append(
            Kind.ASSUMPTION.note(f"{name}: the evaporation is taken as PET, as asked.", "as_pet", name)
        )
    if options.evaporation == "ignore" or options.pet_method or options.units:
        dat.notices.append(
            Kind.ASSUMPTION.warning(
                f"{name} has a fixed layout, so its own evaporation and units are used.", "fixed", name
            )
        )
    with located(name):
        return Weather(
            **columns,
            evaporation_kind="pet" if is_pet else "open_pan",
            latitude_deg=single.pop("latitude_deg", None),
            evaporation_estimated=bool(single.pop("evaporation_estimated", False)),
            soil=Soil(**soil, **single),
            first_year=first_year,
            description=dat.description,
            path=grid.path,
            notices=tuple(dat.notices),
        )


def weather_text(weather: Weather, suffix: str) -> str:
    """The text of a `.dat` file, or of a `.csv` file."""
    facts = {
        name: value
        for name, value in {**vars(weather.soil), "latitude_deg": weather.latitude_deg}.items()
        if value is not None
    }
    facts |= {"evaporation_estimated": 1} if weather.evaporation_estimated else {}
    is_pet = weather.evaporation_kind == "pet"
    extremes = {name: getattr(weather, name) for name in EXTREMES if name in weather.columns}
    if suffix.lower() == ".csv":
        table = WeatherRecord.of(weather).months.rename(
            columns={"evaporation_mm": "pet_mm" if is_pet else "open_pan_mm"}
        )
        table = table.assign(**{f"t{name}": values for name, values in extremes.items()})
        table = table if weather.first_year is not None else table.drop(columns="year")
        return csv_text(table, above=[("description", one_line(weather.description).strip()), *facts.items()])
    if weather.first_year is not None:
        raise InputError("A .dat file holds one year of weather. Save a series as .csv.")
    pan = (
        [round(value / PAN_TO_PET, 6) for value in weather.evaporation_mm]
        if is_pet
        else weather.evaporation_mm
    )
    rows = [
        *zip(weather.temperature_c, weather.rain_mm, pan, strict=True),
        (facts.pop("clay_percent"), facts.pop("depth_cm")),
    ]
    extras = {"pet_mm": weather.evaporation_mm} if is_pet else {}
    return dat_text(
        weather.description, rows, extras | extremes | {name: [value] for name, value in facts.items()}
    )


def weather_suffix(weather: Weather) -> str:
    return ".dat" if weather.first_year is None else ".csv"


def write_weather(weather: Weather, path: PathLike) -> None:
    """Save one year as `.dat`, which the original program reads too, or any weather as `.csv`."""
    save_text(path, weather_text(weather, Path(path).suffix))
