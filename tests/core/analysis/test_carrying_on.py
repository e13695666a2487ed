"""Field histories in scenarios, the choice of years to carry on, and trends in the climate."""

from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
from rothc_core.analysis.carrying_on import extended
from rothc_core.inputs.series import ManagementSeries
from rothc_core.inputs.trend import Trend
from rothc_core.output.report.text import report_text
from rothc_core.workspace.stored_run import fingerprint
from support import BARLEY, RAIN, TEMPERATURE, changing_weather, management, scenario, weather

YEARS = [management([value * (1 + n) for value in BARLEY], fym_t_ha=[n % 2] + [0] * 11) for n in range(8)]
SERIES = ManagementSeries(first_year=1950, years=YEARS)
TOML = """format_version = 1
first_year = 2002
[start]
method = "total"
total_t_ha = 40
[[period]]
years = 2
weather = "../weather/rothamsted.dat"
history = "../history/diary.csv"
plot = "B"
"""


def inputs(made):
    return rc.run(made).details["plant_input_t_ha"][1:].to_numpy().reshape(-1, 12).sum(axis=1) / 1.6


def test_a_series_is_matched_by_calendar_year():
    made = scenario(4, later=SERIES, first_year=1952)
    assert rc.run(made).monthly.equals(rc.run(scenario(4, later=YEARS[2:6], first_year=1952)).monthly)
    assert inputs(rc.what_if(made, rc.Change(plant_factor=2), 1955)) == pytest.approx([3, 4, 5, 12])
    with pytest.raises(rc.InputError, match=r"runs 1955-1958, but the field history .* covers 1950-1957"):
        scenario(4, later=SERIES, first_year=1955)
    with pytest.raises(rc.InputError, match="cannot use a field history"):
        rc.Equilibrium(weather=weather(), management=SERIES, iom_t_ha=2)


@pytest.fixture
def with_history(samples):
    (samples / "history").mkdir(exist_ok=True)
    rows = "".join(
        f"{plot},{2001 + n},S barley,{base + n}\n" for plot, base in (("A", 1), ("B", 4)) for n in range(3)
    )
    (samples / "history/diary.csv").write_text(f"plot,year,crop,plant_t_ha\n{rows}")
    (samples / "scenario/b.toml").write_text(TOML)
    return samples / "scenario/b.toml"


def test_a_scenario_file_names_a_history_and_its_plot(with_history, samples):
    made = rc.read_scenario(with_history)
    assert 1.6 * inputs(made) == pytest.approx([5, 6])
    assert "Land management: diary.csv, plot B" in report_text(rc.run(made))
    rc.write_scenario(made, samples / "scenario/copy.toml")
    assert 'history = "../history/diary.csv"\nplot = "B"' in (samples / "scenario/copy.toml").read_text()
    diary = samples / "history/diary.csv"
    diary.write_text(diary.read_text().replace("B,2003,S barley,6", "B,2003,S barley,7"))
    assert fingerprint(rc.read_scenario(with_history)) != fingerprint(made)
    assert 1.6 * inputs(rc.write_scenario(made, samples / "scenario/earlier.toml")) == pytest.approx([5, 6])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('plot = "B"', "", "several plots: A, B"),
        ('"B"', '"C"', 'no plot "C"'),
        ('plot = "B"', 'management = "../landman/grass.dat"', "Keep one"),
    ],
)
def test_faults_in_naming_a_history(with_history, old, new, message):
    with_history.write_text(TOML.replace(old, new))
    with pytest.raises(rc.InputError, match=message):
        rc.read_scenario(with_history)


def test_rothamsteds_file_is_saved_with_one_history(tmp_path):
    made = scenario(8, site=changing_weather(8), later=YEARS, first_year=1950)
    rc.write_rothamsted_input(made, tmp_path / "input.dat")
    saved = rc.write_scenario(rc.read_scenario(tmp_path / "input.dat"), tmp_path / "scenario/new.toml")
    assert (
        len(saved.periods),
        *(len(list((tmp_path / each).iterdir())) for each in ("history", "landman")),
    ) == (1, 1, 1)
    np.testing.assert_allclose(rc.run(saved).monthly, rc.run(made).monthly, rtol=1e-9)


def test_flooding_alone_is_saved_without_the_paddys_rates(tmp_path):
    made = scenario(1, later=replace(SERIES, years=[management(flooded=[1] * 12)]), first_year=1950)
    saved = rc.write_scenario(made, tmp_path / "wet.toml")
    assert rc.run(saved).monthly.equals(rc.run(made).monthly)


def test_a_history_goes_on_as_recorded_and_then_repeats():
    made = scenario(6, later=SERIES, first_year=1950)
    assert inputs(longer := extended(made, 1963))[5:] == pytest.approx([6, 7, 8, 4, 5, 6, 7, 8, 4])
    assert "From 1958, the management of 1953-1957 is repeated" in longer.notices[0].text
    assert inputs(extended(made, 1958, repeat_years=2))[5:] == pytest.approx([6, 5, 6, 5])


def test_repeated_years_keep_their_own_periods_adjustments():
    made = rc.what_if(scenario(2, later=YEARS[1]), rc.Change(plant_factor=2, extra_fym_t_ha=1), 1853)
    details = rc.run(extended(made, 1855, repeat_years=2)).details[["plant_input_t_ha", "manure_input_t_ha"]]
    np.testing.assert_allclose(details[25:], details[1:25])
    with pytest.raises(rc.InputError, match="only 2 years"):
        extended(made, 1855, repeat_years=3)


def test_the_last_twenty_years_of_weather_can_be_repeated():
    series = changing_weather(25)
    coming = extended(scenario(25, site=series, first_year=1950), 1996, future_weather="repeated").periods[-1]
    assert coming.weather.rain_mm == series.rain_mm[60:] + series.rain_mm[60:84]


def test_a_trend_grows_by_a_tenth_each_year():
    trend = Trend(warming_per_decade_c=0.5, rain_percent_per_decade=-10)
    changed = rc.what_if(scenario(12), rc.Change(), 1854, trend=trend)
    by_hand = [
        rc.Period(
            years=1,
            management=management(BARLEY),
            weather=weather(
                temperature_c=np.add(TEMPERATURE, 0.05 * n), rain_mm=np.multiply(RAIN, 1 - 0.01 * n)
            ),
        )
        for n in (0, 0, *range(1, 11))
    ]
    np.testing.assert_allclose(rc.run(changed).monthly, rc.run(scenario(periods=by_hand)).monthly, rtol=1e-12)
    assert changed.title.endswith("+0.5 °C and rain -10 % a decade from 1854")
