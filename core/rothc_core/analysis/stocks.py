"""Measured layers summed to the depth that a model stands for."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..inputs.measurements import Core, Layer, Measurement, Measurements
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError, listing, located

SAME_CM = 0.05
_TOPIC = "depth"


def column_of(layers: Sequence[Layer], depth_cm: float) -> list[Layer]:
    """The layers that follow one another from the surface towards a depth, until any gap."""
    chosen, reached = list[Layer](), 0.0
    while reached < depth_cm - SAME_CM and (
        following := [each for each in layers if abs(each.top_cm - reached) < SAME_CM]
    ):
        within = [each for each in following if each.bottom_cm < depth_cm + SAME_CM]
        layer = max(within) if within else min(following)
        if layer in chosen:  # its top and bottom count as one depth, so it would follow itself for ever
            raise InputError(
                f"The layer {layer.top_cm:g}-{layer.bottom_cm:g} cm is too thin to be a sample. Are the "
                "depths in metres? Give them in cm."
            )
        chosen.append(layer)
        reached = layer.bottom_cm
    return chosen


def reach_of(core: Core, depth_cm: float) -> float:
    column = column_of(core.layers, depth_cm)
    return min(depth_cm, column[-1].bottom_cm) if column else 0.0


def share_above(layer: Layer, depth_cm: float) -> float:
    return min(1.0, (depth_cm - layer.top_cm) / (layer.bottom_cm - layer.top_cm))


def core_point(core: Core, depth_cm: float) -> Measurement:
    """A layer that straddles the depth counts in proportion. Δ14C is weighted by carbon."""
    column = column_of(core.layers, depth_cm)
    shares = [share_above(each, depth_cm) for each in column]
    stocks = [share * each.total_t_ha for share, each in zip(shares, column, strict=True)]
    values = {"total_t_ha": sum(stocks)}
    if len(column) == 1:
        values["total_error_t_ha"] = shares[0] * column[0].total_error_t_ha
        values["delta14c_permil"], values["delta14c_error_permil"] = (
            column[0].delta14c_permil,
            column[0].delta14c_error_permil,
        )
    else:
        activity = sum(stock * each.delta14c_permil for stock, each in zip(stocks, column, strict=True))
        values["delta14c_permil"] = activity / sum(stocks)
    with located(core.place):
        known = {name: value for name, value in values.items() if not math.isnan(value)}
        return Measurement(year=core.year, month=core.month, note=core.note, **known)


def summed(measurements: Measurements, depth_cm: float | None) -> Measurements:
    """The points of its cores to a depth; by default, or if none gets there, to the depth that most reach."""
    cores, name, wanted = measurements.cores, measurements.name, depth_cm or math.inf
    reaches = [reach_of(core, wanted) for core in cores]
    if not any(reaches):
        raise InputError(f"{name} has no sample that begins at the surface. Add the top layer, from 0 cm.")
    if max(reaches) < wanted - SAME_CM:
        wanted = Counter(filter(None, reaches)).most_common(1)[0][0]
    whole, said = reaching(cores, wanted)
    notices = [notice for notice in measurements.notices if notice.topic != _TOPIC]
    return replace(
        measurements,
        points=[core_point(core, wanted) for core in whole],
        depth_cm=wanted,
        notices=(*notices, *said, *how_summed(name, whole, wanted)),
    )


def reaching(cores: Sequence[Core], depth_cm: float) -> tuple[list[Core], list[Notice]]:
    """The cores whose layers get to a depth without a break, and a warning that names the others."""
    reached = [(core, reach_of(core, depth_cm)) for core in cores]
    whole = [core for core, reach in reached if reach > depth_cm - SAME_CM]
    if not (
        short := [f"{core.place} ({reach:g} cm)" for core, reach in reached if reach <= depth_cm - SAME_CM]
    ):
        return whole, []
    text = (
        f"These samples stop short of {depth_cm:g} cm, or have a gap or an overlap, and are left out: "
        f"{listing(short, 4)}."
    )
    return whole, [Kind.MISSING.warning(text, _TOPIC)]


def how_summed(name: str, cores: Sequence[Core], depth_cm: float) -> Iterator[Notice]:
    columns = [column_of(core.layers, depth_cm) for core in cores]
    if cut := next((column[-1] for column in columns if column[-1].bottom_cm > depth_cm + SAME_CM), None):
        yield Kind.MISMATCH.warning(
            f"{name}: the layer {cut.top_cm:g}-{cut.bottom_cm:g} cm goes below {depth_cm:g} cm, so it "
            "counts in proportion, as if its carbon were even with depth.",
            _TOPIC,
        )
    if several := [column for column in columns if len(column) > 1]:
        has_errors = any(layer.total_error_t_ha > 0 for column in several for layer in column)
        errors = (
            " The errors of single layers do not give that of their sum, so they are not used."
            if has_errors
            else ""
        )
        yield Kind.ASSUMPTION.note(f"{name}: layers are summed to {depth_cm:g} cm.{errors}", _TOPIC)


def depth_notices(name: str, measured_cm: float | None, model_cm: float | None) -> list[Notice]:
    """A warning if stocks were measured to another depth than the model's."""
    if measured_cm is None or model_cm is None or abs(measured_cm - model_cm) < SAME_CM:
        return []
    text = (
        f"{name}: carbon is measured to {measured_cm:g} cm, but the model's is for {model_cm:g} cm. The "
        "stocks are used as they are. Make the two depths agree."
    )
    return [Kind.MISMATCH.warning(text, _TOPIC)]


def at_depth(measurements: Measurements, depth_cm: float | None) -> Measurements:
    """Measurements to set beside a model of this depth: summed to it if they have layers, else warned of."""
    if depth_cm is None:
        return measurements
    is_unedited = (
        measurements.cores and summed(measurements, measurements.depth_cm).points == measurements.points
    )
    if is_unedited:
        measurements = summed(measurements, depth_cm)
    unlike = (
        depth_notices(measurements.name, measurements.depth_cm, depth_cm)
        if measurements.of("total_t_ha")
        else []
    )
    return replace(measurements, notices=(*measurements.notices, *unlike))
