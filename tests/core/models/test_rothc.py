"""RothC against the figures printed in its guide and by the original program."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import plain_rothc
import rothc_core as rc
from rothc_core.models.rothc import equations, moisture
from support import (
    BARLEY,
    FALLOW,
    OPEN_PAN,
    PATTERN,
    RAIN,
    REFERENCE,
    TEMPERATURE,
    december,
    management,
    needs_reference,
    pools,
    printed,
    reference_files,
    sample,
    scenario,
    weather,
)


def test_rate_factors():
    expected = ".3561 .3723 .5068 .7451 1.2454 1.7094 2.0755 2.0755 1.6423 1.1277 .6092 .4594"
    assert list(equations.temperature_factor(np.array(TEMPERATURE))) == printed(expected)
    assert list(equations.temperature_factor(np.array([-5.01, -18.27]))) == [0, 0]
    assert equations.temperature_factor(-5) > 0
    assert moisture.maximum_deficit(23.4, 23) == printed("-44.94")
    assert equations.co2_ratio(23.4) == printed("3.51")


@pytest.mark.parametrize(
    ("covered", "expected"),
    [
        (True, "0.00 0.00 0.00 0.00 -10.25 -27.50 -44.94 -44.94 -38.69 -8.19 0.00 0.00"),
        (False, "0.00 0.00 0.00 0.00 -10.25 -24.99 -24.99 -24.99 -18.74 0.00 0.00 0.00"),
    ],
)
def test_moisture_deficit(covered, expected):
    result = rc.run(scenario(1, later=management(covered=[covered] * 12)))
    assert list(result.details["deficit_mm"][1:]) == printed(expected)


def test_hoosfield_equilibrium_and_first_month():
    result = rc.run(sample("hoosfield_unmanured"))
    start, ages = result.monthly.iloc[0], result.details.iloc[0]
    assert (start["year"], start["month"]) == (1851, 12)
    assert [*pools(start), start["total_t_ha"]] == printed("0.1533 4.4852 0.6671 25.8576 33.8632")
    ages = [ages[f"{pool}_age_years"] for pool in ("dpm", "rpm", "bio", "hum")]
    assert [*ages, start["age_years"]] == printed("0.10 6.70 21.61 116.88 764.37")
    deltas = [*(1000 * np.exp(-np.array(ages) / 8035) - 1000), start["delta14c_permil"]]
    assert deltas == printed("-0.01 -0.83 -2.69 -14.44 -90.75")
    assert pools(result.monthly.iloc[1]) == printed("0.1140 4.4455 0.6651 25.8551")
    assert [december(result, year)["age_years"] for year in (1950, 1970)] == printed("987.8 69.6")


@pytest.mark.parametrize(
    ("plot", "total"), [("unmanured", "29.199"), ("fym_annual", "90.593"), ("fym_1852_1871", "32.609")]
)
def test_hoosfield_in_2000(plot, total):
    result = rc.run(sample(f"hoosfield_{plot}"))
    assert december(result, 2000)["total_t_ha"] == printed(total)
    assert result.notices == ()


def test_bare_fallow_as_printed_by_the_original():
    start = rc.Equilibrium(
        weather=weather(), management=management([0, 0, 0, 0.1, 0.22, 0.33, 0.98, *[0] * 5]), iom_t_ha=3.8
    )
    result = rc.run(scenario(120, start=start, later=FALLOW, first_year=1860))
    first = december(result, 1859)
    assert [*pools(first), first["total_t_ha"], first["age_years"]] == printed(
        "0.0530 3.9489 0.5971 22.3709 30.7699 1144.95"
    )
    columns = ["total_t_ha", "co2_t_ha", "delta14c_permil"]
    assert list(december(result, 1860)[columns]) == printed("29.3251 1.4448 -139.26")
    assert december(result, 1900)["total_t_ha"] == printed("15.1631")
    assert list(december(result, 1979)[columns]) == printed("6.6977 24.0722 -577.95")


@needs_reference
def test_dry_site_as_printed_by_the_original():
    dry = rc.read_scenario(REFERENCE / "original/scenario/Eql.SET")
    result = rc.run(dry)
    assert pools(december(result, 1939)) == printed("0.2840 4.8085 0.4317 16.4263")
    assert [*pools(december(result, 1940)), december(result, 1940)["co2_t_ha"]] == printed(
        "0.0000 3.6651 0.3798 16.3510 1.5545"
    )
    assert december(rc.run(replace(dry, options=rc.Options())), 1939)["hum_t_ha"] == printed("18.5543")
    assert any("turn of the year" in notice.text for notice in result.notices)
    assert any(notice.warning and "-365.92" in notice.text for notice in result.notices)


@pytest.mark.parametrize(
    "expected", reference_files("fortran/*.expected.csv"), ids=lambda path: path and path.stem
)
def test_against_the_official_fortran(expected):
    name = expected.name.removesuffix(".expected.csv")
    ours = rc.run(
        sample(name) if name.startswith("hoosfield") else rc.read_scenario(expected.with_name(f"{name}.dat"))
    ).yearly
    theirs = pd.read_csv(expected)
    assert list(ours["year"][1:]) == list(theirs["year"][1:])
    for pool in ("dpm", "rpm", "bio", "hum", "iom", "total"):
        np.testing.assert_allclose(ours[f"{pool}_t_ha"], theirs[pool], atol=0.001, rtol=0)
    np.testing.assert_allclose(ours["co2_t_ha"], theirs["co2"], atol=0.002, rtol=0)
    np.testing.assert_allclose(ours["delta14c_permil"], theirs["delta14c"], atol=0.02, rtol=0)


@pytest.mark.parametrize("turn", ["carry", "reset"])
@pytest.mark.parametrize(
    "rain", [[10] * 12, [0.75 * pan - 0.004 for pan in OPEN_PAN]], ids=["dry", "drifting"]
)
def test_equilibrium_equals_a_long_spin_up(turn, rain):
    site, land = weather(rain_mm=rain), management([0.2] * 12)
    start = rc.Equilibrium(weather=site, management=land, iom_t_ha=0)
    result = rc.run(scenario(0, start=start, options=rc.Options(rothc=rc.RothCSettings(turn_of_year=turn))))
    expected = plain_rothc.spin_up(
        plain_rothc.rows(site), plain_rothc.rows(land), 23.4, 23, reset=turn == "reset"
    )
    assert pools(result.monthly.iloc[0]) == pytest.approx(expected[0], rel=1e-7)
    assert any("turn of the year" in notice.text for notice in result.notices)


def test_a_frozen_site_has_no_equilibrium():
    with pytest.raises(rc.InputError, match="no equilibrium"):
        rc.run(scenario(site=weather(temperature_c=[-6] * 12)))


def test_irrigation_is_rain():
    irrigated = rc.run(scenario(later=management(BARLEY, irrigation_mm=[30] * 12)))
    wetter = rc.Period(
        years=10, weather=weather(rain_mm=[rain + 30 for rain in RAIN]), management=management(BARLEY)
    )
    pd.testing.assert_frame_equal(irrigated.monthly, rc.run(scenario(periods=[wetter])).monthly)


def test_an_amendment_enters_by_its_own_shares():
    shares = {
        f"amendment_{pool}_share": [share] * 12
        for pool, share in zip(("dpm", "rpm", "bio", "hum"), (0.1, 0.2, 0.3, 0.4), strict=True)
    }
    amended = rc.run(scenario(1, later=management([0] * 12, amendment_t_ha=[2] + [0] * 11, **shares)))
    assert pools(amended.monthly.iloc[1]) == printed(
        "0.3140 4.8455 1.2651 26.6551"
    )  # the guide's January plus 2 t
    with pytest.raises(rc.InputError, match=r"January.*sum to 0\.6"):
        management(amendment_t_ha=[2] * 12, **shares | {"amendment_hum_share": [0] * 12})


def test_a_series_and_a_rotation_follow_the_calendar():
    years = [weather(temperature_c=[t + shift for t in TEMPERATURE]) for shift in (0, 2, -3)]
    series = weather(
        first_year=2000,
        temperature_c=[t for w in years for t in w.temperature_c],
        rain_mm=RAIN * 3,
        evaporation_mm=OPEN_PAN * 3,
    )
    rotation = [management(BARLEY), FALLOW]
    period = rc.Period(years=5, weather=series, management=rotation, repeat_weather=True)
    result = rc.run(scenario(first_year=2001, periods=[period]))
    state = [pools(result.monthly.iloc[0]), [0.0] * 4, 0.0]
    for index in range(5):
        plain_rothc.year(
            state, plain_rothc.rows(years[(index + 1) % 3]), plain_rothc.rows(rotation[index % 2]), 23.4, 23
        )
    assert pools(december(result, 2005)) == pytest.approx(state[0], rel=1e-12)
    with pytest.raises(rc.InputError, match="covers 2000-2002"):
        scenario(first_year=2001, periods=[replace(period, repeat_weather=False)])


@pytest.mark.parametrize(
    ("curve", "percent"),
    [("rothc", 104.0), ("graven_north", 101.38), ("graven_tropics", 101.67), ("graven_south", 101.92)],
)
def test_a_curve_holds_its_last_value(curve, percent):
    empty = rc.Pools(dpm_t_ha=0, rpm_t_ha=0, bio_t_ha=0, hum_t_ha=0, iom_t_ha=0)
    result = rc.run(
        scenario(
            1, start=empty, later=management(), first_year=2060, options=rc.Options(radiocarbon_curve=curve)
        )
    )
    assert result.monthly["age_years"][0] == 0
    assert result.monthly["age_years"][1] == pytest.approx(-np.log(percent / 100) * 5568 / np.log(2))
    assert any("keep its last value" in notice.text for notice in result.notices)


def test_other_rate_constants_are_used_and_declared():
    result = rc.run(scenario(options=rc.Options(rothc=rc.RothCSettings(k_hum_per_year=0.04))))
    assert result.monthly["hum_t_ha"][0] == pytest.approx(25.8576 / 2, rel=2e-3)
    assert "not RothC's standard" in result.notices[0].text


def test_pedotransfer_start():
    result = rc.run(scenario(site=weather(soil=rc.Soil(20, 23)), start=rc.SplitTotal(total_t_ha=50)))
    first = result.monthly.iloc[0]
    assert [*pools(first), first["iom_t_ha"]] == printed("0.0203 6.5905 0.8561 38.3129 4.2201")
    assert "Weihermüller" in result.start_method
    first = rc.run(
        scenario(site=weather(soil=rc.Soil(20, 23)), start=rc.SplitTotal(total_t_ha=150))
    ).monthly.iloc[0]
    assert (first["dpm_t_ha"], first["total_t_ha"]) == (0, pytest.approx(150))


def test_continuous_form_against_a_numerical_integration():
    cold = weather(temperature_c=[-8, *TEMPERATURE[1:]])
    result = rc.run(scenario(1, site=cold, later=management(), options=rc.Options(model="rothc-continuous")))
    k, x = np.array([10, 0.3, 0.66, 0.02]), 1.67 * (1.85 + 1.6 * np.exp(-0.0786 * 23.4))
    matrix = -np.diag(k) + np.outer([0, 0, 0.46, 0.54], k) / (x + 1)
    speeds = result.details[["temperature_factor", "moisture_factor", "cover_factor"]][1:].prod(axis=1)
    state = pools(result.monthly.iloc[0])
    for row, (speed, plant) in enumerate(zip(speeds, PATTERN, strict=True), 1):
        inflow = 12 * plant * np.array([1.44, 1, 0, 0]) / 2.44
        state = solve_ivp(
            lambda _, c, s=speed, i=inflow: s * matrix @ c + i, (0, 1 / 12), state, rtol=1e-11, atol=1e-13
        ).y[:, -1]
        assert pools(result.monthly.iloc[row]) == pytest.approx(state, rel=1e-8)


def test_inverse_with_total_carbon():
    found = rc.inverse(weather(), management(), total_t_ha=33.8, year=1852).summary()
    assert [found["iom_t_ha"], found["plant_input_t_ha_yr"]] == printed("2.702 1.692")


def test_inverse_with_radiocarbon():
    found = rc.inverse(weather(), management(), total_t_ha=40.749, delta14c_permil=2.75, year=1975).summary()
    assert [found["iom_t_ha"], found["plant_input_t_ha_yr"]] == printed("4.00 2.000")


def test_inverse_spreads_an_empty_pattern_over_the_covered_months():
    found = rc.inverse(weather(), replace(management(), plant_t_ha=[0] * 12), total_t_ha=33.8, year=1852)
    assert found.plant_input_t_ha_yr == printed("1.692")
    assert "spread evenly" in found.notices[0].text


@pytest.mark.parametrize(
    ("land", "given", "message"),
    [
        (management(fym_t_ha=[0.5] * 12), {}, "must be at least"),
        (management(fym_t_ha=[0.5] * 12), {"delta14c_permil": 0}, "must be at least"),
        (management(), {"delta14c_permil": 400}, r"younger.*between -998\.0 and 1\d\d"),
        (management(), {"iom_t_ha": 50}, "exceeds the measured total"),
        (FALLOW, {}, "no pattern"),
    ],
)
def test_inverse_explains_when_no_soil_fits(land, given, message):
    with pytest.raises(rc.InputError, match=message):
        rc.inverse(weather(), land, total_t_ha=33.8, year=1975, **given)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rc.Soil(234, 23), "g/kg"),
        (lambda: weather(temperature_c=[283] * 12), "January.*kelvin"),
        (lambda: weather(rain_mm=[*RAIN[:11], float("nan")]), "December.*missing"),
        (lambda: weather(rain_mm=RAIN[:11]), "11 values"),
        (lambda: management(covered=[2] * 12), "0 or 1"),
        (lambda: management([-1] * 12), "cannot be -1"),
        (lambda: scenario(10**9), "cannot be"),
        (lambda: rc.Options(model="rotch"), 'Did you mean "rothc"'),
        (
            lambda: rc.run(scenario(options=rc.Options(rothc=rc.RothCSettings(moisture="dryland")))),
            "need silt",
        ),
    ],
)
def test_impossible_input_is_refused(make, message):
    with pytest.raises(rc.InputError, match=message):
        make()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"site": weather(soil=rc.Soil(0.234, 23))}, "fraction"),
        ({"site": weather(soil=rc.Soil(23, 60))}, "topsoil"),
        ({"site": weather(evaporation_mm=[0] * 12)}, "zero in every month"),
        ({"later": management(fym_t_ha=[35] + [0] * 11)}, "fresh weight"),
        ({"start": rc.SplitTotal(total_t_ha=250)}, "peat"),
        ({"overrides": [rc.Override(years=[1700], management=FALLOW)]}, "no effect: 1700"),
    ],
)
def test_unlikely_input_runs_with_a_warning(changes, message):
    assert any(notice.warning and message in notice.text for notice in rc.run(scenario(**changes)).notices)
