"""One of our own scenarios as a schedule: a spin-up, then the years of its diary."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...inputs.century.constants import Constants
from ...inputs.century.library import GRASS, LIGHT_GRAZING, WHEAT
from ...inputs.century.plants import Herb
from ...inputs.century.schedule import Climate, Events, Schedule, Year
from ...inputs.century.units import GRAMS_A_TONNE
from ...inputs.field_work import Dressing, MonthsWork, Planting, Reaping
from ...inputs.glossary import CARBON
from ...inputs.management import ZEROS, Management
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ...inputs.scenario import Equilibrium, Period, Pools, Scenario
from .events import Translator
from .setting import climates_of, setting_notices, site_of
from .spin_up import scaled_to, spun_up, topsoil_carbon

_YEARS_REPEATED, _YEARS_OF_NORMAL_WEATHER = 10, 30
_KG_M2_A_TONNE = 0.1
_FAR_FROM_STEADY = 2.0
SPUN_UP_UNDER = {
    "history": "the history's first years, repeated",
    "grassland": "lightly grazed grassland",
    "arable": "wheat without fertiliser or manure",
}


class DiaryYear(NamedTuple):
    climate: Climate
    #: With the period's adjustments.
    months: tuple[MonthsWork, ...]
    irrigation_mm: Sequence[float]
    #: Whether it is the diary's own year, and not one that is repeated later.
    is_recorded: bool


class Prepared(NamedTuple):
    schedule: Schedule
    start_method: str
    notices: list[Notice]
    #: Empty for CENTURY's own files.
    diary: Sequence[DiaryYear] = ()


def _work_of(year: int, period: Period, management: Management) -> tuple[MonthsWork, ...]:
    if management.work is None:
        raise InputError(
            "CENTURY 4.7 grows its own crops, so it needs a field history with a row for each year's crop. "
            f"In {year}, {management.name} gives only carbon by month. Use such a history, or the model "
            '"CENTURY soil organic matter".'
        )
    months = list(management.work().months)
    for index, work in enumerate(months):
        dressings = [
            each if each.is_straw else each._replace(carbon_t_ha=each.carbon_t_ha * period.manure_factor)
            for each in work.dressings
        ]
        if period.extra_fym_t_ha and index + 1 == period.extra_fym_month:
            dressings.append(Dressing("Manure", period.extra_fym_t_ha))
        if dressings:
            months[index] = work._replace(dressings=tuple(dressings))
    return tuple(months)


def diary_of(scenario: Scenario) -> list[DiaryYear]:
    """Raises InputError for a scenario that CENTURY cannot run."""
    if not scenario.periods:
        raise InputError("CENTURY 4.7 needs a period with a field history to run. Add one.")
    calendar = list(scenario.calendar())
    works = [_work_of(*each) for each in calendar]
    settings = scenario.options.century_full
    climates = {id(period): climates_of(period.weather, period, settings) for period in scenario.periods}
    return [
        DiaryYear(
            climates[id(period)][period.weather_index(year)],
            months,
            management.column("irrigation_mm"),
            is_recorded=bool(
                period.series and period.series.history and period.series.of(year) is management
            ),
        )
        for (year, period, management), months in zip(calendar, works, strict=True)
    ]


def _usual_year(land: str, latitude: float) -> list[MonthsWork]:
    """Of grassland or of wheat."""
    if land == "grassland":
        grass = Planting(GRASS.name, "none", stands_all_year=True)
        grazed = MonthsWork(grass._replace(grazing=LIGHT_GRAZING.name))
        months = (
            [MonthsWork(grass)] * 4
            + [grazed] * 5
            + [MonthsWork(grass, dies_back=True)]
            + [MonthsWork(grass)] * 2
        )
    else:
        wheat = Planting(WHEAT.name, "conventional")
        months = (
            [MonthsWork(wheat)] * 7
            + [MonthsWork(wheat, Reaping(True, False, None)), MonthsWork()]
            + [MonthsWork(wheat)] * 3
        )
    return months[6:] + months[:6] if latitude < 0 else months


def _climate_before(scenario: Scenario) -> Climate:
    if isinstance(start := scenario.start, Equilibrium):
        return climates_of(start.weather.mean_year(), start, scenario.options.century_full)[0]
    # A period's adjustments, such as a what-if's, begin with it.
    first = replace(scenario.periods[0], temperature_offset_c=0, rain_factor=1)
    years = climates_of(first.weather, first, scenario.options.century_full)
    begin = min(first.weather_index(scenario.first_year), max(0, len(years) - _YEARS_OF_NORMAL_WEATHER))
    means = np.mean(years[begin : begin + _YEARS_OF_NORMAL_WEATHER], axis=0)
    return Climate(*map(tuple, means.tolist()))


def _years_before(
    scenario: Scenario, latitude: float
) -> Sequence[tuple[Sequence[MonthsWork], Sequence[float]]]:
    """The work and the irrigation of each. A what-if's manure is no part of them."""
    if (land := scenario.options.century_full.land_before) != "history":
        return [(_usual_year(land, latitude), ZEROS)]
    first = [management for _, _, management in islice(scenario.calendar(), _YEARS_REPEATED)]
    years = [(each.work().months, each.column("irrigation_mm")) for each in first if each.work]
    if not any(work.planting for months, _ in years for work in months):
        raise InputError(
            "Nothing grows in the history's first years, so CENTURY cannot be spun up under them. Choose "
            "other "
            'land under "Before the start" (land_before).',
            field="land_before",
        )
    return years


def measured_total(scenario: Scenario) -> float | None:
    start = scenario.start
    return sum(start.carbon) + start.iom_t_ha if isinstance(start, Pools) else start.total_t_ha


def _eroding(months: Sequence[Events], soil_loss_t_ha: float) -> Sequence[Events]:
    if not soil_loss_t_ha:
        return months
    return [each._replace(soil_loss_kg_m2=soil_loss_t_ha * _KG_M2_A_TONNE / 12) for each in months]


def prepare_diary(scenario: Scenario) -> Prepared:
    settings, diary = scenario.options.century_full, diary_of(scenario)
    site, climate = site_of(scenario), _climate_before(scenario)
    first_work = next(scenario.calendar())[2].work
    assert first_work is not None
    translator = Translator(first_work().library, settings)
    before = _years_before(scenario, site.latitude)
    for work in before:  # so that the cycle's first year follows on from its last
        translator.year(*work)
    cycle = tuple(
        Year(climate, climate.rain_cm, translator.year(*work, is_first=not index))
        for index, work in enumerate(before)
    )
    plant = [month.plant for year in cycle for month in year.months if isinstance(month.plant, Herb)][-1]
    stocks = spun_up(Constants(), site, plant, cycle)
    translator.forget()
    doubts = list[Notice]()
    method = f"Spun up under {SPUN_UP_UNDER[settings.land_before]}"
    if (total := measured_total(scenario)) is not None:
        steady = topsoil_carbon(stocks) / GRAMS_A_TONNE
        method += f", to {steady:.1f} {CARBON}, then scaled to the given {total:.6g}"
        if not 1 / _FAR_FROM_STEADY < total / steady < _FAR_FROM_STEADY:
            text = (
                f"Spun up under {SPUN_UP_UNDER[settings.land_before]}, CENTURY holds {steady:.1f} {CARBON}, "
                f"far from the given {total:.1f}. So its stocks will drift: trust differences between "
                "treatments more than the stocks themselves."
            )
            doubts.append(Kind.ASSUMPTION.warning(text, "far_from_steady"))
        stocks = scaled_to(stocks, total * GRAMS_A_TONNE)
    years = [
        Year(
            each.climate,
            diary[min(index + 1, len(diary) - 1)].climate.rain_cm,
            _eroding(
                translator.year(each.months, each.irrigation_mm, is_first=not index), settings.soil_loss_t_ha
            ),
        )
        for index, each in enumerate(diary)
    ]
    schedule = Schedule(
        constants=Constants(),
        site=site,
        stocks=stocks,
        plant=plant,
        first_year=scenario.first_year,
        years=years,
    )
    return Prepared(
        schedule,
        method,
        [*doubts, *translator.notices(), *setting_notices(scenario), *_left_out(scenario, diary)],
        diary,
    )


def _left_out(scenario: Scenario, diary: Sequence[DiaryYear]) -> Iterator[Notice]:
    yield Kind.MODEL.note(
        "CENTURY 4.7 works out its own plant input and PET, so the yields, plant carbon and evaporation "
        "that are entered do not drive it. Phosphorus and sulphur are taken to be ample.",
        "century_inputs",
    )
    if any(period.plant_factor != 1 for period in scenario.periods):
        yield Kind.MISSING.warning(
            "CENTURY 4.7 leaves the plant input factor out. Fit the crops' productivity instead."
        )
    if any(any(each.column("flooded")) for each in scenario.managements()):
        yield Kind.MISSING.warning("CENTURY 4.7 leaves the history's flooding out.")
    elif any(factor != 1 for each in scenario.managements() for factor in each.rate_factor or ()):
        yield Kind.MODEL.note("CENTURY 4.7 uses no rate factor. It models tillage itself.", "century_rates")
    if not any(work.nitrogen_kg_ha for year in diary for work in year.months):
        yield Kind.ASSUMPTION.note(
            "The history gives no nitrogen fertiliser, so the crops get none. If they had some, add the "
            "column Nitrogen.",
            "no_nitrogen",
        )
