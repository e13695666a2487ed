"""What a field history leaves unsaid, as questions that are asked once for the whole of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ...inputs.crops import FALLOW, Amendment, Crop
from ...inputs.history import Entry, History
from ...inputs.library import same_name
from ...inputs.problems import InputError, counted
from ...inputs.questions import Question

#: As the extra manure of a scenario.
USUAL_MANURE_MONTH = 2
_COVER_CROPS = ("Cover crop", "Catch crop")


class Lack(NamedTuple):
    question: Question
    is_answered: bool
    #: What is taken without an answer, with a notice. None where there must be one.
    usual: object = None


def crop_of(history: History, entry: Entry) -> Crop | None:
    """The row's own crop, else that of the whole sheet."""
    said = history.assumptions
    name = entry.crop or said.crop
    return history.library.crop(said.crop_names.get(name, name)) if name else None


def is_cover_crop(history: History, entry: Entry) -> bool:
    """Whether a row stands for a cover crop alone, and so is no harvest."""
    name = entry.crop and history.assumptions.crop_names.get(entry.crop, entry.crop)
    return bool(name and any(same_name(name, each) for each in _COVER_CROPS) and not crop_of(history, entry))


def amendment_of(history: History, entry: Entry) -> Amendment | None:
    said = history.assumptions
    name = entry.amendment or (said.amendment if entry.has_weighed_manure else None)
    return history.library.amendment(said.amendment_names.get(name, name)) if name else None


def own_dry_matter(history: History, entry: Entry) -> float | None:
    """What the row says, else what is said of its crop."""
    by_crop = history.assumptions.crop_dry_matter
    if entry.dry_matter_percent or not by_crop:
        return entry.dry_matter_percent
    crop = crop_of(history, entry)
    return next(
        (value for name, value in by_crop.items() if crop and history.library.crop(name) == crop), None
    )


def dry_matter_of(history: History, entry: Entry) -> float:
    return own_dry_matter(history, entry) or history.assumptions.dry_matter_percent or 0.0


def dry_yield_of(history: History, entry: Entry) -> float:
    return (entry.yield_t_ha or 0) * dry_matter_of(history, entry) / 100


def is_fallow(crop: Crop | None) -> bool:
    return crop is not None and crop.name == FALLOW.name


def uses_ctool(crop: Crop, method: str) -> bool:
    return crop.allometry is not None and (method == "ctool" or crop.allocation is None)


def has_manure(entry: Entry) -> bool:
    return bool(entry.fym_t_ha or entry.has_weighed_manure or entry.amendment_t_ha)


def harvest_rows(history: History, entries: Iterable[Entry]) -> Iterator[tuple[Entry, int]]:
    """Each row of one plot that stands for a crop or a fallow, with each of its years.

    A row without a yield beside another of the same crop is only a further dressing. A single year's fallow
    takes the place of a span's crop.
    """
    by_year: dict[int, list[Entry]] = {}
    for entry in entries:
        if not is_cover_crop(history, entry):
            for year in entry.years:
                by_year.setdefault(year, []).append(entry)
    for year, rows in sorted(by_year.items()):
        rows = in_force(history, rows)
        measured = [row for row in rows if row.yield_t_ha is not None or row.plant_t_ha is not None]
        seen = [crop_of(history, row) for row in measured]
        yield from ((row, year) for row in measured)
        for row in rows:
            if row.crop and (crop := crop_of(history, row)) not in seen:
                seen.append(crop)
                yield row, year
        if not seen and history.assumptions.crop:
            yield rows[0], year


def in_force(history: History, rows: list[Entry]) -> list[Entry]:
    """Of a year's rows, those that count."""
    if len(rows) > 1 and any(len(row.years) == 1 and is_fallow(crop_of(history, row)) for row in rows):
        return [row for row in rows if len(row.years) == 1]
    return rows


class _Asker:
    def __init__(self, history: History) -> None:
        self.history, self.said = history, history.assumptions
        self.lacks: list[Lack] = []

    def ask(
        self,
        option: str,
        rows: list[Entry],
        lacking: str,
        asking: str,
        choices: Iterable[str] = (),
        usual: object = None,
    ) -> None:
        if not rows:
            return
        more = f", nor do {counted(len(rows) - 1, 'more row')}" if len(rows) > 1 else ""
        text = f"{rows[0].place or rows[0].year} does not give {lacking}{more}. {asking}"
        question = Question(text, option, {each: each for each in choices})
        self.lacks.append(Lack(question, getattr(self.said, option) is not None, usual))

    def ask_names(
        self, noun: str, rows: Iterable[Entry], find: Callable[[str], object], known: list[str]
    ) -> None:
        answers = getattr(self.said, f"{noun}_names")
        for name, row in {getattr(row, noun): row for row in reversed(list(rows))}.items():
            if name and not find(name):
                text = (
                    f'{row.place or row.year}: "{name}" is not in the library of {noun}s, or could be '
                    "several of "
                    "them. Say which it is, or add it to the library."
                )
                question = Question(text, f"{noun}_names", {each: each for each in known}, about=name)
                answer = answers.get(name)
                is_known = answer and (find(answer) or any(same_name(answer, each) for each in known))
                self.lacks.append(Lack(question, bool(is_known)))


def lacks(history: History) -> list[Lack]:
    """Every question that applies to a history, answered or not. An answer can bring on further ones."""
    if history.is_monthly:
        return []
    asker = _Asker(history)
    found = (row for entries in history.plots.values() for row, _ in harvest_rows(history, entries))
    harvests = list({id(row): row for row in found}.values())
    has_amounts = any(row.yield_t_ha is not None or row.plant_t_ha is not None for row in harvests)
    if not has_amounts and not all(is_fallow(crop_of(history, row)) for row in harvests):
        raise InputError(
            f"{history.name} has no yields and no plant carbon. Add one of them, or say which column holds "
            "it."
        )
    _about_crops(asker, harvests)
    _about_yields(asker, harvests)
    _about_dressings(asker)
    return asker.lacks


def _about_crops(asker: _Asker, harvests: list[Entry]) -> None:
    history, library = asker.history, asker.history.library
    known = [crop.name for crop in library.crops()]
    needing = [row for row in harvests if row.plant_t_ha is None or not (row.sown and row.harvested)]
    covers = [
        row for row in history.entries if row.crop in asker.said.crop_names and is_cover_crop(history, row)
    ]
    asker.ask_names("crop", needing + covers, library.crop, [*known, _COVER_CROPS[0]])
    nameless = [row for row in needing if not row.crop]
    with_yields = [row for row in nameless if row.plant_t_ha is None]
    asker.ask("crop", with_yields, "the crop", "Which is it?", known)
    if not history.assumptions.crop:
        growing = [row for row in nameless if row.plant_t_ha]
        for name in ("sown", "harvested"):
            rows = [row for row in growing if getattr(row, name) is None]
            asker.ask(name, rows, "a crop or a season", f"In which month is the crop {name}?")


def _about_yields(asker: _Asker, harvests: list[Entry]) -> None:
    history, method = asker.history, asker.said.input_method
    crops = [(row, crop_of(history, row)) for row in harvests]
    from_yield = [
        (row, crop) for row, crop in crops if row.plant_t_ha is None and crop and not is_fallow(crop)
    ]
    fresh = [
        row for row in harvests if row.yield_t_ha and row.plant_t_ha is None and not row.dry_matter_percent
    ]
    asker.ask(
        "dry_matter_percent",
        [row for row in fresh if not own_dry_matter(history, row)],
        "the yield's dry matter",
        "What is it? 85 % is usual for grain; 100 % means that the yields are dry.",
    )
    harvested = list(dict.fromkeys(filter(None, (crop_of(history, row) for row in fresh))))
    may_differ = len(harvested) > 1 and asker.said.dry_matter_percent != 100
    for crop in harvested:
        if may_differ and (crop.is_harvested_wet or crop in history.library.own_crops):
            question = Question("", "crop_dry_matter", about=crop.name)
            asker.lacks.append(Lack(question, crop.name in asker.said.crop_dry_matter, usual="as the rest"))
    missing = [row for row, _ in from_yield if row.yield_t_ha is None]
    asker.ask("missing_yield", missing, "a yield", "What should stand for it?")
    unsaid = [(row, crop) for row, crop in from_yield if not row.straw]
    by_ctool = [
        row
        for row, crop in unsaid
        if uses_ctool(crop, method) and crop.allometry and crop.allometry.straw_ratio
    ]
    by_bolinder = [
        row
        for row, crop in unsaid
        if not uses_ctool(crop, method) and crop.allocation and crop.allocation.straw_of_plant
    ]
    asker.ask(
        "straw_fate",
        by_ctool + by_bolinder,
        "the fate of the crop's own straw",
        "Is it removed or returned?",
        usual=None if by_ctool else "usual",
    )


def _about_dressings(asker: _Asker) -> None:
    history, library = asker.history, asker.history.library
    asker.ask(
        "straw_dry_matter_percent",
        [row for row in history.entries if row.straw_added_t_ha],
        "the dry matter of the added straw",
        "What is it? 85 % is usual for bales; 100 % means that it is given as dry matter.",
    )
    weighed = [row for row in history.entries if row.has_weighed_manure]
    known = [each.name for each in library.amendments()]
    asker.ask_names("amendment", weighed, library.amendment, known)
    nameless = [row for row in weighed if not row.amendment]
    asker.ask(
        "amendment",
        nameless,
        "the kind of manure",
        "Which is it? Farmyard manure is usually cattle manure.",
        known,
    )
    manured = list(filter(has_manure, history.entries))
    undated = [row for row in manured if not row.amendment_month]
    asker.ask(
        "amendment_month", undated, "the month of its manure", "When is it spread?", usual=USUAL_MANURE_MONTH
    )
    if late := [row for row in manured if (row.amendment_month or asker.said.amendment_month or 0) > 7]:
        text = (
            f"{late[0].place or late[0].year} has manure late in the year. Was that before its crop, or "
            "after?"
        )
        is_answered = asker.said.autumn_manure is not None
        asker.lacks.append(Lack(Question(text, "autumn_manure"), is_answered, "after"))


def insist(history: History) -> list[Lack]:
    """The history's lacks, once each has an answer or a usual one. Raises the first question otherwise."""
    found = lacks(history)
    for lack in found:
        if not lack.is_answered and lack.usual is None:
            raise lack.question
    return found
