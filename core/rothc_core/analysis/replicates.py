"""From a laboratory's cores to one point, with its standard error, for each plot and sampling."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

import pandas as pd

from ..inputs.glossary import check, value_doubts
from ..inputs.measurements import Core, Measurement, Measurements, SoilSamples
from ..inputs.notices import Kind, Notice, unique
from ..inputs.problems import InputError, listing, located
from .equivalent_mass import first_mass, profile, stock_at_mass
from .stocks import SAME_CM, column_of, core_point, how_summed, reach_of, reaching


class Stock(NamedTuple):
    plot: str
    year: int
    month: int
    total_t_ha: float
    #: The standard error of the mean; NaN for a single core that has none of its own.
    total_error_t_ha: float
    n: int


@dataclass(frozen=True)
class Stocks:
    """The points of soil samples, to a depth or, with `reference_mass_t_ha`, to a mass of soil."""

    points: tuple[Stock, ...]
    depth_cm: float
    reference_mass_t_ha: float | None
    notices: tuple[Notice, ...]

    @property
    def table(self) -> pd.DataFrame:
        """`plot, year, month, total_t_ha, total_error_t_ha, n`"""
        return pd.DataFrame(self.points, columns=Stock._fields)

    def measurements(self, plot: str) -> Measurements:
        """One plot's, for a scenario."""
        if not (own := [point for point in self.points if point.plot == plot]):
            plots = listing(dict.fromkeys(point.plot for point in self.points))
            raise InputError(f'There are no samples of plot "{plot}". Choose one of: {plots}.')
        mass = f" in {self.reference_mass_t_ha:.0f} t/ha of soil" if self.reference_mass_t_ha else ""
        points = [
            Measurement(
                year=each.year,
                month=each.month,
                total_t_ha=each.total_t_ha,
                total_error_t_ha=None if math.isnan(each.total_error_t_ha) else each.total_error_t_ha,
                note=f"Mean of {each.n}" if each.n > 1 else "",
            )
            for each in own
        ]
        return Measurements(
            points=points, depth_cm=self.depth_cm, description=f"{plot or 'Soil'}: carbon{mass}"
        )


def own_plot(core: Core) -> str:
    return core.names.plot or core.names.treatment


def soil_stocks(
    samples: SoilSamples,
    depth_cm: float,
    *,
    equivalent_mass: bool = False,
    reference_mass_t_ha: float | None = None,
) -> Stocks:
    """Layers summed to a depth, then the mean and standard error over replicates.

    With `equivalent_mass`, each core is read at one mass of soil: the one given, or else the first sampling's
    mean to that depth.
    """
    cores = cores_to(samples, depth_cm)
    return stocks_of(
        samples,
        cores,
        depth_cm,
        own_plot,
        reference_mass(cores, depth_cm, equivalent_mass, reference_mass_t_ha),
    )


def cores_to(samples: SoilSamples, depth_cm: float) -> list[Core]:
    """The cores, with this depth for those whose sheet gives none."""
    check("depth_cm", depth_cm)
    if samples.has_depths:
        return list(samples.cores)
    return [core._replace(layers=[core.layers[0]._replace(bottom_cm=depth_cm)]) for core in samples.cores]


def reference_mass(
    cores: Sequence[Core], depth_cm: float, is_wanted: bool, given: float | None
) -> float | None:
    if given is not None:
        return float(check("reference_mass_t_ha", given))
    if not is_wanted or not (whole := reaching(cores, depth_cm)[0]):
        return None
    return first_mass(whole, depth_cm)


def stocks_of(
    samples: SoilSamples,
    cores: Sequence[Core],
    depth_cm: float,
    plot_of: Callable[[Core], str],
    mass_t_ha: float | None,
) -> Stocks:
    whole, notices = reaching(cores, depth_cm)
    if not whole:
        deepest = max(cores, key=lambda core: reach_of(core, depth_cm))
        raise InputError(
            f"No sample in {samples.name} gets from the surface to {depth_cm:g} cm without a gap or an "
            f"overlap. The deepest stops at {reach_of(deepest, depth_cm):g} cm ({deepest.place}). Lower the "
            "depth, or mend the layers.",
            field="depth_cm",
        )
    notices += [*samples.notices, *_overlaps(whole, depth_cm)]
    if mass_t_ha is None:
        totals = [core_point(core, depth_cm) for core in whole]
        values = [(each.total_t_ha or math.nan, each.total_error_t_ha) for each in totals]
        notices += how_summed(samples.name, whole, depth_cm)
    else:
        values = [_at_mass(core, mass_t_ha) for core in whole]
        notices += _mass_notices(whole, mass_t_ha)
    if not samples.has_depths:
        text = f"{samples.name} gives no depth, so its stocks are taken to be for 0-{depth_cm:g} cm."
        notices.append(Kind.ASSUMPTION.note(text, "depth"))
    groups: dict[str, dict[tuple[int, int], list[int]]] = {}
    for index, core in enumerate(whole):
        groups.setdefault(plot_of(core), {}).setdefault((core.year, core.month), []).append(index)
    points = [
        Stock(plot, year, month, *_mean([values[index] for index in found], whole[found[0]].replicates))
        for plot, samplings in groups.items()
        for (year, month), found in sorted(samplings.items())
    ]
    for point in points:
        notices += (
            each.about(f"{point.plot} {point.year}".strip())
            for each in value_doubts(total_t_ha=point.total_t_ha)
        )
    return Stocks(tuple(points), depth_cm, mass_t_ha, unique(notices))


def _mean(values: list[tuple[float, float | None]], replicates: int) -> tuple[float, float, int]:
    """The mean, its standard error and its count. One core alone may be a mean with an error already."""
    if len(values) == 1:
        total, error = values[0]
        return total, math.nan if error is None else error, replicates
    mean, count = fmean(total for total, _ in values), len(values)
    return mean, math.sqrt(sum((total - mean) ** 2 for total, _ in values) / (count - 1) / count), count


def _at_mass(core: Core, mass_t_ha: float) -> tuple[float, float | None]:
    soil, carbon = profile(core)
    with located(f"{core.place}, in {mass_t_ha:.0f} t/ha of soil"):
        total = check("total_t_ha", stock_at_mass(soil, carbon, mass_t_ha))
    error = core.layers[0].total_error_t_ha * total / carbon[0] if len(core.layers) == 1 else math.nan
    return total, None if math.isnan(error) else error


def _mass_notices(cores: Sequence[Core], mass_t_ha: float) -> Iterator[Notice]:
    yield Kind.ASSUMPTION.note(
        f"Stocks are for an equivalent soil mass of {mass_t_ha:.0f} t/ha.", "equivalent_mass"
    )
    masses = [(core, sum(profile(core)[0])) for core in cores]
    if light := [f"{core.place} ({mass:.0f} t/ha)" for core, mass in masses if mass < mass_t_ha * (1 - 1e-9)]:
        text = (
            f"These samples hold less soil than {mass_t_ha:.0f} t/ha, so their stock is extrapolated: "
            f"{listing(light, 3)}."
        )
        yield Kind.ESTIMATE.warning(text, "extrapolated")


def _overlaps(cores: Sequence[Core], depth_cm: float) -> Iterator[Notice]:
    """A core can get to the depth and still have a layer too many.

    Stocks from the surface are meant to overlap.
    """
    spare = [
        f"{core.place} ({layer.top_cm:g}-{layer.bottom_cm:g} cm)"
        for core in cores
        if len(core.layers) > 1 and any(layer.top_cm for layer in core.layers)
        for layer in core.layers
        if layer.top_cm < depth_cm - SAME_CM and layer not in column_of(core.layers, depth_cm)
    ]
    if spare:
        yield Kind.MISSING.warning(
            f"These layers overlap others, and are left out: {listing(spare, 4)}.", "overlap"
        )
