"""Files in the shape of real ones that are easily misread. Each gives its right values, or asks."""

import pytest

EVALUATE = "evaluate s.toml soil.csv --csv -"
RUN = "run scenario/demo.SET --csv -"
WEATHER = ("year", "month", "temperature_c", "rain_mm")
ONE_YEAR = {
    "temperature_c": [3.0, 3.9, 6.5, 10.0, 13.5, 16.1, 17.0, 16.1, 13.5, 10.0, 6.5, 3.9],
    "rain_mm": [55, 90, 83, 76, 69, 62] * 2,
}


def months(*rows):
    return dict(zip(WEATHER, map(list, zip(*rows, strict=True)), strict=True))


#: The folder, the command, the right values, and what must be said.
CASES = [
    (
        "dssat-dates",
        "weather site.WTH --latitude 41.5 --two-digit-years 1900s",
        months((1987, 1, 6.434, 99.6), (1987, 2, 5.516, 91.2)),
        "DSSAT",
    ),
    (
        "longitude-as-latitude",
        "weather site.WTH",
        months((2015, 6, 16.977, 75.7)) | {"pet_mm": [115.935]},
        "39.4°",
    ),
    *(
        (
            "noaa-rain-unit",
            f"weather noaa.csv --latitude 44 {answer}",
            months((2019, 5, 14.839, 64.77), (2019, 6, 15.176, 83.058)),
            '"PRCP" is converted from inch',
        )
        for answer in ("--unit max_c=F --unit min_c=F", "--unit rain_mm=inch")
    ),
    *(
        ("era5-rain-in-metres", f"weather era5.csv {answer}", months((2021, 2, 11.486, 62.7)), "ERA5")
        for answer in (
            "",
            "--column valid_time=date --column tp=rain_mm --unit temperature_c=K",
            "--unit rain_mm=m",
        )
    ),
    (
        "plot-number-as-month",
        EVALUATE,
        {"month": [12] * 12, "measured": [43.0, 44.2, 42.4, 43.6, 41.8] * 2 + [43.0, 44.2]},
        "not used: main_plot",
    ),
    (
        "depth-layers",
        EVALUATE,
        {"year": [2002, 2011, 2020], "measured": [45.9, 47.7, 49.5]},
        "summed to 25 cm",
    ),
    ("set-negative-evaporation", RUN, {"total_t_ha": [24.5347, 24.5347, 24.4067]}, "Warning: 2001.dat: July"),
    ("year-given-twice", "weather 2001.dat", ONE_YEAR, "2001 is there twice"),
    ("total-row-label", "weather means.csv --latitude 52", ONE_YEAR, "left out: line 19"),
    (
        "day-means-day-of-year",
        "weather site.met",
        months((2005, 1, 18.487, 81.5), (2005, 2, 18.761, 82.9)),
        "-31.2°",
    ),
    *(
        (
            "no-radiocarbon-column",
            f"run input.csv --iom 3.1 --csv - {soil}",
            {"year": [2010, 2011, 2012], "total_t_ha": [38.6854, 38.5947, 38.4875]},
            "no column for percent modern",
        )
        for soil in ("--clay 28 --depth 30", "")
    ),
    ("percent-carbon-and-density", EVALUATE, {"measured": [47.85, 49.725, 51.52]}, "bulk density"),
    (
        "missing-code-99",
        "weather daily.csv --latitude 40",
        months((2003, 4, float("nan"), 56.1), (2003, 5, 11.7, 69.4)),
        "left empty: 2003-04 (temperature",
    ),
    ("canada-headers", "weather canada.csv --latitude 45.3", months((2018, 10, 6.755, 101.0)), "Canada"),
    ("date-column-not-known", "weather mf.csv", months((2020, 3, 11.984, 64.7)), "46.2°"),
    (
        "daymet-leap-year",
        "weather daymet.csv",
        months((2012, 11, 5.218, 104.9), (2012, 12, 4.442, 64.4)),
        "no 31 December",
    ),
    (
        "footnoted-years",
        EVALUATE,
        {"year": [1992, 2001, 2009, 2018], "measured": [44.1, 45.6, 47.2, 48.3]},
        "footnote",
    ),
    (
        "repeated-warning",
        RUN,
        {"total_t_ha": [24.5347, 24.5347, 24.5347, 24.4511, 24.296, 24.3392, 24.2842, 24.1536]},
        "(6 in all)",
    ),
    (
        "stacked-tables",
        EVALUATE,
        {"measured": [40.0, 40.4, 40.8, 41.2]},
        'second table starts here ("With manure")',
    ),
    ("stacked-tables", f"{EVALUATE} --table 2", {"measured": [46.0, 48.4, 50.8, 53.2]}, ""),
    *(
        (
            "results",
            f"weather crop_year_{shape}.csv --crop-year {label}",
            {
                "year": [first] * 6 + [first + 1] * 12 + [first + 2] * 12 + [first + 3] * 6,
                "rain_mm": [40] * 6 + [5] * 12 + [90] * 12 + [60] * 6,
            },
            "",
        )
        for shape in ("long", "wide")
        for label, first in (("first", 2018), ("last", 2017))
    ),
    ("results", "weather rain_rate_3_hourly.csv", {"rain_mm": [74.4], "pet_mm": [37.2]}, "from mm/h"),
    ("results", "weather open_meteo_unixtime_1971.csv", months((1971, 1, 1, 62)), ""),
    (
        "results",
        "weather open_meteo_rain_and_snow.csv",
        {"rain_mm": [15.5]},
        'Warning: open_meteo_rain_and_snow.csv: "snowfall_sum (cm)"',
    ),
    ("results", "weather lat_southampton.csv", {}, "latitude 50.9°"),
    ("results", "weather lat_sur.csv", {}, "latitude -34.6°"),
    (
        "results",
        "batch now.toml sites_names.csv",
        {"area_ha": [10, 50, 40, 5, 5, 1]},
        "6 sites ran and 0 failed",
    ),
    (
        "results",
        "batch now.toml sites_0_30cm.csv",
        {"start_total_t_ha": [50]},
        "30 cm, but the model's is for 23 cm",
    ),
]


@pytest.mark.parametrize(
    ("folder", "command", "right", "said"), CASES, ids=[f"{each[0]} {each[1]}" for each in CASES]
)
def test_right_values(case, table, folder, command, right, said):
    case(folder)
    found = table(*command.split())
    for name, values in right.items():
        decimals = 4 if name == "total_t_ha" else 3
        assert list(found[name]) == pytest.approx(values, abs=0.5001 * 10**-decimals, nan_ok=True)
    assert said in found.attrs["said"]


@pytest.mark.parametrize(
    ("folder", "command", "flag"),
    [
        ("dssat-dates", "weather site.WTH", "--two-digit-years"),
        ("noaa-rain-unit", "weather noaa.csv --latitude 44", '--unit "rain_mm=inch"'),
        ("results", "weather crop_year_long.csv", "--crop-year first|last"),
        ("results", "weather crop_year_wide.csv", "--crop-year first|last"),
    ],
)
def test_what_the_file_leaves_open_is_asked_with_its_flag(case, rothc, folder, command, flag):
    case(folder)
    status, out, said = rothc(*command.split())
    assert (status, out, flag in said) == (2, "", True)


def test_one_fault_in_many_files_is_one_line(case, rothc):
    case("repeated-warning")
    assert rothc(*RUN.split())[2].count("five columns") == 1


def test_every_file_that_stops_a_scenario_is_named_at_once(case, rothc):
    folder = case("repeated-warning")
    for year in (2002, 2005):
        path = folder / f"weather/{year}.dat"
        path.write_text(path.read_text().replace("\n2\t", "\nx\t"))
    assert "2 of its files need mending: 2002.dat, 2005.dat" in rothc(*RUN.split())[2]


@pytest.mark.parametrize("command", ["fit", "evaluate"])
def test_another_depth_is_warned_of(case, rothc, samples, command):
    case("results")
    said = rothc(command, samples / "scenario/hoosfield_unmanured.toml", "measured_0_30cm.csv")[2]
    assert "Warning: measured_0_30cm.csv: carbon is measured to 30 cm, but the model's is for 23 cm" in said
