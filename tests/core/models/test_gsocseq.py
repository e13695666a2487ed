"""The three phases, against FAO's own functions and against single sites."""

import numpy as np
import pandas as pd
import pytest

import rothc_core as rc
from regions import COVER, lone_site, npp
from rothc_core.models.gsocseq.method import Climate, Land
from rothc_core.models.gsocseq.phases import run_phases
from support import REFERENCE, changing_weather, needs_reference

RATIOS = {2: 1.44, 3: 0.67, 13: 1.44}


def one_cell(method, temperature, rain, pet, cover=COVER, rate=1.0):
    land = Land(np.array([23.4]), np.array([1.44]), np.array([rate]), np.array(cover)[:, None])
    climate = Climate._make(
        np.resize(each, 480).reshape(40, 12, 1) * 1.0 for each in (temperature, rain, pet)
    )
    return run_phases(method, np.array([50.0]), land, climate)


@needs_reference
def test_fao_matches_its_own_functions():
    cells, weather, expected = (
        pd.read_csv(REFERENCE / "gsocseq" / f"{name}.csv") for name in ("cells", "weather", "expected")
    )
    climate = Climate._make(
        np.stack(
            [weather.loc[weather.cell == cell, name].to_numpy().reshape(40, 12) for cell in cells.cell], -1
        )
        for name in Climate._fields
    )
    land = Land(
        cells.clay_percent.to_numpy(),
        cells.land_use.map(RATIOS).to_numpy(),
        np.where(cells.land_use == 13, 0.4, 1),
        cells.filter(like="cover_").to_numpy().T,
    )
    runs = run_phases("fao", cells.soc_t_ha.to_numpy(float), land, climate)
    for case, run in zip(("central", "min", "max"), runs, strict=True):
        ours = {
            "c_eq": run.equilibrium_input,
            "iom": run.iom,
            "c_mean": run.mean_input,
            "t0": run.warm_up[-1],
        }
        ours |= dict(zip(("dpm", "rpm", "bio", "hum"), run.equilibrium_pools, strict=True))
        ours |= {name.lower(): stocks[-1] for name, stocks in run.forward.items()}
        theirs = expected[expected.case == case].drop(columns=["cell", "case"]).dropna(axis=1)
        assert theirs.shape[1] >= 10
        for name, values in theirs.items():
            assert ours[name] == pytest.approx(values.to_numpy(), abs=2e-6), (case, name)


@pytest.mark.parametrize(("wetness", "rate"), [(1, 1), (1, 0.4), (0.35, 1), (0.62, 1)])
def test_standard_is_the_site_run_alone(wetness, rate):
    """Dry sites carry their deficit over the turn of the year, and from phase to phase."""
    series = changing_weather(40)
    climate = (
        series.temperature_c,
        np.multiply(series.rain_mm, wetness),
        np.multiply(series.evaporation_mm, 0.75),
    )
    run = one_cell("standard", *climate, rate=rate).central
    for scenario, gain in (("BAU", 1), ("SSM1", 1.05), ("SSM2", 1.1), ("SSM3", 1.2)):
        alone = rc.run(lone_site(50, 23.4, 1.44, COVER, *climate, gain=gain, rate=rate)).yearly["total_t_ha"]
        assert [*run.warm_up[:, 0], *run.forward[scenario][:, 0]] == pytest.approx(list(alone), abs=1e-8)


def test_fao_by_hand_in_an_unchanging_climate():
    """Always moist at 10 °C: a = 47.9 / (1 + exp(106 / 28.3)) = 1.10539, and x = 3.51418 at 23.4 % clay."""
    run = one_cell("fao", 10, 80, 20, cover=[0.6] * 12).central
    formed = 1 / 3.51418
    held = (0.590164 / 10 + 0.409836 / 0.3 + 0.46 * formed / 0.66 + 0.54 * formed / 0.02) / (1.10539 * 0.6)
    assert run.equilibrium_input == pytest.approx((50 - 4.220102) / held, rel=2e-5)
    assert [run.warm_up[-1, 0], run.forward["BAU"][-1, 0]] == pytest.approx([50, 50], abs=1e-9)
    assert npp(10, 960) == pytest.approx(1406.4, abs=0.1)


def test_cells_without_an_answer_are_not_numbers():
    assert np.isnan(one_cell("standard", -8, 20, 1).central.warm_up).all()
    assert np.isnan(one_cell("fao", [-19, *[10] * 11], 20, 1).central.warm_up).all()
    assert np.isfinite(one_cell("fao", [-18.29, *[10] * 11], 20, 1).central.warm_up).all()
    assert np.isnan(one_cell("standard", 25, 0, 100).central.warm_up[-1])


def test_faos_step_is_unstable_in_the_wet_tropics():
    """At 28 °C, a = 4.41; with a cover factor of 0.8, a month takes 2.9 times what DPM holds."""
    assert one_cell("fao", [27, 29], 250, 120, cover=[0.8] * 12).central.is_unstable
    assert not one_cell("standard", [27, 29], 250, 120, cover=[0.8] * 12).central.is_unstable
    assert not one_cell("fao", 10, 80, 20).central.is_unstable


def test_instability_in_a_few_warm_up_years_is_found_too():
    """Three hot years end the warm-up. The forward phase has the means of twenty, which are mild."""
    run = one_cell("fao", [15] * 444 + [24] * 36, 250, 100, cover=[0.8] * 12).central
    assert abs(run.warm_up[-1, 0] - 50) > 20 and run.is_unstable
