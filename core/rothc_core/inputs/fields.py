"""How a quantity is declared, so that checks, forms and headers all follow from one declaration."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from .problems import InputError, suggestion


@dataclass(frozen=True)
class Field:
    """One quantity. Values outside `low`..`high` are refused, and those outside `usual` doubted."""

    label: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    help: str = ""
    kind: Literal["number", "whole", "flag", "choice", "text"] = "number"
    choices: Mapping[str, str] | None = None
    usual: tuple[float, float] = (-math.inf, math.inf)
    if_low: str = ""
    if_high: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def words_for(self, choice: str) -> str:
        return (self.choices or {})[choice]

    def amount(self, value: float) -> str:
        return f"{value:.10g} {self.unit}".strip()

    def check(self, value: Any) -> Any:
        """The value in its proper type, or an InputError that says what is wrong with it."""
        if value is None:
            raise InputError(f"{self.label} is missing. Enter a value.")
        if self.kind == "flag":
            if value not in (0, 1):
                raise InputError(f"{self.label} must be 0 or 1 (no or yes), not {value!r}.")
            return bool(value)
        if self.kind in ("text", "choice"):
            if not isinstance(value, str):
                raise InputError(f"{self.label} must be text in quotes, not {value!r}.")
            if self.choices and value not in self.choices:
                raise InputError(f'{self.label} cannot be "{value}". {suggestion(value, self.choices)}')
            return value
        return self._check_number(value)

    def takes_as_they_are(self, values: Sequence[Any]) -> bool:
        """A quick test of many values at once. False means only that each has to be checked."""
        types = set(map(type, values))
        if self.kind == "flag":
            return types == {bool}
        if self.kind != "number" or types != {float}:
            return False
        return math.isfinite(sum(values)) and self.low <= min(values) and max(values) <= self.high

    def _check_number(self, value: Any) -> float:
        if type(value) is not float and (isinstance(value, bool) or not issubclass(type(value), Real)):
            raise InputError(f"{self.label} must be a number, not {value!r}.")
        number = float(value) if abs(value) < 1e300 or value != value else math.inf
        if math.isnan(number):
            raise InputError(f"{self.label} is missing. Enter a number.")
        if not self.low <= number <= self.high or math.isinf(number):
            if number > self.high:
                hint = self.if_high
            elif self.usual[0] <= 0:
                hint = self.if_low
            else:
                hint = ""
            raise InputError(
                f"{self.label} cannot be {self.amount(number)}. "
                f"Enter a value from {self.low:g} to {self.amount(self.high)}. {hint}".strip()
            )
        if self.kind == "whole":
            if number != int(number):
                raise InputError(f"{self.label} must be a whole number, not {number:g}.")
            return int(number)
        return number

    def doubt(self, value: float) -> str | None:
        """Why a possible value is unlikely, if it is."""
        if value < self.usual[0]:
            return f"{self.label} of {self.amount(value)} is unusually low. {self.if_low}".strip()
        if value > self.usual[1]:
            return f"{self.label} of {self.amount(value)} is unusually high. {self.if_high}".strip()
        return None


def choice(label: str, help: str = "", **choices: str) -> Field:
    return Field(label, kind="choice", choices=choices, help=help)
