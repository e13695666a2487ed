"""Lines of text to cells: finding the separator, and splitting by it."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from . import cells as parse

_TOKEN = re.compile(r'"[^"]*"|[^\s(]*[^\s(\d]\d? ?\([^)]*\)|\([^)]*\)|\S+')
_GAP = re.compile(r" *\t *| {2,}")
_OUR_HEADER = re.compile(r"(year|month|site)(,[a-z0-9_]+)+")
SPACES = " "


def find_separator(sample: list[str]) -> str:
    """The separator that yields the most numbers and leaves the fewest other separators in cells."""
    if sample and (declared := re.fullmatch(r"sep=(.)\s*", sample[0])):
        return declared[1]

    if any(_OUR_HEADER.fullmatch(line) for line in sample[:12]):
        return ","

    def score(separator: str) -> float:
        total = 0.0
        for line in sample[:20] + sample[20:][-60:]:
            cells = [cell for cell in split(line, separator, 0, True) if cell]
            numbers = sum(map(parse.is_number, cells))
            lumped = sum(
                not parse.is_number(c) and bool(re.search(r"[\t;|]|\d[, ]\s*-?\d", c)) for c in cells
            )
            if separator == SPACES:
                numbers -= sum(cell.endswith(",") for cell in cells) * 2
            elif len(cells) > 1 and not numbers:
                total += 0.6  # a header that it splits
            total += (numbers if len(cells) > 1 else 0) - lumped
        return total

    # A header with as many commas as each line under it settles the matter, whatever is in the cells.
    for index, line in enumerate(sample[:-1]):
        is_header = re.match(r"[^\W\d][^\t;|']*,[^\t;|']*$", line) and index < len(sample) / 2
        fits = (
            later.count(",") == line.count(",") and not re.search("[\t;|]", later)
            for later in sample[index + 1 :]
        )
        if is_header and all(fits):
            return ","
    present = [mark for mark in "\t;,|" if any(mark in line for line in sample)]
    best = max(present, key=score, default=SPACES)
    everywhere = sum(best in line for line in sample) > 0.6 * len(sample)
    # Names with a number in them ("Field 7") must not make a delimited file look spaced.
    return best if (everywhere and best != ",") or score(best) >= score(SPACES) else SPACES


def records(lines: Iterable[str], separator: str) -> Iterator[tuple[int, str]]:
    """Numbered lines, joined where a quoted cell holds line breaks. A stray quote joins nothing."""
    opens = re.compile(rf'(^|{re.escape(separator)})"([^"]|"")*$')
    closes = re.compile(rf'([^"]|"")*"({re.escape(separator)}|$)')
    source, ahead = enumerate(lines, 1), deque[tuple[int, str]]()
    while record := ahead.popleft() if ahead else next(source, None):
        if '"' not in record[1]:
            yield record
            continue
        line, text = record
        if text.count('"') % 2 and opens.search(text):
            ahead.extend(islice(source, 8 - len(ahead)))
            end = next((n for n, (_, later) in enumerate(ahead) if '"' in later), None)
            if end is not None and ahead[end][1].count('"') % 2 and closes.match(ahead[end][1]):
                text = " ".join([text, *(ahead.popleft()[1] for _ in range(end + 1))])
        yield line, text


def split(text: str, separator: str, width: int, names: bool) -> list[str]:
    """The cells of a line. `width` is that of the data rows, which helps with hand-aligned headers."""
    if separator == SPACES or (separator == "\t" and "\t" not in text and not names):
        wide = _GAP.split(text.strip())
        if len(wide) == width and not all(map(parse.is_number, text.split())):
            return wide
        return [
            token.strip('"')
            for token in (_TOKEN.findall(text) if "(" in text or '"' in text else text.split())
        ]
    cells = text.split(separator)
    if '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = [cell.strip('"') for cell in cells]
    elif separator == "\t" and len(cells) < width and not names:
        tokens = text.split()
        cells = tokens if all(cells) and all(map(parse.is_number, tokens)) else _GAP.split(text.strip(" "))
        if len(cells) < width == len(tokens) and not any(map(parse.is_number, tokens)):
            cells = tokens  # headers with tabs between some, and single spaces between others
    return [cell.strip() for cell in cells]


def split_all(texts: Sequence[str], separator: str, width: int) -> list[list[str]] | None:
    """What `split` would give, by column and far quicker; None unless every line has `width` cells."""
    whole = separator.join(texts)
    if '"' in whole:
        try:
            rows = list(csv.reader(texts, delimiter=separator, skipinitialspace=True))
        except csv.Error:
            return None
        cells = list(chain.from_iterable(rows))
        fits = len(rows) == len(texts) and set(map(len, rows)) == {width}
    else:
        cells = whole.split(separator)
        fits = {text.count(separator) for text in texts} == {width - 1}
    return [list(map(str.strip, cells[at::width])) for at in range(width)] if fits else None
