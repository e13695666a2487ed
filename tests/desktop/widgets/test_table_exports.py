"""Every table on screen copies as a table, and exports."""

import re

import pandas as pd
import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QTextDocument, QTextTable
from PySide6.QtWidgets import QApplication, QTableView

from driver import Key, keys, on_show, plain, press, shortcut, tab
from rothc_desktop.widgets.table import Table
from support import printed


def choose(view, text):
    next(each for each in view.actions() if plain(each.text()) == text).trigger()


def pasted():
    """The cells that a word processor gets."""
    document = QTextDocument()
    document.setHtml(QApplication.clipboard().mimeData().html())
    (table,) = (each for each in document.rootFrame().childFrames() if isinstance(each, QTextTable))
    return [
        [table.cellAt(row, column).firstCursorPosition().block().text() for column in range(table.columns())]
        for row in range(table.rows())
    ]


def test_text_stays_text_and_numbers_keep_their_digits(qtbot, user):
    qtbot.addWidget(table := Table("Stocks", decimals=2))
    table.show_rows(["Plot", "Carbon\nt C/ha", "n"], [["=1+<b>é&amp;", 1 / 3, 4], ["1-2", None, 5]])
    QLocale.setDefault(QLocale("de_DE"))
    choose(table, "Copy")
    assert pasted() == [["Plot", "Carbon t C/ha", "n"], ["=1+<b>é&amp;", "0,33", "4"], ["1-2", "", "5"]]
    markup = QApplication.clipboard().mimeData().html()
    assert float(re.search(r'x:num="(.*?)"', markup)[1]) == 1 / 3
    assert f'sdval="{1 / 3}" sdnum="1033;1033;0.00"' in markup  # LibreOffice needs both
    assert re.search(r"""mso-number-format:"\\@"'>1-2<""", markup)
    assert QApplication.clipboard().text().splitlines()[1] == "'=1+<b>é&amp;\t0,3333333333333333\t4"


def test_statistics_come_out_a_row_a_series(user, main, tmp_path):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Statistics")
    shortcut(table := graph.tools.tool.table, Key.Key_C)
    headings, *rows = pasted()
    assert headings == ["Result", "Item", "n", "Bias", "RMSE", "RMSE %", "EF", "R²"]
    assert [row[:2] for row in rows][1] == ["Hoosfield, unmanured", "Total carbon (t C/ha)"]
    user.will(tmp_path / "fit.xlsx")
    choose(table, "Export the table")
    saved = pd.read_excel(tmp_path / "fit.xlsx", engine="calamine")
    assert list(saved["RMSE"]) == [printed(row[4]) for row in rows]


def test_an_editor_s_table_comes_out_with_its_months(user, main, tmp_path):
    sheet = user.open("landman/barley_unmanured.dat").sheet
    choose(sheet, "Copy the whole table")
    assert pasted()[4] == ["April", "0.16", "0", "Covered"]
    user.will(tmp_path / "land.csv")
    choose(sheet, "Export the table")
    assert pd.read_csv(tmp_path / "land.csv").iloc[:, 1].sum() == pytest.approx(1.6)
    sheet.go_to(4, "plant_t_ha")
    shortcut(sheet, Key.Key_C)
    assert (pasted(), QApplication.clipboard().text()) == ([["0.32"]], "0.32\n")


def test_no_table_lacks_copy_and_export(user, main, samples, tmp_path):
    def export_all(window):
        for view in on_show(window, QTableView):
            assert any(plain(each.text()).startswith("Copy") for each in view.actions())
            user.will(path := tmp_path / f"{len(exported)}.csv")
            choose(view, "Export the table")
            assert "Row 1" not in path.read_text(encoding="utf-8-sig")
            exported.append(len(pd.read_csv(path)))

    exported = []
    user.graph("hoosfield_unmanured")
    keys(main, "RM")
    press(user.window("ForwardDialog"), "Run")
    export_all(user.window("ForwardDialog"))
    for name in ("history/broadbalk_records.csv", "measured/broadbalk_samples.csv", "weather/rothamsted.dat"):
        export_all(user.open(name))
    experiment = user.open("experiment/broadbalk.toml")
    for name in ("Statistics", "Stocks", "Plots"):
        tab(experiment, name)
        export_all(experiment)
    assert len(exported) >= 7
    assert all(exported)


@pytest.mark.parametrize("columns", [1, 12])
def test_the_names_fill_a_table_and_stay_legible_in_a_full_one(qtbot, columns):
    qtbot.addWidget(table := Table("Stocks"))
    table.show_rows(["Treatment", *(f"Stock {n}" for n in range(columns))], [["Control", *[46.3] * columns]])
    table.resize(500, 200)
    table.show()
    assert table.columnWidth(0) > table.fontMetrics().horizontalAdvance("Treatment")
    assert (table.horizontalHeader().length() == table.viewport().width()) == (columns == 1)
