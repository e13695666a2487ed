"""Choosing a field history, and its plot, for a period."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QWidget

from rothc_core.analysis.history.carbon import history_carbon, plot_series
from rothc_core.formats.history.file import read_history
from rothc_core.formats.history.library import FOLDER, library_files
from rothc_core.inputs.history import History
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.questions import Question
from rothc_core.inputs.series import ManagementSeries

from ..state.session import Session
from ..widgets.controls import Choice, column, guarded, label
from ..widgets.form import Form
from ..widgets.pickers import FilePicker
from ..widgets.window import Prompt


def _history(session: Session, path: Path) -> History:
    library = session.workspace.folder(FOLDER)
    try:
        history_carbon(history := session.read(read_history, path, library_files(library)))
    except Question as question:
        raise InputError(f"{question} Open it as a field history, answer there, and save it.") from None
    return history


def series_of(session: Session, path: Path, plot: str | None) -> ManagementSeries:
    return plot_series(_history(session, path), plot)


def ask_history(
    parent: QWidget, session: Session, path: Path | None, plot: str | None
) -> ManagementSeries | None:
    form, file, plots = Form(), FilePicker(session, "history", "Field history"), Choice("Plot")
    form.add_row("Field history", file)
    form.add_row("Plot", plots, "plot")
    file.show_path(path or next(iter(session.workspace.files("history")), None))

    def offer() -> None:
        prompt.banner.say()
        plots.offer({})
        names = list(_history(session, file.path).plots) if file.path else []
        plots.offer({name: name for name in names})
        plots.choose(plot if plot in names else names[0] if len(names) == 1 else None)
        form.show_rows(len(names) > 1, "plot")

    note = (
        "Its years are matched to the period's by calendar year. To make one, use File > Import, or Create "
        "/ Edit data."
    )
    prompt = Prompt(
        parent,
        "Follow a field history",
        column(form, label(note, faint=True)),
        "OK",
        lambda: series_of(session, file.required(), plots.key),
    )
    file.chosen.connect(guarded(form, offer))
    guarded(form, offer)()
    return prompt.ask()
