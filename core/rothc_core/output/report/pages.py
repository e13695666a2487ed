"""Typesetting a report on A4 pages, with ReportLab. Figures go in as they are drawn, with live text."""

from __future__ import annotations

import io
from collections.abc import Iterable
from typing import Any

from pypdf import PdfReader, PdfWriter, Transformation
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, KeepTogether, PageBreak, Paragraph, SimpleDocTemplate

from ..._version import __version__
from ..figure.saving import Drawn
from . import typeface
from .results import Table
from .typeset_table import typeset

WIDTH_MM = 170
_TALLEST_MM = 215
_FRAME_PAD = 6  # ReportLab's own, inside the margins
_GREEN, _GREY = "#1f5c45", "#555555"
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"fontSize": 19, "leading": 23, "spaceAfter": 4, "textColor": _GREEN},
    "under title": {"fontSize": 9, "leading": 12, "spaceAfter": 6, "textColor": _GREY},
    "heading": {"fontSize": 13, "leading": 16, "spaceBefore": 14, "spaceAfter": 6, "textColor": _GREEN},
    "body": {"fontSize": 10, "leading": 14, "spaceAfter": 6},
    "finding": {"fontSize": 11, "leading": 15, "spaceAfter": 5},
    "item": {"fontSize": 9.5, "leading": 13, "spaceAfter": 3, "leftIndent": 11},
    "reference": {"fontSize": 8.5, "leading": 11, "spaceAfter": 3, "leftIndent": 14, "firstLineIndent": -14},
    "caption": {"fontSize": 9, "leading": 12, "spaceBefore": 5, "spaceAfter": 4},
}


class _Room(Flowable):
    """Keeps room for a figure, and notes where that fell."""

    def __init__(self, drawn: Drawn) -> None:
        super().__init__()
        self.drawn, self.hAlign = drawn, "CENTER"
        self.shrink = min(1.0, WIDTH_MM / drawn.width_mm, _TALLEST_MM / drawn.height_mm)
        self.width, self.height = (self.shrink * length * mm for length in (drawn.width_mm, drawn.height_mm))
        self.page, self.corner = 0, (0.0, 0.0)

    def draw(self) -> None:
        self.page, self.corner = self.canv.getPageNumber() - 1, self.canv.absolutePosition(0, 0)


class _Heading(Paragraph):
    """Goes into the list of contents that a PDF viewer shows."""

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(key := str(id(self)), 0, self.height)
        self.canv.addOutlineEntry(self.getPlainText(), key)
        super().draw()


class Pages:
    def __init__(self, title: str) -> None:
        self._title, self._story, self._figures = title, list[Flowable](), list[_Room]()
        self._tables = {"": 0, "A": 0}
        self._heading: list[Flowable] = []
        #: Whether some character has no font.
        self.lacks_a_font = False

    def _paragraph(
        self, style: str, text: str, lead: str = "", kind: type[Paragraph] = Paragraph
    ) -> Paragraph:
        """`lead` goes before the text, in bold."""
        self.lacks_a_font |= not typeface.can_print(lead + text)
        content = typeface.markup(f"{lead} " if lead and text else lead, bold=True) + typeface.markup(text)
        fonts = dict.fromkeys(("fontName", "bulletFontName"), typeface.font_name())
        return kind(
            content, ParagraphStyle(style, **fonts, **_STYLES[style]), "•" if style == "item" else None
        )

    def _under_heading(self, *parts: Flowable) -> list[Flowable]:
        """A heading waits for what follows it, so that the two stay on one page."""
        heading, self._heading = self._heading, []
        return [*heading, *parts]

    def say(self, style: str, text: str, lead: str = "") -> None:
        if self._heading:
            self._story.append(CondPageBreak(30 * mm))
        self._story += self._under_heading(self._paragraph(style, text, lead))

    def heading(self, text: str, *, new_page: bool = False) -> None:
        self._story += [PageBreak()] if new_page else []
        self._heading = [self._paragraph("heading", "", text, _Heading)]

    def figure(self, drawn: Drawn, caption: str) -> None:
        self._figures.append(room := _Room(drawn))
        words = self._paragraph("caption", caption, f"Figure {len(self._figures)}.")
        words.style.spaceAfter = 12
        self._story.append(KeepTogether(self._under_heading(room, words)))

    def tables(self, tables: Iterable[Table], series: str = "") -> None:
        """Those of the appendix are of the series "A", and smaller."""
        for table in tables:
            self._tables[series] += 1
            sentences = [
                text if text.endswith(".") else f"{text}." for text in (table.title, *table.notes) if text
            ]
            caption = self._paragraph(
                "caption", " ".join(sentences), f"Table {series}{self._tables[series]}."
            )
            words = (
                each for column in table.frame.to_numpy().T for each in set(column) if isinstance(each, str)
            )
            self.lacks_a_font |= not all(map(typeface.can_print, words))
            self._story += typeset(table, self._under_heading(caption), WIDTH_MM * mm, 7 if series else 8)

    def _footer(self, canvas: Any, document: Any) -> None:
        canvas.setFont(typeface.font_name(), 8)
        canvas.setFillColor(_GREY)
        canvas.drawCentredString(A4[0] / 2, 11 * mm, str(document.page))

    def content(self) -> bytes:
        side, text, whole = (A4[0] - WIDTH_MM * mm) / 2 - _FRAME_PAD, io.BytesIO(), io.BytesIO()
        SimpleDocTemplate(
            text,
            pagesize=A4,
            leftMargin=side,
            rightMargin=side,
            topMargin=16 * mm,
            bottomMargin=18 * mm,
            title=self._title,
            author="",
            subject="",
            creator=f"RothC Desktop {__version__}",
            initialFontName=typeface.font_name(),
        ).build(list(self._story), onFirstPage=self._footer, onLaterPages=self._footer)
        writer = PdfWriter(clone_from=text)
        for room in self._figures:
            placed = Transformation().scale(room.shrink).translate(*room.corner)
            writer.pages[room.page].merge_transformed_page(
                PdfReader(io.BytesIO(room.drawn.content)).pages[0], placed
            )
            writer.pages[room.page].compress_content_streams()
        writer.write(whole)
        return whole.getvalue()
