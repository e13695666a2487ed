"""The maps that a run makes, and their values at some cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...inputs.glossary import CARBON
from ...models.arrays import Array
from ...models.gsocseq.method import PHASE_YEARS
from ...models.gsocseq.phases import GAINS

YEARLY = f"{CARBON} a year"
SSM = [name for name in GAINS if name != "BAU"]


class Item(NamedTuple):
    """One map."""

    #: Its file's name, after the prefix and without the ending.
    name: str
    title: str
    quantity: str
    unit: str = CARBON
    is_change: bool = False

    @property
    def code(self) -> str:
        return self.name.removesuffix("_Map030")

    @property
    def adds_up(self) -> bool:
        return self.unit != "%"


class Values(NamedTuple):
    """An item at some cells."""

    item: Item
    #: (run, cell): the central run's and, if there are any, the low and the high run's.
    runs: Array


def _half_range_percent(runs: Array) -> Array:
    central, low, high = runs
    return 100 * np.abs(high - low) / (2 * np.abs(central))


def _faos_percent(first: Array, first_percent: Array, second: Array, second_percent: Array) -> Array:
    """FAO's uncertainty of a difference, which divides by the sum of the stocks."""
    return np.hypot(first_percent * first, second_percent * second) / np.abs(first + second)


def _uncertainty(name: str, of: str, percent: Array) -> Values:
    item = Item(f"{name}_UncertaintyMap030", f"Uncertainty of {of}", "Uncertainty", "%")
    return Values(item, np.where(np.isfinite(percent), percent, np.nan)[None])


def gsocseq_maps(stocks: dict[str, Array], *, as_fao: bool) -> Iterator[Values]:
    """FAO's 29. `stocks` has (run, cell) for T0 and for the end of each scenario."""
    yield Values(Item("T0_Map030", "Stock at T0", "Soil carbon"), stocks["T0"])
    for name in GAINS:
        item = Item(f"finalSOC_{name}_Map030", f"Final stock, {name}", "Soil carbon")
        yield Values(item, stocks[name])
    differences = [
        ("AbsDiff", "ASR", "T0", "Change from T0", "Absolute sequestration rate", list(GAINS)),
        ("RelDiff", "RSR", "BAU", "Gain over BAU", "Relative sequestration rate", SSM),
    ]
    for code, rate_code, base, quantity, rate, names in differences:
        for name in names:
            item = Item(f"{code}_{name}_Map030", f"{quantity}, {name}", quantity, is_change=True)
            yield Values(item, stocks[name] - stocks[base])
        for name in names:
            item = Item(f"{rate_code}_{name}_Map030", f"{rate}, {name}", "Sequestration rate", YEARLY, True)
            yield Values(item, (stocks[name] - stocks[base]) / PHASE_YEARS)

    percent = {name: _half_range_percent(stocks["SSM2" if name in SSM else name]) for name in stocks}
    yield _uncertainty("T0", "the stock at T0", percent["T0"])
    yield _uncertainty("BAU", "the final stock, BAU", percent["BAU"])
    yield _uncertainty("SSM", "the final stock, SSM", percent["SSM2"])
    for _, rate_code, base, _, rate, names in differences:
        for name in names:
            if as_fao:
                found = _faos_percent(stocks[name][0], percent[name], stocks[base][0], percent[base])
            else:
                found = _half_range_percent(stocks[name] - stocks[base])
            yield _uncertainty(f"{rate_code}_{name}", f"the {rate.lower()}, {name}", found)


def scenario_items(last_year: int, *, has_baseline: bool) -> dict[str, Item]:
    """By their columns in the results of a table of sites."""
    items = {
        "start_total_t_ha": Item("start", "Stock at the start", "Soil carbon"),
        "end_total_t_ha": Item("end", f"Stock in {last_year}", "Soil carbon"),
        "change_t_ha_yr": Item("change", "Mean yearly change", "Change", YEARLY, True),
    }
    if has_baseline:
        items["baseline_total_t_ha"] = Item("baseline", f"Baseline's stock in {last_year}", "Soil carbon")
        items["difference_t_ha"] = Item(
            "difference", f"Difference from the baseline in {last_year}", "Difference", is_change=True
        )
    return items
