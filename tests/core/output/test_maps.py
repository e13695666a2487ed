"""Maps from file to file."""

import json
import math
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import rothc_core as rc
from regions import (
    CLIMATE,
    COVER,
    corner,
    everywhere,
    flags,
    lone_site,
    plain_region,
    read_raster,
    write_raster,
)
from rothc_core.formats import folder as folders
from rothc_core.formats.maps.record import read_run
from rothc_core.formats.maps.setup import read_setup
from rothc_core.output.maps import windows
from rothc_core.output.maps.history import cell_history
from rothc_core.output.maps.running import run_map
from support import REFERENCE, ROOT, needs_reference, not_under_wine

SCENARIOS = ("BAU", "SSM1", "SSM2", "SSM3")
RADIUS = 6_378_137


def the_map(folder, item, kind=""):
    (path,) = folder.glob(f"*_GSOCseq_{item}_{kind}Map030.tif")
    return read_raster(path)


def stocks(*site, **how):
    """T0 and the final stock of a site run alone."""
    return rc.run(lone_site(*site, **how)).yearly["total_t_ha"].iloc[[20, 40]].to_list()


@needs_reference
def test_the_fao_method_gives_faos_results_in_all_29_maps(rothc, tmp_path):
    cells, weather, expected = (
        pd.read_csv(REFERENCE / "gsocseq" / f"{name}.csv") for name in ("cells", "weather", "expected")
    )
    layers = {
        "carbon": cells.soc_t_ha,
        "clay": cells.clay_percent,
        "land_use": cells.land_use,
        "cover": cells.filter(like="cover_").T,
    }
    for name, column in zip(CLIMATE, ("temperature_c", "rain_mm", "pet_mm"), strict=True):
        layers[name] = weather.pivot(index=["year", "month"], columns="cell", values=column)[cells.cell]
    outline = plain_region(
        tmp_path, **{name: np.reshape(each.to_numpy(), (-1, 2, 2)) for name, each in layers.items()}
    )
    status, _, said = rothc(
        "map",
        *flags(outline),
        "--first-year",
        1981,
        "--method",
        "fao",
        "--country",
        "ABC",
        "--out",
        out := tmp_path / "out",
    )
    assert status == 0, said
    assert "not standard RothC" in said and "greatly understates" in said

    central, low, high = (
        {name.upper(): each[name].to_numpy() for name in ("t0", "bau", "ssm1", "ssm2", "ssm3")}
        for each in (expected[expected.case == case] for case in ("central", "min", "max"))
    )
    percent = {name: 50 * (high[name] - low[name]) / central[name] for name in ("T0", "BAU", "SSM2")}
    percent |= dict.fromkeys(("SSM1", "SSM3"), percent["SSM2"])
    wanted = {"T0_Map030": central["T0"]} | {
        f"{name[:3]}_UncertaintyMap030": percent[name] for name in ("T0", "BAU", "SSM2")
    }
    for name in SCENARIOS:
        wanted[f"finalSOC_{name}_Map030"] = central[name]
        for difference, rate, base in (("AbsDiff", "ASR", "T0"), ("RelDiff", "RSR", "BAU")):
            if name != base:
                wanted[f"{difference}_{name}_Map030"] = central[name] - central[base]
                wanted[f"{rate}_{name}_Map030"] = (central[name] - central[base]) / 20
                spread = np.sqrt((percent[name] * central[name]) ** 2 + (percent[base] * central[base]) ** 2)
                wanted[f"{rate}_{name}_UncertaintyMap030"] = spread / (central[name] + central[base])
    assert len(wanted) == 29
    assert {path.name for path in out.glob("*.tif")} == {f"ABC_GSOCseq_{name}.tif" for name in wanted}
    for name, values in wanted.items():
        assert read_raster(out / f"ABC_GSOCseq_{name}.tif").ravel() == pytest.approx(values, abs=1e-4), name
    totals = (
        pd.read_csv(out / "ABC_GSOCseq_totals.csv")
        .set_index(["Map", "Group"])
        .loc["finalSOC_SSM2", "13 paddy"]
    )
    assert totals[["Total, low run", "Total, high run"]].to_numpy() / totals["Area (ha)"] == pytest.approx(
        [low["SSM2"][3], high["SSM2"][3]], abs=1e-4
    )


def test_layers_on_three_grids_and_projections(tmp_path):
    """Carbon is in degrees, about longitude 9. Clay rises eastwards in Mercator, where x = R × longitude.

    Temperature falls northwards in plate carrée, where y = R × latitude. Land use changes at UTM's central
    meridian.
    """
    east, north = RADIUS * math.radians(8.9), RADIUS * math.radians(50.1)
    clay = np.tile(10 + (np.arange(12) + 0.5) * 3000 / 1000, (12, 1))
    warmer = everywhere(CLIMATE["temperature"], (6, 6)) + ((np.arange(6) + 0.5) * 6000 / 10_000)[:, None]
    outline = plain_region(
        tmp_path,
        transform=corner(8.98, 50, 0.01),
        clay=write_raster(tmp_path / "clay.tif", clay, corner(east, 6_460_000, 3000), "EPSG:3857"),
        temperature=write_raster(tmp_path / "t.tif", warmer, corner(east, north, 6000), "EPSG:4087"),
        land_use=write_raster(
            tmp_path / "lu.tif",
            np.tile([2] * 50 + [3] * 50, (200, 1)),
            corner(495_000, 5_545_000, 100),
            "EPSG:32632",
            "uint8",
        ),
    )
    run_map(outline, out := tmp_path / "out")
    for row, column in np.ndindex(3, 4):
        longitude, latitude = 8.985 + 0.01 * column, 49.995 - 0.01 * row
        own_clay = 10 + RADIUS * math.radians(longitude - 8.9) / 1000
        own_temperature = CLIMATE["temperature"] + RADIUS * math.radians(50.1 - latitude) / 10_000
        alone = stocks(
            50,
            own_clay,
            1.44 if longitude < 9 else 0.67,
            COVER,
            own_temperature,
            CLIMATE["rain"],
            CLIMATE["pet"],
            gain=1.2,
        )
        assert [the_map(out, item)[row, column] for item in ("T0", "finalSOC_SSM3")] == pytest.approx(
            alone, abs=1e-4
        )


def test_standard_uncertainty_is_that_of_paired_differences(tmp_path):
    """A change between two stocks that rise and fall together is far less sure than FAO's formula says."""
    run = run_map(plain_region(tmp_path), out := tmp_path / "out")
    (totals, *_) = run.totals_of(next(item for item in run.items if item.code == "RSR_SSM2"))
    gain = (
        stocks(50, 23.4, 1.44, COVER, *CLIMATE.values(), gain=1.1)[1]
        - stocks(50, 23.4, 1.44, COVER, *CLIMATE.values())[1]
    )
    assert totals["Mean"] == pytest.approx(gain / 20, abs=1e-6)
    low, central, high = (totals[name] for name in ("Total, low run", "Total", "Total, high run"))
    # Roughly -5 % of 0.8 of the input, and +25 % of 1.2 of it, against +10 %.
    assert [low / central, high / central] == pytest.approx([-0.4, 3], rel=0.1)
    assert the_map(out, "RSR_SSM2", "Uncertainty") == pytest.approx(50 * (high - low) / central, rel=1e-5)


def band_ha(south, north, degrees_wide):
    """Between two latitudes on WGS 84 (Snyder 1987, equation 3-12)."""
    e = math.sqrt(0.00669437999014)
    q = [
        (1 - e * e) * (s / (1 - e * e * s * s) + math.atanh(e * s) / e)
        for s in np.sin(np.radians([south, north]))
    ]
    return RADIUS**2 * math.radians(degrees_wide) * (q[1] - q[0]) / 2 / 10_000


@pytest.mark.parametrize(
    ("crs", "transform", "hectares"),
    [
        ("EPSG:4326", corner(10, 62, 1), band_ha(59, 62, 4)),
        ("EPSG:4326", corner(178.5, -16, 1), band_ha(-19, -16, 4)),
        ("EPSG:3035", corner(4_000_000, 3_000_000, 1000), 1200),
        ("EPSG:32632", corner(499_800, 5_500_000, 100), 12 / 0.9996**2),
        (
            "EPSG:3857",
            corner(0, 8_399_738, 1000),
            band_ha(
                *(math.degrees(math.atan(math.sinh(y / RADIUS))) for y in (8_396_738, 8_399_738)),
                math.degrees(4000 / RADIUS),
            ),
        ),
    ],
)
def test_areas_are_true_ones(tmp_path, crs, transform, hectares):
    run = run_map(plain_region(tmp_path, transform=transform, crs=crs), tmp_path / "out")
    assert run.totals_of(run.items[0])[0]["Area (ha)"] == pytest.approx(hectares, rel=1e-6)


def test_cells_left_out_are_counted_and_totals_are_by_class_and_zone(tmp_path):
    carbon = np.array([[50, 50, 50, 50], [50, 250, -9999, 50], [50, 50, 50, 50]])
    classes = np.array([[2, 2, 13, 4], [11, 2, 2, 77], [2, 2, 2, 2]])
    clay, rain, cold = everywhere(23.4), everywhere(CLIMATE["rain"]), everywhere(CLIMATE["temperature"])
    clay[0, 2, 0], rain[100, 2, 1], cold[:, 2, 2] = 0, -9999, -10
    zones = np.array([[1, 2, 2, 2], [1, 1, 1, 1], [1, 1, 1, -9999]])
    outline = plain_region(
        tmp_path,
        transform=corner(4e6, 3e6, 1000),
        crs="EPSG:3035",
        carbon=carbon,
        land_use=classes,
        clay=clay,
        rain=rain,
        temperature=cold,
        zones=zones,
    )
    run = run_map(outline, out := tmp_path / "out")
    assert (run.ran, run.left_out) == (
        5,
        dict.fromkeys(
            (
                "stock over 200 t C/ha",
                "land use 11, water",
                "land use 77, an unknown class",
                "no clay",
                "no rain",
                "too cold for anything to decompose",
            ),
            1,
        ),
    )
    warned = " ".join(each.text for each in run.notices if each.warning)
    assert (
        "(land use 77" in warned
        and "(no clay)" in warned
        and "water" not in warned
        and "stock over" not in warned
    )
    assert np.argwhere(~np.isnan(the_map(out, "T0"))).tolist() == [[0, 0], [0, 1], [0, 2], [0, 3], [2, 3]]
    assert np.isnan(the_map(out, "finalSOC_BAU")[0, 3])
    crop, paddy = (stocks(50, 23.4, 1.44, COVER, *CLIMATE.values(), rate=rate)[1] for rate in (1, 0.4))
    totals = (
        pd.read_csv(out / "ISO_GSOCseq_totals.csv").query("Map == 'finalSOC_BAU'").set_index("Group")["Total"]
    )
    wanted = {
        "All cells": 3 * crop + paddy,
        "2 crops": 3 * crop,
        "13 paddy": paddy,
        "Zone 1": crop,
        "Zone 2": crop + paddy,
        "No zone": crop,
    }
    assert (totals / 100).to_dict() == pytest.approx(wanted, rel=1e-6)
    assert "unknown classes, whose cells are left out: 77" in (out / "ISO_GSOCseq_notes.txt").read_text(
        encoding="utf-8-sig"
    )


def test_cells_that_faos_step_blows_up_are_dropped_with_a_warning(tmp_path):
    hot = everywhere(CLIMATE["temperature"])
    hot[:, 0, 0], hot[245, 0, 1] = 27 + CLIMATE["temperature"] / 10, -19
    outline = plain_region(
        tmp_path, temperature=hot, rain=everywhere([200] * 480), cover=everywhere([0.8] * 12)
    )
    run = run_map(outline | {"map_method": "fao"}, tmp_path / "out")
    assert run.left_out == {"FAO's monthly step blows up": 1, "a month below -18.3 °C": 1}
    assert sum(each.warning and "Left out" in each.text for each in run.notices) == 2
    assert run_map(outline, tmp_path / "out").left_out == {}


@pytest.mark.parametrize("model", ["rothc", "ctool"])
def test_a_scenario_over_rasters_is_a_table_of_sites(rothc, table, samples, tmp_path, model):
    carbon, clay = (
        np.linspace(20, 230, 12).reshape(3, 4).astype("f4"),
        np.linspace(5, 60, 12).reshape(3, 4).astype("f4"),
    )
    pd.DataFrame({"site": range(12), "total_t_ha": carbon.ravel(), "clay_percent": clay.ravel()}).to_csv(
        tmp_path / "sites.csv", index=False
    )
    files = [samples / "scenario" / f"{name}.toml" for name in ("ours", "theirs")]
    for name, file in zip(("hoosfield_fym_annual", "hoosfield_unmanured"), files, strict=True):
        rc.write_scenario(rc.read_scenario(samples / "scenario" / f"{name}.toml").with_model(model), file)
    sites = table("batch", files[0], tmp_path / "sites.csv", "--baseline", files[1])
    layers = [
        "--carbon",
        write_raster(tmp_path / "c.tif", carbon),
        "--clay",
        write_raster(tmp_path / "clay.tif", clay),
    ]
    status, _, said = rothc(
        "map", *layers, "--scenario", files[0], "--baseline", files[1], "--out", out := tmp_path / "out"
    )
    assert status == 0 and "the scenario's depth" in said, said
    for name, column in (
        ("end", "end_total_t_ha"),
        ("change", "change_t_ha_yr"),
        ("difference", "difference_t_ha"),
    ):
        assert read_raster(out / f"ISO_scenario_{name}.tif").ravel() == pytest.approx(
            sites[column].to_numpy(), rel=1e-6
        )
    history = cell_history(read_run(out, "ISO_scenario").outline, 10.015, 49.985)
    assert [each.value[-1] for each in history.series] == pytest.approx(
        list(sites.loc[5, ["end_total_t_ha", "baseline_total_t_ha"]]), rel=1e-6
    )
    assert rothc("map", *layers, "--scenario", files[0], "--out", out)[0] == 0
    assert sorted(path.stem[13:] for path in out.glob("*.tif")) == ["change", "end", "start"]


@pytest.fixture
def island(samples):
    return read_setup(samples / "map/synthetic_island.toml")


def all_maps(folder):
    return np.array([read_raster(path) for path in sorted(folder.glob("*.tif"))])


def test_windows_cores_and_single_cells_all_agree(island, tmp_path, monkeypatch):
    whole = run_map(island, tmp_path / "whole", cores=1)
    monkeypatch.setattr(windows, "_SIDES", (32,))
    parts = run_map(island, tmp_path / "parts", cores=2)
    np.testing.assert_allclose(
        all_maps(tmp_path / "parts"), all_maps(tmp_path / "whole"), rtol=1e-5, atol=1e-6
    )
    assert (parts.ran, parts.left_out, parts.notices) == (whole.ran, whole.left_out, whole.notices)
    assert [row[7] for row in parts.totals] == pytest.approx([row[7] for row in whole.totals])
    final = the_map(tmp_path / "whole", "finalSOC_SSM3")
    for row, column in np.argwhere(~np.isnan(final))[
        [0, 3000, -1]
    ]:  # the first is on the coast, and is filled
        history = cell_history(whole.outline, -40 + (column + 0.5) / 120, 41 - (row + 0.5) / 120)
        assert (history.series[-1].year[-1], history.series[-1].value[-1]) == pytest.approx(
            (2040, final[row, column])
        )


@not_under_wine
def test_a_cluster_gives_the_same(island, tmp_path, monkeypatch):
    import distributed

    monkeypatch.setattr(windows, "_SIDES", (64,))
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=2, worker_dashboard_address="127.0.0.1:0", **local
    ) as cluster:
        run_map(island, tmp_path / "there", scheduler=cluster.scheduler_address)
    run_map(island, tmp_path / "here", cores=1)
    np.testing.assert_array_equal(all_maps(tmp_path / "there"), all_maps(tmp_path / "here"))


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def test_an_interrupted_run_leaves_the_earlier_maps_and_nothing_else(island, tmp_path, monkeypatch):
    monkeypatch.setattr(windows, "_SIDES", (64,))

    def interrupt(fraction):
        assert not list(out.rglob(".*/*.tif")), "a killed run would leave what looks like a map"
        if fraction > 0.4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_map(island, out := tmp_path / "out", progress=interrupt, cores=1)
    assert not out.exists()
    run_map(island, out, cores=1)
    before = contents(out)
    with pytest.raises(KeyboardInterrupt):
        run_map(island | {"map_method": "fao"}, out, progress=interrupt, cores=1)
    assert contents(out) == before


def test_a_map_that_another_program_holds_keeps_both_sets_whole(tmp_path, monkeypatch):
    run_map(outline := plain_region(tmp_path), out := tmp_path / "out")
    before, move = contents(out), folders.move_over

    def held(source, target):
        if source == out / "ISO_GSOCseq_ASR_BAU_Map030.tif":
            raise PermissionError
        move(source, target)

    monkeypatch.setattr(folders, "move_over", held)
    with pytest.raises(rc.InputError, match='kept in its folder "new results"'):
        run_map(outline | {"map_method": "fao"}, out)
    assert contents(out) == before | {"new results": False}
    assert contents(out / "new results").keys() == before.keys()


def test_earlier_maps_that_cannot_be_put_back_are_kept(tmp_path, monkeypatch):
    run_map(outline := plain_region(tmp_path), out := tmp_path / "out")
    before, move, arrived = contents(out), folders.move_over, []

    def scanned(source, target):
        """A virus scanner holds the first new file, and the second cannot come."""
        if arrived:
            raise PermissionError
        move(source, target)
        if target.parent == out:
            arrived.append(target)

    monkeypatch.setattr(folders, "move_over", scanned)
    with pytest.raises(rc.InputError, match='kept in its folder "earlier results"'):
        run_map(outline | {"map_method": "fao"}, out)
    assert contents(out / "earlier results") == before


def test_the_notes_have_the_mark_that_windows_needs(tmp_path):
    outline = plain_region(tmp_path)
    outline["clay"] = {"files": [str((tmp_path / "clay.tif").rename(tmp_path / "glèbe.tif"))]}
    run_map(outline, out := tmp_path / "out")
    notes = (out / "ISO_GSOCseq_notes.txt").read_text(encoding="utf-8")
    assert "glèbe.tif" in notes and notes.startswith("\ufeff") == (sys.platform == "win32")


def test_a_giss_old_statistics_go_and_another_countrys_maps_stay(tmp_path):
    run_map((outline := plain_region(tmp_path)) | {"country": "AAA"}, out := tmp_path / "out")
    (statistics := out / "ISO_GSOCseq_T0_Map030.tif.aux.xml").write_text("<PAMDataset/>")
    run = run_map(outline, out)
    assert len(list(out.glob("*.tif"))) == 58 and not statistics.exists()
    assert not read_run(out, "ISO_GSOCseq").why_stale(outline | {"description": "New", "first_year": 1981})
    assert "set-up has changed" in run.why_stale(outline | {"fill_climate": True})
    write_raster(tmp_path / "clay.tif", everywhere(30))
    assert "clay.tif" in read_run(out, "ISO_GSOCseq").why_stale()


@pytest.mark.skipif(not shutil.which("gdalinfo"), reason="GDAL's own programs are not installed")
@pytest.mark.parametrize(
    ("code", "transform"), [(4326, corner(10, 50, 0.01)), (32737, corner(250_000, 9_860_000, 250))]
)
def test_gdalinfo_places_the_maps_on_the_carbon_grid(tmp_path, code, transform):
    run = run_map(plain_region(tmp_path, transform=transform, crs=f"EPSG:{code}"), tmp_path / "out")
    for item in run.items[::7]:
        info = json.loads(
            subprocess.run(["gdalinfo", "-json", run.file(item)], capture_output=True, check=True).stdout
        )
        assert (info["size"], info["geoTransform"]) == ([4, 3], pytest.approx(transform.to_gdal()))
        assert info["coordinateSystem"]["wkt"].endswith(f'ID["EPSG",{code}]]')
        assert (info["bands"][0]["noDataValue"], info["bands"][0]["unit"]) == (-9999, item.unit)


def test_a_saved_set_up_moves_with_its_folder(rothc, tmp_path, monkeypatch):
    plain_region(first := tmp_path / "first", clay=everywhere(234))
    monkeypatch.chdir(first)
    layers = [word for file in first.iterdir() for word in ("--" + file.stem.replace("_", "-"), file.name)]
    assert rothc("map", *layers, "--unit", "clay=g_kg", "--method", "fao", "--save", "mine.toml")[0] == 0
    monkeypatch.chdir(tmp_path)
    second, before = first.rename(tmp_path / "second"), the_map(tmp_path / "second/mine fao", "T0")
    assert not read_run(second / "mine fao", "ISO_GSOCseq").why_stale(read_setup(second / "mine.toml"))
    assert rothc("map", "second/mine.toml", "--out", "again")[0] == 0
    np.testing.assert_array_equal(the_map(tmp_path / "again", "T0"), before)


def test_the_first_format_opens():
    folder = ROOT / "tests/fixtures/map_1"
    outline, run = read_setup(folder / "everything.toml"), read_run(folder, "KEN_GSOCseq")
    assert outline["rain"] == {
        "files": [str(folder / "rain 1981.nc"), str(folder / "rain 2001.nc")],
        "unit": "mm_day",
        "variable": "pr",
        "crs": "EPSG:4326",
    }
    assert (outline["map_method"], outline["first_year"], outline["out"]) == (
        "fao",
        1980,
        str(folder / "maps"),
    )
    assert (run.ran, len(run.items), run.totals_of(run.items[0])[0]["Cells"]) == (12, 29, 12)


def test_without_rasterio_the_rest_works_and_map_says_how_to_get_it(samples):
    script = (
        "import sys; sys.modules['rasterio'] = None\n"
        "from rothc_core import *\n"
        "from rothc_core.cli import main\n"
        "assert main(['plot', 'scenario/short_term_example.toml', '--csv', 'a.csv']) == 0\n"
        "import rothc_desktop.shell.main_window, rothc_desktop.shell.preview, rothc_desktop.figure.window\n"
        "sys.exit(main(['map', 'map/synthetic_island.toml']))"
    )
    paths = f"import sys; sys.path[:0] = {[str(ROOT), str(ROOT / 'core')]!r}\n"
    done = subprocess.run(
        [sys.executable, "-c", paths + script],
        cwd=samples,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=120,
    )
    assert done.returncode == 2 and b'pip install ".[maps]"' in done.stderr
