"""The main window's menus and toolbar, declared once. The original's commands keep their names and keys."""

from __future__ import annotations

from typing import NamedTuple


class Command(NamedTuple):
    text: str
    #: A method of `Windows` or of the main window, then its arguments.
    call: tuple[object, ...]
    keys: str = ""
    icon: str = ""
    #: Its text on the toolbar, if it is there.
    short: str = ""


class Menu(NamedTuple):
    text: str
    #: None is a separator.
    entries: tuple[Command | Menu | None, ...] = ()


QUICK_START = Command("&Quick start for your own field…", ("quick_start",), icon="start", short="Quick start")
IMPORT = Command("&Import…", ("import",), "Ctrl+I", "import", "Import")
DOWNLOAD = Command("&Download weather for a place…", ("download_weather",))
NEW_WEATHER = Command("&Create new", ("new", "weather"), icon="weather", short="Weather")
NEW_MANAGEMENT = Command("&Create new", ("new", "landman"), icon="landman", short="Land management")
NEW_SCENARIO = Command("Create &Scenario", ("new", "scenario"), icon="scenario", short="Scenario")
RUN = Command("Carbon &Model (RothC-26.3)", ("run",), "F5", "run", "Run")
NEW_EXPERIMENT = Command("&Create new", ("new", "experiment"), icon="experiment", short="Experiment")
GRAPHS = Command("&Graphs", ("graphs",), icon="graph", short="Graphs")
MANY_SITES = Command("Many &sites…", ("batch",), icon="sites")
NEW_MAP = Command("M&aps…", ("map",), icon="map", short="Map")
MANUAL = Command("&Manual", ("help", "README.md"), "F1", "help", "Help")
RECENT = Menu("&Recent workspaces")


def _data_menu(text: str, kind: str, new: Command, *more: Command) -> Menu:
    return Menu(text, (new, Command("&Edit existing", ("edit_existing", kind)), *more))


# macOS drops menu-bar entries that have no submenu, so Create Scenario and Graphs are inside menus too.
MENU_BAR: tuple[Command | Menu, ...] = (
    Menu(
        "&File",
        (
            QUICK_START,
            IMPORT,
            DOWNLOAD,
            Menu(
                "&Export the selected scenario",
                (
                    Command("As &Rothamsted's input file…", ("export_scenario", ".dat")),
                    Command("As the original's .263 &graph file…", ("export_scenario", ".263")),
                    Command("Its results for every &month…", ("export_scenario", ".csv")),
                    Command("Its report as &PDF…", ("export_scenario", ".pdf")),
                    Command("Its &workbook, with the inputs…", ("export_scenario", ".xlsx")),
                ),
            ),
            Command("Se&nd the selected file as a project…", ("send_selected",)),
            Command("Open a &project…", ("open_project",)),
            None,
            Command("&Open or create a workspace…", ("choose_workspace",), "Ctrl+O", "folder"),
            RECENT,
            Command("Add the ex&amples to this workspace", ("add_samples",)),
            Command("Show the workspace's &folder", ("show_folder",)),
            None,
            Command("E&xit", ("close",), "Ctrl+Q"),
        ),
    ),
    Menu(
        "&Edit",
        (
            Command("&Find a file", ("find_file",), "Ctrl+F"),
            Command("&Open the selected file", ("open_selected",), "Ctrl+E"),
            Command("D&uplicate…", ("duplicate_selected",), "Ctrl+D"),
            Command("&Delete…", ("delete_selected",), "Del"),
            None,
            Menu(
                "&Theme",
                (
                    Command("As the &system", ("set_theme", "system")),
                    Command("&Light", ("set_theme", "light")),
                    Command("&Dark", ("set_theme", "dark")),
                ),
            ),
        ),
    ),
    Menu(
        "&Create / Edit data",
        (
            _data_menu("&Land management", "landman", NEW_MANAGEMENT),
            _data_menu("&Weather", "weather", NEW_WEATHER, DOWNLOAD),
            _data_menu(
                "&Measurements", "measured", Command("&Create new", ("new", "measured"), icon="measured")
            ),
            _data_menu("&Scenario", "scenario", Command("&Create new", ("new", "scenario"), icon="scenario")),
            None,
            _data_menu(
                "Field &history", "history", Command("&Create new", ("new", "history"), icon="history")
            ),
            _data_menu("&Experiment", "experiment", NEW_EXPERIMENT),
            _data_menu("Ma&p", "map", Command("&Create new", ("map",), icon="map")),
            _data_menu("&Figure", "figure", Command("&Create new", ("figure",), icon="figure")),
            Command("&Crops…", ("library", "crops")),
            Command("&Amendments…", ("library", "amendments")),
        ),
    ),
    NEW_SCENARIO,
    Menu(
        "&Run model",
        (
            RUN,
            Command(
                "Calculate plant inputs and &IOM knowing total carbon and radiocarbon",
                ("inverse", True),
                icon="inverse",
            ),
            Command("Calculate &plant inputs knowing total carbon", ("inverse", False), icon="inverse"),
            None,
            MANY_SITES,
            NEW_MAP,
            GRAPHS,
        ),
    ),
    GRAPHS,
    Menu("&Help", (MANUAL, Command("&Tutorial", ("help", "tutorial.md")), Command("&About", ("about",)))),
)

TOOLBAR = (
    NEW_WEATHER,
    NEW_MANAGEMENT,
    NEW_SCENARIO,
    RUN,
    GRAPHS,
    None,
    QUICK_START,
    NEW_EXPERIMENT,
    NEW_MAP,
    None,
    IMPORT,
    MANUAL,
)
