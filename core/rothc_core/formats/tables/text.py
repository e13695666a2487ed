"""Bytes to lines of text, in whatever encoding and with whatever line ends."""

from __future__ import annotations

import codecs
import locale
import sys
from collections.abc import Iterator
from pathlib import Path

from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ..files import reading

MAX_TEXT_MB = 100
_MAX_LINE = 1_000_000
_CONTROL_BYTES = bytes([*range(9), *range(14, 26)])
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class TextFile:
    """A text file whose encoding has been worked out. Its lines are streamed, not held."""

    def __init__(self, path: Path, encoding: str | None = None, limit_mb: int = MAX_TEXT_MB) -> None:
        self.path, self._limit_mb = path, limit_mb
        self.notices: list[Notice] = []
        with reading(path, limit_mb):
            self.encoding = encoding or self._detect()
        try:
            "a".encode(self.encoding)
        except LookupError:
            raise InputError(f'"{encoding}" is not an encoding. Try utf-8, cp1252 or cp1251.') from None

    def _detect(self) -> str:
        with self.path.open("rb") as stream:
            block = stream.read(1 << 20)
            for mark, encoding in _MARKS:
                if block.startswith(mark):
                    return encoding
            even, odd = block[::2].count(0), block[1::2].count(0)
            if max(even, odd) > len(block) / 4 and min(even, odd) < len(block) / 40:
                return "utf-16-be" if even > odd else "utf-16-le"
            controls = len(block) - len(block.translate(None, _CONTROL_BYTES))
            if controls > 8 + len(block) / 20:
                raise InputError(f"{self.path.name} is not text or a spreadsheet. Save it as CSV or xlsx.")
            decoder = codecs.getincrementaldecoder("utf-8")()
            try:
                while block:
                    decoder.decode(block)
                    block = stream.read(1 << 20)
                decoder.decode(b"", final=True)
            except UnicodeDecodeError:
                page = locale.getencoding() if sys.platform == "win32" else "cp1252"
                text = (
                    f"{self.path.name} is not UTF-8, so it is read as Windows code page {page}. Numbers are "
                    "unaffected; if names look wrong, choose another encoding or save it as UTF-8."
                )
                self.notices.append(Kind.READING.note(text, "encoding", self.path.name))
                return page
        return "utf-8"

    def line_count(self) -> int:
        """How many lines it has, found without decoding them."""
        feeds, returns, last = 0, 0, b""
        with reading(self.path, self._limit_mb), self.path.open("rb") as stream:
            while block := stream.read(1 << 20):
                feeds += block.count(b"\n")
                returns += 0 if feeds else block.count(b"\r")
                last = block.rstrip(b"\0")[-1:]
        return (feeds or returns) + (last not in b"\r\n")

    def lines(self) -> Iterator[str]:
        """Each line, without its line end."""
        with (
            reading(self.path, self._limit_mb),
            self.path.open(encoding=self.encoding, errors="replace") as stream,
        ):
            try:
                while text := stream.read(1 << 16):
                    text += stream.readline(_MAX_LINE)
                    lines = text.removesuffix("\n").split("\n")
                    if len(lines[-1]) >= _MAX_LINE:
                        raise InputError(
                            f"{self.path.name} has a line of over a million characters. Is it a table?"
                        )
                    if any(mark in text for mark in "\x1a\ufeff\0"):
                        lines = [line.rstrip("\x1a").lstrip("\ufeff").replace("\0", "") for line in lines]
                    yield from lines
            except UnicodeError:
                raise InputError(
                    f"{self.path.name} is not {self.encoding} text. Choose another encoding."
                ) from None
