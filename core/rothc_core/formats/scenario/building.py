"""From an outline to a Scenario, reading the files that it names."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, fields
from pathlib import Path, PurePosixPath
from typing import Any

from ...inputs.glossary import FIELDS
from ...inputs.notices import Notice
from ...inputs.options import SETTINGS, Options
from ...inputs.problems import InputError, listing, located
from ...inputs.scenario import Override, Scenario
from ..curve import read_curve
from ..files import MissingFileError, resolve
from ..management import read_management
from ..outline import COMMENTS, Outline, as_list, check_shape, kind_of, tables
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


def build_part(place: str, table: Outline, load: Loader) -> Any:
    """The start, period, override or settings that one table describes."""
    with located(place):
        kind = kind_of(place, table)
        values = {key: value for key, value in table.items() if key not in (COMMENTS, "method")}
        for field in fields(kind):
            if field.default is MISSING and values.get(field.name) in (None, "", []):
                label = FIELDS[field.name].label if field.name in FIELDS else f"The {field.name} file"
                raise InputError(
                    f"{label} is missing. {'Enter it' if field.name in FIELDS else 'Choose one'}.",
                    field=field.name,
                )
        if "weather" in values:
            values["weather"] = load(read_weather, values["weather"])
        if "management" in values:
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
