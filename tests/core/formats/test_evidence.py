"""No meaning or unit is taken from values alone: where the evidence runs out, the reader asks."""

import datetime as dt

import pytest

import rothc_core as rc
from rothc_core.formats.tables import Question
from support import BARLEY, OPEN_PAN, RAIN, TEMPERATURE, scenario

DAYS = [dt.date(2018, 1, 1) + dt.timedelta(n) for n in range(31)]
YEAR = list(zip(range(1, 13), TEMPERATURE, RAIN, OPEN_PAN, strict=True))


@pytest.fixture
def file(tmp_path):
    def write(*lines):
        rows = (line if isinstance(line, str) else ",".join(map(str, line)) for line in lines)
        (tmp_path / "t.csv").write_text("\n".join(rows), encoding="utf-8")
        return tmp_path / "t.csv"

    return write


def record(path, **answers):
    return rc.read_weather_record(path, rc.ReadOptions(**answers))


def asked(reader, path, **answers):
    with pytest.raises(Question) as question:
        reader(path, rc.ReadOptions(**answers))
    return question.value


def warnings(value):
    return " ".join(notice.text for notice in value.notices if notice.warning)


@pytest.mark.parametrize(
    ("header", "form", "written", "is_asked"),
    [
        ("date", "spreadsheet", lambda day: 43100 + day.day, True),
        ("date", "yyddd", lambda day: f"{day:%y%j}", True),
        ("date", "days-1970", lambda day: 17531 + day.day, True),
        ("time", "days-1970", lambda day: 17531 + day.day, True),
        ("date", "yymmdd", lambda day: f"{day:%y%m%d}", False),
        ("date", "yyyyddd", lambda day: f"{day:%Y%j}", False),
        ("date", "yyyymmdd", lambda day: f"{day:%Y%m%d}", False),
        ("time", "unix", lambda day: 1514678400 + 86400 * day.day, False),
    ],
)
def test_a_number_is_a_date_only_by_evidence(file, header, form, written, is_asked):
    path, answers = (
        file(f"{header},temp,rain,pet", *((written(day), 5, 2, 1) for day in DAYS)),
        {"two_digit_years": "2000s"},
    )
    if is_asked:
        assert form in asked(rc.read_weather_record, path, **answers).choices
        answers["numeric_dates"] = form
    assert record(path, **answers).months.to_numpy().tolist() == [[2018, 1, 5, 62, 31]]


def test_a_column_of_short_years_is_asked_about(file):
    path = file("year,month,temp,rain,pan", *((year, *row) for year in (99, "00") for row in YEAR))
    assert asked(rc.read_weather_record, path).option == "two_digit_years"
    assert list(record(path, two_digit_years="1900s").months["year"][11:13]) == [1999, 2000]


def test_numbers_from_1_to_12_only_suggest_the_month(file):
    path = file("hónap,temp,rain,pan", *YEAR[6:], *YEAR[:6])
    assert list(asked(rc.read_weather_record, path).choices) == ["hónap"]
    assert list(record(path, columns={"hónap": "month"}).months["rain_mm"]) == RAIN
    land = file("kolom,plant,cover", *((month, BARLEY[month - 1], 1) for month in range(12, 0, -1)))
    assert asked(rc.read_management, land).about == "month"
    plots = file("year," + ",".join(map(str, range(1, 13))), [2004, *range(40, 52)])
    assert asked(rc.read_measurements, plots, columns={"value": "total_t_ha"}).option == "columns"


def test_rows_without_a_known_date_are_not_taken_for_months(file):
    path = file("quando,temp,rain,pet", *((f"{day:%Y%m%d}", 5, 2, 1) for day in DAYS))
    assert asked(rc.read_weather_record, path).about == "date"
    assert record(path, columns={"quando": "date"}).months["rain_mm"][0] == 62


@pytest.mark.parametrize(
    ("header", "about"),
    [
        ("month,temp (F),precip,pan (in)", "rain_mm"),
        ("month,temp,rain (in),pan (in)", "temperature_c"),
        ("month,temp (F),rain (in),pan", "open_pan_mm"),
    ],
)
def test_a_foreign_unit_casts_doubt_on_columns_without_one(file, header, about):
    path = file(header, *((m, t * 1.8 + 32, r / 25.4, e / 25.4) for m, t, r, e in YEAR))
    assert asked(rc.read_weather_record, path).about == about
    found = record(path, units={about: "F" if about == "temperature_c" else "inch"}).months
    assert found.to_numpy()[:, 1:].tolist() == [pytest.approx(row) for row in YEAR]


@pytest.mark.parametrize(
    ("unit", "rate"), [("mm/h", 0.1), ("mm/day", 2.4), ("kg m-2 s-1", 0.1 / 3600), ("in/hr", 0.1 / 25.4)]
)
def test_a_rate_holds_for_as_long_as_its_row_lasts(file, unit, rate):
    header = f"date,temp (C),rain ({unit}),pet (mm)"
    steps = [["2018-01", "2018-02"], DAYS, [f"{day} {hour:02d}:30" for day in DAYS for hour in (0, 12)]]
    assert [
        record(file(header, *((when, 5, rate, 1) for when in times))).months["rain_mm"][0] for times in steps
    ] == pytest.approx([74.4] * 3)


def test_a_code_for_missing_values_can_be_declared(file):
    path = file("date,temp,rain,pet", *((day, -88 if day.day == 9 else 5, 2, 1) for day in DAYS))
    assert asked(rc.read_weather_record, path).option == "missing"
    assert "2018-01 (temperature)" in record(path, missing=[-88]).doubts()[0].text


def test_seasons_named_by_both_years_need_no_question(file):
    rows = [(label, *row) for label in ("2018/19", "2019/20") for row in YEAR[9:] + YEAR[:9]]
    found = record(file("year,month,temp,rain,pan", *rows)).months
    assert found.iloc[[0, 3, -1], :2].to_numpy().tolist() == [[2018, 10], [2019, 1], [2020, 9]]


def test_blocks_of_years_take_their_meaning_from_their_titles(file):
    header = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    blocks = {"Mean temperature (°C)": TEMPERATURE, "Rain (mm)": RAIN, "Open pan (mm)": OPEN_PAN}
    path = file(
        *(
            line
            for title, values in blocks.items()
            for line in (title, header, [2000, *values], ["Mean", *values], "")
        )
    )
    assert record(path).months.to_numpy().tolist() == [[2000, *row] for row in YEAR]


@pytest.mark.parametrize(
    ("title", "latitude"),
    [
        ("Latitude: 50.9, Southampton", 50.9),
        ("Latitude 50.9 N, Sussex", 50.9),
        ("Latitud: 34°36' Sur", -34.6),
        ("Latitude: S 34.6", -34.6),
        ("Latitude;34,6;Sul", -34.6),
        ("Latitude: 34.6 South Longitude: 58 West", -34.6),
        ("# ID LAT LON\n7 39.4 -101.3", 39.4),
        ("Latitude: 12 deg 54 min S", -12.9),
        ("Latitude 12-54S", -12.9),
        ("Latitude: 12° 54’ 36” S", -12.91),
        ("South latitude: 12.9", -12.9),
        ("Latitude: 12.9 (S)", -12.9),
        ('"Latitude","45.50"', 45.5),
        ("Latitude: 12° 54' 36\" S", -12.91),
        ("52.2 N latitude, 10.1 E longitude", None),
        ("Latitude: 50.9 South Farm", None),
        ("Latitude: 5130", None),
        ("Latitude: – 12.9", None),
        ("Lon/Lat: -0.3 51.8", None),
        ("STATION NAME LAT LON\nA 39.4 60.1", None),
    ],
)
def test_a_latitude_is_read_or_asked_for(file, title, latitude):
    path = file(title, "month temp rain", *(" ".join(map(str, row[:3])) for row in YEAR))
    if latitude is None:
        assert asked(rc.read_weather_record, path).option == "latitude_deg"
    assert record(path, **({} if latitude else {"latitude_deg": 12})).latitude_deg == pytest.approx(
        latitude or 12
    )


@pytest.mark.parametrize(
    "head",
    [
        ("month,temp,rain,pet,,", ",(),(oC),(in),(mm),"),
        ("month,temp,rain,pet,", ",(oC),(in),(mm),(mm)"),
    ],
)
def test_units_keep_to_their_columns_in_a_row_that_is_longer_than_the_header(file, head):
    path = file(*head, *(f"{month},10,2,40" for month in range(1, 13)))
    assert record(path).months["rain_mm"].tolist() == [50.8] * 12


@pytest.mark.parametrize("year", ["2009²", "2009*", "2009a", "2009 (a)", "2009[3]"])
def test_footnote_marks_are_no_part_of_a_number(file, year):
    found = rc.read_measurements(file("year,soc", "2001,40", f"{year},47.2²", "(2) an estimate"))
    assert [(point.year, point.total_t_ha) for point in found.points] == [(2001, 40), (2009, 47.2)]


@pytest.mark.parametrize(
    "between", [["year,soc"], ["Manured"], ["", "Manured", "year,soc"], ["Year,SOC (t/ha)"]], ids=str
)
def test_a_second_table_is_never_joined_to_the_first(file, between):
    path = file("year,soc", "1990,40", "2000,41", *between, "1990,50", "2000,51")
    first, second = (rc.read_measurements(path, rc.ReadOptions(table=number)) for number in (None, 2))
    assert [[point.total_t_ha for point in each.points] for each in (first, second)] == [[40, 41], [50, 51]]
    assert "second table" in warnings(first)
    with pytest.raises(rc.InputError, match="only 2 tables"):
        rc.read_measurements(path, rc.ReadOptions(table=3))


def test_a_header_that_is_repeated_within_one_record_is_passed_over(file):
    header = "year,month,temp,rain,pan"
    found = record(file(header, *((2000, *row) for row in YEAR), header, *((2001, *row) for row in YEAR)))
    assert (len(found.months), warnings(found)) == (24, "")


def test_a_dropped_column_that_would_change_the_result_is_a_warning(file):
    land = rc.read_management(file("plant,cover,Slurry C", *[(0.1, 1, 0.5)] * 12))
    assert "Slurry C" in warnings(land)
    assert '"Horizon"' in warnings(rc.read_measurements(file("year,Horizon,soc", "2000,A,20", "2000,B,22")))
    assert warnings(rc.read_measurements(file("year,rep,soc,pH", "2000,1,40,6", "2000,2,42,7"))) == ""
    assert "SOC_2020" in warnings(rc.run_batch(scenario(1), file("site,SOC_2020", "A,40")))


def test_only_a_bare_total_is_dropped_from_a_list_of_sites_and_that_is_a_warning(file):
    found = rc.run_batch(
        scenario(1), file("site,clay", "The field by the mill,", "Average Acre,20", "Total,20")
    )
    assert list(found.table["site"]) == ["The field by the mill", "Average Acre"]
    assert 'line 4 ("Total 20")' in warnings(found)


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        ("date,temp,rain\n" + "1\n" * 2_000_001, "over 2,000,000 rows"),
        ("A remark\n" * 400 + "month,temp,rain\n1,2,3", "within the first 400 rows"),
        ("1," * 1001, "over 1,000 columns"),
    ],
    ids=["rows", "header", "columns"],
)
def test_limits_are_named(file, content, limit):
    with pytest.raises(rc.InputError, match=limit):
        record(file(content))


@pytest.mark.parametrize(
    "name", ["Total farm", "TOTAL (ha)", "Average of fields", "Mean (n=2)", "North Total", "Median"]
)
def test_rows_of_totals_are_no_sites(file, name):
    found = rc.run_batch(scenario(1), file("site,area", "A,5", "B,15", f"{name},20"))
    assert (found.sums["area_ha"], name in warnings(found)) == (20, True)


def test_a_row_that_may_be_a_heading_runs_with_a_warning(file):
    found = rc.run_batch(scenario(1), file("site,clay", "North farm,", "A,20", "Total 2,20"))
    assert found.sites == 3
    assert 'line 2 ("North farm"), 4 ("Total 2 20")' in warnings(found)


def test_a_sites_climate_under_unknown_headers_is_a_warning(file):
    path = file(["site", *(f"tmin{month}" for month in range(1, 13))], ["A", *TEMPERATURE])
    assert "tmin12" in warnings(rc.run_batch(scenario(1), path))


def test_a_unit_in_a_title_is_asked_about(file):
    path = file("Rainfall in cm", "month,temp,rain,pan (mm)", *((m, t, r / 10, e) for m, t, r, e in YEAR))
    assert asked(rc.read_weather_record, path).about == "rain_mm"
    for title, option in (("SOC stocks in kg C/m2", "units"), ("Soil organic carbon (g/kg)", "columns")):
        assert asked(rc.read_measurements, file(title, "year,SOC", "2000,12")).option == option


def test_evapotranspiration_in_a_home_made_input_table_is_asked_about(file):
    path = file("year,month,temp,rain,ET,C_inp,FYM,PC,DPM_RPM", *((1, *row, 0.1, 0, 1, 1.44) for row in YEAR))
    soil = {"clay_percent": 20, "depth_cm": 23, "iom_t_ha": 2}
    assert asked(rc.read_scenario, path, **soil).option == "evaporation"
    assert (
        rc.read_scenario(path, rc.ReadOptions(**soil, evaporation="pet")).start.weather.evaporation_kind
        == "pet"
    )


@pytest.mark.parametrize("row", [(-9.9, 2, 1), (17, 99.9, 1), (17, 2, -9.9), (17, 2, 99.9)])
def test_possible_values_that_look_like_codes_are_warned_of(file, row):
    path = file("date,temp,rain,pet", *((day, *(row if day.day < 4 else (17, 2, 1))) for day in DAYS))
    assert "code for a missing value" in warnings(record(path))


def test_rs_row_names_and_a_month_of_sampling(file):
    path = file('"month" "temp" "rain" "pan"', *(f'"{row[0]}" ' + " ".join(map(str, row)) for row in YEAR))
    assert list(record(path).months["rain_mm"]) == RAIN
    assert rc.read_measurements(file("Year,Month sampled,SOC", "2005,October,50")).points[0].month == 10
