"""A scenario against a baseline, and one scenario under every model."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..inputs.notices import Kind, Notice, unique
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Pools, Scenario, SplitTotal, Start
from ..models.arrays import Array
from ..models.gsocseq.method import GAINS_PERCENT, PHASE_YEARS
from ..models.result import Result, model_label, run
from ..models.simulation import MODELS, stepped_model
from .carrying_on import extended
from .changes import Change, what_if, with_start_factor_fixed
from .items import CO2_PER_CARBON, SAME_T_HA

FAO_YEARS, FAO_GAINS_PERCENT = PHASE_YEARS, GAINS_PERCENT


@dataclass(frozen=True)
class Comparison:
    """Scenario minus baseline in each December that both cover.

    `table`: year, month, baseline_t_ha, scenario_t_ha, difference_t_ha, difference_t_ha_yr (the mean since
    `since_year`) and difference_t_co2_ha.
    """

    table: pd.DataFrame
    #: The last year in which the two agree, or their first common year.
    since_year: int
    notices: tuple[Notice, ...]

    def summary(self, baseline: str = "the baseline") -> str:
        """The gap to the baseline and its rate; then the stock's own course, which may go the other way."""
        names, rows = list(self.table), self.table.to_numpy()
        last = dict(zip(names, rows[-1], strict=True))
        text = (
            f"Difference from {baseline}: {last['difference_t_ha']:+.2f} t C/ha "
            f"({last['difference_t_co2_ha']:+.2f} t CO2/ha) by {last['year']:.0f}"
        )
        if (years := last["year"] - self.since_year) > 0:
            first = rows[rows[:, names.index("year")] == self.since_year][0, names.index("scenario_t_ha")]
            text += (
                f"; {last['difference_t_ha_yr']:+.3f} t C/ha a year relative to it, since the end of "
                f"{self.since_year}. The stock itself goes from {first:.2f} to {last['scenario_t_ha']:.2f} "
                f"t C/ha ({(last['scenario_t_ha'] - first) / years:+z.3f} a year)"
            )
        return text


def _decembers(table: pd.DataFrame) -> tuple[Array, Array]:
    rows = table["month"].to_numpy() == 12
    return table["year"].to_numpy()[rows], table["total_t_ha"].to_numpy()[rows]


def compare(scenario: Result | pd.DataFrame, baseline: Result | pd.DataFrame) -> Comparison:
    """The carbon that a scenario gains over a baseline. Positive is sequestration."""
    tables = [each.monthly if isinstance(each, Result) else each for each in (baseline, scenario)]
    (years, before), (other_years, after) = map(_decembers, tables)
    year, ours, theirs = np.intersect1d(years, other_years, return_indices=True)
    if not len(year):
        raise InputError("The scenario and the baseline have no year in common. Choose runs that overlap.")
    difference = after[theirs] - before[ours]
    since = max(0, int(np.argmax(np.abs(difference) > 1e-9)) - 1)
    elapsed = year - year[since]
    table = pd.DataFrame(
        {
            "year": year,
            "month": 12,
            "baseline_t_ha": before[ours],
            "scenario_t_ha": after[theirs],
            "difference_t_ha": difference,
            "difference_t_ha_yr": np.where(
                elapsed > 0, (difference - difference[since]) / np.maximum(elapsed, 1), 0.0
            ),
            "difference_t_co2_ha": difference * CO2_PER_CARBON,
        }
    )
    notices = []
    if abs(difference[0]) > SAME_T_HA:
        text = (
            f"The two already differ by {difference[0]:+.2f} t C/ha in {year[0]}, their first common year. "
            "That is in the difference, but not in the rate per year."
        )
        if all("iom_t_ha" in each for each in tables):
            iom = tables[1]["iom_t_ha"].iloc[0] - tables[0]["iom_t_ha"].iloc[0]
            if abs(iom) > SAME_T_HA:
                text += f" IOM accounts for {iom:+.2f} t C/ha of it."
        notices.append(Kind.MISMATCH.warning(text, "unlike_starts"))
    if isinstance(scenario, Result) and isinstance(baseline, Result):
        notices += [*scenario.notices, *baseline.notices]
        notices += unlike_notice(model_label(scenario.scenario), model_label(baseline.scenario))
    return Comparison(table, int(year[since]), unique(notices))


def unlike_notice(model: str, baseline_model: str) -> list[Notice]:
    """A warning if two runs differ in model or depth."""
    if model == baseline_model or not (model and baseline_model):
        return []
    return [
        Kind.MISMATCH.warning(f"The runs are not alike: {model} against {baseline_model}.", "unlike_models")
    ]


def fao_scenarios(scenario: Scenario, from_year: int | None = None) -> list[Scenario]:
    """Business as usual, then 5, 10 and 20 % more plant input, for 20 years (after FAO's GSOCseq).

    The years start at `from_year`; by default they follow the scenario, whose last period carries on.
    Their notices say what that period has, and warn if it is unlike the years before.
    """
    stepped_model(scenario, "be given FAO's 5, 10 and 20 % more plant input")
    year = scenario.last_year + 1 if from_year is None else from_year
    if year < scenario.first_year:
        raise InputError(f"The projection cannot begin before the run does, in {scenario.first_year}.")
    last = year + FAO_YEARS - 1
    usual = extended(with_start_factor_fixed(scenario), last)
    periods = [
        period if first + period.years - 1 <= last else period.split(last - first + 1)[0]
        for first, period in usual.timeline()
        if first <= last
    ]
    overrides = [
        replace(each, years=kept)
        for each in usual.overrides
        if (kept := [y for y in each.years if y <= last])
    ]
    usual = replace(usual, periods=periods, overrides=overrides)
    more = [what_if(usual, Change(plant_factor=1 + gain / 100), year) for gain in FAO_GAINS_PERCENT]
    return [replace(usual, description=f"{scenario.title}, business as usual", path=None), *more]


def compare_models(scenario: Scenario) -> dict[str, Result]:
    """The scenario under each model, from the same starting stock and with the same inputs.

    Its own model starts as the scenario says; the others share out that starting total by their own rules.
    The keys name each model with the depth that it stands for. The whole of CENTURY takes other inputs,
    so is among them only if it is the scenario's own.
    """
    scenario.insist_on_periods("run under the other models")
    own = run(scenario)
    if not scenario.periods:
        raise InputError("This scenario is only an equilibrium. Add a period to compare the models over.")
    fixed, first = with_start_factor_fixed(scenario), own.monthly.iloc[0]
    results = {}
    for model, kind in MODELS.items():
        if model == FULL_CENTURY and scenario.options.model != FULL_CENTURY:
            continue
        start: Start = SplitTotal(total_t_ha=first["total_t_ha"], iom_t_ha=scenario.start.iom_t_ha)
        if isinstance(scenario.start, Pools):
            start = scenario.start
        elif kind.has_iom and "iom_t_ha" in first:
            start = own.pools_at(0)
        other = replace(fixed.with_model(model), start=start)
        results[model_label(other)] = own if model == scenario.options.model else run(other)
    return results


def gains_by_model(results: dict[str, Result], baseline: Scenario) -> dict[str, Comparison]:
    """For the results of `compare_models`, the gain over the baseline under the same model."""
    others = {each.scenario.options.model: each for each in compare_models(baseline).values()}
    return {
        label: compare(
            result, others.get(model := result.scenario.options.model) or run(baseline.with_model(model))
        )
        for label, result in results.items()
    }
