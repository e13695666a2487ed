"""What an experiment accepts as its fitted values."""

from dataclasses import replace

import pytest

import trials
from rothc_core.inputs.experiment import Fitted
from rothc_core.inputs.problems import InputError


@pytest.mark.parametrize(("name", "full"), [("ratio", "dpm_rpm_ratio"), ("plant-factor", "plant_factor")])
def test_a_fitted_value_needs_its_full_name(name, full):
    with pytest.raises(InputError, match=full):
        replace(trials.experiment(), fitted=Fitted(values={name: 1.0}, n=1, rmse=1.0))
