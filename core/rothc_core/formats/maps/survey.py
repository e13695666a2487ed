"""Looking at a map's layers before it is run: each one's range and coverage, and what is wrong with it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...analysis.maps import doubts
from ...analysis.maps.picture import Picture
from ...inputs.layers import CLIMATE_LAYERS, LAYERS
from ...inputs.map_setup import Layer, MapSetup, layers_of
from ...inputs.notices import Kind, Notice
from ...inputs.problems import InputError, listing, located
from ...inputs.questions import Question
from ...models.arrays import Array
from ..files import Stamp, stamp
from ..rasters.grid import Grid
from ..rasters.pictures import check_upright, picture_of
from ..rasters.resampling import Resampler
from ..rasters.stack import Stack, open_stack

_LATTICE = 120  # cells along a side that are looked at
_FINE_LATTICE = 1500  # for a carbon layer that has values in few of those


@dataclass(frozen=True)
class Finding:
    """What a survey found of one layer, as far as it got."""

    problem: InputError | None = None
    notices: Sequence[Notice] = ()
    resampler: Resampler | None = None
    #: In the model's unit; and in the file's, while that is in doubt.
    limits: tuple[float, float] | None = None
    stored_limits: tuple[float, float] | None = None
    #: The share of the cells with carbon that it has a value for.
    coverage: float | None = None
    picture: Picture | None = field(default=None, repr=False)
    #: (12, cell), for a climate layer.
    mean_year: Array | None = field(default=None, repr=False)


class _Cells(NamedTuple):
    """Those of a lattice over the carbon layer that have carbon."""

    grid: Grid
    is_land: Array
    rows: Array
    columns: Array


class _Files(NamedTuple):
    """A layer as it is on disk now, by which what was found of it is remembered."""

    name: str
    layer: Layer
    stamps: tuple[Stamp, ...]
    first_year: int


def _files(setup: MapSetup, name: str) -> _Files:
    layer = setup.layers[name]
    return _Files(
        name, layer, tuple(map(stamp, layer.files)), setup.first_year if name in CLIMATE_LAYERS else 0
    )


@lru_cache(maxsize=2)
def _cells(carbon: _Files) -> _Cells:
    stack = open_stack(carbon.name, carbon.layer, carbon.first_year)
    check_upright(stack)
    for most in (_LATTICE, _FINE_LATTICE):
        rows, columns = np.meshgrid(*stack.grid.lattice(most), indexing="ij")
        stored = stack.stored((rows * stack.grid.width + columns).ravel()).reshape(rows.shape)
        is_land = (stored > 0) & (stored < 1e9)
        if is_land.sum() >= _LATTICE:
            break
    if not is_land.any():
        raise InputError(f"{carbon.layer.files[0].name} holds no stock above 0. Choose another file.")
    return _Cells(stack.grid, is_land, rows[is_land], columns[is_land])


def _limits(values: Array) -> tuple[float, float] | None:
    known = values[np.isfinite(values)]
    return (float(known.min()), float(known.max())) if known.size else None


def _with_doubt(found: Finding, doubt: doubts.UnitDoubt | None, layer: Layer) -> Finding:
    """A question on the unit or, if the user has answered it and may be right, a warning."""
    if doubt is None or found.resampler is None:
        return found
    stack, (low, high) = found.resampler.stack, found.stored_limits or (0, 0)
    text = (
        f"{listing((file.name for file in layer.files), 2)}: the values run from {low:.4g} to {high:.4g}, "
        f"which {'cannot be' if doubt.is_certain else 'are read as'} "
        f"{stack.kind.units[stack.units[0]].label}. {doubt.text}"
    ).strip()
    if layer.unit and not doubt.is_certain:
        return replace(found, notices=[*found.notices, Kind.UNLIKELY.warning(text)])
    choices = {key: unit.label for key, unit in stack.kind.units.items()}
    if doubt.is_certain:
        del choices[stack.units[0]]
    return replace(found, problem=Question(text, "units", choices, about=stack.name))


def _strange_unit(stack: Stack, layer: Layer) -> doubts.UnitDoubt | None:
    """Such as ERA5's "m", which may be a month's or a day's."""
    recorded = {band.file.unit for band in stack.bands} - {"", "1", "-", "unitless"}
    if layer.unit is None and (
        strange := sorted(each for each in recorded if not stack.kind.unit_spelt(each))
    ):
        return doubts.UnitDoubt(f'It records its unit as "{strange[0]}". Which is that?')
    return None


def _no_overlap(stack: Stack, grid: Grid) -> InputError:
    return InputError(
        f"{stack.bands[0].file.path.name} does not overlap the carbon layer's cells: it lies "
        f"{stack.grid.whereabouts()}, and they lie {grid.whereabouts()}. Check its region and its projection."
    )


def _impossible(stack: Stack, stored: Array, values: Array) -> Iterator[Notice]:
    is_bad = ~np.isnan(values) & ~stack.is_possible(values)
    if is_bad.any():
        yield Kind.MISSING.warning(
            f"{max(0.1, 100 * is_bad.any(axis=0).mean()):.3g} % of its cells have impossible values, such as "
            f"{stored[is_bad][0]:.6g}. These count as gaps."
        )


@lru_cache(maxsize=24)
def _looked_at(files: _Files, carbon: _Files) -> Finding:
    """Failures to read are raised, so that they are not remembered."""
    name, cells, kind = files.name, _cells(carbon), LAYERS[files.name]
    stack = open_stack(name, files.layer, files.first_year)
    resampler = Resampler.of(stack, cells.grid, cells.rows, cells.columns)
    pixels = resampler.under(cells.rows, cells.columns)
    if (pixels < 0).all():
        raise _no_overlap(stack, cells.grid)
    distinct, places = np.unique(pixels[pixels >= 0], return_inverse=True)
    stored = np.full((kind.bands, len(pixels)), np.nan)
    stored[:, pixels >= 0] = stack.stored(distinct)[:, places]

    is_a_code, values = doubts.is_code(stored), stack.convert(stored.copy())
    doubt = (
        (doubts.unit_doubt(name, values, is_a_code) or _strange_unit(stack, files.layer))
        if kind.units
        else None
    )
    notices = [*stack.notices, *(() if doubt and doubt.is_certain else _impossible(stack, stored, values))]
    values[~stack.is_possible(values)] = np.nan
    is_whole, shown = ~np.isnan(values).any(axis=0), np.full(cells.is_land.shape, np.nan)
    shown[cells.is_land] = values.mean(axis=0)
    found = Finding(
        resampler=resampler,
        notices=notices,
        limits=_limits(values),
        stored_limits=_limits(stored[~is_a_code]),
        coverage=float(is_whole.mean()),
        picture=picture_of(
            cells.grid,
            shown,
            title=kind.label + (", mean of all months" if kind.bands > 1 else ""),
            unit=kind.unit,
        ),
        mean_year=values.reshape(-1, 12, len(pixels)).mean(axis=0) if name in CLIMATE_LAYERS else None,
    )
    if doubt and doubt.is_certain:
        return _with_doubt(replace(found, picture=None, coverage=None), doubt, files.layer)
    if not is_whole.any():
        empty = np.flatnonzero(np.isnan(values).all(axis=1))
        band = stack.bands[empty[0] if empty.size else 0]
        where = f"Band {band.number + 1} of " if empty.size and band.file.bands > 1 else ""
        raise InputError(
            f"{where}{band.file.path.name} has no values where the carbon layer has. Check its region and "
            "its no-data value."
        )
    notices += doubts.name_doubts(name, stack.bands[0].file.variable or files.layer.files[0].name)
    if not kind.units:
        notices += doubts.class_doubts(name, values)
    if name in CLIMATE_LAYERS:
        notices += doubts.odd_years(
            name, values, lambda year: f"{files.first_year + year} ({stack.bands[12 * year].file.path.name})"
        )
    return _with_doubt(replace(found, notices=notices), doubt, files.layer)


def _finding(setup: MapSetup, name: str) -> Finding:
    if name not in setup.layers:
        return Finding(None if name == "zones" else InputError("It is missing. Choose its file."))
    try:
        return _looked_at(_files(setup, name), _files(setup, "carbon"))
    except InputError as error:
        return Finding(error)


@dataclass(frozen=True)
class Survey:
    """By layer. While the carbon layer cannot be placed, nothing is found of the others."""

    findings: Mapping[str, Finding]

    def resamplers(self) -> dict[str, Resampler]:
        """Raises the first problem."""
        for name, found in self.findings.items():
            if problem := found.problem:
                # A copy, since a finding is remembered and its layer's name goes in front.
                with located(LAYERS[name].label):
                    if isinstance(problem, Question):
                        raise Question(str(problem), problem.option, problem.choices, about=name)
                    raise InputError(str(problem), field=name)
        return {name: found.resampler for name, found in self.findings.items() if found.resampler}

    def notices(self) -> list[Notice]:
        return [
            notice.about(LAYERS[name].label)
            for name, found in self.findings.items()
            for notice in found.notices
        ]


def survey(setup: MapSetup) -> Survey:
    """From a lattice of cells, which on a small map is all of them."""
    findings = {"carbon": _finding(setup, "carbon")}
    if findings["carbon"].resampler:
        findings = {name: _finding(setup, name) for name in layers_of(setup.map_method)}
    climate = [findings.get(name, Finding()) for name in CLIMATE_LAYERS]
    years = [each.mean_year for each in climate if each.mean_year is not None and not each.problem]
    if len(years) == len(CLIMATE_LAYERS):
        for name, doubt in doubts.water_doubts(*years).items():
            findings[name] = _with_doubt(findings[name], doubt, setup.layers[name])
    return Survey(findings)


def range_text(name: str, found: Finding) -> str:
    """Such as "12.5 to 41 %"; without the unit while that is in doubt."""
    is_in_doubt = isinstance(found.problem, Question)
    limits = found.stored_limits if is_in_doubt else found.limits
    unit = "" if is_in_doubt or name == "cover" else LAYERS[name].unit
    return f"{limits[0]:.4g} to {limits[1]:.4g} {unit}".strip() if limits else ""


def coverage_text(found: Finding) -> str:
    """Rounded down, so that 100 % means all."""
    return "" if found.coverage is None else f"{int(1000 * found.coverage) / 10:g} %"
