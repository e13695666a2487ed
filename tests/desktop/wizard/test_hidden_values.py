"""Nothing that changes a result is lost between periods, or out of sight."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QCheckBox

import rothc_core as rc
from driver import fill, keys, on_show, plain, press, words
from support import sample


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


ADJUSTED = {
    "plant_factor": 0.8,
    "manure_factor": 0.5,
    "extra_fym_t_ha": 1.0,
    "extra_fym_month": 5,
    "temperature_offset_c": 1.5,
    "rain_factor": 0.9,
}


def opened(user, samples, made):
    rc.write_scenario(made, samples / "scenario/mine.toml")
    user.main.session.look()
    return user.open("scenario/mine.toml")


def adjusted(years, **changes):
    made = sample("hoosfield_unmanured")
    return replace(made, overrides=(), periods=[replace(made.periods[0], years=years, **ADJUSTED, **changes)])


def ticks(wizard):
    return [box.isChecked() for box in on_show(wizard, QCheckBox) if plain(box.text()).startswith("Same")]


def saved_totals(wizard):
    press(wizard, "Save")
    return list(rc.run(rc.read_scenario(wizard.path)).monthly["total_t_ha"])


def totals(made):
    return pytest.approx(list(rc.run(made).monthly["total_t_ha"]))


@pytest.mark.parametrize("route", ["Add another", "Next", "Save and Continue", "Insert before"])
def test_a_new_period_inherits_every_adjustment(user, main, samples, route):
    wizard = opened(user, samples, adjusted(10))
    keys(wizard, "3" if route in ("Add another", "Insert before") else "2")
    press(wizard, route)
    fill(wizard, {"Number of years": 5})
    assert route == "Insert before" or ticks(wizard) == [True] * 3
    assert saved_totals(wizard) == totals(adjusted(15))


def test_a_new_period_carries_on_a_rotation_and_a_repeated_series(user, main, samples):
    rotation = [
        rc.read_management(samples / f"landman/{name}.dat")
        for name in ("barley_fym_february", "grass", "bare_fallow")
    ]
    site = rc.read_weather(samples / "weather/rothamsted.dat")
    changes = {"management": rotation, "weather": replace(site, first_year=1852), "repeat_weather": True}
    wizard = opened(user, samples, adjusted(4, **changes))
    keys(wizard, "3")
    press(wizard, "Add another")
    fill(wizard, {"Number of years": 5})
    assert ticks(wizard) == [True] * 3
    assert saved_totals(wizard) == totals(adjusted(9, **changes))


def test_same_is_ticked_only_while_the_adjustments_are_the_same(user, main, samples):
    wizard = opened(user, samples, adjusted(10))
    keys(wizard, "3")
    press(wizard, "Add another")
    fill(wizard, {"Number of years": 5, "Plant input factor": 1, "Warming": 0})
    assert ticks(wizard) == [False, False, True]
    press(wizard, "Same land management?")
    press(wizard, "Same site as before?")
    assert saved_totals(wizard) == totals(adjusted(15))


def test_the_first_period_inherits_from_the_equilibrium_and_follows_it(user, main, samples):
    made = sample("hoosfield_unmanured")
    wizard = opened(
        user, samples, replace(made, start=replace(made.start, **ADJUSTED), periods=(), overrides=())
    )
    press(wizard, "Save and Continue")
    fill(wizard, {"Number of years": 30})
    keys(wizard, "1")
    fill(wizard, {"Plant input factor": 0.6})
    found = saved_totals(wizard)
    assert found[-1] == pytest.approx(found[0], abs=1e-8)  # an equilibrium, carried on


def test_another_kind_of_start_keeps_the_adjustments(user, main, samples):
    made = adjusted(10, repeat_weather=True)
    wizard = opened(user, samples, replace(made, start=sample("short_term_example").start))
    press(wizard, "Equilibrium")
    found = saved_totals(wizard)
    assert found[-1] == pytest.approx(found[0], abs=1e-8)
    keys(wizard, "3")
    press(wizard, "Remove")
    keys(wizard, "1")
    press(wizard, "Short term")
    assert ADJUSTED.items() <= wizard.state["outline"]["period"][0].items()


def measured_start(samples):
    """Entered at twice the guide's input, so that its equilibrium of 33.8632 t C/ha takes × 0.5."""
    made = sample("hoosfield_unmanured")
    start = replace(made.start, management=made.start.rotation[0].scaled(2), total_t_ha=33.8632)
    truth = rc.run(replace(made, periods=[replace(made.periods[0], plant_factor=0.7)])).yearly.iloc[20::40]
    points = [rc.Measurement(year=int(row.year), total_t_ha=row.total_t_ha) for row in truth.itertuples()]
    rc.write_measurements(rc.Measurements(points=points), samples / "measured/mine.csv")
    return replace(made, start=start, measured=None)


def test_every_summary_of_a_fit_gives_the_one_whole_factor(user, main, samples):
    opened(user, samples, measured_start(samples)).close()
    graph = user.graph("mine")
    press(graph, "Calibrate")
    press(graph, "Fit")
    assert "Plant input factor: 0.7 ×" in words(graph)
    user.will("Save")
    press(graph, "Keep as a scenario")
    both = "× 0.5 at equilibrium, × 0.7 in 1852-2000"
    main.select(samples / "scenario/mine fitted.toml")
    assert both in words(main)
    assert main.preview.timeline.factors == {-1: "× 0.5", 0: "× 0.7"}
    wizard = user.open("scenario/mine fitted.toml")
    keys(wizard, "2")
    assert "Plant input of this period, in all: × 0.7." in words(wizard)
    keys(wizard, "3")
    assert list(wizard.review_page.table.frame.iloc[0][["Plant input", "Notes"]]) == ["× 0.7", "Barley"]
    assert wizard.review_page.timeline.factors == {-1: "× 0.5", 0: "× 0.7"}
    press(wizard, "Save and Run")
    dialog = user.window("ForwardDialog")
    assert both in dialog.notices.text()
    assert (dialog.table.frame.iat[0, 1], dialog.table.isColumnHidden(1)) == ("× 0.7", False)


def test_scaling_the_periods_is_a_choice_that_shows_its_effect(user, main, samples):
    wizard = opened(user, samples, measured_start(samples))
    assert "at equilibrium, × 0.5; in the periods, × 0.5." in words(wizard)
    press(wizard, "Use it as entered (it was measured, or is known)")
    assert "at equilibrium, × 0.5; in the periods, as entered." in words(wizard)
    for kind in ("Short term", "One measured total"):
        press(wizard, kind)
    assert saved_totals(wizard)[-1] == pytest.approx(29.199, abs=1e-3)  # the guide's example


def test_a_start_that_takes_the_scaling_away_says_so(user, main, samples):
    wizard = opened(user, samples, measured_start(samples))
    fill(wizard, {"Find the pools by": "Pedotransfer"})
    assert "no longer scaled to the measured total. It is now as entered" in wizard.banner.text()


def test_the_review_names_advanced_options_and_adjustments(user, main, samples):
    wizard = opened(user, samples, adjusted(10).with_model("ctool"))
    keys(wizard, "3")
    assert "Advanced. Model: C-TOOL." in words(wizard)
    assert "Month of extra manure: May; Warming: 1.5 °C" in wizard.review_page.table.frame["Notes"][0]


def test_an_error_of_zero_leaves_the_other_points_weighted(user, main, samples):
    """The guide's own values are close, a wild one is loose, and another wild one has an error of 0."""
    rows = [
        "year,total_t_ha,total_error_t_ha",
        "1882,32.133,0.01",
        "1946,60,20",
        "1975,60,0",
        "2000,29.199,0.01",
    ]
    (samples / "measured/hoosfield_unmanured.csv").write_text("\n".join(rows))
    graph = user.graph("hoosfield_unmanured")
    press(graph, "Calibrate")
    press(graph, "Fit")
    assert graph.tools.tool.found["input_factor"].value == pytest.approx(1, abs=0.01)
    assert "1975-12. Each such point is weighted as if" in graph.tools.tool.banner.text()
    assert "± 20 t C/ha" in graph.tools.tool.banner.text()
