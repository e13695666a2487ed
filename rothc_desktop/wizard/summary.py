"""An outline's start and options in words, for the review."""

from __future__ import annotations

from typing import Any

from rothc_core.formats.outline import Outline, defaults
from rothc_core.inputs.atmosphere import CURVES
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.options import SETTINGS, settings_name
from rothc_core.inputs.scenario import Period

from ..widgets import entry
from ..widgets.century import productivity_text
from . import draft, factors

_STARTS = {
    "equilibrium": "equilibrium",
    "pools": "given pools (short term)",
    "total": "a measured total, shared out",
}
_IN_OTHER_COLUMNS = ("years", "label", "dpm_rpm_ratio", "plant_factor", "plot")


def _setting(key: str, value: Any) -> str:
    field = FIELDS[key]
    if field.kind == "flag":
        return f"{field.label}: {'yes' if value else 'no'}"
    if field.choices:
        return f"{field.label}: {field.choices.get(value, value)}"
    shown = entry.cell_text(key, value)
    return f"{field.label}: {shown} {field.unit}".strip()


def _changed(table: Outline, usual: dict[str, Any], leaving_out: tuple[str, ...] = ()) -> list[str]:
    return [
        _setting(key, value)
        for key, value in table.items()
        if key in FIELDS and key not in leaving_out and value != usual.get(key)
    ]


def period_notes(period: Outline) -> str:
    """Its label, and each adjustment that has no column of its own."""
    changed = _changed(period, defaults(Period), _IN_OTHER_COLUMNS)
    return "; ".join(filter(None, [period.get("label"), *changed]))


def start_text(outline: Outline, plant_factor: float | None) -> str:
    """`plant_factor` is the whole factor at equilibrium."""
    start, method = outline.get("start", {}), draft.method(outline)
    parts = _changed(start, draft.start_defaults(outline), ("plant_factor", "scale_periods"))
    if method == "equilibrium":
        parts.append(f"Plant input: {factors.text(plant_factor)}")
    text = f"Start from {_STARTS[method]}. {'; '.join(parts)}."
    if factors.scales_periods(outline):
        text += " The periods' plant input is scaled to the measured total too."
    elif factors.is_measured_equilibrium(outline):
        text += " The periods' plant input is not scaled to the measured total."
    return text


def advanced_text(outline: Outline) -> str:
    """The advanced options that are in force and not standard; empty without any."""
    name = settings_name(outline.get("model", "rothc"))
    parts = _changed({"model": outline.get("model", "rothc")}, {"model": "rothc"})
    if (curve := outline.get("radiocarbon_curve", "rothc")) != "rothc":
        parts.append(f"Radiocarbon curve: {CURVES.get(curve, curve)}")
    parts += _changed(outline.get(name, {}), defaults(SETTINGS[name]))
    return (
        f"Advanced. {'; '.join(parts)}. {productivity_text(outline.get(name, {}))}".strip() if parts else ""
    )
