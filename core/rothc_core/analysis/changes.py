"""Scenarios derived from others: what if, and a newcomer's baseline with a planned change."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..inputs.glossary import MONTHS, Checked
from ..inputs.management import Management
from ..inputs.notices import Kind, Notice, unique
from ..inputs.options import FULL_CENTURY
from ..inputs.problems import InputError
from ..inputs.scenario import Equilibrium, Period, Scenario
from ..inputs.trend import Trend
from ..inputs.weather import Weather
from ..models.result import start_factor_of
from ..models.rothc.equations import falloon_iom
from ..models.simulation import stepped_model
from .inverse import inverse
from .weather_years import with_trend


@dataclass(frozen=True, kw_only=True)
class Change(Checked):
    """Adjustments to lay over a scenario's own."""

    plant_factor: float = 1.0
    manure_factor: float = 1.0
    extra_fym_t_ha: float = 0.0
    temperature_offset_c: float = 0.0
    rain_factor: float = 1.0

    def __str__(self) -> str:
        factors = {"plant input": self.plant_factor, "manure": self.manure_factor, "rain": self.rain_factor}
        words = [f"{name} {100 * (factor - 1):+.4g} %" for name, factor in factors.items() if factor != 1]
        if self.extra_fym_t_ha:
            words.append(f"{self.extra_fym_t_ha:g} t C/ha extra manure")
        if self.temperature_offset_c:
            words.append(f"{self.temperature_offset_c:+g} °C")
        return ", ".join(words) or "no change"

    def applied_to(self, period: Period) -> Period:
        return replace(
            period,
            plant_factor=period.plant_factor * self.plant_factor,
            manure_factor=period.manure_factor * self.manure_factor,
            extra_fym_t_ha=period.extra_fym_t_ha * self.manure_factor + self.extra_fym_t_ha,
            temperature_offset_c=period.temperature_offset_c + self.temperature_offset_c,
            rain_factor=period.rain_factor * self.rain_factor,
        )


def derived(scenario: Scenario, note: str, **changes: object) -> Scenario:
    """A changed copy that belongs to no file yet, with `note` added to its description."""
    return replace(scenario, description=f"{scenario.title}, {note}", path=None, **changes)  # type: ignore[arg-type]


def what_if(
    scenario: Scenario, change: Change, from_year: int | None = None, *, trend: Trend | None = None
) -> Scenario:
    """The scenario with `change` and any `trend` in force from January of `from_year` (default: its
    first).
    """
    scenario.insist_on_periods("be changed here")
    if change.plant_factor != 1:
        stepped_model(scenario, "be given another plant input")
    year = scenario.first_year if from_year is None else from_year
    if not scenario.first_year <= year <= scenario.last_year:
        raise InputError(f"The change must begin within the run, {scenario.first_year}-{scenario.last_year}.")
    periods: list[Period] = []
    for first, period in scenario.timeline():
        if first + period.years <= year:
            periods.append(period)
        elif first >= year:
            periods.append(change.applied_to(period))
        else:
            before, after = period.split(year - first)
            periods += [before, change.applied_to(after)]
    if not trend:
        return derived(scenario, f"{change} from {year}", periods=periods)
    words = str(trend) if change == Change() else f"{change}, {trend}"
    repeats = [doubt for doubt in scenario.doubts() if doubt.topic == "repeated_weather"]
    return derived(
        scenario,
        f"{words} from {year}",
        periods=_under_trend(replace(scenario, periods=periods), trend, year),
        notices=(*scenario.notices, *repeats, *trend.doubts(), *_spin_up_doubts(scenario, year)),
    )


def _spin_up_doubts(scenario: Scenario, from_year: int) -> list[Notice]:
    """Without an equilibrium's weather, the whole of CENTURY is spun up under the first period's."""
    uses_first_weather = scenario.options.model == FULL_CENTURY and not isinstance(
        scenario.start, Equilibrium
    )
    if not uses_first_weather or from_year > scenario.first_year:
        return []
    text = (
        "A trend from the first year also changes the weather of CENTURY's spin-up, and so the start. "
        f"Begin it in {from_year + 1} to compare from the same start."
    )
    return [Kind.ASSUMPTION.warning(text, "trend_in_spin_up")]


def _under_trend(scenario: Scenario, trend: Trend, from_year: int) -> list[Period]:
    """Its periods, of which one begins in `from_year`. Those that shared their weather still do."""
    spans: dict[int, range] = {}
    for first, period in scenario.timeline():
        if first >= from_year:
            spans[id(period.weather)] = range(spans.get(id(period.weather), [first])[0], first + period.years)
    changed = {
        id(weather): with_trend(weather, spans[id(weather)], trend, from_year)
        for weather in scenario.weathers()
        if id(weather) in spans
    }
    return [
        replace(period, weather=changed[id(period.weather)]) if first >= from_year else period
        for first, period in scenario.timeline()
    ]


def with_start_factor_fixed(scenario: Scenario) -> Scenario:
    """The same run, with the scaling to a measured total written out as ordinary plant factors and IOM."""
    start = scenario.start
    if not isinstance(start, Equilibrium) or start.total_t_ha is None:
        return scenario
    factor = start_factor_of(scenario)
    scale = Change(plant_factor=factor if start.scale_periods else 1.0)
    return replace(
        scenario,
        start=replace(
            start,
            total_t_ha=None,
            iom_t_ha=falloon_iom(start.total_t_ha) if start.iom_t_ha is None else start.iom_t_ha,
            plant_factor=start.plant_factor * factor,
        ),
        periods=[scale.applied_to(period) for period in scenario.periods],
    )


@dataclass(frozen=True, kw_only=True)
class Plan(Checked):
    """A planned change to a field: other management, more plant input, manure, or any mix of them."""

    years: int = 20
    management: Management | None = None
    #: Scale the plant input of `management` by the factor found for the present management.
    scale_management: bool = True
    plant_factor: float = 1.0
    fym_t_ha: float = 0.0
    fym_month: int = 2
    fym_every_years: int = 1

    def __str__(self) -> str:
        words = [self.management.description or self.management.name] if self.management else []
        if self.plant_factor != 1:
            words.append(str(Change(plant_factor=self.plant_factor)))
        every = "year" if self.fym_every_years == 1 else f"{self.fym_every_years} years"
        if self.fym_t_ha:
            words.append(f"{self.fym_t_ha:.3g} t C/ha of manure every {every}")
        return ", ".join(words) or "no change"


def field_scenarios(
    name: str,
    weather: Weather,
    present: Management,
    plan: Plan,
    *,
    total_t_ha: float,
    year: int,
    dpm_rpm_ratio: float = 1.44,
) -> tuple[Scenario, Scenario, tuple[Notice, ...]]:
    """A baseline and a planned scenario for a field measured in `year`, and what was assumed.

    The field is taken to be at equilibrium under its present management, whose plant input is scaled to
    match.
    """
    found = inverse(weather, present, total_t_ha=total_t_ha, year=year, dpm_rpm_ratio=dpm_rpm_ratio)
    climate = weather.mean_year()
    now = planned = replace(found.management, description=f"Present: {present.description or present.name}")
    factor = found.result.start_factor if plan.scale_management and any(present.plant_t_ha) else 1.0
    if plan.management is not None or plan.plant_factor != 1:
        source = plan.management or present
        planned = plan.management.scaled(factor) if plan.management else now
        planned = replace(
            planned.scaled(plan.plant_factor), description=f"Planned: {source.description or source.name}"
        )
    rotation = [planned]
    if plan.fym_t_ha:
        month = plan.fym_month - 1
        fym = list(planned.fym_t_ha)
        fym[month] += plan.fym_t_ha
        manured = replace(planned, fym_t_ha=fym, description=f"With manure in {MONTHS[month]}")
        rotation = [manured, *rotation * (plan.fym_every_years - 1)]

    def scenario(label: str, management: list[Management], *, is_known: bool = False) -> Scenario:
        """Plant input that `is_known` stays as it is when the measured carbon is varied."""
        return Scenario(
            description=f"{name}, {label}",
            first_year=year + 1,
            start=Equilibrium(
                weather=climate,
                management=now,
                dpm_rpm_ratio=dpm_rpm_ratio,
                total_t_ha=total_t_ha,
                scale_periods=not is_known,
            ),
            periods=[
                Period(years=plan.years, weather=climate, management=management, dpm_rpm_ratio=dpm_rpm_ratio)
            ],
        )

    notices = [
        Kind.ASSUMPTION.note(
            "The field is taken to be at equilibrium under its present management. Holding "
            f"{total_t_ha:g} t C/ha "
            f"takes {found.plant_input_t_ha_yr:.2f} t C/ha of plant input a year, which the baseline "
            "uses in place "
            f"of the {sum(present.plant_t_ha):.2f} in {present.name}."
        )
    ]
    if plan.management is not None:
        how = (
            f"scaled × {factor:.2f}, as the present one's is" if plan.scale_management else "used as entered"
        )
        text = (
            f"The planned management's plant input of {sum(plan.management.plant_t_ha):.2f} t C/ha a "
            f"year is {how}. "
            f"The plan has {sum(planned.plant_t_ha):.2f} against the baseline's "
            f"{found.plant_input_t_ha_yr:.2f}."
        )
        notices.append(Notice(text, not 0.67 < found.result.start_factor < 1.5, kind=Kind.ASSUMPTION))
    changed = scenario(
        str(plan), rotation, is_known=plan.management is not None and not plan.scale_management
    )
    doubts = [*plan.doubts(), *present.doubts(), *(plan.management.doubts() if plan.management else ())]
    return scenario("baseline", [now]), changed, unique([*notices, *doubts, *found.notices])
