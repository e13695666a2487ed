"""The whole of CENTURY against runs of the real program, and its balances."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rothc_core as rc
from century_files import write_folder
from rothc_core.formats.century.output import century_table
from rothc_core.inputs.century import library
from rothc_core.inputs.century.constants import Constants
from rothc_core.inputs.century.operations import Fertiliser, Irrigation
from rothc_core.inputs.century.plants import Tree
from rothc_core.inputs.century.schedule import Climate, CO2Rise, Events, Schedule, Year
from rothc_core.inputs.century.site import Matter, MatterByRatio, Site, Stocks
from rothc_core.models.century_full import accounts as to
from rothc_core.models.century_full import growth, minerals, pathways, table
from rothc_core.models.century_full.course import follow
from support import REFERENCE, management, needs_reference, printed, weather

CASES = ["wheat_nil", "wheat_n", "wheat_manure", "wheat_nps", "rotation_mixed", "steppe_grazed"]
CASES += ["forest_duke", "forest_harvard", "two_blocks"]


@needs_reference
@pytest.mark.parametrize("case", CASES)
def test_every_column_of_the_real_program(case, rothc, tmp_path):
    folder = REFERENCE / "century47" / case
    assert (
        rothc("run", folder / "run.sch", "--monthly", "--century-names", "--csv", tmp_path / "out.csv")[0]
        == 0
    )
    ours, expected = pd.read_csv(tmp_path / "out.csv"), pd.read_csv(folder / "expected.csv")
    assert len(ours) == len(expected) and ours[expected.columns].notna().all(axis=None)
    limits = (5e-3 if case == "forest_harvard" else 1e-4) * expected.abs().max()
    errors = (ours[expected.columns] - expected).abs().max()
    assert errors[errors > limits].to_dict() == {}


def test_the_first_months_of_the_real_program_at_oxford(tmp_path):
    found = century_table(rc.run(rc.read_scenario(write_folder(tmp_path))).century.course)
    expected = {
        "pet": [1.051447, 1.81768, 3.247773],
        "evap": [0.4419163, 0.7647201, 1.367351],
        "stream(1)": [2.519583, 1.252696, 8.895096],
        "stemp": [1.256854, 0.08764541, 9.537088],
        "rh": [10.93929, 8.439753, 19.5025],
        "somsc": [2572.999, 2574.766, 2576.796],
        "net": [-0.9259789, -0.07570195, -0.1471933],
        "minerl(1,1)": [1.085642, 1.049363, 1.05666],
    }
    for name, values in expected.items():
        assert found[name][:3].tolist() == pytest.approx(values, rel=2e-5), name


def test_single_equations_by_hand():
    active = pathways.required_ratio(1 / (200 * 2.5), (16, 10, 0.02))
    assert (active, pathways.surface_slow_ratio(active, 0, Constants())) == pytest.approx((15.4, 43.6))
    assert [growth.temperature_effect(each, library.WHEAT) for each in (18, 35, 40)] == [1, 0, 0]
    site = Site(latitude=0, sand=1, silt=0, clay=0, bulk_density=1, ph=7, yearly_rain=50)
    assert minerals.dissolved_share(3, site) == pytest.approx(3**0.5 / 3)
    assert table.tier1_n2o_n(100, 50, 30) == pytest.approx(1.8)


@needs_reference
def test_the_library_has_the_values_of_the_real_runs():
    schedule = rc.read_scenario(REFERENCE / "century47/rotation_mixed").century.schedule
    grass = rc.read_scenario(REFERENCE / "century47/steppe_grazed").century.schedule.plant
    wheat = rc.read_scenario(REFERENCE / "century47/wheat_nps").century.schedule
    theirs = {"G1": grass}
    for events in (month for year in (*schedule.years[:3], wheat.years[0]) for month in year.months):
        items = events.plant, events.cultivation, events.harvest, events.grazing, *events.additions
        theirs |= {each.name: each for each in items if each and each.name not in theirs}
    ours = {"W3": library.WHEAT, "ALF": library.LUCERNE, "G1": library.GRASS, "P": library.PLOUGH}
    ours |= {"C": library.CULTIVATOR, "D": library.DRILL, "G90": library.STRAW_REMOVED, "W": library.STRAW}
    ours |= {"G": library.STRAW_RETURNED, "GL": library.LIGHT_GRAZING, "GH": library.HEAVY_GRAZING}
    for code, item in ours.items():
        assert library.values_of(item) == library.values_of(theirs[code]), code
    assert wheat.constants == replace(
        Constants(), layer_thickness=(15, 15, 15, 15, 30), layer_uptake_weight=(0.8, 0.6, 0.4, 0.3, 0.2)
    )


def for_three(item):
    """With P and S at eight and ten times the ratio of N."""
    scale = {name: (1, 8, 10) if "ratio" in name and "co2" not in name else (1, 1, 1) for name in vars(item)}
    return replace(
        item,
        **{
            name: tuple(value[0] * each for each in scale[name])
            for name, value in vars(item).items()
            if isinstance(value, tuple)
        },
    )


TREE = Tree(
    name="Oak", productivity=0.5, best_temperature=24, highest_temperature=45, curve_below_best=1,
    curve_above_best=2, rooted_layers=4, root_share_if_starved=0.4, root_share_if_fed=0.2,
    root_share_if_dry=0.4, root_share_if_moist=0.2, nitrogen_fixed_per_carbon=0.001, litter_mixing=0.2,
    deciduous=True, leafing_temperature=8, leaf_fall_temperature=8, lignin=(0.2, 0.2, 0.25, 0.3, 0.3),
    ratios_if_fed=((20, 40, 100, 300, 200),), ratios_if_starved=((40, 70, 200, 450, 300),),
    death=(0.95, 0.04, 0.003, 0.005, 0.005), leaf_death=(0.01,) * 12, wood_allocation=(0.1, 0.4, 0.1),
    dead_wood_rates=(1.5, 0.5, 0.6), leaf_area_per_mass=0.01, highest_leaf_area=6,
    wood_carbon_at_half_leaf_area=1500, light_extinction=-0.5, nutrient_share_withdrawn=(0.5,),
)  # fmt: skip


def maybe(*items):
    return st.sampled_from([None] * 2 * len(items) + list(items))


HERBS = [
    for_three(each)
    for each in (replace(library.WHEAT, nutrient_share_withdrawn=(0.3,)), library.LUCERNE, library.GRASS)
]
EVENTS = st.builds(
    Events,
    plant=maybe(*HERBS),
    sowing=maybe(True),
    growth_starts=st.booleans(),
    growth_ends=maybe(True),
    senescence=maybe(True),
    cultivation=maybe(library.PLOUGH, library.DRILL),
    fertiliser=maybe(Fertiliser(amounts=(8, 1, 0.5)), Fertiliser(amounts=(0, 0, 0), growth_kept_up=0.9)),
    additions=st.sampled_from([(), (), (for_three(replace(library.MANURE, carbon=200)),)]),
    grazing=maybe(for_three(library.HEAVY_GRAZING)),
    harvest=maybe(library.STRAW_RETURNED, library.HAY, replace(library.STRAW_REMOVED, roots_harvested=0.3)),
    irrigation=maybe(
        *(Irrigation(rule=rule, amount=4, amount_when_dry=6, dry_below=0.7) for rule in range(4))
    ),
    soil_loss_kg_m2=st.sampled_from([0, 0, 1.5]),
)


@st.composite
def schedules(draw):
    is_forest, layers, sand = draw(st.booleans()), draw(st.integers(1, 8)), draw(st.floats(0.05, 0.75))
    count = 1 if is_forest else draw(st.integers(1, 3))
    site = Site(
        latitude=draw(st.floats(0, 75)), sand=sand, silt=0.8 - sand, clay=0.2, bulk_density=1.3,
        ph=draw(st.floats(4, 8)), yearly_rain=70, nutrients=count, layers=layers,
        drainage=draw(st.floats(0, 1)), sulphur_deposition=(0.2, 0.002), sulphur_in_irrigation_mg_l=5,
    )  # fmt: skip
    mean, months = draw(st.floats(-5, 26)), draw(st.lists(EVENTS, min_size=12, max_size=12))
    if is_forest:
        months = [
            each._replace(plant=None, harvest=None, grazing=None, growth_starts=True) for each in months
        ]
    middle = (mean - 12 * np.cos(np.arange(12) * np.pi / 6)).tolist()
    rain = draw(st.lists(st.floats(0, 30), min_size=12, max_size=12))
    climate = Climate(rain, [each - 5 for each in middle], [each + 5 for each in middle])
    pools = {name: MatterByRatio(carbon=900, ratios=(12, 100, 100)) for name in ("slow", "passive")}
    pools |= {"parent": Matter(nutrients=(0, 50, 50)), "secondary": Matter(nutrients=(0, 15, 2))}
    pools |= {"large_wood": Matter(carbon=3000, nutrients=(8,))} if is_forest else {}
    litter = MatterByRatio(carbon=80, ratios=(66, 300, 300))
    return Schedule(
        constants=Constants(
            binding_rate=(0, 0.5, 2), mobility=(1, 0.2, 0.1), occlusion_rate=0.01, occluded_release_rate=0.001
        ),
        site=site,
        stocks=Stocks(
            pools=pools,
            surface_litter=litter,
            soil_litter=litter,
            minerals=((2,),) * count,
            wetness=(0.5,) * layers,
        ),
        plant=TREE if is_forest else HERBS[0],
        first_year=2000,
        years=[Year(climate, rain, months)] * 3,
        co2=None if is_forest else CO2Rise(2000, 350, 2003, 600),
    )


@given(schedules())
def test_water_balances_but_for_the_melt_that_vanishes_under_snow(schedule):
    course = follow(schedule)
    months, states = course.months, course.states
    held = course.water.sum(axis=0) + states.reservoir + states.snow + states.snow_liquid
    lost = months.evaporation + months.transpiration + months.stream + months.lost_under_snow
    assert np.diff(held) == pytest.approx((months.rain + months.irrigation - lost)[1:], abs=1e-9)
    assert not months.lost_under_snow[1:][states.snow[1:] == 0].any()


@given(schedules())
def test_carbon_balances_in_the_columns_that_users_get(schedule):
    course = follow(schedule)
    states, flows = table.states(course), table.details(course)
    pools = [f"{name}_t_ha" for name in (*to.SOIL_NAMES, "shoots", "roots", "dead_plants")]
    held = sum(states[name] for name in pools) + course.carbon[to.SUBSOIL].sum(axis=0) / 100
    lost = sum(flows[f"{name}_t_ha"] for name in ("respiration", "grain", "removed", "eroded"))
    lost += course.carbon[to.ORGANIC_LEACHED] / 100
    assert np.diff(held) == pytest.approx(
        (flows["production_t_ha"] + flows["manure_input_t_ha"] - lost)[1:], abs=1e-9
    )


@given(schedules())
def test_each_nutrient_balances(schedule):
    course = follow(schedule)
    for nutrient, amounts in enumerate(course.nutrients):
        held = amounts[: to.PRODUCTION].sum(axis=0) + amounts[to.MINERAL :].sum(axis=0)
        sources, sinks = (
            [to.DEPOSITION, to.FERTILISER, to.ADDITIONS],
            [to.GRAIN, to.REMOVED, to.GRAZED, to.ERODED],
        )
        sinks += [to.ORGANIC_LEACHED, to.MINERAL_LEACHED]
        if nutrient == 0:
            sources += [to.FREE_FIXATION, to.FIXATION]
            sinks += [to.MINERALISATION_GAS, to.MINERAL_GAS, to.PLANT_GAS]
        assert np.diff(held) == pytest.approx(
            (-amounts[sources].sum(axis=0) - amounts[sinks].sum(axis=0))[1:], abs=1e-8
        )


@needs_reference
def test_the_carbon_only_model_follows_version_4_5_on_its_temperature_and_water():
    from rothc_core.models.century.model import Century
    from rothc_core.models.drivers import Drivers
    from rothc_core.models.engine import run_years
    from rothc_core.models.sites import Sites

    rows = pd.read_csv(REFERENCE / "century47/carbon_only_fallow_v45.csv")
    months, expected = rows[1:], rows[list(rows)[6:]]
    site = weather(
        first_year=1981,
        temperature_c=months["temperature_c"],
        rain_mm=months["water_mm"],
        evaporation_mm=months["pet_mm"],
        evaporation_kind="pet",
        soil=rc.Soil(25, 20),
    )
    years = [
        management([0] * 12, tilled=each)
        for each in (months["tilled"] > 0).to_numpy().reshape(-1, 12).tolist()
    ]
    residue = {
        f"{part}_{name}": value
        for part in ("shoot", "root")
        for name, value in (("lignin_share", 0.15), ("cn_ratio", 60))
    }
    settings = rc.CenturySettings(sand_percent=25, temperature_curve="arctangent", **residue)
    scenario = rc.Scenario(
        start=rc.SplitTotal(total_t_ha=30),
        first_year=1981,
        periods=[rc.Period(years=len(years), weather=site, management=years)],
        options=rc.Options(model="century", century=settings),
    )
    model, start = (
        Century(scenario.options, Drivers(scenario, Sites())),
        expected.iloc[0].to_numpy()[:, None] / 100,
    )
    ours = (
        100 * run_years(model, start[None], model.first_memory(start, 0), monthly=True).states[0, :-1, :, 0].T
    )
    assert expected.notna().all(axis=1).sum() > 250
    assert ((ours - expected).abs().max() / expected.max()).max() == printed(2e-6, 6)
