"""The figure editor, and projects, as a user meets them."""

import shutil

import pandas as pd
import pytest
from PIL import Image
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from driver import Key, control, drop, fill, keys, menu, pause, press, shortcut, tab, tick, words
from printed import lacking
from support import printed

UNMANURED = "Hoosfield, unmanured"


@pytest.fixture
def graph(user, main):
    return user.graph("hoosfield_unmanured", "hoosfield_fym_annual")


def editor(user, window, text="Figure for print"):
    menu(window, text)
    pause(figure := user.window("FigureWindow"))
    return figure


def plan(figure):
    pause(figure)
    assert figure.view.outcome.problem is None
    return figure.view.outcome.plan


def export(user, figure, path):
    user.will(path)
    press(figure, "Export")
    return path


def save(user, figure, name):
    user.will(({"Name": name}, "Save"))
    press(figure, "Save")


def test_the_defaults_export_at_once_and_leave_nothing_to_ask(user, graph, tmp_path):
    figure = editor(user, graph)
    assert (
        lacking(export(user, figure, tmp_path / "f.pdf"), UNMANURED, "Total carbon, 0–23 cm (t C/ha)") == []
    )
    assert figure.close()


def test_every_tab(user, graph, tmp_path):
    figure = editor(user, graph)
    before = figure.view.image.copy()
    fill(figure, {"Panels": "One for each result"})
    press(figure, "Measurements")
    tick(figure.content.items, "Δ14C")
    assert [panel.letter for panel in plan(figure).panels] == ["(a)", "(b)", "(c)", "(d)"]
    assert figure.view.image != before
    press(figure, "Every month")
    assert len(plan(figure).table()) == 12 * 149 + 1
    tab(figure, "Series")
    user.will(lambda dialog: (dialog.setCurrentColor(QColor("#123456")), dialog.accept()))
    fill(figure, {"Name": "<My> model", "Line": "Dotted", "Legend": "Above", "Colour": "Another"})
    tick(figure.series.parts, "Panel: Hoosfield, manure")
    tab(figure, "axes")
    fill(
        figure,
        {
            "Title": "$1 & $2",
            "Total carbon, 0–23 cm: title": "SOC",
            "Total carbon, 0–23 cm: maximum": 50,
            "Unit of carbon": "g m",
        },
    )
    assert control(figure, "Total carbon, 0–23 cm: maximum").text() == "5000"
    tab(figure, "Page")
    press(figure, "One column, 90 mm")
    press(figure, "Panel letters")
    fill(figure, {"Font": "DejaVu Serif", "Text size": 9, "Height": 100, "Resolution": 254})
    svg = export(user, figure, tmp_path / "f.svg").read_text(encoding="utf-8")
    for part in (
        "&lt;My&gt; model",
        "$1 &amp; $2",
        "SOC (g m⁻²)",
        ">5000<",
        "#123456",
        "stroke-dasharray",
        "9px",
        "DejaVu Serif",
    ):
        assert part in svg
    assert not any(part in svg for part in ("every year", "(a)"))
    press(figure, "Black and white")
    with Image.open(export(user, figure, tmp_path / "f.tif")) as picture:
        assert (picture.size, picture.mode) == ((900, 1000), "L")
    pause(figure)
    assert "90 × 100 mm. As PNG or TIFF, 900 × 1000 pixels at 254 dpi" in words(figure)
    assert editor(user, graph).state["width_mm"] == 90


def test_kinds_baseline_and_data(user, graph, tmp_path):
    figure = editor(user, graph)
    for kind in ("Stacked", "Modelled against", "Residuals", "Differences"):
        fill(figure, {"Kind": kind})
        assert plan(figure).panels
    fill(figure, {"Baseline": UNMANURED})
    user.will(tmp_path / "d.csv")
    menu(figure, "Its data")
    assert pd.read_csv(tmp_path / "d.csv").iloc[-1, 2] == printed("61.39")
    menu(figure, "Copy the figure")
    assert QApplication.clipboard().image().width() == pytest.approx(140 / 25.4 * 300, abs=1)
    shortcut(figure.tabs, Key.Key_Z)
    assert plan(figure).table().iloc[-1, 2] == printed("-61.39")


def test_a_mistake_is_named_and_can_be_mended(user, graph):
    figure = editor(user, graph)
    tab(figure, "axes")
    fill(figure, {"Year: minimum": 2050})
    pause(figure)
    assert ("end above where it begins" in figure.notices.text(), figure.view.image.isNull()) == (True, True)
    fill(figure, {"Year: minimum": 1950})
    tab(figure, "Page")
    fill(figure, {"Width": "wide"})
    tab(figure, "Content")
    press(figure, "Export")
    assert "Width must be a number" in figure.banner.text()
    fill(figure, {"Width": 100})
    assert plan(figure).table()["Year"].iloc[0] == 1950


def test_a_saved_figure_follows_its_results(user, main, graph, samples):
    figure = editor(user, graph)
    tab(figure, "Series")
    tick(figure.series.parts, "Hoosfield, manure")
    save(user, figure, "Figure 1")
    figure.close()
    figure = user.open("figure/Figure 1.toml")
    assert plan(figure).table().iloc[-1, 2] == printed("29.199")
    path = samples / "scenario/hoosfield_unmanured.toml"
    path.write_text(path.read_text().replace("years = 149", "years = 160"))
    main.session.look()
    assert [each.label for each in plan(figure).entries if each.shown] == [f"{UNMANURED} (out of date)"]
    tab(figure, "Series")
    figure.series.parts.setCurrentRow(1)
    fill(figure, {"Name": "Nil"})
    assert [each.label for each in plan(figure).entries if each.shown] == ["Nil (out of date)"]
    press(figure, "Run again")
    press(figure, "Save")
    assert plan(figure).table()["Year"].iloc[-1] == 2011
    assert not figure.stale.isVisible()
    pause(main.preview)
    assert main.preview.findChild(type(figure.view)).outcome.plan.table()["Year"].iloc[-1] == 2011


def test_an_input_that_comes_back_clears_the_mark(user, main, graph, samples):
    figure, weather = editor(user, graph), samples / "weather/rothamsted.dat"
    away = weather.rename(samples / "away")
    main.session.look()
    assert plan(figure).entries[1].label == f"{UNMANURED} (out of date)"
    away.rename(weather)
    main.session.look()
    assert plan(figure).entries[1].label == UNMANURED


def test_a_new_figure_takes_results_and_experiments(user, main, graph):
    keys(main, "CFC")
    pause(figure := user.window("FigureWindow"))
    assert "Add a result" in figure.notices.text()
    for row in (1, 1):

        def choose(dialog, row=row):
            dialog.findChild(type(figure.content.sources)).setCurrentRow(row)
            press(dialog, "Add")

        user.will(choose)
        press(figure, "Add")
    assert [panel.title for panel in plan(figure).panels] == [UNMANURED, "Nil", "N3PK", "FYM"]
    press(figure, "Remove")
    assert len(plan(figure).panels) == 3


def use_the_tool(graph, tool):
    press(graph, tool.partition("|")[0])
    if tool == "What if":
        fill(graph, {"Run until": 2020, "From the year": 1950})
        graph.tools.tool.sliders["plant_factor"].setValue(40)
        graph.tools.tool.sliders["warming_per_decade_c"].setValue(4)
    if "|" in tool:
        press(graph, tool.partition("|")[2])


@pytest.mark.parametrize(
    "tool",
    [
        "What if",
        "Calibrate|Fit",
        "Compare",
        "Compare|FAO: +5, +10, +20 %",
        "Compare models",
        "Uncertainty|Find the band",
    ],
)
def test_what_a_tool_drew_is_saved_and_reported(user, graph, tool, tmp_path):
    use_the_tool(graph, tool)
    on_screen = graph.canvas.graph.table()
    figure = editor(user, graph)
    save(user, figure, "With a tool")
    figure.close()
    in_print = plan(figure := user.open("figure/With a tool.toml")).table()

    def sums(table):
        return set(table.iloc[:, 2:].sum().round(6))

    assert sums(in_print) == sums(on_screen)
    user.will(tmp_path / "r.pdf", tmp_path / "w.xlsx")
    menu(figure, "Report")
    menu(figure, "Workbook")
    study = figure.view.outcome.study
    assert lacking(tmp_path / "r.pdf", *study.overlay.findings, *(each.title for each in study.courses)) == []
    assert set(pd.read_excel(tmp_path / "w.xlsx", "Results", engine="calamine")["Result"]) >= {
        each.title for each in study.courses
    }
    assert lacking(tmp_path / "r.pdf", "This analysis is of “Hoosfield, manure every year”", pages=1) == []
    assert tool != "What if" or sum(len(each.evaluations) for each in study.courses) == 2
    figure.content.sources.setCurrentRow(figure.content.sources.count() - 1)
    press(figure, "Remove")
    assert "tool" not in figure.state
    assert plan(figure).panels


def test_the_zoom_and_stacking_carry_over(user, graph):
    graph.canvas.zoom(0.5)
    seen = graph.canvas.as_seen()
    (panel,) = plan(editor(user, graph)).panels
    assert panel.x.limits == pytest.approx(seen.x_limits(), abs=0.01)
    assert panel.y.limits == pytest.approx(seen.y_limits("Carbon (t C/ha)"), abs=0.01)
    press(graph, "Stack the pools")
    assert len(plan(editor(user, graph)).panels) == 2


def test_methods_go_to_the_clipboard(user, graph):
    user.will("Copy")
    menu(graph, "Methods")
    text = QApplication.clipboard().text()
    assert text.startswith("Soil organic carbon in the top 23 cm") and "Geoderma 81" in text


def test_a_project_goes_and_comes_back(user, main, graph, samples, tmp_path):
    figure = editor(user, graph)
    expected = plan(figure).table()
    user.will("Save", ({"Name": "Figure 1"}, "Save"), sent := tmp_path / "Hoosfield study.rothc", "OK")
    menu(figure, "Send")
    assert "with 1 saved figure" in user.seen[-1]
    user.will("Open", "OK")
    drop(main, sent)
    there = samples.parent / "Hoosfield study"
    assert (main.session.workspace.root, main.browser.path) == (there, there / "figure/Figure 1.toml")
    assert "the same numbers here" in user.seen[-1]
    shutil.rmtree(samples)
    pd.testing.assert_frame_equal(plan(user.open("figure/Figure 1.toml")).table(), expected)


def test_opening_a_project_asks_before_it_replaces(user, main, samples, tmp_path):
    main.browser.select(samples / "experiment/broadbalk.toml")
    user.will(sent := tmp_path / "b.rothc", "OK")
    menu(main, "Send the selected")
    (weather := samples / "weather/rothamsted_monthly.csv").write_text("mine")

    def refuse_then_allow(dialog):
        fill(dialog, {"Folder": samples})
        user.will("Cancel")
        press(dialog, "Open")
        assert weather.read_text() == "mine"
        user.will("Replace", "OK")
        press(dialog, "Open")

    user.will(sent, refuse_then_allow)
    menu(main, "Open a project")
    assert len(weather.read_text()) > 10_000
    sent.write_bytes(sent.read_bytes()[:999])
    user.will("OK")
    drop(main, sent)
    assert "damaged" in user.seen[-1]
