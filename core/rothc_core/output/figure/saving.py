"""A figure as the content of a PDF, SVG, PNG or TIFF file."""

from __future__ import annotations

import io
import logging
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ..._version import __version__
from ...analysis.figures.plan import ALL_HIDDEN, Plan
from ...formats.files import PathLike, save_bytes
from ...inputs.figure import Design
from ...inputs.notices import Kind, Notice, unique
from ...inputs.problems import InputError
from ..fonts import USUAL_FONT, families
from .looks import alike, looks_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FILE_KINDS = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG", ".tif": "TIFF", ".tiff": "TIFF"}
NO_FONT = Kind.MISSING.warning("No installed font has some characters of the text, so they print as boxes.")
_MOST_PIXELS = 1.5e8
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings are global


class Drawn(NamedTuple):
    content: bytes
    width_mm: float
    height_mm: float
    #: What to know about this drawing, beyond the study's own notices.
    notices: Sequence[Notice]


@contextmanager
def for_print(design: Design) -> Iterator[list[Notice]]:
    """Matplotlib set up for a design. Afterwards the list holds what it could not draw as asked."""
    from matplotlib import style

    fonts = families(design.font or USUAL_FONT)
    settings = {
        "font.family": fonts,
        "font.size": design.font_size_pt,
        "text.parse_math": False,  # a $ in a user's label is a dollar sign
        "text.hinting": "no_hinting",  # text is then as wide in a picture as in a PDF
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "svg.hashsalt": "rothc",
        "hatch.linewidth": 0.05 * design.font_size_pt,
        "agg.path.chunksize": 20_000,
    }
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # fallback fonts have no bold
    notices: list[Notice] = []
    if design.font and fonts[0] != design.font:
        notices.append(
            Kind.MISSING.note(f"The font {design.font} is not installed, so {fonts[0]} stands in.")
        )
    with _ONE_AT_A_TIME, style.context(["default", settings]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        yield notices
    if any("missing from" in str(warning.message) for warning in caught):
        notices.append(NO_FONT)


def _picture(figure: Figure, kind: str, dpi: float, *, grey: bool) -> bytes:
    """With no transparency, and with its resolution recorded, as publishers ask."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    width, height = (round(inches * dpi) for inches in figure.get_size_inches())
    if width * height > _MOST_PIXELS:
        raise InputError(
            "That picture would have over 150 million pixels. Lower the resolution, or use PDF.", field="dpi"
        )
    figure.set_dpi(dpi)
    figure.set_size_inches((width + 0.01) / dpi, (height + 0.01) / dpi)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    image, content = Image.frombytes("RGBA", size, pixels).convert("L" if grey else "RGB"), io.BytesIO()
    image.save(content, kind, dpi=(dpi, dpi), **({"compression": "tiff_lzw"} if kind == "TIFF" else {}))
    return content.getvalue()


def render(plan: Plan, design: Design, suffix: str, within: tuple[float, float] | None = None) -> Drawn:
    """`suffix` is one of FILE_KINDS. A picture `within` so many pixels has the resolution that fills them."""
    from .drawing import draw
    from .maps import draw_maps
    from .page import lay_out
    from .ruler import PT_PER_MM, Ruler

    if (kind := FILE_KINDS.get(suffix.lower())) is None:
        raise InputError(f'A figure cannot be "{suffix[1:]}". End its name in .pdf, .svg, .png or .tif.')
    if not (plan.groups or plan.maps):
        raise InputError(ALL_HIDDEN)
    looks, content = looks_of(plan.entries, design), io.BytesIO()
    with for_print(design) as notices:
        ruler = Ruler(families(design.font or USUAL_FONT), design.font_size_pt)
        if plan.maps:
            figure, of_layout = draw_maps(plan.maps, design, ruler)
        else:
            page = lay_out(plan, design, ruler)
            figure, of_layout = draw(page, looks, design), list(page.notices)
        (width, height), program = (72 * figure.get_size_inches()).tolist(), f"RothC Desktop {__version__}"
        if kind == "PDF":
            figure.savefig(content, format="pdf", metadata={"Creator": program, "CreationDate": None})
        elif kind == "SVG":
            figure.savefig(content, format="svg", metadata={"Creator": program, "Date": None})
        else:
            dpi = max(10, 72 * min(within[0] / width, within[1] / height)) if within else design.dpi
            content.write(_picture(figure, kind, dpi, grey=design.monochrome))
    used = {mark.entry for panel in plan.panels for mark in panel.marks}
    notices += alike(
        [entry for entry in plan.entries if entry.key in used], looks, monochrome=design.monochrome
    )
    return Drawn(
        content.getvalue(),
        width / PT_PER_MM,
        height / PT_PER_MM,
        unique([*plan.notices, *of_layout, *notices]),
    )


def write_figure(plan: Plan, design: Design, path: PathLike) -> Drawn:
    """The file name's ending gives its kind."""
    drawn = render(plan, design, Path(path).suffix)
    save_bytes(path, drawn.content)
    return drawn
