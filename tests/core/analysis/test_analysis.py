"""Statistics, calibration, comparisons, uncertainty and the farm calculators."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import rothc_core as rc
from rothc_core.analysis import changes, farm
from rothc_core.analysis.graph import Graph, Series
from rothc_core.analysis.statistics import goodness_of_fit
from rothc_core.inputs.crops import Allometry, Crop
from rothc_core.inputs.library import Library
from support import BARLEY, FALLOW, december, management, printed, sample, scenario, weather


def test_statistics_check_values():
    found = goodness_of_fit([31, 31, 36, 35], [30, 32, 35, 33])
    assert [found.bias, found.rmse, found.rmse_percent, found.efficiency, found.r2**0.5] == printed(
        "0.75 1.32288 4.0704 0.46154 0.88285"
    )


def test_statistics_that_the_data_cannot_support():
    assert goodness_of_fit([31], [30]).texts("t")["EF"] == "not available"
    assert goodness_of_fit([31, 32, 33], [30, 30, 30]).r2 is None
    assert goodness_of_fit([], []).rmse is None


def test_points_pair_by_month_and_those_outside_are_listed():
    points = [rc.Measurement(year=1852, month=1, total_t_ha=33), rc.Measurement(year=1700, total_t_ha=30)]
    found = rc.evaluate(rc.run(scenario()), rc.Measurements(points=points))
    assert found.statistics.bias == pytest.approx(0.1140 + 4.4455 + 0.6651 + 25.8551 + 2.7 - 33, abs=2e-4)
    assert "1700-12" in found.notices[0].text


def synthetic(truth, years, random=None, carbon_sd=1.0, delta_sd=None, errors=False):
    points = []
    for year in years:
        state, noise = december(truth, year), random.normal(size=2) if random else (0, 0)
        values = {
            "total_t_ha": state["total_t_ha"] + carbon_sd * noise[0],
            "total_error_t_ha": carbon_sd if errors else None,
        }
        if delta_sd:
            values |= {
                "delta14c_permil": state["delta14c_permil"] + delta_sd * noise[1],
                "delta14c_error_permil": delta_sd if errors else None,
            }
        points.append(rc.Measurement(year=year, **values))
    return rc.Measurements(points=points)


def truth_of(factor=1.5, iom=2.7, start_factor=1.0):
    start = rc.Equilibrium(weather=weather(), management=management().scaled(start_factor), iom_t_ha=iom)
    return rc.run(scenario(60, later=management(BARLEY).scaled(factor), start=start, first_year=1940))


GUESS = scenario(60, first_year=1940)
YEARS = range(1940, 2000, 7)


def test_known_inputs_are_recovered():
    truth = truth_of(1.5, 5, 1.2)
    found = rc.fit(GUESS, synthetic(truth, YEARS, delta_sd=5), start=True, iom=True)
    assert [each.value for each in found.estimates] == pytest.approx(
        [1.5, truth.monthly["total_t_ha"][0], 5], rel=1e-5
    )
    assert found.after[0].statistics.rmse < 1e-4 < found.before[0].statistics.rmse


def test_chosen_periods_get_their_own_factors():
    base = replace(GUESS, periods=GUESS.periods[0].split(30))
    truth = rc.run(
        replace(
            base, periods=[replace(p, plant_factor=f) for p, f in zip(base.periods, (0.5, 2), strict=True)]
        )
    )
    found = rc.fit(base, synthetic(truth, YEARS), plant_input=[[1], [2]])
    assert [found["input_factor_1"].value, found["input_factor_2"].value] == pytest.approx([0.5, 2], rel=1e-5)


@pytest.mark.parametrize(
    ("delta_sd", "errors", "trials"), [(None, False, 200), (6, True, 120), (6, False, 120)]
)
def test_intervals_cover_the_truth_as_often_as_they_claim(delta_sd, errors, trials):
    truth, random, hits = truth_of(1.5, 5), np.random.default_rng(7), []
    base = GUESS if delta_sd else replace(GUESS, start=replace(GUESS.start, iom_t_ha=5))
    for _ in range(trials):
        found = rc.fit(
            base, synthetic(truth, YEARS, random, 1.0, delta_sd, errors), start=True, iom=bool(delta_sd)
        )
        known = (1.5, truth.monthly["total_t_ha"][0], 5)
        hits.append(
            [
                e.interval[0] <= value <= e.interval[1]
                for e, value in zip(found.estimates, known, strict=False)
            ]
        )
    assert list(np.mean(hits, axis=0)) == pytest.approx(
        [0.95] * len(hits[0]), abs=2.5 * np.sqrt(0.95 * 0.05 / trials)
    )


def test_the_fit_stays_physical_and_says_so():
    found = rc.fit(
        GUESS, rc.Measurements(points=[rc.Measurement(year=year, total_t_ha=4) for year in (1950, 1960)])
    )
    assert found["input_factor"].value == 0
    assert "physical limit" in found.notices[0].text


def test_unknowns_that_the_data_cannot_separate():
    one_day = rc.Measurements(points=[rc.Measurement(year=1970, total_t_ha=total) for total in (35, 36, 37)])
    found = rc.fit(GUESS, one_day, start=True)
    assert "cannot separate" in found.notices[0].text
    assert found["input_factor"].standard_error is None
    with pytest.raises(rc.InputError, match="radiocarbon"):
        rc.fit(GUESS, one_day, iom=True)
    with pytest.raises(rc.InputError, match="say nothing about"):
        rc.fit(scenario(60, later=FALLOW, first_year=1940), one_day)


@pytest.mark.parametrize("scale", [True, False])
def test_a_measured_start(scale):
    start = rc.Equilibrium(weather=weather(), management=management(), total_t_ha=50, scale_periods=scale)
    made = scenario(later=management(), start=start)
    result = rc.run(made)
    assert result.monthly["total_t_ha"][0] == pytest.approx(50)
    assert (abs(result.change_t_ha_yr) < 1e-9) == scale
    assert "measured 50" in result.start_method
    np.testing.assert_allclose(
        rc.run(changes.with_start_factor_fixed(made)).monthly, result.monthly, atol=1e-9
    )


def test_what_if_equals_the_scenario_written_out_by_hand():
    change = rc.Change(plant_factor=1.5, extra_fym_t_ha=2, temperature_offset_c=2, rain_factor=0.8)
    site = weather(
        temperature_c=[t + 2 for t in weather().temperature_c], rain_mm=[0.8 * r for r in weather().rain_mm]
    )
    land = management([1.5 * plant for plant in BARLEY], fym_t_ha=[0, 2, *[0] * 10])
    by_hand = scenario(periods=[*scenario(4).periods, rc.Period(years=6, weather=site, management=land)])
    np.testing.assert_allclose(
        rc.run(rc.what_if(scenario(), change, 1856)).monthly, rc.run(by_hand).monthly, atol=1e-10
    )


def test_difference_from_a_baseline():
    found = rc.compare(rc.run(sample("hoosfield_fym_annual")), rc.run(sample("hoosfield_unmanured")))
    gain = 90.593 - 29.199
    assert list(found.table.iloc[-1][-3:]) == pytest.approx([gain, gain / 149, gain * 44 / 12], rel=2e-5)


def test_fao_scenarios_run_twenty_years_on():
    usual, *more = map(rc.run, rc.fao_scenarios(scenario()))
    found = [rc.compare(each, usual) for each in more]
    gains = [each.table["difference_t_ha"].iloc[-1] for each in found]
    assert (usual.scenario.last_year, found[0].since_year) == (1881, 1861)
    assert gains == pytest.approx([gains[0], 2 * gains[0], 4 * gains[0]])
    from_nothing = scenario(20, start=rc.Pools(dpm_t_ha=0, rpm_t_ha=0, bio_t_ha=0, hum_t_ha=0, iom_t_ha=0))
    assert gains[0] == pytest.approx(0.05 * rc.run(from_nothing).monthly["total_t_ha"].iloc[-1])
    assert rc.fao_scenarios(scenario(100), 1860)[0].last_year == 1879


def test_identical_scenarios_differ_by_exactly_zero_and_a_seed_repeats():
    found = rc.uncertainty(scenario(), rc.Ranges(runs=100), scenario())
    assert not found.difference[["value", "lower", "upper"]].any(axis=None)
    assert found.total.equals(rc.uncertainty(scenario(), rc.Ranges(runs=100)).total)
    assert not found.total.equals(rc.uncertainty(scenario(), rc.Ranges(runs=100, seed=2)).total)
    assert "input uncertainty only" in str(found.notices)


def test_the_band_has_the_width_of_a_uniform_range():
    found = rc.uncertainty(scenario(), rc.Ranges(runs=4000))
    assert list(found.total.iloc[0][2:]) == pytest.approx(
        [33.8632, 33.8632 * 0.81, 33.8632 * 1.19], rel=0.005
    )
    assert found.sensitivity["input"].iloc[[0, -1]].tolist() == ["Starting carbon", "Manure"]
    ends = found.sensitivity.set_index("input").loc["Plant input"]
    assert ends["high"] == pytest.approx(
        rc.run(scenario(later=management(BARLEY).scaled(1.1))).monthly["total_t_ha"].iloc[-1]
    )


def test_the_band_covers_fields_drawn_from_the_same_ranges():
    random, band = np.random.default_rng(3), rc.uncertainty(scenario(20), rc.Ranges(runs=4000)).total.iloc[-1]
    inside = []
    for carbon, clay, plant, rain, pan, warmth in random.uniform(-1, 1, (300, 6)) * [
        0.2,
        0.1,
        0.1,
        0.05,
        0.1,
        0.5,
    ]:
        usual = weather()
        site = weather(
            soil=rc.Soil(23.4 * (1 + clay), 23),
            rain_mm=np.array(usual.rain_mm) * (1 + rain),
            evaporation_mm=np.array(usual.evaporation_mm) * (1 + pan),
            temperature_c=np.array(usual.temperature_c) + warmth,
        )
        start = rc.Equilibrium(
            weather=site,
            management=management(),
            total_t_ha=33.8632 * (1 + carbon),
            iom_t_ha=2.7 * (1 + carbon),
            scale_periods=False,
        )
        total = (
            rc.run(scenario(20, site, management(BARLEY).scaled(1 + plant), start))
            .monthly["total_t_ha"]
            .iloc[-1]
        )
        inside.append(band["lower"] <= total <= band["upper"])
    assert np.mean(inside) == pytest.approx(0.95, abs=0.03)


def test_farm_calculators():
    assert rc.manure_carbon(35, 25, 34) == pytest.approx(2.975)
    assert [rc.carbon_stock(1, 1.3, 23), rc.carbon_stock(1, 1.3, 23, 10)] == pytest.approx([29.9, 26.91])
    # 8 t of wheat at 85 % dry matter is 3.06 t C: 3.74 in residues, of which 1.683 is straw, and 2.2667 in
    # roots.
    assert rc.crop_carbon("Winter wheat", 8, 85) == pytest.approx((3.74 + 1.58667, 0.68), abs=1e-5)
    assert rc.crop_carbon("Winter wheat", 8, 85, straw_removed=True)[0] == pytest.approx(
        3.74 - 1.683 + 1.58667, abs=1e-5
    )
    assert len(farm.CROPS) == 14
    assert farm.spread(1.6, farm.growing_months(4, 7), rising=True) == pytest.approx(BARLEY)
    assert farm.growing_months(11, 2) == [10, 11, 0, 1]


def test_a_field_is_steady_until_the_plan_changes_it():
    plan = changes.Plan(years=7, fym_t_ha=3, fym_every_years=3)
    baseline, planned, _ = changes.field_scenarios(
        "Top field", weather(), management(BARLEY), plan, total_t_ha=45, year=2025
    )
    assert list(rc.run(baseline).yearly["total_t_ha"]) == pytest.approx([45] * 8)
    assert [sum(land.fym_t_ha) for _, _, land in planned.calendar()] == [3, 0, 0, 3, 0, 0, 3]


def test_exported_data_is_what_is_plotted():
    points = [rc.Measurement(year=1852, total_t_ha=total, total_error_t_ha=1) for total in (30, 31)]
    table = Graph(
        [Series.of_result(rc.run(scenario(1)), measured=rc.Measurements(points=points), run="A")]
    ).table()
    assert list(table) == [
        "Year",
        "Month",
        *(f"A: Total carbon, {kind} (t C/ha)" for kind in ("modelled", "measured", "error of measured")),
    ]
    np.testing.assert_allclose(
        table,
        [[1851, 12, 33.8632, np.nan, np.nan], [1852, 12, 33.6472, 30, 1], [1852, 12, np.nan, 31, 1]],
        atol=1e-4,
    )


def test_a_projection_past_a_series_uses_its_recent_means():
    usual = weather()
    warming = [t + year / 10 for year in range(30) for t in usual.temperature_c]
    series = weather(
        first_year=1991,
        temperature_c=warming,
        rain_mm=usual.rain_mm * 30,
        evaporation_mm=usual.evaporation_mm * 30,
    )
    projected = rc.fao_scenarios(scenario(25, series, first_year=1991))[0]
    assert [period.years for period in projected.periods] == [30, 15]
    assert projected.periods[1].weather.temperature_c[0] == pytest.approx(3.4 + 1.95)
    assert "means of 2001-2020" in str(rc.run(projected).notices)


def test_other_management_in_a_plan_is_scaled_openly():
    plan = changes.Plan(management=management([0.25] * 12))
    _, planned, notices = changes.field_scenarios(
        "F", weather(), management(), plan, total_t_ha=33.8, year=2025
    )
    assert sum(planned.periods[0].rotation[0].plant_t_ha) == pytest.approx(3 * 1.692 / 1.696, abs=2e-3)
    assert "The plan has 2.99 against the baseline's 1.69" in str(notices)
    plan = replace(plan, scale_management=False)
    planned = changes.field_scenarios("F", weather(), management(), plan, total_t_ha=60, year=2025)[1]
    assert sum(planned.periods[0].rotation[0].plant_t_ha) == 3


def test_a_fit_under_another_model_leaves_iom_for_rothc():
    base = sample("hoosfield_unmanured").with_model("ctool")
    assert rc.fit(base, rc.read_measurements(base.measured), start=True).result.scenario.start.iom_t_ha == 2.7


def test_estimated_evaporation_is_mentioned_and_has_a_wider_range():
    found = rc.uncertainty(scenario(site=weather(evaporation_estimated=True)), rc.Ranges(runs=20))
    assert all(words in str(found.notices) for words in ("estimated from temperature", "evaporation ±25 %"))


@pytest.mark.parametrize(("crop", "subsoil_t_ha"), [("spring barley", 0), ("fallow", 0), ("fallow", 0.6)])
def test_a_diarys_subsoil_roots_are_used_as_given(crop, subsoil_t_ha):
    entry = rc.Entry(year=2001, crop=crop, plant_t_ha=2, subsoil_plant_t_ha=subsoil_t_ha)
    (year,) = rc.history_carbon(rc.History(entries=[entry]))[""].years
    assert (sum(year.plant_t_ha), sum(year.subsoil_plant_t_ha)) == pytest.approx((2, subsoil_t_ha))


@pytest.mark.parametrize(("wheats", "is_warned"), [(None, True), (0.3, False)])
def test_subsoil_roots_that_the_next_sowing_leaves_unused_are_warned_of(wheats, is_warned):
    entries = [
        rc.Entry(year=2001, crop="spring barley", plant_t_ha=2, subsoil_plant_t_ha=0.6),
        rc.Entry(year=2002, crop="winter wheat", plant_t_ha=2, subsoil_plant_t_ha=wheats),
    ]
    series = rc.history_carbon(rc.History(entries=entries))[""]
    assert (series.years[0].subsoil_plant_t_ha is None) == is_warned
    assert ("subsoil roots of 2001 are not used" in str(series.notices)) == is_warned


def test_a_crop_with_all_its_roots_in_the_topsoil_gives_the_subsoil_none():
    shallow = Crop("Lettuce", 4, 7, Allometry(0.7, 0, 0.1, topsoil_share=1))
    entry = rc.Entry(year=2001, crop="lettuce", yield_t_ha=2, dry_matter_percent=100)
    (year,) = rc.history_carbon(rc.History(entries=[entry], library=Library([shallow])))[""].years
    assert year.subsoil_plant_t_ha == (0,) * 12


def test_layers_in_metres_that_are_too_thin_to_follow_are_refused(tmp_path):
    path = tmp_path / "cores.csv"
    path.write_text("year,top,bottom,SOC (t C/ha)\n2000,0,0.1,10\n2000,0.1,0.25,10\n2000,0.25,0.3,5\n")
    with pytest.raises(rc.InputError, match=r"0\.25-0\.3 cm .* metres"):
        rc.read_measurements(path)


def test_a_flow_measured_at_the_start_is_left_out():
    table = pd.DataFrame({"year": [2000, 2001, 2002], "month": 12, "grain_t_ha_yr": [np.nan, 3.0, 4.0]})
    points = [rc.Measurement(year=year, grain_t_ha_yr=2) for year in (2000, 2001, 2002)]
    found = rc.evaluate(table, rc.Measurements(points=points), "grain_t_ha_yr")
    assert (found.statistics.n, found.statistics.bias) == (2, 1.5)
    assert "2000-12" in found.notices[0].text
