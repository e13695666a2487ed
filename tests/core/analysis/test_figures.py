"""Each kind of figure holds the right numbers, and its CSV holds exactly those."""

from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
import trials
from century_files import diary, wheat
from printed import study_of_names
from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.items import ITEMS
from rothc_core.analysis.study import Study, subject_of_experiment, subject_of_result
from rothc_core.formats.figure import with_settings
from rothc_core.inputs.figure import AxisSettings, Design, Part
from support import MODELS, SAMPLES, printed, sample

MANURED, UNMANURED = "Hoosfield, manure every year", "Hoosfield, unmanured"


@pytest.fixture(scope="module")
def hoosfield():
    names = ("hoosfield_unmanured", "hoosfield_fym_annual")
    points = [rc.read_measurements(SAMPLES / "measured" / f"{name}.csv") for name in names]
    return Study(
        [subject_of_result(rc.run(sample(name)), str(n + 1), points[n]) for n, name in enumerate(names)]
    )


@pytest.fixture(scope="module")
def trial():
    plots = [rc.Plot(plot="P1", role="validation")]
    return rc.run_experiment(replace(trials.experiment(noise=1), plots=plots))


def of(result, **how):
    return Study([subject_of_experiment(result, "1", **how)])


def plan(study, **settings):
    return compose(study, Design(**settings))


@pytest.mark.parametrize(
    ("unit", "written", "value"),
    [
        ("t_ha", "t C/ha", "29.199"),
        ("mg_ha", "Mg C ha⁻¹", "29.199"),
        ("kg_m2", "kg m⁻²", "2.9199"),
        ("g_m2", "g m⁻²", "2919.9"),
    ],
)
def test_units(hoosfield, unit, written, value):
    found = plan(hoosfield, carbon_unit=unit, axes={"total_t_ha": AxisSettings(axis_title="SOC")})
    assert found.panels[0].y.heading == f"SOC ({written})"
    table = found.table().set_index("Year")
    assert table[f"{UNMANURED}: Total carbon, modelled ({written})"][2000] == printed(value)
    assert table[f"{UNMANURED}: Total carbon, measured ({written})"][1882] == pytest.approx(
        26.5 * float(value) / 29.199
    )


def test_a_yearly_flow_is_converted_with_its_unit():
    result = rc.run(diary(wheat()))
    study = Study([subject_of_result(result, "1", items=["grain_t_ha_yr"], title="A")])
    drawn = plan(study, carbon_unit="g_m2").table()["A: Grain, modelled (g m⁻² yr⁻¹)"]
    grain_t_ha = result.yearly["grain_t_ha_yr"][1]
    assert grain_t_ha > 0 and drawn.tolist() == pytest.approx([grain_t_ha * 1e6 / 1e4])


def test_an_item_is_converted_if_and_only_if_it_is_carbon():
    design = Design(carbon_unit="g_m2")
    assert {name: design.scale(name) for name in ITEMS} == {
        name: 100 if "t C/ha" in item.unit else 1 for name, item in ITEMS.items()
    }


def test_the_data_is_only_what_is_shown(hoosfield):
    parts = {"series|1": Part(shown=False), "series|2": Part(label="FYM")}
    axes = {"time": AxisSettings(axis_minimum=1900, axis_maximum=1950)}
    table = plan(hoosfield, parts=parts, axes=axes, with_measured=False).table()
    assert list(table) == ["Year", "Month", "FYM: Total carbon, modelled (t C/ha)"]
    assert list(table["Year"]) == list(range(1900, 1951))


def test_a_series_keeps_its_new_name_as_a_panel_or_a_baseline(hoosfield):
    parts = {"series|1": Part(label="Nil")}
    assert [each.title for each in plan(hoosfield, panels="result", parts=parts).panels] == ["Nil", MANURED]
    assert plan(hoosfield, figure_kind="differences", parts=parts).panels[0].y.title == "Difference from Nil"


def test_one_to_one_and_residuals():
    study = study_of_names("A")  # measured is modelled + 1, - 2 and + 3
    found = plan(study, figure_kind="one_to_one", carbon_unit="kg_m2")
    table, (panel,) = found.table(), found.panels
    assert list(table["Measured (kg m⁻²)"] - table["Modelled (kg m⁻²)"]) == pytest.approx([0.1, -0.2, 0.3])
    assert list(table["Error of measured (kg m⁻²)"]) == [0.1] * 3
    assert panel.notes[0].replace("\xa0", " ").startswith("n = 3, bias −0.067, RMSE 0.216 kg m⁻², EF")
    assert panel.x.limits == panel.y.limits
    table = plan(study, figure_kind="residuals", with_errors=False).table()
    assert table.iloc[:, 2:].to_numpy().ravel() == pytest.approx([-1, 2, -3])


def test_points_that_the_limits_hide_are_pointed_out(hoosfield):
    found = plan(
        hoosfield, figure_kind="one_to_one", axes={"measured total_t_ha": AxisSettings(axis_maximum=50)}
    )
    assert "hide 7 of the points" in str(found.notices[0])
    with pytest.raises(rc.InputError, match="end above where it begins"):
        plan(hoosfield, axes={"total_t_ha": AxisSettings(axis_minimum=500)})


def test_differences(hoosfield):
    table = plan(hoosfield, figure_kind="differences").table().set_index("Year")
    assert table[f"{MANURED}: Difference, modelled (t C/ha)"][2000] == printed("61.39")
    assert table[f"{MANURED}: Difference, measured (t C/ha)"][1882] == pytest.approx(59.9 - 26.5)
    found = plan(hoosfield, figure_kind="differences", baseline="2")
    assert found.panels[0].y.title == f"Difference from {MANURED}"
    assert found.table().iloc[-1, 2] == printed("-61.39")


def test_a_treatment_s_difference_is_between_means_of_plots(trial):
    table = plan(of(trial), figure_kind="differences").table().set_index(["Year", "Month"])
    last = trial.table().query("year == 1999").set_index("plot")["total_t_ha"]
    expected = (last["P3"] + last["P7"] - last["P1"] - last["P5"]) / 2
    assert table["FYM: Difference, modelled (t C/ha)"][1999, 12] == pytest.approx(expected)
    a, b, c, d = trial.pairs.query("year == 1999").set_index("plot")["measured_t_ha"][
        ["P3", "P7", "P1", "P5"]
    ]
    assert table["FYM: Difference, measured (t C/ha)"][1999, 9] == pytest.approx((a + b - c - d) / 2)
    assert table["FYM: Difference, error of measured (t C/ha)"][1999, 9] == pytest.approx(
        np.hypot(a - b, c - d) / 2
    )


@pytest.mark.parametrize("model", MODELS)
def test_a_stack_reaches_the_total_and_has_a_panel_to_itself(model):
    study = study_of_names("AB", model=model)
    found = plan(study, figure_kind="pools", panels="one")
    assert [(panel.letter, panel.title[0]) for panel in found.panels] == [("(a)", "A"), ("(b)", "B")]
    for panel, course in zip(found.panels, study.courses, strict=True):
        top = [mark for mark in panel.marks if mark.shape == "area"][-1].edges[1]
        assert top == pytest.approx(course.table["total_t_ha"][::12].to_numpy())


def test_a_hidden_pool_leaves_no_gap(hoosfield):
    found = plan(hoosfield, figure_kind="pools", parts={"series|iom_t_ha": Part(shown=False)})
    assert not found.panels[0].marks[0].edges[0].any()


def test_an_experiment_s_panels_and_statistics(trial):
    found = plan(of(trial))
    assert [panel.title for panel in found.panels] == list(trials.TREATMENTS)
    assert sorted(entry.label for entry in found.entries) == ["Calibration", "Validation"]
    assert len({panel.y.limits for panel in found.panels}) == 1
    assert len({panel.y.limits for panel in plan(of(trial), shared_axes=False).panels}) == 4
    assert [panel.title for panel in plan(of(trial), panels="result").panels][:2] == [
        "Nil, plot P5",
        "Nil, plot P1",
    ]
    notes = sorted(
        note.replace("\xa0", " ") for note in plan(of(trial), figure_kind="one_to_one").panels[0].notes
    )
    for note, role in zip(notes, ("calibration", "validation"), strict=True):
        pairs = trial.pairs[trial.pairs["role"] == role]
        rmse = np.sqrt(((pairs["modelled_t_ha"] - pairs["measured_t_ha"]) ** 2).mean())
        assert note.startswith(f"{role.title()}: n = {len(pairs)},") and f"RMSE {rmse:.2f}" in note


def test_models_share_panels_or_have_their_own_and_keep_their_own_baselines():
    subjects = [each for model in ("rothc", "ctool") for each in study_of_names("AB", model=model).subjects]
    study = Study([replace(each, courses=[replace(each.courses[0], key=each.title)]) for each in subjects])
    labels = ["RothC-26.3, 0-23 cm", "C-TOOL, 0-25 cm"]
    for panels, titles, entries in (("model", labels, ["A", "B"]), ("treatment", ["A", "B"], labels)):
        found = plan(study, panels=panels)
        assert ([panel.title for panel in found.panels], [entry.label for entry in found.entries]) == (
            titles,
            entries,
        )
        assert found.panels[0].y.title == "Total carbon"  # the depths differ
    found, ends = (
        plan(study, figure_kind="differences"),
        [each.table["total_t_ha"].iloc[-1] for each in study.courses],
    )
    lines = [mark.y[-1] for mark in found.panels[0].marks if mark.shape == "line"]
    assert (lines, found.notices) == (pytest.approx([ends[1] - ends[0], ends[3] - ends[2]]), ())


@pytest.mark.parametrize(
    ("kind", "cure"), [("differences", "second result"), ("one_to_one", "Add measurements")]
)
def test_a_kind_that_lacks_its_data_says_what_to_do(kind, cure):
    with pytest.raises(rc.InputError, match=cure):
        plan(Study([subject_of_result(rc.run(sample("hoosfield_unmanured")), "1")]), figure_kind=kind)


def test_a_sampling_of_some_plots_is_not_set_against_the_mean_of_all():
    made = trials.experiment(noise=1)
    cores = [core for core in made.samples.cores if (core.names.plot, core.year) != ("P3", 1991)]
    found = plan(
        of(rc.run_experiment(replace(made, samples=replace(made.samples, cores=cores)))),
        figure_kind="differences",
    )
    table = found.table().set_index(["Year", "Month"]).loc[1991, 9]
    assert [np.isnan(table[f"{name}: Difference, measured (t C/ha)"]) for name in ("FYM", "NPK")] == [
        True,
        False,
    ]
    assert any(
        str(each).startswith("Warning: FYM: No measured difference is drawn for 1991")
        for each in found.notices
    )


def test_two_experiments_keep_their_own_statistics_and_controls(trial):
    other = rc.run_experiment(replace(trial.experiment, description="Other", plant_factor=2, plots=()))
    both = Study([subject_of_experiment(trial, "1"), subject_of_experiment(other, "2")])
    notes = [
        note.replace("\xa0", " ").partition(", bias")[0]
        for note in plan(both, figure_kind="one_to_one").panels[0].notes
    ]
    assert notes == [
        "Experiment, Calibration: n = 35",
        "Experiment, Validation: n = 5",
        "Other, Calibration: n = 40",
    ]
    ends = [
        mark.y[-1] for mark in plan(both, figure_kind="differences").panels[0].marks if mark.shape == "line"
    ]
    expected = [each for result in (trial, other) for each in result.changes()["Over control (t C/ha)"][1:]]
    assert ends == pytest.approx(expected)


def test_the_same_measurements_never_count_twice(hoosfield):
    first = hoosfield.subjects[0]
    again = subject_of_result(rc.run(sample("hoosfield_fym_annual")), "2", first.measured)
    notes = plan(Study([first, again]), figure_kind="one_to_one").panels[0].notes
    assert [note.replace("\xa0", " ").partition(", bias")[0] for note in notes] == [
        f"{UNMANURED}: n = 8",
        f"{MANURED}: n = 8",
    ]


def test_the_limits_of_a_flow_follow_the_unit():
    outline = with_settings({"axis": {"npp_t_ha_yr": {"axis_maximum": 6}}}, {"carbon_unit": "g_m2"})
    assert outline["axis"]["npp_t_ha_yr"] == {"axis_maximum": 600}
