"""The equations of RothC-26.3 (Coleman and Jenkinson), apart from moisture. All work on arrays."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...inputs.scenario import ROTHC_POOLS
from ..arrays import Array, by_pool

FYM_SHARES = (0.49, 0.49, 0.0, 0.02)  # to DPM, RPM, BIO and HUM
BIO_SHARE, HUM_SHARE = 0.46, 0.54  # of the decomposed carbon that stays in the soil
BIO, HUM = ROTHC_POOLS.index("bio"), ROTHC_POOLS.index("hum")


def temperature_factor(temperature_c: Any) -> Array:
    """Rate factor a, from the month's mean air temperature; 0 below -5 °C."""
    curve = 47.91 / (1 + np.exp(106.06 / (np.clip(temperature_c, -5, np.inf) + 18.27)))
    return np.where(temperature_c < -5, 0.0, curve)


def cover_factor(covered: Any) -> Array:
    """Rate factor c: growing plants slow decomposition."""
    return np.where(covered, 0.6, 1.0)


def co2_ratio(clay_percent: Any) -> Any:
    """x, the ratio of CO2 to BIO + HUM formed in decomposition."""
    return 1.67 * (1.85 + 1.60 * np.exp(-0.0786 * clay_percent))


def fates(clay_percent: Any) -> tuple[Any, Any, Any]:
    """The shares of decomposed carbon that become CO2, BIO and HUM."""
    x = co2_ratio(clay_percent)
    return x / (x + 1), BIO_SHARE / (x + 1), HUM_SHARE / (x + 1)


def surviving_share(k_per_month: Any, abc: Any) -> Array:
    """The share of a pool that is left after a month with these rate factors."""
    return np.exp(-k_per_month * abc)


def decompose(pools: Array, surviving: Array, to_bio: Any, to_hum: Any) -> tuple[Array, Array]:
    """The pools after a month without input, and how much decomposed."""
    after = pools * surviving
    decomposed = (pools - after).sum(axis=0)
    after[BIO] += to_bio * decomposed
    after[HUM] += to_hum * decomposed
    return after, decomposed


def falloon_iom(total_t_ha: Any) -> Any:
    """Inert organic matter from total carbon, both in t C/ha (Falloon et al. 1998)."""
    return 0.049 * total_t_ha**1.139


def pedotransfer_pools(total_t_ha: Any, clay_percent: Any, iom_t_ha: Any) -> Array:
    """DPM, RPM, BIO and HUM in t C/ha from total carbon and clay (Weihermüller et al. 2013).

    DPM is the remainder. Where that is negative it becomes 0 and the others shrink to fit the total.
    """
    rpm = (0.1847 * total_t_ha + 0.1555) * (clay_percent + 1.2750) ** -0.1158
    hum = (0.7148 * total_t_ha + 0.5069) * (clay_percent + 0.3421) ** 0.0184
    bio = (0.0140 * total_t_ha + 0.0075) * (clay_percent + 8.8473) ** 0.0567
    active = np.asarray(total_t_ha - iom_t_ha)
    pools = by_pool(np.maximum(active - rpm - bio - hum, 0), rpm, bio, hum)
    return pools * (active / pools.sum(axis=0))
