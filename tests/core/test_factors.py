"""What multiplies the user's plant input, how a fit weights its points, and what a projection carries on."""

from dataclasses import replace

import numpy as np
import pytest

import rothc_core as rc
from rothc_core.analysis.carrying_on import extended
from rothc_core.formats.report import report_text
from support import BARLEY, FALLOW, december, management, scenario, weather

YEARS = (1860, 1875, 1890, 1900)


def totals(result):
    return np.array([december(result, year)["total_t_ha"] for year in YEARS])


def with_input(factor):
    """The guide's barley, with its plant input multiplied by hand."""
    return rc.run(scenario(50, later=management([factor * plant for plant in BARLEY])))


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
