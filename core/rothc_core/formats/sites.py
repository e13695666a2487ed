"""A table of sites, read a block at a time."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..analysis.batch import Block
from ..analysis.stocks import depth_notices
from ..inputs.glossary import FIELDS, MONTHS
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, counted
from ..inputs.scenario import Scenario
from ..inputs.weather import PAN_TO_PET
from ..models.arrays import Array
from ..models.simulation import MODELS, depth_of
from ..models.sites import Sites
from .files import PathLike
from .tables import Column, Question, ReadOptions, Schema, Table, find_layout, open_grids, table_blocks
from .tables.cells import from_text
from .tables.columns import CLAY, DEPTH, IOM, TOTAL
from .tables.depths import stated_layer
from .tables.grid import Limits

SITE_LIMITS = Limits(megabytes=1000, rows=10_000_000)
_SINGLE = [
    CLAY,
    DEPTH,
    IOM,
    TOTAL,
    Column("temperature_offset_c", "Temperature offset", ["temp(?:erature)?offset|warming"], "warming"),
    Column("rain_factor", "Rain factor", ["(?:rain(?:fall)?|precipitation)factor"]),
    Column("input_factor", "Input factor", ["(?:plant)?inputfactor"]),
    Column("area_ha", "Area", ["area|size"], "area"),
]
# For each monthly quantity: its spelling, kind of unit, and glossary name.
_MONTHLY = {
    "temperature_c": (
        "(?:wc2[0-9]+[sm])?(?:temperature|temp|tmp|tmean|tavg|tas|t)(?:c)?",
        "temperature",
        "temperature_c",
    ),
    "rain_mm": (
        "(?:wc2[0-9]+[sm])?(?:rain(?:fall)?|precip(?:itation)?|prec|prcp|ppt|pre|pr|p)(?:mm)?",
        "water",
        "rain_mm",
    ),
    "pet_mm": ("(?:pet|et[0o])(?:mm)?", "water", "evaporation_mm"),
    "open_pan_mm": ("(?:open)?pan(?:mm)?", "water", "evaporation_mm"),
    "evaporation_mm": ("evap(?:oration)?(?:mm)?", "water", "evaporation_mm"),
}

SITES = Schema(
    "site",
    [
        Column(
            "site",
            "Site name",
            ["site(?:name|id)?", "(?:field|plot|cell|location)(?:name|id)?|name|id"],
            "text",
        ),
        *_SINGLE,
        *(
            Column(
                f"{name}_{number}",
                f"{name} {month}",
                [f"{spelling}(?:0?{number}|{month[:3].lower()}|{month.lower()})"],
                kind,
            )
            for name, (spelling, kind, _) in _MONTHLY.items()
            for number, month in enumerate(MONTHS, 1)
        ),
    ],
    weighty="soc|carbon|stock|^[ot]+c|clay|temp|rain|precip|evap|^pet|depth|sampl.*cm|^bd|bulk|(?:[a-z]12|dec|december)$|^iom|area|manure|fym|input",
)


class SitesFile:
    """The sites in a file. A faulty row becomes a failure in its block, and the rest go on."""

    def __init__(self, path: PathLike, options: ReadOptions | None = None) -> None:
        options = options or ReadOptions()
        units = {f"{name}_1" if name in _MONTHLY else name: unit for name, unit in options.units.items()}
        options = replace(options, units=units)  # January's unit holds for the other months
        self.layout = find_layout(open_grids(path, options, names=True, limits=SITE_LIMITS), SITES, options)
        self.layout.require("site")
        self._monthly = [name for name in _MONTHLY if any(f"{name}_{n}" in self.layout for n in range(1, 13))]
        for name in self._monthly:
            for number in range(1, 13):
                self.layout.require(f"{name}_{number}")
        if "evaporation_mm" in self._monthly and options.evaporation not in ("pan", "pet"):
            raise Question(
                f"{self.layout.grid.path.name}: the evaporation columns could be open-pan "
                "evaporation or PET.",
                "evaporation",
            )
        if len(set(self._monthly) - {"temperature_c", "rain_mm"}) > 1:
            raise InputError(f"{self.layout.grid.path.name} has more than one kind of evaporation. Keep one.")
        #: Complete once `blocks` has run out.
        self.notices: list[Notice] = []
        self._doubts: dict[str, str] = {}
        self._counts = Counter[str]()
        #: The least and greatest depth of each block's sites; NaN for the scenario's own.
        self._depths: set[float] = set()

    def fields(self) -> set[str]:
        """The fields of `Sites` that the table gives."""
        monthly = {"pet_mm" if _MONTHLY[name][2] == "evaporation_mm" else name for name in self._monthly}
        return monthly | {column.name for column in _SINGLE if column.name in self.layout}

    def depth_notices(self, scenario: Scenario) -> list[Notice]:
        """Warn if the header of the measured carbon names another depth than the sites are run at."""
        if "total_t_ha" not in self.layout or not (layer := stated_layer(self.layout, "total_t_ha")):
            return []
        is_own = MODELS[scenario.options.model].depth_cm is None
        used = {depth_of(scenario) if math.isnan(depth) or not is_own else depth for depth in self._depths}
        name = self.layout.grid.path.name
        return [
            notice for depth in sorted(used) for notice in depth_notices(name, layer[1] - layer[0], depth)
        ][:1]

    def estimated_rows(self) -> int:
        return self.layout.grid.lines - self.layout.skip

    def blocks(self, size: int) -> Iterator[Block]:
        self._doubts, self._counts = {}, Counter()
        names = [np.zeros(0, dtype=np.int64)]  # as hashes, which take little memory
        for table in table_blocks(self.layout, size, collect_faults=True):
            if len(table):
                yield (block := self._block(table))
                names.append(np.fromiter(map(hash, block.names), np.int64, len(block.names)))
        if repeats := int((np.diff(np.sort(np.concatenate(names))) == 0).sum()):
            table.notices.append(
                Kind.MISMATCH.warning(
                    f"{counted(repeats, 'row')} with the name of an earlier site ran too, and count "
                    "in the totals."
                )
            )
        doubts = (f"{first} ({self._counts[name]} site(s) like this)" for name, first in self._doubts.items())
        self.notices = [*table.notices, *(Kind.UNLIKELY.warning(doubt) for doubt in doubts)]
        if self._counts["blank"]:
            self.notices.append(
                Kind.MISSING.note(
                    f"The scenario's own value is used for {counted(self._counts['blank'], 'empty cell')}."
                )
            )

    def _column(self, table: Table, name: str, quantity: str) -> Array:
        values, rule = table.checked(name, quantity, required=name == "area_ha"), FIELDS[quantity]
        if (unknown := np.flatnonzero(np.isnan(values))).size:
            texts = table.texts(name)
            for index in unknown.tolist():
                if texts[index]:
                    table.fault(
                        index,
                        name,
                        InputError(
                            f'"{texts[index]}" is a missing value. Enter one, or empty the cell to use '
                            "the scenario's."
                        ),
                    )
                else:
                    self._counts["blank"] += 1
        possible = (values >= rule.low) & (values <= rule.high)
        if (odd := np.flatnonzero(possible & ((values < rule.usual[0]) | (values > rule.usual[1])))).size:
            self._doubts.setdefault(
                quantity, f"{table.place(int(odd[0]), name)}: {rule.doubt(values[odd[0]])}"
            )
            self._counts[quantity] += odd.size
        return values

    def _block(self, table: Table) -> Block:
        names = np.array(table.texts("site"), dtype=object)
        if "'" in "".join(table.texts("site")):
            names[:] = [from_text(name) for name in names]
        for index in np.flatnonzero(names == "").tolist():
            names[index] = f"line {table.lines[index]}"
            table.fault(
                index, "site", InputError("The row has no name. Name it, or remove it if it is a total.")
            )
        if "depth_cm" in table:
            table.texts("depth_cm")[:] = [
                re.sub(r"^0\s*[-–]\s*", "", text) for text in table.texts("depth_cm")
            ]
        values: dict[str, Any] = {
            column.name: self._column(table, column.name, column.name)
            for column in _SINGLE
            if column.name in table
        }
        for name in self._monthly:
            columns = [f"{name}_{number}" for number in range(1, 13)]
            if any(table.unit(column).hours or table.unit(column).running for column in columns):
                raise InputError(f"{table.place(0, columns[0])}: give each month's total, not a rate.")
            months = np.stack([self._column(table, column, _MONTHLY[name][2]) for column in columns])
            gaps = np.isnan(months)
            for index in np.flatnonzero(gaps.any(axis=0) & ~gaps.all(axis=0)).tolist():
                table.fault(
                    index,
                    columns[int(gaps[:, index].argmax())],
                    InputError("A month is missing. Give all twelve, or none."),
                )
            is_pan = name == "open_pan_mm" or (
                name == "evaporation_mm" and self.layout.options.evaporation == "pan"
            )
            values["pet_mm" if _MONTHLY[name][2] == "evaporation_mm" else name] = (
                months * PAN_TO_PET if is_pan else months
            )
        faults = table.faults or {}
        good = np.delete(np.arange(len(table)), list(faults))
        depths = values.get("depth_cm", np.full(len(table), math.nan))[good]
        self._depths.update(np.unique(depths)[[0, -1]].tolist() if len(good) else ())
        area = values.pop("area_ha", None)
        return Block(
            names[good],
            Sites(len(table), **values).take(good),
            None if area is None else area[good],
            [(names[index], faults[index]) for index in sorted(faults)],
        )
