"""From an outline to an Experiment, reading the sheets that it names."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import MISSING, fields, replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from ...analysis.climate import WeatherRecord, describe_gaps, every_month
from ...analysis.experiment.weather import NORMAL_YEARS
from ...inputs.experiment import Experiment, Fitted, Plot, Projection
from ...inputs.glossary import FIELDS
from ...inputs.history import Assumptions, History
from ...inputs.measurements import SoilSamples
from ...inputs.notices import Kind, Notice
from ...inputs.options import SETTINGS, Options
from ...inputs.problems import InputError, located
from ...inputs.questions import Question
from ...inputs.scenario import Pools
from ...inputs.trend import Trend
from ...inputs.weather import Soil, Weather
from ..answers import read_options
from ..files import MissingFileError, resolve, stamp
from ..history.columns import history_layout
from ..history.file import history_from, history_grids, with_assumptions
from ..history.library import library_files, library_folder, read_library
from ..management import read_management
from ..measured.file import measured_grids
from ..measured.samples import DEPTH_TAKEN, samples_from, samples_layout
from ..outline import Outline
from ..plain_toml import keys_of, only
from ..tables import Layout, ReadOptions, open_grids
from ..tables.options import out_of_reach
from ..weather.file import read_weather_record, table_layout
from .outline import PLAIN_KEYS, SOURCES, check_shape

T = TypeVar("T")
_SOIL_KEYS = ("clay_percent", "depth_cm")


def _made(kind: Callable[..., T], table: Outline) -> T:
    for field in fields(kind):  # type: ignore[arg-type]
        if field.default is MISSING and field.default_factory is MISSING and field.name not in table:
            label = FIELDS[field.name].label if field.name in FIELDS else field.name
            raise InputError(f"{label} is missing. Enter it.", field=field.name)
    return kind(**table)


@contextmanager
def _from(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.source = error.source or source
        raise


def sheet_layout(source: str, path: Path, options: ReadOptions) -> Layout | None:
    """How a file reads as one of SOURCES; None for weather in the original program's layout."""
    if source == "history":
        return history_layout(history_grids(path, options), options)
    if source == "samples":
        return samples_layout(measured_grids(path, options), options)
    return table_layout(open_grids(path, options), options)


class Sheets:
    """Reads what an outline names.

    Each sheet is read anew only when it, or an answer about it, has changed.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._kept: dict[str, tuple[object, Any]] = {}

    def _remembered(self, slot: str, basis: object, make: Callable[[], T]) -> T:
        if (kept := self._kept.get(slot)) is None or kept[0] != basis:
            try:
                kept = self._kept[slot] = basis, make()
            except Question as question:  # other faults may pass, as when a file is held
                kept = self._kept[slot] = basis, question
        if isinstance(kept[1], Question):
            raise kept[1].with_traceback(None)
        return kept[1]

    def path(self, outline: Outline, source: str) -> Path:
        if not (name := outline.get(source, {}).get("file")):
            raise InputError(f"{SOURCES[source]}: no file is chosen. Choose one.", field="file")
        if not (path := resolve(self.folder, name)).exists():
            raise MissingFileError(path, name)
        return path

    def options(self, outline: Outline, source: str) -> ReadOptions:
        return read_options(outline.get(source, {}))

    def library(self, outline: Outline) -> Path:
        name = outline.get("history", {}).get("library")
        return resolve(self.folder, name) if name else library_folder(self.folder)

    def layout(self, outline: Outline, source: str) -> Layout | None:
        path, options = self.path(outline, source), self.options(outline, source)
        basis = (path, stamp(path), options)
        return self._remembered(f"{source} layout", basis, lambda: sheet_layout(source, path, options))

    def record(self, outline: Outline) -> WeatherRecord:
        with _from("weather"):
            path, options = self.path(outline, "weather"), self.options(outline, "weather")

            def read() -> WeatherRecord:
                try:
                    return read_weather_record(path, options)
                except Question as question:  # the original's layout cannot be read without its soil
                    if question.option not in _SOIL_KEYS:
                        raise
                    return read_weather_record(path, replace(options, **only(outline, _SOIL_KEYS)))

            return self._remembered("record", (path, stamp(path), options, only(outline, _SOIL_KEYS)), read)

    def _known_record(self, outline: Outline) -> WeatherRecord | None:
        with suppress(InputError):
            return self.record(outline)
        return None

    def history(self, outline: Outline) -> History:
        """Its crops' usual seasons are those of the weather's hemisphere."""
        with _from("history"):
            path, options, library = (
                self.path(outline, "history"),
                self.options(outline, "history"),
                self.library(outline),
            )
            basis = (
                path,
                stamp(path),
                options,
                library,
                [stamp(each) for each in library_files(library)],
            )

            def read() -> History:
                layout = history_layout(history_grids(path, options), options)
                return history_from(layout, read_library(library))

            history, said = (
                self._remembered("history", basis, read),
                only(outline["history"], keys_of(Assumptions)),
            )
            record = self._known_record(outline)
            if history.assumptions.latitude_deg is None and record and (record.latitude_deg or 0) < 0:
                said.setdefault("latitude_deg", record.latitude_deg)
            return self._remembered("answered", (history, said), lambda: with_assumptions(history, said))

    def _given_depth(self, outline: Outline) -> float | None:
        record = self._known_record(outline)
        return outline.get("depth_cm") or (record.soil.get("depth_cm") if record else None)

    def samples(self, outline: Outline) -> SoilSamples:
        with _from("samples"):
            path = self.path(outline, "samples")
            options = replace(self.options(outline, "samples"), depth_cm=self._given_depth(outline))
            try:
                return self._remembered(
                    "samples",
                    (path, stamp(path), options),
                    lambda: samples_from(samples_layout(measured_grids(path, options), options)),
                )
            except Question as question:
                if question.option != "sample_depth_cm":
                    raise
                raise Question(str(question), "depth_cm") from None

    def soil(self, outline: Outline) -> Soil:
        """As entered, else as the weather has it, else as the samples do."""
        record, samples = self.record(outline), self.samples(outline)
        clays = [core.clay_percent for core in samples.cores if core.clay_percent is not None]
        sampled = {
            "depth_cm": samples.only_depth_cm,
            "clay_percent": sum(clays) / len(clays) if clays else None,
        }
        soil: dict[str, Any] = sampled | dict(record.soil) | only(outline, _SOIL_KEYS)
        if lacking := [key for key in _SOIL_KEYS if soil[key] is None]:
            words = " or ".join(
                {"clay_percent": "the clay content", "depth_cm": "the depth to model"}[key] for key in lacking
            )
            text = f"Neither the weather nor the samples give {words}."
            if "depth_cm" in lacking and samples.has_depths:
                text += " The samples have several layers, which are summed to the depth that you enter."
            question = Question(text, lacking[0], also=lacking[1:])
            question.source = "samples"
            raise question
        return Soil(**soil)

    def weather(self, outline: Outline) -> Weather:
        """Of a long record, only the years that are needed: a gap elsewhere does not matter."""
        record, soil, years = self.record(outline), self.soil(outline), self.history(outline).years
        first = max(years[0], outline.get("first_year", years[0]))
        last = min(years[-1], outline.get("last_year", years[-1]))
        fill = outline.get("missing_weather")
        with _from("weather"):
            basis = (id(record), soil, first, last, fill)
            return self._remembered(
                "weather", basis, lambda: (record, _weather(record, soil, first, last, fill))
            )[1]

    def _projection(self, outline: Outline, weather: Weather) -> Projection | None:
        table = outline.get("projection", {})
        if "years" not in table:
            return None
        values = only(table, keys_of(Projection))
        options = ReadOptions(latitude_deg=weather.latitude_deg)
        readers: dict[str, Callable[[Path], Any]] = {
            "management": read_management,
            "weather": lambda path: replace(
                read_weather_record(path, options).to_weather(weather.soil), path=path
            ),
        }
        for key in filter(table.__contains__, readers):
            path = resolve(self.folder, table[key])
            with out_of_reach():
                values[key] = self._remembered(
                    f"later {key}", (path, stamp(path), options), partial(readers[key], path)
                )
        return Projection(**values, trend=Trend(**only(table, keys_of(Trend))))

    def build(self, outline: Outline, path: Path | None = None) -> Experiment:
        check_shape(outline)
        history, samples, weather = self.history(outline), self.samples(outline), self.weather(outline)
        settings: dict[str, Any] = {name: kind(**outline.get(name, {})) for name, kind in SETTINGS.items()}
        with located("Projection"):
            projection = self._projection(outline, weather)
        return Experiment(
            **only(outline, PLAIN_KEYS),
            history=history,
            samples=samples,
            weather=weather,
            plots=[Plot(**table) for table in outline.get("plot", ())],
            pools=_made(Pools, outline.get("pools", {})) if outline.get("start_method") == "pools" else None,
            options=Options(model=outline.get("model", "rothc"), **settings),
            fitted=_made(Fitted, outline["fitted"]) if "fitted" in outline else None,
            projection=projection,
            notices=_depth_doubts(outline, samples, weather),
            path=path,
        )


def _depth_doubts(outline: Outline, samples: SoilSamples, weather: Weather) -> tuple[Notice, ...]:
    """Carbon per cent becomes a stock by its depth, and a weather file may be another site's."""
    if "depth_cm" in outline or not any(each.topic == DEPTH_TAKEN for each in samples.notices):
        return ()
    text = (
        f"{samples.name} gives no depth, so it is taken from {weather.name}: {weather.soil.depth_cm:g} cm. "
        "Enter the depth that was sampled."
    )
    return (Kind.ASSUMPTION.warning(text),)


def _weather(record: WeatherRecord, soil: Soil, first: int, last: int, fill: str | None) -> Weather:
    name, years = record.path.name if record.path else "The weather", None
    if record.dated:
        earliest, latest = record.usual_years(means=False)
        start = max(earliest, min(first, latest + 1) - NORMAL_YEARS)
        years = start, min(latest, max(last, start + NORMAL_YEARS - 1))
        if not fill and (
            gaps := describe_gaps(every_month(record.months, 12 * years[0], 12 * years[1] + 11))
        ):
            raise Question(
                f"{name} has gaps: {gaps}. Fill them in, or choose other weather.", "missing_weather"
            )
    with located(name):
        return replace(record.to_weather(soil, years=years, fill=fill or "none"), path=record.path)
