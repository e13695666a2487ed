"""Pasted cells in another unit are never taken for ours, and the advice suits the editor."""

import pytest

import rothc_core as rc
from driver import paste


def editor_for(main, kind):
    main.session.request("new", kind)
    return main.session.windows[-1]


def refusal(main, kind, column, text):
    editor = editor_for(main, kind)
    paste(editor.sheet, 0, column, text)
    assert not editor.modified
    return editor.banner.text()


CONCENTRATIONS = ["SOC (%)", "% C", "%C", "C %", "OC %", "TOC_pct", "Corg [g/kg]", "SOC g kg-1", "g C/kg"]


def test_a_concentration_is_never_taken_for_a_stock(main):
    editor = editor_for(main, "measured")
    headings = [
        *CONCENTRATIONS,
        "Organic carbon percent",
        "C (mg/g)",
        "Kohlenstoff (%)",
        "SOC\n%",
        "C (g/100 g)",
    ]
    blocks = [f"{heading}\n1.2\n1.3\n" for heading in headings] + ["Year\tC\n\t%\n1990\t1.2\n"]
    for text in blocks:
        editor.banner.say()
        paste(editor.sheet, 0, "total_t_ha", text)
        assert "by bulk density (g/cm³) and depth (cm)" in editor.banner.text(), text
        assert not editor.modified


@pytest.mark.parametrize(
    ("kind", "column", "heading", "advice", "offers_import"),
    [
        ("measured", "total_t_ha", "SOM (%)", "only partly carbon", False),
        ("measured", "total_error_t_ha", "SE (%)", "an error in t C/ha", False),
        ("measured", "total_t_ha", "SOC (lb/acre)", "Convert it to t C/ha", False),
        ("measured", "total_t_ha", "Vorrat (kg/m2)", "where you can say what it is", True),
        ("measured", "total_error_t_ha", "Bulk density", "would land under", True),
        ("landman", "fym_t_ha", "Manure (%)", "From manure weight", False),
        ("landman", "plant_t_ha", "C %", "From crop yield", False),
        ("weather", "rain_mm", "Humidity (%)", "Copy without that column", False),
    ],
)
def test_advice_for_each_editor_and_unit(main, kind, column, heading, advice, offers_import):
    message = refusal(main, kind, column, f"{heading}\n1.2\n")
    assert advice in message
    assert ("File > Import" in message) == offers_import


def test_import_does_convert_what_the_advice_says_it_does(main, tmp_path):
    text = "Year\tSOC (kg/m2)\n1990\t3.5\n"
    assert "File > Import, which converts kg C/m²" in refusal(main, "measured", "year", text)
    (tmp_path / "cells.txt").write_text(text)
    assert rc.read_measurements(tmp_path / "cells.txt").points[0].total_t_ha == 35


@pytest.mark.parametrize("heading", ["SOC (Mg/ha)", "SOC (Mg C ha-1)", "Vorrat (t/ha)", "SOC 0-23 cm"])
def test_a_stock_is_still_taken(main, heading):
    editor = editor_for(main, "measured")
    paste(editor.sheet, 0, "total_t_ha", f"{heading}\n35\n")
    assert editor.state["rows"][0][2] == 35
