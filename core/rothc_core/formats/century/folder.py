"""A schedule with the files beside it, as a scenario."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from ...inputs.century.schedule import CenturyFolder, Climate, CO2Rise, Events, Schedule, Year
from ...inputs.century.site import Site
from ...inputs.century.units import GRAMS_A_TONNE
from ...inputs.notices import Kind, Notice
from ...inputs.options import FULL_CENTURY, Options
from ...inputs.problems import InputError, span_text
from ...inputs.scenario import Scenario, SplitTotal
from ..files import resolve
from .fixed import constants_in
from .options import Libraries, needed_file
from .parameters import Entry, not_simulated, number_in, read_entry
from .schedule_text import Block, Event, ScheduleText, Word, read_schedule_text
from .site import mean_climate, site_in, stocks_in
from .weather import WeatherFile, read_weather_file

_FIELDS = {
    "CROP": "plant",
    "TREE": "plant",
    "PLTM": "sowing",
    "FRST": "growth_starts",
    "TFST": "growth_starts",
    "LAST": "growth_ends",
    "TLST": "growth_ends",
    "SENM": "senescence",
    "CULT": "cultivation",
    "FERT": "fertiliser",
    "OMAD": "additions",
    "GRAZ": "grazing",
    "HARV": "harvest",
    "IRRI": "irrigation",
    "EROD": "soil_loss_kg_m2",
}
_OF_TREES, _OF_HERBS = ("TREE", "TFST", "TLST"), ("CROP", "PLTM", "FRST", "LAST", "SENM", "HARV", "GRAZ")


class _Folder:
    def __init__(self, path: Path, text: ScheduleText) -> None:
        self._path, self._text = path, text
        self.notices: list[Notice] = []
        site_name = text.site.text if "." in text.site.text else f"{text.site.text}.100"
        self.files = [
            needed_file(path.parent, site_name, text.site.place),
            needed_file(path.parent, "fix.100", path.name),
        ]
        self._site_entry, self._fixed = map(read_entry, self.files)
        self._site, self._means = site_in(self._site_entry), mean_climate(self._site_entry)
        self.libraries = Libraries(path.parent, self._site.nutrients)
        self._weather: WeatherFile | None = None
        #: How many of its years have been used.
        self._position = 0

    def schedule(self) -> Schedule:
        text, site = self._text, self._site
        plant = ("TREE" if text.is_forest else "CROP", *text.first_plant)
        if text.is_forest:
            self._check_forest(site)
        return Schedule(
            constants=constants_in(self._fixed, site.layers, site.nutrients),
            site=site,
            stocks=stocks_in(
                self._site_entry, site, self.libraries.entry(*plant) if text.is_forest else None
            ),
            plant=self._option(*plant),
            first_year=text.blocks[0].years.start,
            years=[year for block in text.blocks for year in self._years(block)],
            co2=_co2_rise(self._fixed, text.co2_years),
        )

    def _check_forest(self, site: Site) -> None:
        self._site_entry.refuse_unless("NELEM", [1], "phosphorus and sulphur in a forest")
        if site.latitude < 0:
            raise not_simulated(
                self._site_entry.place("SITLAT"), "trees south of the equator", "Check the sign"
            )
        if self._text.co2_years:
            raise not_simulated(self._path.name, "trees under changed CO2", "Turn CO2 off with -1")

    def _option(self, kind: str, code: str, place: str) -> Any:
        option = self.libraries.option(kind, code, place)
        tree = self.libraries.entry(kind, code, place)
        if kind == "TREE" and self._text.blocks[0].years.start <= tree["SWOLD"]:  # the year that it matures
            for part in (3, 4, 5):
                young = f"FCFRAC({part},1)"
                tree.refuse_unless(
                    young, [tree[f"FCFRAC({part},2)"]], "young forest with an allocation of its own"
                )
        return option

    def _value(self, event: Event) -> Any:
        if event.kind in (_OF_HERBS if self._text.is_forest else _OF_TREES):
            raise not_simulated(
                event.place,
                f"savanna, or any run with both trees and crops or grass ({event.kind})",
                "Keep to one",
            )
        if event.kind == "EROD":
            if (loss := number_in(event.option)) is None or not 0 <= loss <= 50:
                raise InputError(
                    f'{event.place}: the soil loss cannot be "{event.option}". Enter 0 to 50 kg/m², with a '
                    "decimal point."
                )
            return loss
        if _FIELDS[event.kind] in ("sowing", "growth_starts", "growth_ends", "senescence"):
            return True
        option = self._option(event.kind, event.option, event.place)
        return (option,) if event.kind == "OMAD" else option

    def _cycle(self, block: Block) -> list[list[Events]]:
        months: dict[tuple[int, int], dict[str, Any]] = {}
        for event in block.events:
            month, value = months.setdefault((event.year, event.month), {}), self._value(event)
            if _FIELDS[event.kind] in month and value is not True:
                text = (
                    f"{event.place}: the month has {event.kind} more than once. CENTURY takes one of a "
                    "kind, so only the last counts."
                )
                self.notices.append(Kind.MISSING.warning(text, "event_twice", event.place))
            month[_FIELDS[event.kind]] = value
        years = range(1, min(block.cycle_years, len(block.years)) + 1)
        return [[Events(**months.get((year, month), {})) for month in range(1, 13)] for year in years]

    def _open_weather(self, name: Word) -> None:
        whole = resolve(self._path.parent, name.text).is_file()  # else a remark follows the name
        path = needed_file(self._path.parent, name.text if whole else name.text.split()[0], name.place)
        self._weather, doubts = read_weather_file(path, self._means)
        self._position = 0
        self.files.append(path)
        self.notices += doubts

    def _climates(self, block: Block) -> Iterator[Climate]:
        """For each of its years, and for the year after."""
        if block.weather.text == "S":
            text = (
                f"{block.weather.place}: random rain is not simulated. {span_text(block.years)} has the "
                "site's mean weather."
            )
            self.notices.append(Kind.ASSUMPTION.warning(text, "random_weather", block.weather.place))
        if block.weather.text in ("M", "S"):
            return cycle([self._means])
        if block.weather_file:
            self._open_weather(block.weather_file)
        if (file := self._weather) is None:
            raise InputError(
                f"{block.weather.place}: no block before it has a weather file to carry on in. Choose F, "
                "and name one."
            )
        start, self._position = self._position, self._position + len(block.years)
        if (used := list(islice(cycle(file.years), start, self._position))) != list(block.years):
            text = (
                f"{span_text(block.years)} takes the years of {file.path.name} in turn, from its {used[0]} "
                "to its "
                f"{used[-1]}{', starting again where it ends' if self._position > len(file.years) else ''}."
            )
            self.notices.append(Kind.ASSUMPTION.note(text))
        return islice(cycle(file.climates), start, None)

    def _years(self, block: Block) -> list[Year]:
        climates, plans = list(islice(self._climates(block), len(block.years) + 1)), self._cycle(block)
        return [
            Year(climates[index], climates[index + 1].rain_cm, plans[index % len(plans)])
            for index in range(len(block.years))
        ]


def _co2_rise(fixed: Entry, years: tuple[float, float] | None) -> CO2Rise | None:
    if years is None:
        return None
    fixed.refuse_unless("CO2RMP", [1], "a sudden step in CO2")
    for name in ("CO2PPM(1)", "CO2PPM(2)"):
        if not 100 <= fixed[name] <= 5000:
            raise InputError(f"{fixed.place(name)}: CO2 cannot be {fixed[name]:g} ppm. Enter 100 to 5000.")
    return CO2Rise(years[0], fixed["CO2PPM(1)"], years[1], fixed["CO2PPM(2)"])


def read_folder(path: Path) -> Scenario:
    """The run that a `.sch` file describes."""
    text = read_schedule_text(path)
    folder = _Folder(path, text)
    schedule = folder.schedule()
    monthly = [
        year
        for block in text.blocks
        for year in block.years
        if block.monthly_from is not None and year >= block.monthly_from
    ]
    stocks = schedule.stocks
    carbon = stocks.soil_litter.carbon + sum(
        stocks.pools[name].carbon for name in ("soil_active", "slow", "passive")
    )
    return Scenario(
        description=f"{path.parent.name}, {path.stem}",
        start=SplitTotal(total_t_ha=max(0.001, carbon / GRAMS_A_TONNE)),
        first_year=schedule.first_year,
        options=Options(model=FULL_CENTURY),
        century=CenturyFolder(
            schedule, tuple(dict.fromkeys([*folder.files, *folder.libraries.files])), tuple(monthly)
        ),
        path=path,
        notices=tuple(folder.notices),
    )
