"""Notices: merged, ordered, and compatible with those of earlier releases."""

import ast

import rothc_core as rc
from rothc_core.inputs.notices import Kind, of_runs, unique
from support import ROOT


def about(*names):
    return [Kind.READING.warning(f"{name} is odd.", "odd", name) for name in names]


def test_like_notices_are_one_with_a_count_however_often_they_are_merged():
    once = unique(about("a", "b", "a", "c"))
    assert [notice.text for notice in once] == ["a is odd. Likewise for 2 more (3 in all): b, c."]
    assert unique(once) == unique([*once, *about("b")]) == once
    assert unique([*once, *about("d", "e")])[0].text.endswith("4 more (5 in all): b, c, d and 1 more.")


def test_warnings_come_first_and_then_the_weightier_kind():
    given = [Kind.READING.note("1"), Kind.ASSUMPTION.note("2"), *about("3"), Kind.UNLIKELY.warning("4")]
    assert [notice.text[0] for notice in unique(given)] == ["4", "3", "2", "1"]


def test_a_notice_is_still_its_text_and_whether_it_warns():
    assert Kind.MISSING.warning("Gap.", "gaps", "w.dat") == rc.Notice("Gap.", True)
    assert repr(Kind.MISSING.note("Gap.")) == "Notice(text='Gap.', warning=False)"


def test_runs_are_named_only_where_they_differ():
    shared, own = Kind.MODEL.note("Shared."), Kind.ASSUMPTION.note("Own.")
    found = of_runs({"A": [shared, own], "B": [shared], "C": [shared, own]})
    assert [notice.text for notice in found] == ["A, C: Own.", "Shared."]


def test_the_program_gives_every_notice_a_kind():
    sources = [path for package in ("core", "rothc_desktop") for path in (ROOT / package).rglob("*.py")]
    calls = [
        (path.name, call.lineno)
        for path in sources
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") == "Notice"
        and not any(word.arg in ("kind", None) for word in call.keywords)
    ]
    assert calls == []
