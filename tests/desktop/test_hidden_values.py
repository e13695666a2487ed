"""Nothing that changes a result is lost between periods, or out of sight."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QCheckBox

import rothc_core as rc
from driver import fill, keys, on_show, plain, press, words
from support import sample

UNMANURED = "scenario/hoosfield_unmanured.toml"


@pytest.mark.parametrize(
    ("call", "heading", "values", "shown"),
    [
        (("run",), "Advanced", {"Model": "C-TOOL"}, "Model: C-TOOL"),
        (("inverse", False), "Advanced", {"HUM rate constant": 0.03}, "HUM rate constant (per year): 0.03"),
        (("new", "weather"), "More about the site", {"Silt": 40}, "Silt (%): 40"),
        (("new", "scenario"), "Adjust inputs and climate", {"Warming": 2}, "Warming (°C): 2"),
    ],
)
def test_a_folded_section_shows_what_is_changed_in_it(user, main, call, heading, values, shown):
    main.session.request(*call)
    window = main.session.windows[-1]
    before = set(words(window).splitlines())
    press(window, heading)
    fill(window, values)
    assert shown not in words(window)
    press(window, heading)
    assert set(words(window).splitlines()) - before == {shown}


def test_ranges_that_fold_themselves_away_still_show(user, main):
    graph = user.graph("short_term")
    press(graph, "Uncertainty")
    fill(graph, {"Clay": 33})
    press(graph, "Find the band")
    assert "Clay (± %): 33" in words(graph).splitlines()
