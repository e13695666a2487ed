"""The whole of CENTURY in the windows."""

import pandas as pd
import pytest
from PySide6.QtWidgets import QTextEdit

import rothc_core as rc
from century_files import SITE, diary, wheat, write_folder
from driver import drop, fill, on_show, paste, pause, press, tab, words
from rothc_core.formats.century.library import read_own_items

FED = [wheat(nitrogen_kg_ha=150, yield_t_ha=4)] * 3


def said(window):
    return "\n".join(each.toPlainText() for each in on_show(window, QTextEdit))


def saved(main, scenario):
    rc.write_scenario(scenario, main.session.workspace.folder("scenario") / "field.toml")
    main.session.look()
    return main.session.workspace.folder("scenario") / "field.toml"


@pytest.mark.parametrize("what", ["run.sch", "site.100", "."])
def test_a_dropped_folder_is_run_and_drawn(user, main, tmp_path, what):
    root, path = main.session.workspace.root, write_folder(tmp_path / "oxford")
    drop(main, path.parent / what)
    graph = user.window("GraphWindow")
    (result,) = (root / "graph").glob("run.sch*")
    assert main.session.workspace.root == root and graph.contents.paths() == [result]
    assert pd.read_csv(result)["total_t_ha"].tolist() == pytest.approx(
        rc.run(rc.read_scenario(path)).monthly["total_t_ha"].tolist()
    )


def test_the_wizard_asks_for_what_is_missing_and_fits_the_yields(user, main):
    path = saved(main, diary(*FED, ph=None, daily_range_c=None).with_model("rothc"))
    wizard = user.open("scenario/field.toml")
    tab(wizard, "Advanced")
    assert "Fit to yields" not in words(wizard)
    fill(wizard, {"Model": "CENTURY 4.7"})
    user.will(({"Soil pH": 7, "Daily range of temperature": 8}, "OK"))
    press(wizard, "Fit to yields")
    press(wizard, "Save")
    expected = rc.fit_productivity(diary(*FED)).factors
    assert rc.read_scenario(path).options.century_full == rc.FullCenturySettings(
        **SITE, productivity=expected
    )
    tab(wizard, "Advanced")
    press(wizard, "Clear productivity")
    press(wizard, "Save")
    assert not rc.read_scenario(path).options.century_full.productivity


def test_a_run_asks_for_what_is_missing_and_keeps_it(user, main):
    path = saved(main, diary(*FED, ph=None))
    user.will(({"Soil pH": 6.5}, "OK"))
    main.windows.run_to_graph([path])
    assert rc.read_scenario(path).options.century_full.ph == 6.5
    press(graph := user.window("GraphWindow"), "Uncertainty")
    press(graph, "Find the band")
    assert "cannot make the hundreds of runs" in said(graph)


def test_a_plant_is_copied_changed_and_saved(user, main):
    saved(main, diary(*FED))
    tab(wizard := user.open("scenario/field.toml"), "Advanced")
    press(wizard, "Plants and operations")
    editor = user.window("CenturyLibraryEditor")
    press(editor, "Copy")
    fill(editor, {"Name": "Grain maize", "Best temperature": 45})
    press(editor, "Save")
    assert "Grain maize: Highest temperature must be above the best one" in said(editor)
    fill(editor, {"Best temperature": "28,5"})
    press(editor, "Save")
    (maize,) = read_own_items(main.session.workspace.root / "library/century.toml")
    assert (maize.name, maize.best_temperature, maize.productivity) == ("Grain maize", 28.5, 0.5)


def test_an_experiment_runs_under_it_and_is_fitted_to_its_yields(user, main):
    window = user.open("experiment/broadbalk.toml")
    tab(window, "Model and start")
    fill(window, {"Last year": 1866})
    fill(window, {"Model": "CENTURY 4.7"})
    pause(window)
    assert "uncalibrated" in window.notices.text()
    tab(window, "Calibrate")
    press(window, "Fit to yields")
    pause(window)
    assert 0.1 < window.outcome.result.experiment.options.century_full.productivity["Winter wheat"] < 0.6
    assert "uncalibrated" not in window.notices.text() and "from 46 harvests" in window.banner.text()


def test_the_weather_editor_takes_minima_and_maxima(user, main):
    editor = user.open("weather/rothamsted.dat")
    press(editor, "More about the site")
    press(editor, "Minimum and maximum temperature too")
    paste(editor.sheet, 0, "min_c", "1\t19\n" * 12)
    press(editor, "Save")
    assert rc.read_weather(editor.path).max_c == (19,) * 12


def test_a_new_scenario_chooses_the_arctangent_and_an_old_one_keeps_its_curve(user, main):
    for wizard, curve in (
        (user.open("scenario/hoosfield_unmanured.toml"), "exponential"),
        (None, "arctangent"),
    ):
        if wizard is None:
            main.windows.new("scenario")
        window = wizard or main.session.windows[-1]
        tab(window, "Advanced")
        fill(window, {"Model": "CENTURY soil"})
        assert window.advanced_page.options.settings["century"]["temperature_curve"] == curve
