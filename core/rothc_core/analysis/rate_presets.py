"""Published variants of RothC that come down to a monthly rate factor."""

from __future__ import annotations

from collections.abc import Iterable

PADDY_SOURCE = "Shirato and Yokozawa 2005"
TILLAGE_SOURCE = "doi:10.1016/j.still.2022.105428"
TILLAGE_FACTORS = {"conventional": 1.0, "reduced": 0.93, "none": 0.95}
PADDY_FLOODED, PADDY_DRAINED = 0.2, 0.6


def paddy_factors(flooded: Iterable[bool]) -> list[float]:
    """The rate factors of a rice paddy's months, which is flooded from transplanting to harvest."""
    return [PADDY_FLOODED if month else PADDY_DRAINED for month in flooded]
