"""Getting an experiment out: figures, tables, and a plot as a scenario."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.experiment.result import ExperimentResult
from rothc_core.analysis.experiment.statistics import HEADINGS
from rothc_core.formats.files import safe_name, unused_path
from rothc_core.inputs.notices import Notice
from rothc_core.output.experiment import one_to_one_bytes, panels_bytes
from rothc_core.output.figure import FIGURE_KINDS, FigureStyle, write_drawn
from rothc_core.output.workbook import write_table
from rothc_core.workspace.plots import write_plot

from ..state.attached_points import untie
from ..state.session import Session
from ..widgets.controls import column, label
from ..widgets.form import Form
from ..widgets.messages import export_path
from ..widgets.running import run_and_store
from ..widgets.task import wait_for
from ..widgets.window import Prompt, ask_file_name

#: Each table's text in the menu, and how it is had from a result.
TABLES: dict[str, tuple[str, Callable[[ExperimentResult], pd.DataFrame]]] = {
    "statistics": ("&Statistics…", lambda result: result.statistics.rename(columns=HEADINGS)),
    "fitted values": ("&Fitted values…", ExperimentResult.estimates),
    "modelled and measured": ("Modelled &and measured…", lambda result: result.pairs),
    "yearly results": ("Results for each &December…", ExperimentResult.table),
    "monthly results": ("Results for every &month…", partial(ExperimentResult.table, monthly=True)),
}


def export_table(parent: QWidget, session: Session, result: ExperimentResult, name: str) -> Path | None:
    if path := export_path(
        parent, session, f"Export the {name}", name, {".xlsx": "Excel workbook", ".csv": "CSV"}
    ):
        notes = [f"Differences are from {result.control}.", *map(str, result.notices)]
        wait_for(
            parent, "Exporting…", lambda _: write_table(TABLES[name][1](result), path, notes), writes=True
        )
    return path


def export_figure(
    parent: QWidget, session: Session, result: ExperimentResult, name: str, view: dict[str, Any]
) -> tuple[Path, FigureStyle, list[Notice]] | None:
    """`view` has the last size, and whether every month is drawn."""
    form = Form("width_mm")
    form.add("height_mm", hint="automatic")
    form.add("dpi")
    form.add("monochrome")
    form.show_values(vars(FigureStyle()) | view)

    def answer() -> tuple[Path, FigureStyle, list[Notice]] | None:
        style = FigureStyle(**form.checked(optional=["height_mm"]))
        draw = partial(one_to_one_bytes, result, style=style)
        if name == "treatments":
            draw = partial(panels_bytes, result, style=style, monthly=view["every_month"])
        if not (
            path := export_path(
                prompt,
                session,
                "Export the figure",
                name,
                {f".{kind}": kind.upper() for kind in FIGURE_KINDS},
            )
        ):
            return None
        return path, style, wait_for(prompt, "Exporting…", lambda _: write_drawn(draw, path), writes=True)

    note = label("Text is 8 pt at any size. Journals commonly use widths of 90, 140 and 190 mm.", faint=True)
    prompt = Prompt(parent, "Export a figure", column(form, note), "&Save…", answer)
    return prompt.ask()


def keep_plot(parent: QWidget, session: Session, result: ExperimentResult, plot: str) -> Path | None:
    """Save a plot as a scenario, and run it. Returns the scenario's file."""
    suggested = unused_path(session.workspace.folder("scenario") / f"{safe_name(f'Plot {plot}')}.toml")
    if path := ask_file_name(parent, session, "scenario", ".toml", suggested.stem):
        saved = wait_for(parent, "Saving…", lambda _: write_plot(result, plot, path), writes=True)
        untie(session, path)
        run_and_store(parent, session, saved)
    return path
