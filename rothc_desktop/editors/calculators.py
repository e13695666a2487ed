"""Small dialogs that turn yields, manure weights and soil tests into carbon."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from rothc_core.analysis import farm, rate_presets
from rothc_core.formats.weather.file import read_weather
from rothc_core.inputs.glossary import CARBON, MONTHS
from rothc_core.inputs.problems import InputError

from ..widgets import entry
from ..widgets.controls import Choice, column, label
from ..widgets.form import Form
from ..widgets.pickers import FilePicker
from ..widgets.window import Prompt


def _calculator(
    parent: QWidget, title: str, note: str, form: Form, work: Callable[[dict[str, Any]], tuple[str, Any]]
) -> Any:
    """Ask a form, showing the outcome as it is filled in. `work` gives that in words, and the answer."""
    outcome = label(scale=1.0)
    outcome.setMinimumHeight(3 * outcome.fontMetrics().lineSpacing())

    def update(*_: object) -> None:
        lines = [reason for _, reason in form.complaints()]
        with suppress(InputError):
            lines.insert(0, work({name: entry.checked(name, form[name]) for name in form.controls})[0])
        outcome.setText("\n".join(lines))

    form.edited.connect(update)
    for choice in form.findChildren(Choice):
        choice.activated.connect(update)
    for box in form.findChildren(QCheckBox):
        box.clicked.connect(update)
    update()
    return Prompt(
        parent,
        title,
        column(form, outcome, label(note, faint=True)),
        "&Use this",
        lambda: work(form.checked())[1],
    ).ask()


def ask_crop(parent: QWidget) -> tuple[str, dict[str, list[float]]] | None:
    """A crop's name, and the columns of plant input and cover that it gives."""
    form, crop, straw = (
        Form(),
        Choice("Crop", {name: name for name in farm.CROPS}),
        QCheckBox("Straw or tops are removed"),
    )
    first, last = (
        Choice(name, dict(enumerate(MONTHS, 1))) for name in ("Covers the soil from", "Until harvest in")
    )
    timing = Choice("Input over those months", {True: "Rising to the harvest", False: "Even"})
    form.add_row("Crop", crop)
    form.add("yield_t_ha")
    form.add("dry_matter_percent", hint="e.g. 85")
    form.add_row("", straw)
    for choice in (first, last, timing):
        form.add_row(choice.accessibleName(), choice)

    def suggest() -> None:
        for choice, key in zip((first, last, timing), farm.usual_season(crop.key), strict=True):
            choice.choose(key)
        straw.setEnabled(farm.CROPS[crop.key].straw_ratio > 0)

    def work(values: dict[str, Any]) -> tuple[str, Any]:
        top, sub = farm.crop_carbon(crop.key, **values, straw_removed=straw.isChecked())
        months = farm.growing_months(first.key, last.key)
        columns = {
            name: [round(value, 4) for value in farm.spread(total, months, rising=timing.key)]
            for name, total in (("plant_t_ha", top), ("subsoil_plant_t_ha", sub))
        }
        return f"{top:.2f} {CARBON} a year to the topsoil", (
            crop.key,
            columns | {"covered": [int(month in months) for month in range(12)]},
        )

    crop.activated.connect(suggest)
    suggest()
    note = (
        "Replaces plant input and cover. Allometry of Taghizadeh-Toosi et al. 2014, for north-west "
        "Europe; the months are only a suggestion. RothC uses the topsoil part."
    )
    return _calculator(parent, "Plant input from crop yield", note, form, work)


def ask_manure(parent: QWidget, month: int | None = None) -> dict[str, Any] | None:
    """The `carbon` in a dressing of manure and, if one is suggested, its `month`."""
    form = Form("fresh_weight_t_ha", "dry_matter_percent", "carbon_percent")
    if month:
        form.add("month")
    form.show_values({"dry_matter_percent": 25, "carbon_percent": 34, "month": month})

    def work(values: dict[str, Any]) -> tuple[str, Any]:
        when = values.pop("month", None)
        carbon = round(farm.manure_carbon(**values), 4)
        return f"{carbon:g} {CARBON}", {"carbon": carbon, "month": when}

    return _calculator(
        parent,
        "Carbon in manure",
        "25 % and 34 % are an example for farmyard manure. Use your own analysis if you have one.",
        form,
        work,
    )


def ask_rate_preset(parent: QWidget) -> dict[str, list[float]] | None:
    """The columns of rate factor and flooding that a published variant gives."""
    tillages = {"conventional": "Conventional tillage", "reduced": "Reduced tillage", "none": "No tillage"}
    form, variant = Form(), Choice("Variant", {"paddy": "Rice paddy", **tillages})
    first, last = (Choice(name, dict(enumerate(MONTHS, 1))) for name in ("Transplanted in", "Harvested in"))
    first.choose(5)
    last.choose(9)
    for choice in (variant, first, last):
        form.add_row(choice.accessibleName(), choice)

    def work(_: dict[str, Any]) -> tuple[str, Any]:
        for choice in (first, last):
            choice.setEnabled(variant.key == "paddy")
        if variant.key != "paddy":
            factor = rate_presets.TILLAGE_FACTORS[variant.key]
            text = f"× {factor:g} in every month ({rate_presets.TILLAGE_SOURCE})"
            return text, {"rate_factor": [factor] * 12}
        flooded = [month in farm.growing_months(first.key, last.key) for month in range(12)]
        text = (
            f"× {rate_presets.PADDY_FLOODED:g} and no moisture deficit while flooded, and "
            f"× {rate_presets.PADDY_DRAINED:g} otherwise ({rate_presets.PADDY_SOURCE})"
        )
        return text, {"rate_factor": rate_presets.paddy_factors(flooded), "flooded": list(map(int, flooded))}

    note = "Replaces the rate factors and any flooding. These are published variants, not standard RothC."
    return _calculator(parent, "Rate factor for paddy or tillage", note, form, work)


def depth_of(picker: FilePicker) -> float | None:
    """The sampling depth of the chosen site, if there is one and it can be read."""
    try:
        return picker.session.read(read_weather, picker.path).soil.depth_cm if picker.path else None
    except InputError:
        return None


def ask_stock(parent: QWidget, depth_cm: Any) -> dict[str, float] | None:
    """`total_t_ha` from a soil test, and the `depth_cm` that it is for."""
    form = Form("organic_carbon_percent", "bulk_density_g_cm3", "depth_cm", "stones_percent")
    form.show_values({"depth_cm": depth_cm, "stones_percent": 0})

    def work(values: dict[str, Any]) -> tuple[str, Any]:
        stock = round(farm.carbon_stock(**values), 3)
        other = (
            f"\nThe site's sampling depth is {depth_cm:g} cm; the two should agree."
            if isinstance(depth_cm, int | float) and depth_cm != values["depth_cm"]
            else ""
        )
        return f"{stock:g} {CARBON}{other}", {"total_t_ha": stock, "depth_cm": values["depth_cm"]}

    return _calculator(
        parent,
        "Total carbon from a soil test",
        "Give organic carbon, not organic matter, which is about 1.72 times as much.",
        form,
        work,
    )
