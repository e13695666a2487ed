"""The scenario that is being edited, as the wizard's pages see it."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from rothc_core.formats.files import check_name, reference_to, resolve
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.stored_run import measured_path

from ..state.attached_points import points_of_scenario
from ..state.session import Session
from ..widgets.document import State
from .factors import PlantFactors


class Editing:
    """The wizard keeps `state` and `path` up to date. Pages only read them, and signal their edits.

    The state is the output `name` and the scenario's `outline`. `points_chosen` is there once the user has
    chosen the measurements, or none, since the last save.
    """

    def __init__(self, session: Session) -> None:
        self.session = session
        self.state: State = {}
        self.path: Path | None = None
        #: The folder for a scenario that has no file yet.
        self.home = session.workspace.folder("scenario")
        self.factors = PlantFactors(session, lambda: self.folder)

    @property
    def folder(self) -> Path:
        """Where the scenario is saved, and so what its file names are relative to."""
        return self.path.parent if self.path else self.home

    def file(self, reference: str | None) -> Path | None:
        try:
            return resolve(self.folder, reference) if reference else None
        except InputError:  # two files differ only in case: saving says so
            return self.folder / str(reference)

    def reference(self, path: Path | None) -> str | None:
        return None if path is None else reference_to(path, self.folder)

    def named_path(self) -> Path:
        return resolve(self.folder, f"{check_name(self.state['name']).removesuffix('.toml')}.toml")

    def points(self) -> Path | None:
        """The measurements that the scenario will have when saved. Those in use follow it to a new name."""
        named = self.file(self.state["outline"].get("measured"))
        with suppress(InputError):
            if self.path and not self.state.get("points_chosen"):
                named = points_of_scenario(self.session, self.path, named)
            return measured_path(named, self.named_path())
        return named
