"""One download of daily weather: its address, the checks on the reply, and the copy that is kept.

Nothing here connects. The caller fetches the address, and hands the reply over.
"""

from __future__ import annotations

import datetime as dt
import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import urlencode

from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError
from ..files import reading, save_bytes
from .place import Place
from .services import SERVICES, Service

#: Names a server to ask in place of the service's own, such as a mirror.
SERVER_VARIABLE = "ROTHC_WEATHER_SERVER"
MOST_MB = 20
_BYTES_A_DAY = 34
_DELAY = dt.timedelta(days=14)  # both services lag by about a week
#: The date that begins a row: 2020-01-31, or 2020,31 with the day of the year.
_DAY = re.compile(r"\d{4}(?:-\d\d-\d\d|(?:,\d+(?=,))+)")


def last_whole_year() -> int:
    return (dt.date.today() - _DELAY).year - 1


def _reason(text: str) -> str:
    """What a service's JSON says is wrong; empty for any other reply."""
    with suppress(ValueError, AttributeError, TypeError, KeyError):
        found = json.loads(text)
        said = found.get("reason") or found.get("messages") or found.get("detail") or ""
        lines = (
            [said]
            if isinstance(said, str)
            else [each if isinstance(each, str) else each["msg"] for each in said]
        )
        return " ".join(" ".join(lines).split())[:300]
    return ""


@dataclass(frozen=True)
class Download:
    service: Service
    place: Place
    first_year: int
    last_year: int

    def __post_init__(self) -> None:
        earliest, latest = self.service.first_year, last_whole_year()
        for name, year in (("first_year", self.first_year), ("year", self.last_year)):
            if not earliest <= year <= latest:
                others = [each for each in SERVICES.values() if each.first_year <= year <= latest]
                raise InputError(
                    f"{self.service.name} has the whole years {earliest} to {latest}, and not {year}. "
                    f"Choose among them{f', or choose {others[0].name}' if others else ''}.",
                    field=name,
                )
        if self.first_year > self.last_year:
            raise InputError(
                f"The first year, {self.first_year}, is after the last, {self.last_year}. Swap them.",
                field="first_year",
            )

    @property
    def address(self) -> str:
        service = self.service
        query = {"latitude": f"{self.place.latitude_deg:g}", "longitude": f"{self.place.longitude_deg:g}"}
        query |= {
            key: text.format(first=self.first_year, last=self.last_year)
            for key, text in service.query.items()
        }
        server = os.environ.get(SERVER_VARIABLE) or service.server
        return f"{server.rstrip('/')}{service.path}?{urlencode(query, safe=',')}"

    @property
    def name(self) -> str:
        return f"{self.service.name} {self.place.short}"

    @property
    def _days(self) -> int:
        return (dt.date(self.last_year + 1, 1, 1) - dt.date(self.first_year, 1, 1)).days

    @property
    def expected_bytes(self) -> int:
        """Roughly, since the services do not say how much is to come."""
        return _BYTES_A_DAY * self._days

    def _file(self, folder: Path) -> Path:
        return folder / f"{self.name} {self.first_year}-{self.last_year}.csv"

    def kept_in(self, folder: Path) -> Path | None:
        """The latest earlier download for this place that has all these years."""
        found = []
        for path in folder.glob(f"{self.name} ????-????.csv"):
            with suppress(ValueError, OSError):  # not a file of ours, or a damaged one
                first, last = map(int, path.stem[-9:].split("-"))
                if first <= self.first_year and self.last_year <= last:
                    replace(self, first_year=first, last_year=last)._check_days(_text_of(path))
                    found.append((path.stat().st_mtime, path))
        return max(found)[1] if found else None

    def keep(self, status: int, reply: bytes, folder: Path) -> Path:
        """Save a whole reply under a line that describes it. Any other is explained, and nothing is saved."""
        text = reply.decode("utf-8-sig", "replace")
        self._check_answer(status, text)
        self._check_days(text)
        save_bytes(
            path := self._file(folder),
            f"description,{self.service.name} at {self.place.short}\n{text}".encode(),
        )
        return path

    def _check_answer(self, status: int, text: str) -> None:
        name, reason = self.service.name, _reason(text)
        said = f' It says: "{reason}"' if reason else ""
        if status == 429:
            raise InputError(
                f"{name} has had too many requests from your network. Wait, or choose the other "
                f"service.{said}"
            )
        if status >= 500:
            raise InputError(
                f"{name} is out of order (error {status}). Try later, or choose the other provider.{said}"
            )
        if reason:
            raise InputError(f"{name} refused the request. Check the place and the years.{said}")
        if status != 200 or text.lstrip().startswith("<"):
            code = "" if status == 200 else f" (error {status})"
            raise InputError(
                f"A web page{code} came in place of {name}'s weather. Your network may block it, or "
                "want you to sign in with a web browser first."
            )

    def _check_days(self, text: str) -> None:
        lines = text.split("\n")[:-1]  # a line without its end may have been cut inside a number
        wanted = {
            day[0]
            for day in map(_DAY.match, lines)
            if day and self.first_year <= int(day[0][:4]) <= self.last_year
        }
        if len(wanted) < self._days:
            raise InputError(
                f"The reply from {self.service.name} is incomplete: it has {len(wanted):,} of the "
                f"{self._days:,} days. Nothing was kept. Try again, or ask for fewer years."
            )

    def notices(self, path: Path) -> list[Notice]:
        """Where the weather in a kept copy is for, and whom to credit."""
        height = re.search(self.service.elevation, _text_of(path)[:3000])
        metres = float(height[1]) if height else None
        where = f"{self.place}{'' if metres is None else f', taken to be {metres:z,.0f} m above the sea'}"
        found = [
            Kind.READING.note(f"Weather data came from {self.service.credit}. {self.service.terms}"),
            Kind.READING.note(f"It is modelled, for {where}. A nearby station's rain is often better."),
        ]
        if metres == 0:
            doubt = (
                f"{self.place} may be at sea. Are latitude and longitude swapped, or is a minus sign lost?"
            )
            found.insert(0, Kind.UNLIKELY.warning(doubt))
        return found


def _text_of(path: Path) -> str:
    with reading(path, MOST_MB):
        return path.read_text(encoding="utf-8", errors="replace")
