"""The columns of a table of measurements, and which of them give the carbon."""

from __future__ import annotations

import re
from dataclasses import replace

from ...inputs.century.fields import MEASURABLE_FIELDS
from ...inputs.notices import Kind
from ...inputs.problems import listing
from ..tables import Column, Layout, Question, Schema
from ..tables.cells import squash
from ..tables.columns import BULK_DENSITY, CARBON_SPELLINGS, CLAY, DATE, DAY, DEPTH, MONTH, STOCK, TOTAL, YEAR
from ..tables.plots import PLOT_COLUMNS, ask_about_unnamed
from ..tables.stacking import Stacker

CONCENTRATION = "organic_carbon_percent"
_PER_CENT = "(?:percent(?:age)?|pct|prct|perc)"
_SAYS_PER_CENT = re.compile("(?i)%|pct|prct|percent|(?<![a-z])per(?:c| cent)(?![a-z])")
_STONES = "stone|gravel|rock|coarse|skelet"
_ORGANIC_MATTER = re.compile(r"(?<![a-z])(?:s?om|loi|humus)(?![a-z])|org(?:anic)? ?mat|ignition")
_BY_WEIGHT = re.compile(r"(?<![a-z])(?:w w|wt|m m|kg|mass)(?![a-z])|weight|gravimetric")
_ERROR = "(?:error|err|sd|se|sem|stdev|std|(?:standard|std)(?:error|deviation|dev|err)|uncertainty)"
_DELTA = "(?:delta|d)(?:14c|c14)"
PERCENT_MODERN = Column(
    "percent_modern", "Percent modern", ["(?:percent)?modern(?:carbon)?|pmc|pm"], "percent"
)
DELTA = Column("delta14c_permil", "Δ14C", [_DELTA], "permil")

MEASUREMENTS = Schema(
    "measurements",
    [
        YEAR,
        MONTH,
        DAY,
        DATE,
        TOTAL,
        Column("total_error_t_ha", "Error of carbon", [f"(?:{STOCK})?{_ERROR}|errorofcarbon"], "carbon"),
        DELTA,
        Column("delta14c_error_permil", "Error of Δ14C", [f"{_DELTA}{_ERROR}|errorof{_DELTA}"], "permil"),
        PERCENT_MODERN,
        Column(
            CONCENTRATION,
            "Carbon as % or g/kg",
            [
                rf"{_PER_CENT}?(?:{each})(?:conc(?:entration)?|content)?"
                for each in (rf"{CARBON_SPELLINGS[0]}|oc(?:\d+cm)?", CARBON_SPELLINGS[1])
            ],
            "percent",
        ),
        Column(
            "organic_carbon_error_percent",
            "Error of carbon, as % or g/kg",
            [f"(?:{STOCK})?{_ERROR}"],
            "percent",
        ),
        BULK_DENSITY,
        Column(
            "stones_percent", "Stones", [f"(?:{_STONES})s?(?:fragments?)?(?:content|volume|vol)?"], "percent"
        ),
        Column(
            "depth_cm",
            "Layer, as 0-10",
            [*DEPTH.spellings, "(?:soil)?(?:depth|layer)(?:range|interval|increment|class)?"],
            "length",
        ),
        Column(
            "top_cm",
            "Top of the layer",
            ["(?:layer|depth)?top(?:depth)?|depth(?:from|upper|min)|(?:upper|min|from)depth"],
            "length",
        ),
        Column(
            "bottom_cm",
            "Bottom of the layer",
            ["(?:layer|depth)?bot(?:tom)?(?:depth)?|depth(?:to|lower|max)|(?:lower|max|to)depth"],
            "length",
        ),
        Column("cumulative_cm", "Depth that the stock is summed to", ["cumulativedepth"], "length"),
        *(Column(name, each.heading, [squash(name)], "number") for name, each in MEASURABLE_FIELDS.items()),
        Column("note", "Note", ["notes?|comments?|remarks?"], "text"),
        Column("plot", "Plot or treatment", ["treatment|treat|trt", "plot|site|field|scenario"], "text"),
    ],
    facts=[DEPTH, BULK_DENSITY],
    weighty="depth|layer|horizon|season|month",
)
#: The same for many plots, each with its treatment, replicates and soil.
SAMPLES = replace(
    MEASUREMENTS,
    title="soil samples",
    columns=[
        *(
            each
            for each in MEASUREMENTS.columns
            if each.name != "plot" and each.name not in MEASURABLE_FIELDS
        ),
        *PLOT_COLUMNS,
        replace(CLAY, spellings=[*CLAY.spellings, r"clay(?:0002mm|2[uμ]m)"]),
    ],
)
STACKER = Stacker(SAMPLES, ("total_t_ha", CONCENTRATION))


def settle_columns(layout: Layout) -> None:
    """Keep a column of stocks or else the columns that give one. Ask where a header does not say."""
    layout.require("year", "date")
    ask_about_unnamed(layout, "total_t_ha", CONCENTRATION)
    hint = f" For carbon as % or g/kg, the name is {CONCENTRATION}."
    if not any(name in layout for name in MEASURABLE_FIELDS):
        layout.require("total_t_ha", CONCENTRATION, "delta14c_permil", "percent_modern", hint=hint)
    name = layout.grid.path.name
    if "total_t_ha" in layout:
        header = layout.header("total_t_ha")
        is_plain = layout.stated_unit("total_t_ha") or "stock" in squash(header) or layout.is_chosen(header)
        has_density = BULK_DENSITY.name in layout or layout.options.bulk_density_g_cm3
        is_suspect = layout.schema is SAMPLES or has_density or layout.unit_in_title("total_t_ha", "percent")
        says_percent = _SAYS_PER_CENT.search(header) and not layout.stated_unit("total_t_ha")
        if (says_percent or (is_suspect and not is_plain)) and CONCENTRATION not in layout:
            raise stock_or_concentration(layout)
    carbon = CONCENTRATION if CONCENTRATION in layout and "total_t_ha" not in layout else "total_t_ha"
    _check_error_column(layout, carbon)
    if carbon != CONCENTRATION:
        of_soil = () if layout.schema is SAMPLES else (BULK_DENSITY.name, "stones_percent")
        for unused in (CONCENTRATION, "organic_carbon_error_percent", *of_soil):
            layout.positions.pop(unused, None)
            layout.rivals.pop(unused, None)
    elif not layout.stated_unit(carbon) and not re.match(_PER_CENT, squash(layout.header(carbon))):
        text = f'{name} gives no unit for "{layout.header(carbon)}". Say whether it is % or g/kg.'
        raise Question(text, "units", {"%": "%", "g/kg": "g/kg"}, about=carbon)
    if carbon in layout:
        _warn_of_corrections(layout, carbon)
        _warn_of_other_measures(layout, carbon)


def stock_or_concentration(layout: Layout) -> Question:
    header = layout.header("total_t_ha")
    text = (
        f'"{header}" has no unit. It could be a stock (total_t_ha), or carbon as % or g/kg ({CONCENTRATION}).'
    )
    return layout.meaning_question(text, header, "total_t_ha", CONCENTRATION)


def _check_error_column(layout: Layout, carbon: str) -> None:
    """A bare "SE" is the error of whatever stands before it, a count apart."""
    if "total_error_t_ha" not in layout:
        return
    header, place = layout.header("total_error_t_ha"), layout.positions["total_error_t_ha"]
    if not re.fullmatch(_ERROR, squash(header)) or header in layout.options.columns:
        return
    counts = [index for index, each in enumerate(layout.headers) if squash(each) in ("n", "count", "reps")]
    times = [
        index for name, index in layout.positions.items() if layout.schema[name].kind in ("time", "text")
    ]
    before = max(set(range(place)) - {*counts, *times}, default=layout.positions.get(carbon))
    if before != layout.positions.get(carbon) or carbon not in layout:
        raise Question(
            f'{layout.grid.path.name}: "{header}" could be the error of carbon (total_error_t_ha), of Δ14C '
            "(delta14c_error_permil), or of something else.",
            "columns",
        )


def _warn_of_corrections(layout: Layout, carbon: str) -> None:
    """Warn of unused columns that show the carbon in use to be too much: carbonates, or stones."""
    patterns = [_STONES] if carbon == CONCENTRATION else []
    if not re.search("org|soc|toc|^oc", squash(layout.header(carbon))):
        patterns.append("org(?:anic)?c|carbonate|caco3")
    unused = [layout.headers[index] for index in layout.unused()]
    if found := [header for header in unused if any(re.search(each, squash(header)) for each in patterns)]:
        text = (
            f'{layout.grid.path.name}: "{layout.header(carbon)}" is used as it is, without {listing(found)}. '
            "The model needs the stock of organic carbon in the fine earth."
        )
        layout.assumed.append(Kind.MISSING.warning(text))


def _words_of(layout: Layout, name: str) -> str:
    return re.sub(r"[\W_]+", " ", f"{layout.header(name)} {layout.written_units[name]}").lower()


def _warn_of_other_measures(layout: Layout, carbon: str) -> None:
    """Warn of headers that name another measure than the one that their column is used as."""
    name, words = layout.grid.path.name, _words_of(layout, carbon)
    if _ORGANIC_MATTER.search(words) and not re.search(r"carbon|\b[st]?o?c\b", words):
        text = (
            f'{name}: "{layout.header(carbon)}" is used as carbon, but looks like organic matter, which is '
            "about 1.72 times as much. If it is, divide it by that, or by your laboratory's own factor."
        )
        layout.assumed.append(Kind.MISMATCH.warning(text, "organic_matter"))
    has_stones = carbon == CONCENTRATION and "stones_percent" in layout
    if has_stones and _BY_WEIGHT.search(_words_of(layout, "stones_percent")):
        text = (
            f'{name}: "{layout.header("stones_percent")}" is by weight. That is right only with the bulk '
            "density of the whole soil, stones included. With that of the fine earth, give stones by volume."
        )
        layout.assumed.append(Kind.MISMATCH.warning(text, "stones_by_weight"))
