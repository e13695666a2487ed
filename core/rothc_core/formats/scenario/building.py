"""From an outline to a Scenario, reading the files that it names."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, fields
from pathlib import Path, PurePosixPath
from typing import Any

from ...analysis.history.carbon import plot_series
from ...inputs.glossary import FIELDS
from ...inputs.history import History
from ...inputs.notices import Notice
from ...inputs.options import SETTINGS, Options
from ...inputs.problems import InputError, listing, located
from ...inputs.questions import Question
from ...inputs.scenario import Override, Scenario
from ...inputs.series import ManagementSeries
from ..curve import read_curve
from ..files import MissingFileError, resolve
from ..history.file import read_history
from ..history.library import library_folder
from ..management import read_management
from ..outline import COMMENTS, HISTORY_KEYS, Outline, as_list, check_shape, kind_of, tables
from ..tables import ReadOptions
from ..tables.options import out_of_reach
from ..weather.file import read_weather


class Loader:
    """Reads the files that an outline names, each once."""

    def __init__(self, folder: Path, options: ReadOptions | None = None) -> None:
        self.folder, self._options = folder, options
        self._loaded: dict[tuple[object, str], Any] = {}

    def __call__(self, reader: Callable[[Path, ReadOptions | None], Any], reference: str) -> Any:
        if (reader, reference) not in self._loaded:
            path = resolve(self.folder, reference)
            if not path.exists():
                raise MissingFileError(path, reference)
            with out_of_reach():
                self._loaded[reader, reference] = reader(path, self._options)
        return self._loaded[reader, reference]

    def read_history(self, path: Path, options: ReadOptions | None) -> History:
        """With the crops and amendments of the scenario's own workspace."""
        return read_history(path, options, library=library_folder(self.folder))


def _history(values: dict[str, Any], load: Loader) -> ManagementSeries | None:
    """The series that a period's table names, whose keys are taken out of `values`."""
    name, plot = (values.pop(key, None) for key in HISTORY_KEYS)
    if not name:
        if plot:
            raise InputError(
                "A plot belongs to a field history. Add the history, or remove the plot.", field="plot"
            )
        return None
    if "management" in values:
        raise InputError("It has both land management and a field history. Keep one.", field="history")
    try:
        return plot_series(load(load.read_history, name), plot)
    except Question as question:
        raise InputError(f"{question} Open it as a field history, answer there, and save it.") from None


def build_part(place: str, table: Outline, load: Loader) -> Any:
    """The start, period, override or settings that one table describes."""
    with located(place):
        kind = kind_of(place, table)
        values = {key: value for key, value in table.items() if key not in (COMMENTS, "method")}
        if history := _history(values, load):
            values["management"] = history
        for field in fields(kind):
            is_needed = field.default is MISSING and field.default_factory is MISSING
            if is_needed and values.get(field.name) in (None, "", []):
                label = FIELDS[field.name].label if field.name in FIELDS else f"The {field.name} file"
                raise InputError(
                    f"{label} is missing. {'Enter it' if field.name in FIELDS else 'Choose one'}.",
                    field=field.name,
                )
        if "weather" in values:
            values["weather"] = load(read_weather, values["weather"])
        if "management" in values and not history:
            rotation = [load(read_management, name) for name in as_list(values["management"])]
            values["management"] = rotation[0] if kind is Override else rotation
        return kind(**values)


def build_options(outline: Outline, load: Loader) -> Options:
    curve = outline.get("radiocarbon_curve", "rothc")
    return Options(
        model=outline.get("model", "rothc"),
        radiocarbon_curve=load(read_curve, curve) if "." in curve else curve,
        **{name: build_part(name, outline[name], load) for name in SETTINGS if name in outline},
    )


def _faulty_files(outline: Outline, load: Loader) -> list[str]:
    """The weather and management files that cannot be read, so that they need not be met one at a time."""
    readers, faulty = {"weather": read_weather, "management": read_management}, []
    named = (
        (key, name) for _, table in tables(outline) for key in readers for name in as_list(table.get(key))
    )
    for key, name in dict.fromkeys(named):
        try:
            if name:
                load(readers[key], name)
        except InputError:
            faulty.append(PurePosixPath(name).name)
    return faulty


def build(
    outline: Outline, load: Loader, *, path: Path | None = None, notices: tuple[Notice, ...] = ()
) -> Scenario:
    """The scenario that an outline describes."""
    check_shape(outline)
    for key in ("start", "first_year"):
        if key not in outline:
            raise InputError(f"{key} is missing. Add it.", field=key)
    parts: dict[str, list[Any]] = {"start": [], "period": [], "override": []}
    for place, table in tables(outline):
        if (section := place.partition(" ")[0]) in parts:
            try:
                parts[section].append(build_part(place, table, load))
            except InputError as error:
                if len(faulty := _faulty_files(outline, load)) > 1:
                    error.args = (
                        f"{error} In all, {len(faulty)} of its files need mending: {listing(faulty)}.",
                    )
                raise
    return Scenario(
        description=outline.get("description", ""),
        start=parts["start"][0],
        first_year=outline["first_year"],
        periods=parts["period"],
        overrides=parts["override"],
        options=build_options(outline, load),
        measured=resolve(load.folder, outline["measured"]) if outline.get("measured") else None,
        path=path,
        notices=notices,
    )
