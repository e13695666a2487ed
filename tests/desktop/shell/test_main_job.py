"""The jobs that people come for, done through the window alone."""

import re

import pandas as pd
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QSlider,
    QTabBar,
)

import rothc_core as rc
from driver import (
    activate,
    click,
    control,
    fill,
    keys,
    menu,
    on_show,
    paste,
    press,
    settle,
    type_cells,
    words,
)
from support import BARLEY, OPEN_PAN, PATTERN, RAIN, TEMPERATURE, printed


def test_first_start_to_exported_csv(user, tmp_path):
    user.will("Create it")
    main = user.start()
    assert main.session.workspace.root == tmp_path / "home/Documents/RothC workspace"
    graph = user.graph("hoosfield_unmanured", "hoosfield_fym_annual", "hoosfield_fym_1852")
    drawn = [type(item).__name__ for item in graph.canvas.chart.plots[0].items]
    assert (drawn.count("PlotCurveItem"), drawn.count("ScatterPlotItem")) == (3, 3)
    assert list(user.window("ForwardDialog").table.frame["Total\nt C/ha"]) == printed("32.609 90.593 29.199")
    user.will(tmp_path / "out")
    menu(graph, "Data as CSV")
    table = pd.read_csv(tmp_path / "out.csv").set_index("Year")
    assert list(table.loc[2000].filter(like="modelled")) == printed("32.609 90.593 29.199")
    assert table.loc[1998, "Hoosfield, manure every year: Total carbon, measured (t C/ha)"] == 93


def test_the_guides_example_from_an_empty_workspace(user, tmp_path):
    (root := tmp_path / "empty").mkdir()
    main = user.start(root)
    keys(main, "CWC")
    editor = user.window("WeatherEditor")
    fill(
        editor,
        {"Description": "Rothamsted", "Evaporation is": "Open-pan", "Clay": 23.4, "Sampling depth": 23},
    )
    type_cells(editor.sheet, 0, "temperature_c", TEMPERATURE + RAIN + OPEN_PAN)
    user.will("Save")
    keys(editor, "S")
    keys(editor, "Q")
    for name, plant in (("before", PATTERN), ("barley", BARLEY), ("fallow", [0] * 12)):
        keys(main, "CLC")
        editor = user.window("ManagementEditor")
        fill(editor, {"Description": name})
        type_cells(editor.sheet, 0, "plant_t_ha", plant)
        type_cells(editor.sheet, 0, "covered", [int(value > 0) for value in plant])
        user.will("Save")
        press(editor, "Save")
        press(editor, "Close")

    keys(main, "RP")
    inverse = user.window("InverseDialog")
    fill(
        inverse,
        {"Weather": "Rothamsted", "Land management": "before", "Total carbon": 33.8, "Year sampled": 1852},
    )
    keys(inverse, "R")
    assert "1.692 t C/ha a year" in words(inverse)
    assert list(inverse.state.frame.iloc[0][:2]) == ["IOM", printed("2.702")]

    keys(main, "S")
    wizard = user.window("Wizard")
    fill(
        wizard,
        {
            "Output name": "unmanured",
            "Start year": 1852,
            "IOM": 2.7,
            "Weather": "Rothamsted",
            "Land management": "before",
        },
    )
    keys(wizard, "C")
    press(wizard, "Same land management?")
    fill(wizard, {"Number of years": 149, "Land management": "barley"})
    keys(wizard, "S")
    fill(
        wizard,
        {"Years to override": "1912, 1933, 1943 and 1967", "Land management for these years": "fallow"},
    )
    press(wizard, "Override")
    press(wizard, "Save and Run")

    keys(main, "G")
    graph = user.window("GraphWindow")
    keys(graph, "D")
    user.will(({"Month": "December", "Year": 1998, "Total carbon": 27.4}, "Add"), tmp_path / "out.csv")
    keys(graph, "A")
    menu(graph, "Data as CSV")
    table = pd.read_csv(tmp_path / "out.csv").set_index("Year")
    assert list(table.loc[[1851, 2000], "unmanured: Total carbon, modelled (t C/ha)"]) == printed(
        "33.8632 29.199"
    )
    assert table["unmanured: Total carbon, measured (t C/ha)"].dropna().to_dict() == {1998: 27.4}
    keys(graph, "R")
    assert not graph.canvas.graph.series


@pytest.mark.parametrize(
    ("sequence", "title"),
    [
        ("CLC", "New[*] - Land management"),
        ("CLE", "bare_fallow.dat[*] - Land management"),
        ("CWC", "New[*] - Weather"),
        ("CWE", "rothamsted.dat[*] - Weather"),
        ("S", "New[*] - Scenario"),
        ("RM", "Carbon Model (RothC-26.3)"),
        ("RI", "Calculate plant inputs and IOM knowing total carbon and radiocarbon"),
        ("RP", "Calculate plant inputs knowing total carbon"),
        ("G", "Graphs"),
    ],
)
def test_the_originals_keys(user, main, sequence, title):
    user.will(*["Open"] * sequence.endswith("E"))
    keys(main, sequence)
    assert [window.windowTitle() for window in main.session.windows] == [title]
    keys(main.session.windows[0], "Q")
    assert not main.session.windows


def screens(user, main, samples):
    """Every screen in turn."""
    yield main
    graph = user.graph("hoosfield_unmanured")
    yield user.window("ForwardDialog")
    for tool in graph.tools.buttons:
        press(graph, tool)
        yield graph
    for name in ("weather/rothamsted.dat", "landman/grass.dat", "measured/hoosfield_unmanured.csv"):
        yield user.open(name)
    wizard = user.open("scenario/hoosfield_unmanured.toml")
    for index in range(wizard.tabs.count()):
        wizard.tabs.setCurrentIndex(index)
        yield wizard
    for call in (
        ("inverse", True),
        ("quick_start",),
        ("batch",),
        ("import", samples / "weather/rothamsted.dat"),
        ("help", "README.md"),
    ):
        main.session.request(*call)
        yield main.session.windows[-1]


def test_every_screen_fits_a_small_display_names_its_controls_and_shares_no_mnemonic(user, main, samples):
    for window in screens(user, main, samples):
        settle()
        texts = [each.text() for each in on_show(window, QAbstractButton)]
        texts += [bar.tabText(n) for bar in on_show(window, QTabBar) for n in range(bar.count())]
        texts += [each.text() for each in main.menuBar().actions()] if window is main else []
        for group in (
            texts,
            *([each.text() for each in part.actions()] for part in window.findChildren(QMenu)),
        ):
            mnemonics = [key for text in group if (key := QKeySequence.mnemonic(text).toString())]
            assert len(mnemonics) == len(set(mnemonics)), group
        controls = [
            each
            for kind in (QLineEdit, QComboBox, QAbstractItemView, QSlider)
            for each in on_show(window, kind)
        ]
        assert all(each.accessibleName() for each in controls if not isinstance(each, QHeaderView)), (
            window.windowTitle()
        )
        assert window.minimumSizeHint().width() <= 1340, window.windowTitle()
        assert window.minimumSizeHint().height() <= 690, window.windowTitle()


def test_f1_opens_the_manual_at_the_current_screen(user, main, samples):
    from PySide6.QtTest import QTest

    from driver import Key, activate
    from rothc_desktop.shell.help import slug

    for window in screens(user, main, samples):
        activate(window)
        QTest.keyClick(window, Key.Key_F1)
        manual = user.window("HelpWindow")
        page, _, heading = getattr(window, "help_page", "README.md").partition("#")
        assert manual.page == page
        assert not heading or heading in map(
            slug, re.findall(r"^#+ (.*)", manual.text.toMarkdown(), re.MULTILINE)
        )


def test_manure_every_third_year_from_a_download_and_a_soil_test(user, main, samples, tmp_path):
    rows = [
        f"{year},{month + 1},{t + 4},{t - 4},{r}"
        for year in (2020, 2021)
        for month, (t, r) in enumerate(zip(TEMPERATURE, RAIN, strict=True))
    ]
    (tmp_path / "station.csv").write_text("\n".join(["year,month,tmax,tmin,rain", *rows]))
    menu(main, "Quick start")
    quick = user.window("QuickStart")
    user.will(tmp_path / "station.csv")
    fill(quick, {"Name of the field": "Top field", "Weather": "Import"})
    importer = user.window("Importer")
    assert "latitude" in importer.banner.text()
    fill(importer, {"Latitude": 51.8, "Clay": 20, "Sampling depth": 25})
    press(importer, "Import")
    assert control(quick, "Clay").text() == "20"
    user.will(({"Organic carbon": 1.5, "Bulk density": 1.3}, "Use this"), ({"Fresh weight": 35}, "Use this"))
    press(quick, "From a soil test")
    press(quick, "From manure weight")
    fill(quick, {"Year sampled": 2025, "Present management": "barley_unmanured", "once every": 3})
    press(quick, "Show the graph")
    graph = user.window("GraphWindow")
    baseline, planned, difference = graph.canvas.graph.series
    assert list(baseline.value) == pytest.approx([48.75] * 21)
    assert difference.value[-1] == pytest.approx(planned.value[-1] - 48.75)
    saved = rc.read_scenario(samples / "scenario/Top field planned.toml")
    assert [sum(land.fym_t_ha) for _, _, land in saved.calendar()][:4] == [2.975, 0, 0, 2.975]
    assert f"{difference.value[-1]:+.2f} t C/ha" in words(graph)
    assert f"{planned.value[-1]:.2f} against 48.75 t C/ha" in words(graph)
    assert "Holding 48.75 t C/ha" in graph.notices.text().splitlines()[0]


def test_a_second_plan_shares_the_baseline_and_its_inputs(user, main, samples):
    field = {"Name of the field": "A", "Weather": "rothamsted", "Clay": 28, "Measured carbon": 58}
    for manure in (1, 2):
        menu(main, "Quick start")
        quick = user.window("QuickStart")
        fill(quick, field | {"Present management": "winter_wheat", "Add manure": manure, "once every": 2})
        press(quick, "Show the graph")
    baseline, *plans = map(rc.read_scenario, sorted((samples / "scenario").glob("A *.toml")))
    manure = [[sum(land.fym_t_ha) for land in plan.periods[0].rotation] for plan in plans]
    assert sorted(manure) == [[1, 0], [2, 0]]
    for plan in plans:
        (own,) = set(plan.files()) - {plan.path, *baseline.files()}
        assert "With manure" in own.name


def test_the_quick_start_says_why_a_box_is_marked(user, main):
    menu(main, "Quick start")
    quick, shown = user.window("QuickStart"), []
    for clay, reason in ((0.25, "fraction"), (250, "g/kg"), (25, None)):
        activate(quick)
        control(quick, "Clay").setFocus()
        fill(quick, {"Clay": clay})
        QTest.keyClick(control(quick, "Clay"), Qt.Key.Key_Tab)
        assert reason in quick.banner.text() if reason else quick.banner.isHidden()

    def mistype(dialog):
        fill(dialog, {"Bulk density": 1300})
        shown.append(words(dialog))
        press(dialog, "Cancel")

    user.will(mistype)
    press(quick, "From a soil test")
    assert "Bulk density cannot be 1300" in shown[0]


def test_pasted_measurements_reach_the_graph(user, main):
    graph = user.graph("short_term")
    press(graph, "Measurements")
    press(graph, "Edit, paste or remove points")
    editor = user.window("MeasurementsEditor")
    paste(editor.sheet, 0, "year", "Year\tMonth\tSOC\tSD\n1852\tJune\t33,5\t0,8\n1853\t\t33,1\t\n")
    press(editor, "Save")
    assert [list(part) for part in graph.canvas.graph.series[0].points[:3]] == [
        [1852, 1853],
        [6, 12],
        [33.5, 33.1],
    ]
    editor.sheet.go_to(0, "year")
    press(editor, "Remove rows")
    press(editor, "Save")
    assert list(graph.canvas.graph.series[0].points.value) == [33.1]


def test_a_browsed_sheet_that_needs_answers_goes_through_import(user, main, samples, tmp_path):
    def browse(path):
        user.will(path)
        click(on_show(quick.weather, QAbstractButton)[-1])

    rows = (f"{n + 1},{TEMPERATURE[n]},{RAIN[n]},40\n" for n in range(12))
    (sheet := tmp_path / "met.csv").write_text("".join(["month,temp (C),rain (mm),PET (mm)\n", *rows]))
    menu(main, "Quick start")
    fill(quick := user.window("QuickStart"), {"Clay": 28, "Sampling depth": 30})
    browse(samples / "weather/rothamsted.dat")
    assert quick.weather.path.name == "rothamsted.dat"
    browse(sheet)
    press(user.window("Importer"), "Import")
    weather = rc.read_weather(quick.weather.path)
    assert (weather.name, weather.soil.clay_percent, weather.soil.depth_cm) == ("met.dat", 28, 30)
    assert list(weather.rain_mm) == pytest.approx(RAIN)


def test_the_quick_start_keeps_what_was_typed_and_asks_before_assuming(user, main, samples):
    menu(main, "Quick start")
    quick = user.window("QuickStart")
    fill(quick, {"Name of the field": "A", "Clay": 0.28, "Weather": "rothamsted"})
    press(quick, "Show the graph")
    assert quick.banner.text().startswith("Measured carbon is missing")
    fill(quick, {"Measured carbon": 58, "Present management": "winter_wheat", "Planned management": "grass"})
    assert [control(quick, name).text() for name in ("Clay", "Sampling depth")] == ["0.28", "23"]
    press(quick, "Show the graph")
    assert "plant input is to be taken" in quick.banner.text()
    fill(quick, {"Its plant input": "Use it as entered"})
    user.will("Correct them")
    press(quick, "Show the graph")
    assert "fraction" in user.seen[-1]
    press(quick, "Close")
    menu(main, "Quick start")
    fill(quick := user.window("QuickStart"), {"Clay": 28, "Its plant input": "Use it as entered"})
    press(quick, "Show the graph")
    assert sum(rc.read_scenario(samples / "scenario/A planned.toml").periods[0].rotation[0].plant_t_ha) == 3


@pytest.mark.parametrize(
    ("text", "window"),
    [
        ("1  Weather", "WeatherEditor"),
        ("2  Land management", "ManagementEditor"),
        ("3  Scenario", "Wizard"),
        ("4  Run", "ForwardDialog"),
        ("Quick start", "QuickStart"),
        ("New experiment", "ExperimentWindow"),
        ("New map", "MapWindow"),
        ("Many sites", "BatchDialog"),
    ],
)
def test_the_overview_leads_to_each_job(user, main, text, window):
    press(main.overview, text)
    assert [type(each).__name__ for each in main.session.windows] == [window]
