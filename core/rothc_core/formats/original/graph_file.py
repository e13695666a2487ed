"""The original program's `.263` graph file."""

from __future__ import annotations

from itertools import accumulate, pairwise
from pathlib import Path

import pandas as pd

from ...inputs.glossary import check
from ...inputs.problems import InputError, located
from ...models import radiocarbon
from ...models.result import Result
from ..files import PathLike, save_text
from ..tables import ReadOptions, open_grids
from ..tables import cells as parse

_HEADERS = ("MON", "YR", "DPM", "RPM", "BIO", "HUM", "TOTAL", "CO2", "D14C")
_NAMES = (
    "month",
    "year",
    "dpm_t_ha",
    "rpm_t_ha",
    "bio_t_ha",
    "hum_t_ha",
    "total_t_ha",
    "co2_t_ha",
    "delta14c_permil",
)
_WIDTHS = (3, 5, 10, 9, 9, 9, 9, 10, 9)
_DECIMALS = (0, 0, 4, 4, 4, 4, 4, 4, 2)


def read_263(path: PathLike) -> pd.DataFrame:
    """The rows of a graph file, under our column names. IOM and age are worked out from the rest."""
    grid = open_grids(path, ReadOptions())[0]
    rows, values = grid.rows(), []
    if tuple(cell.upper() for cell in next(rows).cells if cell) != _HEADERS:
        raise InputError(
            f'{Path(path).name} is not a graph file: it does not begin with "{" ".join(_HEADERS)}". '
            "Choose the file from the graph folder, not the report from the output folder."
        )
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        if len(cells) < len(_NAMES) and len(row.text.rstrip()) == sum(_WIDTHS):  # wide numbers run together
            cells = [row.text[start:end].strip() for start, end in pairwise(accumulate(_WIDTHS, initial=0))]
        with located(grid.place(row.line)):
            numbers = [parse.number(cell, grid.decimal) for cell in cells]
            if len(numbers) != len(_NAMES) or any(number != number for number in numbers):
                raise InputError(
                    f"Nine numbers belong here ({' '.join(_HEADERS)}). Correct or remove the line."
                )
            values.append(
                [
                    check("month", numbers[0]),
                    check("year", numbers[1]),
                    *numbers[2:8],
                    check("delta14c_permil", numbers[8]),
                ]
            )
    if not values:
        raise InputError(f"{Path(path).name} has no rows. Run its scenario again.")
    table = pd.DataFrame(values, columns=list(_NAMES))
    table["iom_t_ha"] = (table["total_t_ha"] - table[list(_NAMES[2:6])].sum(axis=1)).clip(lower=0).round(4)
    table["age_years"] = table["delta14c_permil"].map(radiocarbon.age_from_delta14c)
    return table


def write_263(result: Result, path: PathLike) -> None:
    """Save the reported months of a RothC run. As in the original, the starting state is left out."""
    if "dpm_t_ha" not in result.monthly:
        raise InputError("A .263 file holds RothC's pools only. Export this model's result as CSV.")
    lines = ["".join(header.rjust(width) for header, width in zip(_HEADERS, _WIDTHS, strict=True))]
    for row in result.monthly.loc[result.reported(), list(_NAMES)].to_numpy()[1:].tolist():
        fields = zip(row, _WIDTHS, _DECIMALS, strict=True)
        lines.append("".join(f" {value:.{decimals}f}".rjust(width) for value, width, decimals in fields))
    save_text(path, "\n".join(lines) + "\n")
