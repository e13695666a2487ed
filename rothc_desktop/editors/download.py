"""Weather for a place: asks where and when, downloads it, and opens it in the import dialog."""

from __future__ import annotations

import datetime as dt
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from rothc_core.formats.weather.download import Download, last_whole_year
from rothc_core.formats.weather.place import read_place
from rothc_core.formats.weather.services import SERVICES
from rothc_core.inputs.problems import InputError

from ..state.session import Session
from ..widgets.controls import STRETCH, Choice, column, label
from ..widgets.form import Form
from ..widgets.network import fetch
from ..widgets.window import Prompt
from .importer import Importer

_USUAL_YEARS = 30
_HOW = "Latitude, then longitude. On a web map, right-click the place and copy them."


class _Request(QWidget):
    def __init__(self, session: Session, years: tuple[int, int] | None) -> None:
        super().__init__()
        self._session, self._folder = session, session.data_folder / "downloads"
        self.form, self._place, self._terms = Form(), label(), label(faint=True)
        self._service = Choice("Provider", {key: service.name for key, service in SERVICES.items()})
        self._service.choose(session.settings.value("weather service", "power"))
        self._again = QCheckBox()
        self.form.add("place", text="Coordinates", hint="Such as: 51.81, -0.36")
        self.form.add_row(" ", self._place)
        self.form.add("first_year", text="From year")
        self.form.add("year", text="To year")
        self.form.add_row("Provider", self._service)
        self.form.add_row(" ", self._terms)
        self.form.add_row(" ", self._again, "again")
        earliest, latest = min(service.first_year for service in SERVICES.values()), last_whole_year()
        first, last = years or (latest - _USUAL_YEARS + 1, latest)
        place = str(session.settings.value(session.key("place"), ""))
        self.form.show_values({"place": place, "first_year": max(first, earliest), "year": min(last, latest)})
        self.form.controls["place"].selectAll()
        self.form.edited.connect(self._describe)
        self._service.activated.connect(self._describe)
        sent = label(
            "Download sends the coordinates and the years to this provider, and nothing else.", faint=True
        )
        self.setLayout(column(self.form, sent, STRETCH))
        self._describe()

    def _download(self, first_year: int, last_year: int) -> Download:
        return Download(SERVICES[self._service.key], read_place(self.form["place"]), first_year, last_year)

    def _describe(self) -> None:
        service, kept = SERVICES[self._service.key], None
        self._terms.setText(f"{service.summary}\n{service.terms}")
        self._place.setText(_HOW)
        with suppress(InputError):
            self._place.setText(f"That is {read_place(self.form['place'])}.")
            if isinstance(self.form["first_year"], int) and isinstance(self.form["year"], int):
                kept = self._download(self.form["first_year"], self.form["year"]).kept_in(self._folder)
        self.form.show_rows(kept is not None, "again")
        if kept:
            day = dt.date.fromtimestamp(kept.stat().st_mtime)
            self._again.setText(f"Download it &again, although there is a copy from {day}")

    def answer(self) -> tuple[Download, Path]:
        given = self.form.checked()
        try:
            download = self._download(given["first_year"], given["year"])
        except InputError as error:
            self.form.go_to(error.field or "place")
            raise
        self._session.settings.setValue(self._session.key("place"), given["place"])
        self._session.settings.setValue("weather service", self._service.key)
        path = None if self._again.isChecked() else download.kept_in(self._folder)
        if path is None:
            status, reply = fetch(self, download.service.name, download.address, download.expected_bytes)
            path = download.keep(status, reply, self._folder)
        return download, path


def _free_name(session: Session, name: str) -> str:
    """The same place may be there already, with other years or another soil."""
    taken = {path.stem.casefold() for path in session.workspace.files("weather")}
    names = (name if number == 1 else f"{name} ({number})" for number in count(1))
    return next(each for each in names if each.casefold() not in taken)


def download_weather(parent: QWidget, session: Session, known: dict[str, Any]) -> None:
    """`known` has values for the import dialog."""
    years = (known["first_year"], known["year"]) if "year" in known else None
    request = _Request(session, years)
    prompt = Prompt(parent, "Weather for a place", request, "&Download", request.answer)
    prompt.setMinimumWidth(600)
    if found := prompt.ask():
        download, path = found
        asked = {
            "name": _free_name(session, download.name),
            "first_year": download.first_year,
            "year": download.last_year,
        }
        importer = Importer(session, path, "weather", known | asked, download.notices(path))
        importer.present()
