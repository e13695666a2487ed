"""The quick start's two scenarios, saved as ordinary workspace files."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from ..formats.files import check_name, unused_path
from ..formats.measured.file import write_measurements
from ..formats.scenario.file import read_scenario, write_scenarios
from ..inputs.measurements import Measurement, Measurements
from ..inputs.problems import InputError
from ..inputs.scenario import Conditions, Equilibrium, Scenario
from .folders import Workspace
from .stored_run import fingerprint

_Part = TypeVar("_Part", bound=Conditions)


def _with_saved_inputs(planned: Scenario, baseline: Scenario, existing: Scenario) -> Scenario:
    """The plan, with the files of the `existing` baseline for the inputs that it shares with `baseline`."""
    saved: dict[int, Any] = {}
    for own, kept in zip(baseline.conditions(), existing.conditions(), strict=True):
        saved[id(own.weather)] = kept.weather
        saved.update(zip(map(id, own.management_inputs), kept.management_inputs, strict=True))

    def shared(part: _Part) -> _Part:
        management = part.series or [saved.get(id(each), each) for each in part.rotation]
        return replace(part, weather=saved.get(id(part.weather), part.weather), management=management)

    start = shared(planned.start) if isinstance(planned.start, Equilibrium) else planned.start
    return replace(planned, start=start, periods=list(map(shared, planned.periods)))


def write_field(
    workspace: Workspace, name: str, baseline: Scenario, planned: Scenario
) -> tuple[Scenario, Scenario]:
    """Save both scenarios, the inputs that they share and the soil test. Nothing is overwritten.

    Another plan for the same field shares the baseline that is there already, and its inputs.
    """
    name = check_name(name)
    first, second = (
        workspace.new_path("scenario", f"{name} {kind}", ".toml") for kind in ("baseline", "planned")
    )
    with suppress(InputError):
        if fingerprint(existing := read_scenario(first)) == fingerprint(baseline):
            planned = _with_saved_inputs(planned, baseline, existing)
            return existing, write_scenarios({unused_path(second): planned}, name)[0]
    test = Measurement(year=baseline.first_year - 1, total_t_ha=getattr(baseline.start, "total_t_ha", None))
    measured = unused_path(workspace.new_path("measured", name, ".csv"))
    write_measurements(Measurements(description=f"{name}, soil test", points=[test]), measured)
    saved = write_scenarios(
        {unused_path(first): replace(baseline, measured=measured), unused_path(second): planned}, name
    )
    return saved[0], saved[1]
