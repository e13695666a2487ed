"""Field histories and soil samples by point and click, and the scenarios that use them."""

from dataclasses import replace

import pandas as pd
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

import rothc_core as rc
from driver import (
    Key,
    control,
    drop,
    fill,
    keys,
    menu,
    paste,
    pause,
    press,
    shortcut,
    type_cells,
    type_text,
    words,
)
from support import printed

WIDE = "Plot\tYield DM 2001\tYield DM 2002\r\nA\t6\t6\r\nB\t3\t3\r\n"
LAB = (
    "Plot,Rep,Year,Depth,SOC "
    "(%),BD\nA,1,2000,0-23,2,1.1\nA,2,2000,0-23,2,1.3\nB,1,2000,0-23,1,1\nB,1,2010,0-23,2,1.5\n"
)


@pytest.fixture
def editor(user, main):
    keys(main, "CHC")
    return user.window("HistoryEditor")


def saved(user, editor, name="diary"):
    user.will(({"Name": name}, "Save"))
    press(editor, "Save")
    return rc.read_history(editor.path)


def test_typing_a_diary(user, editor):
    user.will(({"Plot": "Top", "From the year": 2001, "To the year": 2003}, "Add"))
    press(editor, "Add years")
    type_cells(editor.sheet, 0, "crop", ["winter w"] * 3)
    type_cells(editor.sheet, 0, "yield_t_ha", [7.5] * 3)
    type_cells(editor.sheet, 0, "straw", ["baled"] * 3)
    pause(editor)
    assert editor.years_chart.plots == []
    fill(editor, {"Dry matter of the yields": 80, "Carbon from yields": "Bolinder"})
    editor.sheet.go_to(1, "crop")
    pause(editor)
    assert "Plot Top, 2002: plant input 2.25 and manure 0.00" in words(editor)
    assert sum(rc.history_carbon(saved(user, editor))["Top"].of(2002).plant_t_ha) == printed("2.2497")
    assert "Top,2002,Winter wheat,7.5,removed" in editor.path.read_text()


def test_pasting_a_wide_table_and_undoing_it(user, editor):
    paste(editor.sheet, 0, "plot", WIDE)
    pause(editor)
    fill(editor, {"Crop": "Spring barley"})
    pause(editor)
    fill(editor, {"The crop's own straw is": "Returned"})
    user.will("After these rows")
    paste(editor.sheet, 0, "plot", "Plot\tYear\tYield (t/ha at 50% DM)\nB\t2003\t6\n")
    paste(editor.sheet, 0, "plot", "FYM C (t C/ha)\n1\n2\n")
    series = rc.history_carbon(saved(user, editor))
    full = rc.crop_carbon("Spring barley", 6, 100)[0]
    assert [sum(each.plant_t_ha) for each in series["B"].years] == pytest.approx([full / 2] * 3)
    assert [sum(each.fym_t_ha) for each in series["A"].years] == [1, 2]
    for _ in range(6):
        shortcut(editor.sheet, Key.Key_Z)
    assert editor.state["rows"] == []


@pytest.mark.parametrize(
    ("text", "message"),
    [("Yield (kg/ha)\n6000\n", "is not in t/ha"), ("1\t2\t3\t4\t5\t6\t7\n", "more than there is room for")],
)
def test_pastes_that_are_refused(editor, text, message):
    paste(editor.sheet, 0, "yield_t_ha", text)
    assert (message in editor.banner.text(), editor.state["rows"]) == (True, [])


def test_a_missing_year_is_named_but_can_be_saved(user, editor):
    paste(editor.sheet, 0, "plot", "year\tcrop\tplant_t_ha\n2001\tWW\t2\n2003\tWW\t2\n")
    pause(editor)
    assert "has no row for 2002" in editor.doubts.text()
    assert len(saved(user, editor).entries) == 2
    type_cells(editor.sheet, 1, "plant_t_ha", ["x"])
    press(editor, "Save")
    assert "Row 2: Plant input" in editor.banner.text()


def test_months_and_more_columns(user, editor):
    fill(editor, {"Rows are": "Carbon, month"})
    user.will(({"From the year": 2001, "To the year": 2001}, "Add"))
    press(editor, "Add years")
    next(each for each in editor.findChildren(QPushButton) if "More" in each.text()).menu().aboutToShow.emit()
    menu(editor, "Flooded")
    paste(editor.sheet, 0, "covered", "1\t0\n" * 4 + "1\t1\n" * 5 + "0\t0\n" * 3)
    (year,) = rc.history_carbon(saved(user, editor))[""].years
    assert (year.rate_factor, sum(year.covered)) == ((0.6,) * 4 + (0.2,) * 5 + (0.6,) * 3, 9)


def test_importing_leaves_the_sheet_as_it_is(user, main, tmp_path):
    text = "Year;Nil;FYM;Weather\n2001;1,5;2,5;dry\n2002;1;3;wet\n"
    (tmp_path / "inputs.csv").write_text(text)

    def answer(dialog):
        for name, value in (("Those columns are plots", "Yes"), ('"Values" is', "Plant input")):
            fill(dialog, {name: value})
            pause(dialog)
        press(dialog, "Go on")

    drop(main, tmp_path / "inputs.csv")
    user.will(answer)
    fill(user.window("Importer"), {"Import as": "Field history"})
    pause(main)
    pause(editor := user.window("HistoryEditor"))
    fill(editor, {"Sown in": "March", "Harvested in": "August"})
    series = rc.history_carbon(saved(user, editor))
    assert (list(series), series["FYM"].of(2001).plant_t_ha[3:8]) == (["Nil", "FYM"], (0.5,) * 5)
    assert (tmp_path / "inputs.csv").read_text() == text


def test_a_crop_of_ones_own(user, editor, samples):
    paste(editor.sheet, 0, "plot", "year\tcrop\tYield DM\n2001\tTeff\t2\n")
    pause(editor)
    assert control(editor, '"Teff" is').currentIndex() == -1
    menu(editor, "Crops")
    crops = user.window("CropsEditor")
    paste(crops.sheet, len(crops.state["rows"]), "crop", "Teff\tJune\t9\t0.5\t0\t0.5\n")
    press(crops, "Save")
    assert "Row 30: Of that, in topsoil is missing" in crops.banner.text()
    type_cells(crops.sheet, 29, "topsoil_share", [1])
    press(crops, "Save")
    pause(editor)
    assert "2001: plant input 2.70" in words(editor)
    assert len((samples / "library/crops.csv").read_text().splitlines()) == 2


def test_unsaved_rows_survive_a_crash(user, editor, samples):
    paste(editor.sheet, 0, "plot", WIDE)
    state = editor.state
    editor.keep_draft()
    (draft,) = (user.home / "data/recovery").glob("*.json")
    kept = draft.read_text(encoding="utf-8")
    user.quit()
    draft.with_name("gone-1.json").write_text(kept, encoding="utf-8")
    user.will("Restore them")
    user.start(samples)
    assert user.window("HistoryEditor").state == state


def test_a_period_follows_a_history(user, main, samples):
    keys(main, "S")
    wizard = user.window("Wizard")
    fill(
        wizard,
        {"Output name": "plot 8", "Weather": "rothamsted.dat", "Land management": "winter_wheat", "IOM": 2.7},
    )
    assert "Follow a field history" not in [control(wizard, "Land management").itemText(n) for n in range(20)]
    press(wizard, "Save and Continue")
    press(wizard, "Same land management?")
    user.will(({"Plot": "8"}, "OK"))
    fill(wizard, {"Land management": "Follow a field history"})
    press(wizard, "Save")
    made = rc.read_scenario(wizard.path)
    assert (made.first_year, made.last_year, made.periods[0].series.plot) == (1844, 2022, "8")
    assert wizard.review_page.table.frame["Land management"][0] == "broadbalk_records, plot 8"
    wizard.show_period(0)
    fill(wizard, {"Land management": "grass"})
    press(wizard, "Save")
    assert rc.read_scenario(wizard.path).periods[0].series is None


def test_a_lab_sheet_gives_a_scenario_its_points(user, main, tmp_path, samples):
    (tmp_path / "lab.csv").write_text(LAB)
    drop(main, tmp_path / "lab.csv")
    window = user.window("SamplesImporter")
    assert window.panel.table.frame.iloc[0].tolist() == pytest.approx(["A", 2000, 12, 55.2, 4.6, 2])
    fill(window, {"Plot": "B"})
    press(window, "Equivalent soil mass")
    fill(window, {"Reference mass": 2000})
    press(window, "Import")
    points = rc.read_measurements(samples / "measured/lab B.csv")
    assert ([each.total_t_ha for each in points.points], points.depth_cm) == (pytest.approx([20, 40]), 23)


def test_a_lab_sheet_in_the_quick_start(user, main, tmp_path):
    (tmp_path / "lab.csv").write_text(LAB)
    press(main, "Quick start")
    user.will(tmp_path / "lab.csv", ({"Plot": "B", "Sampling": "December 2010"}, "Use this"))
    press(window := user.window("QuickStart"), "From soil samples")
    assert [window.field[name] for name in ("total_t_ha", "year", "depth_cm")] == [69, 2010, 23]


def test_the_paddy_preset(user, main):
    editor = user.open("landman/grass.dat")
    user.will(({"Transplanted in": "June"}, "Use this"))
    menu(editor, "Rate factor for paddy")
    press(editor, "Save")
    paddy = rc.read_management(editor.path)
    assert (paddy.rate_factor, sum(paddy.flooded)) == ((0.6,) * 5 + (0.2,) * 4 + (0.6,) * 3, 4)


def test_finding_a_file(user, main):
    shortcut(main.browser, Key.Key_F)
    type_text(main.focusWidget(), "WHEAT broadb")
    groups = [main.browser.topLevelItem(n) for n in range(main.browser.topLevelItemCount())]
    shown = [g.child(n).text(0) for g in groups for n in range(g.childCount()) if not g.child(n).isHidden()]
    assert shown == ["broadbalk", "broadbalk_records"]
    QTest.keyClick(main.search, Key.Key_Return)
    assert main.browser.path.name == "broadbalk.toml"
    assert (
        len(main.preview.findChild(type(user.open("experiment/broadbalk.toml").views.treatments)).plots) == 3
    )


def test_what_if_with_a_trend_and_chosen_years(user, main):
    graph = user.graph("hoosfield_fym_1852")
    press(graph, "What if")
    fill(graph, {"Run until": 2030, "Years to repeat": 149, "From the year": 2001})
    tool = next(each for each in graph.findChildren(object) if hasattr(each, "sliders"))
    tool.sliders["warming_per_decade_c"].setValue(10)
    last = tool.changed.scenario.periods[-1]
    assert last.weather.temperature_c[-1] == pytest.approx(4.6 + 1.5)
    assert tool.changed.details["manure_input_t_ha"].iloc[-360:].sum() == pytest.approx(20 * 3)
    assert "management of 1852-2000 is repeated" in tool.banner.text()


def test_a_lab_sheet_is_exported_and_taken_into_an_experiment(user, main, tmp_path):
    (tmp_path / "lab.csv").write_text(LAB.replace(",Depth", "").replace(",0-23", ""))
    drop(main, tmp_path / "lab.csv")
    fill(window := user.window("SamplesImporter"), {"Sampling depth": 10})
    pause(window)
    user.will(tmp_path / "stocks.csv")
    press(window, "Export all plots")
    assert pd.read_csv(tmp_path / "stocks.csv")["total_t_ha"].tolist() == pytest.approx([24, 10, 30])
    press(window, "Use in an experiment")
    pause(experiment := user.window("ExperimentWindow"))
    assert (experiment.state["depth_cm"], "4 cores from 2 plots" in words(experiment)) == (10, True)


def test_a_pasted_table_that_leaves_something_open(user, editor):
    def answer(dialog):
        fill(dialog, {'"Manure" is': "Manure, as carbon"})
        pause(dialog)
        press(dialog, "Go on")

    user.will(answer)
    paste(editor.sheet, 0, "plot", "Year\tCrop\tYield\tManure\n2001\tWW\t6\t3\n")
    assert dict(zip(editor.state["columns"], editor.state["rows"][0], strict=True))["fym_t_ha"] == 3


def test_pasting_under_the_librarys_own_headings(user, main):
    menu(main, "Amendments")
    editor = user.window("AmendmentsEditor")
    paste(
        editor.sheet,
        len(editor.state["rows"]),
        "amendment",
        "Dry matter\tAmendment\tcarbon_percent\n50\tBark\t40\n",
    )
    press(editor, "Save")
    assert editor.path.read_text().splitlines()[1].startswith("Bark,50,40")


@pytest.mark.parametrize("text", ["", "\n", "\t\t\r\n"])
def test_pasting_nothing(editor, text):
    paste(editor.sheet, 0, "plot", text)
    assert not any(cell for cells in editor.state["rows"] for cell in cells)


def test_dry_matter_for_one_crop(user, editor):
    paste(
        editor.sheet,
        0,
        "plot",
        "Year\tCrop\tYield\tStraw\n2001\tWW\t6\tremoved\n2002\tPotato\t40\treturned\n",
    )
    pause(editor)
    fill(editor, {"Dry matter of the yields": 85})
    for typed, said in (("", "Potato is taken at 85 %"), ("x", "Potato: "), ("20", "by crop: Potato 20 %")):
        fill(editor, {"Potato: dry matter": typed})
        pause(editor)
        assert said in editor.doubts.text()
    assert saved(user, editor).assumptions.crop_dry_matter == {"Potato": 20}


def test_a_measured_start_does_not_scale_a_history(user, main, samples):
    path = samples / "scenario/measured.toml"
    made = rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml")
    rc.write_scenario(
        replace(made, start=replace(made.start, total_t_ha=45), periods=made.periods[:1], overrides=()), path
    )
    main.open_path(path)
    (wizard := user.window("Wizard")).show_period(0)
    user.will(({"Plot": "8"}, "OK"))
    fill(wizard, {"Land management": "Follow a field history"})
    press(wizard, "Save")
    assert rc.read_scenario(path).start.scale_periods is False


def test_fresh_yields_pasted_after_dry_ones_are_asked_about(user, editor):
    paste(editor.sheet, 0, "year", "Year\tCrop\tYield (t DM/ha)\tStraw\n2001\tSpring barley\t4\tremoved\n")
    user.will("After these rows")
    paste(editor.sheet, 0, "year", "Year\tCrop\tYield (t/ha fresh)\tStraw\n2002\tSpring barley\t5\tremoved\n")
    pause(editor)
    fill(editor, {"Dry matter of the yields": 80})
    (series,) = rc.history_carbon(saved(user, editor)).values()
    assert sum(series.of(2002).plant_t_ha) == pytest.approx(sum(series.of(2001).plant_t_ha))
