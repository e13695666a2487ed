"""The plan of a figure of maps."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...inputs.figure import Design
from ...inputs.glossary import CARBON
from ...inputs.problems import InputError
from ..maps.picture import Picture, colour_limits, usual_colours
from ..study import MapSource, Study
from .axes import adjusted
from .placing import named
from .plan import NOTE, Axis, MapPanel, Plan, letter_of


def _key(picture: Picture) -> str:
    """Maps of one quantity share a scale."""
    return f"map {picture.quantity.lower()}" + ("_t_ha" if picture.unit.startswith(CARBON) else "")


def _title(source: MapSource, study: Study) -> str:
    has_namesake = sum(each.picture.title == source.picture.title for each in study.maps) > 1
    return source.picture.title + (f" [{source.origin}]" if has_namesake else "") + source.caveat


def _in_units(picture: Picture, design: Design) -> Picture:
    return replace(
        picture, values=picture.values * design.scale(_key(picture)), unit=design.unit(picture.unit)
    )


def _colours(picture: Picture, scale: Axis, design: Design) -> str:
    if design.monochrome:
        return "Greys"
    if design.colour_scale == "automatic":
        return usual_colours(scale.limits, is_change=picture.is_change)
    return design.colour_scale


def compose_maps(study: Study, design: Design) -> Plan:
    if study.courses:
        raise InputError("A figure shows maps or results over time, not both. Remove one kind.")
    titles = [named(design, f"panel|{each.key}", _title(each, study), each.caveat) for each in study.maps]
    shown = [(title, each.picture) for title, each in zip(titles, study.maps, strict=True) if title.shown]
    panels, usual = [], dict[str, Axis]()
    for number, (title, picture) in enumerate(shown):
        key = _key(picture)
        alike = [other for _, other in shown if _key(other) == key] if design.shared_axes else [picture]
        known = np.concatenate([each.known for each in alike]) * design.scale(key)
        limits = colour_limits(known, is_change=picture.is_change)
        usual[key] = Axis(key, picture.quantity, design.unit(picture.unit), limits)
        scale = adjusted(usual[key], design)
        panels.append(
            MapPanel(
                title=title.label,
                letter=letter_of(number) if design.panel_letters and len(shown) > 1 else "",
                picture=_in_units(picture, design),
                scale=scale,
                colours=_colours(picture, scale, design),
            )
        )
    note = named(design, NOTE, "")
    return Plan(maps=panels, entries=(), titles=titles, note=note, axes=list(usual.values()), baseline=None)
