import io
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.pop("ROTHC_INSTALL_MAPS", None)  # no test installs anything
os.environ["ROTHC_WEATHER_SERVER"] = "none:"  # nor asks a real weather service
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("ROTHC_EXAMPLES", "40")),
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def samples(tmp_path):
    """A fresh copy of the example workspace, in a folder with an awkward name."""
    from rothc_core import write_samples

    return write_samples(tmp_path / "Mes données 土壌").root


@pytest.fixture
def rothc(capfd):
    """Run the command line; gives its status, standard output and standard error."""
    from rothc_core.cli import main

    def call(*words):
        status = main([str(word) for word in words])
        return status, *capfd.readouterr()

    return call


@pytest.fixture
def table(rothc):
    """Run a command that succeeds, and read the table that it prints; `attrs["said"]` has its notices."""
    import pandas as pd

    def call(*words):
        status, out, err = rothc(*words)
        assert status == 0, err
        found = pd.read_csv(io.StringIO(out))
        found.attrs["said"] = err
        return found

    return call


@pytest.fixture
def case(tmp_path, monkeypatch):
    """Go into a fresh copy of one of the folders in `cases`."""
    from support import CASES

    def enter(name):
        monkeypatch.chdir(folder := shutil.copytree(CASES / name, tmp_path / name))
        return folder

    return enter
