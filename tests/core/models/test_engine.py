"""The engine's routes agree: many sites stepped or by matrices, and each site as its own scenario."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import expm

import rothc_core as rc
from rothc_core.models.matrices import FEW_SITES
from rothc_core.models.simulation import simulate
from rothc_core.models.site_scenario import site_scenario
from rothc_core.models.sites import Sites
from support import (
    BARLEY,
    MODELS,
    OPEN_PAN,
    RAIN,
    TEMPERATURE,
    changing_weather,
    management,
    scenario,
    weather,
)

COUNT = FEW_SITES + 8
POOLS = rc.Pools(dpm_t_ha=0.2, rpm_t_ha=5, bio_t_ha=0.7, hum_t_ha=26, iom_t_ha=2.7, hum_age_years=100)
STARTS = {"equilibrium": None, "pools": POOLS, "total": rc.SplitTotal(total_t_ha=40)}


def unlike_sites():
    """Each way in which a site can differ; about a third of the values are left to the scenario."""
    random = np.random.default_rng(1)

    def some(low, high, base=0):
        return base + np.where(random.random(COUNT) < 0.3, np.nan, random.uniform(low, high, COUNT))

    return Sites(
        COUNT,
        clay_percent=some(5, 60),
        depth_cm=some(15, 30),
        iom_t_ha=some(0, 5),
        total_t_ha=some(30, 90),
        temperature_offset_c=some(-10, 10),
        **{f"{name}_factor": some(0.5, 1.5) for name in ("rain", "evaporation", "input", "plant", "manure")},
        temperature_c=some(-2, 6, np.c_[TEMPERATURE]),
        rain_mm=some(-20, 40, np.c_[RAIN]),
        pet_mm=some(0, 20, np.c_[OPEN_PAN]),
    )


def farmed(model, start, site, years):
    land = management(BARLEY, fym_t_ha=[0, 1.5] + [0] * 10, tilled=[0] * 9 + [1, 0, 0])
    options = rc.Options(model=model, century=rc.CenturySettings(tillage_buried_share=0.6))
    period = rc.Period(years=years, weather=site, management=land, extra_fym_t_ha=0.5, rain_factor=0.9)
    return scenario(start=start, first_year=1950, periods=[period], options=options)


def assert_sites_equal_their_own_runs(made, sites, found):
    for index in range(6):
        alone = rc.run(site_scenario(made, sites.take([index]))).yearly
        np.testing.assert_allclose(found.total_t_ha[:, index], alone["total_t_ha"], rtol=1e-10)
        np.testing.assert_allclose(found.co2_t_ha[:, index], alone["co2_t_ha"], rtol=1e-10)
        if made.options.model != "century":
            np.testing.assert_allclose(found.radiocarbon()[0][:, index], alone["delta14c_permil"], atol=1e-8)


@pytest.mark.parametrize("start", STARTS)
@pytest.mark.parametrize("model", MODELS)
def test_stepped_sites_equal_their_own_runs(model, start):
    made, sites = farmed(model, STARTS[start], changing_weather(20), 20), unlike_sites()
    found = simulate(made, sites, monthly=False)
    assert found.years.cases is None
    assert_sites_equal_their_own_runs(made, sites, found)


@pytest.mark.parametrize("model", MODELS[:3])
def test_sites_under_a_repeated_year_equal_their_own_runs(model):
    made = farmed(model, None, weather(), 60)
    sites = replace(unlike_sites(), pet_mm=None, rain_mm=None, rain_factor=None, evaporation_factor=None)
    found = simulate(made, sites, monthly=False)
    assert len(found.years.cases.kinds) < 10
    assert_sites_equal_their_own_runs(made, sites, found)


def test_many_sites_can_be_had_month_by_month():
    made, sites = farmed("rothc", None, changing_weather(3), 3), unlike_sites()
    alone = rc.run(site_scenario(made, sites.take([0]))).monthly
    np.testing.assert_allclose(simulate(made, sites).total_t_ha[:, 0], alone["total_t_ha"], rtol=1e-10)


@pytest.mark.parametrize("rates", [(10, 0.3, 0.66, 0.02), (100, 100, 100, 100), (0.3, 0.3, 1e-5, 1e-5)])
def test_the_continuous_form_equals_the_matrix_exponential(rates):
    """One hot, wet month on bare soil, from the guide's equations written out here."""
    site = weather(temperature_c=[40] * 12, rain_mm=[200] * 12)
    names = (f"k_{pool}_per_year" for pool in ("dpm", "rpm", "bio", "hum"))
    options = rc.Options(
        model="rothc-continuous", rothc=rc.RothCSettings(**dict(zip(names, rates, strict=True)))
    )
    land = management([0] * 12, fym_t_ha=[1] * 12)
    january = rc.run(scenario(1, site, land, POOLS, options=options)).monthly.iloc[1]
    k = np.array(rates) / 12 * 47.91 / (1 + np.exp(106.06 / 58.27))
    x = 1.67 * (1.85 + 1.6 * np.exp(-0.0786 * 23.4))
    change = np.zeros((6, 6))
    change[:5, :4] = (np.c_[[0, 0, 0.46, 0.54, x]] / (x + 1) - np.eye(5, 4)) * k
    change[:4, 5] = [0.49, 0.49, 0, 0.02]
    expected = expm(change) @ [*POOLS.carbon, 0, 1]
    columns = [f"{name}_t_ha" for name in ("dpm", "rpm", "bio", "hum", "co2")]
    np.testing.assert_allclose(january[columns], expected[:5], rtol=1e-12)
