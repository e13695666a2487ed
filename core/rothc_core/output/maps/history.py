"""One cell of a map, run by itself, year by year."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...analysis.graph import Series
from ...analysis.maps.cells import Layers, phases_at, run_procedure, sites_at
from ...formats.maps.setup import blank_outline, setup_of
from ...formats.maps.survey import survey
from ...formats.outline import Outline
from ...formats.rasters.grid import place_text
from ...inputs.layers import LAND_USES
from ...inputs.problems import InputError
from ...models.arrays import Array
from ...models.gsocseq.method import PHASE_YEARS
from ...models.gsocseq.phases import GAINS
from ...models.result import run
from ...models.site_scenario import site_scenario
from .windows import Inputs, MapJob


class CellHistory(NamedTuple):
    #: Where it is and what it has; or why it has no history.
    about: str
    series: list[Series]


def _yearly(title: str, first_year: int, stocks: Array, style: int) -> Series:
    years = first_year + np.arange(len(stocks))
    return Series(title, "total_t_ha", years, np.full(len(years), 12), stocks, style)


def _of_procedure(method: str, layers: Layers, first_year: int) -> tuple[str, list[Series]]:
    central = phases_at(method, layers).central
    warm_up = central.warm_up[:, 0]
    if np.isnan(warm_up[-1]):
        return f"Left out: {run_procedure(method, layers).reasons[0]}.", []
    series = [_yearly("Warm-up", first_year + PHASE_YEARS - 1, warm_up, 7)]
    for style, (name, stocks) in enumerate(central.forward.items()):
        if not np.isnan(stocks).any():
            title = "BAU (business as usual)" if name == "BAU" else f"{name} (input × {GAINS[name]:g})"
            series.append(
                _yearly(title, first_year + 2 * PHASE_YEARS - 1, np.append(warm_up[-1], stocks), style)
            )
    about = (
        f"{LAND_USES[int(layers['land_use'][0, 0])].name.capitalize()}, clay {layers['clay'][0, 0]:.1f} %. "
        f"Plant input {central.equilibrium_input[0]:.2f} t C/ha a year at equilibrium."
    )
    if central.is_unstable[0]:
        about += " FAO's monthly step is unstable here, so these stocks may be far out."
    return about, series


def cell_history(used: Outline, x: float, y: float) -> CellHistory:
    """Of the cell at these coordinates, under the set-up that a run's record has."""
    setup = setup_of(blank_outline() | used)
    job = MapJob.of(setup, survey(setup).resamplers())
    rows, columns = (np.floor(each).astype(int) for each in job.grid.cells_at(np.array([x]), np.array([y])))
    if not job.grid.holds(rows, columns)[0]:
        return CellHistory("That is outside the map.", [])
    longitude, latitude = job.grid.degrees(rows + 0.5, columns + 0.5)[:, 0]
    place, inputs = place_text(longitude, latitude, 3), Inputs(job, rows, columns)
    if not len(inputs.kept):
        return CellHistory(f"{place}. Left out: {next(iter(inputs.left_out), 'no carbon')}.", [])
    layers = inputs.at(inputs.kept)
    if job.sites is None:
        about, series = _of_procedure(job.method, layers, setup.first_year)
        return CellHistory(f"{place}. {about}", series)
    site = sites_at(layers)
    try:
        results = [
            run(site_scenario(each, site)) for each in (job.sites.scenario, job.sites.baseline) if each
        ]
    except InputError as error:
        return CellHistory(f"{place}. Left out. {error}", [])
    series = [
        Series.of_result(each, style, run=("Scenario", "Baseline")[style])
        for style, each in enumerate(results)
    ]
    return CellHistory(f"{place}. Clay {layers['clay'][0, 0]:.1f} %.", series)
