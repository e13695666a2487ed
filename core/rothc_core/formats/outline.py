"""A scenario in outline: plain tables of values that name their files, as a scenario file has it.

An outline can be incomplete or name missing files, so it is what the wizard edits. `scenario.building`
turns it into a Scenario and `outline_of` turns a Scenario back.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import MISSING, fields
from pathlib import Path
from typing import Any

from ..inputs.atmosphere import CURVES, RadiocarbonCurve
from ..inputs.glossary import FIELDS, MAX_PERIODS, check
from ..inputs.management import Management
from ..inputs.options import SETTINGS
from ..inputs.problems import InputError, located, suggestion
from ..inputs.scenario import Equilibrium, Override, Period, Pools, Scenario, Span, SplitTotal
from ..inputs.series import ManagementSeries
from ..inputs.source import Sourced
from ..inputs.weather import Weather
from .files import reference_to

Outline = dict[str, Any]
FORMAT_VERSION = 1
#: In any table of an outline: its hand-written comments, which travel with it.
COMMENTS = "#"
STARTS: dict[str, type] = {"equilibrium": Equilibrium, "pools": Pools, "total": SplitTotal}
TOP_KEYS = ("format_version", "description", "first_year", "model", "radiocarbon_curve", "measured")
SECTIONS = ("start", "period", "override", *SETTINGS)
#: A period has these in place of `management` where it follows a field history.
HISTORY_KEYS = ("history", "plot")
_FILE_KEYS = ("weather", "management", "history", "measured", "radiocarbon_curve")


def defaults(kind: type) -> dict[str, Any]:
    """The value of each key that a table may leave out."""
    return {field.name: field.default for field in fields(kind) if field.default is not MISSING}


def as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def tables(outline: Outline) -> Iterator[tuple[str, Outline]]:
    """Every table of an outline with what to call it, the top level first."""
    yield "", outline
    for section in SECTIONS:
        many = section in ("period", "override")
        for number, table in enumerate(as_list(outline.get(section)), 1):
            yield f"{section} {number}" if many else section, table


def check_shape(outline: Outline) -> None:
    """Refuse unknown keys and values of the wrong type. Missing ones are left for `build`."""
    version = outline.get("format_version")
    if type(version) is not int or version < 1:
        raise InputError(
            "This is not a scenario, or its first line is lost. Begin it with: format_version = "
            f"{FORMAT_VERSION}"
        )
    if version > FORMAT_VERSION:
        raise InputError(
            f"It has format {version}, from a newer RothC Desktop. Update the program to open it."
        )
    for section in SECTIONS:
        many, value = section in ("period", "override"), outline.get(section)
        if value is not None and (
            isinstance(value, list) != many or not all(isinstance(t, dict) for t in as_list(value))
        ):
            raise InputError(
                f'"{section}" must be a table headed {f"[[{section}]]" if many else f"[{section}]"}.',
                field=section,
            )
    if len(outline.get("period", [])) > MAX_PERIODS:
        raise InputError(
            f"A scenario may have {MAX_PERIODS:,} periods at most. Use a rotation or a weather series."
        )
    for place, table in tables(outline):
        with located(place):
            known = _keys(place, table)
            for key, value in table.items():
                if key not in known and key != COMMENTS:
                    raise InputError(f'"{key}" is not a known key. {suggestion(key, known)}', field=key)
                _check_value(key, value, is_override=place.startswith("override"))


def _check_value(key: str, value: Any, *, is_override: bool) -> None:
    if key in _FILE_KEYS:
        may_be_rotation = key == "management" and not is_override
        names = as_list(value) if may_be_rotation else [value]
        if not all(isinstance(name, str) and "\0" not in name for name in names):
            raise InputError(f"{key} must be a file name in quotes.", field=key)
    if key in FIELDS and is_override:
        for year in as_list(value):
            check("year", year)
    elif key in FIELDS:
        check(key, value)


def kind_of(place: str, table: Outline) -> type:
    section = place.split()[0]
    if section != "start":
        return {"period": Period, "override": Override, **SETTINGS}[section]
    method = str(table.get("method", "equilibrium"))
    if method not in STARTS:
        raise InputError(f'There is no method "{method}". {suggestion(method, STARTS)}', field="method")
    return STARTS[method]


def _keys(place: str, table: Outline) -> list[str]:
    if not place:
        return [*TOP_KEYS, *SECTIONS]
    keys = [field.name for field in fields(kind_of(place, table))]
    if place.startswith("period"):
        return [*keys, *HISTORY_KEYS]
    return [*keys, "method"] if place == "start" else keys


def table_of(part: Any, name_of: Callable[[Sourced], str]) -> Outline:
    """One part of a scenario as a table, without the keys that have their default values."""
    methods = {kind: method for method, kind in STARTS.items()}
    table: Outline = {"method": methods[type(part)]} if type(part) in methods else {}
    usual = defaults(type(part))
    for field in fields(part):
        value = getattr(part, field.name)
        if isinstance(value, Weather | Management):
            table[field.name] = name_of(value)
        elif isinstance(value, ManagementSeries):
            table |= (
                {"history": name_of(value), "plot": value.plot} if value.plot else {"history": name_of(value)}
            )
        elif field.name == "management":
            table[field.name] = name_of(value[0]) if len(value) == 1 else [name_of(each) for each in value]
        elif isinstance(value, Mapping):
            table |= {field.name: dict(value)} if value else {}
        elif value != usual.get(field.name, MISSING) or field.name == "dpm_rpm_ratio":
            table[field.name] = list(value) if isinstance(value, tuple) else value
    return table


def outline_of(scenario: Scenario, folder: Path, name_of: Callable[[Sourced], str]) -> Outline:
    """The outline of a scenario that is to be saved in `folder`. `name_of` gives each input's file."""
    options, curve = scenario.options, scenario.options.radiocarbon_curve
    curve_name = name_of(curve) if isinstance(curve, RadiocarbonCurve) else curve
    outline: Outline = {
        "format_version": FORMAT_VERSION,
        "description": scenario.description,
        "first_year": scenario.first_year,
        "model": None if options.model == "rothc" else options.model,
        "radiocarbon_curve": None if curve_name == "rothc" else curve_name,
        "measured": reference_to(scenario.measured, folder) if scenario.measured else None,
        "start": table_of(scenario.start, name_of),
        "period": [table_of(period, name_of) for period in scenario.periods],
        "override": [table_of(override, name_of) for override in scenario.overrides],
        **{name: table_of(getattr(options, name), name_of) for name in SETTINGS},
    }
    return {key: value for key, value in outline.items() if value or key == "first_year"}


def with_references(outline: Outline, change: Callable[[str], str]) -> Outline:
    """A copy in which every file name has gone through `change`."""

    def copy(table: Mapping[str, Any]) -> Outline:
        return {key: entry(key, value) for key, value in table.items()}

    def entry(key: str, value: Any) -> Any:
        if isinstance(value, list):
            return [entry(key, each) for each in value]
        if key in SECTIONS:
            return copy(value)
        is_file = key in _FILE_KEYS and value and not (key == "radiocarbon_curve" and value in CURVES)
        return change(value) if is_file else value

    return copy(outline)


def split_period(period: Outline, years: int) -> tuple[Outline, Outline]:
    """As `Period.split`, for a table."""
    whole = Span(period["years"], period.get("monthly_years", 0), as_list(period.get("management")))
    first, second = (
        period | {key: value for key, value in part._asdict().items() if value != getattr(whole, key)}
        for part in whole.split(years)
    )
    second.pop(COMMENTS, None)
    return first, second
