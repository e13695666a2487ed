"""Our own scenarios and experiments under the whole of CENTURY."""

import json
from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
from century_files import SITE, diary, wheat
from rothc_core.analysis.carrying_on import extended
from rothc_core.formats.century.library import library_text
from rothc_core.formats.history.library import read_library
from rothc_core.inputs.century import library
from rothc_core.models.century_full import table as century_table
from rothc_core.models.century_full.course import follow
from rothc_core.models.century_full.diary import prepare_diary
from rothc_core.models.century_full.setting import Lacking
from rothc_core.workspace.stored_run import fingerprint
from support import ROOT, SAMPLES, TEMPERATURE, changing_weather, management, sample, weather

FED = [wheat(nitrogen_kg_ha=150)] * 4


def events(scenario, year):
    """A year's, in words, by month."""
    found = {}
    for month, each in enumerate(prepare_diary(scenario).schedule.years[year - 2001].months, 1):
        said = [item.name for item in (each.cultivation, each.plant, each.grazing, each.harvest) if item]
        said += [f"{item.name} {item.carbon:.0f}" for item in each.additions]
        said += [f"N {each.fertiliser.amounts[0]:g}"] if each.fertiliser else []
        said += [f"water {each.irrigation.amount:g}"] if each.irrigation else []
        said += ["dies back"] if each.senescence else []
        found |= {month: ", ".join(said)} if said else {}
    return found


def test_a_diary_becomes_events():
    scenario = diary(
        wheat(),
        wheat(nitrogen_kg_ha=140, straw="returned", cover_crop="yes", fym_t_ha=3, amendment_month=9),
        {
            "crop": "spring barley",
            "yield_t_ha": 5,
            "tillage": "reduced",
            "irrigation_mm": 100,
            "nitrogen_kg_ha": 90,
            "nitrogen_month": 5,
        },
        {"crop": "fallow"},
        {"crop": "grass", "yield_t_ha": 8, "tillage": "none"},
        {"crop": "grass", "yield_t_ha": 0, "grazing": "heavy"},
    )
    assert events(scenario, 2001) == {
        1: "Plough, Wheat",
        8: "Grain, straw removed",
        9: "Manure 300",
        10: "Plough, Wheat",
    }
    assert events(scenario, 2002) == {4: "N 14", 8: "Grain, straw returned", 9: "Direct drill, Grass"}
    assert events(scenario, 2003) == {
        3: "Cultivator, Wheat",
        4: "water 2",
        5: "N 9, water 2",
        6: "water 2",
        7: "water 2",
        8: "Grain, straw removed, water 2",
    }
    assert events(scenario, 2004) == {4: "Plough"}
    assert events(scenario, 2005) == {1: "Direct drill, Grass", 6: "Hay cut", 8: "Hay cut", 10: "dies back"}
    assert events(scenario, 2006) == dict.fromkeys(range(5, 10), "Heavy") | {10: "dies back"}
    result = rc.run(scenario)
    assert result.yearly["production_t_ha_yr"].tolist()[4] == 0 and result.yearly["shoots_t_ha"][4] == 0
    yields = result.century.yields
    assert yields["recorded_t_ha"].tolist() == pytest.approx([5.1, 5.1, 4.25, 6.8])
    cut = 2.5 * result.yearly["removed_t_ha_yr"][5]
    assert yields["modelled_t_ha"].tolist() == pytest.approx(
        [*(2.5 * result.yearly["grain_t_ha_yr"][1:4]), cut]
    )


def test_seasons_are_half_a_year_later_in_the_south():
    site = weather(temperature_c=TEMPERATURE[6:] + TEMPERATURE[:6])
    scenario = diary(
        {"crop": "grass", "yield_t_ha": 8, "nitrogen_kg_ha": 50, "last_year": 2002},
        site=site,
        latitude_deg=-40,
    )
    assert events(scenario, 2002) == {2: "Hay cut", 4: "dies back", 10: "N 5", 12: "Hay cut"}


def test_a_ley_ends_when_the_next_crop_is_sown():
    site = weather(temperature_c=TEMPERATURE[6:] + TEMPERATURE[:6])
    barley = {"crop": "spring barley", "yield_t_ha": 5}
    southern = diary(
        {"crop": "grass", "yield_t_ha": 10},
        barley,
        barley,
        site=site,
        latitude_deg=-52,
        land_before="grassland",
    )
    assert events(southern, 2001) == {1: "Grass", 2: "Hay cut", 4: "dies back", 9: "Plough, Wheat"}
    yields = rc.run(southern).century.yields
    assert yields[["crop", "recorded_t_ha"]].to_numpy().tolist() == [
        ["Grass and grass-clover", 8.5],
        *[["Spring barley", 4.25]] * 2,
    ]
    assert events(diary({"crop": "grass", "yield_t_ha": 10}, wheat()), 2001)[10] == "Plough, Wheat"


def test_the_last_year_is_tilled_like_the_others_and_a_cut_short_first_crop_is_not_compared():
    totals = rc.run(diary(wheat(fym_t_ha=3, last_year=2020))).yearly["total_t_ha"]
    assert totals.diff().iloc[-1] == pytest.approx(totals.diff().iloc[-2], abs=0.05)
    site = weather(temperature_c=TEMPERATURE[6:] + TEMPERATURE[:6])
    assert rc.run(diary(*FED, site=site, latitude_deg=-40)).century.yields["year"].tolist() == [
        2002,
        2003,
        2004,
    ]


def test_a_surplus_of_nitrogen_is_warned_of():
    topics = [
        {each.topic for each in rc.run(diary(*[wheat(nitrogen_kg_ha=n)] * 2)).notices} for n in (50, 250)
    ]
    assert topics[1] - topics[0] == {"high_mineral_n"}


def test_a_cover_crop_leaves_nothing_alive():
    result = rc.run(diary(wheat(cover_crop="60", tillage="none"), {"crop": "fallow", "tillage": "none"}))
    assert result.monthly["shoots_t_ha"][10] > 0 == result.monthly["shoots_t_ha"][12:].max()


def test_a_measured_total_is_the_start_and_a_spin_up_stays_put():
    assert rc.run(diary(*FED)).monthly["total_t_ha"][0] == pytest.approx(30)
    start = rc.Equilibrium(weather=weather(), management=management(), iom_t_ha=0)
    schedule = prepare_diary(
        diary(
            {"crop": "grass", "yield_t_ha": 0, "grazing": "light", "last_year": 2002},
            start=start,
            land_before="grassland",
        )
    ).schedule
    total = century_table.states(
        follow(replace(schedule, years=[schedule.years[0], *[schedule.years[1]] * 400]))
    )["total_t_ha"]
    assert total[0] > 20 and total[-1] == pytest.approx(total[0], rel=3e-3)


def test_it_asks_only_for_what_no_file_gives():
    nothing = dict.fromkeys(("ph", "sand_percent", "bulk_density_g_cm3", "latitude_deg", "daily_range_c"))
    with pytest.raises(Lacking) as lacking:
        rc.run(diary(*FED, **nothing))
    assert lacking.value.names == list(nothing)
    extremes = {"min_c": [each - 4 for each in TEMPERATURE], "max_c": [each + 4 for each in TEMPERATURE]}
    site = weather(soil=rc.Soil(23.4, 23, 51.6, 1.25), latitude_deg=51.8, **extremes)
    with pytest.raises(Lacking, match=r"needs: soil pH \(ph\)\. "):
        rc.run(diary(*FED, site=site, **nothing))
    found, told = (
        rc.run(each).monthly["total_t_ha"].tolist()
        for each in (diary(*FED, site=site, **nothing | {"ph": 7}), diary(*FED))
    )
    assert found == pytest.approx(told, rel=1e-9)


def test_productivity_is_recovered_from_yields_that_it_made():
    made = rc.run(diary(*FED, productivity={"Winter wheat": 0.6})).century.yields["modelled_t_ha"]
    found = rc.fit_productivity(diary(*(wheat(nitrogen_kg_ha=150, yield_t_ha=each / 0.85) for each in made)))
    assert found.factors == {"Winter wheat": pytest.approx(0.6, abs=0.01)} and not found.notices
    assert found.after["Winter wheat"].rmse < 0.05 < 1 < found.before["Winter wheat"].rmse


def test_a_fit_that_nitrogen_holds_back_says_so():
    (warning,) = rc.fit_productivity(diary(*[wheat(yield_t_ha=12)] * 3)).notices
    assert "No productivity brings winter wheat" in warning.text


def test_changes_of_weather_and_manure_reach_the_model():
    scenario = diary(*[wheat(fym_t_ha=2, amendment_month=3, straw_added_t_ha=0)] * 3, soil_loss_t_ha=12)
    base, changed = (
        rc.run(each)
        for each in (
            scenario,
            rc.what_if(
                scenario,
                rc.Change(manure_factor=2, extra_fym_t_ha=1, temperature_offset_c=2, rain_factor=0.5),
                2002,
            ),
        )
    )
    assert changed.monthly[:13].equals(base.monthly[:13])
    assert changed.details["manure_input_t_ha"][13:25].tolist() == pytest.approx([0, 1, 4] + [0] * 9)
    before, after = (each.century.course.schedule.years[1].climate for each in (base, changed))
    assert after.rain_cm[0] == pytest.approx(3.7) and after.minimum_c[0] == pytest.approx(
        before.minimum_c[0] + 2
    )
    # 1.2 kg/m² of 250 kg/m², twice as rich
    assert base.yearly["eroded_t_ha_yr"][1] == pytest.approx(
        2 * 1.2 / 250 * base.monthly["total_t_ha"][1:13].mean(), rel=0.03
    )


def test_a_change_from_the_first_year_leaves_the_start_alone():
    changed = rc.what_if(scenario := diary(*FED), rc.Change(temperature_offset_c=3, rain_factor=0.5))
    assert rc.run(changed).monthly[:1].equals(rc.run(scenario).monthly[:1])


@pytest.mark.parametrize("delay", [0, 1])
def test_a_trend_warns_if_it_changes_the_start(delay):
    scenario, trend = diary(*FED), rc.Trend(warming_per_decade_c=2)
    changed = rc.run(rc.what_if(scenario, rc.Change(), scenario.first_year + delay, trend=trend))
    is_warned = any(notice.topic == "trend_in_spin_up" for notice in changed.notices)
    assert is_warned == (delay == 0) != changed.monthly[:1].equals(rc.run(scenario).monthly[:1])


def test_it_is_carried_on_but_not_saved_so(tmp_path):
    longer = extended(diary(*FED), 2010, repeat_years=2)
    assert events(longer, 2007) == events(longer, 2002) and len(rc.run(longer).century.yields) == 4
    with pytest.raises(rc.InputError, match="from 2005 cannot be saved"):
        rc.write_scenario(longer, tmp_path / "longer.toml")
    assert not list(tmp_path.iterdir())


def test_a_saved_scenario_gives_the_same_and_is_fitted_by_command(tmp_path, rothc):
    scenario = diary(
        *FED, wheat(grazing="no", nitrogen_kg_ha=100, nitrogen_month=3), productivity={"Winter wheat": 0.8}
    )
    saved = rc.write_scenario(scenario, tmp_path / "a.toml")
    assert rc.run(saved).monthly.equals(rc.run(scenario).monthly)
    status, out, _ = rothc("fit-yields", tmp_path / "a.toml", "--json", "--save", tmp_path / "b.toml")
    assert (
        status == 0
        and json.loads(out)["productivity"]
        == rc.read_scenario(tmp_path / "b.toml").options.century_full.productivity
    )
    assert rothc("send", tmp_path / "b.toml", "--out", tmp_path / "b.rothc")[0] == 0
    report = rothc("run", tmp_path / "b.toml")[1]
    assert "2005: Mar 100 kg N/ha; Aug harvest" in report and "Productivity of winter wheat" in report
    assert "productivity multiplied by" in rothc("methods", tmp_path / "b.toml")[1]


@pytest.mark.parametrize(
    ("work", "said"),
    [
        (
            lambda: rc.run(sample("hoosfield_unmanured").with_model("century-full")),
            "needs a field history.*In 1852",
        ),
        (lambda: rc.run(diary({"crop": "potato", "yield_t_ha": 40})), 'no plant for "Potato"'),
        (lambda: rc.run(diary({"plant_t_ha": 2, "sown": 3, "harvested": 8})), "must name it"),
        (lambda: rc.run(diary({"crop": "fallow"})), "Nothing grows"),
        (
            lambda: rc.run(diary({"crop": "grass", "yield_t_ha": 0, "grazing": "sheep"})),
            "one of: light, heavy",
        ),
        (
            lambda: rc.run(diary({"crop": "grass", "yield_t_ha": 0}, site=weather(temperature_c=[30] * 12))),
            "too hot",
        ),
        (lambda: rc.run(diary(*FED, sand_percent=90)), "more than 100 %"),
        (lambda: rc.uncertainty(diary(*FED)), "cannot make the hundreds of runs"),
        (lambda: rc.fit(diary(*FED), rc.Measurements()), "cannot be fitted to soil carbon"),
        (lambda: rc.fao_scenarios(diary(*FED)), "cannot be given FAO's"),
        (lambda: rc.what_if(diary(*FED), rc.Change(plant_factor=1.1)), "another plant input"),
        (lambda: rc.run_batch(diary(*FED), SAMPLES / "sites/example_fields.csv"), "table of sites"),
        (
            lambda: rc.inverse(
                weather(), management(), total_t_ha=30, year=2000, options=rc.Options(model="century-full")
            ),
            "solved for a plant input",
        ),
    ],
)
def test_what_cannot_work_with_it_says_so(work, said):
    with pytest.raises(rc.InputError, match=said):
        work()


def test_it_is_compared_only_where_it_is_the_scenarios_own_model():
    assert len(rc.compare_models(diary(*FED))) == 5
    assert len(rc.compare_models(diary(*FED).with_model("rothc"))) == 4


def test_a_plant_of_ones_own_is_used_and_a_broken_library_troubles_only_this_model(tmp_path):
    potato = replace(library.WHEAT, name="potatoes", productivity=0.3, highest_harvest_index=0.7)
    (path := tmp_path / "century.toml").write_text(
        library_text([potato, library.PLOUGH], path), encoding="utf-8"
    )
    assert "Plough" not in path.read_text()
    row = {"crop": "potato", "yield_t_ha": 40}
    scenario = diary(row, library=read_library(tmp_path))
    assert prepare_diary(scenario).schedule.years[0].months[3].plant == potato
    path.write_text(path.read_text().replace("productivity = 0.3", "productivity = 0.4"))
    assert fingerprint(diary(row, library=read_library(tmp_path))) != fingerprint(scenario)
    path.write_text(path.read_text().replace("productivity = 0.4", "productivity = -1"))
    broken = diary(row, library=read_library(tmp_path))
    assert fingerprint(broken.with_model("rothc")) == fingerprint(scenario.with_model("rothc"))
    with pytest.raises(rc.InputError, match=r"century\.toml: potatoes: Productivity cannot be -1"):
        rc.run(broken)


def test_its_outputs_are_compared_with_measurements(tmp_path, rothc):
    scenario = rc.write_scenario(diary(*FED), tmp_path / "a.toml")
    monthly = rc.run(scenario).monthly
    grain, nitrogen = monthly["grain_t_ha_yr"][24], monthly["mineral_n_kg_ha"][15]
    (tmp_path / "m.csv").write_text(
        f"year,month,grain_t_ha_yr,mineral_n_kg_ha\n2002,12,{grain + 0.5},\n2002,3,,{nitrogen + 7}\n"
    )
    found = json.loads(rothc("evaluate", scenario.path, tmp_path / "m.csv", "--json")[1])
    assert [found[name]["bias"] for name in ("grain_t_ha_yr", "mineral_n_kg_ha")] == pytest.approx([-0.5, -7])
    rc.write_measurements(measured := rc.read_measurements(tmp_path / "m.csv"), tmp_path / "n.csv")
    assert rc.read_measurements(tmp_path / "n.csv") == measured


def test_broadbalk_runs_as_its_plots_do_alone_and_is_projected(table):
    path = SAMPLES / "experiment/broadbalk.toml"
    found = table(
        "experiment", path, "--model", "century-full", "--last-year", "1870", "--project", "3", "--csv", "-"
    ).astype({"plot": float})
    experiment = rc.read_experiment(path)
    experiment = replace(
        experiment, last_year=1870, options=replace(experiment.options, model="century-full")
    )
    alone = rc.run(rc.run_experiment(experiment).scenario("8")).yearly
    own = found[found["plot"] == 8]
    assert own["grain_t_ha_yr"][1:27].tolist() == pytest.approx(alone["grain_t_ha_yr"][1:27].tolist())
    assert own["year"].iloc[-1] == 1873 and own["grain_t_ha_yr"].iloc[-1] > 1
    assert own["total_t_ha"].iloc[0] == pytest.approx(28.8 * 20 / 23)
    with pytest.raises(rc.InputError, match="fit their productivity"):
        rc.calibrate(experiment, ["plant_factor"])


def test_minima_and_maxima_are_kept_from_a_download_to_a_projection(tmp_path):
    days = np.arange("2001-01-01", "2003-01-01", dtype="datetime64[D]")
    rows = "".join(f"{day},{'' if str(day) == '2002-03-05' else 2},11,6,2,1\n" for day in days)
    (tmp_path / "daily.csv").write_text(
        f"date,tmin (°C),tmax (°C),tmean (°C),rain (mm),pet (mm)\n{rows}", encoding="utf-8"
    )
    record, soil = rc.read_weather_record(tmp_path / "daily.csv"), rc.Soil(20, 20)
    series, means = record.to_weather(soil), record.to_weather(soil, means=True)
    assert series.min_c == (2,) * 14 + (None,) + (2,) * 9 and means.max_c == (11,) * 12
    assert list(record.pet_table()) == ["year", "month", "temperature_c", "rain_mm", "pet_mm"]
    for site, name in ((series, "s.csv"), (means, "m.dat"), (means, "m.csv")):
        rc.write_weather(site, tmp_path / name)
        assert rc.read_weather(tmp_path / name) == site
    plain = replace(series, min_c=None, max_c=None)
    assert len({fingerprint(diary(*FED[:2], site=site).with_model("rothc")) for site in (series, plain)}) == 1
    warmed = rc.what_if(
        extended(diary(*FED[:2], site=series), 2012),
        rc.Change(),
        2003,
        trend=rc.Trend(warming_per_decade_c=1),
    )
    years = prepare_diary(warmed).schedule.years
    assert years[1].climate.minimum_c == (2,) * 12 and years[-1].climate.maximum_c == pytest.approx([12] * 12)


def test_impossible_extremes_do_not_stop_an_import(tmp_path):
    rows = "".join(f"{month},6,{20 if month == 3 else 2},11,50,30\n" for month in range(1, 13))
    (tmp_path / "w.csv").write_text(
        f"month,tmean (°C),tmin (°C),tmax (°C),rain (mm),pet (mm)\n{rows}", encoding="utf-8"
    )
    assert rc.read_weather_record(tmp_path / "w.csv").to_weather(rc.Soil(20, 20)).min_c is None
    with pytest.raises(rc.InputError, match="January 1950: The minimum is above"):
        replace(changing_weather(1), min_c=[9] * 12, max_c=[8] * 12)


@pytest.mark.parametrize(
    ("header", "kg_ha"),
    [
        ("N", 10),
        ("N (kg N ha-1 yr-1)", 10),
        ("N rate (lb/ac)", 11.2085),
        ("Nitrogen (g/m²)", 100),
        ("N (%)", None),
    ],
)
def test_nitrogen_is_read_in_its_own_unit_or_left_out(tmp_path, header, kg_ha):
    (tmp_path / "h.csv").write_text(f"year,crop,yield (t/ha),{header}\n2001,oat,5,10\n", encoding="utf-8")
    history = rc.read_history(tmp_path / "h.csv")
    assert history.entries[0].nitrogen_kg_ha == pytest.approx(kg_ha)
    assert any(each.warning for each in history.notices) == (kg_ha is None)


def test_the_first_format_opens():
    scenario = rc.read_scenario(ROOT / "tests/fixtures/century_1/scenario/field.toml")
    assert scenario.options.century_full == rc.FullCenturySettings(
        **SITE,
        land_before="arable",
        nitrogen_from_air_kg_ha=30,
        soil_loss_t_ha=2,
        productivity={"Grain maize": 0.9},
    )
    assert scenario.periods[0].weather.max_c[0] == 7.4
    assert events(scenario, 2001) == {
        1: "Left to die, dies back",
        4: "Plough, Grain maize",
        5: "N 12",
        10: "Grain, straw removed",
    }
    assert events(scenario, 2002)[5] == "Heavy"
    assert prepare_diary(scenario).schedule.years[0].months[3].plant.best_temperature == 28


def test_a_rate_factor_is_said_to_be_left_out():
    said = [
        "century_rates" in {each.topic for each in rc.run(diary(wheat(**own))).notices}
        for own in ({}, {"rate_factor": 0.5})
    ]
    assert said == [False, True]
