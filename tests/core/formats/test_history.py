"""Field histories: the shapes that sheets come in, and the carbon that their rows imply."""

import re
from dataclasses import replace

import pandas as pd
import pytest

import rothc_core as rc
from rothc_core.analysis.history.carbon import history_carbon, history_notices, monthly_table, repeated_years
from rothc_core.analysis.history.lacks import lacks
from rothc_core.formats.history.file import read_history, write_history
from rothc_core.inputs.questions import Question
from support import REFERENCE, needs_reference, printed

DRY = {"dry_matter_percent": 100, "straw_fate": "removed"}
BOLINDER = DRY | {"input_method": "bolinder"}


@pytest.fixture
def read(tmp_path):
    def call(text, columns=None, units=None, across=None, **said):
        (path := tmp_path / "diary.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return read_history(
            path, rc.ReadOptions(columns=columns or {}, units=units or {}, across=across), **said
        )

    return call


def months(history, name="plant_t_ha"):
    table = monthly_table(history)
    return {(row.year, row.month): getattr(row, name) for row in table.itertuples() if getattr(row, name)}


def words(history):
    return " ".join(map(str, history_notices(history)))


@pytest.mark.parametrize(("straw", "carbon"), [("removed", "2.2497"), ("returned", "5.6851"), ("", "2.2497")])
def test_winter_wheat_by_bolinder(read, straw, carbon):
    history = read(
        f"year,crop,yield_t_ha,dry_matter_percent,straw|2001,w. wheat,7.5,80,{straw}", input_method="bolinder"
    )
    plant = months(history)
    assert sum(plant.values()) == printed(carbon)
    assert (
        list(plant)
        == list(months(history, "covered"))
        == [(2000, 11), (2000, 12), *((2001, m) for m in range(1, 9))]
    )
    roots = 0.45 * 6 / 0.322 * (0.118 + 0.078)
    assert list(plant.values())[:-1] == pytest.approx([roots / 10] * 9)
    assert "Bolinder et al. 2007 for winter wheat" in words(history)
    assert "winter wheat October to August" in words(history)
    assert "0.33 t C/ha enters in the autumn before" in words(history)


def test_ctool_is_the_default_where_it_has_the_crop(read):
    history = read("year,crop,yield_t_ha|2001,Spring barley,4|2002,Spring wheat,4", **DRY)
    barley, wheat = history_carbon(history)[""].years
    below = 0.17 * 1.8 / (0.83 * 0.45)
    assert barley.plant_t_ha[3:8] == pytest.approx(
        [0.8 * below / 5] * 4 + [0.8 * below / 5 + (1 / 0.45 - 1.55) * 1.8]
    )
    assert sum(barley.subsoil_plant_t_ha) == pytest.approx(0.2 * below)
    assert (sum(wheat.plant_t_ha), wheat.subsoil_plant_t_ha) == (
        pytest.approx(2.2497 * 4 / 6, abs=1e-4),
        None,
    )
    assert "C-TOOL's allometry for spring barley; and by Bolinder et al. 2007 for spring wheat" in words(
        history
    )


def test_seasons_shift_south_of_the_equator(read):
    history = read("year,crop,yield_t_ha|2001,Spring barley,4", latitude_deg=-35, **DRY)
    assert list(months(history, "covered")) == [(2000, 10), (2000, 11), (2000, 12), (2001, 1), (2001, 2)]


def test_yearly_carbon_enters_evenly_over_its_season(read):
    history = read("first_year,last_year,plant_t_ha,fym_t_ha,sown,harvested|2001,2002,2,3,Mar,2001-07-20")
    assert months(history) == {(year, month): 0.5 for year in (2001, 2002) for month in (4, 5, 6, 7)}
    assert months(history, "fym_t_ha") == {(2001, 2): 3, (2002, 2): 3}
    assert "manure spread in: February" in words(history)


def test_straw_manure_cover_crops_and_irrigation(read):
    header = (
        ""
        "year,crop,plant_t_ha,straw_added_t_ha,cover_crop,amendment,amendment_fresh_t_ha,amendment_month,irrigation_mm"
    )
    history = read(
        f"{header}|2001,S barley,0,4,200,FYM,30,3,50|2001,,,,,Pig slurry,20,9,|2002,S barley,0,,no,,,,"
    )
    plant = months(history)
    assert plant.pop((2001, 8)) == pytest.approx(1.8)
    assert sum(plant.values()) == printed("2.167")
    assert (min(plant), max(plant), plant[2002, 3] - plant[2002, 2]) == (
        (2001, 9),
        (2002, 3),
        pytest.approx(1.916 * 200 / 240),
    )
    assert months(history, "fym_t_ha") == pytest.approx(
        {(2001, 3): 30 * 0.21 * 0.428, (2001, 9): 20 * 0.05 * 0.417}
    )
    assert months(history, "irrigation_mm") == {(2001, month): 10 for month in range(4, 9)}


def test_a_cover_crop_stands_until_the_next_sowing(read):
    history = read("year,crop,plant_t_ha,cover_crop|2001,winter barley,0,Mustard|2002,silage maize,0,")
    plant = months(history)
    assert (min(plant), max(plant)) == ((2001, 8), (2002, 4))
    assert sum(plant.values()) == pytest.approx(1.916 * (1 + 1.31 / 3.67))


@pytest.mark.parametrize(("answer", "year"), [(None, 2001), ("after", 2001), ("before", 2000)])
def test_autumn_manure(read, answer, year):
    history = read("year,crop,plant_t_ha,fym_t_ha,amendment_month|2001,WW,2,3,Oct", autumn_manure=answer)
    assert months(history, "fym_t_ha") == {(year, 10): 3}
    assert "manure after the month of harvest" in words(history)


def test_paddy_and_tillage(read):
    history = read(
        "year,crop,plant_t_ha,flooded,tillage|2001,Rice,2,yes,|2002,Rice,2,no,none|2003,Rice,2,1,min-till"
    )
    paddy, untilled, both = history_carbon(history)[""].years
    assert paddy.rate_factor == (0.6,) * 4 + (0.2,) * 5 + (0.6,) * 3
    assert paddy.flooded == (False,) * 4 + (True,) * 5 + (False,) * 3
    assert (untilled.rate_factor, untilled.flooded) == ((0.95,) * 12, None)
    assert both.rate_factor == pytest.approx([0.93 * each for each in paddy.rate_factor])
    assert "Shirato" in words(history)


def test_a_missing_yield_is_the_mean_of_its_crop_on_its_plot(read):
    rows = "A,1,WW,4|A,2,WW,.|A,3,WW,8|A,4,S barley,1|B,1,WW,1|B,2,WW,1"
    history = read(f"plot,year,crop,yield_t_ha|{rows}", missing_yield="mean", sown=None, **BOLINDER)
    harvests = [year.plant_t_ha[7] for year in history_carbon(history)["A"].years]
    assert harvests[1] == pytest.approx(1.5 * harvests[0])
    assert "1 missing yield filled in, in 2." in words(history)


def test_a_fallow_takes_the_place_of_a_span(read):
    history = read("year,crop,plant_t_ha,fym_t_ha|2001-2003,S barley,2,3|2002,fallow,,")
    assert [
        (sum(each.plant_t_ha), sum(each.fym_t_ha), sum(each.covered))
        for each in history_carbon(history)[""].years
    ] == [pytest.approx(each) for each in [(2, 3, 5), (0, 0, 0), (2, 3, 5)]]


def test_repeated_years_have_the_autumn_sowing(read):
    series = history_carbon(read("year,crop,yield_t_ha|2001-2003,WW,6", **BOLINDER))[""]
    assert sum(series.years[-1].covered) == 8
    (year,) = repeated_years(series, 1)
    assert (sum(year.plant_t_ha), sum(year.covered)) == (printed("2.2497"), 10)


@pytest.mark.parametrize(
    ("text", "option", "named"),
    [
        ("year,crop,yield_t_ha,straw|2001,WW,6,removed", "dry_matter_percent", "line 2"),
        ("year,crop,Yield DM|2001,WW,6", "straw_fate", "line 2"),
        ("year,Yield DM|2001,6", "crop", "line 2"),
        ("year,plant_t_ha|2001,2", "sown", "line 2"),
        ("year,crop,Yield DM|2001,wheat,6", "crop_names", '"wheat"'),
        ("year,crop,Yield DM|2001,potato,6|2002,potato,", "missing_yield", "line 3"),
        ("year,crop,plant_t_ha,Straw rate|2001,WW,1,4", "straw_dry_matter_percent", "line 2"),
        ("year,crop,plant_t_ha,amendment_fresh_t_ha|2001,WW,1,40", "amendment", "line 2"),
        (
            "year,crop,plant_t_ha,amendment,amendment_fresh_t_ha|2001,WW,1,slurry,40",
            "amendment_names",
            '"slurry"',
        ),
        ("year,crop,yield,FYM (t/ha)|2001,WW,6,35", "columns", "fresh weight or carbon"),
        ("year,crop,yield,Straw (t/ha)|2001,WW,6,3.5", "columns", "straw which is added"),
        ("year,Site,crop,yield|2001,a,WW,6|2001,b,WW,5", "columns", '"Site"'),
        ("year,month,crop,yield|2001,8,WW,6", "columns", '"month"'),
        ("year,crop,yield|2001,WW,6500", "units", "line 2"),
        ("Year,Nil,FYM|2001,1,6|2002,1,6", "across", "Nil, FYM"),
        ("Plot,2001,2002|a,1,6|b,1,6", "columns", "what the values are"),
    ],
)
def test_what_a_sheet_lacks_is_asked(read, text, option, named):
    with pytest.raises(Question, match=re.escape(named)) as asked:
        history_carbon(read(text))
    assert asked.value.option == option


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("plot,year,crop,plant_t_ha|A,2001,WW,2|A,2003,WW,2", "plot A has no row for 2002"),
        ("year,crop,plant_t_ha|2001,WW,2|2001,WW,3", "line 3: 2001 has the same crop and season twice"),
        ("year,crop,plant_t_ha,fym_t_ha|2001,WW,2,|2002,,,3", "no crop, yield or plant input in 2002"),
        ("year,crop,yield_t_ha|2001,rice,6", "no figures to turn a yield of rice"),
        ("year,crop,yield_t_ha,straw|2001,WW,6,yes", 'line 2, column "straw": Straw cannot be "yes"'),
        ("year,crop,plant_t_ha,cover_crop|2001,WW,2,2.5", "the days that it stood"),
        ("year,crop,plant_t_ha,amendment|2001,WW,2,compost", "gives no amount"),
        ("plot,Yield 2001,Yield 2002|A,6,six", 'line 2, column "Yield 2002"'),
        (
            "year,month,plant_t_ha,covered|" + "|".join(f"2001,{m},1,1" for m in range(1, 13) if m != 5),
            "May 2001",
        ),
        (
            "year,month,plant_t_ha,covered|"
            + "|".join(f"{y},{m},1,1" for y in (2001, 2003) for m in range(1, 13)),
            "no row for 2002",
        ),
    ],
)
def test_faults_are_named(read, text, message):
    with pytest.raises(rc.InputError, match=re.escape(message)):
        history_carbon(read(text, **DRY))


LONG = [("A", 2001, 4), ("A", 2002, 5), ("B", 2001, 6), ("B", 2002, 7)]


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Field;Harvest year;Grain yield (dt/ha)|A;2001;40|;2002;50|B;2001;60|;2002;70", {}),
        ("Plot,Season,Yield (kg ha-1)|A,2000/01,4000|A,2001/02,5000|B,2000/01,6000|B,2001/02,7000", {}),
        ("Plot,Yield_2001,Yield_2002,Mean yield|A,4,5,4.5|B,6,7,6.5", {}),
        ("Plot,2001,2002|A,4,5|B,6,7|Mean,5,6", {"columns": {"Values": "yield_t_ha"}}),
        ("Grain yield (t/ha)||Plot,2001,2002|A,4,5|B,6,7", {}),
        (",2001,,2002,|Plot,Crop,Yield,Crop,Yield|A,WW,4,WW,5|B,WW,6,WW,7", {}),
        ("Plot,Item,2001,2002|A,Crop,WW,WW|,Yield,4,5|B,Crop,WW,WW|,Yield,6,7", {}),
        ("Year,Plot A,Plot B|2001,4,6|2002,5,7", {"columns": {"Values": "yield_t_ha"}}),
        ("Year,Crop,Yield plot A,Yield plot B|2001,WW,4,6|2002,WW,5,7", {}),
        ("Year,A,B,Mean|2001,4,6,5|2002,5,7,6", {"across": "plots", "columns": {"Values": "yield_t_ha"}}),
    ],
)
def test_long_and_wide_sheets(read, text, answers):
    assert sorted((each.plot, each.year, each.yield_t_ha) for each in read(text, **answers).entries) == LONG


def test_months_across(read):
    header = "Plot,Year,What,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    rows = [f"A,2001,Plant C,{','.join(['0.1'] * 11)},0.9", f"A,2001,Cover,{','.join('1' * 11)},0"]
    (year,) = history_carbon(read("|".join([header, *rows])))["A"].years
    assert (year.plant_t_ha, sum(year.covered)) == ((0.1,) * 11 + (0.9,), 11)


def test_blocks_of_a_treatment_are_plots(read):
    history = read("Treatment,Block,Year,Yield|N0,1,2001,4|N0,2,2001,5")
    assert [(plot, history.treatment(plot)) for plot in history.plots] == [("N0/1", "N0"), ("N0/2", "N0")]


@pytest.mark.parametrize(
    ("header", "percent"),
    [
        ("Grain_DM", 100),
        ("Yield (t DM/ha)", 100),
        ("Dry yield (Mg ha-1)", 100),
        ("grain_t_ha_85_percent_dry", 85),
        ("Yield (t/ha at 14% moisture)", 86),
        ("Yield (t/ha)", None),
    ],
)
def test_dry_matter_in_a_header(read, header, percent):
    history = read(f"year,crop,{header}|2001,WW,6")
    assert (history.entries[0].yield_t_ha, history.assumptions.dry_matter_percent) == (6, percent)


def test_yes_and_no_under_straw_removed(read):
    history = read("year,crop,yield,Straw removed|2001,WW,6,yes|2002,WW,6,no")
    assert [each.straw for each in history.entries] == ["removed", "returned"]


def test_a_saved_history_keeps_what_was_entered(read, tmp_path):
    rows = "=A1,Nil,2001-2003,wheat,6.125,baled,Oct,vetch,none,1,wet|=A1,,2004,none,,,,,,0,"
    said = {"crop_names": {"wheat": "Winter wheat"}, "dry_matter_percent": 85, "input_method": "bolinder"}
    history = read(
        f"plot,treatment,year,crop,yield,straw,sown,cover crop,tillage,flooded,note|{rows}", **said
    )
    write_history(replace(history, description='A "trial", 1'), tmp_path / "ours.csv")
    again = read_history(tmp_path / "ours.csv")
    assert again.assumptions == history.assumptions
    assert again.entries == history.entries
    assert (again.description, list(again.plots), again.notices) == ('A "trial", 1', ["=A1"], ())
    assert all(lack.is_answered for lack in lacks(again))


def test_the_monthly_table_reads_back_as_the_same_years(read, tmp_path):
    history = read("plot,year,crop,yield_t_ha,cover_crop|A,2001-2003,WW,6,100", **DRY)
    monthly_table(history).to_csv(tmp_path / "months.csv", index=False)
    again = read_history(tmp_path / "months.csv")
    for ours, theirs in zip(*(history_carbon(each)["A"].years for each in (history, again)), strict=True):
        assert replace(ours, description="") == replace(theirs, description="")
    assert "2000 lacks some months" in words(again)


def test_the_workspaces_own_crops_and_amendments(read, tmp_path):
    (tmp_path / "library").mkdir()
    (tmp_path / "library/crops.csv").write_text(
        "crop,sown,harvested,harvest_index,straw_ratio,below_ground_share,topsoil_share\nMillet,Jun,9,0.5,0,0.5,1"
    )
    (tmp_path / "library/amendments.csv").write_text(
        "amendment,dry_matter_percent,carbon_percent,amendment_rpm_share,amendment_hum_share\nChar,50,80,0.25,0.75"
    )
    history = read("year,crop,yield_t_ha,amendment,amendment_fresh_t_ha|2001,millet,2,char,10", **DRY)
    (year,) = history_carbon(history)[""].years
    assert year.plant_t_ha[6:9] == pytest.approx([0.6, 0.6, 1.5])
    assert (year.amendment_t_ha[1], year.amendment_hum_share[1], sum(year.fym_t_ha)) == (4, 0.75, 0)


@needs_reference
def test_askovs_own_sheet():
    path = REFERENCE / "experiments/askov/plot_est.txt"
    history = read_history(path, missing_yield="mean", straw_fate="removed", straw_dry_matter_percent=85)
    row = pd.read_csv(path, sep="\t", na_values=".").query("Sample_ID == 608 and year == 2009").iloc[0]
    year = history_carbon(history)["608"].of(2009)
    own = rc.crop_carbon("Spring barley", row["Grain_DM"], 100, straw_removed=True)[0]
    assert sum(year.plant_t_ha) == pytest.approx(own + 12 * 0.85 * 0.45)
    assert (len(history.plots), sum(history_carbon(history)["608"].of(2008).fym_t_ha)) == (12, 0.77)


@pytest.mark.parametrize(
    ("text", "across"),
    [
        ("Plot,Yield 2001,Yield 2002|,kg/ha,kg/ha|A,5000,6000|B,3000,4000", None),
        ("Year,Yield A,Yield B|,kg/ha,kg/ha|2001,5000,3000|2002,6000,4000", "plots"),
    ],
)
def test_a_row_of_units_in_a_wide_table(read, text, across):
    plots = read(text, across=across).plots
    assert {name: [each.yield_t_ha for each in rows] for name, rows in plots.items()} == {
        "A": [5, 6],
        "B": [3, 4],
    }


def test_a_first_row_of_words_is_no_row_of_units(read):
    assert list(read("Plot,Crop 2001,Crop 2002|A,oats,rye|B,rye,oats").plots) == ["A", "B"]


def test_dates_of_sowing_with_dots(read):
    (entry,) = read("Year,Crop,Yield,Sown,Harvested|2001,WW,5,14.10.2000,20.08.2001").entries
    assert (entry.sown, entry.harvested) == (10, 8)


@pytest.mark.parametrize(
    ("header", "amount", "dry_t_ha"),
    [
        ("FYM (t DM/ha)", 8, 8),
        ("Manure (t/ha dry matter)", 8, 8),
        ("FYM (dt DM/ha)", 80, 8),
        ("Manure rate (kg DM/ha)", 8000, 8),
        ("Amendment (t DM/ha)", 8, 8),
        ("Manure dry weight (t/ha)", 8, 8),
        ("FYM DM (t/ha)", 8, 8),
        ("Manure DM kg/ha", 8000, 8),
        ("FYM dry matter (t/ha)", 8, 8),
        ("amendment_dry_t_ha", 8, 8),
        ("FYM (t/ha fresh)", 40, 40 * 0.21),
        ("FYM (t FW/ha)", 40, 40 * 0.21),
    ],
)
@pytest.mark.parametrize("plants", ["yield", "plant_t_ha"])
def test_manure_is_dried_once_at_most(read, tmp_path, plants, header, amount, dry_t_ha):
    history = read(f"year,crop,{plants},{header}|2001,WW,4,{amount}", amendment="Cattle manure", **DRY)
    assert months(history, "fym_t_ha") == {(2001, 2): pytest.approx(dry_t_ha * 0.428)}
    assert "Warning" not in words(history)
    write_history(history, tmp_path / "saved.csv")
    assert read_history(tmp_path / "saved.csv").entries == history.entries


def test_dry_manure_is_offered_and_a_choice_against_the_header_is_warned_of(read):
    with pytest.raises(Question) as asked:
        read("year,crop,yield,FYM (t/ha)|2001,WW,4,8")
    assert list(asked.value.choices) == ["amendment_fresh_t_ha", "amendment_dry_t_ha", "fym_t_ha"]
    chosen = {"FYM (t DM/ha)": "amendment_fresh_t_ha"}
    history = read("year,crop,yield,FYM (t DM/ha)|2001,WW,4,8", chosen, amendment="Cattle manure", **DRY)
    assert "though its header says that it is dry" in words(history)
    both = read("year,crop,yield,amendment_dry_t_ha,fym_t_ha|2001,WW,4,8,3", amendment="Compost", **DRY)
    with pytest.raises(rc.InputError, match="line 2 gives manure both as dry matter and as carbon"):
        months(both)


@pytest.mark.parametrize(
    ("headers", "cells", "dry_t_ha"),
    [("FYM DM", "25", 0), ("FYM DM (%)", "25", 0), ("FYM (t/ha fresh),FYM DM (t/ha)", "40,9", 40 * 0.21)],
)
def test_dry_matter_that_may_not_be_the_amount_of_manure_is_warned_of(read, headers, cells, dry_t_ha):
    history = read(f"year,crop,yield,{headers}|2001,WW,4,{cells}", amendment="Cattle manure", **DRY)
    assert sum(months(history, "fym_t_ha").values()) == pytest.approx(dry_t_ha * 0.428)
    assert "leaves them out: FYM DM" in words(history)


def test_a_column_is_the_moisture_of_the_yield_only_if_the_user_says_so(read, tmp_path):
    text = "year,crop,yield,Moisture %|2001,WW,7.5,20|2002,WW,7.5,16.4|2003,WW,7.5,"
    assert "leaves them out: Moisture %" in words(read(text, **DRY))
    history = read(text, {"Moisture %": "moisture_percent"}, **BOLINDER)
    assert [row.dry_matter_percent for row in history.entries] == [80, 83.6, None]
    assert "Warning" not in words(history)
    write_history(history, tmp_path / "saved.csv")
    assert read_history(tmp_path / "saved.csv").entries == history.entries


def test_moisture_does_not_dry_a_yield_that_is_dry(read):
    text = "year,crop,Yield (t DM/ha),MC|2001,WW,6,20"
    history = read(text, {"MC": "moisture_percent"}, straw_fate="removed")
    assert (history.entries[0].dry_matter_percent, history.assumptions.dry_matter_percent) == (None, 100)
    assert '"MC" is not used' in words(history)


def test_moisture_that_is_unlikely_or_impossible(read):
    text, chosen = "year,crop,yield,MC|2001,WW,7.5,{}", {"MC": "moisture_percent"}
    assert re.search('line 2, column "MC".*Is it a fraction', words(read(text.format(0.15), chosen, **DRY)))
    with pytest.raises(rc.InputError, match='line 2, column "MC"'):
        read(text.format(150), chosen)


def test_numbered_dressings_and_a_kind_of_crop_beside_its_name(read):
    header = "Year;Crop_type;Crop_name;Yield;EOM_name_1;EOM_dose_1;EOM_name_2;EOM_dose_2;sow_date"
    text = f"{header}|2001;MC;Spring barley;4;Bovine manure;40;;;13/04/2001"
    with pytest.raises(Question, match="fresh weight or carbon"):
        read(text)
    history = read(text, {"EOM_dose_1": "amendment_fresh_t_ha"}, **DRY)
    assert months(history, "fym_t_ha") == {(2001, 2): pytest.approx(40 * 0.21 * 0.428)}
    assert (history.entries[0].sown, "Warning" in words(history)) == (4, False)


@pytest.mark.parametrize(
    ("header", "cell", "columns", "is_warned"),
    [
        ("Product", "Pig slurry", {}, True),
        ("EOM_dose_2", "9", {}, True),
        ("EOM_dose_2", "9", {"EOM_dose_2": ""}, False),
    ],
)
def test_an_unused_column_that_may_hold_manure(read, header, cell, columns, is_warned):
    history = read(f"year,crop,plant_t_ha,{header}|2001,WW,2,{cell}", columns)
    assert (f"leaves them out: {header}" in words(history)) == is_warned


def test_treatments_whose_names_do_not_go_with_their_rows(read):
    names = ("FYM 35", "Unmanured", "No FYM", "FYM0", "N1")
    rows = "|".join(f"{plot},{name},2001,WW,2" for plot, name in enumerate(names))
    said = words(read(f"plot,treatment,year,crop,plant_t_ha|{rows}|4,N2,2002,WW,2"))
    assert ("gives no manure for FYM 35." in said, "treatment changes on 4." in said) == (True, True)


def test_a_cover_crop_in_a_row_of_its_own(read):
    first, last = "year,crop,plant_t_ha,yield_t_ha,cover_crop|2001,WW,2,,", "|2002,Spring barley,2,,"
    text, said = f"{first}|2001,Mustard,,4,{last}", {"crop_names": {"Mustard": "Cover crop"}}
    with pytest.raises(Question, match="Mustard") as asked:
        history_carbon(read(text))
    assert "Cover crop" in asked.value.choices
    assert months(read(text, **said)) == months(read(f"{first}yes{last}"))
    assert months(read(f"{first}yes|2001,,,,yes|2001,cover crop,,,{last}")) == months(
        read(f"{first}yes{last}")
    )
    assert "own yield and months are not used" in words(read(text, **said))
    assert sum(months(read(f"{first}|2001,catch crop,0.7,,{last}")).values()) == pytest.approx(4.7)


def test_roots_in_a_rotation_get_their_own_dry_matter(read, tmp_path):
    text, said = "year,crop,yield|2001,WW,6|2002,potatoes,40", DRY | {"dry_matter_percent": 85}
    assert "Potato is taken at 85 % dry matter" in words(read(text, **said))
    write_history(read(text, **said, crop_dry_matter={"Potato": 22.5}), tmp_path / "saved.csv")
    saved = read_history(tmp_path / "saved.csv")
    assert months(saved) == pytest.approx(months(read("year,crop,yield|2001,WW,5.1|2002,potatoes,9", **DRY)))
    assert "Warning" not in words(saved)


def test_crops_without_any_yield_are_refused_before_any_question(read):
    with pytest.raises(rc.InputError, match="has no yields and no plant carbon"):
        lacks(read("year,crop|2001,lucerne|2002,WW"))


@pytest.mark.parametrize(
    ("header", "percent"),
    [
        ("Yield (t/ha 15% moisture)", 85),
        ("Yield t/ha 14.5% moisture", 85.5),
        ("yield_t_ha_15_moisture", 85),
        ("Yield (t/ha 100% DM)", 100),
        ("Yield t ha-1 15% moisture", 85),
        ("Yield t ha-1 DM", 100),
        ("Yield (t ha⁻¹ DM)", 100),
        ("yield_tha185dm", 85),
    ],
)
def test_a_percentage_after_the_hectare_keeps_its_first_digit(read, header, percent):
    history = read(f"Year,Crop,{header}|2000,Winter wheat,8|2001,Winter wheat,7")
    assert history.assumptions.dry_matter_percent == percent


def test_rows_under_a_year_that_is_written_once_are_all_read(tmp_path):
    """One has no number at all, and the last stands alone, as a total would."""
    (tmp_path / "h.csv").write_text(
        "Year,Treatment,Crop,Yield (t/ha),Straw\n2005,Nil,oat,3,baled\n,NPK,oat,8,chopped\n"
        "2006,Nil,oat,2,baled\n,NPK,oat,n/a,chopped\n2007,Nil,oat,4,baled\n,NPK,oat,7,chopped\n"
    )
    rows = [row for row in rc.read_history(tmp_path / "h.csv").entries if row.treatment == "NPK"]
    assert [(row.year, row.yield_t_ha) for row in rows] == [(2005, 8), (2006, None), (2007, 7)]


def test_a_word_for_a_lost_yield_is_told_how_to_say_so(read):
    sheet = "year,crop,yield_t_ha|2001,WW,4|2002,WW,{}|2003,WW,6"
    with pytest.raises(rc.InputError, match=r'line 3, column "yield_t_ha".*"lost".*leave the cell empty'):
        read(sheet.format("lost"), **DRY)
    assert [each.yield_t_ha for each in read(sheet.format(""), **DRY).entries] == [4, None, 6]
