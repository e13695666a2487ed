"""Ordinary commands that must give the right number, or say what is doubtful about it."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rothc_core as rc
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
