"""Rasters for tests, and a map's cell as an ordinary scenario."""

import math

import numpy as np
import rasterio
from rasterio.transform import Affine

import rothc_core as rc
from support import changing_weather


def npp(temperature, rain):
    return min(3000 * (1 - math.exp(-0.000664 * rain)), 3000 / (1 + math.exp(1.315 - 0.119 * temperature)))


def lone_site(carbon, clay, ratio, cover, temperature, rain, pet, gain=1.0, rate=1.0):
    """The three phases, period by period. The climate is 480 months from 1981."""
    years = np.reshape([temperature, rain, pet], (3, 40, 12)).transpose(1, 0, 2)
    production = [npp(year[0].mean(), year[1].sum()) for year in years]
    factors = np.array(production[20:]) / np.mean(production[:20])
    land = rc.Management(
        plant_t_ha=[1 / 12] * 12,
        covered=[each <= 0.8 for each in cover],
        rate_factor=[rate * each / (0.6 if each <= 0.8 else 1) for each in cover],
    )

    def conditions(year):
        columns = dict(zip(("temperature_c", "rain_mm", "evaporation_mm"), year, strict=True))
        weather = rc.Weather(**columns, evaporation_kind="pet", soil=rc.Soil(clay, 30))
        return {"weather": weather, "management": land, "dpm_rpm_ratio": ratio}

    warm_up = [
        rc.Period(years=1, plant_factor=f, **conditions(y)) for f, y in zip(factors, years[20:], strict=True)
    ]
    forward = rc.Period(years=20, plant_factor=gain * factors.mean(), **conditions(years[20:].mean(axis=0)))
    start = rc.Equilibrium(total_t_ha=carbon, **conditions(years[:20].mean(axis=0)))
    return rc.Scenario(start=start, first_year=2001, periods=[*warm_up, forward])


def corner(west, north, size):
    return Affine(size, 0, west, 0, -size, north)


#: Where the tests' rasters lie, unless they say otherwise.
USUAL = corner(10, 50, 0.01)


def write_raster(path, values, transform=USUAL, crs="EPSG:4326", dtype="float32", about=None, **profile):
    """`values` is (row, column) or (band, row, column). `about` has attributes such as scales and units."""
    values = np.asarray(values).astype(dtype)
    values = values.reshape(-1, *values.shape[-2:])
    count, height, width = values.shape
    path.parent.mkdir(parents=True, exist_ok=True)
    with rasterio.open(path, "w", "GTiff", width, height, count, crs, transform, dtype, **profile) as dataset:
        dataset.write(values)
        for name, value in (about or {}).items():
            setattr(dataset, name, value if isinstance(value, list) else [value] * count)
    return path


def read_raster(path):
    with rasterio.open(path) as dataset:
        return dataset.read(1, masked=True).astype(float).filled(np.nan)


COVER = [0.8, 0.76, 0.68, 0.6, 0.6, 0.6, 0.72, 0.96, 1.0, 0.92, 0.84, 0.8]
_SERIES = changing_weather(40)
CLIMATE = {
    "temperature": np.array(_SERIES.temperature_c),
    "rain": np.array(_SERIES.rain_mm),
    "pet": 0.75 * np.array(_SERIES.evaporation_mm),
}


def everywhere(bands, shape=(3, 4)):
    return np.reshape(bands, (-1, 1, 1)) * np.ones(shape)


def plain_region(folder, shape=(3, 4), transform=USUAL, crs="EPSG:4326", **changes):
    """The same crop in every cell, but for `changes`: a layer's values, or its files. Gives the outline."""
    usual = {"carbon": 50, "clay": 23.4, "land_use": 2, "cover": COVER, **CLIMATE}
    outline = {"map_format": 1}
    for name, given in ({name: everywhere(bands, shape) for name, bands in usual.items()} | changes).items():
        if isinstance(given, np.ndarray):
            given = write_raster(folder / f"{name}.tif", given, transform, crs, nodata=-9999)
        outline[name] = {"files": [str(path) for path in (given if isinstance(given, list) else [given])]}
    return outline


def flags(outline):
    """The layers, for `rothc map`."""
    layers = {name: table["files"] for name, table in outline.items() if isinstance(table, dict)}
    return [word for name, files in layers.items() for word in ("--" + name.replace("_", "-"), *files)]
