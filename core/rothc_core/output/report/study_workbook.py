"""One workbook with a study's results, measurements, statistics, fitted values and inputs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from ..._version import __version__
from ...analysis.study import Study
from ...formats.files import PathLike
from ..workbook import write_workbook
from .findings import findings_of
from .inputs import inputs_of
from .methods.paragraph import methods_of
from .results import Table, fitted_tables, measured_table, modelled_table, statistics_tables, stock_tables

_MOST_MONTHS = 200_000


def _sheet(tables: Sequence[Table]) -> pd.DataFrame:
    """Several tables become one that can be filtered, with a first column that says which a row is from."""
    if len(tables) == 1:
        return tables[0].frame
    parts = [
        pd.concat([pd.DataFrame({"Table": each.title}, index=each.frame.index), each.frame], axis=1)
        for each in tables
    ]
    return pd.concat(parts, ignore_index=True)


def _sheets(name: str, tables: Sequence[Table]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Results that are laid out differently, as for scenarios and experiments, get a sheet each."""
    alike: dict[str, list[Table]] = {}
    for table in tables:
        is_input = name not in ("Stocks", "Statistics", "Fitted values")
        alike.setdefault("" if is_input else table.frame.columns[0], []).append(table)
    for number, own in enumerate(alike.values(), 1):
        yield name if number == 1 else f"{name} {number}", _sheet(own)


def write_study_workbook(study: Study, path: PathLike) -> None:
    methods, months = methods_of(study), modelled_table(study, monthly=True)
    kinds = {
        "Stocks": list(stock_tables(study)),
        "Results": [
            Table("Results", modelled_table(study, monthly=False), ["At the start and in each December."])
        ],
        "Monthly results": [Table("Monthly results", months)] if len(months) <= _MOST_MONTHS else [],
        "Measurements": [
            Table(
                "Measurements",
                measured_table(study),
                ["Those with no modelled value are not in the statistics."],
            )
        ],
        "Statistics": list(statistics_tables(study)),
        "Fitted values": list(fitted_tables(study)),
        **inputs_of(study).kinds,
    }
    kinds = {name: tables for name, tables in kinds.items() if tables and not tables[0].frame.empty}
    about = [
        f"{study.title}. Made with RothC Desktop {__version__}.",
        *findings_of(study),
        *map(str, study.notices),
    ]
    if len(months) > _MOST_MONTHS:
        about.append(f"The monthly results have over {_MOST_MONTHS:,} rows, and are left out.")
    about += [methods.paragraph, *methods.references]
    about += [
        f"{each.title}. {note}" for tables in kinds.values() for each in tables for note in each.notes if note
    ]
    sheets = dict(sheet for name, tables in kinds.items() for sheet in _sheets(name, tables))
    write_workbook(
        {"About": pd.DataFrame({"About": about}), **sheets},
        path,
    )
