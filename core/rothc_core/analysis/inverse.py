"""The inverse modes: the plant input, and with radiocarbon the IOM, that explain one measurement."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..inputs.atmosphere import FIRST_CURVE_YEAR
from ..inputs.glossary import check
from ..inputs.management import Management
from ..inputs.notices import Kind, Notice, unique
from ..inputs.options import Options
from ..inputs.problems import InputError
from ..inputs.scenario import Equilibrium, Period, Scenario, SplitTotal, Start
from ..inputs.weather import Weather
from ..models import radiocarbon
from ..models.result import Result, run
from ..models.simulation import MODELS, model_name, simulate, stepped_model
from ..models.sites import Sites


@dataclass(frozen=True)
class InverseResult:
    """The fitted management, and the run from equilibrium to the sampling year under it."""

    management: Management
    result: Result
    notices: tuple[Notice, ...]

    @property
    def plant_input_t_ha_yr(self) -> float:
        return sum(self.management.plant_t_ha)

    def summary(self) -> dict[str, float | list[float] | None]:
        """The answer and the modelled soil when sampled. None where the model has no such quantity."""
        last = self.result.monthly.iloc[-1]
        state = ("iom_t_ha", "total_t_ha", "bio_t_ha", "delta14c_permil")
        return {
            "plant_input_t_ha_yr": self.plant_input_t_ha_yr,
            "monthly_plant_input_t_ha": list(self.management.plant_t_ha),
            **{name: float(last[name]) if name in last else None for name in state},
        }

    def as_start(self) -> Start:
        """The state in December of the sampling year, to start a scenario from."""
        last = self.result.monthly.iloc[-1]
        return self.result.pools_at(-1) if "iom_t_ha" in last else SplitTotal(total_t_ha=last["total_t_ha"])


def inverse(
    weather: Weather,
    management: Management,
    *,
    total_t_ha: float,
    year: int,
    delta14c_permil: float | None = None,
    iom_t_ha: float | None = None,
    dpm_rpm_ratio: float = 1.44,
    options: Options | None = None,
) -> InverseResult:
    """Find the plant input that gives `total_t_ha` in December of `year`.

    The soil is at equilibrium in 1859 (or in `year`, if earlier) and stays under the same weather and
    management. The management gives the monthly pattern of plant input; its manure stays as given.
    IOM is Falloon's estimate unless it is given, or is found too if `delta14c_permil` is given.
    """
    year, notices = check("year", year), list[Notice]()
    if weather.years > 1:
        notices.append(Kind.ASSUMPTION.note(f"The long-term monthly means of {weather.name} are used."))
    if not any(management.plant_t_ha):
        if not any(management.covered):
            raise InputError(
                f"{management.name} has neither plant input nor a covered month, so there is no pattern to "
                "scale. Mark the months in which plants grow as covered."
            )
        management = replace(management, plant_t_ha=[c / sum(management.covered) for c in management.covered])
        notices.append(
            Kind.ASSUMPTION.note(
                f"{management.name} has no plant input, so it is spread evenly over the covered months."
            )
        )
    same = {"weather": weather.mean_year(), "management": management, "dpm_rpm_ratio": dpm_rpm_ratio}
    years = year - FIRST_CURVE_YEAR + 1
    start = Equilibrium(**same, total_t_ha=total_t_ha, iom_t_ha=iom_t_ha)  # type: ignore[arg-type]
    scenario = Scenario(
        description=f"Inverse run for {year}",
        start=start,
        first_year=min(FIRST_CURVE_YEAR, year + 1),
        periods=[Period(**same, years=years)] if years > 0 else [],  # type: ignore[arg-type]
        options=options or Options(),
    )
    stepped_model(scenario, "be solved for a plant input")
    if delta14c_permil is not None:
        if iom_t_ha is not None:
            raise InputError("Give either Δ14C or IOM, not both: radiocarbon is what IOM is found from.")
        iom_t_ha = _iom_from_radiocarbon(scenario, total_t_ha, check("delta14c_permil", delta14c_permil))
        scenario = replace(scenario, start=replace(start, iom_t_ha=iom_t_ha))
        curve = scenario.options.curve().name
        notices.append(Kind.ASSUMPTION.note(f"IOM depends on the curve of radiocarbon in the air: {curve}."))
    result = run(scenario)
    fitted = management.scaled(result.start_factor)
    description = f"Plant input fitted to {total_t_ha:g} t C/ha in {year}"
    fitted = replace(fitted, description=description, notices=())
    # Here the management is only a pattern, so the size of the factor on it says nothing.
    notices += [notice for notice in result.notices if notice.topic != "start_factor"]
    return InverseResult(fitted, result, unique([*notices, *fitted.doubts()]))


def _iom_from_radiocarbon(scenario: Scenario, total_t_ha: float, delta14c_permil: float) -> float:
    """Solve the two linear equations, for total carbon and total activity, in plant input and IOM."""
    if not MODELS[scenario.options.model].has_iom:
        raise InputError(
            f"{model_name(scenario)} has no IOM for radiocarbon to fix. Leave out Δ14C, or use RothC."
        )
    free = replace(scenario, start=replace(scenario.start, total_t_ha=None, iom_t_ha=0.0))  # type: ignore[arg-type]
    ends = simulate(free, Sites(2, plant_factor=np.array([0.0, 1.0])), monthly=False)
    manure, with_plants = np.stack([ends.total_t_ha[-1], ends.total_activity[-1]], axis=1)
    plants, inert = (
        with_plants - manure,
        np.array([1.0, radiocarbon.fraction_modern(radiocarbon.IOM_AGE_YEARS)]),
    )
    room = total_t_ha - manure[0]
    if room < 0:
        raise InputError(
            f"No plant input fits {total_t_ha:g} t C/ha: the manure alone would hold "
            f"{manure[0]:.4g} t C/ha at "
            "equilibrium, so the total must be at least that. Use the management before the manure began."
        )
    activity = total_t_ha * radiocarbon.fraction_modern(radiocarbon.age_from_delta14c(delta14c_permil))
    factor, iom = np.linalg.solve(np.column_stack([plants, inert]), [total_t_ha, activity] - manure)
    if factor < -1e-9 or iom < -1e-9:
        extremes = manure[1] + room * np.array([inert[1], plants[1] / plants[0]])
        oldest, youngest = ends.model.radiocarbon(np.full(2, total_t_ha), extremes)[0]
        cause = (
            "younger than even a soil without IOM"
            if iom < 0
            else "older than even a soil without plant input"
        )
        raise InputError(
            f"No soil of this kind fits Δ14C = {delta14c_permil:g} ‰: that is {cause}. With "
            f"{total_t_ha:g} t C/ha "
            f"in {scenario.last_year}, Δ14C must lie between {oldest:.1f} and {youngest:.1f} ‰. "
            "Check the year, "
            "and that the value is not percent modern."
        )
    return float(np.clip(iom, 0, room))
