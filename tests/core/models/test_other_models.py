"""C-TOOL and CENTURY against their published check values and other programs' results."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import expm

import rothc_core as rc
from rothc_core.models import ctool
from rothc_core.models.century import equations as century
from rothc_core.models.century.model import Century
from rothc_core.models.drivers import Drivers
from rothc_core.models.engine import run_years
from rothc_core.models.model import transfer
from rothc_core.models.sites import Sites
from support import (
    BARLEY,
    FALLOW,
    MODELS,
    REFERENCE,
    december,
    management,
    needs_reference,
    printed,
    sample,
    scenario,
    weather,
)

CTOOL_POOLS = [f"{pool}_t_ha" for pool in ctool.POOLS]
CENTURY_POOLS = [f"{pool}_t_ha" for pool in century.POOLS]


def ctool_month(top_c, sub_c, clay, k_hum, inputs):
    """A month as a matrix on [pools, CO2, 1], with each layer at a temperature of its own."""
    month = ctool.Month(ctool.temperature_factor(np.array([[top_c], [sub_c]])), ctool.humification(clay))
    pools, co2 = ctool.step(np.eye(6, 8), np.outer(inputs, np.eye(8)[7]), month, k_hum)
    return np.vstack([pools, co2 + np.eye(8)[6], np.eye(8)[7]])


def test_ctool_equations():
    assert list(ctool.temperature_factor(np.array([-5, 0, 10, 20, 30]))) == printed(
        "0.095437 0.234013 0.999979 2.710280 4.659186"
    )
    assert list(ctool.humification(np.array([0, 12, 25, 37, 100]))) == printed(
        "0.147896 0.194935 0.224015 0.236110 0.244467"
    )
    assert [ctool.cn_factor(cn) for cn in (10, 11, 12, 15, 20)] == printed(
        "1.000000 0.976748 0.843179 0.578285 0.355628"
    )


def test_ctool_one_month():
    humus = ctool.manure_humus(12)
    month = ctool_month(10, 10, 12, 0.0192, np.array([0.5 + 1 - humus, humus, 0, 0.1, 0, 0]))
    state = month @ [1, 30, 20, 0.5, 35, 25, 0, 1]
    assert list(state[:6]) == printed("2.07268086 30.16473099 19.99980796 0.54211673 34.99439354 25.00035300")
    assert state[6] == pytest.approx(0.23717709 + 0.08873983, abs=1e-8)


@pytest.mark.parametrize(
    ("settings", "top", "sub"),
    [
        ({}, 0.48, 0.312),
        ({"parameter_set": "paper", "soil_cn_ratio": 12}, 0.595 * 0.843179, 0.595 * 0.843179),
    ],
)
def test_ctool_start(settings, top, sub):
    options = rc.Options(model="ctool", ctool=rc.CToolSettings(**settings))
    first = rc.run(scenario(start=rc.SplitTotal(total_t_ha=47), options=options)).monthly.iloc[0]
    assert list(first[CTOOL_POOLS]) == pytest.approx(
        [0, 47 * top, 47 * (1 - top), 0, 53 * sub, 53 * (1 - sub)], abs=1e-4
    )
    assert (first["total_t_ha"], first["subsoil_t_ha"]) == pytest.approx((47, 53))


def test_ctool_radiocarbon_decays_with_the_true_half_life():
    options = rc.Options(model="ctool", ctool=rc.CToolSettings(percent_modern=90))
    last = rc.run(
        scenario(573, later=FALLOW, start=rc.SplitTotal(total_t_ha=47), options=options)
    ).monthly.iloc[-1]
    assert [last["delta14c_permil"], last["subsoil_delta14c_permil"]] == pytest.approx(
        [900 * 0.5**0.1 - 1000] * 2
    )


def askov(**settings):
    rows = pd.read_csv(REFERENCE / "ctool/ctool_example_input.csv")
    months = len(rows)
    series = weather(
        first_year=1951,
        temperature_c=rows["air_temp_c"],
        rain_mm=[50] * months,
        evaporation_mm=[50] * months,
        soil=rc.Soil(11, 25),
    )
    years = [
        management(
            list(year["plant_top"]), subsoil_plant_t_ha=list(year["plant_sub"]), fym_t_ha=list(year["manure"])
        )
        for _, year in rows.groupby("year")
    ]
    options = rc.Options(model="ctool", ctool=rc.CToolSettings(soil_cn_ratio=12, **settings))
    return rc.run(
        scenario(len(years), series, years, rc.SplitTotal(total_t_ha=0.47 * 105), 1951, options=options)
    ).monthly[1:]


@needs_reference
@pytest.mark.parametrize(
    ("name", "settings", "tolerance"),
    [
        (
            "original",
            {"manure_hum_share": 0.16, "topsoil_hum_share": 0.595, "subsoil_hum_share": 0.595},
            0.005,
        ),
        ("paper", {"parameter_set": "paper"}, 1e-8),
    ],
)
def test_ctool_askov_example(name, settings, tolerance):
    expected = pd.read_csv(REFERENCE / f"ctool/ctool_{name}_output.csv")
    np.testing.assert_allclose(
        askov(**settings)[CTOOL_POOLS], expected[list(ctool.POOLS)], atol=tolerance, rtol=0
    )


@needs_reference
def test_ctool_equals_the_aarhus_program_given_its_temperature_wave():
    rows, expected = (
        pd.read_csv(REFERENCE / f"ctool/ctool_{name}.csv") for name in ("example_input", "original_output")
    )
    hum = 105 * 0.595 * 56.2 * 12**-1.69
    state, states = np.array([0, 0.47 * hum, 0.47 * (105 - hum), 0, 0.53 * hum, 0.53 * (105 - hum), 0, 1]), []
    damping = np.sqrt(2 * 0.35e-6 / (2 * np.pi / 365 / 86400))
    for row in rows.itertuples():
        top, sub = (
            row.air_temp_c
            + 13.612096774
            * np.exp(-z / damping)
            * np.sin(2 * np.pi / 365 * 30.4166 * row.month - z / damping)
            for z in (12.5, 50)
        )
        inputs = np.array([row.plant_top + 0.84 * row.manure, 0.16 * row.manure, 0, row.plant_sub, 0, 0])
        state = ctool_month(top, sub, 11, 0.0336, inputs) @ state
        states.append(state[:6])
    np.testing.assert_allclose(states, expected[list(ctool.POOLS)], atol=1e-9, rtol=0)


@needs_reference
def test_ctool_does_not_reproduce_its_papers_table_5():
    """The manual says by how much, with seasons assumed to follow a cosine."""
    for _, cases in pd.read_csv(REFERENCE / "ctool/ctool_table5_check.csv").groupby("treatment"):
        start, published = cases.iloc[0], cases.iloc[1]
        year = np.eye(8)
        for month in range(12):
            air = start["t_mean_c"] - start["t_amplitude_c"] * np.cos(2 * np.pi * month / 12)
            year = ctool_month(air, air, 100 * start["clay"], 0.0192, np.zeros(6)) @ year
        end = np.linalg.matrix_power(year, int(published["years"])) @ [*start[list(ctool.POOLS)], 0, 1]
        assert list(end[:6]) == pytest.approx(list(cases.iloc[2][list(ctool.POOLS)]), abs=0.005)
        assert round(end[1] - published["hum_top"]) in (3, 4, 5)


def test_century_equations():
    splits = [century.split_residue(*residue) for residue in ((0.1, 60), (0.15, 50), (0.25, 100), (0.3, 10))]
    assert list(np.ravel(splits)) == pytest.approx(
        [0.655, 0.289855, 0.60625, 0.380952, 0.2, 0.3125, 0.7, 1], abs=5e-7
    )
    for curve, expected in {
        "exponential": "0.125000 0.251719 0.506900 1.020771",
        "bell": "0.027453 0.178273 0.555852 0.938230",
        "arctangent": "0.118212 0.344760 0.756137 1.000000",
    }.items():
        assert list(century.temperature_factor(np.array([0, 10, 20, 30]), curve)) == printed(expected)
    assert century.temperature_factor(50, "bell") == 0
    water, pet = np.array([0, 25, 50, 100, 5]), np.array([100, 100, 100, 100, 0])
    assert list(century.moisture_factor(water, pet)) == printed(
        "0.032258 0.218198 0.700316 0.993933 1.000000"
    )


def test_century_depth_curve():
    assert [century.stock_to_depth(depth, 0.03, 0.002, 0.05) for depth in (20, 30, 100)] == printed(
        "39.398751 49.504711 75.622675"
    )
    options = rc.Options(model="century", century=rc.CenturySettings(extrapolate_to_cm=100))
    result = rc.run(scenario(1, start=rc.SplitTotal(total_t_ha=39.398751), options=options))
    assert result.monthly["extrapolated_t_ha"][0] == pytest.approx(75.622675, abs=1e-5)
    assert any("no plant growth, water budget or nutrient" in notice.text for notice in result.notices)


@pytest.mark.parametrize(
    ("sand", "clay", "expected"),
    [
        (40, 20, "83.246891 1582.310080 1035.741908"),
        (80, 5, "46.378000 1070.400112 458.298517"),
        (10, 50, "159.998325 2075.699233 2294.638517"),
    ],
)
def test_century_steady_state(sand, clay, expected):
    site = weather(
        temperature_c=[np.log(0.3 / 0.125) / 0.07] * 12, evaporation_mm=[0] * 12, soil=rc.Soil(clay, 20)
    )
    start = rc.Equilibrium(weather=site, management=management([2.5 / 12] * 12), iom_t_ha=3)
    options = rc.Options(model="century", century=rc.CenturySettings(sand_percent=sand))
    first = rc.run(scenario(0, start=start, options=options)).monthly.iloc[0]
    assert list(100 * first[CENTURY_POOLS]) == printed(
        f"70.352674 14.752252 125.988540 16.385135 23.861111 {expected}"
    )
    split = rc.run(
        scenario(1, site, start=rc.SplitTotal(total_t_ha=first["total_t_ha"]), options=options)
    ).monthly.iloc[0]
    assert list(split[CENTURY_POOLS]) == pytest.approx(list(first[CENTURY_POOLS]))


@needs_reference
def test_century_twenty_years_with_tillage():
    rows = pd.read_csv(REFERENCE / "century/century4_monthly.csv")
    year = rows[:12]
    site = weather(
        temperature_c=year["soil_temp_c"],
        rain_mm=100 * year["water_ratio"],
        evaporation_mm=[100] * 12,
        evaporation_kind="pet",
        soil=rc.Soil(20, 20),
    )

    def bound(column, root_share):
        land = management(list(year[column] / 100), tilled=list(year["cultivation"] > 1))
        options = rc.Options(
            model="century", century=rc.CenturySettings(sand_percent=40, root_share=root_share)
        )
        return Century(
            options, Drivers(scenario(20, site, land, rc.SplitTotal(total_t_ha=1), options=options), Sites())
        )

    # This case times shoots and roots separately, which a scenario cannot; so the litter of two is added.
    model, shoots, roots = bound("root_input", 1), bound("surface_input", 0), bound("root_input", 1)
    model.litter = lambda kinds: [
        a + b for a, b in zip(shoots.litter(kinds), roots.litter(kinds), strict=True)
    ]
    start = np.array([[1, 0.1, 1, 0.1, 0.2, 1, 20, 15]])[..., None]
    years = run_years(model, start, np.array([[[1], [0.25]]] * 2), monthly=True)
    states = 100 * years.states[0, :, 1:, 0].T
    np.testing.assert_allclose(states[:, :8], rows[list(century.POOLS)], rtol=1e-8)
    np.testing.assert_allclose(states[:, 8], rows["co2"].cumsum(), rtol=1e-8)


@needs_reference
def test_the_flow_tables_reproduce_soilr_for_century_1987():
    """The 1987 version is not offered, but SoilR's run of it checks the table machinery independently."""
    lignin, texture = 0.25, 0.6
    to_slow = {"slow": 0.7 * lignin}
    table = {
        "surface_structural": {"active": 0.55 * (1 - lignin), **to_slow},
        "surface_metabolic": {"active": 0.45},
        "soil_structural": {"active": 0.45 * (1 - lignin), **to_slow},
        "soil_metabolic": {"active": 0.45},
        "active": {"passive": 0.004, "slow": 1 - (0.85 - 0.68 * texture) - 0.004},
        "slow": {"active": 0.42, "passive": 0.03},
        "passive": {"active": 0.45},
    }
    slowed, metabolic = np.exp(-3 * lignin), 0.85 - 0.018 * 15
    rates = (
        52
        * 0.3
        * np.array([0.076 * slowed, 0.28, 0.094 * slowed, 0.35, 0.14 * (1 - 0.75 * texture), 0.0038, 0.00013])
    )
    inputs = np.array(
        [100 * (1 - metabolic), 100 * metabolic, 150 * (1 - metabolic), 150 * metabolic, 0, 0, 0]
    )
    transfer(list(table), after := np.eye(7), np.zeros(7), rates, table)
    change = np.zeros((8, 8))
    change[:7, :7], change[:7, 7] = after - np.eye(7), inputs
    for when, *expected in (
        pd.read_csv(REFERENCE / "century/century1987_soilr.csv").iloc[:, :8].itertuples(index=False)
    ):
        years = 1e5 if when == "steady" else float(when)
        np.testing.assert_allclose(expm(change * years)[:7, -1], expected, rtol=2e-6, atol=1e-9)


def test_century_tillage_buries_litter_and_speeds_decay():
    def last(tilled, buried):
        options = rc.Options(model="century", century=rc.CenturySettings(tillage_buried_share=buried))
        return rc.run(
            scenario(1, later=management(BARLEY, tilled=[0] * 11 + [tilled]), options=options)
        ).monthly.iloc[-1]

    assert last(1, 0)["co2_t_ha"] > last(0, 0)["co2_t_ha"]
    assert last(1, 1)["surface_structural_t_ha"] == 0
    assert last(1, 1)["soil_structural_t_ha"] > last(1, 0)["soil_structural_t_ha"]


@pytest.mark.parametrize("name", ["hoosfield_unmanured", "highfield_bare_fallow", "short_term_example"])
def test_models_are_compared_from_one_stock(name):
    own = rc.run(sample(name))
    results = rc.compare_models(sample(name))
    assert [label.rpartition(" 0-")[2] for label in results] == ["23 cm", "23 cm", "25 cm", "20 cm"]
    for result in results.values():
        assert result.monthly["total_t_ha"][0] == pytest.approx(own.monthly["total_t_ha"][0])
    assert len({round(result.monthly["total_t_ha"].iloc[-1], 4) for result in results.values()}) == 4


@pytest.mark.parametrize("model", MODELS)
def test_every_model_can_be_fitted(model):
    base = scenario(20, start=rc.SplitTotal(total_t_ha=40)).with_model(model)
    truth = rc.run(
        replace(
            rc.what_if(base, rc.Change(plant_factor=1.7)),
            start=rc.SplitTotal(total_t_ha=45, iom_t_ha=0.049 * 40**1.139),
        )
    )
    points = [
        rc.Measurement(year=year, total_t_ha=december(truth, year)["total_t_ha"])
        for year in (1852, 1860, 1866, 1871)
    ]
    found = rc.fit(base, rc.Measurements(points=points), start=True)
    assert [estimate.value for estimate in found.estimates] == pytest.approx([1.7, 45], rel=1e-5)
