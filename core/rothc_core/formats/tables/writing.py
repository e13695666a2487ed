"""Writing a table as CSV. Text always stays text, never a formula."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from .cells import as_text, exact


def rows_of(table: pd.DataFrame) -> Iterator[Sequence[Any]]:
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
    writer.writerows(
        map(cell, row) for rows in (above, [()] if above else [], rows_of(table)) for row in rows
    )
    return text.getvalue()
