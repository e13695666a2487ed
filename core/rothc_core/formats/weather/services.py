"""The services that give daily weather for a place: how each is asked, and on what terms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Service:
    #: It begins the name and the description of what is downloaded.
    name: str
    server: str
    path: str
    #: Besides latitude and longitude. `{first}` and `{last}` are the years.
    query: Mapping[str, str]
    first_year: int
    #: Finds the height of the ground in a reply, in metres.
    elevation: str
    summary: str
    terms: str
    #: Ends a sentence that begins "Weather data came from".
    credit: str

    def is_source_of(self, description: str) -> bool:
        return description.startswith(f"{self.name} at ")


SERVICES = {
    "power": Service(
        name="NASA POWER",
        server="https://power.larc.nasa.gov",
        path="/api/temporal/daily/point",
        query={
            "parameters": "T2M,T2M_MAX,T2M_MIN,PRECTOTCORR",
            "community": "AG",
            "start": "{first}0101",
            "end": "{last}1231",
            "time-standard": "LST",
            "format": "CSV",
        },
        first_year=1981,
        elevation=r"(?i)elevation from.*= *(-?[\d.]+) meters",
        summary="From 1981, in cells of about 55 km. PET is estimated from temperature.",
        terms="Free for any use, with credit.",
        credit="the Prediction Of Worldwide Energy Resources (POWER) project of NASA Langley Research "
        "Center, funded through the NASA Earth Science Division",
    ),
    "open-meteo": Service(
        name="Open-Meteo",
        server="https://archive-api.open-meteo.com",
        path="/v1/archive",
        query={
            "daily": "temperature_2m_mean,temperature_2m_max,temperature_2m_min,precipitation_sum,"
            "et0_fao_evapotranspiration",
            "start_date": "{first}-01-01",
            "end_date": "{last}-12-31",
            "models": "era5",  # its default changes model in 2017, which would put a step in a series
            "timezone": "auto",
            "format": "csv",
        },
        first_year=1940,
        elevation=r"longitude,elevation.*\s+[^,]*,[^,]*,(-?[\d.]+)",
        summary="From 1940, in cells of about 25 km, with FAO-56 PET.",
        terms="Free for non-commercial use only, with credit.",
        credit="Open-Meteo.com (CC BY 4.0), generated from the ERA5 reanalysis of the Copernicus Climate "
        "Change Service",
    ),
}
