"""Adding a measured point to a result's file of measurements."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from rothc_core.formats.files import unused_path
from rothc_core.formats.measured.file import measurements_text, write_measurements
from rothc_core.inputs.measurements import Measurement, Measurements
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.folders import short_name
from rothc_core.workspace.recognise import rewrites_whole

from ..state.session import Session
from ..widgets.controls import Choice, Folded, column
from ..widgets.form import Form
from ..widgets.messages import ask
from ..widgets.window import Prompt
from .contents import Contents


def own_points_file(session: Session, contents: Contents, result: Path) -> tuple[Path, Measurements]:
    """A file that the result's points can be saved to, and the points so far.

    A file in someone's own layout is never rewritten: its points go on in a copy.
    """
    measured = (
        contents.measurements(result) if (path := contents.measured_path(result)) and path.exists() else None
    )
    if measured and measured.path and rewrites_whole(measured, measurements_text(measured)):
        return measured.path, measured
    return unused_path(
        session.workspace.folder("measured") / f"{short_name(result)}.csv"
    ), measured or Measurements()


def add_point(parent: QWidget, session: Session, contents: Contents, suggested: Path | None) -> Path | None:
    """Ask for a point and save it. Returns the file."""
    results = [path for path in contents.paths() if path.exists()]
    if not results:
        raise InputError("A measured point belongs to a series. Draw one first.")
    owner = Choice("Series", {path: contents.title(path) for path in results})
    owner.choose(suggested if suggested in results else results[0])
    form, radiocarbon = Form(), Form("delta14c_permil", "delta14c_error_permil")
    form.add_row("Series", owner)
    for name in ("month", "year", "total_t_ha"):
        form.add(name)
    form.add("total_error_t_ha", hint="optional")
    form.show_values({"month": 12})

    def answer() -> Path | None:
        point = Measurement(
            **form.checked(["total_t_ha", "total_error_t_ha"]), **radiocarbon.checked(radiocarbon.controls)
        )
        doubts = [reason for each in (form, radiocarbon) for _, reason in each.complaints()]
        first, last = contents.run(owner.key).table["year"].iloc[[0, -1]]
        if not first <= point.year <= last:
            doubts.insert(
                0, f"The year {point.year} is outside this result, which covers {first:.0f}-{last:.0f}."
            )
        if (
            doubts
            and ask(form, "\n\n".join(doubts), ["&Add it anyway", "&Correct it"], safe=True) == "Correct it"
        ):
            return None
        path, measured = own_points_file(session, contents, owner.key)
        write_measurements(
            replace(measured, points=sorted([*measured.points, point], key=lambda p: (p.year, p.month))), path
        )
        if contents.measured_path(owner.key) != path:
            contents.tie(owner.key, path)
        return path

    prompt = Prompt(
        parent, "Add a measured point", column(form, Folded("Radiocarbon", radiocarbon)), "&Add", answer
    )
    form.go_to("month")
    return prompt.ask()
