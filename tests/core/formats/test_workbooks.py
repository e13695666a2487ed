"""Cells that look empty to a reader but are not, and workbooks too large to read."""

import zipfile

import pytest
import xlsxwriter
import xlwt

import rothc_core as rc
from support import CASES, scenario

RESULTS = CASES / "results"
ODS = (
    '<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x" xmlns:calcext="c"><office:body>'
    '<office:spreadsheet><table:table table:name="A">{}</table:table></office:spreadsheet></office:body>'
    "</office:document-content>"
)


def ods(path, *rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest xmlns:manifest='m'/>")
        archive.writestr("content.xml", ODS.format("".join(rows)))
    return path


def ods_row(*cells):
    cell = '<table:table-cell office:value-type="string"{}><text:p>{}</text:p></table:table-cell>'
    error = ' office:string-value="" calcext:value-type="error"'
    filled = "".join(cell.format(error if text[0] == "#" else "", text) for text in cells)
    return f"<table:table-row>{filled}</table:table-row>"


def failures(path):
    found = rc.run_batch(scenario(1), path)
    return list(found.table["site"]), {site: reason.partition(": ")[2] for site, reason in found.failures}


def test_errors_in_xlsx_are_refused_as_in_csv():
    ran, failed = failures(RESULTS / "sites_error_cells.xlsx")
    assert (ran, failed) == failures(RESULTS / "sites_error_cells.csv")
    assert (ran, list(failed)) == (["North"], ["South", "East"])
    with pytest.raises(rc.InputError, match=r"row \d+, column .*#REF!.*error in a formula"):
        rc.read_management(RESULTS / "management_error_cell.xlsx")


def test_errors_in_xls_and_ods(tmp_path):
    rows = [("site", "clay"), ("A", "20"), ("B", "#DIV/0!")]
    sheet = (book := xlwt.Workbook()).add_sheet("A")
    for line, (name, clay) in enumerate(rows):
        sheet.write(line, 0, name)
        sheet.row(line).set_cell_error(1, clay) if clay[0] == "#" else sheet.write(line, 1, clay)
    book.save(str(tmp_path / "s.xls"))
    for path in (tmp_path / "s.xls", ods(tmp_path / "s.ods", *(ods_row(*row) for row in rows))):
        ran, failed = failures(path)
        assert (ran, "#DIV/0!" in failed["B"]) == (["A"], True)


def test_merged_cells_and_formulas_without_a_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "s.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["site", "A", "B", "C"])
        sheet.write(0, 1, "SOC (t/ha)")
        sheet.merge_range(1, 1, 2, 1, 60)
        sheet.write_formula(3, 1, "=B2", None, "")
    found = rc.run_batch(scenario(1), tmp_path / "s.xlsx")
    assert list(found.table["start_total_t_ha"]) == pytest.approx([60, 60])
    assert "formula" in dict(found.failures)["C"]


def test_a_stray_cell_far_away_is_named(tmp_path):
    with pytest.raises(rc.InputError, match=r"row 1,048,576 and column 95; the limit is 5,000,000 cells"):
        rc.read_weather(RESULTS / "weather_stray_cell_CQ.xlsx")
    gap = '<table:table-row table:number-rows-repeated="999999"><table:table-cell/></table:table-row>'
    with pytest.raises(rc.InputError, match="row 1,000,001 and column 6"):
        rc.read_weather(ods(tmp_path / "w.ods", ods_row("a"), gap, ods_row(*"abcdef")))
