"""Colours and icons that suit a light or a dark palette."""

from __future__ import annotations

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QBrush, QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QStyleOption, QStyleOptionViewItem, QWidget

from rothc_core.formats.files import bundled

Role = QPalette.ColorRole
_TONES = {"error": "#d62839", "warning": "#e69f00", "note": "#2a86c8", "good": "#009e73"}
_SELECTED, _ON_SELECTED = "#2a78b8", "#ffffff"
_PALETTES = {  # window, base, alternate rows, buttons, text, faint text, links
    "light": ("#f3f4f5", "#ffffff", "#f6f8f9", "#fafafa", "#1c2024", "#6b7279", "#0a62a9"),
    "dark": ("#2a2d31", "#1d1f22", "#25282c", "#2f3338", "#e8eaed", "#aab1b9", "#7dbdf5"),
}


class _Style(QProxyStyle):
    """One of Qt's styles, in which a selection and a tick box can always be seen."""

    def __init__(self, base: str) -> None:
        super().__init__(base)
        self.base = base

    def drawControl(
        self,
        element: QStyle.ControlElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        is_selected = option.state & QStyle.StateFlag.State_Selected
        is_item = element == QStyle.ControlElement.CE_ItemViewItem
        if is_selected and is_item and isinstance(option, QStyleOptionViewItem):
            option = _coloured_as_selected(option)
        super().drawControl(element, option, painter, widget)

    def drawPrimitive(
        self,
        element: QStyle.PrimitiveElement,
        option: QStyleOption,
        painter: QPainter,
        widget: QWidget | None = None,
    ) -> None:
        if element == QStyle.PrimitiveElement.PE_IndicatorItemViewItemCheck:
            option.palette = QApplication.palette()  # in a selected row's white, the tick would vanish
        super().drawPrimitive(element, option, painter, widget)
        if element == QStyle.PrimitiveElement.PE_IndicatorCheckBox and self.base == "fusion" and is_dark():
            painter.save()
            painter.setPen(mix(colour(Role.Base), colour(Role.Text), 0.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
            painter.restore()


def _coloured_as_selected(selected: QStyleOptionViewItem) -> QStyleOptionViewItem:
    """An unselected item in our colours of selection.

    Windows's styles draw a selection in a pale tint, and without the focus in the grey of alternate rows.
    """
    option = QStyleOptionViewItem(selected)
    option.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_MouseOver)
    option.features &= ~QStyleOptionViewItem.ViewItemFeature.Alternate
    option.backgroundBrush = QBrush(QColor(_SELECTED))
    palette = QPalette(option.palette)
    palette.setColor(Role.Text, QColor(_ON_SELECTED))
    option.palette = palette
    if not option.icon.isNull():
        option.icon = QIcon(option.icon.pixmap(option.decorationSize, QIcon.Mode.Selected))
    return option


@cache
def _native_style() -> str:
    return QApplication.style().name()


def apply_theme(name: str) -> None:
    """Follow the system, or force one of our two palettes."""
    native, style = _native_style(), QApplication.style()
    wanted = "fusion" if name in _PALETTES else native
    if not isinstance(style, _Style) or style.base != wanted:
        QApplication.setStyle(_Style(wanted))
    palette = QPalette()
    if name in _PALETTES:
        window, base, alternate, button, text, faint, link = map(QColor, _PALETTES[name])
        palette = QPalette(button, window)
        for roles, colour in (
            ((Role.Base, Role.ToolTipBase), base),
            ((Role.AlternateBase,), alternate),
            ((Role.Text, Role.WindowText, Role.ButtonText, Role.ToolTipText), text),
            ((Role.PlaceholderText,), faint),
            ((Role.Link, Role.LinkVisited), link),
            ((Role.Highlight, Role.Accent), QColor(_SELECTED)),
            ((Role.HighlightedText,), QColor(_ON_SELECTED)),
        ):
            for role in roles:
                palette.setColor(role, colour)
        for role in (Role.Text, Role.WindowText, Role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, role, mix(window, text, 0.4))
    QApplication.setPalette(palette)


def colour(role: QPalette.ColorRole) -> QColor:
    return QApplication.palette().color(QPalette.ColorGroup.Active, role)


def is_dark() -> bool:
    return colour(Role.Window).lightness() < 128


def mix(first: QColor, second: QColor, share: float) -> QColor:
    red, green, blue = (
        a + share * (b - a)
        for a, b in (
            (first.redF(), second.redF()),
            (first.greenF(), second.greenF()),
            (first.blueF(), second.blueF()),
        )
    )
    return QColor.fromRgbF(red, green, blue)


def tone(name: str) -> QColor:
    return QColor(_TONES[name])


def tint(name: str) -> QColor:
    """A background in one of the tones, on which ordinary text stays readable."""
    return mix(colour(Role.Base), tone(name), 0.26 if is_dark() else 0.16)


def ink(code: str) -> QColor:
    """A line colour chosen for white paper, lightened if the background is dark."""
    return mix(QColor(code), QColor("white"), 0.3) if is_dark() else QColor(code)


@cache
def icon(name: str) -> QIcon:
    """A line icon, in a colour that stands out on light and on dark."""
    source, found = (bundled("resources") / "icons" / f"{name}.svg").read_bytes(), QIcon()
    for mode, stroke in ((QIcon.Mode.Normal, b"#379e72"), (QIcon.Mode.Selected, _ON_SELECTED.encode())):
        renderer = QSvgRenderer(QByteArray(source.replace(b"currentColor", stroke)))
        for size in (16, 32, 64, 256) if name == "app" else (24, 64):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                renderer.render(painter)
            found.addPixmap(pixmap, mode)
    return found
