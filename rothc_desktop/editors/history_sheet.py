"""A field history as the editor holds it, and the sheet that shows its rows."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from rothc_core.formats.history.pasted import headed_columns, is_whole_table
from rothc_core.formats.plain_toml import updated
from rothc_core.inputs.glossary import FIELDS
from rothc_core.inputs.history import COLUMNS, Entry, History
from rothc_core.inputs.problems import InputError

from ..widgets import entry
from ..widgets.document import State
from ..widgets.form import Form
from ..widgets.paste import Block, split_block
from ..widgets.record_sheet import RecordSheet
from ..widgets.window import Prompt

#: The columns that each level of detail begins with.
LEVELS = {
    "diary": (
        "plot",
        "year",
        "crop",
        "yield_t_ha",
        "straw",
        "cover_crop",
        "amendment",
        "amendment_fresh_t_ha",
    ),
    "yearly": ("plot", "year", "crop", "plant_t_ha", "fym_t_ha"),
    "monthly": ("plot", "year", "month", "plant_t_ha", "fym_t_ha", "covered"),
}
_OF_MONTHS = ("month", "covered", "tilled")
_OF_YEARS = (
    *(
        "crop",
        "yield_t_ha",
        "dry_matter_percent",
        "straw",
        "straw_added_t_ha",
        "sown",
        "harvested",
        "cover_crop",
    ),
    *("amendment", "amendment_fresh_t_ha", "amendment_dry_t_ha", "amendment_month"),
    *("nitrogen_kg_ha", "nitrogen_month", "grazing"),
)


def column_label(name: str) -> str:
    return FIELDS[name].label if name in FIELDS else name.title()


def level_of(columns: Collection[str]) -> str:
    return "monthly" if "month" in columns else "diary" if "yield_t_ha" in columns else "yearly"


def possible_columns(level: str) -> list[str]:
    return [name for name in COLUMNS if name not in (_OF_YEARS if level == "monthly" else _OF_MONTHS)]


def filled_columns(state: State) -> set[str]:
    return {
        name
        for cells in state["rows"]
        for name, cell in zip(state["columns"], cells, strict=True)
        if cell not in (None, "")
    }


def with_columns(state: State, names: Collection[str]) -> State:
    columns = [name for name in COLUMNS if name in names]
    places = [state["columns"].index(name) if name in state["columns"] else None for name in columns]
    rows = [[None if place is None else cells[place] for place in places] for cells in state["rows"]]
    return {**state, "columns": columns, "rows": rows}


def _with_dry_yields_marked(state: State) -> State:
    """Each row says that its yield is dry, so that the dry matter of further rows is asked for."""
    state = with_columns(state, {*state["columns"], "dry_matter_percent"})
    at = state["columns"].index("dry_matter_percent")
    for cells in state["rows"]:
        if cells[at] is None:
            cells[at] = 100
    said = {key: value for key, value in state["said"].items() if key != "dry_matter_percent"}
    return {**state, "said": said}


def joined(old: State, new: State) -> State:
    """The rows of both. Dry matter that the new rows' headings gave stays with those rows."""
    if (level_of(old["columns"]) == "monthly") != (level_of(new["columns"]) == "monthly"):
        raise InputError("One table is by month and the other by year. Keep them in separate histories.")
    ours, theirs = (each["said"].get("straw_dry_matter_percent") for each in (old, new))
    if ours == 100 and theirs is None and "straw_added_t_ha" in filled_columns(old) & filled_columns(new):
        raise InputError('The straw here is dry matter. Convert the pasted straw, and head it "t DM/ha".')
    if theirs not in (None, ours):
        if "straw_added_t_ha" in filled_columns(old):
            raise InputError("The pasted straw has another dry matter than that here. Convert it first.")
        old = {
            **old,
            "said": old["said"] | {"straw_dry_matter_percent": theirs},
        }
    dry = new["said"].get("dry_matter_percent")
    if dry is None and old["said"].get("dry_matter_percent") == 100 and "yield_t_ha" in filled_columns(new):
        old = _with_dry_yields_marked(old)
    is_unlike = dry not in (None, old["said"].get("dry_matter_percent"))
    names = {*old["columns"], *new["columns"], *(["dry_matter_percent"] if is_unlike else [])}
    old, new = with_columns(old, names), with_columns(new, names)
    for cells in new["rows"] if is_unlike else ():
        cells[new["columns"].index("dry_matter_percent")] = dry
    return {**old, "rows": old["rows"] + new["rows"]}


def with_years_asked_for(parent: QWidget, state: State) -> State | None:
    """With empty rows for the plot and years that the user gives; None if they cancel."""
    form = Form()
    form.add("plot", hint="optional")
    form.add("first_year", text="From the year")
    form.add("year", text="To the year")

    def answer() -> State:
        given = form.checked()
        plot, years = given["plot"].strip() or None, range(given["first_year"], given["year"] + 1)
        if not 0 < len(years) <= 1000:
            raise InputError("Give the earlier year first, and at most 1,000 years.")
        months = range(1, 13) if "month" in state["columns"] else [None]
        wider = with_columns(state, {*state["columns"], *(["plot"] if plot else [])})
        new = ({"plot": plot, "year": year, "month": month} for year in years for month in months)
        return {**wider, "rows": wider["rows"] + [list(map(each.get, wider["columns"])) for each in new]}

    return Prompt(parent, "Add years", form, "&Add", answer).ask()


def state_of(history: History) -> State:
    used = history.columns()
    columns = [name for name in COLUMNS if name in {*used, "year", *(() if history.is_monthly else ["crop"])}]
    rows = [[_cell(getattr(each, name)) for name in columns] for each in history.entries]
    said = updated(
        {},
        {
            key: dict(value) if isinstance(value, Mapping) else value
            for key, value in vars(history.assumptions).items()
        },
    )
    return {"description": history.description, "columns": columns, "rows": rows, "said": said}


def _cell(value: Any) -> Any:
    return int(value) if isinstance(value, bool) else value


@lru_cache(maxsize=50_000)
def entry_of(columns: tuple[str, ...], cells: tuple[Any, ...], index: int) -> Entry:
    """Remembered, since one edit leaves all other rows as they were."""
    place = f"Row {index + 1}"
    try:
        values = {
            name: cell.strip()
            if name == "note"
            else entry.checked(name, cell.strip() if isinstance(cell, str) else cell)
            for name, cell in zip(columns, cells, strict=True)
            if cell not in (None, "") or name in ("year", "month")
        }
        return Entry(**values, place=place)
    except InputError as error:
        raise InputError(f"{place}: {error}", field=error.field, row=index) from None


class HistorySheet(RecordSheet):
    #: A block was pasted that is a table in its own right, with headings and years.
    table_pasted = Signal(str)
    #: Pasted headings name these columns, which have to be there.
    columns_wanted = Signal(object)

    def headed(self, block: Block, left: int) -> Sequence[str] | None:
        return headed_columns(block, self._model.names[left])

    def paste(self) -> None:
        text, at = QApplication.clipboard().text(), self.currentIndex()
        if is_whole_table(text):
            self.table_pasted.emit(text)
            return
        block, top = split_block(text, by_spaces=False), self._selected()[0][0]
        if len(block) > 1 and (names := self.headed(block, max(0, at.column()))):
            self.columns_wanted.emit(names)
            self.go_to(top, names[0])
        super().paste()
