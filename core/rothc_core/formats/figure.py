"""The figure file, and a figure in outline: its plain tables, which may hold mistakes.

The editor edits this.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..analysis.changes import Change
from ..analysis.items import ITEMS
from ..analysis.uncertainty import Ranges
from ..inputs.figure import PER_T_HA, AxisSettings, Design, Part
from ..inputs.problems import InputError, located, suggestion
from ..inputs.trend import Trend
from .files import PathLike, reference_to, resolve
from .outline import Outline, defaults
from .plain_toml import check_format, check_table, keys_of, only, read_tables, save_tables, updated

FORMAT_KEY, FORMAT_VERSION = "figure_format", 1
DESIGN_KEYS = [key for key in keys_of(Design) if key not in ("parts", "axes")]
#: The keys of each analysis that can be drawn over the results.
TOOLS: dict[str, list[str]] = {
    "calibrate": ["periods", "start", "iom"],
    "what_if": [
        "first_year",
        "last_year",
        "repeat_years",
        "future_weather",
        *keys_of(Change),
        *keys_of(Trend),
    ],
    "compare": ["baseline_source"],
    "fao": ["first_year"],
    "models": ["baseline_source"],
    "uncertainty": ["baseline_source", *keys_of(Ranges)],
}
_TABLES = ("source", "tool", "part", "axis")
_SOURCE_KEYS = ["id", "file", "model", "items", "every_month", "measured", "drawn"]
_SHAPES: dict[str, Any] = {
    **dict.fromkeys((FORMAT_KEY, "id", "subject_source", "baseline_source"), int),
    **dict.fromkeys(("every_month", "drawn", "start", "iom"), bool),
    "items": [str],
    "periods": [[int]],
}


def outline_for(files: Sequence[Path], **source: Any) -> Outline:
    """A new figure of these results, scenarios or experiments."""
    outline: Outline = {FORMAT_KEY: FORMAT_VERSION}
    for file in files:
        outline = with_source(outline, file, **source)
    return outline


def with_source(outline: Outline, file: Path, **values: Any) -> Outline:
    """A number that the figure still says something about is not given to a newcomer."""
    sources = outline.get("source", [])
    said = (key.partition("|")[2].replace("|", "/").partition("/")[0] for key in outline.get("part", {}))
    taken = [*(each["id"] for each in sources), *map(int, filter(str.isdecimal, said))]
    new = {"id": max(taken, default=0) + 1, "file": str(file)}
    return outline | {
        "source": [*sources, new | {key: value for key, value in values.items() if value is not None}]
    }


def without_tool(outline: Outline) -> Outline:
    """The sources that only the analysis used go with it."""
    changes = {
        "tool": None,
        "source": [each for each in outline.get("source", []) if each.get("drawn", True)],
    }
    return updated(
        outline, changes | ({"baseline": None} if outline.get("baseline", "").startswith("tool") else {})
    )


def without_source(outline: Outline, number: int) -> Outline:
    """Any analysis or baseline that needs the source goes with it."""
    if number in (outline.get("tool", {}).get(key) for key in ("subject_source", "baseline_source")):
        outline = without_tool(outline)
    if outline.get("baseline", "").partition("/")[0] == str(number):
        outline = updated(outline, {"baseline": None})
    return updated(outline, {"source": [each for each in outline.get("source", []) if each["id"] != number]})


def with_settings(outline: Outline, values: Mapping[str, Any]) -> Outline:
    """With new values of the design. Defaults are left out, and axis limits follow a change of unit."""
    usual = defaults(Design)
    changed = updated(
        outline, {key: None if value == usual.get(key) else value for key, value in values.items()}
    )
    before, after = (PER_T_HA[each.get("carbon_unit", Design.carbon_unit)] for each in (outline, changed))
    for key, axis in outline.get("axis", {}).items():
        if key.endswith(("_t_ha", "_t_ha_yr")) and before != after:
            limits = {
                name: float(f"{value * after / before:.12g}")
                for name, value in axis.items()
                if isinstance(value, int | float)
            }
            changed = with_said(changed, "axis", key, limits)
    return changed


def with_said(outline: Outline, table: str, key: str, values: Mapping[str, Any]) -> Outline:
    """With new values for one "part" or "axis"."""
    tables = outline.get(table, {})
    said = updated(tables.get(key, {}), values)
    if said.get("shown") is True:
        del said["shown"]
    return updated(outline, {table: updated(tables, {key: said})})


def _tables(outline: Outline) -> Iterator[tuple[str, Any, list[str]]]:
    top = {key: value for key, value in outline.items() if key not in _TABLES}
    yield "", top, [FORMAT_KEY, "description", *DESIGN_KEYS, *_TABLES]
    for name in _TABLES:
        if not isinstance(
            outline.get(name, [] if name == "source" else {}), list if name == "source" else dict
        ):
            raise InputError(
                f'"{name}" must be a table headed {"[[source]]" if name == "source" else f"[{name}]"}.'
            )
    for number, source in enumerate(outline.get("source", []), 1):
        yield f"Source {number}", source, _SOURCE_KEYS
    if tool := outline.get("tool"):
        if (name := str(tool.get("name"))) not in TOOLS:
            raise InputError(f'There is no tool "{name}". {suggestion(name, TOOLS)}')
        yield "Tool", tool, ["name", "subject_source", *TOOLS[name]]
    for name, kind in (("part", Part), ("axis", AxisSettings)):
        for key, table in outline.get(name, {}).items():
            yield f'{name.title()} "{key}"', table, keys_of(kind)


def check_shape(outline: Outline) -> None:
    check_format(outline, FORMAT_KEY, FORMAT_VERSION, "a figure")
    for place, table, known in _tables(outline):
        with located(place):
            if not isinstance(table, dict):
                raise InputError("It must be a table of keys and values.")
            check_table(table, known, _SHAPES)
    sources = outline.get("source", [])
    numbers = [each.get("id") for each in sources]
    if None in numbers or len(set(numbers)) < len(numbers) or not all(each.get("file") for each in sources):
        raise InputError("Each [[source]] needs a file, and an id of its own. Give it both.")
    for item in (item for each in sources for item in each.get("items", ())):
        if item not in ITEMS:
            raise InputError(f'There is no item "{item}". {suggestion(item, ITEMS)}')
    if tool := outline.get("tool"):
        needed = [
            "subject_source",
            *(["baseline_source"] if tool["name"] == "compare" or "baseline_source" in tool else []),
        ]
        for key in needed:
            if tool.get(key) not in numbers:
                raise InputError(
                    f"Tool: {key} must be the id of a [[source]]. Correct it, or remove the tool."
                )


def study_part(outline: Outline) -> Outline:
    """All that bears on its study, without its design."""
    return only(outline, (FORMAT_KEY, "description", "source", "tool"))


def with_tool(outline: Outline, recipe: Mapping[str, Any], subject: Path, baseline: Path | None) -> Outline:
    """With an analysis of one of its sources. A baseline that is not among them is added, but not drawn."""
    if baseline and not any(each["file"] == str(baseline) for each in outline["source"]):
        outline = with_source(outline, baseline, drawn=False)
    ids = {each["file"]: each["id"] for each in outline["source"]}
    return outline | {
        "tool": updated(
            recipe, {"subject_source": ids[str(subject)], "baseline_source": ids.get(str(baseline))}
        )
    }


def design_of(outline: Outline) -> Design:
    check_shape(outline)
    return Design(
        **only(outline, DESIGN_KEYS),
        parts={key: Part(**table) for key, table in outline.get("part", {}).items()},
        axes={key: AxisSettings(**table) for key, table in outline.get("axis", {}).items()},
    )


def with_references(outline: Outline, change: Callable[[str], str]) -> Outline:
    """A copy in which every file name has gone through `change`."""
    sources = [
        each | {key: change(each[key]) for key in ("file", "measured") if each.get(key)}
        for each in outline.get("source", [])
    ]
    return updated(outline, {"source": sources})


def read_figure(path: Path) -> Outline:
    """With every file named in full."""
    outline = read_tables(path)
    with located(path.name):
        design_of(outline)
    return with_references(outline, lambda name: str(resolve(path.absolute().parent, name)))


def write_figure_file(outline: Outline, path: PathLike) -> None:
    path = Path(path).absolute()
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path.name}: a figure's own file must end in .toml.")
    design_of(outline)
    save_tables(with_references(outline, lambda name: reference_to(Path(name), path.parent)), _TABLES, path)
