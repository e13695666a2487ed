"""Measurements follow a scenario to a new name."""

import shutil

import pytest

import rothc_core as rc
from driver import control, fill, keys, menu, press
from rothc_core.workspace.stored_run import measurements_of

SCENARIO = "scenario/short_term_example.toml"


@pytest.fixture
def namesake(main, samples):
    """Points that the scenario has by name alone."""
    path = samples / "measured/short_term_example.csv"
    path.write_text("year,total_t_ha\n1852,33.5\n1853,33.1\n")
    main.session.look()
    return path


def values(path):
    measured = measurements_of(rc.read_scenario(path))[0]
    return measured and [point.total_t_ha for point in measured.points]


def test_the_review_shows_them_and_they_follow_a_new_output_name(user, namesake):
    wizard = user.open(SCENARIO)
    keys(wizard, "3")
    assert control(wizard, "Measurements").currentText() == namesake.name
    assert not wizard.modified
    for name in ("second", "third"):
        keys(wizard, "1")
        fill(wizard, {"Output name": name})
        press(wizard, "Save")
        assert (wizard.path.stem, values(wizard.path), wizard.modified) == (name, [33.5, 33.1], False)


def test_none_is_honoured_for_a_copy_and_explained_for_the_original(user, namesake):
    wizard = user.open(SCENARIO)
    keys(wizard, "3")
    fill(wizard, {"Measurements": "None"})
    assert control(wizard, "Measurements").currentText() == namesake.name
    assert "has this scenario's name" in wizard.banner.text()
    keys(wizard, "1")
    fill(wizard, {"Output name": "bare"})
    press(wizard, "Save")
    assert (control(wizard, "Measurements").currentText(), values(wizard.path)) == ("None", None)


@pytest.mark.parametrize("suffix", [".toml", ".dat"])
def test_they_follow_a_duplicate(user, main, samples, namesake, suffix):
    path = (samples / SCENARIO).with_suffix(suffix)
    if suffix == ".dat":
        rc.write_rothamsted_input(rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml"), path)
        main.session.look()
    main.select(path)
    user.will(({"Name": "twin"}, "Save"))
    menu(main, "Duplicate")
    assert values(samples / f"scenario/twin{suffix}") == [33.5, 33.1]


@pytest.mark.parametrize("tool", ["What if", "Calibrate"])
def test_they_follow_what_a_tool_keeps(user, samples, namesake, tool):
    graph = user.graph("short_term")
    press(graph, tool)
    if tool == "Calibrate":
        press(graph, "Fit")
    else:
        graph.tools.tool.sliders["plant_factor"].setValue(10)
    user.will(({"Name": "kept"}, "Save"))
    press(graph, "Keep as a scenario")
    assert values(samples / "scenario/kept.toml") == [33.5, 33.1]


def test_points_chosen_in_the_graph_follow_and_the_wizard_can_change_them(user, main, samples, namesake):
    shutil.move(namesake, namesake.with_name("lab.csv"))
    graph = user.graph("short_term")
    press(graph, "Measurements")
    fill(graph, {"File of measurements": "lab.csv"})
    wizard = user.open(SCENARIO)
    fill(wizard, {"Output name": "second"})
    press(wizard, "Save")
    assert values(wizard.path) == [33.5, 33.1]
    wizard = user.open(SCENARIO)
    keys(wizard, "3")
    assert control(wizard, "Measurements").currentText() == "lab.csv"
    fill(wizard, {"Measurements": "hoosfield_unmanured"})
    press(wizard, "Save")
    assert len(graph.canvas.graph.series[0].points.value) == 8
