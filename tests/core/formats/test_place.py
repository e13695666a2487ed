"""Coordinates, as they are typed and pasted, and the addresses that the weather services are asked at."""

import pytest

import rothc_core as rc
from rothc_core.formats.weather.download import Download
from rothc_core.formats.weather.place import Place, read_place
from rothc_core.formats.weather.services import SERVICES


@pytest.mark.parametrize(
    "text",
    [
        "51.81, -0.36",
        "51.81,-0.36",
        " 51.81\t−0.36\r\n",
        "(51.8100004, -0.3599998)",
        "51,81; -0,36",
        "51,81 -0,36",
        "51,81, -0,36",
        "+51.81° -0.36°",
        "51.81°N 0.36°W",
        "51.81° north, 0.36° West",
        "0.36W 51.81N",
        "N51.81 W0.36",
        "51°48'36.0\"N 0°21'36.0\"W",
        "51º48′36″N, 0º21′36″W",
        "51°48'36'' -0°21'36''",
        "N 51° 48.6' W 000° 21.6'",
        "N 51° 48.6 W 000° 21.6",
        "51 48 36 N 0 21 36 W",
        "Lat: 51.81, Long: -0.36",
        "Latitude 51.81 Longitude -0.36",
        "geo:51.81,-0.36?z=15",
        "https://www.google.com/maps/place/51.81,-0.36/@51.7,-0.5,11z",
        "https://maps.google.com/?ll=51.7,-0.5&q=51.81%2C-0.36",
        "https://www.google.com/maps/@51.81,-0.36,15z",
        "https://www.google.com/maps/place/Farm/@51.7,-0.5,11z/data=!4m6!3m5!8m2!3d51.81!4d-0.36",
        "https://www.openstreetmap.org/#map=15/51.81000/-0.36000",
        "https://www.openstreetmap.org/?mlat=51.81&mlon=-0.36#map=9/51.7/-0.5",
    ],
)
def test_one_place_in_many_notations(text):
    assert read_place(text) == Place(51.81, -0.36)


def test_the_south_and_whole_degrees():
    assert str(read_place("27°30'S 151°48'E")) == "27.5° south, 151.8° east"
    assert read_place("-33, 151") == read_place("-33 151") == Place(-33, 151)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "missing"),
        ("Harpenden", "not a pair"),
        ("51.81", "not a pair"),
        ("51,81", "not a pair"),  # one number, or two
        ("51,81,0,36", "not a pair"),
        ("51.81 0.36 128", "not a pair"),
        ("51 48 0 21", "not a pair"),
        ("-51.81 N, 0.36 W", "not a pair"),
        ("lon -0.36 lat 51.81", "not a pair"),
        ("51.81N 0.36S", "north or south"),
        ("151.8, -27.5", "latitude cannot be 151.8"),
        ("51.81, 359.64", "longitude cannot"),
        ("513100 213500", "latitude cannot be 513100"),
        ("51°81'N 0°36'W", "under 60"),
        ("51° 48", "not a pair"),
        ("LatS 33.9 LonW 70.6", "not a pair"),
        ("1⁰5 N 3⁰6 E", "not a pair"),
        ("https://maps.app.goo.gl/abc", "Right-click"),
        ("https://maps.google.com/?q=51.81,0.36W", "Right-click"),
        ("https://maps.google.com/?q=51,81,-0,36", "Right-click"),
        ("https://example.org/?lat=51.5&lon=-5e-05", "Right-click"),
        ("geo:0,0?q=51.81,-0.36", "Right-click"),
        ("https://www.google.com/maps/dir/Luton/Farm/@51.7,-0.5,11z", "Right-click"),
        (
            "https://www.google.com/maps/place/A/@51.7,-0.5,11z/data=!3d50.1!4d1.2!3d51.81!4d-0.36",
            "Right-click",
        ),
        ("https://www.openstreetmap.org/?mlon=-0.36&mlat=51.81#map=9/51.7/-0.5", "Right-click"),
    ],
)
def test_what_is_unclear_is_refused(text, words):
    with pytest.raises(rc.InputError, match=words):
        read_place(text)


def test_addresses_follow_the_services_documentation(monkeypatch):
    monkeypatch.delenv("ROTHC_WEATHER_SERVER")
    power, meteo = (
        Download(service, Place(-27.48, 151.812), 1991, 2020).address for service in SERVICES.values()
    )
    assert power == (
        "https://power.larc.nasa.gov/api/temporal/daily/point?latitude=-27.48&longitude=151.812"
        "&parameters=T2M,T2M_MAX,T2M_MIN,PRECTOTCORR&community=AG&start=19910101&end=20201231"
        "&time-standard=LST&format=CSV"
    )
    assert meteo == (
        "https://archive-api.open-meteo.com/v1/archive?latitude=-27.48&longitude=151.812"
        "&daily=temperature_2m_mean,temperature_2m_max,temperature_2m_min,precipitation_sum,"
        "et0_fao_evapotranspiration&start_date=1991-01-01&end_date=2020-12-31&models=era5&timezone=auto"
        "&format=csv"
    )
