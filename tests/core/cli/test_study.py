"""`rothc history`, `stocks` and `experiment`, and the experiment file."""

import io
import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

import rothc_core as rc
import trials
from rothc_core.output.workbook import write_workbook
from support import REFERENCE, ROOT, needs_reference, printed

TRUTH = {"plant_factor": 1.3, "manure_factor": 0.8}
MADE = trials.experiment(**TRUTH)
FILES = ("experiment", "records.csv", "lab.csv", "--weather", "weather.csv")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    trials.write_sheets(MADE, tmp_path)
    return tmp_path


@pytest.fixture
def answer(rothc):
    def call(*words):
        status, out, err = rothc(*words, "--json")
        assert status == 0, err
        return json.loads(out) | {"said": err}

    return call


def test_history(folder, table, rothc):
    (folder / "diary.csv").write_text("plot,year,crop,yield_t_ha\n=A,2001,wheat,6\n")
    words = ["history", "diary.csv", "--method", "bolinder"]
    for flag, value in (("--crop-name", "wheat=Winter wheat"), ("--dry-matter", "100")):
        status, _, err = rothc(*words)
        assert (status, f"Settle it with {flag}" in err) == (2, True)
        words += [flag, value]
    found = table(*words, "--csv", "-", "--save", "ours.csv")
    assert list(found) == ["plot", "year", "month", "plant_t_ha", "fym_t_ha", "covered"]
    assert (found["plant_t_ha"].sum(), found["covered"].sum(), found["plot"][0]) == (
        printed("2.2497"),
        10,
        "'=A",
    )
    assert table("history", "ours.csv").equals(found)


def test_stocks(folder, table):
    rows = "A,1,2000-09-15,0-20,2,1.1\nA,2,2000-09-15,0-20,2,1.3\nB,1,2010-09-15,0-20,2,1.5\n"
    (folder / "cores.csv").write_text(f"Plot,Rep,Date,Depth,SOC (%),BD\n{rows}")
    found = table("stocks", "cores.csv", "--depth", 20)
    assert list(found) == ["plot", "year", "month", "total_t_ha", "total_error_t_ha", "n"]
    assert found.iloc[0].tolist() == pytest.approx(["A", 2000, 9, 48, 4, 2])
    assert table("stocks", "cores.csv", "--equivalent-mass")["total_t_ha"].tolist() == pytest.approx([48, 48])
    assert table("stocks", "cores.csv", "--equivalent-mass", 2000, "--plot", "b")[
        "total_t_ha"
    ].tolist() == pytest.approx([40])


def test_from_files_to_a_saved_experiment_and_back(folder, answer, rothc):
    outputs = ("--csv", "out.csv", "--statistics", "s.csv", "--figure", "f.svg", "--one-to-one", "o.svg")
    found = answer(
        *FILES, "--fit", *TRUTH, "--validate", "p1", "FYM", "--project", 10, "--save", "a/e.toml", *outputs
    )
    assert found["fitted"] == pytest.approx(TRUTH)
    assert [found["statistics"][role]["n"] for role in ("calibration", "validation", "all")] == [25, 15, 40]
    course = pd.read_csv("out.csv").query("plot == 'P3'")
    assert list(course)[:5] == ["plot", "year", "month", "total_t_ha", "dpm_t_ha"]
    expected = rc.run(trials.by_hand(MADE.weather, trials.plots(8, 20)["P3"], **TRUTH)).yearly
    np.testing.assert_allclose(course["total_t_ha"][:21], expected["total_t_ha"])
    assert course["year"].iloc[-1] == 2009
    assert list(pd.read_csv("s.csv")["group"]) == ["plot"] * 8 + ["treatment"] * 4 + [
        "calibration",
        "validation",
        "all",
    ]
    assert all(f">{name}<" in (folder / "f.svg").read_text(encoding="utf-8") for name in trials.TREATMENTS)
    assert "Validation: n = 15" in (folder / "o.svg").read_text(encoding="utf-8")
    moved = shutil.copytree(folder, folder.parent / f"{folder.name} moved")
    assert answer("experiment", moved / "a/e.toml") == found
    assert rothc("experiment", "a/e.toml", "--scenario", "P3", "scenario/p3.toml")[0] == 0
    scenario = rc.read_scenario("scenario/p3.toml")
    np.testing.assert_allclose(rc.run(scenario).yearly["total_t_ha"], course["total_t_ha"])
    assert len(rc.read_measurements(scenario.measured).points) == 6


def test_an_edited_sheet_undoes_the_calibration(folder, answer):
    answer(*FILES, "--fit", "plant_factor", "--save", "e.toml")
    lab = pd.read_csv("lab.csv")
    lab.loc[1, "total_t_ha"] += 1
    lab.to_csv("lab.csv", index=False)
    found = answer("experiment", "e.toml")
    assert (found["fitted"], "Calibrate again" in found["said"]) == ({}, True)


def test_comments_outlive_a_save(folder, answer):
    answer(*FILES, "--save", "e.toml")
    path = folder / "e.toml"
    path.write_text(
        "# From the 2020 sheets\n" + path.read_text().replace('"lab.csv"', '"lab.csv"  # checked')
    )
    answer(
        "experiment", path, "--fit", "plant_factor", "--validate", "P2", "--control", "NPK", "--save", path
    )
    assert all(
        each in path.read_text() for each in ("# From the 2020 sheets", "# checked", 'role = "validation"')
    )
    assert rc.read_experiment(path).control == "NPK"


def test_one_workbook_can_hold_all_three(folder, answer):
    sheets = {
        "Soil": pd.read_csv("lab.csv"),
        "Crops": pd.read_csv("records.csv", skiprows=3),
        "Met": pd.read_csv("weather.csv", skiprows=4),
    }
    write_workbook(sheets, folder / "all.xlsx")
    words = (
        "experiment",
        "all.xlsx",
        "all.xlsx",
        "--weather",
        "all.xlsx",
        "--weather-sheet",
        "Met",
        "--depth",
        23,
    )
    assert answer(*words, "--fit", *TRUTH)["fitted"] == pytest.approx(TRUTH)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--validate", "P9"), 'no plot or treatment "P9"'),
        (("--fit", "clay"), '"clay" cannot be fitted'),
        (("--warming-per-decade", 1), "Add --project"),
        (("--control", "None"), "not a treatment in use"),
        (("--column", "Nowhere=plot"), 'header "Nowhere"'),
        (("--first-year", 2050), "leaves no year to run"),
        (("--iom", 36), "plot P1: IOM (36 t C/ha) exceeds"),
    ],
)
def test_mistakes(folder, rothc, words, message):
    status, _, err = rothc(*FILES, *words)
    assert (status, message in err) == (2, True), err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("experiment_format = 1", "experiment_format = 2", "newer"),
        ("last_year", "last_yaer", 'Did you mean "last_year"'),
        ('role = "validation"', 'role = "test"', "Plot 8: Used for cannot be"),
        ("[samples]", "[samples]\ncolumns = 3", "columns cannot be 3"),
        ("[[plot]]", "[plot]", "headed [[plot]]"),
        ("broadbalk_samples", "gone", "gone.csv does not exist"),
    ],
)
def test_faults_in_the_file(samples, old, new, message):
    path = samples / "experiment/broadbalk.toml"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(rc.InputError, match=re.escape(message)):
        rc.read_experiment(path)


def test_southern_weather_shifts_the_seasons(folder, answer, table):
    (folder / "records.csv").write_text("year,crop,plant_t_ha\n1980-1999,Spring barley,2\n")
    (folder / "lab.csv").write_text("year,total_t_ha\n1979,40\n1999,38\n")
    rows = "".join(f"{m},{15 + 8 * np.cos((m - 1) * np.pi / 6):.1f},50\n" for m in range(1, 13))
    (folder / "weather.csv").write_text(f"month,temperature_c,rain_mm\n{rows}")
    found = answer(*FILES, "--latitude", -35, "--clay", 20, "--depth", 30)
    assert (
        "south of the equator are taken, from sowing to harvest: spring barley September to February"
        in found["said"]
    )


def test_what_if_with_a_trend_and_repeated_years(samples, table):
    scenario = samples / "scenario/hoosfield_unmanured.toml"
    found = table(
        "what-if",
        scenario,
        "--until",
        2030,
        "--from-year",
        2001,
        "--warming-per-decade",
        0.5,
        "--repeat-years",
        3,
    )
    difference = found.set_index("year")["difference_t_ha"]
    assert difference[2000] == 0 > difference[2010] > difference[2030]
    assert "management of 1998-2000 is repeated" in found.attrs["said"]


def test_saved_studies_still_open():
    """The fixtures are frozen: a change to the formats must keep them opening, with these results."""
    folder = ROOT / "tests/fixtures/study_1"
    result = rc.run_experiment(rc.read_experiment(folder / "experiment/everything.toml"))
    assert list(result.fitted.values) == ["plant_factor", "start_t_ha:A", "start_t_ha:B"]
    stored = pd.read_csv(folder / "results.csv")
    np.testing.assert_allclose(result.table()["total_t_ha"], stored["total_t_ha"], rtol=1e-9)
    alone = rc.run(rc.read_scenario(folder / "scenario/a.toml")).yearly
    np.testing.assert_allclose(alone["total_t_ha"], stored.query("plot == 'A'")["total_t_ha"], rtol=1e-9)


@needs_reference
def test_askov(folder, answer):
    askov = REFERENCE / "experiments/askov"
    trials.write_askov_weather(folder / "askov.csv")
    found = answer(
        *(
            "experiment",
            askov / "plot_est.txt",
            askov / "Soil_parameters_Soil_C_N.txt",
            "--weather",
            "askov.csv",
        ),
        *(
            "--column",
            "C=organic_carbon_percent",
            "--unit",
            "organic_carbon_percent=%",
            "--column",
            "Straw_Rate=treatment",
        ),
        *("--depth", 25, "--latitude", 55.5, "--first-year", 1981, "--validate", "Straw Rate 8"),
        *("--missing-yield", "mean", "--straw", "removed", "--straw-dry-matter", 85),
    )
    assert [found["statistics"][role]["n"] for role in ("calibration", "validation")] == [99, 33]
    assert "left out: 202, 204, 209, 302, 304, 309, 602, 604, 609, 702, 704, 709" in found["said"]
    assert found["control"] == "Straw Rate 0"


def test_a_depth_that_only_the_weather_gives(rothc, samples, tmp_path):
    (tmp_path / "a.csv").write_text("year,crop,Yield\n2001,Potato,40\n")
    (tmp_path / "b.csv").write_text("year,SOC (%),BD\n2000,2,1\n")
    words = [
        "experiment",
        tmp_path / "a.csv",
        tmp_path / "b.csv",
        "--weather",
        samples / "weather/rothamsted.dat",
    ]
    words += ["--crop-dry-matter", "potatoes=20", "--csv", "-"]
    for more, start, is_warned in (([], 46, True), (["--depth", 25], 50, False)):
        _, table, said = rothc(*words, *more)
        assert pd.read_csv(io.StringIO(table))["total_t_ha"][0] == pytest.approx(start)
        assert ("taken from rothamsted.dat: 23 cm" in said) == is_warned
