"""Programs written for version 1.0.0 keep working. The fixtures list what that release offered."""

import inspect
from operator import attrgetter

import pytest

import rothc_core as rc
from support import ROOT


def offered(name):
    return [line.split() for line in (ROOT / "tests/fixtures/release_1" / name).read_text().splitlines()]


def test_its_functions_and_classes_take_the_same_arguments():
    for name, *arguments in offered("python.txt"):
        found = attrgetter(name)(rc)
        if arguments:
            in_order, named = arguments[: arguments.index("*")], arguments[arguments.index("*") + 1 :]
            signature = inspect.signature(found)
            assert list(signature.parameters)[: len(in_order)] == in_order, name
            signature.bind(*in_order, **dict.fromkeys(named))


def test_its_commands_have_the_same_flags(rothc, capfd):
    for command, *flags in offered("commands.txt"):
        with pytest.raises(SystemExit, match="0"):
            rothc(command, "--help")
        assert set(flags) <= set(capfd.readouterr().out.replace(",", " ").split()), command
