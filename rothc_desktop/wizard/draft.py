"""Changes to an outline. Each returns a new one, so that the old can be had back by Undo."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

from rothc_core.formats.outline import (
    COMMENTS,
    FORMAT_VERSION,
    HISTORY_KEYS,
    STARTS,
    Outline,
    as_list,
    defaults,
)
from rothc_core.inputs.glossary import MAX_YEARS, check
from rothc_core.inputs.options import FOR_NEW_FILES
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Period, turned
from rothc_core.workspace.folders import Workspace

#: What a period takes over from the one before: each main key, with the keys that adjust it.
SHARED = {
    "weather": ("weather", "temperature_offset_c", "rain_factor", "repeat_weather"),
    "management": (
        "management",
        *HISTORY_KEYS,
        "plant_factor",
        "manure_factor",
        "extra_fym_t_ha",
        "extra_fym_month",
    ),
    "dpm_rpm_ratio": ("dpm_rpm_ratio",),
}
_MAIN_KEY = {key: main for main, keys in SHARED.items() for key in keys}
_USUAL = defaults(Period)
_NEEDED_KEYS = {"dpm_rpm_ratio", "method"}


def usual_options(workspace: Workspace) -> Outline:
    """New work beside the original's scenarios follows their moisture rule, to be comparable."""
    has_originals = any(path.suffix.lower() == ".set" for path in workspace.files("scenario"))
    return {"rothc": {"turn_of_year": "reset"}} if has_originals else {}


def blank(year: int) -> Outline:
    return {
        "format_version": FORMAT_VERSION,
        "first_year": year,
        "start": {"method": "equilibrium", "dpm_rpm_ratio": 1.44},
        **FOR_NEW_FILES,
    }


def updated(table: Outline, values: Mapping[str, Any], usual: Mapping[str, Any] | None = None) -> Outline:
    """A table with new values. Empty ones are left out, and so are usual ones that it did not state."""
    if (
        values.get("management") and "history" not in values
    ):  # land management and a history replace each other
        chosen = values["management"]
        values = {
            **values,
            **({"management": None, **chosen} if isinstance(chosen, dict) else dict.fromkeys(HISTORY_KEYS)),
        }
    new = {**table, **values}
    for key, value in values.items():
        if (
            value is None
            or value in ("", [], {})
            or (usual and key not in table and key not in _NEEDED_KEYS and value == usual.get(key))
        ):
            del new[key]
    return new


def periods(outline: Outline) -> list[Outline]:
    return list(outline.get("period", []))


def with_periods(outline: Outline, new: list[Outline]) -> Outline:
    return updated(outline, {"period": new})


def method(outline: Outline) -> str:
    return outline.get("start", {}).get("method", "equilibrium")


def before(outline: Outline, index: int) -> Outline:
    """The table that precedes a period: the period before it, or an equilibrium start."""
    if index:
        return periods(outline)[index - 1]
    return outline.get("start", {}) if method(outline) == "equilibrium" else {}


def conditions(table: Outline) -> Outline:
    """The site, management and ratio of a table, with every adjustment to them."""
    return {"dpm_rpm_ratio": 1.44} | {key: value for key, value in table.items() if key in _MAIN_KEY}


def following(table: Outline) -> Outline:
    """A new period that carries on where `table` ends. A rotation goes on from the year that is due."""
    new, rotation, years = conditions(table), as_list(table.get("management")), table.get("years")
    if len(rotation) > 1 and isinstance(years, int):
        new["management"] = turned(rotation, years)
    return new


def _with_history(keys: Collection[str]) -> Collection[str]:
    return [*keys, *HISTORY_KEYS] if "management" in keys else keys


def carries_on(period: Outline, earlier: Outline, keys: Collection[str]) -> bool:
    """Whether a period is, in these keys, as one that follows `earlier` would be."""
    keys = _with_history(keys)
    ours, theirs = _USUAL | period, _USUAL | carried_on(period, earlier, keys)
    return all(ours.get(key) == theirs.get(key) for key in keys)


def carried_on(period: Outline, earlier: Outline, keys: Collection[str]) -> Outline:
    """The period with these keys as in one that follows `earlier`."""
    theirs, keys = following(earlier), _with_history(keys)
    if "years" not in earlier:  # an equilibrium has no years that a series could lack
        keys = [key for key in keys if key != "repeat_weather"]
    return updated(period, {key: theirs.get(key) for key in keys})


def sharing(first: Outline, later: list[Outline], key: str) -> int:
    """How many of the periods after `first` carry on, one after another, its `key` and what that adjusts."""
    if key not in _MAIN_KEY:
        return 0
    for count, (earlier, period) in enumerate(zip([first, *later], later, strict=False)):
        if not carries_on(period, earlier, {key, _MAIN_KEY[key]}):
            return count
    return len(later)


def with_method(outline: Outline, new_method: str, earlier: Outline | None = None) -> Outline:
    """Another kind of start, keeping what the two kinds share. `earlier` is the last start of that kind."""
    old, later = outline.get("start", {}), periods(outline)
    if new_method == method(outline):
        return outline
    keys = STARTS[new_method].__dataclass_fields__  # type: ignore[attr-defined]
    start = {"method": new_method} | {
        key: value for key, value in old.items() if key in keys or key == COMMENTS
    }
    if new_method == "equilibrium":
        if not earlier:
            start |= conditions(later[0] if later else {})
            start = updated(start, dict.fromkeys(("repeat_weather", *HISTORY_KEYS)))
        later = [period for period in later if "years" in period or len(later) > 1]
    elif not later:
        later = [following(old)]
    # What the kind that is being left could hold is as the user last had it, even if that is empty.
    held = STARTS[method(outline)].__dataclass_fields__  # type: ignore[attr-defined]
    recalled = {key: value for key, value in (earlier or {}).items() if key not in held}
    return with_periods({**outline, "start": recalled | start}, later)


def start_defaults(outline: Outline) -> dict[str, Any]:
    return defaults(STARTS[method(outline)])


def shifted(tables: list[Outline], chosen: Collection[int], step: int) -> list[Outline]:
    """The chosen tables moved one place up (-1) or down (1)."""
    moved = list(tables)
    for index in sorted(chosen, reverse=step > 0):
        moved[index], moved[index + step] = moved[index + step], moved[index]
    return moved


def parse_years(text: str) -> list[int]:
    """Years from text such as "1912, 1933 and 1943-1945"."""
    years: set[int] = set()
    for word in re.split(r"[\s,;&]+|\band\b", re.sub(r"\s*(?:-|–|\bto\b)\s*", "-", text.strip())):
        if word and not re.fullmatch(r"[0-9]{1,5}(-[0-9]{1,5})?", word):
            raise InputError(f'"{word}" is not a year. Write years as in: 1912, 1933, 1943-1945.')
        if word:
            ends = [check("year", int(each)) for each in word.split("-")]
            if not 0 <= ends[-1] - ends[0] <= MAX_YEARS:
                raise InputError(
                    f'"{word}" is not a span of years. Write the earlier year first, and both in full.'
                )
            years.update(range(ends[0], ends[-1] + 1))
    if not years:
        raise InputError("The years are missing. Write them as in: 1912, 1933, 1943-1945.")
    return sorted(years)


def with_override(outline: Outline, years: list[int], management: str) -> Outline:
    """These years take this management, whatever override they had."""
    overrides, taken, joined = [], set(years), False
    for table in outline.get("override", []):
        kept = set(as_list(table.get("years"))) - taken
        if table.get("management") == management and not joined:
            kept, joined = kept | taken, True
        overrides += [{**table, "years": sorted(kept)}] if kept else []
    return {
        **outline,
        "override": overrides if joined else [*overrides, {"years": years, "management": management}],
    }
