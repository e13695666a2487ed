"""Measurements by layer, and as carbon per cent. Stock = % × bulk density × cm × (1 − stones)."""

import pytest

import rothc_core as rc
from rothc_core.formats.tables import Question
from support import scenario, weather


@pytest.fixture
def read(tmp_path):
    def call(text, **answers):
        (tmp_path / "m.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return rc.read_measurements(tmp_path / "m.csv", rc.ReadOptions(**answers))

    return call


def at(depth_cm, measurements):
    found = rc.evaluate(
        rc.run(scenario(1, weather(soil=rc.Soil(20, depth_cm)), first_year=2000)), measurements
    )
    return list(found.pairs["measured"]), " ".join(notice.text for notice in found.notices if notice.warning)


@pytest.mark.parametrize(
    "text",
    [
        "year,depth,SOC (t/ha) / 2000,0-10,20 / 2000,10-30,26 / 2000,30-60,9",
        "year,Layer,SOC (kg/m2) / 2000,10 – 30 cm,2.6 / 2000,0–10 cm,2",
        "year,depth (m),soc / 2000,0-0.1,20 / 2000,0.1-0.3,26",
        "year,depth,soc / 2000,0-10,20 / 2000,11-30,26",
        "year,depth,soc / 2000,0-10,20 / 2000,10-30,26 / 2000,0-30,46",
        "year,top,bottom,soc / 2000,0,10,20 / 2000,10,30,26",
        "year,bottom depth,soc / 2000,10,20 / 2000,30,26",
        "year,depth,soc / 2000,0-10,19 / 2000,0-10,21 / 2000,10-30,25 / 2000,10-30,27",
        "year,depth,C (%),BD / 2000,0-10,2,1 / 2000,10-30,1,1.3",
        "year,depth,SOC (g/kg),Bulk density (kg/m3),Stones (%) / 2000,0-10,20,1250,20 / 2000,10-30,10,1300,",
        "year,%OC 0-30 cm,BD / 2000,1.15,1.3333333333333333",
        "Sampled 0-30 cm / year,soc / 2000,46",
        "Taken with a 5 cm corer / year,soc / 2000,46",
        "year,plot,depth,soc / 2000,A,0-10,20 / ,,10-30,26 / ,,Total,46",
        "year,cumulative depth,soc / 2000,10,20 / 2000,30,46",
        "year,depth,Total C (%),Org C (g/100g),BD,Rock fragments (%) / 2000,0-30,3,2.3,1,33.33333333",
    ],
)
def test_the_same_stock(read, text):
    assert at(30, read(text)) == ([pytest.approx(46)], "")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("year,depth,Total C (%),CaCO3,BD / 2000,0-30,2,5,1.3", "without CaCO3"),
        ("year,depth,C (%),BD,Stones / 2000,0-30,2,1.3,0.25", "fractions"),
        ("year,SOC 0-15 cm / 2000,30", "measured to 15 cm"),
        ("year,soc / 2000,30 / Sampled to 0-15 cm", "measured to 15 cm"),
        ("year,Land use,soc / 1999,arable,50 / 2000,grass,80", '"Land use"'),
    ],
)
def test_what_would_make_a_stock_wrong_is_warned_of(read, text, doubt):
    assert doubt in at(30, read(text))[1]


def test_the_error_of_something_else_is_not_taken_for_carbons(read):
    with pytest.raises(Question, match="something else"):
        read("year,SOC (%),SE,SOC (t/ha) / 2000,1.3,0.05,50")
    assert read("year,SOC (t/ha),n,SE / 2000,50,4,2").points[0].total_error_t_ha == 2


def test_layers_are_summed_to_the_models_depth(read):
    found = read(
        "year,rep,depth,soc,D14C / 2000,a,0-10,20,50 / 2000,a,10-30,26,-50 / 2000,b,0-10,22,50 / "
        "2000,b,15-30,9,0"
    )
    assert at(10, found) == ([20, 22], "")
    stocks, said = at(25, found)
    assert stocks == [20 + 0.75 * 26]
    assert "10-30 cm goes below 25 cm" in said
    assert "line 4 (10 cm)" in said
    assert (
        "measured to 30 cm, but the model's is for 40 cm"
        in at(40, read("year,depth,soc / 2000,0-10,20 / 2000,10-30,26"))[1]
    )
    assert read("year,depth,soc,D14C / 2000,0-10,30,50 / 2000,10-30,10,-50").points[0].delta14c_permil == 25


def test_the_depth_is_kept_when_saved(read, tmp_path):
    found = read("year,SOC 0-30 cm (t/ha) / 2000,46")
    rc.write_measurements(found, tmp_path / "saved.csv")
    assert rc.read_measurements(tmp_path / "saved.csv") == found
    assert found.depth_cm == 30
    assert "to 30 cm, but the model's is for 23 cm" in at(23, found)[1]
    assert "10-20 cm, but the model's is from the surface" in at(20, read("year,SOC 10-20 cm / 2000,16"))[1]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("year,depth,SOC (%),se / 2000,0-23,1,0.1", {"bulk_density_g_cm3": 1.3}),
        ("year,SOC (%),SE (%),BD / 2000,1,0.1,1.3", {"sample_depth_cm": 23}),
        ("year,depth,OC,se,BD / 2000,23,10,1,1.3", {"units": {"organic_carbon_percent": "g/kg"}}),
        ("year,depth,SOC,se,BD / 2000,0-23,29.9,2.99,1.3", {"columns": {"SOC": "total_t_ha"}}),
    ],
)
def test_what_a_stock_needs_is_asked_for(read, text, answers):
    with pytest.raises(Question) as asked:
        read(text)
    assert [asked.value.option] == list(answers)
    point = read(text, **answers).points[0]
    assert (point.total_t_ha, point.total_error_t_ha) == pytest.approx((29.9, 2.99))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,depth,soc / 2000,5,20 / 2000,20,26", "bottom, middle or top"),
        ("year,depth,soc / 2000,0-10,20 / 2000,Oct-25,26", "line 3.*spreadsheets make dates"),
        ("year,depth,soc / 2000,10-30,26", "begins at the surface"),
    ],
)
def test_depths_that_cannot_be_trusted(read, text, message):
    with pytest.raises(rc.InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("header", "is_warned"),
    [
        ("OM % (LOI)", True),
        ("SOM_pct", True),
        ("Organic matter (%)", True),
        ("Loss-on-ignition", True),
        ("Humus %", True),
        ("SOC from LOI (%)", False),
        ("Carbon in organic matter", False),
        ("Dumas, bottom", False),
    ],
)
def test_organic_matter_that_is_chosen_as_carbon_is_warned_of(read, header, is_warned):
    carbon = "organic_carbon_percent"
    found = read(
        f'year,depth,"{header}",BD / 2000,0-10,2,1.25', columns={header: carbon}, units={carbon: "%"}
    )
    assert found.points[0].total_t_ha == pytest.approx(25)
    assert any(each.warning and "1.72 times" in each.text for each in found.notices) == is_warned


@pytest.mark.parametrize(
    ("header", "is_warned"), [("Stones (% w/w)", True), ("Gravel wt%", True), ("Stones (% v/v)", False)]
)
def test_stones_are_said_to_be_taken_off_and_doubted_by_weight(read, header, is_warned):
    stones = "stones_percent"
    found = read(
        f"year,depth,C (%),BD,{header} / 2000,0-10,2,1.25,20", columns={header: stones}, units={stones: "%"}
    )
    assert found.points[0].total_t_ha == pytest.approx(20) and "× (1 − stones)" in str(found.notices)
    assert any(each.warning and "by weight" in each.text for each in found.notices) == is_warned
