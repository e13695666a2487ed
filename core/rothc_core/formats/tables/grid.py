"""A text file or a sheet of a workbook, as rows of cells."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import dropwhile, islice
from pathlib import Path
from typing import NamedTuple

from ...inputs.notices import Notice
from ...inputs.problems import InputError
from ..files import PathLike, reading
from . import cells as parse
from .options import ReadOptions
from .splitting import SPACES, find_separator, records, split, split_all
from .text import MAX_TEXT_MB, TextFile
from .workbook import Sheet, read_sheets

MAX_COLUMNS = 1000
HEAD_ROWS = 400  # a header must stand within these
_NOT_ROWS = ("```", "sep=")


class Limits(NamedTuple):
    megabytes: int
    rows: int


TABLE_LIMITS = Limits(MAX_TEXT_MB, 2_000_000)


class Row(NamedTuple):
    line: int
    cells: list[str]
    text: str
    #: Where a cell stood, if not on `line`: tables with months in columns are turned on their side.
    lines: Mapping[int, int] | None = None
    #: The header that a cell stood under, where a table's columns have been stacked.
    headings: Mapping[int, str] | None = None


class Run(NamedTuple):
    """Consecutive rows with nothing unusual about them, by column."""

    lines: Sequence[int]
    columns: list[list[str]]


@dataclass(frozen=True)
class TextRows:
    """The rows of a text. `width` is that of its data rows; with `names`, cells hold free text."""

    path: Path
    lines: Callable[[], Iterator[str]]
    separator: str
    width: int
    names: bool

    def __call__(self) -> Iterator[Row]:
        return self._rows(records(self.lines(), self.separator))

    def _rows(self, numbered: Iterable[tuple[int, str]]) -> Iterator[Row]:
        for line, text in numbered:
            cells = split(text, self.separator, self.width, self.names)
            if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
                raise InputError(
                    f"{self.path.name}, line {line} has over {MAX_COLUMNS:,} columns, which is the limit. "
                    "Remove some."
                )
            del cells[MAX_COLUMNS:]
            if any(cells) and not text.startswith(_NOT_ROWS):
                yield Row(line, cells, text)

    def in_runs(
        self, after_line: int, width: int, most: int, is_plain: Callable[[list[list[str]]], bool]
    ) -> Iterator[Row | Run]:
        """The same rows, with up to `most` at a time as a Run where they have `width` cells and are plain.

        A Run always stands between two plain rows, so that what comes before and after it is judged as usual.
        """
        numbered = dropwhile(lambda record: record[0] <= after_line, records(self.lines(), self.separator))
        is_delimited = self.names and self.separator != SPACES
        while some := list(islice(numbered, most)):
            lines, texts = zip(*some, strict=True)
            columns = split_all(texts, self.separator, width) if is_delimited and len(some) > 2 else None
            if columns and is_plain(columns) and not any(map("".join(texts).__contains__, _NOT_ROWS)):
                yield from self._rows(some[:1])
                yield Run(lines[1:-1], [column[1:-1] for column in columns])
                yield from self._rows(some[-1:])
            else:
                yield from self._rows(some)


@dataclass
class Grid:
    """Rows that can be gone through any number of times. Blank rows are left out."""

    path: Path
    rows: Callable[[], Iterator[Row]]
    sheet: str | None = None
    #: Cells are told apart by spaces alone, so an empty one cannot be seen.
    spaced: bool = False
    separator: str = ""
    notices: list[Notice] = field(default_factory=list)
    #: How many lines the file or sheet has, and how many may follow its header.
    lines: int = 0
    most_rows: int = TABLE_LIMITS.rows
    #: All those of its workbook that were opened.
    sheets: Sequence[str] = ()

    def check_length(self, header_line: int) -> None:
        if self.lines - header_line > self.most_rows:
            raise InputError(
                f"{self.path.name} has over {self.most_rows:,} rows, which is the limit. Split or shorten it."
            )

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark, where the file shows it."""
        cells = [cell for row in self.head for cell in row.cells]
        mark = parse.decimal_mark(cells)
        # A workbook's numbers always arrive with a point, as do those that stand unquoted between commas.
        has_points = (self.sheet and not self.separator) or (
            self.separator == "," and any(map(parse.could_be_thousands, cells))
        )
        return None if has_points and mark == "comma" else mark

    def place(self, line: int) -> str:
        if self.sheet:
            return f'{self.path.name}, sheet "{self.sheet}", row {line}'
        return f"{self.path.name}, line {line}"


def open_grids(
    path: PathLike, options: ReadOptions, *, names: bool = False, limits: Limits = TABLE_LIMITS
) -> list[Grid]:
    """The text of a file, or each sheet with something in it. `names`: cells may hold free text."""
    path = Path(path)
    with reading(path, limits.megabytes), path.open("rb") as stream:
        is_workbook = stream.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
    if is_workbook and path.suffix.lower() == ".zip":
        raise InputError(f"{path.name} is a zip archive. Unpack it, and choose the data file from inside.")
    if is_workbook:
        grids = [_sheet_grid(path, *sheet, names) for sheet in read_sheets(path, options.sheet).items()]
    else:
        file = TextFile(path, options.encoding, limits.megabytes)
        grids = [replace(_text_grid(path, file.lines, names), notices=file.notices, lines=file.line_count())]
    for grid in grids:
        grid.most_rows, grid.sheets = limits.rows, [each.sheet for each in grids if each.sheet]
        grid.check_length(HEAD_ROWS)
    if not (grids := [grid for grid in grids if grid.head]):
        raise InputError(f"{path.name} is empty. Choose a file with data in it.")
    return grids


def pasted_grid(text: str) -> Grid:
    """Cells that were copied from a spreadsheet."""
    lines = text.splitlines()
    return replace(_text_grid(Path("The pasted block"), lambda: iter(lines), True), lines=len(lines))


def _sheet_grid(path: Path, name: str, values: Sheet, names: bool) -> Grid:
    def rows() -> Iterator[Row]:
        for line, row in enumerate(values, 1):
            if any(cells := [_cell_text(value) for value in row]):
                yield Row(line, cells, " ".join(filter(None, cells)))

    def lines() -> Iterator[str]:
        return (
            row[0] if row and isinstance(row[0], str) else _cell_text(row[0] if row else "") for row in values
        )

    # A text file that was opened without being split has each whole line in the first column.
    if all(len(row) < 2 for row in values):
        parted = _text_grid(path, lines, names)
        last = parted.head[-1].cells if parted.head else []
        if len(last) > 2 and (not parted.spaced or 2 * sum(map(parse.is_number, last)) > len(last)):
            return replace(parted, sheet=name, lines=len(values))
    return Grid(path, rows, sheet=name, lines=len(values))


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return parse.exact(value)
    return value.isoformat() if isinstance(value, dt.date) else str(value).strip()


def _text_grid(path: Path, lines: Callable[[], Iterator[str]], names: bool) -> Grid:
    sample = [line[:2000] for line in islice(filter(str.strip, lines()), HEAD_ROWS)]
    separator = find_separator(sample)
    split_rows = [split(line, separator, 0, names) for line in sample]
    widths = Counter(len(cells) for cells in split_rows if sum(map(parse.is_number, cells)) * 2 >= len(cells))
    width = widths.most_common(1)[0][0] if widths else 0
    rows = TextRows(path, lines, separator, width, names)
    return Grid(path, rows, spaced=separator == SPACES, separator=separator)
