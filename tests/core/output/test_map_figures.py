"""Maps as figures."""

import io

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image
from pypdfium2 import PdfDocument

from printed import faults
from regions import corner, everywhere, plain_region, write_raster
from rothc_core.analysis.figures.composing import compose
from rothc_core.formats.figure import outline_for
from rothc_core.inputs.figure import AxisSettings, Design
from rothc_core.output.figure.saving import render
from rothc_core.output.maps.running import run_map
from rothc_core.workspace.studies import study_of


def test_a_map_is_drawn_north_up_true_to_shape_and_in_its_scales_colours(tmp_path):
    """At 60° north, two degrees across are as long as one upwards."""
    file = write_raster(tmp_path / "any.tif", [[10, 10, 20, 20], [30, 30, 40, 40]], corner(10, 61, 1))
    design = Design(dpi=100, axes={"map value": AxisSettings(axis_minimum=0, axis_maximum=50)})
    picture = np.array(
        Image.open(io.BytesIO(render(compose(study_of(outline_for([file])), design), design, ".png").content))
    ).astype(int)
    places = {}
    for value in (10, 20, 30, 40):
        is_it = (np.abs(picture - colormaps["viridis"](value / 50, bytes=True)[:3]) <= 1).all(axis=-1)
        places[value] = np.median(np.argwhere(is_it), axis=0)
    side = places[20][1] - places[10][1]
    assert side > 150
    for value, step in ((20, (0, side)), (30, (side, 0)), (40, (side, side))):
        assert places[value] - places[10] == pytest.approx(step, abs=5)


def test_like_maps_share_a_scale_in_the_figures_unit(tmp_path):
    run = run_map(plain_region(tmp_path, carbon=np.linspace(30, 85, 12).reshape(3, 4)), tmp_path / "out")
    files = [
        run.file(item)
        for item in run.items
        if item.code in ("T0", "finalSOC_SSM3", "RSR_SSM1", "T0_UncertaintyMap030")
    ]
    first, second, rate, percent = compose(study_of(outline_for(files)), Design(carbon_unit="kg_m2")).maps
    assert first.scale == second.scale and first.scale.limits == pytest.approx((3, 9), abs=0.4)
    assert [each.scale.heading for each in (first, rate, percent)] == [
        "Soil carbon (kg m⁻²)",
        "Sequestration rate (kg m⁻² yr⁻¹)",
        "Uncertainty (%)",
    ]
    assert percent.scale.limits == pytest.approx((20, 20), abs=3)
    write_raster(tmp_path / "clay.tif", everywhere(30))
    assert compose(study_of(outline_for(files)), Design()).maps[0].title == "Stock at T0 (out of date)"


@pytest.mark.parametrize(
    "transform", [corner(-100.123, -10, 0.001), corner(4e6, 3e6, 30_000)], ids=["degrees", "metres"]
)
def test_text_stays_on_the_page_and_apart(tmp_path, transform):
    crs = "EPSG:4326" if transform.a < 1 else "EPSG:3035"
    run = run_map(
        plain_region(tmp_path, transform=transform, crs=crs, carbon=np.linspace(30, 85, 12).reshape(3, 4)),
        tmp_path / "out",
    )
    for count, width in ((1, 90), (2, 90), (4, 190), (9, 190)):
        design = Design(width_mm=width, figure_title="A title")
        plan = compose(study_of(outline_for([run.file(item) for item in run.items[::3][:count]])), design)
        with PdfDocument(render(plan, design, ".pdf").content) as document:
            assert faults(document[0]) == []


def test_maps_go_in_no_report_or_project(rothc, samples, tmp_path):
    run = run_map(plain_region(tmp_path), tmp_path / "out")
    file = run.file(run.items[0])
    for words, said in (
        (("report", file, "--out", tmp_path / "a.pdf"), "no report"),
        (("send", samples / "map/synthetic_island.toml", "--out", tmp_path / "a.rothc"), "cannot hold maps"),
        (
            ("plot", file, samples / "scenario/short_term_example.toml", "--out", tmp_path / "a.png"),
            "not both",
        ),
        (("plot", file, "--csv", tmp_path / "a.csv"), "in its GeoTIFF"),
    ):
        status, _, error = rothc(*words)
        assert status == 2 and said in error
