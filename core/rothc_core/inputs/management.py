"""One year of land management."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from .field_work import FieldWork
from .glossary import MONTHS, check_months, monthly_doubts
from .notices import Notice
from .problems import InputError
from .source import Sourced

ZEROS = (0.0,) * 12
BASIC_COLUMNS = ("plant_t_ha", "fym_t_ha", "covered")
SHARE_COLUMNS = tuple(f"amendment_{pool}_share" for pool in ("dpm", "rpm", "bio", "hum"))
#: Columns that stay out of `repr`, by which the results stored without them are known.
RATE_COLUMNS = ("rate_factor", "flooded")
OPTIONAL_COLUMNS = (
    "irrigation_mm",
    "amendment_t_ha",
    *SHARE_COLUMNS,
    "plant_dpm_share",
    "subsoil_plant_t_ha",
    "tilled",
    *RATE_COLUMNS,
)
#: What stands for a column that is absent, where that is not 0. NaN leaves it to the scenario.
IF_ABSENT = {"plant_dpm_share": math.nan, "subsoil_plant_t_ha": math.nan, "rate_factor": 1.0}


@dataclass(frozen=True, kw_only=True)
class Management(Sourced):
    """Twelve values a column, January first. Carbon is in t C/ha in the month."""

    plant_t_ha: Sequence[float]
    covered: Sequence[bool]
    fym_t_ha: Sequence[float] = ZEROS
    irrigation_mm: Sequence[float] | None = None
    amendment_t_ha: Sequence[float] | None = None
    amendment_dpm_share: Sequence[float] | None = None
    amendment_rpm_share: Sequence[float] | None = None
    amendment_bio_share: Sequence[float] | None = None
    amendment_hum_share: Sequence[float] | None = None
    plant_dpm_share: Sequence[float] | None = None
    subsoil_plant_t_ha: Sequence[float] | None = None
    tilled: Sequence[bool] | None = None
    rate_factor: Sequence[float] | None = field(default=None, repr=False)
    flooded: Sequence[bool] | None = field(default=None, repr=False)
    #: It is one of the many years of a table, and is saved with the others as one field history.
    is_of_table: bool = field(default=False, compare=False, repr=False)
    #: If it is a year of a diary: what was done in it.
    work: Callable[[], FieldWork] | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name, values in self.columns().items():
            object.__setattr__(self, name, check_months(name, values))
        for month, amount in enumerate(self.column("amendment_t_ha")):
            if not amount:
                continue
            total = sum(self.column(name)[month] for name in SHARE_COLUMNS)
            if abs(total - 1) > 1e-6:
                raise InputError(
                    f"{MONTHS[month]}: the amendment's shares to DPM, RPM, BIO and HUM sum to {total:g}. "
                    "They must sum to 1.",
                    field=SHARE_COLUMNS[0],
                    row=month,
                )

    def columns(self) -> dict[str, Sequence[float]]:
        """The columns that it has."""
        present = BASIC_COLUMNS + tuple(name for name in OPTIONAL_COLUMNS if getattr(self, name) is not None)
        return {name: getattr(self, name) for name in present}

    def column(self, name: str) -> Sequence[float]:
        """A column, as zeros if it is absent."""
        return getattr(self, name) or ZEROS

    def scaled(self, factor: float) -> Management:
        """The same with all plant input multiplied by `factor`."""
        subsoil = self.subsoil_plant_t_ha and [factor * value for value in self.subsoil_plant_t_ha]
        plant = [factor * value for value in self.plant_t_ha]
        return replace(self, plant_t_ha=plant, subsoil_plant_t_ha=subsoil, path=None)

    def _unlikely(self) -> Iterator[Notice]:
        for name, values in self.columns().items():
            yield from monthly_doubts(name, values)

    def doubts(self) -> Iterator[Notice]:
        """Notices from reading, and warnings about unlikely values."""
        return iter(self._own_doubts)
