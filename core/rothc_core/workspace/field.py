"""The quick start's two scenarios, saved as ordinary workspace files."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ..formats.files import check_name, unused_path
from ..formats.measured.file import write_measurements
from ..formats.scenario.file import read_scenario, write_scenarios
from ..inputs.measurements import Measurement, Measurements
from ..inputs.problems import InputError
from ..inputs.scenario import Scenario
from .folders import Workspace
from .stored_run import fingerprint


def write_field(
    workspace: Workspace, name: str, baseline: Scenario, planned: Scenario
) -> tuple[Scenario, Scenario]:
    """Save both scenarios, the inputs that they share and the soil test. Nothing is overwritten.

    Another plan for the same field shares the baseline that is there already.
    """
    name = check_name(name)
    first, second = (
        workspace.new_path("scenario", f"{name} {kind}", ".toml") for kind in ("baseline", "planned")
    )
    with suppress(InputError):
        if fingerprint(existing := read_scenario(first)) == fingerprint(baseline):
            return existing, write_scenarios({unused_path(second): planned}, name)[0]
    test = Measurement(year=baseline.first_year - 1, total_t_ha=getattr(baseline.start, "total_t_ha", None))
    measured = unused_path(workspace.new_path("measured", name, ".csv"))
    write_measurements(Measurements(description=f"{name}, soil test", points=[test]), measured)
    saved = write_scenarios(
        {unused_path(first): replace(baseline, measured=measured), unused_path(second): planned}, name
    )
    return saved[0], saved[1]
