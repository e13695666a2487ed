"""CENTURY's own folders: what opens, and what is refused by name."""

import shutil

import pytest

import rothc_core as rc
from century_files import WEATHER, setting, write_folder
from rothc_core.workspace import stored_run
from support import REFERENCE, needs_reference


def total(path):
    return rc.run(rc.read_scenario(path)).monthly["total_t_ha"].tolist()


def test_a_folder_gives_our_usual_columns(table, tmp_path):
    found = table("run", write_folder(tmp_path).parent, "--monthly", "--details")
    theirs = table("run", tmp_path / "run.sch", "--monthly", "--century-names")
    assert found.loc[0, ["year", "month", "total_t_ha"]].tolist() == pytest.approx([1980, 12, 26.5])
    soil = theirs[["somsc", "strucc(2)", "metabc(2)"]].sum(axis=1)
    assert found["total_t_ha"][1:].tolist() == pytest.approx((soil / 100).tolist())
    by_year = theirs.groupby("year").sum()
    yearly = found[12::12]
    assert yearly["grain_t_ha_yr"].tolist() == pytest.approx((by_year["grain"] / 100).tolist())
    assert yearly["n_gas_kg_ha_yr"].tolist() == pytest.approx(
        (10 * by_year[["volgm", "volex", "volpl"]].sum(axis=1)).tolist()
    )
    assert found.loc[4, "n2o_n_tier1_kg_ha"] == pytest.approx(1.44)  # nothing has grown yet
    assert "IPCC's Tier 1" in found.attrs["said"] and "starting again where it ends" in found.attrs["said"]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"run": ("9 CULT P", "9 FIRE C")}, r"run.sch, line 29: .*fire \(FIRE\)"),
        ({"run": ("9 CULT P", "9 TREM CLEAR")}, "line 29: .*tree removal"),
        ({"run": ("9 CULT P", "9 TREE OAK")}, "line 29: .*savanna"),
        ({"run": ("1             Initial s", "3 Initial s")}, "line 13: .*savanna"),
        ({"run": ("0             Labeling t", "1 Labeling t")}, "line 4: .*isotopes"),
        ({"run": ("-1.00 ", "25 ")}, "line 6: .*microcosm"),
        ({"run": ("0             pH", "1 pH")}, "line 8: .*pH"),
        ({"run": ("-1            Soil", "1 Soil")}, "line 9: .*soil warming"),
        ({"run": ("0             Climate", "3 Climate")}, "line 12: .*scaled climate"),
        ({"run": ("9 CULT P", "9 PLOW P")}, "line 29: PLOW is not an event"),
        ({"run": ("9 CULT P", "9 CULT K")}, 'line 29: cult.100 has no option "K".*: P'),
        ({"run": ("9 CULT P", "9 GRAZ K")}, "line 29: this needs graz.100"),
        ({"run": ("9 CULT P", "121 CULT P")}, "line 29: there is no month 121.*DayCent"),
        ({"run": ("9 CULT P", "9 CULT P, 9 PLTM")}, "line 29: .*several events"),
        ({"run": ("1    9 CULT", "2 9 CULT")}, "line 29: .*no year 2"),
        ({"run": ("-999 -999 X", "")}, "ends where -999 -999 X should be"),
        ({"run": ("1984          Last year\n1 ", "1983 Last year\n1 ")}, "no block for 1984"),
        ({"run": ("F             Weather choice\noxford.wth", "C")}, "line 24: no block before it"),
        ({"site": setting("IVAUTO", 0, 1)}, r"site.100, line 15 \(IVAUTO\): .*starting pools"),
        ({"site": setting("SWFLAG", 1, 2)}, "SWFLAG.*field capacity"),
        ({"site": setting("SAND", 0.25, 25)}, r"\(SAND\): Sand cannot be 25"),
        ({"site": setting("SAND", 0.25, 0.5)}, "sum to 1.25"),
        ({"site": setting("SAND", 0.25, "0,25")}, "site.100, line 18: .*decimal point"),
        ({"fix": setting("IDEF", 2, 1)}, "IDEF.*moisture"),
        ({"fix": setting("NSNFIX", 0, 1)}, "NSNFIX.*fixation"),
        ({"fix": ("DEC5(2)", "DEC6")}, r"fix.100 has no DEC5\(2\).*before 4.7"),
        ({"fix": ("DEC1(2)", "DEC1(1)")}, r"DEC1\(1\) is given more than once"),
        ({"crop": setting("FRTCINDX", 2, 5)}, "FRTCINDX.*degree days"),
        ({"crop": ("An option\n", "\n0.1 'KMRSP(1)'\n")}, "KMRSP.*maintenance respiration"),
        ({"oxford": ("  -2.00", "   9.00")}, "oxford.wth, line 2: December's minimum of 9 °C is above"),
        ({"oxford": ("   3.60", "")}, "oxford.wth, line 3: this should be"),
        ({"oxford": ("tmax", "tmin")}, "line 1: 1981 lacks prec, tmin or tmax"),
    ],
)
def test_what_cannot_be_run_is_refused_by_name_and_place(tmp_path, changes, said):
    with pytest.raises(rc.InputError, match=said):
        rc.read_scenario(write_folder(tmp_path, **changes))


@needs_reference
@pytest.mark.parametrize(
    ("case", "name", "old", "new", "said"),
    [
        ("forest_duke", "tree.100", "0                 'DECID'", "2 'DECID'", "drought-deciduous"),
        ("forest_duke", "tree.100", "1                 'MAXLDR'", "1.5 'MAXLDR'", "death of leaves"),
        ("forest_duke", "site.100", "36.00139", "-36", "south of the equator"),
        ("forest_duke", "site.100", "1                 'NELEM'", "2 'NELEM'", "phosphorus and sulphur"),
        ("forest_duke", "run.sch", "-1  CO2", "1  CO2\n1985 2000", "trees under changed CO2"),
        ("wheat_manure", "omad.100", "1                 'OMADTYP'", "3 'OMADTYP'", "compost"),
        ("rotation_mixed", "fix.100", "1                 'CO2RMP'", "0 'CO2RMP'", "step in CO2"),
    ],
)
def test_what_real_folders_could_ask_for_is_refused(tmp_path, case, name, old, new, said):
    for path in (REFERENCE / "century47" / case).iterdir():
        (tmp_path / path.name).write_text(
            path.read_text().replace(old, new) if path.name == name else path.read_text()
        )
    with pytest.raises(rc.InputError, match=said):
        rc.read_scenario(tmp_path)


@pytest.mark.parametrize(
    "changes",
    [
        {"run": ("CULT P", "cult\np")},
        {"run": ("8 LAST", "8 LAST  # the end, at last")},
        {
            "run": (
                "0             pH shift\n-1            Soil warming\n0             N input scalar "
                "option\n0             OMAD scalar option\n0             Climate scalar option\n",
                "",
            )
        },
        {"run": ("              Initial tree", "")},
        {"run": ("site.100 ", "SITE.100 ")},
        {"site": ("'SAND'", "sand")},
        {"crop": ("'SNFXMX(1)'", '"Snfxmx"')},
        {"crop": ("W  An option", "X  Unused, and broken\nmany 'PRDX(1)'\nW  Wheat")},
        {"oxford": ("  -2.00", "-2.00")},
        {
            "oxford": (
                WEATHER,
                "".join(f"1981 {line.replace('1981', '')}\n" for line in WEATHER.splitlines()[::-1]),
            )
        },
    ],
)
def test_other_ways_of_writing_it_give_the_same(tmp_path, changes):
    assert total(write_folder(tmp_path / "other", **changes)) == total(write_folder(tmp_path / "plain"))


def test_missing_and_random_weather_take_the_means_with_a_warning(tmp_path):
    gaps = "".join(f"{kind} 1981{' -99.99' * 12}\n" for kind in ("prec", "tmin", "tmax"))
    file = "F             Weather choice\noxford.wth"
    means = total(write_folder(tmp_path / "means", run=(file, "M")))
    for name, changes, said in (
        ("gaps", {"oxford": (WEATHER, gaps)}, "lacks 36 values"),
        ("random", {"run": (file, "S")}, "random rain"),
    ):
        result = rc.run(rc.read_scenario(write_folder(tmp_path / name, **changes)))
        assert result.monthly["total_t_ha"].tolist() == means
        assert any(said in each.text and each.warning for each in result.notices)


@pytest.mark.parametrize(
    ("changes", "topic"),
    [
        ({"oxford": (WEATHER, WEATHER + WEATHER.replace("1981", "1983"))}, "years_out_of_turn"),
        ({"oxford": ("  3.92", " 999.9")}, "unlike_means"),
        (
            {"oxford": (WEATHER, WEATHER + WEATHER.replace("3.92", "151").replace("1981", "1982"))},
            "wet_month",
        ),
        ({"crop": setting("PRDX(1)", 0.5, 0)}, "no_growth"),
        ({"run": ("8 LAST", "8 HARV G")}, "event_twice"),
        ({}, None),
    ],
)
def test_likely_slips_are_warned_of(tmp_path, changes, topic):
    notices = rc.run(rc.read_scenario(write_folder(tmp_path, **changes))).notices
    warnings = [each.topic for each in notices if each.warning]
    assert topic in warnings if topic else not warnings


def test_a_block_carries_on_in_the_weather_file_or_starts_it_again(tmp_path):
    def rain(choice):
        second = (
            f"-999 -999 X\n2 Block\n1984 Last\n1 Repeats\n1982 Output\n1 Month\n12 Interval\n{choice}\n-999 "
            "-999 X"
        )
        path = write_folder(
            tmp_path,
            run=("1984          Last year\n1 ", "1981 Last year\n1 "),
            oxford=(WEATHER, WEATHER + WEATHER.replace("1981", "1982").replace("3.92", "1.00")),
        )
        path.write_text(path.read_text().replace("-999 -999 X", second))
        return [year.climate.rain_cm[0] for year in rc.read_scenario(path).century.schedule.years]

    assert rain("C") == [3.92, 1, 3.92, 1]
    assert rain("F\noxford.wth") == [3.92, 3.92, 1, 3.92]


def test_a_stored_result_follows_every_file_of_the_folder(samples, tmp_path):
    scenario = rc.read_scenario(write_folder(tmp_path / "oxford"))
    stored = stored_run.load(stored_run.store(rc.Workspace(samples), rc.run(scenario)))
    assert not stored.check().stale and stored.title == "oxford, run (CENTURY 4.7, 0-20 cm)"
    assert len(stored.rows()) == 3 + 24  # monthly from 1983
    write_folder(tmp_path / "oxford", fert=("14.4", "10"))
    assert stored.check().stale
    shutil.rmtree(tmp_path / "oxford")
    assert stored.check().files is None


@pytest.mark.parametrize(
    "words",
    [
        ["run", "{}", "--model", "rothc"],
        ["run", "{}", "--ph", "6"],
        ["convert", "{}", "out.toml"],
        ["convert", "{}", "out.dat"],
        ["what-if", "{}", "--warming", "2"],
        ["what-if", "{}", "--until", "2000"],
        ["compare-models", "{}"],
        ["fit-yields", "{}"],
        ["send", "{}", "--out", "out.rothc"],
    ],
)
def test_tools_that_need_periods_say_so(rothc, tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    status, _, said = rothc(*(word.format(write_folder(tmp_path)) for word in words))
    assert status == 2 and "is CENTURY's own schedule" in said and not list(tmp_path.glob("out*"))


def test_a_folder_has_a_report_a_figure_and_methods(rothc, tmp_path):
    path = write_folder(tmp_path)
    assert "N2O-N (Tier 1)" in rothc("run", path)[1] and "CENTURY's own files" in rothc("methods", path)[1]
    assert rothc("run", path, "--report", tmp_path / "r.pdf")[0] == 0
    assert (
        rothc(
            "plot", path, "--item", "grain_t_ha_yr", "--item", "soil_water_mm", "--out", tmp_path / "f.svg"
        )[0]
        == 0
    )
    assert "Soil water" in (tmp_path / "f.svg").read_text(encoding="utf-8")


def test_a_long_run_reports_progress_and_can_be_stopped(tmp_path):
    scenario, seen = rc.read_scenario(write_folder(tmp_path, run=("1984 ", "6980 "))), []

    def progress(share):
        seen.append(share)
        if len(seen) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rc.run(scenario, progress)
    assert seen == pytest.approx([0, 10 / 5000, 20 / 5000], abs=1e-6)
