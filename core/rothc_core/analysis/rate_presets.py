"""Published variants of RothC that come down to a monthly rate factor."""

from __future__ import annotations

from collections.abc import Iterable

from ..inputs.notices import Kind

PADDY_SOURCE = "Shirato and Yokozawa 2005"
TILLAGE_SOURCE = "doi:10.1016/j.still.2022.105428"
TILLAGE_FACTORS = {"conventional": 1.0, "reduced": 0.93, "none": 0.95}
PADDY_FLOODED, PADDY_DRAINED = 0.2, 0.6
PADDY_NOTICE = Kind.ASSUMPTION.note(
    f"In a flooded year, RothC's rates are × {PADDY_FLOODED} from transplanting to harvest and × "
    f"{PADDY_DRAINED} otherwise ({PADDY_SOURCE}), and flooded soil has no moisture deficit.",
    "paddy",
)
TILLAGE_NOTICE = Kind.ASSUMPTION.note(
    f"RothC's rates are × {TILLAGE_FACTORS['reduced']} under reduced tillage and × "
    f"{TILLAGE_FACTORS['none']} under none ({TILLAGE_SOURCE}).",
    "tillage",
)


def paddy_factors(flooded: Iterable[bool]) -> list[float]:
    """The rate factors of a rice paddy's months, which is flooded from transplanting to harvest."""
    return [PADDY_FLOODED if month else PADDY_DRAINED for month in flooded]
