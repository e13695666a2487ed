"""The measured stock that each plot starts from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from ...inputs.glossary import MONTHS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import counted, listing
from ..replicates import Stock

OWN, OF_TREATMENT, OF_TRIAL, ENTERED = (
    "its own sample",
    "its treatment's samples",
    "the whole experiment's samples",
    "entered",
)
AS_NEAR_MONTHS = 24  # a plot's own sample is taken unless others' are this much nearer to the start
_FAR_MONTHS = 36


class StartingStock(NamedTuple):
    total_t_ha: float
    source: str
    year: int = 0
    month: int = 0


def months_from_start(first_year: int, year: int, month: int) -> int:
    """A run starts at the end of the December before its first year."""
    return 12 * (year - first_year) + month


def starting_stock(first_year: int, sources: Mapping[str, Sequence[Stock]]) -> StartingStock | None:
    """The mean of the sampling nearest to the start, from the first of the sources that has a near one."""
    found = {}
    for source, points in sources.items():
        if points:
            distance, *when = min(
                (abs(months_from_start(first_year, each.year, each.month)), *each[1:3]) for each in points
            )
            total = fmean(each.total_t_ha for each in points if [each.year, each.month] == when)
            found[StartingStock(total, source, *when)] = distance
    return next(
        (each for each, distance in found.items() if distance <= min(found.values()) + AS_NEAR_MONTHS), None
    )


def _distance_text(months: int) -> str:
    if not months:
        return "at the start"
    length = counted(abs(months), "month") if abs(months) < 24 else f"{abs(months) / 12:.0f} years"
    return f"{length} {'later' if months > 0 else 'earlier'}"


def start_notices(starts: Mapping[str, tuple[int, StartingStock]]) -> Iterator[Notice]:
    """One for the plots that start alike. Each has its first year and its stock."""
    alike: dict[tuple[int, str, int, int], list[str]] = {}
    for plot, (first_year, stock) in starts.items():
        alike.setdefault((first_year, *stock[1:]), []).append(plot)
    for (first_year, source, year, month), plots in alike.items():
        who = "Each plot starts" if len(alike) == 1 else f"{listing(plots)}: the start is"
        if source == ENTERED:
            yield Kind.ASSUMPTION.note(
                f"{who} in December {first_year - 1}, at the stock that was entered.", "start"
            )
            continue
        away = months_from_start(first_year, year, month)
        text = (
            f"{who} in December {first_year - 1}, from {source} of {MONTHS[month - 1]} {year}, "
            f"{_distance_text(away)}."
        )
        if source == OWN:
            text += " That sample is left out of the statistics."
        if abs(away) > _FAR_MONTHS:
            text += " Move the start year nearer to it, or enter the starting stock."
        yield Notice(text, abs(away) > _FAR_MONTHS, kind=Kind.ASSUMPTION, topic="start")
