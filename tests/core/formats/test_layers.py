"""Reading layers as they come, and what is said of bad ones."""

import numpy as np
import pytest
from rasterio.transform import Affine
from scipy.io import netcdf_file

import rothc_core as rc
from regions import CLIMATE, COVER, USUAL, corner, everywhere, flags, plain_region, write_raster
from rothc_core.formats.maps.setup import setup_of, with_layer
from rothc_core.formats.maps.survey import survey
from rothc_core.formats.rasters.names import month_in
from rothc_core.inputs.layers import layer_named_by

DAYS = np.diff(np.arange("1981-01", "2021-02", dtype="datetime64[M]").astype("datetime64[D]")).astype(int)


def on_the_grid(outline, name, fill=False):
    """(band, row, column), as a run would have it."""
    layer = survey(setup_of(outline)).resamplers()[name]
    rows, columns = np.indices(shape := (layer.target.height, layer.target.width)).reshape(2, -1)
    found = layer.resample(rows, columns, fill=fill)
    return np.where(found.has_value, found.at(), np.nan).reshape(-1, *shape)


def write_netcdf(path, variables, times, since, calendar="standard", west=9.9, **attributes):
    """Rows run from the south, as is usual. Each variable is a value for each time, the same everywhere."""
    with netcdf_file(path, "w") as file:
        for name, values, unit in (
            ("time", times, since),
            ("lat", 49.9 + 0.1 * np.arange(3), "degrees_north"),
            ("lon", west + 0.1 * np.arange(3), "degrees_east"),
        ):
            file.createDimension(name, len(values))
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = values, unit
        file.variables["time"].calendar = calendar
        for name, values in variables.items():
            variable = file.createVariable(name, values.dtype, ("time", "lat", "lon"))
            variable[:] = everywhere(values, (3, 3))
            for key, value in attributes.items():
                setattr(variable, key, np.float64(value) if isinstance(value, float) else value)
    return path


def test_yearly_packed_netcdf_in_kelvin_with_longitudes_to_360(tmp_path):
    days = np.cumsum(DAYS) - DAYS
    packed = np.round((CLIMATE["temperature"] + 273.15 - 280) / 0.01).astype("i2")
    files = [
        write_netcdf(
            tmp_path / f"données {40 - n}.nc",
            {"t2m": packed[12 * n : 12 * n + 12]},
            days[12 * n : 12 * n + 12],
            "days since 1981-01-01",
            west=349.9,
            units="K",
            scale_factor=0.01,
            add_offset=280.0,
        )
        for n in range(40)
    ]
    outline = plain_region(tmp_path, transform=corner(-10, 50, 0.01), temperature=sorted(files))
    assert on_the_grid(outline, "temperature")[:, 1, 2] == pytest.approx(CLIMATE["temperature"], abs=0.0051)


@pytest.mark.parametrize(
    ("since", "calendar", "times"),
    [
        ("months since 1971-01-01", "360", np.arange(660) + 0.5),
        ("days since 1971-01-01", "360_day", 30 * np.arange(660) + 15),
        ("days since 1871-01-01 00:00", "noleap", 36_500 + 365 / 12 * (np.arange(660) + 0.5)),
        ("hours since 1971-1-1", "gregorian", 24 * 365.25 / 12 * (np.arange(660) + 0.5)),
    ],
)
def test_the_forty_years_are_found_in_a_longer_record_of_daily_rates(tmp_path, since, calendar, times):
    rates = np.concatenate([np.ones(120), CLIMATE["pet"] / DAYS, np.ones(60)])
    file = write_netcdf(
        tmp_path / "cru.nc", {"pet": rates, "stn": 0 * rates}, times, since, calendar, units="mm/day"
    )
    outline = plain_region(tmp_path, pet=file)
    with pytest.raises(rc.InputError, match=r"PET: cru.nc holds pet, stn"):
        on_the_grid(outline, "pet")
    assert on_the_grid(with_layer(outline, "pet", {"variable": "pet"}), "pet")[:, 0, 0] == pytest.approx(
        CLIMATE["pet"]
    )


def test_files_are_put_in_order_by_their_names_or_their_bands(tmp_path):
    months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
    cover = sorted(
        write_raster(tmp_path / f"cov_{name}.tif", everywhere(value))
        for name, value in zip(months, COVER, strict=True)
    )
    rain = sorted(
        write_raster(tmp_path / f"pr_{n % 12 + 1:02}_{1981 + n // 12}_V.2.1.tif", everywhere(value))
        for n, value in enumerate(CLIMATE["rain"])
    )
    names = [f"{1981 + n // 12}{n % 12 + 1:02}_pet" for n in range(480)]
    pet = [
        write_raster(
            tmp_path / f"export {start}.tif",
            everywhere(CLIMATE["pet"][start : start + 240]),
            about={"descriptions": names[start : start + 240]},
        )
        for start in (240, 0)
    ]
    warmth = [
        write_raster(
            tmp_path / f"T_{1981 + n}-{2001 + n}.tif",
            everywhere(CLIMATE["temperature"][12 * n : 12 * n + 240]),
        )
        for n in (20, 0)
    ]
    outline = plain_region(tmp_path, cover=cover, rain=rain, pet=pet, temperature=warmth)
    for name, values in (CLIMATE | {"cover": COVER}).items():
        assert on_the_grid(outline, name)[:, 0, 0] == pytest.approx(values, abs=1e-4)


def test_names():
    assert {
        month_in(name)
        for name in ("pr_198103", "X1981.03.01", "pr_03_1981", "t_1981_3", "Mar 1981", "19810301")
    } == {12 * 1981 + 2}
    assert {month_in(name) for name in ("rain_1981", "band 3", "rain_1981-2000", "198113")} == {None}
    named = {
        "GSOCmap1.5.0": "carbon",
        "clay_0-30cm_mean": "clay",
        "ESA_Land_Cover": "land_use",
        "Cov_stack_AOI": "cover",
        "AverageTemperature_1981-2001": "temperature",
        "TerraClimate_ppt_1990": "rain",
        "PET_2001-2021": "pet",
        "TerraClimate_tmax_1990": None,
        "clay and carbon": None,
    }
    assert {name: layer_named_by(name) for name in named} == named


def test_a_finer_layer_is_averaged_without_its_gaps(tmp_path):
    fine = np.full((12, 16), 200)
    fine[:4, :4] = np.arange(100, 260, 10).reshape(4, 4)
    fine[:2, 4:8], fine[2:4, 4:8], fine[:4, 8:12] = -32768, 300, 0
    file = write_raster(
        tmp_path / "fine.tif", fine, corner(10, 50, 0.0025), dtype="int16", about={"units": "g/kg"}
    )
    assert on_the_grid(plain_region(tmp_path, clay=file), "clay")[0, 0] == pytest.approx(
        [17.5, 30, np.nan, 20], nan_ok=True
    )


def test_a_grid_stored_from_the_south_is_not_turned_over(tmp_path):
    file = write_raster(
        tmp_path / "up.tif", np.repeat([[10], [20], [30]], 4, 1), Affine(0.01, 0, 10, 0, 0.01, 49.97)
    )
    assert on_the_grid(plain_region(tmp_path, clay=file), "clay")[0, :, 0] == pytest.approx([30, 20, 10])


@pytest.mark.parametrize("sea", [-9999, 0, 255])
def test_a_coast_is_filled_from_the_nearest_pixel_within_reach(tmp_path, sea):
    """Pixels are two cells wide: land, land, then sea without a recorded no-data value."""
    rain = everywhere(CLIMATE["rain"], (1, 4)) * [1, 2, 0, 0] + [0, 0, sea, sea]
    outline = plain_region(
        tmp_path, (2, 28), rain=write_raster(tmp_path / "coarse.tif", rain, corner(10, 50, 0.02))
    )
    plain, filled = (on_the_grid(outline, "rain", fill)[0, 0] / CLIMATE["rain"][0] for fill in (False, True))
    assert plain == pytest.approx([1, 1.25, 1.75, 2] + [np.nan] * 24, nan_ok=True)
    assert filled == pytest.approx([1, 1.25, 1.75, 2] + [2] * 20 + [np.nan] * 4, nan_ok=True)


@pytest.mark.parametrize(
    ("name", "stored", "unit", "said"),
    [
        ("clay", 234, "g_kg", "SoilGrids gives g/kg"),
        ("clay", 0.234, "fraction", "a fraction"),
        ("carbon", 5, "kg_m2", "another unit"),
        ("carbon", 500, "tenths", "a concentration"),
        ("pet", -CLIMATE["pet"] / DAYS / 1000, "minus_m_day", "very low"),
        ("carbon", 5000, "g_m2", "cannot be t C/ha"),
        ("cover", 100 * np.array(COVER), "percent", "from 0.6"),
        ("temperature", 10 * CLIMATE["temperature"], "tenths", "in tenths"),
        ("temperature", CLIMATE["temperature"] + 273.15, "kelvin", "kelvin"),
        ("temperature", 1.8 * CLIMATE["temperature"] + 32, "fahrenheit", "cannot be °C"),
        ("pet", 10 * CLIMATE["pet"], "tenths", "tenths"),
        ("pet", CLIMATE["pet"] / DAYS, "mm_day", "mm a day"),
        ("rain", CLIMATE["rain"] / DAYS / 1000, "m_day", "metres"),
    ],
)
def test_a_wrong_unit_is_asked_about_and_the_answer_converts_it(rothc, tmp_path, name, stored, unit, said):
    outline = plain_region(tmp_path, **{name: everywhere(stored)})
    status, _, error = rothc("map", *flags(outline), "--out", tmp_path / "out")
    assert status == 2 and not (tmp_path / "out").exists()
    assert all(words in error for words in (f"{name}.tif", said, "--unit", unit)), error
    right = ({"clay": 23.4, "carbon": 50, "cover": COVER} | CLIMATE)[name]
    assert on_the_grid(with_layer(outline, name, {"unit": unit}), name) == pytest.approx(
        everywhere(right), abs=1e-4
    )


def cut_short(path):
    write_raster(path, everywhere(CLIMATE["rain"]), compress="deflate")
    path.write_bytes(path.read_bytes()[:-900])


def a_year_without_values(path):
    write_raster(path, everywhere(np.where(np.arange(480) // 12 == 30, np.nan, CLIMATE["rain"])))


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("name", "make", "said"),
    [
        (
            "clay",
            lambda path: write_raster(path, everywhere(20), corner(100, -20, 0.01)),
            "does not overlap the carbon layer's cells: it lies around 20.0° S, 100.0° E, and they lie "
            "around 50.0° N, 10.0° E",
        ),
        (
            "clay",
            lambda path: write_raster(path, everywhere(20), corner(5e5, 0, 100), "EPSG:32647"),
            "does not overlap",
        ),
        (
            "clay",
            lambda path: write_raster(path, everywhere(20), crs=None),
            "records no projection, so it cannot be placed",
        ),
        (
            "carbon",
            lambda path: write_raster(path, everywhere(50), None, None),
            "records no projection or position",
        ),
        (
            "clay",
            lambda path: write_raster(path, everywhere(20), corner(5e5, 5.5e6, 100)),
            "is said to be in degrees",
        ),
        (
            "carbon",
            lambda path: write_raster(path, everywhere(50), Affine(0.01, 0.001, 10, 0, -0.01, 50)),
            "rotated",
        ),
        ("carbon", lambda path: write_raster(path, everywhere(-9999)), "no stock above 0"),
        ("clay", lambda path: write_raster(path, everywhere([20, 25, 30])), "has 3 bands, but one is needed"),
        ("cover", lambda path: write_raster(path, everywhere(COVER[:11])), "has 11 bands, but 12 are needed"),
        (
            "rain",
            lambda path: write_raster(path, everywhere(CLIMATE["rain"][:240])),
            "has 240 bands, but 480 are needed",
        ),
        ("cover", lambda path: write_raster(path, everywhere(np.linspace(0.1, 0.8, 12))), "not NDVI"),
        (
            "land_use",
            lambda path: write_raster(path, np.resize([10, 20, 30, 40], (3, 4))),
            "classes: 10, 20, 30, 40",
        ),
        ("land_use", lambda path: write_raster(path, np.resize([2, 2.5], (3, 4))), "nearest neighbour"),
        (
            "pet",
            lambda path: write_raster(path, everywhere(CLIMATE["pet"] * np.repeat([1, 10], 240))),
            "different units",
        ),
        (
            "rain",
            lambda path: write_raster(path, everywhere(CLIMATE["rain"]), about={"units": "cm"}),
            'its unit as "cm"',
        ),
        (
            "rain",
            lambda path: write_raster(path, everywhere(CLIMATE["rain"] * np.repeat([1, 10], 240))),
            "different units",
        ),
        ("rain", a_year_without_values, "Band 361 of bad.tif has no values"),
        ("rain", cut_short, "damaged or cut short"),
        ("clay", lambda path: path.write_text("<VRTDataset/>"), "neither GeoTIFF nor NetCDF"),
        ("clay", lambda path: None, "does not exist"),
    ],
)
def test_a_bad_layer_is_refused_with_its_cause(rothc, tmp_path, name, make, said):
    make(path := tmp_path / "bad.tif")
    status, _, error = rothc("map", *flags(plain_region(tmp_path, **{name: path})), "--out", tmp_path / "out")
    assert (status, error.count("\n"), (tmp_path / "out").exists()) == (2, 1, False)
    assert said in error and (name.replace("_", " ") in error.lower())


def test_dates_that_do_not_fit_are_refused(tmp_path):
    early = write_raster(tmp_path / "rain_1980-2019.tif", everywhere(CLIMATE["rain"]))
    with pytest.raises(
        rc.InputError, match="lack 12 months of the 40 years from 1981, the first being January 2020"
    ):
        on_the_grid(plain_region(tmp_path, rain=early), "rain")
    assert on_the_grid(plain_region(tmp_path, rain=early) | {"first_year": 1980}, "rain")[
        0, 0, 0
    ] == pytest.approx(CLIMATE["rain"][0])
    again = write_raster(tmp_path / "rain_2019-2020.tif", everywhere(CLIMATE["rain"][:24]))
    with pytest.raises(rc.InputError, match="January 2019 is there 2 times"):
        on_the_grid(plain_region(tmp_path, rain=[early, again]), "rain")


def test_a_projection_can_be_given(rothc, tmp_path):
    outline = plain_region(tmp_path, clay=write_raster(tmp_path / "bare.tif", everywhere(20), USUAL, None))
    assert "--crs clay=EPSG:CODE" in rothc("map", *flags(outline), "--check")[2]
    assert "not a known projection" in rothc("map", *flags(outline), "--check", "--crs", "clay=99999")[2]
    status, out, _ = rothc("map", *flags(outline), "--check", "--crs", "clay=epsg:4326")
    assert status == 0 and "Clay: 20 to 20 %; covers 100 %; 4 × 3 cells of 0.01°, WGS 84" in out


def test_stacks_in_rs_order_and_with_short_years(tmp_path):
    order = sorted(range(1, 13), key=str)
    cover = write_raster(
        tmp_path / "cov.tif",
        everywhere([COVER[n - 1] for n in order]),
        about={"descriptions": [f"NDVI_2015.2019_prop_gt_06_CR_MES_{n}" for n in order]},
    )
    rain = [
        write_raster(tmp_path / f"Prec_{name}.tif", everywhere(CLIMATE["rain"][start : start + 240]))
        for name, start in (("01-20", 240), ("81-00", 0))
    ]
    outline = plain_region(tmp_path, cover=cover, rain=rain)
    assert on_the_grid(outline, "cover")[:, 0, 0] == pytest.approx(COVER)
    assert on_the_grid(outline, "rain")[:, 0, 0] == pytest.approx(CLIMATE["rain"])


def test_tiles_are_not_taken_for_years(tmp_path):
    tiles = [
        write_raster(
            tmp_path / f"rain-{n}.tif", everywhere(CLIMATE["rain"], (3, 2)), corner(10 + 0.02 * n, 50, 0.01)
        )
        for n in (0, 1)
    ]
    with pytest.raises(rc.InputError, match="If they are tiles, merge them"):
        on_the_grid(plain_region(tmp_path, rain=tiles), "rain")


def test_a_layer_that_may_mean_something_else_is_spelt_out(rothc, tmp_path):
    maxima = write_raster(tmp_path / "TerraClimate_tmax.tif", everywhere(CLIMATE["temperature"]))
    outline = plain_region(tmp_path, temperature=maxima, land_use=np.resize([2, 2, 2, 10], (3, 4)))
    said = rothc("map", *flags(outline), "--check")[2]
    assert "The model needs the mean" in said and "2 crops 75 %, 10 snow and ice 25 %" in said
