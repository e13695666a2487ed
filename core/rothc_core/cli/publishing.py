"""The commands that get a study out: `plot`, `report`, `methods`, `send` and `open`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..analysis.figures.composing import compose
from ..analysis.figures.plan import Plan
from ..analysis.items import ITEMS
from ..analysis.study import Study
from ..formats import figure as figures
from ..formats.files import save_text
from ..formats.outline import Outline
from ..formats.project import read_project
from ..inputs.figure import PRESETS, Design
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, counted, suggestion
from ..output.figure.saving import render, write_figure
from ..output.report.methods.paragraph import methods_of
from ..output.report.pdf import write_report
from ..output.report.study_workbook import write_study_workbook
from ..output.report.text import report_text
from ..workspace.folders import is_figure
from ..workspace.receiving import open_project
from ..workspace.sending import send_project
from ..workspace.studies import Sources
from .console import expanded, file_name, given, put_table, read_options, soil_options, tell, warn
from .flags import FIGURE_FLAGS, READ_FLAGS


def _outline(arguments: Namespace, names: list[str], measured: list[str]) -> Outline:
    """A saved figure as it is, or a new one of the other files."""
    paths, points = ([Path(name).absolute() for name in expanded(each)] for each in (names, measured))
    if len(points) > len(paths):
        raise InputError("There are more --measured files than scenarios. Give at most one for each.")
    if any(map(is_figure, paths)) and len(paths) > 1:
        raise InputError("A saved figure names its own results. Give it alone.")
    outline = figures.read_figure(paths[0]) if is_figure(paths[0]) else figures.outline_for(paths)
    values = {
        "model": arguments.model,
        "items": getattr(arguments, "item", None),
        "every_month": getattr(arguments, "monthly", None),
    }
    sources = [
        each | {key: value for key, value in values.items() if value} for each in outline.get("source", [])
    ]
    for source, path in zip(sources, points, strict=False):
        source["measured"] = str(path)
    return outline | {"source": sources}


def _study(arguments: Namespace, outline: Outline) -> Study:
    """The flags about tables are for the measurements, if any are named."""
    options = read_options(arguments)
    return Sources(soil_options(options) if arguments.measured else options, options).study(outline)


def _baseline(study: Study, name: str) -> str:
    keys = {own[0].title: key for key, own in study.treatments().items()}
    if name not in keys:
        raise InputError(f'There is no result or treatment "{name}". {suggestion(name, keys)}')
    return keys[name]


def _settings(arguments: Namespace, study: Study) -> dict[str, Any]:
    values = {key: value for name in arguments.preset for key, value in PRESETS[name][1].items()}
    values |= {"figure_kind": "pools"} if arguments.stacked else {}
    values |= {"monochrome": True} if arguments.black_and_white else {}
    values |= {"baseline": _baseline(study, arguments.baseline)} if arguments.baseline else {}
    return values | given(arguments, FIGURE_FLAGS)


def put_figure(plan: Plan, design: Design, out: str) -> Sequence[Notice]:
    """To a file or, as SVG, to standard output."""
    if out != "-":
        return write_figure(plan, design, out).notices
    drawn = render(plan, design, ".svg")
    sys.stdout.buffer.write(drawn.content)
    return drawn.notices


def _unused_tables(study: Study, design: Design, plan: Plan) -> Iterator[Notice]:
    """Notes and not errors, since the editor keeps what was said of series and axes that come and go."""
    parts = [each.key for each in (*plan.entries, *plan.titles, plan.note)]
    parts += [f"series|{course.key}" for course in study.courses]  # these name a course in any place
    for what, said, known in (
        ("series or panel", design.parts, list(dict.fromkeys(parts))),
        ("axis", design.axes, [axis.key for axis in plan.axes]),
    ):
        for key in said:
            if key not in known:
                text = f'This figure has no {what} "{key}", so that table of its file is not used.'
                yield Kind.READING.note(f"{text} {suggestion(key, known)}" if known else text)


def plot(arguments: Namespace) -> None:
    if not (arguments.out or arguments.csv or arguments.save) or arguments.out == arguments.csv == "-":
        raise InputError("Give --out FIGURE, --csv DATA or --save FILE, of which only one can be -.")
    if arguments.save and any(value != [] for value in given(arguments, READ_FLAGS).values()):
        raise InputError(
            "A saved figure cannot keep flags for reading files. Convert the file first, or leave out --save."
        )
    outline = _outline(arguments, arguments.scenarios, arguments.measured)
    study = _study(arguments, outline)
    for source, subject in zip(outline["source"], study.subjects, strict=False):
        known = [name for name in ITEMS for course in subject.courses[:1] if name in course.table]
        if lacking := [item for item in arguments.item or () if item not in known]:
            raise InputError(
                f'{Path(source["file"]).name} has no item "{lacking[0]}". {suggestion(lacking[0], known)}'
            )
    outline = figures.with_settings(outline, _settings(arguments, study))
    design = figures.design_of(outline)
    plan = compose(study, design)
    notices = [*study.notices, *(put_figure(plan, design, arguments.out) if arguments.out else plan.notices)]
    notices += _unused_tables(study, design, plan)
    if arguments.csv:
        put_table(plan.table(), arguments.csv, notices, quietly=True)
    if arguments.save:
        figures.write_figure_file(outline, file_name(arguments.save))
    warn(notices)


def put_report(study: Study, out: str, design: Design | None = None) -> list[Notice]:
    """As a PDF, a workbook or, for one scenario, text. Returns what to know about the report itself."""
    if out.lower().endswith(".pdf"):
        return write_report(study, out, design)
    if out.lower().endswith(".xlsx"):
        write_study_workbook(study, out)
        return []
    if len(study.subjects) != 1 or (subject := study.subjects[0]).result is None:
        raise InputError(
            "A report as text is for one scenario. End the name in .pdf, or in .xlsx for a workbook."
        )
    text = report_text(subject.result(), subject.courses[0].evaluations, subject.notices)
    if out == "-":
        sys.stdout.write(text)
    else:
        save_text(out, text)
    return []


def report(arguments: Namespace) -> None:
    outline = _outline(arguments, arguments.scenarios, arguments.measured)
    study = _study(arguments, outline)
    warn([*study.notices, *put_report(study, arguments.out, figures.design_of(outline))])


def methods(arguments: Namespace) -> None:
    study = _study(arguments, _outline(arguments, arguments.scenarios, arguments.measured))
    print(methods_of(study))
    warn(study.notices)


def send(arguments: Namespace) -> None:
    project, notices = send_project(expanded(arguments.files), file_name(arguments.out))
    tell(
        [
            f"{arguments.out} holds {counted(len(project.files), 'file')}:",
            *(f"  {name}" for name in project.files),
        ]
    )
    warn(notices)


def open_(arguments: Namespace) -> None:
    project, folder = read_project(Path(arguments.project)), Path(file_name(arguments.dir))
    notices = open_project(project, folder, replace=arguments.replace)
    print(*(folder / name for name in project.main), sep="\n")
    warn(notices)
