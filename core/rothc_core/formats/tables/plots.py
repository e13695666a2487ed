"""Tables of several plots: the columns that name them, and plots that run across the columns."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...inputs.measurements import Names
from ...inputs.notices import Kind
from ...inputs.problems import listing
from ...inputs.questions import Question
from . import cells as parse
from .columns import Column, Schema
from .finding import find_layout
from .grid import Grid, Row
from .layout import Layout
from .options import ReadOptions
from .rows import ROWS_AT_A_TIME, SUMMARY, DataRows
from .stacking import UNNAMED, Part, Stacker, Wide
from .table import Table

_ID = "(?:id|no|nr|num|number|name|code|label)?"
PLOT_COLUMNS = (
    Column(
        "plot",
        "Plot",
        [f"(?:plot|parcel(?:le|a)?|parzelle){_ID}", f"(?:field|paddock){_ID}", "sampleid"],
        "text",
    ),
    Column("subplot", "Subplot", [f"(?:sub|split)plot{_ID}"], "text"),
    Column("subsubplot", "Subplot, second level", [f"(?:subsub|splitsplit)plot{_ID}"], "text"),
    Column(
        "treatment", "Treatment", [f"(?:treatment|treat|trt|variante?|traitement|tratamiento){_ID}"], "text"
    ),
    Column("factor", "Treatment, second factor", ["(?!)"], "text"),
    Column(
        "replicate", "Replicate or block", [f"(?:rep(?:licate|lication|etition)?|block|bloc){_ID}"], "text"
    ),
)
_A_PLOT = re.compile(r"(?i)(.*?)[ _]*\b(?:plot|field|treatment)[ _]*([^\s_].*)")
_MOST_CHOICES = 8


def layout_of_plots(grids: list[Grid], schema: Schema, options: ReadOptions, stacker: Stacker) -> Layout:
    """The layout of the sheet that holds the values, with any plots across its columns stacked."""
    if len(grids) > 1:
        plain = replace(options, table=None)
        holding = [
            each for each in grids if any(map(stacker.is_value, find_layout([each], schema, plain).headers))
        ]
        if len(holding) == 1:
            holding[0].notices.append(
                Kind.READING.note(f'{grids[0].path.name}: the sheet "{holding[0].sheet}" is read.')
            )
        grids = holding or grids
    layout = find_layout(grids, schema, options)
    if options.across == "no" or "plot" in layout or not ("year" in layout or "date" in layout):
        return layout
    parts = _plot_parts(layout, stacker)
    if len(parts) < 2:
        return layout
    data = DataRows(layout)
    rows = [row for row in data.rows(ROWS_AT_A_TIME) if isinstance(row, Row)]
    width = _first_table_width(layout)
    header = Row(layout.header_line, layout.headers[:width], "")
    grid = replace(layout.grid, notices=[*layout.grid.notices, *data.notices()])
    units = next(iter(layout.grid.head[len(layout.preamble) + 1 : layout.skip]), None)
    stacked = stacker.stacked(Wide(grid, layout.preamble, header, lambda: rows, "Plot", parts, units))
    return find_layout([stacked], schema, replace(options, table=None))


def _first_table_width(layout: Layout) -> int:
    """A second column of years begins another table, beside this one."""
    again = [header for header in layout.rivals.get("year", []) if "#" in header]
    return layout.headers.index(again[0]) if again else len(layout.headers)


def _plot_parts(layout: Layout, stacker: Stacker) -> dict[int, Part]:
    """The columns that are plots: by their headers, or by the user's word."""
    headers = dict(enumerate(layout.headers[: _first_table_width(layout)]))
    named = {
        at: found for at, header in headers.items() if (found := _A_PLOT.fullmatch(header.replace("_", " ")))
    }
    if len(named) > 1:
        return {at: Part(found[1], found[2]) for at, found in named.items()}
    used = {at: name for name, at in layout.positions.items()}
    # A treatment is often called FYM.
    free = [
        at
        for at in headers
        if at not in used or (used[at] == "fym_t_ha" and not layout.written_units["fym_t_ha"])
    ]
    numeric = [
        at
        for at in free
        if any(map(parse.is_number, layout.cells_under(at))) and not SUMMARY.fullmatch(headers[at])
    ]
    has_values = any(stacker.is_value(headers[at]) and at not in free for at in used if at in headers)
    if len(numeric) < 2 or (layout.options.across is None and (has_values or layout.options.columns)):
        return {}
    if layout.options.across is None:
        raise Question(
            f"{layout.grid.path.name} has numbers under {listing(headers[at] for at in numeric)}, which are "
            "not known as columns. Is each of them a plot?",
            "across",
        )
    return {at: _stem_and_plot(headers[at], stacker) for at in numeric}


def _stem_and_plot(header: str, stacker: Stacker) -> Part:
    """Of "Yield Nil", the first word says what is in the column."""
    stem, _, plot = header.replace("_", " ").partition(" ")
    return Part(stem, plot) if plot and stacker.is_value(stem) else Part("", header)


def ask_about_unnamed(layout: Layout, *names: str) -> None:
    if UNNAMED in layout.headers and layout.headers.index(UNNAMED) not in layout.positions.values():
        raise layout.meaning_question(
            "its headers do not say what the values are. What are they?", UNNAMED, *names
        )


def fill_down(table: Table, *names: str) -> None:
    """A name or a year may stand beside the first of its rows alone, as in merged cells."""
    for name in filter(table.__contains__, names):
        cells, count = table.texts(name), 0
        is_written_out = any(above and above == cell for above, cell in pairwise(cells))
        for index in range(1, len(cells)):
            if not cells[index] and cells[index - 1]:
                cells[index], count = cells[index - 1], count + 1
        if count:
            text = (
                f'{table.layout.grid.path.name}: a blank under "{table.layout.header(name)}" repeats the '
                "row above."
            )
            table.notices.append(Kind.READING.warning(text) if is_written_out else Kind.READING.note(text))


def unify_names(table: Table) -> None:
    """Spell names alike that look alike. Those that differ in case may be meant to, and draw a warning."""
    for name in (each.name for each in PLOT_COLUMNS if each.name in table):
        cells, first, alike = table.texts(name), dict[str, str](), dict[str, list[str]]()
        spelt = {
            cell: first.setdefault(
                " ".join(unicodedata.normalize("NFKC", cell).split()).removesuffix(".0"), cell
            )
            for cell in dict.fromkeys(cells)
        }
        cells[:] = map(spelt.__getitem__, cells)
        for plain, cell in first.items():
            alike.setdefault(plain.casefold().replace(" ", "").rstrip("."), []).append(cell)
        if pairs := [" and ".join(f'"{cell}"' for cell in same) for same in alike.values() if len(same) > 1]:
            text = (
                f'{table.layout.grid.path.name}: under "{table.layout.header(name)}", {listing(pairs, 3)} '
                "are "
                "kept apart. If they are one, spell them alike."
            )
            table.notices.append(Kind.MISMATCH.warning(text))


def row_names(table: Table, times: Sequence[parse.Moment]) -> list[Names]:
    """Each row's plot, treatment and replicate. A bare number for a treatment takes its header's words.

    A plot's name has its subplots, and its treatment too if plots are numbered within each.
    """

    def column(name: str) -> list[str]:
        cells = list(map(parse.from_text, table.texts(name))) if name in table else [""] * len(table)
        is_treatment = name in ("treatment", "factor") and name in table
        if is_treatment and not parse.squash(header := table.layout.header(name)).startswith("tr"):
            return [f"{header.replace('_', ' ')} {cell}" if parse.is_number(cell) else cell for cell in cells]
        return (
            cells
            if name in ("plot", "treatment", "factor")
            else [cell if cell.strip("*-–.") else "" for cell in cells]
        )

    def joined(mark: str, *columns: list[str]) -> list[str]:
        return [mark.join(filter(None, cells)) for cells in zip(*columns, strict=True)]

    treatments, plots = joined(", ", column("treatment"), column("factor")), column("plot")
    parts, replicates = [column("subplot"), column("subsubplot")], column("replicate")
    if "plot" in table:
        plots = joined("/", plots, *parts)
    else:
        replicates = joined("/", replicates, *parts)
    seen = {
        (plot, when[:2], own)
        for plot, when, own in zip(plots, times, treatments, strict=True)
        if plot and own
    }
    if len({each[:2] for each in seen}) < len(seen):
        plots = [plot and name for plot, name in zip(plots, joined("/", treatments, plots), strict=True)]
    return list(map(Names, plots, treatments, replicates))


def is_serial(cells: Sequence[str]) -> bool:
    """Whether a column only numbers its rows."""
    return len(set(cells)) == len(cells) and all(re.search(r"\d", cell) for cell in cells)


def _is_a_label(cells: Sequence[str]) -> bool:
    return not is_serial(cells) and not any(re.fullmatch(r"-?\d*[.,]\d{2,}", cell) for cell in cells)


def telling_headers(table: Table, keys: Sequence[object]) -> list[str]:
    """The unused columns that tell rows apart which have the same key, unless the user has left them out."""
    layout = table.layout
    return [
        layout.headers[at]
        for at in layout.unused()
        if at in table.columns
        and not layout.is_chosen(layout.headers[at])
        and _is_a_label(cells := table.columns[at])
        and len(set(zip(keys, cells, strict=True))) > len(set(keys))
    ]


def plot_question(table: Table, headers: list[str]) -> Question:
    text = f'rows of the same date differ in "{headers[0]}". Does that name the plot?'
    return table.layout.meaning_question(text, headers[0], "plot", "treatment", "factor", "replicate", "")


def possible_treatments(layout: Layout) -> list[str]:
    """The headers of unused columns that sort the plots into a few groups."""
    if "plot" not in layout:
        return []
    plots, found = layout.cells_under(layout.positions["plot"]), []
    for at in layout.unused():
        cells = layout.cells_under(at)
        is_one_a_plot = len(set(zip(plots, cells, strict=True))) == len(set(plots))
        if is_one_a_plot and 1 < len(set(cells)) <= len(set(plots)) / 2:
            found.append(layout.headers[at])
    return found[:_MOST_CHOICES]
