"""The whole of CENTURY as one of the program's models."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...inputs.century.units import GRAMS_A_KG, GRAMS_A_TONNE, NITROGEN
from ...inputs.notices import Kind, Notice
from ...inputs.problems import years_text
from ...inputs.scenario import Scenario
from ..century.equations import DEPTH_CM
from ..model import ModelFacts
from ..progress import Progress
from .accounts import DRY_MATTER, GRAIN, NAMES, PRODUCTION, REMOVED, SOIL_NAMES, STORE, TOPSOIL
from .course import Course, follow
from .diary import DiaryYear, Prepared, measured_total, prepare_diary

YIELD_COLUMNS = ("year", "month", "crop", "recorded_t_ha", "modelled_t_ha")
#: Modelled and recorded yields that differ by more than this share of the recorded are worth a warning.
_ALIKE_YIELDS = 0.25
#: A crop that is harvested within this many months of the run's start has had too little of its season.
_LEAST_FIRST_SEASON = 5
_MOST_USUAL_MINERAL_N_KG_HA = 300
_UNUSED_TOPICS = ("estimated_pet", "pet_method", "input_method", "cover_crops", "tillage", "paddy")


class FullCentury(ModelFacts):
    pools = SOIL_NAMES
    topsoil = tuple(NAMES[pool] for pool in TOPSOIL)
    linear_in_inputs = False
    depth_cm = DEPTH_CM
    split_method = "the proportions of a spin-up"


class Run(NamedTuple):
    course: Course
    start_method: str
    notices: list[Notice]
    #: Dry matter, for each harvest that the diary gives a yield for.
    yields: pd.DataFrame


def _yields(course: Course, diary: Sequence[DiaryYear]) -> pd.DataFrame:
    grain, removed = (course.carbon[account, 1:] * DRY_MATTER / GRAMS_A_TONNE for account in (GRAIN, REMOVED))
    rows, gathered = [], 0.0
    for index, year in enumerate(diary):
        for month, (work, events) in enumerate(
            zip(year.months, course.schedule.years[index].months, strict=True)
        ):
            if not (work.reaping and work.planting and events.harvest):
                continue
            gathered += grain[12 * index + month] + (
                0 if events.harvest.takes_grain else removed[12 * index + month]
            )
            is_cut_short = not index and month < _LEAST_FIRST_SEASON and not work.planting.stands_all_year
            if work.reaping.dry_yield_t_ha is not None and year.is_recorded and not is_cut_short:
                when = course.schedule.first_year + index, month + 1
                rows.append((*when, work.planting.crop, work.reaping.dry_yield_t_ha, gathered))
            if work.reaping.is_last:
                gathered = 0.0
    return pd.DataFrame(rows, columns=YIELD_COLUMNS)


def yield_notices(yields: pd.DataFrame) -> Iterator[Notice]:
    for crop, own in yields.groupby("crop", sort=False):
        recorded, modelled = own["recorded_t_ha"].mean(), own["modelled_t_ha"].mean()
        text = (
            f"The mean yield of {str(crop).lower()} is {modelled:.2f} t/ha of dry matter in CENTURY, and "
            f"{recorded:.2f} as recorded."
        )
        yield Notice(text, bool(abs(modelled - recorded) > _ALIKE_YIELDS * recorded), kind=Kind.FIT)


def _barren_years(course: Course) -> list[int]:
    """Those without growth, though a plant is in its season for most of them."""
    grown = -course.carbon[PRODUCTION, 1:].reshape(-1, 12).sum(axis=1)
    barren, is_in_season = [], False
    for index, year in enumerate(course.schedule.years):
        months = 0
        for events in year.months:
            is_in_season = is_in_season or events.sowing or events.growth_starts
            months += is_in_season
            is_in_season = is_in_season and not events.growth_ends
        if months > 6 and grown[index] < 0.1:
            barren.append(course.schedule.first_year + index)
    return barren


def _doubts(course: Course) -> Iterator[Notice]:
    yield Kind.MODEL.note(
        f"CENTURY's total is for 0-{DEPTH_CM:g} cm, without surface litter. It has no N2O: that figure is "
        "the IPCC's Tier 1 estimate, 1 % of the nitrogen in fertiliser, manure and crop residues.",
        "century_full",
    )
    first, schedule = course.schedule.first_year, course.schedule
    if (overdrawn := np.flatnonzero((course.carbon[:STORE] < -0.01).any(axis=0))).size:
        yield Kind.UNLIKELY.warning(
            f"A pool's carbon is negative in {years_text((first + (overdrawn - 1) // 12).tolist())}, as it "
            "would be in CENTURY itself. Check the plant's figures, and that it is not harvested in a cold "
            "month.",
            "negative_pool",
        )
    if barren := _barren_years(course):
        yield Kind.UNLIKELY.warning(
            f"Nothing grows in {years_text(barren)}. It may be too hot, cold or dry for the plant, or "
            "the days too even in length for a deciduous tree to come into leaf.",
            "no_growth",
        )
    if schedule.constants.topsoil_depth_m != DEPTH_CM / 100:
        yield Kind.MISMATCH.warning(
            f"These files give the topsoil a depth of {100 * schedule.constants.topsoil_depth_m:g} cm, but "
            f"results are labelled, and compared with measurements, as for {DEPTH_CM:g} cm."
        )


def _surplus_doubts(course: Course) -> Iterator[Notice]:
    if (most := course.minerals(NITROGEN).sum(axis=0).max() / GRAMS_A_KG) > _MOST_USUAL_MINERAL_N_KG_HA:
        yield Kind.UNLIKELY.warning(
            f"Mineral N reaches {most:.0f} kg/ha. CENTURY leaches slowly, so what the plants leave builds "
            "up and hides any later lack. Check the plants' productivity, the nitrogen given, and what "
            "went before the start.",
            "high_mineral_n",
        )


def bearing_on_it(notices: Iterable[Notice]) -> list[Notice]:
    """Without those about PET, carbon from yields and RothC's rates, which this model does not use."""
    return [each for each in notices if each.topic not in _UNUSED_TOPICS]


def depth_doubts(scenario: Scenario) -> Iterator[Notice]:
    if not scenario.periods or not measured_total(scenario):
        return
    if (depth := scenario.periods[0].weather.soil.depth_cm) != DEPTH_CM:
        yield Kind.MISMATCH.note(
            f"The starting total is taken as it is for CENTURY's {DEPTH_CM:g} cm, though the sampling depth "
            f"is {depth:g} cm.",
            "start_depth",
        )


def run_century(scenario: Scenario, progress: Progress | None = None) -> Run:
    if scenario.century:
        prepared = Prepared(scenario.century.schedule, "The pools of CENTURY's site file", [])
    else:
        prepared = prepare_diary(scenario)
    course = follow(prepared.schedule, progress)
    notices = [*prepared.notices, *_doubts(course), *(_surplus_doubts(course) if prepared.diary else ())]
    return Run(course, prepared.start_method, notices, _yields(course, prepared.diary))
