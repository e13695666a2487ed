"""The figure editor's tab for its size and type."""

from __future__ import annotations

from rothc_core.formats.figure import with_settings
from rothc_core.output.fonts import USUAL_FONT, fonts_to_offer

from ..widgets.controls import STRETCH, Choice, column
from .tab import Tab


class PageTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.form, self.fonts = self.design_form(), Choice("Font")
        for name in ("width_mm", "height_mm", "panel_columns"):
            self.form.add(name, hint="automatic")
        self.form.add("panel_letters")
        self.form.add_row("Font", self.fonts)
        for name in ("font_size_pt", "line_width_pt", "dpi"):
            self.form.add(name)
        self.fonts.activated.connect(self._font_chosen)
        self.setLayout(column(self.form, STRETCH, margin=8))

    def refresh(self) -> None:
        self.form.show_rows(not self.has_maps, "line_width_pt")
        font = self.outline.get("font", USUAL_FONT)
        installed = fonts_to_offer() if self.outcome.drawn else self.fonts.keys  # by then they are known
        self.fonts.offer({name: name for name in (*installed, font)})
        self.fonts.choose(font)

    def _font_chosen(self) -> None:
        font = None if self.fonts.key == USUAL_FONT else self.fonts.key
        self.edited.emit(with_settings(self.outline, {"font": font}), None)
