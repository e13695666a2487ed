"""Running a schedule, and what is recorded of each month."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...inputs.century.schedule import Schedule, Year
from ...inputs.problems import InputError
from ..arrays import Array
from ..progress import Progress
from .accounts import MINERAL
from .month import Ecosystem, Outcome

#: Told what share of the work is done. It may raise, to stop it.


class States(NamedTuple):
    """At the start, and at the end of each month. Water is in cm."""

    surface_lignin: Array
    soil_lignin: Array
    snow: Array
    snow_liquid: Array
    reservoir: Array
    available_water: Array


class Months(NamedTuple):
    """For each month, after a row of NaN for the start. Water is in cm, and nitrogen in g/m²."""

    rain: Array
    pet: Array
    irrigation: Array
    evaporation: Array
    transpiration: Array
    runoff: Array
    stream: Array
    lost_under_snow: Array
    soil_temperature_c: Array
    climate_factor: Array
    aeration: Array
    mineralised: Array
    immobilised: Array
    residue_nitrogen: Array


@dataclass(frozen=True)
class Course:
    """A run's record. Its first row is the start."""

    schedule: Schedule
    #: (account, row), and (nutrient, account, row), in g/m².
    carbon: Array
    nutrients: Array
    #: (layer, row), in cm.
    water: Array
    states: States
    months: Months

    def minerals(self, nutrient: int) -> Array:
        """(layer, row), without the reservoir."""
        return self.nutrients[nutrient, MINERAL:-1]


@contextmanager
def explained(year: int) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise InputError(
            f"CENTURY's equations have no answer in {year} ({error}). Check the parameters of that year's "
            "plant and of the soil."
        ) from None


def live_through(ecosystem: Ecosystem, years: Sequence[Year], first_year: int) -> Iterator[Outcome]:
    """Each month in turn."""
    for number, year in enumerate(years, first_year):
        with explained(number):
            for month in range(12):
                yield ecosystem.step(number, year, month)


def _state(ecosystem: Ecosystem) -> Iterable[float]:
    water = ecosystem.water
    return (
        *ecosystem.ledger.lignin,
        water.snow,
        water.snow_liquid,
        water.reservoir,
        water.for_herbs,
        *water.held,
    )


def _month(ecosystem: Ecosystem, outcome: Outcome) -> Iterable[float]:
    ledger, (sky, irrigation, flows, soil_c, decay) = ecosystem.ledger, outcome
    return (
        sky.rain_cm, sky.pet_cm, irrigation, flows.evaporation, flows.transpiration, flows.runoff,
        flows.stream, flows.lost_under_snow, soil_c, decay.climate, decay.aeration,
        ledger.mineralised, ledger.immobilised, ledger.residue_nitrogen,
    )  # fmt: skip


def follow(schedule: Schedule, progress: Progress | None = None) -> Course:
    with explained(schedule.first_year):
        ecosystem = Ecosystem(schedule)
    ledger, rows = ecosystem.ledger, 12 * len(schedule.years) + 1
    amounts, states, months = array("d"), array("d"), array("d", [np.nan] * len(Months._fields))

    def record() -> None:
        for each in (ledger.carbon, *ledger.nutrients):
            amounts.fromlist(each)
        states.extend(_state(ecosystem))

    record()
    for done, outcome in enumerate(live_through(ecosystem, schedule.years, schedule.first_year)):
        record()
        months.extend(_month(ecosystem, outcome))
        if progress and done % 120 == 0:
            progress(done / rows)
    elements = np.frombuffer(amounts).reshape(rows, 1 + schedule.site.nutrients, -1).transpose(1, 2, 0)
    if not (is_finite := np.isfinite(elements).all(axis=(0, 1))).all():
        with explained(schedule.first_year + (int(is_finite.argmin()) - 1) // 12):
            raise ArithmeticError("a pool is no longer a number")
    by_name, named = np.frombuffer(states).reshape(rows, -1).T, len(States._fields)
    during = Months(*np.frombuffer(months).reshape(rows, -1).T)
    return Course(schedule, elements[0], elements[1:], by_name[named:], States(*by_name[:named]), during)
