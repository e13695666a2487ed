"""All that went into a study, as tables. An input that several runs share is given once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ...analysis.experiment.result import ExperimentResult
from ...analysis.frames import frame_of
from ...analysis.history.carbon import history_carbon, yearly_carbon
from ...analysis.study import Study
from ...formats.history.library import SHELVES
from ...inputs.glossary import CARBON, FIELDS
from ...inputs.history import History
from ...inputs.library import Library
from ...inputs.management import Management
from ...inputs.measurements import SoilSamples
from ...inputs.series import ManagementSeries
from ...inputs.source import Sourced
from ...inputs.weather import Weather
from ...models.result import Result, model_label
from .results import Table
from .settings import model_options, settings, site_facts, stages, weather_in_use

_SETTING = ("Setting", "Value")


def _shown(value: Any) -> Any:
    return ("yes" if value else "no") if isinstance(value, bool) else value


def _headed(rows: Sequence[dict[str, Any]]) -> pd.DataFrame:
    """Rows whose keys are the glossary's names. A column that is empty throughout is left out."""
    table = pd.DataFrame([{name: _shown(value) for name, value in row.items()} for row in rows], dtype=object)
    return table.dropna(axis=1, how="all").rename(
        columns=lambda name: FIELDS[name].heading if name in FIELDS else name[0].upper() + name[1:]
    )


def _months(columns: dict[str, Sequence[Any]], first_year: int | None = None) -> list[dict[str, Any]]:
    rows = []
    for index, values in enumerate(zip(*columns.values(), strict=True)):
        year = None if first_year is None else first_year + index // 12
        rows.append({"year": year, "month": index % 12 + 1, **dict(zip(columns, values, strict=True))})
    return rows


def _settings_table(title: str, lines: Sequence[str]) -> Table:
    rows = [[name, value] for name, _, value in (line.partition(": ") for line in lines)]
    return Table(f"Settings: {title}", frame_of(rows, _SETTING))


@dataclass
class Inputs:
    """Tables by kind. In a workbook, each kind is a sheet."""

    kinds: dict[str, list[Table]] = field(default_factory=dict)
    _seen: list[tuple[str, object]] = field(default_factory=list)

    def _add(self, kind: str, table: Table) -> None:
        self.kinds.setdefault(kind, []).append(table)

    def _is_new(self, value: Sourced) -> bool:
        """A history is itself alone, so it is known by its file."""
        same = (value.name, value.path or value if isinstance(value, History) else value)
        is_new = same not in self._seen
        self._seen.append(same)
        return is_new

    def _weather(self, weather: Weather, model: str) -> None:
        if self._is_new(weather):
            rows = _months(weather_in_use(weather, model), weather.first_year)
            notes = [*filter(None, [weather.description]), *site_facts(weather, model)]
            self._add("Weather", Table(f"Weather: {weather.name}", _headed(rows), notes))

    def _management(self, land: Management | ManagementSeries) -> None:
        if isinstance(land, ManagementSeries) and land.history:
            self._history(land.history)
        elif self._is_new(land):
            years = (
                enumerate(land.years, land.first_year)
                if isinstance(land, ManagementSeries)
                else [(None, land)]
            )
            rows = [row for year, each in years for row in _months(each.columns(), year)]
            self._add(
                "Land management", Table(f"Land management: {land.name}", _headed(rows), [land.description])
            )

    def _history(self, history: History) -> None:
        if not self._is_new(history):
            return
        names, said = history.columns(), history.assumptions
        rows = [{name: getattr(entry, name) for name in names} for entry in history.entries]
        notes = [] if history.is_monthly else settings(said)
        notes += [
            f"{written} is {known}" for written, known in {**said.crop_names, **said.amendment_names}.items()
        ]
        notes += [f"Dry matter of {crop}: {percent:g} %" for crop, percent in said.crop_dry_matter.items()]
        self._add(
            "Field history",
            Table(f"Field history: {history.name}", _headed(rows), [history.description, "; ".join(notes)]),
        )
        yearly = [
            [plot, year, plant, manure]
            for plot, series in history_carbon(history).items()
            for year, (plant, manure) in enumerate(
                zip(*yearly_carbon(series), strict=True), series.first_year
            )
        ]
        table = frame_of(yearly, ("Plot", "Year", f"Plants ({CARBON})", f"Manure ({CARBON})"))
        note = "For each calendar year, before any factor."
        self._add("Carbon inputs", Table(f"Carbon inputs from {history.name}", table, [note], 2))
        self._library(history.library)

    def _library(self, library: Library) -> None:
        for (name, shelf), own in zip(
            SHELVES.items(), (library.own_crops, library.own_amendments), strict=True
        ):
            if own and (name, own) not in self._seen:
                self._seen.append((name, own))
                self._add("Library", Table(f"Own {name}", _headed([dict(shelf.row(item)) for item in own])))

    def _samples(self, samples: SoilSamples) -> None:
        rows = []
        for core in samples.cores:
            names = {key.title(): name or None for key, name in core.names._asdict().items()}
            for layer in core.layers:
                depths = (
                    {"Top (cm)": layer.top_cm, "Bottom (cm)": layer.bottom_cm} if samples.has_depths else {}
                )
                measured = {"total_t_ha": layer.total_t_ha, "total_error_t_ha": layer.total_error_t_ha}
                soil = {
                    "Soil (t/ha)": layer.soil_t_ha,
                    "clay_percent": core.clay_percent,
                    "note": core.note or None,
                }
                rows.append({**names, "year": core.year, "month": core.month, **depths, **measured, **soil})
        self._add(
            "Soil samples",
            Table(
                f"Soil samples: {samples.name}",
                _headed(rows),
                [samples.description, "A sample with no month counts as December's."],
                2,
            ),
        )

    def add_result(self, title: str, result: Result) -> None:
        scenario = result.scenario
        lines = [f"Scenario file: {scenario.path.name}"] if scenario.path else []
        lines += [
            f"Model: {model_label(scenario)}",
            f"Start: {result.start_method}",
            *model_options(scenario),
        ]
        self._add("Settings", _settings_table(title, lines))
        rows = ([*stage[:3], "; ".join(stage.settings)] for stage in stages(result))
        self._add(
            "Periods",
            Table(f"Periods: {title}", frame_of(rows, ("Years", "Weather", "Land management", "Settings"))),
        )
        for weather in scenario.weathers():
            self._weather(weather, scenario.options.model)
        for land in scenario.management_inputs():
            self._management(land)

    def add_experiment(self, title: str, result: ExperimentResult) -> None:
        experiment, one = result.experiment, result.scenario(result.runs[0].plot.name)
        lines = [f"Experiment file: {experiment.path.name}"] if experiment.path else []
        lines += [
            f"Model: {model_label(one)}",
            *(line for line in settings(experiment) if line.partition(": ")[2]),
        ]
        lines += model_options(replace(one, options=experiment.options))
        lines += settings(experiment.pools) if experiment.pools else []
        if projection := experiment.projection:
            lines += [
                f"Projection, {line[0].lower()}{line[1:]}"
                for line in (*settings(projection), *settings(projection.trend))
            ]
            lines += [f"Projection, like plot: {projection.like_plot}"] if projection.like_plot else []
        notes = ["As entered. Fitted values take the place of these."] if result.fitted else []
        self._add("Settings", _settings_table(title, lines)._replace(notes=notes))
        rows = [
            {"plot": each.plot.name, "treatment": each.plot.treatment, "role": each.plot.role}
            | {
                "first_year": each.plot.years[0],
                "last_year": each.plot.years[-1],
                "clay_percent": each.plot.clay_percent,
            }
            | {
                f"Start ({CARBON})": float(each.total_t_ha[0]),
                "iom_t_ha": each.pools.get("iom_t_ha", [None])[0],
            }
            for each in result.runs
        ]
        self._add("Plots", Table(f"Plots: {title}", _headed(rows), decimals=2))
        self._history(experiment.history)
        self._samples(experiment.samples)
        self._weather(replace(result.trial.weather, path=experiment.weather.path), experiment.options.model)
        if projection and projection.weather:
            self._weather(projection.weather, experiment.options.model)
        if projection and projection.management:
            self._management(projection.management)

    def in_print(self) -> Iterator[Table]:
        """Every table, with the settings that all runs share given once."""
        tables = self.kinds.get("Settings", [])
        rows = [list(map(tuple, table.frame.to_numpy())) for table in tables]
        shared = [row for row in rows[0] if all(row in own for own in rows)] if len(rows) > 1 else []
        if shared:
            yield Table("Settings of all the runs", frame_of(shared, _SETTING))
        for table, own in zip(tables, rows, strict=True):
            if rest := [row for row in own if row not in shared]:
                yield table._replace(frame=frame_of(rest, _SETTING))
        yield from (table for kind, own in self.kinds.items() if kind != "Settings" for table in own)


def inputs_of(study: Study) -> Inputs:
    inputs = Inputs()
    for subject in study.subjects:
        if subject.experiment:
            inputs.add_experiment(subject.title, subject.experiment)
        elif subject.result:
            inputs.add_result(subject.title, subject.result())
    return inputs
