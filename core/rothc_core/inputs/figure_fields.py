"""The glossary's entries for figures."""

from __future__ import annotations

from collections.abc import Mapping

from .fields import Field, choice


def _flag(label: str, help: str = "") -> Field:
    return Field(label, kind="flag", help=help)


FIGURE_FIELDS: Mapping[str, Field] = {
    # What it shows
    "figure_kind": choice(
        "Kind",
        time="Time series",
        pools="Stacked pools",
        one_to_one="Modelled against measured",
        residuals="Residuals",
        differences="Differences from a baseline",
    ),
    "panels": choice(
        "Panels",
        "A scenario counts as a treatment, and an experiment's plot as a result.",
        automatic="Automatic",
        one="One",
        treatment="One for each treatment",
        result="One for each result or plot",
        model="One for each model",
    ),
    "baseline": Field("Baseline", kind="text"),
    "panel_columns": Field("Columns", "", 1, 12, "Of the grid of panels.", kind="whole"),
    "shared_axes": _flag("The same scale in all panels"),
    "panel_letters": _flag("Panel letters"),
    "with_measured": _flag("Measurements"),
    "with_errors": _flag("Error bars"),
    "with_statistics": _flag("Statistics"),
    "colour_scale": choice(
        "Colours",
        "Automatic is brown to green where a change has losses, and otherwise purple to yellow.",
        automatic="Automatic",
        viridis="Purple to yellow",
        cividis="Blue to yellow",
        YlOrBr="Yellow to brown",
        YlGn="Yellow to green",
        BrBG="Brown to green",
        RdBu="Red to blue",
    ),
    # Words
    "figure_title": Field("Title", kind="text", help="Journals want none: the caption takes its place."),
    "carbon_unit": choice(
        "Unit of carbon",
        "The numbers are converted.",
        t_ha="t C/ha",
        t_per_ha="t C ha⁻¹",
        mg_ha="Mg C ha⁻¹",
        kg_m2="kg m⁻²",
        g_m2="g m⁻²",
    ),
    "axis_title": Field("Axis title", kind="text", help="The unit is added for you."),
    "axis_minimum": Field("From", "", -1e9, 1e9),
    "axis_maximum": Field("To", "", -1e9, 1e9),
    # The page
    "width_mm": Field("Width", "mm", 50, 500, "Journals commonly use 90, 140 or 190 mm."),
    "height_mm": Field("Height", "mm", 40, 500, "Empty: follows the panels and the legend."),
    "dpi": Field("Resolution", "dpi", 50, 1200, "For PNG and TIFF.", kind="whole"),
    "font": Field("Font", kind="text"),
    "font_size_pt": Field("Text size", "pt", 5, 36),
    "line_width_pt": Field("Line width", "pt", 0.2, 6),
    "monochrome": _flag("Black and white"),
    "legend": choice(
        "Legend",
        "A corner is one of the first panel.",
        below="Below",
        above="Above",
        right="At the right",
        top_left="Top left corner",
        top_right="Top right corner",
        bottom_left="Bottom left corner",
        bottom_right="Bottom right corner",
        none="None",
    ),
    # One series
    "shown": _flag("Shown"),
    "colour": Field("Colour", kind="text", help="Red, green and blue, as in #0072B2."),
    "line": choice(
        "Line",
        solid="Solid",
        dashed="Dashed",
        dotted="Dotted",
        dash_dot="Dash and dot",
        short_dashes="Short dashes",
        long_dashes="Long dashes",
        dash_dots="Dash and two dots",
        spaced_dots="Spaced dots",
    ),
    "symbol": choice(
        "Symbol",
        **{
            f"{fill}{shape}": f"{fill}{shape}".replace("_", " ").capitalize()
            for fill in ("", "open_")
            for shape in (
                "circle", "square", "triangle", "diamond", "down_triangle", "plus",
                "cross", "star", "left_triangle", "right_triangle", "pentagon", "narrow_diamond",
            )
        },
    ),
}  # fmt: skip
