"""Results kept in a workspace, with what is needed to tell when their inputs have changed."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .._version import __version__
from ..analysis.items import ITEMS
from ..analysis.statistics import evaluate_all
from ..analysis.stocks import at_depth
from ..formats.century.parameters import lines_of
from ..formats.files import reading, reference_to, resolve, save_text
from ..formats.measured.file import read_measurements
from ..formats.original.graph_file import read_263
from ..formats.outline import outline_of
from ..formats.scenario.file import read_outline, read_scenario
from ..formats.tables.writing import csv_text
from ..inputs.management import RATE_COLUMNS
from ..inputs.measurements import Measurements
from ..inputs.notices import Kind, Notice, unique
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..inputs.series import ManagementSeries
from ..models.result import Result, detailed_table, model_label, run_title
from ..models.simulation import depth_of
from ..output.report.text import report_text
from .folders import RESULT_SUFFIX, Workspace, short_name

FORMAT_VERSION = 1
STALE = "out of date"


def fingerprint(scenario: Scenario) -> str:
    """Equal for scenarios whose numbers are equal, whatever their files are called or say of themselves."""
    digests: dict[int, str] = {}

    def digest(value: object) -> str:
        return hashlib.sha256(repr(value).encode()).hexdigest()

    def name_of(value: object) -> str:
        if isinstance(value, ManagementSeries):
            return digest([value.first_year, *map(name_of, value.years)])
        if id(value) not in digests:
            plain = replace(value, description="")  # type: ignore[type-var]
            rates = [getattr(value, name, None) for name in RATE_COLUMNS]
            digests[id(value)] = digest((plain, rates) if any(rates) else plain)
        return digests[id(value)]

    outline = outline_of(replace(scenario, description="", measured=None), Path(), name_of)
    if scenario.century:
        return digest([[line for _, line in lines_of(path)] for path in scenario.files()])
    if scenario.options.model == FULL_CENTURY:
        extremes = [(each.min_c, each.max_c) for each in scenario.weathers()]
        return digest(
            (outline, extremes, [digest(each.work and each.work()) for each in scenario.managements()])
        )
    return digest(outline)


class Check(NamedTuple):
    """How a result stands to its scenario as that is now."""

    #: Whether running the scenario now could give something else.
    stale: bool
    measured: Path | None
    #: The files on which these answers depend; None if the scenario cannot be read.
    files: tuple[Path, ...] | None


@dataclass(frozen=True)
class StoredRun:
    """A result file: ours, with every month and a `reported` column, or the original's `.263`."""

    path: Path
    table: pd.DataFrame
    title: str
    model: str = ""
    model_label: str = ""
    start_method: str = ""
    scenario_path: Path | None = None
    fingerprint: str = ""
    notices: Sequence[Notice] = field(default_factory=tuple)
    #: Whether `model` was chosen for this run, in place of the scenario's own.
    other_model: bool = False
    #: The depth that its totals stand for, if it is recorded.
    depth_cm: float | None = None

    def rows(self, *, every_month: bool = False) -> pd.DataFrame:
        return (
            self.table
            if every_month or "reported" not in self.table
            else self.table[self.table["reported"] == 1]
        )

    def stale_notice(self) -> Notice:
        return Kind.UNLIKELY.warning(
            f"{self.title} is {STALE}: its inputs have changed since it was made. Run it again.",
            "stale",
            self.title,
        )

    def stale_error(self) -> InputError:
        return InputError(f"{self.title} is {STALE}. Run it again first.")

    def items(self) -> list[str]:
        return [name for name in ITEMS if name in self.table]

    def scenario(self) -> Scenario:
        """The scenario as it is now, under the model of this run."""
        if self.scenario_path is None:
            raise InputError(
                f"{self.path.name} does not say which scenario made it. Run the scenario here first."
            )
        scenario = read_scenario(self.scenario_path)
        return scenario.with_model(self.model) if self.other_model else scenario

    def check(self) -> Check:
        if self.scenario_path is None:
            return Check(False, None, ())
        try:
            scenario = self.scenario()
        except InputError:
            return Check(True, _measured_without_inputs(self.scenario_path), None)
        files = (*scenario.files(), _namesake(scenario.path))
        return Check(
            fingerprint(scenario) != self.fingerprint,
            measured_path(scenario.measured, scenario.path),
            tuple(filter(None, files)),
        )


def result_path(workspace: Workspace, scenario_path: Path, other_model: str | None = None) -> Path:
    """Where a scenario's result is kept. The original program's own results are never overwritten."""
    name = scenario_path.stem if scenario_path.suffix.lower() == ".toml" else scenario_path.name
    if workspace.kind_of(scenario_path) != "scenario":  # it may have a namesake in the workspace
        folder = reference_to(scenario_path.parent, workspace.root)
        name += f" (elsewhere {hashlib.sha256(folder.encode(errors='replace')).hexdigest()[:4]})"
    return workspace.folder("graph") / f"{name}{f' ({other_model})' if other_model else ''}{RESULT_SUFFIX}"


def companion(result: Path, suffix: str) -> Path:
    """The `.report.txt` or `.run.json` that goes with a result."""
    return resolve(result.parent.parent, "output") / f"{short_name(result)}{suffix}"


def scenario_of(result: Path) -> Path | None:
    """The scenario that made a result, found without reading the result."""
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        about = json.loads(companion(result, ".run.json").read_text(encoding="utf-8"))
        return resolve(result.parent.parent, about["scenario"])
    return None


def _namesake(scenario_path: Path | None) -> Path | None:
    if scenario_path and (workspace := Workspace.around(scenario_path)):
        return resolve(workspace.folder("measured"), f"{scenario_path.stem}.csv")
    return None


def measured_path(named: Path | None, scenario_path: Path | None) -> Path | None:
    """A scenario's file of measurements: the one that it names, else its namesake in the workspace."""
    namesake = _namesake(scenario_path)
    return named or (namesake if namesake and namesake.exists() else None)


def _measured_without_inputs(scenario_path: Path) -> Path | None:
    """The measurements of a scenario that cannot be run just now."""
    named = None
    with suppress(InputError):
        if scenario_path.suffix.lower() == ".toml" and (
            name := read_outline(scenario_path)[0].get("measured")
        ):
            named = resolve(scenario_path.parent, name)
    return measured_path(named, scenario_path)


def measurements_of(scenario: Scenario) -> tuple[Measurements | None, list[Notice]]:
    """The scenario's measurements. A fault in them is a warning, since the run does not need them."""
    try:
        path = measured_path(scenario.measured, scenario.path)
        return (at_depth(read_measurements(path), depth_of(scenario)) if path else None), []
    except InputError as error:
        return None, [Kind.MISSING.warning(f"The measurements are not shown. {error}")]


def store(
    workspace: Workspace, result: Result, *, other_model: bool = False, notices: Sequence[Notice] = ()
) -> Path:
    """Save a run's table, report and provenance, and return the table's path."""
    scenario = result.scenario
    if scenario.path is None:
        raise InputError("Save the scenario before storing its result.")
    path = result_path(workspace, scenario.path, scenario.options.model if other_model else None)
    measurements, doubts = measurements_of(scenario)
    table = csv_text(detailed_table(result).assign(reported=result.reported().astype(int)))
    said = unique([*notices, *result.notices, *doubts])
    about = {
        "format_version": FORMAT_VERSION,
        "program_version": __version__,
        "table_sha256": hashlib.sha256(table.encode()).hexdigest(),
        "scenario": reference_to(scenario.path, workspace.root),
        "title": run_title(scenario),
        "model": scenario.options.model,
        "other_model": other_model,
        "model_label": model_label(scenario),
        "start_method": result.start_method,
        "fingerprint": fingerprint(scenario),
        "depth_cm": depth_of(scenario),
        # Kinds stand apart, so that earlier releases can still read the notices.
        "notices": [{"text": notice.text, "warning": notice.warning} for notice in said],
        "notice_kinds": [[notice.kind, notice.topic, notice.subject, *notice.others] for notice in said],
    }
    evaluations = evaluate_all(result, measurements)
    save_text(path, table)
    save_text(companion(path, ".run.json"), json.dumps(about, indent=1))
    save_text(companion(path, ".report.txt"), report_text(result, evaluations, [*doubts, *notices]))
    return path


def _stored_notices(about: dict[str, Any]) -> list[Notice]:
    notices = [Notice(**notice) for notice in about["notices"]]
    for index, (kind, topic, subject, *others) in enumerate(about.get("notice_kinds", [])[: len(notices)]):
        notices[index] = replace(
            notices[index], kind=Kind(kind), topic=topic, subject=subject, others=tuple(others)
        )
    return notices


def load(path: Path) -> StoredRun:
    if path.suffix.lower() == ".263":
        return StoredRun(path, read_263(path), f"{path.stem.strip()} (original)")
    with reading(path, limit_mb=200):
        try:
            table = pd.read_csv(path, engine="pyarrow").astype(float).astype({"year": int, "month": int})
            if table["total_t_ha"].isna().any() or table.empty:
                raise ValueError("missing totals")
            checksum = hashlib.sha256(path.read_text(encoding="utf-8-sig").encode()).hexdigest()
        except (ValueError, KeyError, TypeError):
            raise InputError(
                f"{path.name} is damaged, or was saved by another program. Run its scenario again."
            ) from None
    with suppress(OSError, ValueError, KeyError, TypeError):
        about = json.loads(companion(path, ".run.json").read_text(encoding="utf-8"))
        return StoredRun(
            path,
            table,
            scenario_path=resolve(path.parent.parent, about["scenario"]),
            fingerprint=about["fingerprint"] if about["table_sha256"] == checksum else "the table was edited",
            notices=_stored_notices(about),
            depth_cm=about.get("depth_cm"),
            **{key: about[key] for key in ("title", "model", "other_model", "model_label", "start_method")},
        )
    return StoredRun(path, table, short_name(path))
