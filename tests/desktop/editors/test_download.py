"""Weather for a place, from a stand-in for the services: what arrives, what is kept, and each failure."""

import json
import os
import re
import subprocess
import sys

import pandas as pd
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QCheckBox

import rothc_core as rc
from driver import click, control, fill, menu, on_show, press, tab, words
from rothc_desktop.widgets import network
from rothc_desktop.widgets.task import Waiting
from support import REFERENCE, ROOT, TEMPERATURE, needs_reference
from weather_server import made_up, serving

HERE = {"Coordinates": "51.81, -0.36", "From year": 2019, "To year": 2020}
SOIL = {"Clay": 23, "Sampling depth": 23}
DAYS = [31, 28.5, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def download(user, **changes):
    user.will((HERE | changes, "Download"))
    menu(user.main, "Download weather")
    return user.window("Importer")


def imported(user, importer, **choices):
    fill(importer, SOIL | choices)
    press(importer, "Import")
    return rc.read_weather(user.main.browser.path)


def refusal(user, **changes):
    """What the dialog says. It stays open, with what was typed, and nothing is kept."""
    said = []

    def attempt(dialog):
        fill(dialog, HERE | changes)
        press(dialog, "Download")
        said.append(dialog.banner.text())
        assert control(dialog, "Coordinates").text() == (HERE | changes)["Coordinates"]
        press(dialog, "Cancel")

    user.will(attempt)
    menu(user.main, "Download weather")
    assert not user.main.session.windows and not list(user.home.glob("data/downloads/*"))
    return said[0]


@pytest.mark.parametrize(
    ("service", "credit"), [("NASA POWER", "NASA Langley"), ("Open-Meteo", "Copernicus")]
)
def test_from_coordinates_to_a_weather_file(user, main, server, service, credit):
    importer = download(user, Provider=service)
    assert all(part in importer.origin.text() for part in (credit, "51.81° north, 0.36° west", "128 m"))
    weather = imported(user, importer)
    assert weather.path.name == f"{service} 51.81N 0.36W.dat"
    assert weather.description.startswith(f"{service} at 51.81N 0.36W") and "2019-2020" in weather.description
    assert weather.temperature_c == pytest.approx(TEMPERATURE)
    assert weather.rain_mm == pytest.approx([2 * days for days in DAYS])
    assert (weather.latitude_deg, weather.evaporation_kind) == (51.81, "pet")
    assert weather.evaporation_estimated == (service == "NASA POWER")
    assert service == "NASA POWER" or weather.evaporation_mm[6] == pytest.approx(31 * 3.2)


@needs_reference
def test_a_real_reply_from_nasa_power(user, main, server):
    real = next((REFERENCE / "weather").glob("POWER_Point_Daily*"))
    server.answer = lambda request: request.stream(real.read_bytes())
    importer = download(user, **{"Coordinates": "33.9 10.1", "From year": 2020, "To year": 2024})
    assert "55 m above" in importer.origin.text()
    weather, days = imported(user, importer, Make="A year-by-year"), pd.read_csv(real, skiprows=15)
    assert (weather.first_year, weather.years, weather.latitude_deg) == (2020, 5, 33.9)
    assert sum(weather.rain_mm) == pytest.approx(days["PRECTOTCORR"].sum())
    assert weather.temperature_c[0] == pytest.approx(days["T2M"][:31].mean())


@needs_reference
def test_a_real_reply_from_open_meteo(user, main, server):
    """It runs from October to October, so its autumn of 2023 is dated 2024 to make a whole year."""
    real = next((REFERENCE / "weather").glob("open-meteo*"))
    lines = real.read_text(encoding="utf-8").splitlines()
    year = lines[:4] + sorted(line.replace("2023-", "2024-") for line in lines[5:] if line)
    asked = {"Provider": "Open-Meteo", "Coordinates": "52.55 13.41", "From year": 2024, "To year": 2024}
    server.answer = lambda request: request.stream(real.read_bytes())
    assert "294 of the 366 days" in refusal(user, **asked)
    server.answer = lambda request: request.stream("\n".join([*year, ""]).encode())
    importer = download(user, **asked)
    assert "38 m above" in importer.origin.text()
    weather, days = imported(user, importer), pd.read_csv(real, skiprows=3)[1:]
    assert sum(weather.rain_mm) == pytest.approx(25.4 * days["precipitation_sum (inch)"].sum())
    assert sum(weather.evaporation_mm) == pytest.approx(
        25.4 * days["et0_fao_evapotranspiration (inch)"].sum()
    )


def test_it_connects_only_when_asked_and_keeps_a_copy(user, main, server):
    def look(dialog):
        fill(dialog, HERE)
        assert "That is 51.81° north, 0.36° west" in words(dialog) and not on_show(dialog, QCheckBox)
        press(dialog, "Cancel")

    def again(dialog):
        click(*on_show(dialog, QCheckBox))
        press(dialog, "Download")

    user.will(look)
    menu(main, "Download weather")
    assert not server.asked
    download(user).close()
    fewer = imported(user, download(user, **{"From year": 2020}), Make="A year-by-year")
    assert (len(server.asked), fewer.first_year, fewer.years) == (1, 2020, 1)
    user.will(lambda dialog: (fill(dialog, HERE), again(dialog)))
    menu(main, "Download weather")
    assert len(server.asked) == 2
    (kept,) = user.home.glob("data/downloads/*")
    kept.write_bytes(kept.read_bytes()[:5000])
    download(user)
    assert len(server.asked) == 3


def test_all_the_years_asked_for_are_in_the_means(user, main, server):
    assert "means of 1981-2020" in imported(user, download(user, **{"From year": 1981})).description


def test_a_place_at_sea_is_doubted(user, main, server):
    server.answer = lambda request: request.stream(made_up(request.query, elevation=0.0))
    importer = download(user, Coordinates="-0.36, 51.81")
    assert importer.origin.tone == "warning" and "swapped" in importer.origin.text()


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"Coordinates": "Harpenden"}, "not a pair of coordinates"),
        ({"From year": 1960}, "NASA POWER has the whole years 1981 to"),
        ({"To year": 2999}, "and not 2999"),
        ({"From year": 2021}, "Swap them"),
    ],
)
def test_a_request_that_cannot_work_is_not_sent(user, main, server, changes, said):
    assert said in refusal(user, **changes)
    assert not server.asked


def as_json(**fields):
    return json.dumps(fields).encode()


FAILURES = {
    "a rate limit": (
        lambda request: request.reply(as_json(error=True, reason="Daily API request limit exceeded."), 429),
        "too many requests.*Daily API request limit",
    ),
    "a bare rate limit": (lambda request: request.reply(b"", 429), "too many requests"),
    "a refusal": (
        lambda request: request.reply(as_json(header="Failed", messages=["Bad parameter."]), 422),
        "refused the request.*Bad parameter",
    ),
    "a refused field": (
        lambda request: request.reply(as_json(detail=[{"msg": "Field required"}]), 422),
        "refused the request.*Field required",
    ),
    "an error page": (
        lambda request: request.reply(b"<html>Bad Gateway</html>", 502),
        "out of order .error 502",
    ),
    "a blocked page": (lambda request: request.reply(b"<html>No</html>", 403), "web page .error 403"),
    "a page to sign in": (lambda request: request.reply(b" <!DOCTYPE html>"), "sign in"),
    "an empty reply": (lambda request: request.reply(b""), "0 of the 731 days"),
    "fewer bytes than promised": (
        lambda request: request.reply(made_up(request.query)[:9000], length=20_000),
        "broke before the reply was complete",
    ),
    "a stream that breaks": (
        lambda request: request.stream(made_up(request.query)[:9000], finish=False),
        "broke before|incomplete",
    ),
    "a last line cut short": (lambda request: request.stream(made_up(request.query)[:-3]), "730 of the 731"),
    "a day twice": (
        lambda request: request.stream(made_up(request.query).replace(b"2019,32,", b"2019,31,")),
        "730 of the 731",
    ),
    "too much": (lambda request: request.reply(b"0" * 21_000_000, length=30_000_000), "over 20 MB"),
}


@pytest.mark.parametrize("failure", FAILURES)
def test_each_failure_is_explained(user, main, server, failure):
    server.answer, said = FAILURES[failure]
    assert re.search(said, refusal(user))


def test_a_time_out(user, main, server, monkeypatch):
    monkeypatch.setattr(network, "PATIENCE_S", 1.5)
    server.answer = lambda request: request.stay_silent()
    assert "silent for 1.5 seconds" in refusal(user)


def test_no_network(user, main, monkeypatch):
    monkeypatch.setattr(network, "PATIENCE_S", 3)  # some systems never refuse the connection
    with serving() as gone:
        monkeypatch.setenv("ROTHC_WEATHER_SERVER", gone.address)
    said = refusal(user)
    assert "cannot be reached" in said and f"{gone.address}/api/temporal/daily/point?" in said


def test_progress_and_cancel(user, main, server):
    def half(request):
        request.stream(made_up(request.query)[:12_000], finish=False)
        request.stay_silent()

    def cancel_midway():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, Waiting) and "12 kB" in dialog.label.text():
            shown.append(dialog.bar.value())
            dialog.button.click()

    server.answer, shown, timer = half, [], QTimer(interval=20)
    timer.timeout.connect(cancel_midway)
    timer.start()
    assert refusal(user) == ""
    timer.stop()
    assert 40 < shown[0] < 60


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the proxy is a setting of the whole system")
def test_it_follows_the_system_s_proxy(server):
    program = (
        "from PySide6.QtWidgets import QApplication; from rothc_desktop.widgets.network import fetch; "
        "a = QApplication([]); print(fetch(None, 'It', 'http://weather.invalid/daily', 1))"
    )
    server.answer = lambda request: request.reply(b"by proxy")
    plain = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    done = subprocess.run(
        [sys.executable, "-c", program],
        cwd=ROOT,
        env=plain | {"http_proxy": server.address},
        capture_output=True,
        timeout=60,
    )
    assert (done.stdout.strip(), server.asked) == (b"(200, b'by proxy')", ["http://weather.invalid/daily"])


def test_the_quick_start_takes_it_and_the_methods_credit_it(user, main, server, rothc):
    menu(main, "Quick start")
    fill(quick := user.window("QuickStart"), {"Name of the field": "Top", "Clay": 31, "Sampling depth": 25})
    user.will((HERE, "Download"))
    fill(quick, {"Weather": "Download weather"})
    press(user.window("Importer"), "Import")
    fill(quick, {"Measured carbon": 50, "Present management": "barley_unmanured", "Add manure": 2})
    press(quick, "Show the graph")
    scenario = next(path for path in main.session.workspace.files("scenario") if "Top" in path.name)
    assert rc.read_scenario(scenario).start.weather.soil == rc.Soil(31, 25)
    assert "Weather data came from the Prediction Of Worldwide Energy" in rothc("methods", scenario)[1]


def test_an_experiment_gets_a_series_for_its_years(user, main, server):
    def ask(dialog):
        assert [control(dialog, name).text() for name in ("From year", "To year")] == ["1940", "2022"]
        fill(dialog, {"Coordinates": "51.81, -0.36", "Provider": "Open-Meteo"})
        press(dialog, "Download")

    window = user.open("experiment/broadbalk.toml")
    tab(window, "Sheets")
    user.will(ask)
    fill(window, {"Weather": "Download weather"})
    assert control(user.window("Importer"), "Sampling depth").text() == "23"
    imported(user, user.window("Importer"))
    weather = rc.read_weather(window.state["weather"]["file"])
    assert (weather.first_year, weather.years) == (1940, 83)


def test_the_same_place_again_leaves_the_first_file_alone(user, main, server):
    first = imported(user, download(user))
    second = imported(user, download(user), Clay=40, Make="A year-by-year")
    assert (first.path.stem, second.path.stem) == ("NASA POWER 51.81N 0.36W", "NASA POWER 51.81N 0.36W (2)")
    fill(importer := download(user), SOIL | {"Name": "rothamsted"})
    user.will("Cancel")
    press(importer, "Import")
    assert "what uses it: highfield_bare_fallow, hoosfield" in user.seen[-1]


def test_an_empty_weather_table_offers_a_download(user, main, server):
    press(main, "1  Weather")
    user.will((HERE, "Download"))
    press(user.window("WeatherEditor"), "Download for a place")
    assert [type(each).__name__ for each in main.session.windows] == ["Importer"]


def test_its_dialog_outlives_a_window_that_has_just_closed(user, main, server, monkeypatch):
    """Windows can go on calling that one the active window for a moment."""
    closed = user.open("weather/rothamsted.dat")
    closed.hide()
    monkeypatch.setattr(QApplication, "activeWindow", lambda: closed)
    parents = []
    user.will(lambda dialog: (parents.append(dialog.parentWidget()), press(dialog, "Cancel")))
    menu(main, "Download weather")
    assert parents == [main]
