"""What stands above the table in Rothamsted's input file: the options, the soil and the starting pools."""

from __future__ import annotations

from itertools import takewhile
from typing import Any, NamedTuple

from ...inputs.glossary import FIELDS, check
from ...inputs.notices import Kind, Notice
from ...inputs.options import RothCSettings
from ...inputs.problems import InputError, listing, located
from ...inputs.scenario import ROTHC_POOLS, Pools
from ...inputs.weather import Soil
from ..tables import Column, Layout, Question, Table, preamble
from ..tables import cells as parse
from ..tables.columns import ESTIMATED, IOM, SOIL

MOISTURE_CODES = {1: "standard", 2: "dryland", 3: "dryland_wilting"}
BARE_CODES = {1: "standard", 2: "wilting"}
_POOLS = tuple(f"{pool}_t_ha" for pool in ROTHC_POOLS)
_OPTIONS = ("opt_RMmoist", "opt_SMDbare", "opt_tstep", "opt_spin")
#: The three lines of numbers in the layout of October 2025, which the official code reads by position.
_LINES_2025 = (
    _OPTIONS,
    ("iom_t_ha", *_POOLS),
    ("nsteps", *(column.name for column in SOIL), "moisture_floor"),
)
FACTS = [
    *SOIL,
    IOM,
    ESTIMATED,
    Column("nsteps", "nsteps", ["nsteps?"]),
    Column("moisture_floor", "minRM_Moist", ["minrmmoist"]),
    *(Column(name, name, [parse.squash(name)]) for name in _OPTIONS),
    *(
        Column(f"{pool}_t_ha", pool.upper(), [f"(?:init(?:ial)?)?{pool}(?:init(?:ial)?|0)?"], "carbon")
        for pool in ROTHC_POOLS
    ),
]


class Header(NamedTuple):
    soil: Soil
    iom_t_ha: float
    settings: RothCSettings
    #: The starting pools, where they take the place of an equilibrium.
    pools: Pools | None
    #: Whether the first twelve rows are the equilibrium's, and so no part of the run.
    has_equilibrium_rows: bool
    evaporation_estimated: bool


def header_facts(layout: Layout) -> dict[str, float]:
    """The values above the table, by their labels or else by their places."""
    facts = preamble.facts(layout)
    # The official code ignores whatever follows the numbers on a line.
    leading = (list(takewhile(parse.is_number, filter(None, row.cells))) for row in layout.preamble)
    lines = [[parse.number(cell, layout.decimal) for cell in cells] for cells in leading if cells][-3:]
    if len(lines) == len(_LINES_2025) and len(lines[0]) == len(_OPTIONS) and set(lines[0]) <= {1, 2, 3}:
        for names, values in zip(_LINES_2025, lines, strict=True):
            facts = dict(zip(names, values, strict=False)) | facts
    if facts.get("opt_tstep", 1) != 1:
        raise InputError(
            f"{layout.grid.path.name}: opt_tstep is {facts['opt_tstep']:g}, but only 1 (monthly) can be run "
            "here, not 2 (daily). Give a row for each month."
        )
    return facts


def _code(facts: dict[str, Any], key: str, codes: dict[int, Any]) -> Any:
    if facts.get(key, 1) not in codes:
        raise InputError(f"{key} cannot be {facts[key]:g}. Use {' or '.join(map(str, codes))}.")
    return codes[facts.get(key, 1)]


def _soil_and_settings(facts: dict[str, Any]) -> tuple[Soil, RothCSettings]:
    moisture, bare = _code(facts, "opt_RMmoist", MOISTURE_CODES), _code(facts, "opt_SMDbare", BARE_CODES)
    soil = {column.name: facts[column.name] for column in SOIL if column.name in facts}
    if moisture != "standard":
        floor = facts.get("moisture_floor", 0.2)
        return Soil(**soil), RothCSettings(moisture=moisture, bare_drying=bare, moisture_floor=floor)
    for name in [column.name for column in SOIL[2:] if column.name in soil]:
        if not FIELDS[name].low <= soil[name] <= FIELDS[name].high:  # unused, so often a mere placeholder
            del soil[name]
    return Soil(**soil), RothCSettings(bare_drying=bare)


def _pools(facts: dict[str, Any], notices: list[Notice]) -> Pools | None:
    given = {name: facts[name] for name in _POOLS if name in facts}
    if not _code(facts, "opt_spin", {1: False, 2: True, 3: True}):
        if any(given.values()):
            text = (
                "The pools above the table are not used: without opt_spin 2 or 3, the start is an "
                "equilibrium."
            )
            notices.append(Notice(text, "opt_spin" not in facts, kind=Kind.ASSUMPTION))
        return None
    if lacking := [FIELDS[name].label for name in _POOLS if name not in given]:
        raise InputError(
            f"opt_spin is {facts['opt_spin']:g}, which needs {listing(lacking)}. Add them after IOM."
        )
    notices.append(
        Kind.ASSUMPTION.note("The given pools start as modern carbon, so Δ14C and age are only rough.")
    )
    return Pools(iom_t_ha=facts["iom_t_ha"], **given)


def read_header(table: Table, facts: dict[str, Any]) -> Header:
    """From `header_facts`, any columns that hold one value each, and the user's answers."""
    layout, notices, needed = table.layout, table.notices, ("clay_percent", "depth_cm", "iom_t_ha")
    name, facts = layout.grid.path.name, facts | table.constants(*needed)
    facts |= {key: layout.options.prefer(key, facts.get(key), notices) for key in needed}
    if lacking := [key for key in needed if facts[key] is None]:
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
        notices.append(Kind.MISMATCH.warning(text))
    with located(name):
        soil, settings = _soil_and_settings(facts)
        return Header(
            soil,
            check("iom_t_ha", facts["iom_t_ha"]),
            settings,
            _pools(facts, notices),
            has_equilibrium_rows=facts.get("opt_spin") != 3,
            evaporation_estimated=bool(facts.get("evaporation_estimated")),
        )
