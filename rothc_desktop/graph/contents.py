"""What the graph window has drawn. It is kept for each workspace, so the graph is there on reopening."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import count
from pathlib import Path

from rothc_core.analysis.graph import Graph, Series, pools_to_stack
from rothc_core.analysis.items import ITEMS, POOL_ITEMS
from rothc_core.analysis.stocks import at_depth
from rothc_core.formats.files import reference_to, resolve
from rothc_core.formats.measured.file import read_measurements
from rothc_core.inputs.measurements import Measurements
from rothc_core.inputs.notices import Kind, Notice
from rothc_core.inputs.problems import InputError
from rothc_core.workspace.stored_run import STALE, StoredRun

from ..state.attached_points import graph_settings, keep_graph_settings, points_of_result, tie, tied_points
from ..state.session import Session


@dataclass(frozen=True)
class Line:
    #: The result file, relative to the workspace.
    file: str
    item: str
    every_month: bool
    style: int


class Contents:
    def __init__(self, session: Session) -> None:
        self._session, self._root = session, session.workspace.root
        self.lines: list[Line] = []
        self.stacked = False
        self.scale_item: str | None = None
        #: The drawn results' own notices, which stand under the graph and which a tool need not repeat.
        self.said: set[Notice] = set()
        #: The baseline that each result was last compared with.
        self.baselines: dict[Path, Path | None] = {}
        with suppress(TypeError, KeyError):
            kept = graph_settings(session)
            self.lines = [Line(**line) for line in kept["lines"]]
            self.stacked, self.scale_item = kept["stacked"], kept["scale_item"]

    def remember(self) -> None:
        kept = {
            "lines": list(map(asdict, self.lines)),
            "stacked": self.stacked,
            "scale_item": self.scale_item,
        }
        keep_graph_settings(self._session, kept)

    def path(self, line: Line) -> Path:
        return resolve(self._root, line.file)

    def paths(self) -> list[Path]:
        return list(dict.fromkeys(map(self.path, self.lines)))

    def run(self, path: Path) -> StoredRun:
        return self._session.result(path)

    def is_stale(self, path: Path) -> bool:
        return self._session.stored(path)[1].stale

    def require_current(self, path: Path) -> None:
        if self.is_stale(path):
            raise self.run(path).stale_error()

    def measured_path(self, path: Path) -> Path | None:
        return points_of_result(self._session, path, self._session.stored(path)[1].measured)

    def tied(self, path: Path) -> str | None:
        return tied_points(self._session, path)

    def tie(self, path: Path, measured: Path | None) -> None:
        tie(self._session, path, measured)

    def measurements(self, path: Path) -> Measurements | None:
        measured = self.measured_path(path)
        if measured is None:
            return None
        return at_depth(self._session.read(read_measurements, measured), self.run(path).depth_cm)

    def title(self, path: Path) -> str:
        """A result's name on the graph, made distinct from those of the others."""
        title = self.run(path).title
        with suppress(InputError):
            if sum(self.run(other).title == title for other in self.paths()) > 1:
                title += f" [{path.name.partition('.')[0]}]"
        return f"{title} ({STALE})" if self.is_stale(path) else title

    def add(self, path: Path, item: str, *, every_month: bool = False) -> None:
        file = reference_to(path, self._root)
        same = [line for line in self.lines if (line.file, line.item) == (file, item)]
        style = same[0].style if same else self.free_styles(1)[0]
        line = Line(file, item, every_month or ITEMS[item].monthly, style)
        self.lines = [line if each in same else each for each in self.lines] if same else [*self.lines, line]

    def free_styles(self, wanted: int) -> list[int]:
        used = {line.style for line in self.lines}
        free = (style for style in count() if style not in used)
        return [next(free) for _ in range(wanted)]

    def graph(self) -> tuple[Graph, list[Line], dict[str, list[Notice]]]:
        """The graph, the lines that are in it, and what to know about each result."""
        series, drawn, by_result = [], [], dict[str, list[Notice]]()
        for line in self.lines:
            title, notices = line.file, list[Notice]()
            try:
                path = self.path(line)
                run, title, measured = self.run(path), self.title(path), None
                if line.item not in run.items():
                    raise InputError(f"{run.title} no longer has {ITEMS[line.item].label}.")
                try:
                    measured = self.measurements(path)
                except InputError as error:
                    notices.append(Kind.MISSING.warning(f"Measurements are not shown. {error}"))
                series.append(
                    Series.of(
                        title,
                        run.rows(every_month=line.every_month),
                        line.item,
                        line.style,
                        measured,
                    )
                )
                drawn.append(line)
                notices += [*run.notices, *(measured.doubts() if measured else ())]
            except InputError as error:
                notices.append(Kind.MISSING.warning(f"Not drawn: {error}", "not_drawn", line.file))
            by_result.setdefault(title, []).extend(notices)
        if self.stacked:
            series = self._with_stacks(series, drawn)
        return Graph(series, self.stacked, self.scale_item), drawn, by_result

    def _with_stacks(self, series: list[Series], drawn: list[Line]) -> list[Series]:
        """A result with no pool drawn gets all of them. A pool looks the same in every stack."""
        series = list(series)
        for file in dict.fromkeys(line.file for line in drawn):
            own = [line for line in drawn if line.file == file]
            path, items = self.path(own[0]), [line.item for line in own]
            rows = self.run(path).rows(every_month=own[0].every_month)
            pools = pools_to_stack(items, rows.columns)
            series += [Series.of(self.title(path), rows, pool) for pool in pools if pool not in items]
        pools = list(dict.fromkeys(each.item for each in series if each.item in POOL_ITEMS))
        taken = {each.style for each in series if each.item not in POOL_ITEMS}
        styles = dict(zip(pools, (style for style in count() if style not in taken), strict=False))
        return [replace(each, style=styles.get(each.item, each.style)) for each in series]
