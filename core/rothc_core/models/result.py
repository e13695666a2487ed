"""A run's result: a pandas table with its notices and provenance."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np
import pandas as pd

from ..inputs.glossary import FIELDS
from ..inputs.notices import Kind, Notice, unique
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError, listing
from ..inputs.scenario import ROTHC_POOLS, Equilibrium, Pools, Scenario, SplitTotal
from .arrays import Array
from .century_full import table as century_table
from .century_full.model import Run, bearing_on_it, depth_doubts, run_century, yield_notices
from .engine import monthly_details
from .progress import Progress
from .rothc.model import RothC
from .rothc.moisture import STANDARD_FLOOR
from .simulation import MODELS, Simulation, depth_of, is_strained, model_name, simulate


@dataclass(frozen=True)
class Result:
    """What `run` returns.

    `monthly` has the starting state, then the state at the end of every month. `details` has, for the
    same rows, the month's inputs and rate factors and each pool's radiocarbon age.
    """

    scenario: Scenario
    monthly: pd.DataFrame
    details: pd.DataFrame
    notices: tuple[Notice, ...]
    #: How the starting state was found, and what multiplies the plant input, in words.
    start_method: str
    #: The factor on plant input that matched a measured starting total, else 1. It is only a part of
    #: `plant_factors`, which are the ones to show.
    start_factor: float
    #: The details of each month of the equilibrium cycle; empty for other starts.
    equilibrium_details: Mapping[str, Array]
    #: Under the whole of CENTURY: all that it recorded, and its yields beside the diary's.
    century: Run | None = field(default=None, repr=False, compare=False)

    @property
    def yearly(self) -> pd.DataFrame:
        """The starting state and each December."""
        return self.monthly.iloc[::12].reset_index(drop=True)

    @property
    def change_t_ha_yr(self) -> float:
        """Mean change of total carbon per year."""
        total = self.monthly["total_t_ha"].to_numpy()
        return float(total[-1] - total[0]) / max(1, self.scenario.years)

    @property
    def plant_factors(self) -> list[float]:
        """What multiplies the plant input as entered, in all, for each of `scenario.conditions()`."""
        return plant_factors(self.scenario, self.start_factor)

    @property
    def starts_as_entered(self) -> bool:
        """Whether neither the starting state nor the plant input was adjusted."""
        start, has_iom = self.scenario.start, MODELS[self.scenario.options.model].has_iom
        if isinstance(start, Equilibrium):
            is_given = start.total_t_ha is None and not self.century
        else:
            is_given = isinstance(start, Pools) and has_iom
        return is_given and not any(map(is_scaled, self.plant_factors))

    def pools_at(self, row: int) -> Pools:
        """The state of a RothC run in one row of `monthly`, to start another run from."""
        state, details = self.monthly.iloc[row], self.details.iloc[row]
        deficit = details.get("deficit_mm", np.nan)
        if np.isnan(deficit):
            deficit = self.equilibrium_details.get(
                "deficit_mm", [getattr(self.scenario.start, "deficit_mm", 0.0)]
            )[-1]
        return Pools(
            iom_t_ha=state["iom_t_ha"],
            deficit_mm=deficit,
            **{f"{pool}_t_ha": state[f"{pool}_t_ha"] for pool in ROTHC_POOLS},
            **{f"{pool}_age_years": details[f"{pool}_age_years"] for pool in ROTHC_POOLS},
        )

    def reported(self) -> Array:
        """Which rows the scenario asks to see: each December, and each month of its years of
        monthly output.
        """
        wanted = self.monthly["month"].to_numpy() == 12
        for first, period in self.scenario.timeline():
            start = 1 + 12 * (first - self.scenario.first_year)
            wanted[start : start + 12 * min(period.monthly_years, period.years)] = True
        if self.scenario.century:
            wanted |= self.monthly["year"].isin(self.scenario.century.monthly_years).to_numpy()
        return wanted


def detailed_table(result: Result) -> pd.DataFrame:
    """Every month's state, with its inputs, rate factors and the pools' ages."""
    return pd.concat([result.monthly, result.details], axis=1)


def start_notice(result: Result) -> list[Notice]:
    """How the start was found and what multiplies the plant input, unless both are as entered."""
    if result.starts_as_entered:
        return []
    return [Kind.ASSUMPTION.note(f"Start: {result.start_method}.", "start")]


def model_label(scenario: Scenario) -> str:
    """The model's name with the depth that its total stands for."""
    return f"{model_name(scenario)}, 0-{depth_of(scenario):g} cm"


def run_title(scenario: Scenario) -> str:
    """What a run is called in a legend: the scenario's title, and the model unless it is plain RothC."""
    return scenario.title + (f" ({model_label(scenario)})" if scenario.options.model != "rothc" else "")


def start_factor_of(scenario: Scenario) -> float:
    """The factor on plant input that matches a measured starting total; 1 without one."""
    if not isinstance(scenario.start, Equilibrium) or scenario.start.total_t_ha is None:
        return 1.0
    if scenario.options.model == FULL_CENTURY:
        return 1.0
    found = simulate(replace(scenario, periods=(), overrides=()), monthly=False, radiocarbon=False)
    return 1.0 if found.start_factor is None else float(found.start_factor[0])


def plant_factors(scenario: Scenario, start_factor: float | None = None) -> list[float]:
    """What multiplies the plant input as entered, in all, for each of `scenario.conditions()`.

    That is its own factor, times the scaling to a measured start where that applies.
    """
    start = scenario.start
    if scenario.options.model == FULL_CENTURY:  # which has no input to multiply
        return [1.0] * len(scenario.conditions())
    if not isinstance(start, Equilibrium):
        return [period.plant_factor for period in scenario.periods]
    if start_factor is None:
        start_factor = start_factor_of(scenario)
    later = start_factor if start.scale_periods else 1.0
    return [start.plant_factor * start_factor, *(period.plant_factor * later for period in scenario.periods)]


def is_scaled(factor: float | None) -> bool:
    """Whether a factor differs from 1 as shown. Input that was fitted to a total matches it only nearly."""
    return factor is not None and f"{factor:.4g}" != "1"


def factor_text(factor: float) -> str:
    return f"× {factor:.4g}" if is_scaled(factor) else "as entered"


def plant_factors_text(scenario: Scenario, factors: Sequence[float]) -> str:
    """`plant_factors` in words, such as "× 0.85 at equilibrium, × 0.69 in 1852-2000"."""
    texts = [factor_text(factor) for factor in factors]
    if len(set(texts)) == 1:
        return f"{texts[0]} throughout"
    spans = []
    if isinstance(scenario.start, Equilibrium):
        spans.append(f"{texts.pop(0)} at equilibrium")
    year = scenario.first_year
    for text, alike in groupby(zip(texts, scenario.periods, strict=True), key=lambda pair: pair[0]):
        years = sum(period.years for _, period in alike)
        spans.append(f"{text} in {year}" if years == 1 else f"{text} in {year}-{year + years - 1}")
        year += years
    return listing(spans)


def _calendar(scenario: Scenario) -> dict[str, Array]:
    months = 12 * scenario.first_year - 1 + np.arange(12 * scenario.years + 1)
    return {"year": months // 12, "month": months % 12 + 1}


def _run_century(scenario: Scenario, progress: Progress | None) -> Result:
    found = run_century(scenario, progress)
    monthly = pd.DataFrame(_calendar(scenario) | century_table.states(found.course))
    notices = [
        *bearing_on_it(scenario.doubts()),
        *found.notices,
        *yield_notices(found.yields),
        *depth_doubts(scenario),
    ]
    return Result(
        scenario=scenario,
        monthly=monthly,
        details=pd.DataFrame(century_table.details(found.course)),
        notices=unique([*notices, *high_total_doubts(monthly["total_t_ha"].to_numpy())]),
        start_method=found.start_method,
        start_factor=1.0,
        equilibrium_details={},
        century=found,
    )


def run(scenario: Scenario, progress: Progress | None = None) -> Result:
    """Run a scenario month by month under its model.

    A long run tells `progress` what share of it is done, and stops if that raises.
    """
    if scenario.options.model == FULL_CENTURY:
        return _run_century(scenario, progress)
    simulation = simulate(scenario)
    model = simulation.model
    carbon = simulation.carbon[..., 0]
    activity = None if simulation.activity is None else simulation.activity[..., 0]
    rows = carbon.shape[1]
    columns = _calendar(scenario)
    columns |= {f"{pool}_t_ha": carbon[index] for index, pool in enumerate(model.pools)}
    if model.has_iom:
        columns["iom_t_ha"] = np.full(rows, simulation.iom_t_ha[0])
    columns |= {"total_t_ha": simulation.total_t_ha[:, 0], "co2_t_ha": simulation.co2_t_ha[:, 0]}
    during = monthly_details(model, simulation.years.cases)
    details = {name: np.concatenate([[np.nan], values]) for name, values in during.items()}
    if activity is not None:
        delta, age = simulation.radiocarbon()
        columns |= {"delta14c_permil": delta[:, 0], "age_years": age[:, 0]}
        ages = model.radiocarbon(carbon, activity)[1]
        details |= {f"{pool}_age_years": ages[index] for index, pool in enumerate(model.pools)}
    columns |= model.derived(carbon, activity)
    start_factor = 1.0 if simulation.start_factor is None else float(simulation.start_factor[0])
    return Result(
        scenario=scenario,
        monthly=pd.DataFrame(columns),
        details=pd.DataFrame(details, index=pd.RangeIndex(rows)),
        notices=unique(_notices(scenario, simulation)),
        start_method=_start_method(scenario, simulation, plant_factors(scenario, start_factor)),
        start_factor=start_factor,
        equilibrium_details=monthly_details(model, simulation.cycle),
    )


def _start_method(scenario: Scenario, simulation: Simulation, factors: Sequence[float]) -> str:
    start, model = scenario.start, simulation.model
    iom = "; IOM by Falloon et al. 1998" if model.has_iom and start.iom_t_ha is None else ""
    scaling = ""
    if any(map(is_scaled, factors)):
        scaling = f", with plant input {plant_factors_text(scenario, factors)}"
    if isinstance(start, Equilibrium):
        if simulation.start_factor is None:
            return f"Equilibrium{scaling}"
        return f"Equilibrium at the measured {start.total_t_ha:g} t C/ha{scaling}{iom}"
    if isinstance(start, Pools) and model.has_iom:
        return f"Given pools (short term){scaling}"
    total = simulation.total_t_ha[0, 0]
    return f"A total of {total:.6g} t C/ha, shared out by {model.split_method}{scaling}{iom}"


def radiocarbon_notices(scenario: Scenario) -> Iterator[Notice]:
    if not scenario.periods:
        return
    yield from scenario.options.curve().doubts(scenario.first_year, scenario.last_year)
    if isinstance(scenario.start, SplitTotal) and MODELS[scenario.options.model].has_iom:
        yield Kind.MODEL.note(
            "The pools start as modern carbon, so Δ14C and age are only rough for this start.", "modern_start"
        )


def high_total_doubts(total_t_ha: Array) -> Iterator[Notice]:
    if (most := float(total_t_ha.max())) > FIELDS["total_t_ha"].usual[1]:
        text = (
            f"Total carbon reaches {most:.0f} t C/ha, unusually much for a mineral topsoil. Check the inputs."
        )
        yield Kind.UNLIKELY.warning(text, "high_total")


def _notices(scenario: Scenario, simulation: Simulation) -> Iterator[Notice]:
    model = simulation.model
    yield from scenario.doubts()
    yield from model.notices()
    if simulation.activity is not None:
        yield from radiocarbon_notices(scenario)
    yield from high_total_doubts(simulation.total_t_ha)
    if simulation.start_factor is not None:
        needed = plant_factors(scenario, float(simulation.start_factor[0]))[0]
        if is_strained(needed):
            yield Kind.ASSUMPTION.note(
                f"Matching the measured total takes {needed:.3g} times the plant input of the "
                "land management. Is the soil really at equilibrium under it?",
                "start_factor",
            )
    if isinstance(model, RothC):
        if model.settings.moisture == "standard" and model.settings.moisture_floor != STANDARD_FLOOR:
            yield Kind.MODEL.note(
                "The standard moisture function always has a floor of 0.2; the one given is not used.",
                "moisture_floor",
            )
        for management in scenario.managements():
            if management.plant_dpm_share:
                yield Kind.READING.note(
                    f"{management.name} has its own plant share to DPM, used in place of the DPM/RPM ratio.",
                    "plant_share",
                    management.name,
                )
        yield from _turn_of_year_notice(scenario, simulation)


def _turn_of_year_notice(scenario: Scenario, simulation: Simulation) -> Iterator[Notice]:
    """Say how much the treatment of December's deficit matters, if it does."""
    if not simulation.dry_at_new_year()[0] and not getattr(scenario.start, "deficit_mm", 0):
        return
    settings = scenario.options.rothc
    carried = settings.turn_of_year == "carry"
    options = replace(scenario.options, rothc=replace(settings, turn_of_year="reset" if carried else "carry"))
    try:
        other = simulate(replace(scenario, options=options), monthly=False, radiocarbon=False)
    except InputError:
        outcome = "this start would have no solution"
    else:
        here, there = simulation.total_t_ha[::12, 0], other.total_t_ha[:, 0]
        worst = len(here) - 1 - int(np.abs(here - there)[::-1].argmax())
        effects = []
        if abs(here[worst] - there[worst]) >= 5e-4:
            year = scenario.first_year - 1 + worst
            effects.append(
                f"total carbon in {year} would be {there[worst]:.3f}, not {here[worst]:.3f} t C/ha"
            )
        if other.start_factor is not None and simulation.start_factor is not None:
            ours, theirs = simulation.start_factor[0], other.start_factor[0]
            if ours and abs(theirs / ours - 1) >= 5e-4:
                effects.append(f"the plant input found would differ by {100 * (theirs / ours - 1):+.1f} %")
        if not effects:
            return
        outcome = " and ".join(effects)
    ways = [
        "carries the deficit on, as Rothamsted's current code does",
        "resets the deficit each January, as the Windows program does",
    ]
    this, that = ways if carried else ways[::-1]
    yield Kind.MODEL.note(
        f"The soil is still dry at the turn of the year. This run {this}. In a run that {that}, {outcome}.",
        "turn_of_year",
    )
