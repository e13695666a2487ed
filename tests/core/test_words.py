"""One word for one thing: on screen, on the command line and in the manual."""

import ast
import re

import pytest

from support import ROOT

#: Words that would be a second name, and the one that is used.
SECOND_NAMES = {
    "plant residues": "plant input",
    "measured points": "measurements",
    "field records": "field history",
    "lab sheet": "soil samples",
    "sample workspace": "example workspace",
    "site list": "table of sites",
    r" trial\b": "experiment",
    r" stale\b": "out of date",
}


def shown_texts(path):
    """A module's strings, apart from its docstrings."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    notes = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    texts = (node for node in ast.walk(tree) if isinstance(node, ast.Constant) and node not in notes)
    return "\n".join(node.value.replace("&", "") for node in texts if isinstance(node.value, str))


def test_nothing_has_a_second_name():
    texts = {
        path: shown_texts(path) for top in ("core", "rothc_desktop") for path in (ROOT / top).rglob("*.py")
    }
    pages = [
        ROOT / "README.md",
        *(page for page in (ROOT / "docs").glob("*.md") if page.name != "original.md"),
    ]
    texts |= {page: page.read_text(encoding="utf-8") for page in pages}
    found = [
        f"{path.name}: say {word}"
        for path, text in texts.items()
        for second, word in SECOND_NAMES.items()
        if re.search(second, text, re.IGNORECASE)
    ]
    assert found == []


@pytest.mark.parametrize(
    ("first", "listed", "rest"),
    [
        ("evaluate", "statistics", "scenario/hoosfield_unmanured.toml measured/hoosfield_unmanured.csv"),
        ("fit", "calibrate", "scenario/hoosfield_unmanured.toml measured/hoosfield_unmanured.csv"),
        ("batch", "many-sites", "scenario/hoosfield_unmanured.toml sites/example_fields.csv"),
        ("plot", "figure", "scenario/hoosfield_unmanured.toml --csv -"),
        ("experiment --project 2", "experiment --projection 2", "experiment/broadbalk.toml --csv -"),
    ],
)
def test_a_command_works_under_both_its_names(rothc, samples, monkeypatch, first, listed, rest):
    monkeypatch.chdir(samples)
    status, out, _ = rothc(*f"{listed} {rest}".split())
    assert (status, bool(out)) == (0, True)
    assert rothc(*f"{first} {rest}".split())[:2] == (0, out)
