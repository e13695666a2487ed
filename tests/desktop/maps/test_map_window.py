"""The map window, used with mouse and keys."""

import json
import sys

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import drop, fill, menu, pause, press, shortcut, tab, words
from regions import CLIMATE, COVER, everywhere, lone_site, plain_region, read_raster, write_raster
from rothc_core.formats.rasters import extra
from rothc_core.formats.rasters.pictures import read_picture
from rothc_core.output.maps import windows
from rothc_desktop.maps import extra as installing
from rothc_desktop.maps.chart import MapChart
from rothc_desktop.widgets.task import Waiting


def rows(window):
    pause(window)
    tree = window.layers.list
    items = (tree.topLevelItem(n) for n in range(tree.topLevelItemCount()))
    return {item.text(0): [item.text(n) for n in range(1, 5)] for item in items if not item.isHidden()}


def click_at(window, x, y):
    chart = window.results.chart
    QTest.mouseClick(
        chart.viewport(),
        Qt.MouseButton.LeftButton,
        pos=chart.mapFromScene(chart.plots[0].vb.mapViewToScene(QPointF(x, y))),
    )
    pause(window)


def test_from_dropped_layers_to_a_cells_history_and_exports(user, main, samples, tmp_path):
    carbon = np.linspace(30, 85, 12).reshape(3, 4)
    plain_region(layers := tmp_path / "layers", carbon=carbon, clay=everywhere(234))
    (layers / "pet.tif").rename(layers / "export 7.tif")
    user.will(({"Layer": "PET"}, "OK"))
    drop(main, *layers.iterdir())
    window = user.window("MapWindow")
    found = rows(window)
    assert found["Carbon"] == ["carbon.tif", "30 to 85 t C/ha", "100 %", "Ready"]
    assert (found["Clay"], found["PET"][::3]) == (
        ["clay.tif", "234 to 234", "", "Answer a question"],
        ["export 7.tif", "Ready"],
    )

    press(window, "Run")
    assert "g/kg" in window.banner.text() and window.layers.name == "clay"
    fill(window, {"Its values are in": "g/kg", "Country code": "KEN"})
    assert rows(window)["Clay"][1:] == ["23.4 to 23.4 %", "100 %", "Ready"]
    user.will("Save", "Save")
    press(window, "Run")
    assert "12 cells ran" in words(window)

    click_at(window, 10.025, 49.985)
    alone = (
        rc.run(lone_site(carbon[1, 2], 23.4, 1.44, COVER, *CLIMATE.values(), gain=1.05))
        .yearly["total_t_ha"]
        .to_numpy()
    )
    warm_up, _, ssm1, *_ = window.results.history.graph.series
    assert [*warm_up.value, *ssm1.value[1:]] == pytest.approx(alone, abs=1e-4)
    assert f"Stock at T0: {alone[20]:.4g} t C/ha. 49.985° N, 10.025° E. Crops" in words(window)
    QTest.keyClick(window.results.chart, Qt.Key.Key_Up)
    pause(window)
    assert window.results.history.graph.series[0].value[0] == pytest.approx(carbon[0, 2])

    fill(window, {"Map": "Final stock, SSM1"})
    user.will(tmp_path / "final.tif", tmp_path / "totals.csv", tmp_path / "figure.svg")
    menu(window, "This map as GeoTIFF")
    menu(window, "The totals of all the maps")
    assert read_raster(tmp_path / "final.tif")[1, 2] == pytest.approx(alone[-1], abs=1e-4)
    assert pd.read_csv(tmp_path / "totals.csv").equals(
        pd.read_csv(samples / "map/KEN standard/KEN_GSOCseq_totals.csv")
    )
    press(window, "Figure")
    fill(figure := user.window("FigureWindow"), {"Colours": "Yellow to brown"})
    press(figure, "Export")
    assert "Final stock, SSM1" in (tmp_path / "figure.svg").read_text(encoding="utf-8")

    press(window, "Close")
    again = user.open("map/KEN.toml")
    assert (
        rows(again)["Clay"][-1] == "Ready" and again.results.run.ran == 12 and not again.results.stale.text()
    )


def test_the_sample_runs_from_the_overview_and_goes_out_of_date(user, main, samples):
    press(main, "Example: a made-up island")
    window = user.window("MapWindow")
    assert window.results.isVisible() and window.results.maps.count() == 29
    assert window.results.chart.bar.levels() == pytest.approx(
        np.quantile(window.results.chart.picture.known, [0.01, 0.99]), abs=0.1
    )
    tab(window, "Layers")
    press(window, "Fill gaps in the climate from the nearest neighbour")
    assert "set-up has changed" in window.results.stale.text()
    shortcut(window.layers.list, Qt.Key.Key_Z)
    assert not window.results.stale.text() and not window.modified
    fill(window, {"Method": "FAO's procedure, as"})
    assert window.results.run is None and window.results.chart.picture is None
    shortcut(window.layers.list, Qt.Key.Key_Z)

    write_raster(samples / "map/synthetic_island_layers/clay.tif", everywhere(20))
    main.session.look()
    assert "clay.tif" in window.results.stale.text() and rows(window)["Clay"][-1] == "Cannot be used"
    tab(window, "Results")
    click_at(window, -39.6, 40.7)
    assert "Run again" in words(window) and not window.results.history.graph.series
    main.select(samples / "map/synthetic_island.toml")
    assert "clay.tif" in main.preview.banner.text()


def test_cancel_leaves_no_maps(user, samples, main, monkeypatch):
    monkeypatch.setattr(windows, "_SIDES", (16,))
    window, timer = user.open("map/synthetic_island.toml"), QTimer(interval=10)

    def cancel_once_under_way():
        if isinstance(dialog := QApplication.activeModalWidget(), Waiting) and dialog.bar.value() > 0:
            dialog.button.click()

    timer.timeout.connect(cancel_once_under_way)
    timer.start()
    press(window, "Run")
    timer.stop()
    assert window.results.run is None
    assert sorted(path.name for path in (samples / "map").iterdir()) == [
        "synthetic_island.toml",
        "synthetic_island_layers",
    ]


def test_a_scenario_over_two_layers(user, main, samples, tmp_path):
    menu(main, "Maps")
    fill(window := user.window("MapWindow"), {"Method": "A scenario"})
    assert list(rows(window)) == ["Carbon", "Clay", "Zones"]
    press(window, "Run")
    assert window.banner.text().startswith("Carbon: It is missing")
    user.will(write_raster(tmp_path / "a.tif", everywhere(33.86), crs=None))
    press(window, "Choose its file")
    assert rows(window)["Carbon"][-1] == "Answer a question"
    fill(window, {"Projection": "4326"})
    drop(window, write_raster(tmp_path / "clay.tif", everywhere(23.4)))
    fill(window, {"Scenario": "hoosfield_fym_annual", "Baseline": "hoosfield_unmanured"})
    user.will("Save", "Save")
    press(window, "Run")
    difference = read_raster(samples / "map/Map scenario/ISO_scenario_difference.tif")
    assert difference == pytest.approx(90.593 - 29.199, abs=0.1)
    press(window, "Run")  # the same again needs no question
    tab(window, "Layers")
    fill(window, {"Baseline": "None"})
    user.will("Cancel")
    press(window, "Run")
    assert "from hoosfield_fym_annual against hoosfield_unmanured" in user.seen[-1]
    assert (samples / "map/Map scenario/ISO_scenario_difference.tif").exists()


def test_without_the_extra_the_menu_says_how_to_get_it(user, main, monkeypatch, tmp_path):
    mark = tmp_path / "installed"
    for module in (extra, installing):
        monkeypatch.setattr(module, "has_extra", mark.exists)
    user.will("OK")
    menu(main, "Maps")
    assert 'pip install ".[maps]"' in user.seen[-1] and not main.session.windows
    monkeypatch.setenv("ROTHC_INSTALL_MAPS", json.dumps([sys.executable, "-c", f"open({str(mark)!r}, 'w')"]))
    user.will("Install")
    menu(main, "Maps")
    assert user.window("MapWindow").isVisible()


def test_more_years_join_a_layer_and_results_outlast_a_new_country_code(user, main, tmp_path):
    halves = [
        write_raster(
            tmp_path / f"PET_{1981 + n}-{2000 + n}.tif", everywhere(CLIMATE["pet"][12 * n : 12 * n + 240])
        )
        for n in (0, 20)
    ]
    plain_region(layers := tmp_path / "layers", pet=halves)
    drop(main, *layers.iterdir(), halves[1])
    window = user.window("MapWindow")
    assert rows(window)["PET"][-1] == "Cannot be used"
    drop(window, halves[0])
    assert rows(window)["PET"][::3] == ["PET_1981-2000.tif and 1 more", "Ready"]
    user.will("Save", "Save")
    press(window, "Run")
    tab(window, "Layers")
    fill(window, {"Country code": "KEN"})
    assert window.results.run.ran == 12 and "country code has changed" in window.results.stale.text()


def test_a_map_fills_the_chart_after_it_has_been_empty(qtbot, tmp_path):
    picture = read_picture(write_raster(tmp_path / "a.tif", everywhere(50)))
    qtbot.addWidget(chart := MapChart("Map"))
    chart.resize(500, 400)
    chart.show()
    for shown in (picture, None, picture):
        chart.show_picture(shown)
        QTest.qWait(50)
    assert chart.plots[0].vb.height() > 250 and chart.plots[0].vb.width() > 250
