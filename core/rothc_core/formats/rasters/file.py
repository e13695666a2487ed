"""One raster file: opening it, and what it records about itself."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import rasterio
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.enums import MaskFlags
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError

from ...inputs.problems import InputError, listing
from ...inputs.questions import Question
from ..files import reading
from .grid import Grid
from .names import month_in, months_in_name

#: The first bytes of the formats that we read. Others, such as GDAL's VRT, can point anywhere.
_DRIVERS = {b"II": "GTiff", b"MM": "GTiff", b"CD": "netCDF", b"\x89H": "netCDF"}
_SETTINGS = {"GDAL_CACHEMAX": 96_000_000, "GDAL_DISABLE_READDIR_ON_OPEN": "TRUE"}
_DAYS = {"day": 1, "hour": 1 / 24, "minute": 1 / 1440, "second": 1 / 86_400}
_NO_LIMIT_MB = 10**9
GDAL_ERRORS = (RasterioError, CPLE_BaseError)

warnings.filterwarnings("ignore", category=NotGeoreferencedWarning, module="rasterio")


def gdal_settings() -> Any:
    """A context in which GDAL keeps to a small cache."""
    return rasterio.Env(**_SETTINGS)


@contextmanager
def opened(path: Path, variable: str | None = None) -> Iterator[Any]:
    """The dataset. Any failure to read it, then or later, is explained."""
    with reading(path, _NO_LIMIT_MB), path.open("rb") as stream:
        driver = _DRIVERS.get(stream.read(2))
    if driver is None:
        raise InputError(
            f"{path.name} is neither GeoTIFF nor NetCDF. Save it as GeoTIFF, in QGIS for example."
        )
    name = f'NETCDF:"{path.absolute()}":{variable}' if variable and driver == "netCDF" else path.absolute()
    try:
        with gdal_settings(), rasterio.open(name, driver=driver) as dataset:
            yield dataset
    except GDAL_ERRORS as error:
        raise InputError(
            f"{path.name} cannot be read; it may be damaged or cut short. Download or export it again. "
            f"GDAL says: {error.__cause__ or error}"
        ) from None


@dataclass(frozen=True)
class RasterFile:
    path: Path
    #: The one that is read, and all that a NetCDF file has, if it has several.
    variable: str | None
    variables: list[str]
    grid: Grid
    #: For each band.
    scales: tuple[float, ...]
    offsets: tuple[float, ...]
    nodata: float | None
    has_mask: bool
    #: As the file records it; empty if it does not.
    unit: str
    #: Each band's month, if the file or its name gives them.
    months: list[int] | None
    #: Each band's name; empty if it has none.
    labels: list[str]
    #: It is stored row by row, and not in tiles.
    is_striped: bool

    @property
    def bands(self) -> int:
        return len(self.scales)


def _variables(path: Path) -> list[str]:
    with opened(path) as dataset:
        names = [name.rpartition(":")[2] for name in dataset.subdatasets] if not dataset.count else []
    return [name for name in names if not re.search("(bnds|bounds)$|^(lat|lon)(g?itude)?$", name)]


def _variable(path: Path, names: list[str], wanted: str | None) -> str | None:
    if len(names) > 1 and wanted not in names:
        raise Question(
            f"{path.name} holds {listing(names)}. Which is it?", "variable", {name: name for name in names}
        )
    return wanted if wanted in names else next(iter(names), None)


def _crs(dataset: Any, path: Path, given: str | None) -> CRS:
    if dataset.crs and (dataset.crs.is_geographic or dataset.crs.is_projected):
        return dataset.crs
    if any(
        re.fullmatch("degrees?_?e(ast)?", unit.lower())
        for key, unit in dataset.tags().items()
        if key.endswith("#units")
    ):
        return CRS.from_epsg(4326)  # NetCDF's way of saying longitude and latitude
    if not given:
        raise Question(
            f"{path.name} records no projection, so it cannot be placed. Give its EPSG code: EPSG:4326 is "
            "longitude and latitude.",
            "crs",
        )
    with suppress(CRSError, ValueError):
        if code := re.fullmatch(r"(?:(EPSG|ESRI)\W*)?(\d+)", given.strip().upper()):
            crs = CRS.from_authority(code[1] or "EPSG", code[2])
            if crs.is_geographic or crs.is_projected:
                return crs
    raise Question(f'"{given}" is not a known projection. Give a code such as EPSG:4326.', "crs")


def _grid(dataset: Any, path: Path, given_crs: str | None) -> Grid:
    if dataset.transform.is_identity or dataset.transform.is_degenerate:
        raise InputError(
            f"{path.name} records no projection or position, or its grid is not regular. Export it again "
            "from a GIS, as a GeoTIFF with a projection."
        )
    crs = _crs(dataset, path, given_crs)
    grid = Grid(crs.to_wkt(), tuple(dataset.transform)[:6], dataset.height, dataset.width)
    furthest = max(grid.transform[5], grid.transform[5] + grid.transform[4] * grid.height, key=abs)
    if crs.is_geographic and abs(furthest) > 100:
        text = f"{path.name} is said to be in degrees, but reaches y = {furthest:,.0f}."
        if dataset.crs:
            raise InputError(f"{text} Assign it the right projection in a GIS.")
        raise Question(f"{text} Give the code of its real projection.", "crs")
    return grid


def _month_since(value: float, step: str, start: date, calendar: str) -> int:
    first = 12 * start.year + start.month - 1
    if step == "month":
        return first + int(value // 1)
    days = value * _DAYS[step]
    if calendar.startswith("360"):
        return first + int((days + start.day - 1) // 30)
    if calendar in ("noleap", "365_day"):
        years, day = divmod(int(days // 1) + start.replace(year=2001).timetuple().tm_yday - 1, 365)
        return 12 * (start.year + years) + (date(2001, 1, 1) + timedelta(day)).month - 1
    when = start + timedelta(days)
    return 12 * when.year + when.month - 1


def _netcdf_months(dataset: Any) -> list[int] | None:
    tags = dataset.tags()
    for axis in tags.get("NETCDF_DIM_EXTRA", "").strip("{}").split(","):
        since = re.match(
            r"(month|day|hour|minute|second)s? since (\d+)-(\d+)-(\d+)", tags.get(f"{axis}#units", "")
        )
        with suppress(ValueError, KeyError, OverflowError):
            if since:
                start, calendar = date(*map(int, since.groups()[1:])), tags.get(f"{axis}#calendar", "")
                values = (float(dataset.tags(band)[f"NETCDF_DIM_{axis}"]) for band in dataset.indexes)
                return [_month_since(value, since[1], start, calendar) for value in values]
    return None


def _described_months(dataset: Any) -> list[int] | None:
    """R calls the bands of any stack "rain_1981.1", "rain_1981.2" and so on, so all must be months."""
    months = [month for text in dataset.descriptions if (month := month_in(text or "")) is not None]
    return months if len(months) == dataset.count else None


def read_header(path: Path, variable: str | None = None, crs: str | None = None) -> RasterFile:
    variable = _variable(path, variables := _variables(path), variable)
    with opened(path, variable) as dataset:
        if not dataset.count or any(kind.startswith("complex") for kind in dataset.dtypes):
            raise InputError(f"{path.name} holds no grid of plain numbers. Choose another file.")
        return RasterFile(
            path=path,
            variable=variable,
            variables=variables,
            grid=_grid(dataset, path, crs),
            scales=dataset.scales,
            offsets=dataset.offsets,
            nodata=dataset.nodata,
            has_mask=MaskFlags.per_dataset in dataset.mask_flag_enums[0],
            unit=dataset.units[0] or dataset.tags(1).get("units", ""),
            months=_netcdf_months(dataset)
            or _described_months(dataset)
            or months_in_name(path.stem, dataset.count),
            labels=[text or "" for text in dataset.descriptions],
            is_striped=dataset.block_shapes[0][0] < 16,
        )
