"""Editors and type checkers see the public names as they are, though those load lazily."""

import ast
import inspect
import os
import subprocess
import sys
import typing

import rothc_core as rc
from support import ROOT


def python(*words, folder):
    return subprocess.run(
        [sys.executable, *words],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT / "core")},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    ).stdout


def test_the_stub_has_the_same_names_from_the_same_homes():
    *imports, listed = ast.parse((ROOT / "core/rothc_core/__init__.pyi").read_text(encoding="utf-8")).body
    homes = {name.name: each.module for each in imports for name in each.names}
    assert sorted(homes) == sorted(ast.literal_eval(listed.value)) == sorted(rc.__all__)
    assert all(
        getattr(rc, name) is getattr(sys.modules[f"rothc_core.{home}"], name) for name, home in homes.items()
    )


def test_what_public_functions_return_is_public():
    def ours(hint):
        if isinstance(hint, type) and hint.__module__.startswith("rothc_core"):
            yield hint.__name__
        for part in typing.get_args(hint):
            yield from ours(part)

    functions = filter(inspect.isfunction, (getattr(rc, name) for name in rc.__all__))
    returned = {name for each in functions for name in ours(typing.get_type_hints(each)["return"])}
    assert {"Result", "Fit", "Notice"} <= returned <= set(rc.__all__)


def test_importing_the_package_loads_nothing_heavy(tmp_path):
    program = (
        "import sys, rothc_core; print('numpy' in sys.modules, rothc_core.run.__name__, 'numpy' in "
        "sys.modules)"
    )
    assert python("-c", program, folder=tmp_path).split() == ["False", "run", "True"]


def test_mypy_finds_mistakes_in_a_users_script(tmp_path):
    lines = {
        "import rothc_core as rc": None,
        "result: rc.Result = rc.run(rc.read_scenario('a.toml'))": None,
        "rate: float = result.change_t_ha_yr": None,
        "rc.run(3)": "arg-type",
        "rc.Soil(clay=20)": "call-arg",
        "rc.rnu": "attr-defined",
        "rc.fit(result.scenario, rc.read_measurements('m.csv')).estimate": "attr-defined",
        "name: str = rc.run_batch(result.scenario, 'sites.csv').sites": "assignment",
    }
    (tmp_path / "script.py").write_text("\n".join(lines))
    said = python("-m", "mypy", "--config-file=", "script.py", folder=tmp_path).splitlines()
    found = {int(line.split(":")[1]): line.rpartition("[")[2][:-1] for line in said if ": error:" in line}
    assert found == {number: code for number, code in enumerate(lines.values(), 1) if code}
