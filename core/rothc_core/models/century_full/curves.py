"""The shapes that CENTURY's equations are made of."""

from __future__ import annotations

from collections.abc import Sequence


def within(x: float, low: float, high: float) -> float:
    return low if x < low else high if x > high else x


def line(x: float, x1: float, y1: float, x2: float, y2: float) -> float:
    """The straight line through two points."""
    return y1 + (y2 - y1) * (x - x1) / (x2 - x1)


def ramp(x: float, x1: float, y1: float, x2: float, y2: float) -> float:
    """The same line, level beyond its two points."""
    if x <= x1:
        return y1
    return y2 if x >= x2 else line(x, x1, y1, x2, y2)


def linear(x: float, coefficients: Sequence[float]) -> float:
    """From an intercept and a slope."""
    return coefficients[0] + coefficients[1] * x
