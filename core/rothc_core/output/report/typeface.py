"""The report's fonts, with each character set in one that has it."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from html import escape
from itertools import groupby

from matplotlib import font_manager
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from ..fonts import USUAL_FONT, families, printable


@cache
def _font(family: str, bold: bool) -> TTFont | None:
    """None for one that a PDF cannot hold."""
    wanted = font_manager.FontProperties(family=[family], weight="bold" if bold else "normal")
    with suppress(TTFError, OSError):
        font = TTFont(
            f"{family} {'bold' if bold else 'regular'}".replace(" ", "-"), str(font_manager.findfont(wanted))
        )
        pdfmetrics.registerFont(font)
        return font
    return None


@cache
def _font_with(character: str, bold: bool) -> str | None:
    fonts = (_font(family, bold) for family in families(USUAL_FONT))
    return next((font.fontName for font in fonts if font and ord(character) in font.face.charToGlyph), None)


def font_name(*, bold: bool = False) -> str:
    return str(_font_with("a", bold))


def can_print(text: str) -> bool:
    return text.isascii() or all(_font_with(character, False) for character in set(printable(text)))


def _runs(text: str, bold: bool) -> list[tuple[str, str]]:
    usual = font_name(bold=bold)
    if (text := printable(text)).isascii():
        return [(usual, text)]
    return [(name, "".join(run)) for name, run in groupby(text, lambda each: _font_with(each, bold) or usual)]


def is_plain(text: str) -> bool:
    """Whether the usual font has all of it."""
    return _runs(text, False) == [(font_name(), text)]


def markup(text: str, *, bold: bool = False) -> str:
    """For a paragraph. Nothing in the text is taken for markup."""
    return "".join(
        f'<font face="{name}">{escape(run, quote=False)}</font>' for name, run in _runs(text, bold)
    )


def width(text: str, size: float, *, bold: bool = False) -> float:
    return sum(pdfmetrics.stringWidth(run, name, size) for name, run in _runs(text, bold))
