"""A workspace's folders, and the results stored in them."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import rothc_core as rc
from rothc_core.formats.original import graph_file as original_graph
from rothc_core.workspace import stored_run
from rothc_core.workspace.folders import Workspace
from support import (
    REFERENCE,
)


def test_an_old_folder_opens_and_its_results_are_left_alone(tmp_path):
    old = Workspace(
        Path(shutil.copytree(REFERENCE / "original", tmp_path / "model26", copy_function=shutil.copyfile))
    )
    for folder in (old.root, *old.root.iterdir()):
        folder.chmod(0o755)
    stored_run.store(old, rc.run(rc.read_scenario(old.files("scenario")[0])))
    theirs, ours = map(stored_run.load, old.files("graph"))
    assert list(theirs.table.iloc[0][:9]) == [12, 1940, 0, 3.6651, 0.3798, 16.351, 22.496, 1.5545, -103.59]
    assert (len(theirs.table), list(ours.rows()["year"])) == (109, [1939, 1940])
    with pytest.raises(rc.InputError, match="not the report"):
        original_graph.read_263(old.root / "output/Eql .263")


def test_a_result_goes_stale_when_a_number_changes(samples):
    path = stored_run.store(
        Workspace(samples), rc.run(rc.read_scenario(samples / "scenario/hoosfield_unmanured.toml"))
    )
    site = rc.read_weather(samples / "weather/rothamsted.dat")
    rc.write_weather(replace(site, description="Renamed"), site.path)
    assert not stored_run.load(path).check().stale
    rc.write_weather(replace(site, soil=rc.Soil(24, 23)), site.path)
    assert stored_run.load(path).check().stale


def test_a_workspace_lists_files_as_people_count(tmp_path):
    names = ["plot.toml", "Plot 2.toml", "plot 10.toml"]
    (tmp_path / "scenario").mkdir()
    for name in reversed(names):
        (tmp_path / "scenario" / name).touch()
    assert [path.name for path in Workspace(tmp_path).files("scenario")] == names


def test_a_workbook_with_macros_is_listed_and_never_replaced_by_text(tmp_path):
    (book := tmp_path / "measured/lab.xlsm").parent.mkdir()
    book.write_bytes(b"a workbook")
    assert Workspace(tmp_path).files("measured") == [book]
    with pytest.raises(rc.InputError, match=r"cannot be a \.xlsm file"):
        rc.write_measurements(rc.Measurements(), book)
    assert book.read_bytes() == b"a workbook"
