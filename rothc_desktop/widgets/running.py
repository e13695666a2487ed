"""Running scenario files and keeping their results, with help for a file that has gone missing."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rothc_core.formats.files import MissingFileError, reference_to, unused_path
from rothc_core.formats.outline import with_references
from rothc_core.formats.scenario.file import read_outline, read_scenario, write_outline, write_scenario
from rothc_core.inputs.notices import Notice
from rothc_core.inputs.problems import InputError, located
from rothc_core.inputs.questions import Question
from rothc_core.inputs.scenario import Scenario
from rothc_core.models.century_full.setting import Lacking
from rothc_core.models.result import Result, run
from rothc_core.workspace import stored_run

from ..state.attached_points import carry_points, untie
from ..state.session import Session
from ..state.waiting import Cancelled, Progress
from .century import ask_lacking
from .messages import CANCEL, ask, file_to_open
from .task import wait_for
from .window import ask_file_name


def _locate(parent: QWidget, path: Path, error: MissingFileError) -> Path:
    """Point the scenario at the file that the user finds. A `.set` is left alone and gets a TOML twin."""
    text = f"{path.name} needs {error.path.name}, which is not in {error.path.parent}."
    if ask(parent, text, ["&Locate it…", CANCEL]) == CANCEL:
        raise error
    found = file_to_open(parent, f"Locate {error.path.name}", path.parent.parent)
    if found is None:
        raise error
    target = path if path.suffix.lower() == ".toml" else unused_path(path.with_suffix(".toml"))
    new = reference_to(found, path.parent)
    write_outline(
        with_references(read_outline(path)[0], lambda name: new if name == error.reference else name), target
    )
    if target != path and (session := getattr(parent.window(), "session", None)):
        carry_points(session, path, target)
    return target


def open_scenario(parent: QWidget, path: Path) -> Scenario:
    while True:
        try:
            return wait_for(parent, f"Reading {path.name}…", lambda _, path=path: read_scenario(path))  # type: ignore[misc]
        except MissingFileError as error:
            if not error.reference:
                raise
            path = _locate(parent, path, error)
        except InputError as error:
            if isinstance(error, Question):
                raise InputError(
                    f"{error} Bring that file in with File > Import, which asks for this."
                ) from None
            raise


def _completed(parent: QWidget, scenario: Scenario, lacking: Lacking) -> Scenario:
    """Ask for what CENTURY lacks, and keep it in the scenario's file."""
    path = scenario.path
    if path is None or path.suffix.lower() != ".toml" or not (answers := ask_lacking(parent, lacking)):
        raise lacking
    outline = read_outline(path)[0]
    write_outline({**outline, "century_full": outline.get("century_full", {}) | answers}, path)
    return open_scenario(parent, path)


def run_and_store(
    parent: QWidget,
    session: Session,
    scenario: Scenario,
    model: str | None = None,
    notices: Sequence[Notice] = (),
) -> tuple[Result, Path]:
    """Run a saved scenario, under another model if one is named. Returns the result and its file."""
    workspace, other = session.workspace, model not in (None, scenario.options.model)

    def work(progress: Progress) -> tuple[Result, Path]:
        with located(scenario.name):
            result = run(scenario.with_model(model) if model else scenario, lambda done: progress(0.8 * done))
        progress(0.8)  # Cancel stops it here, before anything is written
        return result, stored_run.store(workspace, result, other_model=other, notices=notices)

    try:
        return wait_for(parent, f"Running {scenario.name}…", work, writes=True)
    except Lacking as lacking:
        return run_and_store(parent, session, _completed(parent, scenario, lacking), model, notices)
    finally:
        session.look()


def run_again(parent: QWidget, session: Session, results: Sequence[Path]) -> None:
    for stored in list(map(session.result, results)):
        if stored.scenario_path:
            model = stored.model if stored.other_model else None
            run_and_store(parent, session, open_scenario(parent, stored.scenario_path), model)


def keep_scenario(
    parent: QWidget, session: Session, scenario: Scenario, suggested: str, notices: Sequence[Notice] = ()
) -> Path:
    """Save a scenario under a name that the user gives, and run it. Returns its result's file."""
    path = ask_file_name(
        parent,
        session,
        "scenario",
        ".toml",
        unused_path(session.workspace.folder("scenario") / f"{suggested}.toml").stem,
    )
    if path is None:
        raise Cancelled
    saved = wait_for(parent, "Saving…", lambda _: write_scenario(scenario, path), writes=True)
    untie(session, path)
    return run_and_store(parent, session, saved, notices=notices)[1]
