"""A run's result: a pandas table with its notices and provenance."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..inputs.glossary import FIELDS
from ..inputs.notices import Notice, unique
from ..inputs.problems import InputError
from ..inputs.scenario import ROTHC_POOLS, Equilibrium, Pools, Scenario
from .drivers import Array
from .rothc.model import RothC
from .simulation import MODELS, Simulation, simulate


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
    #: How the starting state was found, in words.
    start_method: str
    #: The factor on plant input that matched a measured starting total, else 1.
    start_factor: float
    #: The details of each month of the equilibrium cycle; empty for other starts.
    equilibrium_details: Mapping[str, Array]

    @property
    def yearly(self) -> pd.DataFrame:
        """The starting state and each December."""
        return self.monthly.iloc[::12].reset_index(drop=True)

    @property
    def change_t_ha_yr(self) -> float:
        """Mean change of total carbon per year."""
        total = self.monthly["total_t_ha"].to_numpy()
        return float(total[-1] - total[0]) / max(1, self.scenario.years)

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
        return wanted


def detailed_table(result: Result) -> pd.DataFrame:
    """Every month's state, with its inputs, rate factors and the pools' ages."""
    return pd.concat([result.monthly, result.details], axis=1)


def model_label(scenario: Scenario) -> str:
    """The model's name with the depth that its total stands for."""
    model = scenario.options.model
    depth = MODELS[model].depth_cm or scenario.conditions()[0].weather.soil.depth_cm
    return f"{(FIELDS['model'].choices or {})[model]}, 0-{depth:g} cm"


def run_title(scenario: Scenario) -> str:
    """What a run is called in a legend: the scenario's title, and the model unless it is plain RothC."""
    return scenario.title + (f" ({model_label(scenario)})" if scenario.options.model != "rothc" else "")


def run(scenario: Scenario) -> Result:
    """Run a scenario month by month under its model."""
    simulation = simulate(scenario)
    model = simulation.model
    carbon = simulation.carbon[:, 0]
    activity = None if simulation.activity is None else simulation.activity[:, 0]
    months = 12 * scenario.first_year - 1 + np.arange(len(carbon))
    columns = {"year": months // 12, "month": months % 12 + 1}
    columns |= {f"{pool}_t_ha": carbon[:, index] for index, pool in enumerate(model.pools)}
    if model.has_iom:
        columns["iom_t_ha"] = np.full(len(carbon), simulation.iom_t_ha[0])
    columns |= {"total_t_ha": simulation.total_t_ha[:, 0], "co2_t_ha": simulation.co2_t_ha[:, 0]}
    during = simulation.years.monthly_details() if simulation.years else {}
    details = {name: np.concatenate([[np.nan], values]) for name, values in during.items()}
    if activity is not None:
        delta, age = simulation.radiocarbon()
        columns |= {"delta14c_permil": delta[:, 0], "age_years": age[:, 0]}
        ages = model.radiocarbon(carbon, activity)[1]
        details |= {f"{pool}_age_years": ages[:, index] for index, pool in enumerate(model.pools)}
    columns |= model.derived(carbon, activity)
    return Result(
        scenario=scenario,
        monthly=pd.DataFrame(columns),
        details=pd.DataFrame(details, index=pd.RangeIndex(len(carbon))),
        notices=unique(_notices(scenario, simulation)),
        start_method=_start_method(scenario, simulation),
        start_factor=1.0 if simulation.start_factor is None else float(simulation.start_factor[0]),
        equilibrium_details=simulation.cycle.monthly_details() if simulation.cycle else {},
    )


def _start_method(scenario: Scenario, simulation: Simulation) -> str:
    start, model = scenario.start, simulation.model
    iom = "; IOM by Falloon et al. 1998" if model.has_iom and start.iom_t_ha is None else ""
    if isinstance(start, Equilibrium):
        if simulation.start_factor is None:
            return "Equilibrium"
        scope = "throughout" if start.scale_periods else "at equilibrium only"
        return (
            f"Equilibrium at the measured {start.total_t_ha:g} t C/ha, with plant input × "
            f"{simulation.start_factor[0]:.4g} {scope}{iom}"
        )
    if isinstance(start, Pools) and model.has_iom:
        return "Given pools (short term)"
    return f"A total of {simulation.total_t_ha[0, 0]:.6g} t C/ha, shared out by {model.split_method}{iom}"


def _notices(scenario: Scenario, simulation: Simulation) -> Iterator[Notice]:
    model, start = simulation.model, scenario.start
    yield from scenario.doubts()
    yield from model.notices()
    if simulation.activity is not None and scenario.periods:
        yield from scenario.options.curve().doubts(scenario.first_year, scenario.last_year)
        if not isinstance(start, Equilibrium | Pools) and model.has_iom:
            yield Notice("The pools start as modern carbon, so Δ14C and age are only rough for this start.")
    if (most := float(simulation.total_t_ha.max())) > FIELDS["total_t_ha"].usual[1]:
        text = (
            f"Total carbon reaches {most:.0f} t C/ha, unusually much for a mineral topsoil. Check the inputs."
        )
        yield Notice(text, warning=True)
    if simulation.start_factor is not None and not 0.2 <= simulation.start_factor[0] <= 5:
        yield Notice(
            f"Matching the measured total takes {simulation.start_factor[0]:.3g} times the plant "
            "input of the "
            "land management. Is the soil really at equilibrium under it?"
        )
    if isinstance(model, RothC):
        if model.options.rothc.moisture == "standard" and model.options.rothc.moisture_floor != 0.2:
            yield Notice(
                "The standard moisture function always has a floor of 0.2; the one given is not used."
            )
        for management in scenario.managements():
            if management.plant_dpm_share:
                yield Notice(
                    f"{management.name} has its own plant share to DPM, used in place of the DPM/RPM ratio."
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
    yield Notice(
        f"The soil is still dry at the turn of the year. This run {this}. In a run that {that}, {outcome}."
    )
