"""The graph window, its exports and its tools."""

import pandas as pd
import pyqtgraph as pg
import pytest
from PySide6.QtCore import QLocale, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rothc_core as rc
from driver import Key, activate, fill, keys, menu, press, tick, words
from printed import lacking
from support import december, printed, sample


@pytest.fixture
def graph(user, main):
    return user.graph("hoosfield_unmanured")


def drawn(graph):
    return graph.canvas.graph.series


def test_items_get_axes_by_unit_and_pools_stack(graph):
    for item in ("HUM", "IOM", "Δ14C"):
        tick(graph.sources.items, item)
    press(graph, "Draw")
    assert [plot.getAxis("left").labelText for plot in graph.canvas.chart.plots] == [
        "Carbon (t C/ha)",
        "Δ14C (‰)",
    ]
    assert [plot.viewRange()[0] for plot in graph.canvas.chart.plots] == [
        pytest.approx([1848.02, 2002.98])
    ] * 2
    fill(graph, {"Scale the y-axis to": "IOM"})
    assert graph.canvas.chart.plots[0].viewRange()[1] == pytest.approx([0, 2.7 * 1.05])
    press(graph, "Stack the pools")
    shown = graph.canvas.graph
    assert [
        top[0] for _, base, top in shown.layers(shown.panels()["Carbon (t C/ha)"]) if base is not None
    ] == printed("2.7000 28.5576")
    activate(graph)
    graph.canvas.legend.setCurrentRow(3)
    graph.canvas.legend.setFocus()
    QTest.keyClick(graph.canvas.legend, Key.Key_Delete)
    assert len(graph.canvas.chart.plots) == 1


def test_monthly_output_has_months_on_its_axis_and_rate_factors(user, main):
    graph = user.graph("short_term")
    tick(graph.sources.items, "Temperature factor")
    press(graph, "Draw")
    assert list(drawn(graph)[1].value[:2]) == printed(".3561 .3723")
    axis = graph.canvas.chart.plots[-1].getAxis("bottom")
    spacing, values = axis.tickValues(*axis.range, 800)[0]
    assert "Dec 1852" in axis.tickStrings(values, 1, spacing)


def test_readout_zoom_and_reset(graph):
    plot = graph.canvas.chart.plots[0]
    graph.canvas.chart.scene().sigMouseMoved.emit(plot.vb.mapViewToScene(QPointF(1882, 26.6)))
    assert graph.canvas.readout.text().startswith("December 1882:  measured 26.500 t C/ha")
    whole = plot.viewRange()
    activate(graph)
    QTest.keySequence(graph, "Ctrl+=")
    left, right = graph.canvas.as_seen().x_limits()
    assert right - left == pytest.approx(0.8 * (whole[0][1] - whole[0][0]))
    press(graph, "Reset zoom")
    assert plot.viewRange() == whole


def test_the_graph_is_there_on_reopening(user, main, graph, samples):
    tick(graph.sources.items, "RPM")
    press(graph, "Draw")
    user.quit()
    keys(user.start(samples), "G")
    assert [series.item for series in drawn(user.window("GraphWindow"))] == ["total_t_ha", "rpm_t_ha"]


def test_data_exports_keep_text_as_text(user, main, samples, tmp_path):
    path = samples / "scenario/hoosfield_unmanured.toml"
    path.write_text(path.read_text().replace("Hoosfield, unmanured", "=1+<b>é"), encoding="utf-8")
    graph, heading = user.graph("hoosfield_unmanured"), "=1+<b>é: Total carbon, modelled (t C/ha)"
    assert graph.canvas.legend.item(0).text() == "=1+<b>é"
    user.will(tmp_path / "d.xlsx", tmp_path / "d.csv")
    menu(graph, "Data as an Excel")
    menu(graph, "Data as CSV with semicolons")
    assert pd.read_excel(tmp_path / "d.xlsx", engine="calamine")[heading].iloc[-1] == printed("29.199")
    assert pd.read_csv(tmp_path / "d.csv", sep=";", decimal=",")[f"'{heading}"].iloc[-1] == printed("29.199")
    QLocale.setDefault(QLocale("fr_FR"))
    menu(graph, "Copy data")
    assert QApplication.clipboard().text().splitlines()[-1].startswith("2000\t12\t29,199")


def test_the_figure_is_copied_and_the_report_saved(user, graph, tmp_path):
    menu(graph, "Copy figure")
    assert QApplication.clipboard().image().width() == pytest.approx(140 / 25.4 * 300, abs=1)
    user.will(tmp_path / "r.pdf")
    menu(graph, "Report as PDF")
    assert lacking(tmp_path / "r.pdf", "RMSE", pages=1) == []


def test_statistics(graph, samples):
    press(graph, "Statistics")
    official = [33.6471, 32.133, 30.125, 29.039, 29.598, 28.964, 29.136, 29.199]
    measured = pd.read_csv(samples / "measured/hoosfield_unmanured.csv")["total_t_ha"]
    tool = graph.tools.tool
    assert list(tool.table.frame.iloc[1, :2]) == ["8", f"{(official - measured).mean():+.2f}"]
    assert list(tool.scatter.plots[0].items[1].data["x"]) == list(measured)
    assert list(tool.residuals.plots[0].items[1].data["y"]) == pytest.approx(
        list(official - measured), abs=1e-3
    )


def test_calibration_is_kept_as_a_scenario(user, graph, samples):
    truth = rc.run(rc.what_if(sample("hoosfield_unmanured"), rc.Change(plant_factor=0.7)))
    points = [
        rc.Measurement(year=year, total_t_ha=december(truth, year)["total_t_ha"])
        for year in (1880, 1930, 1990)
    ]
    rc.write_measurements(rc.Measurements(points=points), samples / "measured/hoosfield_unmanured.csv")
    press(graph, "Calibrate")
    press(graph, "Fit")
    assert "Plant input factor: 0.7 ×" in words(graph)
    user.will("Save")
    press(graph, "Keep as a scenario")
    assert rc.read_scenario(samples / "scenario/hoosfield_unmanured fitted.toml").periods[
        0
    ].plant_factor == pytest.approx(0.7)
    assert [series.run for series in drawn(graph)] == ["Hoosfield, unmanured", "Hoosfield, unmanured, fitted"]
    assert "Fitted. Plant input factor: 0.7" in (
        samples / "output/hoosfield_unmanured fitted.report.txt"
    ).read_text(encoding="utf-8")


def test_what_if_redraws_while_dragged(user, graph, samples):
    press(graph, "What if")
    fill(graph, {"From the year": 1990, "Run until": 2020})
    slider = graph.tools.tool.sliders["extra_fym_t_ha"]
    slider.setSliderDown(True)
    slider.setSliderPosition(30)
    unchanged, carried_on, changed = drawn(graph)
    assert list(changed.value[:139]) == pytest.approx(list(unchanged.value[:139]))
    assert 0.8 < changed.value[139] - carried_on.value[139] < 3  # what is left of 3 t C/ha by December
    slider.setSliderDown(False)
    user.will("Save")
    press(graph, "Keep as a scenario")
    saved = rc.read_scenario(samples / "scenario/hoosfield_unmanured what if.toml")
    assert [(period.years, period.extra_fym_t_ha) for period in saved.periods] == [(138, 0), (31, 3)]


def test_centurys_curve_follows_a_drag_and_leaves_no_trail(user, main, samples):
    made = sample("hoosfield_unmanured").with_model("century")
    rc.write_scenario(made, samples / "scenario/century.toml")
    graph = user.graph("century")
    press(graph, "What if")
    slider = graph.tools.tool.sliders["plant_factor"]
    slider.setSliderDown(True)
    for percent in (10, 50, -20):
        slider.setSliderPosition(percent)
        runs = (made, rc.what_if(made, rc.Change(plant_factor=1 + percent / 100)))
        curves = [item for item in graph.canvas.chart.plots[0].items if isinstance(item, pg.PlotCurveItem)]
        assert [curve.getData()[1][-1] for curve in curves] == pytest.approx(
            [rc.run(each).monthly["total_t_ha"].iloc[-1] for each in runs]
        )
    slider.setSliderDown(False)


def test_a_drawn_curve_follows_a_change_of_theme(main, graph):
    def lightness(name):
        menu(main, name)
        QApplication.processEvents()
        (curve,) = (item for item in graph.canvas.chart.plots[0].items if isinstance(item, pg.PlotCurveItem))
        return curve.opts["pen"].color().lightness()

    assert lightness("Dark") > lightness("Light")


def test_compare_and_fao(user, main):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Compare")
    assert "+61.39 t C/ha (+225.11 t CO2/ha) by 2000; +0.412 t C/ha a year" in words(graph)
    assert drawn(graph)[-1].value[-1] == printed("61.39")
    press(graph, "FAO: +5, +10, +20 %")
    gains = list(graph.tools.tool.table.frame.iloc[:, 1])
    assert gains == pytest.approx([gains[0], 2 * gains[0], 4 * gains[0]])
    assert (drawn(graph)[0].year[0], drawn(graph)[0].year[-1]) == (2000, 2020)
    press(graph, "Compare")
    assert len(drawn(graph)) == 2


def test_uncertainty(user, main):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Uncertainty")
    fill(graph, {"Baseline": "hoosfield_unmanured"})
    press(graph, "Find the band")
    total, difference = drawn(graph)[-2:]
    assert [total.band[0][0], total.band[1][0]] == pytest.approx([33.8632 * 0.81, 33.8632 * 1.19], rel=0.02)
    assert difference.band[0][-1] < 61.394 < difference.band[1][-1]
    assert "input uncertainty only" in graph.tools.tool.banner.text()
    assert graph.tools.tool.chart.plots


def test_compare_models(user, graph):
    press(graph, "Compare models")
    assert [series.run.rpartition(", ")[2] for series in drawn(graph)] == [
        "0-23 cm",
        "0-23 cm",
        "0-25 cm",
        "0-20 cm",
    ]
    assert [series.value[0] for series in drawn(graph)] == printed("33.8632 33.8632 33.8632 33.8632")
    press(graph, "The models' settings")
    wizard, before = user.window("Wizard"), [series.value[-1] for series in drawn(graph)]
    fill(wizard, {"Parameters": "2014 paper"})
    press(wizard, "Save")
    press(graph, "Run again")
    assert [series.value[-1] == end for series, end in zip(drawn(graph), before, strict=True)] == [
        True,
        True,
        False,
        True,
    ]


def test_the_baseline_carries_over_to_other_tools_and_into_the_report(user, main, tmp_path):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Compare")
    press(graph, "Compare models")
    assert graph.tools.tool.table.frame.iat[0, 3] == printed("61.39")
    press(graph, "Uncertainty")
    press(graph, "Find the band")
    user.will(tmp_path / "r.pdf")
    menu(graph, "Report as PDF")
    assert lacking(tmp_path / "r.pdf", "baseline in 2000: 61.39", pages=1) == []
    assert (
        lacking(tmp_path / "r.pdf", "with each input alone varied", "Monte Carlo", "1000 runs, seed 1") == []
    )


def test_compare_follows_a_baseline_that_is_not_drawn(user, main, samples):
    user.graph("hoosfield_unmanured")
    graph = user.graph("hoosfield_fym_annual")
    press(graph, "Compare")
    fill(graph, {"Baseline": "hoosfield_unmanured"})
    path = samples / "scenario/hoosfield_unmanured.toml"
    path.write_text(path.read_text().replace("barley_unmanured", "bare_fallow"))
    main.session.look()
    assert "out of date" in graph.tools.tool.banner.text()
    assert len(drawn(graph)) == 1


def test_statistics_follow_a_point_added_to_any_series(user, main):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Statistics")
    user.will(({"Series": "Hoosfield, unmanured", "Year": 1990, "Total carbon": 80}, "Add"))
    press(graph, "Add point")
    assert list(graph.tools.tool.table.frame["n"][1::2]) == ["8", "9"]


def test_points_stay_while_an_input_is_missing(main, graph, samples):
    (samples / "landman/bare_fallow.dat").unlink()
    main.session.look()
    assert len(drawn(graph)[0].points.value) == 8


def test_stacking_needs_no_pool_ticked_and_gives_each_result_a_panel(user, main):
    graph = user.graph("hoosfield_fym_annual", "hoosfield_unmanured")
    press(graph, "Stack the pools")
    shown = graph.canvas.graph
    assert [shown.panel_title(name) for name in shown.panels()] == [
        "Hoosfield, manure every year",
        "Hoosfield, unmanured",
    ]
    for panel in shown.panels().values():
        *pools, (total, _, top) = shown.layers(panel)
        assert [pool.item[:3] for pool, _, _ in pools] == ["iom", "hum", "bio", "rpm", "dpm"]
        assert (total.item, pools[-1][2]) == ("total_t_ha", pytest.approx(top))
    assert top[-1] == printed("29.199")
    assert graph.canvas.legend.count() == 2 + 5
    press(graph, "Stack the pools")
    assert len(graph.canvas.chart.plots) == 1
    assert not graph.canvas.chart.plots[0].titleLabel.isVisible()
