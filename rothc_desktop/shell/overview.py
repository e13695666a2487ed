"""The main window's first page: what the workspace holds, and what to do next."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCommandLinkButton, QGridLayout, QWidget

from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import STRETCH, column, label, scrolling

HOOSFIELD = tuple(f"hoosfield_{plot}.toml" for plot in ("unmanured", "fym_annual", "fym_1852_1871"))
BROADBALK = "broadbalk.toml"
ISLAND = "synthetic_island.toml"
_STEPS = (
    ("weather", "1  Weather", "Monthly weather, clay and depth.", ("new", "weather")),
    ("landman", "2  Land management", "Plant residues, manure and cover.", ("new", "landman")),
    ("scenario", "3  Scenario", "A start, then periods of years.", ("new", "scenario")),
    ("graph", "4  Run and plot", "Results, graphs and exports.", ("run",)),
)


class Overview(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._name, self._where = label(scale=1.6), label(faint=True)
        self.example = self._card(
            "graph",
            "See the Hoosfield barley experiment",
            "Runs its three plots from 1852 to 2000, and draws them with the measurements.",
            ("hoosfield",),
        )
        field = self._card(
            "start",
            "Try your own field",
            "From weather, a soil test and a planned change to a graph, on one screen.",
            ("quick_start",),
        )
        bring = self._card(
            "import",
            "Bring in a file",
            "A spreadsheet, a weather download or an old RothC file. You can also drop it here.",
            ("import",),
        )
        wheat = self._card(
            "experiment",
            "See the Broadbalk wheat experiment",
            "Three plots since 1844, from their yields. Calibrate on two, and test on the third.",
            ("broadbalk",),
        )
        trial = self._card(
            "experiment",
            "Model your own experiment",
            "Many plots, from a sheet of field records and a sheet of soil samples.",
            ("new", "experiment"),
        )
        island = self._card(
            "map",
            "See a map of a synthetic island",
            "FAO's 29 maps of carbon and its sequestration, from made-up layers.",
            ("island",),
        )
        region = self._card(
            "map",
            "Map your own region",
            "From rasters of soil, land use and climate, on any grids.",
            ("map",),
        )
        starts = QGridLayout()
        for index, card in enumerate((self.example, field, wheat, trial, island, region)):
            starts.addWidget(card, index // 2, index % 2)
        self._steps, grid = [self._card(*step) for step in _STEPS], QGridLayout()
        for index, card in enumerate(self._steps):
            grid.addWidget(card, index // 2, index % 2)
        body = column(
            self._name,
            self._where,
            starts,
            bring,
            label("Or step by step", scale=1.1),
            grid,
            STRETCH,
            margin=8,
        )
        self.setLayout(column(scrolling(body)))

    def _card(self, icon: str, title: str, text: str, call: tuple[str, ...]) -> QCommandLinkButton:
        card = QCommandLinkButton(title, text)
        card.setIcon(theme.icon(icon))
        card.setIconSize(QSize(28, 28))
        card.clicked.connect(partial(self._request, call))
        return card

    def _request(self, call: tuple[str, ...]) -> None:
        self._session.request(*call)

    def refresh(self) -> None:
        workspace = self._session.workspace
        self._name.setText(workspace.root.name)
        self._where.setText(str(workspace.root))
        counts = [len(workspace.files(kind)) for kind, *_ in _STEPS]
        for index, (card, (_, _, text, _)) in enumerate(zip(self._steps, _STEPS, strict=True)):
            is_next = not counts[index] and all(counts[:index])
            card.setDescription(
                f"{text}\n"
                + ("None yet: do this next." if is_next else f"{counts[index]} in this workspace.")
            )
