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
