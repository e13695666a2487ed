"""One plot's months, to which a history's rows add their carbon and cover."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...inputs.glossary import FIELDS
from ...inputs.management import BASIC_COLUMNS, IF_ABSENT, OPTIONAL_COLUMNS, SHARE_COLUMNS, Management
from ...inputs.problems import InputError
from ...models.arrays import Array
from ...models.rothc.equations import FYM_SHARES
from ..farm import Residues
from .work import WorkCalendar


def month_number(year: int, month: int) -> int:
    """Months are counted from January of the year 0."""
    return 12 * year + month - 1


class Calendar:
    """The recorded years and one on either side, into which an autumn sowing or a cover crop can reach.

    If the years `repeat`, what reaches out at one end comes in at the other.
    """

    def __init__(self, years: range, *, repeat: bool = False) -> None:
        self.years, self.repeat = years, repeat
        self._first, size = month_number(years[0] - 1, 1), 12 * (len(years) + 2)
        self.columns = {name: np.zeros(size) for name in (*BASIC_COLUMNS, *OPTIONAL_COLUMNS)}
        self.columns["plant_dpm_share"][:] = IF_ABSENT["plant_dpm_share"]
        self.columns["rate_factor"][:] = IF_ABSENT["rate_factor"]
        #: Whether a month's subsoil roots are given, as against left to C-TOOL's own ratio.
        self.has_subsoil = np.zeros(size, dtype=bool)
        #: For a diary, what was done in the field.
        self.work: WorkCalendar | None = None

    def at(self, months: range | int) -> slice | Array:
        """Where numbered months are in the columns."""
        months = range(months, months + 1) if isinstance(months, int) else months
        if self.repeat:
            return 12 + (np.array(months, dtype=int) - self._first - 12) % (12 * len(self.years))
        return slice(months.start - self._first, months.stop - self._first)

    def grow(self, months: range, left: Residues) -> None:
        """Cover the soil. Roots enter evenly, and the rest in the last month."""
        at = self.at(months)
        self.columns["covered"][at] = 1
        self.columns["plant_t_ha"][at] += left.while_growing / len(months)
        self.columns["plant_t_ha"][self.at(months[-1])] += left.at_harvest
        if left.subsoil:
            self.columns["subsoil_plant_t_ha"][at] += left.subsoil / len(months)
            self.has_subsoil[at] = True

    def spread(self, month: int, carbon_t_ha: float, shares: list[float]) -> None:
        """Add a dressing. Without shares, it is as farmyard manure."""
        at, columns = self.at(month), self.columns
        if not shares:
            columns["fym_t_ha"][at] += carbon_t_ha
        elif carbon_t_ha:
            before = columns["amendment_t_ha"][at].copy()
            columns["amendment_t_ha"][at] += carbon_t_ha
            for name, share in zip(SHARE_COLUMNS, shares, strict=True):
                columns[name][at] = (columns[name][at] * before + share * carbon_t_ha) / (
                    before + carbon_t_ha
                )

    def split_as_manure(self) -> None:
        """Give farmyard manure's shares to any amendment that has none."""
        unsplit = (self.columns["amendment_t_ha"] > 0) & ~np.any(
            [self.columns[n] for n in SHARE_COLUMNS], axis=0
        )
        for name, share in zip(SHARE_COLUMNS, FYM_SHARES, strict=True):
            self.columns[name][unsplit] = share

    def reach(self) -> range:
        """The numbers of the recorded months, and of those beyond them that have anything."""
        used = np.flatnonzero(np.any([self.columns[name] for name in BASIC_COLUMNS], axis=0)).tolist()
        ends = [12, 12 * len(self.years) + 11, *used[:1], *used[-1:]]
        return range(self._first + min(ends), self._first + max(ends) + 1)

    def lacks_subsoil(self, year: int) -> bool:
        """Whether a crop of unknown subsoil roots grows in it, which leaves the year to C-TOOL's ratio."""
        months = range(month_number(year, 1), month_number(year + 1, 1))
        return bool(np.isnan(self.columns["subsoil_plant_t_ha"][self.at(months)]).any())

    def carbon_before(self) -> float:
        return float(
            sum(self.columns[name][:12].sum() for name in ("plant_t_ha", "fym_t_ha", "amendment_t_ha"))
        )

    def managements(self, name: str) -> Iterator[Management]:
        """Each recorded year, with the optional columns that it uses."""
        by_year = {key: values[12:-12].reshape(-1, 12) for key, values in self.columns.items()}
        wanted = {key: (values != IF_ABSENT.get(key, 0)).any(axis=1) for key, values in by_year.items()}
        wanted |= {key: np.ones(len(self.years), dtype=bool) for key in BASIC_COLUMNS}
        wanted |= dict.fromkeys(SHARE_COLUMNS, wanted["amendment_t_ha"])
        wanted["plant_dpm_share"] = ~np.isnan(by_year["plant_dpm_share"]).any(axis=1)
        wanted["subsoil_plant_t_ha"] = self.has_subsoil[12:-12].reshape(-1, 12).any(axis=1)
        wanted["subsoil_plant_t_ha"] &= ~np.isnan(by_year["subsoil_plant_t_ha"]).any(axis=1)
        lists: dict[str, Any] = {
            key: (values > 0 if FIELDS[key].kind == "flag" else values).tolist()
            for key, values in by_year.items()
            if wanted[key].any()
        }
        for index, year in enumerate(self.years):
            try:
                yield Management(
                    description=f"{name}, {year}",
                    work=partial(self.work.of_year, year) if self.work else None,
                    **{key: values[index] for key, values in lists.items() if wanted[key][index]},
                )
            except InputError as error:
                raise InputError(f"{name}, {year}: {error}") from None
