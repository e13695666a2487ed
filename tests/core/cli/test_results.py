"""Ordinary commands that must give the right number, or say what is doubtful about it."""

import json
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rothc_core as rc
from rothc_core.workspace import stored_run
from rothc_core.workspace.folders import Workspace
from support import OPEN_PAN, RAIN, SAMPLES, TEMPERATURE, printed, scenario, weather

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


def test_input_that_is_known_is_not_rescaled_by_a_site_or_a_draw(rothc, table):
    assert rothc(*FIELD, "--planned", "barley_3t.dat", "--as-entered", "--carbon", 50)[0] == 0
    Path("s.csv").write_text("site,total_t_ha\na,40\nb,50\nc,60\n")
    plan, baseline = "ws/scenario/f planned.toml", ("--baseline", "ws/scenario/f baseline.toml")
    assert list(table("batch", plan, "s.csv", *baseline)["difference_t_ha"]) == printed("4.68 2.06 -0.55")
    band = table("uncertainty", plan, *baseline)
    assert band["difference_lower_t_ha"].iloc[-1] < 0 < band["difference_t_ha"].iloc[-1]
    assert "Starting carbon alone, from low to high: 4.68 to -0.55" in band.attrs["said"]
    assert "stays as entered" in band.attrs["said"]
    assert not rc.fao_scenarios(rc.read_scenario(plan))[0].start.scale_periods


def test_a_repeating_series_says_which_years_are_used():
    series = weather(
        first_year=1981, temperature_c=TEMPERATURE * 39, rain_mm=RAIN * 39, evaporation_mm=OPEN_PAN * 39
    )
    within = scenario(39, series, first_year=1981)
    assert not any(notice.warning for notice in rc.run(within).notices)
    beyond = replace(within, periods=[replace(within.periods[0], years=59, repeat_weather=True)])
    assert (
        "2020 has the weather of 1981, and so on until 2039 has that of 2000"
        in rc.run(beyond).notices[0].text
    )


def test_a_site_with_its_own_climate_keeps_the_scenarios_warming(table):
    found = table("batch", "warm.toml", "sites_own_climate.csv", "--baseline", "now.toml")
    assert list(found["difference_t_ha"]) == printed("-8.65 -8.65")
    assert "own climate stands for now.dat" in found.attrs["said"]


def test_a_sites_climate_follows_a_series_and_is_judged_against_the_baselines_weather():
    def series(temperature, rain):
        return weather(
            first_year=1852,
            temperature_c=[t + warming for warming in (1, 3) for t in temperature],
            rain_mm=[r * factor for factor in (1, 0.5) for r in rain],
            evaporation_mm=OPEN_PAN * 2,
        )

    own = {"temperature": [t + 4 for t in TEMPERATURE], "rain": [r * 0.8 for r in RAIN]}
    row = {f"{name}_{m + 1}": values[m] for name, values in own.items() for m in range(12)}
    pd.DataFrame([{"site": "A", **row}]).to_csv("s.csv", index=False)
    changing = scenario(2, series(TEMPERATURE, RAIN))
    found = rc.run_batch(changing, "s.csv", baseline=scenario(2))
    totals = [
        rc.run(each).yearly["total_t_ha"].iloc[-1]
        for each in (scenario(2, series(*own.values())), found.scenario_at(changing, 0))
    ]
    assert totals == pytest.approx([found.table["end_total_t_ha"][0]] * 2, abs=1e-9)


def test_sites_get_the_warnings_that_a_weather_file_gets(rothc):
    said = warnings(rothc("batch", UNMANURED, "sites_mm_per_day.csv")[2])
    file_said = warnings(rothc("weather", "weather_mm_per_day.csv")[2])
    assert [line.split('"')[1] for line in said] == ["rain in mm a day", "pet zero", "pet in mm a day"]
    assert said[2].endswith(file_said[0].removeprefix("Warning: ") + " (1 site(s) like this)")


@pytest.mark.parametrize(
    ("words", "doubt", "count"),
    [
        ((*FIELD, "--carbon", 50, "--manure", 35), "fresh weight", 1),
        ((*FIELD, "--carbon", 1.5, "--manure", 0.01), "Is it % C", 1),
        (("crop", "Spring barley", "--yield", 5.5, "--dry-matter", 0.85), "a fraction", 1),
        (("manure", "--fresh-weight", 35, "--dry-matter", 0.25, "--carbon", 0.34), "a fraction", 2),
        (("convert", "now.toml", "x.toml", "--clay", 0.23), "a fraction", 1),
        (("what-if", "now.toml", "--rain-factor", 10), "Give a factor", 1),
    ],
)
def test_every_command_passes_on_doubts_about_units(rothc, words, doubt, count):
    status, _, said = rothc(*words)
    assert status == 0
    assert all(doubt in line for line in warnings(said)[:count])
    assert len(warnings(said)) >= count


@pytest.mark.parametrize(("name", "words"), [("export_compost", "wrong result"), ("export_6083", "73,000")])
def test_an_export_that_the_official_code_would_get_wrong_is_warned_of(rothc, name, words):
    assert words in warnings(rothc("convert", f"{name}.toml", "x.dat")[2])[0]


def test_a_plot_of_a_stored_result_says_when_it_is_out_of_date(rothc, samples):
    made = rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml")
    stored = stored_run.store(Workspace(samples), rc.run(made))
    assert "out of date" not in "".join(rothc("plot", stored, "--out", "-")[1:])
    rc.write_weather(weather(rain_mm=[20] * 12), samples / "weather/rothamsted.dat")
    _, figure, said = rothc("plot", stored, "--out", "-")
    assert "(out of date)" in figure
    assert "out of date" in warnings(said)[0]


def test_stored_notices_keep_their_kinds_beside_the_fields_of_the_first_release(samples):
    result = rc.run(rc.write_scenario(scenario(2, weather(rain_mm=[2] * 12)), samples / "scenario/dry.toml"))
    path = stored_run.store(Workspace(samples), result)
    assert [(each, each.kind, each.topic) for each in stored_run.load(path).notices] == [
        (each, each.kind, each.topic) for each in result.notices
    ]
    about = json.loads((samples / "output/dry.run.json").read_text())
    assert list(about["notices"][0]) == ["text", "warning"]


def test_percent_modern_and_the_curve_are_stated(rothc):
    assert "taken as absolute" in rothc("evaluate", "now.toml", "measured_pmc.csv")[2]
    words = ("inverse", "--weather", "now.dat", "--management", "barley.dat", "--carbon", 40, "--year", 1975)
    usual, south = (
        rothc(*words, "--delta14c", 0, "--json", *more) for more in ((), ("--curve", "graven_south"))
    )
    assert "RothC-26.3's own" in usual[2]
    assert "south of 30" in south[2]
    direct = rc.inverse(
        rc.read_weather("now.dat"),
        rc.read_management("barley.dat"),
        total_t_ha=40,
        year=1975,
        delta14c_permil=0,
        options=rc.Options(radiocarbon_curve="graven_south"),
    )
    assert json.loads(south[1]) == direct.summary() != json.loads(usual[1])


def test_the_mark_on_estimated_pet_is_kept_or_its_loss_is_stated(rothc):
    assert (
        "does not record that its PET is an estimate" in rothc("weather", "hot_site.csv", "--csv", "m.csv")[2]
    )
    for estimated in (True, False):
        rc.write_rothamsted_input(scenario(2, weather(evaporation_estimated=estimated)), "x.dat")
        assert [each.evaporation_estimated for each in rc.read_scenario("x.dat").weathers()] == [
            estimated
        ] * 2


@pytest.mark.parametrize("labels", ["as they are", "unknown"])
@pytest.mark.parametrize(("name", "years"), [("opt_spin2.dat", 2), ("opt_spin3.dat", 3)])
def test_given_pools_in_rothamsteds_layout_of_2025(table, name, years, labels):
    lines = Path(name).read_text().splitlines()
    if labels == "unknown":
        lines[3], lines[6], lines[9] = "a b c d", "e f g h i", "j k l"
    Path(name).write_text("\n".join(lines))
    found, right = (table("run", each, "--csv", "-") for each in (name, "opt_spin_right.toml"))
    assert list(found["year"]) == list(range(2019, 2020 + years))
    assert list(found["total_t_ha"]) == pytest.approx(list(right["total_t_ha"][: years + 1]), abs=1e-6)
    assert found["total_t_ha"][0] == 62.7


def test_the_other_options_of_that_layout(rothc, table):
    text = Path("opt_spin2.dat").read_text()
    Path("x.dat").write_text(text.replace("1 1 1 2\n", "1 1 1 1\n").replace(" 0.5 9 1.5 49", ""))
    assert table("run", "x.dat", "--csv", "-")["total_t_ha"][0] == printed("29.15")
    Path("x.dat").write_text(text.replace("1 1 1 2\n", "1 1 2 2\n"))
    assert "opt_tstep is 2" in rothc("run", "x.dat")[2]


def test_a_fit_gives_the_one_factor_on_the_input_as_entered(rothc):
    Path("m.csv").write_text("year,soc\n2040,47\n2060,45\n")
    found = json.loads(rothc("fit", "now.toml", "m.csv", "--json", "--save", "fitted.toml")[1])
    used = rc.run(rc.read_scenario("fitted.toml")).details["plant_input_t_ha"][1:13].sum()
    assert found["entered_input_factor"] == pytest.approx(used / 1.6)
    assert found["input_factor"] < 1 < found["entered_input_factor"]


@pytest.mark.parametrize(
    ("text", "flags", "file"),
    [
        ("year,soc\n2040,47\n2060,45\n", (), "m.csv"),
        ("year,soc\n2040,47\n2050,77\n2060,45\n", ("--missing", 77), "fitted.csv"),
        ("year,soc\n2040,4.7\n2060,4.5\n", ("--unit", "total_t_ha=kg/m2"), "fitted.csv"),
        ("year,a,b\n2040,1,47\n2060,2,45\n", ("--column", "b=total_t_ha"), "fitted.csv"),
    ],
)
def test_a_calibrated_scenario_has_the_measurements_as_they_were_read(rothc, text, flags, file):
    Path("m.csv").write_text(text)
    assert rothc("calibrate", "now.toml", "m.csv", *flags, "--save", "fitted.toml")[0] == 0
    measured = rc.read_scenario("fitted.toml").measured
    found = {point.year: point.total_t_ha for point in rc.read_measurements(measured).of("total_t_ha")}
    assert (measured.name, found) == (file, pytest.approx({2040: 47, 2060: 45}))
