"""What kind of file this is, and whether we could save over it without losing anything."""

from __future__ import annotations

from pathlib import Path

from ..formats import management as management_file
from ..formats.measured.columns import MEASUREMENTS
from ..formats.rothamsted.input_file import ROTHAMSTED
from ..formats.scenario.file import OUTLINE_SUFFIXES
from ..formats.sites import SITES
from ..formats.tables import Layout, ReadOptions, find_layout, open_grids
from ..formats.tables.text import TextFile
from ..formats.weather import file as weather_file
from ..inputs.problems import InputError
from ..inputs.source import Sourced
from .folders import RESULT_SUFFIX


def layout_as(kind: str, path: Path, options: ReadOptions) -> Layout | None:
    """How a file reads as a table of one kind; None if it has the original program's headerless layout."""
    grids = open_grids(path, options, names=kind in ("measured", "sites"))
    if kind in ("weather", "landman"):
        return (weather_file if kind == "weather" else management_file).table_layout(grids, options)
    return find_layout(
        grids, {"measured": MEASUREMENTS, "scenario": ROTHAMSTED, "sites": SITES}[kind], options
    )


def guess_kind(path: Path) -> str:
    """The workspace folder in which a file belongs, or "sites" for a table of sites."""
    if path.suffix.lower() in OUTLINE_SUFFIXES:
        return "scenario"
    if path.name.lower().endswith((".263", RESULT_SUFFIX)):
        return "graph"
    sheet = open_grids(path, ReadOptions())[0].sheet
    for kind, needed in (
        ("scenario", [{"rain_mm"}, {"plant_t_ha"}, {"percent_modern", "dpm_rpm_ratio"}]),
        ("weather", [{"rain_mm"}]),
        ("landman", [{"plant_t_ha"}]),
        (
            "measured",
            [{"year", "date"}, {"total_t_ha", "organic_carbon_percent", "delta14c_permil", "percent_modern"}],
        ),
        ("measured", [{"year", "date"}, {"bulk_density_g_cm3"}]),  # its carbon has a name that we do not know
        ("sites", [{"site"}]),
    ):
        for options in (ReadOptions(), ReadOptions(sheet=sheet)):
            try:
                layout = layout_as(kind, path, options)
            except InputError:
                continue
            if layout and all(any(name in layout for name in names) for names in needed):
                return kind
            break
    try:
        management_file.read_management(path)
    except InputError:
        return "weather"
    return "landman"


def rewrites_whole(value: Sourced, our_text: str) -> bool:
    """Whether `our_text`, written from a value, says all that the value's own file does."""
    if value.path is None or value.path.suffix.lower() not in (".dat", ".csv"):
        return False
    if value.path.suffix.lower() == ".dat" and our_text.startswith("'"):
        return not value.notices
    try:
        return "\n".join(TextFile(value.path).lines()).strip() == our_text.strip()
    except InputError:
        return False
