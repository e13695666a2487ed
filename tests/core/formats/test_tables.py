"""The shared reader: an ordinary file gives what a clean one does, and a doubtful one gets a question."""

import calendar
import datetime as dt
from dataclasses import replace

import pytest

import rothc_core as rc
from rothc_core.formats.tables import Question, cells
from support import BARLEY, OPEN_PAN, RAIN, TEMPERATURE, management, weather

MONTHS = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
]
HEADER = ["month", "temperature_c", "rain_mm", "open_pan_mm"]
ROWS = [list(row) for row in zip(range(1, 13), TEMPERATURE, RAIN, OPEN_PAN, strict=True)]
SOIL = rc.ReadOptions(clay_percent=23.4, depth_cm=23)


def text(rows, separator=",", end="\n"):
    return "".join(separator.join(map(str, row)) + end for row in rows)


CLEAN = text([HEADER, *ROWS])
SEMICOLONS = text([HEADER, *ROWS], ";").replace(".", ",")
DEGREES = text([["Monat", "Temperatur (°C)", "Niederschlag [mm]", "Pan evaporation, mm"], *ROWS], ";")
SIDEWAYS = [["", *MONTHS, "Year"], ["Temp", *TEMPERATURE, 9.2], ["Rain", *RAIN, 704], ["Pan", *OPEN_PAN, 597]]
ORDINARY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": text([HEADER, *ROWS], "\t", "\r\n").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "code page": DEGREES.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": SEMICOLONS,
    "decimal commas and spaces": SEMICOLONS.replace(";", "  "),
    "quoted decimal commas": text(
        [[f'"{str(cell).replace(".", ",")}"' for cell in row] for row in [HEADER, *ROWS]]
    ),
    "sep line": "sep=;\n" + SEMICOLONS,
    "title, units, blanks and footer": 'Weather at 5" depth,,,\n\nMONTH,Mean temp,Rainfall,Open '
    "pan\n,degC,mm,mm\n"
    + text(ROWS[:5])
    + ",,,\n"
    + text(ROWS[5:])
    + "Total,,704,597\n\nSource: the guide\n",
    "padding": text([["", *row, "", ""] for row in [HEADER, *ROWS]]),
    "any order": text([row[::-1] for row in [HEADER, *ROWS[::-1]]]),
    "month names": text([HEADER] + [[name[:3], *row[1:]] for name, row in zip(MONTHS, ROWS, strict=True)]),
    "no month column": text([row[1:] for row in [HEADER, *ROWS]]),
    "months in columns": text(SIDEWAYS),
    "months in columns, spaced": text(SIDEWAYS, " "),
    "aligned words": "Month   Mean temperature   Rain (mm)   Open pan\n" + text(ROWS, "   "),
    "months under no header": text(
        [["", *HEADER[1:]]] + [[MONTHS[row[0] - 1], *row[1:]] for row in ROWS[6:] + ROWS[:6]]
    ),
    "month numbers in another language": text([["kuukausi", *HEADER[1:]], *ROWS[6:], *ROWS[:6]]),
    "units above the header": text(
        [["", "°C", "cm", "mm"], ["month", "temp", "rain", "pan"]]
        + [[m, t, r / 10, e] for m, t, r, e in ROWS]
    ),
    "daily rates": text(
        [["month", "temp", "Mean daily rain (mm)", "pan"]]
        + [[m, t, r / calendar.monthrange(2001, m)[1], e] for m, t, r, e in ROWS]
    ),
    "units in cells": text([HEADER] + [[m, f"{t} °C", f"{r} mm", e] for m, t, r, e in ROWS]),
    "other units": text(
        [["month", "T (°F)", "rain_in", "Pan in cm"]]
        + [[m, t * 1.8 + 32, r / 25.4, e / 10] for m, t, r, e in ROWS]
    ),
    "maximum and minimum": text(
        [["month", "tmax_c", "tmin_c", "rain", "pan"]] + [[m, t + 4, t - 4, r, e] for m, t, r, e in ROWS]
    ),
    "units under tmin": "month tmax tmin rain pan\ndegC degC mm mm\n"
    + text([[m, t + 4, t - 4, r, e] for m, t, r, e in ROWS], " "),
    "qualifiers in brackets": text(
        [["month", "Temp (max)", "Temp (mean)", "rain", "pan"]] + [[m, t + 4, t, r, e] for m, t, r, e in ROWS]
    ),
}


def save(tmp_path, content, name="table.csv"):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return tmp_path / name


def assert_rothamsted(found):
    assert [*found.temperature_c, *found.rain_mm, *found.evaporation_mm] == pytest.approx(
        TEMPERATURE + RAIN + OPEN_PAN
    )
    assert (found.evaporation_kind, found.first_year, found.soil) == ("open_pan", None, rc.Soil(23.4, 23))


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_text_reads_like_clean_text(tmp_path, content):
    assert_rothamsted(rc.read_weather(save(tmp_path, content), SOIL))


def workbook(path, sheets):
    if path.suffix == ".xlsx":
        import xlsxwriter

        with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for index, row in enumerate(rows):
                    sheet.write_row(index, 0, row)
    elif path.suffix == ".xls":
        import xlwt

        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for index, row in enumerate(rows):
                for column, value in enumerate(row):
                    sheet.write(index, column, value)
        book.save(str(path))
    else:
        import pandas as pd

        with pd.ExcelWriter(path, engine="odf") as book:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                    book, sheet_name=name, header=False, index=False
                )
    return path


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".ods"])
def test_workbooks(tmp_path, suffix):
    rows = [["My field"], ["Clay (%)", 23.4], ["Depth (cm)", 23], [""], HEADER, *ROWS]
    found = rc.read_weather(workbook(tmp_path / f"book{suffix}", {"Read me": [["Notes"]], "Data": rows}))
    assert_rothamsted(found)
    assert found.description == "My field"


def test_two_likely_sheets_are_a_question(tmp_path):
    path = workbook(
        tmp_path / "book.xlsx", {"North": [[*HEADER, "year", "tmax"], *ROWS[:3]], "South": [HEADER, *ROWS]}
    )
    with pytest.raises(Question) as asked:
        rc.read_weather(path, SOIL)
    assert list(asked.value.choices) == ["North", "South"]
    assert_rothamsted(rc.read_weather(path, replace(SOIL, sheet="South")))


def test_workbook_dates(tmp_path):
    path = workbook(tmp_path / "book.xlsx", {"Data": [["Date", "SOC"], [dt.date(1998, 3, 4), 27.4]]})
    assert rc.read_measurements(path).points == (rc.Measurement(year=1998, month=3, total_t_ha=27.4),)


def test_an_unused_column_is_mentioned(tmp_path):
    path = save(tmp_path, text([[*HEADER, "wind"]] + [[*row, 3] for row in ROWS]))
    assert "not used: wind" in str(rc.read_weather(path, SOIL).notices)


@pytest.mark.parametrize(
    ("content", "option", "answer"),
    [
        (CLEAN.replace("open_pan_mm", "Evap"), "evaporation", "pan"),
        (CLEAN.replace("rain_mm", "oborina"), "columns", {"oborina": "rain_mm"}),
        (CLEAN.replace("rain_mm", "rain (buckets)"), "units", {"rain_mm": "mm"}),
        (text([[*HEADER, "Rainfall"]] + [[*row, 0] for row in ROWS]), "columns", {"Rainfall": ""}),
        (text(ROWS), "columns", {f"Column {n}": name for n, name in enumerate(HEADER, 1)}),
    ],
)
def test_a_question_and_its_answer(tmp_path, content, option, answer):
    with pytest.raises(Question) as asked:
        rc.read_weather(save(tmp_path, content), SOIL)
    assert asked.value.option == option
    assert_rothamsted(rc.read_weather(tmp_path / "table.csv", replace(SOIL, **{option: answer})))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("5.1", "about 5"), r'line 4, column "temperature_c": "about 5" is not a number'),
        (CLEAN.replace("5.1", "5,1"), "line 4: 5 values stand under 4 headers"),
        (CLEAN.replace(",", " ").replace("5.1", ""), "line 4: 3 values stand under 4 headers"),
        (CLEAN.replace("5.1", "#DIV/0!"), "line 4.*not a number"),
        (CLEAN.replace("5.1", "278"), "line 4.*kelvin"),
        (CLEAN.replace("5.1", "inf"), "line 4.*not a number"),
        (CLEAN.replace("\n3,", "\n2,"), "line 4 repeats"),
        (CLEAN.replace("\n3,", "\nMxrch,"), "line 4.*not a month"),
        *((CLEAN.replace("5.1", gap), r"March \(temperature\)") for gap in ("", "NA", "---", "-999")),
        (text([HEADER]), "no data"),
        ("", "empty"),
        (bytes(range(256)) * 4, "not text"),
        (b"PK\x03\x04 and then nothing", "cannot be read as a workbook"),
    ],
)
def test_faults_name_their_place(tmp_path, content, message):
    with pytest.raises(rc.InputError, match=f"table.csv.*{message}"):
        rc.read_weather(save(tmp_path, content), SOIL)


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(101_000_000)
    with pytest.raises(rc.InputError, match="limit is 100 MB"):
        rc.read_weather(tmp_path / "huge.csv")


@pytest.mark.parametrize(
    "cover", [("1", "0"), ("yes", "no"), ("Covered", "Bare"), ("TRUE", "FALSE"), ("1.0", "0.0")]
)
def test_management_table(tmp_path, cover):
    rows = [
        [name, plant or "", 3 if name == "February" else "", cover[not plant]]
        for name, plant in zip(MONTHS, BARLEY, strict=True)
    ]
    found = rc.read_management(
        save(tmp_path, text([["Month", "Plant residues (t C/ha)", "FYM", "Soil cover"], *rows]))
    )
    assert found == management(BARLEY, fym_t_ha=[0, 3, *[0] * 10])
    assert "count as 0" in str(found.notices)


@pytest.mark.parametrize(
    "date",
    [
        "1998-03-25",
        "1998/3/25",
        "25/03/1998",
        "3/25/1998",
        "25.03.1998",
        "25 Mar 1998",
        "March 25th, 1998",
        "19980325",
        "35879",
        "1.9980325E+07",
        "1998-03",
        "Mar 1998",
        "1998-03-25T10:00",
    ],
)
def test_dates(tmp_path, date):
    found = rc.read_measurements(save(tmp_path, f"Sampling date;Carbon stock (Mg/ha);SD\n{date};27,4;1,5\n"))
    assert found.points == (rc.Measurement(year=1998, month=3, total_t_ha=27.4, total_error_t_ha=1.5),)


def test_day_or_month_first_is_asked(tmp_path):
    path = save(tmp_path, "date,soc\n01/02/1998,27.4\n")
    with pytest.raises(Question, match=r"line 2.*day or the month first"):
        rc.read_measurements(path)
    assert [
        rc.read_measurements(path, rc.ReadOptions(date_order=order)).points[0].month
        for order in ("day-first", "month-first")
    ] == [2, 1]


def test_carbon_as_a_concentration_is_not_taken_for_a_stock(tmp_path):
    for header in ("SOC (%)", "SOC %", "SOC (g/kg)"):
        with pytest.raises(Question):
            rc.read_measurements(save(tmp_path, f"year,{header}\n1998,1.2\n"))


def test_a_second_column_of_remarks_and_a_per_cent_sign_are_no_obstacle(tmp_path):
    found = rc.read_measurements(save(tmp_path, "year,modern,note,Remarks\n1975,102.5%,a,b\n"))
    assert found.points == (rc.Measurement(year=1975, delta14c_permil=25, note="a"),)


def test_measured_radiocarbon_and_gaps(tmp_path):
    found = rc.read_measurements(save(tmp_path, "year,SOC (kg/m2),se,pMC\n1975,4.1,0.2,102.5\n1980,NA,,\n"))
    point = found.points[0]
    assert (
        len(found.points),
        point.total_t_ha,
        point.total_error_t_ha,
        point.delta14c_permil,
    ) == pytest.approx((1, 41, 2, 25))
    assert "line 3 (1980) has no value" in str(found.notices)


@pytest.mark.parametrize(
    ("written", "decimal", "value"),
    [
        ("1,5", None, 1.5),
        ("0,212", None, 0.212),
        ("1,234.5", None, 1234.5),
        ("1.234,5", None, 1234.5),
        ("1\u00a0234,5", None, 1234.5),
        ("1,234", "point", 1234),
        ("1,234", "comma", 1.234),
        ("1.234", None, 1.234),
        ("−3.6", None, -3.6),
        ("６e-05", None, 6e-05),
        ("17.4*", None, 17.4),
    ],
)
def test_numbers(written, decimal, value):
    assert cells.number(written, decimal) == value


@pytest.mark.parametrize("written", ["1,234", "1 2", "1_000", "1.2.3", "3.6-", "(3.6)", "1e999", "12,34.5"])
def test_doubtful_numbers_are_refused(written):
    with pytest.raises(rc.InputError):
        cells.number(written)


def test_the_original_layout_with_its_known_quirks(tmp_path):
    body = text([row[1:] for row in ROWS], "\t", "\r\n") + "23.4\t23"
    for title in ("'Temperature, rain and pan'\r\n", "Rothamsted'\n", "Rothamsted 1940\n", ""):
        assert_rothamsted(rc.read_weather(save(tmp_path, title + body, "w.dat")))
    five = rc.read_weather(
        save(tmp_path, "'x'\n" + text([[m, 1940, *rest] for m, *rest in ROWS], " ") + "23.4 23", "w.dat")
    )
    assert_rothamsted(five)
    assert "five columns" in str(five.notices)
    with pytest.raises(rc.InputError, match="0 monthly lines"):
        rc.read_weather(save(tmp_path, "'Only a title'", "w.dat"))
    land = rc.read_management(save(tmp_path, "'x'\n" + "6e-05 0 1\n" * 12, "m.dat"))
    assert land.plant_t_ha == (6e-05,) * 12
    with pytest.raises(rc.InputError, match=r"line 3 \(February\).*neither 1"):
        rc.read_management(save(tmp_path, "'x'\n0 0 1\n0 0 2\n" + "0 0 1\n" * 10, "m.dat"))


def test_pet_is_stored_so_that_the_original_reads_it_right(tmp_path):
    site = weather(
        evaporation_kind="pet",
        evaporation_mm=[0.75 * pan for pan in OPEN_PAN],
        latitude_deg=51.8,
        description="PET",
    )
    rc.write_weather(site, tmp_path / "w.dat")
    lines = (tmp_path / "w.dat").read_text().splitlines()
    assert lines[:14] == ["'PET'", *(f"{t:g}\t{r}\t{e}" for _, t, r, e in ROWS), "23.4\t23"]
    save(tmp_path, "\n".join(lines).replace("3.4\t74\t8", "3.4\t74\t20"), "w.dat")
    assert rc.read_weather(tmp_path / "w.dat").evaporation_mm[:2] == (15, 7.5)


@pytest.mark.parametrize("nothing", ["", "-"])
def test_one_dressing_in_a_row_of_months(tmp_path, nothing):
    rows = [
        ["", *MONTHS],
        ["Plant C", *BARLEY],
        ["FYM", nothing, 3, *[nothing] * 10],
        ["Cover", *(int(p > 0) for p in BARLEY)],
    ]
    assert rc.read_management(save(tmp_path, text(rows))) == management(BARLEY, fym_t_ha=[0, 3, *[0] * 10])


def test_a_point_among_semicolons_may_mark_thousands(tmp_path):
    path = save(tmp_path, "Plant C (kg/ha);FYM (kg/ha);Cover\n" + "200;3.000;1\n" * 12)
    with pytest.raises(Question, match="thousands"):
        rc.read_management(path)
    assert rc.read_management(path, rc.ReadOptions(decimal="comma")).fym_t_ha[0] == 3


def test_cover_the_other_way_round_is_refused(tmp_path):
    with pytest.raises(rc.InputError, match="1 as covered"):
        rc.read_management(save(tmp_path, "Plant C,Soil cover (1=bare 0=covered)\n" + "0.2,1\n" * 12))


@pytest.mark.parametrize("date", ["Mar-98", "25/03/98", "25-Mar-98"])
def test_a_year_of_two_digits_is_asked(tmp_path, date):
    path = save(tmp_path, f"date,soc\n{date},27.4\n")
    with pytest.raises(Question, match="two digits"):
        rc.read_measurements(path)
    assert [
        rc.read_measurements(path, rc.ReadOptions(two_digit_years=c)).points[0].year
        for c in ("recent", "2000s")
    ] == [1998, 2098]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Year,SOC,D14C,SE\n1990,30,50,4\n", "error of carbon"),
        ("Year,SOC\n2004/05,30\n", "season"),
        ("Year,SOC (t/ha)\n1960,30 ± 2\n", "not a number"),
    ],
)
def test_measurements_that_could_be_misread(tmp_path, content, message):
    with pytest.raises(rc.InputError, match=message):
        rc.read_measurements(save(tmp_path, content))


def test_units_of_values_above_the_table(tmp_path):
    body = text([HEADER, *ROWS], " ")
    assert rc.read_weather(save(tmp_path, "Clay 20 %\nDepth 12 inches\n" + body)).soil == rc.Soil(20, 30.48)
    with pytest.raises(rc.InputError, match="known unit"):
        rc.read_weather(save(tmp_path, "Clay 20\nDepth (dm) 3\n" + body))
