"""Whether a layer's values could be what it is said to hold. Arrays are (band, cell), with NaN for gaps."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...inputs.layers import LAND_USES, LAYERS, MODELLED_CLASSES, MOST_T_HA
from ...inputs.notices import Kind, Notice
from ...inputs.plausibility import ODD_YEAR, climate_doubts
from ...inputs.problems import InputError, listing
from ...models.arrays import Array

#: What files write for a gap, often without recording it.
_CODES = (0, 255, 999, 9999, 32_767, 65_535, -99, -999, -9999, -32_767, -32_768)
_HOTTEST_MONTH_C = 45
_OTHER_UNIT = 4  # times the usual year's temperature or PET


class UnitDoubt(NamedTuple):
    text: str
    #: Whether the values cannot be in that unit, and are not merely unlikely.
    is_certain: bool = False


def is_code(stored: Array) -> Array:
    return np.isin(stored, _CODES) | (np.abs(stored) > 1e19)


def unit_doubt(name: str, values: Array, is_a_code: Array) -> UnitDoubt | None:
    """From one layer's values alone, in the model's unit."""
    known = values[~np.isnan(values) & ~is_a_code]
    if not known.size:
        return None
    low, high = LAYERS[name].possible
    high = _HOTTEST_MONTH_C if name == "temperature" else high
    if np.mean((known < low) | (known > high)) > 0.02:
        hints = {
            "clay": "SoilGrids gives g/kg.",
            "cover": "It must run from 0.6 (covered) to 1 (bare); it is not NDVI or a share covered.",
            "temperature": "Is it in kelvin, or in tenths as TerraClimate's is?",
            "pet": "ERA5's is negative.",
        }
        return UnitDoubt(hints.get(name, ""), is_certain=True)
    middle, most = np.quantile(known, [0.5, 0.95])
    if name == "carbon" and (middle > MOST_T_HA or most < 12):
        return UnitDoubt("That is unusual for a stock in topsoil. Is it in another unit, or a concentration?")
    if name == "clay" and (middle > 70 or most <= 1):
        return UnitDoubt("That is unusual. Is it in g/kg, as SoilGrids gives it, or a fraction?")
    return None


def water_doubts(temperature_c: Array, rain_mm: Array, pet_mm: Array) -> dict[str, UnitDoubt]:
    """By layer, what is unlikely about the mean year in most cells."""
    is_known = ~np.isnan([temperature_c, rain_mm, pet_mm]).any(axis=(0, 1))
    doubts = climate_doubts(temperature_c[:, is_known], rain_mm[:, is_known], pet_mm[:, is_known])
    return {
        layer: UnitDoubt(doubt.text.removesuffix(" Give mm a month."))
        for doubt in doubts
        if (layer := doubt.topic.partition("_")[0]) in ("rain", "pet") and doubt.where.mean() > 0.5
    }


def odd_years(name: str, values: Array, year_text: Callable[[int], str]) -> Iterator[Notice]:
    """Refuse a series whose years are not all in one unit. One odd year of rain gets a warning."""
    whole = values[:, ~np.isnan(values).any(axis=0)]
    if not whole.size:
        return
    sizes = np.abs(whole).reshape(-1, 12 * whole.shape[1]).mean(axis=1)
    least, most = int(sizes.argmin()), int(sizes.argmax())
    decades = sizes.reshape(-1, 10).mean(axis=1)
    if sizes[most] > sizes[least] * (ODD_YEAR if name == "rain" else _OTHER_UNIT):
        text = (
            f"Its values are about {sizes[most]:.3g} in {year_text(most)}, but {sizes[least]:.3g} in "
            f"{year_text(least)}. Are they in different units, or is a gap written as 0?"
        )
        if name != "rain" or decades.max() > _OTHER_UNIT * decades.min():
            raise InputError(f"{text} Export all years alike.")
        yield Kind.UNLIKELY.warning(text)


def class_doubts(name: str, values: Array) -> Iterator[Notice]:
    known = values[~np.isnan(values)]
    if fractions := known[known != np.round(known)].tolist():
        raise InputError(
            f"It holds values such as {fractions[0]:.4g}, but classes are whole numbers. If it was "
            'resampled, do that again by "nearest neighbour".'
        )
    if name != "land_use" or not known.size:
        return
    unknown = known[~np.isin(known, list(LAND_USES)) & ~is_code(known)]
    if unknown.size > known.size / 2 or not np.isin(known, MODELLED_CLASSES).any():
        raise InputError(
            f"It has unknown or unmodelled classes: {_classes_text(known)}. Reclassify "
            f"it to {LAYERS[name].help}"
        )
    if unknown.size:
        yield Kind.UNLIKELY.warning(
            f"It has unknown classes, whose cells are left out: {_classes_text(unknown)}. FAO's run from 0 "
            "to 13; in another legend, the other numbers would mean something else too.",
            "unknown_classes",
        )
    shares = (
        f"{code} {use.name} {100 * share:.3g} %"
        for code, use in LAND_USES.items()
        if (share := np.mean(known == code))
    )
    yield Kind.READING.note(f"By FAO's legend it has {', '.join(shares)}.")


def _classes_text(classes: Array) -> str:
    return listing((f"{each:g}" for each in np.unique(classes)), 12)


def name_doubts(name: str, called: str) -> Iterator[Notice]:
    """From what a layer's file or variable is `called`."""
    extremes = set(re.findall(r"(?<![a-z])t(?:as|m)?_?(max|min|mx|mn)(?![a-z])", called.lower()))
    if name == "temperature" and len(extremes) == 1:
        yield Kind.UNLIKELY.warning(
            f"By its name, {called} holds daily maxima or minima. The model needs the mean: average the two."
        )
