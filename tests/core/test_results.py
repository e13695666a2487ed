"""Ordinary commands that must give the right number, or say what is doubtful about it."""

import pandas as pd
import pytest

from support import SAMPLES, printed

UNMANURED = SAMPLES / "scenario/hoosfield_unmanured.toml"
FIELD = ("quick-start", "ws", "f", "--weather", "now.dat", "--management", "barley.dat", "--year", 2025)


@pytest.fixture(autouse=True)
def among_the_inputs(case):
    case("results")


def warnings(text):
    return [line for line in text.splitlines() if line.startswith("Warning: ")]


def test_thornthwaite_in_hot_months(table):
    found = table("weather", "hot_site.csv")["pet_mm"]
    assert list(found) == pytest.approx(list(pd.read_csv("hot_site_right.csv")["pet_mm"]), abs=0.051)
    assert found.sum() == printed("1842")
