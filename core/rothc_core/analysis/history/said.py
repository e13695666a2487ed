"""The notices that say how a diary was turned into carbon."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...inputs.glossary import FIELDS, MONTHS
from ...inputs.history import History
from ...inputs.library import same_name
from ...inputs.notices import Kind, Notice
from ...inputs.problems import counted, listing, years_text
from ...inputs.study_fields import MONTH_FIELDS
from ..rate_presets import PADDY_NOTICE, TILLAGE_NOTICE
from .diary import Taken
from .lacks import Lack, amendment_of, crop_of, dry_matter_of, has_manure, is_cover_crop, own_dry_matter

_MOST_DRY_YIELD_T_HA = 30
_LEAST_GRAIN_DRY_PERCENT = 60
_MANURED = re.compile(
    r"(?i)(?<!un)(?<!no )(?<!without )(?<!-)(?:fym|manure|slurry|compost)(?![ _]?0(?![.,]?[0-9]))"
)


def _answer_text(history: History, lack: Lack) -> str:
    option = lack.question.option
    value = getattr(history.assumptions, option) if lack.is_answered else lack.usual
    field = FIELDS[option]
    if option in MONTH_FIELDS:
        words = MONTHS[int(str(value)) - 1]
    elif field.kind == "number":
        words = field.amount(float(str(value)))
    else:
        words = (field.choices or {}).get(str(value), str(value)).lower()
    return f"{field.label.lower()}: {words}"


def _methods(history: History, taken: Taken) -> Iterator[Notice]:
    names = FIELDS["input_method"].choices or {}
    used = {
        names[method]: [
            crop.lower() for crop, by_ctool in taken.by_ctool.items() if by_ctool == (method == "ctool")
        ]
        for method in names
    }
    if parts := [f"{method} for {listing(crops, 20)}" for method, crops in used.items() if crops]:
        yield Kind.ESTIMATE.note(f"Carbon from yields is by {'; and by '.join(parts)}.", "input_method")
    alone = [row for row in history.entries if is_cover_crop(history, row)]
    if alone or any(row.has_cover_crop for row in history.entries):
        text = "Cover crops follow their year's harvest, with carbon by Seitz et al. 2022 unless it is given."
        yield Kind.ESTIMATE.note(text, "cover_crops")
    if any(row.yield_t_ha or row.sown or row.harvested for row in alone):
        yield Kind.MISSING.warning(
            f"{history.name}: a cover crop's own yield and months are not used. To use them, add it to the "
            "library as a crop."
        )
    kinds = {amendment_of(history, row) for row in history.entries if row.has_weighed_manure}
    if analyses := sorted(
        f"{each.name.lower()} ({each.dry_matter_percent:g} % dry matter, of which {each.carbon_percent:g} % "
        "C)"
        for each in kinds
        if each
    ):
        yield Kind.ESTIMATE.note(f"Amendments are the library's: {listing(analyses)}.", "amendments")
    if any(row.flooded and row.rate_factor is None for row in history.entries):
        yield PADDY_NOTICE
    if any(row.tillage not in (None, "conventional") and row.rate_factor is None for row in history.entries):
        yield TILLAGE_NOTICE


def _doubts(history: History) -> Iterator[Notice]:
    for row in history.entries:
        dry_percent = dry_matter_of(history, row)
        if not row.yield_t_ha or not dry_percent or row.plant_t_ha is not None:
            continue
        crop, place = crop_of(history, row), row.place or str(row.year)
        is_as_grain = _LEAST_GRAIN_DRY_PERCENT <= dry_percent < 100 and not own_dry_matter(history, row)
        if crop and crop.is_harvested_wet and is_as_grain:
            text = (
                f"{crop.name} is taken at {dry_percent:g} % dry matter, as grain would be. Give its own: "
                "roots and tubers have about 20 %, and silage 30 %."
            )
            yield Kind.UNLIKELY.warning(text)
        elif row.yield_t_ha * dry_percent / 100 > _MOST_DRY_YIELD_T_HA:
            text = (
                f"{place}: a yield of {row.yield_t_ha:g} t/ha at {dry_percent:g} % dry matter is unusually "
                "high. Is it in dt/ha, or is its dry matter lower?"
            )
            yield Kind.UNLIKELY.warning(text, "high_yield", place)
        elif crop and crop.is_small_grain and dry_percent < _LEAST_GRAIN_DRY_PERCENT:
            text = f"{place}: {dry_percent:g} % dry matter is very low for grain. Is it the moisture?"
            yield Kind.UNLIKELY.warning(text, "wet_grain", place)


def diary_notices(history: History, lacks: list[Lack], taken: Taken) -> Iterator[Notice]:
    name = history.name
    yield from _doubts(history)
    if said := [_answer_text(history, lack) for lack in lacks if not lack.question.about]:
        yield Kind.ASSUMPTION.note(
            f"{name}, where its rows do not say: {'; '.join(said)}.", "history_answers"
        )
    if own := [f"{crop} {value:g} %" for crop, value in history.assumptions.crop_dry_matter.items()]:
        yield Kind.ASSUMPTION.note(f"{name}, dry matter by crop: {listing(own, 20)}.")
    if unknown := [crop for crop in history.assumptions.crop_dry_matter if not history.library.crop(crop)]:
        yield Kind.MISSING.warning(
            f"Dry matter is given for {listing(unknown)}, which the library lacks. Use its name."
        )
    if taken.seasons:
        seasons = (
            f"{crop.lower()} all year"
            if sown == end
            else f"{crop.lower()} {MONTHS[sown - 1]} to {MONTHS[end - 1]}"
            for crop, (sown, end) in taken.seasons.items()
        )
        side = "south" if (history.assumptions.latitude_deg or 0) < 0 else "north"
        text = (
            f"The usual seasons {side} of the equator are taken, from sowing to harvest: "
            f"{listing(seasons, 20)}."
        )
        yield Kind.ASSUMPTION.note(text, "usual_seasons")
    if filled := taken.filled_yields:
        text = f"{name}: {counted(len(filled), 'missing yield')} filled in, in {years_text(filled)}."
        yield Kind.MISSING.note(text, "filled_yields")
    if taken.bare_years:
        text = (
            "No crop and no plant input is taken as bare soil: "
            f"{listing(dict.fromkeys(taken.bare_years), 3)}."
        )
        yield Kind.ASSUMPTION.note(text, "bare_years")
    if taken.unused_subsoil:
        text = (
            f"{name}: the subsoil roots of {years_text(taken.unused_subsoil)} are not used, because another "
            "crop that grows in the same calendar year has none given. Give them for that crop too."
        )
        yield Kind.MISSING.warning(text, "unused_subsoil")
    if any(row.yield_t_ha and row.plant_t_ha is not None for row in history.entries):
        yield Kind.ASSUMPTION.note(f"{name}: where a row has plant input as carbon, its yield is not used.")
    if unused := [FIELDS[each].label for each in ("covered", "tilled") if each in history.columns()]:
        yield Kind.MISSING.warning(
            f"{name}: only a history by month uses {listing(unused)}, so it is left out."
        )
    yield from _methods(history, taken)
    crops = {row.crop: crop_of(history, row) for row in history.entries if row.crop}
    if loose := [
        f'"{own}" as {crop.name.lower()}'
        for own, crop in crops.items()
        if crop and not same_name(own, crop.name)
    ]:
        yield Kind.READING.note(f"{name}: crops are read thus: {listing(loose, 20)}.", "crop_names")


def treatment_notices(history: History) -> Iterator[Notice]:
    """Where the names of treatments do not go with the rows."""
    names = {plot: {row.treatment for row in rows} - {None} for plot, rows in history.plots.items()}
    if changing := [plot for plot, own in names.items() if len(own) > 1]:
        text = f"{history.name}: the treatment changes on {listing(changing)}. Each goes by its last one."
        yield Kind.ASSUMPTION.note(text, "changing_treatment")
    named = {plot: history.treatment(plot) or plot for plot in history.plots}
    if lacking := [
        name
        for plot, name in named.items()
        if _MANURED.search(name) and not any(map(has_manure, history.plots[plot]))
    ]:
        text = (
            f"{history.name} gives no manure for {listing(dict.fromkeys(lacking))}. If there was some, add "
            "it, or say which column holds it."
        )
        yield Kind.MISSING.warning(text, "no_manure")
