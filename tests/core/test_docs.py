"""The manual's examples run, its links lead somewhere, and its reference tables are complete."""

import re
import shlex
import tomllib
from dataclasses import fields

import pytest

import rothc_core as rc
from rothc_core.formats.figure import DESIGN_KEYS
from rothc_core.inputs.figure import AxisSettings, Part
from support import ROOT

DOCS = ROOT / "docs"


def read(name):
    return (DOCS / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", read(name), re.DOTALL)


def test_command_line_examples(rothc, samples, monkeypatch):
    monkeypatch.chdir(samples)
    commands = "".join(blocks("command-line.md", "sh")).splitlines()
    assert len(commands) > 15
    for command in commands:
        status, _, errors = rothc(*shlex.split(command)[1:])
        assert status == 0, f"{command}: {errors}"


@pytest.mark.parametrize("code", blocks("python.md", "python"), ids=["values", "files", "experiment"])
def test_python_examples(code, samples, monkeypatch):
    monkeypatch.chdir(samples)
    assert "assert" in code
    exec(code, {})


def test_scenario_example(samples):
    (samples / "scenario/example.toml").write_text(blocks("formats.md", "toml")[0])
    assert rc.run(rc.read_scenario(samples / "scenario/example.toml")).monthly["total_t_ha"][
        0
    ] == pytest.approx(40)


def test_the_public_names_are_exactly_those_documented():
    table = read("python.md").partition("| For | Names |")[2].partition("\n\n")[0]
    assert set(re.findall(r"`(\w+)`", table)) == set(rc.__all__) - {"__version__"}
    assert all(getattr(rc, name).__doc__ for name in rc.__all__)


@pytest.mark.parametrize(
    "kind",
    [
        rc.Equilibrium,
        rc.Pools,
        rc.SplitTotal,
        rc.Period,
        rc.RothCSettings,
        rc.CToolSettings,
        rc.CenturySettings,
        rc.FullCenturySettings,
    ],
)
def test_every_scenario_key_is_documented(kind):
    assert [field.name for field in fields(kind) if f"`{field.name}`" not in read("formats.md")] == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links(page):
    for target, heading in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w ]", "", title.lower()).replace(" ", "-") for title in titles]
    assert page.name == "README.md" or f"({page.name})" in read("README.md")


def test_the_table_of_fits_is_current():
    from make_docs import with_fits

    assert with_fits(read("validation.md")) == read("validation.md")


def test_every_figure_key_is_documented():
    keys = [*DESIGN_KEYS, *(field.name for kind in (Part, AxisSettings) for field in fields(kind))]
    assert [key for key in keys if f"`{key}`" not in read("formats.md")] == []


def test_every_window_s_help_page_is_there():
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "rothc_desktop").rglob("*.py"))
    for page, heading in re.findall(r'"([\w-]+\.md)#?([\w-]*)"', sources):
        assert re.search(rf"^#+ {heading.replace('-', ' ')}", read(page), re.MULTILINE | re.IGNORECASE), page


def test_the_credits_name_every_library_that_users_get():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    names = [
        re.match(r"[\w-]+", line)[0] for line in project["dependencies"] + extras["maps"] + extras["cluster"]
    ]
    assert [name for name in names if name.lower() not in read("credits.md").lower()] == []


def test_the_version_is_current():
    assert f"\nversion: {rc.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"RothC-Desktop-{rc.__version__}-setup.exe" in (ROOT / "README.md").read_text(encoding="utf-8")
