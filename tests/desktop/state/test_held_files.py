"""A file that another program holds is read as soon as it is let go."""

import builtins
import errno
import io
import sys
from contextlib import contextmanager

import pytest
from PySide6.QtCore import Qt

from driver import menu, pause, press, words


@contextmanager
def held(path):
    """On Windows, a real exclusive handle. Elsewhere, opening the file fails as it does there."""
    if sys.platform == "win32":
        import _winapi

        handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
        try:
            yield
        finally:
            _winapi.CloseHandle(handle)
        return
    real = io.open

    def refuse(file, *arguments, **settings):
        if str(file) == str(path):
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(file, *arguments, **settings)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(io, "open", refuse)
        patch.setattr(builtins, "open", refuse)
        yield


@pytest.mark.parametrize(
    ("selected", "file", "fact"),
    [
        ("weather/rothamsted.dat", "weather/rothamsted.dat", "Rain 704 mm"),
        ("landman/barley_unmanured.dat", "landman/barley_unmanured.dat", "plant input 1.6 "),
        ("measured/hoosfield_unmanured.csv", "measured/hoosfield_unmanured.csv", "8 measurements"),
        ("scenario/hoosfield_unmanured.toml", "weather/rothamsted.dat", "1852-2000"),
    ],
)
@pytest.mark.parametrize("selected_again", [True, False])
def test_a_released_file_opens(main, samples, selected, file, fact, selected_again):
    with held(samples / file):
        main.select(samples / selected)
        assert "cannot be read" in main.preview.banner.text()
    if selected_again:
        main.select(None)
        main.select(samples / selected)
    else:
        main.session.look()
    assert fact in words(main)


def test_a_description_comes_back(user, samples):
    with held(samples / "scenario/hoosfield_unmanured.toml"):
        main = user.start(samples)
    main.session.look()
    assert main.browser.findItems("Hoosfield, unmanured", Qt.MatchFlag.MatchRecursive, 1)


@pytest.mark.parametrize(
    "file",
    [
        "graph/hoosfield_unmanured.result.csv",
        "output/hoosfield_unmanured.run.json",
        "weather/rothamsted.dat",
        "measured/hoosfield_unmanured.csv",
    ],
)
def test_a_graph_and_its_tool_recover(user, main, samples, file):
    user.graph("hoosfield_unmanured")
    user.quit()
    with held(samples / file):
        main = user.start(samples)
        main.session.request("graphs")
        graph = user.window("GraphWindow")
        press(graph, "Calibrate")
    main.session.look()
    (series,) = graph.canvas.graph.series
    assert (series.run, len(series.points.value)) == ("Hoosfield, unmanured", 8)
    assert (graph.tools.tool.banner.text(), graph.tools.tool.periods.count()) == ("", 1)


def test_a_held_file_is_not_sent_to_import(user, main, samples):
    with held(samples / "weather/rothamsted.dat"):
        user.will("OK")
        main.session.request("open", samples / "weather/rothamsted.dat")
    assert "Close it in other programs" in user.seen[-1]
    assert not main.session.windows


def test_a_figure_gets_its_points_when_they_are_let_go(user, main, samples):
    graph = user.graph("hoosfield_unmanured")
    with held(samples / "measured/hoosfield_unmanured.csv"):
        menu(graph, "Figure for print")
        pause(figure := user.window("FigureWindow"))
        assert "measurements are not shown" in figure.notices.text()
    main.session.look()
    pause(figure)
    assert [mark.shape for mark in figure.view.outcome.plan.panels[0].marks] == ["line", "points"]
