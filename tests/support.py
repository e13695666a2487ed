"""Values from the RothC guide, and helpers that many tests share."""

import ctypes
import math
import os
import sys
from pathlib import Path

import numpy as np
import pytest

import rothc_core as rc

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "sample_files"
#: Small inputs in the shape of real files, each with a trap.
CASES = ROOT / "tests" / "cases"
#: Other people's files and other programs' results, which cannot be distributed with the project.
REFERENCE = Path(os.environ.get("ROTHC_REFERENCE", ROOT.parent / "shared" / "reference"))
needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(),
    reason="third-party reference files are absent; set ROTHC_REFERENCE to their folder",
)
not_under_wine = pytest.mark.skipif(
    sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"),
    reason="Dask waits for five like readings of Windows's coarse clock, and Wine's is finer",
)

TEMPERATURE = [3.4, 3.6, 5.1, 7.3, 11.0, 13.9, 16.0, 16.0, 13.5, 10.2, 6.1, 4.6]
RAIN = [74, 59, 62, 51, 52, 57, 34, 55, 58, 56, 75, 71]
OPEN_PAN = [8, 10, 27, 49, 83, 99, 103, 91, 69, 34, 16, 8]
PATTERN = [0.212] * 7 + [0] * 4 + [0.212]
BARLEY = [0, 0, 0, 0.16, 0.32, 0.48, 0.64, 0, 0, 0, 0, 0]
MODELS = ["rothc", "rothc-continuous", "ctool", "century"]


def weather(**changes):
    usual = {
        "temperature_c": TEMPERATURE,
        "rain_mm": RAIN,
        "evaporation_mm": OPEN_PAN,
        "evaporation_kind": "open_pan",
    }
    return rc.Weather(**{**usual, "soil": rc.Soil(23.4, 23), **changes})


def changing_weather(years, first_year=1950):
    """A series in which every month differs, about the guide's weather. Seeded."""
    random = np.random.default_rng(1)
    return weather(
        first_year=first_year,
        temperature_c=np.tile(TEMPERATURE, years) + random.normal(0, 1.5, 12 * years),
        rain_mm=np.tile(RAIN, years) * random.gamma(4, 0.25, 12 * years),
        evaporation_mm=np.tile(OPEN_PAN, years) * random.uniform(0.8, 1.2, 12 * years),
    )


def management(plant=PATTERN, **changes):
    return rc.Management(**{"plant_t_ha": plant, "covered": [value > 0 for value in plant], **changes})


FALLOW = management([0] * 12)


def scenario(years=10, site=None, later=None, start=None, first_year=1852, **changes):
    """The guide's equilibrium, then barley."""
    site = site or weather()
    start = start or rc.Equilibrium(weather=site, management=management(), iom_t_ha=2.7)
    periods = [rc.Period(years=years, weather=site, management=later or management(BARLEY))] if years else []
    return rc.Scenario(**{"start": start, "first_year": first_year, "periods": periods, **changes})


def sample(name):
    return rc.read_scenario(SAMPLES / "scenario" / f"{name}.toml")


def printed(value, decimals=None):
    """Equal to the printed digits; `value` is the text, or a number and its decimals."""
    if decimals is None:
        values = value.split()
        found = [printed(float(text), len(text.partition(".")[2])) for text in values]
        return found if len(found) > 1 else found[0]
    return pytest.approx(value, abs=0.5000001 * 10**-decimals, rel=0)


def pools(row):
    return [row[f"{pool}_t_ha"] for pool in ("dpm", "rpm", "bio", "hum")]


def december(result, year):
    return result.yearly.set_index("year").loc[year]


def reference_files(pattern):
    return sorted(REFERENCE.glob(pattern)) or [pytest.param(None, marks=needs_reference)]


def hargreaves(date, latitude, mean, high, low):
    day, phi = date.timetuple().tm_yday, math.radians(latitude)
    d = 0.409 * math.sin(2 * math.pi * day / 365 - 1.39)
    w = math.acos(-math.tan(phi) * math.tan(d))
    ra = (
        1440
        / math.pi
        * 0.082
        * (1 + 0.033 * math.cos(2 * math.pi * day / 365))
        * (w * math.sin(phi) * math.sin(d) + math.cos(phi) * math.cos(d) * math.sin(w))
    )
    return 0.0023 * (mean + 17.8) * math.sqrt(high - low) * 0.408 * ra
