"""Land management files: the original's `.dat`, or any table with a row or column for each month."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..inputs.glossary import FIELDS
from ..inputs.management import BASIC_COLUMNS, OPTIONAL_COLUMNS, SHARE_COLUMNS, Management
from ..inputs.notices import Kind
from ..inputs.problems import InputError, located
from .files import PathLike, save_text
from .original.dat import DatFile, dat_text, has_quoted_title
from .tables import Column, Grid, Layout, ReadOptions, Schema, find_layout, open_grids, preamble, read_table
from .tables.columns import DATE, MONTH, YEAR
from .tables.times import twelve_months

_INPUT = "(?:c|carbon)?(?:inputs?|inp|in)?(?:c|carbon)?"
PLANT = Column(
    "plant_t_ha",
    "Plant input",
    [
        f"(?!crop$)(?:(?:plant|pl|crop)(?:residues?)?|residues?|litter){_INPUT}|(?:c|carbon)(?:inputs?|inp|in)",
        "crop",
    ],
    "carbon",
)
FYM = Column("fym_t_ha", "Farmyard manure", [f"(?:fym|(?:farmyard)?manure(?:fym)?){_INPUT}|oainp"], "carbon")
COVER = Column(
    "covered", "Soil cover", ["(?:soil|plant|crop|ground|vegetation)?cover(?:ed)?|pc|vegetated"], "flag"
)

MANAGEMENT = Schema(
    "land management",
    [
        MONTH,
        DATE,
        YEAR,
        PLANT,
        FYM,
        COVER,
        Column("irrigation_mm", "Irrigation", ["irrig(?:ation)?"], "water"),
        Column("amendment_t_ha", "Other amendment", [f"(?:other|organic)?amendments?{_INPUT}"], "carbon"),
        *(
            Column(name, FIELDS[name].label, [f"{name.replace('_', '')}|shareto{name[10:13]}"])
            for name in SHARE_COLUMNS
        ),
        Column("plant_dpm_share", "Plant share to DPM", ["plantdpmshare|plantsharetodpm"]),
        Column("subsoil_plant_t_ha", "Subsoil roots", [f"subsoil(?:plant|roots)?{_INPUT}"], "carbon"),
        Column("tilled", "Tillage", ["till(?:ed|age)"], "flag"),
        Column("rate_factor", "Rate factor", ["rate(?:modifying)?(?:factor|modifier)"]),
        Column("flooded", "Flooded", ["flood(?:ed|ing)?|paddy"], "flag"),
    ],
    is_one_year=True,
    numbers_are_weighty=True,
)


def table_layout(grids: list[Grid], options: ReadOptions) -> Layout | None:
    """The layout of a management table, or None for a file in the original program's layout."""
    if has_quoted_title(grids[0]):
        return None
    layout = find_layout(grids, MANAGEMENT, options)
    if options.columns or ("plant_t_ha" in layout and "covered" in layout):
        return layout
    is_dat = grids[0].path.suffix.lower() == ".dat" or (not layout.skip and len(layout.headers) == 3)
    return None if is_dat else layout


def read_management(path: PathLike, options: ReadOptions | None = None) -> Management:
    """One year of land management."""
    options = options or ReadOptions()
    grids = open_grids(path, options)
    layout = table_layout(grids, options)
    parts = _from_table(layout) if layout else _from_dat(DatFile.read(grids[0], options, OPTIONAL_COLUMNS))
    with located(grids[0].path.name):
        return Management(**parts, path=grids[0].path)


def _from_dat(dat: DatFile) -> dict[str, Any]:
    columns = dat.columns(dat.rows[:12], BASIC_COLUMNS)
    if len(dat.rows) != 12:
        raise InputError(
            f"{dat.grid.path.name} has {len(dat.rows)} monthly lines. After its description it needs "
            "12 lines of "
            "plant carbon, manure carbon and cover (1 covered, 0 bare)."
        )
    extras = {name: dat.values(row, [name] * 12) for name, row in dat.extras.items()}
    return {**columns, **extras, "description": dat.description, "notices": tuple(dat.notices)}


def _from_table(layout: Layout) -> dict[str, Any]:
    layout.require("plant_t_ha")
    layout.require("covered")
    table, name = read_table(layout), layout.grid.path.name
    order, columns = twelve_months(table), {}
    for column in (*BASIC_COLUMNS, *OPTIONAL_COLUMNS):
        if column in table:
            # In a spreadsheet, a month without manure is commonly left blank; "NA" is not the same.
            blank = np.array([text in ("", "-", "–") for text in table.texts(column)]) & (
                column not in ("covered", "plant_dpm_share")
            )
            nothing = 1.0 if column == "rate_factor" else 0.0
            values = np.where(blank, nothing, table.checked(column, required=False))
            for index in np.flatnonzero(np.isnan(values)).tolist():
                table.fault(index, column, InputError(f"{FIELDS[column].label} is missing. Enter a value."))
            if blank.any():
                table.notices.append(
                    Kind.READING.note(
                        f'{name}: {blank.sum()} blank cells under "{layout.header(column)}" count as '
                        f"{nothing:g}.",
                        f"blank {column}",
                        name,
                    )
                )
            if column == "irrigation_mm" and table.unit(column).hours:
                raise InputError(f"{table.place(0, column)}: give irrigation as each month's total, in mm.")
            columns[column] = values[order].tolist()
    if "fym_t_ha" not in table:
        table.notices.append(
            Kind.READING.note(f"{name} has no column for manure, so there is none.", "no_manure", name)
        )
    return {**columns, "description": preamble.description(layout), "notices": tuple(table.notices)}


def management_text(management: Management) -> str:
    columns = management.columns()
    rows = zip(*(columns.pop(name) for name in BASIC_COLUMNS), strict=True)
    return dat_text(management.description, rows, columns)


def write_management(management: Management, path: PathLike) -> None:
    """Save as a `.dat` file, whose first 13 lines the original program reads too."""
    save_text(path, management_text(management))
