"""What multiplies the plant input of a scenario that is still being edited."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from rothc_core.formats.files import resolve
from rothc_core.formats.outline import Outline
from rothc_core.formats.scenario.building import Loader, build_options, build_part
from rothc_core.inputs.glossary import check
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.scenario import Scenario
from rothc_core.models.result import factor_text, start_factor_of

from ..state.session import Session
from . import draft

UNKNOWN = "not known yet"


class _SessionLoader(Loader):
    """Reads each file once for the whole session, since this is asked at every key."""

    def __init__(self, session: Session, folder: Path) -> None:
        super().__init__(folder)
        self._session = session

    def __call__(self, reader: Callable[..., Any], reference: str) -> Any:
        return self._session.read(reader, resolve(self.folder, reference))


def is_measured_equilibrium(outline: Outline) -> bool:
    return draft.method(outline) == "equilibrium" and "total_t_ha" in outline.get("start", {})


def scales_periods(outline: Outline) -> bool:
    return is_measured_equilibrium(outline) and outline["start"].get("scale_periods", True)


def text(factor: float | None) -> str:
    return UNKNOWN if factor is None else factor_text(factor)


class PlantFactors:
    """A factor is None while something that it rests on is missing or mistyped."""

    def __init__(self, session: Session, folder: Callable[[], Path]) -> None:
        self._session, self._folder = session, folder
        self._last: tuple[Scenario, float] | None = None

    def _start_factor(self, outline: Outline) -> float:
        load = _SessionLoader(self._session, self._folder())
        start = build_part("start", outline["start"], load)
        alone = Scenario(start=start, first_year=1, options=build_options(outline, load))
        if self._last is None or self._last[0] != alone:
            self._last = (alone, start_factor_of(alone))
        return self._last[1]

    def _overall(self, outline: Outline, table: Outline, scaled: bool) -> float | None:
        with suppress(InputError):
            own = check("plant_factor", table.get("plant_factor", 1.0))
            return own * self._start_factor(outline) if scaled else own
        return None

    def at_equilibrium(self, outline: Outline) -> float | None:
        return self._overall(outline, outline.get("start", {}), is_measured_equilibrium(outline))

    def of_period(self, outline: Outline, period: Outline) -> float | None:
        return self._overall(outline, period, scales_periods(outline))

    def of_periods(self, outline: Outline) -> list[float | None]:
        scale = self.of_period(outline, {})
        own = (self._overall(outline, period, False) for period in draft.periods(outline))
        return [None if scale is None or each is None else scale * each for each in own]
