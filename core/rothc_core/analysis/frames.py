"""Small tables for reading, whose cells keep their own types."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import pandas as pd


def frame_of(rows: Iterable[Sequence[object]], headings: Iterable[str]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(headings), dtype=object)
