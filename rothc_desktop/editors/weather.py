"""The weather editor, for one year or a series."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, fields
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QCheckBox

from rothc_core.analysis.climate import calendar, thornthwaite_pet
from rothc_core.formats.weather.file import read_weather, weather_suffix, weather_text
from rothc_core.inputs.glossary import FIELDS, month_label
from rothc_core.inputs.problems import InputError
from rothc_core.inputs.weather import EXTREMES, WEATHER_COLUMNS, Soil, Weather, whole_weather_doubts

from ..state.session import Session
from ..widgets import entry
from ..widgets.charts import EVAPORATION_NAMES, ClimateChart
from ..widgets.controls import Folded, button, column, group, label, tooltip
from ..widgets.document import State
from ..widgets.form import Form
from ..widgets.sheet import Rows
from ..widgets.window import Prompt
from .base import TableEditor

_SOIL = [field.name for field in fields(Soil)]


class WeatherEditor(TableEditor):
    kind, noun, help_page = "weather", "Weather", "editors.md#weather"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.chart = ClimateChart("Type in the table, or paste from a spreadsheet. The chart follows.")
        kind, soil, more = (
            self.form("evaporation_kind"),
            self.form(*_SOIL[:2]),
            self.form(*_SOIL[2:], "latitude_deg", "evaporation_estimated"),
        )
        self._extremes = QCheckBox("Minimum and maximum temperature too")
        self._extremes.setToolTip(tooltip(FIELDS["min_c"].help))
        self._extremes.clicked.connect(self._set_extremes)
        more.add_row("", self._extremes)
        self._more = Folded("More about the site", more)
        self._download = button("&Download for a place…", self, self._download_instead)
        self.lay_out_editor(
            column(kind, (self.sheet, 1), self.totals),
            column(group("Soil", soil, self._more), (self.chart, 1)),
            self._download,
            button(
                "&Estimate PET…",
                self,
                self._estimate_pet,
                tip="From temperature and latitude, if evaporation was not measured.",
            ),
            button(
                "&Years…",
                self,
                self._choose_years,
                tip="Make it a year-by-year series, or one repeating year.",
            ),
        )

    def blank(self) -> State:
        return {
            "description": "",
            "columns": list(WEATHER_COLUMNS),
            "rows": [[None] * 3] * 12,
            "depth_cm": 23,
        }

    def read_value(self, path: Path) -> Weather:
        return read_weather(path)

    def state_of(self, value: Weather) -> State:
        rows = [list(month) for month in zip(*(getattr(value, name) for name in value.columns), strict=True)]
        single = {
            name: getattr(value, name)
            for name in (
                "description",
                "evaporation_kind",
                "first_year",
                "latitude_deg",
                "evaporation_estimated",
            )
        }
        if any(getattr(value.soil, name) for name in _SOIL[2:]):
            self._more.unfold()
        return {**single, **asdict(value.soil), "columns": list(value.columns), "rows": rows}

    def value(self) -> Weather:
        state, columns = self.state, self.checked_columns(optional=EXTREMES)
        if not state.get("evaporation_kind"):
            raise InputError(
                "Say whether the evaporation is from an open pan or is PET. It matters a great deal.",
                field="evaporation_kind",
            )
        site = {
            name: entry.checked(name, state.get(name))
            for name in (*_SOIL, "latitude_deg")
            if name in _SOIL[:2] or state.get(name) is not None
        }
        return Weather(
            **columns,  # type: ignore[arg-type]
            description=state["description"],
            evaporation_kind=state["evaporation_kind"],
            first_year=state.get("first_year"),
            evaporation_estimated=bool(state.get("evaporation_estimated")),
            latitude_deg=site.pop("latitude_deg", None),
            soil=Soil(**site),
        )

    def text_of(self, value: Weather) -> tuple[str, str]:
        suffix = ".csv" if self.path and self.path.suffix.lower() == ".csv" else weather_suffix(value)
        return suffix, weather_text(value, suffix)

    def row_label(self, index: int) -> str:
        return month_label(index, self.state.get("first_year"))

    def headings(self) -> dict[str, str]:
        kind = EVAPORATION_NAMES.get(self.state.get("evaporation_kind") or "")
        return {"evaporation_mm": f"Evaporation\n({kind}, mm)"} if kind else {}

    def _set_extremes(self, is_wanted: bool) -> None:
        self.finish_typing()
        columns = WEATHER_COLUMNS + EXTREMES if is_wanted else WEATHER_COLUMNS
        rows = [[*cells, None, None][: len(columns)] for cells in self.state["rows"]]
        self.edit({**self.state, "columns": list(columns), "rows": rows})

    def _download_instead(self) -> None:
        """The empty table gives way to the import dialog."""
        self.finish_typing()
        before = list(self.session.windows)
        self.session.request("download_weather")
        if self.session.windows != before and not self.modified:
            self.close()

    def show_extras(self) -> None:
        self._download.setVisible(self.path is None and not self.modified)
        self._extremes.setChecked("min_c" in self.state["columns"])
        temperature, rain, evaporation = map(self.numbers, WEATHER_COLUMNS)
        self.chart.show_climate(
            temperature, rain, evaporation, self.state.get("evaporation_kind"), self.state.get("first_year")
        )
        year = [
            12 * np.nanmean(each) if len(each) > 12 and np.isfinite(each).any() else np.nansum(each)
            for each in (rain, evaporation)
        ]
        mean = f"{np.nanmean(temperature):.1f}" if np.isfinite(temperature).any() else "–"
        self.totals.setText(
            f"Mean {mean} °C.  Rain {year[0]:.0f} mm and evaporation {year[1]:.0f} mm a year."
        )

    def more_doubts(self) -> Iterator[str]:
        columns = {name: self.numbers(name) for name in WEATHER_COLUMNS}
        kind, first_year, latitude = map(self.state.get, ("evaporation_kind", "first_year", "latitude_deg"))
        latitude = latitude if isinstance(latitude, int | float) and abs(latitude) <= 90 else None
        return (each.text for each in whole_weather_doubts(columns, kind, first_year, latitude))

    def take_pasted(self, rows: Rows, evaporation_kind: str | None) -> None:
        before = self.state.get("evaporation_kind")
        self.edit({**self.state, "rows": rows, "evaporation_kind": evaporation_kind or before})
        if evaporation_kind and evaporation_kind != before:
            self.banner.say(
                f"Evaporation is now set to {EVAPORATION_NAMES[evaporation_kind]}, as the pasted "
                "heading says."
            )

    def _estimate_pet(self) -> None:
        self.finish_typing()
        temperature, form = self.numbers("temperature_c"), Form("latitude_deg")
        if np.isnan(temperature).any():
            self.sheet.go_to(int(np.isnan(temperature).argmax()), "temperature_c")
            raise InputError("PET is estimated from temperature. Enter every month's temperature first.")
        form.show_values(self.state)
        note = label(
            "Thornthwaite's method replaces the evaporation column. It is rough, and too low in dry climates."
        )
        if answer := Prompt(self, "Estimate PET", column(note, form), "&Estimate", form.checked).ask():
            months = calendar(12 * (self.state.get("first_year") or 0), len(temperature))
            months["temperature_c"] = temperature
            pet = thornthwaite_pet(months, answer["latitude_deg"]).round(1).tolist()
            rows = [
                [*cells[:2], value, *cells[3:]] for cells, value in zip(self.state["rows"], pet, strict=True)
            ]
            self.edit(
                {
                    **self.state,
                    **answer,
                    "rows": rows,
                    "evaporation_kind": "pet",
                    "evaporation_estimated": True,
                }
            )

    def _choose_years(self) -> None:
        self.finish_typing()
        rows, first = self.state["rows"], self.state.get("first_year")
        form = Form()
        form.add("first_year", text="First year", hint="none")
        form.add("years")
        form.show_values({"first_year": first, "years": len(rows) // 12})
        note = label(
            "With a first year, this is a series, in which each calendar year has its own weather. "
            "Without one, twelve months repeat; a series then gives way to its monthly means."
        )
        answer = Prompt(
            self, "Years of weather", column(note, form), "OK", lambda: form.checked(["first_year"])
        ).ask()
        if not answer:
            return
        if "first_year" not in answer:
            if first is not None:
                self.edit(self.state_of(self.value().mean_year()))
            return
        if first is None:
            rows = rows * answer["years"]
        else:  # each month keeps its calendar year
            wanted = (12 * (answer["first_year"] - first) + index for index in range(12 * answer["years"]))
            rows = [rows[index] if 0 <= index < len(rows) else [None] * len(rows[0]) for index in wanted]
        self.edit({**self.state, "first_year": answer["first_year"], "rows": rows})
