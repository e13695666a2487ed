"""The wizard's overview: all periods, and the single years that differ from them."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel
from PySide6.QtWidgets import QLineEdit

from rothc_core.formats.outline import COMMENTS, Outline, as_list, split_period
from rothc_core.inputs.problems import InputError, listing

from ..state.waiting import Cancelled
from ..widgets import entry
from ..widgets.controls import STRETCH, button, column, group, holder, label, row, scrolling
from ..widgets.form import Form
from ..widgets.messages import CANCEL, ask
from ..widgets.pickers import FilePicker
from ..widgets.properties import setup
from ..widgets.table import Table
from ..widgets.timeline import Timeline, first_years, land_names, stem
from ..widgets.window import Prompt
from . import draft, factors, summary
from .editing import Editing
from .page import Page

_HEADERS = ("Period", "From", "To", "Years", "Weather", "Land management", "Plant input", "DPM/RPM", "Notes")


class ReviewPage(Page):
    title = "Review"

    def __init__(self, editing: Editing) -> None:
        super().__init__(editing)
        self.timeline, self.table = Timeline(), Table("Periods", wide_column=len(_HEADERS) - 1)
        self.table.setMinimumHeight(130)
        self.timeline.clicked.connect(lambda index: self._select([index] if index >= 0 else []))
        self.timeline.opened.connect(self.period_wanted)
        self.table.activated.connect(lambda index: self.period_wanted.emit(index.row()))
        self.table.selectionModel().selectionChanged.connect(self._selection_changed)
        self._for_selection = [
            button(
                "&Edit…", self, self._edit, tip="With several periods selected, changes them all at once."
            ),
            button("&Insert before", self, self._insert),
            button("&Duplicate", self, self._duplicate),
            button("S&plit…", self, self._split),
            button("Move &up", self, lambda: self._move(-1)),
            button("Move do&wn", self, lambda: self._move(1)),
            button("Re&move", self, self._remove),
        ]
        add = button("Add a&nother", self, lambda: self.period_wanted.emit(len(draft.periods(self.outline))))
        self.years = setup(
            QLineEdit(), placeholderText="1912, 1933, 1943-1945", accessibleName="Years to override"
        )
        self.override = FilePicker(self.session, "landman", "Land management for these years")
        self.overrides = Table("Overridden years")
        self._drop = holder(
            column(
                button("C&hange", self, self._change_override),
                button("Remo&ve", self, self._remove_override),
                STRETCH,
            )
        )
        single = group(
            "Single years with other management, such as fallows",
            row(
                label("Years", wrap=False),
                (self.years, 2),
                label("take", wrap=False),
                (self.override, 3),
                button("&Override", self, self._add_override),
            ),
            row((self.overrides, 1), self._drop),
        )
        self.measured = FilePicker(self.session, "measured", "Measurements", optional="None")
        self.measured.chosen.connect(self._measured_chosen)
        self._start, self._advanced = label(), label()
        body = column(
            self._start,
            self._advanced,
            self.timeline,
            (self.table, 1),
            row(add, *self._for_selection, STRETCH),
            single,
            row(label("Measurements to plot with it", wrap=False), (self.measured, 1)),
        )
        self.setLayout(column(scrolling(body)))

    def show_factors(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        outline, chosen, scrolled = (
            self.outline,
            self.table.selected_rows(),
            self.table.verticalScrollBar().value(),
        )
        years, known = first_years(outline), self.editing.factors
        at_equilibrium, of_periods = known.at_equilibrium(outline), known.of_periods(outline)
        self._start.setText(summary.start_text(outline, at_equilibrium))
        self._advanced.setText(summary.advanced_text(outline))
        self._advanced.setVisible(bool(self._advanced.text()))
        rows = [
            [
                number + 1,
                years[number],
                years[number + 1] - 1,
                period.get("years", "missing"),
                stem(period.get("weather", "")),
                listing(land_names(period), 3),
                factors.text(of_periods[number]),
                entry.shown(period.get("dpm_rpm_ratio", 1.44)),
                summary.period_notes(period),
            ]
            for number, period in enumerate(draft.periods(outline))
        ]
        self.timeline.show_outline(outline, at_equilibrium, of_periods)
        self.table.show_rows(_HEADERS, rows)
        self._select(chosen or [0])
        self.table.verticalScrollBar().setValue(scrolled)
        overrides = outline.get("override", [])
        self.overrides.show_rows(
            ("Years", "Land management"),
            [
                [listing(as_list(each.get("years")), 40), stem(each.get("management", ""))]
                for each in overrides
            ],
        )
        self.overrides.fit_height(3)
        self.overrides.setVisible(bool(overrides))
        self._drop.setVisible(bool(overrides))
        self.measured.show_path(self.editing.points())

    def _measured_chosen(self) -> None:
        chosen = self.measured.path
        outline = draft.updated(self.outline, {"measured": self.editing.reference(chosen)})
        self.edit_state({**self.editing.state, "outline": outline, "points_chosen": True})
        self.measured.show_path(in_use := self.editing.points())
        if in_use and not chosen:
            self.say(
                f"{in_use.name} has this scenario's name, so it is plotted with it. To part them, give "
                "either another name."
            )

    def _select(self, rows: list[int]) -> None:
        model, selection = self.table.model(), QItemSelection()
        rows = [index for index in rows if 0 <= index < model.rowCount()]
        for index in rows:
            selection.select(model.index(index, 0), model.index(index, len(_HEADERS) - 1))
        flags = QItemSelectionModel.SelectionFlag
        if rows:
            self.table.selectionModel().setCurrentIndex(model.index(rows[0], 0), flags.NoUpdate)
        self.table.selectionModel().select(selection, flags.ClearAndSelect)
        self._selection_changed()

    def _selection_changed(self) -> None:
        self.timeline.select(set(chosen := self.table.selected_rows()))
        for each in self._for_selection:
            each.setEnabled(bool(chosen))

    def _replace(self, periods: list[Outline], chosen: list[int]) -> None:
        self.edit(draft.with_periods(self.outline, periods))
        self._select(chosen)

    def _edit(self) -> None:
        chosen = self.table.selected_rows()
        if len(chosen) == 1:
            self.period_wanted.emit(chosen[0])
            return
        form = Form()
        pickers = {
            key: FilePicker(self.session, kind, text, optional="Leave as it is")
            for key, kind, text in (
                ("weather", "weather", "Weather (site)"),
                ("management", "landman", "Land management"),
            )
        }
        for picker in pickers.values():
            form.add_row(picker.name, picker)
        numbers = (
            "dpm_rpm_ratio",
            "years",
            "monthly_years",
            "plant_factor",
            "manure_factor",
            "temperature_offset_c",
            "rain_factor",
        )
        for key in numbers:
            form.add(key, hint="as it is")

        def answer() -> dict[str, Any]:
            return form.checked(numbers) | {
                key: self.editing.reference(each.path) for key, each in pickers.items() if each.path
            }

        if values := Prompt(self, f"Change {len(chosen)} periods", form, "&Change them", answer).ask():
            self._replace(
                [
                    draft.updated(period, values) if n in chosen else period
                    for n, period in enumerate(draft.periods(self.outline))
                ],
                chosen,
            )

    def _insert(self) -> None:
        periods, index = draft.periods(self.outline), self.table.selected_rows()[0]
        periods.insert(index, {"years": 1, **draft.conditions(periods[index])})
        self._replace(periods, [index])
        self.period_wanted.emit(index)

    def _duplicate(self) -> None:
        periods, chosen = draft.periods(self.outline), self.table.selected_rows()
        after = chosen[-1] + 1
        periods[after:after] = [draft.updated(periods[index], {COMMENTS: None}) for index in chosen]
        self._replace(periods, list(range(after, after + len(chosen))))

    def _split(self) -> None:
        periods, index = draft.periods(self.outline), self.table.selected_rows()[0]
        first, end = first_years(self.outline)[index : index + 2]
        if end - first < 2:
            raise InputError("A period of one year cannot be split. Select a longer one.")
        period = periods[index] | {
            key: entry.checked(key, periods[index][key])
            for key in ("years", "monthly_years")
            if key in periods[index]
        }
        form = Form()
        form.add("year", text="Second part begins in")
        form.show_values({"year": (first + end) // 2})

        def answer() -> int:
            if not first < (year := form.checked()["year"]) < end:
                raise InputError(f"Choose a year from {first + 1} to {end - 1}.")
            return year - first

        if years := Prompt(self, "Split the period", form, "&Split", answer).ask():
            periods[index : index + 1] = split_period(period, years)
            self._replace(periods, [index + 1])

    def _move(self, step: int) -> None:
        periods, chosen = draft.periods(self.outline), self.table.selected_rows()
        if all(0 <= index + step < len(periods) for index in chosen):
            self._replace(draft.shifted(periods, chosen, step), [index + step for index in chosen])

    def _remove(self) -> None:
        chosen = self.table.selected_rows()
        kept = [period for index, period in enumerate(draft.periods(self.outline)) if index not in chosen]
        self._replace(kept, [min(chosen[0], len(kept) - 1)])

    def _add_override(self) -> None:
        years, span = draft.parse_years(self.years.text()), first_years(self.outline)
        if outside := [year for year in years if not span[0] <= year < span[-1]]:
            raise InputError(
                f"{listing(outside)}: outside the periods, which cover {span[0]}-{span[-1] - 1}. "
                "Correct the years."
            )
        self.edit(
            draft.with_override(self.outline, years, str(self.editing.reference(self.override.required())))
        )
        self.years.clear()

    def _remove_override(self) -> Outline:
        overrides = list(self.outline["override"])
        gone = overrides.pop((self.overrides.selected_rows() or [len(overrides) - 1])[0])
        self.edit(draft.updated(self.outline, {"override": overrides}))
        return gone

    def _change_override(self) -> None:
        """Takes an override back into the boxes above."""
        gone = self._remove_override()
        self.years.setText(", ".join(map(str, as_list(gone.get("years")))))
        self.override.show_path(self.editing.file(gone.get("management")))
        self.years.setFocus()

    def settle_override(self) -> None:
        """Years that were typed but not added must not be left out of a run unnoticed."""
        if not self.years.text().strip():
            return
        self.wanted.emit()
        answer = ask(
            self,
            f"Entered, but not yet overridden: {self.years.text()}.",
            ["&Override them", "&Leave them out", CANCEL],
        )
        if answer == CANCEL:
            raise Cancelled
        if answer == "Override them":
            self._add_override()
        self.years.clear()
