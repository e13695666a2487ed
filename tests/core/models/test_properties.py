"""What must hold for any scenario under any model."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rothc_core as rc
import support
from rothc_core.models.simulation import MODELS
from strategies import managements, numbers, scenarios, settings, weathers

any_model = scenarios(tuple(support.MODELS))


def pool_columns(scenario):
    return [f"{pool}_t_ha" for pool in MODELS[scenario.options.model].pools]


@given(any_model)
def test_carbon_is_conserved_and_no_pool_is_negative(scenario):
    table = rc.run(scenario).monthly
    plant = 1.1 if scenario.options.model == "ctool" else 1  # its subsoil gets a tenth more
    added = np.cumsum(
        [0]
        + [
            plant * p + f
            for _, _, m in scenario.calendar()
            for p, f in zip(m.plant_t_ha, m.fym_t_ha, strict=True)
        ]
    )
    stock = table[pool_columns(scenario)].sum(axis=1)
    np.testing.assert_allclose(added - table["co2_t_ha"], stock - stock[0], atol=1e-8)
    assert (table[pool_columns(scenario)] >= 0).all(axis=None)
    assert np.isfinite(table).all(axis=None)


@given(any_model)
def test_one_more_cycle_leaves_an_equilibrium_unchanged(scenario):
    start = scenario.start
    again = rc.Period(years=len(start.rotation), weather=start.weather, management=start.rotation)
    table = rc.run(replace(scenario, first_year=1800, periods=[again])).monthly.drop(
        columns=["year", "co2_t_ha"]
    )
    np.testing.assert_allclose(table.iloc[-1], table.iloc[0], rtol=1e-8, atol=1e-8)


@given(any_model, st.integers(1, 6))
def test_a_period_split_in_two_changes_nothing(scenario, years):
    first, *rest = scenario.periods
    halves = first.split(min(years, first.years - 1))
    np.testing.assert_allclose(
        rc.run(replace(scenario, periods=[*halves, *rest])).monthly,
        rc.run(scenario).monthly,
        rtol=1e-12,
        atol=1e-10,
    )


@given(weathers(evaporation_kind=st.just("open_pan")), managements(), st.sampled_from(support.MODELS))
def test_pet_and_the_equal_open_pan_value_agree(pan, land, model):
    def table(site):
        start, period = rc.SplitTotal(total_t_ha=40), rc.Period(years=3, weather=site, management=land)
        return rc.run(rc.Scenario(start=start, first_year=2000, periods=[period]).with_model(model)).monthly

    pet = replace(pan, evaporation_kind="pet", evaporation_mm=[0.75 * value for value in pan.evaporation_mm])
    np.testing.assert_allclose(table(pet), table(pan), rtol=1e-12)


@given(
    weathers(),
    managements(),
    settings,
    st.sampled_from(support.MODELS),
    st.integers(1800, 2030),
    numbers(0.3, 3),
    numbers(0.1, 6),
    st.booleans(),
)
def test_inverse_then_forward_returns_the_measurement(
    site, land, rothc, model, year, factor, iom, radiocarbon
):
    options = rc.Options(model=model, rothc=rothc)
    year = year if MODELS[model].has_iom else min(year, 1865)

    def forward(management, iom_t_ha):
        same = {"weather": site, "management": management}
        periods = [rc.Period(years=year - 1859, **same)] if year > 1859 else []
        start = rc.Equilibrium(**same, iom_t_ha=iom_t_ha)
        return rc.run(
            rc.Scenario(start=start, first_year=1860, periods=periods, options=options)
        ).monthly.iloc[-1]

    truth = forward(land.scaled(factor), iom)
    if truth["total_t_ha"] > 2000:
        return
    known = (
        {"delta14c_permil": truth["delta14c_permil"]}
        if radiocarbon and MODELS[model].has_iom
        else {"iom_t_ha": iom}
    )
    found = rc.inverse(site, land, total_t_ha=truth["total_t_ha"], year=year, options=options, **known)
    again = forward(found.management, found.summary()["iom_t_ha"] or 0)
    assert found.plant_input_t_ha_yr == pytest.approx(factor * sum(land.plant_t_ha), rel=1e-6)
    assert list(again) == pytest.approx(list(truth), rel=1e-6, abs=1e-6)
