"""The run dialogs, the main window's own commands, and import."""

import shutil
import time

import pandas as pd
import pytest
import xlsxwriter
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import control, drop, fill, keys, menu, pick, press, tick, words
from rothc_desktop.state.waiting import Cancelled
from rothc_desktop.widgets import theme
from rothc_desktop.widgets.task import wait_for
from support import OPEN_PAN, RAIN, REFERENCE, TEMPERATURE, december, needs_reference, pools, printed, weather

UNMANURED = "scenario/hoosfield_unmanured.toml"


def test_a_missing_file_is_named_and_can_be_located(user, main, samples):
    (samples / "weather/rothamsted.dat").rename(samples / "weather/renamed.dat")
    user.will("Locate it", samples / "weather/renamed.dat")
    graph = user.graph("hoosfield_unmanured")
    assert "rothamsted.dat" in user.seen[0]
    assert graph.canvas.graph.series[0].value[-1] == printed("29.199")
    assert "# The worked example" in (samples / UNMANURED).read_text()


def test_one_bad_scenario_does_not_stop_the_others(user, main, samples):
    (samples / "scenario/bad.toml").write_text("format_version = 1\nfrist_year = 3\n")
    main.session.look()
    keys(main, "RM")
    dialog = user.window("ForwardDialog")
    press(dialog, "Tick all")
    keys(dialog, "R")
    assert len(dialog.done) == 5
    assert 'Did you mean "first_year"' in dialog.banner.text()
    press(dialog, "Report")
    assert "Highfield" in user.window("ReportWindow").text.toPlainText()


def test_another_model_from_the_run_dialog(user, main, samples):
    keys(main, "RM")
    dialog = user.window("ForwardDialog")
    tick(dialog.scenarios, "hoosfield_unmanured")
    press(dialog, "Advanced")
    fill(dialog, {"Model": "CENTURY"})
    press(dialog, "Run")
    assert "no plant growth" in dialog.notices.text()
    assert "passive_t_ha" in pd.read_csv(samples / "graph/hoosfield_unmanured (century).result.csv")


def test_inverse_with_radiocarbon_then_a_scenario_from_that_state(user, main, samples):
    keys(main, "RI")
    dialog = user.window("InverseDialog")
    fill(
        dialog,
        {
            "Weather": "rothamsted",
            "Land management": "hoosfield_eq",
            "Total carbon": 40.749,
            "Year sampled": 1975,
            "Δ14C": 900,
        },
    )
    press(dialog, "Run")
    assert "must lie between" in dialog.banner.text()
    fill(dialog, {"Radiocarbon given as": "Percent", "Radiocarbon": 100.275})
    press(dialog, "Run")
    assert "2.000 t C/ha a year" in words(dialog)
    user.will("Save")
    press(dialog, "Start a scenario from here")
    assert sum(
        rc.read_management(samples / "landman/hoosfield_equilibrium fitted.dat").plant_t_ha
    ) == printed("2.000")
    wizard = user.window("Wizard")
    fill(wizard, {"Output name": "onward"})
    press(wizard, "Save")
    result = rc.run(rc.read_scenario(wizard.path))
    assert list(december(result, 1975)[["total_t_ha", "iom_t_ha", "delta14c_permil"]]) == printed(
        "40.749 4.00 2.75"
    )
    assert result.change_t_ha_yr == pytest.approx(0, abs=1e-9)
    fill(dialog, {"Total carbon": 41})
    assert "Plant input:" not in words(dialog)


def test_many_sites_with_radiocarbon(user, main, samples):
    (samples / "sites/example_fields.csv").write_text("site,clay_percent\nHoosfield,23.4\n")
    menu(main, "Many sites")
    dialog = user.window("BatchDialog")
    fill(dialog, {"Scenario": "hoosfield_unmanured"})
    press(dialog, "Run")
    assert not any("Δ14C" in heading for heading in dialog.table.frame)
    press(dialog, "Δ14C and radiocarbon age")
    assert dialog.table.frame.empty
    press(dialog, "Run")
    alone = rc.run(rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml")).monthly.iloc[-1]
    assert dialog.table.frame["Δ14C\n‰"][0] == pytest.approx(alone["delta14c_permil"])


def test_many_sites(user, main, samples, tmp_path):
    with (samples / "sites/example_fields.csv").open("a") as file:
        file.write("Typo,234,40,0,1\n")
    menu(main, "Many sites")
    dialog = user.window("BatchDialog")
    fill(
        dialog,
        {
            "Scenario": "hoosfield_fym_annual",
            "Baseline": "hoosfield_unmanured",
            "Save results to": tmp_path / "out.parquet",
        },
    )
    press(dialog, "A row for each year in the saved file")
    press(dialog, "Run")
    assert len(pd.read_parquet(tmp_path / "out.parquet")) == 6 * 150
    assert "g/kg" in dialog.failures.frame["Reason"][0]
    assert "52.5 ha" in dialog.summary.text()
    assert sum(dialog.histogram.plots[0].items[0].opts["height"]) == 6
    dialog.table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    QTest.mouseClick(
        dialog.table.viewport(),
        Qt.MouseButton.LeftButton,
        pos=dialog.table.visualRect(dialog.table.model().index(0, 0)).center(),
    )
    site, _ = dialog.canvas.graph.series
    assert (site.run, site.value[0], site.value[-1]) == (
        "Example 5",
        pytest.approx(55),
        pytest.approx(dialog.table.frame.iat[0, 2], abs=1e-9),
    )
    user.will(tmp_path / "table.xlsx")
    press(dialog, "Save the table")
    assert list(
        pd.read_excel(tmp_path / "table.xlsx", engine="calamine")["start_total_t_ha"][:2]
    ) == pytest.approx([28, 34])
    rc.write_weather(weather(soil=rc.Soil(40, 30)), samples / "weather/rothamsted.dat")
    main.session.look()
    assert (dialog.table.frame.empty, dialog.banner.tone) == (True, "warning")


def test_slow_work_leaves_the_window_alive_and_can_be_cancelled(main):
    steps = []

    def work(progress):
        for step in range(1000):
            steps.append(step)
            progress(step / 1000)
            time.sleep(0.01)

    QTimer.singleShot(300, lambda: press(QApplication.activeModalWidget(), "Cancel"))
    with pytest.raises(Cancelled):
        wait_for(main, "Working…", work, writes=True)
    assert 0 < len(steps) < 1000


def test_the_browser_follows_the_disk_and_marks_stale_results(user, qtbot, main, samples):
    graph = user.graph("hoosfield_unmanured")
    main.select(samples / UNMANURED)
    rc.write_weather(weather(soil=rc.Soil(40, 23)), samples / "weather/rothamsted.dat")
    rc.write_weather(weather(description="Fresh"), samples / "weather/fresh.dat")
    flags = Qt.MatchFlag.MatchRecursive | Qt.MatchFlag.MatchStartsWith
    qtbot.waitUntil(lambda: all(main.browser.findItems(text, flags, 1) for text in ("Fresh", "Out of date")))
    assert "out of date" in main.preview.banner.text()
    assert graph.canvas.graph.series[0].run.endswith("(out of date)")
    press(graph, "Run again")
    assert graph.canvas.graph.series[0].run == "Hoosfield, unmanured"
    assert graph.canvas.graph.series[0].value[-1] > 30


def test_workspace_selection_and_theme_are_remembered(user, qtbot, main, samples, tmp_path):
    main.select(samples / "landman/grass.dat")
    menu(main, "Dark")
    user.quit()
    main = user.start()
    qtbot.waitUntil(lambda: main.browser.path == samples / "landman/grass.dat")
    assert theme.is_dark()
    menu(main, "As the system")
    (tmp_path / "R&D").mkdir()
    user.will(tmp_path / "R&D")
    menu(main, "Open or create")
    assert str(tmp_path / "R&D") in words(main)
    press(main, "Example: Hoosfield")
    assert len(user.window("GraphWindow").canvas.graph.series) == 3
    menu(main, str(samples))
    assert (main.session.workspace.root, main.session.windows) == (samples, [])


def test_duplicate_and_export_from_the_menus(user, main, samples, tmp_path):
    main.select(samples / UNMANURED)
    user.will("Save")
    menu(main, "Duplicate")
    assert main.browser.path.read_bytes() == (samples / UNMANURED).read_bytes()
    for text, name in [
        ("As Rothamsted", "in.dat"),
        ("As the original", "g.263"),
        ("Its results", "all.xlsx"),
        ("Its report", "r.pdf"),
    ]:
        user.will(tmp_path / name, "OK")
        menu(main, text)
    assert december(rc.run(rc.read_scenario(tmp_path / "in.dat")), 2000)["total_t_ha"] == printed("29.199")
    assert "29.1995" in (tmp_path / "g.263").read_text()
    assert pd.read_excel(tmp_path / "all.xlsx", engine="calamine")["total_t_ha"].iloc[-1] == printed("29.199")
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_a_dropped_file_is_corrected_and_imported(user, main, samples, tmp_path):
    rows = [
        f"{n + 1};{t};{r / 10};{e}".replace(".", ",")
        for n, (t, r, e) in enumerate(zip(TEMPERATURE, RAIN, OPEN_PAN, strict=True))
    ]
    (tmp_path / "mine.csv").write_text("\n".join(["month;temp;oborina;evap", *rows]))
    drop(main, tmp_path / "mine.csv")
    importer = user.window("Importer")
    assert "no column for rain" in importer.banner.text()
    fill(importer, {"Column oborina is": "Rain"})
    assert "open-pan" in importer.banner.text()
    fill(importer, {"Evaporation is": "Open-pan", "Unit of oborina": "cm"})
    assert importer.climate.plots
    press(importer, "Import")
    assert "Clay is missing" in importer.banner.text()
    fill(importer, {"Clay": 23.4, "Sampling depth": 23})
    press(importer, "Import")
    saved = rc.read_weather(samples / "weather/mine.dat")
    assert (list(saved.rain_mm), saved.evaporation_kind) == (pytest.approx(RAIN), "open_pan")
    assert main.browser.path == saved.path


def test_ambiguous_dates_are_a_question_in_the_window(user, main, samples, tmp_path):
    (tmp_path / "lab.csv").write_text("date,SOC\n01/02/1998,27.4\n")
    user.will(tmp_path / "lab.csv")
    menu(main, "Import")
    importer = user.window("Importer")
    assert control(importer, "Import as").currentText() == "Measurements"
    pick(control(importer, "Dates have"), 0)
    press(importer, "Import")
    assert rc.read_measurements(samples / "measured/lab.csv").points[0].month == 2


@needs_reference
def test_a_series_with_a_gap_needs_a_rule(user, main, samples):
    drop(main, REFERENCE / "weather/metoffice_oxforddata.txt")
    importer = user.window("Importer")
    fill(importer, {"Make": "A year-by-year", "Clay": 20, "Sampling depth": 23, "Name": "oxford"})
    press(importer, "Import")
    assert "1860-12" in importer.banner.text()
    fill(importer, {"Gaps": "Fill"})
    assert "Filled" in importer.notices.text()
    press(importer, "Import")
    saved = rc.read_weather(samples / "weather/oxford.csv")
    assert (saved.first_year, saved.years, saved.rain_mm[0]) == (1853, 166, 62.8)


@needs_reference
def test_rothamsteds_input_without_soil_asks_for_it(user, main, samples):
    drop(main, REFERENCE / "inputs/no_soil_block.csv")
    importer = user.window("Importer")
    fill(importer, {"Clay": 13, "Sampling depth": 25, "IOM": 3.0041})
    press(importer, "Import")
    result = rc.run(rc.read_scenario(samples / "scenario/no_soil_block.toml"))
    assert december(result, 2007)["total_t_ha"] == pytest.approx(38.1915, abs=0.001)


@needs_reference
def test_an_old_folder_is_rerun_plotted_and_converted(user, tmp_path):
    root = shutil.copytree(REFERENCE / "original", tmp_path / "model26", copy_function=shutil.copyfile)
    for folder in (root, *root.iterdir()):
        folder.chmod(0o755)
    before = {path: path.read_bytes() for path in root.rglob("*.*")}
    user.start(root)
    graph = user.graph("Eql.SET")
    assert "is read as an equilibrium" in user.window("ForwardDialog").notices.text()
    graph.sources.files.setCurrentItem(graph.sources.files.topLevelItem(0))
    press(graph, "Draw")
    assert [
        series.value[-1 if series.run == "Eql" else 0] for series in graph.canvas.graph.series
    ] == printed("22.2252 22.4960")
    wizard = user.open("scenario/Eql.SET")
    press(wizard, "Save")
    assert pools(december(rc.run(rc.read_scenario(root / "scenario/Eql.toml")), 1940)) == printed(
        "0.0000 3.6651 0.3798 16.3510"
    )
    assert "Rothamsted" in user.open("output/Eql .263").text.toPlainText()
    assert all(path.read_bytes() == content for path, content in before.items())


def test_deleting_names_the_scenarios_that_need_the_file(user, main, samples):
    main.select(samples / "landman/grass.dat")
    user.will("Cancel")
    menu(main, "Delete")
    assert "need it: highfield_bare_fallow." in user.seen[-1]
    (samples / "landman/grass.dat").unlink()
    main.session.look()
    assert len(main.browser.findItems("Needs grass.dat", Qt.MatchFlag.MatchRecursive, 1)) == 1


def test_a_namesake_from_elsewhere_gets_its_own_result(user, main, samples, tmp_path):
    user.graph("hoosfield_unmanured")
    ours = (samples / "graph/hoosfield_unmanured.result.csv").read_bytes()
    theirs = rc.write_samples(tmp_path / "theirs").root / UNMANURED
    theirs.write_text(theirs.read_text().replace("iom_t_ha = 2.7", "iom_t_ha = 9"))
    drop(main, theirs)
    press(user.window("Wizard"), "Save and Run")
    assert (samples / "graph/hoosfield_unmanured.result.csv").read_bytes() == ours
    dialog = user.window("ForwardDialog")
    assert dialog.table.frame["IOM\nt C/ha"][0] == 9
    theirs.write_text(theirs.read_text().replace("iom_t_ha = 9", "iom_t_ha = 10"))
    main.session.look()
    assert (dialog.done, dialog.banner.tone) == ([], "warning")


def test_import_follows_the_sheet_and_the_file(user, main, samples, tmp_path):
    def write(rain):
        with xlsxwriter.Workbook(tmp_path / "sites.xlsx") as book:
            for name, clay, evaporation in (("A", 10, "evap"), ("B", 45, "PET")):
                sheet = book.add_worksheet(name)
                for index, row in enumerate(
                    [["clay", clay], ["depth", 20], ["temp", "rain", evaporation], *[[9, rain, 40]] * 12]
                ):
                    sheet.write_row(index, 0, row)

    write(500)
    drop(main, tmp_path / "sites.xlsx")
    importer = user.window("Importer")
    fill(importer, {"Sheet": "A"})
    fill(importer, {"Evaporation is": "Open-pan"})
    assert control(importer, "Clay").text() == "10"
    fill(importer, {"Sheet": "B"})
    write(50)
    press(importer, "Import")
    saved = rc.read_weather(samples / "weather/sites.dat")
    assert (saved.soil.clay_percent, saved.evaporation_kind, saved.rain_mm[0]) == (45, "pet", 50)


def test_a_download_in_a_folder_called_weather_does_not_become_the_workspace(user, main, samples, tmp_path):
    user.quit()
    rc.write_weather(weather(), tmp_path / "Downloads/weather/w.dat")
    assert user.start(tmp_path / "Downloads/weather/w.dat").session.workspace.root == samples
    assert user.window("Importer").climate.plots
