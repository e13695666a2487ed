"""Screens say what a figure is and what a button does, once, and in their own words."""

import re
from dataclasses import replace

import pytest

import rothc_core as rc
from driver import fill, keys, paste, press, words
from support import sample


def test_a_gap_to_the_baseline_is_told_apart_from_the_stocks_trend(user, main):
    graph = user.graph("hoosfield_fym_annual")
    press(graph, "What if")
    graph.tools.tool.sliders["manure_factor"].setValue(-50)
    gap, trend = re.search(
        r"Difference from the unchanged run: .* (\S+) t C/ha a year relative to it.* itself .*\((\S+) a year",
        words(graph),
    ).groups()
    assert float(gap) < 0 < float(trend)
    assert float(trend) - float(gap) == pytest.approx((90.593 - 33.863) / 149, abs=1e-3)
    graph = user.graph("hoosfield_unmanured", "hoosfield_fym_annual")
    press(graph, "Compare")
    fill(graph, {"Result": "Hoosfield, unmanured"})
    assert "-0.412 t C/ha a year relative to it" in words(graph)
    assert "The stock itself goes from 33.86 to 29.20 t C/ha (-0.031 a year)" in words(graph)


@pytest.fixture
def many(main, samples):
    """Six scenarios, each with its own plant shares and too much manure."""
    made = sample("short_term_example")
    for number in range(6):
        land = replace(
            made.periods[0].rotation[0],
            plant_dpm_share=[0.1 * number] * 12,
            fym_t_ha=[14 + number / 9] * 12,
            path=None,
        )
        period = replace(made.periods[0], management=land, years=10)
        rc.write_scenario(
            replace(made, description=f"Plot {number}", periods=[period]),
            samples / f"scenario/plot{number}.toml",
        )
    main.session.look()
    return [f"plot{number}" for number in range(6)]


def test_like_notices_of_many_runs_show_once_with_a_count(user, many):
    graph = user.graph(*many)
    for window in (user.window("ForwardDialog"), graph):
        first, second = window.notices.text().splitlines()
        assert first.startswith("Warning: Plot 0: Total carbon reaches") and "(6 in all)" in first
        assert "plant share to DPM" in second and "(6 in all)" in second
    press(graph, "Compare models")
    lines = graph.tools.tool.banner.text().splitlines()
    assert sum("shared out" in line for line in lines) == 2
    assert sum("plant share to DPM" in line for line in lines) == 0  # it is under the graph


def test_like_doubts_in_an_editor_show_once_with_a_count(user, main):
    keys(main, "CWC")
    editor = user.window("WeatherEditor")
    paste(editor.sheet, 0, "temperature_c", "50\n" * 11 + "-60\n")
    high, low, whole = editor.doubts.text().splitlines()
    assert "warmer than any climate" in whole
    assert "unusually high" in high and "(11 in all)" in high
    assert low.startswith("Warning: December") and "unusually low" in low


def test_what_if_says_what_it_carries_on(user, main):
    graph = user.graph("hoosfield_fym_annual")
    press(graph, "What if")
    fill(graph, {"Run until": 2020})
    assert "From 2001, the management of the last period is carried on" in graph.tools.tool.banner.text()


def test_buttons_say_what_they_do_and_keep_the_originals_keys(user, main):
    graph = user.graph("hoosfield_unmanured")
    assert graph.sources.files.headerItem().text(1) == "Values"
    press(graph, "Clear graph")
    assert not graph.canvas.graph.series
    keys(graph, "D")
    assert graph.canvas.graph.series
    keys(graph, "R")
    assert not graph.canvas.graph.series
    keys(graph, "Q")
    assert graph not in main.session.windows


def test_messages_name_boxes_and_not_the_keys_of_a_file(user, main, samples):
    site = rc.read_weather(samples / "weather/rothamsted.dat")
    rc.write_weather(replace(site, first_year=1852), samples / "weather/my_total_t_ha.csv")
    main.session.look()
    wizard = user.open("scenario/hoosfield_unmanured.toml")
    fill(wizard, {"IOM": ""})
    press(wizard, "Save")
    assert "IOM is missing" in wizard.banner.text() and "_" not in wizard.banner.text()
    fill(wizard, {"IOM": 2.7, "Weather": "my_total_t_ha"})
    press(wizard, "Save")
    assert "let the series repeat" in wizard.banner.text()
    assert re.findall(r"\w+_\w+", wizard.banner.text()) == ["my_total_t_ha"]
