"""A laboratory's sheet of many plots, and the points with standard errors that come from it."""

import re

import pandas as pd
import pytest

import rothc_core as rc
from rothc_core.analysis.replicates import soil_stocks
from rothc_core.formats.measured.samples import read_samples
from rothc_core.inputs.questions import Question
from support import REFERENCE, needs_reference, printed

HEADER = "plot,replicate,year,top_cm,bottom_cm,SOC (g/kg),bulk_density_g_cm3"
PERCENT = {"columns": {"C": "organic_carbon_percent"}, "units": {"organic_carbon_percent": "%"}}


@pytest.fixture
def read(tmp_path):
    def call(text, **answers):
        (path := tmp_path / "lab.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return read_samples(path, rc.ReadOptions(**answers))

    return call


def rows(stocks):
    return [pytest.approx(tuple(each), nan_ok=True) for each in stocks.points]


def said(stocks):
    return " ".join(map(str, stocks.notices))


@pytest.mark.parametrize(("mass", "stocks"), [(1950, "49.9 36.8"), (3253, "61.2 50.2")])
def test_verras_example_of_equivalent_soil_mass(read, mass, stocks):
    cores = {"A": ((1533.5, 28.77), (993.7, 10.65)), "B": ((1497.7, 20.68), (988.2, 11.28))}
    lines = [
        f"{plot},1,2020,{top},{bottom},{carbon},{soil / 100 / (bottom - top)}"
        for plot, layers in cores.items()
        for (top, bottom), (soil, carbon) in zip(((0, 30), (30, 50)), layers, strict=True)
    ]
    found = soil_stocks(read("|".join([HEADER, *lines])), 30, reference_mass_t_ha=mass)
    assert found.table["total_t_ha"].tolist() == printed(stocks)
    assert ("extrapolated" in said(found)) == (mass == 3253)


def test_settling_alone_is_no_change_at_equivalent_mass(read):
    samples = read(f"{HEADER}|A,1,2000,0,20,20,1.1|A,2,2000,0,20,20,1.3|A,1,2010,0,20,20,1.5")
    assert soil_stocks(samples, 20).table["total_t_ha"].tolist() == pytest.approx([48, 60])
    found = soil_stocks(samples, 20, equivalent_mass=True)
    assert (found.reference_mass_t_ha, *found.table["total_t_ha"]) == pytest.approx((2400, 48, 48))


#: Cores of 20 + 15 and 24 + 18 t C/ha to 20 cm, whose mean has a standard error of 3.5.
@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (f"{HEADER}|A,1,2000,0,10,20,1|A,1,2000,10,30,10,1.5|A,2,2000,0,10,24,1|A,2,2000,10,30,12,1.5", {}),
        ("Plot;Year;Depth;SOC %;BD|A;2000;0-10;2;1|;;10-30;1;1,5|A;2000;0-10;2,4;1|;;10-30;1,2;1,5", {}),
        (
            "Treatment,Rep,Year,SOC % 0-10,SOC % 10-30,BD 0-10,BD "
            "10-30|A,1,2000,2,1,1,1.5|A,2,2000,2.4,1.2,1,1.5",
            {},
        ),
        (
            "Plot,Block,Layer,C_2000,BD_2000|A,1,0-10,2,1|A,1,10-30,1,1.5|A,2,0-10,2.4,1|A,2,10-30,1.2,1.5",
            PERCENT,
        ),
        ("Plot,Rep,Stock_0-10_2000,Stock_10-30_2000|A,1,20,30|A,2,24,36", {}),
        (
            "Sample "
            "ID,Treatment,Year,Layer,Stock|s1,A,2000,0-10,20|s2,A,2000,0-10,24|s3,A,2000,10-30,30|s4,A,2000,10-30,36",
            {},
        ),
    ],
)
def test_layers_and_replicates(read, text, answers):
    found = soil_stocks(read(text, **answers), 20)
    assert rows(found) == [("A", 2000, 12, 38.5, 3.5, 2)]
    assert "counts in proportion" in said(found)


def test_plots_across_the_columns(read):
    found = soil_stocks(
        read("Year,Plot 3,Plot 2.2|1843,28.8,28.8|1865,ns,50.7", columns={"Values": "total_t_ha"}), 23
    )
    assert [each[:4] for each in found.points] == [
        ("3", 1843, 12, 28.8),
        ("2.2", 1843, 12, 28.8),
        ("2.2", 1865, 12, 50.7),
    ]
    assert 'line 3, column "Plot 3"' in said(found)


def test_a_stock_of_one_date_is_not_taken_for_every_year(read):
    samples = read("Plot,C_2000,C_2010,BD_2010,SOC stock|A,1,2,1.5,60", depth_cm=20, **PERCENT)
    assert soil_stocks(samples, 20).table["total_t_ha"].tolist() == pytest.approx([30, 60])


@pytest.mark.parametrize(
    ("layers", "named"),
    [
        ("0-10", "line 4 (10 cm)"),
        ("0-10 15-30", "line 4 (10 cm)"),
        ("0-10 5-30", "line 4 (10 cm)"),
        ("0-10 10-30 20-30", "(20-30 cm)"),
    ],
)
def test_short_layers_gaps_and_overlaps_are_named(read, layers, named):
    text = "plot,year,layer,total_t_ha|A,2000,0-10,20|A,2000,10-30,20|" + "|".join(
        f"B,2000,{each},9" for each in layers.split()
    )
    assert named in said(soil_stocks(read(text), 30))


def test_a_depth_that_no_sample_reaches_is_refused(read):
    with pytest.raises(rc.InputError, match="deepest stops at 20 cm"):
        soil_stocks(read(f"{HEADER}|A,1,2000,0,20,20,1"), 30)


@pytest.mark.parametrize(
    ("answer", "stock", "words"),
    [
        ({"bulk_density_g_cm3": 1.2}, 4 * 1.2 * 10, "taken as 1.2"),
        ({"missing_density": "estimate"}, 4 * (1.660 - 0.318 * 2) * 10, "Manrique"),
        ({"missing_density": "nearest"}, 4 * 1.4 * 10, "nearest date"),
    ],
)
def test_a_missing_bulk_density(read, answer, stock, words):
    text = f"{HEADER}|A,1,1990,0,10,40,1|A,1,2005,0,10,40,|A,1,2010,0,10,40,1.4|B,1,2005,0,10,40,0.9"
    with pytest.raises(Question, match="line 3 has carbon per cent but no bulk density"):
        read(text)
    found = soil_stocks(read(text, **answer), 10)
    assert found.points[1].total_t_ha == pytest.approx(stock)
    assert words in said(found)


@pytest.mark.parametrize(
    ("text", "about"),
    [("Plot,Year,SOC|A,2000,14", "SOC"), ("Year,Tillage,Stock|2000,NT,40|2000,CT,35", "Tillage")],
)
def test_what_could_be_taken_two_ways_is_asked(read, text, about):
    with pytest.raises(Question, match=re.escape(about)) as asked:
        read(text)
    assert (asked.value.option, asked.value.about) == ("columns", about)


def test_its_own_table_reads_back_with_errors_and_counts(read):
    text = "plot,year,month,total_t_ha,total_error_t_ha,n|A,2000,9,38.5,3.5,4"
    found = soil_stocks(read(text), 20)
    assert rows(found) == [("A", 2000, 9, 38.5, 3.5, 4)]
    assert found.measurements("A").points == (
        rc.Measurement(year=2000, month=9, total_t_ha=38.5, total_error_t_ha=3.5, note="Mean of 4"),
    )


@needs_reference
def test_askovs_own_sheet():
    path = REFERENCE / "experiments/askov/Soil_parameters_Soil_C_N.txt"
    samples = read_samples(path, rc.ReadOptions(depth_cm=25, **PERCENT))
    theirs = pd.read_csv(path, sep="\t")
    ours = soil_stocks(samples, 25).table.query("year == 2019")
    assert ours["total_t_ha"].tolist() == pytest.approx(theirs["C_2019"] * theirs["Bulk_Density_2020"] * 25)
    assert [core.clay_percent for core in samples.cores[::12]] == theirs["Clay_<2um"].tolist()


@needs_reference
def test_broadbalks_published_workbook():
    path = REFERENCE / "experiments/broadbalk_carbon_as_published.xlsx"
    options = rc.ReadOptions(table=2, columns={"Values": "total_t_ha"})
    table = soil_stocks(read_samples(path, options), 23).table.set_index(["plot", "year"])["total_t_ha"]
    assert [table["3", 1966], table["8", 1881], table["2.2", 2015]] == printed("25.06 34.27 84.26")


def test_a_row_of_units_under_years_across(read):
    found = soil_stocks(read("Plot,BD,SOC 1981,SOC 1988|,g/cm3,g/kg,g/kg|A,1.5,20,10", depth_cm=20), 20)
    assert found.table["total_t_ha"].tolist() == pytest.approx([60, 30])
    with pytest.raises(rc.InputError, match=r"line 2: .* both g/kg and %"):
        read("Plot,BD,SOC 1981,SOC 1988|,g/cm3,g/kg,%|A,1.5,20,1")


@pytest.mark.parametrize(("one", "other"), [("Süd 1", "Su\u0308d\xa0 1"), ("12", "12.0"), ("A1", "\uff211")])
def test_names_that_look_alike_are_one_plot(read, one, other):
    found = soil_stocks(read(f"{HEADER}|{one},1,2000,0,10,20,1|{other},1,2000,10,20,10,1"), 20)
    assert [(each.plot, each.total_t_ha) for each in found.points] == [(one, pytest.approx(30))]


def test_names_that_differ_in_case_are_kept_apart_and_named(read):
    found = soil_stocks(read("treatment,year,total_t_ha|NP,2000,40|Np,2000,30"), 20)
    assert (len(found.points), '"NP" and "Np" are kept apart' in said(found)) == (2, True)


@pytest.mark.parametrize(("second", "kind"), [("", "Note"), ("A", "Warning")])
def test_a_blank_plot_is_doubtful_where_others_are_written_out(read, second, kind):
    found = soil_stocks(read(f"plot,year,total_t_ha|A,2000,40|{second},2001,41|,2002,42|B,2000,30"), 20)
    assert f'{kind}: lab.csv: a blank under "plot" repeats' in said(found)


@pytest.mark.parametrize(
    ("text", "plots"),
    [
        ("treatment,plot,year,total_t_ha|A,1,2000,40|B,1,2000,30", ["A/1", "B/1"]),
        ("plot,sub_plot,sub_sub_plot,year,total_t_ha|1,*,*,2000,40|2,a,i,2000,30", ["1", "2/a/i"]),
        ("treatment,plot,year,total_t_ha|A,1,2000,40|B,1,2001,30", ["1", "1"]),
    ],
)
def test_plots_within_treatments_or_plots_are_not_averaged(read, text, plots):
    points = soil_stocks(read(text), 20).points
    assert [(each.plot, each.total_t_ha) for each in points] == list(zip(plots, (40, 30), strict=True))


def test_a_column_in_per_cent_is_not_taken_for_a_stock_on_anyones_word(read):
    text = "plot,year,depth_cm,SOCfinal_prct,bulkden_g.cm3,clay_prct|1,2014,0-15,2,1.2,27"
    with pytest.raises(Question, match="SOCfinal_prct"):
        read(text, columns={"SOCfinal_prct": "total_t_ha"})
    samples = read(text, columns={"SOCfinal_prct": "organic_carbon_percent"})
    assert (soil_stocks(samples, 15).points[0].total_t_ha, samples.cores[0].clay_percent) == pytest.approx(
        (36, 27)
    )


@pytest.mark.parametrize("header", ["upper_carbon", "C per core"])
def test_letters_that_only_spell_per_cent_leave_a_stock_alone(tmp_path, header):
    (tmp_path / "lab.csv").write_text(f"year,{header}\n2000,40\n")
    options = rc.ReadOptions(columns={header: "total_t_ha"})
    assert rc.read_measurements(tmp_path / "lab.csv", options).points[0].total_t_ha == 40


@pytest.mark.parametrize("header", ["SOCfinalpct", "humus_perc", "Humus per cent"])
def test_per_cent_in_a_header_that_is_named_as_the_stock(read, header):
    with pytest.raises(Question, match=header):
        read(f"year,{header}|2000,2", columns={header: "total_t_ha"})
