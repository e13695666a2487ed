"""Measured soil carbon and radiocarbon."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .glossary import Checked
from .notices import Notice, unique
from .problems import InputError
from .source import Sourced

#: The quantities that can be measured, each with the name of its error.
MEASURED = {"total_t_ha": "total_error_t_ha", "delta14c_permil": "delta14c_error_permil"}


@dataclass(frozen=True, kw_only=True)
class Measurement(Checked):
    """One sampling. It is paired with the model's state at the end of its month."""

    year: int
    month: int = 12
    total_t_ha: float | None = None
    total_error_t_ha: float | None = None
    delta14c_permil: float | None = None
    delta14c_error_permil: float | None = None
    note: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.total_t_ha is None and self.delta14c_permil is None:
            raise InputError("A measurement needs total carbon or Δ14C. Enter one.", field="total_t_ha")


@dataclass(frozen=True, kw_only=True)
class Measurements(Sourced):
    """The samplings of one plot."""

    points: Sequence[Measurement] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple(self.points))

    def of(self, item: str) -> list[Measurement]:
        """The points at which `item` was measured."""
        return [point for point in self.points if getattr(point, item, None) is not None]

    def doubts(self) -> Iterator[Notice]:
        return self._with_name(unique(doubt.about(str(p.year)) for p in self.points for doubt in p.doubts()))
