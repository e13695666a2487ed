"""The `rothc` command."""

import json
import re
import subprocess
import sys

import pypdf
import pytest

import rothc_core as rc
from support import MODELS, printed

UNMANURED, MANURED = "scenario/hoosfield_unmanured.toml", "scenario/hoosfield_fym_annual.toml"
MEASURED = "measured/hoosfield_unmanured.csv"
INPUTS = ("--weather", "weather/rothamsted.dat", "--management", "landman/hoosfield_equilibrium.dat")


@pytest.fixture(autouse=True)
def in_the_samples(samples, monkeypatch):
    monkeypatch.chdir(samples)


def test_run_to_standard_output_writes_nothing_else(table, samples):
    before = set(samples.rglob("*"))
    found = table("run", UNMANURED, "--csv", "-")
    assert (
        ", ".join(found)
        == "year, month, dpm_t_ha, rpm_t_ha, bio_t_ha, hum_t_ha, iom_t_ha, total_t_ha, co2_t_ha, "
        "delta14c_permil, age_years"
    )
    assert (len(found), found["total_t_ha"].iloc[-1]) == (150, printed("29.199"))
    assert len(table("run", UNMANURED, "--csv", "-", "--monthly")) == 1 + 149 * 12
    assert set(samples.rglob("*")) == before


@pytest.mark.parametrize(
    ("model", "pool"),
    list(zip(MODELS, ["dpm_t_ha", "dpm_t_ha", "rom_sub_t_ha", "passive_t_ha"], strict=True)),
)
def test_each_model_has_its_own_pools_and_a_report(rothc, table, model, pool):
    assert {pool, "total_t_ha"} <= set(table("run", UNMANURED, "--model", model, "--csv", "-"))
    assert "Final state, December 2000" in rothc("run", UNMANURED, "--model", model)[1]


def test_the_report_has_the_facts_of_the_originals(rothc):
    report = rothc("run", UNMANURED)[1]
    assert all(
        fact in report
        for fact in (
            "33.8632",
            "764.37",
            "-14.44",
            "-44.94",
            "3.51",
            "2.0755",
            "0.212",
            "DPM/RPM ratio: 1.44",
        )
    )


def test_samples_never_overwrite(rothc, samples):
    (samples / "weather/rothamsted.dat").write_text("mine")
    (samples / MEASURED).unlink()
    assert rothc("samples", ".")[0] == 0
    assert (samples / "weather/rothamsted.dat").read_text() == "mine"
    assert (samples / MEASURED).exists()


def test_inverse(rothc):
    found = json.loads(
        rothc(
            "inverse",
            *INPUTS,
            "--carbon",
            40.749,
            "--delta14c",
            2.75,
            "--year",
            1975,
            "--json",
            "--save",
            "fitted.dat",
        )[1]
    )
    assert list(found) == [
        "plant_input_t_ha_yr",
        "monthly_plant_input_t_ha",
        "iom_t_ha",
        "total_t_ha",
        "bio_t_ha",
        "delta14c_permil",
    ]
    assert [found["plant_input_t_ha_yr"], found["iom_t_ha"], found["delta14c_permil"]] == printed(
        "2.000 4.00 2.750"
    )
    assert rc.read_management("fitted.dat").plant_t_ha[0] == printed("0.250")


def test_weather_names_the_flag_that_settles_a_question(rothc, table, samples):
    (samples / "w.csv").write_text(
        "year,month,temp,rain,evap\n"
        + "".join(f"2000,{m},10,{'' if m == 2 else 50},40\n" for m in range(1, 13))
    )
    status, out, err = rothc("weather", "w.csv")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "--evaporation pan|pet" in err
    found = table("weather", "w.csv", "--evaporation", "pan", "--csv", "-")
    assert list(found) == ["year", "month", "temperature_c", "rain_mm", "pet_mm"]
    assert found.iloc[1].fillna(-1).tolist() == [2000, 2, 10, -1, 30]
    assert "2000-02" in rothc("weather", "w.csv", "--evaporation", "pan")[2]


def test_evaluate_and_fit(rothc):
    before = json.loads(rothc("evaluate", UNMANURED, MEASURED, "--json")[1])
    assert (before["n"], before["bias_t_ha"]) == (8, pytest.approx(4, abs=0.2))
    fitted = json.loads(rothc("fit", UNMANURED, MEASURED, "--json", "--save", "scenario/fitted.toml")[1])
    again = json.loads(rothc("evaluate", "scenario/fitted.toml", MEASURED, "--json")[1])
    assert fitted["input_factor"] < 1
    assert again["rmse_t_ha"] == pytest.approx(fitted["rmse_t_ha"])
    assert again["rmse_t_ha"] < before["rmse_t_ha"]


def test_figures_have_the_width_asked_for_and_keep_text_as_text(rothc, samples):
    from matplotlib.image import imread

    path = samples / UNMANURED
    path.write_text(path.read_text().replace("Hoosfield, unmanured", "_<b>$5 or $6</b>"))
    for kind in ("pdf", "svg", "png"):
        assert (
            rothc(
                "plot",
                UNMANURED,
                MANURED,
                "--out",
                f"f.{kind}",
                "--width",
                90,
                "--dpi",
                254,
                "--black-and-white",
            )[0]
            == 0
        )
    page = pypdf.PdfReader("f.pdf").pages[0]
    assert float(page.mediabox.width) == pytest.approx(90 / 25.4 * 72, abs=0.01)
    assert "_<b>$5 or $6</b>" in page.extract_text()
    assert "&lt;b&gt;$5" in (samples / "f.svg").read_text(encoding="utf-8")
    pixels = imread("f.png")
    assert pixels.shape[1] == 900
    assert pixels.ndim == 2  # grey


def test_pdf_report(rothc):
    assert rothc("report", UNMANURED, "--out", "r.pdf")[0] == 0
    text = re.sub(r"\s+", "", " ".join(page.extract_text() for page in pypdf.PdfReader("r.pdf").pages))
    assert all(
        fact.replace(" ", "") in text
        for fact in (
            rc.__version__,
            "RMSE",
            "Total carbon, 0–23 cm (t C/ha)",
            "Clay: 23.4",
            "Carry the moisture",
            "1912, 1933",
            "29.1995",
        )
    )


def test_comparing_commands(table):
    assert table("compare", MANURED, UNMANURED)["difference_t_ha"].iloc[-1] == pytest.approx(61.394, abs=1e-3)
    changed = table("what-if", UNMANURED, "--warming", 2, "--from-year", 1990, "--save", "scenario/warm.toml")
    assert (changed["difference_t_ha"] < -1e-9).sum() == 11
    assert table("run", "scenario/warm.toml", "--csv", "-")["total_t_ha"].iloc[-1] == pytest.approx(
        changed["scenario_t_ha"].iloc[-1]
    )
    assert table("fao", UNMANURED).groupby("plant_gain_percent")["year"].max().to_dict() == {
        5: 2020,
        10: 2020,
        20: 2020,
    }
    assert list(table("compare-models", UNMANURED).iloc[0, 2:]) == printed("33.8632 33.8632 33.8632 33.8632")
    last = table("uncertainty", MANURED, "--baseline", UNMANURED, "--runs", 50).iloc[-1]
    assert last["difference_lower_t_ha"] < 61.394 < last["difference_upper_t_ha"]


def test_batch(table):
    found = table("batch", UNMANURED, "sites/example_fields.csv", "--csv", "-")
    assert list(found["start_total_t_ha"]) == pytest.approx([28, 34, 33.8, 46, 55, 39])


def test_convert_both_ways(rothc, table):
    assert (
        rothc("convert", MANURED, "RothC_input.dat")[0]
        == rothc("convert", "RothC_input.dat", "scenario/back.toml")[0]
        == 0
    )
    assert table("run", "scenario/back.toml", "--csv", "-")["total_t_ha"].iloc[-1] == printed("90.593")


def test_farm_commands(rothc, table):
    assert "2.975" in rothc("manure", "--fresh-weight", 35, "--dry-matter", 25, "--carbon", 34)[1]
    assert "5.327" in rothc("crop", "winter wheat", "--yield", 8, "--dry-matter", 85)[1]
    assert (
        rothc(
            "quick-start", ".", "Top", *INPUTS, "--carbon", 45, "--year", 2025, "--manure", 3, "--every", 3
        )[0]
        == 0
    )
    found = table("compare", "scenario/Top planned.toml", "scenario/Top baseline.toml")
    assert list(found.iloc[-1][["year", "baseline_t_ha"]]) == pytest.approx([2045, 45])
    assert found["difference_t_ha"].iloc[-1] > 3
    out = rothc("quick-start", ".", "Top", *INPUTS, "--carbon", 45, "--year", 2025, "--manure", 3)[1]
    assert [line.rpartition("Top ")[2] for line in out.splitlines()[:2]] == [
        "baseline.toml",
        "planned 2.toml",
    ]


@pytest.mark.parametrize(
    "words",
    [
        ("run", "nowhere.toml"),
        ("run", "weather"),
        ("run", "weather/rothamsted.dat"),
        ("run", UNMANURED, "--csv", "weather"),
        ("plot", UNMANURED, "--out", "f.doc"),
        ("convert", UNMANURED, "x.set"),
        ("batch", UNMANURED, "sites/example_fields.csv", "--csv", "x.xlsx"),
        ("inverse", *INPUTS, "--carbon", "nan", "--year", 1900),
        ("inverse", *INPUTS, "--carbon", 30, "--year", 10**9),
        ("evaluate", "scenario/highfield_bare_fallow.toml", "sites/example_fields.csv"),
        ("batch", UNMANURED, MEASURED),
    ],
)
def test_bad_input_gives_status_2_and_one_line(rothc, words):
    status, out, err = rothc(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_the_core_runs_without_qt():
    code = (
        f"import sys; from rothc_core.cli import main; main(['run', {UNMANURED!r}]); sys.exit('PySide6' "
        "in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).returncode == 0


@pytest.mark.parametrize(
    ("words", "name"),
    [
        (("stocks", "FILE", "--csv"), "measured/broadbalk_samples.csv"),
        (("evaluate", UNMANURED, "FILE", "--csv"), MEASURED),
        (("plot", UNMANURED, "--measured", "FILE", "--csv"), MEASURED),
        (("batch", UNMANURED, "FILE", "--failures"), "sites/example_fields.csv"),
    ],
)
def test_a_table_never_replaces_a_file_that_the_command_reads(rothc, samples, words, name):
    before = (samples / name).read_bytes()
    status, _, said = rothc(*(name if word == "FILE" else word for word in words), samples / name)
    assert (samples / name).read_bytes() == before
    assert status == 2
    assert "would overwrite" in said


def test_namesakes_from_two_folders_both_have_their_methods(rothc, samples):
    text = (samples / "scenario/short_term_example.toml").read_text(encoding="utf-8")
    (samples / "other").mkdir()
    (samples / "other/short_term_example.toml").write_text(
        text.replace("iom_t_ha = 2.7", "iom_t_ha = 5.5"), encoding="utf-8"
    )
    paragraph = rothc("methods", "scenario/short_term_example.toml", "other/short_term_example.toml")[1]
    assert "set to 2.70 t C" in paragraph
    assert "set to 5.50 t C" in paragraph


def test_a_figures_tables_that_name_nothing_in_it_are_mentioned(rothc, samples):
    rothc("plot", UNMANURED, "--save", "f.toml")
    with (samples / "f.toml").open("a", encoding="utf-8") as file:
        file.write('\n[part."series|1"]\nlabel = "A"\n[axis.total_t_ha]\naxis_minimum = 0\n')
    assert "not used" not in rothc("plot", "f.toml", "--csv", "-")[2]
    with (samples / "f.toml").open("a", encoding="utf-8") as file:
        file.write('[part."serie|1"]\nlabel = "B"\n[axis.totl]\naxis_minimum = 0\n')
    status, _, said = rothc("plot", "f.toml", "--csv", "-")
    assert status == 0
    assert 'no series or panel "serie|1"' in said
    assert 'no axis "totl"' in said
