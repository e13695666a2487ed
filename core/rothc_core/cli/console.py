"""What the commands share: reading by the flags, and writing to files or the terminal."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..formats.files import check_writable, has_wildcard, stamp
from ..formats.management import read_management
from ..formats.outline import as_list
from ..formats.scenario.file import read_scenario
from ..formats.tables import ReadOptions
from ..formats.tables.options import out_of_reach
from ..formats.tables.writing import csv_text
from ..inputs.management import Management
from ..inputs.notices import Notice, unique
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..output.workbook import write_table
from .flags import CENTURY_FLAGS, READ_FLAGS

#: The arguments that can name a table of the user's own.
_INPUTS = (
    "file",
    "measured",
    "sites",
    "history",
    "samples",
    "weather",
    "project_weather",
    "project_management",
)


def read_options(arguments: Namespace) -> ReadOptions:
    values: dict[str, Any] = {name: getattr(arguments, name) for name in READ_FLAGS}
    values |= {name: dict(values[name]) for name in ("columns", "units")}
    return ReadOptions(**values)


def soil_options(options: ReadOptions) -> ReadOptions:
    return ReadOptions(
        clay_percent=options.clay_percent, depth_cm=options.depth_cm, iom_t_ha=options.iom_t_ha
    )


def scenario_from(
    arguments: Namespace, path: str | None = None, *, answers_are_for_it: bool = True
) -> Scenario:
    """The scenario, under --model. The flags about tables go to a second file, where there is one."""
    options = read_options(arguments)
    if not answers_are_for_it:
        options = soil_options(options)
    scenario = read_scenario(path or arguments.scenario, options)
    if model := getattr(arguments, "model", None):
        scenario = scenario.with_model(model)
    if said := century_settings(arguments, scenario.options.model):
        scenario.insist_on_periods("take its settings from flags")
        settings = replace(scenario.options.century_full, **said)
        scenario = replace(scenario, options=replace(scenario.options, century_full=settings))
    return scenario


def century_settings(arguments: Namespace, model: str) -> dict[str, Any]:
    said = given(arguments, [name for name in CENTURY_FLAGS if name in arguments])
    if model == FULL_CENTURY:
        return said | given(arguments, ("latitude_deg", "bulk_density_g_cm3"))
    if said:
        raise InputError(
            f"{CENTURY_FLAGS[next(iter(said))][0]} is for the whole of CENTURY. Add --model {FULL_CENTURY}."
        )
    return {}


def management_from(arguments: Namespace, path: str) -> Management:
    """Land management beside a weather file, which the flags about columns and units are for."""
    with out_of_reach():
        return read_management(path, read_options(arguments).general())


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names if getattr(arguments, name) is not None}


def file_name(name: str) -> str:
    """The name of an output that cannot go to the terminal."""
    if name == "-":
        raise InputError("This output cannot go to standard output. Give a file name.")
    return name


def check_outputs(arguments: Namespace) -> None:
    """Find out before the work if any of its files could not be saved, or would replace an input."""
    for flag in ("csv", "out", "save", "report", "graph", "figure", "failures", "statistics", "one_to_one"):
        is_a_folder = (arguments.command, flag) == ("map", "out")
        if (name := getattr(arguments, flag, None)) and name != "-" and not is_a_folder:
            check_writable(name)
    may_replace = arguments.command == "weather"  # its table is the same weather, so scripts convert in place
    for flag in ("csv", "failures", "statistics"):
        name = getattr(arguments, flag, None)
        if name and name != "-" and not may_replace and _is_an_input(arguments, name):
            raise InputError(f"That would overwrite {name}, which is being read. Give --{flag} another name.")


def _is_an_input(arguments: Namespace, name: str) -> bool:
    """Whether a file is one that the command line names for reading."""
    inputs = (Path(each) for key in _INPUTS for each in as_list(getattr(arguments, key, None)))
    return stamp(Path(name)) is not None and any(stamp(each) and each.samefile(name) for each in inputs)


def expanded(names: Iterable[str]) -> list[str]:
    """File names with their wildcards filled in, which Windows' shells leave to the program."""
    found: list[str] = []
    for name in names:
        matches = []
        if has_wildcard(name) and not os.path.lexists(name):
            matches = sorted(map(str, Path(name).parent.glob(Path(name).name.replace("[", "[[]"))))
            if not matches:
                raise InputError(f"No file matches {name}. Check the name and folder.")
        found += matches or [name]
    return found


def tell(lines: Iterable[object]) -> None:
    """Print notices or progress to standard error."""
    for line in lines:
        print(line, file=sys.stderr)


def progress_line(share: float) -> None:
    """On a terminal, show how far a long run has got."""
    if sys.stderr.isatty():
        print(f"{share:4.0%}", end="\r", file=sys.stderr, flush=True)


def warn(notices: Iterable[Notice]) -> None:
    tell(unique(notices))


def put_table(
    table: pd.DataFrame, out: str | None, notices: Iterable[Notice] = (), *, quietly: bool = False
) -> None:
    """Write a table to a file or to standard output and, unless `quietly`, its notices to standard error."""
    notices = unique(notices)
    if out in (None, "-"):
        sys.stdout.write(csv_text(table))
    else:
        write_table(table, out, [str(notice) for notice in notices])
    tell(() if quietly else notices)


def put_answer(
    arguments: Namespace, values: Mapping[str, Any], lines: Iterable[str], notices: Iterable[Notice]
) -> None:
    """Print an answer as JSON or in words."""
    print(json.dumps(values, indent=2) if arguments.json else "\n".join(lines))
    warn(notices)
