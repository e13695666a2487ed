"""A whole map: its windows on all cores or on a cluster, into a folder of GeoTIFFs with their totals."""

from __future__ import annotations

from contextlib import closing, suppress
from pathlib import Path

import pandas as pd

from ..._version import __version__
from ...analysis.maps.cells import items_of
from ...analysis.maps.notices import map_notices
from ...analysis.maps.totals import HEADINGS
from ...analysis.workers import all_cores, in_order
from ...formats.files import saving, stamp, write_draft
from ...formats.folder import replacing_all
from ...formats.maps.record import NOTES_ENDING, RECORD_ENDING, TOTALS_ENDING, MapRun, read_run, record_text
from ...formats.maps.setup import prefix_of, setup_of, used_part
from ...formats.maps.survey import survey
from ...formats.outline import Outline
from ...formats.rasters.writing import writing_maps
from ...formats.tables.writing import csv_text
from ...inputs.glossary import FIELDS
from ...inputs.layers import LAYERS
from ...inputs.map_setup import MapSetup
from ...inputs.notices import Kind, unique
from ...inputs.problems import InputError, listing
from ...models.progress import Progress
from .windows import MapJob, Tally, run_window


def totals_table(run: MapRun) -> pd.DataFrame:
    return pd.DataFrame(run.totals, columns=list(HEADINGS))


def method_text(setup: MapSetup) -> str:
    if setup.scenario:
        return " against ".join(each.title for each in (setup.scenario, setup.baseline) if each)
    return FIELDS["map_method"].words_for(setup.map_method)


def _notes(run: MapRun, setup: MapSetup) -> str:
    first = setup.first_year
    years = (
        f"Spin-up on {first}-{first + 19}; T0 is the end of {first + 39}; the projection ends in "
        f"{first + 59}."
    )
    lines = [f"RothC Desktop {__version__}: {method_text(setup)}.", *([] if setup.scenario else [years]), ""]
    for name, layer in setup.layers.items():
        unit = f" (in {LAYERS[name].units[layer.unit].label})" if layer.unit else ""
        lines.append(f"{LAYERS[name].label}: {listing((file.name for file in layer.files), 4)}{unit}")
    lines += ["", run.summary(), "", *map(str, run.notices), ""]
    lines += [f"{run.file(item).name}: {item.title} ({item.unit})" for item in run.items]
    return "\n".join(lines) + "\n"


def _earlier_run(folder: Path, prefix: str) -> MapRun | None:
    """A damaged record is no reason not to run."""
    with suppress(InputError):
        return read_run(folder, prefix)
    return None


def run_map(
    outline: Outline,
    folder: Path,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
    progress: Progress = lambda fraction: None,
) -> MapRun:
    """The results appear only once all are complete. `progress` may raise to stop the run."""
    setup, prefix, folder = setup_of(outline), prefix_of(outline), folder.absolute()
    stamps = {path: stamp(path) for path in setup.files()}
    found = survey(setup)
    job = MapJob.of(setup, found.resamplers())
    items, shape = items_of(job.sites), job.window_shape()
    maps = {f"{prefix}_{item.name}.tif": item for item in items}
    totals, notes, record = (prefix + ending for ending in (TOTALS_ENDING, NOTES_ENDING, RECORD_ENDING))
    if own := [
        path.name for path in stamps if path.name in maps and path.parent.resolve() == folder.resolve()
    ]:
        raise InputError(f"The results would replace the layer {own[0]}. Choose another folder for them.")
    earlier, notices = _earlier_run(folder, prefix), found.notices()
    if earlier and earlier.is_replaced_by_other_method(outline):
        notices.append(
            Kind.OTHER.note("These maps have replaced the other method's, which had the same names.")
        )
    old = [*maps, *(earlier.file(item).name for item in earlier.items)] if earlier else list(maps)
    # A GIS keeps a map's statistics and overviews beside it, and would show the old map's.
    outdated = [name + ending for name in old for ending in ("", ".aux.xml", ".ovr")]

    windows, tally, finished = list(job.grid.windows(*shape)), Tally(), 0
    cores = min(cores or all_cores(), len(windows))
    results = in_order(run_window, job, windows, scheduler, lambda: progress(finished / len(windows)), cores)
    with replacing_all(folder, [*maps, totals, notes, record], outdated) as drafts:
        files = {drafts[name]: item for name, item in maps.items()}
        with writing_maps(files, job.grid, shape, method_text(setup)) as write, closing(results):
            for window, values, counted in results:
                if values is not None:
                    write(window, values)
                tally.add(counted)
                finished += 1
        run = MapRun(
            folder=folder,
            prefix=prefix,
            outline=used_part(outline),
            stamps=stamps,
            items=items,
            ran=tally.ran,
            left_out=dict(tally.left_out.most_common()),
            totals=list(tally.totals.rows(items)),
            notices=unique([*notices, *map_notices(setup, job.sites, tally.left_out, tally.doubts)]),
        )
        if not run.ran:
            cure = (
                "If the layers are right, try the standard method."
                if job.method == "fao"
                else "Check the layers."
            )
            raise InputError(f"There are no maps: {run.summary()} {cure}")
        if changed := run.changed_files():
            raise InputError(
                f"{changed[0].name} changed during the run, so the maps are not kept. Run again."
            )
        progress(1.0)
        for name, text in (
            (totals, csv_text(totals_table(run))),
            (notes, _notes(run, setup)),
            (record, record_text(run)),
        ):
            with saving(folder / name):
                write_draft(drafts[name], text, name)
    return run
