"""Getting an experiment out: its tables, and a plot as a scenario."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.experiment.result import ExperimentResult
from rothc_core.analysis.experiment.statistics import HEADINGS
from rothc_core.formats.files import safe_name, unused_path
from rothc_core.output.workbook import write_table
from rothc_core.workspace.plots import write_plot

from ..state.attached_points import untie
from ..state.session import Session
from ..widgets.messages import export_path
from ..widgets.running import run_and_store
from ..widgets.task import wait_for
from ..widgets.window import ask_file_name

#: Each table's text in the menu, and how it is had from a result.
TABLES: dict[str, tuple[str, Callable[[ExperimentResult], pd.DataFrame]]] = {
    "statistics": ("&Statistics…", lambda result: result.statistics.rename(columns=HEADINGS)),
    "fitted values": ("&Fitted values…", ExperimentResult.estimates),
    "stocks": ("Stoc&ks…", ExperimentResult.changes),
    "modelled and measured": ("Modelled &and measured…", lambda result: result.pairs),
    "yearly results": ("Results for each &December…", ExperimentResult.table),
    "monthly results": ("Results for every &month…", partial(ExperimentResult.table, monthly=True)),
}


def export_table(parent: QWidget, session: Session, result: ExperimentResult, name: str) -> Path | None:
    suggested = f"{safe_name(result.experiment.description or 'Experiment')} {name}"
    if path := export_path(
        parent, session, f"Export the {name}", suggested, {".xlsx": "Excel workbook", ".csv": "CSV"}
    ):
        notes = [f"Differences are from {result.control}.", *map(str, result.notices)]
        wait_for(
            parent, "Exporting…", lambda _: write_table(TABLES[name][1](result), path, notes), writes=True
        )
    return path


def keep_plot(parent: QWidget, session: Session, result: ExperimentResult, plot: str) -> Path | None:
    """Save a plot as a scenario, and run it. Returns the scenario's file."""
    suggested = unused_path(session.workspace.folder("scenario") / f"{safe_name(f'Plot {plot}')}.toml")
    if path := ask_file_name(parent, session, "scenario", ".toml", suggested.stem):
        saved = wait_for(parent, "Saving…", lambda _: write_plot(result, plot, path), writes=True)
        untie(session, path)
        run_and_store(parent, session, saved)
    return path
