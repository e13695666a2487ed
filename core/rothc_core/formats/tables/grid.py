"""A text file or a sheet of a workbook, as rows of cells."""

from __future__ import annotations

import csv
import datetime as dt
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...inputs.notices import Notice
from ...inputs.problems import InputError
from ..files import PathLike, reading
from . import cells as parse
from .options import ReadOptions
from .text import MAX_TEXT_MB, TextFile
from .workbook import Sheet, read_sheets

MAX_COLUMNS = 1000
HEAD_ROWS = 400  # a header must stand within these
_TOKEN = re.compile(r'"[^"]*"|[^\s(]*[^\s(\d]\d? ?\([^)]*\)|\([^)]*\)|\S+')
_GAP = re.compile(r" *\t *| {2,}")
_OUR_HEADER = re.compile(r"(year|month|site)(,[a-z0-9_]+)+")
_SPACES = " "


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
        grid.most_rows = limits.rows
        grid.check_length(HEAD_ROWS)
    if not (grids := [grid for grid in grids if grid.head]):
        raise InputError(f"{path.name} is empty. Choose a file with data in it.")
    return grids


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
        split = _text_grid(path, lines, names)
        last = split.head[-1].cells if split.head else []
        if len(last) > 2 and (not split.spaced or 2 * sum(map(parse.is_number, last)) > len(last)):
            return replace(split, sheet=name, lines=len(values))
    return Grid(path, rows, sheet=name, lines=len(values))


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return parse.exact(value)
    return value.isoformat() if isinstance(value, dt.date) else str(value).strip()


def _text_grid(path: Path, lines: Callable[[], Iterator[str]], names: bool) -> Grid:
    sample = [line[:2000] for line in islice(filter(str.strip, lines()), HEAD_ROWS)]
    separator = _separator(sample)
    split_rows = [_split(line, separator, 0, names) for line in sample]
    widths = Counter(len(cells) for cells in split_rows if sum(map(parse.is_number, cells)) * 2 >= len(cells))
    width = widths.most_common(1)[0][0] if widths else 0

    def rows() -> Iterator[Row]:
        for line, text in _records(lines(), separator):
            cells = _split(text, separator, width, names)
            if len(cells) > MAX_COLUMNS and any(cells[MAX_COLUMNS:]):
                raise InputError(
                    f"{path.name}, line {line} has over {MAX_COLUMNS:,} columns, which is the limit. Remove "
                    "some."
                )
            del cells[MAX_COLUMNS:]
            if any(cells) and not text.startswith(("```", "sep=")):
                yield Row(line, cells, text)

    return Grid(path, rows, spaced=separator == _SPACES, separator=separator)


def _separator(sample: list[str]) -> str:
    """The separator that yields the most numbers and leaves the fewest other separators in cells."""
    if sample and (declared := re.fullmatch(r"sep=(.)\s*", sample[0])):
        return declared[1]

    if any(_OUR_HEADER.fullmatch(line) for line in sample[:12]):
        return ","

    def score(separator: str) -> float:
        total = 0.0
        for line in sample[:20] + sample[20:][-60:]:
            cells = [cell for cell in _split(line, separator, 0, True) if cell]
            numbers = sum(map(parse.is_number, cells))
            lumped = sum(
                not parse.is_number(c) and bool(re.search(r"[\t;|]|\d[, ]\s*-?\d", c)) for c in cells
            )
            if separator == _SPACES:
                numbers -= sum(cell.endswith(",") for cell in cells) * 2
            elif len(cells) > 1 and not numbers:
                total += 0.6  # a header that it splits
            total += (numbers if len(cells) > 1 else 0) - lumped
        return total

    # A header with as many commas as each line under it settles the matter, whatever is in the cells.
    for index, line in enumerate(sample[:-1]):
        if (
            re.match(r"[^\W\d][^\t;|']*,[^\t;|']*$", line)
            and all(
                later.count(",") == line.count(",") and not re.search("[\t;|]", later)
                for later in sample[index + 1 :]
            )
            and len(sample) - index > len(sample) / 2
        ):
            return ","
    present = [mark for mark in "\t;,|" if any(mark in line for line in sample)]
    best = max(present, key=score, default=_SPACES)
    everywhere = sum(best in line for line in sample) > 0.6 * len(sample)
    # Names with a number in them ("Field 7") must not make a delimited file look spaced.
    return best if (everywhere and best != ",") or score(best) >= score(_SPACES) else _SPACES


def _records(lines: Iterable[str], separator: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, joined where a quoted cell holds line breaks. A stray quote joins nothing."""
    opens = re.compile(rf'(^|{re.escape(separator)})"([^"]|"")*$')
    closes = re.compile(rf'([^"]|"")*"({re.escape(separator)}|$)')
    source, ahead = enumerate(lines, 1), deque[tuple[int, str]]()
    while record := ahead.popleft() if ahead else next(source, None):
        line, text = record
        if text.count('"') % 2 and opens.search(text):
            ahead.extend(islice(source, 8 - len(ahead)))
            end = next((n for n, (_, later) in enumerate(ahead) if '"' in later), None)
            if end is not None and ahead[end][1].count('"') % 2 and closes.match(ahead[end][1]):
                text = " ".join([text, *(ahead.popleft()[1] for _ in range(end + 1))])
        yield line, text


def _split(text: str, separator: str, width: int, names: bool) -> list[str]:
    """The cells of a line. `width` is that of the data rows, which helps with hand-aligned headers."""
    if separator == _SPACES or (separator == "\t" and "\t" not in text and not names):
        wide = _GAP.split(text.strip())
        if len(wide) == width and not all(map(parse.is_number, text.split())):
            return wide
        return [
            token.strip('"')
            for token in (_TOKEN.findall(text) if "(" in text or '"' in text else text.split())
        ]
    cells = text.split(separator)
    if '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [cell.strip('"') for cell in cells]
    elif separator == "\t" and len(cells) < width and not names:
        tokens = text.split()
        cells = tokens if all(cells) and all(map(parse.is_number, tokens)) else _GAP.split(text.strip(" "))
        if len(cells) < width == len(tokens) and not any(map(parse.is_number, tokens)):
            cells = tokens  # headers with tabs between some, and single spaces between others
    return [cell.strip() for cell in cells]
