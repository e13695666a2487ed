"""A project gives the same numbers and figures elsewhere, and opening one does no harm."""

import hashlib
import json
import shutil
import zipfile
from pathlib import Path

import pytest

import rothc_core as rc
from rothc_core.formats import project as project_file
from rothc_core.workspace import stored_run
from support import ROOT

UNMANURED, MANURED = "scenario/hoosfield_unmanured.toml", "scenario/hoosfield_fym_annual.toml"


@pytest.fixture(autouse=True)
def inside(samples, monkeypatch):
    monkeypatch.chdir(samples)


@pytest.fixture
def ok(rothc):
    def call(*words):
        status, out, err = rothc(*words)
        assert status == 0, err
        return out, err

    return call


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def replace_in(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), encoding="utf-8")


def test_a_scenario_with_scattered_files_and_its_figure(ok, samples, tmp_path, monkeypatch):
    (far := tmp_path / "far away").mkdir()
    shutil.copy("weather/rothamsted.dat", far / "Rothamsted.DAT")  # named like the workspace's own
    replace_in(far / "Rothamsted.DAT", "23.4", "30")
    replace_in(UNMANURED, "../weather/rothamsted.dat", (far / "Rothamsted.DAT").as_posix())
    results = [
        stored_run.store(rc.Workspace(samples), rc.run(rc.read_scenario(name)))
        for name in (UNMANURED, MANURED)
    ]
    ok("plot", *results, "--kind", "differences", "--carbon-unit", "kg_m2", "--save", "figure/Fig 1.toml")
    ok("plot", "scenario/highfield_bare_fallow.toml", "--save", "figure/other.toml")
    figure, data, numbers = (
        ok(*words)[0]
        for words in (
            ("plot", "figure/Fig 1.toml", "--out", "-"),
            ("plot", "figure/Fig 1.toml", "--csv", "-"),
            ("run", UNMANURED, "--csv", "-"),
        )
    )
    ok("send", UNMANURED, "--out", sent := tmp_path / "p.rothc")
    monkeypatch.chdir(tmp_path)
    for gone in (samples, far):
        shutil.rmtree(gone)
    out, err = ok("open", sent, there := tmp_path / "Ihr Büro")
    assert (Path(out.strip()), err) == (there / UNMANURED, "")
    assert [path.name for path in (there / "figure").iterdir()] == ["Fig 1.toml"]
    assert not any(
        tmp_path.name.encode() in content or b"far away" in content for content in tree(there).values()
    )
    assert ok("run", there / UNMANURED, "--csv", "-")[0] == numbers
    assert ok("plot", there / "figure/Fig 1.toml", "--csv", "-")[0] == data
    assert ok("plot", there / "figure/Fig 1.toml", "--out", "-")[0] == figure
    assert not any(stored_run.load(path).check().stale for path in rc.Workspace(there).files("graph"))


def test_a_calibrated_experiment_with_its_own_library(ok, samples, tmp_path):
    (library := tmp_path / "my library").mkdir()
    (library / "amendments.csv").write_text(
        "amendment,dry_matter_percent,carbon_percent\nCattle manure,30,40\n"
    )
    usual = ok("experiment", "experiment/broadbalk.toml", "--fit", "plant_factor", "--json")[0]
    own = ok(
        "experiment",
        "experiment/broadbalk.toml",
        "--library",
        library,
        "--fit",
        "plant_factor",
        "--save",
        "experiment/e.toml",
        "--json",
    )[0]
    assert own != usual
    ok(
        "plot",
        "experiment/e.toml",
        "--kind",
        "one_to_one",
        "--save",
        "figure/fit.toml",
        "--out",
        "fit.png",
        "--dpi",
        100,
    )
    ok("send", "experiment/e.toml", "--out", "e.rothc")
    shutil.rmtree(library)
    there = tmp_path / "there"
    assert ok("open", "e.rothc", there)[1] == ""
    assert ok("experiment", there / "experiment/e.toml", "--json")[0] == own
    ok("plot", there / "figure/fit.toml", "--out", "again.png")
    assert Path("again.png").read_bytes() == Path("fit.png").read_bytes()


def test_all_that_a_release_saved_can_be_sent(ok, tmp_path):
    ok("convert", UNMANURED, "scenario/hoosfield_unmanured.dat")
    folders = [ROOT / "tests/fixtures" / name / "scenario" for name in ("format_1", "study_1")]
    paths = [
        Path("scenario/hoosfield_unmanured.dat"),
        *(path for folder in folders for path in sorted(folder.iterdir())),
    ]
    paths += sorted(ROOT.glob("tests/fixtures/*/experiment/*.toml"))
    assert len(paths) > 3
    for number, path in enumerate(paths):
        ok("send", path, "--out", "p.rothc")
        there = ok("open", "p.rothc", tmp_path / str(number))[0].strip()
        assert ok("plot", there, "--csv", "-")[0] == ok("plot", path, "--csv", "-")[0]


def test_nothing_is_replaced_without_consent(ok, rothc, samples):
    ok("send", UNMANURED, "--out", "p.rothc")
    replace_in("weather/rothamsted.dat", "23.4", "40")
    before = tree(samples)
    status, _, err = rothc("open", "p.rothc", ".")
    assert (status, "weather/rothamsted.dat" in err, tree(samples)) == (2, True, before)
    ok("open", "p.rothc", ".", "--replace")
    assert rc.read_weather("weather/rothamsted.dat").soil.clay_percent == 23.4
    ok("open", "p.rothc", ".")  # the same files again replace nothing


def test_other_numbers_on_arrival_are_a_warning(ok, tmp_path):
    ok("send", "experiment/broadbalk.toml", "--out", "p.rothc")
    (library := tmp_path / "there/library").mkdir(parents=True)
    (library / "amendments.csv").write_text(
        "amendment,dry_matter_percent,carbon_percent\nCattle manure,30,40\n"
    )
    assert "broadbalk.toml gives other numbers here" in ok("open", "p.rothc", library.parent)[1]


def remade(files=(), honest=True, **manifest):
    """A sound project with other files. If `honest`, its list of contents is true."""
    with zipfile.ZipFile("p.rothc") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    about = json.loads(members.pop("project.json")) | manifest
    members = {name: content for name, content in (members | dict(files)).items() if content is not None}
    if honest:
        about["sha256"] = {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    with zipfile.ZipFile("p.rothc", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in {"project.json": json.dumps(about), **members}.items():
            archive.writestr(name, content)


def cut_short():
    Path("p.rothc").write_bytes(Path("p.rothc").read_bytes()[:-200])


def naming(reference):
    return lambda: remade({"scenario/x.toml": f"[start]\nweather = '{reference}'".encode()})


STRAY = [
    "../x.csv",
    "/x.csv",
    "weather/../../x.csv",
    "weather\\..\\..\\x.csv",
    "C:/x.csv",
    "weather/a:b.csv",
    "weather/CON.csv",
    "weather/x.bat",
    "x.csv",
    "weather/ROTHAMSTED.dat",
]
FAULTS = {
    **{name: (lambda name=name: remade({name: b"1"}), "no place in a project") for name in STRAY},
    **{
        name: (naming(name), "outside the project")
        for name in ("../../w.csv", "/w.csv", r"\\office\w.csv", "D:w.csv")
    },
    "cut short": (cut_short, "damaged"),
    "empty": (lambda: Path("p.rothc").write_bytes(b""), "damaged"),
    "altered": (lambda: remade({"weather/rothamsted.dat": b"1"}, honest=False), "damaged"),
    "incomplete": (lambda: remade({"weather/rothamsted.dat": None}, honest=False), "damaged"),
    "no main file": (lambda: remade(main=["../x"]), "damaged"),
    "newer": (lambda: remade(project_format=2), "newer RothC Desktop"),
    "oversized": (lambda: remade({"weather/big.csv": bytes(3_000_000)}), "too large: 3 MB"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_bad_project_is_refused_and_nothing_is_written(ok, rothc, tmp_path, monkeypatch, fault):
    monkeypatch.setattr(project_file, "MOST_MB", 2)
    ok("send", UNMANURED, "--out", "p.rothc")
    spoil, words = FAULTS[fault]
    spoil()
    before = tree(tmp_path)
    status, _, err = rothc("open", "p.rothc", tmp_path / "deep/there")
    assert (status, words in err, "p.rothc" in err) == (2, True, True), err
    assert (tree(tmp_path), (tmp_path / "deep").exists()) == (before, False)


def test_a_link_in_the_folder_is_not_followed_out_of_it(ok, rothc, tmp_path):
    ok("send", UNMANURED, "--out", "p.rothc")
    for name in ("there", "outside"):
        (tmp_path / name).mkdir()
    try:
        (tmp_path / "there/weather").symlink_to(tmp_path / "outside", target_is_directory=True)
    except OSError:
        pytest.skip("links need rights that this account lacks")
    if not (tmp_path / "there/weather").is_symlink():
        pytest.skip("this system makes no links")
    assert "leads out of" in rothc("open", "p.rothc", tmp_path / "there", "--replace")[2]
    assert tree(tmp_path / "outside") == {}


def test_a_figure_that_names_itself_is_refused(rothc):
    Path("loop.toml").write_text('figure_format = 1\n[[source]]\nid = 1\nfile = "loop.toml"\n')
    assert "loop.toml is a figure" in rothc("send", "loop.toml", "--out", "p.rothc")[2]


def test_both_ends_hear_of_a_result_that_is_out_of_date(ok, samples, tmp_path):
    stored_run.store(rc.Workspace(samples), rc.run(rc.read_scenario(UNMANURED)))
    replace_in(UNMANURED, "years = 149", "years = 150")
    assert "out of date" in ok("send", UNMANURED, "--out", "p.rothc")[1]
    assert "out of date" in ok("open", "p.rothc", tmp_path / "there")[1]


def test_a_released_project_and_figure_still_open(ok, tmp_path):
    """The project records the numbers that its release gave, with a figure for each tool."""
    fixtures = ROOT / "tests/fixtures/figure_1"
    out, err = ok("open", fixtures / "everything.rothc", tmp_path / "there")
    assert (len(out.splitlines()), err) == (6, "")
    svg = ok("plot", fixtures / "figure/everything.toml", "--out", "-")[0]
    for part in ("Renamed", "Last panel", "SOC (kg m⁻²)", "Tout &lt;b&gt;é", 'width="538.58', "DejaVu Serif"):
        assert part in svg
    assert "Lines are modelled" not in svg


def test_a_library_for_century_arrives(ok, tmp_path):
    Path("library").mkdir(exist_ok=True)
    Path("library/century.toml").write_bytes(b"century_library_format = 1\n")
    ok("send", "experiment/broadbalk.toml", "--out", "p.rothc")
    assert ok("open", "p.rothc", there := tmp_path / "there")[1] == ""
    assert (there / "library/century.toml").read_bytes() == b"century_library_format = 1\n"
