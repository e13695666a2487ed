"""Gathering a scenario, an experiment or a figure, with all that it needs, into one project file."""

from __future__ import annotations

import json
import math
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path

from ..analysis.figures.composing import compose
from ..formats import figure as figures
from ..formats import outline as scenarios
from ..formats.experiment import file as experiment_file
from ..formats.experiment import outline as experiments
from ..formats.experiment.building import Sheets
from ..formats.files import (
    TABLE_SUFFIXES,
    PathLike,
    check_name,
    reading,
    reference_to,
    resolve,
    safe_name,
    save_bytes,
    save_text,
    unused_path,
)
from ..formats.history.library import FOLDER, library_files, library_folder
from ..formats.measured.file import read_measurements, write_measurements
from ..formats.plain_toml import tables_text, updated
from ..formats.project import MOST_MB, Project, write_project
from ..formats.rasters.names import is_raster
from ..formats.scenario.file import OUTLINE_SUFFIXES, read_outline, read_scenario, write_outline
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, listing, located
from . import stored_run
from .folders import (
    PROJECT_SUFFIX,
    RESULT_SUFFIX,
    Workspace,
    is_experiment,
    is_figure,
    is_map,
    is_project,
    is_result,
    peek_inputs,
)
from .studies import study_of

#: The folder of the files that each key of a scenario or an experiment names.
_HOMES = {"weather": "weather", "management": "landman", "history": "history", "samples": "measured"}


def sums_of(path: Path, measured: Path | None = None) -> list[float]:
    """A few numbers that would show any change in what a scenario, an experiment or a figure gives."""
    if is_figure(path):
        outline = figures.read_figure(path)
        plan = compose(study_of(outline), figures.design_of(outline))
        return [float(mark.y.sum()) for panel in plan.panels for mark in panel.marks]
    sums = []
    for course in study_of(figures.outline_for([path], measured=measured and str(measured))).courses:
        total = course.table["total_t_ha"]
        points = sum(each.pairs["measured"].sum() for each in course.evaluations)
        sums += [float(total.mean()), float(total.iloc[-1]), float(points)]
    return sums


def are_the_same(sums: Sequence[float], others: Sequence[float]) -> bool:
    """To within what two computers, or two runs of a fit, may differ by."""
    return len(sums) == len(others) and all(
        math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-6)
        for first, second in zip(sums, others, strict=True)
    )


def _content(path: Path) -> bytes:
    with reading(path, MOST_MB):
        return path.read_bytes()


class _Copy:
    """Builds the project as a workspace. Each method copies one file, once, and returns where it went."""

    def __init__(self, root: Path, ties: Mapping[Path, Path]) -> None:
        self._workspace, self._ties = Workspace(root), ties
        #: `sums_of` each original, which may take a fit or a Monte Carlo run, so is found once.
        self.sums = cache(lambda path: sums_of(path, ties.get(path)))
        self._copies: dict[tuple[str, Path], Path] = {}
        #: Each scenario, experiment and figure, by its copy.
        self.originals: dict[Path, Path] = {}
        self.notices: list[Notice] = []

    def _place(self, folder: str, name: str, suffix: str) -> Path:
        """A name that is free, and legal on every system."""
        try:
            name = check_name(name + suffix).removesuffix(suffix)
            check_name(f"{name} 99 (rothc-continuous){RESULT_SUFFIX}")  # the longest that it can become
        except InputError:
            name = safe_name(name)
        path = unused_path(self._workspace.folder(folder) / f"{name}{suffix}")
        save_bytes(path, b"")  # so that no other file is given the name meanwhile
        return path

    def _once(self, folder: str, path: Path, copy: Callable[[], Path]) -> Path:
        if (folder, path) not in self._copies:
            self._copies[folder, path] = copy()
        return self._copies[folder, path]

    def _table(self, folder: str, path: Path) -> Path:
        def copy() -> Path:
            is_usual = path.suffix.lower() in TABLE_SUFFIXES
            target = self._place(folder, *((path.stem, path.suffix) if is_usual else (path.name, ".txt")))
            save_bytes(target, _content(path))
            return target

        return self._once(folder, path, copy)

    def _library(self, folder: Path) -> None:
        for source in filter(Path.exists, library_files(folder)):
            target = self._workspace.folder(FOLDER) / source.name.lower()
            if target.exists() and target.read_bytes() != _content(source):
                raise InputError(
                    "These files use different crops or amendments. Send them as separate projects."
                )
            save_bytes(target, _content(source))

    def scenario(self, path: Path) -> Path:
        return self._once("scenario", path, lambda: self._scenario(path))

    def _scenario(self, path: Path) -> Path:
        scenario = read_scenario(path)
        if scenario.century:
            raise InputError(
                f"{path.name} is CENTURY's own schedule, which a project cannot hold. Send its whole folder "
                "instead."
            )
        points = self._ties.get(path) or stored_run.measured_path(scenario.measured, path)
        if path.suffix.lower() not in OUTLINE_SUFFIXES:  # Rothamsted's file, whose points go by its name
            target = self._table("scenario", path)
            if points:
                write_measurements(read_measurements(points), self._place("measured", target.stem, ".csv"))
        else:
            outline, target = read_outline(path)[0], self._place("scenario", path.stem, ".toml")
            outline.pop("measured", None)
            homes = {
                name: home
                for _, table in scenarios.tables(outline)
                for key, home in _HOMES.items()
                for name in scenarios.as_list(table.get(key))
            }
            outline = scenarios.with_references(
                outline,
                lambda name: reference_to(
                    self._table(homes.get(name, "radiocarbon"), resolve(path.parent, name)), target.parent
                ),
            )
            if points:
                outline["measured"] = reference_to(self._table("measured", points), target.parent)
            write_outline({**outline, "description": scenario.title}, target)
            if any(period.series for period in scenario.periods):
                self._library(library_folder(path.parent))
        self.originals[target] = path
        return target

    def experiment(self, path: Path) -> Path:
        return self._once("experiment", path, lambda: self._experiment(path))

    def _experiment(self, path: Path) -> Path:
        outline, target = experiment_file.read_outline(path), self._place("experiment", path.stem, ".toml")
        self._library(Sheets(path.parent).library(outline))
        outline = experiments.with_values(outline, "history", {"library": None})
        homes = {
            outline[source].get("file"): _HOMES[source] for source in experiments.SOURCES if source in outline
        }
        homes |= {name: _HOMES[key] for key, name in outline.get("projection", {}).items() if key in _HOMES}
        outline = experiments.with_references(
            outline,
            lambda name: reference_to(self._table(homes[name], resolve(path.parent, name)), target.parent),
        )
        save_text(target, tables_text(outline, experiments.TABLES, path))
        self.originals[target] = path
        return target

    def result(self, path: Path) -> Path:
        return self._once("graph", path, lambda: self._result(path))

    def _result(self, path: Path) -> Path:
        stored, folder = stored_run.load(path), self._workspace.folder("graph")
        scenario = stored.scenario_path and self.scenario(stored.scenario_path)
        if scenario:
            target = stored_run.result_path(
                self._workspace, scenario, stored.model if stored.other_model else None
            )
        else:
            target = folder / re.sub(r"[^\w .()-]|^\W", "_", path.name)
        for number in count(2):
            if not resolve(folder, target.name).exists():
                break
            target = folder / f"{number} {target.name}"
        save_bytes(target, _content(path))
        if scenario:
            about = json.loads(_content(stored_run.companion(path, ".run.json")))
            about["scenario"] = reference_to(scenario, self._workspace.root)
            save_text(stored_run.companion(target, ".run.json"), json.dumps(about, indent=1))
            if (report := stored_run.companion(path, ".report.txt")).exists():
                save_bytes(stored_run.companion(target, ".report.txt"), _content(report))
            self.notices += [stored.stale_notice()] if stored.check().stale else []
        return target

    def figure(self, path: Path) -> Path:
        return self._once("figure", path, lambda: self._figure(path))

    def _figure(self, path: Path) -> Path:
        self.sums(path)  # refuses one that cannot be drawn, such as one that names itself
        outline, target, sources = figures.read_figure(path), self._place("figure", path.stem, ".toml"), []
        for source in outline.get("source", []):
            points = (
                {"measured": str(self._table("measured", Path(source["measured"])))}
                if source.get("measured")
                else {}
            )
            sources.append(source | points | {"file": str(self.any(Path(source["file"])))})
        figures.write_figure_file(updated(outline, {"source": sources}), target)
        self.originals[target] = path
        return target

    def any(self, path: Path) -> Path:
        with located(path.name):
            if is_map(path) or is_raster(path):
                raise InputError(
                    "A project cannot hold maps, which are too large. Send their folder instead."
                )
            if is_result(path):
                return self.result(path)
            if is_figure(path):
                return self.figure(path)
            return self.experiment(path) if is_experiment(path) else self.scenario(path)


def _going_with(paths: Sequence[Path]) -> Iterable[Path]:
    """The results of these scenarios, and the figures that draw any of them, in their workspaces."""
    for workspace in dict.fromkeys(filter(None, map(Workspace.around, paths))):
        results = [path for path in workspace.files("graph") if stored_run.scenario_of(path) in paths]
        yield from results
        for figure in workspace.files("figure"):
            with suppress(InputError):
                if {resolve(figure.parent, name) for name in peek_inputs(figure)} & {*paths, *results}:
                    yield figure


def send_project(
    paths: Sequence[PathLike], out: PathLike, ties: Mapping[Path, Path] | None = None
) -> tuple[Project, list[Notice]]:
    """`ties` gives scenarios other measurements than their own. The copy is run, and must give the same."""
    if not is_project(Path(out)):
        raise InputError(f"{Path(out).name}: a project's file name must end in {PROJECT_SUFFIX}.")
    chosen, ties = [resolve(Path.cwd(), str(path)) for path in paths], ties or {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        root = Path(folder).resolve() / "project"
        copy = _Copy(root, ties)
        main = [reference_to(copy.any(path), root) for path in chosen]
        for path in _going_with(chosen):
            try:
                copy.sums(path)
            except InputError as error:
                copy.notices.append(Kind.MISSING.warning(f"{path.name} is left out. {error}"))
            else:
                copy.any(path)
        checks = {reference_to(each, root): copy.sums(path) for each, path in copy.originals.items()}
        if unlike := [name for name, sums in checks.items() if not are_the_same(sums, sums_of(root / name))]:
            raise InputError(
                f"Gathered in one project, {listing(unlike)} would give other numbers. Send it as a project "
                "of its own."
            )
        files = {reference_to(path, root): path.read_bytes() for path in sorted(root.glob("*/*"))}
    write_project(project := Project(files, main, checks), out)
    return project, copy.notices
