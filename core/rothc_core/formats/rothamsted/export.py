"""A scenario written as Rothamsted's input file, so that the official code can check it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...analysis.items import SAME_T_HA
from ...inputs.notices import Kind, Notice
from ...inputs.options import RothCSettings
from ...inputs.problems import InputError
from ...inputs.scenario import Equilibrium, Scenario
from ...inputs.weather import PAN_TO_PET
from ...models.arrays import Array
from ...models.drivers import Drivers
from ...models.rothc.equations import FYM_SHARES
from ...models.simulation import simulate
from ..files import PathLike, check_ending, replacing
from ..original.dat import one_line
from ..tables import ReadOptions, find_layout, open_grids
from .header import BARE_CODES, MOISTURE_CODES
from .input_file import ROTHAMSTED, scenario_from_table

_OFFICIAL_ROWS = 73_000


def write_rothamsted_input(scenario: Scenario, path: PathLike) -> tuple[Notice, ...]:
    """Export a scenario that starts from equilibrium.

    The written file is run again. The notices say whether it gives the scenario's result, and if not, why.
    """
    scenario.insist_on_periods("be saved as Rothamsted's input file")
    if not isinstance(scenario.start, Equilibrium):
        raise InputError(
            "Rothamsted's input file always starts from equilibrium. Give the scenario such a start."
        )
    check_ending(path)
    simulation = simulate(scenario.with_model("rothc"), monthly=False, radiocarbon=False)
    drivers = simulation.model.drivers
    notices = []
    if own_shares := bool(drivers.has_amendments() or (drivers.plant_dpm_share == 1).any()):
        notices.append(
            Kind.MISMATCH.warning(
                "The file has the share columns of version 2.1 of the official code. Version 2.0 runs it "
                "without complaint, but takes the first share for the DPM/RPM ratio and gives a wrong "
                "result."
            )
        )
    if (rows := 12 * (scenario.years + 1)) > _OFFICIAL_ROWS:
        notices.append(
            Kind.MISMATCH.warning(
                f"The file has {rows:,} rows. The official code has room for {_OFFICIAL_ROWS:,}, and "
                f"overruns without complaint. Keep the scenario to {_OFFICIAL_ROWS // 12 - 1:,} years."
            )
        )
    lines = [
        *_header(scenario, float(simulation.iom_t_ha[0]), own_shares),
        *_rows(scenario, drivers, own_shares),
    ]
    with replacing(path) as temporary:
        temporary.write_text("\n".join(lines) + "\n", encoding="ascii", errors="replace")
        layout = find_layout(open_grids(temporary, ReadOptions()), ROTHAMSTED, ReadOptions())
        again = simulate(scenario_from_table(layout), monthly=False, radiocarbon=False)
    ours = simulate(scenario, monthly=False, radiocarbon=False).total_t_ha
    if (gap := np.abs(again.total_t_ha - ours).max()) < SAME_T_HA:
        return (
            *notices,
            Kind.MODEL.note(
                "Run again by this program, the file gives the scenario's total carbon in every year."
            ),
        )
    text = (
        f"The file's total carbon differs from the scenario's by up to {gap:.3f} t C/ha, because the "
        "format has no "
    )
    return (Kind.MISMATCH.warning(text + "; no ".join(_losses(scenario)) + "."), *notices)


def _losses(scenario: Scenario) -> Iterator[str]:
    settings = scenario.options.rothc
    if scenario.options.model != "rothc":
        yield "model but monthly RothC"
    if len(scenario.conditions()[0].rotation) > 1:
        yield "rotation at equilibrium (its mean year is written)"
    if len({weather.soil for weather in scenario.weathers()}) > 1:
        yield "change of soil"
    if settings.turn_of_year == "reset":
        yield "reset of the moisture deficit in January"
    if RothCSettings().rates != settings.rates:
        yield "other rate constants"
    if any(each.rate_factor or each.flooded for each in scenario.managements()):
        yield "rate factor or flooding"


def _text(values: Sequence[float]) -> str:
    return "\t".join(f"{value:.12g}" for value in values)


def _header(scenario: Scenario, iom_t_ha: float, own_shares: bool) -> list[str]:
    """Ten lines, as version 2.0 of the official code expects."""
    settings, soil = scenario.options.rothc, scenario.conditions()[0].weather.soil
    codes = [
        next(code for code, name in table.items() if name == chosen)
        for table, chosen in ((MOISTURE_CODES, settings.moisture), (BARE_CODES, settings.bare_drying))
    ]
    dryland = [
        value or 0 for value in (soil.silt_percent, soil.bulk_density_g_cm3, soil.organic_carbon_percent)
    ]
    shares = "PL_DPM_f PL_RPM_f OA_DPM_f OA_RPM_f OA_BIO_f OA_HUM_f" if own_shares else "DPM_RPM"
    is_estimate = any(weather.evaporation_estimated for weather in scenario.weathers())
    mark = "\tevaporation_estimated: 1" if is_estimate else ""
    return [
        f"description: {one_line(scenario.title)}",
        f"Exported by RothC Desktop. The first twelve rows are the equilibrium.{mark}",
        "(-)\t(-)",
        "opt_RMmoist\topt_SMDbare",
        _text(codes),
        "(%)\t(cm)\t(tC/ha)\t(-)\t(%)\t(g/cm3)\t(%)\t(-)",
        "clay\tdepth\tiom\tnsteps\tsiltper\tBD\tOC\tminRM_Moist",
        _text(
            [
                soil.clay_percent,
                soil.depth_cm,
                iom_t_ha,
                12 * (scenario.years + 1),
                *dryland,
                settings.moisture_floor,
            ]
        ),
        "(-)\t(-)\t(%)\t(C)\t(mm)\t(mm)\t(tC/ha)\t(tC/ha)\t(-)" + "\t(-)" * len(shares.split()),
        "year month modern Tmp Rain Evap "
        f"{'Pl_inp OA_inp' if own_shares else 'C_inp FYM'} PC {shares}".replace(" ", "\t"),
    ]


def _year(drivers: Drivers, kinds: list[int], own_shares: bool) -> Array:
    """The (month, column) values of a year, or of the mean of several."""

    def mean(values: Array) -> Array:
        return values.mean(axis=0)[:, 0]

    def weighted(shares: Array, amounts: Array) -> Array:
        total = mean(amounts)
        return np.where(total > 0, mean(shares * amounts) / np.maximum(total, 1e-300), mean(shares))

    d, years = drivers, np.array(kinds)
    plant, manure = d.plant_t_ha(years), d.manure_t_ha(years)
    share = weighted(d.plant_dpm_share[years], plant)
    columns = [
        mean(d.temperature_c(years)),
        mean(d.water_mm(years)),
        mean(d.pet_mm(years)) / PAN_TO_PET,
        mean(plant),
        mean(manure),
        mean(d.covered[years]) >= 0.5,
    ]
    if not own_shares:
        return np.column_stack([*columns, share / (1 - share)])
    fym = np.divide(d.fym_t_ha(years), manure, out=np.ones(manure.shape), where=manure > 0)
    mixed = [fym * FYM_SHARES[pool] + (1 - fym) * d.amendment_shares[pool, years] for pool in range(4)]
    return np.column_stack([*columns, share, 1 - share, *(weighted(each, manure) for each in mixed)])


def _rows(scenario: Scenario, drivers: Drivers, own_shares: bool) -> Iterator[str]:
    curve = scenario.options.curve()
    years = [(1, [getattr(scenario.start, "percent_modern", 100.0)] * 12, list(drivers.cycle))]
    years += [
        (year, list(curve.months(year)), [kind])
        for year, kind in enumerate(drivers.order, scenario.first_year)
    ]
    for year, modern, kinds in years:
        for month, values in enumerate(_year(drivers, kinds, own_shares).tolist()):
            yield _text([year, month + 1, modern[month], *values])
