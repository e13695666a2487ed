"""The editors: spreadsheet habits, and never losing an edit."""

import errno
import os
import sys

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import Key, control, fill, keys, menu, paste, press, shortcut, type_cells, type_text, words
from rothc_desktop.shell.error_reporter import ErrorReporter
from support import OPEN_PAN, RAIN, TEMPERATURE, weather

WEATHER = "weather/rothamsted.dat"
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
ROWS = [list(row) for row in zip(TEMPERATURE, RAIN, OPEN_PAN, strict=True)]


def block(rows):
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


@pytest.fixture
def editor(user, main):
    return user.open(WEATHER)


@pytest.mark.parametrize(
    "text",
    [
        block(ROWS),
        block(ROWS).replace(".", ","),
        block([TEMPERATURE, RAIN, OPEN_PAN]),
        block([["", *MONTHS], ["Temp", *TEMPERATURE], ["Rain", *RAIN], ["Pan", *OPEN_PAN]]),
        block([["Month", "Temp (°C)", "Rain", "Pan"], *([month, *row] for month, row in enumerate(ROWS, 1))]),
        block(
            [
                ["", "Rain", "Open pan", "Temp"],
                *([MONTHS[m], *ROWS[m][1:], ROWS[m][0]] for m in [9, 10, 11, *range(9)]),
            ]
        ),
    ],
    ids=["columns", "decimal commas", "rows", "labelled rows", "labelled columns", "another order"],
)
def test_paste(user, main, text):
    keys(main, "CWC")
    editor = user.window("WeatherEditor")
    paste(editor.sheet, 0, "temperature_c", text)
    assert editor.state["rows"] == ROWS
    assert "Rain 704 mm" in words(editor)


def test_a_block_that_does_not_fit_changes_nothing(editor):
    paste(editor.sheet, 5, "rain_mm", block(ROWS))
    assert "room for 7 rows and 2 columns" in editor.banner.text()
    assert not editor.modified


@pytest.mark.parametrize(
    ("text", "message"),
    [("Temp (°F)\n40\n", "not in °C"), ("Rain\tWind\n5\t6\n", '"Rain" would land under Temperature')],
)
def test_pasted_headings_that_disagree_are_refused(editor, text, message):
    paste(editor.sheet, 0, "temperature_c", text)
    assert message in editor.banner.text()
    assert not editor.modified


def test_a_pasted_heading_says_which_evaporation_it_is(editor):
    paste(editor.sheet, 0, "rain_mm", "PET\tRain\n5\t60\n")
    assert (editor.state["rows"][0], editor.state["evaporation_kind"]) == ([3.4, 60, 5], "pet")
    press(editor, "Undo")
    assert not editor.modified


def test_tab_fill_down_undo_and_redo(editor):
    type_cells(editor.sheet, 9, "rain_mm", [])
    for value in "12":
        type_text(QApplication.focusWidget(), value)
        QTest.keyClick(QApplication.focusWidget(), Key.Key_Tab)
    assert editor.state["rows"][9] == [10.2, 1, 2]
    editor.sheet.go_to(9, "rain_mm")
    shortcut(editor.sheet, Key.Key_D)
    assert [row[1] for row in editor.state["rows"][8:]] == [58, 1, 1, 1]
    fill(editor, {"Clay": 31.5})
    for _ in range(4):
        shortcut(control(editor, "Clay"), Key.Key_Z)
    assert (editor.state["rows"], control(editor, "Clay").text(), editor.isWindowModified()) == (
        ROWS,
        "23.4",
        False,
    )
    shortcut(editor.sheet, Key.Key_Y)
    assert editor.state["rows"][9] == [10.2, 1, 34]


def test_rows_are_typed_as_in_excel(editor):
    type_cells(editor.sheet, 10, "temperature_c", [])
    for value, key in zip(
        "123456", [Key.Key_Tab, Key.Key_Tab, Key.Key_Return, *[Key.Key_Tab] * 3], strict=True
    ):
        type_text(QApplication.focusWidget(), value)
        QTest.keyClick(QApplication.focusWidget(), key)
        QApplication.processEvents()
    assert editor.state["rows"][10:] == [[1, 2, 3], [4, 5, 6]]
    assert editor.sheet.currentIndex().row() == 11


def test_a_decimal_comma_locale(editor, samples):
    QLocale.setDefault(QLocale("de_DE"))
    type_cells(editor.sheet, 0, "temperature_c", ["1,234", "1.234"])
    fill(editor, {"Clay": "20,5"})
    press(editor, "Save")
    saved = rc.read_weather(samples / WEATHER)
    assert (saved.temperature_c[:2], saved.soil.clay_percent) == ((1.234, 1.234), 20.5)
    editor.sheet.go_to(0, "temperature_c")
    shortcut(editor.sheet, Key.Key_C)
    assert QApplication.clipboard().text() == "1,234\n"


def test_bad_cells_are_marked_and_saving_goes_to_them(editor, samples):
    type_cells(editor.sheet, 3, "temperature_c", [283])
    cell = editor.sheet.model().index(3, 0)
    assert "kelvin" in cell.data(Qt.ItemDataRole.ToolTipRole)
    assert cell.data(Qt.ItemDataRole.BackgroundRole) is not None
    press(editor, "Save")
    assert editor.sheet.currentIndex() == cell
    assert editor.banner.text().startswith("Not saved: April")
    assert rc.read_weather(samples / WEATHER).temperature_c[3] == 7.3


def test_saving_prompts_for_each_missing_thing(user, main):
    keys(main, "CWC")
    editor = user.window("WeatherEditor")
    steps = [
        ("description is missing", lambda: fill(editor, {"Description": "=Żółć <b>土</b>"})),
        ("January: Temperature is missing", lambda: paste(editor.sheet, 0, "temperature_c", block(ROWS))),
        ("open pan or is PET", lambda: fill(editor, {"Evaporation is": "Potential"})),
        ("Clay is missing", lambda: fill(editor, {"Clay": 20})),
    ]
    for message, mend in steps:
        press(editor, "Save")
        assert message in editor.banner.text()
        mend()
    user.will(({"Name": "Pole żyta"}, "Save"))
    press(editor, "Save")
    assert rc.read_weather(editor.path) == weather(
        description="=Żółć <b>土</b>", evaporation_kind="pet", soil=rc.Soil(20, 23)
    )
    main.select(editor.path)
    assert (main.preview.title.text(), main.preview.title.textFormat()) == (
        "=Żółć <b>土</b>",
        Qt.TextFormat.PlainText,
    )


def test_closing_asks_and_keeps_a_half_typed_cell(user, main, editor, samples):
    type_cells(editor.sheet, 0, "rain_mm", [])
    type_text(QApplication.focusWidget(), "9")
    user.will("Cancel")
    assert not main.close()
    user.will("Save")
    press(editor, "Close")
    assert rc.read_weather(samples / WEATHER).rain_mm[0] == 9
    assert not main.session.windows


@pytest.mark.parametrize("fault", ["read-only", "disk is full"])
def test_a_failed_save_keeps_the_edits(user, editor, samples, monkeypatch, fault):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left")

    fill(editor, {"Clay": 30})
    with monkeypatch.context() as patch:
        (samples / WEATHER).chmod(0o444) if fault == "read-only" else patch.setattr(os, "fsync", full)
        user.will("Save", "OK")
        press(editor, "Close")
    assert fault in user.seen[-1]
    assert editor.isVisible()
    user.will("Save")
    press(editor, "Save As")
    assert [
        rc.read_weather(samples / "weather" / name).soil.clay_percent
        for name in ("rothamsted.dat", "rothamsted 2.dat")
    ] == [23.4, 30]


def test_overwriting_asks_whatever_the_letter_case(user, main, samples):
    editor = user.open("landman/grass.dat")

    def name_it(dialog):
        fill(dialog, {"Name": "BARE_fallow"})
        user.will("Cancel")
        press(dialog, "Save")
        press(dialog, "Cancel")

    user.will(name_it)
    press(editor, "Save As")
    assert "bare_fallow.dat exists" in user.seen[-1].replace("BARE", "bare")
    assert not any(rc.read_management(samples / "landman/bare_fallow.dat").plant_t_ha)


def test_a_change_on_disk_is_noticed(user, qtbot, editor, samples):
    fill(editor, {"Clay": 30})
    rc.write_weather(weather(soil=rc.Soil(40, 23), description="Theirs"), samples / WEATHER)
    qtbot.waitUntil(editor.disk_banner.isVisible)
    user.will("Cancel")
    press(editor, "Save")
    assert "changed on disk" in user.seen[-1]
    press(editor, "Reload")
    assert (control(editor, "Clay").text(), editor.modified) == ("40", False)
    press(editor, "Undo")
    assert (control(editor, "Clay").text(), editor.modified) == ("30", True)


def test_someone_elses_table_is_not_rewritten_unasked(user, main, samples):
    (samples / "measured/lab.csv").write_text(original := "year,SOC,nitrogen\n1990,30,2.1\n")
    main.session.look()
    editor = user.open("measured/lab.csv")
    type_cells(editor.sheet, 0, "total_t_ha", [31])
    user.will("Save under a new name", "Save")
    press(editor, "Save")
    assert (samples / "measured/lab.csv").read_text() == original
    assert rc.read_measurements(samples / "measured/lab 2.csv").points[0].total_t_ha == 31


def test_edits_unsaved_at_a_crash_are_offered_back(user, qtbot, main, editor, samples):
    fill(editor, {"Clay": "3x"})
    type_cells(editor.sheet, 0, "rain_mm", [])
    type_text(QApplication.focusWidget(), "9")
    folder = user.home / "data/recovery"
    qtbot.waitUntil(
        lambda: any(
            "3x" in file.read_text() and "[3.4, 9," in file.read_text() for file in folder.glob("*.json")
        )
    )
    assert not type(main.session.recovery)(folder).abandoned()  # its owner is still running
    left = {file: file.read_bytes() for file in folder.glob("*.json")}
    user.quit()
    assert not list(folder.glob("*.json"))
    for file, content in left.items():
        file.write_bytes(content)
    user.will("Restore them")
    user.start(samples)
    editor = user.window("WeatherEditor")
    assert (control(editor, "Clay").text(), editor.state["rows"][0][1], editor.modified) == ("3x", 9, True)
    fill(editor, {"Clay": 3})
    press(editor, "Save")
    assert rc.read_weather(samples / WEATHER).rain_mm[0] == 9


def test_an_unexpected_error_is_logged_and_the_edits_survive(user, main, editor, tmp_path):
    fill(editor, {"Clay": 30})
    user.will("OK")
    try:
        raise ZeroDivisionError("<b>oops</b>")
    except ZeroDivisionError:
        ErrorReporter(main.session, tmp_path / "errors.log")(*sys.exc_info())
    assert "ZeroDivisionError" in user.seen[-1]
    assert "Traceback" in (tmp_path / "errors.log").read_text()
    assert '"clay_percent": 30' in next((user.home / "data/recovery").glob("*.json")).read_text()


def test_a_series_is_edited_like_a_year(user, editor, samples):
    user.will(({"First year": 1990, "Number of years": 3}, "OK"))
    press(editor, "Years")
    type_cells(editor.sheet, 13, "rain_mm", [100])
    assert editor.sheet.model().headerData(13, Qt.Orientation.Vertical) == "February 1991"
    user.will("Save")
    press(editor, "Save")
    series = rc.read_weather(samples / "weather/rothamsted.csv")
    assert (series.first_year, series.rain_mm[1::12]) == (1990, (59, 100, 59))


def test_pet_from_temperature(user, editor):
    paste(editor.sheet, 0, "temperature_c", "10\n" * 12)
    user.will(({"Latitude": 0}, "Estimate"))
    press(editor, "Estimate PET")
    assert (editor.state["rows"][3][2], editor.state["evaporation_kind"]) == (48.9, "pet")


def test_management_from_what_a_farmer_knows(user, main):
    keys(main, "CLC")
    editor = user.window("ManagementEditor")
    user.will(
        ({"Crop": "Winter wheat", "Yield": 8, "Dry matter": 85}, "Use this"),
        ({"Fresh weight": 35, "Month": "October"}, "Use this"),
        "Save",
    )
    press(editor, "From crop yield")
    press(editor, "From manure weight")
    menu(editor, "Irrigation")
    type_cells(editor.sheet, 5, "irrigation_mm", [25])
    press(editor, "Save")
    saved = rc.read_management(editor.path)
    assert [
        sum(saved.plant_t_ha),
        sum(saved.subsoil_plant_t_ha),
        saved.fym_t_ha[9],
        saved.irrigation_mm[5],
    ] == pytest.approx([5.3267, 0.68, 2.975, 25], abs=5e-4)
    assert (
        editor.path.name,
        editor.sheet.model().index(0, 2).data(),
        editor.sheet.model().index(8, 2).data(),
    ) == ("Winter wheat.dat", "Covered", "Bare")


def test_tillage_after_paddy_is_not_flooded(user, main):
    editor = user.open("landman/winter_wheat.dat")
    for variant, is_flooded in (("Rice paddy", True), ("Reduced tillage", False)):
        user.will(({"Variant": variant}, "Use this"))
        menu(editor, "Rate factor for paddy")
        assert any(editor.value().column("flooded")) == is_flooded
