"""The quick start's two scenarios, saved as ordinary workspace files."""

from __future__ import annotations

from dataclasses import replace

from ..inputs.measurements import Measurement, Measurements
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from .files import check_name, unused_path
from .measured_file import write_measurements
from .scenario_file import write_scenarios
from .workspace import Workspace


def write_field(
    workspace: Workspace, name: str, baseline: Scenario, planned: Scenario
) -> tuple[Scenario, Scenario]:
    """Save both scenarios, the inputs that they share and the soil test. Nothing is overwritten."""
    paths = [
        workspace.new_path("scenario", f"{check_name(name)} {kind}", ".toml")
        for kind in ("baseline", "planned")
    ]
    for path in paths:
        if path.exists():
            raise InputError(f"{path.name} exists already. Give this trial another name.", field="name")
    test = Measurement(year=baseline.first_year - 1, total_t_ha=getattr(baseline.start, "total_t_ha", None))
    measured = unused_path(workspace.new_path("measured", name, ".csv"))
    write_measurements(Measurements(description=f"{name}, soil test", points=[test]), measured)
    saved = write_scenarios({paths[0]: replace(baseline, measured=measured), paths[1]: planned}, name.strip())
    return saved[0], saved[1]
