"""A made-up island in the open Atlantic. `python tests/island.py` remakes the sample region's layers."""

import numpy as np
from rasterio import warp
from scipy.ndimage import gaussian_filter, map_coordinates

from regions import corner, write_raster
from support import SAMPLES

WEST, NORTH, CELL = -40, 41, 1 / 120
_NOISE = gaussian_filter(np.random.default_rng(14).normal(size=(4, 64, 64)), (0, 2.2, 2.2), mode="wrap")
_COVERS = {
    2: [0.8, 0.76, 0.68, 0.6, 0.6, 0.6, 0.72, 0.96, 1.0, 0.92, 0.84, 0.8],
    13: [1.0, 1.0, 1.0, 0.92, 0.76, 0.6, 0.6, 0.6, 0.68, 0.88, 1.0, 1.0],
    5: [0.72, 0.68, 0.64, 0.64, 0.68, 0.76, 0.84, 0.88, 0.84, 0.8, 0.76, 0.72],
}


def _noise(which, x, y):
    return map_coordinates(_NOISE[which], [63 * y, 63 * x], order=3, mode="wrap") / _NOISE[which].std()


def _height(x, y):
    """From 0 at the coast to about 1. x and y run from 0 to 1 over the region."""
    return 1 - np.hypot((x - 0.5) / 0.46, (y - 0.5 + 0.25 * (x - 0.5)) / 0.4) + 0.07 * _noise(0, x, y)


def _middles(rows, columns):
    return np.meshgrid((np.arange(columns) + 0.5) / columns, (np.arange(rows) + 0.5) / rows)


def _climate(x, y):
    random, season = (
        np.random.default_rng(1981),
        np.cos(2 * np.pi * (np.arange(480) - 6.5) / 12)[:, None, None],
    )
    height, warming = np.clip(_height(x, y), 0, 1), np.linspace(0, 1, 480)[:, None, None]
    temperature = 13.5 + 6 * season - 6 * height + warming + random.normal(0, 0.8, season.shape)
    rain = (62 - 22 * season) * (1.25 - 0.7 * x + 0.6 * height) * random.gamma(6, 1 / 6, season.shape)
    return {
        "temperature": temperature,
        "rain": rain,
        "pet": np.clip(temperature, 0, None) * (4.2 + 1.6 * season),
    }


def write_island(folder, rows=96, columns=128, coarser=8, sea=True, **profile):
    """Clay is in UTM, and the climate on a `coarser` grid, in tenths with their scale recorded."""
    x, y = _middles(rows, columns)
    height, patches = _height(x, y), _noise(1, x, y)
    is_land = (height > 0) | (not sea)
    classes = np.select(
        [
            height > 0.72,
            height > 0.5,
            (x > 0.68) & (patches > 0),
            (height < 0.15) & (patches < -0.9),
            (patches > 2) & sea,
        ],
        [4, 3, 5, 13, 1],
        2,
    )
    cover = np.select(
        [classes == code for code in _COVERS],
        [np.reshape(each, (12, 1, 1)) for each in _COVERS.values()],
        0.6,
    )
    carbon = 42 + 48 * np.clip(height, 0, 1) - 16 * x + 5 * _noise(2, x, y)
    profile = {"compress": "deflate"} | profile
    for name, values, dtype, nodata in (
        ("carbon", carbon.round(1), "float32", -9999),
        ("land_use", classes, "uint8", 0),
        ("cover", cover, "float32", -9999),
        ("zones", 1 + (x > 0.38 + 0.05 * patches) + (x > 0.64 - 0.2 * (y - 0.5)), "uint8", 0),
    ):
        values = np.where(is_land, values, nodata)
        write_raster(
            folder / f"{name}.tif", values, corner(WEST, NORTH, CELL), dtype=dtype, nodata=nodata, **profile
        )

    bounds = (WEST, NORTH - rows * CELL, WEST + columns * CELL, NORTH)
    left, bottom, right, top = np.round(warp.transform_bounds("EPSG:4326", "EPSG:32624", *bounds), -3)
    across, down = np.meshgrid(
        np.arange(left - 500, right + 1000, 1000), np.arange(top + 500, bottom - 1000, -1000)
    )
    east, north = np.reshape(
        warp.transform("EPSG:32624", "EPSG:4326", across.ravel(), down.ravel()), (2, *across.shape)
    )
    clay = 24 + 6 * _noise(3, (east - WEST) / (columns * CELL), (NORTH - north) / (rows * CELL))
    write_raster(
        folder / "clay.tif",
        clay.round(),
        corner(left - 1000, top + 1000, 1000),
        "EPSG:32624",
        "uint8",
        **profile,
    )

    x, y = _middles(rows // coarser, columns // coarser)
    for name, values in _climate(x, y).items():
        write_raster(
            folder / f"{name}_1981-2020.tif",
            np.where((_height(x, y) > -0.08) | (not sea), np.round(10 * values), -32768),
            corner(WEST, NORTH, coarser * CELL),
            dtype="int16",
            about={"scales": 0.1},
            nodata=-32768,
            predictor=2,
            **profile,
        )


if __name__ == "__main__":
    write_island(SAMPLES / "map" / "synthetic_island_layers")
