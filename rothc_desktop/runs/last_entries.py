"""What was last entered in a dialog, kept for each workspace so that another try takes no retyping."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..state.session import Session
from ..widgets.form import Form
from ..widgets.pickers import FilePicker


@dataclass(frozen=True)
class LastEntries:
    session: Session
    name: str
    forms: Sequence[Form]
    pickers: Mapping[str, FilePicker]

    def recall(self) -> dict[str, Any]:
        """Show them again. Returns all that was kept."""
        with suppress(ValueError, KeyError):
            kept = json.loads(str(self.session.settings.value(self.session.key(self.name))))
            for form in self.forms:
                form.show_values(kept["values"])
            for name, picker in self.pickers.items():
                picker.show_path(Path(kept["files"][name]) if kept["files"][name] else None)
            return kept
        return {}

    def keep(self, **more: object) -> None:
        values = {name: form[name] for form in self.forms for name in form.controls}
        files = {name: picker.path and str(picker.path) for name, picker in self.pickers.items()}
        kept = {"values": values, "files": files, **more}
        self.session.settings.setValue(self.session.key(self.name), json.dumps(kept))
