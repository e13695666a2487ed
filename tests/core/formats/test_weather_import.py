"""Weather downloads. Expected values are worked out here from the raw rows, without the shared reader."""

import calendar
import csv
import datetime as dt

import numpy as np
import pytest

import rothc_core as rc
from rothc_core.analysis import evapotranspiration as et
from rothc_core.formats.tables import Question
from support import REFERENCE, hargreaves, needs_reference, printed

SOIL = rc.Soil(20, 23)


def test_evapotranspiration_check_values():
    assert [et.extraterrestrial_radiation(-20, 246), et.day_length_hours(-20, 246)] == printed(
        "32.194 11.666"
    )
    assert et.hargreaves_mm_day(20.7, 26.6, 14.8, et.extraterrestrial_radiation(45.72, 196)) == printed(
        "5.033"
    )
    assert et.thornthwaite_mm_month(10, et.heat_index([10] * 12), 12, 30) == printed("48.893")
    assert et.thornthwaite_mm_month(34, et.heat_index([30] * 12), 12, 30) == printed("183.23")
    assert et.thornthwaite_mm_month(-3, et.heat_index([-3] * 12), 12, 30) == 0
    assert et.hargreaves_mm_day(-25, -20, -30, 5) == 0
    assert et.day_length_hours(80, 355) == 0


def days(year, month):
    return [dt.date(year, month, day + 1) for day in range(calendar.monthrange(year, month)[1])]


def read(pattern, **options):
    path = next((REFERENCE / "weather").glob(pattern))
    record = rc.read_weather_record(path, rc.ReadOptions(**options))
    return (
        record,
        record.pet_table().set_index(["year", "month"]),
        path.read_text(encoding="utf-8").splitlines(),
    )


def raw_rows(lines, header_start, delimiter=","):
    start = next(index for index, line in enumerate(lines) if line.startswith(header_start))
    return list(csv.DictReader(lines[start:], delimiter=delimiter, skipinitialspace=True))


@needs_reference
def test_met_office():
    record, table, _ = read("metoffice*")
    for when, high, low, rain in [
        ((1853, 1), 8.4, 2.7, 62.8),
        ((1853, 7), 21.2, 12.2, 86.2),
        ((2019, 6), 19.8, 11.0, 99.0),
    ]:
        pet = sum(hargreaves(day, 51.761, (high + low) / 2, high, low) for day in days(*when))
        assert list(table.loc[when]) == pytest.approx([(high + low) / 2, rain, pet])
    assert "1860-12" in str(record.doubts())
    assert len(table) == 12 * 166 + 7


@needs_reference
def test_power_daily():
    _, table, lines = read("POWER*Daily*")
    rows = {
        dt.date(int(r["YEAR"]), 1, 1) + dt.timedelta(int(r["DOY"]) - 1): r for r in raw_rows(lines, "YEAR")
    }
    for when in [(2020, 2), (2022, 7), (2024, 12)]:
        mean, high, low, rain = np.array(
            [[rows[day][key] for key in ("T2M", "T2M_MAX", "T2M_MIN", "PRECTOTCORR")] for day in days(*when)],
            float,
        ).T
        pet = sum(map(hargreaves, days(*when), [33.9] * 31, mean, high, low))
        assert list(table.loc[when]) == pytest.approx([mean.mean(), rain.sum(), pet])


@needs_reference
def test_power_monthly():
    _, table, lines = read("POWER*Monthly*")
    assert list(table.loc[2015, 1][:2]) == pytest.approx([26.36, 10.24 * 31])
    assert list(table.loc[2016, 2][:2]) == pytest.approx([27.44, 1.58 * 29])
    means = np.array([line.split(",")[2:14] for line in lines if line.startswith("T2M,")], float).mean(axis=0)
    heat = ((means / 5) ** 1.514).sum()
    power = 6.75e-7 * heat**3 - 7.71e-5 * heat**2 + 1.792e-2 * heat + 0.49239
    days_of_12_hours = [
        16 * 31 / 30 * (263.6 / heat) ** power,
        31 / 30 * (-415.85 + 32.24 * 26.62 - 0.43 * 26.62**2),
    ]
    assert [table.loc[2015, month]["pet_mm"] for month in (1, 3)] == pytest.approx(days_of_12_hours, rel=1e-3)


@needs_reference
def test_open_meteo_in_fahrenheit_and_inches():
    record, table, lines = read("open-meteo*")
    for month in ("2023-11", "2024-02", "2024-09"):
        keys = ("temperature_2m_mean (°F)", "precipitation_sum (inch)", "et0_fao_evapotranspiration (inch)")
        mean, rain, pet = np.array(
            [[r[key] for key in keys] for r in raw_rows(lines, "time") if r["time"].startswith(month)], float
        ).T
        assert list(table.loc[tuple(map(int, month.split("-")))]) == pytest.approx(
            [(mean.mean() - 32) / 1.8, 25.4 * rain.sum(), 25.4 * pet.sum()]
        )
    assert table.loc[[(2023, 10), (2024, 10)]].isna().all(axis=None)
    assert record.latitude_deg == 52.54833


@needs_reference
def test_knmi_tenths_and_traces():
    _, table, lines = read("etmgeg*")
    for month in ("202101", "202207", "202312"):
        mean, rain, pet = (
            np.array(
                [
                    [r["TG"], r["RH"], r["EV24"]]
                    for r in raw_rows(lines, "# STN")
                    if r["YYYYMMDD"].startswith(month)
                ],
                float,
            ).T
            / 10
        )
        assert list(table.loc[int(month[:4]), int(month[4:])]) == pytest.approx(
            [mean.mean(), rain.clip(0).sum(), pet.sum()]
        )


@needs_reference
def test_dwd_monthly():
    with pytest.raises(Question, match="latitude"):
        read("produkt*")
    _, table, _ = read("produkt*", latitude_deg=48.16)
    for when, mean, high, low, rain in [
        ((1954, 7), 15.37, 19.46, 11.91, 279.6),
        ((2018, 12), 3.62, 6.23, 1.10, 83.7),
    ]:
        assert list(table.loc[when]) == pytest.approx(
            [mean, rain, sum(hargreaves(day, 48.16, mean, high, low) for day in days(*when))]
        )


def record_of(tmp_path, lines, **options):
    (tmp_path / "w.csv").write_text("\n".join(lines), encoding="utf-8")
    return rc.read_weather_record(tmp_path / "w.csv", rc.ReadOptions(**options))


JANUARY = days(2021, 1)
HOURS = [(day, hour) for day in JANUARY for hour in range(24)]
POWER = ["-BEGIN HEADER-", "NASA/POWER Source", "Location: Latitude  -33.5   Longitude 20"]
DOWNLOADS = {
    "Open-Meteo hourly": [
        "latitude,longitude",
        "-33.5,20",
        "",
        "time,temperature_2m (°C),rain (mm),precipitation (mm)",
        *(f"{d}T{h:02d}:00,{15 + 10 * (h % 2)},0,0.125" for d, h in HOURS),
        "",
        "time,temperature_2m_max (°C)",
        "2021-01-01,25",
    ],
    "Open-Meteo daily, second table, named model, Unix time": [
        "latitude,longitude,utc_offset_seconds",
        "-33.5,20,7200",
        "time,temperature_2m (°C)",
        *(f"{1609452000 + 3600 * n},20" for n in range(500)),
        "time,temperature_2m_max_era5 (°C),temperature_2m_min_era5 (°C),precipitation_sum_era5 (mm)",
        *(f"{1609452000 + 86400 * n},25,15,3" for n in range(31)),
    ],
    "POWER hourly": [
        *POWER,
        "PRECTOTCORR  MERRA-2 Precipitation Corrected (mm/hour)",
        "YEAR,MO,DY,HR,T2M,PRECTOTCORR",
        *(f"2021,1,{d.day},{h},{15 + 10 * (h % 2)},0.125" for d, h in HOURS),
    ],
    "POWER daily": [
        *POWER,
        "YEAR,MO,DY,PRECTOTCORR,T2M_MIN,T2M_MAX",
        *(f"2021,1,{d.day},3,15,25" for d in JANUARY),
    ],
    "KNMI hourly": [
        "# STN,YYYYMMDD,   HH,    T,   RH,   DD",
        *(f"  260,{d:%Y%m%d},{h + 1},{150 + 100 * (h % 2)},{30 if h == 5 else -1},80" for d, h in HOURS),
    ],
    "DWD daily": [
        "STATIONS_ID;MESS_DATUM;QN_3; RSK;RSKF; TMK; TXK; TNK; TGK;eor",
        *(f"44;{d:%Y%m%d};1;3.0;6;20.0;25.0;15.0;11.0;eor" for d in JANUARY),
    ],
    "KNMI daily without radiation": [
        "# STN,YYYYMMDD,   TG,   TN,   TX,   RH, EV24",
        *(f"  260,{d:%Y%m%d},  200,  150,  250,   30,     " for d in JANUARY),
    ],
    "own daily": ["Date;Tmin;Tmax;Rain;RH", *(f"{d:%d/%m/%Y};15;25;3,0;80" for d in JANUARY)],
    "own monthly": [
        "Latitude: 33.5 S",
        "Year,Month,Tmin,Tmax,Rain (mm/day)",
        "2021,Jan,15,25,3",
        ",Feb,15,25,3",
    ],
}


@pytest.mark.parametrize("name", DOWNLOADS)
def test_other_shapes_of_the_same_january(tmp_path, name):
    latitude = {} if "33.5" in " ".join(DOWNLOADS[name][:3]) else {"latitude_deg": -33.5}
    first = record_of(tmp_path, DOWNLOADS[name], **latitude).pet_table().iloc[0]
    assert list(first) == pytest.approx(
        [2021, 1, 20, 93, sum(hargreaves(day, -33.5, 20, 25, 15) for day in JANUARY)]
    )


@pytest.mark.parametrize("name", ["Open-Meteo hourly", "POWER daily", "DWD daily"])
def test_a_part_month_is_never_summed(tmp_path, name):
    record = record_of(tmp_path, DOWNLOADS[name][:20] + DOWNLOADS[name][21:], latitude_deg=-33.5)
    assert record.pet_table().iloc[0, 2:].isna().all()
    assert "2021-01" in record.doubts()[0].text


def test_dwd_part_month(tmp_path):
    lines = [
        "MESS_DATUM_BEGINN;MESS_DATUM_ENDE;MO_N;MO_TT;MO_TX;MO_TN;MO_RR",
        "20210101;20210131;6.1;2;4;0;50",
        "20210201;20210214;7.2;2;4;0;20",
    ]
    assert record_of(tmp_path, lines, latitude_deg=50).months["rain_mm"].fillna(-1).tolist() == [50, -1]


def test_power_monthly_extremes_are_not_used_for_hargreaves(tmp_path):
    lines = [
        "NASA/POWER",
        "Location: Latitude 0 Longitude 1",
        "PRECTOTCORR_SUM  Precipitation Corrected Sum (mm/day)",
        "PARAMETER,YEAR,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN",
    ]
    lines += [
        f"{name},2021{f',{value}' * 13}"
        for name, value in (
            ("PRECTOTCORR", 2),
            ("PRECTOTCORR_SUM", 60),
            ("T2M", 10),
            ("T2M_MAX", 30),
            ("T2M_MIN", -5),
        )
    ]
    assert list(record_of(tmp_path, lines).pet_table().iloc[3]) == pytest.approx(
        [2021, 4, 10, 60, 48.893], abs=5e-4
    )


def test_gaps_are_filled_only_by_a_rule_that_is_reported(tmp_path):
    rows = [
        f"{year},{month},10,{'NA' if (year, month) == (2001, 3) else year - 1990},30"
        for year in (2000, 2001, 2004, 2002, 2003)
        for month in range(1, 13)
    ]
    record = record_of(tmp_path, ["year,month,temp,rain,pet", *rows])
    with pytest.raises(rc.InputError, match=r"2001-03 \(rain\)"):
        record.to_weather(SOIL)
    filled = record.to_weather(SOIL, years=(2000, 2002), fill="mean")
    assert (filled.first_year, filled.years, filled.rain_mm[14]) == (2000, 3, 11)
    assert "Filled" in filled.notices[0].text
    means = record.to_weather(SOIL, years=(2001, 2003), means=True)
    assert (means.first_year, means.rain_mm[1:3]) == (None, (12, 12.5))
    assert "Left out of the means: 2001-03" in str(means.notices)


@pytest.mark.parametrize(
    "title",
    [
        "Latitude: 33°30'S",
        "Lat 33 30 S",
        "Latitude: 33.5 deg S",
        "Latitude: −33.5",
        "Latitude (°S),33.5",
        "Lat -33.5 Lon 20, 63 metres",
    ],
)
def test_southern_latitudes(tmp_path, title):
    assert record_of(tmp_path, [title, *DOWNLOADS["own monthly"][1:]]).latitude_deg == -33.5


def test_a_daily_code_for_missing_rain_is_not_summed(tmp_path):
    lines = ["date,temp,rain,pet", *(f"{day},5,{999.9 if day.day == 9 else 1},1" for day in JANUARY)]
    assert record_of(tmp_path, lines).months["rain_mm"].isna().all()


def test_means_are_offered_for_well_covered_years_and_thin_ones_are_warned_of(tmp_path):
    rows = [f"{y},{m},10,{'' if 1995 < y < 2015 else 50}" for y in range(1960, 2020) for m in range(1, 13)]
    record = record_of(tmp_path, ["year,month,temp,rain", *rows], latitude_deg=50)
    assert record.usual_years(means=True) == (1966, 1995)
    thin = record.to_weather(SOIL, years=(1990, 2019), means=True)
    assert thin.notices[0].text.startswith("Rain is known for only 132 of the 360 months")
    assert thin.evaporation_estimated
