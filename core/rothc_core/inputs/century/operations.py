"""What can be done to a field in a month."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from .units import Cm, Factor, Flag, Grams, Parameters, Ratio, Share, one_of

FIXED_AMOUNT, TO_CAPACITY, AMOUNT_WHEN_DRY, TO_CAPACITY_AND_PET = range(4)
IrrigationRule = Annotated[
    int, one_of(4, "0 always, 1 to field capacity, 2 when dry, 3 as 1 with PET on top.")
]
GrazingEffect = Annotated[
    int,
    one_of(
        7,
        "0 none. Shoot growth falls in 1 and 6, and first rises in 2 and 5. Root share first rises in 2 "
        "and 3, and falls in 4 to 6.",
    ),
]


@dataclass(frozen=True, kw_only=True)
class Operation(Parameters):
    name: str = ""


@dataclass(frozen=True, kw_only=True)
class Cultivation(Operation):
    shoots_left_standing_dead: Share
    shoots_to_surface: Share
    shoots_buried: Share
    standing_dead_to_surface: Share
    standing_dead_buried: Share
    surface_litter_buried: Share
    roots_killed: Share
    effect_on_active_decay: Factor
    effect_on_slow_decay: Factor
    effect_on_passive_decay: Factor
    effect_on_structural_decay: Factor

    def __post_init__(self) -> None:
        super().__post_init__()
        shoots = self.shoots_left_standing_dead + self.shoots_to_surface + self.shoots_buried
        self._insist(
            shoots < 1.001, "shoots_buried", "and the other shares of shoots must not exceed 1 together"
        )
        dead = self.standing_dead_to_surface + self.standing_dead_buried
        self._insist(
            dead < 1.001, "standing_dead_buried", "and that to the surface must not exceed 1 together"
        )


@dataclass(frozen=True, kw_only=True)
class Fertiliser(Operation):
    amounts: tuple[Grams, ...]
    #: If not 0, as much more is given as keeps growth at this share of its potential.
    growth_kept_up: Share = 0


@dataclass(frozen=True, kw_only=True)
class Addition(Operation):
    """Manure, straw or the like."""

    carbon: Grams
    lignin: Share
    carbon_ratio: tuple[Ratio, ...]


@dataclass(frozen=True, kw_only=True)
class Grazing(Operation):
    shoots_eaten: Share
    standing_dead_eaten: Share
    carbon_returned: Share
    #: That of N is not used: clay sets it.
    nutrients_returned: tuple[Share, ...]
    returned_in_dung: tuple[Share, ...]
    dung_lignin: Share
    effect_on_growth: GrazingEffect


@dataclass(frozen=True, kw_only=True)
class Harvest(Operation):
    takes_grain: Flag
    shoots_spared: Share
    roots_spared: Share
    straw_removed: Share
    residue_left_standing: Share
    roots_harvested: Share


@dataclass(frozen=True, kw_only=True)
class Irrigation(Operation):
    rule: IrrigationRule = FIXED_AMOUNT
    amount: Cm
    amount_when_dry: Cm = 0
    #: The share of the root zone's available water at which it counts as dry.
    dry_below: Share = 0
