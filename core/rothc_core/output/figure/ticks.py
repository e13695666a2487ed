"""As many ticks as an axis has room to label."""

from __future__ import annotations

from itertools import pairwise

from matplotlib.ticker import MaxNLocator

from ...analysis.figures.plan import TIME, Axis
from ...analysis.graph import month_at, month_ticks
from .ruler import Ruler

#: The room that a tick likes to have, in text sizes.
_ACROSS, _UPWARDS = 3.2, 2.0
#: Each tick's value, and the lines of its label.
Ticks = dict[float, list[str]]


def _candidates(axis: Axis, most: int) -> Ticks:
    low, high = axis.limits
    if axis.has_months and (months := month_ticks(low, high, most)):
        return {x: list(map(str, month_at(x))) for x in months}
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=axis.key == TIME, min_n_ticks=1)
    slack = 1e-9 * (high - low)
    values = [
        float(value) for value in locator.tick_values(low, high) if low - slack <= value <= high + slack
    ]
    decimals = next(
        (n for n in range(12) if all(abs(round(value, n) - value) <= 1e3 * slack for value in values)), 12
    )
    return {value: [f"{value:z.{decimals}f}".replace("-", "−")] for value in values}


def _place(value: float, axis: Axis, length: float) -> float:
    low, high = axis.limits
    return length * (value - low) / (high - low)


def _most(length: float, each: float) -> int:
    return min(8, max(4, int(length / each)))


def ticks_upwards(axis: Axis, length: float, ruler: Ruler, *, like_across: bool) -> Ticks:
    for most in range(_most(length, (_ACROSS if like_across else _UPWARDS) * ruler.size), 0, -1):
        ticks = _candidates(axis, most)
        if all(
            _place(b, axis, length) - _place(a, axis, length) >= 1.05 * ruler.line for a, b in pairwise(ticks)
        ):
            return ticks
    return {}


def ticks_across(axis: Axis, length: float, overhang: float, ruler: Ruler, tried: int = 0) -> Ticks:
    """A tick whose label would reach more than `overhang` past an end of the axis has no label.

    However short the axis, up to `tried` ticks are tried.
    """
    for most in range(max(tried, _most(length, _ACROSS * ruler.size)), 0, -1):
        ticks, spans = _candidates(axis, most), []
        for value, lines in ticks.items():
            half, middle = max(map(ruler.width, lines)) / 2, _place(value, axis, length)
            if middle - half < -overhang or middle + half > length + overhang:
                ticks[value] = []
            else:
                spans.append((middle - half, middle + half))
        if all(after[0] - before[1] >= 0.5 * ruler.size for before, after in pairwise(spans)):
            return ticks
    return {}
