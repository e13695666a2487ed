"""One plot saved as an ordinary scenario, with its measurements."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..analysis.experiment.result import ExperimentResult
from ..analysis.stocks import at_depth
from ..formats.files import resolve, unused_path
from ..formats.measured.file import read_measurements, write_measurements
from ..formats.scenario.file import write_scenario
from ..inputs.measurements import Measurements
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from ..models.simulation import depth_of


def _points_beside(points: Measurements, scenario_path: Path) -> Path:
    folder = scenario_path.absolute().parent
    home = resolve(folder, "../measured") if folder.name.lower() == "scenario" else folder
    write_measurements(points, measured := unused_path(home / f"{scenario_path.stem}.csv"))
    return measured


def write_plot(result: ExperimentResult, plot: str, path: Path) -> Scenario:
    """Save the scenario, with its points and any inputs that are in no file yet under names that are free."""
    scenario, points = result.scenario(plot), result.measurements(plot)
    if path.suffix.lower() != ".toml" or points is None:
        return write_scenario(scenario, path)
    return write_scenario(replace(scenario, measured=_points_beside(points, path)), path)


def write_calibrated(scenario: Scenario, points: Measurements, path: Path) -> Scenario:
    """It names the points' own file, or a copy of them if that file needs answers to be read alike."""
    depth_cm, measured = depth_of(scenario), None
    points = at_depth(points, depth_cm)
    with suppress(InputError):
        if points.path and at_depth(read_measurements(points.path), depth_cm) == points:
            measured = points.path.absolute()
    if measured is None and path.suffix.lower() == ".toml":
        measured = _points_beside(points, path)
    return write_scenario(replace(scenario, measured=measured), path)
