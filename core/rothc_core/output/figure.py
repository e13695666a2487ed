"""Figures for print, as PDF, SVG or PNG, and the PDF report."""

from __future__ import annotations

import io
import logging
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from .._version import __version__
from ..analysis.graph import COLOURS, DASHES, Graph, Series, decimal_year, month_at, month_ticks
from ..analysis.statistics import evaluate_all
from ..formats.files import PathLike, save_bytes
from ..inputs.glossary import Checked
from ..inputs.measurements import Measurements
from ..inputs.notices import Kind, Notice
from ..inputs.problems import InputError
from ..models.result import Result
from .report import report_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure, SubFigure

FIGURE_KINDS = ("pdf", "svg", "png")
_INCH_MM = 25.4
_MARKERS = "os^Dv<>p"
_GREYS = ("0.85", "0.65", "0.45", "0.75", "0.3", "0.55")
_OTHER_SCRIPTS = (
    "Microsoft YaHei",
    "Yu Gothic",
    "Malgun Gothic",
    "Nirmala UI",
    "Leelawadee UI",
    "PingFang SC",
    "Hiragino Sans",
    "Arial Unicode MS",
    "Noto Sans CJK JP",
    "WenQuanYi Micro Hei",
    "Droid Sans Fallback",
)
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings are global


@dataclass(frozen=True, kw_only=True)
class FigureStyle(Checked):
    """The size of a figure on the page. Its text is 8 pt at any size."""

    width_mm: float = 140.0
    height_mm: float | None = None
    dpi: int = 600
    monochrome: bool = False


@contextmanager
def _drawing() -> Iterator[list[Notice]]:
    """Matplotlib set up for print. Afterwards the list holds anything that it could not draw well."""
    from matplotlib import font_manager, style

    installed = {font.name for font in font_manager.fontManager.ttflist}
    fallbacks = [name for name in _OTHER_SCRIPTS if name in installed]
    settings = {
        "font.family": ["DejaVu Sans", *fallbacks],
        "font.size": 8,
        "text.parse_math": False,  # a $ in a user's label is a dollar sign
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "svg.hashsalt": "rothc",
        "axes.linewidth": 0.6,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.formatter.useoffset": False,
        "xtick.major.width": 0.6,
        "ytick.major.width": 0.6,
    }
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # fallback fonts have no bold
    notices: list[Notice] = []
    with _ONE_AT_A_TIME, style.context(["default", settings]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield notices
    messages = " ".join(str(warning.message) for warning in caught)
    if "missing from" in messages:
        notices.append(
            Kind.MISSING.warning(
                "No installed font has some characters of the text, so they print as boxes. SVG keeps them."
            )
        )
    if "collapsed" in messages:
        notices.append(
            Kind.MISSING.warning("The figure is too small for its axes and legend. Make it larger.")
        )


def _has_points(graph: Graph) -> bool:
    return any(series.points for series in graph.series)


def _legend_layout(graph: Graph, width_mm: float) -> tuple[dict[int, str], int, float]:
    """Wrapped labels by series position, the number of columns, and the legend's height in mm."""
    room = int((width_mm - 14) / 1.6)
    labels = {n: textwrap.fill(graph.label(series), room) or " " for n, series in enumerate(graph.series)}
    longest = max(len(line) for label in labels.values() for line in label.split("\n"))
    columns = max(1, min(len(labels), int(width_mm / (longest * 1.6 + 14))))
    lines = -(-sum(label.count("\n") + 1 for label in labels.values()) // columns)
    return labels, columns, 4.2 * (lines + _has_points(graph)) + 2


def _draw_series(axes: Axes, series: Series, base: Any, top: Any, monochrome: bool) -> tuple[Any, ...]:
    """Draw one series, and return what stands for it in the legend."""
    colour = "black" if monochrome else COLOURS[series.style % len(COLOURS)]
    dashes = DASHES[(series.style if monochrome else series.style // len(COLOURS)) % len(DASHES)]
    if base is not None:
        shade = _GREYS[series.style % len(_GREYS)] if monochrome else colour
        return (axes.fill_between(series.x, base, top, facecolor=shade, edgecolor="white", linewidth=0.2),)
    drawn: list[Any] = []
    if series.band:
        drawn.append(axes.fill_between(series.x, *series.band, color=colour, alpha=0.18, linewidth=0))
    drawn += axes.plot(
        series.x,
        top,
        color=colour,
        linewidth=1.0,
        dashes=dashes or (None, None),
        marker="_" if len(top) == 1 else "",
    )
    if points := series.points:
        x, marker = decimal_year(points.year, points.month), _MARKERS[series.style % len(_MARKERS)]
        if (known := ~np.isnan(points.error)).any():
            axes.errorbar(
                x[known],
                points.value[known],
                points.error[known],
                fmt="none",
                ecolor=colour,
                elinewidth=0.6,
                capsize=1.5,
                capthick=0.6,
            )
        face = "white" if monochrome and series.style % 2 else colour
        edge = "black" if monochrome else "white"
        drawn += axes.plot(
            x,
            points.value,
            marker,
            markersize=4.2 if monochrome else 5.2,
            markerfacecolor=face,
            markeredgecolor=edge,
            markeredgewidth=0.5,
            zorder=3,
        )
    return tuple(drawn)


def _draw(figure: Figure | SubFigure, graph: Graph, width_mm: float, monochrome: bool) -> None:
    from matplotlib.ticker import MaxNLocator

    panels, handles = graph.panels(), dict[int, Any]()
    column = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    for axes, (axis, panel) in zip(column, panels.items(), strict=True):
        for series, base, top in graph.layers(panel):
            handles[id(series)] = _draw_series(axes, series, base, top, monochrome)
        axes.set_ylabel(textwrap.fill(graph.axis_title(axis), 34 if len(panels) == 1 else 22))
        axes.set_ylim(*graph.y_limits(axis))
    bottom, most = column[-1], max(3, int(width_mm / 18))
    bottom.set_xlim(*graph.x_limits())
    if graph.has_months and (months := month_ticks(*graph.x_limits(), most)):
        bottom.set_xticks(months, ["{}\n{}".format(*month_at(x)) for x in months])
    else:
        bottom.xaxis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 5, 10]))
    bottom.set_xlabel(graph.time_title())
    figure.align_ylabels(column)
    labels, columns, _ = _legend_layout(graph, width_mm)
    legend = figure.legend(
        [handles[id(series)] for series in graph.series],
        ["x"] * len(labels),
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        title="Lines are modelled, points measured" if _has_points(graph) else None,
        handlelength=3,
        borderaxespad=0.1,
    )
    for text, label in zip(legend.get_texts(), labels.values(), strict=True):
        text.set_text(label)  # set afterwards, since matplotlib drops labels that start with _


def drawn_bytes(
    draw: Callable[[Figure], None], kind: str, style: FigureStyle, usual_height_mm: float
) -> tuple[bytes, list[Notice]]:
    """What `draw` puts on a page of the style's size, as the content of a file."""
    from matplotlib.figure import Figure

    if kind not in FIGURE_KINDS:
        raise InputError(f'A figure cannot be "{kind}". End its name in .pdf, .svg or .png.')
    height = style.height_mm or min(500, usual_height_mm)
    if kind == "png" and style.width_mm * height * (style.dpi / _INCH_MM) ** 2 > 1.5e8:
        raise InputError("That picture would have over 150 million pixels. Lower the resolution, or use PDF.")
    content = io.BytesIO()
    with _drawing() as notices:
        figure = Figure(figsize=(style.width_mm / _INCH_MM, height / _INCH_MM), layout="constrained")
        draw(figure)
        figure.savefig(content, format=kind, dpi=style.dpi)
    return content.getvalue(), notices


def figure_bytes(graph: Graph, kind: str, style: FigureStyle) -> tuple[bytes, list[Notice]]:
    """A figure as the content of a file."""
    if not graph.series:
        raise InputError("The graph is empty. Draw something first.")
    plots = min(0.68 * style.width_mm, 110) * (0.45 + 0.55 * len(graph.panels()))
    height = plots + _legend_layout(graph, style.width_mm)[2]
    return drawn_bytes(
        lambda figure: _draw(figure, graph, style.width_mm, style.monochrome), kind, style, height
    )


def write_drawn(draw: Callable[[str], tuple[bytes, list[Notice]]], path: PathLike) -> list[Notice]:
    """Save a figure; the file name's ending gives its kind."""
    content, notices = draw(Path(path).suffix.lower()[1:])
    save_bytes(path, content)
    return notices


def write_figure(graph: Graph, path: PathLike, style: FigureStyle | None = None) -> list[Notice]:
    """Save a figure of exactly the chosen width; the file name's ending gives its kind."""
    return write_drawn(lambda kind: figure_bytes(graph, kind, style or FigureStyle()), path)


def write_pdf_report(
    result: Result,
    path: PathLike,
    measurements: Measurements | None = None,
    notices: Sequence[Notice] = (),
    graph: Graph | None = None,
    findings: Sequence[str] = (),
) -> list[Notice]:
    """Save the figure and the whole text report as A4 pages."""
    from matplotlib import rcParams
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    graph = graph or Graph([Series.of_result(result, measured=measurements)])
    lines = report_text(result, evaluate_all(result, measurements), notices, findings).splitlines()
    below_title = next(row for row, line in enumerate(lines) if line.startswith("Start: "))
    pages = [lines[:45], *(lines[start : start + 80] for start in range(45, len(lines), 80))]
    if len(pages) > 300:
        raise InputError(
            "The report would run to over 300 pages. Ask for less monthly output, or save it as text."
        )
    content, about = io.BytesIO(), {"Title": result.scenario.title, "Creator": f"RothC Desktop {__version__}"}
    with _drawing() as doubts, PdfPages(content, metadata=about) as pdf:
        family = ["DejaVu Sans Mono", *rcParams["font.family"]]
        for number, page in enumerate(pages, 1):
            figure = Figure(
                figsize=(210 / _INCH_MM, 297 / _INCH_MM), layout="constrained" if number == 1 else None
            )
            if number == 1:
                _draw(
                    figure.add_subfigure(
                        figure.add_gridspec(3, 3, height_ratios=[11, 35, 54], width_ratios=[8, 84, 8])[1, 1]
                    ),
                    graph,
                    170,
                    False,
                )
            for row, line in enumerate(page):
                top = 0.945 - 0.0111 * row
                if number == 1 and row >= below_title:
                    top -= 0.385  # the graph stands there
                is_heading = (number, row) == (1, 0) or page[row + 1 : row + 2] == ["-" * len(line)]
                if line.strip("-"):
                    figure.text(
                        0.09,
                        top,
                        line,
                        family=family,
                        size=7.5,
                        weight="bold" if is_heading else "normal",
                        in_layout=False,
                    )
            figure.text(
                0.5, 0.03, f"Page {number} of {len(pages)}", ha="center", color="0.4", in_layout=False
            )
            pdf.savefig(figure)
    save_bytes(path, content.getvalue())
    return doubts
