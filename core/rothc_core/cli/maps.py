"""The `map` command."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.files import natural_order
from ..formats.maps import setup as setups
from ..formats.outline import Outline
from ..formats.rasters.extra import require_extra
from ..inputs.glossary import check
from ..inputs.layers import LAYERS
from ..inputs.map_setup import layers_of
from ..inputs.problems import InputError, counted, suggestion
from .console import expanded, file_name, given, progress_line, tell, warn
from .flags import layer_flag

if TYPE_CHECKING:
    from ..formats.maps.survey import Survey


def _files(names: list[str]) -> list[Path]:
    """In the order given; those of a wildcard or a folder in their natural order."""
    found = (sorted(map(Path, expanded([name])), key=natural_order) for name in names)
    return [file for paths in found for path in paths for file in setups.rasters_in(path)]


def _outline(arguments: Namespace) -> Outline:
    """The saved set-up, if there is one, with the flags on top."""
    outline = setups.read_setup(Path(arguments.setup)) if arguments.setup else setups.blank_outline()
    names = given(arguments, (*setups.SCENARIOS, "out"))
    outline |= {key: file_name(name) for key, name in names.items()}
    outline |= {"map_method": "scenario"} if arguments.scenario else {}
    outline |= given(arguments, setups.SETTINGS)
    for name, files in given(arguments, LAYERS).items():
        outline = setups.with_files(outline, name, _files(files))
    for key in ("unit", "variable", "crs"):
        for written, answer in getattr(arguments, key):
            if (name := written.replace("-", "_")) not in LAYERS:
                raise InputError(f'There is no layer "{written}". {suggestion(written, LAYERS)}')
            outline = setups.with_layer(outline, name, {key: answer})
    setups.check_shape(outline)
    method = setups.method_of(outline)
    used = [*layers_of(method), *(setups.SCENARIOS if method == "scenario" else ())]
    if idle := [name for name in given(arguments, (*LAYERS, *setups.SCENARIOS)) if name not in used]:
        raise InputError(
            f'The method "{method}" does not use {layer_flag(idle[0])}. Leave it out, or change --method.'
        )
    if lacking := [name for name in used if name not in (*outline, "zones", "baseline")]:
        raise InputError(f'The method "{method}" needs {", ".join(map(layer_flag, lacking))} too.')
    return setups.in_full(outline, Path.cwd())


def _print_survey(found: Survey) -> None:
    from ..formats.maps.survey import coverage_text, range_text

    for name, each in found.findings.items():
        if each.resampler:
            print(
                f"{LAYERS[name].label}: {range_text(name, each)}; covers {coverage_text(each) or '?'}; "
                f"{each.resampler.stack.grid.described()}"
            )
        if each.problem:
            print(f"{LAYERS[name].label}: {each.problem}")
    warn(found.notices())


def map_(arguments: Namespace) -> None:
    require_extra()
    from ..formats.maps.survey import survey
    from ..output.maps.running import run_map

    outline, saved = _outline(arguments), arguments.save or arguments.setup
    folder = setups.results_folder(outline, Path(saved) if saved else None)
    if arguments.save:
        setups.write_setup(outline, file_name(arguments.save))
    if arguments.check:
        _print_survey(found := survey(setups.setup_of(outline)))
        found.resamplers()
        return
    if folder is None:
        raise InputError("Give --out FOLDER for the maps, or --check to look at the layers alone.")
    cores = None if arguments.cores is None else check("cores", arguments.cores)
    run = run_map(outline, folder, scheduler=arguments.scheduler, cores=cores, progress=progress_line)
    print(run.summary())
    for item in run.items:
        for row in run.totals_of(item)[:1]:
            print(
                f"{item.title}: mean {row['Mean']:z.3f} {item.unit}, total {row['Total']:z,.0f} "
                f"{row['Unit of totals']} on {row['Area (ha)']:,.0f} ha"
            )
    tell([f"{counted(len(run.items), 'map')} and their totals are in {run.folder}."])
    warn(run.notices)
