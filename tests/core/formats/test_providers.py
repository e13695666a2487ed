"""One January in each provider's layout, as downloaded and as people and spreadsheets save it again.

Every day has a maximum of 25 °C, a minimum of 15 °C and 2.54 mm of rain (2.5 where the unit is tenths).
"""

import csv
import datetime as dt
import re

import pytest
import xlsxwriter

import rothc_core as rc
from rothc_core.formats.tables import Question
from support import hargreaves

DAYS = [dt.date(2001, 1, day) for day in range(1, 32)]
HOURS = [dt.datetime(2001, 1, 1) + dt.timedelta(hours=hour) for hour in range(31 * 24)]
DSSAT = [
    "*WEATHER DATA : Somewhere, far",
    "",
    "@ INSI      LAT     LONG  ELEV   TAV",
    "  EXMP  -33.500  120.000        18.0",
]
NOAA = "STATION,NAME,LATITUDE,DATE,PRCP,PRCP_ATTRIBUTES,TAVG,TMAX,TMIN"
LATITUDE = {"latitude_deg": -33.5}


def daily(head, row):
    return [*head, *(row.format(d=day, n=day.day) for day in DAYS)]


#: The lines, the answers that they need, a day's rain, and a day's PET if the file has one.
FILES = {
    "DSSAT": (
        daily(
            [*DSSAT, "! a remark, with commas", "@DATE  SRAD  TMAX  TMIN  RAIN"],
            "{d:%y%j}  11.0  25.0  15.0N 2.54",
        ),
        {"two_digit_years": "2000s"},
        2.54,
        None,
    ),
    "DSSAT with long dates and pan": (
        daily(
            [*DSSAT, "@  DATE  SRAD  TMAX  TMIN  RAIN  DEWP  EVAP"],
            "{d:%Y%j}  11.0  25.0  15.0  2.54 -99.0   4.0",
        ),
        {},
        2.54,
        3,
    ),
    "APSIM": (
        daily(
            [
                "[weather.met.weather]",
                "!lat = 5",
                "latitude = -33.5 (DECIMAL DEGREES)",
                "year day radn maxt mint rain pan",
                "() () (MJ/m^2) (oC) (oC) (mm) (mm)",
            ],
            "2001 {n} 20 25 15 2.54 4",
        ),
        {"columns": {"day": "day_of_year"}},
        2.54,
        3,
    ),
    "SILO text": (
        daily(
            [
                '"17701231" 365 31/12/1770 -99.9 999 -99.9 999 9999.9 999 999.9 999 99.9',
                '" * Lat: -33.5 Long: 120"',
                "Date Day Date2 T.Max Smx T.Min Smn Rain Srn Evap Sev FAO56",
                "(yyyymmdd) () (ddmmyyyy) (oC) () (oC) () (mm) () (mm) () (mm)",
            ],
            "{d:%Y%m%d} {n} {d:%d-%m-%Y} 25.0 25 15.0 25 2.54 0 9.0 25 3.0",
        ),
        {},
        2.54,
        3,
    ),
    "SILO CSV": (
        daily(
            [
                "station,YYYY-MM-DD,daily_rain,daily_rain_source,max_temp,min_temp,evap_pan,et_short_crop,metadata"
            ],
            '8137,{d},  2.54,0, 25.0, 15.0, 9.0, 3.0,"latitude= -33.5"',
        ),
        {},
        2.54,
        3,
    ),
    "NOAA in inches": (
        daily([NOAA], 'US1,"A, B",-33.5,{d},0.10,",,7",,77,59'),
        {"units": {"rain_mm": "inch"}},
        2.54,
        None,
    ),
    "NOAA in mm": (
        daily([NOAA], 'US1,"A, B",-33.5,{d},2.54,"T,,7",,25,15'),
        {"units": {"max_c": "C"}},
        2.54,
        None,
    ),
    "NOAA in tenths": (
        daily([NOAA], 'US1,"A, B",-33.5,{d},25,",,7",,250,150'),
        {"units": {"rain_mm": "0.1mm"}},
        2.5,
        None,
    ),
    "GHCN by day": (
        [
            f"USW00000001,{d:%Y%m%d},{each},,,7,"
            for d in DAYS
            for each in ("TMAX,250", "TMIN,150", "PRCP,25", "SNOW,0")
        ],
        LATITUDE,
        2.5,
        None,
    ),
    "GSOD": (
        daily(
            ["STATION,DATE,LATITUDE,TEMP,MAX,MIN,PRCP,PRCP_ATTRIBUTES,FRSHTT"],
            "1,{d},-33.5,68,77,59,0.10,G,000000",
        ),
        {},
        2.54,
        None,
    ),
    "ERA5 hourly": (
        [
            "valid_time,t2m,tp,pev,latitude",
            *(f"{h},{288.15 + 10 * (h.hour % 2)},{0.00254 / 24},-0.0001,-33.5" for h in HOURS),
        ],
        {},
        2.54,
        None,
    ),
    "ERA5 every six hours": (
        [
            "valid_time,t2m,tp,latitude",
            *(f"{h},{288.15 + 10 * (h.hour % 12 > 0)},{0.00254 / 24},-33.5" for h in HOURS[::6]),
        ],
        {},
        2.54,
        None,
    ),
    "ERA5 from Earth Engine": (
        daily(
            ["date,temperature_2m,temperature_2m_max,temperature_2m_min,total_precipitation_sum"],
            "{d},293.15,298.15,288.15,0.00254",
        ),
        LATITUDE,
        2.54,
        None,
    ),
    "Daymet": (
        daily(
            ["Latitude: -33.5  Longitude: 120", "year,yday,prcp (mm/day),tmax (deg c),tmin (deg c)"],
            "2001,{n},2.54,25,15",
        ),
        {},
        2.54,
        None,
    ),
    "Environment Canada": (
        daily(
            [
                "Longitude (x),Latitude (y),Climate ID,Date/Time,Year,Month,Day,Max Temp (°C),Max Temp "
                "Flag,Min Temp (°C),Total Rain (mm),Total Snow (cm),Total Precip (mm)"
            ],
            "120,-33.5,7,{d},2001,01,{n},25,E,15,1,1.5,2.54",
        ),
        {},
        2.54,
        None,
    ),
    "Environment Canada in French": (
        daily(
            ["Latitude (y),Date/Heure,Temp max.(°C),Temp min.(°C),Pluie tot. (mm),Précip. tot. (mm)"],
            '"-33,5",{d},"25,0","15,0",,"2,54"',
        ),
        {},
        2.54,
        None,
    ),
    "Météo-France": (
        daily(
            daily(["NUM_POSTE;NOM_USUEL;LAT;AAAAMMJJ;RR;QRR;TN;TX;TM"], "1;AUTRE;46.1;{d:%Y%m%d};9;1;1;2;"),
            "2;ICI;-33.5;{d:%Y%m%d};2.54;1;15;25;20",
        ),
        {"station": "ici"},
        2.54,
        None,
    ),
    "SIM2": (
        daily(["LAMBX;DATE;PRENEI_Q;PRELIQ_Q;T_Q;EVAP_Q;ETP_Q;PE_Q"], "600;{d:%Y%m%d};0.54;2.0;20;1;3;1.5"),
        {},
        2.54,
        3,
    ),
    "e-RA daily": (daily(["day,rain,rainl,tmax,tmin"], "{d:%d/%m/%Y},2.54,2.7,25,15"), LATITUDE, 2.54, None),
}


def cells_of(lines):
    if separator := next((mark for mark in ";," if mark in lines[-1]), None):
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    return [line.split() for line in lines]


def as_excel_shows(cell):
    if re.fullmatch(r"-?[\d.]+(e-\d+)?", cell):
        return float(cell)
    return dt.datetime.fromisoformat(cell) if re.match(r"\d{4}-\d\d-\d\d", cell) else cell


def workbook(path, rows):
    with xlsxwriter.Workbook(
        path := path.with_suffix(".xlsx"), {"default_date_format": "yyyy-mm-dd hh:mm"}
    ) as book:
        book.add_worksheet("Read me").write(0, 0, "Notes")
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
    return path


def german(path, lines):
    def shown(cell):
        value = as_excel_shows(cell)
        if isinstance(value, dt.datetime):
            return f"{value:%d.%m.%Y %H:%M}"
        return f"{value:.12g}".replace(".", ",") if isinstance(value, float) else cell

    rows = cells_of(lines)
    width = max(map(len, rows))
    with path.open("w", encoding="cp1252", newline="") as stream:
        csv.writer(stream, delimiter=";").writerows(
            [*map(shown, row), *[""] * (width - len(row))] for row in rows
        )
    return path


def text(path, content, encoding="utf-8"):
    path.write_bytes(content.encode(encoding))
    return path


SAVES = {
    "as it came": lambda path, lines: text(path, "\n".join(lines)),
    "by Notepad": lambda path, lines: text(path, "\r\n".join(lines) + "\r\n\r\n", "utf-16"),
    "in the wrong code page": lambda path, lines: text(path, "\n".join(lines).encode().decode("cp1252")),
    "by a German Excel": german,
    "as a workbook": lambda path, lines: workbook(
        path, [list(map(as_excel_shows, row)) for row in cells_of(lines)]
    ),
    "as a workbook of whole lines": lambda path, lines: workbook(path, [[line] for line in lines]),
}


def january(path, **answers):
    record = rc.read_weather_record(path, rc.ReadOptions(**answers))
    assert [notice for notice in (*record.notices, *record.doubts()) if notice.warning] == []
    return record.pet_table().to_numpy().tolist()


#: Hargreaves's PET for these days at 33.5° S, worked out apart from the program.
ESTIMATED_MM = sum(hargreaves(day, -33.5, 20, 25, 15) for day in DAYS)


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("name", FILES)
def test_the_same_january(tmp_path, name, save):
    lines, answers, rain, pet = FILES[name]
    (found,) = january(SAVES[save](tmp_path / "w.txt", lines), **answers)
    assert found == pytest.approx([2001, 1, 20, 31 * rain, 31 * pet if pet else ESTIMATED_MM])


@pytest.mark.parametrize("name", [name for name, file in FILES.items() if file[1]])
def test_no_answer_is_guessed(tmp_path, name):
    with pytest.raises(Question) as asked:
        january(text(tmp_path / "w.txt", "\n".join(FILES[name][0])))
    assert [asked.value.option] == list(FILES[name][1])


def test_dssat_blanks_stay_under_their_headers(tmp_path):
    lines = daily(
        [*DSSAT, "@DATE  SRAD  TMAX  TMIN  RAIN  DEWP  WIND  EVAP  RHUM"],
        "{d:%y%j}  11.0  25.0  15.0  2.54         9.0   4.0",
    )
    for save in ("as it came", "as a workbook of whole lines"):
        assert january(SAVES[save](tmp_path / "w.WTH", lines), two_digit_years="2000s") == [
            pytest.approx([2001, 1, 20, 78.74, 93])
        ]


def test_dssat_runs_on_into_the_next_century(tmp_path):
    days = [dt.date(1999, 12, 1) + dt.timedelta(n) for n in range(62)]
    lines = [*DSSAT, "@DATE  TMAX  TMIN  RAIN", *(f"{day:%y%j}  25.0  15.0   1.0" for day in days)]
    found = january(text(tmp_path / "w.WTH", "\n".join(lines)), two_digit_years="1900s")
    assert [row[:4] for row in found] == [[1999, 12, 20, 31], [2000, 1, 20, 31]]


def test_ghcn_dly_and_failed_quality_checks(tmp_path):
    lines = [
        f"USW00000001200101{name}{f'{value:5d}  7' * 31}"
        for name, value in (("TMAX", 250), ("TMIN", 150), ("PRCP", 25))
    ]
    assert january(text(tmp_path / "w.dly", "\n".join(lines)), **LATITUDE) == [
        pytest.approx([2001, 1, 20, 77.5, ESTIMATED_MM])
    ]
    failed = {
        "\n".join(lines).replace("   25  7", "   25 X7", 1): LATITUDE,
        "\n".join(FILES["NOAA in mm"][0]).replace("T,,7", ",X,7", 1): FILES["NOAA in mm"][1],
        "\n".join(FILES["GSOD"][0]).replace(",G,", ",I,", 1): {},
    }
    for content, answers in failed.items():
        record = rc.read_weather_record(text(tmp_path / "w.dly", content), rc.ReadOptions(**answers))
        assert "2001-01 (rain)" in record.doubts()[0].text


def test_era5_lands_running_total_and_monthly_means_are_asked_about(tmp_path):
    running = [
        "valid_time,t2m,tp",
        *(
            f"{h},{288.15 + 10 * (h.hour % 2)},{0.0001 * (h.hour or 24)}"
            for h in [dt.datetime(2000, 12, 31, 23), *HOURS]
        ),
    ]
    monthly = ["valid_time,t2m,tp", *(f"2001-{month:02d}-01,283.15,0.0024" for month in range(1, 13))]
    for lines, unit, row in ((running, "m running", 1), (monthly, "m/day", 0)):
        path = text(tmp_path / "w.csv", "\n".join(lines))
        with pytest.raises(Question) as asked:
            rc.read_weather_record(path, rc.ReadOptions(**LATITUDE))
        assert unit in asked.value.choices
        found = rc.read_weather_record(path, rc.ReadOptions(**LATITUDE, units={"rain_mm": unit}))
        assert found.months["rain_mm"][row] == pytest.approx(74.4)
