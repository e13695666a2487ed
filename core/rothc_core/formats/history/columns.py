"""The columns of a field history, and what their headers say of the weights in them."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ...inputs.glossary import FIELDS
from ...inputs.notices import Kind
from ..management import FYM, MANAGEMENT, PLANT
from ..tables import Column, Grid, Layout, ReadOptions, Schema
from ..tables import cells as parse
from ..tables.columns import DATE, MONTH, YEAR, match_header
from ..tables.plots import PLOT_COLUMNS, ask_about_unnamed, layout_of_plots
from ..tables.stacking import Stacker

_AS_WEIGHED = r"(?:at)?(?:\d{2,3}(?:percent)?)?(?:d[mw]|f[mw]|(?:dry|fresh)(?:matter|weight)?|moisture)?"
_MANURE = "(?:organic)?(?:amendment|(?:farmyard)?manure|fym|eom|slurry|compost|digestate)s?"
_ORGANIC = "manur|fym|slurry|compost|biochar|digestate|sludge|dung|cake|mulch|fumier|lisier|gulle|stallmist"
_WHEN = "(?:month|date|in|time)?"


def _column(name: str, kind: str, *spellings: str) -> Column:
    return Column(name, FIELDS[name].label, spellings, kind)


HISTORY = Schema(
    "field history",
    [
        replace(
            YEAR,
            spellings=[
                *YEAR.spellings,
                "(?:first|start|from)year|yearfrom|from|(?:crop)?(?:season|year)|period",
            ],
        ),
        _column("last_year", "time", "(?:last|end|to)year|yearto|to|until"),
        MONTH,
        DATE,
        *PLOT_COLUMNS,
        _column(
            "crop",
            "text",
            "(?:main|cash)?crops?(?:name|species)?|species|culture|kultur|frucht|cultivo",
            "croptype",
        ),
        _column(
            "yield_t_ha",
            "weight",
            f"{_AS_WEIGHED}(?:(?:grain|crop|seed|tuber|mean)?yields?|ertrag|rendement|rendimiento){_AS_WEIGHED}",
            f"(?:grain|tubers?){_AS_WEIGHED}",
        ),
        _column(
            "dry_matter_percent",
            "percent",
            "(?:yield|grain)?(?:drymatter|dm)(?:content)?|percent(?:dm|drymatter)",
        ),
        # Only the user can say so: it may be the soil's, or the yield may be at a standard moisture already.
        _column("moisture_percent", "percent"),
        _column(
            "straw",
            "text",
            "(?:straw|(?:crop)?residues?)(?:fate|management|handling|use|removed|removal|returned|retained)|straw",
        ),
        _column(
            "straw_added_t_ha",
            "weight",
            f"(?:straw(?:added|rate|applied|incorporated|input)|addedstraw){_AS_WEIGHED}",
        ),
        _column(
            "sown",
            "text",
            f"{_WHEN}(?:sown?|sowing|seeding|planted|planting|drilled|transplant(?:ed|ing)){_WHEN}",
        ),
        _column("harvested", "text", f"{_WHEN}harvest(?:ed|ing)?{_WHEN}"),
        _column("cover_crop", "text", "(?:cover|catch)crops?(?:days)?|greenmanure"),
        _column("amendment", "text", f"{_MANURE}(?:type|kind|name)1?|amendment"),
        Column(
            "amendment_fresh_t_ha",
            "Manure, as fresh weight",
            [f"{_MANURE}(?:fresh(?:weight|matter)?|f[mw])|fresh(?:weight|{_MANURE})"],
            "weight",
        ),
        Column("amendment_dry_t_ha", "Manure, as dry matter", [f"{_MANURE}dry(?:weight)?"], "weight"),
        _column("amendment_month", "text", f"{_MANURE}(?:month|date|spreadin)|(?:month|date)of{_MANURE}"),
        replace(PLANT, label="Plant input, as carbon", spellings=PLANT.spellings[:1]),
        replace(
            FYM,
            label="Manure, as carbon",
            spellings=[
                *FYM.spellings,
                f"{_MANURE}(?:c|carbon|rate|applied|amount|dose)1?|slurry|compost|c{_MANURE}",
            ],
        ),
        _column("tillage", "text", "tillage(?:system|type|method)?"),
        _column(
            "nitrogen_kg_ha",
            "number",
            "(?:n|nitrogen|fertili[sz]ern)(?:rate|applied|fertili[sz]er)?(?:kgn?ha1?)?",
        ),
        _column("nitrogen_month", "text", "nitrogen(?:month|spreadin)"),
        _column("grazing", "text", "grazing|grazed"),
        *(
            replace(each, label="Tilled in that month") if each.name == "tilled" else each
            for each in MANAGEMENT.columns
            if each.kind != "time" and each not in (PLANT, FYM)
        ),
        Column("note", "Note", ["notes?|comments?|remarks?"], "text"),
    ],
    weighty=f"{_ORGANIC}|straw|residue|^eom|dose|amend|cover|catch|irrig|till|flood|yield|fallow|moist",
    weighty_cells=_ORGANIC,
)
_STACKER = Stacker(HISTORY, ("yield_t_ha", "plant_t_ha", "crop"))
#: Without a unit of weight, such a header may as well be the manure's % of dry matter.
_MANURE_DM = replace(HISTORY["amendment_dry_t_ha"], spellings=[f"{_MANURE}(?:d[mw]|drymatter)"])
_DRY = re.compile(r"(?<![a-z])(?<!air )(?:d[mw]|dry)(?![a-z])|dry ?(?:matter|weight)")
_FRESH = re.compile(r"(?<![a-z])(?:f[mw](?![a-z])|fresh)")
#: The exponent of "ha-1", even run together with a percentage; but not the 1 of "ha 15 % moisture".
_PER_HECTARE = re.compile(r"ha ?-?1(?![0-9]|\.[0-9])|ha-?1(?=[1-9][0-9])")
_PER_CENT = r"(?<![0-9])([0-9]{1,3}(?:\.[0-9])?) ?(?:%|percent|pct)? ?"


def history_layout(grids: list[Grid], options: ReadOptions) -> Layout:
    grids = [_STACKER.by_months(_STACKER.by_years(grid)) for grid in grids]
    layout = layout_of_plots(grids, HISTORY, options, _STACKER)
    _go_by_words(layout)
    _go_by_weighing(layout)
    _find_dry_manure(layout)
    return layout


def _is_wordy(layout: Layout, name: str) -> bool:
    cells = [cell for cell in layout.cells_under(layout.positions[name]) if not parse.is_missing(cell)]
    return bool(cells) and not any(map(parse.is_number, cells))


def _holds_flags(layout: Layout, name: str) -> bool:
    return all(parse.is_flag(cell) or not cell for cell in layout.cells_under(layout.positions[name]))


def _rename(layout: Layout, old: str, new: str) -> None:
    if new not in layout and not layout.is_chosen(layout.header(old)):
        layout.positions[new], layout.written_units[new] = layout.positions.pop(old), ""
        layout.rivals.pop(old, None)


def _go_by_words(layout: Layout) -> None:
    """Some headers name one thing over words and another over numbers."""
    for amount, words in (("plant_t_ha", "straw"), ("fym_t_ha", "amendment"), ("straw_added_t_ha", "straw")):
        is_plain = amount in layout and not layout.written_units[amount] and layout.header(amount) != amount
        if (
            is_plain
            and _is_wordy(layout, amount)
            and (amount != "plant_t_ha" or "resid" in layout.header(amount).lower())
        ):
            _rename(layout, amount, words)
    if "tillage" in layout and "covered" in layout and _holds_flags(layout, "tillage"):
        _rename(layout, "tillage", "tilled")


def _go_by_weighing(layout: Layout) -> None:
    """A column of manure is a weight if its header says that it is fresh, or dry."""
    for name in ("amendment", "fym_t_ha"):
        if not _has_amounts(layout, name) or _names_carbon(layout, name):
            continue
        unit = layout.written_units[name]
        if _dry_matter_percent(layout, name) == 100:
            weight = "amendment_dry_t_ha"
        elif _FRESH.search(_words_of(layout, name)):
            weight = "amendment_fresh_t_ha"
        else:
            continue
        if weight not in layout:
            _rename(layout, name, weight)
            layout.written_units[weight] = unit


def _find_dry_manure(layout: Layout) -> None:
    """Take a header such as "FYM DM (t/ha)", unless another column gives amounts of manure."""
    amounts = ("amendment_fresh_t_ha", "amendment_dry_t_ha", "fym_t_ha")
    if any(name in layout for name in amounts) or _has_amounts(layout, "amendment"):
        return
    found = []
    for at in layout.unused():
        match = match_header(layout.headers[at], [_MANURE_DM])
        if match and match.unit and not match.has_strange_unit and not layout.is_chosen(layout.headers[at]):
            found.append((at, match.unit))
    if len(found) == 1:
        layout.positions[_MANURE_DM.name], layout.written_units[_MANURE_DM.name] = found[0]


def _has_amounts(layout: Layout, name: str) -> bool:
    if name not in layout or layout.is_chosen(layout.header(name)):
        return False
    return any(
        parse.is_number(cell) and not parse.is_flag(cell)
        for cell in layout.cells_under(layout.positions[name])
    )


def settle_columns(layout: Layout) -> None:
    """Ask about each header that could be taken in two ways."""
    layout.require("year", "date")
    ask_about_unnamed(layout, "yield_t_ha", "plant_t_ha", "crop")
    layout.require("yield_t_ha", "plant_t_ha", "crop", hint=" For carbon input, the name is plant_t_ha.")
    for name in ("month", "date"):
        if name in layout and "covered" not in layout:
            if "yield_t_ha" not in layout and "crop" not in layout:
                layout.require("covered")
            text = (
                "a history by month needs a column for soil cover. Without one, what is "
                f'"{layout.header(name)}"?'
            )
            raise layout.meaning_question(
                text, layout.header(name), "harvested", "sown", "amendment_month", ""
            )
    if _has_amounts(layout, "straw"):
        text = (
            f'"{layout.header("straw")}" has amounts. Is that straw which is added? If it is the '
            "crop's own yield of straw, it is not used."
        )
        raise layout.meaning_question(text, layout.header("straw"), "straw_added_t_ha", "")
    for name in ("amendment", "fym_t_ha"):
        if name in layout and _has_amounts(layout, name) and not _says_carbon(layout, name):
            text = (
                f'"{layout.header(name)}" could be fresh weight or carbon, or dry matter. 35 t of fresh '
                "manure holds about 3 t C."
            )
            raise layout.meaning_question(
                text, layout.header(name), "amendment_fresh_t_ha", "amendment_dry_t_ha", "fym_t_ha"
            )
    if "amendment_fresh_t_ha" in layout and _dry_matter_percent(layout, "amendment_fresh_t_ha") == 100:
        text = (
            f'{layout.grid.path.name}: "{layout.header("amendment_fresh_t_ha")}" is taken as fresh weight, '
            "though its header says that it is dry. If it is, say that it is manure as dry matter."
        )
        layout.assumed.append(Kind.MISMATCH.warning(text, "dry_as_fresh"))


def _names_carbon(layout: Layout, name: str) -> bool:
    words = f"{layout.header(name)} {layout.written_units[name]}"
    return bool(re.search(r"(?i)carbon|(?<![a-z])(?:t|mg|kg|g)?o?c(?![a-z])|(?-i:[a-z]C\b)|oa_?inp", words))


def _says_carbon(layout: Layout, name: str) -> bool:
    """By its own header, or by standing beside plant carbon with no yields."""
    is_by_carbon = "plant_t_ha" in layout and "yield_t_ha" not in layout
    return name == "fym_t_ha" and (_names_carbon(layout, name) or is_by_carbon or layout.header(name) == name)


def _words_of(layout: Layout, name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", f"{layout.header(name)} {layout.written_units[name]}")
    return _PER_HECTARE.sub("ha", spaced.lower())


def _dry_matter_percent(layout: Layout, name: str) -> float | None:
    words = _words_of(layout, name)
    if found := re.search(f"{_PER_CENT}(?:moisture|mc|water)", words):
        return 100 - float(found[1])
    if found := re.search(f"{_PER_CENT}(?:d[mw]|dry)", words):
        return float(found[1])
    return 100.0 if _DRY.search(words) and "fresh" not in words else None


def said_by_headers(layout: Layout) -> dict[str, Any]:
    """The assumptions that the headers settle."""
    said = {}
    if "yield_t_ha" in layout and (dry := _dry_matter_percent(layout, "yield_t_ha")):
        said["dry_matter_percent"] = dry
        if "dry_matter_percent" in layout and not layout.is_chosen(layout.header("dry_matter_percent")):
            text = (
                f'{layout.grid.path.name}: "{layout.header("yield_t_ha")}" gives its own dry matter, '
                f"{dry:g} %."
            )
            layout.assumed.append(Kind.READING.note(text))
            del layout.positions["dry_matter_percent"]
        if "moisture_percent" in layout:
            text = (
                f'{layout.grid.path.name}: "{layout.header("moisture_percent")}" is not used, since '
                f'"{layout.header("yield_t_ha")}" is at {dry:g} % dry matter already. If the yields are as '
                "harvested, correct that header."
            )
            layout.assumed.append(Kind.MISMATCH.warning(text))
            del layout.positions["moisture_percent"]
    if "straw_added_t_ha" in layout:
        is_ours = layout.header("straw_added_t_ha") == "straw_added_t_ha"
        if dry := _dry_matter_percent(layout, "straw_added_t_ha") or (is_ours and 100.0):
            said["straw_dry_matter_percent"] = dry
    return said
