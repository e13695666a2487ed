"""The commands for a whole study: `history`, `stocks` and `experiment`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ..analysis.experiment.calibration import calibrate
from ..analysis.experiment.matching import named_plots
from ..analysis.experiment.result import ExperimentResult, calibration_scenarios, run_experiment
from ..analysis.experiment.trial import plot_settings
from ..analysis.figures.composing import compose
from ..analysis.history.carbon import history_notices, monthly_table
from ..analysis.productivity import fit_productivity
from ..analysis.replicates import soil_stocks
from ..analysis.study import Study, subject_of_experiment
from ..formats.experiment import file as experiment_file
from ..formats.experiment.building import Sheets
from ..formats.experiment.outline import READING_KEYS, SOURCES, blank, with_fitted, with_plots, with_values
from ..formats.figure import DESIGN_KEYS
from ..formats.files import WORKBOOK_SUFFIXES, reference_to
from ..formats.history.file import read_history, write_history
from ..formats.measured.samples import read_samples
from ..formats.outline import Outline
from ..formats.tables import Layout
from ..formats.tables.cells import squash
from ..inputs.experiment import fittable
from ..inputs.figure import Design
from ..inputs.glossary import FIELDS, check
from ..inputs.notices import Notice
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.questions import Question
from ..workspace.plots import write_plot
from .console import (
    century_settings,
    file_name,
    given,
    progress_line,
    put_answer,
    put_table,
    read_options,
    tell,
    warn,
)
from .flags import CARRYING_FLAGS, EXPERIMENT_FLAGS, HISTORY_FLAGS, TREND_FLAGS
from .publishing import put_figure

#: The reading flags that are about one of an experiment's sheets alone.
_OWNERS = dict.fromkeys(("table", "sample_depth_cm", "bulk_density_g_cm3", "missing_density"), "samples")
_OWNERS |= dict.fromkeys(("station", "evaporation", "pet_method", "crop_year"), "weather")


def _checked(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    values = {
        name: dict(value) if isinstance(value, list) else value
        for name, value in given(arguments, names).items()
    }
    return {
        name: check(name, value) if name in FIELDS else value for name, value in values.items() if value != {}
    }


def history(arguments: Namespace) -> None:
    said = _checked(arguments, [*HISTORY_FLAGS, "latitude_deg"])
    found = read_history(arguments.file, read_options(arguments), library=arguments.library, **said)
    table, notices = monthly_table(found), history_notices(found)
    if arguments.save:
        if Path(file_name(arguments.save)).exists() and Path(arguments.save).samefile(arguments.file):
            raise InputError("That would overwrite the file being read. Give --save another name.")
        write_history(found, arguments.save)
    if arguments.csv or not arguments.save:
        put_table(table, arguments.csv, notices)
    else:
        warn(notices)


def _mass(arguments: Namespace) -> dict[str, Any]:
    if (mass := arguments.equivalent_mass) is None:
        return {}
    return {"equivalent_mass": True, "reference_mass_t_ha": None if mass is True else mass}


def stocks(arguments: Namespace) -> None:
    samples = read_samples(arguments.file, options := read_options(arguments))
    if (depth_cm := options.depth_cm or samples.only_depth_cm) is None:
        raise Question(f"{samples.name} does not say to what depth its carbon is wanted.", "depth_cm")
    found = soil_stocks(samples, depth_cm, **_mass(arguments))
    table = found.table
    if arguments.plot is not None:
        table = table[table["plot"].isin(named_plots(arguments.plot, {each: each for each in table["plot"]}))]
    put_table(table, arguments.csv, found.notices)


def _with_files(arguments: Namespace) -> tuple[Outline, Path, Path | None]:
    """The outline with its three sheets, the folder that their names are relative to, and its own file."""
    first, files = (
        Path(arguments.history).absolute(),
        {"samples": arguments.samples, "weather": arguments.weather},
    )
    if first.suffix.lower() == ".toml":
        outline, path = experiment_file.read_outline(first), first
    elif not all(files.values()):
        raise InputError(
            "Give a field history, soil samples and --weather FILE; or a saved experiment (.toml)."
        )
    else:
        outline, path, files = blank(), None, files | {"history": first}
    for source, name in files.items():
        if name:
            outline = outline | {source: {"file": reference_to(Path(name).absolute(), first.parent)}}
    return outline, first.parent, path


def _with_reading(outline: Outline, arguments: Namespace, sheets: Sheets) -> Outline:
    """Each reading flag goes to the sheets that it can be about."""
    answers = given(arguments, [key for key in READING_KEYS if key not in ("columns", "units", "across")])
    for source in SOURCES:
        own = {
            key: value for key, value in answers.items() if _OWNERS.get(key, source) == source and value != []
        }
        if sheets.path(outline, source).suffix.lower() not in WORKBOOK_SUFFIXES:
            own.pop("sheet", None)
        if source == "samples":
            own.pop("latitude_deg", None)
        if sheet := getattr(arguments, f"{source}_sheet"):
            own["sheet"] = sheet
        outline = with_values(outline, source, own)
        try:
            sheets.layout(outline, source)
        except Question as question:
            question.source = source
            if question.option != "across" or not (arguments.across or arguments.columns):
                raise
            outline = with_values(outline, source, {"across": arguments.across or "no"})
    for header, name in arguments.columns:
        outline = _with_column(outline, sheets, header, name)
    for name, unit in arguments.units:
        having = [
            each for each in SOURCES if (layout := sheets.layout(outline, each)) and _can_have(layout, name)
        ]
        if not having:
            raise InputError(f'--unit: none of the three sheets can have a column "{name}". Check the name.')
        for source in having:
            outline = with_values(outline, source, {"units": outline[source].get("units", {}) | {name: unit}})
    return outline


def _can_have(layout: Layout, name: str) -> bool:
    return not name or any(column.name == name for column in layout.schema.columns)


def _with_column(outline: Outline, sheets: Sheets, header: str, name: str) -> Outline:
    """For the sheets that have the header; of several, those in which it has no meaning yet."""
    is_used = {}
    for source in SOURCES:
        layout = sheets.layout(outline, source)
        if (
            layout
            and _can_have(layout, name)
            and squash(header) in (headers := list(map(squash, layout.headers)))
        ):
            is_used[source] = headers.index(squash(header)) in layout.positions.values()
    if not is_used:
        raise InputError(
            f'--column: none of the three sheets has a header "{header}" that could be "{name}". Check both.'
        )
    for source in [each for each, used in is_used.items() if not used and name] or is_used:
        outline = with_values(
            outline, source, {"columns": outline[source].get("columns", {}) | {header: name}}
        )
    return outline


def _with_settings(outline: Outline, arguments: Namespace, folder: Path) -> Outline:
    def reference(name: str | None) -> str | None:
        return reference_to(Path(name).absolute(), folder) if name else None

    top = _checked(arguments, [*EXPERIMENT_FLAGS, "model", "clay_percent", "depth_cm", "iom_t_ha"])
    if top.keys() & outline.get("fitted", {}).get("values", {}):
        outline = with_fitted(outline, None)
    outline = with_values(outline, "", top | _mass(arguments))
    outline = with_values(outline, "century_full", century_settings(arguments, outline.get("model", "rothc")))
    said = _checked(arguments, HISTORY_FLAGS) | (
        {"library": reference(arguments.library)} if arguments.library else {}
    )
    outline = with_values(outline, "history", said)
    later = _checked(arguments, [*CARRYING_FLAGS, *TREND_FLAGS, "like_plot"])
    later |= {
        key: name
        for key in ("management", "weather")
        if (name := reference(getattr(arguments, f"project_{key}")))
    }
    if arguments.project is not None:
        later["years"] = arguments.project or None
    elif later and "years" not in outline.get("projection", {}):
        raise InputError("Those flags are about a projection. Add --projection YEARS.")
    return with_values(outline, "projection", later)


def _with_roles(outline: Outline, arguments: Namespace, sheets: Sheets) -> Outline:
    for names, role in ((arguments.validate, "validation"), (arguments.skip, "unused")):
        if names:
            settings = plot_settings(sheets.build(outline))
            treatments = {name: each.treatment or name for name, each in settings.items()}
            changes = {name: {"role": "calibration"} for name, each in settings.items() if each.role == role}
            changes |= {plot: {"role": role} for name in names for plot in named_plots(name, treatments)}
            outline = with_plots(outline, changes)
    return outline


def _lines(result: ExperimentResult) -> Iterator[str]:
    def text(value: Any) -> str:
        return "" if value is None else f"{value:z.4g}" if isinstance(value, float) else str(value)

    tables = [result.estimates()] if result.fitted else []
    for table in (*tables, result.statistics, result.changes()):
        yield from (table.map(text).to_string(index=False), "")
    yield f"Stocks are in t C/ha. Differences are from {result.control}."


def _draw(result: ExperimentResult, arguments: Namespace, view: Outline) -> Iterator[Notice]:
    sizes = {key: value for key, value in view.items() if key in DESIGN_KEYS}
    for out, kind, width_mm in ((arguments.figure, "time", 140), (arguments.one_to_one, "one_to_one", 90)):
        if out:
            study = Study([subject_of_experiment(result, "1", every_month=arguments.monthly)])
            design = Design(figure_kind=kind, **{"width_mm": width_mm, **sizes})
            yield from put_figure(compose(study, design), design, file_name(out))


def experiment(arguments: Namespace) -> None:
    if sum((arguments.csv == "-", arguments.statistics == "-", arguments.json)) > 1:
        raise InputError("Only one output can go to standard output. Name files for the others.")
    outline, folder, path = _with_files(arguments)
    sheets = Sheets(folder)
    outline = _with_roles(
        _with_settings(_with_reading(outline, arguments, sheets), arguments, folder), arguments, sheets
    )
    built = sheets.build(outline, path)
    if arguments.fit == ["productivity"] and built.options.model == FULL_CENTURY:
        found = fit_productivity(calibration_scenarios(built), progress_line)
        tell([*found.lines(), *found.notices])
        outline = with_values(outline, "century_full", {"productivity": found.factors})
        built = sheets.build(outline, path)
    elif arguments.fit or arguments.leave_one_out:
        names = list(dict.fromkeys(map(fittable, arguments.fit or outline.get("fit", ()))))
        built = calibrate(built, names, leave_one_out=arguments.leave_one_out)
        outline = with_values(
            with_fitted(outline, built.fitted),
            "",
            {"fit": names, "leave_one_out": arguments.leave_one_out or None},
        )
    result = run_experiment(built, progress_line)
    notices = [*result.notices, *_draw(result, arguments, outline.get("view", {}))]
    if arguments.save:
        experiment_file.write_outline(with_fitted(outline, result.fitted), sheets, file_name(arguments.save))
    if arguments.scenario:
        treatments = {run.plot.name: run.plot.name for run in result.runs}
        write_plot(
            result, named_plots(arguments.scenario[0], treatments)[0], Path(file_name(arguments.scenario[1]))
        )
    for out, table in (
        (arguments.csv, lambda: result.table(monthly=arguments.monthly)),
        (arguments.statistics, lambda: result.statistics),
    ):
        if out:
            put_table(table(), out, notices, quietly=True)
    if "-" in (arguments.csv, arguments.statistics):
        warn(notices)
        return
    fitted = result.fitted
    values = {
        "fitted": fitted.values if fitted else {},
        "standard_errors": fitted.standard_errors if fitted else {},
        "correlations": fitted.correlations if fitted else [],
        "statistics": result.summary(),
        "left_out": fitted.left_out if fitted else {},
        "control": result.control,
    }
    put_answer(arguments, values, _lines(result), notices)
