"""A field experiment: a history, soil samples and weather, with what is to be done with each plot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .glossary import Checked, check
from .history import History
from .management import Management
from .measurements import SoilSamples
from .options import Options
from .problems import InputError, suggestion
from .scenario import ROTHC_POOLS, Pools
from .source import Sourced
from .trend import Trend
from .weather import Weather

RATE_CONSTANTS = tuple(f"k_{pool}_per_year" for pool in ROTHC_POOLS)
#: Stands for each plot's own starting stock. A fitted one is named "start_t_ha:PLOT".
START = "start_t_ha"
#: The values that can be fitted.
FITTABLE = (
    "plant_factor",
    "manure_factor",
    "rate_factor",
    "dpm_rpm_ratio",
    *RATE_CONSTANTS,
    "iom_t_ha",
    START,
)
_SHORT_NAMES = {"start": START, "iom": "iom_t_ha", "ratio": "dpm_rpm_ratio"} | {
    name.removesuffix("_per_year"): name for name in RATE_CONSTANTS
}


def fittable(name: str) -> str:
    """The full name of a value that can be fitted."""
    name = name.replace("-", "_")
    if (full := _SHORT_NAMES.get(name, name)) not in FITTABLE:
        raise InputError(f'"{name}" cannot be fitted. {suggestion(name, FITTABLE)}', field="fit")
    return full


def _check_fitted(name: str, value: float) -> None:
    full = fittable(name.partition(":")[0])
    if full == START:
        check("total_t_ha", value)
    elif full == name:
        check(name, value)
    else:
        raise InputError(f'The fitted value "{name}" needs its full name. Write "{full}".', field="fit")


@dataclass(frozen=True, kw_only=True)
class Plot(Checked):
    """What is said of one plot of an experiment. None leaves it to the sheets. `total_t_ha` is its start."""

    plot: str
    treatment: str | None = None
    role: str = "calibration"
    clay_percent: float | None = None
    total_t_ha: float | None = None
    iom_t_ha: float | None = None


@dataclass(frozen=True, kw_only=True)
class Projection(Checked):
    """Years after the record.

    Each plot repeats its last years, or those of `like_plot`, or takes `management`.
    """

    years: int
    repeat_years: int | None = None
    like_plot: str | None = None
    management: Management | None = None
    future_weather: str = "means"
    #: In place of `future_weather`.
    weather: Weather | None = None
    trend: Trend = field(default_factory=Trend)


@dataclass(frozen=True, kw_only=True)
class Fitted:
    """What a calibration found. It holds for as long as its values still give this `n` and `rmse`."""

    values: Mapping[str, float]
    n: int
    rmse: float
    standard_errors: Mapping[str, float] = field(default_factory=dict)
    #: Between the values other than the plots' starts, in their order.
    correlations: Sequence[Sequence[float]] = ()
    warnings: Sequence[str] = ()
    #: Statistics and fitted values, for each treatment that was left out in turn; under "", for all of them.
    left_out: Mapping[str, Mapping[str, float]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Experiment(Sourced, Checked):
    """Many plots under one weather. The weather's soil is that of any plot that has none of its own.

    `plots` are needed only where something is to be said of one. The factors multiply the recorded inputs and
    the rate constants; `fitted` values take their place.
    """

    history: History
    samples: SoilSamples
    weather: Weather
    plots: Sequence[Plot] = ()
    first_year: int | None = None
    last_year: int | None = None
    start_method: str = "measured"
    pools: Pools | None = None
    #: Of every plot, in place of the samples' own.
    clay_percent: float | None = None
    equivalent_mass: bool = False
    reference_mass_t_ha: float | None = None
    missing_weather: str | None = None
    control: str | None = None
    options: Options = field(default_factory=Options)
    plant_factor: float = 1.0
    manure_factor: float = 1.0
    rate_factor: float = 1.0
    dpm_rpm_ratio: float = 1.44
    iom_t_ha: float | None = None
    fitted: Fitted | None = None
    projection: Projection | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "plots", tuple(self.plots))
        if self.start_method == "pools" and self.pools is None:
            raise InputError(
                "The starting pools are missing. Enter them, or choose another start.", field="dpm_t_ha"
            )
        if not self.rate_factor:
            raise InputError(
                "With a rate factor of 0, nothing would decompose. Enter more.", field="rate_factor"
            )
        if self.fitted:
            for name, value in self.fitted.values.items():
                _check_fitted(name, value)

    def entered_values(self) -> dict[str, float | None]:
        """Each value that all plots share and that can be fitted, as it was entered."""
        return {
            name: getattr(self.options.rothc if name in RATE_CONSTANTS else self, name)
            for name in FITTABLE
            if name != START
        }
