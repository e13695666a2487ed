"""An experiment in outline: the plain tables of its file, which may be incomplete. The window edits this."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

from ...inputs.experiment import Fitted, Plot, fittable
from ...inputs.history import Assumptions
from ...inputs.options import SETTINGS
from ...inputs.problems import InputError, located
from ...inputs.scenario import Pools
from ...inputs.trend import Trend
from ..outline import Outline
from ..plain_toml import check_format, check_table, keys_of, updated
from ..tables import ReadOptions

FORMAT_KEY, FORMAT_VERSION = "experiment_format", 1
#: The three sheets, and what each is called.
SOURCES = {"history": "Field history", "samples": "Soil samples", "weather": "Weather"}
#: The keys that are fields of an Experiment.
PLAIN_KEYS = (
    "description",
    "first_year",
    "last_year",
    "start_method",
    "clay_percent",
    "equivalent_mass",
    "reference_mass_t_ha",
    "missing_weather",
    "control",
    "plant_factor",
    "manure_factor",
    "rate_factor",
    "dpm_rpm_ratio",
    "iom_t_ha",
)


#: The soil is the experiment's, not one sheet's.
READING_KEYS = [key for key in keys_of(ReadOptions) if key not in ("clay_percent", "depth_cm", "iom_t_ha")]
TABLES: dict[str, list[str]] = {
    "history": ["file", "library", *READING_KEYS, *keys_of(Assumptions)],
    "samples": ["file", *READING_KEYS],
    "weather": ["file", *READING_KEYS],
    "pools": keys_of(Pools),
    **{name: keys_of(kind) for name, kind in SETTINGS.items()},
    "projection": [
        "years",
        "repeat_years",
        "like_plot",
        "management",
        "future_weather",
        "weather",
        *keys_of(Trend),
    ],
    "plot": keys_of(Plot),
    "fitted": keys_of(Fitted),
    "view": ["tab", "every_month", "width_mm", "height_mm", "dpi", "monochrome"],
}
_TOP_KEYS = [FORMAT_KEY, *PLAIN_KEYS, "model", "depth_cm", "fit", "leave_one_out"]
_FILE_KEYS = {
    "history": ("file", "library"),
    "samples": ("file",),
    "weather": ("file",),
    "projection": ("management", "weather"),
}
#: What a key holds that is not in the glossary, unless that is text.
_SHAPES: dict[str, Any] = {
    FORMAT_KEY: int,
    "fit": [str],
    "missing": [float],
    "every_month": bool,
    **{key: {str: str} for key in ("columns", "units", "crop_names", "amendment_names")},
    **{key: {str: float} for key in ("values", "standard_errors", "crop_dry_matter", "productivity")},
    "n": int,
    "rmse": float,
    "correlations": [[float]],
    "warnings": [str],
    "left_out": {str: {str: float}},
}


def blank() -> Outline:
    return {FORMAT_KEY: FORMAT_VERSION}


def _tables(outline: Outline) -> Iterator[tuple[str, Outline, list[str]]]:
    yield "", {key: value for key, value in outline.items() if key not in TABLES}, _TOP_KEYS + list(TABLES)
    for name in filter(outline.__contains__, TABLES):
        many = name == "plot"
        tables = outline[name] if many else [outline[name]]
        if not isinstance(tables, list) or not all(isinstance(each, dict) for each in tables):
            raise InputError(f'"{name}" must be a table headed {f"[[{name}]]" if many else f"[{name}]"}.')
        yield from (
            (f"plot {table.get('plot', '')}" if many else name, table, TABLES[name]) for table in tables
        )


def check_shape(outline: Outline) -> None:
    """Refuse unknown keys and impossible values. Missing ones are left for building."""
    check_format(outline, FORMAT_KEY, FORMAT_VERSION, "an experiment")
    for place, table, known in _tables(outline):
        with located(place.capitalize() if " " not in place else f"P{place[1:]}"):
            check_table(table, known, _SHAPES)
    for name in outline.get("fit", ()):
        fittable(name)
    names = [table.get("plot") for table in outline.get("plot", ())]
    if None in names or len(set(names)) < len(names):
        raise InputError("Each [[plot]] table needs a plot of its own. Give it one, or remove the table.")


def with_references(outline: Outline, change: Callable[[str], str]) -> Outline:
    """A copy in which every file name has gone through `change`."""
    changed = {
        name: outline[name] | {key: change(outline[name][key]) for key in keys if outline[name].get(key)}
        for name, keys in _FILE_KEYS.items()
        if name in outline
    }
    return outline | changed


def references(outline: Outline) -> list[str]:
    """The files that it names."""
    names = (
        outline.get(name, {}).get(key)
        for name, keys in _FILE_KEYS.items()
        for key in keys
        if key != "library"
    )
    return list(filter(None, names))


def with_values(outline: Outline, name: str, values: Mapping[str, Any]) -> Outline:
    """The outline with new values in one of its tables; the empty name is the top level."""
    return updated(outline, {name: updated(outline.get(name, {}), values)} if name else values)


def with_plots(outline: Outline, changes: Mapping[str, Mapping[str, Any]]) -> Outline:
    """The outline with new values for some plots. One that has nothing of its own has no table."""
    tables = {table["plot"]: table for table in outline.get("plot", ())}
    for plot, values in changes.items():
        tables[plot] = updated(tables.get(plot, {"plot": plot}), values)
        if tables[plot].get("role") == Plot.role:
            del tables[plot]["role"]
    return updated(outline, {"plot": [table for table in tables.values() if len(table) > 1]})


def with_fitted(outline: Outline, fitted: Fitted | None) -> Outline:
    table = fitted and {key: value for key, value in asdict(fitted).items() if value not in ((), [], {})}
    return updated(outline, {"fitted": table})
