"""The file of a map's set-up, and a set-up in outline: its plain tables, which the map window edits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...inputs.glossary import check
from ...inputs.layers import LAYERS
from ...inputs.map_setup import Layer, MapSetup, layers_of
from ...inputs.problems import InputError, located, suggestion
from ..files import PathLike, check_name, natural_order, reference_to, resolve
from ..outline import Outline
from ..plain_toml import check_format, check_table, keys_of, only, read_tables, save_tables, updated
from ..rasters.names import is_raster, undated
from ..scenario.file import read_scenario

FORMAT_KEY, FORMAT_VERSION = "map_format", 1
SETTINGS = ("map_method", "first_year", "country", "fill_climate")
SCENARIOS = ("scenario", "baseline")
_NAMES = (*SCENARIOS, "out")
_SHAPES = {FORMAT_KEY: int, "files": [str]}


def blank_outline() -> Outline:
    return {FORMAT_KEY: FORMAT_VERSION}


def method_of(outline: Outline) -> str:
    return outline.get("map_method", MapSetup.map_method)


def with_layer(outline: Outline, name: str, values: Mapping[str, Any]) -> Outline:
    return updated(outline, {name: updated(outline.get(name, {}), values)})


def with_files(outline: Outline, name: str, paths: Iterable[Path]) -> Outline:
    """Other files for a layer, to which the answers about the last ones do not apply."""
    files = [str(path.absolute()) for path in paths]
    return updated(outline, {name: {"files": files} if files else None})


def with_more_files(outline: Outline, name: str, paths: Sequence[Path]) -> Outline:
    """Further years or months join those of their series that the layer has. Other files replace them."""
    present = list(map(Path, outline.get(name, {}).get("files", ())))
    if LAYERS[name].bands == 1 or not present or len(in_series([*present, *paths])) > 1:
        return with_files(outline, name, paths)
    by_name = {path.name: path for path in (*present, *paths)}
    return with_layer(outline, name, {"files": list(map(str, sorted(by_name.values(), key=natural_order)))})


def rasters_in(path: Path) -> list[Path]:
    """Those in a folder; or else the file itself."""
    if not path.is_dir():
        return [path]
    found = [each for each in path.iterdir() if is_raster(each) and not each.name.startswith(".")]
    if not found:
        raise InputError(f"The folder {path} holds no GeoTIFF or NetCDF file. Choose another.")
    return sorted(found, key=natural_order)


def in_series(paths: Iterable[Path]) -> list[list[Path]]:
    """Files grouped with those whose names differ only in numbers and months."""
    series: dict[str, list[Path]] = {}
    for path in paths:
        series.setdefault(undated(path.stem), []).append(path)
    return list(series.values())


def check_shape(outline: Outline) -> None:
    check_format(outline, FORMAT_KEY, FORMAT_VERSION, "a map's set-up")
    top = {key: value for key, value in outline.items() if key not in LAYERS}
    check_table(top, [FORMAT_KEY, "description", *SETTINGS, *_NAMES, *LAYERS], _SHAPES)
    for name, table in only(outline, LAYERS).items():
        with located(f"[{name}]"):
            if not isinstance(table, dict):
                raise InputError(f'It must be a table: the line [{name}], and under it files = ["a.tif"].')
            check_table(table, keys_of(Layer), _SHAPES)
            if "unit" in table and table["unit"] not in (units := LAYERS[name].units):
                cure = suggestion(table["unit"], units) if units else "Classes have none."
                raise InputError(f'Its unit cannot be "{table["unit"]}". {cure}')


def used_part(outline: Outline) -> Outline:
    """All that bears on the numbers."""
    method = method_of(outline)
    settings = {key: outline.get(key, getattr(MapSetup, key)) for key in ("first_year", "fill_climate")}
    own = only(outline, SCENARIOS) if method == "scenario" else settings
    return {"map_method": method, **own, **only(outline, layers_of(method))}


def prefix_of(outline: Outline) -> str:
    """How the names of its results begin."""
    with located("Country code"):
        country = check_name(outline.get("country", MapSetup.country))
    return f"{country}_{'scenario' if method_of(outline) == 'scenario' else 'GSOCseq'}"


def results_folder(outline: Outline, path: Path | None) -> Path | None:
    """The one that it names; else one for each method, beside its file."""
    if "out" in outline:
        return Path(outline["out"])
    return path.with_name(f"{path.stem} {method_of(outline)}") if path else None


def setup_of(outline: Outline) -> MapSetup:
    """Of an outline whose files are named in full."""
    check_shape(outline)
    used = used_part(outline)
    layers = {
        name: Layer(**table | {"files": tuple(map(Path, table["files"]))})
        for name, table in only(used, LAYERS).items()
        if table.get("files")
    }
    scenarios: dict[str, Any] = {key: read_scenario(name) for key, name in only(used, SCENARIOS).items()}
    settings = {key: check(key, value) for key, value in only(outline, SETTINGS).items()}
    return MapSetup(**settings, layers=layers, **scenarios)


def with_references(outline: Outline, change: Callable[[str], str]) -> Outline:
    """A copy in which every file name has gone through `change`."""
    names = {key: change(name) for key, name in only(outline, _NAMES).items()}
    layers = {
        name: table | {"files": list(map(change, table.get("files", ())))}
        for name, table in only(outline, LAYERS).items()
    }
    return outline | names | layers


def in_full(outline: Outline, folder: Path) -> Outline:
    return with_references(outline, lambda name: str(resolve(folder.absolute(), name)))


def as_seen_from(outline: Outline, folder: Path) -> Outline:
    return with_references(outline, lambda name: reference_to(Path(name), folder.absolute()))


def read_setup(path: Path) -> Outline:
    """With every file named in full."""
    outline = read_tables(path)
    with located(path.name):
        check_shape(outline)
    return in_full(outline, path.parent)


def write_setup(outline: Outline, path: PathLike) -> None:
    path = Path(path).absolute()
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path.name}: a map's set-up must end in .toml.")
    check_shape(outline)
    save_tables(as_seen_from(outline, path.parent), list(LAYERS), path)
