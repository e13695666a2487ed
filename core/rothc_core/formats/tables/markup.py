"""A table as HTML, which is how Word and spreadsheets take one from the clipboard."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Real
from typing import Any

from .cells import exact

_AS_TEXT = """sdnum="1033;0;@" style='mso-number-format:"\\@"'"""
_RULE = "1px solid black"


def _cell(value: Any, decimals: int | None, decimal: str) -> tuple[str, str]:
    """A cell's attributes and its text. Excel reads `x:` and `mso-`, and LibreOffice `sd`."""
    if value is None or value != value:
        return "", ""
    if isinstance(value, bool) or not isinstance(value, Real):
        return f"align=left x:str {_AS_TEXT}", escape(" ".join(str(value).splitlines()))
    full = exact(float(value))
    shown, form = full, "General"
    if isinstance(value, float) and decimals is not None:
        shown, form = f"{value:z.{decimals}f}", f"{0:.{decimals}f}"
    return f'align=right x:num="{full}" sdval="{full}" sdnum="1033;1033;{form}"', shown.replace(".", decimal)


def html_table(
    rows: Iterable[Sequence[Any]], *, headed: bool = True, decimals: int | None = None, decimal: str = "."
) -> str:
    """Numbers show so many decimals, and carry their full value for a spreadsheet. Text is marked as text."""
    lines = []
    for number, row in enumerate(rows):
        tag = "th" if headed and not number else "td"
        cells = (_cell(value, decimals, decimal) for value in row)
        lines.append("<tr>" + "".join(f"<{tag} {about}>{text}</{tag}>" for about, text in cells) + "</tr>")
    return (
        '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta charset="utf-8">'
        f"<style>th {{border-bottom: {_RULE}}}</style></head><body>"
        f'<table cellpadding=3 style="border-collapse: collapse; border-top: {_RULE}; border-bottom: '
        f'{_RULE}">' + "\n".join(lines) + "</table></body></html>"
    )
