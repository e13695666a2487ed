"""Where results go: pipes, odd names, and files that another program holds."""

import errno
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import rothc_core as rc
from support import scenario

UNMANURED = "scenario/hoosfield_unmanured.toml"
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")


@pytest.fixture(autouse=True)
def in_the_samples(samples, monkeypatch):
    monkeypatch.chdir(samples)


@pytest.mark.parametrize(("last", "mark"), [("Prés", b"\xef\xbb\xbf"), ("Plain", b"")])
def test_excel_gets_its_mark_wherever_the_first_accent_is(last, mark):
    Path("s.csv").write_text("site\n" + "".join(f"s{n}\n" for n in range(4000)) + last, encoding="utf-8")
    rc.run_batch(scenario(1), "s.csv", "out.csv")
    assert Path("out.csv").read_bytes().startswith(mark + b"site,")
    assert list(pd.read_csv("out.csv")["site"][3999:]) == ["s3999", last]


def test_finished_results_are_kept_when_their_file_is_taken_meanwhile(monkeypatch):
    Path("out.csv").write_text("old")
    replace = Path.replace

    def held(self, target):
        if Path(target).name == "out.csv":
            raise PermissionError(errno.EACCES, "held")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", held)
    with pytest.raises(rc.InputError, match=r"kept as out 2\.csv"):
        rc.run_batch(scenario(1), "sites/example_fields.csv", "out.csv")
    assert (Path("out.csv").read_text(), len(pd.read_csv("out 2.csv"))) == ("old", 6)


@on_windows
def test_an_output_that_excel_holds_is_found_before_the_work():
    import _winapi

    Path("out.csv").write_text("old")
    handle, steps = _winapi.CreateFile("out.csv", _winapi.GENERIC_READ, 1, 0, _winapi.OPEN_EXISTING, 0, 0), []
    with pytest.raises(rc.InputError, match="open in another program"):
        rc.run_batch(scenario(1), "sites/example_fields.csv", "out.csv", progress=steps.append)
    _winapi.CloseHandle(handle)
    assert not steps


def test_no_output_is_written_if_another_cannot_be(rothc):
    assert (
        rothc("batch", UNMANURED, "sites/example_fields.csv", "--csv", "a.csv", "--failures", "weather")[0]
        == 2
    )
    assert not Path("a.csv").exists()


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("d.xlsx.", "ends a name"),
        *(pytest.param(name, "device", marks=on_windows) for name in ("NUL", "CON")),
    ],
)
def test_names_that_windows_would_change_are_refused(rothc, name, cause):
    status, _, said = rothc("run", UNMANURED, "--csv", name)
    assert (status, cause in said, Path("d.xlsx").exists()) == (2, True, False)


def test_wildcards(rothc):
    assert rothc("plot", str(Path("scenario", "hoosfield_*.toml")), "--out", "f.svg")[0] == 0
    assert Path("f.svg").read_text(encoding="utf-8").count(">Hoosfield, ") == 3
    assert "No file matches" in rothc("plot", "scenario/x*.toml", "--out", "f.svg")[2]
    assert "without * or ?" in rothc("run", "scenario/*.toml")[2]


def test_a_reader_that_has_gone_is_no_error():
    command = [sys.executable, "-m", "rothc_core", "run", UNMANURED, "--monthly"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, **pipes) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
