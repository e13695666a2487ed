"""No text of a figure leaves its page or covers anything, as measured on the file that is written."""

import io
import xml.etree.ElementTree as ET
from dataclasses import replace
from itertools import combinations

import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure
from PIL import Image

from printed import LONG, faults, lacking, overlap, study_of_names, text_boxes
from rothc_core import InputError
from rothc_core.analysis.figures.composing import compose
from rothc_core.analysis.study import Study
from rothc_core.inputs.figure import PRESETS, AxisSettings, Design, Part
from rothc_core.inputs.glossary import FIELDS
from rothc_core.output.figure.looks import looks_of
from rothc_core.output.figure.page import lay_out
from rothc_core.output.figure.ruler import Ruler
from rothc_core.output.figure.saving import for_print, render
from rothc_core.output.fonts import families

KINDS = list(FIELDS["figure_kind"].choices)
NAMES = [LONG.format(number) for number in range(1, 25)]


@pytest.fixture(scope="module")
def many():
    return study_of_names(NAMES)


def first(study, count):
    return Study(study.subjects[:count])


def drawn(study, suffix=".pdf", **settings):
    design = Design(**settings)
    return render(compose(study, design), design, suffix)


def page_of(study, design):
    with for_print(design):
        return lay_out(
            compose(study, design), design, Ruler(families(design.font or "Arial"), design.font_size_pt)
        )


def corners(box):
    return box.left, box.top, box.left + box.width, box.top + box.height


def check(study, names=(), **settings):
    found = drawn(study, **settings)
    with pypdfium2.PdfDocument(found.content) as document:
        page = document[0]
        if "width_mm" in settings:
            assert page.get_width() == pytest.approx(settings["width_mm"] / 25.4 * 72, abs=0.01)
        assert faults(page) == []
        laid = page_of(study, Design(**settings))
        keys, panels = ([corners(each.box) for each in parts] for parts in (laid.keys, laid.frames))
        is_inside = "_" in settings.get("legend", "")
        assert not any(overlap(*pair) for pair in combinations(keys if is_inside else keys + panels, 2))
        assert not any(overlap(text, box) for text in text_boxes(page) for box in keys + panels[is_inside:])
        assert all(
            min(box) >= 0 and box[2] <= page.get_width() and box[3] <= page.get_height()
            for box in keys + panels
        )
    assert lacking(found.content, *names) == []
    return found


@pytest.mark.parametrize("width_mm", [90, 190])
@pytest.mark.parametrize("panels", ["one", "result"])
@pytest.mark.parametrize("count", range(1, 25))
def test_long_names_fit(many, count, panels, width_mm):
    check(first(many, count), NAMES[:count], panels=panels, width_mm=width_mm, monochrome=count % 2 == 0)


@pytest.mark.parametrize("width_mm", [90, 190])
@pytest.mark.parametrize(("panels", "count"), [("one", 24), ("result", 2), ("result", 7), ("result", 24)])
@pytest.mark.parametrize("kind", KINDS[1:])
def test_every_kind_fits(many, kind, panels, count, width_mm):
    check(first(many, count), NAMES[:count], figure_kind=kind, panels=panels, width_mm=width_mm)


@pytest.mark.parametrize(
    "settings",
    [
        *({"legend": place, "width_mm": 90} for place in FIELDS["legend"].choices),
        *(dict(values, panels="result") for _, values in PRESETS.values()),
        {"font": "DejaVu Sans", "panels": "result", "width_mm": 90, "figure_kind": "one_to_one"},
        {"font": "Times New Roman", "font_size_pt": 14, "width_mm": 90, "figure_title": LONG},
        {"panels": "result", "shared_axes": False, "carbon_unit": "g_m2", "panel_columns": 3, "width_mm": 90},
        {"width_mm": 50, "height_mm": 40, "axes": {"total_t_ha": AxisSettings(axis_title=LONG * 2)}},
        {
            "width_mm": 90,
            "axes": {"time": AxisSettings(axis_title=LONG * 2, axis_minimum=1860, axis_maximum=1860.4)},
        },
        {"width_mm": 90, "parts": {"series|1": Part(label="W" * 300)}},
    ],
    ids=str,
)
def test_any_setting_fits(many, settings):
    check(first(many, 5), **settings)


@pytest.mark.parametrize("kind", ["time", "one_to_one", "residuals", "pools"])
def test_several_units_and_single_months_fit(kind):
    items = ("total_t_ha", "rpm_t_ha", "delta14c_permil", "deficit_mm")
    check(study_of_names("ABCDE", years=3, items=items), figure_kind=kind, panels="result", width_mm=190)


def test_a_short_legend_goes_in_a_corner_and_a_long_one_says_why_not(many):
    study = study_of_names(["Nil", "NPK"])
    assert check(study, legend="top_left").height_mm < check(study).height_mm - 5
    low = {"total_t_ha": AxisSettings(axis_maximum=60)}
    assert drawn(study, legend="top_left", axes=low).notices == ()
    assert "covers some of the data" in str(
        drawn(first(study, 1), legend="bottom_left", figure_kind="pools").notices[0]
    )
    assert "too large for a corner" in str(drawn(many, legend="top_left").notices[0])


def test_a_height_is_kept_unless_the_text_needs_more(many):
    for kind in KINDS:
        found = check(first(many, 3), figure_kind=kind, width_mm=140, height_mm=120)
        assert (found.height_mm, found.notices) == (pytest.approx(120), ())
    found = check(many, NAMES, width_mm=90, height_mm=60)
    assert found.height_mm > 60
    assert "more than the 60 mm that was asked for" in str(found.notices[0])
    with pytest.raises(InputError, match="too narrow"):
        drawn(many, width_mm=90, panels="result", panel_columns=12)


def test_short_names_keep_24_panels_on_a_journal_s_page():
    study = study_of_names([f"Plot {number}" for number in range(24)])
    assert all(check(study, panels="result", width_mm=width).height_mm <= 240.5 for width in (90, 190))


def samples_of_the_legend(study, **settings):
    design = Design(monochrome=True, width_mm=190, dpi=300, **settings)
    picture = Image.open(io.BytesIO(render(compose(study, design), design, ".png").content))
    assert picture.mode == "L"
    boxes = [key.box for key in page_of(study, design).keys]
    size = (round(boxes[0].width * 300 / 72), round(boxes[0].height * 300 / 72))
    return [
        np.asarray(picture.resize(size, box=[edge * 300 / 72 for edge in corners(box)]), dtype=float)
        for box in boxes
    ]


@pytest.mark.parametrize(
    "settings", [{"with_measured": False}, {"figure_kind": "one_to_one"}], ids=["lines", "points"]
)
def test_24_series_are_distinct_in_black_and_white(many, settings):
    samples = samples_of_the_legend(many, **settings)
    assert len(samples) == 24
    for one, other in combinations(samples, 2):
        inked, unlike = (np.minimum(one, other) < 200).sum(), (np.abs(one - other) > 90).sum()
        assert unlike > 0.08 * inked
    assert drawn(many, monochrome=True, width_mm=190, **settings).notices == ()


def test_the_pools_of_all_models_are_distinct_in_black_and_white():
    subjects = [study_of_names([model], model=model).subjects[0] for model in ("rothc", "ctool", "century")]
    study = Study([replace(each, courses=[replace(each.courses[0], key=each.title)]) for each in subjects])
    samples = samples_of_the_legend(study, figure_kind="pools", with_measured=False)
    assert len(samples) == 5 + 3 + 5
    assert min(np.abs(one - other).mean() for one, other in combinations(samples, 2)) > 4


def test_series_that_look_alike_are_pointed_out():
    same = {key: Part(colour="#112233", line="dashed") for key in ("series|1", "series|2")}
    assert '"A" and "B" look alike' in str(drawn(study_of_names("AB"), parts=same).notices[0])
    assert "look alike" in str(drawn(study_of_names(map(str, range(25))), monochrome=True).notices[0])


def test_users_text_stays_text():
    words = ["_<b>$5 or $6</b>", "=1+2 & \\alpha {x}", "100 % N₂O, Løvø"]
    study, settings = study_of_names(words), {"figure_title": "<i>$T$\x07</i>", "carbon_unit": "mg_ha"}
    texts = {
        each.text
        for each in ET.fromstring(drawn(study, ".svg", **settings).content).iter()
        if each.tag.endswith("text")
    }
    assert texts >= {*words, "<i>$T$ </i>", "Total carbon, 0–23 cm (Mg C ha⁻¹)"}
    assert lacking(drawn(study, **settings).content, *words, "Mg C ha⁻¹") == []


@pytest.mark.parametrize("suffix", [".png", ".tif"])
def test_pictures_state_their_resolution(many, suffix):
    picture = Image.open(
        io.BytesIO(drawn(first(many, 2), suffix, width_mm=90, height_mm=90, dpi=254).content)
    )
    assert (picture.size, picture.mode) == ((900, 900), "RGB")
    assert tuple(map(float, picture.info["dpi"])) == pytest.approx((254, 254), abs=0.01)


def test_a_font_that_is_lacking_is_named(many):
    assert "Nowhere Sans is not installed" in str(drawn(first(many, 1), font="Nowhere Sans").notices[0])


@pytest.mark.parametrize("across", [0.3, 0.95], ids=["covered", "off the page"])
def test_the_measuring_finds_a_fault(across):
    figure, content = Figure(figsize=(3, 2)), io.BytesIO()
    figure.text(0.25, 0.5, "One name")
    figure.text(across, 0.52, "Another")
    figure.savefig(content, format="pdf")
    with pypdfium2.PdfDocument(content.getvalue()) as document:
        assert faults(document[0])


@pytest.mark.parametrize("monochrome", [False, True])
@pytest.mark.parametrize("count", [2, 3])
def test_a_series_looks_the_same_in_each_kind(many, monochrome, count):
    designs = [
        Design(figure_kind=kind, monochrome=monochrome) for kind in ("time", "differences", "residuals")
    ]
    assert (
        len(
            {looks_of(compose(first(many, count), each).entries, each)[f"series|{count}"] for each in designs}
        )
        == 1
    )
