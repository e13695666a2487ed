"""The units of CENTURY's parameters, each with the values that it can take.

A tuple of them has one value for each nutrient (N, P, S) unless its comment says otherwise.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Annotated, get_args, get_origin, get_type_hints

from ..fields import Field
from ..problems import InputError

NITROGEN, PHOSPHORUS, SULPHUR = range(3)
#: g/m² in a t/ha, and in a kg/ha.
GRAMS_A_TONNE, GRAMS_A_KG = 100.0, 0.1
MM_A_CM = 10.0


def _unit(unit: str, low: float = -1e9, high: float = 1e9) -> Field:
    return Field("", unit, low, high)


Number = Annotated[float, _unit("")]
Positive = Annotated[float, _unit("", 1e-9)]
Factor = Annotated[float, _unit("×", 0, 1000)]
Share = Annotated[float, _unit("fraction", 0, 1)]
Ratio = Annotated[float, _unit("g C per g of nutrient", 1e-3, 1e6)]
PerYear = Annotated[float, _unit("per year", 0, 1e4)]
PerMonth = Annotated[float, _unit("fraction a month", 0, 1)]
PerCm = Annotated[float, _unit("per cm of rain a year")]
Celsius = Annotated[float, _unit("°C", -100, 100)]
Cm = Annotated[float, _unit("cm", 0, 1e5)]
SomeCm = Annotated[float, _unit("cm", 1e-6, 1e5)]
Grams = Annotated[float, _unit("g/m²", 0)]
SomeGrams = Annotated[float, _unit("g/m²", 1e-9)]
Months = Annotated[float, _unit("months", 0, 1200)]
Production = Annotated[float, _unit("g/m² per langley a day", 0, 20)]
Layers = Annotated[int, Field("", "layers", 1, 10, kind="whole")]
MonthsAgo = Annotated[int, Field("", "months", 0, 11, kind="whole")]
Flag = Annotated[bool, Field("", kind="flag")]


def one_of(count: int, meaning: str) -> Field:
    """A choice that is given by its number, from 0."""
    return Field("", "", 0, count - 1, meaning, kind="whole")


def declared(kind: type) -> dict[str, Field]:
    """Each parameter of a class, labelled by its name. For a tuple, that of one of its values."""
    return _declared(kind)


@cache
def _declared(kind: type) -> dict[str, Field]:
    hints, found = get_type_hints(kind, include_extras=True), {}
    for name in (each.name for each in fields(kind)):
        hint = hints[name]
        while get_origin(hint) is tuple:
            hint = get_args(hint)[0]
        if get_origin(hint) is Annotated:
            found[name] = replace(get_args(hint)[1], label=name.replace("_", " ").capitalize())
    return found


def _checked(field: Field, value: object) -> object:
    if isinstance(value, tuple | list):
        return tuple(_checked(field, each) for each in value)
    return field.check(value)


@dataclass(frozen=True)
class Parameters:
    """Base of the values whose fields are checked against their units."""

    def __post_init__(self) -> None:
        for name, field in declared(type(self)).items():
            try:
                object.__setattr__(self, name, _checked(field, getattr(self, name)))
            except InputError as error:
                error.field = name
                raise

    def _insist(self, holds: bool, name: str, cure: str) -> None:
        if not holds:
            raise InputError(f"{declared(type(self))[name].label} {cure}.", field=name)
