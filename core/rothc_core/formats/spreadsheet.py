"""Writing tables as CSV and as Excel workbooks. Text always stays text, never a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..inputs.problems import InputError
from .files import PathLike, save_bytes, save_text
from .tables.cells import as_text, exact

_EXCEL_ROWS = 1_048_575


def _rows(table: pd.DataFrame) -> Iterator[Sequence[Any]]:
    yield list(table.columns)
    yield from zip(*(table.iloc[:, index].tolist() for index in range(table.shape[1])), strict=True)


def csv_text(
    table: pd.DataFrame, *, above: Sequence[Sequence[Any]] = (), separator: str = ",", decimal: str = "."
) -> str:
    """A table at full precision, with optional rows above its header."""

    def cell(value: Any) -> str:
        if isinstance(value, float):
            return exact(value).replace(".", decimal)
        return as_text(value) if isinstance(value, str) else "" if value is None else str(value)

    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerows(map(cell, row) for rows in (above, [()] if above else [], _rows(table)) for row in rows)
    return text.getvalue()


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: PathLike) -> None:
    import xlsxwriter

    if any(len(table) > _EXCEL_ROWS for table in sheets.values()):
        raise InputError(f"Excel holds {_EXCEL_ROWS:,} rows at most. Save as CSV instead.")
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        for name, table in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, max(0, table.shape[1] - 1), 16 if table.shape[1] > 1 else 120)
            for line, row in enumerate(_rows(table)):
                for index, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(line, index, value, None if line else heading)
                    elif value is not None and value == value:
                        sheet.write_number(line, index, value)
    save_bytes(path, content.getvalue())


def write_table(table: pd.DataFrame, path: PathLike, notes: Sequence[str] = ()) -> None:
    """Save as CSV or, if the name ends in .xlsx, as a workbook with any notes on a second sheet."""
    if Path(path).suffix.lower() == ".xlsx":
        write_workbook({"Data": table} | ({"Notes": pd.DataFrame({"Notes": notes})} if notes else {}), path)
    else:
        save_text(path, csv_text(table))
