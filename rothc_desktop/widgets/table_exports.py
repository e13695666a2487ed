"""Getting any table on screen out, to the clipboard or to a file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pandas as pd
from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from rothc_core.formats.files import safe_name
from rothc_core.formats.tables.markup import html_table
from rothc_core.formats.tables.writing import csv_text, rows_of
from rothc_core.inputs.problems import InputError
from rothc_core.output.workbook import write_table

from . import entry
from .controls import action
from .messages import export_path
from .task import wait_for

_MOST_HTML_CELLS = 200_000  # more are for a spreadsheet, which takes the plain text far sooner


def _decimal_mark() -> str:
    return "," if entry.uses_decimal_comma() else "."


def copy_cells(
    text: str, rows: Iterable[Sequence[Any]], *, headed: bool, decimals: int | None = None
) -> None:
    """Put a table on the clipboard, both as text with tabs and as a table."""
    data = QMimeData()
    data.setText(text)
    if text.count("\t") + text.count("\n") <= _MOST_HTML_CELLS:
        data.setHtml(html_table(rows, headed=headed, decimals=decimals, decimal=_decimal_mark()))
    QApplication.clipboard().setMimeData(data)


def _one_line_headings(table: pd.DataFrame) -> pd.DataFrame:
    return table.rename(columns=lambda name: " ".join(str(name).split()))


def copy_table(table: pd.DataFrame, decimals: int | None = None) -> None:
    """With its headings. A word processor shows so many decimals; a spreadsheet gets them all."""
    table = _one_line_headings(table)
    text = csv_text(table, separator="\t", decimal=_decimal_mark())
    copy_cells(text, rows_of(table), headed=True, decimals=decimals)


def export_action(view: QWidget, table: Callable[[], pd.DataFrame]) -> QAction:
    def export() -> None:
        owner: Any = view
        while not hasattr(owner, "session"):
            owner = owner.parentWidget()
        whole, kinds = _one_line_headings(table()), {".xlsx": "Excel workbook", ".csv": "CSV"}
        if whole.empty:
            raise InputError("The table is empty, so there is nothing to export.")
        if path := export_path(
            view, owner.session, "Export the table", safe_name(view.accessibleName()), kinds
        ):
            wait_for(view, "Exporting…", lambda _: write_table(whole, path), writes=True)
            owner.banner.say(f"Saved as {path}.", "good")

    return action("&Export the table…", view, export)


def offer_whole_table(view: QWidget, table: Callable[[], pd.DataFrame]) -> None:
    """Add Copy and Export, for all of it with its headings, to a view's context menu."""
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    view.addActions(
        [action("Copy the &whole table", view, lambda: copy_table(table())), export_action(view, table)]
    )
