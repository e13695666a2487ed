"""Many sites at once."""

import threading

import numpy as np
import pandas as pd
import pytest

import rothc_core as rc
from rothc_core.formats.sites import SitesFile
from rothc_core.models.site_scenario import site_scenario
from support import (
    BARLEY,
    MODELS,
    OPEN_PAN,
    RAIN,
    TEMPERATURE,
    management,
    not_under_wine,
    printed,
    sample,
    scenario,
    weather,
)


def many(path, count):
    random = np.random.default_rng(1)
    columns = {
        "site": [f"s{n}" for n in range(count)],
        "clay_percent": random.uniform(5, 60, count),
        "temperature_offset_c": random.uniform(-3, 8, count),
    }
    pd.DataFrame(columns).to_csv(path, index=False)
    return path


@pytest.mark.parametrize("model", MODELS)
def test_a_site_equals_its_single_run(tmp_path, model):
    (tmp_path / "s.csv").write_text(
        "site,clay_percent,depth_cm,iom_t_ha,total_t_ha,temperature_offset_c,rain_factor,input_factor\n"
        "plain,,,,,,,\nall,40,30,5,60,2,0.5,1.3\nmeasured,,,,50,,,\n"
    )
    site = weather(
        soil=rc.Soil(40, 30), temperature_c=[t + 2 for t in TEMPERATURE], rain_mm=[r / 2 for r in RAIN]
    )
    singles = [
        scenario(30),
        scenario(
            30,
            site,
            management(BARLEY).scaled(1.3),
            rc.Equilibrium(weather=site, management=management(), total_t_ha=60, iom_t_ha=5),
        ),
        scenario(30, start=rc.Equilibrium(weather=weather(), management=management(), total_t_ha=50)),
    ]
    table = rc.run_batch(scenario(30).with_model(model), tmp_path / "s.csv").table
    block = next(SitesFile(tmp_path / "s.csv").blocks(10))
    for index, single in enumerate(singles):
        for made in (
            single.with_model(model),
            site_scenario(scenario(30).with_model(model), block.sites.take([index])),
        ):
            months, row = rc.run(made).monthly, table.iloc[index]
            names = [name for name in table if name in months]
            assert list(row[names]) == pytest.approx(list(months.iloc[-1][names]), abs=1e-9, rel=0)
            assert [row["start_total_t_ha"], row["end_total_t_ha"]] == pytest.approx(
                list(months["total_t_ha"].iloc[[0, -1]]), abs=1e-9, rel=0
            )


def test_a_site_with_its_own_climate(tmp_path):
    own = {"temperature": [t + 5 for t in TEMPERATURE], "rain": [r / 3 for r in RAIN], "pet": OPEN_PAN}
    pd.DataFrame(
        [{"site": "A"} | {f"{name}_{m + 1}": values[m] for name, values in own.items() for m in range(12)}]
    ).to_csv(tmp_path / "s.csv", index=False)
    site = weather(temperature_c=own["temperature"], rain_mm=own["rain"], evaporation_kind="pet")
    expected = rc.run(scenario(site=site)).monthly["total_t_ha"].iloc[-1]
    found = rc.run_batch(scenario(), tmp_path / "s.csv")
    assert found.table["end_total_t_ha"][0] == pytest.approx(expected, abs=1e-9)
    assert "1 site(s) are still dry" in str(found.notices)


def test_bad_rows_are_reported_while_the_rest_run(tmp_path):
    (tmp_path / "s.csv").write_text(
        "Site;Clay (%);SOC;temperature_offset_c\nField "
        "7;23,4;;0\nheavy;234;;0\ntypo;2x;;0\nfrozen;20;;-40\ngap;NA;;0\n=1+1;0,3;40;0\n\nSource: "
        "my notebook\n"
    )
    found = rc.run_batch(scenario(), tmp_path / "s.csv", tmp_path / "out.csv")
    reasons = dict(found.failures)
    assert list(reasons) == ["heavy", "typo", "gap", "frozen"]
    assert "line 3" in reasons["heavy"]
    assert "g/kg" in reasons["heavy"]
    assert "no equilibrium" in reasons["frozen"]
    assert "fraction" in found.notices[0].text
    assert list(pd.read_csv(tmp_path / "out.csv")["site"]) == ["Field 7", "'=1+1"]


def test_baseline_areas_and_yearly_rows(tmp_path):
    (tmp_path / "s.csv").write_text("site,area_ha\nA,2\nB,8\n")
    found = rc.run_batch(
        sample("hoosfield_fym_annual"),
        tmp_path / "s.csv",
        baseline=sample("hoosfield_unmanured"),
        yearly=True,
    )
    assert found.sums["difference_t"] == pytest.approx(10 * (90.593 - 29.199), abs=0.01)
    assert len(found.table) == 300
    assert list(found.table.iloc[149][["site", "year"]]) == ["A", 2000]
    assert found.table["total_t_ha"][149] == pytest.approx(90.593, abs=5e-4)


def test_blocks_keep_their_order_in_csv_and_parquet(tmp_path, monkeypatch):
    monkeypatch.setattr("rothc_core.models.simulation._BLOCK_SITES", 500)
    sites = many(tmp_path / "s.csv", 4500)
    for name in ("out.csv", "out.parquet"):
        rc.run_batch(scenario(), sites, tmp_path / name)
    table = pd.read_parquet(tmp_path / "out.parquet")
    pd.testing.assert_frame_equal(
        pd.read_csv(tmp_path / "out.csv", engine="pyarrow"), table, check_exact=True
    )
    assert list(table["site"]) == [f"s{n}" for n in range(4500)]


def test_a_stopped_batch_leaves_no_file(tmp_path):
    def stop(fraction):
        if fraction > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rc.run_batch(scenario(), many(tmp_path / "s.csv", 9000), tmp_path / "out.csv", progress=stop)
    assert [path.name for path in tmp_path.iterdir()] == ["s.csv"]


@not_under_wine
def test_a_cluster_that_loses_a_worker_midway_gives_the_same_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    sites, lost = many(tmp_path / "s.csv", 40_000), threading.Event()
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, worker_dashboard_address="127.0.0.1:0", **options
    ) as cluster:

        def lose_a_worker(fraction):
            if fraction > 0.2 and not lost.is_set():
                lost.set()
                cluster.sync(cluster.workers[0].process.process.kill)

        found = rc.run_batch(scenario(70), sites, scheduler=cluster.scheduler_address, progress=lose_a_worker)
    assert lost.is_set()
    pd.testing.assert_frame_equal(found.table, rc.run_batch(scenario(70), sites).table, check_exact=True)


def test_rows_of_sums_are_not_sites(tmp_path):
    (tmp_path / "s.csv").write_text(
        "Field,Area ha,warming (°F)\nC,10,\nAll Saints,10,9\n,20,\nTotal area,20,\n", encoding="utf-8"
    )
    found = rc.run_batch(scenario(), tmp_path / "s.csv")
    assert (found.sums["area_ha"], list(found.table["site"]), found.failed) == (20, ["C", "All Saints"], 1)
    warm = rc.run(scenario(site=weather(temperature_c=[t + 5 for t in TEMPERATURE])))
    assert found.table["start_total_t_ha"][1] == pytest.approx(warm.monthly["total_t_ha"][0])


def test_a_batch_warns_as_single_runs_do(tmp_path):
    (tmp_path / "s.csv").write_text("site,temperature_offset_c\ncold,-19\nusual,0\nusual,1\n")
    found = rc.run_batch(
        scenario(), tmp_path / "s.csv", baseline=scenario(start=rc.SplitTotal(total_t_ha=40))
    )
    assert all(
        words in str(found.notices)
        for words in ("1 site(s) hold over 200", "already differ at the start", "1 row with the name")
    )


@pytest.mark.parametrize(("total_t_ha", "is_doubted"), [(33.8, False), (313, True)])
def test_a_batch_doubts_the_whole_factor_on_plant_input(tmp_path, total_t_ha, is_doubted):
    """The guide's input holds 33.8 t C/ha, of which 2.7 is inert; ten times that input holds 313."""
    start = rc.Equilibrium(weather=weather(), management=management(), iom_t_ha=2.7, plant_factor=10)
    (tmp_path / "s.csv").write_text(f"site,total_t_ha\nA,{total_t_ha}\n")
    found = rc.run_batch(scenario(start=start), tmp_path / "s.csv")
    assert ("really at equilibrium" in str(found.notices)) == is_doubted


def test_radiocarbon_by_site_is_the_guides(tmp_path, table):
    """The guide's equilibrium for Hoosfield has Δ14C -90.75 ‰ and an age of 764.37 years."""
    (tmp_path / "s.csv").write_text("site,clay_percent\nguide,\nheavy,50\n")
    rc.write_scenario(made := scenario(120), tmp_path / "s.toml")
    words = ("batch", tmp_path / "s.toml", tmp_path / "s.csv")
    yearly = table(*words, "--radiocarbon", "--yearly")
    assert list(yearly.iloc[0][["delta14c_permil", "age_years"]]) == printed("-90.75 764.37")
    heavy = rc.run(scenario(120, weather(soil=rc.Soil(50, 23)))).yearly["delta14c_permil"]
    assert list(yearly["delta14c_permil"][121:]) == pytest.approx(list(heavy), abs=1e-9)
    assert table(*words, "--radiocarbon")["delta14c_permil"][1] == pytest.approx(heavy.iloc[-1], abs=1e-9)
    assert "delta14c_permil" not in table(*words)
    with pytest.raises(rc.InputError, match=r"CENTURY.* has no radiocarbon. Leave out Δ14C"):
        rc.run_batch(made.with_model("century"), tmp_path / "s.csv", radiocarbon=True)


def test_a_batch_says_when_radiocarbon_is_only_rough(tmp_path):
    (tmp_path / "s.csv").write_text("site,total_t_ha\nA,40\n")
    made = scenario(start=rc.SplitTotal(total_t_ha=30))
    assert "only rough" in str(rc.run_batch(made, tmp_path / "s.csv", radiocarbon=True).notices)
    assert "only rough" not in str(rc.run_batch(made, tmp_path / "s.csv").notices)
