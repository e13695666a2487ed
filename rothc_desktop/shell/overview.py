"""The main window's first page: the four jobs that the program does, each with a way in and an example."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from ..state.session import Session
from ..widgets import theme
from ..widgets.controls import STRETCH, button, column, label, row, scrolling
from ..widgets.properties import setup

HOOSFIELD = tuple(f"hoosfield_{plot}.toml" for plot in ("unmanured", "fym_annual", "fym_1852_1871"))
BROADBALK = "broadbalk.toml"
ISLAND = "synthetic_island.toml"
#: Each button's text, and its command.
Buttons = dict[str, tuple[str, ...]]


class Job(NamedTuple):
    icon: str
    title: str
    text: str
    buttons: Buttons
    example: Buttons


JOBS = (
    Job(
        "scenario",
        "The original's steps",
        "As in the original RothC program: weather and land management make a scenario.",
        {
            "1  Weather": ("new", "weather"),
            "2  Land management": ("new", "landman"),
            "3  Scenario": ("new", "scenario"),
            "4  Run": ("run",),
        },
        {"Example: Hoosfield": ("hoosfield",)},
    ),
    Job(
        "start",
        "A field",
        "What would more manure or plant input do? You need its place, its clay and one soil test.",
        {"Quick start": ("quick_start",)},
        {},
    ),
    Job(
        "experiment",
        "An experiment",
        "Many plots, from a field history and soil samples. Calibrate, validate and project.",
        {"New experiment": ("new", "experiment")},
        {"Example: Broadbalk": ("broadbalk",)},
    ),
    Job(
        "map",
        "A map",
        "A region, from rasters of soil, land use and climate; or from a table with a row for each site.",
        {"New map": ("map",), "Many sites": ("batch",)},
        {"Example: a made-up island": ("island",)},
    ),
)
_DATA: Buttons = {"Import a file…": ("import",), "Download weather for a place…": ("download_weather",)}


class Overview(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._name, self._where = label(scale=1.6), label(faint=True)
        drop = label("Or drop any file here.", faint=True, wrap=False)
        data = row(*self._buttons(_DATA), drop, STRETCH, margin=10)
        body = column(self._name, self._where, *map(self._panel, JOBS), data, STRETCH, margin=8)
        self.setLayout(column(scrolling(body)))

    def _buttons(self, buttons: Buttons) -> list[QPushButton]:
        return [button(text, self, partial(self._session.request, *call)) for text, call in buttons.items()]

    def _panel(self, job: Job) -> QFrame:
        icon = setup(QLabel(), pixmap=theme.icon(job.icon).pixmap(32, 32))
        words = column(
            label(job.title, scale=1.2),
            label(job.text),
            row(*self._buttons(job.buttons), STRETCH, *self._buttons(job.example)),
        )
        words.setSpacing(5)
        panel = setup(QFrame(), frameShape=QFrame.Shape.StyledPanel, accessibleName=job.title)
        panel.setLayout(row(column(icon, STRETCH), (words, 1), margin=10))
        return panel

    def refresh(self) -> None:
        root = self._session.workspace.root
        self._name.setText(root.name)
        self._where.setText(f"Your files are kept in this workspace: {root}")
