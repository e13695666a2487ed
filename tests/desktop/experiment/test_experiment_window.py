"""The experiment window, from dropped sheets to statistics, exports and a saved file."""

import tomllib

import numpy as np
import pandas as pd
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTextEdit

import rothc_core as rc
import trials
from driver import (
    Key,
    activate,
    control,
    drop,
    fill,
    menu,
    on_show,
    pause,
    press,
    shortcut,
    tab,
    tick_in_tree,
    type_cells,
    words,
)
from printed import lacking
from support import REFERENCE, needs_reference

TRUTH = {"plant_factor": 1.3, "manure_factor": 0.8}
MADE = trials.experiment(**TRUTH)


def messages(window):
    pause(window)
    return "\n".join(each.toPlainText() for each in on_show(window, QTextEdit))


def statistics(window):
    tab(window, "Statistics")
    return window.views.statistics.frame.set_index("")


@pytest.fixture
def sheets(tmp_path):
    trials.write_sheets(MADE, tmp_path)
    return [tmp_path / name for name in ("lab.csv", "weather.csv", "records.csv")]


@pytest.fixture
def window(user, main, sheets):
    drop(main, *sheets)
    pause(found := user.window("ExperimentWindow"))
    press(found, "See the results")
    return found


def calibrated(window):
    tick_in_tree(window.calibration.plots, "NPK")
    press(window, "Manure factor")
    press(window, "Calibrate")
    return window.outcome.result


@needs_reference
def test_askov_from_its_own_sheets(user, main, tmp_path):
    """Each item is one action: a click, a drop, a pick from a list or a typed value."""
    askov = REFERENCE / "experiments/askov"
    trials.write_askov_weather(tmp_path / "weather.csv")
    answers = {
        "A missing yield is": "The mean",
        "The crop's own straw is": "Removed",
        "Dry matter of added straw": 85,
        '"C" is': "Carbon as %",
        "Unit of organic carbon": "%",
        "Sampling depth": 25,
        "Column for treatment": "Straw_Rate",
        "Latitude": 55.5,
    }
    actions = [
        *(
            (drop, path)
            for path in (
                askov / "plot_est.txt",
                askov / "Soil_parameters_Soil_C_N.txt",
                tmp_path / "weather.csv",
            )
        ),
        *((fill, {name: value}) for name, value in answers.items()),
        (press, "See the results"),
        (tab, "Model and start"),
        (fill, {"Start year": 1981}),
        (tab, "Calibrate"),
        *(
            (lambda window, name: tick_in_tree(window.calibration.plots, name), name)
            for name in ("301", "306", "601", "606")
        ),
        (press, "Rate factor"),
        (press, "Calibrate"),
        (tab, "Statistics"),
    ]
    assert 1 + len(actions) <= 30
    press(main, "New experiment")
    window = user.window("ExperimentWindow")
    for act, what in actions:
        act(window, what)
        pause(window)
    shown = window.views.statistics.frame.set_index("")
    assert list(shown.loc[["Calibration", "Validation", "Straw Rate 12", "Plot 201"], "n"]) == [
        88,
        44,
        33,
        11,
    ]
    assert "which are left out: 202, 204, 209" in window.notices.text()

    # The same again for the validation plots, from the sheets by way of pandas and one scenario each.
    result, lab = (
        window.outcome.result,
        pd.read_csv(askov / "Soil_parameters_Soil_C_N.txt", sep="\t", index_col=0),
    )
    errors = []
    for plot in (301, 306, 601, 606):
        stocks = lab.loc[plot].filter(regex=r"^C_\d").astype(float) * lab.loc[plot, "Bulk_Density_2020"] * 25
        alone = rc.run(result.scenario(str(plot))).yearly.set_index("year")["total_t_ha"]
        assert alone[1980] == pytest.approx(stocks["C_1981"])
        errors += [alone[int(name[2:])] - stock for name, stock in stocks.iloc[1:].items()]
    assert list(shown.loc["Validation", ["Bias", "RMSE"]]) == pytest.approx(
        [np.mean(errors), np.mean(np.square(errors)) ** 0.5]
    )


def test_calibrating_and_validating(window):
    assert (statistics(window).loc["All", "n"], "Not calibrated" in words(window)) == (40, True)
    assert not {"Calibration", "Validation"} & set(statistics(window).index)
    assert "All plots: n = 40" in words(window)
    assert calibrated(window).fitted.values == pytest.approx(TRUTH)
    assert "Calibration: n = 30" in words(window)
    assert list(statistics(window).loc["Validation", ["n", "RMSE"]]) == pytest.approx([10, 0], abs=1e-5)
    assert "Fitted: plant input factor 1.3, manure factor 0.8." in words(window)
    tab(window, "1:1")
    dots = [each for each in window.views.one_to_one.plots[0].items if hasattr(each, "points")]
    assert [len(each.data) for each in dots] == [30, 10]
    tab(window, "Treatments")
    assert [each.titled for each in window.views.treatments.plots] == list(trials.TREATMENTS)


def test_moving_a_plot_undoes_the_calibration_until_it_is_moved_back(window):
    calibrated(window)
    tick_in_tree(window.calibration.plots, "P1")
    assert "Calibrate again" in messages(window)
    assert "Not calibrated" in words(window)
    shortcut(window.calibration.plots, Key.Key_Z)
    pause(window)
    assert window.outcome.result.fitted.values == pytest.approx(TRUTH)


def test_it_reopens_as_it_was_left(user, window, samples):
    calibrated(window)
    tab(window, "Projection")
    fill(window, {"Years to project": 15, "Warming trend": 0.4, "Management": "All as plot P3"})
    pause(window)
    before = statistics(window), window.outcome.result.table()
    user.will(({"Name": "trial"}, "Save"))
    press(window, "Save")
    saved = (samples / "experiment/trial.toml").read_text(encoding="utf-8")
    assert (len(saved) < 1500, tomllib.loads(saved)["samples"]) == (True, {"file": "../../lab.csv"})
    press(window, "Close")
    again = user.open("experiment/trial.toml")
    assert again.views.statistics.isVisible()
    assert again.views.statistics.frame.set_index("").equals(before[0])
    assert again.outcome.result.table().equals(before[1])
    assert (before[1]["year"].max(), again.isWindowModified()) == (2014, False)
    assert "repeats the last 5 years of plot P3" in again.notices.text()


def test_another_model_and_another_method(user, main):
    press(main, "Example: Broadbalk")
    window = user.window("ExperimentWindow")
    tab(window, "Model and start")
    ends = []
    for change in ({}, {"Carbon from yields": "Bolinder"}, {"Model": "C-TOOL"}):
        fill(window, change)
        pause(window)
        ends.append(window.outcome.result.table()["total_t_ha"].iloc[-1])
    assert len(set(ends)) == 3
    assert "Bolinder et al. 2007 for winter wheat" in window.notices.text()
    assert "measured to 23 cm, but the model's is for 25 cm" in window.notices.text()
    tab(window, "Calibrate")
    assert not window.calibration.values["rate_factor"].isEnabled()


def test_sheets_are_followed_and_their_faults_named(window, main, sheets):
    lab, _, records = sheets
    lab.write_text(lab.read_text().replace("P8,", "P88,"))
    main.session.look()
    assert "lab.csv has plots that records.csv lacks, which are left out: P88" in messages(window)
    lines = records.read_text().splitlines()
    records.write_text("\n".join(line for line in lines if not line.startswith("P2,NPK,1990")))
    main.session.look()
    tab(window, "Sheets")
    assert "records.csv, plot P2 has no row for 1990" in messages(window)
    assert (window.outcome.result, window.views.treatments.plots) == (None, [])


def test_a_plots_own_values_and_its_scenario(user, window, samples):
    tab(window, "Plots")
    sheet = window.views.plots.sheet
    type_cells(sheet, 0, "total_t_ha", [1])
    type_cells(sheet, 0, "iom_t_ha", [5])
    assert "plot P1: IOM (5 t C/ha) exceeds" in messages(window)
    type_cells(sheet, 0, "total_t_ha", [50])
    type_cells(sheet, 7, "role", ["no"])
    pause(window)
    table = window.outcome.result.table()
    assert (table["total_t_ha"][0], table["plot"].nunique()) == (pytest.approx(50), 7)
    sheet.go_to(0, "role")
    user.will("Save")
    press(window, "Save the plot as a scenario")
    stored = pd.read_csv(samples / "graph/Plot P1.result.csv").query("month == 12")
    np.testing.assert_allclose(stored["total_t_ha"], table.query("plot == 'P1'")["total_t_ha"])


def test_tab_goes_through_a_sheets_questions_in_their_order(user, main, sheets):
    lab, weather, records = sheets
    lab.write_text("plot,date,depth,C stock (t/ha)\nP1,01/02/2001,0-10,20\nP1,01/02/2001,10-20,20\n")
    weather.write_text(
        "month,temp (C),rain (mm),PET (mm)\n" + "".join(f"{n},9,60,40\n" for n in range(1, 13))
    )
    records.write_text("plot,year,crop,yield,FYM (t/ha)\nP1,2001,WW,6,30\n")
    drop(main, *sheets)
    pause(window := user.window("ExperimentWindow"))
    for answer in ({'"FYM (t/ha)" is': "Manure, as fresh"}, {"Dates have": "Day first"}):
        fill(window, answer)
        pause(window)
    assert "several layers, which are summed" in words(window) + messages(window)
    activate(window)
    control(window, "Dates have").setFocus()
    reached = []
    for _ in range(3):
        QTest.keyClick(window.focusWidget(), Key.Key_Tab)
        reached.append(window.focusWidget().accessibleName() or window.focusWidget().text())
    assert reached == ["Clay (%)", "Sampling depth (cm)", "Check the columns…"]


def test_exports(user, window, tmp_path):
    result = calibrated(window)
    user.will(tmp_path / "statistics.csv")
    menu(window, "Statistics")
    assert list(pd.read_csv(tmp_path / "statistics.csv")["RMSE (t C/ha)"]) == pytest.approx(
        list(result.statistics["rmse"])
    )
    user.will(tmp_path / "r.pdf", tmp_path / "w.xlsx")
    menu(window, "Report")
    menu(window, "Workbook")
    assert lacking(tmp_path / "r.pdf", "that it was fitted to", pages=1) == []
    fitted = pd.read_excel(tmp_path / "w.xlsx", "Fitted values", engine="calamine")
    assert list(fitted["Value"]) == pytest.approx(list(result.fitted.values.values()))
    user.will("Save", ({"Name": "Trial"}, "Save"))
    menu(window, "Figure of the treatments")
    pause(figure := user.window("FigureWindow"))
    drawn = figure.view.outcome.plan.table()["Nil, plot P1: Total carbon, modelled (t C/ha)"].dropna()
    assert list(drawn) == pytest.approx(list(result.table().query("plot == 'P1'")["total_t_ha"]))


def test_a_mistyped_value_is_named_and_never_run(window):
    tab(window, "Projection")
    fill(window, {"Years to project": "ten"})
    assert "Number of years must be a number" in messages(window)
    assert window.outcome.result is None
    tab(window, "Sheets")
    press(window, "Save")
    assert (window.focusWidget() is control(window, "Years to project"), window.path) == (True, None)


def test_columns_can_be_corrected(user, window, sheets):
    lab = sheets[0]
    lab.write_text(lab.read_text().replace("plot,year", "Parcelle no. X,year"))
    tab(window, "Sheets")
    window.session.look()
    assert "Does that name the plot?" in messages(window)
    user.will(
        lambda dialog: (
            fill(dialog, {"Column Parcelle no. X is": "Plot"}),
            pause(dialog),
            press(dialog, "OK"),
        )
    )
    press(window.sheets["samples"], "Check the columns")
    pause(window)
    assert window.outcome.result.summary()["all"]["n"] == 40


def test_edited_records_take_the_sheets_place(user, window, samples):
    tab(window, "Sheets")
    press(window.sheets["history"], "View or edit: field history")
    editor = user.window("HistoryEditor")
    type_cells(editor.sheet, 0, "fym_t_ha", [9])
    user.will(({"Name": "edited"}, "Save"))
    press(editor, "Save")
    pause(window)
    assert window.state["history"] == {"file": str(samples / "history/edited.csv")}
    assert "now uses the edited copy" in window.banner.text()
    assert window.outcome.result.scenario("P1").periods[0].rotation[0].fym_t_ha[0] == 9


def test_unsaved_work_survives_a_crash(user, window, main):
    result = calibrated(window)
    window.keep_draft()
    (draft,) = (user.home / "data/recovery").glob("*.json")
    kept = draft.read_text(encoding="utf-8")
    root = main.session.workspace.root
    user.quit()
    draft.with_name("gone-1.json").write_text(kept, encoding="utf-8")
    user.will("Restore them")
    user.start(root)
    again = user.window("ExperimentWindow")
    assert (again.outcome.result.fitted.values, again.isWindowModified()) == (result.fitted.values, True)


def test_leaving_out_each_treatment_and_reading_the_notes(user, main):
    window = user.open("experiment/broadbalk.toml")
    tick_in_tree(window.calibration.plots, "N3PK: 8")
    pause(window)
    press(window, "Also leave out each treatment in turn")
    press(window, "Calibrate")
    assert window.banner.text() == ""
    tab(window, "Statistics")
    shown = window.views.statistics.frame.set_index("")["n"]
    assert list(shown[["Left out: Nil", "Left out: N3PK", "Left out: each in turn"]]) == [14, 12, 40]
    tab(window, "Fitted values")
    tab(window, "Notes")
    assert "1844-1877 has the monthly means of 1878-1907" in window.views.notes.toPlainText()
    assert "Only FYM has manure" in window.calibration.doubts.text()
    assert window.views.folds.frame.set_index("Fitted without")["Manure factor"]["FYM"] == 1


def test_every_tab_with_and_without_a_result_and_the_stocks(user, main):
    window = user.open("experiment/broadbalk.toml")
    titles = [window.views.tabText(index) for index in range(window.views.count())]
    tab(window, "Projection")
    for years, rows in (("x", 0), (10, 3)):
        fill(window, {"Years to project": years})
        pause(window)
        for title in titles:
            tab(window, title)
        assert len(window.views.changes.frame) == rows
    alone = rc.run(window.outcome.result.scenario("2.2")).yearly.set_index("year")["total_t_ha"]
    manured = window.views.changes.frame.set_index("Treatment").loc["FYM"]
    assert list(manured.iloc[[1, 3, 6]]) == pytest.approx([28.8, alone[2019], alone[2029]])


def test_clay_that_comes_with_the_weather_is_on_show(user, main):
    window = user.open("experiment/broadbalk.toml")
    assert "Clay is 23.4 %, as in rothamsted_monthly.csv" in window.notices.text()
    tab(window, "1  Sheets")
    assert control(window, "Clay").text() == "23.4"
    fill(window, {"Clay": 12})
    pause(window)
    assert [run.plot.clay_percent for run in window.outcome.result.runs] == [12] * 3
    assert "Clay is" not in window.notices.text()


def test_naming_the_columns_of_carbon_and_density(user, main, tmp_path):
    (tmp_path / "lab.csv").write_text("plot,year,depth,humus (%),weight\n3,1843,0-23,1,1.2\n")
    window = user.open("experiment/broadbalk.toml")
    window.sheets["samples"].choose(tmp_path / "lab.csv")
    tab(window, "1  Sheets")
    for name, header in (("Column for organic carbon", "humus"), ("Column for bulk density", "weight")):
        pause(window)
        fill(window, {name: header})
    pause(window)
    assert window.outcome.result.runs[0].total_t_ha[0] == pytest.approx(27.6)


def test_the_control_is_marked_while_it_is_automatic(user, main):
    window = user.open("experiment/broadbalk.toml")
    tab(window, "Model and start")
    for chosen, shown, kept in (("FYM", "FYM", "FYM"), ("The least input", "The least input: Nil", None)):
        fill(window, {"Control": chosen})
        pause(window)
        assert (control(window, "Control").currentText(), window.state.get("control")) == (shown, kept)


def test_the_control_keeps_its_part_under_a_new_name(user, main):
    window = user.open("experiment/broadbalk.toml")
    pause(window)
    before = window.outcome.result
    row = [run.plot.treatment for run in before.runs].index("Nil")
    tab(window, "Plots")
    type_cells(window.views.plots.sheet, row, "treatment", ["Unmanured"])
    pause(window)
    assert window.outcome.result.control == "Unmanured"
    assert window.outcome.result.summary()["all"] == before.summary()["all"]
    type_cells(window.views.plots.sheet, row, "treatment", ["FYM"])
    assert 'The control, "Unmanured", is not a treatment' in messages(window)
