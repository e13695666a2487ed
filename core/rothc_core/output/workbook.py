"""Tables of results as Excel workbooks or CSV. Text always stays text, never a formula."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from ..formats.files import PathLike, save_bytes, save_text
from ..formats.tables.writing import csv_text, rows_of
from ..inputs.problems import InputError

_EXCEL_ROWS = 1_048_575


def _width(column: pd.Series) -> int:
    """In characters."""
    longest = max((len(value) for value in column.iloc[:2000] if isinstance(value, str)), default=0)
    return min(60, max(16, longest + 2))


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: PathLike) -> None:
    import xlsxwriter

    if any(len(table) > _EXCEL_ROWS for table in sheets.values()):
        raise InputError(f"Excel holds {_EXCEL_ROWS:,} rows at most. Save as CSV instead.")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        prose = book.add_format({"text_wrap": True, "valign": "top"})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for index in range(table.shape[1]):
                sheet.set_column(
                    index, index, *((_width(table.iloc[:, index]),) if table.shape[1] > 1 else (120, prose))
                )
            for line, row in enumerate(rows_of(table)):
                for index, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(line, index, value, None if line else heading)
                    elif pd.notna(value):
                        sheet.write_number(line, index, value)
    save_bytes(path, content.getvalue())


def write_table(table: pd.DataFrame, path: PathLike, notes: Sequence[str] = ()) -> None:
    """Save as CSV or, if the name ends in .xlsx, as a workbook with any notes on a second sheet."""
    if Path(path).suffix.lower() == ".xlsx":
        write_workbook({"Data": table} | ({"Notes": pd.DataFrame({"Notes": notes})} if notes else {}), path)
    else:
        save_text(path, csv_text(table))
