"""The manual: the pages of the docs folder, in a window."""

from __future__ import annotations

import re
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
    QTextTableFormat,
)
from PySide6.QtWidgets import QListWidget, QTextBrowser

from rothc_core.formats.files import bundled

from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import STRETCH, row
from ..widgets.properties import setup
from ..widgets.window import Window

_INDEX = "README.md"
_PICTURE_WIDTH = 680


def slug(heading: str) -> str:
    """A heading as it is written after # in a link."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        picture, ratio = QImage(str(bundled("docs") / QUrl(name).path())), self.devicePixelRatioF()
        if kind != QTextDocument.ResourceType.ImageResource.value or picture.isNull():
            return None
        picture = picture.scaledToWidth(
            int(min(_PICTURE_WIDTH, picture.width()) * ratio), Qt.TransformationMode.SmoothTransformation
        )
        picture.setDevicePixelRatio(ratio)
        return picture


class HelpWindow(Window):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "RothC Desktop manual", 1040, 680)
        self.page = ""
        index = (bundled("docs") / _INDEX).read_text(encoding="utf-8")
        self._pages = {_INDEX: "Contents"} | {
            file: title for title, file in re.findall(r"\[([^\]]+)\]\(([\w-]+\.md)\)", index)
        }
        self.contents, self.text = (
            setup(QListWidget(), accessibleName="Pages", spacing=2, maximumWidth=230),
            setup(_Page(), accessibleName="Manual", openLinks=False),
        )
        self.contents.addItems(list(self._pages.values()))
        self.contents.currentRowChanged.connect(self._page_chosen)
        self.text.anchorClicked.connect(self._follow)
        self.lay_out(row(self.contents, (self.text, 1)), STRETCH)

    def _page_chosen(self, index: int) -> None:
        if (page := list(self._pages)[index]) != self.page:
            self.show_page(page)

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self.show_page(f"{link.path() or self.page}#{link.fragment()}")
        else:
            QDesktopServices.openUrl(link)

    def show_page(self, target: str) -> None:
        self.page, _, heading = target.partition("#")
        document = self.text.document()
        self.text.setMarkdown((bundled("docs") / self.page).read_text(encoding="utf-8"))
        document.setDocumentMargin(16)
        self.contents.setCurrentRow(list(self._pages).index(self.page))
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                look = frame.format()
                look.setCellPadding(4)
                look.setBorderCollapse(True)
                look.setBorderStyle(QTextTableFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(
                    theme.mix(theme.colour(theme.Role.Base), theme.colour(theme.Role.Text), 0.25)
                )
                look.setBottomMargin(8)
                frame.setFormat(look)
        block, wanted = document.begin(), None
        while block.isValid():
            if block.blockFormat().headingLevel():
                self._space_out(block)
                wanted = block if slug(block.text()) == heading else wanted
            block = block.next()
        top = document.documentLayout().blockBoundingRect(wanted).top() if wanted is not None else 0
        document.documentLayout().documentSize()  # finishes the layout, so that there is room to scroll
        self.text.verticalScrollBar().setValue(int(top))

    def _space_out(self, heading: QTextBlock) -> None:
        look = heading.blockFormat()
        look.setTopMargin(16)
        look.setBottomMargin(6)
        QTextCursor(heading).setBlockFormat(look)
