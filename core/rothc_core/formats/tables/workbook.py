"""The sheets of a workbook, as the values that a spreadsheet program would show.

Calamine, which reads xlsx and ods, gives an error such as #N/A as an empty cell, and makes room for every
cell up to the last. So the XML is looked over first: errors become text, and a vast sheet is refused.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable, Iterator
from html import unescape
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from ...inputs.problems import InputError, listing
from ..files import reading

MAX_WORKBOOK_MB = 50
MAX_UNPACKED_MB = 200
MAX_CELLS = 5_000_000
Sheet = list[list[Any]]

_XLSX_FILLED = re.compile(rb' r="([A-Z]+)([0-9]+)"[^>/]*>\s*<(?:\w+:)?[vfi]')
_XLSX_ERROR = re.compile(rb'(<(?:\w+:)?c [^>]*?)t="e"')
_XLSX_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>/]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ />][^<]*)")
_ODS_REPEATS = re.compile(rb'-repeated="([0-9]+)"')
_ODS_ERROR = re.compile(
    rb' office:string-value=""(?=[^>]*calcext:value-type="error")| calcext:value-type="error"'
)


def read_sheets(path: Path, wanted: str | None) -> dict[str, Sheet]:
    """The rows of every sheet, or of the one that is wanted."""
    with reading(path, MAX_WORKBOOK_MB):
        content = path.read_bytes()
    try:
        names, sheets = _zipped(content, wanted) if content.startswith(b"PK") else _xls(content, wanted)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged workbook can make the Rust reader panic
        raise InputError(
            f"{path.name} cannot be read as a workbook ({error}). Open it in your spreadsheet program "
            "and save it again as xlsx or CSV, without a password."
        ) from None
    if not sheets:
        raise InputError(f'{path.name} has no sheet "{wanted}". Its sheets are {listing(names)}.')
    return sheets


def _check_size(spans: Iterable[tuple[str, int, int]]) -> None:
    """Each span is a sheet's name, with its last row and last column that have anything in them."""
    cells = 0
    for name, rows, columns in spans:
        if (cells := cells + rows * columns) > MAX_CELLS:
            raise InputError(
                f'sheet "{name}" reaches to row {rows:,} and column {columns:,}; the limit is '
                f"{MAX_CELLS:,} cells in a workbook. Delete any stray cell there (Ctrl+End finds it), or "
                "save the table as CSV."
            )


def _fill_down(rows: Sheet, merged: Iterable[tuple[int, int, int]]) -> Sheet:
    """A number in cells that are merged from `top` to `bottom` holds for each of those rows."""
    for top, bottom, column in merged:
        if top < len(rows) and column < len(rows[top]) and isinstance(rows[top][column], int | float):
            for row in rows[top + 1 : bottom + 1]:
                row += [""] * (column + 1 - len(row))
                row[column] = rows[top][column]
    return rows


def _zipped(content: bytes, wanted: str | None) -> tuple[list[str], dict[str, Sheet]]:
    from python_calamine import CalamineWorkbook

    book, sheets = CalamineWorkbook.from_filelike(_looked_over(content, wanted)), {}
    for name in book.sheet_names:
        if wanted in (None, name):
            sheet = book.get_sheet_by_name(name)
            merged = ((first[0], last[0], first[1]) for first, last in sheet.merged_cell_ranges or ())
            sheets[name] = _fill_down(sheet.to_python(skip_empty_area=False), merged)
    return book.sheet_names, sheets


def _looked_over(content: bytes, wanted: str | None) -> IO[bytes]:
    """The workbook with its errors as text, once it is known to be of a size that can be read."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = [
            each for each in archive.infolist() if each.filename.endswith((".xml", ".rels", "mimetype"))
        ]
        if (size := sum(each.file_size for each in members)) > MAX_UNPACKED_MB * 1e6:
            raise InputError(
                f"it unpacks to {size / 1e6:,.0f} MB; the limit is {MAX_UNPACKED_MB} MB. Save the table as "
                "CSV."
            )
        parts = {each.filename: archive.read(each) for each in members}
    if "content.xml" in parts:
        _check_size(_ods_spans(parts["content.xml"]))
        parts["content.xml"] = _ODS_ERROR.sub(b"", parts["content.xml"])
    else:
        sheets = {name: part for name, part in _xlsx_sheets(parts) if wanted in (None, name)}
        _check_size((name, *_xlsx_span(parts[part])) for name, part in sheets.items())
        parts |= {part: _xlsx_errors_as_text(parts[part]) for part in sheets.values()}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        while parts:
            archive.writestr(*parts.popitem())
    packed.seek(0)
    return packed


def _xlsx_sheets(parts: dict[str, bytes]) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and which of the parts it is."""
    if "xl/workbook.xml" not in parts:
        raise ValueError("it is not xlsx, xls or ods")
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if (part := posixpath.normpath(targets.get(link, "/"))[1:]) in parts:
            yield sheet.get("name", ""), part


def _xlsx_span(xml: bytes) -> tuple[int, int]:
    last_row, letters = b"0", set[bytes]()
    for cell in _XLSX_FILLED.finditer(xml):
        letters.add(cell[1])
        last_row = cell[2]
    last = max(letters, key=lambda each: (len(each), each), default=b"")
    return int(last_row), sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))


def _xlsx_errors_as_text(xml: bytes) -> bytes:
    if b't="e"' in xml:
        xml = _XLSX_ERROR.sub(rb'\1t="str"', xml)
    if b"<f" in xml:  # a script can write a formula without its value
        xml = _XLSX_UNCALCULATED.sub(rb'<c \1 t="str"><v>#UNCALCULATED!</v></c>', xml)
    return xml


def _ods_spans(xml: bytes) -> list[tuple[str, int, int]]:
    spans, row, column = list[tuple[str, int, int]](), 0, 0
    for match in _ODS_TAG.finditer(xml):
        tag, attributes = match.groups()
        times = (
            int(repeats[1])
            if b"-repeated" in attributes and (repeats := _ODS_REPEATS.search(attributes))
            else 1
        )
        if tag == b"table":
            name = re.search(rb'table:name="([^"]*)"', attributes)
            spans.append((unescape(name[1].decode()) if name else "", 0, 0))
            row = 0
        elif tag == b"table-row":
            row, column = row + times, 0
        else:
            column += times
            if b"value-type" in attributes:
                spans[-1] = (spans[-1][0], row, max(column, spans[-1][2]))
    return spans


def _xls(content: bytes, wanted: str | None) -> tuple[list[str], dict[str, Sheet]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment if cell.value % 1 else moment.date()
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    chosen = [sheet for sheet in book.sheets() if wanted in (None, sheet.name)]
    return book.sheet_names(), {
        sheet.name: _fill_down(
            [[value(cell) for cell in row] for row in sheet.get_rows()],
            ((top, below - 1, column) for top, below, column, _ in sheet.merged_cells),
        )
        for sheet in chosen
    }
