"""What the File and Edit menus do to the selected file."""

from __future__ import annotations

import sys
from pathlib import Path

from PySide6.QtCore import QFile
from PySide6.QtWidgets import QWidget

from rothc_core.formats.files import reading, save_bytes, unused_path
from rothc_core.inputs.notices import Notice, unique
from rothc_core.inputs.problems import InputError, counted, listing
from rothc_core.workspace.folders import short_name

from ..state.session import Session
from ..widgets.messages import CANCEL, ask, tell
from ..widgets.task import wait_for
from ..widgets.window import ask_file_name

_MOST_NOTICES = 6
_EXPORTS = {
    ".dat": ("RothC_input", {".dat": "Rothamsted's input file"}),
    ".263": ("", {".263": "RothC-26.3 graph file"}),
    ".csv": ("", {".csv": "CSV", ".xlsx": "Excel workbook"}),
    ".pdf": ("", {".pdf": "PDF"}),
    ".xlsx": ("", {".xlsx": "Excel workbook"}),
}
_BIN = "Recycle Bin" if sys.platform == "win32" else "trash"


def duplicate(parent: QWidget, session: Session, path: Path) -> Path | None:
    kind = session.workspace.kind_of(path)
    if kind in (None, "graph", "output"):
        raise InputError("Results and reports cannot be duplicated. Duplicate their scenario instead.")
    if copy := ask_file_name(parent, session, str(kind), path.suffix.lower(), unused_path(path).stem):
        with reading(path, 1000):
            content = path.read_bytes()
        save_bytes(copy, content)
        if kind == "scenario" and copy != path:
            from ..state.attached_points import carry_points

            carry_points(session, path, copy)
    return copy


def delete(parent: QWidget, session: Session, path: Path) -> None:
    users = session.users_of(path)
    text = f"Move {path.name} to the {_BIN}?"
    if users:
        text += f"\n\nThese need it: {listing(users)}."
    if (
        ask(parent, text, [f"&Move to the {_BIN}", CANCEL], safe=True) != CANCEL
        and not QFile(str(path)).moveToTrash()
    ):
        raise InputError(
            f"{path.name} could not be moved to the {_BIN}. Close it in other programs, or delete it "
            "in its folder."
        )


def export_scenario(parent: QWidget, session: Session, source: Path, suffix: str) -> None:
    from rothc_core.formats.figure import outline_for
    from rothc_core.formats.original.graph_file import write_263
    from rothc_core.formats.rothamsted.export import write_rothamsted_input
    from rothc_core.models.result import detailed_table, run
    from rothc_core.output.report.pdf import write_report
    from rothc_core.output.report.study_workbook import write_study_workbook
    from rothc_core.output.workbook import write_table
    from rothc_core.workspace.stored_run import result_path
    from rothc_core.workspace.studies import study_of

    from ..state.attached_points import tied_points
    from ..widgets.messages import export_path
    from ..widgets.running import open_scenario

    scenario, (name, kinds) = open_scenario(parent, source), _EXPORTS[suffix]
    if not (path := export_path(parent, session, f"Export {source.name}", name or short_name(source), kinds)):
        return

    file = scenario.path or source
    outline = outline_for([file], measured=tied_points(session, result_path(session.workspace, file)))

    def work(_: object) -> list[Notice]:
        if suffix == ".dat":
            return list(write_rothamsted_input(scenario, path))
        if suffix == ".pdf":
            return write_report(study_of(outline), path)
        if suffix == ".xlsx":
            write_study_workbook(study_of(outline), path)
            return []
        result = run(scenario)
        if suffix == ".263":
            write_263(result, path)
        else:
            write_table(
                detailed_table(result),
                path,
                [str(notice) for notice in result.notices],
            )
        return list(result.notices)

    notices = unique(wait_for(parent, "Exporting…", work, writes=True))
    lines = [f"Saved as {path}.", *map(str, notices[:_MOST_NOTICES])]
    if rest := notices[_MOST_NOTICES:]:
        lines.append(f"Show Details has {counted(len(rest), 'more notice')}.")
    tell(
        parent,
        "\n\n".join(lines),
        details="\n\n".join(map(str, rest)),
        problem=any(notice.warning for notice in notices),
    )
