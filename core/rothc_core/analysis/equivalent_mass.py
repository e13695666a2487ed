"""Carbon stocks in the same mass of soil, so that settling or loosening does not pass for a change."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from ..inputs.measurements import Core
from ..inputs.questions import Question
from .stocks import column_of, share_above


def stock_at_mass(soil_t_ha: Sequence[float], carbon_t_ha: Sequence[float], reference_t_ha: float) -> float:
    """Cumulative carbon against cumulative soil, as a natural cubic spline through the origin."""
    if len(soil_t_ha) == 1:  # the spline is a straight line, and SciPy is slow to load
        return carbon_t_ha[0] * reference_t_ha / soil_t_ha[0]
    from scipy.interpolate import CubicSpline

    spline = CubicSpline(np.cumsum([0, *soil_t_ha]), np.cumsum([0, *carbon_t_ha]), bc_type="natural")
    return float(spline(reference_t_ha))


def _require_density(core: Core) -> None:
    if any(math.isnan(layer.soil_t_ha) for layer in core.layers):
        raise Question(
            f"{core.place} has no bulk density, which equivalent soil mass needs.", "bulk_density_g_cm3"
        )


def profile(core: Core) -> tuple[list[float], list[float]]:
    """The soil and the carbon of each layer, as far down as they follow one another."""
    layers = column_of(core.layers, math.inf)
    _require_density(core)
    return [layer.soil_t_ha for layer in layers], [layer.total_t_ha for layer in layers]


def first_mass(cores: Sequence[Core], depth_cm: float) -> float:
    """The mean mass of soil to a depth, over the cores of the first sampling."""
    first = min((core.year, core.month) for core in cores)
    return fmean(_mass_to(core, depth_cm) for core in cores if (core.year, core.month) == first)


def _mass_to(core: Core, depth_cm: float) -> float:
    _require_density(core)
    return sum(layer.soil_t_ha * share_above(layer, depth_cm) for layer in column_of(core.layers, depth_cm))
