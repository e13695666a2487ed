"""The crops and amendments that a field history can name, found however they are spelt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypeVar

from .century.library import CenturyLibrary
from .crops import AMENDMENTS, CROPS, Amendment, Crop

T = TypeVar("T", Crop, Amendment)
_SAME_WORDS = {
    "winter": "w wi win wint",
    "spring": "s sp spr",
    "maize": "corn",
    "rapeseed": "rape canola osr colza",
    "potato": "potatoes",
    "soybean": "soy soya soybeans soyabean",
    "faba": "fava field broad",
    "manure": "fym dung",
    "cattle": "cow beef bovine",
    "pig": "swine porcine",
}
_WORD_FOR = {other: word for word, others in _SAME_WORDS.items() for other in others.split()}
_IDLE_WORDS = {"and", "or", "oilseed", "farmyard"}
_OTHER_NAMES = {
    "Winter wheat": "WW",
    "Durum wheat": "durum",
    "Spring oat": "oat",
    "Winter rye": "rye",
    "Triticale": "winter triticale",
    "Winter rapeseed": "rapeseed, WOSR",
    "Silage maize": "forage maize, fodder maize",
    "Soybean": "soya bean",
    "Spring pea": "pea",
    "Winter faba bean": "winter bean",
    "Spring faba bean": "faba bean, spring bean",
    "Rice": "paddy, paddy rice",
    "Grass and grass-clover": "ley, grass, grass ley, grassland, pasture, ryegrass, grass clover ley",
    "Fallow": "bare, bare fallow, bare soil, none, no crop",
    "Cattle manure": "manure",
}


@lru_cache(maxsize=1024)
def _spellings(name: str) -> tuple[str, str]:
    """Two forms in which spellings of a name agree: its words in any order, and its letters run together."""
    name = unicodedata.normalize("NFKC", name)
    words = re.findall(
        r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", name).casefold()
    )
    usual = {_WORD_FOR.get(word) or word.removesuffix("s") for word in words} - _IDLE_WORDS
    return " ".join(sorted(usual)), "".join(words).removesuffix("s")


def same_name(first: str, second: str) -> bool:
    return _spellings(first)[1] == _spellings(second)[1]


def mean_the_same(first: str, second: str) -> bool:
    """More lenient than `same_name`: "potatoes" is "Potato", and "corn" is "Maize"."""
    return same_name(first, second) or _spellings(first)[0] == _spellings(second)[0]


def _index(items: Iterable[T]) -> dict[str, T]:
    """Later items win, and any item's own name wins over another's nickname."""
    by_name = {_spellings(item.name)[1]: item for item in items}
    index: dict[str, T] = {}
    for name, others in _OTHER_NAMES.items():
        if item := by_name.get(_spellings(name)[1]):
            index |= {form: item for other in others.split(", ") for form in _spellings(other)}
    return index | {_spellings(item.name)[0]: item for item in by_name.values()} | by_name


def _find(index: dict[str, T], name: str) -> T | None:
    words, letters = _spellings(name)
    return index.get(letters) or index.get(words)


@dataclass(frozen=True)
class Library:
    """The program's crops and amendments, with a user's own added. One of the same name takes its place."""

    own_crops: Sequence[Crop] = ()
    own_amendments: Sequence[Amendment] = ()
    #: The files that hold the user's own, or that would.
    files: Sequence[Path] = field(default=(), compare=False)
    century: CenturyLibrary = field(default_factory=CenturyLibrary, compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("own_crops", "own_amendments"):
            object.__setattr__(self, name, tuple(getattr(self, name)))

    @cached_property
    def _crops(self) -> dict[str, Crop]:
        return _index([*CROPS, *self.own_crops])

    @cached_property
    def _amendments(self) -> dict[str, Amendment]:
        return _index([*AMENDMENTS, *self.own_amendments])

    def crop(self, name: str) -> Crop | None:
        return _find(self._crops, name)

    def amendment(self, name: str) -> Amendment | None:
        return _find(self._amendments, name)

    def crops(self) -> list[Crop]:
        return list({_spellings(each.name)[1]: each for each in (*CROPS, *self.own_crops)}.values())

    def amendments(self) -> list[Amendment]:
        return list({_spellings(each.name)[1]: each for each in (*AMENDMENTS, *self.own_amendments)}.values())
