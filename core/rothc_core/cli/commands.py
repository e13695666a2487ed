"""One function for each command of `rothc`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..analysis import calibration, changes, comparison, farm
from ..analysis import inverse as inverse_modes
from ..analysis import uncertainty as monte_carlo
from ..analysis.carrying_on import extended
from ..analysis.climate import WeatherRecord
from ..analysis.figures.composing import compose
from ..analysis.items import ITEMS
from ..analysis.overlays import Overlay
from ..analysis.productivity import fit_productivity, with_productivity
from ..analysis.statistics import Evaluation, evaluate_all
from ..analysis.study import Study, subject_of_result, with_overlay
from ..formats.century.output import century_table
from ..formats.curve import read_curve
from ..formats.management import write_management
from ..formats.measured.file import read_measurements
from ..formats.original.graph_file import write_263
from ..formats.rothamsted.export import write_rothamsted_input
from ..formats.scenario.file import write_scenario
from ..formats.weather.file import read_weather, read_weather_record, soil_of, write_weather
from ..inputs.figure import Design
from ..inputs.glossary import MONTHS, check, value_doubts
from ..inputs.measurements import MEASURED
from ..inputs.notices import Kind, Notice
from ..inputs.options import FULL_CENTURY, Options, RothCSettings
from ..inputs.problems import InputError
from ..inputs.trend import Trend
from ..inputs.weather import Soil
from ..models import result as model
from ..output.batch import run_batch
from ..output.report.text import statistics_lines
from ..workspace import stored_run
from ..workspace.field import write_field
from ..workspace.folders import Workspace, write_samples
from ..workspace.plots import write_calibrated
from .console import (
    file_name,
    given,
    management_from,
    progress_line,
    put_answer,
    put_table,
    read_options,
    scenario_from,
    tell,
    warn,
)
from .flags import CARRYING_FLAGS, CHANGE_FLAGS, RANGE_FLAGS, TREND_FLAGS
from .publishing import put_figure, put_report

_DECEMBERS = Kind.MISSING.warning(
    "Under CENTURY's names, flows such as npp are December's alone. Add --monthly for all."
)


def samples(arguments: Namespace) -> None:
    tell([f"The examples are in {write_samples(file_name(arguments.dir)).root}"])


def _study_of(result: model.Result) -> Study:
    measurements, notices = stored_run.measurements_of(result.scenario)
    subject = subject_of_result(result, "1", measurements)
    return Study([replace(subject, notices=[*subject.notices, *notices])])


def run(arguments: Namespace) -> None:
    outputs = [out for out in (arguments.csv, arguments.report, arguments.graph) if out]
    if "-" in outputs and len(outputs) > 1:
        raise InputError("With - as an output, nothing else is written. Ask for one output, or name files.")
    scenario = scenario_from(arguments)
    if arguments.century_names and scenario.options.model != FULL_CENTURY:
        raise InputError(f"--century-names is for the whole of CENTURY. Add --model {FULL_CENTURY}.")
    result = model.run(scenario, progress_line)
    if arguments.graph:
        write_263(result, file_name(arguments.graph))
    wants_table = arguments.csv or (
        not outputs and (arguments.monthly or arguments.details or arguments.century_names)
    )
    if arguments.report or not (outputs or wants_table):
        warn(put_report(_study_of(result), arguments.report or "-"))
    if wants_table and arguments.century_names and result.century:
        table = century_table(result.century.course)
        put_table(
            table if arguments.monthly else table.iloc[11::12],
            arguments.csv,
            [*result.notices, *([] if arguments.monthly else [_DECEMBERS])],
        )
    elif wants_table:
        table = model.detailed_table(result) if arguments.details else result.monthly
        put_table(table if arguments.monthly else table.iloc[::12], arguments.csv, result.notices)
    else:
        warn(result.notices)


def inverse(arguments: Namespace) -> None:
    options, curve = read_options(arguments), arguments.curve
    found = inverse_modes.inverse(
        read_weather(arguments.weather, options),
        management_from(arguments, arguments.management),
        total_t_ha=arguments.carbon,
        year=arguments.year,
        delta14c_permil=arguments.delta14c,
        iom_t_ha=options.iom_t_ha,
        dpm_rpm_ratio=arguments.ratio,
        options=Options(
            model=arguments.model or "rothc",
            radiocarbon_curve=read_curve(curve) if "." in curve else curve,
            rothc=RothCSettings(turn_of_year=arguments.turn_of_year),
        ),
    )
    if arguments.save:
        write_management(found.management, file_name(arguments.save))
    answer = found.summary()
    lines = [f"Plant input: {found.plant_input_t_ha_yr:.4f} t C/ha a year"]
    lines += [
        f"  {month:<10}{value:.4f}" for month, value in zip(MONTHS, found.management.plant_t_ha, strict=True)
    ]
    lines += [
        f"{ITEMS[name].label}: {value:.4f} {ITEMS[name].unit}"
        for name, value in answer.items()
        if name in ITEMS and value is not None
    ]
    put_answer(arguments, answer, lines, found.notices)


def weather(arguments: Namespace) -> None:
    options, notices = read_options(arguments), list[Notice]()
    record = read_weather_record(arguments.file, options)
    if arguments.save or arguments.means or arguments.fill != "none":
        soil = (
            soil_of(record, options, notices) if arguments.save else Soil(0, 1)
        )  # the table leaves soil out
        site = record.to_weather(
            soil,
            years=arguments.years or record.usual_years(arguments.means),
            means=arguments.means,
            fill=arguments.fill,
        )
        record = WeatherRecord.of(site)
        if arguments.save:
            write_weather(site, file_name(arguments.save))
            if not arguments.csv:
                warn([*notices, *site.doubts()])
                return
            notices += soil.doubts()
    elif arguments.years:
        record = replace(record, months=record.months[record.months["year"].between(*arguments.years)])
        if record.months.empty:
            raise InputError("The file has no weather in those years. Choose others.")
    if record.evaporation_estimated:
        text = (
            "This table does not record that its PET is an estimate, so that mark and its wider range of "
            "uncertainty are lost if it is read back. A file made with --save keeps them."
        )
        notices.append(Kind.ESTIMATE.note(text))
    put_table(record.pet_table(), arguments.csv, [*notices, *record.notices, *record.doubts()])


def convert(arguments: Namespace) -> None:
    scenario = scenario_from(arguments)
    if file_name(arguments.out).lower().endswith(".toml"):
        warn(write_scenario(scenario, arguments.out).doubts())
    else:
        warn([*scenario.doubts(), *write_rothamsted_input(scenario, arguments.out)])


def _statistics(evaluations: Sequence[Evaluation]) -> dict[str, Any]:
    """The statistics of carbon under their own names, those of radiocarbon under "delta14c", and any
    others under their items.
    """
    values: dict[str, Any] = {"n": 0} | dict.fromkeys(
        ["rmse_t_ha", "bias_t_ha", "rmse_percent", "efficiency", "r2"]
    )
    for evaluation in evaluations:
        if evaluation.item not in MEASURED:
            values[evaluation.item] = vars(evaluation.statistics)
            continue
        unit = "t_ha" if evaluation.item == "total_t_ha" else "permil"
        named = {
            f"{key}_{unit}" if key in ("rmse", "bias") else key: value
            for key, value in vars(evaluation.statistics).items()
        }
        values |= named if unit == "t_ha" else {"delta14c": named}
    return values


def _statistics_lines(evaluations: Sequence[Evaluation], when: str = "") -> Iterator[str]:
    for evaluation in evaluations:
        yield from (f"{ITEMS[evaluation.item].label}{when}", *statistics_lines(evaluation))


def evaluate(arguments: Namespace) -> None:
    result = model.run(scenario_from(arguments, answers_are_for_it=False))
    found = evaluate_all(result, read_measurements(arguments.measured, read_options(arguments)))
    notices = [*result.notices, *(notice for each in found for notice in each.notices)]
    if not any(each.statistics.n for each in found):
        warn(notices)
        years = f"{result.scenario.first_year}-{result.scenario.last_year}"
        raise InputError(
            f"{Path(arguments.measured).name} has nothing to compare within the run, {years}. "
            "Check its years."
        )
    if arguments.csv:
        put_table(
            pd.concat([each.pairs.assign(item=each.item) for each in found]),
            arguments.csv,
            notices if arguments.csv == "-" else (),
        )
    if arguments.csv != "-":
        put_answer(arguments, _statistics(found), _statistics_lines(found), notices)


def fit(arguments: Namespace) -> None:
    try:
        groups = [[int(number) for number in group.split(",")] for group in arguments.periods or ()]
    except ValueError:
        raise InputError("--periods takes period numbers, as in: --periods 1,2 3") from None
    scenario = scenario_from(arguments, answers_are_for_it=False)
    points = read_measurements(arguments.measured, read_options(arguments))
    found = calibration.fit(
        scenario,
        points,
        plant_input=groups or not arguments.no_input,
        start=arguments.start,
        iom=arguments.fit_iom,
    )
    if arguments.save:
        write_calibrated(found.result.scenario, points, Path(file_name(arguments.save)))
    estimates = [*found.estimates, *found.entered_input_factors]
    values = _statistics(found.after) | {"input_factor": None} | {each.name: each.value for each in estimates}
    values["standard_errors"] = {each.name: each.standard_error for each in estimates}
    values["intervals_95"] = {each.name: each.interval for each in estimates}
    values["before"] = _statistics(found.before)
    lines = [
        *map(str, found.estimates),
        *_statistics_lines(found.before, ", before"),
        *_statistics_lines(found.after, ", after"),
    ]
    put_answer(arguments, values, lines, found.notices)


def fit_yields(arguments: Namespace) -> None:
    scenario = scenario_from(arguments)
    found = fit_productivity(scenario, progress_line)
    if arguments.save:
        write_scenario(with_productivity(scenario, found.factors), file_name(arguments.save))
    statistics = {
        when: {crop: vars(each) for crop, each in getattr(found, when).items()}
        for when in ("before", "after")
    }
    put_answer(arguments, {"productivity": found.factors, **statistics}, found.lines(), found.notices)


def _put_comparison(found: comparison.Comparison, out: str | None) -> None:
    put_table(found.table, out, found.notices)
    tell([found.summary()])


def compare(arguments: Namespace) -> None:
    ours, other = (
        model.run(scenario_from(arguments, path)) for path in (arguments.scenario, arguments.baseline)
    )
    _put_comparison(comparison.compare(ours, other), arguments.csv)


def what_if(arguments: Namespace) -> None:
    scenario = scenario_from(arguments)
    if arguments.until is not None:
        if arguments.until < scenario.last_year:
            raise InputError(
                f"The scenario itself runs until {scenario.last_year}. Give that year or a later one."
            )
        scenario = extended(scenario, check("year", arguments.until), **given(arguments, CARRYING_FLAGS))
    elif given(arguments, CARRYING_FLAGS):
        raise InputError("Those flags are about carrying the scenario on. Add --until YEAR.")
    change, trend = changes.Change(**given(arguments, CHANGE_FLAGS)), Trend(**given(arguments, TREND_FLAGS))
    changed = changes.what_if(scenario, change, arguments.from_year, trend=trend)
    if arguments.save:
        write_scenario(changed, file_name(arguments.save))
    _put_comparison(comparison.compare(model.run(changed), model.run(scenario)), arguments.csv)


def fao(arguments: Namespace) -> None:
    usual, *more = map(model.run, comparison.fao_scenarios(scenario_from(arguments), arguments.from_year))
    found = {
        gain: comparison.compare(each, usual)
        for gain, each in zip(comparison.FAO_GAINS_PERCENT, more, strict=True)
    }
    tables = [
        each.table.iloc[-comparison.FAO_YEARS - 1 :].assign(plant_gain_percent=gain)
        for gain, each in found.items()
    ]
    put_table(
        pd.concat(tables), arguments.csv, [notice for each in found.values() for notice in each.notices]
    )
    tell(f"+{gain} %: {each.summary()}" for gain, each in found.items())


def compare_models(arguments: Namespace) -> None:
    results = comparison.compare_models(scenario_from(arguments))
    table = next(iter(results.values())).yearly[["year", "month"]]
    totals = {f"{label} (t C/ha)": result.yearly["total_t_ha"] for label, result in results.items()}
    table, notices = table.assign(**totals), [notice for each in results.values() for notice in each.notices]
    if arguments.baseline:
        for label, gain in comparison.gains_by_model(
            results, scenario_from(arguments, arguments.baseline)
        ).items():
            table[f"{label}, gain (t C/ha)"] = table["year"].map(
                gain.table.set_index("year")["difference_t_ha"]
            )
            notices += gain.notices
    put_table(table, arguments.csv, notices)


def uncertainty(arguments: Namespace) -> None:
    baseline = scenario_from(arguments, arguments.baseline) if arguments.baseline else None
    found = monte_carlo.uncertainty(
        scenario_from(arguments), monte_carlo.Ranges(**given(arguments, RANGE_FLAGS)), baseline
    )
    if arguments.figure:
        subject = subject_of_result(found.result, "1")
        study = with_overlay([subject], Overlay(found.series()), subject)
        warn(put_figure(compose(study, Design()), Design(), file_name(arguments.figure)))
    put_table(found.table(), arguments.csv, found.notices)
    tell([*found.summary(), *found.sensitivity_lines()])


def batch(arguments: Namespace) -> None:
    found = run_batch(
        scenario_from(arguments, answers_are_for_it=False),
        arguments.sites,
        sys.stdout.buffer if arguments.csv == "-" else arguments.csv,
        baseline=arguments.baseline
        and scenario_from(arguments, arguments.baseline, answers_are_for_it=False),
        yearly=arguments.yearly,
        radiocarbon=arguments.radiocarbon,
        scheduler=arguments.scheduler,
        options=read_options(arguments),
        progress=progress_line,
    )
    if arguments.failures:
        put_table(pd.DataFrame(found.failures, columns=["site", "reason"]), file_name(arguments.failures))
    else:
        tell(f"Site {site} failed: {reason}" for site, reason in found.failures)
    tell([*found.notices, *found.summary()])


def quick_start(arguments: Namespace) -> None:
    options, notices = read_options(arguments), list[Notice]()
    record = read_weather_record(arguments.weather, options)
    plan = changes.Plan(
        years=arguments.years,
        management=arguments.planned and management_from(arguments, arguments.planned),
        scale_management=not arguments.as_entered,
        plant_factor=arguments.plant_factor,
        fym_t_ha=arguments.manure,
        fym_month=arguments.manure_month,
        fym_every_years=arguments.every,
    )
    baseline, planned, assumed = changes.field_scenarios(
        arguments.name,
        record.to_weather(
            soil_of(record, options, notices), years=record.usual_years(means=True), means=True
        ),
        management_from(arguments, arguments.management),
        plan,
        total_t_ha=arguments.carbon,
        year=arguments.year,
        dpm_rpm_ratio=arguments.ratio,
    )
    baseline, planned = write_field(
        Workspace(Path(arguments.workspace).absolute()), arguments.name, baseline, planned
    )
    found = comparison.compare(model.run(planned), model.run(baseline))
    print(baseline.path, planned.path, found.summary(), sep="\n")
    warn([*notices, *assumed, *found.notices])


def crop(arguments: Namespace) -> None:
    name = next((name for name in farm.CROPS if name.lower() == arguments.crop.lower()), arguments.crop)
    top, sub = farm.crop_carbon(
        name, arguments.harvest, arguments.dry_matter, straw_removed=arguments.straw_removed
    )
    print(f"Topsoil: {top:.3f} t C/ha a year\nSubsoil: {sub:.3f} t C/ha a year")
    warn(value_doubts(yield_t_ha=arguments.harvest, dry_matter_percent=arguments.dry_matter, plant_t_ha=top))


def manure(arguments: Namespace) -> None:
    carbon = farm.manure_carbon(arguments.fresh_weight, arguments.dry_matter, arguments.carbon)
    print(f"{carbon:.3f} t C/ha")
    warn(
        value_doubts(
            dry_matter_percent=arguments.dry_matter, carbon_percent=arguments.carbon, fym_t_ha=carbon
        )
    )
