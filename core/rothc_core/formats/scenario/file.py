"""Reading a scenario from any of its formats, and saving one as TOML with the inputs that it needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ...inputs.atmosphere import RadiocarbonCurve
from ...inputs.management import Management
from ...inputs.notices import Notice
from ...inputs.problems import InputError, located
from ...inputs.scenario import Scenario
from ...inputs.series import ManagementSeries
from ...inputs.source import Sourced
from ...inputs.weather import Weather
from ..century.folder import read_folder
from ..century.names import schedule_for
from ..curve import read_curve, write_curve
from ..files import PathLike, reference_to, resolve, safe_name, save_text, unused_path
from ..history.file import write_history
from ..management import read_management, write_management
from ..original.set_file import read_set
from ..outline import Outline, outline_of
from ..rothamsted.input_file import ROTHAMSTED, scenario_from_table
from ..tables import ReadOptions, find_layout, open_grids
from ..weather.file import read_weather, weather_suffix, write_weather
from . import histories
from .building import Loader, build
from .toml_text import read_toml, toml_text

OUTLINE_SUFFIXES = (".toml", ".set")


def read_outline(path: Path, encoding: str | None = None) -> tuple[Outline, tuple[Notice, ...]]:
    """The outline in a TOML or `.set` file, without opening the files that it names."""
    return (read_set if path.suffix.lower() == ".set" else read_toml)(path, encoding)


def read_scenario(path: PathLike, options: ReadOptions | None = None) -> Scenario:
    """A scenario from our TOML, the original's `.set`, Rothamsted's input file or CENTURY's `.sch`."""
    path, options = Path(path).absolute(), options or ReadOptions()
    if schedule := schedule_for(path):
        return read_folder(schedule)
    if path.suffix.lower() not in OUTLINE_SUFFIXES:
        layout = find_layout(open_grids(path, options), ROTHAMSTED, options)
        if len(layout.positions) < 5 and not options.columns:
            raise InputError(
                f"{path.name} is not a scenario. Choose a .toml or .set file, or Rothamsted's "
                "input file with "
                'the header "year month modern Tmp Rain Evap C_inp FYM PC DPM_RPM".'
            )
        return scenario_from_table(layout)
    outline, notices = read_outline(path, options.encoding)
    if options.iom_t_ha is not None and "start" in outline:
        noted = list(notices)
        outline["start"]["iom_t_ha"] = options.prefer("iom_t_ha", outline["start"].get("iom_t_ha"), noted)
        notices = tuple(noted)
    with located(path.name):
        try:
            return build(outline, Loader(path.parent, options.general()), path=path, notices=notices)
        except InputError as error:
            if error.field and error.row is None and error.field not in str(error):
                error.key = error.field
            raise


def write_outline(outline: Outline, path: PathLike) -> None:
    save_text(path, toml_text(outline))


def _is_on_disk(value: Sourced, folder: Path) -> bool:
    """Whether the file that a value came from still says just that, with no questions asked."""
    if isinstance(value, ManagementSeries):
        return histories.is_on_disk(value, folder)
    reader = {Weather: read_weather, Management: read_management, RadiocarbonCurve: read_curve}[type(value)]
    try:
        return value.path is not None and reader(value.path) == value
    except InputError:
        return False


def write_scenario(scenario: Scenario, path: PathLike) -> Scenario:
    """Save as TOML, and return the scenario as it reads back.

    Weather, management and curves that are in no file yet are saved first, under new names: in the
    workspace's folders if `path` is in a folder called `scenario`, else beside it. The years of Rothamsted's
    input file are saved as one field history.
    """
    return write_scenarios({Path(path): scenario}, Path(path).stem)[0]


def write_scenarios(scenarios: Mapping[Path, Scenario], prefix: str) -> list[Scenario]:
    """`write_scenario` for several in one folder, which share their new input files."""
    names: dict[int, str] = {}
    for path, scenario in scenarios.items():
        scenario.insist_on_periods("be saved as one of our scenarios")
        histories.insist_on_diaries(scenario, path.absolute().parent)
    gathered = {path: histories.with_one_history(scenario) for path, scenario in scenarios.items()}
    return [_write(scenario, path.absolute(), prefix, names) for path, scenario in gathered.items()]


def _write(scenario: Scenario, path: Path, prefix: str, names: dict[int, str]) -> Scenario:
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path.name}: a scenario's file name must end in .toml.")

    def new_file(value: Sourced, folder: str, suffix: str) -> Path:
        home = resolve(path.parent, f"../{folder}") if path.parent.name.lower() == "scenario" else path.parent
        label = safe_name(value.path.stem if value.path else value.description or folder)
        return unused_path(home / f"{prefix} - {label}{suffix}")

    def name_of(value: Sourced) -> str:
        if id(value) not in names:
            if value.path and _is_on_disk(value, path.parent):
                file = value.path.absolute()
            elif isinstance(value, Weather):
                write_weather(value, file := new_file(value, "weather", weather_suffix(value)))
            elif isinstance(value, Management):
                write_management(value, file := new_file(value, "landman", ".dat"))
            elif isinstance(value, ManagementSeries):
                write_history(
                    histories.history_of(value, path.parent), file := new_file(value, "history", ".csv")
                )
            elif isinstance(value, RadiocarbonCurve):
                write_curve(value, file := new_file(value, "radiocarbon", ".csv"))
            names[id(value)] = reference_to(file, path.parent)
        return names[id(value)]

    write_outline(outline_of(scenario, path.parent, name_of), path)
    return replace(read_scenario(path), notices=scenario.notices)
