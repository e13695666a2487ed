"""The window asks what the command line asks, and shows the same doubts."""

import pytest

import rothc_core as rc
from driver import control, drop, fill, menu, paste, press
from support import CASES, OPEN_PAN, RAIN, TEMPERATURE


def importing(user, main, path):
    drop(main, path)
    return user.window("Importer")


def test_a_crop_year_is_asked_about_and_means_are_not_made_unnoticed(user, main, samples):
    importer = importing(user, main, CASES / "results/crop_year_long.csv")
    assert 'Answer under "A season is named by"' in importer.banner.text()
    fill(importer, {"A season is named by": "The year in which the season ends"})
    assert "Only twelve means of 2017-2020 are kept" in importer.shape_effect.text()
    fill(importer, {"Make": "A year-by-year", "Clay": 20, "Sampling depth": 23})
    assert "Each year of 2018-2019 keeps" in importer.shape_effect.text()
    press(importer, "Import")
    saved = rc.read_weather(samples / "weather/crop_year_long.csv")
    assert (saved.first_year, saved.rain_mm) == (2018, (5,) * 12 + (90,) * 12)


def test_a_station_a_unit_and_a_code_for_gaps(user, main, samples, tmp_path):
    rows = [
        f"{station},2001-{month:02d},{-88 if (station, month) == ('B', 1) else t * 1.8 + 32},{r / 25.4}"
        for station in "AB"
        for month, t, r in zip(range(1, 13), TEMPERATURE, RAIN, strict=True)
    ]
    more = [row.replace("2001", "2002").replace("-88", "38.12") for row in rows]
    (tmp_path / "gsom.csv").write_text(
        "\n".join(["STATION,DATE,TAVG,PRCP", *rows, *more]).replace("-88", "-888")
    )
    importer = importing(user, main, tmp_path / "gsom.csv")
    assert control(importer, "Unit of PRCP").currentText() == ""
    fill(importer, {"Unit of PRCP": "inch"})
    fill(importer, {"Station": "B"})
    assert "code for a missing value" in importer.banner.text()
    fill(importer, {"Gaps are marked by": "-888"})
    press(importer, "Import")
    fill(importer, {"Latitude": 52, "Clay": 20, "Sampling depth": 23})
    press(importer, "Import")
    saved = rc.read_weather(samples / "weather/gsom.dat")
    assert [*saved.temperature_c, *saved.rain_mm] == pytest.approx(TEMPERATURE + RAIN)


def test_an_answer_stays_in_view_in_a_wide_table(user, main, qtbot, tmp_path):
    others = ",".join(f"WT{n:02d}" for n in range(20))
    (tmp_path / "w.csv").write_text(f"STATION,DATE,TAVG,PRCP,{others}\nA,2001-01,40,2{',1' * 20}\n")
    importer = importing(user, main, tmp_path / "w.csv")
    importer.activateWindow()
    control(importer, "Unit of PRCP").setFocus()
    qtbot.waitUntil(control(importer, "Unit of PRCP").hasFocus)
    qtbot.keyClicks(control(importer, "Unit of PRCP"), "i")
    qtbot.waitUntil(lambda: "latitude" in importer.banner.text())
    answer = control(importer, "Unit of PRCP")
    assert answer.hasFocus() and not answer.visibleRegion().isEmpty()


def test_dated_soil_samples_are_not_taken_for_a_list_of_sites(user, main, tmp_path):
    (tmp_path / "lab.csv").write_text("year,ID,BD_g_cm3,Corg_dry\n2011,A1,1.2,2.5\n")
    assert control(importing(user, main, tmp_path / "lab.csv"), "Import as").currentText() == "Measurements"


def test_carbon_per_cent_is_imported_as_the_advice_says(user, main, samples, tmp_path):
    (tmp_path / "lab.csv").write_text("Year,SOC (%)\n1998,1\n")
    importer = importing(user, main, tmp_path / "lab.csv")
    fill(importer, {"Sampling depth": 23})
    press(importer, "Import")
    fill(importer, {"Bulk density": 1.3})
    press(importer, "Import")
    saved = rc.read_measurements(samples / "measured/lab.csv")
    assert (saved.points[0].total_t_ha, saved.depth_cm) == (pytest.approx(29.9), 23)
    editor = user.open("measured/lab.csv")
    fill(editor, {"Description": "From the laboratory"})
    press(editor, "Save")
    assert rc.read_measurements(samples / "measured/lab.csv").depth_cm == 23


def test_the_second_of_two_tables(user, main, samples):
    importer = importing(user, main, CASES / "stacked-tables/soil.csv")
    assert "second table" in importer.notices.text()
    fill(importer, {"Table number": 2})
    press(importer, "Import")
    saved = rc.read_measurements(samples / "measured/soil.csv")
    assert [point.total_t_ha for point in saved.points] == [46.0, 48.4, 50.8, 53.2]


def test_the_graph_warns_of_points_from_another_depth(user, main, samples):
    (samples / "measured/hoosfield_unmanured.csv").write_bytes(
        (CASES / "results/measured_0_30cm.csv").read_bytes()
    )
    assert "30 cm, but the model's is for 23 cm" in user.graph("hoosfield_unmanured").notices.text()


def test_the_weather_editor_doubts_what_a_file_would_be_doubted_for(user, main):
    editor = user.open("weather/rothamsted.dat")
    assert editor.doubts.text() == ""
    paste(editor.sheet, 0, "evaporation_mm", "\n".join(f"{value / 30:.2f}" for value in OPEN_PAN))
    assert "Evaporation is very low for these temperatures" in editor.doubts.text()
    press(editor, "Undo")


def test_many_sites_asks_once_for_a_unit(user, main, tmp_path):
    headers = [f"temp_{m} (F)" for m in range(1, 13)] + [f"rain_{m}" for m in range(1, 13)]
    values = [t * 1.8 + 32 for t in TEMPERATURE] + [r / 25.4 for r in RAIN]
    (tmp_path / "s.csv").write_text(f"site,{','.join(headers)}\nA,{','.join(map(str, values))}")
    menu(main, "Many sites")
    batch = user.window("BatchDialog")
    fill(batch, {"Scenario": "hoosfield_unmanured", "Table of sites": tmp_path / "s.csv"})
    user.will(({"Answer": "inch"}, "OK"))
    press(batch, "Run")
    assert batch.found.table["end_total_t_ha"][0] == pytest.approx(29.199, abs=5e-4)
