"""What the scenario and experiment windows share for the whole of CENTURY."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rothc_core.analysis.productivity import ProductivityFit
from rothc_core.inputs.glossary import FIELDS
from rothc_core.models.century_full.setting import Lacking

from .banner import Banner
from .controls import STRETCH, button, column, label, row
from .form import Form
from .window import Prompt

#: What stands in an empty box of a model's settings, where that is not "automatic".
_HINTS = {
    ("century", "extrapolate_to_cm"): "none",
    ("century_full", "ph"): "needed",
    ("century_full", "nitrogen_from_air_kg_ha"): "by rain",
    **{
        ("century_full", key): "as weather"
        for key in ("sand_percent", "bulk_density_g_cm3", "latitude_deg", "daily_range_c")
    },
}


def hint_for(settings: str, key: str, usual: object) -> str:
    return _HINTS.get((settings, key), "automatic" if usual is None else "")


def ask_lacking(parent: QWidget, lacking: Lacking) -> dict[str, Any] | None:
    """The settings that are missing; None if the user would rather not say."""
    form = Form(*lacking.names)
    notes = [
        label("CENTURY 4.7 needs a little more than your files give. It is kept with the model's settings."),
        form,
    ]
    if "daily_range_c" in lacking.names:
        notes.append(label(f"{FIELDS['daily_range_c'].label}: {FIELDS['daily_range_c'].help}", faint=True))
    return Prompt(parent, "More about the site", column(*notes), "OK", form.checked).ask()


class CropsPanel(QWidget):
    """Says what has been fitted, and leads to the fit and to the library."""

    fit_wanted, clear_wanted, library_wanted = Signal(), Signal(), Signal()

    def __init__(self) -> None:
        super().__init__()
        self.said = label()
        self._clear = button("Clear productivity", self, self.clear_wanted.emit)
        fit = button(
            "Fit to yields",
            self,
            self.fit_wanted.emit,
            icon="calibrate",
            tip="Finds each crop's productivity from the history's yields.",
        )
        library = button("Plants and operations…", self, self.library_wanted.emit)
        self.setLayout(column(self.said, row(fit, self._clear, STRETCH), row(library, STRETCH)))

    def show_settings(self, settings: Mapping[str, Any]) -> None:
        factors = settings.get("productivity")
        self.said.setText(
            productivity_text(settings) or "The crops are as in the library, which is uncalibrated."
        )
        self._clear.setEnabled(bool(factors))


def productivity_text(settings: Mapping[str, Any]) -> str:
    """Empty if none is given."""
    factors = settings.get("productivity")
    if not factors or not isinstance(factors, Mapping):
        return ""
    return f"Productivity: {', '.join(f'{crop.lower()} × {factor}' for crop, factor in factors.items())}."


def say_fit(banner: Banner, found: ProductivityFit) -> None:
    banner.say("\n".join([*found.lines(), *map(str, found.notices)]), "warning" if found.notices else "good")
