"""The monthly rate factor and flooding."""

from dataclasses import replace

import pytest

import rothc_core as rc
from rothc_core.analysis.rate_presets import paddy_factors
from rothc_core.workspace.stored_run import fingerprint
from support import management, printed, scenario

MAY_TO_SEPTEMBER = [4 <= month <= 8 for month in range(12)]


@pytest.mark.parametrize(
    ("columns", "total"),
    [
        ({"rate_factor": [1] * 12}, "33.8632"),
        ({"rate_factor": [0.95] * 12}, "34.3035"),
        ({"rate_factor": [0.4] * 12}, "41.4607"),
        ({"rate_factor": paddy_factors(MAY_TO_SEPTEMBER)}, "41.2491"),
        ({"rate_factor": paddy_factors(MAY_TO_SEPTEMBER), "flooded": MAY_TO_SEPTEMBER}, "39.0316"),
    ],
)
def test_twenty_years_from_the_equilibrium(columns, total):
    result = rc.run(scenario(20, later=management(**columns)))
    assert result.monthly["total_t_ha"].iloc[-1] == printed(total)
    assert any(each.topic == "rate_factor" for each in result.notices) == (total != "33.8632")


@pytest.mark.parametrize("model", ["ctool", "century"])
def test_other_models_say_that_they_leave_it_out(model):
    plain, slowed = (
        rc.run(scenario(5, later=management(rate_factor=[factor] * 12)).with_model(model))
        for factor in (1, 0.4)
    )
    assert slowed.monthly.equals(plain.monthly)
    assert any(each.warning and each.topic == "rate_factor" for each in slowed.notices)


def test_it_is_saved_and_makes_a_result_out_of_date(tmp_path):
    paddy = management(rate_factor=paddy_factors(MAY_TO_SEPTEMBER), flooded=MAY_TO_SEPTEMBER)
    rc.write_management(paddy, tmp_path / "paddy.dat")
    assert rc.read_management(tmp_path / "paddy.dat") == paddy
    kinds = (paddy, replace(paddy, flooded=None), replace(paddy, rate_factor=None), management())
    assert len({fingerprint(scenario(later=each)) for each in kinds}) == 4


def test_a_blank_cell_leaves_the_rate_alone(tmp_path):
    rows = [f"{month},0.2,1,{'0.5' if month == 6 else ''}" for month in range(1, 13)]
    (tmp_path / "land.csv").write_text("\n".join(["month,plant_t_ha,covered,rate_factor", *rows]))
    assert rc.read_management(tmp_path / "land.csv").rate_factor == (1,) * 5 + (0.5,) + (1,) * 6


def test_rothamsteds_file_says_that_it_cannot_hold_it(tmp_path):
    notices = rc.write_rothamsted_input(
        scenario(later=management(rate_factor=[0.4] * 12)), tmp_path / "in.dat"
    )
    assert notices[0].warning
    assert "no rate factor" in notices[0].text
