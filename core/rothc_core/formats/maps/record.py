"""The record of a finished run, which lies beside its maps: what they are, and what they came from."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._version import __version__
from ...analysis.maps.products import Item
from ...analysis.maps.totals import HEADINGS
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, counted, listing
from ..files import Stamp, reading, reference_to, resolve, stamp
from ..outline import Outline
from .setup import as_seen_from, in_full, method_of, prefix_of, used_part

RECORD_ENDING, TOTALS_ENDING, NOTES_ENDING = "_run.json", "_totals.csv", "_notes.txt"
_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class MapRun:
    folder: Path
    prefix: str
    #: What of the set-up bears on the numbers, with its files named in full.
    outline: Outline
    stamps: Mapping[Path, Stamp]
    items: Sequence[Item]
    ran: int
    #: Counts of cells, by reason.
    left_out: Mapping[str, int]
    #: Rows under HEADINGS.
    totals: Sequence[Sequence[Any]]
    notices: Sequence[Notice]

    def file(self, item: Item) -> Path:
        return self.folder / f"{self.prefix}_{item.name}.tif"

    def totals_of(self, item: Item) -> list[dict[str, Any]]:
        rows = (dict(zip(HEADINGS, row, strict=True)) for row in self.totals)
        return [row for row in rows if row["Map"] == item.code]

    def changed_files(self) -> list[Path]:
        return [path for path, then in self.stamps.items() if stamp(path) != then]

    def why_stale(self, outline: Outline | None = None) -> str:
        """Empty if its files, and the set-up if one is given, are as they were."""
        if outline is not None and used_part(outline) != self.outline:
            return "The set-up has changed since these maps were made."
        if outline is not None and prefix_of(outline) != self.prefix:
            return "The country code has changed since these maps were named."
        if changed := self.changed_files():
            return (
                f"Changed or moved since these maps were made: {listing((path.name for path in changed), 3)}."
            )
        return ""

    def is_replaced_by_other_method(self, outline: Outline) -> bool:
        """Whether running this set-up into its folder would put another method's maps under its names."""
        return prefix_of(outline) == self.prefix and method_of(outline) != method_of(self.outline)

    def summary(self) -> str:
        reasons = "; ".join(f"{reason}: {count:,}" for reason, count in self.left_out.items())
        lost = f" {sum(self.left_out.values()):,} were left out ({reasons})." if reasons else ""
        return f"{counted(self.ran, 'cell')} ran.{lost}"


def record_text(run: MapRun) -> str:
    record = {
        "map_run_format": _FORMAT,
        "program": f"RothC Desktop {__version__}",
        "setup": as_seen_from(run.outline, run.folder),
        "stamps": {reference_to(path, run.folder): then for path, then in run.stamps.items()},
        "maps": [item._asdict() for item in run.items],
        "ran": run.ran,
        "left_out": run.left_out,
        "totals": [[None if value != value else value for value in row] for row in run.totals],
        "notices": [[each.text, each.warning, each.kind, each.topic] for each in run.notices],
    }
    return json.dumps(record, indent=1)


def read_run(folder: Path, prefix: str) -> MapRun | None:
    """None if no run has finished there."""
    path = folder / f"{prefix}{RECORD_ENDING}"
    if stamp(path) is None:
        return None
    with reading(path, 500):
        content = path.read_bytes()
    try:
        record = json.loads(content)
        items = [Item(**each) for each in record["maps"]]
        if record["map_run_format"] != _FORMAT or not all(item.name.isidentifier() for item in items):
            raise ValueError
        return MapRun(
            folder=folder,
            prefix=prefix,
            outline=in_full(record["setup"], folder),
            stamps={resolve(folder, name): then and tuple(then) for name, then in record["stamps"].items()},
            items=items,
            ran=record["ran"],
            left_out=record["left_out"],
            totals=record["totals"],
            notices=[
                Notice(text, warning, kind=Kind(kind), topic=topic)
                for text, warning, kind, topic in record["notices"]
            ],
        )
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{path.name} is damaged, or from a newer RothC Desktop. Run the map again."
        ) from None


def run_of(path: Path) -> MapRun | None:
    """The run that made a map, if its record lies beside it."""
    for record in path.parent.glob(f"*{RECORD_ENDING}"):
        if path.name.startswith(prefix := record.name.removesuffix(RECORD_ENDING)):
            return read_run(path.parent, prefix)
    return None
