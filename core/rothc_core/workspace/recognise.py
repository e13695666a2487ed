"""What kind of file this is, and whether we could save over it without losing anything."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from ..analysis.climate import WeatherRecord
from ..formats import management as management_file
from ..formats.century.names import is_schedule
from ..formats.experiment.building import sheet_layout
from ..formats.files import WORKBOOK_SUFFIXES
from ..formats.history.file import read_history
from ..formats.measured.columns import CONCENTRATION
from ..formats.measured.file import measurements_layout
from ..formats.measured.samples import read_samples
from ..formats.rothamsted.input_file import ROTHAMSTED
from ..formats.scenario.file import OUTLINE_SUFFIXES
from ..formats.sites import SITES
from ..formats.tables import Layout, ReadOptions, find_layout, open_grids
from ..formats.tables.text import TextFile
from ..formats.weather import file as weather_file
from ..inputs.history import History
from ..inputs.measurements import COMPARED, SoilSamples
from ..inputs.problems import InputError
from ..inputs.source import Sourced
from .folders import RESULT_SUFFIX, is_experiment

_MOST_SHEETS = 12
_MOST_ROWS_OF_A_YEAR = 20  # with its totals and footnotes


def layout_as(kind: str, path: Path, options: ReadOptions) -> Layout | None:
    """How a file reads as a table of one kind; None if it has the original program's headerless layout."""
    grids = open_grids(path, options, names=kind in ("measured", "sites"))
    if kind == "measured":
        return measurements_layout(grids, options)
    if kind in ("weather", "landman"):
        return (weather_file if kind == "weather" else management_file).table_layout(grids, options)
    return find_layout(grids, {"scenario": ROTHAMSTED, "sites": SITES}[kind], options)


def read_source(source: str, path: Path, options: ReadOptions) -> History | SoilSamples | WeatherRecord:
    """One of an experiment's sheets, on its own."""
    if source == "history":
        return read_history(path, options)
    return (
        read_samples(path, options)
        if source == "samples"
        else weather_file.read_weather_record(path, options)
    )


def _layout_of(source: str, path: Path, sheet: str | None = None) -> Layout | None:
    with suppress(InputError):
        return sheet_layout(source, path, ReadOptions(sheet=sheet, across="no"))
    return None


def _has_several(layout: Layout, *names: str) -> bool:
    return any(
        name in layout and len(set(layout.cells_under(layout.positions[name])) - {""}) > 1 for name in names
    )


def _sources_in(path: Path, sheet: str | None) -> Iterator[str]:
    weather, history, samples = (
        _layout_of(source, path, sheet) for source in ("weather", "history", "samples")
    )
    if weather and "rain_mm" in weather:
        yield "weather"
        return
    is_dated = history is not None and ("year" in history or "date" in history)
    has_carbon = samples is not None and ("total_t_ha" in samples or CONCENTRATION in samples)
    has_inputs = history is not None and ("yield_t_ha" in history or "plant_t_ha" in history)
    has_crops = history is not None and "crop" in history
    if is_dated and (has_inputs or (has_crops and not has_carbon)):
        yield "history"
    if samples and has_carbon and ("year" in samples or "date" in samples):
        yield "samples"


def sources_in(path: Path) -> list[str]:
    """Which of an experiment's sheets a file plainly holds. A workbook may hold them all."""
    grids = open_grids(path, ReadOptions(), names=True)
    found = dict.fromkeys(source for grid in grids[:_MOST_SHEETS] for source in _sources_in(path, grid.sheet))
    if not found:
        with suppress(InputError):
            weather_file.read_weather_record(path)
            return ["weather"]
    return list(found)


def are_an_experiment(paths: Sequence[Path]) -> bool:
    """Whether files hold a field history and soil samples between them."""
    found: set[str] = set()
    for path in paths:
        with suppress(InputError):
            if len(paths) > 1 or path.suffix.lower() in WORKBOOK_SUFFIXES:
                found.update(sources_in(path))
    return {"history", "samples"} <= found


def has_many_plots(path: Path) -> bool:
    """Whether a file of measurements is a laboratory's sheet of several plots."""
    layout = _layout_of("samples", path)
    return layout is not None and _has_several(layout, "plot", "treatment")


def _is_history(path: Path) -> bool:
    """Land management of more than one year or plot, or with yields."""
    layout = _layout_of("history", path)
    if layout is None or not any(name in layout for name in ("year", "date")):
        return False
    is_carbon = "plant_t_ha" in layout
    is_long = (
        _has_several(layout, "plot", "treatment")
        or len(layout.grid.head) - layout.skip > _MOST_ROWS_OF_A_YEAR
    )
    is_by_year = (
        "month" not in layout
        and "date" not in layout
        and (_has_several(layout, "year") or "covered" not in layout)
    )
    return (
        "yield_t_ha" in layout or (is_carbon and (is_long or is_by_year)) or ("crop" in layout and is_by_year)
    )


def guess_kind(path: Path) -> str:
    """The workspace folder in which a file belongs; or "sites" or "samples", for a table of many of those."""
    kind = _plain_kind(path)
    if kind == "measured" and has_many_plots(path):
        return "samples"
    if kind in ("landman", "sites", None) and _is_history(path):
        return "history"
    if kind in ("sites", None) and has_many_plots(path) and "samples" in sources_in(path):
        return "samples"
    if kind is not None:
        return kind
    try:
        management_file.read_management(path)
    except InputError:
        return "weather"
    return "landman"


def _plain_kind(path: Path) -> str | None:
    if path.suffix.lower() in OUTLINE_SUFFIXES:
        return "experiment" if is_experiment(path) else "scenario"
    if is_schedule(path):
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
            [
                {"year", "date"},
                {"total_t_ha", "organic_carbon_percent", "delta14c_permil", "percent_modern", *COMPARED},
            ],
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
    return None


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
