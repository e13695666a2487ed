"""Which measurements go with a scenario: those tied to its result, those that it names, or its namesake."""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from rothc_core.formats.files import reading, reference_to, resolve, save_bytes
from rothc_core.formats.scenario.file import read_outline, write_outline
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.stored_run import measured_path, result_path

from .session import Session


def graph_settings(session: Session) -> dict[str, Any]:
    """What the graph window keeps for this workspace."""
    with suppress(ValueError):
        if isinstance(kept := json.loads(str(session.settings.value(session.key("graph")))), dict):
            return kept
    return {}


def keep_graph_settings(session: Session, changes: dict[str, Any]) -> None:
    session.settings.setValue(session.key("graph"), json.dumps(graph_settings(session) | changes))


def _ties(session: Session) -> dict[str, str]:
    """For a result, the measurements that the user chose in place of its scenario's; "" for none."""
    return graph_settings(session).get("measured", {})


def tie(session: Session, result: Path, measured: Path | None) -> None:
    root = session.workspace.root
    chosen = reference_to(measured, root) if measured else ""
    keep_graph_settings(session, {"measured": _ties(session) | {reference_to(result, root): chosen}})


def untie(session: Session, scenario: Path) -> None:
    """Let a scenario's result have the scenario's own measurements again."""
    ties = _ties(session)
    ties.pop(reference_to(result_path(session.workspace, scenario), session.workspace.root), None)
    keep_graph_settings(session, {"measured": ties})


def points_of_result(session: Session, result: Path, scenarios_own: Path | None) -> Path | None:
    chosen = _ties(session).get(reference_to(result, session.workspace.root))
    if chosen is None:
        return scenarios_own
    return resolve(session.workspace.root, chosen) if chosen else None


def tied_points(session: Session, result: Path) -> str | None:
    """As a figure's source says it: the file that the user chose, "" for none, and None if there was no
    choice.
    """
    chosen = _ties(session).get(reference_to(result, session.workspace.root))
    return chosen and str(resolve(session.workspace.root, chosen))


def points_of_scenario(session: Session, scenario: Path, named: Path | None) -> Path | None:
    """The measurements in use with a saved scenario, which names `named`."""
    own = measured_path(named, scenario)
    return points_of_result(session, result_path(session.workspace, scenario), own) or own


def carry_points(session: Session, original: Path, copy: Path) -> None:
    """Give a new copy of a scenario the measurements that the original has without naming them."""
    untie(session, copy)
    outline = None
    if copy.suffix.lower() == ".toml":
        with suppress(InputError):
            outline = read_outline(copy)[0]
    named = resolve(copy.parent, outline["measured"]) if outline and outline.get("measured") else None
    points = points_of_scenario(session, original, named)
    if points is None or points == measured_path(named, copy):
        return
    if outline is not None:
        write_outline({**outline, "measured": reference_to(points, copy.parent)}, copy)
        return
    # Other formats cannot name a file.
    namesake = resolve(session.workspace.folder("measured"), f"{copy.stem}.csv")
    if points.suffix.lower() == ".csv" and not namesake.exists():
        with reading(points, 1000):
            content = points.read_bytes()
        save_bytes(namesake, content)
    else:
        tie(session, result_path(session.workspace, copy), points)
