"""Which model runs, and with what settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from .atmosphere import RadiocarbonCurve, named_curve
from .glossary import Checked, check
from .problems import InputError, located

FULL_CENTURY = "century-full"
#: What a new scenario or experiment has in place of a default, which older files still mean.
FOR_NEW_FILES = {"century": {"temperature_curve": "arctangent"}}


@dataclass(frozen=True, kw_only=True)
class RothCSettings(Checked):
    """Settings of RothC, monthly or continuous. The defaults are the standard model."""

    turn_of_year: str = "carry"
    moisture: str = "standard"
    bare_drying: str = "standard"
    moisture_floor: float = 0.2
    k_dpm_per_year: float = 10.0
    k_rpm_per_year: float = 0.3
    k_bio_per_year: float = 0.66
    k_hum_per_year: float = 0.02

    @property
    def rates(self) -> tuple[float, float, float, float]:
        return self.k_dpm_per_year, self.k_rpm_per_year, self.k_bio_per_year, self.k_hum_per_year


@dataclass(frozen=True, kw_only=True)
class CToolSettings(Checked):
    """What C-TOOL needs beyond RothC's inputs. None means: as the parameter set has it."""

    parameter_set: str = "aarhus"
    soil_cn_ratio: float = 10.0
    subsoil_input_ratio: float = 0.1
    topsoil_hum_share: float | None = None
    subsoil_hum_share: float | None = None
    manure_hum_share: float | None = None
    percent_modern: float = 100.0


@dataclass(frozen=True, kw_only=True)
class CenturySettings(Checked):
    """What CENTURY needs beyond RothC's inputs. The residue defaults are examples, not measurements."""

    sand_percent: float | None = None
    root_share: float = 0.6
    shoot_lignin_share: float = 0.10
    shoot_cn_ratio: float = 60.0
    root_lignin_share: float = 0.15
    root_cn_ratio: float = 50.0
    manure_lignin_share: float = 0.25
    manure_cn_ratio: float = 20.0
    temperature_curve: str = "exponential"
    stored_water_mm: float = 0.0
    tillage_factor: float = 1.6
    tillage_buried_share: float = 0.0
    extrapolate_to_cm: float | None = None
    depth_decline_per_cm: float = 0.05
    deep_carbon_g_cm3: float = 0.002


@dataclass(frozen=True, kw_only=True)
class FullCenturySettings(Checked):
    """What the whole of CENTURY needs beyond a field diary. What is None is taken from the weather's file."""

    ph: float | None = None
    sand_percent: float | None = None
    bulk_density_g_cm3: float | None = None
    latitude_deg: float | None = None
    daily_range_c: float | None = None
    land_before: str = "history"
    nitrogen_from_air_kg_ha: float | None = None
    soil_loss_t_ha: float = 0.0
    #: By the diary's names of crops: a factor on the productivity that the library gives.
    productivity: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.productivity, Mapping):
            raise InputError('productivity must name its crops, as in: productivity = {"Winter wheat" = 1.1}')
        for crop, factor in self.productivity.items():
            with located(crop):
                check("productivity_factor", factor)


SETTINGS: dict[str, type[Checked]] = {
    "rothc": RothCSettings,
    "ctool": CToolSettings,
    "century": CenturySettings,
    "century_full": FullCenturySettings,
}


def settings_name(model: str) -> str:
    """Which of `SETTINGS` a model reads."""
    return model.removesuffix("-continuous").replace("-", "_")


@dataclass(frozen=True, kw_only=True)
class Options(Checked):
    """The model, each model's settings, and the radiocarbon curve (a name or a curve of one's own)."""

    model: str = "rothc"
    radiocarbon_curve: str | RadiocarbonCurve = "rothc"
    rothc: RothCSettings = field(default_factory=RothCSettings)
    ctool: CToolSettings = field(default_factory=CToolSettings)
    century: CenturySettings = field(default_factory=CenturySettings)
    century_full: FullCenturySettings = field(default_factory=FullCenturySettings)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.curve()

    def curve(self) -> RadiocarbonCurve:
        curve = self.radiocarbon_curve
        return curve if isinstance(curve, RadiocarbonCurve) else named_curve(curve)

    @property
    def settings(self) -> Checked:
        """The settings of the chosen model."""
        return getattr(self, settings_name(self.model))
