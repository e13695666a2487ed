"""The commands and flags of `rothc`."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any

from .._version import __version__
from ..inputs.atmosphere import CURVES
from ..inputs.figure import PRESETS
from ..inputs.glossary import FIELDS
from ..inputs.layers import LAYERS
from .flags import (
    CARRYING_FLAGS,
    CENTURY_FLAGS,
    CHANGE_FLAGS,
    EXPERIMENT_FLAGS,
    FIGURE_FLAGS,
    HISTORY_FLAGS,
    RANGE_FLAGS,
    READ_FLAGS,
    TREND_FLAGS,
    Flags,
    layer_flag,
)

#: The commands that are listed under the window's word for them. Their first names work too.
_LISTED_AS = {
    "samples": "examples",
    "batch": "many-sites",
    "evaluate": "statistics",
    "fit": "calibrate",
    "plot": "figure",
}
_CAN_USE_CENTURY = ("run", "convert", "evaluate", "fit-yields", "what-if", "compare", "experiment")


def _pair(text: str) -> tuple[str, str]:
    key, mark, value = text.rpartition("=")
    if not mark:
        raise argparse.ArgumentTypeError(f'"{text}" lacks its = sign')
    return key, value


def _amount(text: str) -> tuple[str, float]:
    key, value = _pair(text)
    return key, float(value)


def _numbers(parser: argparse.ArgumentParser, flags: dict[str, str]) -> None:
    for name, flag in flags.items():
        parser.add_argument(
            flag, dest=name, type=float, metavar="N", help=FIELDS[name].heading.replace("%", "%%")
        )


def _add_flags(add: Callable[..., object], flags: Flags) -> None:
    for name, (flag, takes, meaning) in flags.items():
        how: dict[str, Any] = {"choices": takes.split("|")} if takes.islower() else {"metavar": takes}
        if "=" in takes:
            how |= {"action": "append", "type": _amount if "PERCENT" in takes else _pair, "default": []}
        elif name == "missing":
            how |= {"action": "append", "type": float, "default": []}
        elif name in FIELDS and FIELDS[name].kind in ("number", "whole"):
            how |= {"type": float}
        add(flag, dest=name, help=meaning, **how)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rothc", description="Soil carbon with RothC-26.3. An output named - is standard output."
    )
    parser.add_argument("--version", action="version", version=f"RothC Desktop {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, summary: str, *files: str, csv: bool = False, json: bool = False, model: bool = True
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            _LISTED_AS.get(name, name),
            aliases=[name] if name in _LISTED_AS else [],
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
        )
        sub.set_defaults(command=name)
        for file in files:
            sub.add_argument(file, metavar=file.upper())
        if csv:
            sub.add_argument("--csv", "--out", metavar="OUT", help="write the table here (.csv or .xlsx)")
        if json:
            sub.add_argument("--json", action="store_true", help="print the result as JSON")
        if model:
            sub.add_argument("--model", choices=list(FIELDS["model"].choices or ()))
        if name in _CAN_USE_CENTURY:
            _add_flags(sub.add_argument_group("for --model century-full").add_argument, CENTURY_FLAGS)
        if name not in ("samples", "crop", "manure", "send", "open", "map"):
            _add_flags(sub.add_argument_group("reading files").add_argument, READ_FLAGS)
        return sub

    command("samples", "write the example workspace", "dir", model=False)
    for add_flags in (_running, _judging, _exploring, _farming, _studying, _mapping, _publishing):
        add_flags(command)
    return parser


Command = Callable[..., argparse.ArgumentParser]


def _running(command: Command) -> None:
    add = command(
        "run", "run a scenario (.toml, .set, Rothamsted's input file or CENTURY's .sch)", "scenario", csv=True
    ).add_argument
    add("--monthly", action="store_true", help="a row for every month, not only Decembers")
    add("--details", action="store_true", help="add inputs, rate factors and the pools' ages")
    add("--century-names", action="store_true", help="CENTURY's own columns, in g/m² and cm")
    add("--report", metavar="OUT", help="write the report here (.txt or .pdf)")
    add("--graph", metavar="OUT", help="write the original program's .263 graph file")
    add = command("inverse", "find the plant input that explains a measurement", json=True).add_argument
    add("--weather", required=True, metavar="W")
    add("--management", required=True, metavar="M")
    add("--carbon", required=True, type=float, metavar="TOTAL", help="measured total, t C/ha")
    add("--delta14c", type=float, metavar="D", help="measured Δ14C, ‰; then IOM is found too")
    add("--year", required=True, type=int, metavar="Y", help="year sampled")
    add("--ratio", type=float, default=1.44, metavar="R", help="DPM/RPM ratio (default 1.44)")
    add("--turn-of-year", choices=["carry", "reset"], default="carry", help="December's moisture deficit")
    add(
        "--curve",
        "--radiocarbon-curve",
        default="rothc",
        metavar="NAME",
        help=f"radiocarbon in the air: {', '.join(CURVES)}, or a file",
    )
    add("--save", metavar="OUT", help="write the fitted land management (.dat)")
    add = command(
        "weather", "turn a weather table or download into monthly values", "file", csv=True, model=False
    ).add_argument
    add("--years", nargs=2, type=int, metavar=("FIRST", "LAST"), help="only these years")
    add("--means", action="store_true", help="long-term monthly means")
    add("--fill", choices=["none", "mean"], default="none", help="fill gaps with that month's mean")
    add("--save", metavar="OUT", help="write a weather file for scenarios; needs --clay and --depth")
    command("convert", "save a scenario as .toml, or as Rothamsted's input file (.dat)", "scenario", "out")
    add = command("batch", "run a scenario over a table of sites", "scenario", "sites").add_argument
    add("--csv", "--out", metavar="OUT", default="-", help="write the results here (.csv or .parquet)")
    add("--yearly", action="store_true", help="a row for each site and year")
    add("--radiocarbon", action="store_true", help="add Δ14C and radiocarbon age")
    add("--baseline", metavar="SCENARIO", help="add each site's difference from this scenario")
    add("--failures", metavar="OUT", help="write the sites that failed, with the reasons")
    add("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")


def _judging(command: Command) -> None:
    command("evaluate", "fit statistics against measurements", "scenario", "measured", csv=True, json=True)
    add = command(
        "fit", "calibrate a scenario to measurements", "scenario", "measured", json=True
    ).add_argument
    add(
        "--periods",
        nargs="+",
        metavar="N[,N]",
        help="a plant input factor for each of these groups of periods",
    )
    add("--no-input", action="store_true", help="leave the plant input as it is")
    add("--start", action="store_true", help="fit the starting carbon")
    add("--fit-iom", action="store_true", help="fit IOM; needs radiocarbon measurements")
    add("--save", metavar="OUT", help="write the fitted scenario (.toml)")
    sub = command(
        "fit-yields", "fit CENTURY's crops to a field history's yields", "scenario", json=True, model=False
    )
    sub.set_defaults(model="century-full")
    sub.add_argument("--save", metavar="OUT", help="write the fitted scenario (.toml)")


def _mapping(command: Command) -> None:
    sub = command("map", "run FAO's GSOCseq procedure, or a scenario, over rasters", model=False)
    add = sub.add_argument
    add("setup", nargs="?", metavar="SETUP", help="a saved set-up (.toml), which the flags then change")
    add(
        "--method",
        dest="map_method",
        choices=list(FIELDS["map_method"].choices or ()),
        help="default standard",
    )
    add("--first-year", type=int, metavar="Y", help="of the climate (default 1981)")
    add("--country", metavar="ISO", help="begins the name of each file")
    add("--fill-climate", action="store_const", const=True, help="fill its gaps from the nearest neighbour")
    add("--scenario", metavar="SCENARIO", help="run this over the carbon and clay layers")
    add("--baseline", metavar="SCENARIO", help="add each cell's difference from this scenario")
    add("--out", metavar="FOLDER", help="for the maps (default: beside the set-up)")
    add("--save", metavar="OUT", help="write the set-up (.toml)")
    add("--check", action="store_true", help="describe the layers, and run nothing")
    add("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")
    add("--cores", type=int, metavar="N", help="default: all")
    add = sub.add_argument_group("layers, as GeoTIFF or NetCDF").add_argument
    for name, kind in LAYERS.items():
        several: dict[str, Any] = (
            {"nargs": "+", "action": "extend"} if kind.bands > 1 else {"action": "append"}
        )
        add(layer_flag(name), metavar="FILE", help=kind.help, **several)
    for flag, takes, meaning in (
        ("--unit", "LAYER=UNIT", "as in clay=g_kg"),
        ("--variable", "LAYER=NAME", "of a NetCDF file that has several"),
        ("--crs", "LAYER=EPSG:CODE", "the projection of files that record none"),
    ):
        add(flag, action="append", type=_pair, default=[], metavar=takes, help=meaning)


def _publishing(command: Command) -> None:
    def of_study(name: str, summary: str) -> Callable[..., object]:
        add = command(name, summary).add_argument
        add(
            "scenarios",
            nargs="+",
            metavar="FILE",
            help="scenarios, results or experiments; or one saved figure",
        )
        add(
            "--measured",
            action="append",
            default=[],
            metavar="FILE",
            help="points for the first scenario; repeat for the next",
        )
        return add

    add = of_study("plot", "draw scenarios, results, experiments, maps (.tif) or a saved figure")
    add("--out", metavar="FIGURE", help=".pdf, .svg, .png or .tif")
    add("--csv", metavar="OUT", help="write the figure's data (.csv or .xlsx)")
    add("--save", metavar="OUT", help="write the figure's own file, for the figure editor (.toml)")
    add(
        "--item", action="append", metavar="COLUMN", help="what to plot (default total_t_ha); may be repeated"
    )
    add("--monthly", action="store_true", help="every month")
    add("--stacked", action="store_true", help="the same as --kind pools")
    add("--baseline", metavar="TITLE", help="the result or treatment that differences are from")
    add("--preset", action="append", default=[], choices=list(PRESETS), help="may be repeated")
    add("--black-and-white", action="store_true")
    _add_flags(add, FIGURE_FLAGS)
    add = of_study("report", "write a report, or a workbook, with the results and all the inputs")
    add("--out", required=True, metavar="OUT", help=".pdf, .xlsx or, for one scenario, .txt")
    of_study("methods", "print a methods paragraph with its references")
    add = command(
        "send", "put scenarios, experiments or figures in one file, with all they need", model=False
    ).add_argument
    add("files", nargs="+", metavar="FILE")
    add("--out", required=True, metavar="PROJECT", help="its name ends in .rothc")
    add = command(
        "open", "unpack a project into a folder, and check its numbers", "project", "dir", model=False
    ).add_argument
    add("--replace", action="store_true", help="allow files in the folder to be replaced")


def _exploring(command: Command) -> None:
    sub = command("what-if", "change inputs from a chosen year, and compare", "scenario", csv=True)
    _numbers(sub, CHANGE_FLAGS)
    sub.add_argument("--from-year", type=int, metavar="Y")
    sub.add_argument("--until", type=int, metavar="Y", help="carry the scenario on to this year")
    _add_flags(sub.add_argument, CARRYING_FLAGS | TREND_FLAGS)
    sub.add_argument("--save", metavar="OUT", help="write the changed scenario (.toml)")
    command("compare", "a scenario's gain over a baseline", "scenario", "baseline", csv=True)
    sub = command("fao", "20 years with 5, 10 and 20 per cent more plant input", "scenario", csv=True)
    sub.add_argument("--from-year", type=int, metavar="Y", help="default: the year after the scenario ends")
    sub = command("compare-models", "one scenario under every model", "scenario", csv=True, model=False)
    sub.add_argument("--baseline", metavar="SCENARIO", help="add each model's gain over this scenario")
    sub = command("uncertainty", "Monte Carlo band from ranges on the inputs", "scenario", csv=True)
    _numbers(sub, RANGE_FLAGS)
    sub.add_argument("--baseline", metavar="SCENARIO")
    sub.add_argument("--figure", metavar="OUT", help="draw the band (.pdf, .svg or .png)")


def _farming(command: Command) -> None:
    add = command(
        "quick-start",
        "make a baseline and a planned scenario for one field",
        "workspace",
        "name",
        model=False,
    ).add_argument
    add("--weather", required=True, metavar="W")
    add("--management", required=True, metavar="M", help="present land management")
    add("--carbon", required=True, type=float, metavar="TOTAL", help="measured total, t C/ha")
    add("--year", required=True, type=int, metavar="Y", help="year sampled")
    add("--ratio", type=float, default=1.44, metavar="R")
    add("--years", type=int, default=20, help="years to look ahead (default 20)")
    add("--planned", metavar="M", help="other land management")
    add("--as-entered", action="store_true", help="do not scale its plant input as the present one's is")
    add("--plant-factor", type=float, default=1.0, metavar="N")
    add("--manure", type=float, default=0.0, metavar="T_C_HA", help="farmyard manure to add")
    add("--manure-month", type=int, default=2, metavar="1-12")
    add("--every", type=int, default=1, metavar="YEARS", help="years between dressings")
    add = command("crop", "carbon input from a crop's yield", "crop", model=False).add_argument
    add("--yield", dest="harvest", required=True, type=float, metavar="T_HA")
    add("--dry-matter", required=True, type=float, metavar="PERCENT")
    add("--straw-removed", action="store_true")
    add = command("manure", "carbon in a dressing of manure", model=False).add_argument
    add("--fresh-weight", required=True, type=float, metavar="T_HA")
    add("--dry-matter", required=True, type=float, metavar="PERCENT")
    add("--carbon", required=True, type=float, metavar="PERCENT", help="of the dry matter")


def _studying(command: Command) -> None:
    def about_history(sub: argparse.ArgumentParser) -> None:
        add = sub.add_argument_group("what a field history does not say").add_argument
        _add_flags(add, HISTORY_FLAGS)
        add("--library", metavar="DIR", help="the folder with your own crops.csv and amendments.csv")

    def about_mass(sub: argparse.ArgumentParser) -> None:
        meaning = "in this mass of soil, or by default in that of the first sampling"
        sub.add_argument("--equivalent-mass", nargs="?", const=True, type=float, metavar="T_HA", help=meaning)

    sub = command("history", "the monthly carbon that a field history implies", "file", csv=True, model=False)
    sub.add_argument("--save", metavar="OUT", help="write it with these answers, for scenarios (.csv)")
    about_history(sub)
    sub = command("stocks", "soil samples as stocks with standard errors", "file", csv=True, model=False)
    sub.add_argument("--plot", metavar="NAME", help="this plot alone, as measurements for a scenario")
    about_mass(sub)

    sub = command("experiment", "run, calibrate and project many plots", csv=True, json=True)
    add = sub.add_argument
    add("history", metavar="HISTORY", help="the field history; or a saved experiment (.toml), alone")
    add("samples", metavar="SAMPLES", nargs="?")
    add("--weather", metavar="FILE")
    for name, takes, meaning in (
        (
            "--fit",
            "NAME",
            "values to calibrate, such as plant_factor, manure_factor, rate_factor, iom or start; under "
            "century-full, productivity",
        ),
        ("--validate", "PLOT", "plots or treatments to keep out of the fit"),
        ("--skip", "PLOT", "plots or treatments to leave out altogether"),
    ):
        add(name, nargs="+", action="extend", metavar=takes, help=meaning)
    add(
        "--leave-one-out", action="store_true", help="also fit without each treatment in turn, and test on it"
    )
    _add_flags(add, EXPERIMENT_FLAGS)
    about_mass(sub)
    for source in ("history", "samples", "weather"):
        add(f"--{source}-sheet", metavar="NAME", help="its sheet of a workbook")
    add("--monthly", action="store_true", help="every month in --csv and --figure, not only Decembers")
    add("--statistics", metavar="OUT", help="write the table of statistics (.csv or .xlsx)")
    add("--figure", metavar="OUT", help="draw a panel for each treatment (.pdf, .svg or .png)")
    add("--one-to-one", metavar="OUT", help="draw modelled against measured")
    add("--save", metavar="OUT", help="write the experiment (.toml)")
    add("--scenario", nargs=2, metavar=("PLOT", "OUT"), help="write one plot as a scenario (.toml)")
    add = sub.add_argument_group("projection").add_argument
    add(
        "--projection",
        "--project",
        dest="project",
        type=int,
        metavar="YEARS",
        help="carry all plots on for so many years",
    )
    _add_flags(add, CARRYING_FLAGS | TREND_FLAGS)
    add("--like-plot", metavar="PLOT", help="all take this plot's management")
    add(
        "--projection-management",
        "--project-management",
        dest="project_management",
        metavar="FILE",
        help="all take this land management",
    )
    add(
        "--projection-weather",
        "--project-weather",
        dest="project_weather",
        metavar="FILE",
        help="the weather of those years",
    )
    about_history(sub)
