"""Which rows under a header are data, as against titles, totals, footers and further tables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from ...inputs.notices import Kind, Notice
from ...inputs.problems import listing
from . import cells as parse
from .columns import match_header
from .grid import Grid, Row, Run, TextRows
from .layout import Layout, is_value

_SUM = "(?:sub|grand )?totals?|sums?|means?|averages?|avg|summe|mittel|moyenne|gesamt|totaal|media|promedio"
#: In place of a date: "Annual", "Year (total or mean)", "1991-2020 mean".
SUMMARY = re.compile(rf".*\b(?:{_SUM})\b.*|(?:annual|yearly|ann|year|jahr|ann[ée]e|anual)\b\D*", re.I)
_WHOLE = r"of|for|the|all|whole|overall|annual|weighted|farm|estate|area|ha|fields|sites|plots|\(.*\)"
#: In place of a name: "Total", "Average of fields", or a spreadsheet's subtotal, "North Total".
_TOTAL = re.compile(
    rf"(?:(?:{_WHOLE}) )*(?:{_SUM}|median|minimum|maximum|stdev)(?: ?(?:{_WHOLE}))*\W*"
    "|.+ (?:sub)?total|all (?:fields|sites|plots)",
    re.I,
)
_LIKE_A_TOTAL = re.compile(rf"\b(?:{_SUM})\b|^(?:min|max|sd)$", re.I)
#: Found, in lower case, in any name that `_TOTAL` fits.
_WORD_OF_A_TOTAL = re.compile(rf"{_SUM}|median|minimum|maximum|stdev|all ")
_NAMED_LINES = 5
ROWS_AT_A_TIME = 500


def _words(row: Row) -> str:
    return " ".join(filter(None, row.cells))[:30]


class DataRows:
    """The data rows of a layout. Once they have been gone through, `notices` says what was left out."""

    def __init__(self, layout: Layout) -> None:
        self._layout, schema = layout, layout.schema
        self._keys = [index for name, index in layout.positions.items() if schema[name].kind == "time"]
        if not schema.is_series:  # a sample's layer is part of its key
            self._keys += [index for name, index in layout.positions.items() if schema[name].kind == "length"]
        self._wanted = [index for name, index in layout.positions.items() if schema[name].kind != "text"]
        varying = (index for index in range(len(layout.headers)) if len(set(layout.cells_under(index))) > 1)
        self._naming = [index for index in varying if index != layout.positions.get("note")]
        self._name_at = layout.positions.get(schema.columns[0].name, 0)
        self._heading = layout.grid.head[len(layout.preamble) : layout.skip]
        self._above = [row.cells for row in layout.grid.head[: layout.skip]]
        #: The rows that were left out, by whether that casts doubt: how many, and the first few.
        self._counts, self._left_out = {True: 0, False: 0}, {True: list[Row](), False: list[Row]()}
        self._doubtful_sites: list[Row] = []
        #: A further table: the rows that go above it, and the line at which it goes on.
        self._below: tuple[list[Row], int] | None = None

    def rows(self, longest_run: int) -> Iterator[Row | Run]:
        """A long list of sites comes mostly in runs, which are many times quicker to read."""
        layout, source = self._layout, self._layout.grid.rows
        if not layout.schema.has_names:
            return self._dated(islice(source(), layout.skip, None))
        if isinstance(source, TextRows):
            return self._named(
                source.in_runs(layout.header_line, len(layout.headers), longest_run, self._are_sites)
            )
        return self._named(islice(source(), layout.skip, None))

    def _leave(self, rows: list[Row], *, doubtful: bool) -> None:
        self._counts[doubtful] += len(rows)
        self._left_out[doubtful] += rows[: _NAMED_LINES - len(self._left_out[doubtful])]

    def _is_another_header(self, row: Row) -> bool:
        headers = self._layout.headers
        if any(row.cells[index : index + 1] == [headers[index]] for index in self._keys) and any(
            row.cells[1:]
        ):
            return True
        matches = sum(bool(match_header(cell, self._layout.schema.columns)) for cell in row.cells)
        return matches > (2 if self._layout.grid.spaced else 1)

    def _are_sites(self, columns: list[list[str]]) -> bool:
        """Whether `_named` would take each of these rows for a site, with no doubt."""
        names, at = columns[self._name_at], self._name_at
        has_values = len(columns) == 1 or all(map(any, zip(*columns[1:], strict=True)))
        headings = {cells[at] for cells in self._above if at < len(cells)}
        may_have_total = _WORD_OF_A_TOTAL.search("\n".join(names).lower()) and any(
            map(_TOTAL.fullmatch, names)
        )
        return all(names) and has_values and headings.isdisjoint(names) and not may_have_total

    def _named(self, rows: Iterator[Row | Run]) -> Iterator[Row | Run]:
        """In a list of sites, any name will do. Only a bare total, a remark or a title is left out."""
        layout, at, lone, last = self._layout, self._name_at, None, None
        for row in rows:
            if isinstance(row, Run):
                yield row
                continue
            if row.cells in self._above:
                self._leave([lone] if lone else [], doubtful=True)  # the title of a further block
                lone = None
                continue
            if lone:
                yield self._doubted(lone)
                lone = None
            name = row.cells[at] if at < len(row.cells) else ""
            is_lone = len(layout.headers) > 1 and not any(row.cells[1:])
            if is_lone and (row.cells[0].startswith(("#", "*")) or ": " in row.cells[0]):
                self._leave([row], doubtful=False)
            elif _TOTAL.fullmatch(name or row.cells[0]):
                self._leave([row], doubtful=True)
            elif is_lone:
                lone = row
            else:
                yield row
                last = row
        if lone and len(lone.cells[0].split()) > 3:
            self._leave([lone], doubtful=True)
        elif lone:
            yield self._doubted(lone)
        if last and _LIKE_A_TOTAL.search("".join(last.cells[at : at + 1])):
            self._doubted(last)

    def _doubted(self, row: Row) -> Row:
        """Note a row that runs as a site though it may be a heading or a total."""
        if len(self._doubtful_sites) <= _NAMED_LINES:
            self._doubtful_sites.append(row)
        return row

    def _labels(self, row: Row) -> list[str]:
        """The cells that name a row, such as its plot or replicate."""
        return [cell for index in self._naming for cell in row.cells[index : index + 1] if cell[:1].isalpha()]

    def _is_data(self, cells: list[str], keys: list[str]) -> bool:
        filled = [cells[index] for index in self._wanted if index < len(cells) and cells[index]]
        if (
            len(filled) == 1
            and sum(map(bool, cells)) == 1
            and re.search(r"\s[^\W\d]{2,}(?![^\W\d]* \d{4}$)", filled[0])
        ):
            return False  # a title or a footnote, though it may begin with a number
        return any(map(is_value, keys)) or (bool(filled) and 2 * sum(map(is_value, filled)) >= len(filled))

    def _plot_of(self, row: Row) -> str:
        """The plot and treatment that a row names, if it holds more than a name and a remark."""
        places = (self._layout.positions.get(name) for name in ("plot", "treatment"))
        names = [row.cells[at] for at in places if at is not None and at < len(row.cells)]
        return "".join(names) if sum(map(bool, row.cells)) > 2 else ""

    def _dated(self, rows: Iterator[Row]) -> Iterator[Row]:
        between: list[Row] = []  # what has stood since the last data row
        undated: list[Row] = []  # a total if it comes last and alone, and otherwise faulty data
        seen, last = set[int](), None
        plots, last_line = set[str](), 0
        for row in rows:
            keys = [row.cells[index] if index < len(row.cells) else "" for index in self._keys]
            # Under a year that is written only once, a plot's row need hold no number at all.
            carries_on = row.line == last_line + 1 and self._plot_of(row) in plots
            if row.cells in self._above or not (carries_on or self._is_data(row.cells, keys)):
                if row.cells not in self._above and last is not None and self._is_another_header(row):
                    self._below = (between, row.line)
                    between = []
                    break
                between.append(row)
                continue
            label = next(filter(None, keys), "") or row.cells[0]
            if SUMMARY.fullmatch(label) or any(
                SUMMARY.fullmatch(key) for key in keys[1:] if not key.isdigit()
            ):
                self._leave([row], doubtful=False)
                continue
            if any(
                map(_TOTAL.fullmatch, row.cells[:1] if self._layout.schema.is_series else self._labels(row))
            ):
                self._leave([row], doubtful=True)
                continue
            if self._plot_of(row):
                plots.add(self._plot_of(row))
                last_line = row.line
            if keys and not any(keys):
                if carries_on:
                    yield from (*undated, row)
                    undated.clear()
                    continue
                is_heading = last is None and not any(map(parse.is_number, row.cells))
                (between if is_heading else undated).append(row)
                continue
            when = hash(tuple(keys))
            if between:
                titles = [each for each in between if each.cells not in self._above]
                starts_over = all(keys) and when in seen and (when != last or not keys)
                is_headed = bool(titles) and len(titles) < len(between) and not self._layout.schema.is_series
                if last is not None and (starts_over or is_headed):
                    self._below = ([*titles, *self._heading], row.line)
                    between = []
                    break
                self._leave(titles, doubtful=last is not None)
                between = []
            seen.add(last := when)
            yield from undated
            undated.clear()
            yield row
        self._leave([row for row in between if row.cells not in self._above], doubtful=False)
        if len(undated) > 1:
            yield from undated
        else:
            self._leave(undated, doubtful=True)

    def next_table(self) -> Grid | None:
        """The rest of the grid, from the title of the table after this one."""
        for _ in self.rows(ROWS_AT_A_TIME):
            pass
        if self._below is None:
            return None
        grid, (above, line) = self._layout.grid, self._below
        return replace(grid, rows=lambda: chain(above, (row for row in grid.rows() if row.line >= line)))

    def notices(self) -> Iterator[Notice]:
        grid, name = self._layout.grid, self._layout.grid.path.name
        if self._below:
            (above, line), number = self._below, self._layout.options.table or 1
            titles = [row for row in above if row.cells not in self._above]
            title = f' ("{_words(titles[-1])}")' if titles else ""
            yield Kind.MISSING.warning(
                f"{grid.place(titles[-1].line if titles else line)}: a "
                f"{'second' if number == 1 else 'further'} table starts here{title}; it is not used. To "
                f"read it instead, choose table {number + 1}.",
                "second_table",
                name,
            )
        if self._doubtful_sites:
            lines = ", ".join(f'{row.line} ("{_words(row)}")' for row in self._doubtful_sites[:_NAMED_LINES])
            lines += " and more" if len(self._doubtful_sites) > _NAMED_LINES else ""
            yield Kind.ASSUMPTION.warning(
                f"{name}: counted as a site, though it may be a heading or a total: line {lines}."
            )
        for doubtful, rows in self._left_out.items():
            if rows:
                more = self._counts[doubtful] - len(rows)
                lines = listing(f'{row.line} ("{_words(row)}")' for row in rows) + (
                    f" and {more:,} more" if more else ""
                )
                if doubtful:
                    text = (
                        f"{name}: taken for a title or a total, so left out: line {lines}. Check that no "
                        "data is lost, and that the rest belongs together."
                    )
                    yield Kind.MISSING.warning(text, "left_out", name)
                else:
                    yield Kind.READING.note(f"{name}: not data, so left out: line {lines}.", "left_out", name)
