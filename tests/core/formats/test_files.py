"""Scenario and result files: what we write we read back, and damage gives only our own errors."""

import errno
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import rothc_core as rc
import strategies as some
from rothc_core.formats.original import graph_file as original_graph
from rothc_core.formats.scenario import file as scenario_file
from rothc_core.workspace import stored_run
from support import (
    BARLEY,
    FALLOW,
    REFERENCE,
    ROOT,
    SAMPLES,
    december,
    management,
    needs_reference,
    sample,
    scenario,
    weather,
)

SET = (
    "Out ROTHAMSTED 2 0 0 0 0 2.7 0 0 0 0 1 Hoosfield_Equilibrium.DAT 2 1 2  "
    "1 2 1 2 2 1 barley_unmanured.dat 1852 1 1 0 2  1 2 1 2 bare_fallow.dat 1 1 0 2  "
    "2 2 rothamsted 1 1 grass.dat 1 1 0 3 left over"
).replace(" ", "\n")


@given(
    some.weathers(
        description=some.words,
        latitude_deg=st.none() | some.numbers(-90, 90),
        evaporation_estimated=st.booleans(),
    ),
    st.sampled_from([".dat", ".csv"]),
)
def test_weather_reads_back(tmp_path, site, suffix):
    rc.write_weather(site, tmp_path / f"w{suffix}")
    assert rc.read_weather(tmp_path / f"w{suffix}") == site


@example(weather(first_year=2000, description="The farmers'"))
@given(some.weathers(3, description=some.words, first_year=st.integers(1, 3000)))
def test_a_series_reads_back(tmp_path, site):
    rc.write_weather(site, tmp_path / "w.csv")
    assert rc.read_weather(tmp_path / "w.csv") == site


@given(some.managements(description=some.words, plant_dpm_share=st.none() | some.months(0, 1)))
def test_management_reads_back(tmp_path, land):
    rc.write_management(land, tmp_path / "m.dat")
    assert rc.read_management(tmp_path / "m.dat") == land


points = st.builds(
    rc.Measurement,
    year=st.integers(1, 3000),
    month=st.integers(1, 12),
    total_t_ha=some.numbers(1, 300),
    total_error_t_ha=st.none() | some.numbers(0, 9),
    delta14c_permil=st.none() | some.numbers(-900, 900),
    note=some.words,
)


@example(rc.Measurements(description="|0"))
@example(rc.Measurements(points=[rc.Measurement(year=1990, total_t_ha=27.123, note="3,5")]))
@given(st.builds(rc.Measurements, points=st.lists(points, max_size=5), description=some.words))
def test_measurements_read_back(tmp_path, measured):
    rc.write_measurements(measured, tmp_path / "m.csv")
    assert rc.read_measurements(tmp_path / "m.csv") == measured


@given(some.scenarios(("rothc", "ctool", "century")), st.text(st.characters(exclude_categories=["Cs"])))
def test_a_scenario_reads_back(tmp_path_factory, made, description):
    made = replace(
        made, description=description, overrides=[rc.Override(years=[1900, 1950], management=FALLOW)]
    )
    assert rc.write_scenario(made, tmp_path_factory.mktemp("w") / "scenario" / "s.toml") == made


FILES = {
    "weather/rothamsted.dat": rc.read_weather,
    "landman/grass.dat": rc.read_management,
    "measured/highfield_bare_fallow.csv": rc.read_measurements,
    "scenario/hoosfield_fym_annual.toml": lambda path: rc.run(rc.read_scenario(path)),
    "scenario/old.set": lambda path: rc.run(rc.read_scenario(path)),
    "scenario/input.dat": lambda path: rc.run(rc.read_scenario(path)),
    "weather/series.csv": rc.read_weather,
    "sites/example_fields.csv": lambda path: rc.run_batch(scenario(), path),
    "graph/old.263": original_graph.read_263,
}
DAMAGE = st.sampled_from(
    [
        b"",
        b"\n",
        b",",
        b"\t",
        b" ",
        b'"',
        b"'",
        b"-",
        b"9e9",
        b"1e400",
        b"nan",
        b"\x00",
        b"\xff",
        b"x",
        b"0",
        b"[",
        b"=",
        b"#",
        b"99999999999",
        b".",
        b"/",
        "²".encode(),
    ]
)


@pytest.mark.parametrize("name", FILES)
def test_damaged_text_gives_only_our_own_errors(samples, name):
    (samples / "scenario/old.set").write_text(SET)
    rc.write_rothamsted_input(scenario(1), samples / "scenario/input.dat")
    rc.write_weather(weather(first_year=2000), samples / "weather/series.csv")
    original_graph.write_263(rc.run(scenario(3)), samples / "graph/old.263")
    whole = (samples / name).read_bytes()
    FILES[name](samples / name)

    @settings(max_examples=3 * settings().max_examples)
    @given(
        st.randoms(use_true_random=False),
        st.lists(st.tuples(st.sampled_from([0, 1, 2, 9, 400]), DAMAGE), min_size=1, max_size=3),
    )
    def damage(random, cuts):
        content = whole
        for length, insert in cuts:
            at = random.randrange(len(content) + 1)
            content = content[:at] + insert + content[at + length :]
        (samples / name).write_bytes(content)
        with suppress(rc.InputError):
            found = FILES[name](samples / name)
            assert not isinstance(found, rc.Result) or np.isfinite(found.monthly).all(axis=None)

    damage()


@pytest.mark.parametrize("path", sorted((SAMPLES / "scenario").iterdir()), ids=lambda path: path.stem)
def test_every_sample_runs_and_is_rewritten_to_the_letter(path, tmp_path):
    made = rc.read_scenario(path)
    result = rc.run(made)
    assert not any(notice.warning for notice in result.notices)
    if made.measured:
        assert rc.evaluate(result, rc.read_measurements(made.measured)).statistics.n == 8
    scenario_file.write_outline(scenario_file.read_outline(path)[0], tmp_path / "again.toml")
    assert (tmp_path / "again.toml").read_text(encoding="utf-8") == path.read_text(encoding="utf-8")


def test_files_of_format_1_still_open():
    """The fixtures are frozen: a change to the formats must keep them opening, with these results."""
    folder = ROOT / "tests/fixtures/format_1"
    made = rc.read_scenario(folder / "scenario/everything.toml")
    assert [period.years for period in made.periods] == [2, 3]
    assert made.periods[1].rotation[0].amendment_hum_share[1] == 0.4
    assert made.periods[0].weather.evaporation_kind == "pet"
    stored = stored_run.load(folder / "graph/everything.result.csv")
    assert not stored.check().stale
    np.testing.assert_allclose(rc.run(made).monthly["total_t_ha"], stored.table["total_t_ha"], rtol=1e-12)
    assert rc.read_measurements(made.measured).points[0].delta14c_permil == -20


def test_comments_follow_their_periods_and_outlive_their_keys(samples):
    path = samples / "scenario/hoosfield_fym_annual.toml"
    text = path.read_text().replace(
        '[[period]]\nlabel = "Manure twice"',
        '# the odd year\n[[period]]\nlabel = "Manure #2"  # why\nmonthly_years = 1 # gone',
    )
    path.write_text(text.replace("[1933, 1943, 1967]", "[1933, # inside\n 1943]") + "# the end\n")
    found, _ = scenario_file.read_outline(path)
    found["period"].insert(0, found["period"].pop(1))
    del found["period"][0]["monthly_years"]
    scenario_file.write_outline(found, path)
    saved = path.read_text()
    assert 'iom_t_ha = 2.7\n\n# the odd year\n[[period]]\nlabel = "Manure #2"  # why\n' in saved
    assert all(comment in saved for comment in ("# gone", "# inside", "# the end", "# The worked example"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("years = 149", "yeers = 149", r'line 18: period 1: "yeers".*Did you mean "years"'),
        ("iom_t_ha = 2.7", "iom = 2.7", "iom_t_ha"),
        ("iom_t_ha = 2.7", "iom_t_ha = 2,7", "not valid TOML.*line 14"),
        ("iom_t_ha = 2.7", 'iom_t_ha = "2.7"', "line 14.*must be a number"),
        ("iom_t_ha = 2.7", "", "start: IOM is missing"),
        ("years = 149", "years = 1.5", "whole number"),
        ("format_version = 1", "format_version = 2", "newer"),
        ("[[period]]", "[period]", r"\[\[period\]\]"),
        ("barley_unmanured", "barley", r"period 1: The file .*barley\.dat does not exist"),
    ],
)
def test_scenario_mistakes(samples, old, new, message):
    path = samples / "scenario/hoosfield_unmanured.toml"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(rc.InputError, match=f"hoosfield_unmanured.toml.*{message}"):
        rc.read_scenario(path)


def test_a_set_file_from_windows_runs_and_converts(samples):
    (samples / "weather").rename(samples / "Weather")
    (samples / "scenario/OLD.SET").write_bytes(SET.replace("\n", "\r\n").encode())
    old = rc.read_scenario(samples / "scenario/OLD.SET")
    assert [(p.years, p.dpm_rpm_ratio, p.rotation[0].name) for p in old.periods] == [
        (1, 1.44, "barley_unmanured.dat"),
        (1, 0.67, "bare_fallow.dat"),
        (1, 1.44, "grass.dat"),
    ]
    assert old.options.rothc.turn_of_year == "reset"
    assert not any(notice.warning for notice in old.notices)
    assert december(rc.run(old), 1852)["total_t_ha"] == pytest.approx(33.647, abs=1e-3)
    before = set((samples / "Weather").iterdir())
    assert rc.write_scenario(old, samples / "scenario/new.toml") == old
    assert set((samples / "Weather").iterdir()) == before


def test_a_set_file_warns_of_inferences_and_refuses_other_shapes(samples):
    path = samples / "scenario/old.set"
    path.write_text(SET.replace("1852\n1\n1\n0", "1852\n1\n30\n2"))
    assert rc.read_scenario(path).periods[0].years == 30
    assert rc.read_scenario(path).notices[0].warning
    path.write_text(SET.replace("ROTHAMSTED\n2", "ROTHAMSTED\n1"))
    with pytest.raises(rc.InputError, match=r"old\.set, line 3"):
        rc.read_scenario(path)


@needs_reference
@pytest.mark.parametrize(
    ("name", "first", "last", "year"),
    [
        ("RothC_input_Morocco.dat", 19.3575, 17.8218, 2022),
        ("RothC_input_v1_10col.dat", 37.2110, 38.1915, 2007),
        ("RothC_input_2024-02_9col_units.dat", 37.2110, 38.1915, 2007),
        ("no_soil_block.csv", 37.2110, 38.1915, 2007),
        ("RothC_input_Pl_inp_OA_inp.dat", 42.4779, 42.7758, 2007),
        ("saved_from_excel.csv", 28.2259, 28.2262, 2065),
    ],
)
def test_rothamsted_inputs_run_import_and_export(tmp_path, name, first, last, year):
    path, options = REFERENCE / "inputs" / name, None
    if name == "no_soil_block.csv":
        with pytest.raises(rc.InputError, match=r"Clay.*depth.*IOM"):
            rc.read_scenario(path)
        options = rc.ReadOptions(clay_percent=13, depth_cm=25, iom_t_ha=3.0041)
    direct = rc.read_scenario(path, options)
    assert ("nsteps is 0" in str(direct.notices)) == (name == "saved_from_excel.csv")
    imported = rc.write_scenario(direct, tmp_path / "scenario/imported.toml")
    rc.write_rothamsted_input(imported, tmp_path / "RothC_input.dat")
    for each in (direct, imported, rc.read_scenario(tmp_path / "RothC_input.dat")):
        result = rc.run(each)
        assert [result.monthly["total_t_ha"][0], december(result, year)["total_t_ha"]] == pytest.approx(
            [first, last], abs=0.001
        )


def test_export_has_the_layout_of_the_official_code(tmp_path):
    notices = rc.write_rothamsted_input(sample("hoosfield_fym_annual"), tmp_path / "in.dat")
    lines = [line.split() for line in (tmp_path / "in.dat").read_text().splitlines()]
    assert (lines[4], lines[7][:4], len(lines)) == (["1", "1"], ["23.4", "23", "2.7", "1800"], 1810)
    assert lines[23] == ["1852", "2", "100", "3.6", "59", "10", "0", "3", "0", "1.44"]
    assert not notices[0].warning
    assert december(rc.run(rc.read_scenario(tmp_path / "in.dat")), 2000)["total_t_ha"] == pytest.approx(
        90.593, abs=5e-4
    )


def test_export_keeps_amendments_irrigation_and_monthly_radiocarbon(tmp_path):
    shares = {f"amendment_{pool}_share": [0.25] * 12 for pool in ("dpm", "rpm", "bio", "hum")}
    land = management(
        BARLEY, fym_t_ha=[0.1] * 12, amendment_t_ha=[0.3] * 12, irrigation_mm=[9] * 12, **shares
    )
    curve = rc.RadiocarbonCurve(first_year=1852, percent_modern=range(100, 136))
    made = scenario(3, weather(evaporation_kind="pet"), land, options=rc.Options(radiocarbon_curve=curve))
    rc.write_rothamsted_input(made, tmp_path / "in.dat")
    assert "OA_HUM_f" in (tmp_path / "in.dat").read_text()
    np.testing.assert_allclose(
        rc.run(rc.read_scenario(tmp_path / "in.dat")).monthly, rc.run(made).monthly, rtol=1e-8
    )


def test_export_says_what_the_format_cannot_hold(tmp_path):
    start = rc.Equilibrium(weather=weather(), management=[management(), FALLOW], iom_t_ha=2)
    notice = rc.write_rothamsted_input(scenario(start=start), tmp_path / "in.dat")[0]
    assert notice.warning
    assert "rotation at equilibrium" in notice.text
    with pytest.raises(rc.InputError, match="starts from equilibrium"):
        rc.write_rothamsted_input(sample("short_term_example"), tmp_path / "in.dat")


def test_a_missing_row_in_rothamsteds_input_is_refused(tmp_path):
    rc.write_rothamsted_input(scenario(3), tmp_path / "in.dat")
    lines = (tmp_path / "in.dat").read_text().splitlines()
    (tmp_path / "in.dat").write_text("\n".join(lines[:25] + lines[26:]))
    with pytest.raises(rc.InputError, match="line 26 should be month 4 of 1852"):
        rc.read_scenario(tmp_path / "in.dat")


def test_graph_file_layout(tmp_path):
    start = rc.Equilibrium(
        weather=weather(), management=management([0, 0, 0, 0.1, 0.22, 0.33, 0.98, *[0] * 5]), iom_t_ha=3.8
    )
    original_graph.write_263(
        rc.run(scenario(2, start=start, later=FALLOW, first_year=1860)), tmp_path / "g.263"
    )
    header, first, _ = (tmp_path / "g.263").read_text().splitlines()
    assert header == "MON   YR       DPM      RPM      BIO      HUM    TOTAL       CO2     D14C"
    assert (first[:8], first[45:]) == (" 12 1860", "  29.3251    1.4448  -139.26")
    assert original_graph.read_263(tmp_path / "g.263")["iom_t_ha"][0] == pytest.approx(3.8, abs=2e-4)


@needs_reference
@pytest.mark.parametrize(
    ("code", "message"), [(errno.ENOSPC, "disk is full"), (errno.EACCES, "open in another program")]
)
def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch, code, message):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    (tmp_path / "m.dat").write_text("old")
    monkeypatch.setattr(*((os, "fsync") if code == errno.ENOSPC else (Path, "replace")), fail)
    with pytest.raises(rc.InputError, match=message):
        rc.write_management(FALLOW, tmp_path / "m.dat")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
