"""One plot of an experiment, saved as an ordinary scenario with its measurements."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from ..analysis.experiment.result import ExperimentResult
from ..formats.files import resolve, unused_path
from ..formats.measured.file import write_measurements
from ..formats.scenario.file import write_scenario
from ..inputs.scenario import Scenario


def write_plot(result: ExperimentResult, plot: str, path: Path) -> Scenario:
    """Save the scenario, with its points and any inputs that are in no file yet under names that are free."""
    scenario, points = result.scenario(plot), result.measurements(plot)
    if path.suffix.lower() != ".toml" or points is None:
        return write_scenario(scenario, path)
    folder = path.absolute().parent
    home = resolve(folder, "../measured") if folder.name.lower() == "scenario" else folder
    write_measurements(points, measured := unused_path(home / f"{path.stem}.csv"))
    return write_scenario(replace(scenario, measured=measured), path)
