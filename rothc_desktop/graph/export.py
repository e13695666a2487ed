"""Getting a graph out: its data, and the figure that it amounts to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from rothc_core.analysis.figures.axes import axis_key
from rothc_core.analysis.figures.plan import TIME
from rothc_core.analysis.graph import Graph
from rothc_core.analysis.items import ITEMS
from rothc_core.formats import figure as figures
from rothc_core.formats.files import save_text
from rothc_core.formats.outline import Outline
from rothc_core.formats.tables.writing import csv_text
from rothc_core.inputs.notices import Notice, unique
from rothc_core.output.workbook import write_table

from ..state.session import Session
from ..widgets.messages import export_path
from ..widgets.task import wait_for
from .contents import Contents, Line


def export_data(
    parent: QWidget, session: Session, graph: Graph, notices: Sequence[Notice], kind: str
) -> Path | None:
    """`kind` is "csv", "xlsx", or "semicolons" for CSV with decimal commas."""
    kinds = {".xlsx": "Excel workbook"} if kind == "xlsx" else {".csv": "CSV"}
    if not (path := export_path(parent, session, "Export the plotted data", "graph data", kinds)):
        return None

    def work(_: object) -> None:
        if kind == "semicolons":
            save_text(path, csv_text(graph.table(), separator=";", decimal=","))
        else:
            write_table(graph.table(), path, [str(notice) for notice in unique(notices)])

    wait_for(parent, "Exporting…", work, writes=True)
    return path


def figure_of(contents: Contents, lines: Sequence[Line], seen: Graph, recipe: Mapping[str, Any]) -> Outline:
    """The figure of what the graph window has drawn, with its zoom and what a tool has added."""
    outline, recipe = figures.outline_for([]), dict(recipe)
    subject, baseline = recipe.pop("subject", None), recipe.pop("baseline", None)
    for path in dict.fromkeys(map(contents.path, lines)):
        own = [line for line in lines if contents.path(line) == path]
        if recipe.get("name") not in ("fao", "models") or path == subject:
            every_month = any(line.every_month and not ITEMS[line.item].monthly for line in own)
            items = [line.item for line in own]
            outline = figures.with_source(
                outline, path, items=items, every_month=every_month or None, measured=contents.tied(path)
            )
    if recipe:
        outline = figures.with_tool(outline, recipe, subject, baseline)
    if seen.stacked:
        outline = figures.with_settings(outline, {"figure_kind": "pools"})
    ranges = {TIME: seen.x_range} if seen.x_range else {}
    for panel, drawn in seen.panels().items():
        is_scaled = panel in seen.y_ranges or any(series.item == seen.scale_item for series in drawn)
        if is_scaled and not seen.stacked:
            ranges[axis_key(drawn[0].item)] = seen.y_limits(panel)
    for key, limits in ranges.items():
        low, high = (float(f"{limit:.6g}") for limit in limits)
        outline = figures.with_said(outline, "axis", key, {"axis_minimum": low, "axis_maximum": high})
    return outline
