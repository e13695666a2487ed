"""Writing maps as GeoTIFF, a window at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine

from ..._version import __version__
from ...analysis.maps.products import Item
from ...inputs.problems import InputError
from ...models.arrays import Array
from .file import GDAL_ERRORS, gdal_settings, opened
from .grid import Grid, Window

NO_DATA = -9999.0
_WIDEST_TILE = 256


def _check_whole(path: Path) -> None:
    """GDAL does not report a failure to write the last tiles, as on a full disk."""
    with opened(path) as dataset:
        for _, tile in dataset.block_windows(1):
            dataset.read(1, window=tile)


@contextmanager
def writing_maps(
    files: Mapping[Path, Item], grid: Grid, window_shape: tuple[int, int], method: str
) -> Iterator[Callable[[Window, Array], None]]:
    """Yields the function that takes a window's (map, row, column). Other cells have no data."""
    profile = {
        "driver": "GTiff", "count": 1, "dtype": "float32", "nodata": NO_DATA,
        "height": grid.height, "width": grid.width, "crs": grid.crs, "transform": Affine(*grid.transform),
        "tiled": True, "blockysize": window_shape[0], "blockxsize": min(window_shape[1], _WIDEST_TILE),
        "compress": "deflate", "zlevel": 1, "predictor": 3, "bigtiff": "if_safer",
    }  # fmt: skip
    cannot = InputError(
        f"The maps cannot be saved in {next(iter(files)).parent.parent}. Is the disk full? Free some space, "
        "or choose another folder."
    )

    def write(window: Window, maps: Array) -> None:
        box = ((window.top, window.top + window.height), (window.left, window.left + window.width))
        for dataset, values in zip(datasets, maps, strict=True):
            dataset.write(np.nan_to_num(values, nan=NO_DATA), 1, window=box)

    try:
        with gdal_settings(), ExitStack() as stack:
            datasets = [stack.enter_context(rasterio.open(path, "w", **profile)) for path in files]
            for dataset, item in zip(datasets, files.values(), strict=True):
                dataset.units, dataset.descriptions = [item.unit], [item.title]
                dataset.update_tags(
                    TITLE=item.title,
                    QUANTITY=item.quantity,
                    IS_CHANGE="yes" if item.is_change else "no",
                    METHOD=method,
                    TIFFTAG_SOFTWARE=f"RothC Desktop {__version__}",
                )
            yield write
    except GDAL_ERRORS:
        raise cannot from None
    try:
        for path in files:
            _check_whole(path)
    except InputError:
        raise cannot from None
