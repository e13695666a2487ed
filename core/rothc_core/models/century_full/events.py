"""A diary's work in the field as CENTURY's events."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ...inputs.century import library as usual
from ...inputs.century.library import CenturyLibrary, Item
from ...inputs.century.operations import Addition, Cultivation, Fertiliser, Grazing, Harvest, Irrigation
from ...inputs.century.plants import Herb
from ...inputs.century.schedule import Events
from ...inputs.century.units import GRAMS_A_KG, GRAMS_A_TONNE, MM_A_CM
from ...inputs.field_work import COVER_CROP, Dressing, MonthsWork, Planting, Reaping
from ...inputs.library import mean_the_same
from ...inputs.notices import Kind, Notice
from ...inputs.options import FullCenturySettings
from ...inputs.problems import InputError, listing

T = TypeVar("T", bound=Item)
#: The library's plant that stands for a crop which has none of its own name.
_STAND_INS = {
    r"\b(wheat|barley|oats?|rye|triticale|spelt|cereal)\b": usual.WHEAT.name,
    rf"grass|pasture|meadow|^{COVER_CROP}$": usual.GRASS.name,
    "alfalfa": usual.LUCERNE.name,
}
_TILLAGE = {"conventional": usual.PLOUGH, "reduced": usual.CULTIVATOR, "none": usual.DRILL}
_WORDS_FOR_YES = ("yes", "y", "1", "true", "grazed")
#: A plant with less than this in its grain is harvested whole.
_LEAST_HARVEST_INDEX = 0.1


def _killing(how: Cultivation) -> Cultivation:
    """The same, leaving nothing alive, as with a herbicide."""
    return replace(
        how, roots_killed=1, shoots_left_standing_dead=max(0, 1 - how.shoots_to_surface - how.shoots_buried)
    )


#: The end of a crop that is neither harvested nor followed by another at once.
_DYING = usual.cultivation("Left to die", (1, 0, 0, 0, 0, 0, 1), 1)


class Translator:
    """Goes through the months in order, since what is done depends on what is growing."""

    def __init__(self, library: CenturyLibrary, settings: FullCenturySettings) -> None:
        self._items, self._settings = library.items(), settings
        self._plants: dict[str, Herb] = {}
        self._growing: str | None = None
        self._grown: dict[str, None] = {}
        self._stand_ins: dict[str, str] = {}
        self._taken_as_manure: dict[str, None] = {}
        self._assumes_ploughing = False

    def _find(self, kind: type[T], name: str) -> T | None:
        return next(
            (each for each in self._items if isinstance(each, kind) and mean_the_same(each.name, name)), None
        )

    def _like(self, item: T) -> T:
        """The user's version of one of the program's items."""
        return self._find(type(item), item.name) or item

    def plant(self, crop: str) -> Herb:
        if crop not in self._plants:
            if not crop:
                raise InputError(
                    "CENTURY 4.7 grows the crop itself, so the history must name it. Add a column of crops."
                )
            if not (herb := self._find(Herb, crop)):
                name = next(
                    (name for words, name in _STAND_INS.items() if re.search(words, crop, re.IGNORECASE)), ""
                )
                if not (herb := self._find(Herb, name)):
                    raise InputError(
                        f'CENTURY\'s library has no plant for "{crop}". Press "Plants and operations" in '
                        "that model's settings, copy the nearest plant to that name, and change its figures."
                    )
                self._stand_ins[crop] = herb.name
            factors = (
                value for name, value in self._settings.productivity.items() if mean_the_same(name, crop)
            )
            self._plants[crop] = replace(herb, productivity=herb.productivity * next(factors, 1.0))
        return self._plants[crop]

    def _tillage(self, how: str | None) -> Cultivation:
        self._assumes_ploughing |= not how
        return self._like(_TILLAGE[how or "conventional"])

    def _harvest(self, planting: Planting, reaping: Reaping) -> Harvest:
        if planting.stands_all_year:
            return self._like(usual.HAY)
        if reaping.takes_whole_crop or self.plant(planting.crop).highest_harvest_index < _LEAST_HARVEST_INDEX:
            return self._like(usual.WHOLE_CROP)
        return self._like(usual.STRAW_REMOVED if reaping.straw_removed else usual.STRAW_RETURNED)

    def _grazing(self, word: str) -> Grazing:
        if grazing := self._find(
            Grazing, usual.LIGHT_GRAZING.name if word.casefold() in _WORDS_FOR_YES else word
        ):
            return grazing
        known = listing(each.name.lower() for each in self._items if isinstance(each, Grazing))
        raise InputError(f'Grazing cannot be "{word}" under CENTURY 4.7. Write no, or one of: {known}.')

    def _addition(self, dressing: Dressing) -> Addition:
        if not (like := self._find(Addition, dressing.name)):
            like = self._like(usual.MANURE)
            self._taken_as_manure[dressing.name or "carbon of no named kind"] = None
        return replace(like, carbon=dressing.carbon_t_ha * GRAMS_A_TONNE)

    def _of_the_crop(self, work: MonthsWork, *, carries_on: bool) -> dict[str, Any]:
        planting, was_growing = work.planting, self._growing
        events: dict[str, Any] = {}
        self._growing = planting.crop if planting else None
        if planting is None:
            how = None if work.tillage is None else _killing(self._tillage(work.tillage))
            if was_growing is not None:  # senescence keeps it from growing in this last month
                return {"cultivation": how or _DYING, "growth_ends": True, "senescence": True}
            return {"cultivation": how}
        herb = self.plant(planting.crop)
        is_same_sward = (
            planting.stands_all_year and was_growing is not None and self.plant(was_growing).name == herb.name
        )
        if planting.crop != was_growing and not is_same_sward:
            events["cultivation"] = _killing(self._tillage(planting.tillage))
        if planting.crop != was_growing or carries_on:
            events |= {"plant": herb, "sowing": True}
            self._grown[planting.crop] = None
        if planting.grazing:
            events["grazing"] = self._grazing(planting.grazing)
        if work.reaping:
            events["harvest"] = self._harvest(planting, work.reaping)
            if not planting.stands_all_year:
                events["growth_ends"], self._growing = True, None
        return events | {"senescence": work.dies_back and planting.stands_all_year}

    def year(
        self, months: Sequence[MonthsWork], irrigation_mm: Sequence[float], *, is_first: bool = False
    ) -> tuple[Events, ...]:
        """In the first month of a run, a crop that stands already is set growing without tillage."""
        return tuple(
            Events(
                **self._of_the_crop(work, carries_on=is_first and not month),
                fertiliser=Fertiliser(amounts=(work.nitrogen_kg_ha * GRAMS_A_KG,))
                if work.nitrogen_kg_ha
                else None,
                additions=tuple(self._addition(each) for each in work.dressings if each.carbon_t_ha),
                irrigation=Irrigation(amount=water / MM_A_CM) if water else None,
            )
            for month, (work, water) in enumerate(zip(months, irrigation_mm, strict=True))
        )

    def forget(self) -> None:
        """What has been gone through so far needs no notices."""
        self._grown.clear()
        self._assumes_ploughing = False

    def notices(self) -> Iterator[Notice]:
        if self._stand_ins:
            pairs = listing(f"{crop.lower()} as {plant.lower()}" for crop, plant in self._stand_ins.items())
            yield Kind.ASSUMPTION.note(f"CENTURY grows {pairs}.", "century_plants")
        if self._taken_as_manure:
            yield Kind.ASSUMPTION.note(
                f"CENTURY takes {listing(each.lower() for each in self._taken_as_manure)} for its library's "
                f"manure, which has a C/N ratio of {self._like(usual.MANURE).carbon_ratio[0]:g}.",
                "century_manure",
            )
        if self._assumes_ploughing:
            yield Kind.ASSUMPTION.note(
                "Where the history gives no tillage, the soil is ploughed at each sowing, and once in a "
                "fallow year.",
                "century_tillage",
            )
        grown = [crop for crop in self._grown if crop != COVER_CROP]
        if unused := [
            name
            for name in self._settings.productivity
            if not any(mean_the_same(name, crop) for crop in self._plants)
        ]:
            yield Kind.MISSING.note(
                f"A productivity is given for {listing(unused)}, which is not grown here."
            )
        if unfitted := [
            crop
            for crop in grown
            if not any(mean_the_same(name, crop) for name in self._settings.productivity)
        ]:
            yield Kind.MODEL.warning(
                "CENTURY's plants are uncalibrated examples, and the productivity of "
                f"{listing(unfitted).lower()} has not been fitted. Fit it to recorded yields before relying "
                "on the result.",
                "uncalibrated",
            )
