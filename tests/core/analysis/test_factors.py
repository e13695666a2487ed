"""What multiplies the user's plant input, how a fit weights its points, and what a projection carries on."""

from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
from rothc_core.analysis.carrying_on import extended
from rothc_core.output.report.text import report_text
from support import BARLEY, FALLOW, december, management, scenario, weather

YEARS = (1860, 1875, 1890, 1900)


def totals(result):
    return np.array([december(result, year)["total_t_ha"] for year in YEARS])


def with_input(factor):
    """The guide's barley, with its plant input multiplied by hand."""
    return rc.run(scenario(50, later=management(BARLEY).scaled(factor)))


def points(values, errors=(None,) * 4):
    return rc.Measurements(
        points=[
            rc.Measurement(year=year, total_t_ha=value, total_error_t_ha=error)
            for year, value, error in zip(YEARS, values, errors, strict=True)
        ]
    )


def by_hand(measured, errors):
    """Carbon is linear in the factor, so weighted least squares has a closed form."""
    none = totals(with_input(0))
    slope, weights = totals(with_input(1)) - none, 1 / np.array(errors) ** 2
    return (weights * slope * (measured - none)).sum() / (weights * slope**2).sum()


def topic(notices, name):
    return [notice for notice in notices if notice.topic == name]


@pytest.mark.parametrize("lacking", [0, None])
def test_a_point_without_an_error_takes_the_largest_and_the_rest_stay_weighted(lacking):
    measured = np.array([33.0, 25.0, 36.0, 28.0])
    found = rc.fit(scenario(50), points(measured, (0.2, lacking, 2.0, 0.5)))
    assert found["input_factor"].value == pytest.approx(by_hand(measured, [0.2, 2, 2, 0.5]), rel=1e-5)
    assert abs(found["input_factor"].value - by_hand(measured, [1] * 4)) > 0.02
    (said,) = topic(found.notices, "missing_errors")
    assert "1875-12" in said.text and "± 2 t C/ha" in said.text


def test_radiocarbon_without_errors_leaves_carbon_weighted():
    truth = with_input(1.5)
    carbon = points(totals(truth) + np.array([0.01, -0.01, 9, 0.01]), (0.1, 0.1, 50, 0.1)).points
    radiocarbon = [
        rc.Measurement(year=year, delta14c_permil=december(truth, year)["delta14c_permil"] + noise)
        for year, noise in zip(YEARS, (3, -3, 3, -3), strict=True)
    ]
    found = rc.fit(scenario(50), rc.Measurements(points=[*carbon, *radiocarbon]))
    assert found["input_factor"].value == pytest.approx(1.5, abs=0.005)


def measured_start(**changes):
    """Entered at twice the guide's input, so that its equilibrium of 33.8632 t C/ha takes × 0.5."""
    start = rc.Equilibrium(
        weather=weather(), management=management().scaled(2), total_t_ha=33.8632, iom_t_ha=2.7, **changes
    )
    return scenario(50, start=start)


@pytest.mark.parametrize(
    ("scale", "start", "relative"), [(True, False, 1.4), (False, False, 0.7), (True, True, 1.4)]
)
def test_a_fit_gives_the_whole_factor_on_the_entered_input(scale, start, relative):
    found = rc.fit(measured_start(scale_periods=scale), points(totals(with_input(0.7))), start=start)
    (overall,) = found.entered_input_factors
    assert (found["input_factor"].value, overall.value) == pytest.approx((relative, 0.7), rel=1e-4)
    assert str(found["input_factor"]).startswith("Plant input factor: 0.7 ×")
    assert "× 0.5 at equilibrium, × 0.7 in 1852-1901" in found.result.start_method
    report = " ".join(report_text(found.result).split())
    (period,) = [part for part in report.split("1852-1901: ")[1:] if part.startswith("weather")]
    assert float(period.split("in all: ")[1].split()[0]) == pytest.approx(0.7, rel=1e-4)
    assert "Plant input factor:" not in report


def test_the_whole_factor_has_the_error_of_a_fit_to_unscaled_input():
    measured = points([33.0, 25.0, 31.0, 28.0])
    plain, (overall,) = (
        rc.fit(scenario(50), measured)["input_factor"],
        rc.fit(measured_start(), measured).entered_input_factors,
    )
    assert [overall.value, overall.standard_error, *overall.interval] == pytest.approx(
        [plain.value, plain.standard_error, *plain.interval], rel=1e-3
    )


def test_periods_that_differed_before_a_fit_each_get_their_whole_factor():
    def halves(first, second):
        parts = zip(scenario(50).periods[0].split(20), (first, second), strict=True)
        return scenario(periods=[replace(part, plant_factor=factor) for part, factor in parts])

    found = rc.fit(halves(1, 2), points(totals(rc.run(halves(0.6, 1.2)))))
    assert {each.periods: each.value for each in found.entered_input_factors} == pytest.approx(
        {(1,): 0.6, (2,): 1.2}, rel=1e-4
    )
    assert found.result.start_method.endswith(
        "as entered at equilibrium, × 0.6 in 1852-1871, × 1.2 in 1872-1901"
    )


def test_the_doubt_about_a_start_is_about_the_whole_factor():
    assert not topic(rc.run(measured_start(plant_factor=10)).notices, "start_factor")
    small = replace(measured_start(plant_factor=20).start, management=management().scaled(0.1))
    (doubt,) = topic(rc.run(scenario(start=small)).notices, "start_factor")
    assert "takes 10 times" in doubt.text


MANURED = management(BARLEY, fym_t_ha=[0, 3, *[0] * 10], description="Manured")
ROTATION = [MANURED, *[management(BARLEY, description="Barley")] * 2]


def carried_on(made):
    notices = topic(rc.run(rc.fao_scenarios(made)[0]).notices, "carried_on")
    return " ".join(each.text for each in notices if not each.warning), [
        each.text for each in notices if each.warning
    ]


def test_a_rotation_is_carried_on_without_a_warning():
    note, warnings = carried_on(scenario(22, later=ROTATION))
    assert "rotation Manured, Barley, Barley, with 1.60 t C/ha of plant input and 1.00 of manure" in note
    assert not warnings


def test_an_imported_rotation_carries_on_one_year_and_warns(tmp_path):
    rc.write_rothamsted_input(scenario(22, later=ROTATION), tmp_path / "r.dat")
    note, (warning,) = carried_on(rc.read_scenario(tmp_path / "r.dat"))
    assert "3.00 of manure" in note
    assert "manure 3 against 1.05 t C/ha a year" in warning  # 7 dressings in 20 years


def test_overridden_years_and_a_last_warm_year_count_as_unlike():
    fallows = scenario(30, overrides=[rc.Override(years=range(1862, 1882, 2), management=FALLOW)])
    assert "plant input 1.6 against 0.8" in carried_on(fallows)[1][0]
    usual, last = scenario(20).periods[0].split(19)
    assert "temperature" in carried_on(scenario(periods=[usual, replace(last, temperature_offset_c=2)]))[1][0]


def test_nothing_is_said_where_nothing_is_carried_on():
    assert not rc.fao_scenarios(scenario(100), 1860)[0].notices
    assert "of the equilibrium is carried on" in extended(scenario(0), 1900).notices[0].text
