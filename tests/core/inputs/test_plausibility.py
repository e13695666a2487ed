"""One judgement of the whole weather, whichever way the weather comes in."""

import pytest

import rothc_core as rc
from support import OPEN_PAN, RAIN, TEMPERATURE, weather


def topics(site):
    return [notice.topic for notice in site.doubts() if notice.warning]


def times(values, factor):
    return [value * factor for value in values]


@pytest.mark.parametrize(
    ("changes", "topic"),
    [
        ({"rain_mm": times(RAIN, 1 / 30)}, "rain_low"),
        ({"rain_mm": [0, *times(RAIN, 1 / 25.4)[1:]]}, "rain_low"),
        ({"rain_mm": [0] * 12}, "rain_low"),
        ({"rain_mm": times(RAIN, 10)}, "rain_high"),
        ({"evaporation_mm": times(OPEN_PAN, 1 / 30)}, "pet_low"),
        ({"evaporation_mm": times(OPEN_PAN, -1 / 1000)}, "pet_low"),
        ({"evaporation_mm": [0] * 12}, "pet_zero"),
        ({"evaporation_mm": times(OPEN_PAN, 6.5)}, "pet_high"),
        ({"rain_mm": [999.9, *RAIN[1:]]}, "missing_code"),
        ({"rain_mm": [sum(RAIN[:month]) for month in range(1, 13)]}, "running_rain"),
        ({"latitude_deg": -51.8}, "hemisphere"),
        ({"latitude_deg": 51.8, "temperature_c": [t + 18 for t in TEMPERATURE]}, "too_warm"),
    ],
)
def test_a_wrong_unit_or_sign_is_doubted(changes, topic):
    assert topic in topics(weather(**changes))


@pytest.mark.parametrize(
    ("latitude", "temperature", "rain", "pet"),
    [
        (51.8, TEMPERATURE, RAIN, times(OPEN_PAN, 0.75)),
        (-23.7, [29, 28, 25, 20, 15, 12, 12, 14, 19, 23, 26, 28], [24] * 12, [190] * 12),
        (64.8, [-22, -18, -11, 0, 10, 16, 17, 14, 7, -4, -16, -20], [0, 9, 7, 8, 15, 35] * 2, [40] * 12),
        (1.3, [27.5] * 12, [200] * 12, [115] * 12),
        (29.7, [-1, 2, 5, 8, 12, 16, 16, 15, 13, 9, 3, -1], [1, 1, 3, 6, 28, 71] * 2, [125] * 12),
    ],
    ids=["temperate", "hot and dry", "boreal", "equatorial", "highland"],
)
def test_real_kinds_of_climate_pass(latitude, temperature, rain, pet):
    columns = {"temperature_c": temperature, "rain_mm": rain, "evaporation_mm": pet}
    assert topics(weather(**columns, evaporation_kind="pet", latitude_deg=latitude)) == []


def test_one_year_in_another_unit_is_named():
    site = weather(
        first_year=2000,
        temperature_c=TEMPERATURE * 4,
        rain_mm=RAIN * 2 + times(RAIN, 1 / 25.4) + RAIN,
        evaporation_mm=OPEN_PAN * 4,
    )
    assert "Rain in 2002 is far from the usual 704 mm" in next(site.doubts()).text


def test_a_table_with_gaps_gets_the_doubts_of_a_weather_file(tmp_path):
    rows = [f"2000,{m},{t},{r / 30},40" for m, t, r in zip(range(2, 13), TEMPERATURE, RAIN, strict=False)]
    (tmp_path / "w.csv").write_text("\n".join(["year,month,temp,rain,pet", *rows]))
    assert topics(rc.read_weather_record(tmp_path / "w.csv")) == ["rain_low"]
