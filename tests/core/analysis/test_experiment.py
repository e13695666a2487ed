"""Many plots run together, their starts, their statistics, calibration and projection."""

from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
import trials
from rothc_core.analysis.experiment.calibration import calibrate
from rothc_core.analysis.experiment.panels import treatment_panels
from rothc_core.analysis.experiment.result import run_experiment
from rothc_core.inputs.experiment import Plot, Projection
from rothc_core.inputs.questions import Question
from rothc_core.inputs.trend import Trend
from support import MODELS, changing_weather, management
from trials import FIRST_YEAR, by_hand, core

TRUTH = {"plant_factor": 1.3, "manure_factor": 0.8, "rate_factor": 0.9}
PLAIN, MADE = trials.experiment(), trials.experiment(**TRUTH)
PLOTS = trials.plots(8, 20)
VALIDATING = [Plot(plot=name, role="validation") for name in ("P3", "P5")]


def totals(result, plot):
    return result.table(monthly=True).query("plot == @plot")["total_t_ha"].to_numpy()


def with_cores(experiment, change):
    return replace(
        experiment, samples=replace(experiment.samples, cores=change(list(experiment.samples.cores)))
    )


def said(result):
    return " ".join(map(str, result.notices))


@pytest.mark.parametrize("model", MODELS)
def test_a_plot_equals_its_scenario(model):
    values = TRUTH if model.startswith("rothc") else {"plant_factor": 1.3}
    made = replace(
        PLAIN, samples=replace(PLAIN.samples, has_depths=False), options=rc.Options(model=model), **values
    )
    result = run_experiment(made)
    for name in ("P1", "P4", "P7"):
        expected = rc.run(by_hand(PLAIN.weather, PLOTS[name], model=model, **values)).monthly
        ours = result.table(monthly=True).query("plot == @name").drop(columns="plot")
        np.testing.assert_allclose(ours, expected[ours.columns], rtol=1e-9, atol=1e-12)
        np.testing.assert_allclose(
            rc.run(result.scenario(name)).monthly["total_t_ha"], ours["total_t_ha"], rtol=1e-9
        )


@pytest.mark.parametrize("model", ["rothc", "century"])
def test_many_plots_with_every_column_equal_their_scenarios(model):
    def varied(entry):
        number = int(entry.plot[1:])
        shares = {"amendment_t_ha": 0.2, "amendment_hum_share": 0.5, "amendment_rpm_share": 0.5}
        extras = [
            {},
            shares,
            {"irrigation_mm": 20, "tilled": entry.month == 3},
            {"flooded": entry.month == 6},
        ]
        return replace(entry, **extras[number % 4])

    made = trials.experiment(36, 5)
    history = replace(made.history, entries=[varied(each) for each in made.history.entries])
    options = rc.Options(model=model, century=rc.CenturySettings(tillage_buried_share=0.5))
    for count in (4, 36):
        unused = [Plot(plot=f"P{n + 1}", role="unused") for n in range(count, 36)]
        result = run_experiment(replace(made, history=history, options=options, plots=unused))
        for name in ("P1", "P2", "P3", "P4"):
            np.testing.assert_allclose(
                totals(result, name), rc.run(result.scenario(name)).monthly["total_t_ha"], rtol=1e-9
            )


def test_a_plot_equals_rothamsteds_input_file(tmp_path):
    result = run_experiment(replace(PLAIN, plant_factor=1.2))
    rc.write_rothamsted_input(result.scenario("P3"), tmp_path / "input.dat")
    again = rc.run(rc.read_scenario(tmp_path / "input.dat"))
    np.testing.assert_allclose(again.monthly["total_t_ha"], totals(result, "P3"), rtol=1e-9)


@pytest.mark.parametrize("method", ["total", "equilibrium", "pools"])
def test_other_starts(method):
    pools = rc.Pools(dpm_t_ha=0.1, rpm_t_ha=4, bio_t_ha=0.5, hum_t_ha=25, iom_t_ha=2)
    result = run_experiment(replace(PLAIN, start_method=method, pools=pools))
    plain = by_hand(PLAIN.weather, PLOTS["P2"])
    start = {
        "total": rc.SplitTotal(total_t_ha=36),
        "equilibrium": replace(plain.start, total_t_ha=None, iom_t_ha=0.049 * 36**1.139),
        "pools": pools,
    }[method]
    np.testing.assert_allclose(
        totals(result, "P2"), rc.run(replace(plain, start=start)).monthly["total_t_ha"], rtol=1e-9
    )
    assert result.summary()["all"]["n"] == (40 if method == "total" else 48)


def test_a_plot_without_a_starting_sample_borrows_one():
    def some(cores):
        return [
            each for each in cores if each.year >= FIRST_YEAR or each.names.plot not in ("P1", "P2", "P6")
        ]

    result = run_experiment(with_cores(PLAIN, some))
    assert [totals(result, name)[0] for name in ("P1", "P2")] == pytest.approx(
        [39, (37 + 38 + 39 + 41 + 35) / 5]
    )
    assert "P1: the start is in December 1979, from its treatment's samples of December 1979" in said(result)
    assert "P2, P6: the start is in December 1979, from the whole experiment's samples" in said(result)
    assert result.summary()["all"]["n"] == 40


def test_a_distant_starting_sample_is_warned_of():
    result = run_experiment(with_cores(PLAIN, lambda cores: [each for each in cores if each.year > 1985]))
    assert "September 1987, 8 years later" in next(each.text for each in result.notices if each.warning)


def test_calibration_recovers_known_factors():
    fitted = calibrate(replace(MADE, plots=VALIDATING), list(TRUTH))
    assert fitted.fitted.values == pytest.approx(TRUTH, rel=1e-6)
    assert run_experiment(fitted).summary()["validation"]["rmse"] == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(
    ("truth", "name", "value"),
    [
        ({"dpm_rpm_ratio": 0.7}, "dpm_rpm_ratio", 0.7),
        ({"iom": 9}, "iom_t_ha", 9),
        ({}, "k_hum_per_year", 0.02),
    ],
)
def test_calibration_recovers_single_values(truth, name, value):
    made = replace(
        trials.experiment(4, **truth),
        options=rc.Options(rothc=rc.RothCSettings(k_hum_per_year=0.02 if truth else 0.03)),
    )
    assert calibrate(made, [name]).fitted.values == pytest.approx({name: value}, rel=1e-5)


def test_calibration_recovers_each_plots_start():
    wrong = [Plot(plot=name, total_t_ha=30) for name in PLOTS]
    found = calibrate(
        replace(trials.experiment(plant_factor=1.3), plots=wrong), ["start", "plant_factor"]
    ).fitted
    assert found.values == pytest.approx(
        {"plant_factor": 1.3} | {f"start_t_ha:{name}": plot[1] for name, plot in PLOTS.items()}
    )


def test_validation_samples_never_enter_the_fit():
    def lacking_a_start(cores, factor):
        kept = [each for each in cores if (each.names.plot, each.year) != ("P1", FIRST_YEAR - 1)]
        scale = {"P3": factor, "P5": factor}
        return [
            each._replace(
                layers=[
                    layer._replace(
                        total_t_ha=layer.total_t_ha * scale.get(each.names.plot, 1),
                        soil_t_ha=3000 * scale.get(each.names.plot, 1) ** 0.5,
                    )
                    for layer in each.layers
                ]
            )
            for each in kept
        ]

    noisy = replace(trials.experiment(noise=1, **TRUTH), plots=VALIDATING, equivalent_mass=True)
    first, second = (
        calibrate(with_cores(noisy, lambda cores, factor=factor: lacking_a_start(cores, factor)), list(TRUTH))
        for factor in (1, 1.5)
    )
    assert first.fitted == second.fitted
    assert run_experiment(first).summary()["validation"] != run_experiment(second).summary()["validation"]


def test_standard_errors_are_those_of_a_linear_fit():
    noisy = trials.experiment(noise=1)
    pairs = [
        run_experiment(replace(noisy, plant_factor=p, manure_factor=m)).pairs
        for p, m in ((0, 0), (1, 0), (0, 1))
    ]
    x = np.column_stack([each["modelled_t_ha"] - pairs[0]["modelled_t_ha"] for each in pairs[1:]])
    best, (squares,), *_ = np.linalg.lstsq(
        x, pairs[0]["measured_t_ha"] - pairs[0]["modelled_t_ha"], rcond=None
    )
    covariance = np.linalg.inv(x.T @ x) * squares / (40 - 2)
    found = calibrate(noisy, ["plant_factor", "manure_factor"]).fitted
    assert list(found.values.values()) == pytest.approx(best)
    assert list(found.standard_errors.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-5)
    assert found.correlations[0][1] == pytest.approx(
        covariance[0, 1] / np.sqrt(np.diag(covariance)).prod(), abs=1e-5
    )


def test_values_that_cannot_be_separated_are_warned_of():
    names = ["rate_factor", "k_dpm", "k_rpm", "k_bio", "k_hum"]
    result = run_experiment(calibrate(trials.experiment(4, noise=0.5), names))
    assert any("separate" in each.text for each in result.notices if each.warning)


@pytest.mark.parametrize(
    ("changes", "names", "message"),
    [
        ({"options": rc.Options(model="ctool")}, ["rate_factor"], "Only RothC has it"),
        (
            {"plots": [Plot(plot=f"P{n}", role="validation") for n in (3, 4, 7, 8)]},
            ["manure_factor"],
            "say nothing about: Manure",
        ),
        (
            {"plots": [Plot(plot=name, role="validation") for name in PLOTS]},
            ["plant_factor"],
            "No calibration plot",
        ),
        ({}, ["plant_fator"], 'Did you mean "plant_factor"'),
    ],
)
def test_what_cannot_be_fitted(changes, names, message):
    with pytest.raises(rc.InputError, match=message):
        calibrate(replace(PLAIN, **changes), names)


@pytest.mark.parametrize(
    "change", [{"plots": VALIDATING}, {"options": rc.Options(model="ctool")}, {"dpm_rpm_ratio": 1}]
)
def test_a_calibration_is_dropped_when_its_inputs_change(change):
    fitted = calibrate(MADE, ["plant_factor"])
    assert (
        run_experiment(replace(fitted, control="NPK", projection=Projection(years=3))).fitted == fitted.fitted
    )
    result = run_experiment(replace(fitted, **change))
    assert (result.fitted, result.values["plant_factor"]) == (None, 1)
    assert "Calibrate again" in said(result)


def test_leaving_out_each_treatment():
    noisy = trials.experiment(noise=1, **TRUTH)
    result = run_experiment(calibrate(noisy, ["plant_factor"], leave_one_out=True))
    without = run_experiment(
        calibrate(
            replace(noisy, plots=[Plot(plot=p, role="validation") for p in ("P3", "P7")]), ["plant_factor"]
        )
    )
    rows = result.statistics.query("group == 'left out'").set_index("name")
    assert rows.loc["FYM", "rmse"] == pytest.approx(without.summary()["validation"]["rmse"])
    assert result.fitted.left_out["FYM"]["plant_factor"] == pytest.approx(without.values["plant_factor"])
    assert list(rows["n"]) == [10, 10, 10, 10, 40]


def test_statistics_by_hand():
    """The model is right, and each sample is off by a known amount."""
    exact = run_experiment(PLAIN)
    nil, npk = (totals(exact, name)[[120, 240]] for name in ("P1", "P2"))
    cores = [core("P1", 1979, 35, clay=15), core("P2", 1979, 36, clay=19)]
    cores += [core("P1", 1989, nil[0] + off) for off in (0, 2)] + [core("P1", 1999, nil[1] - 1)]
    cores += [core("P2", 1989, npk[0] + off) for off in (1, 3, 5)] + [core("P2", 1999, npk[1] + 3)]
    result = run_experiment(
        replace(with_cores(PLAIN, lambda _: cores), plots=[Plot(plot="P2", role="validation")])
    )
    table = result.statistics.set_index(["group", "name"])
    assert result.control == "Nil"
    assert list(table.loc[("plot", "P1"), ["n", "bias", "rmse"]]) == pytest.approx([2, 0, 1], abs=1e-9)
    assert list(
        table.loc[("treatment", "NPK"), ["bias", "difference_bias", "difference_rmse"]]
    ) == pytest.approx([-3, -3, 10**0.5])
    everything = result.summary()["all"]
    assert (everything["n"], everything["bias"], everything["rmse"]) == pytest.approx((4, -1.5, 5**0.5))
    assert everything["measurement_uncertainty"] == pytest.approx(((1 * 1 + 4 / 3 * 2) / 3) ** 0.5)


def test_plots_that_only_one_sheet_has_are_named():
    def renamed(cores):
        names = {"P2": "P22", "P1": "plot p01"}
        return [
            each._replace(names=each.names._replace(plot=names.get(each.names.plot, each.names.plot)))
            for each in cores
        ]

    text = said(run_experiment(with_cores(PLAIN, renamed)))
    assert "samples has plots that records lacks, which are left out: P22." in text
    assert "records has plots that samples lacks, so they run untested: P2." in text
    with pytest.raises(rc.InputError, match="name no plot alike"):
        run_experiment(with_cores(PLAIN, lambda _: [core("X", 1979, 30)]))


def test_plots_with_other_years_run_for_their_own():
    entries = [each for each in PLAIN.history.entries if (each.plot, each.year) != ("P2", 1999)]
    result = run_experiment(replace(PLAIN, history=replace(PLAIN.history, entries=entries)))
    np.testing.assert_allclose(totals(result, "P2"), totals(run_experiment(PLAIN), "P2")[:-12])
    assert "lack 1999 and so run for less: P2 (1980-1998)" in said(result)


def test_years_that_the_weather_lacks_are_asked_about():
    short = replace(PLAIN, weather=changing_weather(15, first_year=1983))
    with pytest.raises(Question, match="lacks: 1980-1982 and 1998-1999"):
        run_experiment(short)
    series = run_experiment(replace(short, missing_weather="mean")).scenario("P1").periods[0].weather
    assert series.rain_mm[:12] == pytest.approx(np.reshape(short.weather.rain_mm, (-1, 12)).mean(axis=0))
    assert series.rain_mm[36:-24] == short.weather.rain_mm


def test_a_projection_repeats_the_last_years_under_a_trend():
    projection = Projection(
        years=7, repeat_years=3, trend=Trend(warming_per_decade_c=0.4, rain_percent_per_decade=-5)
    )
    result = run_experiment(replace(PLAIN, projection=projection, plant_factor=1.2))
    plain = by_hand(PLAIN.weather, PLOTS["P3"], plant_factor=1.2)
    (recorded,) = plain.periods
    recent = {
        name: getattr(recorded.weather, name)[-240:]
        for name in ("temperature_c", "rain_mm", "evaporation_mm")
    }
    means = replace(recorded.weather, **recent).mean_year()
    later = [
        replace(
            recorded,
            years=1,
            weather=means,
            management=recorded.rotation[17 + (n - 1) % 3],
            temperature_offset_c=0.04 * n,
            rain_factor=1 - 0.005 * n,
        )
        for n in range(1, 8)
    ]
    expected = rc.run(replace(plain, periods=[recorded, *later])).monthly["total_t_ha"]
    np.testing.assert_allclose(totals(result, "P3"), expected, rtol=1e-9)
    assert (
        "In 2000-2006, each plot repeats its own management of 1997-1999. The weather is the monthly means "
        "of 1980-1999" in said(result)
    )


@pytest.mark.parametrize(
    "other", [{"like_plot": "P4", "repeat_years": 1}, {"management": PLOTS["P4"][3][-1]}]
)
def test_a_projection_under_other_management_and_weather(other):
    future = changing_weather(5, first_year=2000)
    result = run_experiment(replace(PLAIN, projection=Projection(years=5, weather=future, **other)))
    plain = by_hand(PLAIN.weather, PLOTS["P1"])
    later = rc.Period(years=5, weather=replace(future, soil=rc.Soil(15, 23)), management=PLOTS["P4"][3][-1])
    expected = rc.run(replace(plain, periods=[*plain.periods, later])).monthly["total_t_ha"]
    np.testing.assert_allclose(totals(result, "P1"), expected, rtol=1e-9)
    with pytest.raises(rc.InputError, match="covers 2000-2004"):
        run_experiment(
            replace(PLAIN, projection=Projection(years=6, weather=future, management=management()))
        )


@pytest.mark.parametrize(
    ("records", "lab", "starts"),
    [
        ("treatment,plot|A,1|B,1", "treatment,plot|A,1|B,1", {"A/1": 40, "B/1": 30}),
        ("treatment,plot|A,1|B,1", "treatment,plot|B,1", {"A/1": 40, "B/1": 40}),
        ("plot,subplot|1,*|2,a", "plot,subplot|2,a|1,", {"1": 30, "2/a": 40}),
        ("plot|1", "plot,subplot|1,a|1,b", {"1": 35}),
    ],
)
def test_plots_that_take_two_columns_to_name(tmp_path, records, lab, starts):
    def sheet(name, text, header, cells):
        rows = zip(text.split("|"), [header, *cells], strict=False)
        (tmp_path / name).write_text("\n".join(map(",".join, rows)))
        return tmp_path / name

    history = rc.read_history(sheet("a.csv", records, "year,crop,plant_t_ha", ["1980,WW,2"] * 2))
    samples = rc.read_samples(sheet("b.csv", lab, "year,total_t_ha", ["1979,40", "1979,30"]))
    result = run_experiment(replace(PLAIN, history=history, samples=samples))
    assert {run.plot.name: run.total_t_ha[0] for run in result.runs} == pytest.approx(starts)


def test_years_beyond_the_records_are_named_and_unused_samples_not_drawn():
    said = " ".join(map(str, run_experiment(replace(PLAIN, first_year=1970, last_year=2005)).notices))
    assert ("begins in 1980" in said, "ends in 1999" in said) == (True, True)
    panel = treatment_panels(run_experiment(replace(PLAIN, last_year=1988))).each[0]
    assert sorted(set(np.ceil(panel.by_role["calibration"].measured.x))) == [1979, 1983, 1987]


def test_a_difference_from_the_control_is_for_one_year():
    kept = [each for each in PLAIN.history.entries if each.treatment != "NPK" or each.year <= 1995]
    uneven = replace(PLAIN, history=replace(PLAIN.history, entries=kept))
    result = run_experiment(uneven)
    in_1995 = result.table().query("year == 1995").set_index("plot")["total_t_ha"]
    row = result.changes().set_index("Treatment").loc["NPK"]
    expected = in_1995[["P2", "P6"]].mean() - in_1995[["P1", "P5"]].mean()
    assert (row["Recorded to"], row.iloc[-1]) == ("1995", pytest.approx(expected))
    assert run_experiment(replace(uneven, control="NPK")).changes().iloc[:, -1].tolist() == [
        None,
        0,
        None,
        None,
    ]
