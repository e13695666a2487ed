"""The typeset report, the methods paragraph and the study's workbook."""

from dataclasses import replace

import pandas as pd
import pypdfium2
import pytest

import rothc_core as rc
import trials
from printed import LONG, faults, lacking, squeezed, study_of_names, text_boxes, words_of
from rothc_core.analysis.study import Study, subject_of_experiment, subject_of_result
from rothc_core.formats.figure import outline_for
from rothc_core.output.report.methods.paragraph import methods_of
from rothc_core.output.report.pdf import write_report
from rothc_core.output.report.study_workbook import write_study_workbook
from rothc_core.workspace.studies import study_of
from support import MODELS, SAMPLES, changing_weather, management, printed, scenario

HOOSFIELD = sorted((SAMPLES / "scenario").glob("hoosfield_*.toml"))


@pytest.fixture(scope="module")
def broadbalk():
    experiment = rc.read_experiment(SAMPLES / "experiment/broadbalk.toml")
    result = rc.run_experiment(rc.calibrate(experiment, ["plant_factor", "manure_factor"]))
    return Study([subject_of_experiment(result, "1")])


def check_pages(path, most=8):
    with pypdfium2.PdfDocument(path) as document:
        for page in list(document)[:most]:
            assert faults(page) == []
            assert all(box[0] > 54 and box[2] < 542 for box in text_boxes(page))


def test_it_begins_with_the_finding_and_covers_all_that_is_drawn(tmp_path):
    write_report(study_of(outline_for(HOOSFIELD)), path := tmp_path / "r.pdf")
    first = (
        "Hoosfield, unmanured: soil carbon in the top 23 cm falls from 33.9 to 29.2 t C/ha",
        "holds 61.4 t C/ha more",
    )
    assert lacking(path, *first, "Hoosfield, manure 1852-1871:", "Figure 1.", pages=1) == []
    parts = (
        "What the model shows",
        "Figure 1.",
        "Table 1.",
        "Assumptions and warnings",
        "Methods",
        "References",
        "Appendix: inputs",
    )
    places = [words_of(path).index(squeezed(part)) for part in parts]
    assert places == sorted(places)
    used = {file.name for each in HOOSFIELD for file in rc.read_scenario(each).files()}
    assert lacking(path, *used, "Rain (mm) 74 59 62 51 52 57 34", "1912, 1933, 1943, 1967") == []
    assert words_of(path).count("Rain(mm)") == 1
    check_pages(path)


def test_an_experiment_s_report(broadbalk, tmp_path):
    write_report(broadbalk, path := tmp_path / "r.pdf")
    seen = (
        "On 12 samplings that the fit did not see, the model is 8.8 t C/ha too high on average, with a "
        "typical error (RMSE) of 12.0"
    )
    assert (
        lacking(
            path,
            seen,
            "was 5.6 t C/ha, so calibration made those predictions worse",
            "These results come with 1 warning",
            pages=1,
        )
        == []
    )
    assert (
        lacking(
            path,
            "Warning. rothamsted_monthly.csv lacks years",
            "Figure 3.",
            "Fitted values",
            "Cattle manure 35",
            "Derived from nitrogen",
            "Soil samples",
        )
        == []
    )
    check_pages(path)


def test_many_long_names_fit_and_stay_text(tmp_path):
    names = [LONG.format(number) for number in range(23)] + ["<b>=1 & {x} Δ¹⁴C</i><img src='x'/>"]
    write_report(study_of_names(names, years=5), path := tmp_path / "r.pdf")
    assert lacking(path, *names) == []
    check_pages(path, most=7)


@pytest.mark.parametrize("model", MODELS)
def test_each_model_and_an_equilibrium_alone_can_be_reported(model, tmp_path):
    study = (
        study_of_names("A", model=model)
        if model != "rothc"
        else Study([subject_of_result(rc.run(scenario(0)), "1")])
    )
    assert write_report(study, tmp_path / "r.pdf") == []
    write_study_workbook(study, tmp_path / "w.xlsx")
    cited = {"ctool": "Taghizadeh-Toosi et al., 2014", "century": "Parton et al., 1993"}
    assert lacking(tmp_path / "r.pdf", cited.get(model, "Coleman and Jenkinson, 1996")) == []


def cited(methods):
    return [reference.partition(",")[0] for reference in methods.references]


def test_methods_say_what_was_run_and_cite_only_that():
    methods = methods_of(Study([subject_of_result(rc.run(scenario(10)), "1")]))
    for words in (
        "top 23 cm",
        "23.4 % clay",
        "set to 2.70",
        "1852–1861 was 1.60 t C ha⁻¹ yr⁻¹ from plants, with no manure",
    ):
        assert words in methods.paragraph
    assert cited(methods) == ["Coleman"]
    site = replace(scenario().periods[0].weather, soil=rc.Soil(23.4, 23, 30, 1.3, 1.2))
    options = rc.Options(rothc=rc.RothCSettings(moisture="dryland", k_hum_per_year=0.03))
    other = scenario(10, site, start=rc.SplitTotal(total_t_ha=40), options=options, description="Dry")
    methods = methods_of(
        Study([subject_of_result(rc.run(each), each.title) for each in (scenario(10), other)])
    )
    assert "For “Dry”, a starting stock of 40.0" in methods.paragraph
    assert "HUM rate constant: 0.03" in methods.paragraph
    assert methods.paragraph.count("% clay") == 1
    assert cited(methods) == ["Coleman", "Falloon", "Farina", "Weihermüller"]


def test_an_experiment_s_methods(broadbalk):
    methods = methods_of(broadbalk)
    for words in (
        "3 plots of 3 treatments in 1844–2019",
        "28 samplings of 2 plots",
        "tested on 12 samplings of 1 other plot (N3PK)",
        "The years 1844-1877",
        "straw was removed",
    ):
        assert words in methods.paragraph
    assert cited(methods) == ["Coleman", "Falloon", "Smith", "Taghizadeh-Toosi", "Thornthwaite"]
    projection = rc.Projection(years=15, trend=rc.Trend(warming_per_decade_c=0.3))
    made = replace(trials.experiment(4, 8), projection=projection, manure_factor=0.8, start_method="total")
    text = methods_of(Study([subject_of_experiment(rc.run_experiment(made), "1")])).paragraph
    assert all(
        words in text
        for words in (
            "manure factor 0.8",
            "No value was fitted",
            "15 years",
            "+0.3 °C a decade",
            "Weihermüller",
        )
    )
    assert "from yields" not in text


def test_the_workbook_holds_the_whole_study(broadbalk, tmp_path):
    write_study_workbook(broadbalk, tmp_path / "w.xlsx")
    sheets = pd.read_excel(tmp_path / "w.xlsx", sheet_name=None, engine="calamine", dtype={"Plot": str})
    assert list(sheets) == [
        *("About", "Stocks", "Results", "Monthly results", "Measurements", "Statistics", "Fitted values"),
        *("Settings", "Plots", "Field history", "Carbon inputs", "Soil samples", "Weather"),
    ]
    pairs = sheets["Measurements"].dropna(subset="Modelled").query("`Used for` == 'validation'")
    assert ((pairs["Modelled"] - pairs["Measured"]) ** 2).mean() ** 0.5 == printed("12.04")
    assert sheets["Statistics"].set_index("Of")["RMSE (t C/ha)"]["Validation"] == printed("12.04")
    assert sheets["Statistics"].set_index("Of")["RMSE (t C/ha)"]["Validation, before the fit"] == printed(
        "5.63"
    )
    assert len(sheets["Results"].query("Plot == '2.2'")) == 2019 - 1843 + 1
    assert len(sheets["Weather"]) == 12 * (2019 - 1843)
    assert list(sheets["Fitted values"]["Fitted"]) == ["Plant input factor", "Manure factor"]


@pytest.mark.parametrize(
    ("held_back", "first_rows"), [((), ["All"]), (("2.2",), ["Calibration", "Validation", "All"])]
)
def test_an_unfitted_experiment_names_roles_only_if_plots_are_held_back(held_back, first_rows, tmp_path):
    experiment = rc.read_experiment(SAMPLES / "experiment/broadbalk.toml")
    plots = [rc.Plot(plot=name, role="validation") for name in held_back]
    result = rc.run_experiment(replace(experiment, plots=plots))
    write_study_workbook(Study([subject_of_experiment(result, "1")]), tmp_path / "w.xlsx")
    rows = pd.read_excel(tmp_path / "w.xlsx", sheet_name="Statistics", engine="calamine")["Of"]
    assert list(rows) == [*first_rows, "Nil", "N3PK", "FYM", "Plot 3", "Plot 8", "Plot 2.2"]


def test_the_workbook_of_several_results_keeps_text_as_text(tmp_path):
    write_study_workbook(study_of_names(["=1+2", "007"]), tmp_path / "w.xlsx")
    sheets = pd.read_excel(tmp_path / "w.xlsx", sheet_name=None, engine="calamine", dtype=object)
    carbon = sheets["Statistics"].query("Item == 'Total carbon (t C/ha)'")
    assert list(carbon["Result"]) == ["=1+2", "007"]
    assert list(carbon["Bias"]) == pytest.approx([-2 / 3] * 2)
    assert set(sheets["Periods"]["Table"]) == {"Periods: =1+2", "Periods: 007"}
    assert len(sheets["Weather"]) == 12


def paragraph(made):
    return methods_of(Study([subject_of_result(rc.run(made), "1")])).paragraph


def test_methods_leave_out_nothing_that_shapes_a_scenario():
    shares = {f"amendment_{pool}_share": [0.25] * 12 for pool in ("dpm", "rpm", "bio", "hum")}
    land = management(irrigation_mm=[50] * 12, rate_factor=[0.5] * 12, amendment_t_ha=[0.1] * 12, **shares)
    made = scenario(later=land)
    text = paragraph(replace(made, start=replace(made.start, temperature_offset_c=-3, rain_factor=0.5)))
    for words in (
        "600 mm added",
        "rates by 0.5",
        "own shares",
        "-3 °C and rain × 0.5 at equilibrium",
        "under 1.70 t C",
    ):
        assert words in text
    split = scenario(start=rc.SplitTotal(total_t_ha=40))
    assert "half of what was not clay" in paragraph(split.with_model("century"))
    assert "Aarhus" in paragraph(split.with_model("ctool"))


def test_an_equilibrium_s_one_year_is_not_taken_for_the_run_s_weather(tmp_path):
    made = scenario(10, changing_weather(10), start=scenario().start, first_year=1950)
    assert (
        "was monthly values for 1950–1959. For the equilibrium, the weather was a year of its own"
        in paragraph(made)
    )
    write_report(Study([subject_of_result(rc.run(made), "1")]), tmp_path / "r.pdf")
    assert lacking(tmp_path / "r.pdf", "months of weather repeat")


@pytest.mark.parametrize(("name", "words"), [("start", "started from a fitted stock"), ("iom", "was fitted")])
def test_a_fitted_start_is_not_called_measured(name, words):
    result = rc.run_experiment(rc.calibrate(trials.experiment(4, 12, noise=0.5), [name]))
    assert words in methods_of(Study([subject_of_experiment(result, "1")])).paragraph


def test_each_experiment_has_its_own_figures(broadbalk, tmp_path):
    other = subject_of_experiment(
        rc.run_experiment(replace(trials.experiment(4, 12), description="Other")), "2"
    )
    write_report(Study([*broadbalk.subjects, other]), path := tmp_path / "r.pdf")
    assert (
        lacking(path, "Figure 4. Other: the runs over time", "Figure 6. Other: carbon gained or lost") == []
    )
